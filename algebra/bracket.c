/* A zero of a function of one variable that is known only by a bracket: an interval on which the
 * function is monotone and changes its sign. Secants and bisection narrow it until Krawczyk's test
 * holds. It reads signs from balls alone, so a stop cannot mislead it. */
#include "algebra/solution.h"

#include "exact/support/invariant.h"
#include "exact/support/stop.h"

enum { FIRST_BITS = 128 };

/* What a ball at the bracket's precision proves. */
static int sign_at(const taut_solution *solution, taut_evaluator *it, const fmpq_t x)
{
    slong precision = solution->bracket->precision + 2 * (slong)fmpq_height_bits(x);
    arb_t argument;
    arb_init(argument);
    arb_set_fmpq(argument, x, precision);
    /* Rounded up, since the constants are enclosed again whenever it grows. */
    taut_evaluate(it, argument, false, WORD(1) << FLINT_BIT_COUNT((ulong)precision));
    arb_clear(argument);
    return taut_sign_in_ball(it->values);
}

/* Tries the part round the secant's zero, of 2^-gain of the bracket. The gain doubles while that
 * holds the solution (Abbott's quadratic interval refinement). */
static void try_secant(taut_solution *solution, taut_evaluator *it)
{
    taut_bracket *own = solution->bracket;
    arb_ptr share = _arb_vec_init(2), other = share + 1;
    fmpq *ends = _fmpq_vec_init(3), *width = ends + 2;
    for (int i = 0; i < 2; i++) {
        sign_at(solution, it, i ? own->high : own->low);
        arb_set(share + i, it->values);
    }
    arb_sub(other, share, other, own->precision);
    arb_div(share, share, other, own->gain + FLINT_BITS);
    bool holds = arb_is_finite(share) && mag_cmp_2exp_si(arb_radref(share), -own->gain - 2) < 0;
    fmpq_sub(width, own->high, own->low);
    for (int i = 0; holds && i < 2; i++) {
        arf_set_si_2exp_si(arb_midref(other), i ? 1 : -1, -own->gain);
        arf_add(arb_midref(other), arb_midref(other), arb_midref(share), ARF_PREC_EXACT,
                ARF_RND_NEAR);
        arf_get_fmpq(ends + i, arb_midref(other));
        fmpq_mul(ends + i, ends + i, width);
        fmpq_add(ends + i, ends + i, own->low);
        if (i ? fmpq_cmp(ends + i, own->high) >= 0 : fmpq_cmp(ends + i, own->low) <= 0)
            fmpq_set(ends + i, i ? own->high : own->low);
        else
            holds = sign_at(solution, it, ends + i) == (i ? -own->sign_at_low : own->sign_at_low);
    }
    if (holds) {
        fmpq_swap(own->low, ends);
        fmpq_swap(own->high, ends + 1);
    }
    own->gain = FLINT_MAX(holds ? 2 * own->gain : own->gain / 2, 2);
    _arb_vec_clear(share, 2);
    _fmpq_vec_clear(ends, 3);
}

/* The middle may be the solution, so a point beside it takes turns with it. */
void taut_bracket_narrow(taut_solution *solution, taut_evaluator *it)
{
    taut_bracket *own = solution->bracket;
    TAUT_INVARIANT(fmpq_cmp(own->low, own->high) < 0);
    while (abs(own->sign_at_low) != 1) {
        own->sign_at_low = sign_at(solution, it, own->low);
        own->precision *= abs(own->sign_at_low) == 1 ? 1 : 2;
    }
    try_secant(solution, it);
    fmpq_t cut;
    fmpq_init(cut);
    int sign = 0;
    for (int turn = 0; abs(sign) != 1; turn++) {
        own->precision *= turn > 0 && turn % 2 == 0 ? 2 : 1;
        fmpq_sub(cut, own->high, own->low);
        fmpq_mul_si(cut, cut, 4 - turn % 2);
        fmpq_div_2exp(cut, cut, 3);
        fmpq_add(cut, cut, own->low);
        sign = sign_at(solution, it, cut);
    }
    fmpq_swap(sign == own->sign_at_low ? own->low : own->high, cut);
    fmpq_clear(cut);
    taut_ball_set_ends(solution->tight, own->low, own->high);
}

void taut_bracket_free(taut_bracket *bracket)
{
    if (!bracket)
        return;
    fmpq_clear(bracket->low);
    fmpq_clear(bracket->high);
    free(bracket);
}

/* The test costs more than a step, so it is tried ever more seldom. */
bool taut_solution_certify(taut_solution *solution)
{
    if (!solution->bracket)
        return true;
    taut_evaluator it;
    taut_evaluator_init(&it, &solution->equations);
    taut_solution *proved = NULL;
    for (int step = 0, next = 0; !proved && !taut_should_stop(); step++) {
        if (step == next) {
            proved = taut_solution_new(&solution->equations.e, solution->equations.terms.at, 1,
                                       solution->tight);
            next += 1 + step / 8;
        }
        if (!proved)
            taut_bracket_narrow(solution, &it);
    }
    taut_evaluator_clear(&it);
    if (!proved)
        return false;
    arb_swap(solution->box, proved->box);
    arb_swap(solution->tight, proved->tight);
    solution->assignment.balls[0] = proved->assignment.balls[0];
    taut_bracket_free(solution->bracket);
    solution->bracket = NULL;
    taut_solution_free(proved);
    return true;
}

taut_bracket *taut_bracket_new(const fmpq_t low, const fmpq_t high)
{
    taut_bracket *bracket = TAUT_NEW(taut_bracket, 1);
    fmpq_init(bracket->low);
    fmpq_init(bracket->high);
    fmpq_set(bracket->low, low);
    fmpq_set(bracket->high, high);
    bracket->precision = FIRST_BITS;
    return bracket;
}
