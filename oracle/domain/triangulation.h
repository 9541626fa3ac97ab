/* A triangulation of a box round the domain, in which every obstacle edge is an edge. It covers the
 * obstacles too, so that a walk can cross them, and its only new vertices are the four corners.
 *
 * It is made by the plane sweep of Hertel and Mehlhorn (1983) in O(n log n) expected time, and then
 * improved by flips (delaunay.c). No answer depends on which triangulation results. */
#ifndef TAUT_ORACLE_DOMAIN_TRIANGULATION_H
#define TAUT_ORACLE_DOMAIN_TRIANGULATION_H

#include "oracle/domain/arrangement.h"

/* Half-edges 3t, 3t + 1 and 3t + 2 run counter-clockwise round triangle t. Each also names the
 * corner of the triangle at its origin. */
typedef struct {
    int origin;
    int twin;          /* -1 on the box */
    int obstacle_edge; /* the boundary segment that it lies on, or -1 */
    int wedge;         /* the wedge that holds its corner; -1 in a triangle outside the domain */
} taut_half_edge;

typedef TAUT_ARRAY(taut_half_edge) taut_triangulation;

static inline int taut_next(int half_edge)
{
    return half_edge % 3 == 2 ? half_edge - 2 : half_edge + 1;
}

static inline int taut_previous(int half_edge)
{
    return half_edge % 3 == 0 ? half_edge + 2 : half_edge - 1;
}

/* The next half-edge counter-clockwise round the same origin. */
static inline int taut_rotate(const taut_half_edge *half_edges, int half_edge)
{
    return half_edges[taut_previous(half_edge)].twin;
}

/* Triangulates a boundary from taut_arrange in O(n log n), and leaves every wedge -1. Its points
 * must be followed, in the same array, by the four corners of taut_box_corners. Here and below, the
 * context limits can stop the work, or is NULL. */
taut_status taut_triangulate(taut_triangulation *out, taut_kernel *kernel, taut_context *limits,
                             const taut_closed_polylines *boundary);

/* Flips edges towards the constrained Delaunay triangulation, whose triangles make walks and
 * expansions short. No answer depends on reaching it, so the flips are limited to O(n). */
taut_status taut_triangulation_improve(taut_triangulation *triangulation, taut_kernel *kernel,
                                       taut_context *limits, const taut_point *points);

#endif
