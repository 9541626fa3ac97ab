/* The solutions of f = 0 that satisfy linear constraints l_j >= 0, with the dimension that they
 * have in that feasible set. A facet is where one l_j is zero, and an inner point is where none is.
 *
 * The solver (solver.h) finds points and components. A point is kept by the exact signs of the l_j.
 * For a component S of dimension d, in a box, let R be its feasible points on facets; an l_j that
 * is zero all over S is left out. R solves the same kind of problem with one more equation, so the
 * search is recursive, and all its levels share one limit on the number of boxes.
 *
 *   - If one direction along S raises every l_j that may be zero, then each point of R is a limit
 *     of inner points. One inner point then shows that the solutions have dimension d.
 *   - If dim R <= d - 2, then S \ R is connected, so it is all inside or all outside. One point
 *     tells which; if it is outside, the solutions are R.
 *   - If d = 1, the same holds for each arc between two points of R. A point between two outer
 *     arcs is isolated.
 *   - If two constraints have opposite slopes along S, and vanish together, the solutions are R.
 *
 * Otherwise the box is cut. Not in the paper, where general position excludes these cases. */
#ifndef TAUT_ALGEBRA_INEQUALITIES_H
#define TAUT_ALGEBRA_INEQUALITIES_H

#include "algebra/solver.h"

typedef struct {
    const taut_equations *constraints; /* the l_j, which are linear; at most 64 */
    /* A small box of inner points, which is tried first; or NULL. */
    arb_srcptr inner;
    /* Boxes, one after the other, whose solutions are known and need not be listed. */
    arb_srcptr known;
    int known_count;
} taut_inequalities;

/* As taut_solve, but each listed solution is feasible, and a point is isolated among the feasible
 * solutions. A solution box stands for the feasible solutions in it. Of the run's options, only the
 * effort is read. */
void taut_solve_within(taut_solver_run *solver_run, taut_kernel *kernel,
                       const taut_equations *equations, const taut_inequalities *inequalities,
                       arb_srcptr initial_box);

/* product.c. The same, but variables that no equation holds are set aside first, if no constraint
 * ties them to the others. That decides a multiple solution that they would turn into a multiple
 * component. The inequalities must have an inner box. */
void taut_solve_product(taut_solver_run *solver_run, taut_kernel *kernel,
                        const taut_equations *equations, const taut_inequalities *inequalities,
                        arb_srcptr initial_box);

#endif
