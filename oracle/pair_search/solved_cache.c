/* Solves each tie system once. A system counts as solved only if an entry has the same paths and
 * parametrisations, on boxes that hold its own. */
#include "oracle/pair_search/tie_system.h"

#include <string.h>

#include "oracle/pair_search/tuning.h"

enum { POSITION_BITS = 192 };

static bool holds_target(const taut_target *known, const taut_target *wanted)
{
    taut_target both = *known;
    bool holds = taut_target_absorb(&both, wanted);
    for (int v = 0; holds && v < known->box.param.dimension; v++)
        holds = both.box.ranges[v].low == known->box.ranges[v].low &&
                both.box.ranges[v].high == known->box.ranges[v].high;
    return holds;
}

static bool holds_tie_system(const taut_tie_system *known, const taut_tie_system *wanted)
{
    bool holds = known->count == wanted->count;
    for (int i = 0; holds && i < known->count; i++)
        holds = holds_target(&known->targets[i], &wanted->targets[i]);
    return holds && holds_target(&(taut_target){.box = known->source},
                                 &(taut_target){.box = wanted->source});
}

/* The angle of a polar box has its whole range already. Returns the next variable. */
static arb_ptr widen(arb_ptr box, taut_param_box *param_box)
{
    double size = 0;
    for (int v = 0; v < param_box->param.dimension - param_box->param.is_polar; v++)
        size = fmax(size, param_box->ranges[v].high - param_box->ranges[v].low);
    fmpq ends[2] = {{0, 1}, {0, 1}};
    for (int v = 0; v < param_box->param.dimension; v++) {
        if (v == 0 || !param_box->param.is_polar) {
            param_box->ranges[v].low -= size;
            param_box->ranges[v].high += size;
        }
        taut_rational_set_double(&ends[0], param_box->ranges[v].low);
        taut_rational_set_double(&ends[1], param_box->ranges[v].high);
        taut_ball_set_ends(box++, &ends[0], &ends[1]);
    }
    fmpq_clear(&ends[0]);
    fmpq_clear(&ends[1]);
    return box;
}

static taut_param_box *box_at(taut_tie_system *tie_system, int index)
{
    return index == 0 ? &tie_system->source : &tie_system->targets[index - 1].box;
}

static void solve_in(taut_solver_run *solver_run, taut_context *context,
                     const taut_search_space *space, const taut_tie_system *tie_system,
                     arb_srcptr box)
{
    taut_equations equations;
    taut_tie_system_equations(&equations, &context->kernel, space, tie_system);
    taut_solve(solver_run, &context->kernel, &equations, box);
    taut_equations_clear(&equations);
}

/* Sets a box to the parameters in the plane of a point that a solution gives in polar ones.
 * Returns the sign of its distance from the pole. */
static int leave_pole(arb_ptr box, taut_kernel *kernel, const taut_search_space *space,
                      const taut_simplex_param *param, taut_solution *solution, int first)
{
    taut_expression e = {.shift = space->shift};
    int sign = taut_solution_sign(kernel, solution, &e, taut_term_variable(&e, NULL, first));
    taut_implicit_point end;
    taut_implicit_point_init(&end, param, &solution->assignment, first);
    e.terms.count = 0;
    const int offsets[] = {taut_term_offset(&e, &space->axes[0], end.at, TAUT_X),
                           taut_term_offset(&e, &space->axes[0], end.at, TAUT_Y)};
    arb_ptr balls = _arb_vec_init(e.terms.count);
    taut_expression_enclose(balls, &e, 2L * POSITION_BITS);
    for (int v = 0; v < 2; v++)
        arb_set(box + v, balls + offsets[v]);
    _arb_vec_clear(balls, e.terms.count);
    taut_implicit_point_clear(&end);
    taut_expression_clear(&e);
    return sign;
}

/* Polar parameters serve only to tell the solutions from the pole. Each is then found again in
 * the plane, where symmetries are linear. Returns whether that is decided. */
static bool find_in_plane(taut_solver_run *out, taut_context *context,
                          const taut_search_space *space, taut_tie_system tie_system,
                          taut_solution *solution)
{
    int count = solution->equations.variables, sign = 1;
    taut_solution_refine(solution, POSITION_BITS);
    arb_ptr box = _arb_vec_init(count);
    _arb_vec_set(box, solution->tight, count);
    for (int i = 0, first = 0; i <= tie_system.count;
         first += box_at(&tie_system, i++)->param.dimension) {
        taut_simplex_param *param = &box_at(&tie_system, i)->param;
        if (param->is_polar && sign == 1)
            sign = leave_pole(box + first, &context->kernel, space, param, solution, first);
        *param = *taut_solution_param(space, param);
    }
    for (int v = 0; v < count; v++)
        arb_add_error_2exp_si(box + v, -POSITION_BITS / 2);
    taut_solver_run found = {.effort = out->effort};
    if (sign == 1)
        solve_in(&found, context, space, &tie_system, box);
    while (found.solution_boxes.count > 0)
        TAUT_PUSH(&out->solution_boxes, TAUT_POP(&found.solution_boxes));
    bool decided = sign != TAUT_UNKNOWN_SIGN && found.undecided.count == 0;
    taut_solver_run_clear(&found);
    _arb_vec_clear(box, count);
    return decided;
}

/* On the widened boxes, which it leaves in the tie system. */
static bool solve(taut_solver_run *out, taut_context *context, const taut_search_space *space,
                  taut_tie_system *tie_system)
{
    arb_ptr box = _arb_vec_init(TAUT_MOST_VARIABLES), next = box;
    bool is_polar = false;
    for (int i = 0; i <= tie_system->count; i++) {
        next = widen(next, box_at(tie_system, i));
        is_polar = is_polar || box_at(tie_system, i)->param.is_polar;
    }
    taut_solver_run polar = *out, *found = is_polar ? &polar : out;
    solve_in(found, context, space, tie_system, box);
    _arb_vec_clear(box, TAUT_MOST_VARIABLES);
    bool solved = found->undecided.count == 0;
    out->variables = found->variables;
    for (int i = 0; solved && i < polar.solution_boxes.count; i++)
        solved =
            polar.solution_boxes.at[i].dimension > 0 ||
            find_in_plane(out, context, space, *tie_system, polar.solution_boxes.at[i].solution);
    taut_solver_run_clear(&polar);
    return solved;
}

bool taut_solved_cache_solve(taut_solver_run *solver_run, taut_solved_cache *solved_cache,
                             taut_context *context, const taut_search_space *space,
                             const taut_tie_system *tie_system, int attempt)
{
    *solver_run = (taut_solver_run){
        .effort = taut_effort_of(attempt), .stopped = taut_is_stopped, .data = context};
    bool has_failed = false;
    int key[2 * TAUT_MOST_TIED] = {0};
    memcpy(key, tie_system->targets->paths,
           (size_t)tie_system->targets->count * sizeof(taut_anchors));
    solved_cache->latest.width = TAUT_COUNT_OF(key);
    int latest = taut_table_get(&solved_cache->latest, key);
    for (int i = latest; i >= 0; i = solved_cache->entries.at[i].earlier) {
        const taut_solved_cache_entry *known = &solved_cache->entries.at[i];
        if ((known->attempt >= 0 && known->attempt < attempt) ||
            !holds_tie_system(&known->tie_system, tie_system))
            continue;
        if (known->attempt < 0)
            return true;
        has_failed = has_failed || attempt > 0;
    }
    if (has_failed)
        return false;

    taut_solved_cache_entry entry = {*tie_system, attempt, latest};
    bool solved = solve(solver_run, context, space, &entry.tie_system);
    entry.attempt = solved ? -1 : attempt;
    if (solved || attempt > 0) {
        *taut_table_at(&solved_cache->latest, key) = solved_cache->entries.count;
        TAUT_PUSH(&solved_cache->entries, entry);
    }
    if (!solved)
        taut_solver_run_clear(solver_run);
    return solved;
}

void taut_solved_cache_clear(taut_solved_cache *solved_cache)
{
    TAUT_RELEASE(&solved_cache->entries);
    taut_table_clear(&solved_cache->latest);
}
