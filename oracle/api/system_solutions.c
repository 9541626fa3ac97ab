/* The solutions of a stated system, as taut.h gives them. There they are called roots, and a
 * component in its box is called a piece. */
#include "oracle/api/system_search.h"

#include "exact/support/sort.h"
#include "oracle/base/real.h"

enum { EFFORT = 400000, EXCESS_EFFORT = 20000, BOUND_BITS = 128 };

struct taut_roots {
    taut_parametric_system parametric;
    taut_polytope_solutions found;
    int *order; /* of the solutions */
};

static const taut_polytope_solution *solution_at(const taut_roots *roots, size_t index)
{
    return index < (size_t)roots->found.solutions.count
               ? &roots->found.solutions.at[roots->order[index]]
               : NULL;
}

static const fmpq *coordinate_of(const taut_roots *roots, int which)
{
    return which % 2 ? roots->parametric.ends[which / 2].y : roots->parametric.ends[which / 2].x;
}

typedef struct {
    const taut_roots *roots;
    taut_kernel *kernel;
} sorter;

/* Components of one dimension stay in the order in which they were found. */
static int by_coordinates(void *data, int a, int b)
{
    const sorter *s = data;
    const taut_polytope_solution *solutions = s->roots->found.solutions.at;
    if (solutions[a].solution_box.dimension > 0 || solutions[b].solution_box.dimension > 0)
        return solutions[a].solution_box.dimension - solutions[b].solution_box.dimension;
    int order = taut_points_order(s->kernel, &s->roots->parametric, &solutions[a], &solutions[b]);
    return order == TAUT_UNKNOWN_SIGN ? 0 : order;
}

taut_status taut_system_solve(taut_roots **roots, taut_context *context, const taut_system *system)
{
    TAUT_CALL(context);
    *roots = NULL;
    if (system->ends[0].corners.count == 0 || system->ends[1].corners.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "both ends of a system must be placed");
    if (system->paths.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a system needs a path");
    taut_roots *own = *roots = TAUT_NEW(taut_roots, 1);
    taut_parametric_system *parametric = &own->parametric;
    taut_parametric_init(parametric, system);
    const taut_polytope_search search = {&context->kernel, parametric, &parametric->store, EFFORT,
                                         NULL};
    own->found = taut_solve_in_polytope(
        &search, taut_polytope_cube(&parametric->store, parametric->variables));
    own->order = TAUT_NEW(int, own->found.solutions.count + 1);
    for (int i = 0; i < own->found.solutions.count; i++)
        own->order[i] = i;
    taut_sort(own->order, own->found.solutions.count, by_coordinates,
              &(sorter){own, &context->kernel});
    return TAUT_OK;
}

void taut_roots_free(taut_roots *roots)
{
    if (!roots)
        return;
    taut_polytope_solutions_clear(&roots->found);
    taut_parametric_clear(&roots->parametric);
    free(roots->order);
    free(roots);
}

size_t taut_roots_count(const taut_roots *roots)
{
    return (size_t)roots->found.solutions.count;
}

size_t taut_roots_undecided(const taut_roots *roots)
{
    return roots->found.undecided;
}

/* Bounds on a form, all over both a solution's box and its polytope. */
static taut_interval bounds_of(const taut_polytope_solution *at, const fmpq *form)
{
    fmpq *ends = _fmpq_vec_init(4);
    arb_t ball;
    arb_init(ball);
    taut_polytope_enclose(ball, at->polytope, form,
                          at->solution_box.dimension > 0 ? at->solution_box.box
                                                         : at->solution_box.solution->tight,
                          BOUND_BITS);
    taut_ball_get_ends(ends, ends + 1, ball, ARF_PREC_EXACT);
    taut_polytope_range(ends + 2, ends + 3, at->polytope, form);
    taut_interval bounds;
    bounds.low = nextafter(fmax(taut_rational_to_double(ends), taut_rational_to_double(ends + 2)),
                           -INFINITY);
    bounds.high = nextafter(
        fmin(taut_rational_to_double(ends + 1), taut_rational_to_double(ends + 3)), INFINITY);
    arb_clear(ball);
    _fmpq_vec_clear(ends, 4);
    return bounds;
}

taut_root_facts taut_roots_at(const taut_roots *roots, size_t index)
{
    TAUT_CALL(NULL);
    const taut_polytope_solution *at = solution_at(roots, index);
    taut_root_facts facts = {0};
    if (!at)
        return facts;
    facts.dimension = at->solution_box.dimension;
    facts.multiplicity = at->solution_box.multiplicity;
    for (int i = 0; i < 4; i++) {
        taut_interval bounds = bounds_of(at, coordinate_of(roots, i));
        facts.low[i] = bounds.low;
        facts.high[i] = bounds.high;
    }
    return facts;
}

taut_real *taut_roots_value(const taut_roots *roots, size_t index, taut_pair_value which)
{
    TAUT_CALL(NULL);
    const taut_polytope_solution *at = solution_at(roots, index);
    if (!at || (unsigned)which > TAUT_DISTANCE)
        return NULL;
    taut_expression e = {0};
    taut_term_writer writer = {
        .e = &e, .polytope = at->polytope, .assignment = &at->solution_box.solution->assignment};
    int term =
        which == TAUT_DISTANCE
            ? taut_link_sum_term(&writer, &roots->parametric.paths.at[0])
            : taut_polytope_term(&e, at->polytope, coordinate_of(roots, which), writer.assignment);
    taut_real *value = TAUT_NEW(taut_real, 1);
    taut_real_set_formula(value, &e, term, taut_term_integer(&e, 1), &(fmpq){1, 1}, &(fmpq){0, 1});
    taut_term_writer_clear(&writer);
    taut_expression_clear(&e);
    return value;
}

static int sign_at(taut_kernel *kernel, const taut_polytope_solution *at, const taut_link_sum *sum)
{
    taut_expression e = {0};
    taut_term_writer writer = {.e = &e, .polytope = at->polytope};
    int sign =
        taut_solution_sign(kernel, at->solution_box.solution, &e, taut_link_sum_term(&writer, sum));
    taut_term_writer_clear(&writer);
    taut_expression_clear(&e);
    return sign;
}

/* The intersection of a solution's polytope with its box. */
static const taut_polytope *polytope_in_box(taut_polytope_store *store,
                                            const taut_polytope_solution *at)
{
    const taut_polytope *polytope = at->polytope;
    for (int k = 0; k < at->polytope->dimension; k++) {
        taut_affine_form low = taut_affine_zero(store), high = taut_affine_zero(store);
        taut_ball_get_ends(low + TAUT_AFFINE_CONSTANT, high + TAUT_AFFINE_CONSTANT,
                           at->solution_box.box + k, ARF_PREC_EXACT);
        fmpq_set_si(low + at->polytope->variables[k], -1, 1);
        fmpq_set_si(high + at->polytope->variables[k], -1, 1);
        polytope = taut_polytope_cut(store, polytope, taut_affine_negate(store, low));
        polytope = taut_polytope_cut(store, polytope, high);
    }
    return polytope;
}

static bool is_analytic_on(const taut_polytope_solution *at, const taut_link_sum *sum)
{
    taut_equations equations = {.variables = at->polytope->dimension};
    taut_term_writer writer = {.e = &equations.e, .polytope = at->polytope};
    taut_link_sum_term(&writer, sum);
    taut_evaluator evaluator;
    taut_evaluator_init(&evaluator, &equations);
    bool is_analytic =
        at->is_analytic && taut_is_analytic(&evaluator, at->solution_box.box, BOUND_BITS);
    taut_evaluator_clear(&evaluator);
    taut_term_writer_clear(&writer);
    taut_equations_clear(&equations);
    return is_analytic;
}

/* A tie near one point of a component may end at a kink. So the component is solved again, in boxes
 * on which the excess (the other path's length less the first's) is analytic too, and it ties only
 * if it does in each. */
static int sign_on_solution(const taut_polytope_search *search, const taut_polytope_solution *at)
{
    int sign = sign_at(search->kernel, at, search->also_analytic);
    if (sign != 0 || at->solution_box.dimension == 0 || is_analytic_on(at, search->also_analytic))
        return sign;
    taut_polytope_solutions refined =
        taut_solve_in_polytope(search, polytope_in_box(search->store, at));
    sign = refined.undecided > 0 ? TAUT_UNKNOWN_SIGN : 0;
    for (int i = 0; sign != 1 && sign != -1 && i < refined.solutions.count; i++) {
        int own = sign_at(search->kernel, &refined.solutions.at[i], search->also_analytic);
        sign = own != 0 ? own : sign;
    }
    taut_polytope_solutions_clear(&refined);
    return sign;
}

static int sign_of_excess(taut_kernel *kernel, const taut_parametric_system *parametric,
                          const taut_polytope_solution *at, const taut_xys *bends,
                          const taut_stated_path *stated)
{
    taut_polytope_store store = {0};
    taut_link_sum path = taut_parametric_path(&store, parametric, bends, stated);
    taut_link_sum excess = taut_link_sum_subtract(&path, &parametric->paths.at[0]);
    int sign = taut_parametric_compare(parametric, &path, parametric->paths.count);
    if (sign == TAUT_UNKNOWN_SIGN)
        sign = sign_on_solution(
            &(taut_polytope_search){kernel, parametric, &store, EXCESS_EFFORT, &excess}, at);
    taut_sqrt_sum_clear(&excess.constant);
    taut_sqrt_sum_clear(&path.constant);
    taut_polytope_store_clear(&store);
    return sign == TAUT_UNKNOWN_SIGN ? TAUT_NO_PROOF : sign;
}

taut_status taut_roots_excess(int *sign, taut_context *context, const taut_roots *roots,
                              size_t index, const taut_xy *const *bends, size_t count,
                              const char *extra)
{
    TAUT_CALL(context);
    const taut_polytope_solution *at = solution_at(roots, index);
    if (!at)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there is no root %zu", index);
    taut_stated_path stated;
    taut_xys xys = {0};
    taut_status status = taut_state_path(&stated, &xys, context, bends, count, extra);
    if (status == TAUT_OK)
        *sign = sign_of_excess(&context->kernel, &roots->parametric, at, &xys, &stated);
    fmpq_clear(&stated.extra);
    taut_xys_clear(&xys);
    return status;
}
