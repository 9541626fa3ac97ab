/* Ball (midpoint-radius) arithmetic in doubles. Each radius bounds what the operands' radii can do
 * to the result, plus the rounding of its middle. An overflow leaves an infinite radius, from which
 * no sign is read. */
#ifndef TAUT_FILTERS_BALL_H
#define TAUT_FILTERS_BALL_H

#include <math.h>

#include "filters/point.h"

typedef struct {
    double middle, radius;
} taut_ball;

/* From a middle that was rounded once, and a radius that took at most eight roundings, which 16 eps
 * repays. A fused multiply-add may skip the rounding of a middle; the radius covers that value too.
 * Rounding down saturates without an infinity, so what is near overflow counts as past it. */
static inline taut_ball taut_ball_rounded(double middle, double radius)
{
    if (!(fabs(middle) < 0x1p+1000 && radius < 0x1p+1000))
        return (taut_ball){0, INFINITY};
    return (taut_ball){middle,
                       (radius + TAUT_EPS * fabs(middle)) * (1 + 16 * TAUT_EPS) + TAUT_UNDERFLOW};
}

static inline taut_ball taut_ball_between(double low, double high)
{
    return taut_ball_rounded(low + (high - low) / 2, (high - low) / 2);
}

/* A coordinate: x for axis 0. */
static inline taut_ball taut_point_ball(const taut_point *point, int axis)
{
    return (taut_ball){axis ? point->y : point->x, point->error};
}

/* 0 if the ball does not prove one. */
static inline int taut_ball_sign(taut_ball a)
{
    return (a.middle > a.radius) - (-a.middle > a.radius);
}

static inline taut_ball taut_ball_add(taut_ball a, taut_ball b)
{
    return taut_ball_rounded(a.middle + b.middle, a.radius + b.radius);
}

static inline taut_ball taut_ball_subtract(taut_ball a, taut_ball b)
{
    return taut_ball_rounded(a.middle - b.middle, a.radius + b.radius);
}

static inline taut_ball taut_ball_multiply(taut_ball a, taut_ball b)
{
    return taut_ball_rounded(a.middle * b.middle,
                             fabs(a.middle) * b.radius + (fabs(b.middle) + b.radius) * a.radius);
}

/* |a/b - q| <= (radius(a) + |q| radius(b)) / min |b|, for the quotient q of the middles. */
static inline taut_ball taut_ball_divide(taut_ball a, taut_ball b)
{
    if (!taut_ball_sign(b))
        return (taut_ball){0, INFINITY};
    double quotient = a.middle / b.middle;
    return taut_ball_rounded(quotient,
                             (a.radius + fabs(quotient) * b.radius) / (fabs(b.middle) - b.radius));
}

static inline taut_ball taut_ball_hull(taut_ball a, taut_ball b)
{
    double low = fmin(a.middle - a.radius, b.middle - b.radius);
    double high = fmax(a.middle + a.radius, b.middle + b.radius);
    return taut_ball_rounded((low + high) / 2,
                             (high - low) / 2 + 4 * TAUT_EPS * (fabs(low) + fabs(high)));
}

/* Of a number that is not negative: |sqrt(x) - sqrt(m)| = |x - m| / (sqrt(x) + sqrt(m)). */
static inline taut_ball taut_ball_sqrt(taut_ball a)
{
    if (taut_ball_sign(a) <= 0)
        return taut_ball_rounded(0, sqrt(2 * a.radius));
    double middle = sqrt(a.middle);
    return taut_ball_rounded(middle, a.radius / middle);
}

#endif
