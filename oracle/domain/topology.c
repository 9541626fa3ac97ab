/* Wedges, components and the number of holes, read off the triangulation with union-find and
 * Euler's formula, in nearly linear time. */
#include "oracle/domain/domain.h"

#include "exact/support/invariant.h"
#include "exact/support/sets.h"
#include "filters/predicates.h"

/* Turns through the wedge that an edge starts, up to the edge that arrives. */
static void fill_wedge(taut_domain *domain, int edge)
{
    taut_half_edge *half_edges = domain->triangulation.at;
    int h = domain->edges[edge].half_edge;
    for (;; h = taut_rotate(half_edges, h)) {
        half_edges[h].wedge = edge;
        if (half_edges[taut_previous(h)].obstacle_edge >= 0)
            break;
    }
    int previous = half_edges[taut_previous(h)].obstacle_edge;
    domain->edges[edge].previous = previous;
    domain->edges[previous].next = edge;
}

static void find_wedges(taut_domain *domain, taut_kernel *kernel)
{
    const taut_half_edge *half_edges = domain->triangulation.at;
    for (int h = 0; h < domain->triangulation.count; h++) {
        int origin = half_edges[h].origin, obstacle_edge = half_edges[h].obstacle_edge;
        if (obstacle_edge >= 0 && taut_edge_from(domain, obstacle_edge) == origin) {
            domain->edges[obstacle_edge].half_edge = h;
            domain->vertices[origin] = (taut_vertex){h, 0, -1, -1, -1, -1};
        }
    }
    for (int edge = 0; edge < taut_edge_count(domain); edge++) {
        fill_wedge(domain, edge);
        int before = taut_edge_from(domain, domain->edges[edge].previous);
        int apex = taut_edge_from(domain, edge), after = taut_edge_to(domain, edge);
        taut_vertex *vertex = &domain->vertices[apex];
        domain->pinches += ++vertex->wedges == 2;
        if (taut_orient(kernel, taut_vertex_point(domain, before), taut_vertex_point(domain, apex),
                        taut_vertex_point(domain, after)) <= 0) {
            /* The obstacles between the wedges have positive angles, so only one can be wide. */
            TAUT_INVARIANT(vertex->wide_wedge < 0);
            *vertex = (taut_vertex){vertex->half_edge, vertex->wedges, edge, before, after, -1};
        }
    }
}

/* A component of the interior with k closed walks of edges has Euler characteristic 2 - k, and
 * gluing two wedges at an open pinch takes one off. The holes are the components less that
 * characteristic. */
static void find_components(taut_domain *domain)
{
    const taut_half_edge *half_edges = domain->triangulation.at;
    int edges = taut_edge_count(domain), walks = edges, glued = 0;
    int *parent = taut_sets_new(edges), *numbers = TAUT_NEW(int, edges);
    for (int edge = 0; edge < edges; edge++)
        walks -= taut_sets_unite(parent, edge, domain->edges[edge].next);

    for (int h = 0; h < domain->triangulation.count; h += 3) {
        if (half_edges[h].wedge >= 0) {
            taut_sets_unite(parent, half_edges[h].wedge, half_edges[h + 1].wedge);
            taut_sets_unite(parent, half_edges[h].wedge, half_edges[h + 2].wedge);
        }
    }
    domain->interior_components = taut_sets_number(numbers, parent, edges);
    for (int edge = 0; edge < edges; edge++) {
        domain->edges[edge].interior_component = numbers[edge];
        int apex = taut_edge_from(domain, edge);
        int first = half_edges[domain->vertices[apex].half_edge].wedge;
        if (!domain->pinches_blocked && edge != first) {
            taut_sets_unite(parent, edge, first);
            glued++;
        }
    }
    domain->components = taut_sets_number(numbers, parent, edges);
    for (int edge = 0; edge < edges; edge++)
        domain->edges[edge].component = numbers[edge];
    domain->holes = domain->components - (2 * domain->interior_components - walks - glued);
    free(parent);
    free(numbers);
}

void taut_domain_connect(taut_domain *domain, taut_kernel *kernel)
{
    domain->vertices = TAUT_NEW(taut_vertex, taut_vertex_count(domain));
    domain->edges = TAUT_NEW(taut_edge, taut_edge_count(domain));
    find_wedges(domain, kernel);
    find_components(domain);
}
