/* A filter for the double that is nearest to the length of a polyline. The eleven more bits of a
 * long double nearly always show it. */
#ifndef TAUT_FILTERS_LONG_LENGTH_H
#define TAUT_FILTERS_LONG_LENGTH_H

#include "filters/point.h"

/* A zeroed one is 0. The slack is in units of LDBL_EPSILON. */
typedef struct {
    long double sum, slack;
} taut_long_length;

/* For rational points. */
void taut_long_length_add(taut_long_length *length, const taut_point *a, const taut_point *b);

/* Whether it proves the nearest double of the length over a positive scale. */
bool taut_long_length_round(double *nearest, const taut_long_length *length, const fmpq_t scale);

#endif
