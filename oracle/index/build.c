#include "oracle/index/build.h"

#include "oracle/base/parallel.h"
#include "oracle/index/index.h"

typedef struct {
    taut_indexer indexer;
    int *trees;             /* of the edges, and then the forms of the vertices */
    taut_shortlists *lists; /* by edge */
    atomic_size_t done;
} job;

void taut_indexer_take(taut_indexer *indexer, taut_store *own, int *records, int count)
{
    pthread_mutex_lock(&indexer->lock);
    taut_store_copy(&indexer->store, own, records, count);
    pthread_mutex_unlock(&indexer->lock);
    taut_store_clear(own);
}

/* Replaces the stops by their copies in another store. */
static void copy_stops(taut_shortlists *lists, int edges, taut_store *store,
                       const taut_store *other)
{
    taut_ints stops = {0};
    for (const taut_shortlists *own = lists; own < lists + edges; own++)
        for (int i = 0; i < own->all.count; i++)
            TAUT_PUSH(&stops, own->all.at[i].stop);
    taut_store_copy(store, other, stops.at, stops.count);
    for (int edge = edges - 1; edge >= 0; edge--)
        for (int i = lists[edge].all.count - 1; i >= 0; i--)
            lists[edge].all.at[i].stop = TAUT_POP(&stops);
    TAUT_RELEASE(&stops);
}

static void index_boundary_part(taut_context *worker, void *data, int part)
{
    job *j = data;
    const taut_domain *domain = j->indexer.domain;
    int edges = taut_edge_count(domain);
    if (taut_poll(worker) != TAUT_OK) {
        j->indexer.is_stopped = true;
        return;
    }
    taut_store own;
    taut_store_init(&own);
    if ((part < edges ? taut_store_source_edge(&j->trees[part], &j->lists[part], &own, worker,
                                               &j->indexer, part)
                      : taut_store_form_at(&j->trees[part], &own, worker, domain,
                                           taut_vertex_point(domain, part - edges),
                                           j->indexer.which != TAUT_CASE_BB)) != TAUT_OK)
        j->indexer.is_stopped = true;
    pthread_mutex_lock(&j->indexer.lock);
    if (part < edges)
        copy_stops(&j->lists[part], 1, &j->indexer.store, &own);
    pthread_mutex_unlock(&j->indexer.lock);
    taut_indexer_take(&j->indexer, &own, &j->trees[part], 1);
    if (part < edges)
        taut_report_count(worker, "edges", ++j->done, (size_t)edges);
}

static int add_top(job *j, taut_context *context)
{
    const taut_domain *domain = j->indexer.domain;
    taut_store *store = &j->indexer.store;
    int edges = taut_edge_count(domain), vertices = taut_vertex_count(domain);
    j->trees = TAUT_NEW(int, edges + vertices);
    taut_parallel_for(context, edges + vertices, 1, index_boundary_part, j);
    taut_top_record top = {.kind = TAUT_TOP};
    top.edges = taut_store_array(store, j->trees, edges);
    top.vertices = taut_store_array(store, j->trees + edges, vertices);
    free(j->trees);
    top.plane = j->indexer.which == TAUT_CASE_PP ? taut_store_plane(&j->indexer, context) : 0;

    fmpq scale = {0, 1};
    fmpq_set(&scale, &domain->frame.scale);
    taut_rational_scale(&scale, 2, -taut_map_shift(domain));
    top.origin[0] = taut_store_fraction(store, &domain->frame.origin.x);
    top.origin[1] = taut_store_fraction(store, &domain->frame.origin.y);
    top.scale = taut_store_fraction(store, &scale);
    fmpq_clear(&scale);
    return taut_store_add(store, &top);
}

/* It goes through its bytes, so a new index is the same as one that is read. The stops of the
 * shortlists come first, which keeps them in few lines of the cache. */
taut_status taut_index_build(taut_index **index, taut_context *context, const taut_domain *domain,
                             taut_case which)
{
    TAUT_CALL(context);
    *index = NULL;
    TAUT_TRY(taut_require_bounded(context, domain, "an index"));
    if (which != TAUT_CASE_BB && which != TAUT_CASE_BP && which != TAUT_CASE_PP)
        return TAUT_FAIL(
            context, TAUT_BAD_INPUT,
            "the case of an index must be bb, bp or pp; bp takes its ends in either order");
    int edges = taut_edge_count(domain);
    job j = {.indexer = {.domain = domain, .which = which},
             .lists = TAUT_NEW(taut_shortlists, edges)};
    pthread_mutex_init(&j.indexer.lock, NULL);
    taut_store_init(&j.indexer.store);
    int top = add_top(&j, context);
    pthread_mutex_destroy(&j.indexer.lock);

    taut_store ordered;
    taut_store_init(&ordered);
    taut_table_clear(&j.indexer.store.known);
    copy_stops(j.lists, edges, &ordered, &j.indexer.store);
    taut_store_copy(&ordered, &j.indexer.store, &top, 1);
    taut_store_clear(&j.indexer.store);
    taut_text bytes = {0};
    taut_index_encode(&bytes, &ordered, j.lists, domain, which, j.indexer.is_stopped);
    taut_shortlists_free(j.lists, edges);
    taut_store_clear(&ordered);
    return taut_index_decode(index, context, domain, &bytes, "the index");
}
