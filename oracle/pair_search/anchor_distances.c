/* d(u, v) for all anchors v, by Dijkstra's algorithm from u in the graph of tangent links, with
 * exact comparisons. The middle of any shortest path is in that graph, and any other path of it
 * is still a path of the domain. So no upper bound that uses one is too low. */
#include "oracle/pair_search/search_space.h"

#include "exact/support/heap.h"
#include "oracle/paths/labels.h"

enum { STEPS_A_POLL = 16 };

/* As in paths/search.c, a shorter label reopens its node. */
static taut_status find_labels(taut_labels *labels, int *best, taut_context *context, int source)
{
    taut_kernel *kernel = &context->kernel;
    taut_expansion scratch = {0};
    taut_heap queue = {0};
    best[source] = 0;
    taut_heap_push(&queue, 0, 0);
    for (unsigned step = 0; !taut_heap_is_empty(&queue); step++) {
        if (step % STEPS_A_POLL == 0 && taut_is_stopped(context))
            break;
        taut_heap_entry entry = taut_heap_pop(&queue);
        taut_label here = labels->all.at[entry.item];
        int vertex = entry.item == 0 ? source : here.vertex;
        if (best[vertex] != entry.item)
            continue;
        const taut_links *links = taut_graph_links(&scratch, kernel, labels->domain, vertex);
        for (int i = 0; i < links->count; i++) {
            const taut_link *link = &links->at[i];
            taut_interval length = taut_interval_add(here.length, link->length);
            if (taut_labels_offer(
                    labels, kernel, &best[link->to],
                    (taut_label){length, link->to, entry.item, link->arrival, -1, -1}) < 0)
                taut_heap_push(&queue, fmax(length.low, entry.key), best[link->to]);
        }
    }
    taut_heap_clear(&queue);
    taut_expansion_clear(&scratch);
    return taut_poll(context);
}

static taut_anchor_distance *row_of(const taut_search_space *space, taut_labels *labels,
                                    const int *best, int source)
{
    const taut_domain *domain = space->domain;
    taut_label *all = labels->all.at;
    all[0].vertex = all[0].rank = source;
    for (int i = 1; i < labels->all.count; i++)
        all[i].rank = all[i].parent == 0 ? all[i].vertex : all[all[i].parent].rank;
    taut_anchor_distance *row = TAUT_NEW(taut_anchor_distance, space->anchor_count);
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
        const taut_label *label = best[vertex] < 0 ? NULL : &all[best[vertex]];
        if (space->index_of[vertex] >= 0)
            row[space->index_of[vertex]] =
                label ? (taut_anchor_distance){label->length, label->rank,
                                               all[FLINT_MAX(label->parent, 0)].vertex}
                      : (taut_anchor_distance){{INFINITY, INFINITY}, -1, -1};
    }
    return row;
}

/* NULL if it is stopped. */
static taut_anchor_distance *find_row(const taut_search_space *space, taut_context *context,
                                      int source)
{
    const taut_domain *domain = space->domain;
    taut_labels labels = {0};
    int *best = taut_filled(taut_vertex_count(domain), -1);
    taut_labels_reset(&labels, domain, taut_vertex_point(domain, source), NULL);
    taut_anchor_distance *row = find_labels(&labels, best, context, source) == TAUT_OK
                                    ? row_of(space, &labels, best, source)
                                    : NULL;
    taut_labels_clear(&labels);
    free(best);
    return row;
}

/* Two threads may find the same row; the first to finish publishes it. */
const taut_anchor_distance *taut_anchor_distances_from(const taut_search_space *space,
                                                       taut_context *context, int anchor)
{
    _Atomic(taut_anchor_distance *) *slot = &space->rows[space->index_of[anchor]];
    taut_anchor_distance *published = atomic_load(slot);
    if (published)
        return published;
    taut_anchor_distance *row = find_row(space, context, anchor);
    if (!row || atomic_compare_exchange_strong(slot, &published, row))
        return row;
    free(row);
    return published;
}

static void add_anchor_distance(taut_sqrt_sum *sum, int sign, const taut_search_space *space,
                                taut_anchors path)
{
    for (int at = path.last, previous; at != path.first; at = previous) {
        previous = taut_anchor_distance_of(space, path.first, at).previous;
        taut_add_distance(sum, sign, taut_vertex_point(space->domain, previous),
                          taut_vertex_point(space->domain, at));
    }
}

taut_path_function taut_elementary_function(const taut_search_space *space, taut_anchors path)
{
    taut_path_function function = {.first = taut_vertex_point(space->domain, path.first)};
    function.last = path.last < 0 ? function.first : taut_vertex_point(space->domain, path.last);
    if (path.last >= 0)
        add_anchor_distance(&function.middle, 1, space, path);
    return function;
}

bool taut_anchor_shortcuts(const taut_search_space *space, taut_kernel *kernel, taut_anchors path,
                           int end, int vertex)
{
    int own = end ? path.last : path.first;
    if (own == vertex || path.last < 0 || space->index_of[vertex] < 0)
        return false;
    taut_anchor_distance whole = taut_anchor_distance_of(space, path.first, path.last);
    if (vertex == (end ? whole.previous : whole.second))
        return true;
    taut_anchors inner = {end ? path.first : vertex, end ? vertex : path.last};
    const taut_point *from = taut_vertex_point(space->domain, own);
    const taut_point *to = taut_vertex_point(space->domain, vertex);
    taut_interval rest = taut_anchor_distance_of(space, inner.first, inner.last).length;
    int sign = 1;
    if (isinf(rest.low) ||
        taut_intervals_decide(
            &sign, kernel, taut_interval_add(rest, taut_distance_bounds(from, to)), whole.length))
        return sign < 0;
    taut_sqrt_sum excess = {0};
    taut_add_distance(&excess, 1, from, to);
    add_anchor_distance(&excess, 1, space, inner);
    add_anchor_distance(&excess, -1, space, path);
    sign = taut_sqrt_sum_sign(kernel, &excess);
    taut_sqrt_sum_clear(&excess);
    return sign <= 0;
}
