/* Terms as polynomials over Q. The generators are the square roots that hold a variable, then the
 * variables, and then the base of a formal or exact tower (exact/tower.h) for the constants. Each
 * known square is reduced away, so no generator that has one occurs squared. */
#ifndef TAUT_ALGEBRA_POLY_RING_H
#define TAUT_ALGEBRA_POLY_RING_H

#include "algebra/solution.h"

#include <flint/fmpz_poly.h>

typedef fmpq_mpoly_struct *taut_polynomial;

typedef struct {
    fmpq_mpoly_ctx_t context;
    int radicals, variables, size; /* the generators of the first two kinds, and of all */
    taut_polynomial *squares;      /* by generator, or NULL */
    taut_polynomial *given;        /* by term, in the order given */
    /* A product passed the limit on work, or met a stop. No polynomial means anything from then on.
     */
    bool overflowed;
    slong work;

    taut_solution *solution; /* at which generators have values, or NULL */
    taut_expression e;       /* the terms, simplified, and bound to that root */
    int *terms;              /* of the generators */
    arb_ptr values;
    slong precision;
    TAUT_ARRAY(taut_polynomial) relations, made;
} taut_poly_ring;

/* Without a root, the radicands must be those of function.h. */
void taut_poly_ring_init(taut_poly_ring *ring, const taut_equations *terms, taut_solution *root,
                         bool formal);
void taut_poly_ring_clear(taut_poly_ring *ring);

/* Polynomials live as long as their ring. */
taut_polynomial taut_poly_ring_zero(taut_poly_ring *ring);
taut_polynomial taut_poly_ring_multiply(taut_poly_ring *ring, taut_polynomial a, taut_polynomial b);
taut_polynomial taut_poly_ring_subtract(taut_poly_ring *ring, taut_polynomial a, taut_polynomial b);
/* The coefficient of a power of a generator, and that power itself. */
taut_polynomial taut_poly_ring_coefficient(taut_poly_ring *ring, taut_polynomial a,
                                           int indeterminate, int power);
taut_polynomial taut_poly_ring_power(taut_poly_ring *ring, int indeterminate, int power);
/* With the opposite sign for a generator that has a square. */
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

/* Whether a generator occurs in it, or in one of its radicals. */
bool taut_poly_ring_holds(const taut_poly_ring *ring, const fmpq_mpoly_t a, int indeterminate);

/* In the radicals and variables together. */
int taut_poly_ring_total_degree(const taut_poly_ring *ring, const fmpq_mpoly_t a);

/* At the root. A stop makes the ball indeterminate. */
void taut_poly_ring_enclose(arb_t ball, taut_poly_ring *ring, const fmpq_mpoly_t a,
                            slong precision);
/* What a ball proves, at this precision beyond the size of the coefficients. */
int taut_poly_ring_sign(taut_poly_ring *ring, const fmpq_mpoly_t a, slong precision);

/* ---- radicals.c ---- */

/* Copies terms to an expression in which rational constants are single leaves, a root of a square
 * is no root, and two roots with a rational ratio are one. The first takes its sign from a root,
 * so the copies equal the terms only near that, up to where a radicand vanishes. */
void taut_simplify(taut_expression *out, const taut_equations *in, int *terms, taut_solution *root);

/* ---- identity.c ---- */

/* Whether the last of the given terms is zero by formal use of the others, which are. */
bool taut_poly_ring_reduces_to_zero(taut_poly_ring *ring, int equations);

/* ---- elimination.c; these need an exact ring ---- */

/* With one variable: the product of a's conjugates. False if that is zero, or too large. */
bool taut_poly_ring_norm(fmpz_poly_t norm, taut_poly_ring *ring, taut_polynomial a);

/* The sign of the last term, at the root of those before; TAUT_UNKNOWN_SIGN past the limits. */
int taut_poly_ring_decide(taut_poly_ring *ring, int equations);

#endif
