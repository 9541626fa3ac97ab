/* Zero tests that need no luck, and whose cost doubles with each square root. */
#include "algebra/poly_ring.h"

#include "exact/support/stop.h"

enum { LARGEST_NORM = 2200, FIRST_BITS = 256, LAST_BITS = 1 << 16, MOST_SEPARATION_BITS = 1 << 22 };

typedef enum { NOT_ZERO, ZERO, OPEN } finding;

/* The first generator of a that has a square, or -1. */
static int first_root(const taut_poly_ring *ring, const fmpq_mpoly_t a)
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
    for (int root; (root = first_root(ring, a)) >= 0;) {
        if (!norm_is_small(ring, a))
            return false;
        a = taut_poly_ring_multiply(ring, a, taut_poly_ring_conjugate(ring, a, root));
    }
    get_univariate(norm, ring, a);
    return !ring->overflowed && !fmpz_poly_is_zero(norm);
}

/* ---- One variable ---- */

static bool is_clear_of_zero(taut_poly_ring *ring, const fmpz_poly_t polynomial, slong precision)
{
    precision += FLINT_ABS(fmpz_poly_max_bits(polynomial));
    if (taut_should_stop() || !taut_root_try_refine(ring->solution, precision))
        return false;
    arb_t value;
    arb_init(value);
    arb_fmpz_poly_evaluate_arb(value, polynomial, ring->solution->tight, precision);
    bool clear = !arb_contains_zero(value);
    arb_clear(value);
    return clear;
}

/* The defining polynomial has simple roots, so the root is one of its common divisor with a, or of
 * the cofactor, and not of both. */
static finding test_univariate(taut_poly_ring *ring, const fmpz_poly_t defining,
                               const fmpq_mpoly_t a, slong precision)
{
    fmpz_poly_t divisor, cofactor;
    fmpz_poly_init(divisor);
    fmpz_poly_init(cofactor);
    get_univariate(divisor, ring, a);
    fmpz_poly_gcd(divisor, divisor, defining);
    fmpz_poly_div(cofactor, defining, divisor);
    finding found = is_clear_of_zero(ring, cofactor, precision)  ? ZERO
                    : is_clear_of_zero(ring, divisor, precision) ? NOT_ZERO
                                                                 : OPEN;
    fmpz_poly_clear(divisor);
    fmpz_poly_clear(cofactor);
    return found;
}

/* If a = p + q r has a conjugate that is not zero, it is zero with their product. Otherwise it is
 * zero if p and q r are, and if they are not, more precision tells a from its conjugate. */
static finding test_by_norms(taut_poly_ring *ring, const fmpz_poly_t defining, taut_polynomial a,
                             slong precision)
{
    if (taut_poly_ring_is_zero(ring, a))
        return ZERO;
    int root = first_root(ring, a);
    ring->overflowed = !norm_is_small(ring, a) || taut_should_stop();
    if (ring->overflowed)
        return OPEN;
    if (root < 0)
        return test_univariate(ring, defining, a, precision);
    if (taut_poly_ring_sign(ring, a, precision) != TAUT_UNKNOWN_SIGN)
        return NOT_ZERO;
    taut_polynomial conjugate = taut_poly_ring_conjugate(ring, a, root);
    if (taut_poly_ring_sign(ring, conjugate, precision) != TAUT_UNKNOWN_SIGN)
        return test_by_norms(ring, defining, taut_poly_ring_multiply(ring, a, conjugate),
                             precision);
    bool both = test_by_norms(ring, defining, taut_poly_ring_coefficient(ring, a, root, 0),
                              precision) == ZERO &&
                (test_by_norms(ring, defining, taut_poly_ring_coefficient(ring, a, root, 1),
                               precision) == ZERO ||
                 test_by_norms(ring, defining, ring->squares[root], precision) == ZERO);
    return both ? ZERO : OPEN;
}

static finding test_in_one_variable(taut_poly_ring *ring)
{
    fmpz_poly_t defining, repeated;
    fmpz_poly_init(defining);
    fmpz_poly_init(repeated);
    finding found = OPEN;
    if (norm_is_small(ring, ring->given[1]) &&
        taut_poly_ring_norm(defining, ring, ring->given[0])) {
        fmpz_poly_derivative(repeated, defining);
        fmpz_poly_gcd(repeated, repeated, defining);
        fmpz_poly_div(defining, defining, repeated);
        for (slong bits = FIRST_BITS; found == OPEN && !ring->overflowed && bits <= LAST_BITS;
             bits *= 4)
            found = test_by_norms(ring, defining, ring->given[1], bits);
    }
    fmpz_poly_clear(defining);
    fmpz_poly_clear(repeated);
    return found;
}

/* ---- The separation bound ---- */

/* Scaled to integers, a polynomial has coefficients in K's integers. This bounds log2 of the sum of
 * their sizes, in every embedding of K. */
static double height_of(const taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    double bits = (double)FLINT_ABS(fmpz_mpoly_max_bits(a->zpoly)) +
                  log2((double)fmpq_mpoly_length(a, ring->context) + 1);
    for (int i = ring->radicals + ring->variables; i < ring->size; i++)
        if (taut_poly_ring_degree(ring, a, i) > 0)
            bits += (double)fmpq_height_bits(ring->squares[i]->content) / 2;
    return bits;
}

static bool is_used(const taut_poly_ring *ring, int indeterminate, int given)
{
    bool used = false;
    for (int i = 0; !used && i < given; i++)
        used = taut_poly_ring_holds(ring, ring->given[i], indeterminate);
    return used;
}

/* With its radicals as unknowns, the root is an isolated solution of N polynomials over K, of
 * degrees d and heights at most h. It has at most B = prod d conjugates over K, whose heights sum
 * to at most H = B (h sum 1/d + 2N log(N + 1)): Krick, Pardo and Sombra, Sharp estimates for the
 * arithmetic Nullstellensatz (2001), Corollary 2.11. By Liouville's inequality, a polynomial of
 * degree e and height g is then zero there or at least 2^-([K:Q] (B g + e H)). */
static double separation_bits(taut_poly_ring *ring, int equations)
{
    double bezout = 1, height = 0, shares = 0, unknowns = 0;
    for (int i = 0; i < equations + ring->radicals; i++) {
        int radical = i - equations;
        if (radical >= 0 && !is_used(ring, radical, equations + 1))
            continue;
        taut_polynomial a =
            radical < 0 ? ring->given[i]
                        : taut_poly_ring_subtract(ring, taut_poly_ring_power(ring, radical, 2),
                                                  ring->squares[radical]);
        int degree = FLINT_MAX(taut_poly_ring_total_degree(ring, a), 1);
        bezout *= degree;
        shares += 1.0 / degree;
        height = fmax(height, height_of(ring, a));
        unknowns++;
    }
    double heights = bezout * (height * shares + 2 * unknowns * log2(unknowns + 1));
    taut_polynomial term = ring->given[equations];
    double bits =
        bezout * height_of(ring, term) + taut_poly_ring_total_degree(ring, term) * heights;
    /* The last 1 pays for the rounding of all this. */
    return ldexp(bits, ring->size - ring->radicals - ring->variables) + 1;
}

static int sign_by_separation(taut_poly_ring *ring, int equations)
{
    double needed = separation_bits(ring, equations);
    if (ring->overflowed || !(needed < MOST_SEPARATION_BITS))
        return TAUT_UNKNOWN_SIGN;
    taut_polynomial term = ring->given[equations];
    slong bits = (slong)needed + 1;
    arb_ptr ball = _arb_vec_init(2), content = ball + 1;
    int sign = TAUT_UNKNOWN_SIGN;
    for (slong guard = FIRST_BITS; sign == TAUT_UNKNOWN_SIGN && !taut_should_stop(); guard *= 8) {
        taut_poly_ring_enclose(ball, ring, term, bits + guard);
        sign = taut_sign_in_ball(ball);
        arb_set_fmpq(content, term->content, FIRST_BITS);
        arb_div(ball, ball, content, FIRST_BITS);
        arb_get_mag(arb_radref(content), ball);
        if (sign == TAUT_UNKNOWN_SIGN && arb_is_finite(ball) &&
            mag_cmp_2exp_si(arb_radref(content), -bits) < 0)
            sign = 0;
    }
    _arb_vec_clear(ball, 2);
    return sign;
}

int taut_poly_ring_decide(taut_poly_ring *ring, int equations)
{
    taut_polynomial term = ring->given[equations];
    if (ring->overflowed || taut_poly_ring_is_zero(ring, term))
        return ring->overflowed ? TAUT_UNKNOWN_SIGN : 0;
    finding found = ring->variables == 1 ? test_in_one_variable(ring) : OPEN;
    ring->overflowed = false; /* what was made before that still holds */
    ring->work = 0;
    int sign = found == ZERO ? 0 : TAUT_UNKNOWN_SIGN;
    for (slong bits = FIRST_BITS;
         found == NOT_ZERO && sign == TAUT_UNKNOWN_SIGN && !taut_should_stop(); bits *= 2)
        sign = taut_poly_ring_sign(ring, term, bits);
    return found == OPEN ? sign_by_separation(ring, equations) : sign;
}
