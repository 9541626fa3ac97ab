/* The exact systems that are left once the bounds have done their work. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_TIE_SYSTEM_H
#define TAUT_ORACLE_PAIR_SEARCH_TIE_SYSTEM_H

#include "algebra/solver.h"
#include "exact/support/table.h"
#include "oracle/pair_search/search_node.h"

enum { TAUT_MOST_TARGETS = 3 };

/* A box of places in a patch: an edge, the plane, or a triangle about a corner that is an anchor.
 */
typedef struct {
    taut_simplex_param param;
    double low[2], high[2];
} taut_param_box;

/* A point t, and paths to it in the order of their anchors. */
typedef struct {
    taut_param_box region;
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

/* For some paths, of which those with their anchor at a near corner matter. */
taut_param_box taut_param_box_of(const taut_subsimplex *subsimplex, const taut_search_space *space,
                                 const taut_anchors *paths, int count, int end);
taut_target taut_target_of(const taut_search_node *node, const taut_tie *tie);

/* If both have the same patch and paths, widens the first to hold the second. */
bool taut_target_absorb(taut_target *target, const taut_target *other);

void taut_tie_system_equations(taut_equations *equations, taut_kernel *kernel,
                               const taut_search_space *space, const taut_tie_system *tie_system);

/* ---- ledger.c ---- */

/* A problem is solved on wider regions than it was asked for, so that its neighbours need not be.
 */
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

/* The patch that a root's variables are in, for that of its region. */
static inline const taut_simplex_param *taut_solution_param(const taut_search_space *space,
                                                            const taut_simplex_param *param)
{
    return param->is_polar ? &space->whole_plane : param;
}

/* Whether all roots of a problem are known, now or from before. New ones are in solutions, which
 * must be cleared. */
bool taut_solved_cache_solve(taut_solver_run *solver_run, taut_solved_cache *solved_cache,
                             taut_context *context, const taut_search_space *space,
                             const taut_tie_system *tie_system, int attempt);

#endif
