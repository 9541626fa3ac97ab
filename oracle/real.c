/* Exact real numbers, as callers see them. */
#include <float.h>
#include <math.h>

#include "exact/decimal.h"
#include "filters/length.h"
#include "oracle/xy.h"

double taut_real_to_double(const taut_real *real)
{
    return taut_root_sum_to_double(&real->sum);
}

void taut_real_add_rounded(taut_text *out, const taut_real *real, int digits, bool up)
{
    fmpq_t rounded;
    fmpq_init(rounded);
    taut_root_sum_round(rounded, &real->sum, digits, up);
    taut_decimal_add_exact(out, rounded);
    fmpq_clear(rounded);
}

void taut_real_add_approx(taut_text *out, const taut_real *real)
{
    double nearest = taut_real_to_double(real);
    if (isfinite(nearest) && nearest != 0)
        taut_decimal_add_double(out, nearest);
    else
        taut_real_add_rounded(out, real, DBL_DECIMAL_DIG, false);
}

static char *bound(const taut_real *real, int digits, bool up)
{
    if (digits < 1 || digits > TAUT_MAX_DIGITS)
        return NULL;
    taut_text text = {0};
    taut_real_add_rounded(&text, real, digits, up);
    return taut_text_take(&text);
}

char *taut_real_lower(const taut_real *real, int digits)
{
    return bound(real, digits, false);
}

char *taut_real_upper(const taut_real *real, int digits)
{
    return bound(real, digits, true);
}

char *taut_real_closed_form(const taut_real *real)
{
    taut_text text = {0};
    if (taut_root_sum_add_closed_form(&text, &real->sum))
        return taut_text_take(&text);
    taut_text_clear(&text);
    return NULL;
}

int taut_real_compare(taut_context *context, const taut_real *a, const taut_real *b)
{
    taut_root_sum difference = {0};
    taut_root_sum_add(&difference, 1, &a->sum);
    taut_root_sum_add(&difference, -1, &b->sum);
    int sign = taut_root_sum_sign(&context->kernel, &difference);
    taut_root_sum_clear(&difference);
    return sign;
}
