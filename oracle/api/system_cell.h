/* Convex polytopes with rational vertices in the unit cube of a system's variables, cut exactly by
 * the double description method (Motzkin, Raiffa, Thompson and Thrall, 1953). A cell of dimension d
 * has d of the variables for its own; the others are affine in those. */
#ifndef TAUT_ORACLE_API_SYSTEM_CELL_H
#define TAUT_ORACLE_API_SYSTEM_CELL_H

#include "algebra/equations.h"

enum { TAUT_FORM_CONSTANT = 4, TAUT_FORM_SIZE = 5 };

/* An affine function: four coefficients and a constant. A vertex is four coordinates and 1. */
typedef fmpq *taut_form;
typedef TAUT_ARRAY(taut_form) taut_forms;

typedef struct {
    taut_forms vertices, limits; /* it is where no limit is negative */
    int dimension;               /* -1 if it is empty */
    int variables[TAUT_FORM_CONSTANT];
    taut_form axes[TAUT_FORM_CONSTANT]; /* the step for a unit of each of its own variables */
} taut_polytope;

/* Owns forms and cells, which do not change once they are made. A zeroed one is empty. */
typedef struct {
    taut_forms forms;
    TAUT_ARRAY(taut_polytope *) cells;
} taut_form_store;

void taut_form_store_clear(taut_form_store *store);

taut_form taut_form_zero(taut_form_store *store);
/* a f - b g */
taut_form taut_form_minor(taut_form_store *store, const fmpq_t a, const fmpq *f, const fmpq_t b,
                          const fmpq *g);
taut_form taut_form_subtract(taut_form_store *store, const fmpq *f, const fmpq *g);
taut_form taut_form_negate(taut_form_store *store, const fmpq *f);
void taut_form_value(fmpq_t value, const fmpq *form, const fmpq *vertex);

const taut_polytope *taut_polytope_cube(taut_form_store *store, int dimension);
/* Its part where a form is not negative, and where it is zero. */
const taut_polytope *taut_polytope_cut(taut_form_store *store, const taut_polytope *cell,
                                       taut_form form);
const taut_polytope *taut_polytope_slice(taut_form_store *store, const taut_polytope *cell,
                                         taut_form form);

/* The rest are for cells that are not empty. */

/* Whether a form has that sign somewhere in it. */
bool taut_polytope_has_sign(const taut_polytope *cell, const fmpq *form, int sign);
void taut_polytope_range(fmpq_t low, fmpq_t high, const taut_polytope *cell, const fmpq *form);

/* The form that is the same on the cell, with the cell's own variables for its first ones. */
taut_form taut_polytope_restrict(taut_form_store *store, const taut_polytope *cell,
                                 const fmpq *form);
/* That as a term; the variables are free if there is no solution. */
int taut_polytope_term(taut_expression *e, const taut_polytope *cell, const fmpq *form,
                       taut_assignment *assignment);
/* Its values over a box of the cell's own variables. */
void taut_polytope_enclose(arb_t ball, const taut_polytope *cell, const fmpq *form, arb_srcptr box,
                           slong precision);

/* Whether a limit is zero on a facet, as far as a count of vertices tells. */
bool taut_polytope_may_be_facet(const taut_polytope *cell, const fmpq *limit);

#endif
