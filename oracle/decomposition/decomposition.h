/* The six decompositions of the positions of s into cells on which SPM(s) is combinatorially
 * constant.
 *
 *   source on   the tree            targets on the boundary   all targets
 *   boundary    tree-b (Section 2)  bb (Section 3)            bp (Section 4)
 *   domain      tree-p (Section 2)  pb (Section 6)            pp (Section 5)
 *
 * The sections are Wang's. This module checks the request and shares out the work. For a source on
 * the boundary, the obstacle edges are decomposed independently and in parallel by
 * boundary/edge_decomposition.h. The sweep that finds their events, and the proof that it finds
 * all, are in boundary/edge_cover.h. For a source anywhere in the domain, see
 * plane/subdivision.h. */
#ifndef TAUT_ORACLE_DECOMPOSITION_DECOMPOSITION_H
#define TAUT_ORACLE_DECOMPOSITION_DECOMPOSITION_H

#include <pthread.h>

#include "oracle/decomposition/boundary/edge_decomposition.h"

struct taut_decomposition {
    const taut_domain *domain;
    taut_case which;
    taut_shard shard;               /* which has computed it */
    taut_edge_decomposition *edges; /* by number */
    TAUT_ARRAY(taut_boundary_event *) events;
    TAUT_ARRAY(const taut_boundary_cell *) cells;
    struct taut_subdivision *subdivision; /* instead of those, for a source anywhere; or NULL */
    char **spelled;                       /* by its cell and then curve: see taut_kept_signature */
    pthread_mutex_t lock;                 /* of those */
};

static inline bool taut_case_is_plane(taut_case which)
{
    return which >= TAUT_CASE_PB;
}

/* Converts a point to the domain's frame, and fails unless it can be located in such a
 * decomposition. */
taut_status taut_enter_for_location(taut_point *point, taut_context *context,
                                    const taut_domain *domain, taut_case which, int component,
                                    const taut_xy *xy);

/* As taut_decomposition_find, for a given shard; its edges are compact. The second leaves them
 * whole, checks nothing, and takes a component, or -1 for all. */
taut_status taut_decompose_share(taut_decomposition **decomposition, taut_context *context,
                                 const taut_domain *domain, taut_case which, taut_shard shard);
taut_decomposition *taut_decompose_component(taut_context *context, const taut_domain *domain,
                                             taut_case which, int component, taut_shard shard);

/* A decomposition with its source edges only; and, once those are decomposed, the numbering of all
 * events and cells. */
taut_decomposition *taut_decomposition_new(const taut_domain *domain, taut_case which);
void taut_decomposition_number(taut_decomposition *all);

static inline const taut_source_edge *taut_event_source_edge(const taut_decomposition *all,
                                                             const taut_boundary_event *event)
{
    return &all->edges[event->edge].source_edge;
}

/* One that is restored for good. Threads may share the call. */
taut_boundary_event *taut_whole_event(const taut_decomposition *all, int event);

/* For the caller to free. */
char *taut_boundary_cell_signature(const taut_decomposition *all, int cell);
/* The signature of a cell or a curve, of which only a difference is stored. It is
 * spelled when first asked for, and lives as long as the decomposition. Threads may share the call.
 */
const char *taut_kept_signature(const taut_decomposition *all, taut_decomposition_part part,
                                int index);

/* Its sample, in the file's coordinates. */
void taut_cell_xy(taut_xy *sample, const struct taut_subdivision *plane, int cell);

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

typedef struct {
    TAUT_ARRAY(taut_change) list;
    char *signatures[2]; /* that they point into */
} taut_changes;

void taut_changes_clear(taut_changes *changes);

/* The changes from the cell before an event to the one after; or, if those have the same signature,
 * to the event itself. */
void taut_changes_init(taut_changes *changes, const taut_decomposition *all,
                       const taut_boundary_event *event);

#endif
