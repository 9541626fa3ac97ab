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
    int multiplicity; /* of a point, as a root of as many equations as there are variables */
    taut_root *root;  /* the point, or one of the sheet */
    arb_ptr box;
} taut_piece;

/* Set the first four, and zero the rest. */
typedef struct {
    int effort;                  /* how many boxes may be examined */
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

#endif
