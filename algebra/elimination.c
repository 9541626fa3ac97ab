/* The sign of a polynomial g at a solution x* of one equation f in one variable, by norms: step 5
 * of sign.c.
 *
 * The norm of p + q r, for a square root r, is (p + q r)(p - q r) = p^2 - q^2 r^2. Taking it for
 * each square root in turn leaves a polynomial in Z[x]. The squarefree part D of the norm of f has
 * x* as a simple zero. The square roots of g are removed likewise, with balls to tell g from its
 * conjugates, and a gcd with D decides what is left.
 *
 * The degree doubles with each square root, so the test gives up past the degree LARGEST_NORM. It
 * also does if the norm of f is the zero polynomial, or past LAST_BITS. Then separation.c takes
 * over. */
#include "algebra/poly_ring.h"

#include "exact/support/invariant.h"
#include "exact/support/stop.h"

enum { LARGEST_NORM = 2200, FIRST_BITS = 256, LAST_BITS = 1 << 16 };

typedef enum { NOT_ZERO, ZERO, UNPROVED } zero_status;

/* The first indeterminate of a that has a square, or -1. */
static int first_radical(const taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    for (int i = 0; i < ring->size; i++)
        if (ring->squares[i] && taut_poly_ring_degree(ring, a, i) > 0)
            return i;
    return -1;
}

static bool norm_is_small(const taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    slong degree = FLINT_MAX(taut_poly_ring_total_degree(ring, a), 1);
    for (int i = 0; i < ring->size && degree <= LARGEST_NORM; i++)
        degree *= ring->squares[i] && taut_poly_ring_degree(ring, a, i) > 0 ? 2 : 1;
    return degree <= LARGEST_NORM && !ring->overflowed;
}

static void get_univariate(fmpz_poly_t out, const taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    fmpz_poly_zero(out);
    for (slong term = 0; term < fmpq_mpoly_length(a, ring->context); term++)
        fmpz_poly_set_coeff_fmpz(
            out, fmpq_mpoly_get_term_var_exp_si(a, term, ring->radicals, ring->context),
            a->zpoly->coeffs + term);
}

bool taut_poly_ring_norm(fmpz_poly_t norm, taut_poly_ring *ring, taut_polynomial a)
{
    for (int radical; (radical = first_radical(ring, a)) >= 0;) {
        if (!norm_is_small(ring, a))
            return false;
        a = taut_poly_ring_multiply(ring, a, taut_poly_ring_conjugate(ring, a, radical));
    }
    get_univariate(norm, ring, a);
    return !ring->overflowed && !fmpz_poly_is_zero(norm);
}

static bool is_clear_of_zero(taut_poly_ring *ring, const fmpz_poly_t polynomial, slong precision)
{
    precision += FLINT_ABS(fmpz_poly_max_bits(polynomial));
    if (taut_should_stop() || !taut_solution_try_refine(ring->solution, precision))
        return false;
    arb_t value;
    arb_init(value);
    arb_fmpz_poly_evaluate_arb(value, polynomial, ring->solution->tight, precision);
    bool clear = !arb_contains_zero(value);
    arb_clear(value);
    return clear;
}

/* The defining polynomial D is squarefree. So the solution is a zero of G = gcd(a, D), or of D / G,
 * and not of both: a ball that excludes zero from one of them decides. */
static zero_status test_univariate(taut_poly_ring *ring, const fmpz_poly_t defining,
                                   const fmpq_mpoly_t a, slong precision)
{
    fmpz_poly_t divisor, cofactor;
    fmpz_poly_init(divisor);
    fmpz_poly_init(cofactor);
    get_univariate(divisor, ring, a);
    fmpz_poly_gcd(divisor, divisor, defining);
    fmpz_poly_div(cofactor, defining, divisor);
    zero_status found = is_clear_of_zero(ring, cofactor, precision)  ? ZERO
                        : is_clear_of_zero(ring, divisor, precision) ? NOT_ZERO
                                                                     : UNPROVED;
    fmpz_poly_clear(divisor);
    fmpz_poly_clear(cofactor);
    return found;
}

/* Removes one radical r from a = p + q r. If the conjugate p - q r is not zero, then a is zero
 * exactly when p^2 - q^2 r^2 is. Otherwise a is zero if p and q r are; and if they are not, more
 * precision tells a from its conjugate. */
static zero_status test_by_norms(taut_poly_ring *ring, const fmpz_poly_t defining,
                                 taut_polynomial a, slong precision)
{
    if (taut_poly_ring_is_zero(ring, a))
        return ZERO;
    int radical = first_radical(ring, a);
    ring->overflowed = !norm_is_small(ring, a) || taut_should_stop();
    if (ring->overflowed)
        return UNPROVED;
    if (radical < 0)
        return test_univariate(ring, defining, a, precision);
    if (taut_poly_ring_sign(ring, a, precision) != TAUT_UNKNOWN_SIGN)
        return NOT_ZERO;
    taut_polynomial conjugate = taut_poly_ring_conjugate(ring, a, radical);
    if (taut_poly_ring_sign(ring, conjugate, precision) != TAUT_UNKNOWN_SIGN)
        return test_by_norms(ring, defining, taut_poly_ring_multiply(ring, a, conjugate),
                             precision);
    bool both = test_by_norms(ring, defining, taut_poly_ring_coefficient(ring, a, radical, 0),
                              precision) == ZERO &&
                (test_by_norms(ring, defining, taut_poly_ring_coefficient(ring, a, radical, 1),
                               precision) == ZERO ||
                 test_by_norms(ring, defining, ring->squares[radical], precision) == ZERO);
    return both ? ZERO : UNPROVED;
}

static bool may_vanish_at(const fmpz_poly_t polynomial, const arb_t ball)
{
    arb_t value;
    arb_init(value);
    arb_fmpz_poly_evaluate_arb(value, polynomial, ball, FIRST_BITS);
    bool may = arb_contains_zero(value);
    arb_clear(value);
    return may;
}

static zero_status test_in_one_variable(taut_poly_ring *ring)
{
    fmpz_poly_t defining, repeated;
    fmpz_poly_init(defining);
    fmpz_poly_init(repeated);
    zero_status found = UNPROVED;
    if (norm_is_small(ring, ring->given[1]) &&
        taut_poly_ring_norm(defining, ring, ring->given[0])) {
        fmpz_poly_derivative(repeated, defining);
        fmpz_poly_gcd(repeated, repeated, defining);
        fmpz_poly_div(defining, defining, repeated);
        TAUT_INVARIANT(may_vanish_at(defining, ring->solution->tight));
        for (slong bits = FIRST_BITS; found == UNPROVED && !ring->overflowed && bits <= LAST_BITS;
             bits *= 4)
            found = test_by_norms(ring, defining, ring->given[1], bits);
    }
    fmpz_poly_clear(defining);
    fmpz_poly_clear(repeated);
    return found;
}

int taut_poly_ring_sign_by_norms(taut_poly_ring *ring)
{
    zero_status found = test_in_one_variable(ring);
    ring->overflowed = false; /* the given polynomials were made before that, and still hold */
    ring->work = 0;
    int sign = found == ZERO ? 0 : TAUT_UNKNOWN_SIGN;
    for (slong bits = FIRST_BITS;
         found == NOT_ZERO && sign == TAUT_UNKNOWN_SIGN && !taut_should_stop(); bits *= 2)
        sign = taut_poly_ring_sign(ring, ring->given[1], bits);
    return sign;
}
