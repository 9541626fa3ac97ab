/* A normal form for the square roots of rational polynomials of degree at most 2, so that the ring
 * of poly_ring.h has fewer radicals, and sees the relations sqrt(c p) = sqrt(c) sqrt(p) and
 * sqrt(l^2) = |l|. */
#include "algebra/poly_ring.h"

typedef struct {
    fmpq_mpoly_struct *radicand;
    int term;
} radical;

typedef struct {
    taut_expression *out;
    const taut_expression *in;
    taut_solution *solution;
    fmpq_mpoly_ctx_t context;
    fmpq_mpoly_struct *polynomials; /* by term */
    bool *is_polynomial;
    int *copies;
    TAUT_ARRAY(radical) radicals;
} simplifier;

/* Radicands are quadratic, so nothing of a higher degree is worth writing out. */
static bool expand(simplifier *s, int index)
{
    const taut_term *term = &s->in->terms.at[index];
    fmpq_mpoly_struct *own = &s->polynomials[index];
    if (term->kind == TAUT_TERM_VARIABLE) {
        fmpq_mpoly_gen(own, term->a, s->context);
        return true;
    }
    if (term->kind < TAUT_TERM_VARIABLE) {
        taut_sqrt_sum sum = {0};
        fmpq value = {0, 1};
        taut_leaf_value(&sum, term);
        bool rational = taut_sqrt_sum_is_rational(&value, &sum);
        fmpq_mpoly_set_fmpq(own, &value, s->context);
        fmpq_clear(&value);
        taut_sqrt_sum_clear(&sum);
        return rational;
    }
    if (term->kind == TAUT_TERM_SQRT || !s->is_polynomial[term->a] || !s->is_polynomial[term->b])
        return false;
    (term->kind == TAUT_TERM_PRODUCT ? fmpq_mpoly_mul
     : term->kind == TAUT_TERM_SUM
         ? fmpq_mpoly_add
         : fmpq_mpoly_sub)(own, &s->polynomials[term->a], &s->polynomials[term->b], s->context);
    return fmpq_mpoly_total_degree_si(own, s->context) <= 2;
}

static int sqrt_of_rational(const simplifier *s, const fmpq_t value, int sign)
{
    taut_sqrt_sum sum = {0};
    fmpq coefficient = {sign, 1};
    fmpz_t radicand;
    fmpz_init(radicand);
    fmpz_mul(radicand, fmpq_numref(value), fmpq_denref(value));
    fmpz_abs(radicand, radicand);
    fmpz_set(fmpq_denref(&coefficient), fmpq_denref(value));
    taut_sqrt_sum_add_sqrt(&sum, &coefficient, radicand);
    int term = taut_term_kept(s->out, &sum);
    fmpz_clear(radicand);
    fmpq_clear(&coefficient);
    taut_sqrt_sum_clear(&sum);
    return term;
}

static int term_of_linear(const simplifier *s, const fmpq_mpoly_t linear)
{
    ulong exponents[TAUT_MOST_VARIABLES + 1] = {0};
    fmpq coefficient = {0, 1};
    int sum = taut_term_integer(s->out, 0);
    for (slong i = 0; i < fmpq_mpoly_length(linear, s->context); i++) {
        fmpq_mpoly_get_term_coeff_fmpq(&coefficient, linear, i, s->context);
        fmpq_mpoly_get_term_exp_ui(exponents, linear, i, s->context);
        int term = taut_term_rational(s->out, &coefficient);
        for (int v = 0; v < TAUT_MOST_VARIABLES; v++)
            if (exponents[v])
                term = taut_term_multiply(s->out, term, taut_term_variable(s->out, NULL, v));
        sum = taut_term_add(s->out, sum, term);
    }
    fmpq_clear(&coefficient);
    return sum;
}

/* sqrt(c l^2) is sqrt(c) l or its negative, for as long as l keeps the sign that it has at the
 * solution. Or -1. */
static int sqrt_of_square(const simplifier *s, const fmpq_mpoly_t radicand)
{
    enum { SIGN_BITS = 256 };
    if (!s->solution)
        return -1;
    fmpq_mpoly_t linear;
    fmpq leading = {0, 1};
    fmpq_mpoly_init(linear, s->context);
    fmpq_mpoly_get_term_coeff_fmpq(&leading, radicand, 0, s->context);
    fmpq_mpoly_make_monic(linear, radicand, s->context);
    int term = -1;
    if (fmpq_sgn(&leading) > 0 && fmpq_mpoly_sqrt(linear, linear, s->context)) {
        arb_t value;
        arb_init(value);
        taut_solution_try_refine(s->solution, SIGN_BITS);
        taut_polynomial_enclose(value, linear, s->context, s->solution->tight, SIGN_BITS);
        if (!arb_contains_zero(value)) {
            term = term_of_linear(s, linear);
            term = taut_term_multiply(s->out, term,
                                      sqrt_of_rational(s, &leading, taut_sign_in_ball(value)));
        }
        arb_clear(value);
    }
    fmpq_clear(&leading);
    fmpq_mpoly_clear(linear, s->context);
    return term;
}

/* sqrt(c p) = sqrt(c) sqrt(p) for c > 0, wherever either is defined. Or -1. */
static int known_radical(const simplifier *s, const fmpq_mpoly_t radicand)
{
    for (int i = 0; i < s->radicals.count; i++) {
        radical known = s->radicals.at[i];
        if (fmpq_sgn(known.radicand->content) != fmpq_sgn(radicand->content) ||
            !fmpz_mpoly_equal(known.radicand->zpoly, radicand->zpoly, s->context->zctx))
            continue;
        fmpq ratio = {0, 1};
        fmpq_div(&ratio, radicand->content, known.radicand->content);
        int term = fmpq_is_one(&ratio)
                       ? known.term
                       : taut_term_multiply(s->out, known.term, sqrt_of_rational(s, &ratio, 1));
        fmpq_clear(&ratio);
        return term;
    }
    return -1;
}

static int copy_of(simplifier *s, int index);

static int simplify_sqrt(simplifier *s, int operand)
{
    fmpq_mpoly_struct *radicand = &s->polynomials[operand];
    if (fmpq_mpoly_is_fmpq(radicand, s->context))
        return sqrt_of_rational(s, radicand->content, 1);
    int term = known_radical(s, radicand);
    if (term >= 0)
        return term;
    term = sqrt_of_square(s, radicand);
    if (term < 0)
        term = taut_term_sqrt(s->out, copy_of(s, operand));
    TAUT_PUSH(&s->radicals, (radical){radicand, term});
    return term;
}

static int copy_of(simplifier *s, int index)
{
    const taut_term *term = &s->in->terms.at[index];
    int *copy = &s->copies[index];
    if (*copy >= 0)
        return *copy;
    if (s->is_polynomial[index] && fmpq_mpoly_is_fmpq(&s->polynomials[index], s->context))
        return *copy = taut_term_rational(s->out, s->polynomials[index].content);
    if (term->kind == TAUT_TERM_SQRT && s->is_polynomial[term->a])
        return *copy = simplify_sqrt(s, term->a);
    if (term->kind < TAUT_TERM_SUM) {
        *copy = index;
        taut_expression_import(s->out, s->in, copy, 1);
        return *copy;
    }
    int a = copy_of(s, term->a);
    return *copy = taut_term_operation(s->out, term->kind, a, copy_of(s, term->b));
}

void taut_simplify(taut_expression *out, const taut_equations *in, int *terms,
                   taut_solution *solution)
{
    int count = in->e.terms.count;
    simplifier s = {.out = out,
                    .in = &in->e,
                    .solution = solution,
                    .polynomials = TAUT_NEW(fmpq_mpoly_struct, count),
                    .is_polynomial = TAUT_NEW(bool, count),
                    .copies = taut_filled(count, -1)};
    fmpq_mpoly_ctx_init(s.context, in->variables + 1, ORD_LEX);
    for (int i = 0; i < count; i++) {
        fmpq_mpoly_init(&s.polynomials[i], s.context);
        s.is_polynomial[i] = expand(&s, i);
    }
    for (int i = 0; i < in->terms.count; i++)
        terms[i] = copy_of(&s, in->terms.at[i]);
    for (int i = 0; i < count; i++)
        fmpq_mpoly_clear(&s.polynomials[i], s.context);
    fmpq_mpoly_ctx_clear(s.context);
    TAUT_RELEASE(&s.radicals);
    free(s.polynomials);
    free(s.is_polynomial);
    free(s.copies);
}
