#include "oracle/io/compare/closed_form.h"

/* Collecting a sum takes quadratic time. */
enum { MOST_TERMS = 1000 };

static bool accept(taut_span *rest, const char *word)
{
    *rest = taut_span_trim(*rest);
    if (!taut_span_starts(*rest, word))
        return false;
    size_t size = taut_span_of(word).size;
    *rest = (taut_span){rest->at + size, rest->size - size};
    return true;
}

static bool read_decimal(fmpq_t value, taut_span *rest)
{
    *rest = taut_span_trim(*rest);
    size_t size = 0;
    for (; size < rest->size; size++) {
        char c = taut_lower(rest->at[size]);
        bool is_exponent_sign =
            size > 0 && taut_lower(rest->at[size - 1]) == 'e' && (c == '-' || c == '+');
        if (!taut_is_digit(c) && c != '.' && c != 'e' && !is_exponent_sign)
            break;
    }
    taut_span digits = {rest->at, size};
    *rest = (taut_span){rest->at + size, rest->size - size};
    return taut_rational_parse(value, digits) == TAUT_NUMBER_OK;
}

/* Divides by a number, if "/" comes next. */
static bool read_divisor(fmpq_t value, taut_span *rest)
{
    if (!accept(rest, "/"))
        return true;
    fmpq divisor = {0, 1};
    bool is_read = read_decimal(&divisor, rest) && !fmpq_is_zero(&divisor);
    if (is_read)
        fmpq_div(value, value, &divisor);
    fmpq_clear(&divisor);
    return is_read;
}

/* Both numbers start as 1. */
static bool read_term(fmpq_t factor, fmpq_t radicand, taut_span *rest)
{
    if (!accept(rest, "sqrt(")) {
        if (!read_decimal(factor, rest) || !read_divisor(factor, rest))
            return false;
        if (!accept(rest, "*"))
            return true;
        if (!accept(rest, "sqrt("))
            return false;
    }
    return read_decimal(radicand, rest) && read_divisor(radicand, rest) && accept(rest, ")") &&
           read_divisor(factor, rest);
}

/* sqrt(p / q) = sqrt(p q) / q */
static bool add_term(taut_sqrt_sum *sum, int sign, taut_span *rest)
{
    fmpq factor = {1, 1}, radicand = {1, 1};
    bool is_read = read_term(&factor, &radicand, rest);
    if (is_read) {
        fmpq_mul_si(&factor, &factor, sign);
        fmpq_div_fmpz(&factor, &factor, &radicand.den);
        fmpz_mul(&radicand.num, &radicand.num, &radicand.den);
        taut_sqrt_sum_add_sqrt(sum, &factor, &radicand.num);
    }
    fmpq_clear(&factor);
    fmpq_clear(&radicand);
    return is_read;
}

bool taut_closed_form_read(taut_sqrt_sum *sum, taut_span text)
{
    for (int terms = 0; terms < MOST_TERMS; terms++) {
        bool is_negative = accept(&text, "-");
        if (!is_negative && !accept(&text, "+") && terms > 0)
            return text.size == 0;
        if (!add_term(sum, is_negative ? -1 : 1, &text))
            return false;
    }
    return false;
}
