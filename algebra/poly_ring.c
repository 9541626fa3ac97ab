#include "algebra/poly_ring.h"

#include "exact/support/stop.h"

/* The limits on the products of monomials, in one multiplication and in all of a ring. */
enum { MOST_WORK = 1 << 21, MOST_WORK_IN_ALL = 1 << 25 };

taut_polynomial taut_poly_ring_zero(taut_poly_ring *ring)
{
    taut_polynomial zero = TAUT_NEW(fmpq_mpoly_struct, 1);
    fmpq_mpoly_init(zero, ring->context);
    TAUT_PUSH(&ring->made, zero);
    return zero;
}

taut_polynomial taut_poly_ring_subtract(taut_poly_ring *ring, taut_polynomial a, taut_polynomial b)
{
    taut_polynomial difference = taut_poly_ring_zero(ring);
    fmpq_mpoly_sub(difference, a, b, ring->context);
    return difference;
}

/* A radicand holds only later indeterminates, so each relation leads with its square. */
static void reduce_squares(taut_poly_ring *ring, taut_polynomial a)
{
    int count = ring->relations.count;
    fmpq_mpoly_struct *quotients = TAUT_NEW(fmpq_mpoly_struct, count);
    taut_polynomial *pointers = TAUT_NEW(taut_polynomial, count);
    for (int i = 0; i < count; i++)
        fmpq_mpoly_init(pointers[i] = &quotients[i], ring->context);
    fmpq_mpoly_t remainder;
    fmpq_mpoly_init(remainder, ring->context);
    fmpq_mpoly_divrem_ideal(pointers, remainder, a, ring->relations.at, count, ring->context);
    fmpq_mpoly_swap(a, remainder, ring->context);
    fmpq_mpoly_clear(remainder, ring->context);
    for (int i = 0; i < count; i++)
        fmpq_mpoly_clear(&quotients[i], ring->context);
    free(pointers);
    free(quotients);
}

static bool holds_square(const taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    slong *degrees = TAUT_NEW(slong, ring->size + 1);
    fmpq_mpoly_degrees_si(degrees, a, ring->context);
    bool holds = false;
    for (int i = 0; i < ring->size; i++)
        holds = holds || (ring->squares[i] && degrees[i] > 1);
    free(degrees);
    return holds;
}

/* In words, roughly. */
static double size_of(const taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    return (double)fmpq_mpoly_length(a, ring->context) *
           (1 + (double)FLINT_ABS(fmpz_mpoly_max_bits(a->zpoly)) / (4 * FLINT_BITS));
}

/* Leaves the first half of a's terms in it, and initialises rest to the others. */
static void halve(const taut_poly_ring *ring, fmpq_mpoly_t a, fmpq_mpoly_t rest)
{
    fmpq_mpoly_init(rest, ring->context);
    fmpq_mpoly_set(rest, a, ring->context);
    fmpz_mpoly_truncate(a->zpoly, a->zpoly->length / 2, ring->context->zctx);
    fmpq_mpoly_reduce(a, ring->context);
    fmpq_mpoly_sub(rest, rest, a, ring->context);
}

/* a *= b, or reduces a's squares if b is NULL. Both are linear in a, so a long one is done by
 * halves, between which it can stop. */
static void apply_by_halves(taut_poly_ring *ring, taut_polynomial a, taut_polynomial b)
{
    enum { MOST_AT_ONCE = 1 << 21, REDUCTION_COST = 1 << 7 };
    ring->overflowed = ring->overflowed || taut_should_stop();
    if (ring->overflowed) {
        fmpq_mpoly_zero(a, ring->context);
    } else if (a->zpoly->length > 1 &&
               size_of(ring, a) * (b ? size_of(ring, b) : REDUCTION_COST) > MOST_AT_ONCE) {
        fmpq_mpoly_t rest;
        halve(ring, a, rest);
        apply_by_halves(ring, a, b);
        apply_by_halves(ring, rest, b);
        fmpq_mpoly_add(a, a, rest, ring->context);
        fmpq_mpoly_clear(rest, ring->context);
    } else if (b) {
        fmpq_mpoly_mul(a, a, b, ring->context);
    } else {
        reduce_squares(ring, a);
    }
}

taut_polynomial taut_poly_ring_multiply(taut_poly_ring *ring, taut_polynomial a, taut_polynomial b)
{
    taut_polynomial product = taut_poly_ring_zero(ring);
    slong work = fmpq_mpoly_length(a, ring->context) * fmpq_mpoly_length(b, ring->context);
    ring->overflowed = ring->overflowed || work > MOST_WORK || ring->work > MOST_WORK_IN_ALL;
    if (ring->overflowed)
        return product;
    ring->work += work;
    fmpq_mpoly_set(product, a, ring->context);
    apply_by_halves(ring, product, b);
    if (holds_square(ring, product))
        apply_by_halves(ring, product, NULL);
    return product;
}

taut_polynomial taut_poly_ring_coefficient(taut_poly_ring *ring, taut_polynomial a,
                                           int indeterminate, int power)
{
    taut_polynomial coefficient = taut_poly_ring_zero(ring);
    fmpq_mpoly_get_coeff_vars_ui(coefficient, a, &(slong){indeterminate}, &(ulong){(ulong)power}, 1,
                                 ring->context);
    return coefficient;
}

taut_polynomial taut_poly_ring_power(taut_poly_ring *ring, int indeterminate, int power)
{
    taut_polynomial result = taut_poly_ring_zero(ring);
    fmpq_mpoly_gen(result, indeterminate, ring->context);
    fmpq_mpoly_pow_ui(result, result, (ulong)power, ring->context);
    return result;
}

taut_polynomial taut_poly_ring_conjugate(taut_poly_ring *ring, taut_polynomial a, int indeterminate)
{
    taut_polynomial even = taut_poly_ring_coefficient(ring, a, indeterminate, 0);
    fmpq_mpoly_scalar_mul_si(even, even, 2, ring->context);
    return taut_poly_ring_subtract(ring, even, a);
}

int taut_poly_ring_total_degree(const taut_poly_ring *ring, const fmpq_mpoly_t a)
{
    ulong *exponents = TAUT_NEW(ulong, ring->size + 1), most = 0;
    for (slong term = 0; term < fmpq_mpoly_length(a, ring->context); term++) {
        fmpq_mpoly_get_term_exp_ui(exponents, a, term, ring->context);
        ulong degree = 0;
        for (int i = 0; i < ring->radicals + ring->variables; i++)
            degree += exponents[i];
        most = FLINT_MAX(most, degree);
    }
    free(exponents);
    return (int)most;
}

bool taut_poly_ring_holds(const taut_poly_ring *ring, const fmpq_mpoly_t a, int indeterminate)
{
    bool holds = taut_poly_ring_degree(ring, a, indeterminate) > 0;
    for (int i = 0; !holds && i < ring->radicals; i++)
        holds = taut_poly_ring_degree(ring, a, i) > 0 &&
                taut_poly_ring_holds(ring, ring->squares[i], indeterminate);
    return holds;
}

/* False on a stop, which changes nothing. */
static bool enclose_indeterminates(taut_poly_ring *ring, slong precision)
{
    arb_ptr balls = _arb_vec_init(ring->e.terms.count);
    bool going = !ring->solution || taut_solution_try_refine(ring->solution, precision);
    for (int i = 0; going && i < ring->e.terms.count; i++) {
        taut_term_enclose(balls, &ring->e, i, precision);
        going = precision < TAUT_SLOW_BITS || !taut_should_stop();
    }
    for (int i = 0; going && i < ring->size; i++)
        if (ring->terms[i] >= 0)
            arb_set(ring->values + i, balls + ring->terms[i]);
    ring->precision = going ? precision : ring->precision;
    _arb_vec_clear(balls, ring->e.terms.count);
    return going;
}

static void enclose_by_halves(arb_t ball, const taut_poly_ring *ring, const fmpq_mpoly_t a,
                              slong precision)
{
    enum { MOST_AT_ONCE = 1 << 21 };
    if (taut_should_stop()) {
        arb_indeterminate(ball);
    } else if (a->zpoly->length <= FLINT_MAX(MOST_AT_ONCE / precision, 1)) {
        taut_polynomial_enclose(ball, a, ring->context, ring->values, precision);
    } else {
        fmpq_mpoly_t first, rest;
        arb_t other;
        fmpq_mpoly_init(first, ring->context);
        arb_init(other);
        fmpq_mpoly_set(first, a, ring->context);
        halve(ring, first, rest);
        enclose_by_halves(ball, ring, first, precision);
        enclose_by_halves(other, ring, rest, precision);
        arb_add(ball, ball, other, precision);
        arb_clear(other);
        fmpq_mpoly_clear(first, ring->context);
        fmpq_mpoly_clear(rest, ring->context);
    }
}

void taut_poly_ring_enclose(arb_t ball, taut_poly_ring *ring, const fmpq_mpoly_t a, slong precision)
{
    if (precision <= ring->precision || enclose_indeterminates(ring, precision))
        enclose_by_halves(ball, ring, a, precision);
    else
        arb_indeterminate(ball);
}

int taut_poly_ring_sign(taut_poly_ring *ring, const fmpq_mpoly_t a, slong precision)
{
    arb_t ball;
    arb_init(ball);
    taut_poly_ring_enclose(ball, ring, a, precision + FLINT_ABS(fmpz_mpoly_max_bits(a->zpoly)));
    int sign = ring->overflowed ? TAUT_UNKNOWN_SIGN : taut_sign_in_ball(ball);
    arb_clear(ball);
    return sign;
}

/* ---- Making the ring ---- */

static void set_square(taut_poly_ring *ring, int indeterminate, taut_polynomial square)
{
    ring->squares[indeterminate] = square;
    TAUT_PUSH(&ring->relations,
              taut_poly_ring_subtract(ring, taut_poly_ring_power(ring, indeterminate, 2), square));
}

static void add_base_indeterminate(taut_poly_ring *ring, int indeterminate,
                                   const taut_sqrt_sum *value)
{
    ring->terms[indeterminate] = taut_term_kept(&ring->e, value);
    if (value->count != 1)
        return;
    taut_polynomial square = taut_poly_ring_zero(ring);
    fmpq_mpoly_set_fmpz(square, &value->at->radicand, ring->context);
    fmpq_mpoly_scalar_mul_fmpq(square, square, &value->at->coefficient, ring->context);
    fmpq_mpoly_scalar_mul_fmpq(square, square, &value->at->coefficient, ring->context);
    set_square(ring, indeterminate, square);
}

/* Makes the indeterminates, and the polynomials of the leaves. Rationals stay out of the tower,
 * which takes a variable for each leaf that it is given. */
static void set_leaves(taut_poly_ring *ring, taut_polynomial *polynomials, int terms, bool formal)
{
    taut_sqrt_sum *sums = TAUT_NEW(taut_sqrt_sum, terms + 1);
    fmpq *rationals = _fmpq_vec_init(terms);
    int *leaf_of = taut_filled(terms, -1), count = 0;
    for (int i = 0; i < terms; i++) {
        ring->radicals += ring->e.terms.at[i].kind == TAUT_TERM_SQRT;
        if (ring->e.terms.at[i].kind >= TAUT_TERM_VARIABLE)
            continue;
        taut_sqrt_sum_zero(&sums[count]);
        taut_leaf_value(&sums[count], &ring->e.terms.at[i]);
        if (!taut_sqrt_sum_is_rational(&rationals[i], &sums[count]))
            leaf_of[i] = count++;
    }
    taut_tower tower;
    taut_tower_init(&tower, sums, count, 0, formal);
    slong *indeterminate_of = TAUT_NEW(slong, tower.variables.count + 1);
    ring->size = ring->radicals + ring->variables;
    for (int i = 0; i <= tower.variables.count; i++)
        indeterminate_of[i] =
            i < tower.variables.count && tower.variables.at[i].count > 0 ? ring->size++ : -1;
    fmpq_mpoly_ctx_init(ring->context, ring->size + 1, ORD_LEX);
    ring->squares = TAUT_NEW(taut_polynomial, ring->size);
    ring->terms = taut_filled(ring->size, -1);
    for (int i = 0; i < tower.variables.count; i++)
        if (indeterminate_of[i] >= 0)
            add_base_indeterminate(ring, (int)indeterminate_of[i], &tower.variables.at[i]);
    for (int i = 0; i < terms; i++) {
        polynomials[i] = taut_poly_ring_zero(ring);
        fmpq_mpoly_set_fmpq(polynomials[i], &rationals[i], ring->context);
        if (leaf_of[i] >= 0)
            fmpq_mpoly_compose_fmpq_mpoly_gen(polynomials[i], tower.leaves[leaf_of[i]],
                                              indeterminate_of, tower.ring, ring->context);
    }
    for (int i = 0; i <= count; i++)
        taut_sqrt_sum_clear(&sums[i]);
    ring->overflowed = ring->overflowed || tower.is_stopped;
    taut_tower_clear(&tower);
    _fmpq_vec_clear(rationals, terms);
    free(indeterminate_of);
    free(leaf_of);
    free(sums);
}

/* The indeterminates are taken from the last radical down; *next is the one taken last. */
static int radical_of(taut_poly_ring *ring, int *next, int term, taut_polynomial radicand)
{
    for (int i = *next; i < ring->radicals; i++)
        if (fmpq_mpoly_equal(ring->squares[i], radicand, ring->context))
            return i;
    ring->terms[--*next] = term;
    set_square(ring, *next, radicand);
    return *next;
}

static void set_operations(taut_poly_ring *ring, taut_polynomial *polynomials, int terms)
{
    for (int i = 0, next = ring->radicals; i < terms; i++) {
        taut_term term = ring->e.terms.at[i];
        if (term.kind == TAUT_TERM_VARIABLE) {
            ring->terms[ring->radicals + term.a] = i;
            fmpq_mpoly_gen(polynomials[i], ring->radicals + term.a, ring->context);
        } else if (term.kind == TAUT_TERM_SQRT) {
            fmpq_mpoly_gen(polynomials[i], radical_of(ring, &next, i, polynomials[term.a]),
                           ring->context);
        } else if (term.kind == TAUT_TERM_PRODUCT) {
            polynomials[i] =
                taut_poly_ring_multiply(ring, polynomials[term.a], polynomials[term.b]);
        } else if (term.kind >= TAUT_TERM_SUM) {
            (term.kind == TAUT_TERM_SUM ? fmpq_mpoly_add : fmpq_mpoly_sub)(
                polynomials[i], polynomials[term.a], polynomials[term.b], ring->context);
        }
    }
}

void taut_poly_ring_init(taut_poly_ring *ring, const taut_equations *terms, taut_solution *solution,
                         bool formal)
{
    *ring = (taut_poly_ring){.variables = terms->variables, .solution = solution};
    int count = terms->terms.count, *simple = TAUT_NEW(int, count);
    taut_expression unbound = {0};
    taut_simplify(solution ? &unbound : &ring->e, terms, simple, solution);
    if (solution)
        taut_solution_bind(&ring->e, solution, &unbound, simple, count);
    taut_expression_clear(&unbound);

    int all = ring->e.terms.count;
    taut_polynomial *polynomials = TAUT_NEW(taut_polynomial, all);
    set_leaves(ring, polynomials, all, formal);
    set_operations(ring, polynomials, all);
    ring->values = _arb_vec_init(ring->size + 1);
    ring->given = TAUT_NEW(taut_polynomial, count);
    for (int i = 0; i < count; i++)
        ring->given[i] = polynomials[simple[i]];
    free(polynomials);
    free(simple);
}

void taut_poly_ring_clear(taut_poly_ring *ring)
{
    for (int i = 0; i < ring->made.count; i++) {
        fmpq_mpoly_clear(ring->made.at[i], ring->context);
        free(ring->made.at[i]);
    }
    TAUT_RELEASE(&ring->made);
    TAUT_RELEASE(&ring->relations);
    fmpq_mpoly_ctx_clear(ring->context);
    _arb_vec_clear(ring->values, ring->size + 1);
    taut_expression_clear(&ring->e);
    free(ring->squares);
    free(ring->given);
    free(ring->terms);
}
