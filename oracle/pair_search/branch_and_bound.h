/* The search for the vertices of the lower envelope over two parts: the isolated pairs that have
 * one more shortest path than the parts have dimensions. A search for the largest distance leaves
 * out the blocks that are below a floor, or hold no maximum. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_BRANCH_AND_BOUND_H
#define TAUT_ORACLE_PAIR_SEARCH_BRANCH_AND_BOUND_H

#include "oracle/pair_search/pair.h"
#include "oracle/pair_search/subsimplex.h"

/* All threads share it. */
typedef struct {
    const taut_search_space *space;
    bool seeks_maximum;
    _Atomic double lower_bound; /* a distance that some pair has; it rises as pairs are found */
    const taut_box *boxes[2];   /* blocks that miss these are left out; or NULL */
} taut_branch_and_bound;

/* A place that is not settled, and a bound there: an upper one on the distance, or for a centre a
 * lower one on the radius. */
typedef struct {
    double s[2], t[2]; /* in the frame */
    double bound;
    int unit; /* as a pair's */
} taut_undecided_box;

typedef TAUT_ARRAY(taut_undecided_box) taut_undecided_boxes;

/* A zeroed one is empty. */
typedef struct {
    taut_pair_list pairs;
    taut_undecided_boxes undecided_boxes;
    taut_undecided_boxes
        curve_samples; /* a pair on each curve along which enough paths are shortest */
    double unsearched; /* bounds the distance on what was left by being stopped, or is 0 */
} taut_search_result;

/* Adds what it finds between two tiles that have looked. */
taut_status taut_search_subsimplices(taut_search_result *found, taut_branch_and_bound *search,
                                     taut_context *context, const taut_subsimplex *s,
                                     const taut_subsimplex *t);

void taut_raise_lower_bound(taut_branch_and_bound *search, double lower_bound);

/* Adds a doubt at a pair. */
void taut_search_result_add_undecided(taut_search_result *found, const taut_pair *pair);

/* Bounds the distance on all that it holds or has left. */
double taut_search_result_bound(const taut_search_result *found);

/* Moves all of other to the end. */
void taut_search_result_absorb(taut_search_result *found, taut_search_result *other);
void taut_search_result_clear(taut_search_result *found);

/* Keeps the pairs of the largest distance, and the doubts that reach it. Once it is stopped, those
 * that only an exact comparison would place count as unsearched. */
taut_status taut_search_result_keep_farthest(taut_search_result *found, taut_context *context);

#endif
