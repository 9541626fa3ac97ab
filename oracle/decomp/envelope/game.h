/* Small matrix games in doubles. The result only proposes weights, and any weights are sound. */
#ifndef TAUT_ORACLE_ENVELOPE_GAME_H
#define TAUT_ORACLE_ENVELOPE_GAME_H

enum { TAUT_LARGEST_GAME = 32 };

typedef struct {
    int rows, columns;
    double costs[TAUT_LARGEST_GAME][TAUT_LARGEST_GAME];
} taut_game;

/* Weights for the rows, none negative and of sum 1 but for rounding, that make the largest column
 * small. */
void taut_game_solve(double *weights, const taut_game *game);

#endif
