/* Refuses a compiler whose doubles are not those of IEEE 754. Every error bound assumes that each
 * operation is done as written and rounded once, and that infinities and NaNs behave.
 *
 * GCC shows its unsafe flags in macros. Clang shows only some, so configure also reads the flags.
 */
#ifndef TAUT_EXACT_FLOATING_POINT_H
#define TAUT_EXACT_FLOATING_POINT_H

#include <float.h>

#if defined __FAST_MATH__ || __FINITE_MATH_ONLY__ || defined __ASSOCIATIVE_MATH__ ||               \
    defined __RECIPROCAL_MATH__ || defined __NO_SIGNED_ZEROS__
#error "taut needs IEEE 754 arithmetic: build without -ffast-math and each flag that it implies"
#endif

/* On x87, a double may be rounded twice, and differently each time that it is used. */
#if FLT_EVAL_METHOD != 0 && FLT_EVAL_METHOD != 1 && FLT_EVAL_METHOD != 16
#error "taut needs IEEE 754 arithmetic: build without -mfpmath=387"
#endif

_Static_assert(sizeof 0.1 == sizeof(double),
               "taut needs IEEE 754 arithmetic: build without -fsingle-precision-constant");

#endif
