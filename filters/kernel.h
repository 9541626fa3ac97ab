/* What every predicate is handed: whether it may use doubles, and where it counts its decision.
 * One thread uses a kernel at a time.
 *
 * The bounds in this folder take eps = 2^-52 as the relative error of one operation, twice what
 * rounding to nearest gives, so they hold in every rounding mode. A fused multiply-add only omits
 * a rounding. Coordinates that filters use stay below 2^400, so no product of two overflows, and
 * TAUT_UNDERFLOW covers what underflow can lose. */
#ifndef TAUT_FILTERS_KERNEL_H
#define TAUT_FILTERS_KERNEL_H

#include "exact/sqrt_sum.h"

#define TAUT_EPS 0x1p-52
#define TAUT_UNDERFLOW 0x1p-500
#define TAUT_LARGEST_FILTERED_BITS 400

typedef struct {
    uint64_t doubles; /* a floating-point filter */
    uint64_t words;   /* exactly, in machine integers */
    uint64_t balls;   /* an Arb ball that excludes zero */
    uint64_t exact;   /* exactly, in integers of any size */
} taut_decisions;

typedef struct {
    bool filters;
    taut_decisions decided;
    /* Signs that had no proof, within the limits or before a stop, and were taken as zero to let
     * the work end. Whatever was computed while this grew is undecided. */
    uint64_t unproved_signs;
} taut_kernel;

static inline int taut_sign_or_unproved(taut_kernel *kernel, int sign)
{
    kernel->unproved_signs += sign == TAUT_UNKNOWN_SIGN;
    return sign == TAUT_UNKNOWN_SIGN ? 0 : sign;
}

#endif
