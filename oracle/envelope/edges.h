/* The edges of the lower envelope for a source inside the domain: curves of pairs with three paths
 * to an edge, or four to an inner point.
 *
 * Where s moves on one, it follows a curve of the domain's decomposition, along which the map has
 * one form. So one short stretch across each curve is searched for vertices, as an edge of the
 * domain would be. Where only t moves, s is a vertex of the decomposition. That is proved complete,
 * and so are the edges. */
#ifndef TAUT_ORACLE_ENVELOPE_EDGES_H
#define TAUT_ORACLE_ENVELOPE_EDGES_H

#include "oracle/decomposition/decomposition.h"
#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/pair_search/pair.h"

typedef struct {
    const taut_pair *pair; /* one of its pairs */
    bool moves_s;
    taut_ints curves; /* that s moves along, or that t does if the pair is swapped */
    bool is_swapped;
    bool has_end[2];         /* false for a closed edge, and at the rim of a box */
    taut_real_point ends[2]; /* of what moves */
} taut_envelope_edge;

/* What one curve or vertex of the decomposition gives. */
typedef struct {
    taut_point ends[2]; /* of the stretch */
    taut_junction *source;
    taut_map *map;
    taut_ints arcs; /* of that, by pair */
    taut_points targets;
    taut_pair_list pairs;
    bool is_undecided;
} taut_curve_pairs;

/* A zeroed one is empty. */
typedef struct {
    TAUT_ARRAY(taut_envelope_edge) all;
    taut_subdivision *subdivision;
    taut_curve_pairs *curve_pairs; /* by curve and then by vertex */
} taut_envelope_edges;

/* Along the pairs' plane. What it leaves undecided becomes a doubt of the pairs. */
void taut_envelope_find_edges(taut_pairs *pairs, taut_context *context);
void taut_envelope_edges_clear(taut_envelope_edges *edges);

/* joins.c: lists the edges from the findings. */
void taut_envelope_join_edges(taut_pairs *pairs, taut_kernel *kernel);

#endif
