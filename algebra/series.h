/* Truncated power series in one variable, with balls of doubles for coefficients. By Taylor's
 * theorem they enclose a function over m +- r with an error of O(r^k), for k = TAUT_SERIES_ORDER,
 * at a cost of O(k^2) for each term. */
#ifndef TAUT_ALGEBRA_SERIES_H
#define TAUT_ALGEBRA_SERIES_H

#include "algebra/function.h"

enum { TAUT_SERIES_ORDER = 6 };

/* The coefficients past the degree are zero. */
typedef struct {
    taut_ball at[TAUT_SERIES_ORDER + 1];
    int degree;
} taut_series;

/* A square root takes its operand twice. */
taut_series taut_series_apply(taut_term_kind kind, const taut_series *a, const taut_series *b);

/* Of each of some terms, given those of their variables. */
void taut_terms_in_series(taut_series *out, const taut_equations *terms,
                          const taut_series *variables);

/* These hold the function and its derivative at a step from the centre of the series, if the last
 * coefficient holds that of every point in between: it is then Lagrange's remainder. */
void taut_series_evaluate(taut_ball *value, taut_ball *slope, const taut_series *own,
                          taut_ball step);

#endif
