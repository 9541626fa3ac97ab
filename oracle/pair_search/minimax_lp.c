/* With the costs shifted above zero, the simplex method maximises the sum of x under the
 * constraint that no column of x exceeds 1. The weights are x over that sum. */
#include "oracle/pair_search/minimax_lp.h"

#include <math.h>
#include <stdbool.h>

#include "exact/support/invariant.h"

enum { MOST_PIVOTS = 48, SIZE = TAUT_LARGEST_MINIMAX_LP + 1 };

/* A row for each constraint and then the objective; a column for each variable and then the
 * bounds. A variable is named by its row of the costs, or by -1 if it is a slack. */
typedef struct {
    int rows, columns;
    double at[SIZE][SIZE];
    int basic[SIZE], free[SIZE];
} tableau;

static void exchange(tableau *t, int row, int column)
{
    double inverse = 1 / t->at[row][column];
    for (int j = 0; j <= t->columns; j++)
        t->at[row][j] *= inverse;
    t->at[row][column] = inverse;
    for (int i = 0; i <= t->rows; i++) {
        double factor = t->at[i][column];
        if (i == row)
            continue;
        t->at[i][column] = 0;
        for (int j = 0; j <= t->columns; j++)
            t->at[i][j] -= factor * t->at[row][j];
    }
    int name = t->basic[row];
    t->basic[row] = t->free[column];
    t->free[column] = name;
}

static bool improve(tableau *t)
{
    const double noise = 0x1p-40;
    int column = 0, row = -1;
    for (int j = 1; j < t->columns; j++)
        column = t->at[t->rows][j] < t->at[t->rows][column] ? j : column;
    for (int i = 0; t->at[t->rows][column] < -noise && i < t->rows; i++)
        if (t->at[i][column] > noise && (row < 0 || t->at[i][t->columns] * t->at[row][column] <
                                                        t->at[row][t->columns] * t->at[i][column]))
            row = i;
    if (row >= 0)
        exchange(t, row, column);
    return row >= 0;
}

static void set_up(tableau *t, const taut_minimax_lp *minimax_lp)
{
    double least = INFINITY, most = -INFINITY;
    for (int i = 0; i < minimax_lp->rows * minimax_lp->columns; i++) {
        least = fmin(least, minimax_lp->costs[i / minimax_lp->columns][i % minimax_lp->columns]);
        most = fmax(most, minimax_lp->costs[i / minimax_lp->columns][i % minimax_lp->columns]);
    }
    double scale = most > least ? 1 / (most - least) : 0;
    t->rows = minimax_lp->columns;
    t->columns = minimax_lp->rows;
    for (int i = 0; i <= t->rows; i++) {
        for (int j = 0; j < t->columns; j++) {
            t->at[i][j] = i < t->rows ? 1 + (minimax_lp->costs[j][i] - least) * scale : -1;
            t->free[j] = j;
        }
        t->at[i][t->columns] = i < t->rows;
        t->basic[i] = -1;
    }
}

void taut_minimax_lp_solve(double *weights, const taut_minimax_lp *minimax_lp)
{
    tableau t;
    set_up(&t, minimax_lp);
    for (int pivots = 0; pivots < MOST_PIVOTS && improve(&t);)
        pivots++;
    double sum = 0;
    for (int i = 0; i < minimax_lp->rows; i++)
        weights[i] = 0;
    for (int i = 0; i < t.rows; i++)
        if (t.basic[i] >= 0 && t.at[i][t.columns] > 0 && t.at[i][t.columns] < 2)
            sum += weights[t.basic[i]] = t.at[i][t.columns];
    for (int i = 0; i < minimax_lp->rows; i++) {
        weights[i] = sum > 0 ? weights[i] / sum : i == 0;
        TAUT_INVARIANT(weights[i] >= 0 && weights[i] <= 1);
    }
}
