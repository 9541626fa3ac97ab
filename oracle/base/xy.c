#include "oracle/base/xy.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "exact/decimal.h"
#include "filters/predicates.h"

enum { PICTURE_DIGITS = 40 };

enum { LONGEST_BRIEF_NUMBER = 64 };

void taut_xy_init(taut_xy *xy)
{
    fmpq_init(&xy->x);
    fmpq_init(&xy->y);
}

void taut_xy_clear(taut_xy *xy)
{
    fmpq_clear(&xy->x);
    fmpq_clear(&xy->y);
}

static bool is_in_words(const taut_xy *xy)
{
    return !COEFF_IS_MPZ(xy->x.num) && !COEFF_IS_MPZ(xy->x.den) && !COEFF_IS_MPZ(xy->y.num) &&
           !COEFF_IS_MPZ(xy->y.den);
}

void taut_xy_set(taut_xy *xy, const taut_xy *other)
{
    if (is_in_words(xy) && is_in_words(other)) {
        *xy = *other;
        return;
    }
    fmpq_set(&xy->x, &other->x);
    fmpq_set(&xy->y, &other->y);
}

bool taut_xy_equal(const taut_xy *a, const taut_xy *b)
{
    return fmpq_equal(&a->x, &b->x) && fmpq_equal(&a->y, &b->y);
}

bool taut_xy_set_if_rational(taut_xy *xy, const taut_real_point *point)
{
    return !point->x.formula && !point->y.formula &&
           taut_sqrt_sum_is_rational(&xy->x, &point->x.sum) &&
           taut_sqrt_sum_is_rational(&xy->y, &point->y.sum);
}

void taut_xy_set_near(taut_xy *xy, const taut_real_point *point)
{
    taut_real_round(&xy->x, &point->x, PICTURE_DIGITS, false);
    taut_real_round(&xy->y, &point->y, PICTURE_DIGITS, false);
}

taut_xy *taut_xy_new(void)
{
    taut_xy *xy = TAUT_NEW(taut_xy, 1);
    taut_xy_init(xy);
    return xy;
}

void taut_xy_free(taut_xy *xy)
{
    if (xy)
        taut_xy_clear(xy);
    free(xy);
}

taut_xy *taut_xys_extend(taut_xys *xys)
{
    taut_xy *xy = TAUT_EXTEND(xys);
    taut_xy_init(xy);
    return xy;
}

void taut_xys_clear(taut_xys *xys)
{
    for (int i = 0; i < xys->count; i++)
        taut_xy_clear(&xys->at[i]);
    TAUT_RELEASE(xys);
}

static void add_pair(taut_text *out, const taut_xy *xy, void (*add)(taut_text *, const fmpq_t))
{
    taut_text_add_char(out, '(');
    add(out, &xy->x);
    taut_text_add(out, ", ");
    add(out, &xy->y);
    taut_text_add_char(out, ')');
}

static void add_brief_number(taut_text *out, const fmpq_t value)
{
    size_t start = out->size;
    taut_decimal_add_exact(out, value);
    if (out->size - start <= LONGEST_BRIEF_NUMBER)
        return;
    fmpq_t rounded;
    fmpq_init(rounded);
    fmpq_set(rounded, value);
    taut_decimal_round(rounded, DBL_DECIMAL_DIG, false);
    taut_text_truncate(out, start);
    taut_text_add_char(out, '~');
    taut_decimal_add_exact(out, rounded);
    fmpq_clear(rounded);
}

void taut_xy_add_exact(taut_text *out, const taut_xy *xy)
{
    add_pair(out, xy, taut_decimal_add_exact);
}

void taut_xy_add_brief(taut_text *out, const taut_xy *xy)
{
    add_pair(out, xy, add_brief_number);
}

char *taut_xy_text(const taut_xy *xy)
{
    TAUT_CALL(NULL);
    taut_text text = {0};
    taut_decimal_add_exact(&text, &xy->x);
    taut_text_add_char(&text, ',');
    taut_decimal_add_exact(&text, &xy->y);
    return taut_text_take(&text);
}

void taut_xy_to_doubles(double *x, double *y, const taut_xy *xy)
{
    TAUT_CALL(NULL);
    *x = taut_rational_to_double(&xy->x);
    *y = taut_rational_to_double(&xy->y);
}

int taut_xy_turn(const taut_xy *a, const taut_xy *b, const taut_xy *c)
{
    TAUT_CALL(NULL);
    const taut_xy *xys[] = {a, b, c};
    taut_points points = {0};
    for (int i = 0; i < 3; i++)
        taut_point_set_rationals(taut_points_extend(&points), &xys[i]->x, &xys[i]->y);
    int turn = taut_orient(&(taut_kernel){0}, &points.at[0], &points.at[1], &points.at[2]);
    taut_points_clear(&points);
    return turn;
}

taut_status taut_read_number(fmpq_t value, taut_context *context, taut_span text,
                             taut_rounding rounding)
{
    taut_number_fault fault = taut_rational_parse(value, text);
    if (!fault)
        fault = taut_rational_round(value, rounding);
    if (!fault)
        return TAUT_OK;
    taut_text_truncate(&context->message, 0);
    taut_text_quote(&context->message, text);
    taut_text_format(&context->message, " %s", taut_number_fault_text(fault));
    return TAUT_BAD_INPUT;
}

taut_status taut_read_xy(taut_xy *xy, taut_context *context, taut_span x, taut_span y)
{
    TAUT_TRY(taut_read_number(&xy->x, context, x, context->options.numbers));
    return taut_read_number(&xy->y, context, y, context->options.numbers);
}

bool taut_read_integer(int *value, taut_span text)
{
    bool negative = text.size > 0 && text.at[0] == '-';
    long long size = 0;
    if (text.size == (size_t)negative)
        return false;
    for (size_t i = negative; i < text.size; i++) {
        if (!taut_is_digit(text.at[i]))
            return false;
        size = 10 * size + (text.at[i] - '0');
        if (size > INT_MAX)
            return false;
    }
    *value = (int)(negative ? -size : size);
    return true;
}

static taut_status keep_if_read(taut_xy **xy, taut_status status)
{
    if (status != TAUT_OK) {
        taut_xy_free(*xy);
        *xy = NULL;
    }
    return status;
}

taut_status taut_xy_parse(taut_xy **xy, taut_context *context, const char *text)
{
    TAUT_CALL(context);
    *xy = NULL;
    taut_span all = taut_span_trim(taut_span_of(text));
    if (all.size >= 2 && strchr("([", all.at[0]) && strchr(")]", all.at[all.size - 1]))
        all = taut_span_between(all.at + 1, all.at + all.size - 1);
    const char *comma = memchr(all.at, ',', all.size);
    if (!comma || strchr(comma + 1, ',')) {
        taut_text_truncate(&context->message, 0);
        taut_text_quote(&context->message, taut_span_of(text));
        taut_text_add(&context->message, " is not a point: write X,Y, as in 1.5,2");
        return TAUT_BAD_INPUT;
    }
    taut_span x = taut_span_trim(taut_span_between(all.at, comma));
    taut_span y = taut_span_trim(taut_span_between(comma + 1, all.at + all.size));
    *xy = taut_xy_new();
    return keep_if_read(xy, taut_read_xy(*xy, context, x, y));
}

static taut_status set_from_double(fmpq_t value, taut_context *context, double number)
{
    taut_number_fault fault = TAUT_NUMBER_NOT_FINITE;
    if (isfinite(number)) {
        taut_rational_set_double(value, number);
        fault = taut_rational_round(value, context->options.numbers);
    }
    if (fault)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a coordinate %s", taut_number_fault_text(fault));
    return TAUT_OK;
}

taut_status taut_xy_from_doubles(taut_xy **xy, taut_context *context, double x, double y)
{
    TAUT_CALL(context);
    *xy = taut_xy_new();
    TAUT_TRY(keep_if_read(xy, set_from_double(&(*xy)->x, context, x)));
    return keep_if_read(xy, set_from_double(&(*xy)->y, context, y));
}
