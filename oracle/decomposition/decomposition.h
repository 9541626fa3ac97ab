/* A decomposition of the boundary: the places where the source's signature changes. */
#ifndef TAUT_ORACLE_DECOMPOSITION_DECOMPOSITION_H
#define TAUT_ORACLE_DECOMPOSITION_DECOMPOSITION_H

#include "oracle/decomposition/boundary/edge_decomposition.h"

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

/* Sets a point, if it can be located in such a decomposition. */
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

static inline const taut_source_edge *taut_event_source_edge(const taut_decomposition *all,
                                                             const taut_boundary_event *event)
{
    return &all->edges[event->edge].source_edge;
}

/* "(x, y)" in doubles; for an event that is not isolated, of a point near it. */
void taut_add_event_point(taut_text *out, const taut_decomposition *all,
                          const taut_boundary_event *event);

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
