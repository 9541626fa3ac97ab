/* The farthest points of a moving source, and where their distances can balance.
 *
 * A farthest point t has one more shortest path than its part has dimensions, whose gradients in t
 * cancel under positive weights. Following those paths' tie as s moves gives a smooth function of
 * s, a peak, whose gradient is the mean of theirs under the same weights. At a centre no motion
 * lowers all peaks, so at most three of them have one height, and gradients with zero in their
 * hull. */
#ifndef TAUT_ORACLE_EXTREMES_PEAKS_H
#define TAUT_ORACLE_EXTREMES_PEAKS_H

#include "oracle/decomp/envelope/problem.h"

typedef struct {
    taut_target target;
    taut_ball at[2]; /* the target's coordinates */
    taut_interval height;
    taut_ball gradient[2]; /* along the source's part */
} taut_peak;

typedef TAUT_ARRAY(taut_peak) taut_peaks;
typedef TAUT_ARRAY(taut_problem) taut_problems;

/* Adds the peaks that may lie in a block that has been measured, and returns how many there are; or
 * -1 if it has too many ways to tell, or is stopped. */
int taut_peaks_add(taut_peaks *peaks, taut_kernel *kernel, const taut_block *block);

/* Appends a problem for each set of peaks that may balance in a tile. False, with only some of
 * them, if there are more than so many or if it is stopped. */
bool taut_peaks_balance(taut_problems *problems, taut_kernel *kernel, const taut_atlas *atlas,
                        const taut_tile *tile, const taut_peaks *peaks, int most);

#endif
