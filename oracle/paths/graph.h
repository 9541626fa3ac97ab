/* The reduced visibility graph, which holds every shortest path. It is built as searches need it,
 * and shared by all threads. Not in the paper, which takes the distances d(u, v) from shortest path
 * maps.
 *
 * A shortest path is locally shortest, so it is tangent to the obstacle at each vertex that it
 * passes. The nodes are therefore the vertices with a wide wedge, and the open pinches. A link
 * joins two that see each other with no vertex between, and is tangent at both. So each shortest
 * path is exactly one sequence of nodes, in which those that it passes straight through appear too.
 *
 * The links of a node cost one triangular expansion. There are O(n^2) in all. */
#ifndef TAUT_ORACLE_PATHS_GRAPH_H
#define TAUT_ORACLE_PATHS_GRAPH_H

#include <stdatomic.h>

#include "filters/length.h"
#include "oracle/visibility/expansion.h"

typedef struct {
    taut_interval length;
    int to;
    taut_tangent_sector arrival; /* the link's tangent sector at its far end */
} taut_link;

/* The links of the low tangent sector and then those of the high one, each from the obstacle
 * outwards. An open pinch has no such sectors, and counts all its links as low. */
typedef struct {
    int low, count;
    bool is_open_pinch;
    taut_link at[];
} taut_links;

typedef struct {
    taut_cache cache;
    int vertices, nodes;
    _Atomic(taut_links *) *links;
    _Atomic(struct taut_landmarks *) landmarks;
} taut_graph;

taut_graph *taut_graph_attach(const taut_domain *domain);

/* The domain's graph, which starts with no links and is released with the domain. */
static inline taut_graph *taut_graph_of(const taut_domain *domain)
{
    taut_graph *graph = (taut_graph *)taut_cache_in(&domain->graph);
    return graph ? graph : taut_graph_attach(domain);
}

static inline bool taut_is_node(const taut_domain *domain, int vertex)
{
    return taut_passing_wedge(domain, vertex) >= 0;
}

/* Whether a shortest path can come from a point to a corner that it sees, and go on from there. */
bool taut_link_to_corner(taut_link *link, taut_kernel *kernel, const taut_domain *domain,
                         const taut_point *from, int corner);

const taut_links *taut_graph_build_links(taut_expansion *scratch, taut_kernel *kernel,
                                         const taut_domain *domain, int node);

/* The links of a node, which are built when first asked for. The graph owns them. */
static inline const taut_links *taut_graph_links(taut_expansion *scratch, taut_kernel *kernel,
                                                 const taut_domain *domain, int node)
{
    const taut_links *links = atomic_load(&taut_graph_of(domain)->links[node]);
    return links ? links : taut_graph_build_links(scratch, kernel, domain, node);
}

/* Searches wait on memory far more than on arithmetic, so they ask for a node's links early. */
static inline void taut_graph_prefetch(const taut_graph *graph, int node)
{
    const taut_links *links = atomic_load_explicit(&graph->links[node], memory_order_relaxed);
    __builtin_prefetch(links);
}

#endif
