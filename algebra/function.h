/* A real function of one variable: a formula in it, and in square roots of quadratics that have no
 * real zero. A difference of elementary functions d_{u,v} (Wang, Section 3.1) is one, while s or t
 * moves along a line.
 *
 * Such functions are analytic. One whose polynomial in an exact ring (poly_ring.h) is zero is zero
 * everywhere. The converse holds for rational quadratics, since distinct monic ones have
 * independent square roots. An enclosure in doubles costs O(1) for each term. */
#ifndef TAUT_ALGEBRA_FUNCTION_H
#define TAUT_ALGEBRA_FUNCTION_H

#include "algebra/equations.h"

/* One equation, whose term is the last. */
typedef taut_equations taut_function;

void taut_function_init(taut_function *f, const taut_expression *e, int term);

/* Balls that hold some terms, and their derivatives by one variable, all over a box. slopes may be
 * NULL. */
void taut_terms_in_doubles(taut_ball *values, taut_ball *slopes, const taut_equations *terms,
                           const taut_ball *at, int variable);

static inline void taut_function_in_doubles(taut_ball *value, taut_ball *slope,
                                            const taut_function *f, taut_ball x)
{
    *value = (taut_ball){0, INFINITY};
    if (slope)
        *slope = *value;
    taut_terms_in_doubles(value, slope, f, &x, 0);
}

/* The same over middle +- radius, by Taylor's theorem. It costs more, but its error falls with a
 * high power of the radius, which matters where the terms nearly cancel. */
void taut_function_by_series(taut_ball *value, taut_ball *slope, const taut_function *f,
                             double middle, double radius);

/* The signs that a far longer series in Arb's balls proves for those two, or 0. */
void taut_function_by_long_series(int signs[2], const taut_function *f, double middle,
                                  double radius);

/* These two also take a function of several variables; the first sets them all to x. */
int taut_function_sign(taut_kernel *kernel, const taut_function *f, const fmpq_t x);

/* Whether it is proved to be zero everywhere. */
bool taut_function_vanishes(taut_kernel *kernel, const taut_function *f);

#endif
