/* Solves each problem once. */
#include "oracle/decomp/envelope/problem.h"

#include <string.h>

enum { PLACE_BITS = 192 };

static bool holds_target(const taut_target *known, const taut_target *wanted)
{
    taut_target both = *known;
    bool holds = taut_target_absorb(&both, wanted);
    for (int v = 0; holds && v < known->region.patch.dimension; v++)
        holds = both.region.low[v] == known->region.low[v] &&
                both.region.high[v] == known->region.high[v];
    return holds;
}

static bool holds_problem(const taut_problem *known, const taut_problem *wanted)
{
    bool holds = known->count == wanted->count;
    for (int i = 0; holds && i < known->count; i++)
        holds = holds_target(&known->targets[i], &wanted->targets[i]);
    return holds && holds_target(&(taut_target){.region = known->source},
                                 &(taut_target){.region = wanted->source});
}

/* The angle of a polar patch has its whole range already. Returns the next variable. */
static arb_ptr widen(arb_ptr box, taut_region *region)
{
    double size = 0;
    for (int v = 0; v < region->patch.dimension - region->patch.is_polar; v++)
        size = fmax(size, region->high[v] - region->low[v]);
    fmpq ends[2] = {{0, 1}, {0, 1}};
    for (int v = 0; v < region->patch.dimension; v++) {
        if (v == 0 || !region->patch.is_polar) {
            region->low[v] -= size;
            region->high[v] += size;
        }
        taut_rational_set_double(&ends[0], region->low[v]);
        taut_rational_set_double(&ends[1], region->high[v]);
        taut_ball_set_ends(box++, &ends[0], &ends[1]);
    }
    fmpq_clear(&ends[0]);
    fmpq_clear(&ends[1]);
    return box;
}

static taut_region *region_at(taut_problem *problem, int index)
{
    return index == 0 ? &problem->source : &problem->targets[index - 1].region;
}

static void solve_in(taut_solutions *solutions, taut_context *context, const taut_atlas *atlas,
                     const taut_problem *problem, arb_srcptr box)
{
    taut_equations equations;
    taut_problem_equations(&equations, &context->kernel, atlas, problem);
    taut_solve(solutions, &context->kernel, &equations, box);
    taut_equations_clear(&equations);
}

/* Sets a box to the place in the plane of a root's point in a polar patch. Returns the sign of its
 * distance from the pole. */
static int leave_pole(arb_ptr box, taut_kernel *kernel, const taut_atlas *atlas,
                      const taut_patch *patch, taut_root *root, int first)
{
    taut_expression e = {.shift = atlas->shift};
    int sign = taut_root_sign(kernel, root, &e, taut_term_variable(&e, NULL, first));
    taut_end end;
    taut_end_init(&end, patch, &root->solution, first);
    e.terms.count = 0;
    const int place[] = {taut_term_offset(&e, &atlas->axes[0], end.at, TAUT_X),
                         taut_term_offset(&e, &atlas->axes[0], end.at, TAUT_Y)};
    arb_ptr balls = _arb_vec_init(e.terms.count);
    taut_expression_enclose(balls, &e, 2L * PLACE_BITS);
    for (int v = 0; v < 2; v++)
        arb_set(box + v, balls + place[v]);
    _arb_vec_clear(balls, e.terms.count);
    taut_end_clear(&end);
    taut_expression_clear(&e);
    return sign;
}

/* Polar patches serve only to tell the roots from the pole. Each is then found again in the plane,
 * where symmetries are linear. Returns whether that is decided. */
static bool find_in_plane(taut_solutions *out, taut_context *context, const taut_atlas *atlas,
                          taut_problem problem, taut_root *root)
{
    int count = root->equations.variables, sign = 1;
    taut_root_refine(root, PLACE_BITS);
    arb_ptr box = _arb_vec_init(count);
    _arb_vec_set(box, root->tight, count);
    for (int i = 0, first = 0; i <= problem.count;
         first += region_at(&problem, i++)->patch.dimension) {
        taut_patch *patch = &region_at(&problem, i)->patch;
        if (patch->is_polar && sign == 1)
            sign = leave_pole(box + first, &context->kernel, atlas, patch, root, first);
        *patch = *taut_root_patch(atlas, patch);
    }
    for (int v = 0; v < count; v++)
        arb_add_error_2exp_si(box + v, -PLACE_BITS / 2);
    taut_solutions found = {.effort = out->effort};
    if (sign == 1)
        solve_in(&found, context, atlas, &problem, box);
    while (found.pieces.count > 0)
        TAUT_PUSH(&out->pieces, TAUT_POP(&found.pieces));
    bool decided = sign != TAUT_UNKNOWN_SIGN && found.undecided.count == 0;
    taut_solutions_clear(&found);
    _arb_vec_clear(box, count);
    return decided;
}

/* On the widened regions, which it leaves in the problem. */
static bool solve(taut_solutions *out, taut_context *context, const taut_atlas *atlas,
                  taut_problem *problem)
{
    arb_ptr box = _arb_vec_init(TAUT_MOST_VARIABLES), next = box;
    bool is_polar = false;
    for (int i = 0; i <= problem->count; i++) {
        next = widen(next, region_at(problem, i));
        is_polar = is_polar || region_at(problem, i)->patch.is_polar;
    }
    taut_solutions polar = *out, *found = is_polar ? &polar : out;
    solve_in(found, context, atlas, problem, box);
    _arb_vec_clear(box, TAUT_MOST_VARIABLES);
    bool solved = found->undecided.count == 0;
    out->variables = found->variables;
    for (int i = 0; solved && i < polar.pieces.count; i++)
        solved = polar.pieces.at[i].dimension > 0 ||
                 find_in_plane(out, context, atlas, *problem, polar.pieces.at[i].root);
    taut_solutions_clear(&polar);
    return solved;
}

bool taut_ledger_solve(taut_solutions *solutions, taut_ledger *ledger, taut_context *context,
                       const taut_atlas *atlas, const taut_problem *problem, int attempt)
{
    static const int efforts[TAUT_LAST_ATTEMPT + 1] = {24, 500, 2000, 30000};
    *solutions =
        (taut_solutions){.effort = efforts[attempt], .stopped = taut_is_stopped, .data = context};
    bool has_failed = false;
    int key[2 * TAUT_MOST_TIED] = {0};
    memcpy(key, problem->targets->paths, (size_t)problem->targets->count * sizeof(taut_anchors));
    ledger->latest.width = TAUT_COUNT_OF(key);
    int latest = taut_table_get(&ledger->latest, key);
    for (int i = latest; i >= 0; i = ledger->entries.at[i].earlier) {
        const taut_ledger_entry *known = &ledger->entries.at[i];
        if ((known->attempt >= 0 && known->attempt < attempt) ||
            !holds_problem(&known->problem, problem))
            continue;
        if (known->attempt < 0)
            return true;
        has_failed = has_failed || attempt > 0;
    }
    if (has_failed)
        return false;

    taut_ledger_entry entry = {*problem, attempt, latest};
    bool solved = solve(solutions, context, atlas, &entry.problem);
    entry.attempt = solved ? -1 : attempt;
    if (solved || attempt > 0) {
        *taut_table_at(&ledger->latest, key) = ledger->entries.count;
        TAUT_PUSH(&ledger->entries, entry);
    }
    if (!solved)
        taut_solutions_clear(solutions);
    return solved;
}

void taut_ledger_clear(taut_ledger *ledger)
{
    TAUT_RELEASE(&ledger->entries);
    taut_table_clear(&ledger->latest);
}
