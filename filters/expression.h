/* Real numbers as formulas in +, -, * and square roots, so that a construction is written once and
 * its signs are still proved. This is lazy exact evaluation; it is not in the paper.
 *
 * An expression is one array of terms, each after its operands. A term is known by its index, and
 * those made since some point are dropped by setting the count back. Each carries a ball of doubles
 * from the moment it is made, at a cost of O(1). taut_term_sign reads that ball, and evaluation.c
 * has the stages that follow if it holds zero. */
#ifndef TAUT_FILTERS_EXPRESSION_H
#define TAUT_FILTERS_EXPRESSION_H

#include "filters/ball.h"
#include "filters/length.h"
#include "filters/predicates.h"

struct taut_expression;

/* Numbered lengths that are sums of square roots, whose differences are leaves of formulas. */
typedef struct taut_lengths {
    void (*add_difference)(taut_sqrt_sum *sum, const struct taut_lengths *lengths, int a, int b);
    /* A quicker enclosure, or NULL; false if there is none at that precision. */
    bool (*enclose_difference)(arb_t ball, const struct taut_lengths *lengths, int a, int b,
                               slong precision);
} taut_lengths;

/* Values for variables: a solution of a system, which algebra/solution.h provides. */
typedef struct taut_assignment {
    taut_ball *balls;
    void (*enclose)(arb_t ball, struct taut_assignment *assignment, int variable, slong precision);
    /* The sign of an expression's last term, whose variables may have this assignment or others. */
    int (*sign)(taut_kernel *kernel, const struct taut_expression *e);
} taut_assignment;

typedef enum {
    TAUT_TERM_INTEGER,
    TAUT_TERM_CONSTANT,
    TAUT_TERM_X_OFFSET,
    TAUT_TERM_Y_OFFSET,
    TAUT_TERM_DISTANCE,
    TAUT_TERM_LENGTHS,
    TAUT_TERM_VARIABLE,
    TAUT_TERM_SUM, /* the first that is no leaf */
    TAUT_TERM_DIFFERENCE,
    TAUT_TERM_PRODUCT,
    TAUT_TERM_SQRT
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
            union {
                const void *data;            /* a taut_sqrt_sum or a taut_lengths */
                taut_assignment *assignment; /* NULL for a variable that is free */
            };
            int a, b; /* the operands, the integer, the variable, or whether a sum is kept */
        };
    };
} taut_term;

/* A zeroed one is empty. Whatever its leaves point to must outlive it. Coordinates and lengths are
 * taken in units of 2^shift, which keeps products of high degree within the range of doubles. */
typedef struct taut_expression {
    TAUT_ARRAY(taut_term) terms;
    TAUT_ARRAY(taut_sqrt_sum *) kept;
    int shift;   /* it must not change once there are leaves */
    double unit; /* 2^-shift, or 0 until that is needed */
} taut_expression;

void taut_expression_clear(taut_expression *e);

int taut_term_integer(taut_expression *e, int value);
/* The sum as it is, in no unit. It must not change afterwards. */
int taut_term_constant(taut_expression *e, const taut_sqrt_sum *sum);
/* The same with a copy that the expression keeps. */
int taut_term_kept(taut_expression *e, const taut_sqrt_sum *sum);
/* And with a copy in the expression's unit. */
int taut_term_length(taut_expression *e, const taut_sqrt_sum *sum);
int taut_term_rational(taut_expression *e, const fmpq_t value);
/* A coordinate of to - from, and its length. */
int taut_term_offset(taut_expression *e, const taut_point *from, const taut_point *to,
                     taut_axis axis);
int taut_term_distance(taut_expression *e, const taut_point *from, const taut_point *to);
/* Length a less length b, which lie in the given intervals. */
int taut_term_lengths(taut_expression *e, const taut_lengths *lengths, int a, taut_interval of_a,
                      int b, taut_interval of_b);

int taut_term_variable(taut_expression *e, taut_assignment *assignment, int variable);

static inline taut_ball taut_ball_of(const arb_t ball)
{
    return taut_ball_rounded(arf_get_d(arb_midref(ball), ARF_RND_NEAR),
                             mag_get_d(arb_radref(ball)));
}

static inline taut_ball taut_term_apply(taut_term_kind operation, taut_ball a, taut_ball b)
{
    if (operation == TAUT_TERM_PRODUCT)
        return taut_ball_multiply(a, b);
    if (operation == TAUT_TERM_SQRT)
        return taut_ball_sqrt(a);
    return operation == TAUT_TERM_SUM ? taut_ball_add(a, b) : taut_ball_subtract(a, b);
}

int taut_term_operation(taut_expression *e, taut_term_kind kind, int a, int b);
int taut_term_add(taut_expression *e, int a, int b);
int taut_term_subtract(taut_expression *e, int a, int b);
int taut_term_multiply(taut_expression *e, int a, int b);
int taut_term_negate(taut_expression *e, int a);
/* a must not be negative. */
int taut_term_sqrt(taut_expression *e, int a);
/* ab + cd, and ab - cd. */
int taut_term_dot(taut_expression *e, int a, int b, int c, int d);
int taut_term_minor(taut_expression *e, int a, int b, int c, int d);

/* Doubles near the point base + (x, y) / w, with a bound on their error, for taut_cross_in_doubles.
 * The result has no exact coordinates. */
taut_point taut_term_approximate_point(const taut_expression *e, const taut_point *base, int x,
                                       int y, int w);

/* evaluation.c */

/* Appends to e what the given terms of another need, and changes them to their new numbers. */
void taut_expression_import(taut_expression *e, const taut_expression *other, int *terms,
                            int count);

/* The same, with the term that replace makes in e for each variable. */
typedef int (*taut_replacement)(taut_expression *e, const taut_term *variable, void *data);
void taut_expression_rewrite(taut_expression *e, const taut_expression *other, int *terms,
                             int count, taut_replacement replace, void *data);

/* Sets a sum that is 0 to a leaf that is no variable, and collects it. */
void taut_leaf_value(taut_sqrt_sum *value, const taut_term *leaf);

/* The balls of all terms, in a vector of that many; and of one, given those before it. */
void taut_expression_enclose(arb_ptr balls, const taut_expression *e, slong precision);
void taut_term_enclose(arb_ptr balls, const taut_expression *e, int term, slong precision);

/* A ball round the quotient of two terms, good to 40 bits of it or of 1. The second must not be
 * zero, and the quotient not huge. */
taut_ball taut_term_quotient(const taut_expression *e, int numerator, int denominator);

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
