/* The solutions of f = 0 that satisfy l_j >= 0, with the dimension that they have in that range.
 *
 * A point is kept by the exact signs of the l_j. A sheet S of dimension d, in a box, is judged by
 * its rim R, the points of S in the range at which some l_j is zero. R solves the same kind of
 * problem with one more equation. An l_j that is zero all over S is left out.
 *
 *   - If one direction along S raises every l_j that may be zero, then each point of R is a limit
 * of inner points. One inner point then makes S a piece.
 *   - If dim R <= d - 2, then S \ R is connected, so it is all inside or all outside. One point
 *     tells which; if it is outside, the solutions are R.
 *   - If d = 1, the same holds for each arc between two points of R. A point between two outer arcs
 *     is isolated.
 *   - If two limits have opposite slopes along S, and vanish together, the solutions are R.
 *
 * Otherwise the box is cut. */
#ifndef TAUT_ALGEBRA_INEQUALITIES_H
#define TAUT_ALGEBRA_INEQUALITIES_H

#include "algebra/solver.h"

typedef struct {
    const taut_equations *limits; /* the l_j, which are linear; at most 64 */
    /* A small box inside the range, which is tried first; or NULL. */
    arb_srcptr inner;
    /* Boxes, one after the other, whose solutions are known and need not be listed. */
    arb_srcptr known;
    int known_count;
} taut_inequalities;

/* As taut_solve, but every piece's root is in the range, and an isolated one is isolated there. A
 * piece is what lies in both its box and the range. Only the effort is read from the solutions. */
void taut_solve_within(taut_solver_run *solver_run, taut_kernel *kernel,
                       const taut_equations *equations, const taut_inequalities *range,
                       arb_srcptr region);

/* product.c. The same, but variables that no equation holds are set aside first, if no limit ties
 * them to the others. That decides a multiple root that they would make a multiple sheet. The range
 * must have an inner box. */
void taut_solve_product(taut_solver_run *solver_run, taut_kernel *kernel,
                        const taut_equations *equations, const taut_inequalities *range,
                        arb_srcptr region);

#endif
