#include "exact/tower.h"

/* A formal tower leaves a sign that needs more than this to an exact one. */
enum { FIRST_PRECISION = 128, LAST_FORMAL_PRECISION = 8192 };

void taut_tower_init(taut_tower *tower, const taut_root_sum *leaves, int count, int roots,
                     bool formal)
{
    *tower = (taut_tower){.formal = formal,
                          .parts = 1 << roots,
                          .radicands = TAUT_NEW(taut_tower_number, roots),
                          .leaves = TAUT_NEW(taut_tower_number, count)};
    if (formal)
        taut_tower_use_independent_leaves(tower, leaves, count);
    else
        taut_tower_use_coprime_roots(tower, leaves, count);
}

void taut_tower_clear(taut_tower *tower)
{
    for (int i = 0; i < tower->numbers.count; i++) {
        for (int part = 0; part < tower->parts; part++)
            fmpq_mpoly_clear(&tower->numbers.at[i][part], tower->ring);
        free(tower->numbers.at[i]);
    }
    for (int i = 0; i < tower->variables.count; i++)
        taut_root_sum_clear(&tower->variables.at[i]);
    TAUT_RELEASE(&tower->numbers);
    TAUT_RELEASE(&tower->variables);
    fmpq_mpoly_ctx_clear(tower->ring);
    free(tower->radicands);
    free(tower->leaves);
}

taut_tower_number taut_tower_zero(taut_tower *tower)
{
    taut_tower_number zero = TAUT_NEW(fmpq_mpoly_struct, tower->parts);
    for (int part = 0; part < tower->parts; part++)
        fmpq_mpoly_init(&zero[part], tower->ring);
    TAUT_PUSH(&tower->numbers, zero);
    return zero;
}

/* The functions below take a number of a level: its first 2^level parts. Such a number is
 * a + b sqrt(D), where a and b are its two halves. */

static bool is_zero(const taut_tower *tower, const fmpq_mpoly_struct *a, int level)
{
    for (int part = 0; part < 1 << level; part++)
        if (!fmpq_mpoly_is_zero(&a[part], tower->ring))
            return false;
    return true;
}

/* Puts the rational for the square of each variable that is a single root. */
static void reduce_squares(fmpq_mpoly_t a, const taut_tower *tower)
{
    ulong *exponents = TAUT_NEW(ulong, tower->variables.count + 1);
    fmpq_t coefficient;
    fmpq_mpoly_t reduced;
    fmpq_init(coefficient);
    fmpq_mpoly_init(reduced, tower->ring);
    for (slong term = 0; term < fmpq_mpoly_length(a, tower->ring); term++) {
        fmpq_mpoly_get_term_exp_ui(exponents, a, term, tower->ring);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, a, term, tower->ring);
        for (int i = 0; i < tower->variables.count; i++) {
            if (exponents[i] != 2 || tower->variables.at[i].count != 1)
                continue;
            const taut_root_term *root = tower->variables.at[i].at;
            fmpq_mul_fmpz(coefficient, coefficient, &root->radicand);
            fmpq_mul(coefficient, coefficient, &root->coefficient);
            fmpq_mul(coefficient, coefficient, &root->coefficient);
            exponents[i] = 0;
        }
        fmpq_mpoly_push_term_fmpq_ui(reduced, coefficient, exponents, tower->ring);
    }
    fmpq_mpoly_sort_terms(reduced, tower->ring);
    fmpq_mpoly_combine_like_terms(reduced, tower->ring);
    fmpq_mpoly_swap(a, reduced, tower->ring);
    fmpq_mpoly_clear(reduced, tower->ring);
    fmpq_clear(coefficient);
    free(exponents);
}

/* out += a b */
static void add_product(taut_tower *tower, fmpq_mpoly_struct *out, const fmpq_mpoly_struct *a,
                        const fmpq_mpoly_struct *b, int level)
{
    if (is_zero(tower, a, level) || is_zero(tower, b, level))
        return;
    if (level == 0) {
        fmpq_mpoly_t product;
        fmpq_mpoly_init(product, tower->ring);
        fmpq_mpoly_mul(product, a, b, tower->ring);
        if (!fmpq_mpoly_is_fmpq(a, tower->ring) && !fmpq_mpoly_is_fmpq(b, tower->ring))
            reduce_squares(product, tower);
        fmpq_mpoly_add(out, out, product, tower->ring);
        fmpq_mpoly_clear(product, tower->ring);
        return;
    }
    int half = 1 << --level;
    add_product(tower, out, a, b, level);
    add_product(tower, out + half, a, b + half, level);
    add_product(tower, out + half, a + half, b, level);
    if (is_zero(tower, a + half, level) || is_zero(tower, b + half, level))
        return;
    taut_tower_number both = taut_tower_zero(tower);
    add_product(tower, both, a + half, b + half, level);
    add_product(tower, out, both, tower->radicands[level], level);
}

taut_tower_number taut_tower_add(taut_tower *tower, taut_tower_number a, int sign,
                                 taut_tower_number b)
{
    taut_tower_number sum = taut_tower_zero(tower);
    for (int part = 0; part < 1 << tower->levels; part++)
        (sign > 0 ? fmpq_mpoly_add : fmpq_mpoly_sub)(&sum[part], &a[part], &b[part], tower->ring);
    return sum;
}

taut_tower_number taut_tower_multiply(taut_tower *tower, taut_tower_number a, taut_tower_number b)
{
    taut_tower_number product = taut_tower_zero(tower);
    add_product(tower, product, a, b, tower->levels);
    return product;
}

/* A radicand that has been met before keeps its level. */
taut_tower_number taut_tower_root(taut_tower *tower, taut_tower_number a)
{
    int level = 0;
    while (level < tower->levels &&
           !is_zero(tower, taut_tower_add(tower, a, -1, tower->radicands[level]), tower->levels))
        level++;
    if (level == tower->levels)
        tower->radicands[tower->levels++] = a;
    taut_tower_number root = taut_tower_zero(tower);
    fmpq_mpoly_one(&root[1 << level], tower->ring);
    return root;
}

static void enclose(arb_t ball, const taut_tower *tower, const fmpq_mpoly_t a, slong precision)
{
    int count = tower->variables.count;
    arb_ptr values = _arb_vec_init(count + 2), term = values + count, power = term + 1;
    ulong *exponents = TAUT_NEW(ulong, count + 1);
    fmpq_t coefficient;
    fmpq_init(coefficient);
    for (int i = 0; i < count; i++)
        taut_root_sum_enclose(values + i, &tower->variables.at[i], precision);
    arb_zero(ball);
    for (slong t = 0; t < fmpq_mpoly_length(a, tower->ring); t++) {
        fmpq_mpoly_get_term_exp_ui(exponents, a, t, tower->ring);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, a, t, tower->ring);
        arb_set_fmpq(term, coefficient, precision);
        for (int i = 0; i < count; i++) {
            if (exponents[i] == 0)
                continue;
            arb_pow_ui(power, values + i, exponents[i], precision);
            arb_mul(term, term, power, precision);
        }
        arb_add(ball, ball, term, precision);
    }
    fmpq_clear(coefficient);
    free(exponents);
    _arb_vec_clear(values, count + 2);
}

static int sign_in_base(const taut_tower *tower, const fmpq_mpoly_t a)
{
    if (fmpq_mpoly_is_zero(a, tower->ring))
        return 0;
    arb_t ball;
    arb_init(ball);
    for (slong precision = FIRST_PRECISION;
         arb_contains_zero(ball) && (!tower->formal || precision <= LAST_FORMAL_PRECISION);
         precision *= 4)
        enclose(ball, tower, a, precision);
    int sign = arb_is_positive(ball) ? 1 : arb_is_negative(ball) ? -1 : TAUT_UNKNOWN_SIGN;
    arb_clear(ball);
    return sign;
}

/* a^2 - b^2 D, for the root that follows a level. */
static taut_tower_number times_conjugate(taut_tower *tower, const fmpq_mpoly_struct *a,
                                         const fmpq_mpoly_struct *b, int level)
{
    taut_tower_number a2 = taut_tower_zero(tower), b2 = taut_tower_zero(tower);
    taut_tower_number b2d = taut_tower_zero(tower);
    add_product(tower, a2, a, a, level);
    add_product(tower, b2, b, b, level);
    add_product(tower, b2d, b2, tower->radicands[level], level);
    return taut_tower_add(tower, a2, -1, b2d);
}

/* Where a and b sqrt(D) differ in sign, the larger of a^2 and b^2 D decides. That holds whether or
 * not D is a square in the field below. */
static int sign_at(taut_tower *tower, const fmpq_mpoly_struct *number, int level)
{
    if (level == 0)
        return sign_in_base(tower, number);
    const fmpq_mpoly_struct *a = number, *b = number + (1 << --level);
    int first = sign_at(tower, a, level), second = sign_at(tower, b, level);
    if (second != 0 && second != TAUT_UNKNOWN_SIGN) {
        int radicand = sign_at(tower, tower->radicands[level], level);
        second = radicand == 1 ? second : radicand;
    }
    if (first == TAUT_UNKNOWN_SIGN || second == TAUT_UNKNOWN_SIGN)
        return TAUT_UNKNOWN_SIGN;
    if (first * second >= 0)
        return first ? first : second;
    int larger = sign_at(tower, times_conjugate(tower, a, b, level), level);
    return larger == TAUT_UNKNOWN_SIGN ? larger : first * larger;
}

int taut_tower_sign(taut_tower *tower, taut_tower_number a)
{
    return sign_at(tower, a, tower->levels);
}

taut_tower_number taut_tower_unknown(taut_tower *tower)
{
    taut_tower_number unknown = taut_tower_zero(tower);
    fmpq_mpoly_gen(unknown, tower->variables.count, tower->ring);
    return unknown;
}

bool taut_tower_is_zero(const taut_tower *tower, taut_tower_number a)
{
    return is_zero(tower, a, tower->levels);
}

/* Each root of the base that a polynomial holds will double its degree. */
static bool norm_would_fit(const taut_tower *tower, const fmpq_mpoly_t a)
{
    slong degree = FLINT_MAX(fmpq_mpoly_degree_si(a, tower->variables.count, tower->ring), 1);
    for (int i = 0; i < tower->variables.count && degree <= TAUT_LARGEST_NORM; i++)
        degree *= fmpq_mpoly_degree_si(a, i, tower->ring) > 0 ? 2 : 1;
    return degree <= TAUT_LARGEST_NORM;
}

/* With a = p + q t for the root t, its conjugate is 2p - a. */
static taut_tower_number without_variable(taut_tower *tower, taut_tower_number a, slong variable)
{
    taut_tower_number conjugate = taut_tower_zero(tower), product = taut_tower_zero(tower);
    fmpq_mpoly_get_coeff_vars_ui(conjugate, a, &variable, &(ulong){0}, 1, tower->ring);
    fmpq_mpoly_scalar_mul_si(conjugate, conjugate, 2, tower->ring);
    fmpq_mpoly_sub(conjugate, conjugate, a, tower->ring);
    add_product(tower, product, a, conjugate, 0);
    return product;
}

bool taut_tower_norm(fmpz_poly_t norm, taut_tower *tower, taut_tower_number a)
{
    for (int level = tower->levels - 1; level >= 0; level--) {
        if (!norm_would_fit(tower, a))
            return false;
        if (!is_zero(tower, a + (1 << level), level))
            a = times_conjugate(tower, a, a + (1 << level), level);
    }
    if (!norm_would_fit(tower, a))
        return false;
    for (int i = 0; i < tower->variables.count; i++)
        if (fmpq_mpoly_degree_si(a, i, tower->ring) > 0)
            a = without_variable(tower, a, i);
    fmpz_poly_zero(norm);
    for (slong term = 0; term < fmpq_mpoly_length(a, tower->ring); term++)
        fmpz_poly_set_coeff_fmpz(
            norm, fmpq_mpoly_get_term_var_exp_si(a, term, tower->variables.count, tower->ring),
            fmpq_mpoly_zpoly_term_coeff_ref(a, term, tower->ring));
    return true;
}
