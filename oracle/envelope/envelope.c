/* The vertices of the lower envelope, edge by edge and without the sweep. */
#include "oracle/envelope/pairs.h"

#include "oracle/parallel.h"

typedef struct {
    taut_pairs *pairs;
    taut_hunt hunt;
    taut_tiles tiles;
    taut_ints edges, others; /* parts */
    taut_catch *catches;     /* by edge */
    atomic_size_t done;
    atomic_bool stopped;
} job;

static void search_from_edge(taut_context *worker, void *data, int index)
{
    job *j = data;
    const taut_tile *s = taut_tiles_at(&j->tiles, &worker->kernel, j->edges.at[index]);
    for (int i = j->pairs->which == TAUT_CASE_BB ? index + 1 : 0;
         !j->stopped && i < j->others.count; i++)
        if (taut_hunt_tiles(&j->catches[index], &j->hunt, worker, s,
                            taut_tiles_at(&j->tiles, &worker->kernel, j->others.at[i])) != TAUT_OK)
            j->stopped = true;
    taut_report_count(worker, "edges", ++j->done, (size_t)j->edges.count);
}

static void search(taut_pairs *pairs, taut_context *context)
{
    const taut_atlas *atlas = &pairs->atlas;
    job j = {.pairs = pairs, .hunt = {.atlas = atlas}};
    taut_tiles_init(&j.tiles, atlas);
    for (int part = 0; part < atlas->parts.count; part++) {
        int dimension = atlas->parts.at[part].patch.dimension;
        if (dimension == 1)
            TAUT_PUSH(&j.edges, part);
        if (dimension == 1 + taut_case_has_interior(pairs->which, 1))
            TAUT_PUSH(&j.others, part);
    }
    j.catches = TAUT_NEW(taut_catch, j.edges.count);
    taut_parallel_for(context, j.edges.count, 1, search_from_edge, &j);
    for (int i = 0; i < j.edges.count; i++)
        taut_catch_absorb(&pairs->found, &j.catches[i]);
    pairs->is_stopped = j.stopped;
    free(j.catches);
    TAUT_RELEASE(&j.edges);
    TAUT_RELEASE(&j.others);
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
