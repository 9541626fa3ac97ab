/* The vertices of the lower envelope L(F) over S x T, for two simplices S and T, by best-first
 * branch and bound. These are the isolated pairs (s, t) at which k + 1 elementary functions are
 * shortest, where k = dim S + dim T (Wang, Sections 3, 5 and 6). The method is not in the paper,
 * which enumerates overlays of shortest path maps (Section 5.1). No map is built here.
 *
 * A search node holds a piece of S x T, and every elementary function that may be shortest on
 * it. A node leaves the queue in one of four ways:
 *
 * - It is discarded, by a predicate that proves that it holds no wanted pair.
 * - It is solved: each set of k + 1 of its functions that may tie is given to the exact solver,
 *   and each solution is checked by the exact search for shortest paths.
 * - It is replaced by its two halves.
 * - It is reported as undecided, with an upper bound on the distance there.
 *
 * So every vertex at which some k + 1 of the functions have a regular tie is listed, or lies in
 * a node that is reported. A search for the maximum also discards nodes that are below a known
 * distance, or hold no local maximum. The step is visit() in branch_and_bound.c, where the
 * discards stand together; what only tunes is in tuning.h. Why this finds the diameter is in
 * oracle/extremes/diameter.c.
 *
 * There is no bound in n on the number of nodes. Their depth is bounded by tuning.h. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_BRANCH_AND_BOUND_H
#define TAUT_ORACLE_PAIR_SEARCH_BRANCH_AND_BOUND_H

#include "oracle/pair_search/pair.h"
#include "oracle/pair_search/subsimplex.h"

/* All threads share it. */
typedef struct {
    const taut_search_space *space;
    bool seeks_maximum;
    _Atomic double lower_bound; /* a distance that some pair has; it rises as pairs are found */
    const taut_box *boxes[2];   /* s and t are wanted only in these; or NULL */
} taut_branch_and_bound;

/* A pair in doubles, which only tells the user where to look. */
typedef struct {
    double s[2], t[2]; /* in the frame */
    /* In a box that is undecided: an upper bound on the distance there, or for a centre a lower one
     * on the radius. Otherwise 0. */
    double bound;
    int unit; /* as a pair's */
} taut_approximate_pair;

typedef TAUT_ARRAY(taut_approximate_pair) taut_approximate_pairs;

/* A zeroed one is empty. */
typedef struct {
    taut_pair_list pairs;
    taut_approximate_pairs undecided_boxes;
    /* Where k + 1 paths are proved shortest on a curve of ties, one pair of it for each S x T. */
    taut_approximate_pairs curve_samples;
    double unsearched; /* bounds the distance on what was left by being stopped, or is 0 */
} taut_search_result;

/* Adds what it finds in S x T. Both subsimplices must have their anchors. */
taut_status taut_search_subsimplices(taut_search_result *found, taut_branch_and_bound *search,
                                     taut_context *context, const taut_subsimplex *s,
                                     const taut_subsimplex *t);

void taut_raise_lower_bound(taut_branch_and_bound *search, double lower_bound);

/* Reports a pair as undecided. */
void taut_search_result_add_undecided(taut_search_result *found, const taut_pair *pair);

/* Bounds the distance on all that it holds or has left. */
double taut_search_result_bound(const taut_search_result *found);

/* Moves all of other to the end. */
void taut_search_result_absorb(taut_search_result *found, taut_search_result *other);
void taut_search_result_clear(taut_search_result *found);

/* Keeps the pairs of the largest distance, and the undecided boxes that may be as far. Once it
 * is stopped, pairs that only an exact comparison would rank count as unsearched. */
taut_status taut_search_result_keep_farthest(taut_search_result *found, taut_context *context);

#endif
