#include "oracle/base/real.h"

#include <float.h>

#include "exact/decimal.h"
#include "exact/rounder.h"

/* A rational is worth an exact test if chance would explain it less than once in
 * 2^COINCIDENCE_BITS. */
enum { FIRST_PRECISION = 128, COINCIDENCE_BITS = 24, POINT_DEGREE = 5 };

typedef struct taut_formula {
    taut_expression expression;
    int numerator, denominator;
    taut_sqrt_sum scale, offset;
} taut_formula;

void taut_real_clear(taut_real *real)
{
    taut_sqrt_sum_clear(&real->sum);
    if (!real->formula)
        return;
    taut_expression_clear(&real->formula->expression);
    taut_sqrt_sum_clear(&real->formula->scale);
    taut_sqrt_sum_clear(&real->formula->offset);
    free(real->formula);
    real->formula = NULL;
}

void taut_real_point_clear(taut_real_point *point)
{
    taut_real_clear(&point->x);
    taut_real_clear(&point->y);
}

void taut_real_hand_over(taut_real **out, taut_real *real)
{
    if (out)
        *(*out = TAUT_NEW(taut_real, 1)) = *real;
    else
        taut_real_clear(real);
    *real = (taut_real){0};
}

void taut_real_free(taut_real *real)
{
    if (real)
        taut_real_clear(real);
    free(real);
}

static const taut_real *completed(const taut_real *real)
{
    if (real->lazy)
        real->lazy->complete((taut_real *)real);
    return real;
}

/* Sums are added as sums; each formula then puts the total over its denominator. */
int taut_real_sign_of_sum(taut_kernel *kernel, const taut_real *const *reals, const fmpq *factors,
                          int count, const fmpq_t constant)
{
    taut_sqrt_sum plain = {0}, *scaled = TAUT_NEW(taut_sqrt_sum, count);
    taut_expression e = {0};
    taut_sqrt_sum_add_rational(&plain, constant);
    int formulas = 0;
    for (int i = 0; i < count; i++) {
        formulas += completed(reals[i])->formula != NULL;
        taut_sqrt_sum_add(&scaled[i], 1, &reals[i]->sum);
        taut_sqrt_sum_scale(&scaled[i], &factors[i]);
        taut_sqrt_sum_add(&plain, 1, &scaled[i]);
    }
    int total = formulas ? taut_term_constant(&e, &plain) : -1;
    int denominator = formulas ? taut_term_integer(&e, 1) : -1;
    for (int i = 0; i < count; i++) {
        const taut_formula *formula = reals[i]->formula;
        if (!formula)
            continue;
        int terms[] = {formula->numerator, formula->denominator};
        taut_expression_import(&e, &formula->expression, terms, 2);
        taut_sqrt_sum_add_rational(&scaled[i], &factors[i]);
        int numerator = taut_term_multiply(&e, terms[0], taut_term_constant(&e, &scaled[i]));
        total = taut_term_dot(&e, total, terms[1], numerator, denominator);
        denominator = taut_term_multiply(&e, denominator, terms[1]);
    }
    int sign = formulas ? taut_term_sign(kernel, &e, total) : taut_sqrt_sum_sign(kernel, &plain);
    for (int i = 0; i < count; i++)
        taut_sqrt_sum_clear(&scaled[i]);
    free(scaled);
    taut_sqrt_sum_clear(&plain);
    taut_expression_clear(&e);
    return sign;
}

int taut_real_compare(taut_context *context, const taut_real *a, const taut_real *b)
{
    TAUT_CALL(context);
    uint64_t unproved = context->kernel.unproved_signs;
    int sign = taut_real_sign_of_sum(&context->kernel, (const taut_real *[]){a, b},
                                     (const fmpq[]){{1, 1}, {-1, 1}}, 2, &(fmpq){0, 1});
    return context->kernel.unproved_signs == unproved ? sign : TAUT_NO_PROOF;
}

static void enclose_quotient(arb_t ball, const taut_formula *formula, slong precision,
                             bool may_stop)
{
    arb_ptr balls = _arb_vec_init(formula->expression.terms.count);
    for (int i = 0; i < formula->expression.terms.count; i++)
        taut_term_enclose(balls, &formula->expression, i,
                          may_stop ? taut_precision_unless_stopped(precision) : precision);
    arb_div(ball, balls + formula->numerator, balls + formula->denominator, precision);
    _arb_vec_clear(balls, formula->expression.terms.count);
}

/* A stop may widen the ball, but must leave it finite. */
static void enclose_formula(arb_t ball, const void *real, slong precision)
{
    const taut_formula *formula = ((const taut_real *)real)->formula;
    enclose_quotient(ball, formula, precision, true);
    if (!arb_is_finite(ball) && precision > TAUT_SLOW_PRECISION)
        enclose_quotient(ball, formula, precision, false);
}

/* A tight enough ball round a rational has no simpler one in it. */
static taut_rationality formula_is_rational(fmpq_t value, const void *real, const arb_t ball)
{
    if (!arb_is_finite(ball))
        return TAUT_NOT_SHOWN_RATIONAL;
    taut_kernel kernel = {0};
    fmpq_t ends[2];
    fmpq_init(ends[0]);
    fmpq_init(ends[1]);
    taut_ball_get_ends(ends[0], ends[1], ball, ARF_PREC_EXACT);
    fmpq_simplest_between(ends[0], ends[0], ends[1]);
    fmpq_neg(ends[1], ends[0]);
    slong bits = 2 * (slong)fmpz_bits(fmpq_denref(ends[0])) + COINCIDENCE_BITS;
    bool rational =
        mag_cmp_2exp_si(arb_radref(ball), -bits) < 0 &&
        taut_real_sign_of_sum(&kernel, (const taut_real *[]){real}, &(fmpq){1, 1}, 1, ends[1]) == 0;
    if (rational && !kernel.unproved_signs)
        fmpq_set(value, ends[0]);
    fmpq_clear(ends[0]);
    fmpq_clear(ends[1]);
    return kernel.unproved_signs ? TAUT_SEEMS_RATIONAL
           : rational            ? TAUT_RATIONAL
                                 : TAUT_NOT_SHOWN_RATIONAL;
}

static const taut_number_kind formula_kind = {enclose_formula, formula_is_rational};

/* The precision at which a rational point of a map shows as one. Its denominator is a polynomial
 * in the coordinates, and the ball must be as narrow as the square of that. */
static slong precision_for_rationals(const taut_expression *e, const fmpq_t scale,
                                     const fmpq_t offset)
{
    slong bits = 0;
    for (int i = 0; i < e->terms.count; i++) {
        const taut_term *leaf = &e->terms.at[i];
        if (leaf->kind != TAUT_TERM_X_OFFSET && leaf->kind != TAUT_TERM_Y_OFFSET)
            continue;
        const fmpz *parts[] = {&leaf->from->X, &leaf->from->Y, &leaf->from->W,
                               &leaf->to->X,   &leaf->to->Y,   &leaf->to->W};
        for (int j = 0; j < 6; j++)
            bits = FLINT_MAX(bits, (slong)fmpz_bits(parts[j]));
    }
    bits = POINT_DEGREE * bits + (slong)(fmpq_height_bits(scale) + fmpq_height_bits(offset));
    return FLINT_MAX(FIRST_PRECISION, 2 * (bits + COINCIDENCE_BITS));
}

void taut_real_set_formula(taut_real *real, const taut_expression *e, int numerator,
                           int denominator, const fmpq_t scale, const fmpq_t offset)
{
    taut_formula *formula = real->formula = TAUT_NEW(taut_formula, 1);
    taut_expression *own = &formula->expression;
    int terms[] = {numerator, denominator};
    taut_expression_import(own, e, terms, 2);
    taut_sqrt_sum_add_rational(&formula->scale, scale);
    taut_sqrt_sum_add_rational(&formula->offset, offset);
    int scale_term = taut_term_constant(own, &formula->scale);
    formula->numerator = taut_term_dot(own, scale_term, terms[0],
                                       taut_term_constant(own, &formula->offset), terms[1]);
    formula->denominator = terms[1];

    arb_t ball;
    fmpq_t value;
    arb_init(ball);
    fmpq_init(value);
    enclose_formula(ball, real, precision_for_rationals(own, scale, offset));
    if (formula_is_rational(value, real, ball) == TAUT_RATIONAL) {
        taut_real_clear(real);
        taut_sqrt_sum_add_rational(&real->sum, value);
    }
    arb_clear(ball);
    fmpq_clear(value);
}

static void start_rounding(taut_rounder *r, const taut_real *real, int digits)
{
    if (completed(real)->formula)
        taut_rounder_init(r, &formula_kind, real, digits);
    else
        taut_rounder_init(r, &taut_sqrt_sum_kind, &real->sum, digits);
}

double taut_real_to_double(const taut_real *real)
{
    TAUT_CALL(NULL);
    double nearest = INFINITY;
    if (!real || (real->lazy && real->lazy->round(&nearest, real)))
        return nearest;
    taut_rounder r;
    start_rounding(&r, real, 0);
    nearest = taut_rounder_nearest(&r);
    taut_rounder_clear(&r);
    return nearest;
}

void taut_real_round(fmpq_t rounded, const taut_real *real, int digits, bool up)
{
    taut_rounder r;
    start_rounding(&r, real, digits);
    taut_rounder_decimal(rounded, &r, digits, up);
    taut_rounder_clear(&r);
}

static void add_rounded(taut_text *out, taut_rounder *r, int digits, bool up)
{
    fmpq_t rounded;
    fmpq_init(rounded);
    taut_rounder_decimal(rounded, r, digits, up);
    taut_decimal_add_exact(out, rounded);
    fmpq_clear(rounded);
}

static void add_nearest(taut_text *out, taut_rounder *r)
{
    double nearest = taut_rounder_nearest(r);
    if (isfinite(nearest) && (nearest != 0 || r->seems_rational))
        taut_decimal_add_double(out, nearest);
    else
        add_rounded(out, r, DBL_DECIMAL_DIG, false);
}

void taut_real_add_approx(taut_text *out, const taut_real *real)
{
    taut_rounder r;
    start_rounding(&r, real, 0);
    add_nearest(out, &r);
    taut_rounder_clear(&r);
}

void taut_rational_add_approx(taut_text *out, const fmpq_t value)
{
    taut_real real = {0};
    taut_sqrt_sum_add_rational(&real.sum, value);
    taut_real_add_approx(out, &real);
    taut_real_clear(&real);
}

void taut_real_point_add_approx(taut_text *out, const taut_real_point *point)
{
    taut_text_add_char(out, '(');
    taut_real_add_approx(out, &point->x);
    taut_text_add(out, ", ");
    taut_real_add_approx(out, &point->y);
    taut_text_add_char(out, ')');
}

void taut_real_add_enclosure(taut_text *out, const taut_real *real, int digits,
                             const char *before_approx, const char *before_low,
                             const char *before_high)
{
    taut_rounder r;
    start_rounding(&r, real, digits);
    if (before_approx) {
        taut_text_add(out, before_approx);
        add_nearest(out, &r);
    }
    for (int up = 0; up < 2; up++) {
        taut_text_add(out, up ? before_high : before_low);
        add_rounded(out, &r, digits, up);
    }
    taut_rounder_clear(&r);
}

static char *bound(const taut_real *real, int digits, bool up)
{
    if (digits < 1 || digits > TAUT_MAX_DIGITS)
        return NULL;
    taut_text text = {0};
    taut_rounder r;
    start_rounding(&r, real, digits);
    add_rounded(&text, &r, digits, up);
    taut_rounder_clear(&r);
    return taut_text_take(&text);
}

char *taut_real_lower(const taut_real *real, int digits)
{
    TAUT_CALL(NULL);
    return bound(real, digits, false);
}

char *taut_real_upper(const taut_real *real, int digits)
{
    TAUT_CALL(NULL);
    return bound(real, digits, true);
}

bool taut_real_add_closed_form(taut_text *out, const taut_real *real)
{
    return !completed(real)->formula && taut_sqrt_sum_add_closed_form(out, &real->sum);
}

char *taut_real_closed_form(const taut_real *real)
{
    TAUT_CALL(NULL);
    taut_text text = {0};
    if (taut_real_add_closed_form(&text, real))
        return taut_text_take(&text);
    taut_text_clear(&text);
    return NULL;
}
