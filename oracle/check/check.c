/* Judging claims. The tolerances are the user's, and each comparison with them is exact. */
#include "filters/length.h"
#include "oracle/check/snap.h"
#include "oracle/check/verdict.h"

/* Whether sign * excess is at most rel times the shortest length, or at most abs. */
static bool is_tolerated(taut_context *context, const taut_verdict *verdict, int sign)
{
    taut_root_sum margin = {0};
    taut_root_sum_add(&margin, 1, &verdict->shortest->length.sum);
    taut_root_sum_scale(&margin, &context->options.rel);
    taut_root_sum_add(&margin, -sign, &verdict->excess.sum);
    bool tolerated = taut_root_sum_sign(&context->kernel, &margin) >= 0;
    if (!tolerated && !fmpq_is_zero(&context->options.abs)) {
        taut_root_sum_zero(&margin);
        taut_root_sum_add_rational(&margin, &context->options.abs);
        taut_root_sum_add(&margin, -sign, &verdict->excess.sum);
        tolerated = taut_root_sum_sign(&context->kernel, &margin) >= 0;
    }
    taut_root_sum_clear(&margin);
    return tolerated;
}

static taut_reason judge_length(taut_verdict *verdict, taut_context *context)
{
    taut_root_sum *excess = &verdict->excess.sum;
    taut_root_sum_zero(excess);
    taut_root_sum_add_rational(excess, &verdict->claim->length);
    taut_root_sum_add(excess, -1, &verdict->shortest->length.sum);
    bool near = is_tolerated(context, verdict, 1) && is_tolerated(context, verdict, -1);
    return near ? TAUT_NO_REASON : TAUT_WRONG_LENGTH;
}

static bool stays_inside(taut_verdict *verdict, taut_context *context, const taut_domain *domain,
                         const taut_points *points)
{
    taut_domain *wider = taut_domain_widen(context, domain, points->at, points->count);
    domain = wider ? wider : domain;
    bool clear = true;
    for (int i = 0, wedge = -1; clear && i + 1 < points->count; i++) {
        taut_site from = taut_locate(&context->kernel, domain, &points->at[i]);
        clear = taut_blockage_find(&verdict->blockage, &wedge, &context->kernel, domain, &from,
                                   &points->at[i + 1]);
    }
    taut_domain_free(wider);
    return clear;
}

static bool are_equal(const taut_points *a, const taut_points *b)
{
    bool equal = a->count == b->count;
    for (int i = 0; equal && i < a->count; i++)
        equal = taut_point_equal(&a->at[i], &b->at[i]);
    return equal;
}

static taut_reason judge_points(taut_verdict *verdict, taut_context *context,
                                const taut_query *query, const taut_points *points)
{
    taut_root_sum *excess = &verdict->excess.sum;
    taut_root_sum_zero(excess);
    verdict->blockage.obstruction.kind = TAUT_CLEAR;
    if (are_equal(points, &verdict->shortest->traced))
        return TAUT_NO_REASON;
    if (!taut_point_equal(&points->at[0], query->s.point) ||
        !taut_point_equal(&TAUT_LAST(points), query->t.point))
        return TAUT_WRONG_ENDPOINTS;
    if (!stays_inside(verdict, context, query->domain, points))
        return TAUT_LEAVES_DOMAIN;
    taut_add_polyline(excess, 1, points);
    taut_frame_leave_length(excess, &query->domain->frame);
    taut_root_sum_add(excess, -1, &verdict->shortest->length.sum);
    return is_tolerated(context, verdict, 1) ? TAUT_NO_REASON : TAUT_NOT_SHORTEST;
}

/* Snapping only ever forgives: a path that is right as written is not moved. */
static taut_reason judge_claimed_path(taut_verdict *verdict, taut_context *context,
                                      const taut_query *query)
{
    const taut_xys *claimed = &verdict->claim->path;
    taut_points points = {0};
    for (int i = 0; i < claimed->count; i++)
        taut_frame_enter(taut_points_extend(&points), &query->domain->frame, &claimed->at[i]);
    taut_reason reason = judge_points(verdict, context, query, &points);
    if (reason != TAUT_NO_REASON && taut_snap(&points, context, query))
        reason = judge_points(verdict, context, query, &points);
    taut_points_clear(&points);
    return reason;
}

static bool holds_point(const taut_points *points, const taut_point *point)
{
    for (int i = 0; i < points->count; i++)
        if (taut_point_equal(&points->at[i], point))
            return true;
    return false;
}

/* A vertex that is no root still passes if the way through it is longer by no more than the
 * tolerance. One that a shortest path only passes straight through does not. */
static taut_status judge_near_root(taut_verdict *verdict, taut_context *context,
                                   const taut_query *query, const taut_point *root)
{
    taut_query to_root = *query; /* borrowed */
    to_root.index = NULL;
    to_root.t = taut_locate(&context->kernel, query->domain, root);
    if (to_root.t.kind != TAUT_AT_VERTEX && !taut_point_equal(root, query->s.point))
        return TAUT_OK;
    taut_path *first = NULL;
    TAUT_TRY(taut_path_search(&first, context, verdict->domain, &to_root));
    taut_points_add(&first->traced, query->t.point);
    if (judge_points(verdict, context, query, &first->traced) == TAUT_NO_REASON &&
        taut_root_sum_sign(&context->kernel, &verdict->excess.sum) > 0)
        verdict->reason = TAUT_NO_REASON;
    verdict->blockage.obstruction.kind = TAUT_CLEAR;
    taut_path_free(first);
    return TAUT_OK;
}

static taut_status judge_root(taut_verdict *verdict, taut_context *context, const taut_query *query)
{
    taut_points roots = {0}, claimed = {0};
    taut_route_roots(&roots, &context->kernel, &verdict->shortest->route);
    for (int i = 0; i < roots.count; i++)
        taut_frame_leave(taut_xys_extend(&verdict->roots), &query->domain->frame, &roots.at[i]);
    taut_status status = TAUT_OK;
    if (verdict->reason == TAUT_NO_REASON && verdict->claim->has_root) {
        taut_frame_enter(taut_points_extend(&claimed), &query->domain->frame,
                         &verdict->claim->root);
        if (!holds_point(&roots, claimed.at) &&
            taut_locate(&context->kernel, query->domain, claimed.at).kind != TAUT_AT_VERTEX)
            taut_snap(&claimed, context, query);
        if (!holds_point(&roots, claimed.at)) {
            verdict->reason = TAUT_WRONG_ROOT;
            status = judge_near_root(verdict, context, query, claimed.at);
        }
    }
    taut_points_clear(&roots);
    taut_points_clear(&claimed);
    return status;
}

static taut_reason judge_path(taut_verdict *verdict, taut_context *context, const taut_query *query)
{
    const taut_claim *claim = verdict->claim;
    bool exists = taut_path_length(verdict->shortest) != NULL;
    if (claim->denies_path)
        return exists ? TAUT_PATH_EXISTS : TAUT_NO_REASON;
    taut_reason reason =
        claim->has_path ? judge_claimed_path(verdict, context, query) : TAUT_NO_REASON;
    if (!exists)
        return TAUT_NO_PATH;
    return reason == TAUT_NO_REASON && claim->has_length ? judge_length(verdict, context) : reason;
}

static bool has_wrong_ties(const taut_verdict *verdict)
{
    const taut_route *route = &verdict->shortest->route;
    const fmpz none = 0, *ties = taut_route_exists(route) ? &TAUT_LAST(&route->stops).ways : &none;
    return verdict->claim->has_ties && fmpq_cmp_fmpz(&verdict->claim->ties, ties) != 0;
}

static taut_status judge(taut_verdict *verdict, taut_context *context, const taut_query *query)
{
    TAUT_TRY(taut_poll(context));
    if (verdict->claim->kind == TAUT_QUERY_FARTHEST) {
        TAUT_TRY(taut_judge_farthest(verdict, context));
    } else if (verdict->claim->kind == TAUT_QUERY_VISIBLE) {
        int wedge = -1;
        bool visible = taut_blockage_find(&verdict->blockage, &wedge, &context->kernel,
                                          query->domain, &query->s, query->t.point);
        if (visible != verdict->claim->visible)
            verdict->reason = TAUT_WRONG_VISIBILITY;
    } else {
        TAUT_TRY(taut_path_search(&verdict->shortest, context, verdict->domain, query));
        verdict->reason = judge_path(verdict, context, query);
        if (verdict->reason == TAUT_NO_REASON && has_wrong_ties(verdict))
            verdict->reason = TAUT_WRONG_VALUE;
        if (taut_path_length(verdict->shortest) &&
            (verdict->claim->has_root || verdict->claim->kind == TAUT_QUERY_ROOT))
            TAUT_TRY(judge_root(verdict, context, query));
    }
    return TAUT_OK;
}

static taut_status judge_between_ends(taut_verdict *verdict, taut_context *context)
{
    const taut_claim *claim = verdict->claim;
    bool has_end = claim->kind != TAUT_QUERY_FARTHEST;
    taut_query query;
    taut_status status = taut_query_init(&query, context, verdict->domain, &claim->s,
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
        claim->has_point || claim->has_root)
        return TAUT_OK;
    return TAUT_FAIL(context, TAUT_BAD_INPUT, "nothing is claimed: give %s", wanted[claim->kind]);
}

taut_status taut_check(taut_verdict **verdict, taut_context *context, const taut_domain *domain,
                       const taut_claims *claims, size_t index)
{
    TAUT_CALL(context);
    *verdict = NULL;
    const taut_claim *claim = NULL;
    TAUT_TRY(taut_claims_get(&claim, context, claims, index));
    TAUT_TRY(taut_fail_at(context, require_answer(context, claim), claims->name, claim->line));

    taut_verdict *own = taut_verdict_new(domain, claims, claim);
    taut_status status = (claim->kind == TAUT_QUERY_EVENTS ? taut_judge_events
                          : taut_claim_is_on_domain(claim) ? taut_judge_optimum
                                                           : judge_between_ends)(own, context);
    if (status == TAUT_OK) {
        own->reason = claim->failure.size > 0 ? TAUT_NO_ANSWER : own->reason;
        own->outcome = own->reason == TAUT_NO_REASON ? TAUT_CERTIFIED : TAUT_REFUTED;
        *verdict = own;
        return TAUT_OK;
    }
    taut_verdict_free(own);
    if (status != TAUT_OK && status != TAUT_STOPPED)
        return taut_fail_at(context, status, claims->name, claim->line);
    *verdict = taut_verdict_new(domain, claims, claim);
    return TAUT_OK;
}
