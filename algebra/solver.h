/* All real solutions of any number of equations in a box. */
#ifndef TAUT_ALGEBRA_SOLVER_H
#define TAUT_ALGEBRA_SOLVER_H

#include "algebra/root.h"

/* Parts are cut off-centre, since a symmetric domain has its roots at the simple fractions. */
enum { TAUT_CUT_NUMERATOR = 3971, TAUT_CUT_BITS = 13 };

/* A box in which the solutions are exactly one point, or one smooth sheet. It may reach beyond the
 * region, and the point may lie there. No point is listed twice, but sheets' boxes overlap. */
typedef struct {
    int dimension;
    /* Of a point, as a root of as many equations as there are variables. One that is singular in
     * two directions counts as 4, the least that it can have. */
    int multiplicity;
    taut_root *root; /* the point, or one of the sheet */
    arb_ptr box;
} taut_piece;

/* Set the first five, and zero the rest. */
typedef struct {
    int effort;                  /* how many boxes may be examined */
    bool is_singular;            /* a multiple root is expected, so that is tested for at once */
    taut_root *hint;             /* a point that may be a multiple root, or NULL; it is copied */
    bool (*stopped)(void *data); /* or NULL */
    void *data;

    int variables;
    TAUT_ARRAY(taut_piece) pieces;
    TAUT_ARRAY(arb_ptr) undecided; /* boxes; the rest of the region is proved empty */
} taut_solutions;

void taut_solve(taut_solutions *solutions, taut_kernel *kernel, const taut_equations *equations,
                arb_srcptr region);
void taut_solutions_clear(taut_solutions *solutions);

/* definite.c: the only solution in a box in which the pivots leave a sheet of two dimensions, if it
 * is singular in both; or NULL. */
taut_root *taut_find_flat_root(taut_kernel *kernel, const taut_equations *equations,
                               const taut_pivots *pivots, arb_srcptr box, slong precision);

#endif
