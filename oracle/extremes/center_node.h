/* A tile in which the centre may lie, with what is known of the farthest points from it.
 *
 * A large one is bounded by the map of one point, since no distance changes faster than the source
 * moves. A small one keeps the blocks in which its farthest points may lie, and hands them on. */
#ifndef TAUT_ORACLE_EXTREMES_CENTER_NODE_H
#define TAUT_ORACLE_EXTREMES_CENTER_NODE_H

#include "oracle/extremes/extremes.h"
#include "oracle/extremes/local_maxima.h"

typedef struct {
    taut_subsimplex subsimplex;
    double low;  /* no point of it has its farthest point nearer */
    double high; /* some point has it as near */
    bool is_measured, has_nodes;
    TAUT_ARRAY(taut_search_node) nodes;

    /* If they are listed, any centre in the tile solves one of these. */
    bool is_listed;
    taut_tie_systems tie_systems;
} taut_center_node;

typedef TAUT_ARRAY(taut_center_node) taut_center_nodes;

/* What all of them share. */
typedef struct {
    const taut_pairs *pairs;
    taut_subsimplices subsimplices;
    double upper_bound; /* a radius that some point has, at most */
} taut_center_search;

void taut_center_node_clear(taut_center_node *center_node);

/* Which attempt at its problems its size calls for; -1 for none yet. */
int taut_center_node_attempt(const taut_center_node *center_node, const taut_search_space *space);

/* Appends what takes its place: itself with better bounds, its halves, or nothing. It is cleared.
 * If it is stopped, what it appends has true bounds, but may have lost its blocks. */
taut_status taut_center_node_advance(taut_center_nodes *out, taut_center_node *center_node,
                                     taut_context *context,
                                     const taut_center_search *center_search);

/* center.c: takes over districts that hold all centres. */
taut_status taut_search_center_nodes(taut_pairs *pairs, taut_context *context,
                                     taut_center_nodes *center_nodes);

#endif
