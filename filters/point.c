#include "filters/point.h"

#include <float.h>
#include <math.h>

void taut_point_init(taut_point *point)
{
    *point = (taut_point){0};
    fmpz_one(&point->W);
}

void taut_point_clear(taut_point *point)
{
    fmpz_clear(&point->X);
    fmpz_clear(&point->Y);
    fmpz_clear(&point->W);
}

static bool is_in_words(const taut_point *point)
{
    return !COEFF_IS_MPZ(point->X) && !COEFF_IS_MPZ(point->Y) && !COEFF_IS_MPZ(point->W);
}

void taut_point_set(taut_point *point, const taut_point *other)
{
    if (is_in_words(point) && is_in_words(other)) {
        *point = *other;
        return;
    }
    point->x = other->x;
    point->y = other->y;
    point->error = other->error;
    point->implicit = other->implicit;
    fmpz_set(&point->X, &other->X);
    fmpz_set(&point->Y, &other->Y);
    fmpz_set(&point->W, &other->W);
}

/* A double near n/w, and a bound on their distance. Both conversions truncate, by less than eps,
 * and the division rounds once more: under 4 eps in all. */
static double approximate(double *error, const fmpz_t n, const fmpz_t w)
{
    *error = 0;
    if (fmpz_is_one(w) && fmpz_bits(n) <= DBL_MANT_DIG)
        return fmpz_get_d(n);
    if (fmpz_is_zero(n))
        return 0;
    slong n_exponent, w_exponent;
    double quotient = fmpz_get_d_2exp(&n_exponent, n) / fmpz_get_d_2exp(&w_exponent, w);
    slong exponent = n_exponent - w_exponent;
    if (exponent >= TAUT_LARGEST_FILTERED_BITS || exponent < ilogb(TAUT_UNDERFLOW)) {
        *error = exponent > 0 ? INFINITY : TAUT_UNDERFLOW;
        return 0;
    }
    double value = ldexp(quotient, (int)exponent);
    bool dyadic = fmpz_val2(w) + 1 == fmpz_bits(w);
    if (!dyadic || fmpz_bits(n) - fmpz_val2(n) > DBL_MANT_DIG)
        *error = 4 * TAUT_EPS * fabs(value);
    return value;
}

void taut_point_normalise(taut_point *point)
{
    if (!fmpz_is_one(&point->W)) {
        fmpz_t divisor;
        fmpz_init(divisor);
        fmpz_gcd(divisor, &point->X, &point->W);
        fmpz_gcd(divisor, divisor, &point->Y);
        if (fmpz_sgn(&point->W) < 0)
            fmpz_neg(divisor, divisor);
        fmpz_divexact(&point->X, &point->X, divisor);
        fmpz_divexact(&point->Y, &point->Y, divisor);
        fmpz_divexact(&point->W, &point->W, divisor);
        fmpz_clear(divisor);
    }
    double x_error, y_error;
    point->implicit = NULL;
    point->x = approximate(&x_error, &point->X, &point->W);
    point->y = approximate(&y_error, &point->Y, &point->W);
    point->error = x_error > y_error ? x_error : y_error;
}

void taut_point_set_rationals(taut_point *point, const fmpq_t x, const fmpq_t y)
{
    fmpz_mul(&point->X, fmpq_numref(x), fmpq_denref(y));
    fmpz_mul(&point->Y, fmpq_numref(y), fmpq_denref(x));
    fmpz_mul(&point->W, fmpq_denref(x), fmpq_denref(y));
    taut_point_normalise(point);
}

/* The division rounds once, and not at all by a power of two. */
bool taut_point_set_words(taut_point *point, slong x, slong y, slong w)
{
    const slong limit = WORD(1) << DBL_MANT_DIG;
    if (x <= -limit || x >= limit || y <= -limit || y >= limit || w >= limit)
        return false;
    if (!is_in_words(point))
        taut_point_clear(point);
    *point = (taut_point){(double)x / (double)w, (double)y / (double)w, 0, x, y, w, NULL};
    if (w & (w - 1))
        point->error = 2 * TAUT_EPS * fmax(fabs(point->x), fabs(point->y));
    return true;
}

void taut_point_get_rationals(fmpq_t x, fmpq_t y, const taut_point *point)
{
    fmpq_set_fmpz_frac(x, &point->X, &point->W);
    fmpq_set_fmpz_frac(y, &point->Y, &point->W);
}

/* out = ab - cd, where out is none of the others. */
static void determinant(fmpz_t out, const fmpz_t a, const fmpz_t b, const fmpz_t c, const fmpz_t d)
{
    fmpz_t product;
    fmpz_init(product);
    fmpz_mul(out, a, b);
    fmpz_mul(product, c, d);
    fmpz_sub(out, out, product);
    fmpz_clear(product);
}

void taut_point_difference(fmpz_t dx, fmpz_t dy, const taut_point *a, const taut_point *b)
{
    if (fmpz_is_one(&a->W) && fmpz_is_one(&b->W)) {
        fmpz_sub(dx, &b->X, &a->X);
        fmpz_sub(dy, &b->Y, &a->Y);
    } else {
        determinant(dx, &b->X, &a->W, &a->X, &b->W);
        determinant(dy, &b->Y, &a->W, &a->Y, &b->W);
    }
}

/* The cross product of homogeneous triples: the line through two points, or the point on two
 * lines. */
static void join(taut_point *out, const taut_point *a, const taut_point *b)
{
    determinant(&out->X, &a->Y, &b->W, &a->W, &b->Y);
    determinant(&out->Y, &a->W, &b->X, &a->X, &b->W);
    determinant(&out->W, &a->X, &b->Y, &a->Y, &b->X);
}

void taut_point_set_crossing(taut_point *point, const taut_point *a, const taut_point *b,
                             const taut_point *c, const taut_point *d)
{
    taut_point first, second;
    taut_point_init(&first);
    taut_point_init(&second);
    join(&first, a, b);
    join(&second, c, d);
    join(point, &first, &second);
    taut_point_normalise(point);
    taut_point_clear(&first);
    taut_point_clear(&second);
}

taut_point *taut_points_extend(taut_points *points)
{
    taut_point *point = TAUT_EXTEND(points);
    taut_point_init(point);
    return point;
}

void taut_points_add(taut_points *points, const taut_point *point)
{
    taut_point_set(taut_points_extend(points), point);
}

void taut_points_clear(taut_points *points)
{
    for (int i = 0; i < points->count; i++)
        taut_point_clear(&points->at[i]);
    TAUT_RELEASE(points);
}
