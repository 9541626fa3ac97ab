/* Judges a claim on a shortest path: its length, its points, its root and its ties. A claimed path
 * passes if it joins s to t, each of its segments stays in the domain, and its length passes. The
 * lengths are sums of square roots, so each comparison is exact. */
#include "exact/support/sort.h"
#include "filters/length.h"
#include "filters/predicates.h"
#include "oracle/check/snap.h"
#include "oracle/check/verdict.h"

/* Whether sign * excess is at most rel times the shortest length, or at most abs. */
static bool is_tolerated(taut_context *context, const taut_verdict *verdict, int sign)
{
    taut_sqrt_sum margin = {0};
    taut_sqrt_sum_add(&margin, 1, &verdict->shortest->length.sum);
    taut_sqrt_sum_scale(&margin, &context->options.rel);
    taut_sqrt_sum_add(&margin, -sign, &verdict->excess.sum);
    bool tolerated = taut_sqrt_sum_sign(&context->kernel, &margin) >= 0;
    if (!tolerated && !fmpq_is_zero(&context->options.abs)) {
        taut_sqrt_sum_zero(&margin);
        taut_sqrt_sum_add_rational(&margin, &context->options.abs);
        taut_sqrt_sum_add(&margin, -sign, &verdict->excess.sum);
        tolerated = taut_sqrt_sum_sign(&context->kernel, &margin) >= 0;
    }
    taut_sqrt_sum_clear(&margin);
    return tolerated;
}

static taut_reason judge_length(taut_verdict *verdict, taut_context *context)
{
    taut_sqrt_sum *excess = &verdict->excess.sum;
    taut_sqrt_sum_zero(excess);
    taut_sqrt_sum_add_rational(excess, &verdict->claim->length);
    taut_sqrt_sum_add(excess, -1, &verdict->shortest->length.sum);
    bool near = is_tolerated(context, verdict, 1) && is_tolerated(context, verdict, -1);
    return near ? TAUT_NO_REASON : TAUT_WRONG_LENGTH;
}

static bool stays_inside(taut_verdict *verdict, taut_context *context, const taut_domain *domain,
                         const taut_points *points)
{
    taut_domain *wider = taut_domain_widen(context, domain, points->at, points->count);
    domain = wider ? wider : domain;
    bool clear = true;
    for (int i = 0, wedge = -1; clear && i + 1 < points->count && taut_step(context) == TAUT_OK;
         i++) {
        taut_site from = taut_locate(&context->kernel, domain, &points->at[i]);
        clear = taut_user_obstruction_find(&verdict->user_obstruction, &wedge, &context->kernel,
                                           domain, &from, &points->at[i + 1]);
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
    taut_sqrt_sum *excess = &verdict->excess.sum;
    taut_sqrt_sum_zero(excess);
    verdict->user_obstruction.obstruction.kind = TAUT_CLEAR;
    if (are_equal(points, &verdict->shortest->traced))
        return TAUT_NO_REASON;
    if (points->count == 0 || !taut_point_equal(&points->at[0], query->s.point) ||
        !taut_point_equal(&TAUT_LAST(points), query->t.point))
        return TAUT_WRONG_ENDPOINTS;
    if (!stays_inside(verdict, context, query->domain, points))
        return TAUT_LEAVES_DOMAIN;
    taut_add_polyline(excess, 1, points);
    taut_frame_leave_length(excess, &query->domain->frame);
    taut_sqrt_sum_add(excess, -1, &verdict->shortest->length.sum);
    return is_tolerated(context, verdict, 1) ? TAUT_NO_REASON : TAUT_NOT_SHORTEST;
}

static void enter_points(taut_points *points, const taut_query *query, const taut_xys *xys)
{
    for (int i = 0; i < xys->count; i++)
        taut_frame_enter(taut_points_extend(points), &query->domain->frame, &xys->at[i]);
}

/* Snapping never refutes a claim: a path that is right as written is not moved. */
static taut_reason judge_claimed_path(taut_verdict *verdict, taut_context *context,
                                      const taut_query *query, const taut_xys *claimed)
{
    taut_points points = {0};
    enter_points(&points, query, claimed);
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

/* A vertex that is no root still passes if the path through it is longer by no more than the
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
    TAUT_TRY(taut_answer_query(&first, context, verdict->domain, &to_root));
    taut_points_add(&first->traced, query->t.point);
    if (judge_points(verdict, context, query, &first->traced) == TAUT_NO_REASON &&
        taut_sqrt_sum_sign(&context->kernel, &verdict->excess.sum) > 0)
        verdict->reason = TAUT_NO_REASON;
    verdict->user_obstruction.obstruction.kind = TAUT_CLEAR;
    taut_path_free(first);
    return TAUT_OK;
}

static taut_status judge_root(taut_verdict *verdict, taut_context *context, const taut_query *query)
{
    taut_points roots = {0}, claimed = {0};
    taut_dag_roots(&roots, &context->kernel, &verdict->shortest->dag);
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

static taut_reason judge_length_and_path(taut_verdict *verdict, taut_context *context,
                                         const taut_query *query)
{
    const taut_claim *claim = verdict->claim;
    bool exists = taut_path_length(verdict->shortest) != NULL;
    if (claim->denies_path)
        return exists ? TAUT_PATH_EXISTS : TAUT_NO_REASON;
    taut_reason reason = claim->has_path ? judge_claimed_path(verdict, context, query, &claim->path)
                                         : TAUT_NO_REASON;
    bool has_only_lists = !claim->has_length && !claim->has_path && !claim->has_root;
    if (!exists)
        return has_only_lists ? TAUT_NO_REASON : TAUT_NO_PATH;
    return reason == TAUT_NO_REASON && claim->has_length ? judge_length(verdict, context) : reason;
}

static bool has_wrong_ties(const taut_verdict *verdict)
{
    const taut_path_dag *dag = &verdict->shortest->dag;
    const fmpz none = 0, *ties = taut_dag_exists(dag) ? &TAUT_LAST(&dag->nodes).path_count : &none;
    return verdict->claim->has_ties && fmpq_cmp_fmpz(&verdict->claim->ties, ties) != 0;
}

/* Drops each point that repeats the one before it, or that the path passes straight through. */
static void keep_bends(taut_points *points, taut_kernel *kernel)
{
    taut_points kept = {0};
    for (int i = 0; i < points->count; i++) {
        const taut_point *next = &points->at[i];
        if (kept.count > 0 && taut_point_equal(&TAUT_LAST(&kept), next))
            continue;
        if (kept.count > 1 &&
            taut_orient(kernel, &kept.at[kept.count - 2], &TAUT_LAST(&kept), next) == 0)
            taut_point_set(&TAUT_LAST(&kept), next);
        else
            taut_points_add(&kept, next);
    }
    taut_points_clear(points);
    *points = kept;
}

typedef struct {
    taut_kernel *kernel;
    taut_points *bends; /* of each claimed path */
} path_list;

static int by_bends(void *data, int a, int b)
{
    const path_list *list = data;
    int order = list->bends[a].count - list->bends[b].count;
    for (int i = 0; order == 0 && i < list->bends[a].count; i++)
        order = taut_compare(list->kernel, &list->bends[a].at[i], &list->bends[b].at[i]);
    return order;
}

/* Each is judged as a claimed path is, and no two may be the same once they are snapped. */
static taut_status judge_each_path(taut_verdict *verdict, taut_context *context,
                                   const taut_query *query, path_list *list, int *order)
{
    const taut_claim *claim = verdict->claim;
    for (int i = 0; i < claim->paths.count; i++) {
        TAUT_TRY(taut_step(context));
        const taut_xys *path = &claim->paths.at[i];
        taut_reason reason = judge_claimed_path(verdict, context, query, path);
        if (reason != TAUT_NO_REASON) {
            verdict->reason = reason == TAUT_WRONG_ENDPOINTS ? TAUT_WRONG_VALUE : reason;
            taut_text_format(&verdict->wrong_key, "paths[%d]", i);
            taut_text_add(&verdict->correction,
                          reason == TAUT_WRONG_ENDPOINTS ? "it has other ends" : "");
            return TAUT_OK;
        }
        enter_points(&list->bends[i], query, path);
        taut_snap(&list->bends[i], context, query);
        keep_bends(&list->bends[i], list->kernel);
        order[i] = i;
    }
    taut_sort(order, claim->paths.count, by_bends, list);
    for (int i = 1; i < claim->paths.count; i++) {
        if (by_bends(list, order[i - 1], order[i]) == 0) {
            verdict->reason = TAUT_WRONG_VALUE;
            taut_text_format(&verdict->wrong_key, "paths[%d]", order[i]);
            taut_text_format(&verdict->correction, "it repeats paths[%d]", order[i - 1]);
            break;
        }
    }
    return TAUT_OK;
}

static taut_status judge_tied_paths(taut_verdict *verdict, taut_context *context,
                                    const taut_query *query)
{
    const taut_claim *claim = verdict->claim;
    int count = claim->paths.count;
    uint64_t ties = taut_path_ties(verdict->shortest);
    path_list list = {&context->kernel, TAUT_NEW(taut_points, count)};
    int *order = TAUT_NEW(int, count);
    taut_status status =
        ties > 0 ? judge_each_path(verdict, context, query, &list, order) : TAUT_OK;
    for (int i = 0; i < count; i++)
        taut_points_clear(&list.bends[i]);
    free(list.bends);
    free(order);
    bool is_counted = claim->is_partial ? (uint64_t)count < ties : (uint64_t)count == ties;
    if (verdict->reason == TAUT_NO_REASON && !is_counted) {
        char *text = taut_path_ties_text(verdict->shortest);
        verdict->reason = TAUT_WRONG_VALUE;
        taut_text_add(&verdict->wrong_key, (uint64_t)count == ties ? "partial" : "paths");
        taut_text_format(&verdict->correction, "the shortest paths number %s, and the list has %d",
                         text, count);
        free(text);
    }
    return status;
}

taut_status taut_judge_path(taut_verdict *verdict, taut_context *context, const taut_query *query)
{
    const taut_claim *claim = verdict->claim;
    verdict->reason = judge_length_and_path(verdict, context, query);
    if (verdict->reason == TAUT_NO_REASON && has_wrong_ties(verdict))
        verdict->reason = TAUT_WRONG_VALUE;
    if (taut_path_length(verdict->shortest) && (claim->has_root || claim->kind == TAUT_QUERY_ROOT))
        TAUT_TRY(judge_root(verdict, context, query));
    if (verdict->reason == TAUT_NO_REASON && claim->has_paths)
        TAUT_TRY(judge_tied_paths(verdict, context, query));
    return TAUT_OK;
}
