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
    int label; /* the visitor's */
} taut_stretch;

/* label may be NULL, and sees each stretch's map, in no order. take then gets the stretches from
 * left to right, each with the one before it or NULL. */
typedef struct {
    int (*label)(void *data, const taut_map *map, const taut_replay *replay);
    taut_status (*take)(void *data, const taut_stretch *last, const taut_stretch *it);
    void *data;
} taut_stretch_visitor;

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
    const taut_stretch_visitor *visitor;
    taut_stretch last; /* that it has taken; its sample is NULL at first */
} taut_surveyor;

void taut_surveyor_init(taut_surveyor *s, taut_context *context, taut_edge_decomposition *edge,
                        taut_case which);
void taut_surveyor_clear(taut_surveyor *s);

/* A stretch is found somewhere in the edge, and what is left on each side is searched in turn. So
 * each map covers one stretch, and no event, however multiple, has to be taken apart. */
taut_status taut_survey_edge(taut_surveyor *s, const taut_stretch_visitor *visitor);

#endif
