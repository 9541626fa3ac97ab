/* Solves each problem once. */
#include "oracle/envelope/problem.h"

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

bool taut_ledger_solve(taut_solutions *solutions, taut_ledger *ledger, taut_context *context,
                       const taut_atlas *atlas, const taut_problem *problem, int attempt)
{
    static const int efforts[TAUT_LAST_ATTEMPT + 1] = {24, 500, 2000, 8000};
    *solutions =
        (taut_solutions){.effort = efforts[attempt], .stopped = taut_is_stopped, .data = context};
    bool has_failed = false;
    for (int i = ledger->count - 1; i >= 0; i--) {
        const taut_ledger_entry *known = &ledger->at[i];
        if ((known->attempt >= 0 && known->attempt < attempt) ||
            !holds_problem(&known->problem, problem))
            continue;
        if (known->attempt < 0)
            return true;
        has_failed = has_failed || attempt > 0;
    }
    if (has_failed)
        return false;

    taut_ledger_entry entry = {*problem, attempt};
    taut_equations equations;
    taut_problem_equations(&equations, &context->kernel, atlas, problem);
    arb_ptr box = _arb_vec_init(equations.variables + 1), next = widen(box, &entry.problem.source);
    for (int i = 0; i < problem->count; i++)
        next = widen(next, &entry.problem.targets[i].region);
    taut_solve(solutions, &context->kernel, &equations, box);
    _arb_vec_clear(box, equations.variables + 1);
    taut_equations_clear(&equations);
    bool solved = solutions->undecided.count == 0;
    entry.attempt = solved ? -1 : attempt;
    if (solved || attempt > 0)
        TAUT_PUSH(ledger, entry);
    if (!solved)
        taut_solutions_clear(solutions);
    return solved;
}
