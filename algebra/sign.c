/* The sign of a term at a root, once balls of moderate precision have failed. The cheapest proof
 * comes first: a formal identity, a symmetry, and then elimination or a separation bound. */
#include "algebra/poly_ring.h"

#include "exact/support/stop.h"

/* An exact ring has 2^k dimensions for k roots among the constants. */
enum { MOST_EXACT_ROOTS = 16, LAST_BITS = 16384, SECOND_BITS = 2048, EQUAL_BITS = 256 };

static int sign_in_ball(taut_kernel *kernel, taut_solution *root, const taut_expression *e,
                        int term, slong precision)
{
    if (taut_should_stop() || !taut_root_try_refine(root, precision))
        return TAUT_UNKNOWN_SIGN;
    taut_expression bound = {0};
    taut_solution_bind(&bound, root, e, &term, 1);
    arb_ptr balls = _arb_vec_init(bound.terms.count);
    taut_expression_enclose(balls, &bound, precision);
    int sign = taut_sign_in_ball(balls + term);
    kernel->decided.balls += sign != TAUT_UNKNOWN_SIGN;
    _arb_vec_clear(balls, bound.terms.count);
    taut_expression_clear(&bound);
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

/* all holds the root's usable equations, and then the term. A test at one point says nothing of a
 * sheet, unless the parameters do not occur. */
static int sign_in_ring(const taut_equations *all, taut_solution *root, bool formal)
{
    int equations = all->terms.count - 1, sign = TAUT_UNKNOWN_SIGN;
    if (taut_should_stop())
        return sign;
    taut_poly_ring ring;
    taut_poly_ring_init(&ring, all, root, formal);
    bool complete = !formal && !ring.overflowed && !holds_parameter(&ring, equations + 1) &&
                    ring.size - ring.radicals - ring.variables <= MOST_EXACT_ROOTS;
    if ((formal || complete || root->parameters) &&
        taut_poly_ring_reduces_to_zero(&ring, equations)) {
        sign = 0;
    } else if (complete && (equations > 0 || !root->parameters)) {
        ring.overflowed = false; /* the given polynomials still hold */
        ring.work = 0;
        sign = taut_poly_ring_decide(&ring, equations);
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
    uint64_t doubts = kernel->unproved_signs;
    int sign = taut_term_sign_slowly(kernel, &simple, term);
    sign = kernel->unproved_signs == doubts ? sign : TAUT_UNKNOWN_SIGN;
    kernel->unproved_signs = doubts;
    taut_expression_clear(&simple);
    taut_equations_clear(&given);
    return sign;
}

static int decide(taut_kernel *kernel, taut_solution *root, const taut_expression *e, int term);

static int sign_in_subspace(taut_kernel *kernel, taut_solution *root, const taut_expression *e,
                            int term)
{
    taut_expression within = {0};
    taut_solution_substitute(&within, root, e, &term, 1);
    int sign = decide(kernel, root->smaller, &within, term);
    taut_expression_clear(&within);
    return sign;
}

static int decide(taut_kernel *kernel, taut_solution *root, const taut_expression *e, int term)
{
    const taut_equations *own = &root->equations;
    if (own->variables == 0)
        return sign_of_constant(kernel, e, term);
    int sign = root->smaller ? sign_in_subspace(kernel, root, e, term) : TAUT_UNKNOWN_SIGN;
    if (sign != TAUT_UNKNOWN_SIGN)
        return sign;
    taut_equations all = {.variables = own->variables};
    taut_equations_import(&all, &own->e, own->terms.at,
                          own->variables - __builtin_popcount(root->parameters));
    taut_equations_import(&all, e, &term, 1);
    sign = sign_in_ring(&all, root, true);
    if (sign == TAUT_UNKNOWN_SIGN && !root->is_restricted && taut_solution_restrict(kernel, root))
        sign = sign_in_subspace(kernel, root, e, term);
    if (sign == TAUT_UNKNOWN_SIGN)
        sign = sign_in_ball(kernel, root, e, term, SECOND_BITS);
    if (sign == TAUT_UNKNOWN_SIGN && !root->smaller)
        sign = sign_in_ring(&all, root, false);
    if (sign == TAUT_UNKNOWN_SIGN && !root->parameters)
        sign = sign_in_ball(kernel, root, e, term, LAST_BITS);
    kernel->decided.exact += sign == 0;
    taut_equations_clear(&all);
    return sign;
}

static int decide_at_roots(taut_kernel *kernel, const taut_expression *e, int term)
{
    taut_expression unbound = {0};
    bool is_new = false;
    if (taut_should_stop())
        return TAUT_UNKNOWN_SIGN;
    taut_solutions_find_parents(kernel, e);
    taut_solution *root = taut_solution_join(&is_new, &unbound, e, &term);
    int sign = root ? decide(kernel, root, &unbound, term) : TAUT_UNKNOWN_SIGN;
    taut_solution_free(is_new ? root : NULL);
    taut_expression_clear(&unbound);
    return sign;
}

int taut_sign_at_solutions(taut_kernel *kernel, const taut_expression *e)
{
    int sign = decide_at_roots(kernel, e, e->terms.count - 1);
    kernel->unproved_signs += sign == TAUT_UNKNOWN_SIGN;
    return sign == TAUT_UNKNOWN_SIGN ? 0 : sign;
}

int taut_solution_sign(taut_kernel *kernel, taut_solution *root, const taut_expression *e, int term)
{
    int sign = sign_in_ball(kernel, root, e, term, EQUAL_BITS);
    if (sign != TAUT_UNKNOWN_SIGN)
        return sign;
    taut_expression bound = {0};
    taut_solution_bind(&bound, root, e, &term, 1);
    sign = decide_at_roots(kernel, &bound, term);
    taut_expression_clear(&bound);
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
    for (slong bits = EQUAL_BITS / 4;; bits *= 2) {
        if (taut_should_stop() || !taut_root_certify(a) || !taut_root_certify(b) ||
            !taut_root_try_refine(a, bits) || !taut_root_try_refine(b, bits))
            return TAUT_UNKNOWN_SIGN;
        if (!taut_ball_box_overlaps(a->tight, b->tight, count))
            return 1;
        if (bits >= EQUAL_BITS && taut_ball_box_contains(b->box, a->tight, count) &&
            taut_ball_box_contains(a->box, b->tight, count))
            break;
    }
    int differs = differs_from(kernel, a, b);
    return differs == TAUT_UNKNOWN_SIGN ? differs_from(kernel, b, a) : differs;
}
