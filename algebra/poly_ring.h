/* Terms as polynomials over Q, for the zero tests of sign.c. The indeterminates are, in this order:
 *
 *   radicals     the square roots in the terms, each with its relation r^2 = radicand;
 *   variables    those of the equations;
 *   constants    the variables of an exact or a formal tower (exact/tower.h).
 *
 * The ring is called exact or formal after that tower. Each known square is reduced away, so no
 * indeterminate that has one occurs squared. Giving the indeterminates their values is a ring
 * homomorphism, so a term whose polynomial is zero is zero; the converse needs the equations.
 *
 * A polynomial can have 2^k monomials in k square roots, so the work of a ring is limited. */
#ifndef TAUT_ALGEBRA_POLY_RING_H
#define TAUT_ALGEBRA_POLY_RING_H

#include "algebra/solution.h"

#include <flint/fmpz_poly.h>

typedef fmpq_mpoly_struct *taut_polynomial;

typedef struct {
    fmpq_mpoly_ctx_t context;
    int radicals, variables, size; /* the indeterminates of the first two kinds, and of all */
    taut_polynomial *squares;      /* by indeterminate, or NULL */
    taut_polynomial *given;        /* by term, in the order given */
    /* A product passed the limit on work, or met a stop. Later polynomials mean nothing. */
    bool overflowed;
    slong work;

    taut_solution *solution; /* at which indeterminates have values, or NULL */
    taut_expression e;       /* the terms, simplified, and bound to that solution */
    int *terms;              /* of the indeterminates */
    arb_ptr values;
    slong precision;
    TAUT_ARRAY(taut_polynomial) relations, made;
} taut_poly_ring;

/* Without a solution, the radicands must be those of function.h. */
void taut_poly_ring_init(taut_poly_ring *ring, const taut_equations *terms, taut_solution *solution,
                         bool formal);
void taut_poly_ring_clear(taut_poly_ring *ring);

/* Polynomials live as long as their ring. */
taut_polynomial taut_poly_ring_zero(taut_poly_ring *ring);
taut_polynomial taut_poly_ring_multiply(taut_poly_ring *ring, taut_polynomial a, taut_polynomial b);
taut_polynomial taut_poly_ring_subtract(taut_poly_ring *ring, taut_polynomial a, taut_polynomial b);
/* The coefficient of a power of an indeterminate, and that power itself. */
taut_polynomial taut_poly_ring_coefficient(taut_poly_ring *ring, taut_polynomial a,
                                           int indeterminate, int power);
taut_polynomial taut_poly_ring_power(taut_poly_ring *ring, int indeterminate, int power);
/* With the opposite sign for an indeterminate that has a square. */
taut_polynomial taut_poly_ring_conjugate(taut_poly_ring *ring, taut_polynomial a,
                                         int indeterminate);

static inline bool taut_poly_ring_is_zero(const taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    return !ring->overflowed && fmpq_mpoly_is_zero(a, ring->context);
}

static inline int taut_poly_ring_degree(const taut_poly_ring *ring, const fmpq_mpoly_t a,
                                        int indeterminate)
{
    return (int)fmpq_mpoly_degree_si(a, indeterminate, ring->context);
}

/* Whether an indeterminate occurs in it, or in one of its radicals. */
bool taut_poly_ring_holds(const taut_poly_ring *ring, const fmpq_mpoly_t a, int indeterminate);

/* In the radicals and variables together. */
int taut_poly_ring_total_degree(const taut_poly_ring *ring, const fmpq_mpoly_t a);

/* At the solution. A stop makes the ball indeterminate. */
void taut_poly_ring_enclose(arb_t ball, taut_poly_ring *ring, const fmpq_mpoly_t a,
                            slong precision);
/* What a ball proves, at this precision beyond the size of the coefficients. */
int taut_poly_ring_sign(taut_poly_ring *ring, const fmpq_mpoly_t a, slong precision);

/* ---- radicals.c ---- */

/* Copies terms to an expression in which rational constants are single leaves, sqrt(c l^2) is
 * +-sqrt(c) l, and sqrt(c p) is sqrt(c) sqrt(p) if sqrt(p) occurs too. The sign of l is taken at
 * the solution, so the copies equal the terms only near that, up to where a radicand vanishes. */
void taut_simplify(taut_expression *out, const taut_equations *in, int *terms,
                   taut_solution *solution);

/* ---- identity.c ---- */

/* Whether the last of the given terms is zero by formal use of the others, which are. */
bool taut_poly_ring_reduces_to_zero(taut_poly_ring *ring, int equations);

/* ---- elimination.c; these need an exact ring ---- */

/* With one variable: the product of a's conjugates. False if that is zero, or too large. */
bool taut_poly_ring_norm(fmpz_poly_t norm, taut_poly_ring *ring, taut_polynomial a);

/* With one variable and one equation: the sign of the term that follows it, at the solution.
 * TAUT_UNKNOWN_SIGN if a norm is too large, or on a stop. */
int taut_poly_ring_sign_by_norms(taut_poly_ring *ring);

/* ---- separation.c; this needs an exact ring ---- */

/* The sign of the last term at the solution of those before it. TAUT_UNKNOWN_SIGN if the bound has
 * too many bits, or on a stop. */
int taut_poly_ring_sign_by_separation(taut_poly_ring *ring, int equations);

#endif
