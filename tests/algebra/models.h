/* What the tests of Taylor models and of formulas share. */
#ifndef TAUT_TESTS_ALGEBRA_MODELS_H
#define TAUT_TESTS_ALGEBRA_MODELS_H

#include "tests/support/support.h"

#include "algebra/model.h"

/* Of the true values; several times that of the highest level tested. */
enum { TRUE_BITS = 1200, LEVELS = 3 };

/* Its pool is released when the test ends. */
taut_arithmetic kept_arithmetic(int level, slong exponent);

/* Between -1 and 1, with all of its bits in use. */
double random_fraction(void);

/* False if |value - P(u)| > e is proved. */
bool model_holds(taut_model a, const acb_t u, const acb_t value);

/* Whether e < 2^exponent. */
bool has_error_below(taut_model a, slong exponent);

#endif
