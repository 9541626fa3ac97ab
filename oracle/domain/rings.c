/* The boundary as simple rings, grouped into polygons as the OGC's simple features have them. */
#include "oracle/domain/domain.h"

#include "exact/support/sort.h"
#include "filters/predicates.h"

typedef struct {
    taut_domain *domain;
    taut_kernel *kernel;
    TAUT_ARRAY(taut_ring) rings;
    taut_ints interior_components; /* of each ring */
} tracer;

/* A simple ring turns left at its least vertex if and only if it is counter-clockwise. */
static void add_ring(tracer *t, const int *vertices, int count, int interior_component)
{
    taut_domain *domain = t->domain;
    int least = 0;
    for (int i = 1; i < count; i++)
        if (vertices[i] < vertices[least])
            least = i;
    if (!taut_vertex_is_real(domain, vertices[least]))
        return;
    taut_run run = {domain->ring_vertices.count, count};
    for (int i = 0; i < count; i++)
        TAUT_PUSH(&domain->ring_vertices, vertices[(least + i) % count]);
    const int *ring = domain->ring_vertices.at + run.first;
    int turn = taut_orient(t->kernel, taut_vertex_point(domain, ring[count - 1]),
                           taut_vertex_point(domain, ring[0]), taut_vertex_point(domain, ring[1]));
    TAUT_PUSH(&t->rings, (taut_ring){run, turn < 0});
    TAUT_PUSH(&t->interior_components, interior_component);
}

/* Follows each closed walk of edges, and cuts off a ring whenever it comes back to a vertex. */
static void trace(tracer *t)
{
    const taut_domain *domain = t->domain;
    bool *walked = TAUT_NEW(bool, taut_edge_count(domain));
    int *position = taut_filled(taut_vertex_count(domain), -1);
    taut_ints open = {0};
    for (int first = 0; first < taut_edge_count(domain); first++) {
        for (int edge = first; !walked[edge]; edge = domain->edges[edge].next) {
            walked[edge] = true;
            position[taut_edge_from(domain, edge)] = open.count;
            TAUT_PUSH(&open, taut_edge_from(domain, edge));
            int start = position[taut_edge_to(domain, edge)];
            if (start < 0)
                continue;
            add_ring(t, open.at + start, open.count - start,
                     domain->edges[edge].interior_component);
            while (open.count > start)
                position[TAUT_POP(&open)] = -1;
        }
    }
    TAUT_RELEASE(&open);
    free(walked);
    free(position);
}

static int by_polygon(void *data, int a, int b)
{
    const tracer *t = data;
    if (t->interior_components.at[a] != t->interior_components.at[b])
        return t->interior_components.at[a] - t->interior_components.at[b];
    return t->rings.at[a].is_hole - t->rings.at[b].is_hole;
}

void taut_domain_trace_rings(taut_domain *domain, taut_kernel *kernel)
{
    tracer t = {.domain = domain, .kernel = kernel};
    TAUT_RESERVE(&domain->ring_vertices, taut_edge_count(domain));
    trace(&t);
    int *order = TAUT_NEW(int, t.rings.count);
    for (int i = 0; i < t.rings.count; i++)
        order[i] = i;
    taut_sort(order, t.rings.count, by_polygon, &t);
    for (int i = 0; i < t.rings.count; i++)
        TAUT_PUSH(&domain->rings, t.rings.at[order[i]]);
    free(order);
    TAUT_RELEASE(&t.rings);
    TAUT_RELEASE(&t.interior_components);
}

size_t taut_domain_ring_size(const taut_domain *domain, size_t ring)
{
    return ring < (size_t)domain->rings.count ? (size_t)domain->rings.at[ring].vertices.count : 0;
}

bool taut_domain_ring_is_hole(const taut_domain *domain, size_t ring)
{
    return ring < (size_t)domain->rings.count && domain->rings.at[ring].is_hole;
}

taut_xy *taut_domain_ring_vertex(const taut_domain *domain, size_t ring, size_t index)
{
    TAUT_CALL(NULL);
    if (index >= taut_domain_ring_size(domain, ring))
        return NULL;
    taut_xy *xy = taut_xy_new();
    int first = domain->rings.at[ring].vertices.first;
    taut_domain_vertex_xy(xy, domain, domain->ring_vertices.at[first + (int)index]);
    return xy;
}
