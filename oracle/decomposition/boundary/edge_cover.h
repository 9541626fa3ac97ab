/* Stretches of an edge on which the map keeps its form. The exact map at a rational sample holds up
 * to the nearest zero of its certificates on either side. */
#ifndef TAUT_ORACLE_DECOMPOSITION_BOUNDARY_EDGE_COVER_H
#define TAUT_ORACLE_DECOMPOSITION_BOUNDARY_EDGE_COVER_H

#include "exact/support/table.h"
#include "oracle/decomposition/boundary/edge_decomposition.h"

/* A certificate that is zero at one end of a stretch, with the edge that it watches. */
typedef struct {
    const taut_certificate *certificate;
    const taut_zero *zero;
    int name[TAUT_EDGE_NAME_WIDTH];
} taut_vanishing_certificate;

typedef struct {
    taut_zero *at;
    TAUT_ARRAY(taut_vanishing_certificate) vanishing;
    bool is_proved;
} taut_map_interval_end;

typedef struct {
    taut_zero *sample;
    char *signature; /* of the map, with all that the case is about */
    taut_map_interval_end ends[2];
    int label; /* the visitor's */
} taut_map_interval;

/* label may be NULL, and sees each stretch's map, in no order. take then gets the stretches from
 * left to right, each with the one before it or NULL. */
typedef struct {
    int (*label)(void *data, const taut_map *map, const taut_face_cache *face_cache);
    taut_status (*take)(void *data, const taut_map_interval *last, const taut_map_interval *it);
    void *data;
} taut_interval_visitor;

/* What the stretches of one edge share. Their samples and certificates go to the edge. */
typedef struct {
    taut_edge_decomposition *out;
    taut_context *context;
    taut_kernel *kernel;
    taut_table known; /* from conditions to certificates */
    taut_active_conditions watches;
    TAUT_ARRAY(taut_certificate *) watched; /* by watch */
    taut_face_cache face_cache;
    uint64_t random;
    const taut_interval_visitor *visitor;
    taut_map_interval last; /* that it has taken; its sample is NULL at first */
} taut_edge_cover;

void taut_edge_cover_init(taut_edge_cover *s, taut_context *context, taut_edge_decomposition *edge,
                          taut_case which);
void taut_edge_cover_clear(taut_edge_cover *s);

/* A stretch is found somewhere in the edge, and what is left on each side is searched in turn. So
 * each map covers one stretch, and no event, however multiple, has to be taken apart. */
taut_status taut_cover_edge(taut_edge_cover *s, const taut_interval_visitor *visitor);

#endif
