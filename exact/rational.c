#include "exact/rational.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct {
    const char *at, *end;
} reader;

static bool accept(reader *in, char lower_case)
{
    if (in->at == in->end || taut_lower(*in->at) != lower_case)
        return false;
    in->at++;
    return true;
}

/* Spreadsheets and word processors write the minus sign as U+2212. */
static bool accept_minus(reader *in)
{
    if (in->end - in->at >= 3 && memcmp(in->at, "\xe2\x88\x92", 3) == 0) {
        in->at += 3;
        return true;
    }
    return !accept(in, '+') && accept(in, '-');
}

static int digit_value(char c, ulong base)
{
    if (taut_is_digit(c))
        return c - '0';
    c = taut_lower(c);
    return base == 16 && c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

/* Reads digits with at most one point into an integer, a word at a time. */
static taut_number_fault read_mantissa(fmpz_t mantissa, slong *places, reader *in, ulong base)
{
    ulong word = 0, weight = 1;
    slong digits = 0, before_point = -1;
    fmpz_zero(mantissa);
    for (; in->at < in->end; in->at++) {
        if (*in->at == '.' && before_point < 0) {
            before_point = digits;
            continue;
        }
        int digit = digit_value(*in->at, base);
        if (digit < 0)
            break;
        if (++digits > TAUT_MAX_NUMBER_DIGITS)
            return TAUT_NUMBER_TOO_LONG;
        if (weight > UWORD_MAX / 16) {
            fmpz_mul_ui(mantissa, mantissa, weight);
            fmpz_add_ui(mantissa, mantissa, word);
            word = 0;
            weight = 1;
        }
        word = word * base + (ulong)digit;
        weight *= base;
    }
    if (fmpz_is_zero(mantissa)) {
        fmpz_set_ui(mantissa, word);
    } else {
        fmpz_mul_ui(mantissa, mantissa, weight);
        fmpz_add_ui(mantissa, mantissa, word);
    }
    *places = before_point < 0 ? 0 : digits - before_point;
    return digits ? TAUT_NUMBER_OK : TAUT_NUMBER_MALFORMED;
}

static taut_number_fault read_exponent(slong *exponent, reader *in, slong limit)
{
    bool negative = accept_minus(in);
    const char *first = in->at;
    slong size = 0;
    for (; in->at < in->end && taut_is_digit(*in->at); in->at++)
        if (size <= limit)
            size = 10 * size + (*in->at - '0');
    if (in->at == first)
        return TAUT_NUMBER_MALFORMED;
    *exponent = negative ? -size : size;
    return size > limit ? TAUT_NUMBER_EXPONENT_TOO_LARGE : TAUT_NUMBER_OK;
}

static bool names_no_number(const reader *in)
{
    static const char *const names[] = {"nan", "inf", "infinity", "nan(ind)", NULL};
    return in->at < in->end && !taut_is_digit(*in->at) &&
           taut_span_find(taut_span_between(in->at, in->end), names) >= 0;
}

static taut_number_fault read_float(fmpq_t value, reader *in)
{
    bool negative = accept_minus(in);
    if (names_no_number(in))
        return TAUT_NUMBER_NOT_FINITE;
    bool hex = in->end - in->at > 2 && in->at[0] == '0' && taut_lower(in->at[1]) == 'x';
    in->at += hex ? 2 : 0;

    slong places = 0, exponent = 0, bits_a_digit = hex ? 4 : 1;
    fmpz_one(fmpq_denref(value));
    taut_number_fault fault = read_mantissa(fmpq_numref(value), &places, in, hex ? 16 : 10);
    if (!fault && accept(in, hex ? 'p' : 'e'))
        fault = read_exponent(&exponent, in, bits_a_digit * TAUT_MAX_EXPONENT);
    if (fault)
        return fault;
    if (negative)
        fmpq_neg(value, value);
    taut_rational_scale(value, hex ? 2 : 10, exponent - bits_a_digit * places);
    return TAUT_NUMBER_OK;
}

taut_number_fault taut_rational_parse(fmpq_t value, taut_span text)
{
    reader in = {text.at, text.at + text.size};
    taut_number_fault fault = read_float(value, &in);
    if (!fault && accept(&in, '/')) {
        fmpq_t divisor;
        fmpq_init(divisor);
        fault = read_float(divisor, &in);
        if (!fault && fmpq_is_zero(divisor))
            fault = TAUT_NUMBER_ZERO_DENOMINATOR;
        if (!fault)
            fmpq_div(value, value, divisor);
        fmpq_clear(divisor);
    }
    return !fault && in.at != in.end ? TAUT_NUMBER_MALFORMED : fault;
}

const char *taut_number_fault_text(taut_number_fault fault)
{
    static const char *const texts[] = {
        [TAUT_NUMBER_OK] = "is a number",
        [TAUT_NUMBER_MALFORMED] = "is not a number",
        [TAUT_NUMBER_NOT_FINITE] = "is not a finite number",
        [TAUT_NUMBER_ZERO_DENOMINATOR] = "divides by zero",
        [TAUT_NUMBER_TOO_LONG] = "is past the limit of 5000 digits",
        [TAUT_NUMBER_EXPONENT_TOO_LARGE] = "has an exponent past the limit of 2000",
        [TAUT_NUMBER_OVERFLOWS] = "is too large for the type that --numbers names",
    };
    return texts[fault];
}

void taut_ball_set_ends(arb_t ball, const fmpq_t low, const fmpq_t high)
{
    slong precision = (slong)(fmpq_height_bits(low) + fmpq_height_bits(high)) + FLINT_BITS;
    arb_t other;
    arb_init(other);
    arb_set_fmpq(ball, low, precision);
    arb_set_fmpq(other, high, precision);
    arb_union(ball, ball, other, precision);
    arb_clear(other);
}

void taut_rational_scale(fmpq_t value, ulong base, slong exponent)
{
    if (exponent == 0)
        return;
    fmpz_t power;
    fmpz_init_set_ui(power, base);
    fmpz_pow_ui(power, power, (ulong)FLINT_ABS(exponent));
    if (exponent > 0)
        fmpq_mul_fmpz(value, value, power);
    else
        fmpq_div_fmpz(value, value, power);
    fmpz_clear(power);
}

/* The nearest number with so many bits whose last has a weight of at least 2^least. */
static double nearest_binary(const fmpq_t value, slong bits, slong least)
{
    if (fmpq_is_zero(value))
        return 0;
    fmpz_t numerator, quotient, rest;
    fmpz_init(numerator);
    fmpz_init(quotient);
    fmpz_init(rest);

    /* Two or three bits more than are kept, and whether anything follows them. */
    slong shift =
        bits + 2 - (slong)fmpz_bits(fmpq_numref(value)) + (slong)fmpz_bits(fmpq_denref(value));
    fmpz_abs(numerator, fmpq_numref(value));
    fmpz_mul_2exp(numerator, numerator, (ulong)FLINT_MAX(shift, 0));
    fmpz_mul_2exp(rest, fmpq_denref(value), (ulong)FLINT_MAX(-shift, 0));
    fmpz_fdiv_qr(quotient, rest, numerator, rest);

    slong dropped = FLINT_MAX((slong)fmpz_bits(quotient) - bits, least + shift);
    bool half = fmpz_tstbit(quotient, (ulong)(dropped - 1));
    bool beyond = !fmpz_is_zero(rest) || (slong)fmpz_val2(quotient) < dropped - 1;
    fmpz_fdiv_q_2exp(quotient, quotient, (ulong)dropped);
    if (half && (beyond || fmpz_is_odd(quotient)))
        fmpz_add_ui(quotient, quotient, 1);
    /* ldexp would stop at the largest double if the rounding mode is downwards. */
    bool overflows = (slong)fmpz_bits(quotient) + dropped - shift > DBL_MAX_EXP;
    double size = overflows ? INFINITY : ldexp(fmpz_get_d(quotient), (int)(dropped - shift));

    fmpz_clear(numerator);
    fmpz_clear(quotient);
    fmpz_clear(rest);
    return fmpq_sgn(value) < 0 ? -size : size;
}

double taut_rational_to_double(const fmpq_t value)
{
    if (fmpz_is_one(fmpq_denref(value)) && fmpz_bits(fmpq_numref(value)) <= DBL_MANT_DIG)
        return fmpz_get_d(fmpq_numref(value));
    return nearest_binary(value, DBL_MANT_DIG, DBL_MIN_EXP - DBL_MANT_DIG);
}

void taut_rational_set_double(fmpq_t value, double number)
{
    int exponent;
    fmpz_set_d(fmpq_numref(value), ldexp(frexp(number, &exponent), DBL_MANT_DIG));
    fmpz_one(fmpq_denref(value));
    exponent -= DBL_MANT_DIG;
    if (exponent >= 0)
        fmpq_mul_2exp(value, value, (ulong)exponent);
    else
        fmpq_div_2exp(value, value, (ulong)-exponent);
}

taut_number_fault taut_rational_round(fmpq_t value, taut_rounding rounding)
{
    if (rounding == TAUT_AS_WRITTEN)
        return TAUT_NUMBER_OK;
    bool single = rounding == TAUT_AS_F32;
    double nearest = single ? nearest_binary(value, FLT_MANT_DIG, FLT_MIN_EXP - FLT_MANT_DIG)
                            : taut_rational_to_double(value);
    if (fabs(nearest) > (single ? FLT_MAX : DBL_MAX))
        return TAUT_NUMBER_OVERFLOWS;
    taut_rational_set_double(value, nearest);
    return TAUT_NUMBER_OK;
}

void taut_ball_get_ends(fmpq_t low, fmpq_t high, const arb_t ball, slong precision)
{
    arf_t end;
    arf_init(end);
    arb_get_lbound_arf(end, ball, precision);
    arf_get_fmpq(low, end);
    arb_get_ubound_arf(end, ball, precision);
    arf_get_fmpq(high, end);
    arf_clear(end);
}

void taut_rational_add_quotient(taut_text *out, const fmpq_t value)
{
    size_t size =
        fmpz_sizeinbase(fmpq_numref(value), 10) + fmpz_sizeinbase(fmpq_denref(value), 10) + 3;
    char *digits = fmpq_get_str(taut_text_room(out, size), 10, value);
    taut_text_truncate(out, out->size + strlen(digits));
}
