/* Small matrix games in doubles. The result only proposes weights, and any weights are sound. */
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
