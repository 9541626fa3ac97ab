/* Real zeros of functions of one variable: isolated, refined to any precision, and compared
 * exactly. The events on an obstacle edge are such zeros (Wang, Section 4.1.1).
 *
 * Most stay an interval that was found in doubles (isolation.c), and become a solution (solution.h)
 * only when more is asked of them. Disjoint intervals give the order at once. Otherwise the zero
 * test (sign.c) decides whether two are equal, and unequal ones are refined until they part. */
#ifndef TAUT_ALGEBRA_ZERO_H
#define TAUT_ALGEBRA_ZERO_H

#include "algebra/function.h"
#include "algebra/solution.h"

#include <flint/fmpz_poly.h>

/* Until an isolated zero has its solution, the function is strictly monotone on [low, high]. */
typedef enum {
    TAUT_ZERO_RATIONAL, /* low = high */
    TAUT_ZERO_ISOLATED, /* the only one in [low, high] */
    TAUT_ZERO_CLUSTER   /* any number of zeros, or none */
} taut_zero_kind;

typedef struct {
    taut_zero_kind kind;
    bool is_simple;       /* the derivative is not zero there */
    bool is_from_cluster; /* it came of resolving a cluster */
    fmpq_t low, high;
    double below, above;           /* the same, rounded outwards */
    const taut_function *function; /* NULL for a rational that was given */
    taut_solution *solution;       /* or NULL */
} taut_zero;

/* The zeros belong to the list, and do not move. */
typedef TAUT_ARRAY(taut_zero *) taut_zeros;

taut_zero *taut_zeros_add(taut_zeros *zeros, taut_zero_kind kind, const taut_function *f,
                          const fmpq_t low, const fmpq_t high);
void taut_zeros_clear(taut_zeros *zeros);

/* isolation.c. Appends, in order, simple zeros and clusters that hold all zeros in [low, high] of a
 * function that is not zero everywhere. It uses doubles only, and so is quick. */
void taut_zeros_isolate(taut_zeros *zeros, taut_kernel *kernel, const taut_function *f, double low,
                        double high);

/* Appends what a cluster holds, and maybe zeros just beside it. A narrower cluster remains only
 * where a multiple zero has no proof; a zero of another function there, or NULL, may give one. */
void taut_zeros_resolve(taut_zeros *zeros, taut_kernel *kernel, const taut_zero *cluster,
                        taut_zero *hint);

/* Of an isolated zero. */
taut_solution *taut_zero_solution(taut_zero *zero, taut_kernel *kernel);

/* Of one that is no cluster. */
int taut_zero_term(taut_expression *e, taut_kernel *kernel, taut_zero *zero);

/* Narrows it to 2^-bits, unless it is a cluster. */
void taut_zero_refine(taut_zero *zero, taut_kernel *kernel, slong bits);

/* Turns it into a rational if it is one of modest height, and says whether it is one now. */
bool taut_zero_try_rational(taut_zero *zero, taut_kernel *kernel);

/* Its minimal polynomial. False for a cluster, on a stop, or if the function's norm is too large.
 */
bool taut_zero_minimal(fmpz_poly_t minimal, taut_zero *zero, taut_kernel *kernel);

/* The sign of a - b; TAUT_UNKNOWN_SIGN if a cluster is in the way, an equality has no proof, or a
 * stop came first. */
int taut_zero_compare(taut_kernel *kernel, taut_zero *a, taut_zero *b);

#endif
