/* The choices of the branch and bound over pairs that only tune it: when to list ties, when to
 * solve them and with what effort, and which end to bisect. None of them discards anything. Other
 * values would change the running time, and what is left undecided, but no vertex or maximum that
 * is proved. The level of a search node is the number of times that its larger subsimplex has been
 * halved in size. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_TUNING_H
#define TAUT_ORACLE_PAIR_SEARCH_TUNING_H

#include "oracle/pair_search/tie_system.h"

/* The end that is bisected next: 0 for s, 1 for t. */
static inline int taut_larger_end(const taut_search_node *node)
{
    const taut_subsimplex *subsimplices = node->subsimplices;
    return subsimplices[0].corners == 1 ||
           (subsimplices[1].corners > 1 && subsimplices[1].radius > subsimplices[0].radius);
}

static inline int taut_node_level(const taut_search_node *node)
{
    return taut_subsimplex_level(&node->subsimplices[taut_larger_end(node)]);
}

/* The ties among m candidate paths take up to m^5 steps to list. So a large node is bisected
 * instead, unless m is small. */
static inline int taut_most_candidates_at(int level)
{
    return level < 8 ? 14 : TAUT_MOST_CANDIDATES;
}

/* A search for the maximum lets its bounds work for some levels before it solves anything. */
enum { TAUT_FIRST_SOLVED_LEVEL_FOR_MAXIMUM = 4 };

/* Which attempt a tie system gets, or -1 for none yet. One that looks regular is tried at once, and
 * the others get ever more effort on ever smaller nodes. */
static inline int taut_attempt_at(int level, bool looks_regular)
{
    static const int levels[TAUT_LAST_ATTEMPT] = {10, 16, 24};
    int attempt = 0;
    while (attempt < TAUT_LAST_ATTEMPT && level >= levels[attempt])
        attempt++;
    return attempt > 0 || looks_regular ? attempt : -1;
}

/* The solver's effort in an attempt. */
static inline int taut_effort_of(int attempt)
{
    static const int efforts[TAUT_LAST_ATTEMPT + 1] = {24, 500, 2000, 30000};
    return efforts[attempt];
}

/* Whether a node that is still unsolved is reported as undecided, and not bisected again. */
static inline bool taut_is_last_level(int level)
{
    return taut_attempt_at(level, false) == TAUT_LAST_ATTEMPT;
}

#endif
