/* Tests the five general-position assumptions of Wang, Section 2, and gives a counterexample, a
 * witness, for each that fails. Nothing else in taut relies on them, and the paper has no such
 * test.
 *
 * Assumptions 1 and 4 are read off the maps of the n obstacle vertices. Assumption 5 takes an
 * angular sort round each vertex, in O(n^2 log n) predicates. Assumptions 2 and 3 speak of
 * infinitely many sources, but equivalent maps have the same degrees. So one map is enough for each
 * cell and event of the decomposition bp, and for each cell, edge and vertex of pp. Most of the
 * last two need none, by the bound of limit_degree.h. The decompositions are most of the cost. */
#ifndef TAUT_ORACLE_DECOMPOSITION_GENERAL_POSITION_H
#define TAUT_ORACLE_DECOMPOSITION_GENERAL_POSITION_H

#include "oracle/decomposition/decomposition.h"
#include "oracle/decomposition/plane/subdivision.h"

typedef enum { TAUT_NOT_KNOWN, TAUT_HOLDS, TAUT_FAILS } taut_assumption_status;

/* A vertex of a map whose degree is too high. */
typedef struct {
    taut_assumption_status status;
    taut_real_point s, point;
    int degree;
    taut_map *map;
} taut_degree_witness;

typedef struct {
    /* 1: no map of a vertex has a vertex of degree above three. 2: no map of a point of the
     * boundary has one above four. 3: none of an inner point has one above five. */
    taut_degree_witness degree_witnesses[3];
    taut_subdivision *subdivision; /* and a point of it, or NULL, for the third witness */
    taut_exact_point *source;
    taut_edge_decomposition edge; /* the last that was tested, which the second witness needs */

    /* 4: one shortest path joins each two vertices. */
    taut_assumption_status unique_paths;
    int tied[2];

    /* 5: no three vertices are collinear. */
    taut_assumption_status no_collinear;
    int collinear[3];
} taut_position;

/* Takes a map for each vertex, then one for each cell and event of the boundary, and then one for
 * each cell of the domain's decomposition and a few of its vertices, until the witnesses are found.
 * If it is stopped, what it found so far stands. It must be cleared in any case. */
taut_status taut_position_test(taut_position *position, taut_context *context,
                               const taut_domain *domain);
void taut_position_clear(taut_position *position);

#endif
