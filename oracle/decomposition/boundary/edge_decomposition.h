/* The decomposition of one obstacle edge. */
#ifndef TAUT_ORACLE_DECOMPOSITION_BOUNDARY_EDGE_DECOMPOSITION_H
#define TAUT_ORACLE_DECOMPOSITION_BOUNDARY_EDGE_DECOMPOSITION_H

#include "oracle/decomposition/certificates/causes.h"

typedef struct {
    taut_zero *at;
    taut_causes causes;
    char *signature; /* at the event, if that is the same on both sides; or NULL */
    bool is_proved;  /* otherwise it may be several events, or none */
    int edge, cell;  /* by number, and the cell before it */
    /* One from a part is only near its place, and its causes have their kinds only. These point
     * into the part, or are NULL. */
    struct {
        taut_span head, causes, point;
    } written;
} taut_boundary_event;

typedef struct {
    fmpq sample;
    char *signature;
    int edge;
} taut_boundary_cell;

/* One edge: cell i comes before event i. If it was stopped or left out, it has neither. */
typedef struct {
    taut_source_edge source_edge;
    bool is_stopped;
    TAUT_ARRAY(taut_boundary_event) events;
    TAUT_ARRAY(taut_boundary_cell) cells;

    TAUT_ARRAY(taut_certificate *) certificates; /* which own the zeros */
    taut_zeros given;
} taut_edge_decomposition;

/* Fills one whose track is set. */
taut_status taut_decompose_edge(taut_edge_decomposition *edge, taut_context *context,
                                taut_case which);
void taut_edge_decomposition_clear(taut_edge_decomposition *edge);

/* ---- event.c ---- */

taut_source_edge taut_source_edge_of(const taut_domain *domain, int number);

/* The source at a zero that is no cluster. */
void taut_source_at_zero(taut_implicit_point *source, taut_kernel *kernel,
                         const taut_source_edge *source_edge, taut_zero *at);
taut_status taut_map_at_zero(taut_map **map, taut_context *context,
                             const taut_source_edge *source_edge, taut_zero *at);
void taut_source_edge_xy(taut_xy *xy, const taut_source_edge *source_edge, const fmpq_t at);

/* These set reals that are 0, and return false where there is no such value. */
bool taut_event_place(taut_real *at, taut_real_point *point, taut_kernel *kernel,
                      const taut_source_edge *source_edge, taut_zero *zero);
bool taut_cause_meeting(taut_real_point *t, taut_kernel *kernel, const taut_domain *domain,
                        const taut_certificate *cause, taut_zero *zero);

/* The bends of one of a cause's paths; for an alignment, its two vertices. */
taut_run taut_cause_bends(const int **bends, const taut_certificate *cause, int path);

#endif
