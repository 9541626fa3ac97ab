#include "filters/predicates.h"

#include "exact/support/invariant.h"
#include "filters/implicit.h"

#ifdef __SIZEOF_INT128__
__extension__ typedef __int128 double_word;

/* A small fmpz is its own value, below 2^62. A product of two words fits a double one. */
static bool is_small_integer(const taut_point *point)
{
    return point->W == 1 && !COEFF_IS_MPZ(point->X) && !COEFF_IS_MPZ(point->Y);
}

/* From an integer point to any other, times that one's denominator. */
static bool vector_in_words(slong vector[2], const taut_point *from, const taut_point *to)
{
    if (!is_small_integer(from) || to->W == 0 || COEFF_IS_MPZ(to->W) || COEFF_IS_MPZ(to->X) ||
        COEFF_IS_MPZ(to->Y))
        return false;
    return !__builtin_mul_overflow(from->X, to->W, &vector[0]) &&
           !__builtin_sub_overflow(to->X, vector[0], &vector[0]) &&
           !__builtin_mul_overflow(from->Y, to->W, &vector[1]) &&
           !__builtin_sub_overflow(to->Y, vector[1], &vector[1]);
}

static bool cross_in_words(int *sign, const taut_point *a, const taut_point *b, const taut_point *c,
                           const taut_point *d)
{
    slong u[2], v[2];
    if (!vector_in_words(u, a, b) || !vector_in_words(v, c, d))
        return false;
    double_word left = (double_word)u[0] * v[1], right = (double_word)u[1] * v[0];
    *sign = (left > right) - (left < right);
    return true;
}
#else
#define cross_in_words(sign, a, b, c, d) false
#endif

int taut_cross_exactly(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                       const taut_point *c, const taut_point *d)
{
    int sign;
    if (cross_in_words(&sign, a, b, c, d)) {
        kernel->decided.words++;
        return sign;
    }
    if (a->implicit || b->implicit || c->implicit || d->implicit)
        return taut_implicit_cross(kernel, a, b, c, d);
    TAUT_INVARIANT(fmpz_sgn(&a->W) > 0 && fmpz_sgn(&b->W) > 0 && fmpz_sgn(&c->W) > 0 &&
                   fmpz_sgn(&d->W) > 0);
    kernel->decided.exact++;
    fmpz_t ux, uy, vx, vy;
    fmpz_init(ux);
    fmpz_init(uy);
    fmpz_init(vx);
    fmpz_init(vy);
    taut_point_difference(ux, uy, a, b);
    taut_point_difference(vx, vy, c, d);
    fmpz_mul(ux, ux, vy);
    fmpz_mul(uy, uy, vx);
    sign = taut_sign_of(fmpz_cmp(ux, uy));
    fmpz_clear(ux);
    fmpz_clear(uy);
    fmpz_clear(vx);
    fmpz_clear(vy);
    return sign;
}

int taut_compare_exactly(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                         taut_axis axis)
{
    if (a->implicit || b->implicit)
        return taut_implicit_compare(kernel, a, b, axis);
    TAUT_INVARIANT(fmpz_sgn(&a->W) > 0 && fmpz_sgn(&b->W) > 0);
    kernel->decided.exact++;
    const fmpz *p = axis == TAUT_X ? &a->X : &a->Y, *q = axis == TAUT_X ? &b->X : &b->Y;
    if (fmpz_equal(&a->W, &b->W))
        return taut_sign_of(fmpz_cmp(p, q));
    fmpz_t left, right;
    fmpz_init(left);
    fmpz_init(right);
    fmpz_mul(left, p, &b->W);
    fmpz_mul(right, q, &a->W);
    int sign = taut_sign_of(fmpz_cmp(left, right));
    fmpz_clear(left);
    fmpz_clear(right);
    return sign;
}

bool taut_seems_in_circle(const taut_point *a, const taut_point *b, const taut_point *c,
                          const taut_point *d)
{
    double ax = a->x - d->x, ay = a->y - d->y, bx = b->x - d->x, by = b->y - d->y;
    double cx = c->x - d->x, cy = c->y - d->y;
    double first = (ax * ax + ay * ay) * (bx * cy - by * cx);
    double second = (bx * bx + by * by) * (cx * ay - cy * ax);
    double third = (cx * cx + cy * cy) * (ax * by - ay * bx);
    return first + second + third > 0x1p-40 * (fabs(first) + fabs(second) + fabs(third));
}
