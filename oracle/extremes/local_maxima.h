/* The local maxima of d(s, .) as functions of s, and the sets of them that can be stationary.
 * They are among the paper's functions d(s, t) for the vertices t of SPM(s) (Wang, Section 9).
 *
 * A farthest point t in a simplex T has dim T + 1 shortest paths f_i, whose gradients in t
 * cancel under convex weights w_i. Following their tie as s moves gives a smooth function h(s),
 * with
 *
 *   sum_i w_i grad_t f_i = 0,     grad h = sum_i w_i grad_s f_i.
 *
 * At a centre inside a simplex S, no motion lowers all the highest h_j. So 0 is in the convex
 * hull of their gradients (the Karush-Kuhn-Tucker condition), and by Caratheodory's theorem at
 * most dim S + 1 of them are needed. Such a set, with equal heights, is stationary.
 *
 * Heights and gradients are enclosed on a subsimplex, and a set is left out only if those show
 * that it is not stationary, or if one of its members adds nothing to another. Among m local
 * maxima, that takes O(m^3) tests at most. */
#ifndef TAUT_ORACLE_EXTREMES_LOCAL_MAXIMA_H
#define TAUT_ORACLE_EXTREMES_LOCAL_MAXIMA_H

#include "oracle/pair_search/tie_system.h"

typedef struct {
    taut_target target;
    taut_ball at[2]; /* the target's coordinates */
    taut_interval height;
    taut_ball gradient[2]; /* along the source's simplex */
} taut_local_maximum;

typedef TAUT_ARRAY(taut_local_maximum) taut_local_maxima;
typedef TAUT_ARRAY(taut_tie_system) taut_tie_systems;

/* Adds the local maxima that may lie in a tightened search node, and returns how many there are;
 * or -1 if it has too many candidate paths to tell, or is stopped. */
int taut_local_maxima_add(taut_local_maxima *local_maxima, taut_kernel *kernel,
                          const taut_search_node *node);

/* Appends a tie system for each set of local maxima that may be stationary in a subsimplex.
 * False, with only some of them, if there are more than so many or if it is stopped. */
bool taut_list_stationary_systems(taut_tie_systems *tie_systems, taut_kernel *kernel,
                                  const taut_search_space *space, const taut_subsimplex *subsimplex,
                                  const taut_local_maxima *local_maxima, int most);

#endif
