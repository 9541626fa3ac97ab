/* Systems of equations f(x) = 0 in free variables, and enclosures of f and its Jacobian J over a
 * box, by forward differentiation in Arb's ball arithmetic. That takes O(m n) operations for m
 * terms and n variables. Krawczyk's test (krawczyk.c) rests on those.
 *
 * A box of balls is a vector of them, one for each variable. Variables are expected to be of the
 * order of one; that matters to the speed only. */
#ifndef TAUT_ALGEBRA_EQUATIONS_H
#define TAUT_ALGEBRA_EQUATIONS_H

#include "exact/support/stop.h"
#include "exact/tower.h"
#include "filters/expression.h"

enum { TAUT_MOST_VARIABLES = 24 };

/* From this precision on, one product costs far more than asking whether to stop. */
enum { TAUT_SLOW_BITS = 1 << 13 };

/* The terms that must be zero. No radicand holds a square root that varies, and variables that have
 * an assignment count as constants. Set the number of variables and the expression's shift, and
 * zero the rest. */
typedef struct {
    taut_expression e;
    int variables;
    taut_ints terms;
} taut_equations;

void taut_equations_clear(taut_equations *equations);

/* Appends copies of some terms of another expression. */
void taut_equations_import(taut_equations *equations, const taut_expression *e, const int *terms,
                           int count);

/* For each term, the set of free variables that occur in it; the caller frees it. */
unsigned *taut_term_dependence(const taut_expression *e);

/* Working memory for equations that do not change meanwhile. */
typedef struct {
    const taut_equations *equations;
    unsigned *depends;
    slong precision; /* of the balls of the terms that are constant */
    arb_ptr balls, slopes;
    arb_ptr values;     /* of the equations */
    arb_mat_t jacobian; /* a row for each */
    /* A kink is a point where sqrt(a a + b b) is zero. If this is set, the slope in a box that may
     * hold one is taken as 0 +- (|a'| + |b'|), with which the mean value theorem still holds.
     * Otherwise it is infinite there. */
    bool bounds_kinks;
    /* At a high precision, a stop then leaves the values and the Jacobian indeterminate. */
    bool may_stop;
} taut_evaluator;

void taut_evaluator_init(taut_evaluator *it, const taut_equations *equations);
void taut_evaluator_clear(taut_evaluator *it);

static inline bool taut_evaluator_stops(const taut_evaluator *it, slong precision)
{
    return it->may_stop && precision >= TAUT_SLOW_BITS && taut_should_stop();
}

/* Encloses the values over a box, and the Jacobian if that is asked for. */
void taut_evaluate(taut_evaluator *it, arb_srcptr box, bool with_jacobian, slong precision);

/* Whether every radicand that varies is positive all over a box. */
bool taut_is_analytic(taut_evaluator *it, arb_srcptr box, slong precision);

/* ---- krawczyk.c ---- */

/* Some equations, and as many variables that they are solved for. */
typedef struct {
    int rank;
    int rows[TAUT_MOST_VARIABLES], columns[TAUT_MOST_VARIABLES];
} taut_pivots;

taut_pivots taut_pivots_of_all(int variables);
bool taut_pivots_have_row(const taut_pivots *pivots, int row);
bool taut_pivots_have_column(const taut_pivots *pivots, int column);

/* Combines the equations by Gaussian elimination for as long as a pivot is clear of zero all over
 * the box. Returns false if one of the combinations shows that the box has no solution. Only the
 * variables in a set may be pivots. */
bool taut_eliminate(taut_pivots *pivots, taut_evaluator *it, arb_srcptr box, unsigned variables,
                    slong precision);

/* Narrows a box without losing a solution of the pivots' equations. */
void taut_ball_box_contract(arb_ptr box, taut_evaluator *it, const taut_pivots *pivots,
                            slong precision);

/* Widens a box along the pivots' variables. If it returns true, their equations have exactly one
 * solution in it for each value of the other variables, and their Jacobian is regular on it. */
bool taut_ball_box_certify(arb_ptr box, taut_evaluator *it, const taut_pivots *pivots,
                           slong precision);

/* About -log2 of the largest radius. */
slong taut_ball_box_bits(arb_srcptr box, int variables);
bool taut_ball_box_contains(arb_srcptr box, arb_srcptr inner, int variables);
bool taut_ball_box_overlaps(arb_srcptr box, arb_srcptr other, int variables);

/* ---- derivative.c ---- */

/* Along the curve on which one equation fewer than there are variables holds: the derivative of a
 * term, times a factor that is not zero where the curve is regular. */
int taut_term_derivative(taut_expression *e, const int *curve, int variables, int term);

#endif
