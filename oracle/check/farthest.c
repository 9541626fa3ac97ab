/* Judges a claim on the farthest points. A point passes if it snaps to a vertex of the map whose
 * distance passes, or if its own distance does. */
#include "oracle/check/snap.h"
#include "oracle/check/verdict.h"

/* limit is the term for the squared distance. */
static bool is_near(const taut_construction *s, const taut_lifted_point *lifted,
                    const taut_point *point, int limit)
{
    int term_count = s->e->terms.count, zero = taut_term_integer(s->e, 0),
        one = taut_term_integer(s->e, 1);
    int dx = taut_lifted_dot(s, (taut_vector){one, zero}, lifted, point);
    int dy = taut_lifted_dot(s, (taut_vector){zero, one}, lifted, point);
    int allowed = taut_term_multiply(s->e, limit, taut_term_multiply(s->e, lifted->w, lifted->w));
    int sign = taut_term_sign(
        s->kernel, s->e, taut_term_subtract(s->e, allowed, taut_term_dot(s->e, dx, dx, dy, dy)));
    s->e->terms.count = term_count;
    return sign >= 0;
}

static bool is_far_enough(taut_context *context, const taut_farthest *farthest, int vertex)
{
    for (int i = 0; i < farthest->vertices.count; i++)
        if (farthest->vertices.at[i] == vertex)
            return true;
    taut_real distance = {0};
    taut_map_distance(&distance, farthest->map, &farthest->map->vertices.at[vertex].lifted, NULL);
    bool enough = taut_is_tolerated(context, &distance, &farthest->value, -1);
    taut_real_clear(&distance);
    return enough;
}

/* Floats cannot name a point inside a slanted edge, so any vertex of the map can be snapped to. */
static bool snaps_to_far_vertex(taut_context *context, taut_farthest *farthest,
                                const taut_point *point)
{
    taut_map *map = farthest->map;
    taut_construction construction = taut_map_construction(map, &context->kernel);
    fmpq_t square;
    taut_sqrt_sum limit = {0};
    fmpq_init(square);
    taut_snap_limit(square, &context->options, map->tree.domain);
    taut_rational_scale(square, 2, -2L * map->expression.shift);
    taut_sqrt_sum_add_rational(&limit, square);
    int term = taut_term_constant(construction.e, &limit);
    bool found = false;
    for (int i = 0; !found && i < map->vertices.count && taut_step(context) == TAUT_OK; i++)
        found = is_near(&construction, &map->vertices.at[i].lifted, point, term) &&
                is_far_enough(context, farthest, i);
    construction.e->terms.count = term;
    taut_sqrt_sum_clear(&limit);
    fmpq_clear(square);
    return found;
}

/* Leaves the path to the claimed point in the verdict, if that is a target with a path. */
static taut_status judge_point(taut_verdict *verdict, taut_context *context)
{
    const taut_claim *claim = verdict->claim;
    taut_point point;
    taut_point_init(&point);
    taut_frame_enter(&point, &verdict->domain->frame, &claim->t);
    bool right = snaps_to_far_vertex(context, verdict->farthest, &point);
    taut_point_clear(&point);

    taut_place place =
        right ? TAUT_PLACE_OUTSIDE : taut_domain_locate(context, verdict->domain, &claim->t);
    if (place >
        (claim->targets == TAUT_TARGETS_BOUNDARY ? TAUT_PLACE_INTERIOR : TAUT_PLACE_OUTSIDE)) {
        TAUT_TRY(taut_path_by_search(&verdict->shortest, context, verdict->domain, &claim->s,
                                     &claim->t));
        const taut_real *length = taut_path_length(verdict->shortest);
        right = length && taut_is_tolerated(context, length, &verdict->farthest->value, -1);
    }
    verdict->reason = right ? TAUT_NO_REASON : TAUT_NOT_OPTIMAL;
    return TAUT_OK;
}

taut_status taut_judge_farthest(taut_verdict *verdict, taut_context *context)
{
    const taut_claim *claim = verdict->claim;
    TAUT_TRY(taut_farthest_find(&verdict->farthest, context, verdict->domain, &claim->s,
                                claim->targets));
    if (claim->has_point)
        TAUT_TRY(judge_point(verdict, context));
    if (verdict->reason == TAUT_NO_REASON && claim->has_length &&
        !taut_value_passes(context, &claim->length, &verdict->farthest->value))
        verdict->reason = TAUT_WRONG_VALUE;
    return TAUT_OK;
}
