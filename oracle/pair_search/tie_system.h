/* The exact systems that are left once the bounds have done their work. For one target t, with
 * elementary functions f_0, ..., f_k, a tie system is
 *
 *   f_0(s, t) = f_1(s, t) = ... = f_k(s, t),
 *
 * in the parameters of s and t, on a box (compare the proof of Wang, Lemma 4). For a centre
 * there are up to three targets, each with its own tie and all at one distance, and a condition
 * of stationarity makes up any equations that are missing. The system is always square, and
 * algebra/solver.h solves it. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_TIE_SYSTEM_H
#define TAUT_ORACLE_PAIR_SEARCH_TIE_SYSTEM_H

#include "algebra/solver.h"
#include "exact/support/table.h"
#include "oracle/pair_search/search_node.h"

enum { TAUT_MOST_TARGETS = 3 };

/* A box of parameters: along an obstacle edge, in the plane, or polar about a corner of a
 * triangle (the pole). That corner is an anchor, whose distance is not smooth there in the
 * plane. */
typedef struct {
    taut_simplex_param param;
    taut_interval ranges[2];
} taut_param_box;

/* A point t, and paths to it in the order of their anchors. */
typedef struct {
    taut_param_box box;
    int count;
    taut_anchors paths[TAUT_MOST_TIED];
} taut_target;

/* All the paths are to tie. If that leaves s free to move, the targets' distances are also to be
 * stationary: their gradients in s must be dependent. */
typedef struct {
    taut_param_box source;
    int count;
    taut_target targets[TAUT_MOST_TARGETS];
} taut_tie_system;

/* A box that holds a subsimplex. It is polar if one of the paths has its anchor at a near
 * corner. */
taut_param_box taut_param_box_of(const taut_subsimplex *subsimplex, const taut_search_space *space,
                                 const taut_anchors *paths, int count, int end);
taut_target taut_target_of(const taut_search_node *node, const taut_path_tie *tie);

/* If both have the same parametrisation and paths, widens the first to hold the second. */
bool taut_target_absorb(taut_target *target, const taut_target *other);

void taut_tie_system_equations(taut_equations *equations, taut_kernel *kernel,
                               const taut_search_space *space, const taut_tie_system *tie_system);

/* ---- solved_cache.c ---- */

/* A tie system is solved on wider boxes than it was asked for, so that neighbouring nodes find
 * it solved. */
typedef struct {
    taut_tie_system tie_system;
    int attempt; /* the last that failed, or -1 */
    int earlier; /* the entry before it whose first target has the same paths, or -1 */
} taut_solved_cache_entry;

/* A zeroed one is empty. */
typedef struct {
    TAUT_ARRAY(taut_solved_cache_entry) entries;
    taut_table latest;
} taut_solved_cache;

void taut_solved_cache_clear(taut_solved_cache *solved_cache);

/* The first attempt is for equations that look regular, and the last takes the most effort. */
enum { TAUT_LAST_ATTEMPT = 3 };

/* The parametrisation that a solution's variables are in, given that of its box. */
static inline const taut_simplex_param *taut_solution_param(const taut_search_space *space,
                                                            const taut_simplex_param *param)
{
    return param->is_polar ? &space->whole_plane : param;
}

/* Whether all solutions of a tie system are known, now or from before. New ones are in the
 * solver's run, which must be cleared. */
bool taut_solved_cache_solve(taut_solver_run *solver_run, taut_solved_cache *solved_cache,
                             taut_context *context, const taut_search_space *space,
                             const taut_tie_system *tie_system, int attempt);

#endif
