#include "oracle/domain/box.h"

#include "filters/predicates.h"

/* Sets point to the x of one point and the y of another; it may be either of them. */
static void combine(taut_point *point, const taut_point *for_x, const taut_point *for_y)
{
    fmpq_t x, y;
    fmpq_init(x);
    fmpq_init(y);
    fmpq_set_fmpz_frac(x, &for_x->X, &for_x->W);
    fmpq_set_fmpz_frac(y, &for_y->Y, &for_y->W);
    taut_point_set_rationals(point, x, y);
    fmpq_clear(x);
    fmpq_clear(y);
}

static const taut_point *further(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                                 taut_axis axis, int sign)
{
    return taut_compare_along(kernel, b, a, axis) == sign ? b : a;
}

void taut_box_init(taut_box *box, taut_kernel *kernel, const taut_point *points, int count)
{
    const taut_point *left = points, *right = points, *bottom = points, *top = points;
    for (int i = 1; i < count; i++) {
        left = further(kernel, left, &points[i], TAUT_X, -1);
        right = further(kernel, right, &points[i], TAUT_X, 1);
        bottom = further(kernel, bottom, &points[i], TAUT_Y, -1);
        top = further(kernel, top, &points[i], TAUT_Y, 1);
    }
    taut_point_init(&box->low);
    taut_point_init(&box->high);
    combine(&box->low, left, bottom);
    combine(&box->high, right, top);
}

void taut_box_clear(taut_box *box)
{
    taut_point_clear(&box->low);
    taut_point_clear(&box->high);
}

void taut_box_include(taut_box *box, taut_kernel *kernel, const taut_point *point)
{
    combine(&box->low, further(kernel, &box->low, point, TAUT_X, -1),
            further(kernel, &box->low, point, TAUT_Y, -1));
    combine(&box->high, further(kernel, &box->high, point, TAUT_X, 1),
            further(kernel, &box->high, point, TAUT_Y, 1));
}

bool taut_box_strictly_contains(const taut_box *box, taut_kernel *kernel, const taut_point *point)
{
    return taut_compare_along(kernel, &box->low, point, TAUT_X) < 0 &&
           taut_compare_along(kernel, &box->low, point, TAUT_Y) < 0 &&
           taut_compare_along(kernel, point, &box->high, TAUT_X) < 0 &&
           taut_compare_along(kernel, point, &box->high, TAUT_Y) < 0;
}

void taut_box_corners(taut_point corners[4], const taut_box *box, int margin_bits)
{
    taut_point *low = &corners[0], *high = &corners[3];
    fmpz_fdiv_q(&low->X, &box->low.X, &box->low.W);
    fmpz_fdiv_q(&low->Y, &box->low.Y, &box->low.W);
    fmpz_cdiv_q(&high->X, &box->high.X, &box->high.W);
    fmpz_cdiv_q(&high->Y, &box->high.Y, &box->high.W);

    fmpz_t margin, height;
    fmpz_init(margin);
    fmpz_init(height);
    fmpz_sub(margin, &high->X, &low->X);
    fmpz_sub(height, &high->Y, &low->Y);
    if (fmpz_cmp(height, margin) > 0)
        fmpz_swap(height, margin);
    fmpz_mul_2exp(margin, margin, (ulong)FLINT_MAX(margin_bits, 0));
    fmpz_fdiv_q_2exp(margin, margin, (ulong)FLINT_MAX(-margin_bits, 0));
    fmpz_add_ui(margin, margin, 1);

    fmpz_sub(&low->X, &low->X, margin);
    fmpz_sub(&low->Y, &low->Y, margin);
    fmpz_add(&high->X, &high->X, margin);
    fmpz_add(&high->Y, &high->Y, margin);
    fmpz_set(&corners[1].X, &low->X);
    fmpz_set(&corners[1].Y, &high->Y);
    fmpz_set(&corners[2].X, &high->X);
    fmpz_set(&corners[2].Y, &low->Y);
    for (int i = 0; i < 4; i++) {
        fmpz_one(&corners[i].W);
        taut_point_normalise(&corners[i]);
    }
    fmpz_clear(margin);
    fmpz_clear(height);
}
