/* A tower's leaves as polynomials: over a coprime base for an exact tower, and over a linear basis
 * of the leaves for a formal one. */
#include "exact/tower.h"

#include "exact/support/sort.h"

typedef TAUT_ARRAY(fmpz) integers;

/* A ring needs a variable, so it has one to spare. */
static void make_ring(taut_tower *tower)
{
    fmpq_mpoly_ctx_init(tower->ring, tower->variables.count + 1, ORD_LEX);
}

static void add_unless_one(integers *list, const fmpz_t n)
{
    if (!fmpz_is_one(n))
        fmpz_init_set(TAUT_EXTEND(list), n);
}

static void clear_integers(integers *list)
{
    for (int i = 0; i < list->count; i++)
        fmpz_clear(&list->at[i]);
    TAUT_RELEASE(list);
}

static int by_size(void *data, int a, int b)
{
    const fmpz *values = data;
    return fmpz_cmp(values + a, values + b);
}

/* Factor refinement (Bach, Driscoll and Shallit, 1993). It empties the list of pending integers
 * into a base whose members are pairwise coprime. Two integers a and b with g = gcd(a, b) > 1 give
 * way to g, a / g^i and b / g^j. So each given integer stays a product of powers of those that are
 * left, and the product of all falls at each step. FLINT's fmpz_factor_refine promises only the
 * coprimality. */
static void refine_factors(integers *base, integers *pending, taut_tower *tower)
{
    fmpz_t divisor;
    fmpz_init(divisor);
    while (pending->count > 0 && !tower->is_stopped) {
        fmpz pair[2] = {TAUT_POP(pending), 0};
        int i = 0;
        for (; i < base->count && taut_tower_spend(tower, (slong)fmpz_size(pair)); i++) {
            fmpz_gcd(divisor, pair, &base->at[i]);
            if (!fmpz_is_one(divisor))
                break;
        }
        if (i == base->count || tower->is_stopped) {
            TAUT_PUSH(base, pair[0]);
            continue;
        }
        pair[1] = base->at[i];
        base->at[i] = TAUT_LAST(base);
        base->count--;
        for (int j = 0; j < 2; j++) {
            fmpz_remove(pair + j, pair + j, divisor);
            add_unless_one(pending, pair + j);
            fmpz_clear(pair + j);
        }
        add_unless_one(pending, divisor);
    }
    fmpz_clear(divisor);
    taut_sort_elements(base->at, base->count, sizeof(fmpz), by_size);
}

/* Adds a term, which is a power product of the base times a rational. */
static void add_over_base(fmpq_mpoly_t out, taut_tower *tower, const integers *base,
                          const taut_sqrt_term *term, ulong *exponents)
{
    fmpq_t coefficient;
    fmpz_t rest, power;
    fmpq_init(coefficient);
    fmpq_set(coefficient, &term->coefficient);
    fmpz_init_set(rest, &term->radicand);
    fmpz_init(power);
    for (int i = 0, variable = 0;
         i < base->count && taut_tower_spend(tower, (slong)fmpz_size(&term->radicand)); i++) {
        const fmpz *factor = &base->at[i];
        bool is_square = fmpz_is_square(factor);
        ulong times = (ulong)fmpz_remove(rest, rest, factor);
        fmpz_pow_ui(power, factor, is_square ? times : times - times % 2);
        fmpz_sqrt(power, power);
        fmpq_mul_fmpz(coefficient, coefficient, power);
        if (!is_square)
            exponents[variable++] = times % 2;
    }
    fmpq_mpoly_push_term_fmpq_ui(out, coefficient, exponents, tower->ring);
    fmpq_clear(coefficient);
    fmpz_clear(rest);
    fmpz_clear(power);
}

void taut_tower_use_coprime_radicands(taut_tower *tower, const taut_sqrt_sum *leaves, int count)
{
    integers radicands = {0}, base = {0};
    for (int i = 0; i < count; i++)
        for (int j = 0; j < leaves[i].count; j++)
            add_unless_one(&radicands, &leaves[i].at[j].radicand);
    refine_factors(&base, &radicands, tower);
    const fmpq one = {1, 1};
    for (int i = 0; i < base.count; i++) {
        if (fmpz_is_square(&base.at[i]))
            continue;
        TAUT_PUSH(&tower->variables, (taut_sqrt_sum){0});
        taut_sqrt_sum_add_sqrt(&TAUT_LAST(&tower->variables), &one, &base.at[i]);
    }
    make_ring(tower);

    ulong *exponents = TAUT_NEW(ulong, tower->variables.count + 1);
    for (int i = 0; i < count; i++) {
        tower->leaves[i] = taut_tower_zero(tower);
        for (int j = 0; j < leaves[i].count; j++)
            add_over_base(tower->leaves[i], tower, &base, &leaves[i].at[j], exponents);
        fmpq_mpoly_sort_terms(tower->leaves[i], tower->ring);
        fmpq_mpoly_combine_like_terms(tower->leaves[i], tower->ring);
    }
    free(exponents);
    clear_integers(&radicands);
    clear_integers(&base);
}

/* Takes from a collected sum the multiple of another that clears the class of its first term. */
static void eliminate(fmpq_t multiple, taut_sqrt_sum *sum, const taut_sqrt_sum *other)
{
    const taut_sqrt_term *pivot = &other->at[0];
    fmpz_t product;
    fmpz_init(product);
    fmpq_zero(multiple);
    for (int i = 0; i < sum->count && fmpq_is_zero(multiple); i++) {
        fmpz_mul(product, &sum->at[i].radicand, &pivot->radicand);
        if (!fmpz_is_square(product))
            continue;
        fmpz_sqrt(product, product);
        fmpq_set_fmpz_frac(multiple, product, &pivot->radicand);
        fmpq_mul(multiple, multiple, &sum->at[i].coefficient);
        fmpq_div(multiple, multiple, &pivot->coefficient);
    }
    fmpz_clear(product);
    if (fmpq_is_zero(multiple))
        return;
    taut_sqrt_sum scaled = {0};
    taut_sqrt_sum_add(&scaled, 1, other);
    taut_sqrt_sum_scale(&scaled, multiple);
    taut_sqrt_sum_add(sum, -1, &scaled);
    taut_sqrt_sum_collect(sum);
    taut_sqrt_sum_clear(&scaled);
}

/* Gaussian elimination, against the number 1 and then each variable so far. What remains of a leaf
 * is a new variable. Variables that stay unused are zero. Leaves of one term go first, and so stay
 * single square roots. */
void taut_tower_use_independent_leaves(taut_tower *tower, const taut_sqrt_sum *leaves, int count)
{
    for (int i = 0; i < count; i++)
        TAUT_PUSH(&tower->variables, (taut_sqrt_sum){0});
    make_ring(tower);
    taut_sqrt_sum one = {0};
    taut_sqrt_sum_add_rational(&one, &(fmpq){1, 1});
    fmpq_t multiple;
    fmpq_mpoly_t term;
    fmpq_init(multiple);
    fmpq_mpoly_init(term, tower->ring);
    for (int turn = 0, i = -1; turn < 2 * count; turn++) {
        if ((leaves[turn % count].count > 1) != (turn >= count))
            continue;
        taut_tower_number leaf = tower->leaves[turn % count] = taut_tower_zero(tower);
        taut_sqrt_sum *rest = &tower->variables.at[++i];
        taut_sqrt_sum_add(rest, 1, &leaves[turn % count]);
        eliminate(multiple, rest, &one);
        fmpq_mpoly_set_fmpq(leaf, multiple, tower->ring);
        for (int j = 0; j <= i && rest->count > 0; j++) {
            if (tower->variables.at[j].count == 0)
                continue;
            if (j < i)
                eliminate(multiple, rest, &tower->variables.at[j]);
            else
                fmpq_one(multiple);
            fmpq_mpoly_gen(term, j, tower->ring);
            fmpq_mpoly_scalar_mul_fmpq(term, term, multiple, tower->ring);
            fmpq_mpoly_add(leaf, leaf, term, tower->ring);
        }
    }
    fmpq_mpoly_clear(term, tower->ring);
    fmpq_clear(multiple);
    taut_sqrt_sum_clear(&one);
}
