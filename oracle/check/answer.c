/* Judges the answer of a claim, by the kind of its query. The tolerances are the user's, and each
 * comparison with them is exact. */
#include "oracle/check/verdict.h"

static taut_status judge(taut_verdict *verdict, taut_context *context, const taut_query *query)
{
    TAUT_TRY(taut_poll(context));
    if (verdict->claim->kind == TAUT_QUERY_FARTHEST) {
        TAUT_TRY(taut_judge_farthest(verdict, context));
    } else if (verdict->claim->kind == TAUT_QUERY_VISIBLE) {
        int wedge = -1;
        bool visible =
            taut_user_obstruction_find(&verdict->user_obstruction, &wedge, &context->kernel,
                                       query->domain, &query->s, query->t.point);
        if (visible != verdict->claim->visible)
            verdict->reason = TAUT_WRONG_VISIBILITY;
    } else {
        TAUT_TRY(taut_answer_query(&verdict->shortest, context, verdict->domain, query));
        TAUT_TRY(taut_judge_path(verdict, context, query));
    }
    return TAUT_OK;
}

static taut_status judge_between_ends(taut_verdict *verdict, taut_context *context)
{
    const taut_claim *claim = verdict->claim;
    bool has_end = claim->kind != TAUT_QUERY_FARTHEST;
    /* A row with an end outside the domain is bad after a stop too, while there is time to tell. */
    if (context->stop.has_stopped && taut_seconds_now() > context->stop.ends_at + 0.5)
        return taut_poll(context);
    taut_query query;
    taut_status status = taut_indexed_query_init(&query, context, verdict->domain, &claim->s,
                                                 has_end ? &claim->t : &claim->s);
    if (status == TAUT_OK && !has_end)
        status = taut_require_bounded(context, verdict->domain, "a farthest point");
    if (status == TAUT_OK)
        status = judge(verdict, context, &query);
    taut_query_clear(&query);
    return status;
}

static taut_status require_answer(taut_context *context, const taut_claim *claim)
{
    if (claim->failure.size > 0)
        return TAUT_OK;
    if (claim->answer_error)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "%s", claim->answer_error);
    static const char *const wanted[] = {"a length or a path", "\"visible\"",
                                         "\"value\" or \"t\"", "\"root\"",
                                         "\"points\"",         "\"value\", or \"s\" and \"t\"",
                                         "\"value\" or \"s\""};
    if (claim->has_visible || claim->denies_path || claim->has_length || claim->has_path ||
        claim->has_point || claim->has_root || claim->lists_answers)
        return TAUT_OK;
    return TAUT_FAIL(context, TAUT_BAD_INPUT, "nothing is claimed: give %s", wanted[claim->kind]);
}

taut_status taut_judge_answer(taut_verdict *verdict, taut_context *context)
{
    const taut_claim *claim = verdict->claim;
    TAUT_TRY(require_answer(context, claim));
    if (claim->kind == TAUT_QUERY_EVENTS)
        return taut_judge_events(verdict, context);
    if (taut_claim_is_on_domain(claim))
        return taut_judge_optimum(verdict, context);
    return judge_between_ends(verdict, context);
}
