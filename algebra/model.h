/* Taylor models: a real function of one variable u, as a polynomial P and a bound e with
 *
 *   |f(u) - P(u)| <= e   for |u| <= 1.
 *
 * In an analytic model that holds on the complex disc, where f is analytic. Cauchy's estimate then
 * bounds f', and the maximum principle lets a known zero be divided out. Other models hold for real
 * u only. A model of degree 0 is a ball.
 *
 * The error is that of rounding plus O(r^(order + 1)), for a disc of r times the radius of
 * convergence. So a function of size eps is resolved by a precision and an order that are both
 * proportional to log(1 / eps), on a disc whose size does not depend on eps (Makino and Berz,
 * Taylor models and other validated functional inclusion methods, 2003). A product costs
 * O(order^2).
 *
 * Level 0 has doubles for coefficients, and is a filter. Level k has Arb's numbers of 2^(k + 6)
 * bits. Not in the paper. */
#ifndef TAUT_ALGEBRA_MODEL_H
#define TAUT_ALGEBRA_MODEL_H

#include "filters/expression.h"

enum { TAUT_ORDER_IN_DOUBLES = 6 };

typedef struct {
    int degree;
    bool is_analytic, in_doubles;
    double at[TAUT_ORDER_IN_DOUBLES + 1], error, norm; /* norm >= sum of |at[k]| */
    arb_ptr long_at;                                   /* the same three past level 0; exact */
    mag_t long_error, long_norm;
    int capacity;
} taut_model_struct;

typedef const taut_model_struct *taut_model;

/* Owns all models. Those made since some point are dropped by setting used back. A zeroed one is
 * empty. */
typedef struct {
    TAUT_ARRAY(taut_model_struct *) all;
    int used;
} taut_model_pool;

void taut_model_pool_clear(taut_model_pool *pool);

/* The operands of one operation have its level. */
typedef struct {
    taut_model_pool *pool;
    int level, order;
} taut_arithmetic;

static inline slong taut_level_bits(int level)
{
    return (slong)64 << level;
}

/* With an order that suits a disc of radius about 2^exponent. */
taut_arithmetic taut_arithmetic_for(taut_model_pool *pool, int level, slong exponent);

taut_model taut_model_of_ball(const taut_arithmetic *in, taut_ball ball);
taut_model taut_model_of_arb(const taut_arithmetic *in, const arb_t ball);
/* centre + sign 2^exponent u */
taut_model taut_model_linear(const taut_arithmetic *in, const arb_t centre, int sign,
                             slong exponent);

/* Affine arithmetic, for a box in two variables: at this order, u^2 and u^3 can stand for those.
 * Their three products have distinct degrees past it, so each goes to the error on its own. */
enum { TAUT_AFFINE_ORDER = 3 };

/* A ball, as the range of variable 0 or 1. Only bounds may be asked of what is made from it. */
taut_model taut_model_affine(const taut_arithmetic *in, const arb_t ball, int variable);

static inline taut_model taut_model_of_double(const taut_arithmetic *in, double value)
{
    return taut_model_of_ball(in, (taut_ball){value, 0});
}

taut_model taut_model_add(const taut_arithmetic *in, taut_model a, taut_model b);
taut_model taut_model_subtract(const taut_arithmetic *in, taut_model a, taut_model b);
taut_model taut_model_multiply(const taut_arithmetic *in, taut_model a, taut_model b);
/* a times a double. */
taut_model taut_model_scale(const taut_arithmetic *in, taut_model a, double factor);
/* ab + cd, and ab - cd. */
taut_model taut_model_dot(const taut_arithmetic *in, taut_model a, taut_model b, taut_model c,
                          taut_model d);
taut_model taut_model_minor(const taut_arithmetic *in, taut_model a, taut_model b, taut_model c,
                            taut_model d);
/* Its error is infinite if a may be zero. */
taut_model taut_model_inverse(const taut_arithmetic *in, taut_model a);
/* It holds wherever a is not negative. */
taut_model taut_model_sqrt(const taut_arithmetic *in, taut_model a);

/* a(u) / u, for a function that is exactly zero at u = 0; and u a(u). */
taut_model taut_model_over_u(const taut_arithmetic *in, taut_model a);
taut_model taut_model_times_u(const taut_arithmetic *in, taut_model a);
/* a(inner(u)), for |inner| <= 1. */
taut_model taut_model_compose(const taut_arithmetic *in, taut_model a, taut_model inner);
/* The polynomial alone, with another error; NULL stands for none. */
taut_model taut_model_with_error(const taut_arithmetic *in, taut_model a, const mag_t error);

/* The sign that it has for all u, or 0 if that is not proved. */
int taut_model_sign(taut_model a);
/* A ball that holds all its values. */
void taut_model_enclose(arb_t ball, taut_model a);
taut_ball taut_model_ball(taut_model a);
/* Upper bounds: on the sum of the sizes of P's coefficients, on e, and on |f|. */
void taut_model_norm(mag_t norm, taut_model a);
void taut_model_error(mag_t error, taut_model a);
void taut_model_bound(mag_t bound, taut_model a);
/* A lower bound on |f|. */
void taut_model_lower_bound(mag_t bound, taut_model a);
/* P's coefficient of u^k, exactly. */
void taut_model_coefficient(arb_t value, taut_model a, int k);

/* Zeros are sought for |u| <= TAUT_MODEL_RANGE, and one that is found is the only one for
 * |u| <= TAUT_MODEL_WIDE_RANGE. */
#define TAUT_MODEL_RANGE 0.875
#define TAUT_MODEL_WIDE_RANGE 0.9375

typedef enum { TAUT_NO_ZERO, TAUT_SIMPLE_ZERO, TAUT_ZEROS_UNKNOWN } taut_zero_count;

/* A simple zero comes with a ball for u, whose radius is at most 1/64. */
taut_zero_count taut_model_find_zero(taut_ball *zero, const taut_arithmetic *in, taut_model a);

#endif
