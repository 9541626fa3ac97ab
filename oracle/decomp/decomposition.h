/* A decomposition of the boundary: the places where the source's signature changes. */
#ifndef TAUT_ORACLE_DECOMP_DECOMPOSITION_H
#define TAUT_ORACLE_DECOMP_DECOMPOSITION_H

#include "exact/support/table.h"
#include "oracle/decomp/certificate.h"

typedef TAUT_ARRAY(const taut_certificate *) taut_causes;

typedef struct {
    taut_zero *at;
    taut_causes causes;
    bool is_touch;  /* the signature differs at it, but is the same on both sides */
    bool is_proved; /* otherwise it may be several events, or none */
} taut_event;

typedef struct {
    fmpq sample;
    char *signature;
} taut_interval_cell;

/* One edge: cell i comes before event i. If it was stopped, it has neither. */
typedef struct {
    taut_track track;
    TAUT_ARRAY(taut_event) events;
    TAUT_ARRAY(taut_interval_cell) cells;

    TAUT_ARRAY(taut_certificate *) certificates; /* which own the zeros */
    taut_zeros given;
} taut_edge_decomposition;

struct taut_decomposition {
    const taut_domain *domain;
    taut_case which;
    taut_edge_decomposition *edges; /* by number */
};

/* sweep.c: fills one whose track is set. */
taut_status taut_decompose_edge(taut_edge_decomposition *edge, taut_context *context,
                                taut_case which);
void taut_edge_decomposition_clear(taut_edge_decomposition *edge);

void taut_track_xy(taut_xy *xy, const taut_track *track, const fmpq_t at);

#endif
