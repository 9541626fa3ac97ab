/* The paper's general-position assumptions, each with a witness if it fails. */
#ifndef TAUT_ORACLE_MAP_POSITION_H
#define TAUT_ORACLE_MAP_POSITION_H

#include "oracle/map/map.h"

typedef enum { TAUT_NOT_KNOWN, TAUT_HOLDS, TAUT_FAILS } taut_finding;

typedef struct {
    /* 1: no map of a vertex has a vertex of degree above three. */
    taut_finding low_degree;
    taut_map *crowded_map;
    int crowded_vertex;

    /* 4: one shortest path joins each two vertices. */
    taut_finding unique_paths;
    int tied[2];

    /* 5: no three vertices are collinear. */
    taut_finding no_collinear;
    int collinear[3];
} taut_position;

/* Takes a map for each vertex, until both witnesses are found. If it is stopped, what it found so
 * far stands. It must be cleared in any case. */
taut_status taut_position_test(taut_position *position, taut_context *context,
                               const taut_domain *domain);
void taut_position_clear(taut_position *position);

#endif
