/* The exact systems that are left once the bounds have done their work. */
#ifndef TAUT_ORACLE_ENVELOPE_PROBLEM_H
#define TAUT_ORACLE_ENVELOPE_PROBLEM_H

#include "algebra/solver.h"
#include "exact/support/table.h"
#include "oracle/decomp/envelope/block.h"

enum { TAUT_MOST_TARGETS = 3 };

/* A box of places in a patch: an edge, the plane, or a triangle about a corner that is an anchor.
 */
typedef struct {
    taut_patch patch;
    double low[2], high[2];
} taut_region;

/* A point t, and paths to it in the order of their anchors. */
typedef struct {
    taut_region region;
    int count;
    taut_anchors paths[TAUT_MOST_TIED];
} taut_target;

/* All the paths are to tie. If that leaves s free to move, the targets' distances are also to be
 * stationary: their gradients in s must be dependent. */
typedef struct {
    taut_region source;
    int count;
    taut_target targets[TAUT_MOST_TARGETS];
} taut_problem;

/* For some paths, of which those with their anchor at a near corner matter. */
taut_region taut_region_of(const taut_tile *tile, const taut_atlas *atlas,
                           const taut_anchors *paths, int count, int end);
taut_target taut_target_of(const taut_block *block, const taut_tie *tie);

/* If both have the same patch and paths, widens the first to hold the second. */
bool taut_target_absorb(taut_target *target, const taut_target *other);

void taut_problem_equations(taut_equations *equations, taut_kernel *kernel, const taut_atlas *atlas,
                            const taut_problem *problem);

/* ---- ledger.c ---- */

/* A problem is solved on wider regions than it was asked for, so that its neighbours need not be.
 */
typedef struct {
    taut_problem problem;
    int attempt; /* the last that failed, or -1 */
    int earlier; /* the entry before it whose first target has the same paths, or -1 */
} taut_ledger_entry;

/* A zeroed one is empty. */
typedef struct {
    TAUT_ARRAY(taut_ledger_entry) entries;
    taut_table latest;
} taut_ledger;

void taut_ledger_clear(taut_ledger *ledger);

/* The first attempt is for equations that look regular, and the last takes the most effort. */
enum { TAUT_LAST_ATTEMPT = 3 };

/* The patch that a root's variables are in, for that of its region. */
static inline const taut_patch *taut_root_patch(const taut_atlas *atlas, const taut_patch *patch)
{
    return patch->is_polar ? &atlas->plane : patch;
}

/* Whether all roots of a problem are known, now or from before. New ones are in solutions, which
 * must be cleared. */
bool taut_ledger_solve(taut_solutions *solutions, taut_ledger *ledger, taut_context *context,
                       const taut_atlas *atlas, const taut_problem *problem, int attempt);

#endif
