/* A tile for s and one for t, with every bent path that may be shortest between them. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_SEARCH_NODE_H
#define TAUT_ORACLE_PAIR_SEARCH_SEARCH_NODE_H

#include "oracle/pair_search/subsimplex.h"

enum { TAUT_MOST_TIED = 5, TAUT_MOST_CANDIDATES = 64 };

typedef struct {
    int anchors[2];
    taut_anchor_distance anchor_distance;
} taut_candidate_path;

typedef struct {
    const taut_search_space *space;
    taut_subsimplex subsimplices[2];
    TAUT_ARRAY(taut_candidate_path) candidates;
    bool may_see;      /* the straight path is not ruled out */
    double high;       /* bounds the distance on the block */
    double at_centres; /* is at most the distance between the centres, once it has been measured */
} taut_search_node;

/* These give false, and leave nothing to clear, if the distance is below a floor all over the
 * block. The first takes two tiles that have looked. It also gives false if it is stopped, and the
 * block's bound then still holds. */
taut_status taut_node_init(bool *is_high, taut_search_node *node, taut_context *context,
                           const taut_search_space *space, const taut_subsimplex *s,
                           const taut_subsimplex *t, double lower_bound);
bool taut_node_half(taut_search_node *out, const taut_search_node *node, int end, int half,
                    double lower_bound);
void taut_node_clear(taut_search_node *node);

/* Tries the straight path and the means of paths, which cost more. It must be cleared whatever this
 * returns. */
bool taut_node_tighten(taut_search_node *node, taut_kernel *kernel, double lower_bound);

/* In a block that has been measured: how far some t is at least from a corner, or the centre, of
 * the tile for s. The bound is concave in s, so the least at the corners holds on the whole tile.
 */
double taut_node_farthest_bound(const taut_search_node *node, int corner);

/* Whether some motion of the ends lengthens every path, so that the distance has no maximum. */
bool taut_node_has_ascent_direction(const taut_search_node *node);

static inline const taut_anchor_bounds *taut_candidate_anchor_bounds(const taut_search_node *node,
                                                                     int candidate, int end)
{
    return &node->subsimplices[end].anchors.at[node->candidates.at[candidate].anchors[end]];
}

static inline taut_anchors taut_candidate_anchors(const taut_search_node *node, int candidate)
{
    return (taut_anchors){taut_candidate_anchor_bounds(node, candidate, 0)->cone.anchor,
                          taut_candidate_anchor_bounds(node, candidate, 1)->cone.anchor};
}

/* Encloses a sum of paths' lengths, each times a weight, on the block. */
taut_interval taut_node_range(const taut_search_node *node, const int *candidates,
                              const double *weights, int count);

/* ---- ties.c ---- */

/* Paths that may all be shortest at one pair, with independent equations. */
typedef struct {
    int count, candidates[TAUT_MOST_TIED];
    bool is_clear; /* their equations look regular on the block */
} taut_tie;

typedef TAUT_ARRAY(taut_tie) taut_ties;

/* Replaces the list by the ties that may fix t, and s too if it is to be fixed. Wherever shortest
 * paths do that, the equations of one of them are regular if those of any are. False if there are
 * more than so many ways, or if it is stopped. */
bool taut_node_ties(taut_ties *ties, taut_kernel *kernel, const taut_search_node *node,
                    bool fixes_s, int most_candidates);

#endif
