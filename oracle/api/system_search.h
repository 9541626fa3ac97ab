/* All solutions of a stated system in a closed polytope. The solver needs smooth equations, so what
 * is rational is done exactly first:
 *
 *   - A line's equation that is affine, or a product of two affine factors, slices the polytope.
 *   - A link of length c |l| cuts it at l = 0, so that the length is linear on either side.
 *   - Where any other link vanishes, the system is solved first, and its isolated points are
 *     proved so by system_kink.c.
 *
 * What remains goes to algebra/inequalities.h, with the polytope's facets for constraints. The
 * polytopes cover all possible solutions, and a point that two of them share is isolated only if it
 * is so in both. Each cut can double their number. */
#ifndef TAUT_ORACLE_API_SYSTEM_SEARCH_H
#define TAUT_ORACLE_API_SYSTEM_SEARCH_H

#include "algebra/solver.h"
#include "oracle/api/system_parametric.h"

/* An isolated solution or a component: the solutions in both a polytope and a box of that
 * polytope's own variables. */
typedef struct {
    const taut_polytope *polytope;
    taut_solution_box solution_box;
    bool is_analytic; /* no radicand of the equations vanishes in the box */
} taut_polytope_solution;

/* A zeroed one is empty. */
typedef struct {
    TAUT_ARRAY(taut_polytope_solution) solutions;
    size_t undecided;
} taut_polytope_solutions;

void taut_polytope_solutions_clear(taut_polytope_solutions *list);

typedef struct {
    taut_kernel *kernel;
    const taut_parametric_system *parametric;
    taut_polytope_store *store; /* for the polytopes, which the solutions need */
    int effort;                 /* for each polytope */
    /* A sum that is to be analytic on every component, as the equations are; or NULL. */
    const taut_link_sum *also_analytic;
} taut_polytope_search;

taut_polytope_solutions taut_solve_in_polytope(const taut_polytope_search *search,
                                               const taut_polytope *polytope);

/* At the box's own solution; it may be TAUT_UNKNOWN_SIGN. */
int taut_affine_sign(taut_kernel *kernel, const taut_polytope_solution *at, const fmpq *form);

/* The order of two points by s and then t, or TAUT_UNKNOWN_SIGN. */
int taut_points_order(taut_kernel *kernel, const taut_parametric_system *parametric,
                      const taut_polytope_solution *a, const taut_polytope_solution *b);

/* system_kink.c. For a solution at a kink, sets a box of the polytope's own variables in which the
 * polytope has no other. False if none is found. */
bool taut_isolate_at_kink(arb_ptr box, const taut_polytope_search *search,
                          const taut_polytope *polytope, const taut_polytope_solution *point);

#endif
