/* The sign of a polynomial g at a solution x*, by a separation bound: step 6 of sign.c, and the one
 * that makes the zero test complete.
 *
 * Let K be the field of the constants, of degree 2^k over Q for k independent square roots. Give
 * each radical r = sqrt(q(x)) an unknown of its own, and the equation r^2 = q(x). Then x* with its
 * radicals is an isolated solution of N polynomials over K in N unknowns: Krawczyk's test has shown
 * the Jacobian of the given equations to be regular there, and a radical that only g has takes one
 * of at most two values, also where q = 0. Let the polynomials' degrees be d_i, and their heights
 * at most h. The height of a polynomial is log2 of the sum of its coefficients' sizes, once they
 * are scaled to integers, in the embedding of K that makes it largest; that of a point is Weil's
 * absolute logarithmic height. The solution has at most B conjugates over K, by Bezout's theorem,
 * and their heights sum to at most H (Krick, Pardo and Sombra, Sharp estimates for the arithmetic
 * Nullstellensatz, 2001, Corollary 2.11):
 *
 *   B = d_1 ... d_N,    H = B (h (1/d_1 + ... + 1/d_N) + 2 N log2(N + 1)).
 *
 * If g is scaled likewise, and has degree e and height h_g, then Liouville's inequality gives
 *
 *   g(x*) = 0   or   |g(x*)| >= 2^-b,   for b = 2^k (B h_g + e H).
 *
 * So g(x*) is enclosed at b bits and more, until the ball excludes zero, which gives the sign, or
 * lies within (-2^-b, 2^-b), which proves zero. One of the two must happen. The cost is that of
 * Newton's method to about b bits, and b more than doubles with each radical; from
 * MOST_SEPARATION_BITS on it is not tried. */
#include "algebra/poly_ring.h"

#include "exact/support/invariant.h"
#include "exact/support/stop.h"

enum { FIRST_BITS = 256, MOST_SEPARATION_BITS = 1 << 22 };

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

/* The b for which the term is zero or at least 2^-b, by the formula at the top of this file. */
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

/* The bound needs each constant indeterminate to be the square root of an integer. */
static bool is_exact(const taut_poly_ring *ring)
{
    for (int i = ring->radicals + ring->variables; i < ring->size; i++)
        if (!ring->squares[i])
            return false;
    return true;
}

int taut_poly_ring_sign_by_separation(taut_poly_ring *ring, int equations)
{
    TAUT_INVARIANT(is_exact(ring));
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
        /* The bound is for the term over its content, which has integer coefficients. */
        arb_set_fmpq(content, term->content, FIRST_BITS);
        arb_div(ball, ball, content, FIRST_BITS);
        mag_ptr size = arb_radref(content); /* the content is not needed again */
        arb_get_mag(size, ball);
        if (sign == TAUT_UNKNOWN_SIGN && arb_is_finite(ball) && mag_cmp_2exp_si(size, -bits) < 0)
            sign = 0;
    }
    _arb_vec_clear(ball, 2);
    return sign;
}
