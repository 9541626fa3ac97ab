/* All solutions of a stated system in a closed cell.
 *
 * What is rational is done exactly first. A line's equation that is affine, or a product of two
 * affine factors, slices the cell. A link of length c |l| cuts it at l = 0, so that the length is
 * linear on either side. What remains goes to algebra/inequalities.h, with the cell's facets for
 * limits. A point that two cells share is isolated only if it is so in both. */
#ifndef TAUT_ORACLE_API_SYSTEM_SEARCH_H
#define TAUT_ORACLE_API_SYSTEM_SEARCH_H

#include "algebra/solver.h"
#include "oracle/api/system_model.h"

/* The solutions in both a cell and a box of that cell's own variables. */
typedef struct {
    const taut_polytope *cell;
    taut_solution_box piece;
    bool is_analytic; /* no radicand of the equations vanishes in the box */
} taut_cell_piece;

/* A zeroed one is empty. */
typedef struct {
    TAUT_ARRAY(taut_cell_piece) pieces;
    size_t undecided;
} taut_cell_solutions;

void taut_cell_solutions_clear(taut_cell_solutions *solver_run);

typedef struct {
    taut_kernel *kernel;
    const taut_model *model;
    taut_form_store *store; /* for the cells, which the solutions need */
    int effort;             /* for each cell */
    /* A sum that is to be analytic on every piece, with the equations; or NULL. */
    const taut_link_sum *watched;
} taut_cell_search;

taut_cell_solutions taut_search_cell(const taut_cell_search *search, const taut_polytope *cell);

/* At a piece's root; it may be TAUT_UNKNOWN_SIGN. */
int taut_form_sign(taut_kernel *kernel, const taut_cell_piece *at, const fmpq *form);

/* The order of two points by s and then t, or TAUT_UNKNOWN_SIGN. */
int taut_points_order(taut_kernel *kernel, const taut_model *model, const taut_cell_piece *a,
                      const taut_cell_piece *b);

/* system_cone.c. For a solution at a kink, sets a box of the cell's own variables in which the cell
 * has no other. False if none is found. */
bool taut_isolate_at_kink(arb_ptr box, const taut_cell_search *search, const taut_polytope *cell,
                          const taut_cell_piece *point);

#endif
