/* The linear predicates. Each returns -1, 0 or 1, proved by a filter or computed exactly. */
#ifndef TAUT_FILTERS_PREDICATES_H
#define TAUT_FILTERS_PREDICATES_H

#include <math.h>

#include "filters/point.h"

typedef enum { TAUT_X, TAUT_Y } taut_axis;

int taut_cross_exactly(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                       const taut_point *c, const taut_point *d);
int taut_compare_exactly(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                         taut_axis axis);

/* Were the doubles the true coordinates, each product would carry three roundings and their
 * difference a fourth: an error below 5 eps (|left| + |right|). In truth each component of the two
 * vectors is off by at most e, which moves the determinant by at most e (size + 2e). The bound
 * takes 8 and twice that, which pays for its own rounding. It is infinite if a point's error is. */
static inline bool taut_cross_in_doubles(int *sign, const taut_point *a, const taut_point *b,
                                         const taut_point *c, const taut_point *d)
{
    double ux = b->x - a->x, uy = b->y - a->y, vx = d->x - c->x, vy = d->y - c->y;
    double left = ux * vy, right = uy * vx, determinant = left - right;
    double e = (a->error + b->error) + (c->error + d->error);
    double bound = 8 * TAUT_EPS * (fabs(left) + fabs(right)) + TAUT_UNDERFLOW;
    if (e != 0)
        bound += 2 * e * (fabs(ux) + fabs(uy) + fabs(vx) + fabs(vy) + 2 * e);
    *sign = determinant > 0 ? 1 : -1;
    return fabs(determinant) > bound;
}

/* Sign of the turn from the direction a -> b to the direction c -> d: positive to the left. */
static inline int taut_cross(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                             const taut_point *c, const taut_point *d)
{
    int sign;
    if (kernel->filters && taut_cross_in_doubles(&sign, a, b, c, d)) {
        kernel->decided.doubles++;
        return sign;
    }
    return taut_cross_exactly(kernel, a, b, c, d);
}

/* Sign of the turn a -> b -> c: positive to the left. */
static inline int taut_orient(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                              const taut_point *c)
{
    return taut_cross(kernel, a, b, a, c);
}

/* Sign of a's coordinate minus b's. Doubles without error compare as they are; otherwise their gap
 * must exceed the two errors, here doubled to pay for rounding. */
static inline int taut_compare_along(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                                     taut_axis axis)
{
    double p = axis == TAUT_X ? a->x : a->y, q = axis == TAUT_X ? b->x : b->y;
    double e = a->error + b->error;
    if (kernel->filters && (e == 0 || fabs(p - q) > 2 * e)) {
        kernel->decided.doubles++;
        return (p > q) - (p < q);
    }
    return taut_compare_exactly(kernel, a, b, axis);
}

/* The order by x and then y. Along any line it is the order of the points on that line. */
static inline int taut_compare(taut_kernel *kernel, const taut_point *a, const taut_point *b)
{
    int sign = taut_compare_along(kernel, a, b, TAUT_X);
    return sign ? sign : taut_compare_along(kernel, a, b, TAUT_Y);
}

/* Whether d seems well inside the circle through the counter-clockwise a, b, c. This is not
 * proved: it may only choose between two valid triangulations. */
bool taut_seems_in_circle(const taut_point *a, const taut_point *b, const taut_point *c,
                          const taut_point *d);

#endif
