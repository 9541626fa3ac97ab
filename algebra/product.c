/* Solutions that are a product: those in the variables that occur, times the range of the rest. */
#include "algebra/inequalities.h"

enum { LIFT_BITS = 48, LAST_BITS = 2000 };

typedef struct {
    int count, all;
    unsigned set;
    int listed[TAUT_MOST_VARIABLES], places[TAUT_MOST_VARIABLES]; /* each the other's inverse */
} factor;

/* The variables of the equations, and those that limits tie to them. */
static factor find_factor(const taut_equations *equations, const taut_equations *limits,
                          const unsigned *in_limits)
{
    factor f = {.all = equations->variables};
    unsigned *depends = taut_term_dependence(&equations->e);
    for (int i = 0; i < equations->terms.count; i++)
        f.set |= depends[equations->terms.at[i]];
    free(depends);
    for (int round = 0; round < f.all; round++)
        for (int j = 0; j < limits->terms.count; j++)
            f.set |= in_limits[limits->terms.at[j]] & f.set ? in_limits[limits->terms.at[j]] : 0;
    for (int v = 0; v < f.all; v++)
        if (f.set >> v & 1)
            f.listed[f.places[v] = f.count++] = v;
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

static arb_ptr lift_box(const factor *f, arb_srcptr own, arb_srcptr rest)
{
    arb_ptr box = taut_box_copy(rest, f->all);
    for (int k = 0; k < f->count; k++)
        arb_set(box + f->listed[k], own + k);
    return box;
}

/* The root with the other variables as parameters in the inner box, or NULL. */
static taut_solution *lift_root(factor *f, taut_solution *own, arb_srcptr inner)
{
    slong bits =
        FLINT_MAX(taut_ball_box_bits(own->box, f->count), taut_ball_box_bits(inner, f->all));
    bits = FLINT_MAX(0, FLINT_MIN(bits, LAST_BITS)) + LIFT_BITS;
    taut_solution_refine(own, bits + LIFT_BITS);
    arb_ptr box = lift_box(f, own->tight, inner);
    taut_equations equations = {.variables = f->all};
    add_renumbered(&equations, &own->equations, 0, f->count, f->listed);
    unsigned parameters = 0;
    for (int v = 0; v < f->all; v++) {
        bool is_own = f->set >> v & 1;
        if (!is_own)
            TAUT_PUSH(&equations.terms, taut_term_setting(&equations.e, v, box + v, bits));
        parameters |= (is_own ? own->parameters >> f->places[v] & 1 : 1) << v;
        mag_set_ui_2exp_si(arb_radref(box + v), 1, -bits);
    }
    taut_solution *root = taut_solution_new(&equations.e, equations.terms.at, f->all, box);
    bool is_same = root != NULL;
    for (int k = 0; is_same && k < f->count; k++)
        is_same = arb_contains(root->box + f->listed[k], own->tight + k);
    if (is_same)
        root->parameters = parameters;
    else
        taut_solution_free(root);
    taut_equations_clear(&equations);
    _arb_vec_clear(box, f->all + 1);
    return is_same ? root : NULL;
}

static void solve_factor(taut_solver_run *solver_run, taut_kernel *kernel, factor *f,
                         const taut_equations *equations, const taut_equations *limits,
                         arb_srcptr inner, arb_srcptr region)
{
    arb_ptr own = _arb_vec_init(f->count);
    for (int k = 0; k < f->count; k++)
        arb_set(own + k, region + f->listed[k]);
    taut_solver_run found = {.effort = solver_run->effort};
    taut_solve_within(&found, kernel, equations, &(taut_inequalities){.limits = limits}, own);
    solver_run->variables = f->all;
    for (int i = 0; i < found.solution_boxes.count; i++) {
        const taut_solution_box *piece = &found.solution_boxes.at[i];
        taut_solution *root = lift_root(f, piece->solution, inner);
        arb_ptr box =
            lift_box(f, piece->dimension > 0 ? piece->box : piece->solution->tight, region);
        if (root)
            TAUT_PUSH(&solver_run->solution_boxes,
                      (taut_solution_box){piece->dimension + f->all - f->count, 0, root, box});
        else
            TAUT_PUSH(&solver_run->undecided, box);
    }
    for (int i = 0; i < found.undecided.count; i++)
        TAUT_PUSH(&solver_run->undecided, lift_box(f, found.undecided.at[i], region));
    taut_solver_run_clear(&found);
    _arb_vec_clear(own, f->count);
}

/* Whether the limits of the other variables are positive all over the inner box. */
static bool is_inside(const factor *f, const taut_inequalities *range, const unsigned *in_limits)
{
    taut_evaluator it;
    taut_evaluator_init(&it, range->limits);
    slong bits = FLINT_MIN(taut_ball_box_bits(range->inner, f->all), 4L * LAST_BITS);
    taut_evaluate(&it, range->inner, false, FLINT_MAX(bits, 0) + FLINT_BITS);
    bool inside = true;
    for (int j = 0; inside && j < range->limits->terms.count; j++)
        inside = in_limits[range->limits->terms.at[j]] & f->set || arb_is_positive(it.values + j);
    taut_evaluator_clear(&it);
    return inside;
}

void taut_solve_product(taut_solver_run *solver_run, taut_kernel *kernel,
                        const taut_equations *equations, const taut_inequalities *range,
                        arb_srcptr region)
{
    unsigned *in_limits = taut_term_dependence(&range->limits->e);
    factor f = find_factor(equations, range->limits, in_limits);
    if (f.count == 0 || f.count == f.all || range->known_count > 0 ||
        !is_inside(&f, range, in_limits)) {
        taut_solve_within(solver_run, kernel, equations, range, region);
        free(in_limits);
        return;
    }
    taut_equations own = {.variables = f.count}, limits = {.variables = f.count};
    add_renumbered(&own, equations, 0, equations->terms.count, f.places);
    for (int j = 0; j < range->limits->terms.count; j++)
        if (in_limits[range->limits->terms.at[j]] & f.set)
            add_renumbered(&limits, range->limits, j, 1, f.places);
    solve_factor(solver_run, kernel, &f, &own, &limits, range->inner, region);
    taut_equations_clear(&own);
    taut_equations_clear(&limits);
    free(in_limits);
}
