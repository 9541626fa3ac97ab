/* Exact real numbers in the user's units: a sum of square roots of rationals, or a formula offset +
 * scale * numerator / denominator in terms (filters/expression.h). Signs are proved as those of
 * sums and terms are, and digits come from Arb balls that are refined until the rounding is certain
 * (exact/rounder.h). */
#ifndef TAUT_ORACLE_BASE_REAL_H
#define TAUT_ORACLE_BASE_REAL_H

#include "filters/expression.h"
#include "oracle/base/context.h"

/* Lazy evaluation of a real: round tries for the nearest double without the exact value, and may
 * fail; complete computes that value. */
typedef struct {
    bool (*round)(double *nearest, const taut_real *real);
    void (*complete)(taut_real *real);
} taut_lazy_real;

/* A sum of square roots or, if it has one, a formula. A zeroed one is 0. */
struct taut_real {
    taut_sqrt_sum sum;
    struct taut_formula *formula;
    const taut_lazy_real *lazy; /* or NULL; it is evaluated when the value is needed */
};

typedef struct {
    taut_real x, y;
} taut_real_point;

void taut_real_clear(taut_real *real);
void taut_real_point_clear(taut_real_point *point);

/* Moves a real to a new one for the caller; or clears it, if out is NULL. */
void taut_real_hand_over(taut_real **out, taut_real *real);

/* Sets a real that is 0 to offset + scale numerator / denominator, for terms of which the second is
 * positive. It needs the expression no longer, but does need what the leaves point to. A value that
 * shows itself to be rational is kept as such. */
void taut_real_set_formula(taut_real *real, const taut_expression *e, int numerator,
                           int denominator, const fmpq_t scale, const fmpq_t offset);

/* The sign of the sum of some reals, each times a rational, plus a rational. */
int taut_real_sign_of_sum(taut_kernel *kernel, const taut_real *const *reals, const fmpq *factors,
                          int count, const fmpq_t constant);

/* Down or up, to so many significant digits. */
void taut_real_round(fmpq_t rounded, const taut_real *real, int digits, bool up);

/* The nearest double in its fewest digits; 17 digits of a value that no double is near, or that is
 * not proved to be nearer to either of two. */
void taut_real_add_approx(taut_text *out, const taut_real *real);
void taut_rational_add_approx(taut_text *out, const fmpq_t value);
/* "(x, y)" */
void taut_real_point_add_approx(taut_text *out, const taut_real_point *point);
/* The double, and the value rounded down and up, each after one of three strings; NULL skips the
 * first.
 */
void taut_real_add_enclosure(taut_text *out, const taut_real *real, int digits,
                             const char *before_approx, const char *before_low,
                             const char *before_high);
bool taut_real_add_closed_form(taut_text *out, const taut_real *real);

#endif
