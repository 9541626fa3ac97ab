#include "oracle/index/build.h"

#include "oracle/base/parallel.h"
#include "oracle/index/edge_arcs.h"
#include "oracle/index/index.h"

typedef struct {
    taut_index_builder builder;
    int *trees;             /* of the edges, and then the map types of the vertices */
    taut_shortlists *lists; /* by edge */
    atomic_size_t done;
} job;

void taut_index_builder_take(taut_index_builder *builder, taut_store *own, int *records, int count)
{
    pthread_mutex_lock(&builder->lock);
    taut_store_copy(&builder->store, own, records, count);
    pthread_mutex_unlock(&builder->lock);
    taut_store_clear(own);
}

/* Replaces the DAG nodes of some shortlists by their copies in another store. */
static void copy_dag_nodes(taut_shortlists *lists, int edges, taut_store *store,
                           const taut_store *other)
{
    taut_ints dag_nodes = {0};
    for (const taut_shortlists *own = lists; own < lists + edges; own++)
        for (int i = 0; i < own->all.count; i++)
            TAUT_PUSH(&dag_nodes, own->all.at[i].dag_node);
    taut_store_copy(store, other, dag_nodes.at, dag_nodes.count);
    for (int edge = edges - 1; edge >= 0; edge--)
        for (int i = lists[edge].all.count - 1; i >= 0; i--)
            lists[edge].all.at[i].dag_node = TAUT_POP(&dag_nodes);
    TAUT_RELEASE(&dag_nodes);
}

static void index_edge_or_vertex(taut_context *worker, void *data, int task)
{
    job *j = data;
    const taut_domain *domain = j->builder.domain;
    int edges = taut_edge_count(domain);
    if (taut_poll(worker) != TAUT_OK) {
        j->builder.is_stopped = true;
        return;
    }
    taut_store own;
    taut_store_init(&own);
    if ((task < edges ? taut_store_source_edge(&j->trees[task], &j->lists[task], &own, worker,
                                               &j->builder, task)
                      : taut_store_map_type_at(&j->trees[task], &own, worker, domain,
                                               taut_vertex_point(domain, task - edges),
                                               j->builder.which != TAUT_CASE_BB)) != TAUT_OK)
        j->builder.is_stopped = true;
    pthread_mutex_lock(&j->builder.lock);
    if (task < edges)
        copy_dag_nodes(&j->lists[task], 1, &j->builder.store, &own);
    pthread_mutex_unlock(&j->builder.lock);
    taut_index_builder_take(&j->builder, &own, &j->trees[task], 1);
    if (task < edges)
        taut_report_count(worker, "edges", ++j->done, (size_t)edges);
}

static int add_cells(taut_index_builder *builder, taut_context *context)
{
    taut_plane_request request = taut_plane_request_for(context, builder->domain, TAUT_CASE_PP, -1);
    request.tolerance = TAUT_ARC_TOLERANCE;
    taut_subdivision *all = taut_subdivide(context, &request, NULL, (taut_shard){0});
    int cells = taut_store_cells(builder, context, all);
    taut_subdivision_free(all);
    return cells;
}

static int add_top(job *j, taut_context *context)
{
    const taut_domain *domain = j->builder.domain;
    taut_store *store = &j->builder.store;
    int edges = taut_edge_count(domain), vertices = taut_vertex_count(domain);
    j->trees = TAUT_NEW(int, edges + vertices);
    taut_parallel_for(context, edges + vertices, 1, index_edge_or_vertex, j);
    taut_top_record top = {.kind = TAUT_RECORD_TOP};
    top.edges = taut_store_array(store, j->trees, edges);
    top.vertices = taut_store_array(store, j->trees + edges, vertices);
    free(j->trees);
    top.cells = j->builder.which == TAUT_CASE_PP ? add_cells(&j->builder, context) : 0;

    fmpq scale = {0, 1};
    fmpq_set(&scale, &domain->frame.scale);
    taut_rational_scale(&scale, 2, -taut_map_shift(domain));
    top.origin[0] = taut_store_fraction(store, &domain->frame.origin.x);
    top.origin[1] = taut_store_fraction(store, &domain->frame.origin.y);
    top.scale = taut_store_fraction(store, &scale);
    fmpq_clear(&scale);
    return taut_store_add(store, &top);
}

/* The index is encoded and decoded, so a new one is the same as one that is read. The DAG nodes of
 * the shortlists come first, which keeps them in few lines of the cache. */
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
    job j = {.builder = {.domain = domain, .which = which},
             .lists = TAUT_NEW(taut_shortlists, edges)};
    pthread_mutex_init(&j.builder.lock, NULL);
    taut_store_init(&j.builder.store);
    int top = add_top(&j, context);
    pthread_mutex_destroy(&j.builder.lock);

    taut_store ordered;
    taut_store_init(&ordered);
    taut_table_clear(&j.builder.store.known);
    copy_dag_nodes(j.lists, edges, &ordered, &j.builder.store);
    taut_store_copy(&ordered, &j.builder.store, &top, 1);
    taut_store_clear(&j.builder.store);
    taut_text bytes = {0};
    taut_index_encode(&bytes, &ordered, j.lists, domain, which, j.builder.is_stopped);
    taut_shortlists_free(j.lists, edges);
    taut_store_clear(&ordered);
    return taut_index_decode(index, context, domain, &bytes, "the index");
}
