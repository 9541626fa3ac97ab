/* Pseudo-random bits, the same on every machine. They balance structures and decide no answer. */
#ifndef TAUT_EXACT_SUPPORT_RANDOM_H
#define TAUT_EXACT_SUPPORT_RANDOM_H

#include <stdint.h>

/* The high half of a linear congruential generator with Knuth's MMIX constants. */
static inline uint32_t taut_random(uint64_t *state)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(*state >> 32);
}

#endif
