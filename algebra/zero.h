/* Real zeros of functions: isolated, refined to any precision, and compared exactly. */
#ifndef TAUT_ALGEBRA_ZERO_H
#define TAUT_ALGEBRA_ZERO_H

#include "algebra/function.h"
#include "exact/tower.h"

typedef enum {
    TAUT_ZERO_RATIONAL,  /* low = high */
    TAUT_ZERO_SIMPLE,    /* the function is strictly monotone on [low, high], and changes sign */
    TAUT_ZERO_ALGEBRAIC, /* the only real root of its minimal polynomial there. It is where a
                          * conjugate of the function is zero, and the function too for all that
                          * balls have shown */
    TAUT_ZERO_CLUSTER    /* any number of zeros, or none */
} taut_zero_kind;

typedef struct {
    taut_zero_kind kind;
    bool is_simple; /* the derivative is not zero there, whatever its kind has become */
    bool is_final;  /* it came of resolving a cluster */
    fmpq_t low, high;
    double below, above;           /* the same, rounded outwards */
    const taut_function *function; /* NULL for a rational that was given */
    fmpz_poly_t minimal;           /* zero until it is known */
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

/* Appends what a cluster holds, by Arb and then by the function's norm. Only where the norm is too
 * large do narrower clusters remain. */
void taut_zeros_resolve(taut_zeros *zeros, taut_kernel *kernel, const taut_zero *cluster);

/* Narrows it to 2^-bits, unless it is a cluster. */
void taut_zero_refine(taut_zero *zero, taut_kernel *kernel, slong bits);
void taut_zero_enclose(arb_t ball, const taut_zero *zero, slong precision);

/* Turns it into a rational if it is one of modest height, and says whether it is one now. */
bool taut_zero_try_rational(taut_zero *zero, taut_kernel *kernel);

/* False for a cluster, or if the norm is too large. */
bool taut_zero_find_minimal(taut_zero *zero, taut_kernel *kernel);

/* The sign of a - b; TAUT_UNKNOWN_SIGN if a cluster is in the way, or if two zeros agree to
 * thousands of bits and a norm is too large. */
int taut_zero_compare(taut_kernel *kernel, taut_zero *a, taut_zero *b);

#endif
