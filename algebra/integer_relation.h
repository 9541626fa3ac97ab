/* Integer relations a_1 x_1 + ... + a_n x_n = 0 among numbers that are known as balls, by LLL
 * lattice reduction (Lenstra, Lenstra and Lovasz, 1982). Coefficients of b bits need the numbers to
 * about n b bits. A relation is only a proposal, which a zero test must confirm. */
#ifndef TAUT_ALGEBRA_INTEGER_RELATION_H
#define TAUT_ALGEBRA_INTEGER_RELATION_H

#include "filters/expression.h"

#include <flint/fmpz_mat.h>

/* How well so many numbers must be known for relations of that size not to arise by chance. */
slong taut_relation_precision(int count, slong bits);

/* Sets the first rows of a square matrix to integers of at most so many bits under which the
 * numbers seem to cancel. Returns how many rows that are; the others are zero. */
int taut_find_integer_relations(fmpz_mat_t relations, arb_srcptr numbers, slong bits);

/* Whether a term is proved to be a short sum of square roots. Those are looked for among the square
 * roots in the hints, their products, and up to two more each for the term and for the term less
 * the given summand. */
bool taut_term_as_sqrt_sum(taut_sqrt_sum *sum, taut_kernel *kernel, taut_expression *e, int term,
                           const taut_sqrt_sum *hints, const taut_sqrt_sum *summand);

#endif
