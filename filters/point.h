/* A point, with the doubles that the filters read. */
#ifndef TAUT_FILTERS_POINT_H
#define TAUT_FILTERS_POINT_H

#include "exact/arithmetic.h"
#include "exact/support/array.h"
#include "filters/kernel.h"

/* The point (X/W, Y/W), in lowest terms and with W > 0. Both x and y are within error of the true
 * coordinates; error is infinite for a point too far out to be filtered. An implicit point
 * (implicit.h) has W = 0, and serves only in predicates and terms. */
typedef struct {
    double x, y, error;
    fmpz X, Y, W;
    const struct taut_implicit *implicit;
} taut_point;

typedef TAUT_ARRAY(taut_point) taut_points;

/* Sets point to the origin. */
void taut_point_init(taut_point *point);
void taut_point_clear(taut_point *point);
void taut_point_set(taut_point *point, const taut_point *other);
void taut_point_set_rationals(taut_point *point, const fmpq_t x, const fmpq_t y);
/* For numbers in lowest terms. False, with nothing set, unless doubles hold all three. */
bool taut_point_set_words(taut_point *point, slong x, slong y, slong w);
void taut_point_get_rationals(fmpq_t x, fmpq_t y, const taut_point *point);

/* Restores the invariants after X, Y and a W that is not zero were set. */
void taut_point_normalise(taut_point *point);

/* Where the lines ab and cd meet; they must not be parallel. */
void taut_point_set_crossing(taut_point *point, const taut_point *a, const taut_point *b,
                             const taut_point *c, const taut_point *d);

/* The vector from a to b, times a->W b->W. */
void taut_point_difference(fmpz_t dx, fmpz_t dy, const taut_point *a, const taut_point *b);

/* Of rational points. An integer that fits a word is stored as one. */
static inline bool taut_point_equal(const taut_point *a, const taut_point *b)
{
    if (a->X != b->X && !COEFF_IS_MPZ(a->X))
        return false;
    return fmpz_equal(&a->X, &b->X) && fmpz_equal(&a->Y, &b->Y) && fmpz_equal(&a->W, &b->W);
}

/* Appends the origin, or a copy of a point that is not in the array. */
taut_point *taut_points_extend(taut_points *points);
void taut_points_add(taut_points *points, const taut_point *point);
void taut_points_clear(taut_points *points);

#endif
