#include "exact/rounder.h"

#include <float.h>
#include <math.h>

#include "exact/decimal.h"
#include "exact/support/stop.h"

enum { FAR_BELOW_ALL_DOUBLES = 2 * (DBL_MIN_EXP - DBL_MANT_DIG) };

static void enclose_sum(arb_t ball, const void *sum, slong precision)
{
    taut_sqrt_sum_enclose_unless_stopped(ball, sum, precision);
}

static taut_rationality sum_is_rational(fmpq_t value, const void *sum, const arb_t ball)
{
    (void)ball;
    taut_sqrt_sum collected = {0};
    taut_sqrt_sum_add(&collected, 1, sum);
    taut_sqrt_sum_collect(&collected);
    bool rational = taut_sqrt_sum_is_rational(value, &collected);
    taut_sqrt_sum_clear(&collected);
    return rational ? TAUT_RATIONAL : TAUT_NOT_SHOWN_RATIONAL;
}

const taut_number_kind taut_sqrt_sum_kind = {enclose_sum, sum_is_rational};

static void enclose(taut_rounder *r)
{
    r->kind->enclose(r->ball, r->number, r->precision);
    while (!arb_is_finite(r->ball))
        r->kind->enclose(r->ball, r->number, r->precision *= 2);
    taut_ball_get_ends(r->low, r->high, r->ball, r->precision);
}

/* False if that can go no further. */
static bool tighten(taut_rounder *r)
{
    taut_rationality found =
        r->seems_rational ? TAUT_SEEMS_RATIONAL : r->kind->is_rational(r->low, r->number, r->ball);
    if (found == TAUT_RATIONAL) {
        fmpq_set(r->high, r->low);
        return true;
    }
    r->seems_rational = found == TAUT_SEEMS_RATIONAL;
    if (r->seems_rational && mag_cmp_2exp_si(arb_radref(r->ball), FAR_BELOW_ALL_DOUBLES) < 0)
        return false;
    if (r->precision > TAUT_SLOW_PRECISION && taut_should_stop())
        return false;
    r->precision *= 2;
    enclose(r);
    return true;
}

void taut_rounder_init(taut_rounder *r, const taut_number_kind *kind, const void *number,
                       int digits)
{
    r->kind = kind;
    r->number = number;
    r->seems_rational = false;
    r->precision = 4 * (slong)FLINT_MAX(digits, DBL_DECIMAL_DIG) + 48;
    arb_init(r->ball);
    fmpq_init(r->low);
    fmpq_init(r->high);
    enclose(r);
}

void taut_rounder_clear(taut_rounder *r)
{
    arb_clear(r->ball);
    fmpq_clear(r->low);
    fmpq_clear(r->high);
}

double taut_rounder_nearest(taut_rounder *r)
{
    for (;;) {
        double low = taut_rational_to_double(r->low), high = taut_rational_to_double(r->high);
        if (low == high && fmpq_sgn(r->low) == fmpq_sgn(r->high))
            return low;
        if (!tighten(r))
            return low == high ? 0 : NAN; /* a ball round 0 that no other double is near */
    }
}

void taut_rounder_decimal(fmpq_t rounded, taut_rounder *r, int digits, bool up)
{
    fmpq_t other;
    fmpq_init(other);
    do {
        fmpq_set(rounded, up ? r->high : r->low);
        fmpq_set(other, up ? r->low : r->high);
        taut_decimal_round(rounded, digits, up);
        taut_decimal_round(other, digits, up);
    } while (!fmpq_equal(rounded, other) && tighten(r));
    fmpq_clear(other);
}
