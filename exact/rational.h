/* Rationals from text, and their rounding to binary floating point. */
#ifndef TAUT_EXACT_RATIONAL_H
#define TAUT_EXACT_RATIONAL_H

#include "exact/arithmetic.h"
#include "exact/support/text.h"

/* The longest double has 1,075 digits when written in full. A binary exponent may be four times
 * the decimal limit. */
enum { TAUT_MAX_NUMBER_DIGITS = 5000, TAUT_MAX_EXPONENT = 2000 };

typedef enum {
    TAUT_NUMBER_OK,
    TAUT_NUMBER_MALFORMED,
    TAUT_NUMBER_NOT_FINITE,
    TAUT_NUMBER_ZERO_DENOMINATOR,
    TAUT_NUMBER_TOO_LONG,
    TAUT_NUMBER_EXPONENT_TOO_LARGE,
    TAUT_NUMBER_OVERFLOWS
} taut_number_fault;

typedef enum { TAUT_AS_WRITTEN, TAUT_AS_F64, TAUT_AS_F32 } taut_rounding;

/* Reads all of text as a decimal (1e-30), a hexadecimal float (0x1.8p3) or a quotient of two. */
taut_number_fault taut_rational_parse(fmpq_t value, taut_span text);

/* Adds it as p/q, or as p. */
void taut_rational_add_quotient(taut_text *out, const fmpq_t value);

/* What is wrong, to follow the quoted number in a message. */
const char *taut_number_fault_text(taut_number_fault fault);

/* Rounds as IEEE 754 does: to nearest, ties to even, with subnormals. */
taut_number_fault taut_rational_round(fmpq_t value, taut_rounding rounding);

/* The nearest double; infinite past the largest. */
double taut_rational_to_double(const fmpq_t value);

/* number must be finite. */
void taut_rational_set_double(fmpq_t value, double number);

/* The ends of a finite ball, rounded outwards to a precision. */
void taut_ball_get_ends(fmpq_t low, fmpq_t high, const arb_t ball, slong precision);

/* A ball that holds both. */
void taut_ball_set_ends(arb_t ball, const fmpq_t low, const fmpq_t high);

/* value *= base^exponent */
void taut_rational_scale(fmpq_t value, ulong base, slong exponent);

#endif
