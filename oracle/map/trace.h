/* Traces the map within one face: its obstacle edges first, and then its bisectors.
 *
 * Each step follows an obstacle edge or a bisector from one map vertex to the next. The roots of
 * the step can change only where it meets an extension of their own sectors, or where a competing
 * root, one of another funnel, ties and has a path to the point. A root of the same funnel cannot
 * compete, since a simple polygon has one shortest path from the apex to a point. All these points
 * are constructed exactly (lifted_point.h), and the first is the next vertex, with every path that
 * arrives there.
 *
 * Those paths do not cross, so their order round the vertex is that of their funnels round the
 * face, and one bisector leaves between each two. Every cell reaches its root, on the face's
 * boundary, so the bisectors form a forest with its leaves there, and tracing from the leaves finds
 * them all.
 *
 * A face with m darts has O(m) sectors and takes O(m) steps. Each step tries every competing root,
 * and tests one that would be the first against every dart. That is O(m^2) constructions and at
 * worst O(m^3) signs, but faces are mostly small, and tangent_triangle.c dismisses most roots. */
#ifndef TAUT_ORACLE_MAP_TRACE_H
#define TAUT_ORACLE_MAP_TRACE_H

#include "oracle/map/face_cache.h"

/* The start of a bisector that is yet to be traced: a map vertex, and the sectors beside it. */
typedef struct {
    int vertex, left, right;
    bool traced;
} taut_pending_bisector;

/* A point and a distance in doubles, in the expression's unit, with a bound on the sum of their
 * errors. */
typedef struct {
    double x, y, r, error;
} taut_approximate_lifted_point;

/* Set the first four, and zero the rest. */
typedef struct {
    taut_map *map;
    taut_construction construction;
    const taut_faces *faces;
    const taut_face *face;

    const taut_traced_face *traced; /* whose record is written or reused; or NULL */
    int reused;                     /* how much of its steps */

    TAUT_ARRAY(taut_pending_bisector) pending_bisectors;
    int leaves;                                    /* the first of those, on the boundary */
    TAUT_ARRAY(taut_map_edge_data) boundary_edges; /* along the obstacle edge being traced */
    taut_ints facing;                              /* the sectors that may meet it */

    /* The step being taken: from where, along what, and the nearest vertex so far. */
    int obstacle_edge; /* the dart being followed, or -1 */
    taut_vector direction;
    taut_lifted_point start, nearest;
    bool has_nearest;
    TAUT_ARRAY(taut_arrival) arrivals; /* there */
    int first_funnel;                  /* in their order */
    taut_point approximate;            /* where a competing root ties, in doubles */

    /* For tangent_triangle.c: the face's roots by sector, and a triangle round the step up to that
     * vertex. */
    TAUT_ARRAY(taut_approximate_lifted_point) roots;
    taut_approximate_lifted_point triangle[3];
    bool has_triangle;
} taut_tracer;

taut_status taut_trace_face(taut_tracer *t, taut_context *context, const taut_traced_face *traced);
void taut_tracer_clear(taut_tracer *t);

static inline bool taut_is_reusing_face(const taut_tracer *t)
{
    return t->traced && t->traced->is_reused;
}

/* cached_steps.c: the outcome of a step is its arrivals, and the leaf at which it ends or else
 * -1. */
void taut_record_step(const taut_tracer *t, int leaf);
int taut_reuse_step(taut_tracer *t);

/* tangent_triangle.c: once the face's roots are lifted, whether doubles prove that a competing root
 * does not overtake the step's sectors up to the nearest vertex. */
void taut_lift_roots(taut_tracer *t);
bool taut_competing_root_is_dismissed(taut_tracer *t, int left, int right, int competitor);

/* competing_roots.c: lists the sectors whose closure is not clear of the obstacle edge ab. */
void taut_list_facing(taut_tracer *t, const taut_point *a, const taut_point *b);

/* Approximates a lifted point at which a sector's root ties, and says whether doubles prove it to
 * be outside the sector. */
bool taut_sector_misses(taut_tracer *t, int sector, const taut_lifted_point *lifted);
/* After that: whether the root really has a path to the lifted point; and which. */
bool taut_sector_reaches(taut_arrival *arrival, taut_tracer *t, int sector,
                         const taut_lifted_point *lifted);

#endif
