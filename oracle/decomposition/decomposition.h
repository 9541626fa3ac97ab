/* A decomposition of the boundary: the places where the source's signature changes. */
#ifndef TAUT_ORACLE_DECOMPOSITION_DECOMPOSITION_H
#define TAUT_ORACLE_DECOMPOSITION_DECOMPOSITION_H

#include "oracle/decomposition/certificates/certificate.h"

typedef TAUT_ARRAY(const taut_certificate *) taut_causes;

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

struct taut_decomposition {
    const taut_domain *domain;
    taut_case which;
    taut_shard shard;               /* whose share it is */
    taut_edge_decomposition *edges; /* by number */
    TAUT_ARRAY(taut_boundary_event *) events;
    TAUT_ARRAY(const taut_boundary_cell *) cells;
    struct taut_subdivision *subdivision; /* instead of those, for a source anywhere; or NULL */
};

static inline bool taut_case_is_plane(taut_case which)
{
    return which >= TAUT_CASE_PB;
}

/* plane/access.c: sets a point, if it can be located in such a decomposition. */
taut_status taut_enter_for_location(taut_point *point, taut_context *context,
                                    const taut_domain *domain, taut_case which, int component,
                                    const taut_xy *xy);

/* As taut_decomposition_find, for a given shard; and for a component or -1. */
taut_status taut_decompose_share(taut_decomposition **decomposition, taut_context *context,
                                 const taut_domain *domain, taut_case which, taut_shard shard);
taut_decomposition *taut_decompose_component(taut_context *context, const taut_domain *domain,
                                             taut_case which, int component, taut_shard shard);

/* One with its tracks only; and what follows once its edges are filled. */
taut_decomposition *taut_decomposition_new(const taut_domain *domain, taut_case which);
void taut_decomposition_number(taut_decomposition *all);

/* sweep.c: fills one whose track is set. */
taut_status taut_decompose_edge(taut_edge_decomposition *edge, taut_context *context,
                                taut_case which);
void taut_edge_decomposition_clear(taut_edge_decomposition *edge);

/* ---- causes.c ---- */

/* A copy of what a case is about in a signature of the whole map, and whether that is equal in two.
 */
char *taut_signature_part(taut_case which, const char *signature);
bool taut_signatures_agree(taut_case which, const char *a, const char *b);

/* Unless its condition is there already. */
void taut_causes_add(taut_causes *causes, const taut_certificate *c);
void taut_causes_drop_implied(taut_causes *causes);

/* ---- event.c ---- */

static inline const taut_source_edge *taut_event_source_edge(const taut_decomposition *all,
                                                             const taut_boundary_event *event)
{
    return &all->edges[event->edge].source_edge;
}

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

/* "(x, y)" in doubles; for an event that is not isolated, of a point near it. */
void taut_add_event_point(taut_text *out, const taut_decomposition *all,
                          const taut_boundary_event *event);

/* The bends of one of a cause's paths; for an alignment, its two vertices. */
taut_run taut_cause_bends(const int **bends, const taut_certificate *cause, int path);

/* ---- change.c ---- */

/* An entry of a signature that an event changes. A cell has no index, and may have no entry on one
 * side. */
typedef struct {
    char part; /* 'v', 'e' or 'c' */
    int index;
    taut_span before, after;
} taut_change;

typedef TAUT_ARRAY(taut_change) taut_changes;

/* From the cell before it to the one after; or to the event itself, if those are equal. */
void taut_event_changes(taut_changes *changes, const taut_decomposition *all,
                        const taut_boundary_event *event);

#endif
