/* A node of the branch and bound: a subsimplex for s and one for t, with their candidate paths.
 * A candidate path is an elementary function (Wang, Sections 3.1 and 5),
 *
 *   f(s, t) = d_{u,v}(s, t) = |su| + d(u, v) + |vt|,
 *
 * whose anchors u and v see into the two subsimplices. Two facts hold for every node, and pass
 * to its halves:
 *
 * - Each shortest path that bends, between two of its points, is among its candidates. A
 *   candidate is dropped only if it is longer than some path all over the node, or cannot be
 *   taut.
 * - d(s, t) <= high on it. If each g_i is a convex upper bound on d, and w_i are convex weights,
 *   then d <= sum_i w_i g_i, which is largest at a pair of corners. The g_i come from
 *   subsimplex.h, and the w_i from minimax_lp.h.
 *
 * A first node takes a step for each u and v. A half takes O(m) steps for the m candidates of its
 * parent, since each is compared with a bounded number of others. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_SEARCH_NODE_H
#define TAUT_ORACLE_PAIR_SEARCH_SEARCH_NODE_H

#include "oracle/pair_search/subsimplex.h"

enum { TAUT_MOST_TIED = 5, TAUT_MOST_CANDIDATES = 64 };

typedef struct {
    int anchors[2]; /* u and v, as indices into the anchors of the two subsimplices */
    taut_anchor_distance anchor_distance;
} taut_candidate_path;

typedef struct {
    const taut_search_space *space;
    taut_subsimplex subsimplices[2];
    TAUT_ARRAY(taut_candidate_path) candidates;
    bool ends_may_see_each_other; /* the straight path is not ruled out */
    double high;                  /* bounds the distance on the search node */
    double at_centres; /* is at most the distance between the centres, once it is tightened */
} taut_search_node;

/* These give false, and leave nothing to clear, if the distance is below the lower bound all
 * over the node. The first takes two subsimplices that have their anchors. It also gives false
 * if it is stopped, and the node's upper bound then still holds. */
taut_status taut_node_init(bool *is_high, taut_search_node *node, taut_context *context,
                           const taut_search_space *space, const taut_subsimplex *s,
                           const taut_subsimplex *t, double lower_bound);
bool taut_node_half(taut_search_node *out, const taut_search_node *node, int end, int half,
                    double lower_bound);
void taut_node_clear(taut_search_node *node);

/* Lowers the upper bound by the straight path and by means of paths, which cost more. Returns
 * whether it is still at least the lower bound. The node must be cleared either way. */
bool taut_node_tighten(taut_search_node *node, taut_kernel *kernel, double lower_bound);

/* In a tightened node: how far some t is at least from a corner, or the centre, of the
 * subsimplex for s. The bound is concave in s, so the least at the corners holds on the whole
 * subsimplex. */
double taut_node_farthest_bound(const taut_search_node *node, int corner);

/* Whether some motion of the ends lengthens every path, so that the distance has no maximum. */
bool taut_node_has_ascent_direction(const taut_search_node *node);

/* k = dim S + dim T. */
static inline int taut_node_dimension(const taut_search_node *node)
{
    return node->subsimplices[0].corners + node->subsimplices[1].corners - 2;
}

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

/* Encloses a sum of paths' lengths, each times a weight, on the search node. */
taut_interval taut_node_range(const taut_search_node *node, const int *candidates,
                              const double *weights, int count);

/* ---- ties.c ---- */

/* Paths that may all be shortest at one pair, with independent equations. */
typedef struct {
    int count, candidates[TAUT_MOST_TIED];
    bool looks_regular; /* on the node; this only tunes */
} taut_path_tie;

typedef TAUT_ARRAY(taut_path_tie) taut_ties;

/* Replaces the list by the ties that may fix t, and s too if it is to be fixed. Wherever
 * shortest paths do that, the equations of one of them are regular if those of any are. False if
 * there are more than so many candidate paths, or if it is stopped. */
bool taut_node_ties(taut_ties *ties, taut_kernel *kernel, const taut_search_node *node,
                    bool fixes_s, int most_candidates);

#endif
