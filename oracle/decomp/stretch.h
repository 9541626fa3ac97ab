/* Stretches of an edge on which the map keeps its form. The exact map at a rational sample holds up
 * to the nearest zero of its certificates on either side. */
#ifndef TAUT_ORACLE_DECOMP_STRETCH_H
#define TAUT_ORACLE_DECOMP_STRETCH_H

#include "exact/support/table.h"
#include "oracle/decomp/decomposition.h"

/* A certificate that is zero at one end of a stretch, with the edge that it watches. */
typedef struct {
    const taut_certificate *certificate;
    const taut_zero *zero;
    int name[TAUT_EDGE_NAME_WIDTH];
} taut_witness;

typedef struct {
    taut_zero *at;
    TAUT_ARRAY(taut_witness) witnesses;
    bool is_proved;
} taut_stretch_end;

typedef struct {
    taut_zero *sample;
    char *signature; /* of the map, with all that the case is about */
    taut_stretch_end ends[2];
} taut_stretch;

/* What the stretches of one edge share. Their samples and certificates go to the edge. */
typedef struct {
    taut_edge_decomposition *out;
    taut_context *context;
    taut_kernel *kernel;
    taut_table known; /* from conditions to certificates */
    taut_watches watches;
    TAUT_ARRAY(taut_certificate *) watched; /* by watch */
    taut_replay replay;
    uint64_t random;
} taut_surveyor;

void taut_surveyor_init(taut_surveyor *s, taut_context *context, taut_edge_decomposition *edge,
                        taut_case which);
void taut_surveyor_clear(taut_surveyor *s);

/* Fills a zeroed one with some stretch within a gap, whose left end must not lie before that of an
 * earlier call. It must be cleared even if this fails. */
taut_status taut_stretch_find(taut_stretch *it, taut_surveyor *s, taut_zero *left,
                              taut_zero *right);
void taut_stretch_clear(taut_stretch *it);

#endif
