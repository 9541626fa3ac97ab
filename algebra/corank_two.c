/* A solution at which the Jacobian has corank 2: on the surface that the regular equations leave,
 * two more equations f and g vanish together with their gradients.
 *
 * Suppose that some G = a (f + g) + b (f - g) has a gradient, along the surface and up to a factor
 * that is never zero, whose derivative is definite all over the box. Then G is strictly monotone
 * along each ray from its one stationary point p. So if f(p) = g(p) = 0, then p is their only
 * common zero in the box.
 *
 * Up to ANGLES pairs (a, b) are tried in balls. Krawczyk's test then gives p, and the zero test
 * (sign.c) confirms the equations and the gradients there. */
#include "algebra/solver.h"

#include "exact/support/invariant.h"

enum { ANGLES = 256, WEIGHT_SCALE = 1024 };

/* The pivots' equations, then one multiple of the gradients of the sum and of the difference of two
 * more. The multiple is the same for both since they hold the same square roots. */
static void set_gradients(taut_equations *out, const taut_equations *in, const taut_pivots *pivots,
                          const int free_columns[2])
{
    int terms[TAUT_MOST_VARIABLES] = {0}, rank = pivots->rank, count = rank;
    for (int i = 0; i < rank; i++)
        terms[i] = in->terms.at[pivots->rows[i]];
    for (int row = 0; count < rank + 2; row++)
        if (!taut_pivots_have_row(pivots, row))
            terms[count++] = in->terms.at[row];
    taut_equations_import(out, &in->e, terms, count);
    for (int i = 0; i < count; i++)
        terms[i] = out->terms.at[i];
    out->terms.count = rank;
    taut_expression *e = &out->e;
    const int both[] = {taut_term_add(e, terms[rank], terms[rank + 1]),
                        taut_term_subtract(e, terms[rank], terms[rank + 1])};
    for (int i = 0; i < 4; i++) {
        terms[rank] = taut_term_variable(e, NULL, free_columns[!(i % 2)]);
        int slope = taut_term_derivative(e, terms, count, both[i / 2]);
        TAUT_PUSH(&out->terms, i % 2 ? taut_term_negate(e, slope) : slope);
    }
}

/* The derivatives of those four terms along the component, by its two free variables. */
static bool enclose_slopes(arb_mat_t slopes, const taut_equations *gradients, arb_srcptr box,
                           const taut_pivots *pivots, const int free_columns[2], slong precision)
{
    int rank = pivots->rank;
    taut_evaluator it;
    taut_evaluator_init(&it, gradients);
    taut_evaluate(&it, box, true, precision);
    arb_mat_t square, motion;
    arb_mat_init(square, rank, rank);
    arb_mat_init(motion, rank, 2);
    for (int i = 0; i < rank; i++) {
        for (int j = 0; j < rank; j++)
            arb_set(arb_mat_entry(square, i, j), arb_mat_entry(it.jacobian, i, pivots->columns[j]));
        for (int j = 0; j < 2; j++)
            arb_set(arb_mat_entry(motion, i, j), arb_mat_entry(it.jacobian, i, free_columns[j]));
    }
    bool regular = rank == 0 || arb_mat_solve(motion, square, motion, precision);
    for (int k = 0; regular && k < 8; k++) {
        arb_ptr slope = arb_mat_entry(slopes, k / 2, k % 2);
        arb_srcptr row = arb_mat_entry(it.jacobian, rank + k / 2, 0);
        arb_set(slope, row + free_columns[k % 2]);
        for (int j = 0; j < rank; j++)
            arb_submul(slope, row + pivots->columns[j], arb_mat_entry(motion, j, k % 2), precision);
    }
    arb_mat_clear(square);
    arb_mat_clear(motion);
    taut_evaluator_clear(&it);
    return regular;
}

static bool is_definite(const arb_mat_t slopes, const int weights[2], slong precision)
{
    arb_ptr m = _arb_vec_init(4);
    for (int k = 0; k < 8; k++)
        arb_addmul_si(m + k % 4, arb_mat_entry(slopes, k / 2, k % 2), weights[k / 4], precision);
    arb_add(m + 1, m + 1, m + 2, precision);
    arb_mul_2exp_si(m + 1, m + 1, -1);
    arb_mul(m, m, m + 3, precision);
    arb_submul(m, m + 1, m + 1, precision);
    bool definite = arb_is_positive(m);
    _arb_vec_clear(m, 4);
    return definite;
}

static bool find_weights(int weights[2], const arb_mat_t slopes, slong precision)
{
    for (int i = 0; i < ANGLES; i++) {
        weights[0] = WEIGHT_SCALE - 2 * WEIGHT_SCALE * i / ANGLES;
        weights[1] = WEIGHT_SCALE - abs(weights[0]);
        if (is_definite(slopes, weights, precision))
            return true;
    }
    return false;
}

static taut_solution *stationary_point(taut_equations *gradients, const int weights[2],
                                       arb_srcptr box)
{
    taut_expression *e = &gradients->e;
    int terms[TAUT_MOST_VARIABLES] = {0}, rank = gradients->variables - 2;
    for (int i = 0; i < rank; i++)
        terms[i] = gradients->terms.at[i];
    for (int i = rank; i < rank + 2; i++)
        terms[i] = taut_term_dot(e, taut_term_integer(e, weights[0]), gradients->terms.at[i],
                                 taut_term_integer(e, weights[1]), gradients->terms.at[i + 2]);
    return taut_solution_new(e, terms, rank + 2, box);
}

taut_solution *taut_find_corank_two_solution(taut_kernel *kernel, const taut_equations *equations,
                                             const taut_pivots *pivots, arb_srcptr box,
                                             slong precision)
{
    TAUT_INVARIANT(pivots->rank == equations->variables - 2);
    int count = equations->variables, free_columns[2] = {0, 0}, weights[2];
    for (int v = 0, found = 0; v < count && found < 2; v++)
        if (!taut_pivots_have_column(pivots, v))
            free_columns[found++] = v;
    taut_equations gradients = {.variables = count};
    set_gradients(&gradients, equations, pivots, free_columns);
    arb_mat_t slopes;
    arb_mat_init(slopes, 4, 2);
    taut_solution *solution =
        enclose_slopes(slopes, &gradients, box, pivots, free_columns, precision) &&
                find_weights(weights, slopes, precision)
            ? stationary_point(&gradients, weights, box)
            : NULL;
    bool is_proved = solution && taut_ball_box_contains(box, solution->tight, count);
    for (int i = 0; is_proved && i < equations->terms.count; i++)
        is_proved =
            taut_pivots_have_row(pivots, i) ||
            taut_solution_sign(kernel, solution, &equations->e, equations->terms.at[i]) == 0;
    for (int i = pivots->rank; is_proved && i < gradients.terms.count; i++)
        is_proved = taut_solution_sign(kernel, solution, &gradients.e, gradients.terms.at[i]) == 0;
    arb_mat_clear(slopes);
    taut_equations_clear(&gradients);
    if (is_proved)
        return solution;
    taut_solution_free(solution);
    return NULL;
}
