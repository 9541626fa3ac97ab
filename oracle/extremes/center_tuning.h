/* The choices of the centre's branch and bound that only tune it. None of them discards
 * anything. Other values would change the running time, and what is left undecided, but no
 * proved answer. */
#ifndef TAUT_ORACLE_EXTREMES_CENTER_TUNING_H
#define TAUT_ORACLE_EXTREMES_CENTER_TUNING_H

#include "oracle/pair_search/tie_system.h"

enum {
    /* The centre nodes of a round are shared among the threads, whose number does not change it. */
    TAUT_CENTER_ROUND = 16,

    /* A length is small beside one that is so many times as large. */
    TAUT_CENTER_SMALL_RATIO = 24,

    /* So many local maxima of a centre node are followed, for its lower bound. */
    TAUT_MOST_FOLLOWED_MAXIMA = 6
};

/* Whether search nodes take over from the map of one point, given that point's eccentricity. */
static inline bool taut_center_wants_nodes(const taut_subsimplex *source, double eccentricity)
{
    return TAUT_CENTER_SMALL_RATIO * source->radius < eccentricity;
}

/* Which attempt its tie systems get, or -1 for none yet. A level counts halvings of the domain. */
static inline int taut_center_attempt(const taut_subsimplex *source, const taut_search_space *space)
{
    static const int levels[TAUT_LAST_ATTEMPT + 1] = {11, 18, 24, 30};
    int attempt = -1;
    while (attempt < TAUT_LAST_ATTEMPT &&
           ldexp(source->radius, levels[attempt + 1]) < space->extent)
        attempt++;
    return attempt;
}

/* A centre node is bisected, and its tie systems are not listed, if it has more candidate paths in
 * one search node, more local maxima, or more systems than these. Before the first attempt, they
 * are listed only to learn that there are none. */
static inline int taut_center_most_candidates(const taut_subsimplex *source)
{
    return taut_subsimplex_level(source) < 8 ? 12 : TAUT_MOST_CANDIDATES;
}

static inline int taut_center_most_maxima(int attempt)
{
    return attempt < 0 ? 40 : 400;
}

static inline int taut_center_most_systems(int attempt)
{
    return attempt < 0 ? 0 : 4000;
}

#endif
