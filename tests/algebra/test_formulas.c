/* Models of formulas and of their derivatives, against Arb's power series at points. */
#include "tests/algebra/models.h"

#include "algebra/formula.h"

enum { TERMS = 14, RADIUS = -12 /* of the variables, as an exponent */ };

static void release_formula(void *formula)
{
    taut_formula_clear(formula);
    free(formula);
}

/* Its terms 0 and 1 are the free variables x and y. */
static taut_formula *kept_formula(void)
{
    taut_formula *formula = keep(TAUT_NEW(taut_formula, 1), release_formula);
    for (int v = 0; v < 2; v++)
        taut_term_variable(&formula->e, NULL, v);
    return formula;
}

static void release_evaluation(void *it)
{
    taut_evaluation_end(it);
    free(it);
}

static taut_evaluation *kept_evaluation(const taut_arithmetic *in, taut_formula *formula,
                                        const taut_model *variables)
{
    taut_evaluation *it = TAUT_NEW(taut_evaluation, 1);
    *it = taut_evaluation_begin(in, formula, variables);
    return keep(it, release_evaluation);
}

/* centre + sign 2^RADIUS u */
static taut_model variable(const taut_arithmetic *in, double centre, int sign)
{
    arb_t ball;
    arb_init(ball);
    arb_set_d(ball, centre);
    taut_model a = taut_model_linear(in, ball, sign, RADIUS);
    arb_clear(ball);
    return a;
}

/* At a real u. */
static bool holds_at(taut_model a, double u, const arb_t value)
{
    acb_ptr point = _acb_vec_init(2);
    acb_set_d(point, u);
    acb_set_arb(point + 1, value);
    bool holds = model_holds(a, point, point + 1);
    _acb_vec_clear(point, 2);
    return holds;
}

/* ---- Random formulas ---- */

/* An integer, or an operation on earlier terms. A square root is of a term plus its square plus 1,
 * which is positive. */
static void add_random_term(taut_expression *e)
{
    int a = random_below(e->terms.count), b = random_below(e->terms.count), kind = random_below(5);
    if (kind == 0) {
        taut_term_integer(e, random_below(9) - 4);
    } else if (kind == 1) {
        int one = taut_term_integer(e, 1);
        taut_term_sqrt(e, taut_term_add(e, a, taut_term_dot(e, a, a, one, one)));
    } else {
        taut_term_operation(e, (taut_term_kind)(TAUT_TERM_SUM + kind - 2), a, b);
    }
}

/* Each term as a + b h, where one variable is increased by h. */
static void expand(arb_poly_struct *series, const taut_expression *e, const double at[2], int moved)
{
    arb_t value;
    arb_init(value);
    for (int i = 0; i < e->terms.count; i++) {
        const taut_term *term = &e->terms.at[i];
        if (term->kind < TAUT_TERM_SUM) {
            bool is_variable = term->kind == TAUT_TERM_VARIABLE;
            arb_set_d(value, is_variable ? at[term->a] : term->a);
            arb_poly_set_arb(series + i, value);
            arb_poly_set_coeff_si(series + i, 1, is_variable && term->a == moved);
        } else if (term->kind == TAUT_TERM_SQRT) {
            arb_poly_sqrt_series(series + i, series + term->a, 2, TRUE_BITS);
        } else {
            (term->kind == TAUT_TERM_PRODUCT ? arb_poly_mullow
             : term->kind == TAUT_TERM_SUM   ? arb_poly_add_series
                                             : arb_poly_sub_series)(series + i, series + term->a,
                                                                  series + term->b, 2, TRUE_BITS);
        }
    }
    arb_clear(value);
}

/* Checks the value and one derivative of each term, for x = c_0 + r u and y = c_1 - r u. Returns
 * whether all those are good to half of the level's bits. */
static bool check_terms(taut_formula *formula, int level, const double centre[2], int moved)
{
    const taut_arithmetic in = kept_arithmetic(level, RADIUS);
    const taut_model variables[] = {variable(&in, centre[0], 1), variable(&in, centre[1], -1)};
    int count = formula->e.terms.count, *terms = keep(TAUT_NEW(int, count), free), wrong = -1;
    taut_model *slopes = keep(TAUT_NEW(taut_model, count), free);
    arb_poly_struct *series = TAUT_NEW(arb_poly_struct, count);
    for (int i = 0; i < count; i++) {
        terms[i] = i;
        arb_poly_init(series + i);
    }
    taut_evaluation *it = kept_evaluation(&in, formula, variables);
    taut_evaluation_slopes(slopes, it, terms, count, moved);
    arb_t value;
    arb_init(value);
    bool is_tight = true;
    for (int halves = -2; halves <= 2; halves++) {
        double u = halves / 2.0, step = ldexp(u, RADIUS);
        expand(series, &formula->e, (const double[]){centre[0] + step, centre[1] - step}, moved);
        for (int i = 0; i < 2 * count; i++) {
            taut_model a = i % 2 ? slopes[i / 2] : taut_evaluation_value(it, i / 2);
            arb_poly_get_coeff_arb(value, series + i / 2, i % 2);
            wrong = arb_is_finite(value) && holds_at(a, u, value) ? wrong : i / 2;
            is_tight = is_tight && has_error_below(a, -taut_level_bits(level) / 2);
        }
    }
    for (int i = 0; i < count; i++)
        arb_poly_clear(series + i);
    free(series);
    arb_clear(value);
    assert_where(wrong < 0, "term %d at level %d", wrong, level);
    return is_tight;
}

/* Each formula grows, and changes its level, between evaluations. */
TEST(formulas_enclose_their_values_and_derivatives)
{
    int tight = 0, count = rounds(150);
    for (int round = 0; round < count; round++) {
        taut_formula *formula = kept_formula();
        for (int step = 1; step <= LEVELS; step++) {
            double centre[2];
            for (int v = 0; v < 2; v++)
                centre[v] = (random_below(4001) - 2000) / 1024.0;
            while (formula->e.terms.count < step * TERMS)
                add_random_term(&formula->e);
            tight += check_terms(formula, (round + step) % LEVELS, centre, round % 2);
        }
        release_kept();
    }
    assert_true(tight >= count * LEVELS * 3 / 4);
}

/* ---- Kinks, constants and given values ---- */

/* For x = r u and y = -r u (1 + r u), the root of x^2 + y^2 is continued as r u q with
 * q = sqrt(1 + (1 + r u)^2). Its derivatives are 1 / q and -(1 + r u) / q. */
TEST(formulas_continue_a_square_root_through_its_kink)
{
    taut_formula *formula = kept_formula();
    int root = taut_term_sqrt(&formula->e, taut_term_dot(&formula->e, 0, 0, 1, 1));
    for (int level = 0; level < LEVELS; level++) {
        const taut_arithmetic in = kept_arithmetic(level, RADIUS);
        const taut_model variables[] = {
            variable(&in, 0, 1),
            taut_model_multiply(&in, variable(&in, 0, -1), variable(&in, 1, 1))};
        taut_evaluation *it = kept_evaluation(&in, formula, variables);
        it->kink = root;
        taut_model models[3] = {taut_evaluation_value(it, root)};
        for (int v = 0; v < 2; v++)
            taut_evaluation_slopes(models + 1 + v, it, &root, 1, v);
        arb_ptr q = _arb_vec_init(2), value = q + 1;
        bool holds = true;
        for (int i = 0; i < 3 * 5; i++) {
            int halves = i / 3 - 2;
            double u = halves / 2.0, x = ldexp(u, RADIUS), factors[] = {x, 1, -1 - x};
            arb_set_d(q, 1 + (1 + x) * (1 + x));
            arb_sqrt(q, q, TRUE_BITS);
            arb_set_d(value, factors[i % 3]);
            (i % 3 ? arb_div : arb_mul)(value, value, q, TRUE_BITS);
            holds = holds && holds_at(models[i % 3], u, value) &&
                    has_error_below(models[i % 3], -taut_level_bits(level) * 5 / 8);
        }
        _arb_vec_clear(q, 2);
        assert_where(holds, "level %d", level);
    }
}

/* (sqrt(2) + 2^240) - 2^240 */
TEST(formulas_repay_cancellation_in_constants_with_their_spare_bits)
{
    taut_formula *formula = kept_formula();
    taut_expression *e = &formula->e;
    int large = taut_term_integer(e, 1 << 30);
    for (int i = 0; i < 3; i++)
        large = taut_term_multiply(e, large, large);
    int root = taut_term_sqrt(e, taut_term_integer(e, 2)),
        term = taut_term_subtract(e, taut_term_add(e, root, large), large);
    arb_t value;
    arb_init(value);
    arb_sqrt_ui(value, 2, TRUE_BITS);
    bool holds = true;
    for (int i = 0; i < 2 * LEVELS; i++) {
        const taut_arithmetic in = kept_arithmetic(i % LEVELS, 0);
        formula->spare_bits = i < LEVELS ? 0 : 250;
        taut_model a = taut_formula_model(&in, formula, term);
        holds = holds && holds_at(a, 0, value) &&
                has_error_below(a, 4 - taut_level_bits(in.level)) == (i > LEVELS);
    }
    arb_srcptr ball = taut_formula_constant(formula, term, 1000);
    holds = holds && arb_overlaps(ball, value) && arb_rel_accuracy_bits(ball) >= 1000;
    arb_clear(value);
    assert_true(holds);
}

/* x sqrt(y) and its derivative by x, at x = 2 and with 5 given for the root. */
TEST(formulas_take_the_values_that_are_set_in_advance)
{
    taut_formula *formula = kept_formula();
    int root = taut_term_sqrt(&formula->e, 1), product = taut_term_multiply(&formula->e, 0, root);
    const taut_arithmetic in = kept_arithmetic(1, 0);
    const taut_model variables[] = {taut_model_of_double(&in, 2), taut_model_of_double(&in, 9)};
    taut_evaluation *it = kept_evaluation(&in, formula, variables);
    it->values[root] = taut_model_of_double(&in, 5);
    taut_model slope;
    taut_evaluation_slopes(&slope, it, &product, 1, 0);
    assert_true(taut_model_ball(taut_evaluation_value(it, product)).middle == 10);
    assert_true(taut_model_ball(slope).middle == 5);
}
