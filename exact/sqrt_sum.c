#include "exact/sqrt_sum.h"

#include "exact/support/invariant.h"
#include "exact/support/sort.h"
#include "exact/support/stop.h"

/* Up to this many terms, trying all pairs is cheaper than fingerprints. */
enum { FEW_TERMS = 16 };

static void term_clear(taut_sqrt_term *term)
{
    fmpq_clear(&term->coefficient);
    fmpz_clear(&term->radicand);
}

void taut_sqrt_sum_zero(taut_sqrt_sum *sum)
{
    for (int i = 0; i < sum->count; i++)
        term_clear(&sum->at[i]);
    sum->count = 0;
}

void taut_sqrt_sum_clear(taut_sqrt_sum *sum)
{
    taut_sqrt_sum_zero(sum);
    TAUT_RELEASE(sum);
}

void taut_sqrt_sum_add_sqrt(taut_sqrt_sum *sum, const fmpq_t coefficient, const fmpz_t radicand)
{
    if (fmpq_is_zero(coefficient) || fmpz_is_zero(radicand))
        return;
    taut_sqrt_term *term = TAUT_EXTEND(sum);
    fmpq_init(&term->coefficient);
    fmpq_set(&term->coefficient, coefficient);
    fmpz_init_set(&term->radicand, radicand);
}

void taut_sqrt_sum_add_rational(taut_sqrt_sum *sum, const fmpq_t value)
{
    const fmpz one = 1;
    taut_sqrt_sum_add_sqrt(sum, value, &one);
}

void taut_sqrt_sum_add(taut_sqrt_sum *sum, int sign, const taut_sqrt_sum *other)
{
    int first = sum->count;
    for (int i = 0; i < other->count; i++)
        taut_sqrt_sum_add_sqrt(sum, &other->at[i].coefficient, &other->at[i].radicand);
    for (int i = first; sign < 0 && i < sum->count; i++)
        fmpq_neg(&sum->at[i].coefficient, &sum->at[i].coefficient);
}

void taut_sqrt_sum_scale(taut_sqrt_sum *sum, const fmpq_t factor)
{
    if (fmpq_is_zero(factor))
        taut_sqrt_sum_zero(sum);
    for (int i = 0; i < sum->count; i++)
        fmpq_mul(&sum->at[i].coefficient, &sum->at[i].coefficient, factor);
}

/* The product ab is a square exactly when a/g and b/g both are, for g = gcd(a, b). Then both square
 * roots are multiples of sqrt(g), and term takes over the value of other. */
static void absorb_if_dependent(taut_sqrt_term *term, taut_sqrt_term *other)
{
    if (!fmpz_equal(&term->radicand, &other->radicand)) {
        fmpz_t g, a, b;
        fmpz_init(g);
        fmpz_init(a);
        fmpz_init(b);
        fmpz_mul(g, &term->radicand, &other->radicand);
        bool dependent = fmpz_is_square(g);
        if (dependent) {
            fmpz_gcd(g, &term->radicand, &other->radicand);
            fmpz_divexact(a, &term->radicand, g);
            fmpz_divexact(b, &other->radicand, g);
            fmpz_sqrt(a, a);
            fmpz_sqrt(b, b);
            fmpq_mul_fmpz(&term->coefficient, &term->coefficient, a);
            fmpq_mul_fmpz(&other->coefficient, &other->coefficient, b);
            fmpz_set(&term->radicand, g);
        }
        fmpz_clear(g);
        fmpz_clear(a);
        fmpz_clear(b);
        if (!dependent)
            return;
    }
    fmpq_add(&term->coefficient, &term->coefficient, &other->coefficient);
    fmpq_zero(&other->coefficient);
}

static void collect_among(taut_sqrt_sum *sum, const int *terms, int count)
{
    for (int i = 0; i < count; i++) {
        taut_sqrt_term *term = &sum->at[terms[i]];
        for (int j = i + 1; j < count && !fmpq_is_zero(&term->coefficient); j++)
            if (!fmpq_is_zero(&sum->at[terms[j]].coefficient))
                absorb_if_dependent(term, &sum->at[terms[j]]);
    }
}

/* For each of some primes: whether it divides the radicand an odd number of times, and whether the
 * cofactor is a square modulo it. Multiplying by a square changes neither, so the terms of one
 * class have one fingerprint. */
static uint64_t fingerprint(const fmpz_t radicand)
{
    static const ulong primes[] = {3,  7,  11, 13, 17, 19, 23, 29, 31, 37, 41, 43,
                                   47, 53, 59, 61, 67, 71, 73, 79, 83, 89, 97, 101};
    uint64_t bits = 0;
    fmpz_t cofactor, prime;
    fmpz_init(cofactor);
    for (int i = 0; i < TAUT_COUNT_OF(primes); i++) {
        fmpz_init_set_ui(prime, primes[i]);
        slong times = fmpz_remove(cofactor, radicand, prime);
        bool square = n_jacobi_unsigned(fmpz_fdiv_ui(cofactor, primes[i]), primes[i]) > 0;
        bits = bits << 2 | (uint64_t)(times & 1) << 1 | square;
        fmpz_clear(prime);
    }
    fmpz_clear(cofactor);
    return bits;
}

static int by_fingerprint(void *data, int a, int b)
{
    const uint64_t *prints = data;
    return (prints[a] > prints[b]) - (prints[a] < prints[b]);
}

static void collect_many(taut_sqrt_sum *sum)
{
    uint64_t *prints = TAUT_NEW(uint64_t, sum->count);
    int *terms = TAUT_NEW(int, sum->count);
    for (int i = 0; i < sum->count; i++) {
        prints[i] = fingerprint(&sum->at[i].radicand);
        terms[i] = i;
    }
    taut_sort(terms, sum->count, by_fingerprint, prints);
    for (int first = 0, end = 0; first < sum->count; first = end) {
        while (end < sum->count && prints[terms[end]] == prints[terms[first]])
            end++;
        collect_among(sum, terms + first, end - first);
    }
    free(prints);
    free(terms);
}

void taut_sqrt_sum_collect(taut_sqrt_sum *sum)
{
    static const int in_order[FEW_TERMS] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    if (sum->count <= FEW_TERMS)
        collect_among(sum, in_order, sum->count);
    else
        collect_many(sum);

    int kept = 0;
    for (int i = 0; i < sum->count; i++) {
        if (fmpq_is_zero(&sum->at[i].coefficient))
            term_clear(&sum->at[i]);
        else
            sum->at[kept++] = sum->at[i];
    }
    sum->count = kept;
}

bool taut_sqrt_sum_is_rational(fmpq_t value, const taut_sqrt_sum *collected)
{
    fmpq_zero(value);
    if (collected->count == 0)
        return true;
    if (collected->count > 1 || !fmpz_is_square(&collected->at[0].radicand))
        return false;
    fmpz_sqrt(fmpq_numref(value), &collected->at[0].radicand);
    fmpq_mul(value, value, &collected->at[0].coefficient);
    return true;
}

void taut_sqrt_sum_enclose(arb_t ball, const taut_sqrt_sum *sum, slong precision)
{
    arb_t term;
    arb_init(term);
    arb_zero(ball);
    for (int i = 0; i < sum->count; i++) {
        const fmpq *coefficient = &sum->at[i].coefficient;
        arb_sqrt_fmpz(term, &sum->at[i].radicand, precision);
        if (!fmpz_is_one(fmpq_denref(coefficient)))
            arb_div_fmpz(term, term, fmpq_denref(coefficient), precision);
        arb_addmul_fmpz(ball, term, fmpq_numref(coefficient), precision);
    }
    arb_clear(term);
}

void taut_sqrt_sum_enclose_unless_stopped(arb_t ball, const taut_sqrt_sum *sum, slong precision)
{
    arb_t term;
    arb_init(term);
    arb_zero(ball);
    for (int i = 0; i < sum->count; i++) {
        precision = taut_precision_unless_stopped(precision);
        taut_sqrt_sum_enclose(term, &(taut_sqrt_sum){&sum->at[i], 1, 1}, precision);
        arb_add(ball, ball, term, precision);
    }
    arb_clear(term);
}

/* Whether no coefficient is zero, and no two neighbouring terms are of one class. */
static bool seems_collected(const taut_sqrt_sum *sum)
{
    fmpz_t product;
    fmpz_init(product);
    bool seems = true;
    for (int i = 0; seems && i < sum->count; i++) {
        if (i > 0)
            fmpz_mul(product, &sum->at[i - 1].radicand, &sum->at[i].radicand);
        seems = !fmpq_is_zero(&sum->at[i].coefficient) && (i == 0 || !fmpz_is_square(product));
    }
    fmpz_clear(product);
    return seems;
}

int taut_sqrt_sum_collected_sign(const taut_sqrt_sum *collected)
{
    TAUT_INVARIANT(seems_collected(collected));
    if (collected->count == 0)
        return 0;
    if (collected->count == 1)
        return fmpq_sgn(&collected->at[0].coefficient);
    arb_t ball;
    arb_init(ball);
    for (slong precision = 128;
         arb_contains_zero(ball) && taut_precision_unless_stopped(precision) == precision;
         precision *= 2)
        taut_sqrt_sum_enclose_unless_stopped(ball, collected, precision);
    int sign = taut_sign_in_ball(ball);
    arb_clear(ball);
    return sign;
}
