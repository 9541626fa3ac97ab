/* The edges of the lower envelope L(F) for a source inside the domain: curves of pairs with
 * three shortest paths to a point of an obstacle edge (Wang, Section 6.1), or four to an inner
 * point (Section 5.1). The paper finds the edges first, and projects them to get the
 * decomposition of the domain. Here the decomposition comes first, and the edges are lifted from
 * it.
 *
 * Where s moves on an edge, it follows a curve of the decomposition, along which the map type is
 * constant. So one short segment across each curve is searched for vertices of the envelope, as
 * an obstacle edge would be. Where only t moves, s is a vertex of the decomposition. The
 * decomposition is proved complete, and so the edges are.
 *
 * Beyond the decomposition, that takes one branch and bound for each curve and each simplex of
 * targets, and one map for each vertex with a triple tie. */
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
    bool has_end[2];         /* false for a closed edge, and at the side of a box */
    taut_real_point ends[2]; /* of what moves */
} taut_envelope_edge;

/* What one curve or vertex of the decomposition gives. */
typedef struct {
    taut_exact_point *source; /* the vertex */
    taut_map *map;
    taut_ints map_edges; /* of that, by pair */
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

/* The arguments of taut_subdivide or taut_subdivision_new for the pairs' subdivision. The box may
 * be NULL, and is known once taut_envelope_take_boxes has been called. */
taut_plane_request taut_envelope_request(const taut_pairs *pairs, const taut_context *context);
const taut_box *taut_envelope_source_box(const taut_pairs *pairs);

/* From the pairs' subdivision, once that is assembled. What it cannot decide is added to their
 * undecided boxes. */
void taut_envelope_find_edges(taut_pairs *pairs, taut_context *context);
void taut_envelope_edges_clear(taut_envelope_edges *edges);

/* joins.c: lists the edges, from the pairs of all curves and vertices. */
void taut_envelope_join_edges(taut_pairs *pairs, taut_kernel *kernel);

#endif
