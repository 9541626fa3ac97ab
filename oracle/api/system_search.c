#include "oracle/api/system_search.h"

#include "algebra/inequalities.h"
#include "exact/support/stop.h"

enum { MOST_CONSTRAINTS = 64 };

static void clear_solution(taut_polytope_solution *it)
{
    taut_solution_free(it->solution_box.solution);
    _arb_vec_clear(it->solution_box.box, it->polytope->dimension + 1);
}

void taut_polytope_solutions_clear(taut_polytope_solutions *list)
{
    for (int i = 0; i < list->solutions.count; i++)
        clear_solution(&list->solutions.at[i]);
    TAUT_RELEASE(&list->solutions);
}

int taut_affine_sign(taut_kernel *kernel, const taut_polytope_solution *at, const fmpq *form)
{
    taut_expression e = {0};
    int term = taut_polytope_term(&e, at->polytope, form, NULL);
    int sign = taut_solution_sign(kernel, at->solution_box.solution, &e, term);
    taut_expression_clear(&e);
    return sign;
}

int taut_points_order(taut_kernel *kernel, const taut_parametric_system *parametric,
                      const taut_polytope_solution *a, const taut_polytope_solution *b)
{
    taut_expression e = {0};
    uint64_t unproved_before = kernel->unproved_signs;
    int order = 0;
    for (int i = 0; order == 0 && i < 4; i++) {
        const fmpq *form = i % 2 ? parametric->ends[i / 2].y : parametric->ends[i / 2].x;
        int first =
            taut_polytope_term(&e, a->polytope, form, &a->solution_box.solution->assignment);
        int second =
            taut_polytope_term(&e, b->polytope, form, &b->solution_box.solution->assignment);
        order = taut_term_sign(kernel, &e, taut_term_subtract(&e, first, second));
    }
    order = order == 0 && kernel->unproved_signs != unproved_before ? TAUT_UNKNOWN_SIGN : order;
    kernel->unproved_signs = unproved_before;
    taut_expression_clear(&e);
    return order;
}

/* ---- Joining two polytopes ---- */

/* The point of a list that is the given one, or NULL. An unproved comparison counts as
 * undecided. */
static const taut_polytope_solution *find_point(size_t *undecided,
                                                const taut_polytope_search *search,
                                                const taut_polytope_solutions *list,
                                                const taut_polytope_solution *point)
{
    for (int i = 0; i < list->solutions.count; i++) {
        const taut_polytope_solution *other = &list->solutions.at[i];
        int order = other->solution_box.dimension > 0
                        ? 1
                        : taut_points_order(search->kernel, search->parametric, point, other);
        *undecided += order == TAUT_UNKNOWN_SIGN;
        if (order == 0)
            return other;
    }
    return NULL;
}

/* The solutions of one of two polytopes. Its points at which the form is zero are also the
 * other's. */
typedef struct {
    taut_polytope_solutions found;
    const fmpq *shared;
    bool *is_shared; /* for each solution, as a whole */
} join_operand;

static void mark_shared(join_operand *it, taut_kernel *kernel)
{
    it->is_shared = TAUT_NEW(bool, it->found.solutions.count + 1);
    for (int i = 0; i < it->found.solutions.count; i++) {
        const taut_polytope_solution *own = &it->found.solutions.at[i];
        int dimension = own->solution_box.dimension;
        int sign =
            dimension == 0 || own->is_analytic ? taut_affine_sign(kernel, own, it->shared) : 1;
        it->found.undecided += dimension == 0 && sign == TAUT_UNKNOWN_SIGN;
        it->is_shared[i] = sign == 0;
    }
}

/* Whether a shared component of the other polytope may meet this one in a set of its full
 * dimension. */
static bool may_repeat(const join_operand *other, const taut_polytope_solution *own)
{
    taut_polytope_store store = {0};
    const taut_polytope *last = NULL;
    bool may = false;
    for (int i = 0; !may && i < other->found.solutions.count; i++) {
        const taut_polytope_solution *known = &other->found.solutions.at[i];
        if (!other->is_shared[i] || known->solution_box.dimension == 0 || known->polytope == last)
            continue;
        last = known->polytope;
        const taut_polytope *common = own->polytope;
        for (int j = 0; j < last->constraints.count; j++)
            common = taut_polytope_cut(&store, common, last->constraints.at[j]);
        may = common->dimension >= own->solution_box.dimension;
    }
    taut_polytope_store_clear(&store);
    return may;
}

/* What both polytopes hold is in both lists, maybe as the boundary of something larger. So the
 * second gives up the components that it shares, and the first those that the second has only as
 * such a boundary. */
static taut_polytope_solutions join(const taut_polytope_search *search, join_operand operands[2])
{
    mark_shared(&operands[0], search->kernel);
    mark_shared(&operands[1], search->kernel);
    taut_polytope_solutions both = {.undecided =
                                        operands[0].found.undecided + operands[1].found.undecided};
    for (int k = 0; k < 2; k++) {
        for (int i = 0; i < operands[k].found.solutions.count; i++) {
            taut_polytope_solution *own = &operands[k].found.solutions.at[i];
            bool is_kept = !operands[k].is_shared[i] || (own->solution_box.dimension > 0 &&
                                                         k == 0 && may_repeat(&operands[1], own));
            const taut_polytope_solution *same_point =
                k == 0 && !is_kept && own->solution_box.dimension == 0
                    ? find_point(&both.undecided, search, &operands[1].found, own)
                    : NULL;
            if (same_point)
                own->solution_box.multiplicity = FLINT_MAX(own->solution_box.multiplicity,
                                                           same_point->solution_box.multiplicity);
            if (is_kept || same_point)
                TAUT_PUSH(&both.solutions, *own);
            else
                clear_solution(own);
        }
        TAUT_RELEASE(&operands[k].found.solutions);
        free(operands[k].is_shared);
    }
    return both;
}

/* ---- A polytope that needs no more cuts ---- */

typedef struct {
    taut_polytope_solutions found;
    TAUT_ARRAY(arb_struct) boxes; /* in which each is alone */
} kink_points;

static bool is_link_of_earlier_tie(const taut_parametric_system *parametric, int tie,
                                   taut_affine_vector link)
{
    for (int i = 0; i < tie; i++)
        for (int j = 0; j < parametric->ties.at[i].count; j++)
            if (parametric->ties.at[i].links[j].x == link.x)
                return true;
    return false;
}

/* The isolated solutions at which a link vanishes. The rest is left to the solver. */
static void add_kink_points(kink_points *points, const taut_polytope_search *search,
                            const taut_polytope *polytope, taut_affine_vector link)
{
    const taut_polytope *kink = taut_polytope_slice(
        search->store, taut_polytope_slice(search->store, polytope, link.x), link.y);
    taut_polytope_solutions found = taut_solve_in_polytope(search, kink);
    for (int i = 0; i < found.solutions.count; i++) {
        taut_polytope_solution *point = &found.solutions.at[i];
        arb_ptr box = _arb_vec_init(polytope->dimension);
        if (point->solution_box.dimension == 0 &&
            !find_point(&points->found.undecided, search, &points->found, point) &&
            taut_isolate_at_kink(box, search, polytope, point)) {
            TAUT_PUSH(&points->found.solutions, *point);
            for (int k = 0; k < polytope->dimension; k++) {
                TAUT_PUSH(&points->boxes, box[k]);
                arb_init(box + k);
            }
        } else {
            clear_solution(point);
        }
        _arb_vec_clear(box, polytope->dimension);
    }
    TAUT_RELEASE(&found.solutions);
}

/* An equation that is always true makes the solver keep its components clear of all kinks. */
static void set_equations(taut_equations *equations, const taut_polytope_search *search,
                          const taut_polytope *polytope)
{
    const taut_parametric_system *parametric = search->parametric;
    taut_term_writer writer = {.e = &equations->e, .polytope = polytope};
    taut_affine_form factors[2];
    for (int i = 0; i < parametric->lines.count; i++)
        if (taut_alignment_factors(factors, search->store, polytope, parametric->lines.at[i]) == 0)
            TAUT_PUSH(&equations->terms, taut_alignment_term(&writer, parametric->lines.at[i]));
    for (int i = 0; i < parametric->ties.count; i++)
        TAUT_PUSH(&equations->terms, taut_link_sum_term(&writer, &parametric->ties.at[i]));
    if (search->also_analytic) {
        int term = taut_link_sum_term(&writer, search->also_analytic);
        TAUT_PUSH(&equations->terms,
                  taut_term_multiply(&equations->e, term, taut_term_integer(&equations->e, 0)));
    }
    taut_term_writer_clear(&writer);
}

/* The polytope's bounding box, and a box about its centroid that is far smaller than the polytope
 * is thin. */
static void set_boxes(arb_ptr initial_box, arb_ptr inner, const taut_polytope_search *search,
                      const taut_polytope *polytope)
{
    taut_affine_form numbers = taut_affine_zero(search->store), centroid = numbers + 2;
    slong bits = 0;
    for (int k = 0; k < polytope->dimension; k++) {
        taut_affine_form variable = taut_affine_zero(search->store);
        fmpq_one(variable + polytope->variables[k]);
        taut_polytope_range(numbers, numbers + 1, polytope, variable);
        taut_ball_set_ends(initial_box + k, numbers, numbers + 1);
        fmpq_zero(centroid);
        for (int i = 0; i < polytope->vertices.count; i++) {
            fmpq_add(centroid, centroid, polytope->vertices.at[i] + polytope->variables[k]);
            bits = FLINT_MAX(
                bits, (slong)fmpq_height_bits(polytope->vertices.at[i] + polytope->variables[k]));
        }
        fmpq_div_fmpz(centroid, centroid, &(fmpz){polytope->vertices.count});
        taut_ball_set_ends(inner + k, centroid, centroid);
    }
    for (int k = 0; k < polytope->dimension; k++)
        mag_set_ui_2exp_si(arb_radref(inner + k), 1, -2 * bits - 8);
}

static taut_polytope_solutions solve_in(const taut_polytope_search *search,
                                        const taut_polytope *polytope)
{
    int count = polytope->dimension;
    const taut_parametric_system *parametric = search->parametric;
    taut_equations equations = {.variables = count}, constraints = {.variables = count};
    for (int j = 0; j < polytope->constraints.count; j++)
        if (taut_polytope_may_be_facet(polytope, polytope->constraints.at[j]))
            TAUT_PUSH(&constraints.terms, taut_polytope_term(&constraints.e, polytope,
                                                             polytope->constraints.at[j], NULL));
    if (constraints.terms.count > MOST_CONSTRAINTS) {
        taut_equations_clear(&constraints);
        return (taut_polytope_solutions){.undecided = 1};
    }
    kink_points points = {0};
    for (int i = 0; i < parametric->ties.count; i++)
        for (int j = 0; j < parametric->ties.at[i].count; j++)
            if (!taut_link_factor(polytope, parametric->ties.at[i].links[j]) &&
                !is_link_of_earlier_tie(parametric, i, parametric->ties.at[i].links[j]))
                add_kink_points(&points, search, polytope, parametric->ties.at[i].links[j]);
    set_equations(&equations, search, polytope);
    arb_ptr initial_box = _arb_vec_init(2L * count + 1), inner = initial_box + count;
    set_boxes(initial_box, inner, search, polytope);
    taut_solver_run found = {.effort = search->effort};
    taut_solve_product(
        &found, search->kernel, &equations,
        &(taut_inequalities){&constraints, inner, points.boxes.at, points.found.solutions.count},
        initial_box);

    taut_evaluator evaluator;
    taut_evaluator_init(&evaluator, &equations);
    for (int i = 0; i < found.solution_boxes.count; i++) {
        taut_solution_box solution_box = found.solution_boxes.at[i];
        bool is_analytic =
            solution_box.dimension > 0 &&
            taut_is_analytic(&evaluator, solution_box.box,
                             2 * FLINT_MAX(taut_ball_box_bits(solution_box.box, count), 0) +
                                 FLINT_BITS);
        TAUT_PUSH(&points.found.solutions,
                  (taut_polytope_solution){polytope, solution_box, is_analytic});
    }
    found.solution_boxes.count = 0;
    points.found.undecided += (size_t)found.undecided.count;
    taut_evaluator_clear(&evaluator);
    taut_solver_run_clear(&found);
    for (int i = 0; i < points.boxes.count; i++)
        arb_clear(&points.boxes.at[i]);
    TAUT_RELEASE(&points.boxes);
    _arb_vec_clear(initial_box, 2L * count + 1);
    taut_equations_clear(&equations);
    taut_equations_clear(&constraints);
    return points.found;
}

/* ---- Cutting ---- */

static bool vanishes_on(const taut_polytope *polytope, const fmpq *form)
{
    return !taut_polytope_has_sign(polytope, form, 1) &&
           !taut_polytope_has_sign(polytope, form, -1);
}

/* A form l that changes its sign in the polytope, where a link has the length c |l|; or NULL. */
static taut_affine_form find_kink_hyperplane(const taut_polytope *polytope,
                                             const taut_link_sum *sum)
{
    for (int i = 0; sum && i < sum->count; i++) {
        taut_affine_form factor = taut_link_factor(polytope, sum->links[i]);
        if (factor && taut_polytope_has_sign(polytope, factor, 1) &&
            taut_polytope_has_sign(polytope, factor, -1))
            return factor;
    }
    return NULL;
}

static taut_polytope_solutions search_both(const taut_polytope_search *search,
                                           const taut_polytope *first, const fmpq *first_shared,
                                           const taut_polytope *second, const fmpq *second_shared)
{
    join_operand operands[2] = {
        {.found = taut_solve_in_polytope(search, first), .shared = first_shared}};
    operands[1] =
        (join_operand){.found = taut_solve_in_polytope(search, second), .shared = second_shared};
    return join(search, operands);
}

taut_polytope_solutions taut_solve_in_polytope(const taut_polytope_search *search,
                                               const taut_polytope *polytope)
{
    const taut_parametric_system *parametric = search->parametric;
    taut_polytope_store *store = search->store;
    if (polytope->dimension < 0 || taut_should_stop())
        return (taut_polytope_solutions){.undecided = polytope->dimension >= 0};
    for (int i = 0; i < parametric->lines.count; i++) {
        taut_affine_form factors[2];
        int count = taut_alignment_factors(factors, store, polytope, parametric->lines.at[i]);
        if (count == 1 && !vanishes_on(polytope, factors[0]))
            return taut_solve_in_polytope(search, taut_polytope_slice(store, polytope, factors[0]));
        if (count == 2)
            return search_both(search, taut_polytope_slice(store, polytope, factors[0]), factors[1],
                               taut_polytope_slice(store, polytope, factors[1]), factors[0]);
    }
    taut_affine_form kink = find_kink_hyperplane(polytope, search->also_analytic);
    for (int i = 0; !kink && i < parametric->ties.count; i++)
        kink = find_kink_hyperplane(polytope, &parametric->ties.at[i]);
    if (!kink)
        return solve_in(search, polytope);
    return search_both(search, taut_polytope_cut(store, polytope, kink), kink,
                       taut_polytope_cut(store, polytope, taut_affine_negate(store, kink)), kink);
}
