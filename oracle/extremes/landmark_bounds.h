/* Bounds by the triangle inequality, which rule out most of the domain at once. For a landmark
 * l,
 *
 *   d(s, t) <= d(s, l) + d(l, t),   and if l is a target,   max_t d(s, t) >= d(s, l).
 *
 * Each of the 16 landmarks takes one shortest path tree, which encloses its distance to each
 * simplex. Any landmarks give true bounds, so their choice only tunes. Not in the paper. */
#ifndef TAUT_ORACLE_EXTREMES_LANDMARK_BOUNDS_H
#define TAUT_ORACLE_EXTREMES_LANDMARK_BOUNDS_H

#include "oracle/envelope/pairs.h"
#include "oracle/map/tree.h"

/* Encloses the distance from a tree's source to all points of a simplex. */
taut_interval taut_tree_distance_bounds(const taut_tree *tree, const taut_simplex *simplex);

/* Some vertex is at least so far from its source. */
double taut_tree_farthest(const taut_tree *tree, const taut_search_space *space);

enum {
    TAUT_PERIPHERAL_LANDMARKS = 12,
    TAUT_CENTRAL_LANDMARKS = 4,
    TAUT_BOUNDING_LANDMARKS = TAUT_PERIPHERAL_LANDMARKS + TAUT_CENTRAL_LANDMARKS
};

/* The peripheral landmarks come first: obstacle vertices, each far from those before. The
 * central ones are inner points near the middle. */
typedef struct {
    /* By simplex and landmark; high is infinite if no path may pass the landmark. */
    taut_interval (*distances)[TAUT_BOUNDING_LANDMARKS];
    double farthest; /* two vertices are at least so far apart */
} taut_landmark_bounds;

/* It must be cleared even if it is stopped. */
taut_status taut_landmark_bounds_init(taut_landmark_bounds *landmark_bounds, taut_context *context,
                                      const taut_search_space *space);
void taut_landmark_bounds_clear(taut_landmark_bounds *landmark_bounds);

/* Bounds the distance between any points of two simplices. */
double taut_landmark_distance_bound(const taut_landmark_bounds *landmark_bounds, int a, int b);

/* From any point of a simplex, some vertex is at least so far. */
double taut_landmark_radius_bound(const taut_landmark_bounds *landmark_bounds, int simplex);

#endif
