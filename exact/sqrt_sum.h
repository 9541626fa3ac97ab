/* Sums of square roots, q1 sqrt(a1) + ... + qk sqrt(ak): the lengths of paths.
 *
 * Square roots of positive integers are linearly independent over Q unless the product of two of
 * the integers is a square (Besicovitch, 1940). So a sum is zero exactly when the coefficients
 * cancel within each such class, and finding the classes needs no factoring: it takes at most
 * k^2 / 2 tests for a square. A sum that is not zero gets its sign from balls at doubling
 * precision. Not in the paper, which takes the comparison of two lengths as given. */
#ifndef TAUT_EXACT_SQRT_SUM_H
#define TAUT_EXACT_SQRT_SUM_H

#include "exact/rational.h"
#include "exact/support/array.h"

enum { TAUT_UNKNOWN_SIGN = 2 };

static inline int taut_sign_in_ball(const arb_t ball)
{
    return arb_is_positive(ball) ? 1 : arb_is_negative(ball) ? -1 : TAUT_UNKNOWN_SIGN;
}

typedef struct {
    fmpq coefficient;
    fmpz radicand; /* positive */
} taut_sqrt_term;

/* A zeroed one is 0. */
typedef TAUT_ARRAY(taut_sqrt_term) taut_sqrt_sum;

void taut_sqrt_sum_clear(taut_sqrt_sum *sum);
/* Sets sum to 0 and keeps its memory. */
void taut_sqrt_sum_zero(taut_sqrt_sum *sum);

/* sum += coefficient sqrt(radicand), for a radicand that is not negative. */
void taut_sqrt_sum_add_sqrt(taut_sqrt_sum *sum, const fmpq_t coefficient, const fmpz_t radicand);
void taut_sqrt_sum_add_rational(taut_sqrt_sum *sum, const fmpq_t value);
/* sum += sign other, for a sign of 1 or -1 and two different sums. */
void taut_sqrt_sum_add(taut_sqrt_sum *sum, int sign, const taut_sqrt_sum *other);
void taut_sqrt_sum_scale(taut_sqrt_sum *sum, const fmpq_t factor);

/* Leaves one term for each class, and none with coefficient 0. The sum is then zero if and only if
 * it has no terms. At most quadratic in the number of terms. */
void taut_sqrt_sum_collect(taut_sqrt_sum *sum);

/* Whether a collected sum is rational, and then its value. */
bool taut_sqrt_sum_is_rational(fmpq_t value, const taut_sqrt_sum *collected);

void taut_sqrt_sum_enclose(arb_t ball, const taut_sqrt_sum *sum, slong precision);
/* The same, but the ball may be wider once the work must stop (support/stop.h). */
void taut_sqrt_sum_enclose_unless_stopped(arb_t ball, const taut_sqrt_sum *sum, slong precision);

/* The sign of a collected sum. One with terms is not zero, so refining its ball comes to an end.
 * TAUT_UNKNOWN_SIGN if the work is stopped before that. */
int taut_sqrt_sum_collected_sign(const taut_sqrt_sum *collected);

/* closed_form.c: adds a form such as 1/2 + 2*sqrt(5), unless that would be long. */
bool taut_sqrt_sum_add_closed_form(taut_text *out, const taut_sqrt_sum *sum);

#endif
