/* The subdivision of solver.h. Start reading at examine. */
#include "algebra/solver.h"

#include "exact/support/invariant.h"
#include "exact/support/stop.h"

enum { GUARD_BITS = 64, DEEPEST_BITS = 2000, MOST_MULTIPLICITY = 8, LONGEST_DERIVATIVE = 20000 };

typedef struct {
    arb_ptr box;
    int depth;
} pending_box;

typedef struct {
    taut_solver_run *out;
    taut_kernel *kernel;
    const taut_equations *equations;
    int count;
    arb_srcptr initial_box;
    taut_evaluator evaluator;
    slong precision;
    TAUT_ARRAY(pending_box) queue;
    TAUT_ARRAY(arb_ptr) empty; /* boxes that hold nothing to list */
    bool was_refused;          /* the last box's component, by decide_component */
} solver;

static void free_box(arb_ptr box, int count)
{
    _arb_vec_clear(box, count + 1);
}

static bool is_covered(const solver *s, arb_srcptr box)
{
    for (int i = s->out->solution_boxes.count - 1; i >= 0; i--)
        if (taut_ball_box_contains(s->out->solution_boxes.at[i].box, box, s->count))
            return true;
    for (int i = 0; i < s->empty.count; i++)
        if (taut_ball_box_contains(s->empty.at[i], box, s->count))
            return true;
    return s->out->is_excluded && s->out->is_excluded(s->out->data, box);
}

/* 0 if the equations that are no pivots hold at a solution, 1 if one fails, or
 * TAUT_UNKNOWN_SIGN. */
static int others_fail(const solver *s, taut_solution *solution, const taut_pivots *pivots)
{
    int fails = 0;
    for (int i = 0; fails != 1 && i < s->equations->terms.count; i++) {
        int sign = taut_pivots_have_row(pivots, i)
                       ? 0
                       : taut_solution_sign(s->kernel, solution, &s->equations->e,
                                            s->equations->terms.at[i]);
        fails = sign ? abs(sign) : fails;
    }
    return fails;
}

/* A solution is inside its box, so refining shows it to be in another's box or not that one. */
static bool is_listed(const solver *s, taut_solution *solution)
{
    for (int i = 0; i < s->out->solution_boxes.count; i++) {
        taut_solution_box known = s->out->solution_boxes.at[i];
        for (slong bits = GUARD_BITS;
             known.dimension == 0 &&
             taut_ball_box_overlaps(known.solution->tight, solution->tight, s->count) &&
             !taut_should_stop();
             bits *= 2) {
            if (taut_ball_box_contains(known.box, solution->tight, s->count))
                return true;
            taut_solution_refine(solution, bits);
            taut_solution_refine(known.solution, bits);
        }
    }
    return false;
}

/* Takes over the solution, which is the only possible one in the box. */
static bool decide_point(solver *s, taut_solution *solution, arb_srcptr box,
                         const taut_pivots *pivots, int multiplicity)
{
    int fails = is_listed(s, solution) ? 1
                : taut_should_stop()   ? TAUT_UNKNOWN_SIGN
                                       : others_fail(s, solution, pivots);
    if (fails == 0)
        TAUT_PUSH(&s->out->solution_boxes, (taut_solution_box){0, multiplicity, solution,
                                                               taut_ball_box_copy(box, s->count)});
    if (fails == 1)
        TAUT_PUSH(&s->empty, taut_ball_box_copy(box, s->count));
    if (fails != 0)
        taut_solution_free(solution);
    return fails != TAUT_UNKNOWN_SIGN;
}

static void list_rows(int *terms, const taut_equations *equations, const taut_pivots *pivots)
{
    for (int i = 0; i < pivots->rank; i++)
        terms[i] = equations->terms.at[pivots->rows[i]];
}

static bool try_simple_solution(solver *s, arb_srcptr box, const taut_pivots *pivots)
{
    arb_ptr wider = taut_ball_box_copy(box, s->count);
    int terms[TAUT_MOST_VARIABLES] = {0};
    list_rows(terms, s->equations, pivots);
    taut_solution *solution = taut_ball_box_certify(wider, &s->evaluator, pivots, s->precision)
                                  ? taut_solution_new(&s->equations->e, terms, s->count, wider)
                                  : NULL;
    free_box(wider, s->count);
    return solution && decide_point(s, solution, solution->box, pivots, 1);
}

int taut_term_fixing_parameter(taut_expression *e, int variable, const arb_t ball, slong bits)
{
    taut_sqrt_sum value = {0};
    fmpq rational = {0, 1};
    arf_get_fmpq(&rational, arb_midref(ball));
    taut_sqrt_sum_add_rational(&value, &rational);
    fmpq_set_si(&rational, 1, 1);
    taut_rational_scale(&rational, 2, -bits - GUARD_BITS / 2);
    taut_sqrt_sum_add_sqrt(&value, &rational, &(fmpz){(slong)n_nth_prime(10000 + (ulong)variable)});
    int term = taut_term_variable(e, NULL, variable);
    term = taut_term_subtract(e, term, taut_term_kept(e, &value));
    fmpq_clear(&rational);
    taut_sqrt_sum_clear(&value);
    return term;
}

taut_solution *taut_component_point(const taut_component *component, arb_srcptr near)
{
    const taut_equations *equations = component->evaluator->equations;
    const taut_pivots *pivots = component->pivots;
    taut_expression e = {0};
    int terms[TAUT_MOST_VARIABLES] = {0}, count = pivots->rank, variables = equations->variables;
    unsigned parameters = 0;
    slong precision = component->precision;
    arb_ptr box = taut_ball_box_copy(component->box, variables);
    list_rows(terms, equations, pivots);
    taut_expression_import(&e, &equations->e, terms, count);
    for (int v = 0; v < variables; v++) {
        if (taut_pivots_have_column(pivots, v))
            continue;
        slong bits = FLINT_MIN(taut_ball_box_bits(near + v, 1), DEEPEST_BITS);
        parameters |= 1U << v;
        terms[count++] = taut_term_fixing_parameter(&e, v, near + v, bits);
        arb_set(box + v, near + v);
        mag_set_ui_2exp_si(arb_radref(box + v), 1, -bits - GUARD_BITS / 4);
        precision = FLINT_MAX(precision, GUARD_BITS + bits);
    }
    for (int round = 0; round < 4; round++)
        taut_ball_box_contract(box, component->evaluator, pivots, precision);
    taut_pivots unused;
    taut_solution *solution = taut_eliminate(&unused, component->evaluator, box, ~0U, precision)
                                  ? taut_solution_new(&e, terms, variables, box)
                                  : NULL;
    free_box(box, variables);
    taut_expression_clear(&e);
    if (solution && taut_ball_box_contains(component->box, solution->tight, variables)) {
        solution->parameters = parameters;
        return solution;
    }
    taut_solution_free(solution);
    return NULL;
}

/* A component that only passes near the initial box is not listed, unless it continues one that is.
 * That saves work and proves nothing: the box of one that is not listed is cut, and one that is
 * listed may still miss the initial box. */
static bool is_wanted(const solver *s, const taut_solution *solution, arb_srcptr box)
{
    bool wanted = taut_ball_box_overlaps(s->initial_box, solution->tight, s->count);
    for (int i = 0; !wanted && i < s->out->solution_boxes.count; i++)
        wanted = s->out->solution_boxes.at[i].dimension > 0 &&
                 taut_ball_box_overlaps(s->out->solution_boxes.at[i].box, box, s->count);
    return wanted;
}

static void scale_parameters(arb_ptr box, const solver *s, const taut_pivots *pivots,
                             ulong quarters)
{
    for (int v = 0; v < s->count; v++) {
        if (taut_pivots_have_column(pivots, v))
            continue;
        mag_mul_ui(arb_radref(box + v), arb_radref(box + v), quarters);
        mag_mul_2exp_si(arb_radref(box + v), arb_radref(box + v), -2);
    }
}

/* The component is connected. So if no radicand vanishes in the box, what is zero near one of its
 * points is zero all over it. Across a kink that fails, as |x| - x shows. */
static bool try_component(solver *s, arb_ptr box, const taut_pivots *pivots, int level)
{
    bool is_handed_on = s->out->decide_component != NULL;
    if (is_handed_on)
        scale_parameters(box, s, pivots, 6);
    if (!taut_ball_box_certify(box, &s->evaluator, pivots, s->precision) ||
        (pivots->rank < s->equations->terms.count &&
         !taut_is_analytic(&s->evaluator, box, s->precision)))
        return false;
    const taut_component component = {&s->evaluator, pivots, box, s->precision, level};
    taut_solution *solution = taut_component_point(&component, box);
    if (!solution || !(is_handed_on || is_wanted(s, solution, box)) ||
        others_fail(s, solution, pivots) != 0) {
        taut_solution_free(solution);
        return false;
    }
    if (!is_handed_on) {
        TAUT_PUSH(&s->out->solution_boxes, (taut_solution_box){s->count - pivots->rank, 0, solution,
                                                               taut_ball_box_copy(box, s->count)});
        return true;
    }
    s->was_refused = !s->out->decide_component(s->out->data, &component, solution);
    if (!s->was_refused) {
        scale_parameters(box, s, pivots, 3);
        TAUT_PUSH(&s->empty, taut_ball_box_copy(box, s->count));
    }
    return !s->was_refused;
}

/* The pivots' equations, then one more and its derivatives along their arc, up to the first that is
 * not zero in the box. Returns the order of that one, or 0. */
static int differentiate(taut_equations *chain, const solver *s, arb_srcptr box,
                         const taut_pivots *pivots, int row, int most)
{
    int terms[TAUT_MOST_VARIABLES] = {0};
    list_rows(terms, s->equations, pivots);
    terms[pivots->rank] = s->equations->terms.at[row];
    taut_equations_import(chain, &s->equations->e, terms, s->count);
    for (int order = 1;
         order <= most && chain->e.terms.count < LONGEST_DERIVATIVE && !taut_should_stop();
         order++) {
        int term =
            taut_term_derivative(&chain->e, chain->terms.at, s->count, TAUT_LAST(&chain->terms));
        TAUT_PUSH(&chain->terms, term);
        taut_equations last = {chain->e, s->count, {&term, 1, 1}}; /* borrowed */
        taut_evaluator it;
        taut_pivots unused;
        taut_evaluator_init(&it, &last);
        bool clear = !taut_eliminate(&unused, &it, box, 0, s->precision);
        taut_evaluator_clear(&it);
        if (clear)
            return order;
    }
    return 0;
}

static bool chain_holds(const solver *s, taut_solution *solution, const taut_equations *chain,
                        int first, int end)
{
    for (int i = first; i < end; i++)
        if (taut_solution_sign(s->kernel, solution, &chain->e, chain->terms.at[i]) != 0)
            return false;
    return true;
}

/* A function whose derivative of order m is never zero has at most m zeros, counted with their
 * multiplicity. So one at which the lower derivatives vanish is the only one. */
static bool try_multiple_solution(solver *s, arb_srcptr box, taut_pivots pivots, int row, int most)
{
    TAUT_INVARIANT(pivots.rank == s->count - 1); /* Rolle's theorem needs an arc */
    taut_equations chain = {.variables = s->count};
    int order = differentiate(&chain, s, box, &pivots, row, most), last = chain.terms.count - 2;
    taut_solution *hint = s->out->hint, *solution = NULL;
    if (order > 1 && hint && taut_ball_box_contains(box, hint->tight, s->count) &&
        chain_holds(s, hint, &chain, 0, last + 1)) {
        solution = taut_solution_copy(hint);
    } else if (order > 1) {
        int terms[TAUT_MOST_VARIABLES];
        for (int i = 0; i < s->count; i++)
            terms[i] = chain.terms.at[i < pivots.rank ? i : last];
        solution = taut_solution_new(&chain.e, terms, s->count, box);
        if (solution && !(taut_ball_box_contains(box, solution->tight, s->count) &&
                          chain_holds(s, solution, &chain, pivots.rank, last))) {
            taut_solution_free(solution);
            solution = NULL;
        }
    }
    taut_equations_clear(&chain);
    pivots.rows[pivots.rank++] = row;
    return solution && decide_point(s, solution, box, &pivots, order);
}

/* The tests cost much, so they are tried on ever fewer levels, and for high orders late. The box is
 * widened first, to hold a solution that is just outside. */
static bool try_singular(solver *s, pending_box it, const taut_pivots *pivots)
{
    enum { FIRST_MULTIPLE_LEVEL = 8, WIDENING = 4, CORANK_TWO_MULTIPLICITY = 4 };
    int level = it.depth / s->count + 2 * FIRST_MULTIPLE_LEVEL * s->out->is_singular;
    bool is_due = level <= FIRST_MULTIPLE_LEVEL || !(level & (level - 1));
    if (it.depth % s->count != 0 || !(is_due || s->out->decide_component))
        return false;
    arb_ptr box = taut_ball_box_copy(it.box, s->count);
    bool decided = try_component(s, box, pivots, level);
    int corank = s->count - pivots->rank;
    if (!decided && !s->was_refused && is_due && corank <= 2 && level >= FIRST_MULTIPLE_LEVEL) {
        for (int v = 0; v < s->count; v++)
            mag_mul_ui(arb_radref(box + v), arb_radref(it.box + v), WIDENING);
        bool is_smooth = taut_ball_box_certify(box, &s->evaluator, pivots, s->precision);
        taut_solution *corank_two =
            is_smooth && corank == 2 && s->equations->terms.count >= s->count
                ? taut_find_corank_two_solution(s->kernel, s->equations, pivots, box, s->precision)
                : NULL;
        decided = corank_two && decide_point(s, corank_two, box, pivots, CORANK_TWO_MULTIPLICITY);
        for (int row = 0; is_smooth && corank == 1 && !decided && row < s->equations->terms.count;
             row++)
            decided = !taut_pivots_have_row(pivots, row) &&
                      try_multiple_solution(s, box, *pivots, row,
                                            FLINT_MIN(level / 4, MOST_MULTIPLICITY));
    }
    free_box(box, s->count);
    return decided;
}

/* Along the widest variable that occurs, or of all if the trouble is not with the equations. */
static void split(solver *s, pending_box it)
{
    unsigned occur = s->was_refused ? ~0U : 0;
    for (int i = 0; i < s->equations->terms.count; i++)
        occur |= s->evaluator.depends[s->equations->terms.at[i]];
    int widest = occur ? __builtin_ctz(occur) : 0;
    for (int v = widest; v < s->count; v++)
        if (occur >> v & 1 && mag_cmp(arb_radref(it.box + v), arb_radref(it.box + widest)) > 0)
            widest = v;
    arf_t step;
    arf_init(step);
    for (int side = 0; side < 2; side++) {
        arb_ptr half = taut_ball_box_copy(it.box, s->count), cut = half + widest;
        slong share = side ? (1 << TAUT_CUT_BITS) - TAUT_CUT_NUMERATOR : TAUT_CUT_NUMERATOR;
        arf_set_mag(step, arb_radref(cut));
        arf_mul_si(step, step, ((1 << TAUT_CUT_BITS) - share) * (side ? 1 : -1), ARF_PREC_EXACT,
                   ARF_RND_NEAR);
        arf_mul_2exp_si(step, step, -TAUT_CUT_BITS);
        arf_add(arb_midref(cut), arb_midref(cut), step, ARF_PREC_EXACT, ARF_RND_NEAR);
        mag_mul_ui(arb_radref(cut), arb_radref(cut), (ulong)share);
        mag_mul_2exp_si(arb_radref(cut), arb_radref(cut), -TAUT_CUT_BITS);
        TAUT_PUSH(&s->queue, (pending_box){half, it.depth + 1});
    }
    arf_clear(step);
}

/* One step of the subdivision. Only the first two exits discard anything. False if the box stays
 * undecided. */
static bool examine(solver *s, pending_box it)
{
    taut_pivots pivots;
    s->was_refused = false;
    s->precision = GUARD_BITS +
                   3 * FLINT_MAX(0, FLINT_MIN(taut_ball_box_bits(it.box, s->count), DEEPEST_BITS));
    if (is_covered(s, it.box) || !taut_eliminate(&pivots, &s->evaluator, it.box, ~0U, s->precision))
        return true;
    if (pivots.rank == s->count ? try_simple_solution(s, it.box, &pivots)
                                : try_singular(s, it, &pivots))
        return true;
    if (s->count == 0 || taut_ball_box_bits(it.box, s->count) > DEEPEST_BITS)
        return false;
    split(s, it);
    return true;
}

void taut_solve(taut_solver_run *solver_run, taut_kernel *kernel, const taut_equations *equations,
                arb_srcptr initial_box)
{
    TAUT_INVARIANT(equations->variables <= TAUT_MOST_VARIABLES);
    solver s = {.out = solver_run,
                .kernel = kernel,
                .equations = equations,
                .initial_box = initial_box,
                .count = solver_run->variables = equations->variables};
    taut_evaluator_init(&s.evaluator, equations);
    s.evaluator.bounds_kinks = solver_run->decide_component != NULL;
    TAUT_PUSH(&s.queue, (pending_box){taut_ball_box_copy(initial_box, s.count), 0});
    bool going = true;
    for (int i = 0; i < s.queue.count; i++) {
        pending_box it = s.queue.at[i];
        going = going && i < solver_run->effort && !taut_should_stop() &&
                !(solver_run->stopped && solver_run->stopped(solver_run->data));
        if (going ? examine(&s, it) : !taut_should_stop() && is_covered(&s, it.box))
            free_box(it.box, s.count);
        else
            TAUT_PUSH(&solver_run->undecided, it.box);
    }
    for (int i = 0; i < s.empty.count; i++)
        free_box(s.empty.at[i], s.count);
    TAUT_RELEASE(&s.empty);
    TAUT_RELEASE(&s.queue);
    taut_evaluator_clear(&s.evaluator);
}

void taut_solver_run_clear(taut_solver_run *solver_run)
{
    for (int i = 0; i < solver_run->solution_boxes.count; i++) {
        taut_solution_free(solver_run->solution_boxes.at[i].solution);
        free_box(solver_run->solution_boxes.at[i].box, solver_run->variables);
    }
    for (int i = 0; i < solver_run->undecided.count; i++)
        free_box(solver_run->undecided.at[i], solver_run->variables);
    TAUT_RELEASE(&solver_run->solution_boxes);
    TAUT_RELEASE(&solver_run->undecided);
}
