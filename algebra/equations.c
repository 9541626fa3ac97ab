#include "algebra/equations.h"

void taut_equations_clear(taut_equations *equations)
{
    taut_expression_clear(&equations->e);
    TAUT_RELEASE(&equations->terms);
}

void taut_equations_import(taut_equations *equations, const taut_expression *e, const int *terms,
                           int count)
{
    for (int i = 0; i < count; i++)
        TAUT_PUSH(&equations->terms, terms[i]);
    if (count > 0)
        taut_expression_import(&equations->e, e, &TAUT_LAST(&equations->terms) + 1 - count, count);
}

unsigned *taut_term_dependence(const taut_expression *e)
{
    unsigned *depends = TAUT_NEW(unsigned, e->terms.count);
    for (int i = 0; i < e->terms.count; i++) {
        const taut_term *term = &e->terms.at[i];
        if (term->kind == TAUT_TERM_VARIABLE)
            depends[i] = term->assignment ? 0 : 1U << term->a;
        else if (term->kind >= TAUT_TERM_SUM)
            depends[i] = depends[term->a] | depends[term->b];
    }
    return depends;
}

void taut_evaluator_init(taut_evaluator *it, const taut_equations *equations)
{
    slong terms = equations->e.terms.count;
    *it = (taut_evaluator){.equations = equations,
                           .depends = taut_term_dependence(&equations->e),
                           .balls = _arb_vec_init(terms + 1),
                           .slopes = _arb_vec_init(terms * equations->variables + 1),
                           .values = _arb_vec_init(equations->terms.count + 1)};
    arb_mat_init(it->jacobian, equations->terms.count, equations->variables);
}

void taut_evaluator_clear(taut_evaluator *it)
{
    slong terms = it->equations->e.terms.count;
    free(it->depends);
    _arb_vec_clear(it->balls, terms + 1);
    _arb_vec_clear(it->slopes, terms * it->equations->variables + 1);
    _arb_vec_clear(it->values, it->equations->terms.count + 1);
    arb_mat_clear(it->jacobian);
}

static void bound_kink(arb_t slope, const taut_evaluator *it, int radicand, int variable)
{
    const taut_term *terms = it->equations->e.terms.at;
    if (terms[radicand].kind != TAUT_TERM_SUM)
        return;
    arb_zero(slope);
    for (int i = 0; i < 2; i++) {
        const taut_term *square = &terms[i ? terms[radicand].a : terms[radicand].b];
        if (square->kind == TAUT_TERM_PRODUCT && square->a == square->b)
            arb_add_error(slope,
                          it->slopes + (slong)square->a * it->equations->variables + variable);
        else
            arb_indeterminate(slope);
    }
}

/* The slope along a variable that does not occur stays zero. */
static void differentiate(taut_evaluator *it, int index, slong precision)
{
    const taut_term *term = &it->equations->e.terms.at[index];
    slong count = it->equations->variables;
    for (int v = 0; v < count; v++) {
        if (!(it->depends[index] >> v & 1))
            continue;
        arb_ptr slope = it->slopes + index * count + v;
        if (term->kind == TAUT_TERM_VARIABLE) {
            arb_one(slope);
            continue;
        }
        arb_srcptr a = it->slopes + term->a * count + v, b = it->slopes + term->b * count + v;
        if (term->kind == TAUT_TERM_PRODUCT) {
            arb_mul(slope, a, it->balls + term->b, precision);
            arb_addmul(slope, it->balls + term->a, b, precision);
        } else if (term->kind == TAUT_TERM_SQRT) {
            arb_div(slope, a, it->balls + index, precision);
            arb_mul_2exp_si(slope, slope, -1);
            if (it->bounds_kinks && !arb_is_finite(slope))
                bound_kink(slope, it, term->a, v);
        } else {
            (term->kind == TAUT_TERM_SUM ? arb_add : arb_sub)(slope, a, b, precision);
        }
    }
}

void taut_evaluate(taut_evaluator *it, arb_srcptr box, bool with_jacobian, slong precision)
{
    const taut_equations *equations = it->equations;
    slong count = equations->variables;
    for (int i = 0; i < equations->e.terms.count; i++) {
        if (taut_evaluator_stops(it, precision)) {
            _arb_vec_indeterminate(it->values, equations->terms.count);
            arb_mat_indeterminate(it->jacobian);
            return;
        }
        if (equations->e.terms.at[i].kind == TAUT_TERM_VARIABLE && it->depends[i])
            arb_set(it->balls + i, box + equations->e.terms.at[i].a);
        else if (it->depends[i] || precision > it->precision)
            taut_term_enclose(it->balls, &equations->e, i, precision);
        if (with_jacobian)
            differentiate(it, i, precision);
    }
    it->precision = FLINT_MAX(it->precision, precision);
    for (int i = 0; i < equations->terms.count; i++) {
        int term = equations->terms.at[i];
        arb_set(it->values + i, it->balls + term);
        for (int v = 0; with_jacobian && v < count; v++)
            arb_set(arb_mat_entry(it->jacobian, i, v), it->slopes + term * count + v);
    }
}

bool taut_is_analytic(taut_evaluator *it, arb_srcptr box, slong precision)
{
    taut_evaluate(it, box, false, precision);
    for (int i = 0; i < it->equations->e.terms.count; i++) {
        const taut_term *term = &it->equations->e.terms.at[i];
        if (term->kind == TAUT_TERM_SQRT && it->depends[i] && !arb_is_positive(it->balls + term->a))
            return false;
    }
    return true;
}
