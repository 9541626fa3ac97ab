/* Euclidean lengths |ab| and their sums. They are enclosed in doubles, and compared as sums of
 * square roots (exact/sqrt_sum.h) where the enclosures overlap. */
#ifndef TAUT_FILTERS_LENGTH_H
#define TAUT_FILTERS_LENGTH_H

#include <math.h>

#include "exact/sqrt_sum.h"
#include "filters/interval.h"
#include "filters/point.h"

/* The squares and their sum are within 4 eps, so the square root is within 3 eps of the distance
 * between the doubles, and underflow moves it by less than 2^-510. The true points lie within
 * sqrt(2) times their error of the doubles. 8 and 2 leave room for the rounding of slack and of
 * both ends. */
static inline taut_interval taut_distance_bounds(const taut_point *a, const taut_point *b)
{
    double dx = b->x - a->x, dy = b->y - a->y, distance = sqrt(dx * dx + dy * dy);
    double slack = 8 * TAUT_EPS * distance + 2 * (a->error + b->error) + TAUT_UNDERFLOW;
    return (taut_interval){distance > slack ? distance - slack : 0, distance + slack};
}

/* Whether the intervals prove the sign of the first length minus the second. */
static inline bool taut_intervals_decide(int *sign, taut_kernel *kernel, taut_interval a,
                                         taut_interval b)
{
    if (!kernel->filters || !(a.low > b.high || a.high < b.low))
        return false;
    kernel->decided.doubles++;
    *sign = a.low > b.high ? 1 : -1;
    return true;
}

/* sum += sign |ab|, for a sign of 1 or -1. */
void taut_add_distance(taut_sqrt_sum *sum, int sign, const taut_point *a, const taut_point *b);

void taut_squared_distance(fmpq_t square, const taut_point *a, const taut_point *b);

/* The sign of a sum, whose terms may be collected on the way. */
int taut_sqrt_sum_sign(taut_kernel *kernel, taut_sqrt_sum *sum);

#endif
