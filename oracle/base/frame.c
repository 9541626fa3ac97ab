#include "oracle/base/frame.h"

#include "exact/support/sort.h"

/* Integers up to INTEGER_BITS leave the doubles room for a product of four. A common denominator
 * past DENOMINATOR_BITS is given up at once. Without one, the domain gets about FALLBACK_BITS. */
enum { INTEGER_BITS = 200, DENOMINATOR_BITS = 20000, FALLBACK_BITS = 190, ORIGIN_SAMPLES = 15 };

/* A stop ends every pass over the points. */
typedef struct {
    taut_context *limits;
    taut_status status;
} passes;

static bool goes_on(passes *p)
{
    p->status = p->status == TAUT_OK ? taut_step(p->limits) : p->status;
    return p->status == TAUT_OK;
}

static bool include_denominator(fmpz_t common, const fmpq_t value)
{
    if (!fmpz_is_one(fmpq_denref(value)) && !fmpz_divisible(common, fmpq_denref(value)))
        fmpz_lcm(common, common, fmpq_denref(value));
    return fmpz_bits(common) <= DENOMINATOR_BITS;
}

static void scale_up(fmpz_t integer, const fmpq_t value, const fmpz_t denominator)
{
    fmpz_divexact(integer, denominator, fmpq_denref(value));
    fmpz_mul(integer, integer, fmpq_numref(value));
}

/* Sets the points to the integers (xy - origin) * denominator / divisor, for the largest divisor.
 * Gives up as soon as one is sure to be too large: the divisor only shrinks. */
static bool fit_integers(taut_point *points, fmpz_t divisor, const taut_xys *xys,
                         const taut_xy *origin, const fmpz_t denominator, passes *p)
{
    flint_bitcnt_t bits = 0;
    fmpz_t x, y;
    fmpz_init(x);
    fmpz_init(y);
    scale_up(x, &origin->x, denominator);
    scale_up(y, &origin->y, denominator);
    bool fits = true;
    for (int i = 0; fits && i < xys->count; i++) {
        taut_point *point = &points[i];
        scale_up(&point->X, &xys->at[i].x, denominator);
        scale_up(&point->Y, &xys->at[i].y, denominator);
        fmpz_sub(&point->X, &point->X, x);
        fmpz_sub(&point->Y, &point->Y, y);
        if (!fmpz_is_one(divisor)) {
            fmpz_gcd(divisor, divisor, &point->X);
            fmpz_gcd(divisor, divisor, &point->Y);
        }
        bits = FLINT_MAX(bits, FLINT_MAX(fmpz_bits(&point->X), fmpz_bits(&point->Y)));
        fits = bits <= INTEGER_BITS + fmpz_bits(divisor) && goes_on(p);
    }
    fmpz_clear(x);
    fmpz_clear(y);
    if (!fits)
        return false;
    if (fmpz_is_zero(divisor))
        fmpz_one(divisor);
    for (int i = 0; i < xys->count && goes_on(p); i++) {
        if (!fmpz_is_one(divisor)) {
            fmpz_divexact(&points[i].X, &points[i].X, divisor);
            fmpz_divexact(&points[i].Y, &points[i].Y, divisor);
        }
        taut_point_normalise(&points[i]);
    }
    return true;
}

static bool try_integer_frame(taut_frame *frame, taut_point *points, const taut_xys *xys, passes *p)
{
    fmpz_t denominator, divisor;
    fmpz_init_set_ui(denominator, 1);
    fmpz_init(divisor);
    bool fits = true;
    for (int i = 0; fits && i < xys->count; i++)
        fits = include_denominator(denominator, &xys->at[i].x) &&
               include_denominator(denominator, &xys->at[i].y) && goes_on(p);
    fits = fits && fit_integers(points, divisor, xys, &frame->origin, denominator, p);
    if (fits)
        fmpq_set_fmpz_frac(&frame->scale, denominator, divisor);
    fmpz_clear(denominator);
    fmpz_clear(divisor);
    return fits;
}

/* Raises *bits to about log2 |a - b|. */
static void include_gap(slong *bits, const fmpq_t a, const fmpq_t b)
{
    fmpq_t gap;
    fmpq_init(gap);
    fmpq_sub(gap, a, b);
    slong size = (slong)fmpz_bits(fmpq_numref(gap)) - (slong)fmpz_bits(fmpq_denref(gap));
    if (!fmpq_is_zero(gap) && size > *bits)
        *bits = size;
    fmpq_clear(gap);
}

static void use_binary_frame(taut_frame *frame, taut_point *points, const taut_xys *xys, passes *p)
{
    slong bits = WORD_MIN;
    for (int i = 0; i < xys->count && goes_on(p); i++) {
        include_gap(&bits, &xys->at[i].x, &frame->origin.x);
        include_gap(&bits, &xys->at[i].y, &frame->origin.y);
    }
    fmpq_one(&frame->scale);
    if (bits > WORD_MIN)
        taut_rational_scale(&frame->scale, 2, FALLBACK_BITS - bits);
    for (int i = 0; i < xys->count && goes_on(p); i++)
        taut_frame_enter(&points[i], frame, &xys->at[i]);
}

static int by_value(void *data, int a, int b)
{
    const fmpq **values = data;
    return fmpq_cmp(values[a], values[b]);
}

/* Doubles are finest near the origin, so it goes where most vertices are, not to the corner of a
 * vast box round them. */
static void choose_origin(taut_xy *origin, const taut_xys *xys)
{
    for (int axis = 0; axis < 2; axis++) {
        const fmpq *values[ORIGIN_SAMPLES];
        int order[ORIGIN_SAMPLES];
        for (int i = 0; i < ORIGIN_SAMPLES; i++) {
            const taut_xy *xy = &xys->at[(long long)i * xys->count / ORIGIN_SAMPLES];
            values[i] = axis ? &xy->y : &xy->x;
            order[i] = i;
        }
        taut_sort(order, ORIGIN_SAMPLES, by_value, values);
        fmpq_set(axis ? &origin->y : &origin->x, values[order[ORIGIN_SAMPLES / 2]]);
    }
}

taut_status taut_frame_init_fitting_within(taut_frame *frame, taut_points *points,
                                           taut_context *limits, const taut_xys *xys)
{
    taut_xy_init(&frame->origin);
    choose_origin(&frame->origin, xys);
    fmpq_init(&frame->scale);
    int first = points->count;
    TAUT_RESERVE(points, first + xys->count);
    for (int i = 0; i < xys->count; i++)
        taut_points_extend(points);
    passes p = {limits, TAUT_OK};
    if (!try_integer_frame(frame, points->at + first, xys, &p))
        use_binary_frame(frame, points->at + first, xys, &p);
    return p.status;
}

void taut_frame_init_fitting(taut_frame *frame, taut_points *points, const taut_xys *xys)
{
    taut_frame_init_fitting_within(frame, points, NULL, xys);
}

void taut_frame_init_copy(taut_frame *frame, const taut_frame *other)
{
    taut_xy_init(&frame->origin);
    taut_xy_set(&frame->origin, &other->origin);
    fmpq_init(&frame->scale);
    fmpq_set(&frame->scale, &other->scale);
}

void taut_frame_clear(taut_frame *frame)
{
    taut_xy_clear(&frame->origin);
    fmpq_clear(&frame->scale);
}

/* Of positive numbers. The denominator of a double is a power of two, which needs no division. */
static slong word_gcd(slong a, slong b)
{
    if ((a & (a - 1)) == 0 || (b & (b - 1)) == 0)
        return (a | b) & -(a | b);
    return (slong)n_gcd((ulong)a, (ulong)b);
}

/* For a frame of integers, where all fits machine words. A prime that divides the least common
 * denominator cannot divide both numerators, so only the scale can cancel. */
static bool enter_in_words(taut_point *point, const taut_frame *frame, const taut_xy *xy)
{
    const fmpq *const given[] = {&xy->x, &xy->y}, *const origin[] = {&frame->origin.x,
                                                                     &frame->origin.y};
    slong scale = frame->scale.num, moved[2], common;
    bool fits = !COEFF_IS_MPZ(scale) && frame->scale.den == 1;
    for (int v = 0; v < 2; v++)
        fits = fits && origin[v]->den == 1 && !COEFF_IS_MPZ(origin[v]->num) &&
               !COEFF_IS_MPZ(given[v]->num) && !COEFF_IS_MPZ(given[v]->den);
    if (!fits)
        return false;
    slong shared = word_gcd(xy->x.den, xy->y.den),
          factors[] = {xy->y.den / shared, xy->x.den / shared};
    if (__builtin_mul_overflow(xy->x.den, factors[0], &common))
        return false;
    slong cancelled = word_gcd(scale, common);
    for (int v = 0; v < 2; v++)
        if (__builtin_mul_overflow(origin[v]->num, given[v]->den, &moved[v]) ||
            __builtin_sub_overflow(given[v]->num, moved[v], &moved[v]) ||
            __builtin_mul_overflow(moved[v], factors[v], &moved[v]) ||
            __builtin_mul_overflow(moved[v], scale / cancelled, &moved[v]))
            return false;
    return taut_point_set_words(point, moved[0], moved[1], common / cancelled);
}

void taut_frame_enter(taut_point *point, const taut_frame *frame, const taut_xy *xy)
{
    if (enter_in_words(point, frame, xy))
        return;
    taut_xy moved;
    taut_xy_init(&moved);
    fmpq_sub(&moved.x, &xy->x, &frame->origin.x);
    fmpq_sub(&moved.y, &xy->y, &frame->origin.y);
    fmpq_mul(&moved.x, &moved.x, &frame->scale);
    fmpq_mul(&moved.y, &moved.y, &frame->scale);
    taut_point_set_rationals(point, &moved.x, &moved.y);
    taut_xy_clear(&moved);
}

void taut_frame_leave(taut_xy *xy, const taut_frame *frame, const taut_point *point)
{
    taut_point_get_rationals(&xy->x, &xy->y, point);
    fmpq_div(&xy->x, &xy->x, &frame->scale);
    fmpq_div(&xy->y, &xy->y, &frame->scale);
    fmpq_add(&xy->x, &xy->x, &frame->origin.x);
    fmpq_add(&xy->y, &xy->y, &frame->origin.y);
}

static void leave_term(taut_real *out, const taut_frame *frame, const taut_expression *e,
                       int numerator, int denominator, const fmpq_t offset)
{
    fmpq_t unit;
    fmpq_init(unit);
    fmpq_inv(unit, &frame->scale);
    taut_rational_scale(unit, 2, e->shift);
    taut_real_set_formula(out, e, numerator, denominator, unit, offset);
    fmpq_clear(unit);
}

void taut_frame_leave_quotient(taut_real *length, const taut_frame *frame, const taut_expression *e,
                               int numerator, int denominator)
{
    leave_term(length, frame, e, numerator, denominator, &(fmpq){0, 1});
}

void taut_frame_leave_offset(taut_real_point *out, const taut_frame *frame, const taut_point *base,
                             const taut_expression *e, int x, int y, int w)
{
    taut_xy xy;
    taut_xy_init(&xy);
    taut_frame_leave(&xy, frame, base);
    leave_term(&out->x, frame, e, x, w, &xy.x);
    leave_term(&out->y, frame, e, y, w, &xy.y);
    taut_xy_clear(&xy);
}

void taut_frame_leave_point(taut_real_point *out, const taut_frame *frame, const taut_point *point)
{
    if (point->implicit) {
        const taut_point *base = point->implicit->param.corners[0];
        taut_expression e = {0};
        int x = taut_term_offset(&e, base, point, TAUT_X);
        int y = taut_term_offset(&e, base, point, TAUT_Y);
        taut_frame_leave_offset(out, frame, base, &e, x, y, taut_term_integer(&e, 1));
        taut_expression_clear(&e);
        return;
    }
    taut_xy xy;
    taut_xy_init(&xy);
    taut_frame_leave(&xy, frame, point);
    taut_sqrt_sum_add_rational(&out->x.sum, &xy.x);
    taut_sqrt_sum_add_rational(&out->y.sum, &xy.y);
    taut_xy_clear(&xy);
}

void taut_frame_leave_coordinate(taut_real *out, const taut_frame *frame, const taut_point *point,
                                 taut_axis axis)
{
    taut_real_point both = {0};
    taut_frame_leave_point(&both, frame, point);
    *out = axis == TAUT_X ? both.x : both.y;
    taut_real_clear(axis == TAUT_X ? &both.y : &both.x);
}

void taut_frame_leave_length(taut_sqrt_sum *length, const taut_frame *frame)
{
    if (fmpq_is_one(&frame->scale))
        return;
    fmpq_t unit;
    fmpq_init(unit);
    fmpq_inv(unit, &frame->scale);
    taut_sqrt_sum_scale(length, unit);
    fmpq_clear(unit);
}

void taut_frame_add_point(taut_text *out, const taut_frame *frame, const taut_point *point)
{
    taut_xy xy;
    taut_xy_init(&xy);
    taut_frame_leave(&xy, frame, point);
    taut_xy_add_brief(out, &xy);
    taut_xy_clear(&xy);
}
