#include "algebra/zero.h"

#include "algebra/factoring.h"
#include "algebra/poly_ring.h"
#include "exact/support/stop.h"

enum { FIRST_BITS = 64, CLUSTER_BITS = 4096 };

static void update_doubles(taut_zero *zero)
{
    zero->below = taut_below(taut_rational_to_double(zero->low)) - TAUT_UNDERFLOW;
    zero->above = taut_above(taut_rational_to_double(zero->high)) + TAUT_UNDERFLOW;
}

taut_zero *taut_zeros_add(taut_zeros *zeros, taut_zero_kind kind, const taut_function *f,
                          const fmpq_t low, const fmpq_t high)
{
    taut_zero *zero = TAUT_NEW(taut_zero, 1);
    zero->kind = kind;
    zero->is_simple = kind == TAUT_ZERO_ISOLATED;
    zero->function = f;
    fmpq_init(zero->low);
    fmpq_init(zero->high);
    fmpq_set(zero->low, low);
    fmpq_set(zero->high, high);
    update_doubles(zero);
    TAUT_PUSH(zeros, zero);
    return zero;
}

void taut_zeros_clear(taut_zeros *zeros)
{
    for (int i = 0; i < zeros->count; i++) {
        fmpq_clear(zeros->at[i]->low);
        fmpq_clear(zeros->at[i]->high);
        taut_solution_free(zeros->at[i]->solution);
        free(zeros->at[i]);
    }
    TAUT_RELEASE(zeros);
}

taut_solution *taut_zero_solution(taut_zero *zero, taut_kernel *kernel)
{
    (void)kernel;
    if (!zero->solution)
        zero->solution = taut_solution_between(zero->function, zero->low, zero->high);
    return zero->solution;
}

int taut_zero_term(taut_expression *e, taut_kernel *kernel, taut_zero *zero)
{
    return zero->kind == TAUT_ZERO_RATIONAL
               ? taut_term_rational(e, zero->low)
               : taut_term_variable(e, &taut_zero_solution(zero, kernel)->assignment, 0);
}

void taut_zero_refine(taut_zero *zero, taut_kernel *kernel, slong bits)
{
    if (zero->kind != TAUT_ZERO_ISOLATED)
        return;
    taut_solution_refine(taut_zero_solution(zero, kernel), bits);
    if (zero->solution->bracket) {
        fmpq_set(zero->low, zero->solution->bracket->low);
        fmpq_set(zero->high, zero->solution->bracket->high);
    } else {
        taut_ball_get_ends(zero->low, zero->high, zero->solution->tight, ARF_PREC_EXACT);
    }
    update_doubles(zero);
}

bool taut_zero_try_rational(taut_zero *zero, taut_kernel *kernel)
{
    if (zero->kind == TAUT_ZERO_ISOLATED &&
        taut_solution_is_rational(zero->low, kernel, taut_zero_solution(zero, kernel), 0)) {
        zero->kind = TAUT_ZERO_RATIONAL;
        fmpq_set(zero->high, zero->low);
        update_doubles(zero);
    }
    return zero->kind == TAUT_ZERO_RATIONAL;
}

/* One irreducible factor of the norm vanishes at the solution, and a narrow ball excludes the
 * others. False on a stop. */
static bool choose_factor(fmpz_poly_t minimal, taut_solution *solution,
                          const fmpz_poly_factor_t factors)
{
    arb_t value;
    arb_init(value);
    slong left = 2;
    for (slong bits = FIRST_BITS;
         left > 1 && !taut_should_stop() && taut_solution_try_refine(solution, bits); bits *= 2) {
        left = 0;
        for (slong i = 0; i < factors->num; i++) {
            arb_fmpz_poly_evaluate_arb(value, factors->p + i, solution->tight, bits);
            if (arb_contains_zero(value) && ++left == 1)
                fmpz_poly_set(minimal, factors->p + i);
        }
    }
    arb_clear(value);
    return left == 1;
}

bool taut_zero_minimal(fmpz_poly_t minimal, taut_zero *zero, taut_kernel *kernel)
{
    if (zero->kind == TAUT_ZERO_CLUSTER)
        return false;
    if (taut_zero_try_rational(zero, kernel)) {
        fmpz_poly_set_fmpz(minimal, fmpq_numref(zero->low));
        fmpz_poly_neg(minimal, minimal);
        fmpz_poly_set_coeff_fmpz(minimal, 1, fmpq_denref(zero->low));
        return true;
    }
    if (taut_should_stop())
        return false;
    taut_poly_ring ring;
    fmpz_poly_factor_t factors;
    taut_poly_ring_init(&ring, &zero->solution->equations, zero->solution, false);
    fmpz_poly_factor_init(factors);
    bool found = taut_poly_ring_norm(minimal, &ring, ring.given[0]) &&
                 taut_factor(factors, minimal) && choose_factor(minimal, zero->solution, factors);
    fmpz_poly_factor_clear(factors);
    taut_poly_ring_clear(&ring);
    return found;
}

static int order_of_intervals(const taut_zero *a, const taut_zero *b)
{
    return fmpq_cmp(a->high, b->low) < 0 ? -1 : fmpq_cmp(a->low, b->high) > 0 ? 1 : 0;
}

/* For zeros whose intervals meet: 0 if they are equal, 1 if not, or TAUT_UNKNOWN_SIGN. */
static int differ(taut_kernel *kernel, taut_zero *a, taut_zero *b)
{
    if (a->kind == TAUT_ZERO_CLUSTER || b->kind == TAUT_ZERO_CLUSTER)
        return TAUT_UNKNOWN_SIGN;
    if (a->kind == TAUT_ZERO_RATIONAL)
        return b->kind == TAUT_ZERO_RATIONAL ? 0 : differ(kernel, b, a);
    if (b->kind != TAUT_ZERO_RATIONAL)
        return taut_solution_differs(kernel, taut_zero_solution(a, kernel),
                                     taut_zero_solution(b, kernel));
    uint64_t unproved_before = kernel->unproved_signs;
    int sign = taut_function_sign(kernel, a->function, b->low);
    if (sign != 0 || kernel->unproved_signs != unproved_before)
        return abs(sign) == 1 ? 1 : TAUT_UNKNOWN_SIGN;
    a->kind = TAUT_ZERO_RATIONAL;
    fmpq_set(a->low, b->low);
    fmpq_set(a->high, b->low);
    update_doubles(a);
    return 0;
}

int taut_zero_compare(taut_kernel *kernel, taut_zero *a, taut_zero *b)
{
    if (a == b)
        return 0;
    if (kernel->filters && (a->above < b->below || a->below > b->above)) {
        kernel->decided.doubles++;
        return a->above < b->below ? -1 : 1;
    }
    int differs = order_of_intervals(a, b) ? 1 : differ(kernel, a, b);
    if (differs == 0)
        return 0;
    for (slong bits = FIRST_BITS; order_of_intervals(a, b) == 0; bits *= 2) {
        if ((differs == TAUT_UNKNOWN_SIGN && bits > CLUSTER_BITS) || taut_should_stop())
            return TAUT_UNKNOWN_SIGN;
        taut_zero_refine(a, kernel, bits);
        taut_zero_refine(b, kernel, bits);
    }
    kernel->decided.balls++;
    return order_of_intervals(a, b);
}
