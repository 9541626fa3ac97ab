#include "exact/decimal.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* With more zeros than these between the digits and the point, an exponent is easier to read. */
enum { MOST_TRAILING_ZEROS = 20, MOST_LEADING_ZEROS = 6 };

static void add_zeros(taut_text *out, slong count)
{
    for (slong i = 0; i < count; i++)
        taut_text_add_char(out, '0');
}

/* Writes the digits, which do not start with 0, times 10^exponent. */
static void add_scaled_digits(taut_text *out, const char *digits, slong exponent)
{
    slong count = (slong)strlen(digits);
    for (; digits[count - 1] == '0'; count--)
        exponent++;
    slong point = count + exponent;
    if (exponent > MOST_TRAILING_ZEROS || -point > MOST_LEADING_ZEROS) {
        taut_text_add_char(out, digits[0]);
        taut_text_add(out, count > 1 ? "." : "");
        taut_text_add_bytes(out, digits + 1, (size_t)count - 1);
        taut_text_format(out, "e%ld", (long)point - 1);
    } else if (exponent >= 0) {
        taut_text_add_bytes(out, digits, (size_t)count);
        add_zeros(out, exponent);
    } else if (point > 0) {
        taut_text_add_bytes(out, digits, (size_t)point);
        taut_text_add_char(out, '.');
        taut_text_add_bytes(out, digits + point, (size_t)-exponent);
    } else {
        taut_text_add(out, "0.");
        add_zeros(out, -point);
        taut_text_add_bytes(out, digits, (size_t)count);
    }
}

/* How many places value has after the point; negative if they never end. */
static slong decimal_places(const fmpq_t value)
{
    if (fmpz_is_one(fmpq_denref(value)))
        return 0;
    fmpz_t rest, five;
    fmpz_init(rest);
    fmpz_init_set_ui(five, 5);
    slong twos = (slong)fmpz_val2(fmpq_denref(value));
    fmpz_fdiv_q_2exp(rest, fmpq_denref(value), (ulong)twos);
    slong fives = fmpz_remove(rest, rest, five);
    slong places = fmpz_is_one(rest) ? FLINT_MAX(twos, fives) : -1;
    fmpz_clear(rest);
    fmpz_clear(five);
    return places;
}

bool taut_decimal_is_finite(const fmpq_t value)
{
    return decimal_places(value) >= 0;
}

void taut_decimal_add_integer(taut_text *out, const fmpz_t value)
{
    char *room = taut_text_room(out, fmpz_sizeinbase(value, 10) + 2);
    taut_text_truncate(out, out->size + strlen(fmpz_get_str(room, 10, value)));
}

void taut_decimal_add_exact(taut_text *out, const fmpq_t value)
{
    slong places = decimal_places(value);
    if (places < 0 || fmpq_is_zero(value)) {
        taut_decimal_add_integer(out, fmpq_numref(value));
        if (places < 0) {
            taut_text_add_char(out, '/');
            taut_decimal_add_integer(out, fmpq_denref(value));
        }
        return;
    }
    fmpq_t scaled;
    fmpq_init(scaled);
    fmpq_abs(scaled, value);
    taut_rational_scale(scaled, 10, places);
    char *digits = fmpz_get_str(NULL, 10, fmpq_numref(scaled));
    taut_text_add(out, fmpq_sgn(value) < 0 ? "-" : "");
    add_scaled_digits(out, digits, -places);
    flint_free(digits);
    fmpq_clear(scaled);
}

void taut_decimal_round(fmpq_t value, int digits, bool up)
{
    if (fmpq_is_zero(value))
        return;
    fmpz_t whole, limit;
    fmpz_init(whole);
    fmpz_init_set_ui(limit, 10);
    fmpz_pow_ui(limit, limit, (ulong)digits);

    /* fmpz_sizeinbase may be one too large, so start with too many digits before the point. */
    slong shift = digits + 2 - (slong)fmpz_sizeinbase(fmpq_numref(value), 10) +
                  (slong)fmpz_sizeinbase(fmpq_denref(value), 10);
    taut_rational_scale(value, 10, shift);
    fmpz_tdiv_q(whole, fmpq_numref(value), fmpq_denref(value));
    bool inexact = !fmpz_is_one(fmpq_denref(value));
    for (; fmpz_cmpabs(whole, limit) >= 0; shift--) {
        inexact = inexact || fmpz_fdiv_ui(whole, 10) != 0;
        fmpz_tdiv_q_ui(whole, whole, 10);
    }
    if (inexact && up && fmpz_sgn(whole) > 0)
        fmpz_add_ui(whole, whole, 1);
    else if (inexact && !up && fmpz_sgn(whole) < 0)
        fmpz_sub_ui(whole, whole, 1);

    fmpq_set_fmpz(value, whole);
    taut_rational_scale(value, 10, -shift);
    fmpz_clear(whole);
    fmpz_clear(limit);
}

/* The C library rounds; only its digits are taken, since its decimal point follows the locale. */
static long leading_digits(char *digits, double size, int count)
{
    char printed[48];
    snprintf(printed, sizeof printed, "%.*e", count - 1, size);
    const char *at = printed;
    for (; *at != 'e'; at++)
        if (taut_is_digit(*at))
            *digits++ = *at;
    *digits = '\0';
    return strtol(at + 1, NULL, 10) - (count - 1);
}

void taut_decimal_add_double(taut_text *out, double number)
{
    if (number == 0) {
        taut_text_add_char(out, '0');
        return;
    }
    char digits[DBL_DECIMAL_DIG + 1], again[48];
    long exponent = 0;
    for (int count = DBL_DIG; count <= DBL_DECIMAL_DIG; count++) {
        exponent = leading_digits(digits, fabs(number), count);
        snprintf(again, sizeof again, "%se%ld", digits, exponent);
        if (strtod(again, NULL) == fabs(number))
            break;
    }
    taut_text_add(out, number < 0 ? "-" : "");
    add_scaled_digits(out, digits, exponent);
}
