#include "tests/algebra/models.h"

static void release_pool(void *pool)
{
    taut_model_pool_clear(pool);
    free(pool);
}

taut_arithmetic kept_arithmetic(int level, slong exponent)
{
    return taut_arithmetic_for(keep(TAUT_NEW(taut_model_pool, 1), release_pool), level, exponent);
}

double random_fraction(void)
{
    double high = random_below(1 << 27) - (1 << 26);
    return ldexp(high + ldexp(random_below(1 << 27), -27), -26);
}

bool model_holds(taut_model a, const acb_t u, const acb_t value)
{
    acb_t sum;
    arb_t coefficient;
    mag_t error;
    acb_init(sum);
    arb_init(coefficient);
    mag_init(error);
    for (int k = a->degree; k >= 0; k--) {
        taut_model_coefficient(coefficient, a, k);
        acb_mul(sum, sum, u, TRUE_BITS);
        acb_add_arb(sum, sum, coefficient, TRUE_BITS);
    }
    bool is_finite = acb_is_finite(sum);
    acb_sub(sum, sum, value, TRUE_BITS);
    acb_abs(coefficient, sum, TRUE_BITS);
    taut_model_error(error, a);
    arf_set_mag(arb_midref(acb_realref(sum)), error);
    mag_zero(arb_radref(acb_realref(sum)));
    bool holds = is_finite && !arb_gt(coefficient, acb_realref(sum));
    acb_clear(sum);
    arb_clear(coefficient);
    mag_clear(error);
    return holds;
}

bool has_error_below(taut_model a, slong exponent)
{
    mag_t error;
    mag_init(error);
    taut_model_error(error, a);
    bool has = mag_cmp_2exp_si(error, exponent) < 0;
    mag_clear(error);
    return has;
}
