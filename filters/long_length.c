/* Here eps is LDBL_EPSILON, which bounds the error of one operation in every rounding mode. */
#include "filters/long_length.h"

#include <float.h>
#include <math.h>

/* Some systems have no wider IEEE type, and an emulator or a control word can take its bits away.
 */
static bool has_long_doubles(void)
{
    volatile long double one = 1, next = one + LDBL_EPSILON;
    return (LDBL_MANT_DIG == 64 || LDBL_MANT_DIG == 113) && next - one == LDBL_EPSILON;
}

/* Within eps; not a number past two words. */
static long double long_of(const fmpz_t value)
{
    if (!COEFF_IS_MPZ(*value))
        return (long double)*value;
    if (fmpz_bits(value) >= 2 * (flint_bitcnt_t)FLINT_BITS)
        return NAN;
    ulong high, low;
    fmpz_get_signed_uiui(&high, &low, value);
    return (long double)(slong)high * 0x1p64L + (long double)low;
}

/* Returns a bound on how far that is from the point: each coordinate takes three roundings. */
static long double coordinates_of(long double xy[2], const taut_point *point)
{
    if (point->error == 0) {
        xy[0] = point->x;
        xy[1] = point->y;
        return 0;
    }
    long double w = long_of(&point->W);
    xy[0] = long_of(&point->X) / w;
    xy[1] = long_of(&point->Y) / w;
    return 4 * (fabsl(xy[0]) + fabsl(xy[1]));
}

/* The distance between the rounded points is within 3 eps, as in length.h, and the sum rounds once.
 * Nothing underflows: a coordinate is 0, or a double, or above 2^-128. */
void taut_long_length_add(taut_long_length *length, const taut_point *a, const taut_point *b)
{
    long double from[2], to[2], slack = coordinates_of(from, a) + coordinates_of(to, b);
    long double dx = to[0] - from[0], dy = to[1] - from[1], distance = sqrtl(dx * dx + dy * dy);
    length->sum += distance;
    length->slack += slack + 3 * distance + length->sum;
}

/* The scale takes four roundings, and the factor repays those of the slack itself. A double is the
 * nearest within half of the gap below it, which is never wider than the gap above. */
bool taut_long_length_round(double *nearest, const taut_long_length *length, const fmpq_t scale)
{
    long double unit = long_of(fmpq_denref(scale)) / long_of(fmpq_numref(scale));
    long double value = length->sum * unit;
    long double slack = length->slack * unit + (fmpq_is_one(scale) ? 0 : 4 * value);
    if (!has_long_doubles() || !(value > 0x1p-900L && value < 0x1p+900L))
        return false;
    *nearest = (double)value;
    return fabsl(value - *nearest) + 1.01L * LDBL_EPSILON * slack <
           (*nearest - nextafter(*nearest, 0)) / 2;
}
