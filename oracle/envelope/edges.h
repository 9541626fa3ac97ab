/* The edges of the lower envelope for a source inside the domain: curves of pairs with three paths
 * to an edge, or four to an inner point.
 *
 * The map has one form all along a curve of the domain's decomposition. So the edges on which s
 * moves are those vertices of one exact map on each curve that have so many paths. The others are
 * edges of the maps at the decomposition's vertices. That decomposition is proved complete, and so
 * is this. */
#ifndef TAUT_ORACLE_ENVELOPE_EDGES_H
#define TAUT_ORACLE_ENVELOPE_EDGES_H

#include "oracle/decomp/plane/subdivision.h"
#include "oracle/envelope/atlas.h"

typedef TAUT_ARRAY(taut_anchors) taut_anchor_list;

typedef struct {
    taut_anchor_list paths; /* in order */
    const taut_map *map;    /* of its s, or of one of those */
    bool moves_s;
    int target;        /* that map's vertex if s moves, and else its edge */
    int wall, turn[2]; /* tell two targets with the same paths apart */
    taut_ints curves;  /* that s moves along */
    int ends[2];       /* the decomposition's vertices at which it ends; or -1 */
} taut_envelope_edge;

/* A zeroed one is empty. */
typedef struct {
    TAUT_ARRAY(taut_envelope_edge) all;
    taut_subdivision *plane;
    TAUT_ARRAY(taut_map *) maps;
    TAUT_ARRAY(taut_junction *) points; /* which those rest on */
} taut_envelope_edges;

/* What it leaves undecided becomes a doubt of the pairs. */
void taut_envelope_find_edges(taut_pairs *pairs, taut_context *context);
void taut_envelope_edges_clear(taut_envelope_edges *edges);

/* The map's vertex that stands for t. */
static inline int taut_envelope_edge_target(const taut_envelope_edge *edge)
{
    return edge->moves_s ? edge->target : edge->map->edges.at[edge->target].from;
}

/* Replaces the list by the bends of a shortest way between two anchors, with those two. */
void taut_envelope_edge_bends(taut_ints *bends, const taut_atlas *atlas, taut_anchors path);

#endif
