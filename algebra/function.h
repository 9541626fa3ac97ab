/* A real function of one variable: a formula in it, and in square roots of quadratics that have no
 * real zero. Such functions are analytic, and distinct monic quadratics have independent roots. */
#ifndef TAUT_ALGEBRA_FUNCTION_H
#define TAUT_ALGEBRA_FUNCTION_H

#include "filters/expression.h"

#include <flint/fmpz_poly.h>

/* Its value is the last term. Whatever its leaves point to must outlive it. */
typedef struct {
    taut_expression expression;
} taut_function;

void taut_function_init(taut_function *f, const taut_expression *e, int term);
void taut_function_clear(taut_function *f);

/* Balls that hold the value, and the derivative, all over the ball x. slope may be NULL. */
void taut_function_in_doubles(taut_ball *value, taut_ball *slope, const taut_function *f,
                              taut_ball x);
void taut_function_in_balls(arb_t value, arb_t slope, const taut_function *f, const arb_t x,
                            slong precision);

int taut_function_sign(taut_kernel *kernel, const taut_function *f, const fmpq_t x);

/* Whether it is zero everywhere. */
bool taut_function_vanishes(taut_kernel *kernel, const taut_function *f);

/* The product of its conjugates: an integer polynomial that is not zero unless the function is, and
 * has all its zeros. False if it has too many roots, or its degree could pass TAUT_LARGEST_NORM. */
bool taut_function_norm(fmpz_poly_t norm, const taut_function *f);

#endif
