/* The farthest points of a moving source, and where their distances can balance.
 *
 * A farthest point t has one more shortest path than its part has dimensions, whose gradients in t
 * cancel under positive weights. Following those paths' tie as s moves gives a smooth function of
 * s, a peak, whose gradient is the mean of theirs under the same weights. At a centre no motion
 * lowers all peaks, so at most three of them have one height, and gradients with zero in their
 * hull. */
#ifndef TAUT_ORACLE_EXTREMES_LOCAL_MAXIMA_H
#define TAUT_ORACLE_EXTREMES_LOCAL_MAXIMA_H

#include "oracle/pair_search/tie_system.h"

typedef struct {
    taut_target target;
    taut_ball at[2]; /* the target's coordinates */
    taut_interval height;
    taut_ball gradient[2]; /* along the source's part */
} taut_local_maximum;

typedef TAUT_ARRAY(taut_local_maximum) taut_local_maxima;
typedef TAUT_ARRAY(taut_tie_system) taut_tie_systems;

/* Adds the peaks that may lie in a block that has been measured, and returns how many there are; or
 * -1 if it has too many ways to tell, or is stopped. */
int taut_local_maxima_add(taut_local_maxima *local_maxima, taut_kernel *kernel,
                          const taut_search_node *node);

/* Appends a problem for each set of peaks that may balance in a tile. False, with only some of
 * them, if there are more than so many or if it is stopped. */
bool taut_list_stationary_systems(taut_tie_systems *tie_systems, taut_kernel *kernel,
                                  const taut_search_space *space, const taut_subsimplex *subsimplex,
                                  const taut_local_maxima *local_maxima, int most);

#endif
