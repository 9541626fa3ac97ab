/* A real algebraic point, as a simple solution of n equations in n variables together with a box in
 * which it is the only one. The vertices of the lower envelope are such points (Wang, Sections 3.1
 * and 5), and so are events and optima.
 *
 * Krawczyk's test (krawczyk.c) proves the box, and iterating it refines the solution, doubling its
 * bits at each step. The equations keep their square roots, and no minimal polynomial is computed.
 * The exact sign of any term at a solution comes from the zero test: start reading at sign.c.
 *
 * A solution changes as it is refined, so one thread uses it at a time. */
#ifndef TAUT_ALGEBRA_SOLUTION_H
#define TAUT_ALGEBRA_SOLUTION_H

#include "algebra/equations.h"

#include <flint/fmpq_mat.h>

/* An interval on which a function is strictly monotone, and not zero at the lower end. */
typedef struct {
    fmpq_t low, high;
    int sign_at_low; /* or 0 until it is needed */
    slong precision;
    slong gain; /* in bits, of the next step by the secant */
} taut_bracket;

typedef struct taut_solution {
    taut_assignment assignment;
    taut_equations equations;
    arb_ptr box;   /* it has no other solution */
    arb_ptr tight; /* the narrowest enclosure so far */
    /* Not NULL if a stop came before the box was proved. The solution is then good for balls
     * only. */
    taut_bracket *bracket;

    /* To stand for a whole component (solver.h), a solution has parameters: variables that the last
     * equations merely fix. No proof uses those equations, so a term that is proved zero at the
     * solution is zero on the component near it, and on from there for as far as the radicands stay
     * positive. */
    unsigned parameters;
    bool depends_on_others; /* it uses variables of others, which must outlive it */

    /* restriction.c. If the solution lies in a rational affine subspace, then restricted is the
     * same point in coordinates y of that subspace, and x = affine (y, 1). */
    bool restriction_was_tried; /* or the search for a parent, if it depends on others */
    struct taut_solution *restricted;
    fmpq_mat_t affine;

    /* A solution that depends on another may be proved equal to some consecutive variables of that
     * one, which is then its parent. */
    struct taut_solution *parent_solution;
    int first_in_parent;
} taut_solution;

/* A solution of some of the equations, one for each variable, in a box that holds the given one.
 * NULL if Krawczyk's test fails. */
taut_solution *taut_solution_new(const taut_expression *e, const int *terms, int variables,
                                 arb_srcptr box);
/* The simple solution of one equation in such an interval. */
taut_solution *taut_solution_between(const taut_equations *equation, const fmpq_t low,
                                     const fmpq_t high);
void taut_solution_free(taut_solution *solution);

/* Rewrites a term, which may hold variables of several solutions, in the free variables of one that
 * joins them and those on which they depend. The caller frees that if *is_new; otherwise it is the
 * one solution of the term. NULL if it would have too many variables, or on a stop. */
taut_solution *taut_solution_join(bool *is_new, taut_expression *out, const taut_expression *e,
                                  int *term);
taut_solution *taut_solution_copy(const taut_solution *solution);

/* Narrows it to about 2^-bits. The first always does; the second returns false on a stop. */
void taut_solution_refine(taut_solution *solution, slong bits);
bool taut_solution_try_refine(taut_solution *solution, slong bits);

/* Copies terms to an expression, with the solution for their free variables. */
void taut_solution_bind(taut_expression *bound, taut_solution *solution, const taut_expression *e,
                        int *terms, int count);

/* ---- bracket.c ---- */

taut_bracket *taut_bracket_new(const fmpq_t low, const fmpq_t high);
void taut_bracket_free(taut_bracket *bracket);
/* One step of bisection, with an evaluator of the solution's equation. */
void taut_bracket_narrow(taut_solution *solution, taut_evaluator *it);
/* Replaces a solution's bracket, if it has one, by a proved box. False on a stop. */
bool taut_solution_certify(taut_solution *solution);

/* ---- sign.c ---- */

/* Of a term with free variables; TAUT_UNKNOWN_SIGN if there is no proof within the limits,
 * or on a stop. */
int taut_solution_sign(taut_kernel *kernel, taut_solution *solution, const taut_expression *e,
                       int term);
/* The sign function of every solution's assignment. It counts an unproved sign in the kernel. */
int taut_sign_at_solutions(taut_kernel *kernel, const taut_expression *e);

/* For solutions in the same variables: 0 if they are equal, 1 if not, or TAUT_UNKNOWN_SIGN. */
int taut_solution_differs(taut_kernel *kernel, taut_solution *a, taut_solution *b);

/* ---- restriction.c ---- */

/* Looks for linear relations among the coordinates, and returns whether it has proved any. */
bool taut_solution_restrict(taut_kernel *kernel, taut_solution *solution);
/* Looks for the parent of each solution in an expression that depends on another. */
void taut_solutions_find_parents(taut_kernel *kernel, const taut_expression *e);
/* Copies terms to an expression, in the free variables of solution->restricted. */
void taut_solution_substitute(taut_expression *out, const taut_solution *solution,
                              const taut_expression *e, int *terms, int count);
/* Whether a coordinate is proved rational, which is tried for a few times the data's digits. */
bool taut_solution_is_rational(fmpq_t value, taut_kernel *kernel, taut_solution *solution,
                               int variable);

#endif
