/* Lattice reduction, which proposes exact forms for numbers that are known as balls. */
#ifndef TAUT_ALGEBRA_INTEGER_RELATION_H
#define TAUT_ALGEBRA_INTEGER_RELATION_H

#include "filters/expression.h"

#include <flint/fmpz_mat.h>

/* How well so many numbers must be known for relations of that size not to arise by chance. */
slong taut_relation_precision(int count, slong bits);

/* Sets the first rows of a square matrix to integers of at most so many bits under which the
 * numbers seem to cancel. Returns how many rows that are; the others are zero. */
int taut_find_integer_relations(fmpz_mat_t relations, arb_srcptr numbers, slong bits);

/* Whether a term is proved to be a short sum of square roots. Those are looked for among the roots
 * in hints and their products, and two more that make up the term, or its rest beyond a part. */
bool taut_term_as_sqrt_sum(taut_sqrt_sum *sum, taut_kernel *kernel, taut_expression *e, int term,
                           const taut_sqrt_sum *hints, const taut_sqrt_sum *part);

#endif
