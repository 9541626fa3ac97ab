/* The sets of k + 1 candidate paths of a search node that may have a regular tie in it, listed
 * by backtracking. For m candidates that takes O(m^(k+1)) steps at most. A set is left out only
 * for one of these reasons:
 *
 * - The difference of two of its paths has no zero on the node (may_tie).
 * - Two of its anchors could both serve only in line with their end (may_tie). Each shortest
 *   path is in the node with the first and last obstacle vertex that it touches as its anchors,
 *   since those see a whole neighbourhood of its ends. So such anchors are never needed
 *   together.
 * - Its equations are dependent (may_become_regular). Take paths as edges between their first
 *   and last anchors: round a cycle, the alternating sum of their lengths is constant. And an
 *   end that moves in j dimensions is fixed only by j + 1 anchors.
 * - A linear combination of its equations has no zero on the node (may_have_solution). The
 *   combinations come from an approximate inverse of the Jacobian, and any would be sound.
 * - No pair of the node has two shortest paths (is_nearly_straight). */
#include "oracle/pair_search/search_node.h"

enum { STEPS_A_POLL = 256 };

typedef struct {
    taut_ties *ties;
    const taut_search_node *node;
    int dimensions[2]; /* that are to be fixed */
    int size;
    uint64_t fits[TAUT_MOST_CANDIDATES]; /* the later candidates that each may tie with */
    taut_path_tie tie;
    unsigned steps;
    bool is_stopped;
} lister;

/* Counts a step, and returns whether to go on. */
static bool goes_on(lister *l)
{
    l->is_stopped = l->is_stopped || (++l->steps % STEPS_A_POLL == 0 && taut_should_stop());
    return !l->is_stopped;
}

static bool may_tie(taut_kernel *kernel, const taut_search_node *node, int a, int b)
{
    taut_interval range = taut_node_range(node, (int[]){a, b}, (double[]){1, -1}, 2);
    if (range.low > 0 || range.high < 0)
        return false;
    const taut_anchors paths[] = {taut_candidate_anchors(node, a), taut_candidate_anchors(node, b)};
    for (int i = 0; i < 4; i++) {
        int end = i / 2, vertex = end ? paths[!(i % 2)].last : paths[!(i % 2)].first;
        if (taut_anchor_shortcuts(node->space, kernel, paths[i % 2], end, vertex))
            return false;
    }
    return true;
}

/* The first of some candidate paths that has the same anchor as one of them. */
static int first_with_anchor(const taut_search_node *node, const int *candidates, int index,
                             int end)
{
    int first = 0, anchor = taut_candidate_anchor_bounds(node, candidates[index], end)->cone.anchor;
    while (taut_candidate_anchor_bounds(node, candidates[first], end)->cone.anchor != anchor)
        first++;
    return first;
}

/* Whether the tie is a forest that can still get enough anchors. */
static bool may_become_regular(const lister *l)
{
    int trees[2][TAUT_MOST_TIED], distinct[2] = {0, 0};
    for (int i = 0; i < l->tie.count; i++) {
        int own[2];
        for (int end = 0; end < 2; end++) {
            int first = first_with_anchor(l->node, l->tie.candidates, i, end);
            distinct[end] += first == i;
            own[end] = trees[end][i] = first == i ? 2 * i + end : trees[end][first];
        }
        if (own[0] == own[1])
            return false;
        for (int j = 0; j < 2 * (i + 1); j++)
            trees[j % 2][j / 2] = trees[j % 2][j / 2] == own[1] ? own[0] : trees[j % 2][j / 2];
    }
    int missing = l->size - l->tie.count;
    return distinct[0] + missing > l->dimensions[0] && distinct[1] + missing > l->dimensions[1];
}

/* Gauss-Jordan on (matrix | identity). A pivot that is too small is raised, which leaves the
 * combination that nearly vanishes in the result. */
static void invert(double rows[][2 * TAUT_MOST_TIED], int size, double tiny)
{
    for (int column = 0; column < size; column++) {
        int best = column;
        for (int i = column; i < size; i++)
            best = fabs(rows[i][column]) > fabs(rows[best][column]) ? i : best;
        double pivot = fabs(rows[best][column]) > tiny ? rows[best][column] : tiny;
        for (int j = 0; j < 2 * size; j++) {
            double value = rows[best][j] / pivot;
            rows[best][j] = rows[column][j];
            rows[column][j] = value;
        }
        for (int i = 0; i < size; i++)
            for (int j = 2 * size - 1; i != column && j >= column; j--)
                rows[i][j] -= rows[i][column] * rows[column][j];
    }
}

static double rise(const taut_anchor_bounds *bounds, int corner)
{
    return (bounds->low[corner] + bounds->distances[corner] - bounds->low[0] -
            bounds->distances[0]) /
           2;
}

/* A combination of the equations that is about a coordinate in the search node, less its value
 * at the solution. If that has no zero, there is no solution. */
static bool may_be_zero(lister *l, const double *first, const double *second)
{
    double weights[TAUT_MOST_TIED] = {0};
    for (int i = 1; i < l->size; i++) {
        weights[i] = first[i - 1] + (second ? second[i - 1] : 0);
        weights[0] -= weights[i];
    }
    taut_interval range = taut_node_range(l->node, l->tie.candidates, weights, l->size);
    l->tie.looks_regular = l->tie.looks_regular && range.high - range.low < 1.25;
    return !(range.low > 0 || range.high < 0);
}

static bool may_have_solution(lister *l)
{
    int size = l->size - 1;
    double rows[TAUT_MOST_TIED][2 * TAUT_MOST_TIED] = {{0}};
    for (int i = 0; i < size; i++) {
        rows[i][size + i] = 1;
        for (int v = 0; v < size; v++) {
            int end = v >= l->dimensions[0], corner = 1 + v - end * l->dimensions[0];
            rows[i][v] =
                rise(taut_candidate_anchor_bounds(l->node, l->tie.candidates[i + 1], end), corner) -
                rise(taut_candidate_anchor_bounds(l->node, l->tie.candidates[0], end), corner);
        }
    }
    invert(rows, size, taut_rounding_slack(l->node->space));
    l->tie.looks_regular = true;
    for (int v = 0; v < size; v++) {
        bool ends_triangle =
            (v == 1 && l->dimensions[0] == 2) || (v == size - 1 && l->dimensions[1] == 2);
        if (!may_be_zero(l, rows[v] + size, NULL) ||
            (ends_triangle && !may_be_zero(l, rows[v] + size, rows[v - 1] + size)))
            return false;
    }
    return true;
}

static void extend(lister *l, uint64_t allowed)
{
    if (l->tie.count == l->size) {
        if (may_have_solution(l))
            TAUT_PUSH(l->ties, l->tie);
        return;
    }
    for (; __builtin_popcountll(allowed) >= l->size - l->tie.count && goes_on(l);
         allowed &= allowed - 1) {
        int candidate = l->tie.candidates[l->tie.count++] = __builtin_ctzll(allowed);
        if (may_become_regular(l))
            extend(l, allowed & l->fits[candidate]);
        l->tie.count--;
    }
}

/* Two shortest paths enclose an obstacle. They lie in the ellipse of their length about s and t, so
 * there is only one if that is thinner than any obstacle. For the length L = |st| + excess, its
 * minor axis is sqrt(L^2 - |st|^2) <= sqrt(2 L excess). Below, |st| is at least the projection of
 * t - s on a fixed unit vector, which leaves the excess convex, and so largest at corners. */
static bool is_nearly_straight(const taut_search_node *node)
{
    const taut_subsimplex *s = &node->subsimplices[0], *t = &node->subsimplices[1];
    double dx = t->at[TAUT_CENTRE].x - s->at[TAUT_CENTRE].x,
           dy = t->at[TAUT_CENTRE].y - s->at[TAUT_CENTRE].y;
    double length = sqrt(dx * dx + dy * dy) * (1 + 8 * TAUT_EPS), thinnest = node->space->thinnest;
    for (int candidate = 0; length > 0 && candidate < node->candidates.count; candidate++) {
        double excess = node->candidates.at[candidate].anchor_distance.length.high +
                        2 * taut_rounding_slack(node->space);
        for (int end = 0; end < 2; end++) {
            const taut_subsimplex *subsimplex = &node->subsimplices[end];
            double most = -INFINITY;
            for (int c = 0; c < subsimplex->corners; c++)
                most = fmax(most, taut_candidate_anchor_bounds(node, candidate, end)->high[c] +
                                      (end ? -1 : 1) *
                                          (subsimplex->at[c].x * dx + subsimplex->at[c].y * dy) /
                                          length);
            excess += most;
        }
        if (taut_above(2 * node->high * excess) < thinnest * thinnest)
            return true;
    }
    return false;
}

bool taut_node_ties(taut_ties *ties, taut_kernel *kernel, const taut_search_node *node,
                    bool fixes_s, int most_candidates)
{
    lister l = {.ties = ties,
                .node = node,
                .dimensions = {fixes_s * (node->subsimplices[0].corners - 1),
                               node->subsimplices[1].corners - 1}};
    l.size = l.dimensions[0] + l.dimensions[1] + 1;
    int count = node->candidates.count;
    TAUT_INVARIANT(l.size <= TAUT_MOST_TIED && most_candidates <= TAUT_MOST_CANDIDATES);
    ties->count = 0;
    if (count < l.size || node->subsimplices[0].anchors.count <= l.dimensions[0] ||
        node->subsimplices[1].anchors.count <= l.dimensions[1] ||
        (l.size > 1 && is_nearly_straight(node)))
        return true;
    if (count > most_candidates)
        return false;
    for (int a = 0; l.size > 1 && a < count; a++)
        for (int b = a + 1; b < count && goes_on(&l); b++)
            l.fits[a] |= (uint64_t)may_tie(kernel, node, a, b) << b;
    extend(&l, ~(uint64_t)0 >> (TAUT_MOST_CANDIDATES - count));
    return !l.is_stopped;
}
