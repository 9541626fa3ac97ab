/* Real numbers as formulas, so that a construction is written once and its signs are still proved.
 *
 * Each term carries a ball of doubles from the moment it is made. A sign that the ball leaves open
 * goes to Arb, and then to exact/tower.h. Terms are numbers in one array, each after its operands,
 * and those made since some point are dropped by setting the count back. */
#ifndef TAUT_FILTERS_EXPRESSION_H
#define TAUT_FILTERS_EXPRESSION_H

#include "filters/ball.h"
#include "filters/length.h"
#include "filters/predicates.h"

/* Numbered lengths that are sums of square roots, whose differences are leaves of formulas. */
typedef struct taut_lengths {
    void (*add_difference)(taut_root_sum *sum, const struct taut_lengths *lengths, int a, int b);
    /* A quicker way to its ball; false if there is none at that precision. */
    bool (*enclose_difference)(arb_t ball, const struct taut_lengths *lengths, int a, int b,
                               slong precision);
} taut_lengths;

typedef enum {
    TAUT_TERM_INTEGER,
    TAUT_TERM_CONSTANT,
    TAUT_TERM_X_OFFSET,
    TAUT_TERM_Y_OFFSET,
    TAUT_TERM_DISTANCE,
    TAUT_TERM_LENGTHS,
    TAUT_TERM_VARIABLE, /* of a function: see algebra/ */
    TAUT_TERM_SUM,      /* the first that is no leaf */
    TAUT_TERM_DIFFERENCE,
    TAUT_TERM_PRODUCT,
    TAUT_TERM_ROOT
} taut_term_kind;

typedef struct {
    taut_ball ball;
    taut_term_kind kind;
    int shift; /* a leaf is its quantity times 2^-shift */
    union {
        struct {
            const taut_point *from, *to;
        };
        struct {
            const void *source; /* a taut_root_sum or a taut_lengths */
            int a, b;           /* or the operands, or the integer */
        };
    };
} taut_term;

/* A zeroed one is empty. Whatever its leaves point to must outlive it. Coordinates and lengths are
 * taken in units of 2^shift, which keeps products of high degree within the range of doubles. */
typedef struct {
    TAUT_ARRAY(taut_term) terms;
    int shift;   /* it must not change once there are leaves */
    double unit; /* 2^-shift, or 0 until that is needed */
} taut_expression;

void taut_expression_clear(taut_expression *e);

int taut_term_integer(taut_expression *e, int value);
/* The sum as it is, in no unit. It must not change afterwards. */
int taut_term_constant(taut_expression *e, const taut_root_sum *sum);
/* A coordinate of to - from, and its length. */
int taut_term_offset(taut_expression *e, const taut_point *from, const taut_point *to,
                     taut_axis axis);
int taut_term_distance(taut_expression *e, const taut_point *from, const taut_point *to);
/* Length a less length b, which lie in the given intervals. */
int taut_term_lengths(taut_expression *e, const taut_lengths *lengths, int a, taut_interval of_a,
                      int b, taut_interval of_b);

int taut_term_variable(taut_expression *e);

static inline taut_ball taut_term_apply(taut_term_kind operation, taut_ball a, taut_ball b)
{
    if (operation == TAUT_TERM_PRODUCT)
        return taut_ball_multiply(a, b);
    if (operation == TAUT_TERM_ROOT)
        return taut_ball_root(a);
    return operation == TAUT_TERM_SUM ? taut_ball_add(a, b) : taut_ball_subtract(a, b);
}

int taut_term_add(taut_expression *e, int a, int b);
int taut_term_subtract(taut_expression *e, int a, int b);
int taut_term_multiply(taut_expression *e, int a, int b);
int taut_term_negate(taut_expression *e, int a);
/* a must not be negative. */
int taut_term_root(taut_expression *e, int a);
/* ab + cd, and ab - cd. */
int taut_term_dot(taut_expression *e, int a, int b, int c, int d);
int taut_term_minor(taut_expression *e, int a, int b, int c, int d);

/* Doubles near the point anchor + (x, y) / w, with a bound on their error, for
 * taut_cross_in_doubles. The result has no exact coordinates. */
taut_point taut_term_blurred_point(const taut_expression *e, const taut_point *anchor, int x, int y,
                                   int w);

/* evaluation.c */

/* Appends to e what the given terms of another need, and changes them to their new numbers. */
void taut_expression_import(taut_expression *e, const taut_expression *other, int *terms,
                            int count);

/* The balls of all terms, in a vector of that many. */
void taut_expression_enclose(arb_ptr balls, const taut_expression *e, slong precision);
/* The same with a ball for the variable. */
void taut_expression_enclose_at(arb_ptr balls, const taut_expression *e, const arb_t variable,
                                slong precision);

int taut_term_sign_slowly(taut_kernel *kernel, const taut_expression *e, int term);

static inline int taut_term_sign(taut_kernel *kernel, const taut_expression *e, int term)
{
    int sign = kernel->filters ? taut_ball_sign(e->terms.at[term].ball) : 0;
    if (sign != 0) {
        kernel->decided.doubles++;
        return sign;
    }
    return taut_term_sign_slowly(kernel, e, term);
}

#endif
