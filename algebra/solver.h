/* All real solutions of any number of equations in a box, by breadth-first subdivision in ball
 * arithmetic. No equation is squared, so no false solution arises.
 *
 * In each box, Gaussian elimination finds r equations that are regular in r of the n variables
 * (krawczyk.c). They leave a connected manifold of dimension n - r. It is called a component if
 * n > r and the other equations vanish all over it. A box is done in these cases only:
 *
 *   empty        a combination of the equations excludes zero;
 *   r = n        Krawczyk's test gives one point, where the zero test (sign.c) decides the others;
 *   component    no radicand is zero in the box, and the other equations are proved zero near one
 *                point of the manifold; being analytic, they are zero all over it;
 *   r = n - 1    along the arc, the m-th derivative of another equation is never zero, and the
 *                lower ones vanish at one point; by Rolle's theorem that is its only zero;
 *   r = n - 2    a combination of two other equations is definite about one point (corank_two.c).
 *
 * Any other box is cut in two, or returned as undecided once the effort is spent or the box is
 * about 2^-2000 wide. So every solution is in a listed box or an undecided one. Near a simple
 * solution, the number of levels grows with the logarithm of its condition number and of the
 * inverse distance to the next.
 *
 * Not in the paper, which assumes general position, and so a few isolated solutions (as in Wang,
 * Observation 1, for three functions with both ends on the boundary). */
#ifndef TAUT_ALGEBRA_SOLVER_H
#define TAUT_ALGEBRA_SOLVER_H

#include "algebra/solution.h"

/* Boxes are cut off-centre, since a symmetric domain has its solutions at the simple fractions. */
enum { TAUT_CUT_NUMERATOR = 3971, TAUT_CUT_BITS = 13 };

/* A box in which the solutions are exactly one point, or one component. It may extend beyond the
 * initial box, and the point may lie out there. No point is listed twice, but the boxes of
 * components overlap. */
typedef struct {
    int dimension;
    /* Of a point, as a solution of as many equations as there are variables. One of corank 2 counts
     * as 4, the least that it can have. */
    int multiplicity;
    taut_solution *solution; /* the point, or one of the component */
    arb_ptr box;
} taut_solution_box;

/* A box in which the solutions are those of the pivots' equations: one for each value of the other
 * variables, which are the parameters. */
typedef struct {
    taut_evaluator *evaluator;
    const taut_pivots *pivots;
    arb_srcptr box;
    slong precision;
    int level; /* how often the initial box's sides were halved */
} taut_component;

/* Its point whose parameters are within 2^-20 radii of the middles of their balls in near, or NULL.
 * A term that is proved zero there is zero on the component for as far as all radicands stay
 * positive. */
taut_solution *taut_component_point(const taut_component *component, arb_srcptr near);

/* The equation x - c = 0, for a c within 2^-(bits + 20) of the middle of a ball. Each variable's c
 * holds the square root of a prime of its own, so no rational relation ties two parameters. */
int taut_term_fixing_parameter(taut_expression *e, int variable, const arb_t ball, slong bits);

/* With a spare ball at the end, as all boxes here have. */
static inline arb_ptr taut_ball_box_copy(arb_srcptr box, int count)
{
    arb_ptr copy = _arb_vec_init(count + 1);
    _arb_vec_set(copy, box, count);
    return copy;
}

/* Set what comes before the variables, and zero the rest. */
typedef struct {
    int effort;          /* how many boxes may be examined */
    bool is_singular;    /* a multiple solution is expected, so that is tested for at once */
    taut_solution *hint; /* a point that may be a multiple solution, or NULL; it is copied */
    bool (*stopped)(void *data); /* or NULL */
    /* Both or neither. A box that is excluded is not examined. Components, even those with a kink,
     * then go to decide_component instead of being listed, with a point that the callee owns. It
     * returns whether it has accounted for all of the component in the interior of its box; if not,
     * the box is cut. */
    bool (*is_excluded)(void *data, arb_srcptr box);
    bool (*decide_component)(void *data, const taut_component *component, taut_solution *point);
    void *data;

    int variables;
    TAUT_ARRAY(taut_solution_box) solution_boxes;
    TAUT_ARRAY(arb_ptr) undecided; /* boxes; there is no solution but in these two lists */
} taut_solver_run;

void taut_solve(taut_solver_run *solver_run, taut_kernel *kernel, const taut_equations *equations,
                arb_srcptr initial_box);
void taut_solver_run_clear(taut_solver_run *solver_run);

/* corank_two.c. For a box in which the pivots' equations leave a surface: its only solution, if the
 * Jacobian has corank 2 there; or NULL. */
taut_solution *taut_find_corank_two_solution(taut_kernel *kernel, const taut_equations *equations,
                                             const taut_pivots *pivots, arb_srcptr box,
                                             slong precision);

#endif
