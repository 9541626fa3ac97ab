#include "oracle/paths/landmarks.h"

#include "exact/support/heap.h"
#include "exact/support/invariant.h"
#include "oracle/base/parallel.h"

enum {
    UNITS_ACROSS_BITS = 22, /* leaves room below the maximum for paths of 64 diagonals */
    FEWEST_NODES = 256,
    NODES_PER_QUERY = 32,
    VERTICES_PER_TASK = 128,
    CACHE_LINE = 64
};

typedef struct {
    const taut_domain *domain;
    taut_landmarks *landmarks;
    int nodes[TAUT_LANDMARKS];
    int *distances[TAUT_LANDMARKS];
    atomic_bool stopped;
} builder;

bool taut_landmarks_pay(const taut_domain *domain, int queries)
{
    int nodes = taut_graph_of(domain)->nodes;
    return nodes >= FEWEST_NODES && queries >= nodes / NODES_PER_QUERY;
}

static int32_t weight_of(const taut_landmarks *landmarks, const taut_link *link)
{
    double units = link->length.low * landmarks->per_unit;
    return units < TAUT_MAX_POTENTIAL ? (int32_t)units : TAUT_MAX_POTENTIAL;
}

void taut_goal_init(taut_goal *goal)
{
    for (int i = 0; i < TAUT_LANDMARKS; i++) {
        goal->least_sum.of[i] = 2 * TAUT_MAX_POTENTIAL;
        goal->greatest_difference.of[i] = -TAUT_MAX_POTENTIAL;
    }
}

void taut_goal_add_link(taut_goal *goal, const taut_landmarks *landmarks, const taut_link *link)
{
    int32_t weight = weight_of(landmarks, link);
    taut_potentials there = landmarks->at[link->to];
    for (int i = 0; i < TAUT_LANDMARKS; i++) {
        goal->least_sum.of[i] = FLINT_MIN(goal->least_sum.of[i], there.of[i] + weight);
        goal->greatest_difference.of[i] =
            FLINT_MAX(goal->greatest_difference.of[i], there.of[i] - weight);
    }
}

static int component_of_node(const taut_domain *domain, int node)
{
    const taut_vertex *vertex = &domain->vertices[node];
    int any = domain->triangulation.at[vertex->half_edge].wedge;
    return domain->edges[vertex->wide_wedge >= 0 ? vertex->wide_wedge : any].component;
}

static void list_largest_component(taut_ints *nodes, const taut_domain *domain)
{
    int *sizes = TAUT_NEW(int, domain->components), largest = 0;
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
        if (!taut_is_node(domain, vertex))
            continue;
        int component = component_of_node(domain, vertex);
        if (++sizes[component] > sizes[largest])
            largest = component;
    }
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++)
        if (taut_is_node(domain, vertex) && component_of_node(domain, vertex) == largest)
            TAUT_PUSH(nodes, vertex);
    free(sizes);
}

/* Landmarks serve best far out. The extreme nodes in evenly spread directions would gather at the
 * corners, so each landmark is the node nearest to a point spread along the bounding box. */
static void choose_landmarks(builder *b)
{
    const taut_domain *domain = b->domain;
    taut_ints nodes = {0};
    list_largest_component(&nodes, domain);
    const taut_point *low = &domain->bounds.low, *high = &domain->bounds.high;
    for (int i = 0; i < TAUT_LANDMARKS; i++) {
        int side = i % 4, step = i / 4;
        double along = 4.0 * step / TAUT_LANDMARKS, nearest = INFINITY;
        double u = side < 2 ? (side ? 1 : along) : (side == 2 ? 1 - along : 0);
        double v = side < 2 ? (side ? along : 0) : (side == 2 ? 1 : 1 - along);
        double x = low->x + u * (high->x - low->x), y = low->y + v * (high->y - low->y);
        for (int j = 0; j < nodes.count; j++) {
            const taut_point *point = taut_vertex_point(domain, nodes.at[j]);
            double square = (point->x - x) * (point->x - x) + (point->y - y) * (point->y - y);
            if (square < nearest) {
                nearest = square;
                b->nodes[i] = nodes.at[j];
            }
        }
    }
    TAUT_RELEASE(&nodes);
}

/* Task 0 chooses the landmarks while the others build the links. They follow the rings, where one
 * vertex sees much the same triangles as the next, and finds them in the cache. */
static void build_links(taut_context *worker, void *data, int task)
{
    builder *b = data;
    if (task == 0) {
        choose_landmarks(b);
        return;
    }
    if (taut_poll(worker) != TAUT_OK) {
        atomic_store(&b->stopped, true);
        return;
    }
    taut_expansion scratch = {0};
    const taut_ints *vertices = &b->domain->ring_vertices;
    int end = FLINT_MIN(task * VERTICES_PER_TASK, vertices->count);
    for (int i = (task - 1) * VERTICES_PER_TASK; i < end; i++)
        if (taut_is_node(b->domain, vertices->at[i]))
            taut_graph_links(&scratch, &worker->kernel, b->domain, vertices->at[i]);
    taut_expansion_clear(&scratch);
}

static void measure_from_landmark(taut_context *worker, void *data, int landmark)
{
    (void)worker;
    builder *b = data;
    const taut_graph *graph = taut_graph_of(b->domain);
    int *distances = taut_filled(taut_vertex_count(b->domain), TAUT_MAX_POTENTIAL);
    taut_heap queue = {0};
    distances[b->nodes[landmark]] = 0;
    taut_heap_push(&queue, 0, b->nodes[landmark]);
    while (!taut_heap_is_empty(&queue)) {
        taut_heap_entry top = taut_heap_pop(&queue);
        int here = distances[top.item];
        if (top.key > here)
            continue;
        const taut_links *links = atomic_load(&graph->links[top.item]);
        for (const taut_link *link = links->at; link < links->at + links->count; link++) {
            /* The reverse link has the same weight, so the potential bounds both directions. */
            TAUT_INVARIANT(here <= distances[link->to] + weight_of(b->landmarks, link));
            int distance = here + weight_of(b->landmarks, link);
            if (distance < distances[link->to]) {
                distances[link->to] = distance;
                taut_heap_push(&queue, distance, link->to);
                taut_graph_prefetch(graph, link->to);
            }
        }
    }
    taut_heap_clear(&queue);
    b->distances[landmark] = distances;
}

static void gather_potentials(taut_context *worker, void *data, int vertex)
{
    (void)worker;
    builder *b = data;
    for (int i = 0; i < TAUT_LANDMARKS; i++)
        b->landmarks->at[vertex].of[i] = b->distances[i][vertex];
}

static taut_landmarks *landmarks_new(const taut_domain *domain)
{
    size_t table = (size_t)taut_vertex_count(domain) * sizeof(taut_potentials);
    taut_landmarks *landmarks = taut_allocate(1, sizeof *landmarks + CACHE_LINE + table);
    char *start = (char *)(landmarks + 1);
    landmarks->at = (taut_potentials *)(start + (CACHE_LINE - (uintptr_t)start % CACHE_LINE));
    double diagonal = taut_distance_bounds(&domain->bounds.low, &domain->bounds.high).high;
    landmarks->unit = ldexp(1, ilogb(diagonal) - UNITS_ACROSS_BITS);
    landmarks->per_unit = 1 / landmarks->unit;
    return landmarks;
}

taut_status taut_domain_prepare(taut_context *context, const taut_domain *domain)
{
    TAUT_CALL(context);
    taut_graph *graph = taut_graph_of(domain);
    if (graph->nodes == 0 || atomic_load(&graph->landmarks))
        return TAUT_OK;
    builder b = {.domain = domain};
    int tasks = 2 + domain->ring_vertices.count / VERTICES_PER_TASK;
    taut_parallel_for(context, tasks, 1, build_links, &b);
    if (atomic_load(&b.stopped))
        return TAUT_FAIL(context, TAUT_STOPPED, "stopped before the domain was prepared");

    b.landmarks = landmarks_new(domain);
    taut_parallel_for(context, TAUT_LANDMARKS, 1, measure_from_landmark, &b);
    taut_parallel_for(context, graph->vertices, 32 * VERTICES_PER_TASK, gather_potentials, &b);
    for (int i = 0; i < TAUT_LANDMARKS; i++)
        free(b.distances[i]);
    taut_landmarks *published = NULL;
    if (!atomic_compare_exchange_strong(&graph->landmarks, &published, b.landmarks))
        free(b.landmarks);
    return TAUT_OK;
}
