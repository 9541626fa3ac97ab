/* The user's tolerances for values. Each comparison with them is exact. */
#include "oracle/check/verdict.h"

bool taut_is_tolerated(taut_context *context, const taut_real *claimed, const taut_real *truth,
                       int sign)
{
    const taut_real *reals[] = {claimed, truth};
    fmpq factors[2] = {{-sign, 1}, {sign, 1}};
    if (taut_real_sign_of_sum(&context->kernel, reals, factors, 2, &context->options.abs) >= 0)
        return true;
    fmpq_add(&factors[1], &factors[1], &context->options.rel);
    bool tolerated = taut_real_sign_of_sum(&context->kernel, reals, factors, 2, &(fmpq){0, 1}) >= 0;
    fmpq_clear(&factors[1]);
    return tolerated;
}

bool taut_value_passes(taut_context *context, const fmpq_t value, const taut_real *truth)
{
    taut_real claimed = {0};
    taut_sqrt_sum_add_rational(&claimed.sum, value);
    bool passes = taut_is_tolerated(context, &claimed, truth, 1) &&
                  taut_is_tolerated(context, &claimed, truth, -1);
    taut_real_clear(&claimed);
    return passes;
}
