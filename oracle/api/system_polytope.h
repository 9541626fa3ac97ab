/* Convex polytopes with rational vertices in the unit cube of a system's variables, cut exactly by
 * the double description method (Motzkin, Raiffa, Thompson and Thrall, 1953). A cut keeps the
 * vertices on one side, and adds one on each edge that it crosses, in O(v^3 c) signs for v vertices
 * and c constraints.
 *
 * A polytope of dimension d has d of the variables for its own; the others are affine in those. */
#ifndef TAUT_ORACLE_API_SYSTEM_POLYTOPE_H
#define TAUT_ORACLE_API_SYSTEM_POLYTOPE_H

#include "algebra/equations.h"

enum { TAUT_AFFINE_CONSTANT = 4, TAUT_AFFINE_SIZE = 5 };

/* An affine form: four coefficients and a constant. A vertex is four coordinates and 1. */
typedef fmpq *taut_affine_form;
typedef TAUT_ARRAY(taut_affine_form) taut_affine_forms;

typedef struct {
    taut_affine_forms vertices, constraints; /* it is where no constraint is negative */
    int dimension;                           /* -1 if it is empty */
    int variables[TAUT_AFFINE_CONSTANT];
    /* The change of a point, as one of the polytope's own variables grows by 1. */
    taut_affine_form axes[TAUT_AFFINE_CONSTANT];
} taut_polytope;

/* Owns forms and polytopes, which do not change once they are made. A zeroed one is empty. */
typedef struct {
    taut_affine_forms forms;
    TAUT_ARRAY(taut_polytope *) polytopes;
} taut_polytope_store;

void taut_polytope_store_clear(taut_polytope_store *store);

taut_affine_form taut_affine_zero(taut_polytope_store *store);
/* a f - b g */
taut_affine_form taut_affine_minor(taut_polytope_store *store, const fmpq_t a, const fmpq *f,
                                   const fmpq_t b, const fmpq *g);
taut_affine_form taut_affine_subtract(taut_polytope_store *store, const fmpq *f, const fmpq *g);
taut_affine_form taut_affine_negate(taut_polytope_store *store, const fmpq *f);
void taut_affine_value(fmpq_t value, const fmpq *form, const fmpq *vertex);

const taut_polytope *taut_polytope_cube(taut_polytope_store *store, int dimension);
/* Its subset where a form is not negative, and where it is zero. */
const taut_polytope *taut_polytope_cut(taut_polytope_store *store, const taut_polytope *polytope,
                                       taut_affine_form form);
const taut_polytope *taut_polytope_slice(taut_polytope_store *store, const taut_polytope *polytope,
                                         taut_affine_form form);

/* The rest are for polytopes that are not empty. */

/* Whether a form has that sign somewhere in it. */
bool taut_polytope_has_sign(const taut_polytope *polytope, const fmpq *form, int sign);
void taut_polytope_range(fmpq_t low, fmpq_t high, const taut_polytope *polytope, const fmpq *form);

/* The form that is the same on the polytope, with the polytope's own variables for its first
 * ones. */
taut_affine_form taut_polytope_restrict(taut_polytope_store *store, const taut_polytope *polytope,
                                        const fmpq *form);
/* That as a term; the variables are free if there is no assignment. */
int taut_polytope_term(taut_expression *e, const taut_polytope *polytope, const fmpq *form,
                       taut_assignment *assignment);
/* Its values over a box of the polytope's own variables. */
void taut_polytope_enclose(arb_t ball, const taut_polytope *polytope, const fmpq *form,
                           arb_srcptr box, slong precision);

/* Whether a constraint is zero on a facet, as far as a count of vertices tells. */
bool taut_polytope_may_be_facet(const taut_polytope *polytope, const fmpq *constraint);

#endif
