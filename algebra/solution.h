/* A simple root of a square system: proved to be alone in a box, refined to any precision, and able
 * to give the exact sign of any term at it. A root changes as it is refined, so one thread uses it
 * at a time. */
#ifndef TAUT_ALGEBRA_SOLUTION_H
#define TAUT_ALGEBRA_SOLUTION_H

#include "algebra/equations.h"

#include <flint/fmpq_mat.h>

/* An interval on which a function is strictly monotone, and not zero at the lower end. */
typedef struct {
    fmpq_t low, high;
    int sign_at_low; /* or 0 until it is needed */
    slong precision;
} taut_bracket;

typedef struct taut_solution {
    taut_assignment assignment;
    taut_equations equations;
    arb_ptr box;   /* it has no other solution */
    arb_ptr tight; /* the narrowest enclosure so far */
    /* Not NULL if a stop came before the box was proved. The root is then good for balls only. */
    taut_bracket *bracket;

    /* To stand for a whole sheet of solutions, a root has parameters: variables that the last
     * equations merely set. No proof uses those, so a zero at the root is one all over the sheet
     * near it, and on from there for as far as the radicands stay positive. */
    unsigned parameters;
    bool rests_on_others; /* its equations hold variables of other roots, which must outlive it */

    /* restriction.c. If the root lies in a rational affine subspace, then each variable is a row of
     * affine times (the variables of smaller, 1). */
    bool is_restricted; /* as far as that goes */
    struct taut_solution *smaller;
    fmpq_mat_t affine;

    /* A root that rests on another may be proved to be that one's variables, from some first on. */
    struct taut_solution *parent_solution;
    int first_in_parent;
} taut_solution;

/* A root of some of the equations, one for each variable, in a box that holds the given one. NULL
 * if Krawczyk's test fails. */
taut_solution *taut_solution_new(const taut_expression *e, const int *terms, int variables,
                                 arb_srcptr box);
/* The simple root of one equation in such an interval. */
taut_solution *taut_root_between(const taut_equations *equation, const fmpq_t low,
                                 const fmpq_t high);
void taut_solution_free(taut_solution *root);

/* Rewrites a term, which may hold variables of several roots, in the free variables of one that
 * joins them and the roots that they rest on. That is for the caller to free, unless it is the one
 * root of the term: *is_new says which. NULL if it would have too many variables, or
 * on a stop. */
taut_solution *taut_solution_join(bool *is_new, taut_expression *out, const taut_expression *e,
                                  int *term);
taut_solution *taut_solution_copy(const taut_solution *root);

/* Narrows it to about 2^-bits. The first always does; the second returns false on a stop. */
void taut_solution_refine(taut_solution *root, slong bits);
bool taut_root_try_refine(taut_solution *root, slong bits);

/* Copies terms to an expression, with the root for their free variables. */
void taut_solution_bind(taut_expression *bound, taut_solution *root, const taut_expression *e,
                        int *terms, int count);

/* ---- bracket.c ---- */

taut_bracket *taut_bracket_new(const fmpq_t low, const fmpq_t high);
void taut_bracket_free(taut_bracket *bracket);
/* One step of bisection, with an evaluator of the root's equation. */
void taut_bracket_narrow(taut_solution *root, taut_evaluator *it);
/* Replaces a root's bracket, if it has one, by a proved box. False on a stop. */
bool taut_root_certify(taut_solution *root);

/* ---- sign.c ---- */

/* Of a term with free variables; TAUT_UNKNOWN_SIGN if there is no proof within the limits,
 * or on a stop. */
int taut_solution_sign(taut_kernel *kernel, taut_solution *root, const taut_expression *e,
                       int term);
/* The sign function of every root's solution. */
int taut_sign_at_solutions(taut_kernel *kernel, const taut_expression *e);

/* For roots in the same variables: 0 if they are equal, 1 if not, or TAUT_UNKNOWN_SIGN. */
int taut_solution_differs(taut_kernel *kernel, taut_solution *a, taut_solution *b);

/* ---- restriction.c ---- */

/* Looks for linear relations among the coordinates, and returns whether it has proved any. */
bool taut_solution_restrict(taut_kernel *kernel, taut_solution *root);
/* Looks for the host of each root in an expression that rests on another. */
void taut_solutions_find_parents(taut_kernel *kernel, const taut_expression *e);
/* Copies terms of a restricted root to an expression, in the free variables of the smaller. */
void taut_solution_substitute(taut_expression *out, const taut_solution *root,
                              const taut_expression *e, int *terms, int count);
/* Whether a coordinate is proved rational, which is tried for a few times the data's digits. */
bool taut_solution_is_rational(fmpq_t value, taut_kernel *kernel, taut_solution *root,
                               int variable);

#endif
