#include "algebra/inequalities.h"

#include "exact/support/invariant.h"
#include "exact/support/sort.h"
#include "exact/support/stop.h"

enum { FACET_EFFORT = 6000, FIRST_FACET_LEVEL = 3, FIRST_BITS = 64, LAST_BITS = 4096 };

/* A set of constraints. */
typedef uint64_t constraint_set;

typedef struct {
    taut_solver_run *out;
    taut_kernel *kernel;
    const taut_equations *equations;
    const taut_inequalities *inequalities;
    int count;
    int *effort;            /* what is left, also for the searches on facets */
    constraint_set imposed; /* those that are among the equations */
    taut_evaluator constraints;
} constrained_search;

static void solve(constrained_search c, arb_srcptr initial_box);

static bool is_spent(void *data)
{
    return (*((constrained_search *)data)->effort)-- <= 0;
}

static void enclose_constraints(constrained_search *c, arb_srcptr box)
{
    slong bits = FLINT_MAX(0, FLINT_MIN(taut_ball_box_bits(box, c->count), LAST_BITS));
    taut_evaluate(&c->constraints, box, true, 2 * bits + FIRST_BITS);
}

static bool is_excluded(void *data, arb_srcptr box)
{
    constrained_search *c = data;
    for (slong i = 0; i < c->inequalities->known_count; i++)
        if (taut_ball_box_contains(c->inequalities->known + i * c->count, box, c->count))
            return true;
    enclose_constraints(c, box);
    for (int j = 0; j < c->inequalities->constraints->terms.count; j++)
        if (arb_is_negative(c->constraints.values + j))
            return true;
    return false;
}

static int constraint_sign(const constrained_search *c, taut_solution *solution, int constraint)
{
    const taut_equations *constraints = c->inequalities->constraints;
    return taut_solution_sign(c->kernel, solution, &constraints->e,
                              constraints->terms.at[constraint]);
}

/* The least sign of some constraints at a solution, which may be NULL; or TAUT_UNKNOWN_SIGN. */
static int least_sign(const constrained_search *c, taut_solution *solution,
                      constraint_set constraints)
{
    int least = solution ? 1 : TAUT_UNKNOWN_SIGN;
    for (int j = 0; solution && least != -1 && j < c->inequalities->constraints->terms.count; j++) {
        int sign = constraints >> j & 1 ? constraint_sign(c, solution, j) : 1;
        least = sign == -1 || (sign != 1 && least != TAUT_UNKNOWN_SIGN) ? sign : least;
    }
    return least;
}

/* Takes over the box's solution. */
static void append_solution_box(taut_solver_run *to, taut_solution_box *solution_box)
{
    TAUT_PUSH(&to->solution_boxes,
              (taut_solution_box){solution_box->dimension, solution_box->multiplicity,
                                  solution_box->solution,
                                  taut_ball_box_copy(solution_box->box, to->variables)});
    solution_box->solution = NULL;
}

/* The same, unless it is a point of the list. False without a proof. */
static bool move_solution_box(taut_solver_run *to, taut_kernel *kernel,
                              taut_solution_box *solution_box)
{
    int differs = 1;
    for (int i = 0; solution_box->dimension == 0 && differs == 1 && i < to->solution_boxes.count;
         i++) {
        taut_solution_box *known = &to->solution_boxes.at[i];
        differs = known->dimension > 0
                      ? 1
                      : taut_solution_differs(kernel, known->solution, solution_box->solution);
        if (differs == 0)
            known->multiplicity = FLINT_MIN(known->multiplicity, solution_box->multiplicity);
    }
    if (differs == 1)
        append_solution_box(to, solution_box);
    return differs != TAUT_UNKNOWN_SIGN;
}

/* ---- One component ---- */

/* The state of deciding one component; on_facets is the R of inequalities.h. */
typedef struct {
    constrained_search *c;
    const taut_component *component;
    int dimension, parameters[TAUT_MOST_VARIABLES];
    constraint_set active; /* those that may be zero on it, and are not so throughout */
    bool has_inward;
    double inward[TAUT_MOST_VARIABLES]; /* by parameter, and at most 1 */
    taut_solver_run on_facets;
    taut_solution *inner; /* a point at which the active constraints are positive, or NULL */
} component_test;

static void find_active(component_test *it, taut_solution *point)
{
    constrained_search *c = it->c;
    const taut_component *component = it->component;
    bool is_analytic = taut_is_analytic(component->evaluator, component->box, component->precision);
    enclose_constraints(c, component->box);
    for (int j = 0; j < c->inequalities->constraints->terms.count; j++)
        if (!(c->imposed >> j & 1) && !arb_is_positive(c->constraints.values + j) &&
            !(is_analytic && constraint_sign(c, point, j) == 0))
            it->active |= (constraint_set)1 << j;
}

/* The derivatives of the constraints along the component, by its parameters. */
static bool enclose_slopes(arb_mat_t slopes, const component_test *it, arb_srcptr box)
{
    const taut_component *component = it->component;
    const taut_pivots *pivots = component->pivots;
    int rank = pivots->rank;
    taut_evaluate(component->evaluator, box, true, component->precision);
    enclose_constraints(it->c, box);
    arb_mat_t square, motion;
    arb_mat_init(square, rank, rank);
    arb_mat_init(motion, rank, it->dimension);
    for (int i = 0; i < rank; i++) {
        arb_srcptr row = arb_mat_entry(component->evaluator->jacobian, pivots->rows[i], 0);
        for (int j = 0; j < rank; j++)
            arb_set(arb_mat_entry(square, i, j), row + pivots->columns[j]);
        for (int k = 0; k < it->dimension; k++)
            arb_set(arb_mat_entry(motion, i, k), row + it->parameters[k]);
    }
    bool regular = rank == 0 || arb_mat_solve(motion, square, motion, component->precision);
    for (int j = 0; regular && j < arb_mat_nrows(slopes); j++) {
        arb_srcptr row = arb_mat_entry(it->c->constraints.jacobian, j, 0);
        for (int k = 0; k < it->dimension; k++) {
            arb_set(arb_mat_entry(slopes, j, k), row + it->parameters[k]);
            for (int i = 0; i < rank; i++)
                arb_submul(arb_mat_entry(slopes, j, k), row + pivots->columns[i],
                           arb_mat_entry(motion, i, k), component->precision);
        }
    }
    arb_mat_clear(square);
    arb_mat_clear(motion);
    return regular;
}

/* An active constraint that is not proved to rise in the inward direction, or -1. */
static int first_not_rising(const component_test *it, const arb_mat_t slopes)
{
    arb_ptr rise = _arb_vec_init(2), step = rise + 1;
    int found = -1;
    for (int j = 0; found < 0 && j < arb_mat_nrows(slopes); j++) {
        arb_zero(rise);
        for (int k = 0; k < it->dimension; k++) {
            arb_set_d(step, it->inward[k]);
            arb_addmul(rise, arb_mat_entry(slopes, j, k), step, FIRST_BITS);
        }
        found = it->active >> j & 1 && !arb_is_positive(rise) ? j : -1;
    }
    _arb_vec_clear(rise, 2);
    return found;
}

static double largest_of(const double *numbers, int count)
{
    double largest = 0x1p-900;
    for (int k = 0; k < count; k++)
        largest = fmax(largest, fabs(numbers[k]));
    return largest;
}

/* The perceptron's rule proposes the direction, and balls accept it. */
static void find_inward(component_test *it)
{
    enum { ROUNDS = 200 };
    arb_mat_t slopes;
    arb_mat_init(slopes, it->c->inequalities->constraints->terms.count, it->dimension);
    double sum[TAUT_MOST_VARIABLES] = {0}, row[TAUT_MOST_VARIABLES] = {0};
    for (int round = enclose_slopes(slopes, it, it->component->box) ? 0 : ROUNDS; round < ROUNDS;
         round++) {
        int constraint = first_not_rising(it, slopes);
        it->has_inward = constraint < 0;
        if (it->has_inward)
            break;
        for (int k = 0; k < it->dimension; k++)
            row[k] = arf_get_d(arb_midref(arb_mat_entry(slopes, constraint, k)), ARF_RND_NEAR);
        for (int k = 0; k < it->dimension; k++)
            sum[k] += row[k] / largest_of(row, it->dimension);
        for (int k = 0; k < it->dimension; k++)
            it->inward[k] = sum[k] / largest_of(sum, it->dimension);
    }
    arb_mat_clear(slopes);
}

/* Takes over a point, which may be NULL, and returns the least sign of the active constraints
 * there. */
static int try_point(component_test *it, taut_solution *point)
{
    int sign = least_sign(it->c, point, it->active);
    if (sign == 1 && !it->inner)
        it->inner = point;
    else
        taut_solution_free(point);
    return sign;
}

/* Tries a point inward of a start, by a share of the least radius of the component's box. */
static void try_inward_of(component_test *it, arb_srcptr start, double share)
{
    int count = it->c->count;
    arb_ptr near = taut_ball_box_copy(start, count), step = near + count;
    const mag_struct *least = arb_radref(it->component->box + it->parameters[0]);
    for (int k = 1; k < it->dimension; k++)
        if (mag_cmp(arb_radref(it->component->box + it->parameters[k]), least) < 0)
            least = arb_radref(it->component->box + it->parameters[k]);
    arf_set_mag(arb_midref(step), least);
    for (int k = 0; k < it->dimension; k++) {
        arb_ptr side = near + it->parameters[k];
        arf_t factor;
        arf_init(factor);
        arf_set_d(factor, share * it->inward[k]);
        arb_addmul_arf(side, step, factor, it->component->precision);
        mag_set(arb_radref(side), least);
        arf_clear(factor);
    }
    if (!it->inner)
        try_point(it, taut_component_point(it->component, near));
    _arb_vec_clear(near, count + 1);
}

/* Whether a solution on a facet is in the component's box. One that stays on the boundary of the
 * box is not: that is left to other boxes. */
static bool is_on_component(const component_test *it, taut_solution *solution)
{
    int count = it->c->count;
    for (slong bits = FIRST_BITS;
         bits <= it->component->precision + LAST_BITS && !taut_should_stop() &&
         taut_ball_box_overlaps(it->component->box, solution->tight, count);
         bits *= 2) {
        if (taut_ball_box_contains(it->component->box, solution->tight, count))
            return true;
        taut_solution_refine(solution, bits);
    }
    return false;
}

/* A point is isolated in R only if it is so on each facet that holds it. The facets' points are
 * given with their repeats. False without a proof. */
static bool add_isolated(component_test *it, taut_solver_run *points)
{
    const constrained_search *c = it->c;
    bool proved = true, has_components = it->on_facets.solution_boxes.count > 0;
    for (int i = 0; proved && i < points->solution_boxes.count; i++) {
        taut_solution *solution = points->solution_boxes.at[i].solution;
        int missing = 0;
        for (int j = 0; has_components && j < c->inequalities->constraints->terms.count; j++) {
            int sign = it->active >> j & 1 ? constraint_sign(c, solution, j) : 1;
            proved = proved && sign != TAUT_UNKNOWN_SIGN;
            missing += sign == 0;
        }
        for (int k = i; has_components && k < points->solution_boxes.count; k++) {
            int differs = k == i ? 0
                                 : taut_solution_differs(c->kernel, solution,
                                                         points->solution_boxes.at[k].solution);
            proved = proved && differs != TAUT_UNKNOWN_SIGN;
            missing -= differs == 0;
        }
        if (proved && missing <= 0)
            proved = move_solution_box(&it->on_facets, c->kernel, &points->solution_boxes.at[i]);
    }
    return proved;
}

/* Finds R, the feasible points of the component on facets, and returns whether all of it is
 * proved. */
static bool solve_on_facets(component_test *it)
{
    const constrained_search *c = it->c;
    const taut_equations *constraints = c->inequalities->constraints;
    taut_solver_run points = {.variables = c->count};
    bool proved = true;
    for (int j = 0; proved && j < constraints->terms.count; j++) {
        if (!(it->active >> j & 1))
            continue;
        taut_equations more = {.variables = c->count};
        taut_equations_import(&more, &constraints->e, &constraints->terms.at[j], 1);
        taut_equations_import(&more, &c->equations->e, c->equations->terms.at,
                              c->equations->terms.count);
        taut_solver_run found = {.effort = FACET_EFFORT};
        constrained_search face = *c;
        face.out = &found;
        face.equations = &more;
        face.imposed |= (constraint_set)1 << j;
        solve(face, it->component->box);
        proved = found.undecided.count == 0;
        for (int i = 0; proved && i < found.solution_boxes.count; i++) {
            taut_solution_box *solution_box = &found.solution_boxes.at[i];
            if (solution_box->dimension > 0 || is_on_component(it, solution_box->solution))
                append_solution_box(solution_box->dimension > 0 ? &it->on_facets : &points,
                                    solution_box);
        }
        taut_solver_run_clear(&found);
        taut_equations_clear(&more);
    }
    proved = proved && add_isolated(it, &points);
    taut_solver_run_clear(&points);
    return proved && !taut_should_stop();
}

static arb_srcptr parameter_of(const component_test *it, int point)
{
    return it->on_facets.solution_boxes.at[point].solution->tight + it->parameters[0];
}

static int along_curve(void *data, int a, int b)
{
    return arf_cmp(arb_midref(parameter_of(data, a)), arb_midref(parameter_of(data, b)));
}

/* Distinct points of a curve have distinct parameters. */
static bool sort_along_curve(int *order, component_test *it)
{
    int count = it->on_facets.solution_boxes.count;
    for (int i = 0; i < count; i++)
        order[i] = i;
    bool apart = false;
    for (slong bits = FIRST_BITS; !apart && bits <= LAST_BITS; bits *= 2) {
        for (int i = 0; i < count; i++)
            taut_solution_refine(it->on_facets.solution_boxes.at[i].solution, bits);
        taut_sort(order, count, along_curve, it);
        apart = true;
        for (int i = 1; i < count; i++)
            apart = apart && arb_lt(parameter_of(it, order[i - 1]), parameter_of(it, order[i]));
    }
    return apart;
}

/* The least sign of the constraints on the arc between two points; -1 stands for an end of the
 * curve. */
static int try_arc(component_test *it, int before, int after)
{
    int count = it->c->count;
    arb_ptr near = taut_ball_box_copy(it->component->box, count), side = near + it->parameters[0];
    fmpq ends[3] = {{0, 1}, {0, 1}, {0, 1}};
    taut_ball_get_ends(&ends[0], &ends[1], side, ARF_PREC_EXACT);
    if (before >= 0)
        taut_ball_get_ends(&ends[2], &ends[0], parameter_of(it, before), ARF_PREC_EXACT);
    if (after >= 0)
        taut_ball_get_ends(&ends[1], &ends[2], parameter_of(it, after), ARF_PREC_EXACT);
    taut_solution *point = NULL;
    if (fmpq_cmp(&ends[0], &ends[1]) < 0) {
        taut_ball_set_ends(side, &ends[0], &ends[1]);
        point = taut_component_point(it->component, near);
    }
    if (point &&
        ((before >= 0 && !arb_lt(parameter_of(it, before), point->tight + it->parameters[0])) ||
         (after >= 0 && !arb_lt(point->tight + it->parameters[0], parameter_of(it, after))))) {
        taut_solution_free(point);
        point = NULL;
    }
    for (int i = 0; i < 3; i++)
        fmpq_clear(&ends[i]);
    _arb_vec_clear(near, count + 1);
    return try_point(it, point);
}

static bool decide_curve(component_test *it)
{
    int count = it->on_facets.solution_boxes.count;
    int *order = TAUT_NEW(int, count + 1), *signs = TAUT_NEW(int, count + 1);
    bool decided = sort_along_curve(order, it);
    for (int i = 0; decided && i <= count; i++) {
        signs[i] = try_arc(it, i > 0 ? order[i - 1] : -1, i < count ? order[i] : -1);
        decided = signs[i] == 1 || signs[i] == -1;
    }
    for (int i = 0; decided && i < count; i++)
        if (signs[i] < 0 && signs[i + 1] < 0)
            decided = move_solution_box(it->c->out, it->c->kernel,
                                        &it->on_facets.solution_boxes.at[order[i]]);
    free(order);
    free(signs);
    return decided;
}

/* Whether each coordinate line of the component along a parameter has a point at which the
 * constraint is zero, and so is another that has the opposite slope. Only that point of the line is
 * then feasible. */
static bool has_opposite_constraint(component_test *it, int constraint, int parameter)
{
    constrained_search *c = it->c;
    const taut_equations *constraints = c->inequalities->constraints;
    const taut_component *component = it->component;
    taut_pivots pivots = *component->pivots;
    taut_equations on_facet = {.variables = c->count};
    for (int i = 0; i < pivots.rank; i++) {
        taut_equations_import(&on_facet, &c->equations->e, &c->equations->terms.at[pivots.rows[i]],
                              1);
        pivots.rows[i] = i;
    }
    taut_equations_import(&on_facet, &constraints->e, &constraints->terms.at[constraint], 1);
    pivots.rows[pivots.rank] = pivots.rank;
    pivots.columns[pivots.rank++] = it->parameters[parameter];
    taut_evaluator evaluator;
    taut_evaluator_init(&evaluator, &on_facet);
    arb_mat_t slopes;
    arb_mat_init(slopes, constraints->terms.count, it->dimension);
    arb_ptr box = taut_ball_box_copy(component->box, c->count);
    taut_solution *point =
        taut_ball_box_certify(box, &evaluator, &pivots, component->precision) &&
                taut_is_analytic(&evaluator, box, component->precision)
            ? taut_component_point(
                  &(taut_component){&evaluator, &pivots, box, component->precision, 0}, box)
            : NULL;
    bool is_regular =
        point &&
        taut_ball_box_certify(box, component->evaluator, component->pivots, component->precision) &&
        enclose_slopes(slopes, it, box);
    int slope = taut_sign_in_ball(arb_mat_entry(slopes, constraint, parameter));
    bool found = false;
    for (int j = 0; is_regular && abs(slope) == 1 && !found && j < constraints->terms.count; j++)
        found = taut_sign_in_ball(arb_mat_entry(slopes, j, parameter)) == -slope &&
                constraint_sign(c, point, j) == 0;
    taut_solution_free(point);
    _arb_vec_clear(box, c->count + 1);
    arb_mat_clear(slopes);
    taut_evaluator_clear(&evaluator);
    taut_equations_clear(&on_facet);
    return found;
}

static bool list_facet_solutions(component_test *it)
{
    bool proved = true;
    for (int i = 0; proved && i < it->on_facets.solution_boxes.count; i++)
        proved = move_solution_box(it->c->out, it->c->kernel, &it->on_facets.solution_boxes.at[i]);
    return proved;
}

/* sign is the least of the active constraints at some point of the component. */
static bool decide_by_facets(component_test *it, int sign)
{
    if (!solve_on_facets(it))
        return false;
    int highest = -1;
    for (int i = 0; i < it->on_facets.solution_boxes.count; i++)
        highest = FLINT_MAX(highest, it->on_facets.solution_boxes.at[i].dimension);
    if (highest <= it->dimension - 2)
        return sign == 1 || (sign == -1 && list_facet_solutions(it));
    if (it->dimension == 1)
        return highest == 0 && decide_curve(it);
    for (int i = 0; it->has_inward && !it->inner && i < it->on_facets.solution_boxes.count; i++)
        try_inward_of(it, it->on_facets.solution_boxes.at[i].solution->tight, 0.125);
    if (it->has_inward || it->inner)
        return it->has_inward && it->inner;
    for (int j = 0; j < it->c->inequalities->constraints->terms.count; j++)
        for (int k = 0; it->active >> j & 1 && k < it->dimension; k++)
            if (has_opposite_constraint(it, j, k))
                return list_facet_solutions(it);
    return false;
}

static bool decide_component(void *data, const taut_component *component, taut_solution *point)
{
    constrained_search *c = data;
    component_test it = {.c = c, .component = component, .on_facets = {.variables = c->count}};
    for (int v = 0; v < c->count; v++)
        if (!taut_pivots_have_column(component->pivots, v))
            it.parameters[it.dimension++] = v;
    find_active(&it, point);
    int sign = try_point(&it, point);
    /* A component that fills its box meets the feasible set in a convex set, which one inner point
     * shows to be the closure of its interior. */
    bool is_convex = component->pivots->rank == 0;
    if (is_convex && !it.inner && c->inequalities->inner)
        try_point(&it, taut_component_point(component, c->inequalities->inner));
    find_inward(&it);
    if (it.has_inward && !it.inner)
        try_inward_of(&it, component->box, 0.875);
    bool decided = (it.inner && (is_convex || it.has_inward || !it.active)) ||
                   ((it.dimension == 1 || component->level >= FIRST_FACET_LEVEL) &&
                    decide_by_facets(&it, sign));
    if (decided && it.inner)
        TAUT_PUSH(&c->out->solution_boxes,
                  (taut_solution_box){it.dimension, 0, it.inner,
                                      taut_ball_box_copy(component->box, c->count)});
    else
        taut_solution_free(it.inner);
    taut_solver_run_clear(&it.on_facets);
    return decided;
}

static void solve(constrained_search c, arb_srcptr initial_box)
{
    taut_solver_run found = {.effort = c.out->effort,
                             .stopped = is_spent,
                             .is_excluded = is_excluded,
                             .decide_component = decide_component,
                             .data = &c};
    c.out->variables = c.count;
    taut_evaluator_init(&c.constraints, c.inequalities->constraints);
    taut_solve(&found, c.kernel, c.equations, initial_box);
    for (int i = 0; i < found.solution_boxes.count; i++) {
        taut_solution_box *solution_box = &found.solution_boxes.at[i];
        int sign = least_sign(&c, solution_box->solution, ~c.imposed);
        if (sign == TAUT_UNKNOWN_SIGN ||
            (sign >= 0 && !move_solution_box(c.out, c.kernel, solution_box)))
            TAUT_PUSH(&c.out->undecided, taut_ball_box_copy(solution_box->box, c.count));
    }
    while (found.undecided.count > 0)
        TAUT_PUSH(&c.out->undecided, TAUT_POP(&found.undecided));
    taut_solver_run_clear(&found);
    taut_evaluator_clear(&c.constraints);
}

void taut_solve_within(taut_solver_run *solver_run, taut_kernel *kernel,
                       const taut_equations *equations, const taut_inequalities *inequalities,
                       arb_srcptr initial_box)
{
    TAUT_INVARIANT(inequalities->constraints->terms.count <=
                   CHAR_BIT * (int)sizeof(constraint_set));
    int effort = solver_run->effort;
    solve((constrained_search){.out = solver_run,
                               .kernel = kernel,
                               .equations = equations,
                               .inequalities = inequalities,
                               .count = equations->variables,
                               .effort = &effort},
          initial_box);
}
