/* Correct rounding of a real number that can be enclosed ever more tightly, by doubling the
 * precision (Ziv's strategy).
 *
 * A rounding never decreases with its argument, so it is known once it takes one value on both ends
 * of an enclosure. It jumps at rationals only: that of an irrational number is known at some
 * precision, and a rational one is rounded as it is.
 *
 * A number may seem to be a rational without a proof. Its ball then shrinks far below the doubles'
 * least gap, which decides every rounding that does not jump at that very rational. If one does, or
 * if the work is stopped, a decimal is rounded outwards from the ball, and the nearest double is
 * not known. */
#ifndef TAUT_EXACT_ROUNDER_H
#define TAUT_EXACT_ROUNDER_H

#include "exact/sqrt_sum.h"

typedef enum {
    TAUT_NOT_SHOWN_RATIONAL,
    TAUT_RATIONAL,
    TAUT_SEEMS_RATIONAL /* the test for that had no proof either way */
} taut_rationality;

typedef struct {
    void (*enclose)(arb_t ball, const void *number, slong precision);
    /* A rational is noticed once its ball is tight enough. */
    taut_rationality (*is_rational)(fmpq_t value, const void *number, const arb_t ball);
} taut_number_kind;

extern const taut_number_kind taut_sqrt_sum_kind;

/* It keeps the enclosure from one rounding to the next. */
typedef struct {
    const taut_number_kind *kind;
    const void *number;
    slong precision;
    bool seems_rational;
    arb_t ball;
    fmpq_t low, high;
} taut_rounder;

/* digits is the most that will be asked for. */
void taut_rounder_init(taut_rounder *r, const taut_number_kind *kind, const void *number,
                       int digits);
void taut_rounder_clear(taut_rounder *r);

/* Infinite past the largest double, and NaN if it is not known. */
double taut_rounder_nearest(taut_rounder *r);
/* Down or up to so many significant digits. */
void taut_rounder_decimal(fmpq_t rounded, taut_rounder *r, int digits, bool up);

#endif
