/* Numbers as text. Every decimal written here is also a JSON number. */
#ifndef TAUT_EXACT_DECIMAL_H
#define TAUT_EXACT_DECIMAL_H

#include "exact/rational.h"

bool taut_decimal_is_finite(const fmpq_t value);

/* All digits of value if they end, and otherwise p/q. */
void taut_decimal_add_exact(taut_text *out, const fmpq_t value);

/* Rounds value down or up to so many significant digits. */
void taut_decimal_round(fmpq_t value, int digits, bool up);

/* The fewest digits that read back as number, which must be finite. */
void taut_decimal_add_double(taut_text *out, double number);

void taut_decimal_add_integer(taut_text *out, const fmpz_t value);

#endif
