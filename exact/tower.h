/* Exact signs in a tower of quadratic extensions K(sqrt(D1), ..., sqrt(Dn)), where K is generated
 * by the square roots in some given sums, the leaves, and each D is a number of the field below it.
 *
 * A number is a + b sqrt(D), with a and b one level down. If they do not differ in sign, that gives
 * its sign; otherwise
 *
 *   sign(a + b sqrt(D)) = sign(a) sign(a^2 - b^2 D).
 *
 * So a sign takes at most 4^n signs in K, with that of each D. K is a ring of polynomials over Q,
 * of one of two kinds. In an exact tower its variables are the square roots of pairwise coprime
 * integers that are no squares. Their products are linearly independent, so only the zero
 * polynomial is zero, and balls give the sign of any other. That costs up to 2^k terms for k
 * variables.
 *
 * In a formal tower the variables are the linearly independent leaves themselves, however long they
 * are, and only those of one term have known squares. It proves the zeros that hold as identities,
 * as those of a symmetry do, and says that it does not know the others. */
#ifndef TAUT_EXACT_TOWER_H
#define TAUT_EXACT_TOWER_H

#include "exact/sqrt_sum.h"

#include <flint/fmpq_mpoly.h>

/* A polynomial's value, given a ball for each variable of its ring. */
void taut_polynomial_enclose(arb_t ball, const fmpq_mpoly_t a, const fmpq_mpoly_ctx_t ring,
                             arb_srcptr values, slong precision);

/* Coefficient i multiplies the square roots of those D whose bit is set in i. */
typedef fmpq_mpoly_struct *taut_tower_number;

typedef struct {
    bool formal;
    bool is_stopped; /* from then on its numbers mean nothing, and their signs are unknown */
    slong work;      /* in limbs, since it last asked whether to stop */
    fmpq_mpoly_ctx_t ring;
    TAUT_ARRAY(taut_sqrt_sum) variables;
    int coefficient_count; /* of every number */
    int levels;            /* square roots taken so far */
    taut_tower_number *radicands;
    taut_tower_number *leaves;
    TAUT_ARRAY(taut_tower_number) numbers; /* all that were made, which live as long as the tower */
} taut_tower;

/* Room for so many square roots. The leaves must be collected. */
void taut_tower_init(taut_tower *tower, const taut_sqrt_sum *leaves, int count, int sqrts,
                     bool formal);
void taut_tower_clear(taut_tower *tower);

/* a + sign b, for a sign of 1 or -1. */
taut_tower_number taut_tower_add(taut_tower *tower, taut_tower_number a, int sign,
                                 taut_tower_number b);
taut_tower_number taut_tower_multiply(taut_tower *tower, taut_tower_number a, taut_tower_number b);
/* a must not be negative. */
taut_tower_number taut_tower_sqrt(taut_tower *tower, taut_tower_number a);

/* -1, 0 or 1; from a formal tower or a stopped one also TAUT_UNKNOWN_SIGN. */
int taut_tower_sign(taut_tower *tower, taut_tower_number a);

/* tower_base.c: these choose the variables, make the ring, and express the leaves in it. */
void taut_tower_use_coprime_radicands(taut_tower *tower, const taut_sqrt_sum *leaves, int count);
void taut_tower_use_independent_leaves(taut_tower *tower, const taut_sqrt_sum *leaves, int count);
taut_tower_number taut_tower_zero(taut_tower *tower);
/* Counts some work, and says whether more may follow. */
bool taut_tower_spend(taut_tower *tower, slong limbs);

#endif
