/* The zero test: the exact sign of a term g(x) at a solution x* of a square system f(x) = 0.
 *
 * Both f and g are formulas in +, -, * and square roots, and x* is alone in a box (solution.h).
 * Callers come through taut_solution_sign, or through taut_term_sign (filters/expression.h), which
 * has tried balls of its own. These steps are tried in turn until one has a proof:
 *
 *   step                                                     proves    where
 *   1  a ball round g(x*), at 256 bits                       g != 0    sign_in_ball
 *   2  g reduces to 0 by pseudo-division by f                g = 0     identity.c
 *   3  the test again, in a rational subspace through x*     either    restriction.c
 *   4  a ball at 2,048 bits                                  g != 0    sign_in_ball
 *   5  in one variable: norms, conjugates and a gcd          either    elimination.c
 *   6  a ball that is narrower than a separation bound       either    separation.c
 *   7  a ball at 16,384 bits, if step 6 is past its limits   g != 0    sign_in_ball
 *
 * The function decide has their order. Once a subspace is known for x*, step 3 goes first, and
 * steps 5 and 6 run only within it. Steps 2, 5 and 6 take f and g as polynomials (poly_ring.h).
 * Step 2 first takes long constants as unknowns, and is repeated with exact ones before step 5.
 *
 * Why the answer is right: each step returns a proved sign or TAUT_UNKNOWN_SIGN, and its file has
 * the proof. A ball that merely holds zero is never taken for zero.
 *
 * Why it is complete: step 6 computes a b such that g(x*) = 0 or |g(x*)| >= 2^-b, and x* can be
 * refined to any precision, so that step alone decides every sign at a point. The others are there
 * for speed, since b doubles with each square root. The sign stays unknown only on a stop, or past
 * one of these limits:
 *
 *   - b reaches 2^22 (separation.c);
 *   - the constants hold more than MOST_CONSTANT_SQRTS independent square roots;
 *   - expanding f and g passes the limit on work of poly_ring.c;
 *   - the solutions in the term have more than TAUT_MOST_VARIABLES variables together.
 *
 * A solution with parameters stands for a whole component, and 0 then means zero all over it near
 * x*; any other sign is that at x* alone, and step 7 is not spent on it. If the parameters occur in
 * f or g, only steps 2 and 3 can prove 0, and they are not complete.
 *
 * Not in the paper, which takes exact operations on algebraic functions of constant degree as
 * given. */
#include "algebra/poly_ring.h"

#include "exact/support/invariant.h"
#include "exact/support/stop.h"

/* An exact ring has dimension 2^k for k independent square roots among the constants. */
enum { MOST_CONSTANT_SQRTS = 16, LAST_BITS = 16384, SECOND_BITS = 2048, FIRST_BITS = 256 };

static int sign_in_ball(taut_kernel *kernel, taut_solution *solution, const taut_expression *e,
                        int term, slong precision)
{
    if (taut_should_stop() || !taut_solution_try_refine(solution, precision))
        return TAUT_UNKNOWN_SIGN;
    taut_expression at_solution = {0};
    taut_solution_bind(&at_solution, solution, e, &term, 1);
    arb_ptr balls = _arb_vec_init(at_solution.terms.count);
    taut_expression_enclose(balls, &at_solution, precision);
    int sign = taut_sign_in_ball(balls + term);
    kernel->decided.balls += sign != TAUT_UNKNOWN_SIGN;
    _arb_vec_clear(balls, at_solution.terms.count);
    taut_expression_clear(&at_solution);
    return sign;
}

static bool holds_parameter(const taut_poly_ring *ring, int count)
{
    for (int v = 0; v < ring->variables; v++)
        for (int i = 0; ring->solution->parameters >> v & 1 && i < count; i++)
            if (taut_poly_ring_holds(ring, ring->given[i], ring->radicals + v))
                return true;
    return false;
}

/* Steps 5 and 6, in an exact ring. */
static int sign_by_norms_or_separation(taut_poly_ring *ring, int equations)
{
    if (taut_poly_ring_is_zero(ring, ring->given[equations]))
        return 0;
    int sign = ring->variables == 1 ? taut_poly_ring_sign_by_norms(ring) : TAUT_UNKNOWN_SIGN;
    return sign == TAUT_UNKNOWN_SIGN ? taut_poly_ring_sign_by_separation(ring, equations) : sign;
}

/* Step 2 in a formal ring; in an exact one, step 2 again and then steps 5 and 6. all holds the
 * solution's equations, without those that fix parameters, and then the term. Steps 5 and 6 test
 * one point, which says nothing of its component unless the parameters do not occur. */
static int sign_in_ring(const taut_equations *all, taut_solution *solution, bool formal)
{
    int equations = all->terms.count - 1, sign = TAUT_UNKNOWN_SIGN;
    if (taut_should_stop())
        return sign;
    taut_poly_ring ring;
    taut_poly_ring_init(&ring, all, solution, formal);
    bool complete = !formal && !ring.overflowed && !holds_parameter(&ring, equations + 1) &&
                    ring.size - ring.radicals - ring.variables <= MOST_CONSTANT_SQRTS;
    if ((formal || complete || solution->parameters) &&
        taut_poly_ring_reduces_to_zero(&ring, equations)) {
        sign = 0;
    } else if (complete && (equations > 0 || !solution->parameters)) {
        ring.overflowed = false; /* the given polynomials still hold */
        ring.work = 0;
        sign = sign_by_norms_or_separation(&ring, equations);
    }
    taut_poly_ring_clear(&ring);
    return sign;
}

/* The term has no variables once its radicals are simplified. */
static int sign_of_constant(taut_kernel *kernel, const taut_expression *e, int term)
{
    taut_equations given = {0};
    taut_expression simple = {0};
    taut_equations_import(&given, e, &term, 1);
    taut_simplify(&simple, &given, &term, NULL);
    uint64_t unproved_before = kernel->unproved_signs;
    int sign = taut_term_sign_slowly(kernel, &simple, term);
    sign = kernel->unproved_signs == unproved_before ? sign : TAUT_UNKNOWN_SIGN;
    kernel->unproved_signs = unproved_before;
    taut_expression_clear(&simple);
    taut_equations_clear(&given);
    return sign;
}

static int decide(taut_kernel *kernel, taut_solution *solution, const taut_expression *e, int term);

static int sign_in_subspace(taut_kernel *kernel, taut_solution *solution, const taut_expression *e,
                            int term)
{
    taut_expression within = {0};
    taut_solution_substitute(&within, solution, e, &term, 1);
    int sign = decide(kernel, solution->restricted, &within, term);
    taut_expression_clear(&within);
    return sign;
}

/* Steps 2 to 7, for a term in the free variables of one solution. */
static int decide(taut_kernel *kernel, taut_solution *solution, const taut_expression *e, int term)
{
    const taut_equations *own = &solution->equations;
    TAUT_INVARIANT(!solution->bracket && own->terms.count == own->variables);
    if (own->variables == 0)
        return sign_of_constant(kernel, e, term);
    int sign =
        solution->restricted ? sign_in_subspace(kernel, solution, e, term) : TAUT_UNKNOWN_SIGN;
    if (sign != TAUT_UNKNOWN_SIGN)
        return sign;
    taut_equations all = {.variables = own->variables};
    taut_equations_import(&all, &own->e, own->terms.at,
                          own->variables - __builtin_popcount(solution->parameters));
    taut_equations_import(&all, e, &term, 1);
    sign = sign_in_ring(&all, solution, true); /* step 2 */
    if (sign == TAUT_UNKNOWN_SIGN && !solution->restriction_was_tried &&
        taut_solution_restrict(kernel, solution))
        sign = sign_in_subspace(kernel, solution, e, term); /* step 3 */
    if (sign == TAUT_UNKNOWN_SIGN)
        sign = sign_in_ball(kernel, solution, e, term, SECOND_BITS); /* step 4 */
    if (sign == TAUT_UNKNOWN_SIGN && !solution->restricted)
        sign = sign_in_ring(&all, solution, false); /* steps 5 and 6 */
    if (sign == TAUT_UNKNOWN_SIGN && !solution->parameters)
        sign = sign_in_ball(kernel, solution, e, term, LAST_BITS); /* step 7 */
    kernel->decided.exact += sign == 0;
    taut_equations_clear(&all);
    return sign;
}

/* A term may hold the variables of several solutions. Together those are one solution of all their
 * equations. */
static int decide_at_solutions(taut_kernel *kernel, const taut_expression *e, int term)
{
    taut_expression unbound = {0};
    bool is_new = false;
    if (taut_should_stop())
        return TAUT_UNKNOWN_SIGN;
    taut_solutions_find_parents(kernel, e);
    taut_solution *solution = taut_solution_join(&is_new, &unbound, e, &term);
    int sign = solution ? decide(kernel, solution, &unbound, term) : TAUT_UNKNOWN_SIGN;
    taut_solution_free(is_new ? solution : NULL);
    taut_expression_clear(&unbound);
    return sign;
}

int taut_sign_at_solutions(taut_kernel *kernel, const taut_expression *e)
{
    return taut_sign_or_unproved(kernel, decide_at_solutions(kernel, e, e->terms.count - 1));
}

int taut_solution_sign(taut_kernel *kernel, taut_solution *solution, const taut_expression *e,
                       int term)
{
    int sign = sign_in_ball(kernel, solution, e, term, FIRST_BITS); /* step 1 */
    if (sign != TAUT_UNKNOWN_SIGN)
        return sign;
    taut_expression at_solution = {0};
    taut_solution_bind(&at_solution, solution, e, &term, 1);
    sign = decide_at_solutions(kernel, &at_solution, term);
    taut_expression_clear(&at_solution);
    return sign;
}

/* In b's box, only b solves b's equations. */
static int differs_from(taut_kernel *kernel, taut_solution *a, const taut_solution *b)
{
    int differs = 0;
    for (int i = 0; differs == 0 && i < b->equations.variables; i++)
        differs = abs(taut_solution_sign(kernel, a, &b->equations.e, b->equations.terms.at[i]));
    return differs;
}

/* The shorter system is the better one to reduce by. */
int taut_solution_differs(taut_kernel *kernel, taut_solution *a, taut_solution *b)
{
    int count = a->equations.variables;
    if (a->equations.e.terms.count > b->equations.e.terms.count)
        return taut_solution_differs(kernel, b, a);
    for (slong bits = FIRST_BITS / 4;; bits *= 2) {
        if (taut_should_stop() || !taut_solution_certify(a) || !taut_solution_certify(b) ||
            !taut_solution_try_refine(a, bits) || !taut_solution_try_refine(b, bits))
            return TAUT_UNKNOWN_SIGN;
        if (!taut_ball_box_overlaps(a->tight, b->tight, count))
            return 1;
        if (bits >= FIRST_BITS && taut_ball_box_contains(b->box, a->tight, count) &&
            taut_ball_box_contains(a->box, b->tight, count))
            break;
    }
    int differs = differs_from(kernel, a, b);
    return differs == TAUT_UNKNOWN_SIGN ? differs_from(kernel, b, a) : differs;
}
