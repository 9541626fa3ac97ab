#include "algebra/function.h"

#include "algebra/poly_ring.h"

enum { MOST_LOCAL_TERMS = 256 };

void taut_function_init(taut_function *f, const taut_expression *e, int term)
{
    *f = (taut_function){.variables = 1};
    taut_equations_import(f, e, &term, 1);
}

/* A term's value and derivative; the derivative of a constant is not used. */
typedef struct {
    taut_ball value, slope;
    bool varies;
} jet;

static taut_ball slope_of(const taut_term *term, const jet *a, const jet *b, taut_ball value)
{
    if (term->kind == TAUT_TERM_SQRT)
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

void taut_terms_in_doubles(taut_ball *values, taut_ball *slopes, const taut_equations *terms,
                           const taut_ball *at, int variable)
{
    int count = terms->e.terms.count;
    jet local[MOST_LOCAL_TERMS], *jets = count <= MOST_LOCAL_TERMS ? local : TAUT_NEW(jet, count);
    for (int i = 0; i < count; i++) {
        const taut_term *term = &terms->e.terms.at[i];
        jet own = {term->ball, {0, 0}, false};
        if (term->kind == TAUT_TERM_VARIABLE) {
            own = (jet){at[term->a], {term->a == variable, 0}, true};
        } else if (term->kind >= TAUT_TERM_SUM && (jets[term->a].varies || jets[term->b].varies)) {
            own.varies = true;
            own.value = taut_term_apply(term->kind, jets[term->a].value, jets[term->b].value);
            if (slopes)
                own.slope = slope_of(term, &jets[term->a], &jets[term->b], own.value);
        }
        jets[i] = own;
    }
    for (int i = 0; count > 0 && i < terms->terms.count; i++) {
        values[i] = jets[terms->terms.at[i]].value;
        if (slopes)
            slopes[i] = jets[terms->terms.at[i]].slope;
    }
    if (jets != local)
        free(jets);
}

static int fixed_at(taut_expression *e, const taut_term *variable, void *value)
{
    (void)variable;
    return taut_term_constant(e, value);
}

int taut_function_sign(taut_kernel *kernel, const taut_function *f, const fmpq_t x)
{
    taut_ball value = {0, INFINITY}, argument[TAUT_MOST_VARIABLES];
    for (int v = 0; v < f->variables; v++)
        argument[v] = taut_ball_rounded(taut_rational_to_double(x), 0);
    taut_terms_in_doubles(&value, NULL, f, argument, 0);
    if (kernel->filters && taut_ball_sign(value)) {
        kernel->decided.doubles++;
        return taut_ball_sign(value);
    }
    taut_sqrt_sum at = {0};
    taut_expression fixed = {0};
    taut_sqrt_sum_add_rational(&at, x);
    int term = f->terms.at[0];
    taut_expression_rewrite(&fixed, &f->e, &term, 1, fixed_at, &at);
    int sign = taut_term_sign_slowly(kernel, &fixed, term);
    taut_expression_clear(&fixed);
    taut_sqrt_sum_clear(&at);
    return sign;
}

static bool is_zero_in_ring(const taut_function *f, bool formal)
{
    taut_poly_ring ring;
    taut_poly_ring_init(&ring, f, NULL, formal);
    bool zero = taut_poly_ring_is_zero(&ring, ring.given[0]);
    taut_poly_ring_clear(&ring);
    return zero;
}

/* One value that is not zero refutes it, and any argument serves. */
bool taut_function_vanishes(taut_kernel *kernel, const taut_function *f)
{
    return taut_function_sign(kernel, f, &(fmpq){3571, 7919}) == 0 &&
           (is_zero_in_ring(f, true) || is_zero_in_ring(f, false));
}
