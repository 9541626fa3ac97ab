/* Judges a claim on the diameter or the centre. A pair or a centre passes if it snaps to an
 * optimum, or if its own exact distance or radius passes. */
#include "oracle/check/snap.h"
#include "oracle/check/verdict.h"

/* A centre is one point, and a pair in a symmetric case may come in either order. */
static bool snaps_to_optimum(const taut_verdict *verdict, taut_context *context,
                             const taut_points *claimed)
{
    const taut_pairs *pairs = verdict->pairs;
    bool has_order = pairs->kind == TAUT_OF_CENTER ||
                     (pairs->which != TAUT_CASE_BB && pairs->which != TAUT_CASE_PP);
    fmpq limit = {0, 1};
    taut_snap_limit(&limit, &context->options, verdict->domain);
    bool found = false;
    for (int i = 0; !found && i < pairs->entries.count * (2 - has_order); i++) {
        const taut_entry *entry = &pairs->entries.at[i % pairs->entries.count];
        found = true;
        for (int end = 0; found && end < claimed->count; end++)
            found =
                taut_is_within(&context->kernel, &claimed->at[end],
                               taut_entry_end(entry, end ^ (i >= pairs->entries.count)), &limit);
    }
    fmpq_clear(&limit);
    return found;
}

/* Floats cannot name a point inside a slanted edge, so one that is out of range may be snapped to
 * the boundary. */
static bool bring_into_range(taut_xy *xy, const taut_verdict *verdict, taut_context *context,
                             taut_point *point, int end)
{
    const taut_domain *domain = verdict->domain;
    taut_place least =
        taut_case_has_interior(verdict->pairs->which, end) ? TAUT_PLACE_INTERIOR : TAUT_PLACE_EDGE;
    taut_site site = taut_locate(&context->kernel, domain, point);
    if (taut_site_place(domain, &site) < least && taut_snap_to_boundary(point, context, domain))
        site = taut_locate(&context->kernel, domain, point);
    taut_frame_leave(xy, &domain->frame, point);
    return taut_site_place(domain, &site) >= least &&
           taut_sites_are_connected(domain, &site,
                                    &TAUT_LAST(&verdict->pairs->space.simplices).site);
}

/* Leaves the claimed pair's path, or the claimed centre's farthest points, in the verdict. */
static taut_status measure_claim(taut_verdict *verdict, taut_context *context, taut_points *claimed)
{
    taut_xys xys = {0};
    bool in_range = true;
    for (int end = 0; in_range && end < claimed->count; end++)
        in_range =
            bring_into_range(taut_xys_extend(&xys), verdict, context, &claimed->at[end], end);
    taut_targets targets = taut_case_has_interior(verdict->pairs->which, 1) ? TAUT_TARGETS_DOMAIN
                                                                            : TAUT_TARGETS_BOUNDARY;
    taut_status status =
        !in_range ? TAUT_OK
        : claimed->count == 2
            ? taut_path_by_search(&verdict->shortest, context, verdict->domain, &xys.at[0],
                                  &xys.at[1])
            : taut_farthest_find(&verdict->farthest, context, verdict->domain, &xys.at[0], targets);
    taut_xys_clear(&xys);
    return status;
}

static taut_status judge_points(taut_verdict *verdict, taut_context *context)
{
    const taut_claim *claim = verdict->claim;
    bool is_center = claim->kind == TAUT_QUERY_CENTER;
    taut_points claimed = {0};
    for (int end = 0; end < 2 - is_center; end++)
        taut_frame_enter(taut_points_extend(&claimed), &verdict->domain->frame,
                         end ? &claim->t : &claim->s);
    bool right = snaps_to_optimum(verdict, context, &claimed);
    taut_status status = right ? TAUT_OK : measure_claim(verdict, context, &claimed);
    taut_points_clear(&claimed);
    const taut_real *distance = taut_verdict_claimed_distance(verdict);
    right = right || (distance && taut_is_tolerated(context, distance, &verdict->pairs->value,
                                                    is_center ? 1 : -1));
    verdict->reason = right ? TAUT_NO_REASON : TAUT_NOT_OPTIMAL;
    return status;
}

taut_status taut_judge_optimum(taut_verdict *verdict, taut_context *context)
{
    const taut_claim *claim = verdict->claim;
    TAUT_TRY((claim->kind == TAUT_QUERY_CENTER ? taut_center_find : taut_diameter_find)(
        &verdict->pairs, context, verdict->domain, claim->which));
    if (taut_pairs_are_partial(verdict->pairs))
        return TAUT_STOPPED;
    uint64_t unproved = context->kernel.unproved_signs;
    if (claim->has_point)
        TAUT_TRY(judge_points(verdict, context));
    if (verdict->reason == TAUT_NO_REASON && claim->has_length &&
        !taut_value_passes(context, &claim->length, &verdict->pairs->value))
        verdict->reason = TAUT_WRONG_VALUE;
    return context->kernel.unproved_signs == unproved ? TAUT_OK : TAUT_STOPPED;
}
