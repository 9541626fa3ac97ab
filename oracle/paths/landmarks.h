/* Lower bounds on distances in the graph, from landmarks and the triangle inequality (Goldberg and
 * Harrelson, 2005). Not in the paper.
 *
 * Each link uv gets an integer weight w(u, v) <= |uv| / unit. A landmark's potential D is the
 * distance from it under those weights, cut off at a maximum. It is computed exactly, in integers,
 * and
 *
 *   |D(u) - D(v)| <= w(u, v)   for every link uv.
 *
 * Summed along a path, that gives d(a, b) >= unit |D(a) - D(b)| for any two nodes. Preparing costs
 * the whole graph, and one run of Dijkstra's algorithm for each landmark. */
#ifndef TAUT_ORACLE_PATHS_LANDMARKS_H
#define TAUT_ORACLE_PATHS_LANDMARKS_H

#include "oracle/paths/graph.h"

enum { TAUT_LANDMARKS = 16, TAUT_MAX_POTENTIAL = 1 << 29 };

typedef struct {
    int32_t of[TAUT_LANDMARKS];
} taut_potentials;

typedef struct taut_landmarks {
    taut_potentials *at;   /* by vertex, in the same allocation */
    double unit, per_unit; /* powers of two, so that multiplying by them is exact */
} taut_landmarks;

/* What the potentials are compared with, for one target. */
typedef struct {
    taut_potentials least_sum, greatest_difference;
} taut_goal;

/* Whether that many queries repay taut_domain_prepare. */
bool taut_landmarks_pay(const taut_domain *domain, int queries);

void taut_goal_init(taut_goal *goal);
/* Must be called with every link by which a path can reach the target. */
void taut_goal_add_link(taut_goal *goal, const taut_landmarks *landmarks, const taut_link *link);

/* A path from the node ends with some link from a node u, of weight w. It is at least |D(u) -
 * D(node)| + w long for each landmark's potential D. */
static inline double taut_goal_bound(const taut_goal *goal, const taut_landmarks *landmarks,
                                     int node)
{
    const int32_t *here = landmarks->at[node].of;
    int32_t bound = 0;
    for (int i = 0; i < TAUT_LANDMARKS; i++) {
        int32_t outward = goal->least_sum.of[i] - here[i];
        int32_t inward = here[i] - goal->greatest_difference.of[i];
        int32_t larger = outward > inward ? outward : inward;
        bound = larger > bound ? larger : bound;
    }
    return bound * landmarks->unit;
}

#endif
