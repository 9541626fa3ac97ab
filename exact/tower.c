#include "exact/tower.h"

#include "exact/support/invariant.h"
#include "exact/support/stop.h"

/* A formal tower leaves a sign that needs more than this to an exact one. */
enum { FIRST_PRECISION = 128, LAST_FORMAL_PRECISION = 8192 };

/* About a millisecond. A sign that costs less is never given up. */
enum { LIMBS_BETWEEN_POLLS = 1 << 14 };

bool taut_tower_spend(taut_tower *tower, slong limbs)
{
    tower->work += limbs;
    if (tower->work > LIMBS_BETWEEN_POLLS && !tower->is_stopped) {
        tower->work = 0;
        tower->is_stopped = taut_should_stop();
    }
    return !tower->is_stopped;
}

/* Of its longest coefficient. */
static slong limbs_of(const fmpq_mpoly_struct *a)
{
    return 1 + (FLINT_ABS(fmpz_mpoly_max_bits(a->zpoly)) + (slong)fmpq_height_bits(a->content)) /
                   FLINT_BITS;
}

void taut_tower_init(taut_tower *tower, const taut_sqrt_sum *leaves, int count, int sqrts,
                     bool formal)
{
    *tower = (taut_tower){.formal = formal,
                          .coefficient_count = 1 << sqrts,
                          .radicands = TAUT_NEW(taut_tower_number, sqrts),
                          .leaves = TAUT_NEW(taut_tower_number, count)};
    if (formal)
        taut_tower_use_independent_leaves(tower, leaves, count);
    else
        taut_tower_use_coprime_radicands(tower, leaves, count);
}

void taut_tower_clear(taut_tower *tower)
{
    for (int i = 0; i < tower->numbers.count; i++) {
        for (int j = 0; j < tower->coefficient_count; j++)
            fmpq_mpoly_clear(&tower->numbers.at[i][j], tower->ring);
        free(tower->numbers.at[i]);
    }
    for (int i = 0; i < tower->variables.count; i++)
        taut_sqrt_sum_clear(&tower->variables.at[i]);
    TAUT_RELEASE(&tower->numbers);
    TAUT_RELEASE(&tower->variables);
    fmpq_mpoly_ctx_clear(tower->ring);
    free(tower->radicands);
    free(tower->leaves);
}

taut_tower_number taut_tower_zero(taut_tower *tower)
{
    taut_tower_number zero = TAUT_NEW(fmpq_mpoly_struct, tower->coefficient_count);
    for (int i = 0; i < tower->coefficient_count; i++)
        fmpq_mpoly_init(&zero[i], tower->ring);
    TAUT_PUSH(&tower->numbers, zero);
    return zero;
}

/* The functions below take a number of a level: its first 2^level coefficients. Such a number is
 * a + b sqrt(D), where a and b are its two halves. */

static bool is_zero(const taut_tower *tower, const fmpq_mpoly_struct *a, int level)
{
    for (int i = 0; i < 1 << level; i++)
        if (!fmpq_mpoly_is_zero(&a[i], tower->ring))
            return false;
    return true;
}

/* Puts the rational for the square of each variable that is a single square root. */
static void reduce_squares(fmpq_mpoly_t a, taut_tower *tower)
{
    ulong *exponents = TAUT_NEW(ulong, tower->variables.count + 1);
    fmpq_t coefficient;
    fmpq_mpoly_t reduced;
    fmpq_init(coefficient);
    fmpq_mpoly_init(reduced, tower->ring);
    slong limbs = limbs_of(a);
    for (slong term = 0; term < fmpq_mpoly_length(a, tower->ring) && taut_tower_spend(tower, limbs);
         term++) {
        fmpq_mpoly_get_term_exp_ui(exponents, a, term, tower->ring);
        fmpq_mpoly_get_term_coeff_fmpq(coefficient, a, term, tower->ring);
        for (int i = 0; i < tower->variables.count; i++) {
            if (exponents[i] != 2 || tower->variables.at[i].count != 1)
                continue;
            const taut_sqrt_term *radical = tower->variables.at[i].at;
            fmpq_mul_fmpz(coefficient, coefficient, &radical->radicand);
            fmpq_mul(coefficient, coefficient, &radical->coefficient);
            fmpq_mul(coefficient, coefficient, &radical->coefficient);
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

/* out += a b in K. A long product is made from a few terms of a at a time, so that it can stop. */
static void add_base_product(taut_tower *tower, fmpq_mpoly_t out, const fmpq_mpoly_t a,
                             const fmpq_mpoly_t b)
{
    enum { MOST_LIMBS_AT_ONCE = 1 << 21 };
    slong terms = fmpq_mpoly_length(a, tower->ring);
    slong limbs = fmpq_mpoly_length(b, tower->ring) * (limbs_of(a) + limbs_of(b));
    slong at_once = FLINT_MAX(1, MOST_LIMBS_AT_ONCE / limbs);
    fmpq_mpoly_t product, term;
    fmpq_mpoly_init(product, tower->ring);
    fmpq_mpoly_init(term, tower->ring);
    for (slong first = 0; first < terms; first += at_once) {
        slong count = FLINT_MIN(at_once, terms - first);
        if (!taut_tower_spend(tower, count * limbs))
            break;
        fmpq_mpoly_zero(product, tower->ring);
        for (slong i = first; count < terms && i < first + count; i++) {
            fmpq_mpoly_get_term(term, a, i, tower->ring);
            fmpq_mpoly_add(product, product, term, tower->ring);
        }
        fmpq_mpoly_mul(product, count < terms ? product : a, b, tower->ring);
        if (!fmpq_mpoly_is_fmpq(a, tower->ring) && !fmpq_mpoly_is_fmpq(b, tower->ring))
            reduce_squares(product, tower);
        fmpq_mpoly_add(out, out, product, tower->ring);
    }
    fmpq_mpoly_clear(product, tower->ring);
    fmpq_mpoly_clear(term, tower->ring);
}

/* out += a b */
static void add_product(taut_tower *tower, fmpq_mpoly_struct *out, const fmpq_mpoly_struct *a,
                        const fmpq_mpoly_struct *b, int level)
{
    if (tower->is_stopped || is_zero(tower, a, level) || is_zero(tower, b, level))
        return;
    if (level == 0) {
        add_base_product(tower, out, a, b);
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
    for (int i = 0; i < 1 << tower->levels; i++)
        (sign > 0 ? fmpq_mpoly_add : fmpq_mpoly_sub)(&sum[i], &a[i], &b[i], tower->ring);
    return sum;
}

taut_tower_number taut_tower_multiply(taut_tower *tower, taut_tower_number a, taut_tower_number b)
{
    taut_tower_number product = taut_tower_zero(tower);
    add_product(tower, product, a, b, tower->levels);
    return product;
}

/* A radicand that has been met before keeps its level. */
taut_tower_number taut_tower_sqrt(taut_tower *tower, taut_tower_number a)
{
    int level = 0;
    while (level < tower->levels &&
           !is_zero(tower, taut_tower_add(tower, a, -1, tower->radicands[level]), tower->levels))
        level++;
    TAUT_INVARIANT(2 << level <= tower->coefficient_count);
    if (level == tower->levels)
        tower->radicands[tower->levels++] = a;
    taut_tower_number radical = taut_tower_zero(tower);
    fmpq_mpoly_one(&radical[1 << level], tower->ring);
    return radical;
}

void taut_polynomial_enclose(arb_t ball, const fmpq_mpoly_t a, const fmpq_mpoly_ctx_t ring,
                             arb_srcptr values, slong precision)
{
    slong count = fmpq_mpoly_ctx_nvars(ring);
    arb_ptr term = _arb_vec_init(2), power = term + 1;
    ulong *exponents = TAUT_NEW(ulong, count);
    arb_zero(ball);
    for (slong t = 0; t < fmpq_mpoly_length(a, ring); t++) {
        fmpq_mpoly_get_term_exp_ui(exponents, a, t, ring);
        arb_set_fmpz(term, a->zpoly->coeffs + t);
        for (slong i = 0; i < count; i++) {
            if (exponents[i] == 0)
                continue;
            arb_pow_ui(power, values + i, exponents[i], precision);
            arb_mul(term, term, power, precision);
        }
        arb_add(ball, ball, term, precision);
    }
    arb_set_fmpq(term, a->content, precision);
    arb_mul(ball, ball, term, precision);
    free(exponents);
    _arb_vec_clear(term, 2);
}

static int sign_in_base(taut_tower *tower, const fmpq_mpoly_t a)
{
    if (fmpq_mpoly_is_zero(a, tower->ring))
        return 0;
    int count = tower->variables.count, sign = TAUT_UNKNOWN_SIGN;
    arb_ptr values = _arb_vec_init(count + 1), ball = values + count;
    for (slong precision = FIRST_PRECISION;
         sign == TAUT_UNKNOWN_SIGN && (!tower->formal || precision <= LAST_FORMAL_PRECISION) &&
         taut_tower_spend(tower, fmpq_mpoly_length(a, tower->ring) * precision / FLINT_BITS);
         precision *= 2) {
        for (int i = 0; i < count; i++)
            taut_sqrt_sum_enclose(values + i, &tower->variables.at[i], precision);
        taut_polynomial_enclose(ball, a, tower->ring, values, precision);
        sign = taut_sign_in_ball(ball);
    }
    _arb_vec_clear(values, count + 1);
    return sign;
}

/* a^2 - b^2 D, for the square root that follows a level. */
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
    if (tower->is_stopped)
        return TAUT_UNKNOWN_SIGN;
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
