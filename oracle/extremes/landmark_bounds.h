/* Rough distances from a few points to every part, which rule most of the domain out at once. */
#ifndef TAUT_ORACLE_EXTREMES_LANDMARK_BOUNDS_H
#define TAUT_ORACLE_EXTREMES_LANDMARK_BOUNDS_H

#include "oracle/envelope/pairs.h"
#include "oracle/map/tree.h"

/* Encloses the distance from a tree's source to all points of a part. */
taut_interval taut_tree_distance_bounds(const taut_tree *tree, const taut_simplex *simplex);

/* Some vertex is at least so far from its source. */
double taut_tree_farthest(const taut_tree *tree, const taut_search_space *space);

enum {
    TAUT_PERIPHERAL_LANDMARKS = 12,
    TAUT_CENTRAL_LANDMARKS = 4,
    TAUT_BOUNDING_LANDMARKS = TAUT_PERIPHERAL_LANDMARKS + TAUT_CENTRAL_LANDMARKS
};

/* The first stations are vertices, each far from those before. The others are in the middle. */
typedef struct {
    taut_interval (
        *distances)[TAUT_BOUNDING_LANDMARKS]; /* by part; high is infinite if no path may pass */
    double farthest;                          /* two vertices are at least so far apart */
} taut_landmark_bounds;

/* It must be cleared even if it is stopped. */
taut_status taut_landmark_bounds_init(taut_landmark_bounds *landmark_bounds, taut_context *context,
                                      const taut_search_space *space);
void taut_landmark_bounds_clear(taut_landmark_bounds *landmark_bounds);

/* Bounds the distance between any points of two parts. */
double taut_landmark_distance_bound(const taut_landmark_bounds *landmark_bounds, int a, int b);

/* From any point of a part, some vertex is at least so far. */
double taut_landmark_radius_bound(const taut_landmark_bounds *landmark_bounds, int simplex);

#endif
