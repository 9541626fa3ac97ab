/* Intervals of doubles, rounded outwards. */
#ifndef TAUT_FILTERS_INTERVAL_H
#define TAUT_FILTERS_INTERVAL_H

#include <math.h>

#include "filters/kernel.h"

/* [low, high], which is empty if low > high. For a length, 0 <= low, and high may be infinite. */
typedef struct {
    double low, high;
} taut_interval;

static inline bool taut_interval_contains(taut_interval outer, taut_interval inner)
{
    return outer.low <= inner.low && inner.high <= outer.high;
}

/* Bounds on the true result of one rounded operation: it and the product round once each. */
static inline double taut_below(double rounded)
{
    return rounded - 4 * TAUT_EPS * fabs(rounded);
}

static inline double taut_above(double rounded)
{
    return rounded + 4 * TAUT_EPS * fabs(rounded);
}

static inline taut_interval taut_interval_add(taut_interval a, taut_interval b)
{
    return (taut_interval){taut_below(a.low + b.low), taut_above(a.high + b.high)};
}

#endif
