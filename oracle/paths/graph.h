/* The graph that shortest paths use, built as searches need it and shared by all threads.
 *
 * Its nodes are the vertices that a path can pass: those with a wide wedge, and open pinches. A
 * link joins two that see each other with no vertex between, and is tangent at both. So each
 * shortest path is one sequence of nodes, in which those that it passes straight through appear. */
#ifndef TAUT_ORACLE_PATHS_GRAPH_H
#define TAUT_ORACLE_PATHS_GRAPH_H

#include <stdatomic.h>

#include "filters/length.h"
#include "oracle/visibility/expansion.h"

typedef struct {
    taut_interval length;
    int to;
    taut_tangent_sector arrival; /* the link's zone at its far end */
} taut_link;

/* The links of the low zone and then those of the high one, each from the obstacle outwards. An
 * open pinch has no zones, and counts all its links as low. */
typedef struct {
    int low, count;
    bool is_open_pinch;
    taut_link at[];
} taut_links;

typedef struct taut_graph {
    int vertices, nodes;
    _Atomic(taut_links *) *links;
    _Atomic(struct taut_landmarks *) landmarks;
} taut_graph;

taut_graph *taut_graph_new(const taut_domain *domain);
void taut_graph_free(taut_graph *graph);

static inline bool taut_is_node(const taut_domain *domain, int vertex)
{
    return taut_passing_wedge(domain, vertex) >= 0;
}

/* Whether a shortest path can come from a point to a corner that it sees, and go on from there. */
bool taut_link_to_corner(taut_link *link, taut_kernel *kernel, const taut_domain *domain,
                         const taut_point *from, int corner);

const taut_links *taut_graph_build_links(taut_expansion *scratch, taut_kernel *kernel,
                                         const taut_domain *domain, int node);

static inline const taut_links *taut_graph_links(taut_expansion *scratch, taut_kernel *kernel,
                                                 const taut_domain *domain, int node)
{
    const taut_links *links = atomic_load(&domain->graph->links[node]);
    return links ? links : taut_graph_build_links(scratch, kernel, domain, node);
}

/* Searches wait on memory far more than on arithmetic, so they ask for a node's links early. */
static inline void taut_graph_prefetch(const taut_graph *graph, int node)
{
    const taut_links *links = atomic_load_explicit(&graph->links[node], memory_order_relaxed);
    __builtin_prefetch(links);
}

#endif
