/* A whole expression as a number of an exact or formal tower. */
#ifndef TAUT_FILTERS_EVALUATION_H
#define TAUT_FILTERS_EVALUATION_H

#include "exact/tower.h"
#include "filters/expression.h"

/* The values of its leaves, in their order and without the variable. */
typedef struct {
    taut_root_sum *sums;
    int count;
    int roots;     /* their irrational terms */
    bool are_long; /* so that a formal tower is worth trying first */
} taut_leaves;

void taut_leaves_init(taut_leaves *leaves, const taut_expression *e);
void taut_leaves_clear(taut_leaves *leaves);

/* Initialises the tower, and returns the last term in it. */
taut_tower_number taut_expression_in_tower(taut_tower *tower, const taut_expression *e,
                                           const taut_leaves *leaves, bool formal);

#endif
