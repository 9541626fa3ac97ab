/* Traces the map within one face.
 *
 * A wall or a bisector is followed from event to event. The next event is the first place where it
 * meets an extension of its own sectors, or where a root of another funnel ties and sees the place.
 * The paths that arrive there do not cross, so their order round it is that of their funnels round
 * the face, and one bisector leaves between each two. */
#ifndef TAUT_ORACLE_MAP_TRACE_H
#define TAUT_ORACLE_MAP_TRACE_H

#include "oracle/map/face_cache.h"

/* The start of a bisector. */
typedef struct {
    int vertex, left, right;
    bool traced;
} taut_pending_bisector;

/* A place and a distance in the expression's unit, with a bound on the sum of their errors. */
typedef struct {
    double x, y, r, error;
} taut_approximate_lifted_point;

/* Set the first four, and zero the rest. */
typedef struct {
    taut_map *map;
    taut_construction construction;
    const taut_faces *faces;
    const taut_face *face;

    const taut_traced_face *traced; /* whose record is written or replayed; or NULL */
    int reused;                     /* how much of its steps */

    TAUT_ARRAY(taut_pending_bisector) pending_bisectors;
    int leaves;                            /* the first stubs, which are on the boundary */
    TAUT_ARRAY(taut_map_edge_data) pieces; /* of the wall being followed */
    taut_ints facing;                      /* the sectors that may meet it */

    /* The step being taken: from where, along what, and the nearest event so far. */
    int obstacle_edge; /* the dart being followed, or -1 */
    taut_vector direction;
    taut_lifted_point start, nearest;
    bool has_nearest;
    TAUT_ARRAY(taut_arrival) arrivals; /* there */
    int first_funnel;                  /* in their order */
    taut_point approximate;            /* the spot that a rival is being tested for */

    /* hull.c's: the face's roots by sector, and a triangle round the step up to that event. */
    TAUT_ARRAY(taut_approximate_lifted_point) roots;
    taut_approximate_lifted_point hull[3];
    bool has_hull;
} taut_tracer;

taut_status taut_trace_face(taut_tracer *t, taut_context *context, const taut_traced_face *traced);
void taut_tracer_clear(taut_tracer *t);

static inline bool taut_is_reusing_face(const taut_tracer *t)
{
    return t->traced && t->traced->is_reused;
}

/* steps.c: the outcome of a step is its arrivals, and the leaf at which it ends or else -1. */
void taut_record_step(const taut_tracer *t, int leaf);
int taut_reuse_step(taut_tracer *t);

/* hull.c: once the face's roots are lifted, whether doubles prove that a rival does not overtake
 * the step's sectors up to the nearest event. */
void taut_lift_roots(taut_tracer *t);
bool taut_competing_root_is_dismissed(taut_tracer *t, int left, int right, int rival);

/* rivals.c: lists the sectors whose closure is not clear of the wall ab. */
void taut_list_facing(taut_tracer *t, const taut_point *a, const taut_point *b);

/* Blurs a spot at which a sector's root ties, and says if doubles show it to be outside the sector.
 */
bool taut_sector_misses(taut_tracer *t, int sector, const taut_lifted_point *lifted);
/* After that: whether the root really has a path to the spot; and which. */
bool taut_sector_reaches(taut_arrival *arrival, taut_tracer *t, int sector,
                         const taut_lifted_point *lifted);

#endif
