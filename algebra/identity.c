/* Proofs that a polynomial g is zero at a solution x* of f_1 = ... = f_n = 0, by pseudo-division by
 * a triangular set: step 2 of sign.c.
 *
 * Each equation in turn is solved for one indeterminate, and taken out of g and of the later
 * equations:
 *
 *   c^m g = q f_i + r,    where c is the leading coefficient of f_i.
 *
 * A ball shows c(x*) != 0, so g(x*) = 0 exactly when r(x*) = 0. If the last remainder is the zero
 * polynomial, g is zero. Any other remainder proves nothing.
 *
 * In a formal ring, a constant that is a sum of many square roots (a long constant, such as
 * d(u, v)) is one indeterminate. Solving for it proves what holds whatever its value, at a cost
 * that does not depend on its length. Equations that grow too long are left out. */
#include "algebra/poly_ring.h"

#include "exact/support/sort.h"

/* A chain of equations longer than LONGEST_EQUATION is left to other methods. */
enum { SIGN_BITS = 256, LONGEST_EQUATION = 4000, LONGEST_SQUARED = 60 };

typedef struct {
    taut_polynomial equation, leading;
    int indeterminate, degree;
} pivot;

typedef struct {
    taut_poly_ring *ring;
    TAUT_ARRAY(pivot) pivots;
} chain;

/* Pseudo-division. Gives the remainder, and sets the quotient unless that is NULL. Reducing a
 * square can bring the indeterminate back, so the steps are counted. */
static taut_polynomial divide(taut_polynomial *quotient, taut_poly_ring *ring, taut_polynomial a,
                              pivot p)
{
    for (int steps = taut_poly_ring_degree(ring, a, p.indeterminate), degree;
         steps > 0 && (degree = taut_poly_ring_degree(ring, a, p.indeterminate)) >= p.degree;
         steps--) {
        taut_polynomial factor = taut_poly_ring_multiply(
            ring, taut_poly_ring_coefficient(ring, a, p.indeterminate, degree),
            taut_poly_ring_power(ring, p.indeterminate, degree - p.degree));
        a = taut_poly_ring_subtract(ring, taut_poly_ring_multiply(ring, a, p.leading),
                                    taut_poly_ring_multiply(ring, factor, p.equation));
        if (quotient) {
            *quotient = taut_poly_ring_multiply(ring, *quotient, p.leading);
            fmpq_mpoly_add(*quotient, *quotient, factor, ring->context);
        }
    }
    return a;
}

static taut_polynomial reduce(const chain *c, taut_polynomial a)
{
    for (int i = 0; i < c->pivots.count; i++)
        a = divide(NULL, c->ring, a, c->pivots.at[i]);
    return a;
}

static pivot pivot_of(taut_poly_ring *ring, taut_polynomial equation, int indeterminate)
{
    int degree = taut_poly_ring_degree(ring, equation, indeterminate);
    return (pivot){equation,
                   taut_poly_ring_coefficient(ring, equation, indeterminate, FLINT_MAX(degree, 0)),
                   indeterminate, degree};
}

static bool is_not_zero(taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    return !fmpq_mpoly_is_zero(a, ring->context) &&
           (fmpq_mpoly_is_fmpq(a, ring->context) ||
            taut_poly_ring_sign(ring, a, SIGN_BITS) != TAUT_UNKNOWN_SIGN);
}

/* An equation may have factors. Euclid's algorithm finds the one that it shares with a remainder,
 * and that is zero at the solution if its cofactor is not. */
static bool shares_zero_factor(taut_poly_ring *ring, pivot p, taut_polynomial remainder)
{
    pivot larger = p, smaller = pivot_of(ring, remainder, p.indeterminate);
    while (smaller.degree >= 1 && smaller.degree < larger.degree &&
           fmpq_mpoly_length(smaller.equation, ring->context) <= LONGEST_EQUATION) {
        taut_polynomial next = divide(NULL, ring, larger.equation, smaller);
        larger = smaller;
        smaller = pivot_of(ring, next, p.indeterminate);
    }
    taut_polynomial cofactor = taut_poly_ring_zero(ring);
    return taut_poly_ring_is_zero(ring, smaller.equation) && is_not_zero(ring, larger.leading) &&
           taut_poly_ring_is_zero(ring, divide(NULL, ring, remainder, larger)) &&
           taut_poly_ring_is_zero(ring, divide(&cofactor, ring, p.equation, larger)) &&
           is_not_zero(ring, cofactor);
}

/* Long constants are best, then radicals, and a variable only in an equation without those. A
 * constant with a known square belongs to the coefficients. */
static int rank_of(const taut_poly_ring *ring, int indeterminate, int degree)
{
    if (indeterminate >= ring->radicals + ring->variables)
        return ring->squares[indeterminate] ? INT_MAX : degree;
    return (indeterminate < ring->radicals ? 1 << 10 : 1 << 20) + degree;
}

static bool add_pivot(chain *c, taut_polynomial equation)
{
    taut_poly_ring *ring = c->ring;
    pivot best = {0};
    int best_rank = INT_MAX;
    for (int indeterminate = 0; indeterminate < ring->size; indeterminate++) {
        int degree = taut_poly_ring_degree(ring, equation, indeterminate);
        if (degree < 1 || rank_of(ring, indeterminate, degree) >= best_rank)
            continue;
        pivot p = pivot_of(ring, equation, indeterminate);
        if (!is_not_zero(ring, p.leading))
            continue;
        best = p;
        best_rank = rank_of(ring, indeterminate, degree);
    }
    if (best.equation)
        TAUT_PUSH(&c->pivots, best);
    return best.equation != NULL;
}

/* A radical whose radicand holds other radicals, or irrational constants, is removed by multiplying
 * with the conjugate, if that is not zero. */
static bool is_zero_without_nested_radicals(const chain *c, taut_polynomial a)
{
    taut_poly_ring *ring = c->ring;
    a = reduce(c, a);
    for (int i = 0; i < ring->radicals && !taut_poly_ring_is_zero(ring, a); i++) {
        bool nested = false;
        for (int j = i + 1; ring->squares[i] && j < ring->size; j++)
            nested = nested || ((j < ring->radicals || j >= ring->radicals + ring->variables) &&
                                taut_poly_ring_degree(ring, ring->squares[i], j) > 0);
        if (!nested || taut_poly_ring_degree(ring, a, i) < 1)
            continue;
        taut_polynomial conjugate = taut_poly_ring_conjugate(ring, a, i);
        if (is_not_zero(ring, conjugate))
            a = reduce(c, taut_poly_ring_multiply(ring, a, conjugate));
    }
    bool zero = taut_poly_ring_is_zero(ring, a);
    for (int i = 0; !zero && i < c->pivots.count; i++)
        zero = c->pivots.at[i].indeterminate >= ring->radicals + ring->variables &&
               shares_zero_factor(ring, c->pivots.at[i], a);
    return zero;
}

static int by_length(void *data, int a, int b)
{
    const taut_poly_ring *ring = data;
    return (int)(fmpq_mpoly_length(ring->given[a], ring->context) -
                 fmpq_mpoly_length(ring->given[b], ring->context));
}

/* Short equations go first. Once a radical is solved for, its square is one more equation; those
 * come last, and one by one. */
bool taut_poly_ring_reduces_to_zero(taut_poly_ring *ring, int equations)
{
    chain c = {.ring = ring};
    taut_polynomial term = ring->given[equations];
    int order[TAUT_MOST_VARIABLES] = {0};
    for (int i = 0; i < equations; i++)
        order[i] = i;
    taut_sort(order, equations, by_length, ring);
    for (int i = 0; i < equations && !taut_poly_ring_is_zero(ring, term); i++) {
        taut_polynomial equation = reduce(&c, ring->given[order[i]]);
        if (fmpq_mpoly_length(equation, ring->context) <= LONGEST_EQUATION &&
            add_pivot(&c, equation))
            term = divide(NULL, ring, term, TAUT_LAST(&c.pivots));
    }
    bool zero = taut_poly_ring_is_zero(ring, term);
    for (int i = 0; !zero && i < c.pivots.count; i++) {
        pivot p = c.pivots.at[i];
        if (!ring->squares[p.indeterminate] ||
            fmpq_mpoly_length(p.equation, ring->context) > LONGEST_SQUARED)
            continue;
        taut_polynomial conjugate = taut_poly_ring_conjugate(ring, p.equation, p.indeterminate);
        taut_polynomial equation = reduce(&c, taut_poly_ring_multiply(ring, p.equation, conjugate));
        if (fmpq_mpoly_length(equation, ring->context) <= LONGEST_SQUARED)
            add_pivot(&c, equation);
    }
    zero = zero || is_zero_without_nested_radicals(&c, term);
    TAUT_RELEASE(&c.pivots);
    return zero;
}
