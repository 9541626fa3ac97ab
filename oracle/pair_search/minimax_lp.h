/* A small linear program, solved by the simplex method in doubles:
 *
 *   minimise  max_j sum_i w_i costs[i][j]   over w_i >= 0 with sum_i w_i = 1.
 *
 * It only proposes weights. Each caller computes its bound from them anew, and any convex
 * weights give a true bound, so the optimum need not be reached. Not in the paper. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_MINIMAX_LP_H
#define TAUT_ORACLE_PAIR_SEARCH_MINIMAX_LP_H

enum { TAUT_LARGEST_MINIMAX_LP = 32 };

typedef struct {
    int rows, columns;
    double costs[TAUT_LARGEST_MINIMAX_LP][TAUT_LARGEST_MINIMAX_LP];
} taut_minimax_lp;

/* Weights for the rows, none negative and of sum 1 but for rounding, that make the largest column
 * small. */
void taut_minimax_lp_solve(double *weights, const taut_minimax_lp *minimax_lp);

#endif
