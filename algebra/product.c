/* Solutions that are a Cartesian product: those in the variables that occur in the equations, times
 * the feasible values of the other variables. Only the first factor needs the solver. */
#include "algebra/inequalities.h"

enum { EXTRA_BITS = 48, LAST_BITS = 2000 };

typedef struct {
    int count, all;
    unsigned set;
    int listed[TAUT_MOST_VARIABLES], positions[TAUT_MOST_VARIABLES]; /* each the other's inverse */
} factor;

/* The variables of the equations, and those that constraints tie to them. */
static factor find_factor(const taut_equations *equations, const taut_equations *constraints,
                          const unsigned *in_constraints)
{
    factor f = {.all = equations->variables};
    unsigned *depends = taut_term_dependence(&equations->e);
    for (int i = 0; i < equations->terms.count; i++)
        f.set |= depends[equations->terms.at[i]];
    free(depends);
    for (int round = 0; round < f.all; round++)
        for (int j = 0; j < constraints->terms.count; j++)
            f.set |= in_constraints[constraints->terms.at[j]] & f.set
                         ? in_constraints[constraints->terms.at[j]]
                         : 0;
    for (int v = 0; v < f.all; v++)
        if (f.set >> v & 1)
            f.listed[f.positions[v] = f.count++] = v;
    return f;
}

static int renumber(taut_expression *e, const taut_term *variable, void *numbers)
{
    return taut_term_variable(e, NULL, ((const int *)numbers)[variable->a]);
}

static void add_renumbered(taut_equations *to, const taut_equations *from, int first, int count,
                           int *numbers)
{
    for (int i = 0; i < count; i++)
        TAUT_PUSH(&to->terms, from->terms.at[first + i]);
    if (count > 0)
        taut_expression_rewrite(&to->e, &from->e, to->terms.at + to->terms.count - count, count,
                                renumber, numbers);
}

static arb_ptr extend_box(const factor *f, arb_srcptr own, arb_srcptr rest)
{
    arb_ptr box = taut_ball_box_copy(rest, f->all);
    for (int k = 0; k < f->count; k++)
        arb_set(box + f->listed[k], own + k);
    return box;
}

/* The same solution in all variables, with the others as parameters in the inner box; or NULL. */
static taut_solution *extend_solution(factor *f, taut_solution *own, arb_srcptr inner)
{
    slong bits =
        FLINT_MAX(taut_ball_box_bits(own->box, f->count), taut_ball_box_bits(inner, f->all));
    bits = FLINT_MAX(0, FLINT_MIN(bits, LAST_BITS)) + EXTRA_BITS;
    taut_solution_refine(own, bits + EXTRA_BITS);
    arb_ptr box = extend_box(f, own->tight, inner);
    taut_equations equations = {.variables = f->all};
    add_renumbered(&equations, &own->equations, 0, f->count, f->listed);
    unsigned parameters = 0;
    for (int v = 0; v < f->all; v++) {
        bool is_own = f->set >> v & 1;
        if (!is_own)
            TAUT_PUSH(&equations.terms, taut_term_fixing_parameter(&equations.e, v, box + v, bits));
        parameters |= (is_own ? own->parameters >> f->positions[v] & 1 : 1) << v;
        mag_set_ui_2exp_si(arb_radref(box + v), 1, -bits);
    }
    taut_solution *solution = taut_solution_new(&equations.e, equations.terms.at, f->all, box);
    bool is_same = solution != NULL;
    for (int k = 0; is_same && k < f->count; k++)
        is_same = arb_contains(solution->box + f->listed[k], own->tight + k);
    if (is_same)
        solution->parameters = parameters;
    else
        taut_solution_free(solution);
    taut_equations_clear(&equations);
    _arb_vec_clear(box, f->all + 1);
    return is_same ? solution : NULL;
}

static void solve_factor(taut_solver_run *solver_run, taut_kernel *kernel, factor *f,
                         const taut_equations *equations, const taut_equations *constraints,
                         arb_srcptr inner, arb_srcptr initial_box)
{
    arb_ptr own = _arb_vec_init(f->count);
    for (int k = 0; k < f->count; k++)
        arb_set(own + k, initial_box + f->listed[k]);
    taut_solver_run found = {.effort = solver_run->effort};
    taut_solve_within(&found, kernel, equations, &(taut_inequalities){.constraints = constraints},
                      own);
    solver_run->variables = f->all;
    for (int i = 0; i < found.solution_boxes.count; i++) {
        const taut_solution_box *solution_box = &found.solution_boxes.at[i];
        taut_solution *solution = extend_solution(f, solution_box->solution, inner);
        arb_ptr box = extend_box(
            f, solution_box->dimension > 0 ? solution_box->box : solution_box->solution->tight,
            initial_box);
        if (solution)
            TAUT_PUSH(
                &solver_run->solution_boxes,
                (taut_solution_box){solution_box->dimension + f->all - f->count, 0, solution, box});
        else
            TAUT_PUSH(&solver_run->undecided, box);
    }
    for (int i = 0; i < found.undecided.count; i++)
        TAUT_PUSH(&solver_run->undecided, extend_box(f, found.undecided.at[i], initial_box));
    taut_solver_run_clear(&found);
    _arb_vec_clear(own, f->count);
}

/* Whether the constraints of the other variables are positive all over the inner box. */
static bool is_inside(const factor *f, const taut_inequalities *inequalities,
                      const unsigned *in_constraints)
{
    taut_evaluator it;
    taut_evaluator_init(&it, inequalities->constraints);
    slong bits = FLINT_MIN(taut_ball_box_bits(inequalities->inner, f->all), 4L * LAST_BITS);
    taut_evaluate(&it, inequalities->inner, false, FLINT_MAX(bits, 0) + FLINT_BITS);
    bool inside = true;
    for (int j = 0; inside && j < inequalities->constraints->terms.count; j++)
        inside = in_constraints[inequalities->constraints->terms.at[j]] & f->set ||
                 arb_is_positive(it.values + j);
    taut_evaluator_clear(&it);
    return inside;
}

void taut_solve_product(taut_solver_run *solver_run, taut_kernel *kernel,
                        const taut_equations *equations, const taut_inequalities *inequalities,
                        arb_srcptr initial_box)
{
    unsigned *in_constraints = taut_term_dependence(&inequalities->constraints->e);
    factor f = find_factor(equations, inequalities->constraints, in_constraints);
    if (f.count == 0 || f.count == f.all || inequalities->known_count > 0 ||
        !is_inside(&f, inequalities, in_constraints)) {
        taut_solve_within(solver_run, kernel, equations, inequalities, initial_box);
        free(in_constraints);
        return;
    }
    taut_equations own = {.variables = f.count}, constraints = {.variables = f.count};
    add_renumbered(&own, equations, 0, equations->terms.count, f.positions);
    for (int j = 0; j < inequalities->constraints->terms.count; j++)
        if (in_constraints[inequalities->constraints->terms.at[j]] & f.set)
            add_renumbered(&constraints, inequalities->constraints, j, 1, f.positions);
    solve_factor(solver_run, kernel, &f, &own, &constraints, inequalities->inner, initial_box);
    taut_equations_clear(&own);
    taut_equations_clear(&constraints);
    free(in_constraints);
}
