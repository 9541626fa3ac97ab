#include "algebra/zero.h"

#include <flint/fmpz_poly_factor.h>

/* Two zeros that agree to SUSPICIOUS_BITS are tested for equality. Without a test, they are refined
 * to LAST_BITS and then left undecided. */
enum {
    FIRST_BITS = 64,
    SUSPICIOUS_BITS = 256,
    LAST_BITS = 16384,
    GUARD_BITS = 64,
    SURPRISE_BITS = 24
};

static void update_doubles(taut_zero *zero)
{
    double low = taut_rational_to_double(zero->low), high = taut_rational_to_double(zero->high);
    zero->below = taut_below(low) - TAUT_UNDERFLOW;
    zero->above = taut_above(high) + TAUT_UNDERFLOW;
}

taut_zero *taut_zeros_add(taut_zeros *zeros, taut_zero_kind kind, const taut_function *f,
                          const fmpq_t low, const fmpq_t high)
{
    taut_zero *zero = TAUT_NEW(taut_zero, 1);
    zero->kind = kind;
    zero->is_simple = kind == TAUT_ZERO_SIMPLE;
    zero->function = f;
    fmpq_init(zero->low);
    fmpq_init(zero->high);
    fmpq_set(zero->low, low);
    fmpq_set(zero->high, high);
    fmpz_poly_init(zero->minimal);
    update_doubles(zero);
    TAUT_PUSH(zeros, zero);
    return zero;
}

void taut_zeros_clear(taut_zeros *zeros)
{
    for (int i = 0; i < zeros->count; i++) {
        fmpq_clear(zeros->at[i]->low);
        fmpq_clear(zeros->at[i]->high);
        fmpz_poly_clear(zeros->at[i]->minimal);
        free(zeros->at[i]);
    }
    TAUT_RELEASE(zeros);
}

void taut_zero_enclose(arb_t ball, const taut_zero *zero, slong precision)
{
    arb_t high;
    arb_init(high);
    arb_set_fmpq(ball, zero->low, precision);
    arb_set_fmpq(high, zero->high, precision);
    arb_union(ball, ball, high, precision);
    arb_clear(high);
}

/* Of what defines the zero: its polynomial, or else its function. Either changes sign there. */
static int sign_at(taut_kernel *kernel, const taut_zero *zero, const fmpq_t x)
{
    if (zero->kind == TAUT_ZERO_SIMPLE)
        return taut_function_sign(kernel, zero->function, x);
    fmpq_t value;
    fmpq_init(value);
    fmpz_poly_evaluate_fmpq(value, zero->minimal, x);
    int sign = fmpq_sgn(value);
    fmpq_clear(value);
    return sign;
}

static void evaluate(arb_t value, arb_t slope, const taut_zero *zero, const arb_t x,
                     slong precision)
{
    if (zero->kind == TAUT_ZERO_SIMPLE) {
        taut_function_in_balls(value, slope, zero->function, x, precision);
        return;
    }
    arb_fmpz_poly_evaluate_arb(value, zero->minimal, x, precision);
    fmpz_poly_t derivative;
    fmpz_poly_init(derivative);
    fmpz_poly_derivative(derivative, zero->minimal);
    if (slope)
        arb_fmpz_poly_evaluate_arb(slope, derivative, x, precision);
    fmpz_poly_clear(derivative);
}

/* Keeps the side of a point of the interval that has the zero. */
static void cut_at(taut_zero *zero, taut_kernel *kernel, const fmpq_t x)
{
    int sign = sign_at(kernel, zero, x);
    bool zero_is_above = sign != 0 && sign == sign_at(kernel, zero, zero->low);
    if (sign == 0 || zero_is_above)
        fmpq_set(zero->low, x);
    if (!zero_is_above)
        fmpq_set(zero->high, x);
    if (sign == 0)
        zero->kind = TAUT_ZERO_RATIONAL;
    update_doubles(zero);
}

/* About -log2 of the width. */
static slong bits_known(const taut_zero *zero)
{
    fmpq_t width;
    fmpq_init(width);
    fmpq_sub(width, zero->high, zero->low);
    slong bits = (slong)fmpz_bits(fmpq_denref(width)) - (slong)fmpz_bits(fmpq_numref(width)) - 1;
    fmpq_clear(width);
    return bits;
}

/* By the mean value theorem the zero is in m - f(m) / f'(X), for any m in its interval X. */
static void newton_step(taut_zero *zero, slong precision)
{
    arb_ptr balls = _arb_vec_init(4), x = balls, middle = balls + 1, value = balls + 2,
            slope = balls + 3;
    taut_zero_enclose(x, zero, precision);
    arb_get_mid_arb(middle, x);
    evaluate(value, slope, zero, x, precision);
    evaluate(value, NULL, zero, middle, precision);
    arb_div(value, value, slope, precision);
    arb_sub(x, middle, value, precision);
    if (arb_is_finite(x)) {
        fmpq_t low, high;
        fmpq_init(low);
        fmpq_init(high);
        taut_ball_get_ends(low, high, x, precision);
        if (fmpq_cmp(low, zero->low) > 0)
            fmpq_swap(low, zero->low);
        if (fmpq_cmp(high, zero->high) < 0)
            fmpq_swap(high, zero->high);
        if (fmpq_equal(zero->low, zero->high))
            zero->kind = TAUT_ZERO_RATIONAL;
        fmpq_clear(low);
        fmpq_clear(high);
    }
    _arb_vec_clear(balls, 4);
}

/* Where Newton's method gains nothing, it gets more precision, and a bisection makes the progress.
 */
void taut_zero_refine(taut_zero *zero, taut_kernel *kernel, slong bits)
{
    slong guard = GUARD_BITS, known;
    while ((zero->kind == TAUT_ZERO_SIMPLE || zero->kind == TAUT_ZERO_ALGEBRAIC) &&
           (known = bits_known(zero)) < bits) {
        newton_step(zero, FLINT_MIN(2 * FLINT_MAX(known, FIRST_BITS / 2), bits) + guard);
        if (zero->kind == TAUT_ZERO_RATIONAL || bits_known(zero) > known + 1)
            continue;
        fmpq_t middle;
        fmpq_init(middle);
        fmpq_add(middle, zero->low, zero->high);
        fmpq_div_2exp(middle, middle, 1);
        cut_at(zero, kernel, middle);
        fmpq_clear(middle);
        guard += GUARD_BITS / 2;
    }
    update_doubles(zero);
}

bool taut_zero_try_rational(taut_zero *zero, taut_kernel *kernel)
{
    if (zero->kind != TAUT_ZERO_SIMPLE)
        return zero->kind == TAUT_ZERO_RATIONAL;
    taut_zero_refine(zero, kernel, 2L * FIRST_BITS);
    fmpq_t guess;
    fmpq_init(guess);
    fmpq_simplest_between(guess, zero->low, zero->high);
    if (zero->kind == TAUT_ZERO_SIMPLE &&
        2 * (slong)fmpz_bits(fmpq_denref(guess)) + SURPRISE_BITS < bits_known(zero))
        cut_at(zero, kernel, guess);
    fmpq_clear(guess);
    return zero->kind == TAUT_ZERO_RATIONAL;
}

/* Whether a polynomial may be zero in the intervals of two zeros, or between them. */
static bool may_vanish(const fmpz_poly_t polynomial, const taut_zero *a, const taut_zero *b,
                       slong bits)
{
    slong precision = bits + GUARD_BITS + FLINT_ABS(fmpz_poly_max_bits(polynomial));
    arb_t x, other;
    arb_init(x);
    arb_init(other);
    taut_zero_enclose(x, a, precision);
    taut_zero_enclose(other, b, precision);
    arb_union(x, x, other, precision);
    arb_fmpz_poly_evaluate_arb(other, polynomial, x, precision);
    bool may = arb_contains_zero(other);
    arb_clear(x);
    arb_clear(other);
    return may;
}

/* One irreducible factor of the norm has the zero, and a narrow interval excludes the others. */
static void choose_factor(taut_zero *zero, taut_kernel *kernel, const fmpz_poly_factor_t factors)
{
    for (slong bits = FIRST_BITS, left = 2, found = 0; left > 1; bits *= 2) {
        taut_zero_refine(zero, kernel, bits);
        left = 0;
        for (slong i = 0; i < factors->num; i++) {
            if (may_vanish(factors->p + i, zero, zero, bits)) {
                found = i;
                left++;
            }
        }
        fmpz_poly_set(zero->minimal, factors->p + found);
    }
}

bool taut_zero_find_minimal(taut_zero *zero, taut_kernel *kernel)
{
    if (zero->kind == TAUT_ZERO_CLUSTER || !fmpz_poly_is_zero(zero->minimal))
        return zero->kind != TAUT_ZERO_CLUSTER;
    if (taut_zero_try_rational(zero, kernel)) {
        fmpz_poly_set_fmpz(zero->minimal, fmpq_numref(zero->low));
        fmpz_poly_neg(zero->minimal, zero->minimal);
        fmpz_poly_set_coeff_fmpz(zero->minimal, 1, fmpq_denref(zero->low));
        return true;
    }
    fmpz_poly_t norm;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(norm);
    fmpz_poly_factor_init(factors);
    bool found = taut_function_norm(norm, zero->function);
    if (found) {
        fmpz_poly_factor(factors, norm);
        choose_factor(zero, kernel, factors);
    }
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(norm);
    return found;
}

static int order_of_intervals(const taut_zero *a, const taut_zero *b)
{
    return fmpq_cmp(a->high, b->low) < 0 ? -1 : fmpq_cmp(a->low, b->high) > 0 ? 1 : 0;
}

/* A polynomial with simple roots only, of which the zero is one. Factoring it would cost far more.
 */
static bool find_defining(fmpz_poly_t out, const taut_zero *zero)
{
    fmpz_poly_set(out, zero->minimal);
    if (!fmpz_poly_is_zero(out))
        return true;
    if (!taut_function_norm(out, zero->function))
        return false;
    fmpz_poly_t repeated;
    fmpz_poly_init(repeated);
    fmpz_poly_derivative(repeated, out);
    fmpz_poly_gcd(repeated, repeated, out);
    fmpz_poly_div(out, out, repeated);
    fmpz_poly_clear(repeated);
    return true;
}

/* Let g be the greatest common divisor of the two zeros' polynomials. Both are roots of g if
 * neither cofactor is zero near them, and they are the same root if g is monotone there. So these
 * three must not vanish: the cofactors, and the derivative of g. */
static bool find_equality_test(fmpz_poly_struct test[3], const taut_zero *a, const taut_zero *b)
{
    if (!find_defining(&test[0], a) || !find_defining(&test[1], b))
        return false;
    fmpz_poly_gcd(&test[2], &test[0], &test[1]);
    fmpz_poly_div(&test[0], &test[0], &test[2]);
    fmpz_poly_div(&test[1], &test[1], &test[2]);
    fmpz_poly_derivative(&test[2], &test[2]);
    return true;
}

static int compare_with_rational(taut_kernel *kernel, taut_zero *a, const fmpq_t x)
{
    if (a->kind != TAUT_ZERO_RATIONAL)
        cut_at(a, kernel, x);
    if (a->kind == TAUT_ZERO_RATIONAL)
        return taut_sign_of(fmpq_cmp(a->low, x));
    return fmpq_equal(a->low, x) ? 1 : -1;
}

static int compare_slowly(taut_kernel *kernel, taut_zero *a, taut_zero *b, fmpz_poly_struct test[3])
{
    bool have_test = false;
    for (slong bits = FIRST_BITS; have_test || bits <= LAST_BITS; bits *= 2) {
        if (order_of_intervals(a, b) != 0) {
            kernel->decided.balls++;
            return order_of_intervals(a, b);
        }
        bool cluster = a->kind == TAUT_ZERO_CLUSTER || b->kind == TAUT_ZERO_CLUSTER;
        if (!cluster && b->kind == TAUT_ZERO_RATIONAL)
            return compare_with_rational(kernel, a, b->low);
        if (!cluster && a->kind == TAUT_ZERO_RATIONAL)
            return -compare_with_rational(kernel, b, a->low);
        if (have_test && !may_vanish(&test[0], a, b, bits) && !may_vanish(&test[1], a, b, bits) &&
            !may_vanish(&test[2], a, b, bits)) {
            kernel->decided.exact++;
            return 0;
        }
        if (bits == 2L * SUSPICIOUS_BITS && !cluster && !taut_zero_try_rational(a, kernel) &&
            !taut_zero_try_rational(b, kernel))
            have_test = find_equality_test(test, a, b);
        taut_zero_refine(a, kernel, bits);
        taut_zero_refine(b, kernel, bits);
    }
    return TAUT_UNKNOWN_SIGN;
}

int taut_zero_compare(taut_kernel *kernel, taut_zero *a, taut_zero *b)
{
    if (a == b)
        return 0;
    if (kernel->filters && (a->above < b->below || a->below > b->above)) {
        kernel->decided.doubles++;
        return a->above < b->below ? -1 : 1;
    }
    fmpz_poly_struct test[3];
    for (int i = 0; i < 3; i++)
        fmpz_poly_init(&test[i]);
    int order = compare_slowly(kernel, a, b, test);
    for (int i = 0; i < 3; i++)
        fmpz_poly_clear(&test[i]);
    return order;
}
