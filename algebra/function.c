#include "algebra/function.h"

#include "filters/evaluation.h"

/* With more roots than MOST_NORM_ROOTS, merely writing a function out in a tower takes too long. */
enum { MOST_LOCAL_TERMS = 256, MOST_NORM_ROOTS = 12 };

void taut_function_init(taut_function *f, const taut_expression *e, int term)
{
    *f = (taut_function){0};
    taut_expression_import(&f->expression, e, &term, 1);
}

void taut_function_clear(taut_function *f)
{
    taut_expression_clear(&f->expression);
}

/* A term's value and derivative; the derivative of a constant is not used. */
typedef struct {
    taut_ball value, slope;
    bool varies;
} jet;

static taut_ball slope_of(const taut_term *term, const jet *a, const jet *b, taut_ball value)
{
    if (term->kind == TAUT_TERM_ROOT)
        return taut_ball_divide(a->slope, taut_ball_add(value, value));
    if (term->kind != TAUT_TERM_PRODUCT)
        return (term->kind == TAUT_TERM_SUM ? taut_ball_add : taut_ball_subtract)(a->slope,
                                                                                  b->slope);
    if (!a->varies || !b->varies)
        return a->varies ? taut_ball_multiply(a->slope, b->value)
                         : taut_ball_multiply(a->value, b->slope);
    return taut_ball_add(taut_ball_multiply(a->slope, b->value),
                         taut_ball_multiply(a->value, b->slope));
}

void taut_function_in_doubles(taut_ball *value, taut_ball *slope, const taut_function *f,
                              taut_ball x)
{
    int count = f->expression.terms.count;
    jet local[MOST_LOCAL_TERMS], *jets = count <= MOST_LOCAL_TERMS ? local : TAUT_NEW(jet, count),
                                 last = {0};
    for (int i = 0; i < count; i++) {
        const taut_term *term = &f->expression.terms.at[i];
        last = (jet){term->ball, {0, 0}, false};
        if (term->kind == TAUT_TERM_VARIABLE) {
            last = (jet){x, {1, 0}, true};
        } else if (term->kind >= TAUT_TERM_SUM && (jets[term->a].varies || jets[term->b].varies)) {
            last.varies = true;
            last.value = taut_term_apply(term->kind, jets[term->a].value, jets[term->b].value);
            if (slope)
                last.slope = slope_of(term, &jets[term->a], &jets[term->b], last.value);
        }
        jets[i] = last;
    }
    *value = last.value;
    if (slope)
        *slope = last.slope;
    if (jets != local)
        free(jets);
}

static void differentiate(arb_ptr slopes, arb_srcptr values, const taut_expression *e,
                          slong precision)
{
    for (int i = 0; i < e->terms.count; i++) {
        const taut_term *term = &e->terms.at[i];
        if (term->kind == TAUT_TERM_VARIABLE) {
            arb_one(slopes + i);
        } else if (term->kind == TAUT_TERM_SUM || term->kind == TAUT_TERM_DIFFERENCE) {
            (term->kind == TAUT_TERM_SUM ? arb_add : arb_sub)(slopes + i, slopes + term->a,
                                                              slopes + term->b, precision);
        } else if (term->kind == TAUT_TERM_PRODUCT) {
            arb_mul(slopes + i, slopes + term->a, values + term->b, precision);
            arb_addmul(slopes + i, values + term->a, slopes + term->b, precision);
        } else if (term->kind == TAUT_TERM_ROOT && !arb_is_zero(slopes + term->a)) {
            arb_div(slopes + i, slopes + term->a, values + i, precision);
            arb_mul_2exp_si(slopes + i, slopes + i, -1);
        }
    }
}

void taut_function_in_balls(arb_t value, arb_t slope, const taut_function *f, const arb_t x,
                            slong precision)
{
    slong count = f->expression.terms.count;
    arb_ptr values = _arb_vec_init(2 * count), slopes = values + count;
    taut_expression_enclose_at(values, &f->expression, x, precision);
    if (slope) {
        differentiate(slopes, values, &f->expression, precision);
        arb_swap(slope, slopes + count - 1);
    }
    arb_swap(value, values + count - 1);
    _arb_vec_clear(values, 2 * count);
}

int taut_function_sign(taut_kernel *kernel, const taut_function *f, const fmpq_t x)
{
    taut_ball value;
    taut_function_in_doubles(&value, NULL, f, taut_ball_rounded(taut_rational_to_double(x), 0));
    if (kernel->filters && taut_ball_sign(value)) {
        kernel->decided.doubles++;
        return taut_ball_sign(value);
    }
    taut_root_sum at = {0};
    taut_expression fixed = {0};
    taut_root_sum_add_rational(&at, x);
    for (int i = 0; i < f->expression.terms.count; i++) {
        taut_term term = f->expression.terms.at[i];
        TAUT_PUSH(&fixed.terms, term.kind == TAUT_TERM_VARIABLE
                                    ? (taut_term){.kind = TAUT_TERM_CONSTANT, .source = &at}
                                    : term);
    }
    int sign = taut_term_sign_slowly(kernel, &fixed, fixed.terms.count - 1);
    taut_expression_clear(&fixed);
    taut_root_sum_clear(&at);
    return sign;
}

static bool is_zero_in_tower(const taut_function *f, const taut_leaves *leaves, bool formal)
{
    taut_tower tower;
    bool zero = taut_tower_is_zero(
        &tower, taut_expression_in_tower(&tower, &f->expression, leaves, formal));
    taut_tower_clear(&tower);
    return zero;
}

/* One value that is not zero settles it, and any place serves. */
bool taut_function_vanishes(taut_kernel *kernel, const taut_function *f)
{
    const fmpq somewhere = {3571, 7919};
    taut_ball value;
    taut_function_in_doubles(&value, NULL, f,
                             taut_ball_rounded(taut_rational_to_double(&somewhere), 0));
    if (kernel->filters && taut_ball_sign(value))
        return false;
    if (taut_function_sign(kernel, f, &somewhere) != 0)
        return false;
    taut_leaves leaves;
    taut_leaves_init(&leaves, &f->expression);
    bool zero = (leaves.are_long && is_zero_in_tower(f, &leaves, true)) ||
                is_zero_in_tower(f, &leaves, false);
    taut_leaves_clear(&leaves);
    kernel->decided.exact++;
    return zero;
}

bool taut_function_norm(fmpz_poly_t norm, const taut_function *f)
{
    taut_leaves leaves;
    taut_tower tower;
    taut_leaves_init(&leaves, &f->expression);
    bool found = leaves.roots <= MOST_NORM_ROOTS;
    if (found) {
        found = taut_tower_norm(norm, &tower,
                                taut_expression_in_tower(&tower, &f->expression, &leaves, false));
        taut_tower_clear(&tower);
    }
    taut_leaves_clear(&leaves);
    return found;
}
