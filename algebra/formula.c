#include "algebra/formula.h"

void taut_formula_clear(taut_formula *formula)
{
    for (int i = 0; i < formula->balls.count; i++)
        arb_clear(&formula->balls.at[i]);
    TAUT_RELEASE(&formula->balls);
    TAUT_RELEASE(&formula->terms);
    taut_expression_clear(&formula->e);
}

static void catch_up(taut_formula *formula)
{
    while (formula->terms.count < formula->e.terms.count) {
        const taut_term *term = &formula->e.terms.at[formula->terms.count];
        unsigned depends =
            term->kind >= TAUT_TERM_SUM
                ? formula->terms.at[term->a].depends | formula->terms.at[term->b].depends
                : (unsigned)(term->kind == TAUT_TERM_VARIABLE && !term->assignment)
                      << (term->kind == TAUT_TERM_VARIABLE ? term->a : 0);
        TAUT_PUSH(&formula->terms, (taut_formula_term){depends, 0});
    }
}

static void enclose(taut_formula *formula, int term, slong bits)
{
    const taut_term *it = &formula->e.terms.at[term];
    if (formula->terms.at[term].bits >= bits)
        return;
    if (it->kind >= TAUT_TERM_SUM) {
        enclose(formula, it->a, bits);
        enclose(formula, it->b, bits);
    }
    taut_term_enclose(formula->balls.at, &formula->e, term, bits);
    formula->terms.at[term].bits = bits;
}

arb_srcptr taut_formula_constant(taut_formula *formula, int term, slong bits)
{
    catch_up(formula);
    while (formula->balls.count <= term)
        arb_init(TAUT_EXTEND(&formula->balls));
    enclose(formula, term, bits + formula->spare_bits);
    return &formula->balls.at[term];
}

taut_model taut_formula_model(const taut_arithmetic *in, taut_formula *formula, int term)
{
    return in->level == 0 ? taut_model_of_ball(in, formula->e.terms.at[term].ball)
                          : taut_model_of_arb(in, taut_formula_constant(
                                                      formula, term, taut_level_bits(in->level)));
}

taut_evaluation taut_evaluation_begin(const taut_arithmetic *in, taut_formula *formula,
                                      const taut_model *variables)
{
    catch_up(formula);
    return (taut_evaluation){in, formula, variables, TAUT_NEW(taut_model, formula->terms.count), 0};
}

void taut_evaluation_end(taut_evaluation *it)
{
    free(it->values);
}

/* The kink's square root, over u. */
static taut_model kink_over_u(taut_evaluation *it)
{
    taut_model square = taut_evaluation_value(it, it->formula->e.terms.at[it->kink].a);
    return taut_model_sqrt(it->in, taut_model_over_u(it->in, taut_model_over_u(it->in, square)));
}

taut_model taut_evaluation_value(taut_evaluation *it, int term)
{
    if (it->values[term])
        return it->values[term];
    const taut_term *own = &it->formula->e.terms.at[term];
    if (!it->formula->terms.at[term].depends)
        return it->values[term] = taut_formula_model(it->in, it->formula, term);
    if (own->kind == TAUT_TERM_VARIABLE)
        return it->variables[own->a];
    if (term == it->kink)
        return it->values[term] = taut_model_times_u(it->in, kink_over_u(it));
    taut_model a = taut_evaluation_value(it, own->a), b = taut_evaluation_value(it, own->b);
    return it->values[term] = own->kind == TAUT_TERM_SQRT      ? taut_model_sqrt(it->in, a)
                              : own->kind == TAUT_TERM_PRODUCT ? taut_model_multiply(it->in, a, b)
                              : own->kind == TAUT_TERM_SUM     ? taut_model_add(it->in, a, b)
                                                               : taut_model_subtract(it->in, a, b);
}

/* NULL stands for zero. */
static taut_model slope_of(taut_evaluation *it, taut_model *known, int term, int variable)
{
    const taut_arithmetic *in = it->in;
    const taut_term *own = &it->formula->e.terms.at[term];
    if (known[term] || !(it->formula->terms.at[term].depends >> variable & 1))
        return known[term];
    if (own->kind == TAUT_TERM_VARIABLE)
        return known[term] = taut_model_of_double(in, 1);
    taut_model a = slope_of(it, known, own->a, variable), b = slope_of(it, known, own->b, variable);
    if (own->kind == TAUT_TERM_SQRT) {
        taut_model root = term == it->kink ? kink_over_u(it) : taut_evaluation_value(it, term);
        a = term == it->kink ? taut_model_over_u(in, a) : a;
        return known[term] = taut_model_multiply(
                   in, a, taut_model_inverse(in, taut_model_add(in, root, root)));
    }
    if (own->kind == TAUT_TERM_PRODUCT) {
        a = a ? taut_model_multiply(in, a, taut_evaluation_value(it, own->b)) : NULL;
        b = own->a == own->b ? a
            : b              ? taut_model_multiply(in, b, taut_evaluation_value(it, own->a))
                             : NULL;
    }
    if (own->kind == TAUT_TERM_DIFFERENCE && b)
        return known[term] = taut_model_subtract(in, a ? a : taut_model_of_double(in, 0), b);
    return known[term] = a && b ? taut_model_add(in, a, b) : a ? a : b;
}

void taut_evaluation_slopes(taut_model *slopes, taut_evaluation *it, const int *terms, int count,
                            int variable)
{
    taut_model *known = TAUT_NEW(taut_model, it->formula->terms.count);
    for (int i = 0; i < count; i++) {
        slopes[i] = slope_of(it, known, terms[i], variable);
        slopes[i] = slopes[i] ? slopes[i] : taut_model_of_double(it->in, 0);
    }
    free(known);
}
