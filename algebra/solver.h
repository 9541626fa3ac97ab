/* All real solutions of any number of equations in a box. */
#ifndef TAUT_ALGEBRA_SOLVER_H
#define TAUT_ALGEBRA_SOLVER_H

#include "algebra/solution.h"

/* Parts are cut off-centre, since a symmetric domain has its roots at the simple fractions. */
enum { TAUT_CUT_NUMERATOR = 3971, TAUT_CUT_BITS = 13 };

/* A box in which the solutions are exactly one point, or one smooth sheet. It may reach beyond the
 * region, and the point may lie there. No point is listed twice, but sheets' boxes overlap. */
typedef struct {
    int dimension;
    /* Of a point, as a root of as many equations as there are variables. One that is singular in
     * two directions counts as 4, the least that it can have. */
    int multiplicity;
    taut_solution *solution; /* the point, or one of the sheet */
    arb_ptr box;
} taut_solution_box;

/* A box in which the solutions are those of the pivots' equations: one for each value of the other
 * variables, which are the parameters. */
typedef struct {
    taut_evaluator *evaluator;
    const taut_pivots *pivots;
    arb_srcptr box;
    slong precision;
    int level; /* how often the region's sides were halved */
} taut_sheet;

/* Its point whose parameters are within 2^-20 radii of the middles of their balls in near, or NULL.
 * A term that is proved zero there is zero on the sheet for as far as all radicands stay positive.
 */
taut_solution *taut_sheet_point(const taut_sheet *sheet, arb_srcptr near);

/* x less a number within 2^-(bits + 20) of the middle of a ball, to which no other parameter is
 * rationally tied. */
int taut_term_setting(taut_expression *e, int variable, const arb_t ball, slong bits);

/* With a spare ball at the end, as all boxes here have. */
static inline arb_ptr taut_box_copy(arb_srcptr box, int count)
{
    arb_ptr copy = _arb_vec_init(count + 1);
    _arb_vec_set(copy, box, count);
    return copy;
}

/* Set what comes before the variables, and zero the rest. */
typedef struct {
    int effort;                  /* how many boxes may be examined */
    bool is_singular;            /* a multiple root is expected, so that is tested for at once */
    taut_solution *hint;         /* a point that may be a multiple root, or NULL; it is copied */
    bool (*stopped)(void *data); /* or NULL */
    /* Both or neither. A box that is excluded is not examined. Sheets, kinked ones too, then go to
     * settle_sheet instead of being listed, with a point that is the callee's. It returns whether
     * it has accounted for all of the sheet that is off the box's rim; if not, the box is cut. */
    bool (*is_excluded)(void *data, arb_srcptr box);
    bool (*settle_sheet)(void *data, const taut_sheet *sheet, taut_solution *point);
    void *data;

    int variables;
    TAUT_ARRAY(taut_solution_box) solution_boxes;
    TAUT_ARRAY(arb_ptr) undecided; /* boxes; the rest of the region is proved empty */
} taut_solver_run;

void taut_solve(taut_solver_run *solver_run, taut_kernel *kernel, const taut_equations *equations,
                arb_srcptr region);
void taut_solver_run_clear(taut_solver_run *solver_run);

/* definite.c: the only solution in a box in which the pivots leave a sheet of two dimensions, if it
 * is singular in both; or NULL. */
taut_solution *taut_find_flat_solution(taut_kernel *kernel, const taut_equations *equations,
                                       const taut_pivots *pivots, arb_srcptr box, slong precision);

#endif
