#include "oracle/paths/search.h"

#include "exact/support/heap.h"
#include "filters/predicates.h"
#include "oracle/paths/labels.h"
#include "oracle/paths/landmarks.h"
#include "oracle/visibility/walk.h"

enum { LABELS_BETWEEN_POLLS = 64, LINKS_PREFETCHED = 4 };

typedef struct {
    uint32_t query; /* the rest is valid only if this is the current one */
    int best;       /* or -1 */
    double high;    /* of the best label */
    double to_go;   /* a lower bound, or negative until it is needed */
    bool sees_target;
} node_state;

/* Working memory, which a context keeps from one query to the next. */
typedef struct {
    taut_cache cache;
    TAUT_ARRAY(node_state) states; /* by vertex */
    uint32_t query;
    taut_labels labels;
    taut_heap queue;
    taut_expansion expansion;
    taut_ints order, previous;

    taut_kernel *kernel;
    const taut_domain *domain;
    const taut_graph *graph;
    const taut_landmarks *landmarks;
    taut_goal goal;
    node_state target;
} path_search;

static void release_search(taut_cache *cache)
{
    path_search *search = (path_search *)cache;
    TAUT_RELEASE(&search->states);
    taut_labels_clear(&search->labels);
    TAUT_RELEASE(&search->order);
    TAUT_RELEASE(&search->previous);
    taut_heap_clear(&search->queue);
    taut_expansion_clear(&search->expansion);
    free(search);
}

static path_search *search_of(taut_context *context)
{
    taut_cache *cache = taut_cache_in(&context->search);
    if (!cache) {
        path_search *search = TAUT_NEW(path_search, 1);
        search->cache.release = release_search;
        cache = taut_cache_attach(&context->search, &search->cache);
    }
    return (path_search *)cache;
}

static const taut_point *point_of(const path_search *search, int vertex)
{
    return taut_labels_point(&search->labels, vertex);
}

static node_state *state_of(path_search *search, int vertex)
{
    node_state *state = &search->states.at[vertex];
    if (state->query != search->query)
        *state = (node_state){search->query, -1, INFINITY, -1, false};
    return state;
}

/* Returns whether the label is the node's new best. */
static bool offer(path_search *search, node_state *state, taut_label offered)
{
    if (taut_labels_offer(&search->labels, search->kernel, &state->best, offered) >= 0)
        return false;
    state->high = offered.length.high;
    return true;
}

static double distance_to_go(path_search *search, node_state *state, int vertex)
{
    if (state->to_go < 0) {
        double straight = taut_distance_bounds(point_of(search, vertex), search->labels.t).low;
        double around =
            search->landmarks ? taut_goal_bound(&search->goal, search->landmarks, vertex) : 0;
        state->to_go = straight > around ? straight : around;
    }
    return state->to_go;
}

/* A key is never less than the parent's, which is a lower bound too. Where doubles cannot tell
 * lengths apart the keys are then equal, and the search is breadth first, not exponential. */
static void follow_link(path_search *search, taut_heap_entry parent, taut_interval so_far,
                        const taut_link *link)
{
    node_state *state = state_of(search, link->to);
    taut_interval length = taut_interval_add(so_far, link->length);
    if (search->kernel->filters && length.low > state->high) {
        search->kernel->decided.doubles++;
        return;
    }
    if (!offer(search, state, (taut_label){length, link->to, parent.item, link->arrival, -1, -1}))
        return;
    double key = taut_below(length.low + distance_to_go(search, state, link->to));
    taut_heap_push(&search->queue, key > parent.key ? key : parent.key, state->best);
}

static taut_label straight_to_target(const path_search *search, int from)
{
    const taut_label *last = &search->labels.all.at[from];
    taut_interval rest = taut_distance_bounds(point_of(search, last->vertex), search->labels.t);
    return (taut_label){
        taut_interval_add(last->length, rest), TAUT_TARGET, from, TAUT_TANGENT_SECTOR_LOW, -1, -1};
}

static void prefetch_node(const path_search *search, int vertex)
{
    __builtin_prefetch(taut_vertex_point(search->domain, vertex));
    __builtin_prefetch(&search->states.at[vertex]);
    if (search->landmarks)
        __builtin_prefetch(&search->landmarks->at[vertex]);
    taut_graph_prefetch(search->graph, vertex);
}

/* A shortest path leaves by the tangent sector opposite to its arrival, straight on or bending
 * round the obstacle. That must hold for each of the shortest paths to the node, so testing one of
 * them loses none. */
static void expand(path_search *search, taut_heap_entry entry)
{
    taut_label here = search->labels.all.at[entry.item];
    if (search->states.at[here.vertex].sees_target)
        offer(search, &search->target, straight_to_target(search, entry.item));

    const taut_links *links =
        taut_graph_links(&search->expansion, search->kernel, search->domain, here.vertex);
    bool leaves_low = here.arrival == TAUT_TANGENT_SECTOR_HIGH;
    const taut_point *before = point_of(search, search->labels.all.at[here.parent].vertex);
    const taut_point *points = search->domain->boundary.points.at;
    int turn_from_obstacle = leaves_low ? 1 : -1, end = leaves_low ? links->low : links->count;
    int first = leaves_low ? 0 : links->low;
    for (int i = first; i < end && i < first + LINKS_PREFETCHED; i++)
        prefetch_node(search, links->at[i].to);
    for (int i = first; i < end; i++) {
        const taut_link *link = &links->at[i];
        if (!links->is_open_pinch && taut_orient(search->kernel, before, &points[here.vertex],
                                                 &points[link->to]) == turn_from_obstacle)
            break;
        follow_link(search, entry, here.length, link);
    }
}

/* Without filters no key may end the search, so each label is compared exactly with the best path
 * to the target. */
static bool is_too_long(path_search *search, int item)
{
    if (search->kernel->filters || search->target.best < 0)
        return false;
    taut_label optimistic = straight_to_target(search, item);
    return taut_labels_compare(&search->labels, search->kernel, &optimistic, search->target.best) >
           0;
}

static taut_status run(path_search *search, taut_context *context)
{
    for (int popped = 1; !taut_heap_is_empty(&search->queue); popped++) {
        taut_heap_entry entry = taut_heap_pop(&search->queue);
        if (search->kernel->filters && entry.key > search->target.high)
            break;
        int vertex = search->labels.all.at[entry.item].vertex;
        if (search->states.at[vertex].best == entry.item && !is_too_long(search, entry.item))
            expand(search, entry);
        if (popped % LABELS_BETWEEN_POLLS == 0)
            TAUT_TRY(taut_poll(context));
    }
    return taut_check_stop(context);
}

static void reset(path_search *search, taut_context *context, const taut_domain *domain,
                  const taut_site *s, const taut_site *t)
{
    int vertices = taut_vertex_count(domain);
    if (++search->query == 0 || search->states.count < vertices) {
        TAUT_RELEASE(&search->states);
        search->states.at = TAUT_NEW(node_state, vertices);
        search->states.count = search->states.capacity = vertices;
        search->query = 1;
    }
    search->kernel = &context->kernel;
    search->domain = domain;
    taut_graph *graph = taut_graph_of(domain);
    search->graph = graph;
    search->landmarks = atomic_load(&graph->landmarks);
    search->target = (node_state){.best = -1, .high = INFINITY};
    search->queue.entries.count = 0;
    taut_labels_reset(&search->labels, domain, s->point, t->point);
}

static bool is_link(taut_link *link, path_search *search, const taut_site *end, int wedge,
                    taut_visible_vertex seen)
{
    return (wedge < 0 || seen.wedge == wedge) &&
           taut_link_to_corner(link, search->kernel, search->domain, end->point, seen.corner);
}

static void connect_ends(path_search *search, const taut_site *s, const taut_site *t,
                         const int wedges[2])
{
    taut_expansion *view = &search->expansion;
    taut_link link;
    taut_goal_init(&search->goal);
    taut_expand(view, search->kernel, search->domain, t);
    for (int i = 0; i < view->seen.count; i++) {
        if (!is_link(&link, search, t, wedges[1], view->seen.at[i]))
            continue;
        state_of(search, link.to)->sees_target = true;
        if (search->landmarks)
            taut_goal_add_link(&search->goal, search->landmarks, &link);
    }
    taut_expand(view, search->kernel, search->domain, s);
    for (int i = 0; i < view->seen.count; i++)
        if (is_link(&link, search, s, wedges[0], view->seen.at[i]))
            follow_link(search, (taut_heap_entry){0, 0}, (taut_interval){0, 0}, &link);
}

/* Each label on a shortest path becomes the DAG's node with the number of its rank. */
static void collect_dag(taut_path_dag *dag, path_search *search)
{
    const taut_label *labels = search->labels.all.at;
    taut_ints *order = &search->order, *previous = &search->previous;
    order->count = 0;
    taut_labels_order(order, &search->labels, search->target.best);
    for (int i = 1; i < order->count; i++) {
        previous->count = 0;
        for (int tie = order->at[i]; tie >= 0; tie = labels[tie].next_tie)
            TAUT_PUSH(previous, labels[labels[tie].parent].rank);
        taut_dag_sort_nodes(dag, previous);
        taut_dag_add_node(dag, labels[order->at[i]].vertex, previous->at, previous->count);
    }
}

taut_status taut_search_paths(taut_path_dag *dag, taut_context *context, const taut_domain *domain,
                              const taut_site *s, const taut_site *t, const int wedges[2])
{
    taut_point_set(&dag->s, s->point);
    taut_point_set(&dag->t, t->point);
    if (!taut_sites_are_connected(domain, s, t))
        return TAUT_OK;
    int source = taut_dag_add_node(dag, TAUT_SOURCE, NULL, 0);
    if (taut_sees(&context->kernel, domain, s, t->point, wedges)) {
        taut_dag_add_node(dag, TAUT_TARGET, &source, 1);
        return TAUT_OK;
    }
    path_search *search = search_of(context);
    reset(search, context, domain, s, t);
    connect_ends(search, s, t, wedges);
    TAUT_TRY(run(search, context));
    collect_dag(dag, search);
    return TAUT_OK;
}
