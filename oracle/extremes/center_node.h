/* A node of the centre's branch and bound (center.c): a subsimplex in which s may lie, with
 * bounds on the eccentricity e(s) = max_t d(s, t) there.
 *
 * A large one is bounded by the map of one point c, since e(s) >= e(c) - |cs|. A small one keeps
 * search nodes (oracle/pair_search/search_node.h) that hold every farthest point of each of its
 * points, and passes them on to its halves, which then need no map. From those it lists the tie
 * systems that a centre in it would solve (local_maxima.h). Not in the paper. */
#ifndef TAUT_ORACLE_EXTREMES_CENTER_NODE_H
#define TAUT_ORACLE_EXTREMES_CENTER_NODE_H

#include "oracle/extremes/extremes.h"
#include "oracle/extremes/local_maxima.h"

typedef struct {
    taut_subsimplex subsimplex;
    double low;        /* e(s) >= low on all of it */
    double high;       /* e(s) <= high at some source */
    bool is_evaluated; /* by its own map, or by search nodes from its parent */
    bool has_nodes;
    TAUT_ARRAY(taut_search_node) nodes;

    /* If they are listed, any centre in the subsimplex solves one of these. */
    bool is_listed;
    taut_tie_systems tie_systems;
} taut_center_node;

typedef TAUT_ARRAY(taut_center_node) taut_center_nodes;

/* What all of them share. */
typedef struct {
    const taut_pairs *pairs;
    taut_subsimplices subsimplices;
    double upper_bound; /* e(s) is at most this at some source */
} taut_center_search;

void taut_center_node_clear(taut_center_node *center_node);

/* A discard: some source has a smaller eccentricity than any of the node, which so holds no centre.
 */
static inline bool taut_is_above_upper_bound(const taut_center_node *center_node,
                                             const taut_center_search *center_search)
{
    return center_node->low > center_search->upper_bound;
}

/* Appends what takes its place: itself with better bounds, its halves, or nothing. It is
 * cleared. If it is stopped, what it appends has true bounds, but may have lost its search
 * nodes. */
taut_status taut_center_node_advance(taut_center_nodes *out, taut_center_node *center_node,
                                     taut_context *context,
                                     const taut_center_search *center_search);

/* center.c: takes over centre nodes that hold all centres. */
taut_status taut_search_center_nodes(taut_pairs *pairs, taut_context *context,
                                     taut_center_nodes *center_nodes);

#endif
