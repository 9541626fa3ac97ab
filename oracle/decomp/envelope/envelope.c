/* The vertices of the lower envelope, part by part and without any decomposition. */
#include "oracle/decomp/envelope/pairs.h"

#include "oracle/parallel.h"

typedef struct {
    taut_pairs *pairs;
    taut_hunt hunt;
    taut_tiles tiles;
    taut_ints parts[2];  /* for s and for t */
    int *unit_of;        /* by triangle: its place among the parts for s, or -1 */
    taut_catch *catches; /* by part for s */
    atomic_size_t done;
    atomic_bool stopped;
} job;

/* A point on a diagonal counts for the first of its two triangles. */
static int unit_at(const job *j, const taut_site *site)
{
    int h = site->half_edge, twin = j->pairs->atlas.domain->triangulation.at[h].twin;
    return j->unit_of[(site->kind == TAUT_ON_HALF_EDGE ? FLINT_MIN(h, twin) : h) / 3];
}

/* The search of a triangle also finds pairs just beside it. Those are left to their own. */
static void keep_own(const job *j, taut_catch *found, int unit)
{
    int kept = 0;
    for (int i = 0; i < found->pairs.count; i++) {
        taut_pair *pair = found->pairs.at[i];
        pair->unit = taut_case_is_plane(j->pairs->which) ? unit_at(j, &pair->sites[0]) : unit;
        if (j->pairs->which == TAUT_CASE_PP && taut_pairs_are_symmetric(j->pairs))
            pair->unit = FLINT_MIN(pair->unit, unit_at(j, &pair->sites[1]));
        if (pair->unit == unit)
            found->pairs.at[kept++] = pair;
        else
            taut_pair_free(pair);
    }
    found->pairs.count = kept;
    for (int i = 0; i < found->doubts.count; i++)
        found->doubts.at[i].unit = unit;
    for (int i = 0; i < found->curves.count; i++)
        found->curves.at[i].unit = unit;
}

/* Two points of one part see each other. */
static void search_from_part(taut_context *worker, void *data, int index)
{
    job *j = data;
    if (j->stopped || !taut_shard_owns(j->pairs->shard, index))
        return;
    const taut_tile *s = taut_tiles_at(&j->tiles, &worker->kernel, j->parts[0].at[index]);
    for (int i = taut_pairs_are_symmetric(j->pairs) ? index : 0;
         !j->stopped && i < j->parts[1].count; i++)
        if (j->parts[1].at[i] != j->parts[0].at[index] &&
            taut_hunt_tiles(&j->catches[index], &j->hunt, worker, s,
                            taut_tiles_at(&j->tiles, &worker->kernel, j->parts[1].at[i])) !=
                TAUT_OK)
            j->stopped = true;
    keep_own(j, &j->catches[index], index);
    taut_report_count(worker, "parts", ++j->done,
                      (size_t)j->parts[0].count / (size_t)FLINT_MAX(j->pairs->shard.count, 1));
}

void taut_envelope_take_boxes(taut_pairs *pairs, taut_context *context)
{
    for (int end = 0; end < 2; end++) {
        taut_xy *const *corners = context->options.boxes[end];
        pairs->has_box[end] = corners[0] != NULL;
        taut_points points = {0};
        for (int i = 0; pairs->has_box[end] && i < 2; i++)
            taut_frame_enter(taut_points_extend(&points), &pairs->atlas.domain->frame, corners[i]);
        if (pairs->has_box[end])
            taut_box_init(&pairs->boxes[end], &context->kernel, points.at, 2);
        taut_points_clear(&points);
    }
}

static void list_parts(job *j, int end)
{
    taut_pairs *pairs = j->pairs;
    j->hunt.boxes[end] = pairs->has_box[end] ? &pairs->boxes[end] : NULL;
    for (int part = 0; part < pairs->atlas.parts.count; part++) {
        taut_tile tile;
        taut_tile_init(&tile, &pairs->atlas, &pairs->atlas.parts.at[part]);
        if (tile.corners == 2 + taut_case_has_interior(pairs->which, end) &&
            !taut_tile_misses(&tile, j->hunt.boxes[end]))
            TAUT_PUSH(&j->parts[end], part);
    }
}

/* A shard has some plots only, and leaves the edges to the merge. */
static void find_edges(taut_pairs *pairs, taut_context *context)
{
    pairs->edges.plane =
        taut_subdivide(context, pairs->atlas.domain, pairs->which, pairs->component,
                       pairs->has_box[0] ? &pairs->boxes[0] : NULL, pairs->shard);
    pairs->is_stopped = pairs->edges.plane->is_stopped;
    if (pairs->shard.count == 0)
        taut_envelope_find_edges(pairs, context);
}

static void search(taut_pairs *pairs, taut_context *context)
{
    job j = {.pairs = pairs, .hunt = {.atlas = &pairs->atlas}};
    taut_tiles_init(&j.tiles, &pairs->atlas);
    taut_envelope_take_boxes(pairs, context);
    for (int end = 0; end < 2; end++)
        list_parts(&j, end);
    j.unit_of = taut_filled(taut_triangle_count(pairs->atlas.domain), -1);
    for (int i = 0; i < j.parts[0].count; i++)
        j.unit_of[pairs->atlas.parts.at[j.parts[0].at[i]].site.half_edge / 3] = i;
    j.catches = TAUT_NEW(taut_catch, j.parts[0].count);
    taut_parallel_for(context, j.parts[0].count, 1, search_from_part, &j);
    for (int i = 0; i < j.parts[0].count; i++)
        taut_catch_absorb(&pairs->found, &j.catches[i]);
    pairs->is_stopped = j.stopped;
    if (!j.stopped && taut_case_is_plane(pairs->which) && j.parts[0].count > 0)
        find_edges(pairs, context);
    free(j.unit_of);
    free(j.catches);
    TAUT_RELEASE(&j.parts[0]);
    TAUT_RELEASE(&j.parts[1]);
    taut_tiles_clear(&j.tiles);
}

taut_status taut_envelope_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                               taut_case which)
{
    TAUT_CALL(context);
    *pairs = NULL;
    TAUT_TRY(taut_require_source(context, domain, context->options.shard));
    TAUT_TRY(taut_pairs_new(pairs, context, domain, TAUT_OF_ENVELOPE, which));
    (*pairs)->shard = context->options.shard;
    if (!(*pairs)->is_stopped)
        search(*pairs, context);
    taut_pairs_finish(*pairs, context);
    return TAUT_OK;
}
