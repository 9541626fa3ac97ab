/* The vertices of the lower envelope, part by part and without any decomposition. */
#include "oracle/decomp/envelope/pairs.h"

#include "oracle/parallel.h"

typedef struct {
    taut_pairs *pairs;
    taut_hunt hunt;
    taut_tiles tiles;
    taut_ints parts[2];  /* for s and for t */
    taut_catch *catches; /* by part for s */
    atomic_size_t done;
    atomic_bool stopped;
} job;

/* Two points of one part see each other. */
static void search_from_part(taut_context *worker, void *data, int index)
{
    job *j = data;
    const taut_tile *s = taut_tiles_at(&j->tiles, &worker->kernel, j->parts[0].at[index]);
    for (int i = taut_pairs_are_symmetric(j->pairs) ? index : 0;
         !j->stopped && i < j->parts[1].count; i++)
        if (j->parts[1].at[i] != j->parts[0].at[index] &&
            taut_hunt_tiles(&j->catches[index], &j->hunt, worker, s,
                            taut_tiles_at(&j->tiles, &worker->kernel, j->parts[1].at[i])) !=
                TAUT_OK)
            j->stopped = true;
    taut_report_count(worker, "parts", ++j->done, (size_t)j->parts[0].count);
}

static void list_parts(job *j, taut_context *context, int end)
{
    taut_pairs *pairs = j->pairs;
    taut_xy *const *corners = context->options.boxes[end];
    pairs->has_box[end] = corners[0] != NULL;
    if (pairs->has_box[end]) {
        taut_points points = {0};
        for (int i = 0; i < 2; i++)
            taut_frame_enter(taut_points_extend(&points), &pairs->atlas.domain->frame, corners[i]);
        taut_box_init(&pairs->boxes[end], &context->kernel, points.at, 2);
        taut_points_clear(&points);
        j->hunt.boxes[end] = &pairs->boxes[end];
    }
    for (int part = 0; part < pairs->atlas.parts.count; part++) {
        taut_tile tile;
        taut_tile_init(&tile, &pairs->atlas, &pairs->atlas.parts.at[part]);
        if (tile.corners == 2 + taut_case_has_interior(pairs->which, end) &&
            !taut_tile_misses(&tile, j->hunt.boxes[end]))
            TAUT_PUSH(&j->parts[end], part);
    }
}

static void search(taut_pairs *pairs, taut_context *context)
{
    job j = {.pairs = pairs, .hunt = {.atlas = &pairs->atlas}};
    taut_tiles_init(&j.tiles, &pairs->atlas);
    for (int end = 0; end < 2; end++)
        list_parts(&j, context, end);
    j.catches = TAUT_NEW(taut_catch, j.parts[0].count);
    taut_parallel_for(context, j.parts[0].count, 1, search_from_part, &j);
    for (int i = 0; i < j.parts[0].count; i++)
        taut_catch_absorb(&pairs->found, &j.catches[i]);
    pairs->is_stopped = j.stopped;
    if (!j.stopped && taut_case_is_plane(pairs->which) && j.parts[0].count > 0)
        taut_envelope_find_edges(pairs, context);
    free(j.catches);
    TAUT_RELEASE(&j.parts[0]);
    TAUT_RELEASE(&j.parts[1]);
    taut_tiles_clear(&j.tiles);
}

taut_status taut_envelope_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                               taut_case which)
{
    TAUT_TRY(taut_pairs_new(pairs, context, domain, TAUT_OF_ENVELOPE, which));
    if (!(*pairs)->is_stopped)
        search(*pairs, context);
    taut_pairs_finish(*pairs, context);
    return TAUT_OK;
}
