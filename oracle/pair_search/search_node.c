#include "oracle/pair_search/search_node.h"

#include "oracle/pair_search/minimax_lp.h"
#include "oracle/visibility/walk.h"

/* Tuning: a long list of candidates is compared with its best few only. */
enum { SHORT_LIST = 40, FEW_BEST = 6 };

static double largest(const double *values, int count)
{
    double most = values[0];
    for (int c = 1; c < count; c++)
        most = values[c] > most ? values[c] : most;
    return most;
}

static double least(const double *values, int count)
{
    double value = values[0];
    for (int c = 1; c < count; c++)
        value = values[c] < value ? values[c] : value;
    return value;
}

/* With room for the rounding of sums, as the anchor bounds have. */
static taut_anchor_distance padded(taut_anchor_distance anchor_distance)
{
    anchor_distance.length.low *= 1 - 256 * TAUT_EPS;
    anchor_distance.length.high *= 1 + 256 * TAUT_EPS;
    return anchor_distance;
}

static double candidate_high(const taut_search_node *node, int candidate)
{
    return largest(taut_candidate_anchor_bounds(node, candidate, 0)->high,
                   node->subsimplices[0].corners) +
           largest(taut_candidate_anchor_bounds(node, candidate, 1)->high,
                   node->subsimplices[1].corners) +
           node->candidates.at[candidate].anchor_distance.length.high;
}

static double candidate_low(const taut_search_node *node, int candidate)
{
    return least(taut_candidate_anchor_bounds(node, candidate, 0)->low,
                 node->subsimplices[0].corners) +
           least(taut_candidate_anchor_bounds(node, candidate, 1)->low,
                 node->subsimplices[1].corners) +
           node->candidates.at[candidate].anchor_distance.length.low;
}

/* Whether the tangent plane of one candidate is above a convex upper bound of another. Their
 * difference is concave, so the corners show it. */
static bool is_longer(const taut_search_node *node, int candidate, int other)
{
    double gap = node->candidates.at[candidate].anchor_distance.length.low -
                 node->candidates.at[other].anchor_distance.length.high;
    for (int end = 0; end < 2; end++) {
        const taut_anchor_bounds *a = taut_candidate_anchor_bounds(node, candidate, end),
                                 *b = taut_candidate_anchor_bounds(node, other, end);
        double gaps[3] = {0};
        for (int c = 0;
             (a != b || !a->sees_whole_subsimplex) && c < node->subsimplices[end].corners; c++)
            gaps[c] = a->low[c] - b->high[c];
        gap += least(gaps, node->subsimplices[end].corners);
    }
    return gap > 0;
}

/* Whether a path from some of these points through an anchor to some of those can make one of
 * the allowed turns. The turn is bilinear, so the corners show it. */
static bool may_turn(const taut_point *anchor, unsigned allowed_turns, const taut_point *from,
                     int from_count, const taut_point *to, int to_count)
{
    for (int i = 0; allowed_turns && i < from_count * to_count; i++) {
        int sign;
        if (!taut_cross_in_doubles(&sign, &from[i / to_count], anchor, anchor, &to[i % to_count]) ||
            allowed_turns & (sign > 0 ? 1U : 2U))
            return true;
    }
    return false;
}

static unsigned reversed(unsigned allowed_turns)
{
    return (allowed_turns & 1) << 1 | allowed_turns >> 1;
}

/* If the candidate is shortest, it is taut with every shortest path between its anchors. So
 * testing one of those loses nothing. */
static bool may_be_taut(const taut_search_node *node, int candidate)
{
    const taut_domain *domain = node->space->domain;
    taut_anchors anchors = taut_candidate_anchors(node, candidate);
    for (int end = 0; end < 2; end++) {
        const taut_subsimplex *own = &node->subsimplices[end], *other = &node->subsimplices[!end];
        int anchor = end ? anchors.last : anchors.first;
        taut_anchor_distance anchor_distance = node->candidates.at[candidate].anchor_distance;
        const taut_point *next =
            taut_vertex_point(domain, end ? anchor_distance.previous : anchor_distance.second);
        bool bends_once = anchors.first == anchors.last;
        unsigned onward = bends_once
                              ? taut_candidate_anchor_bounds(node, candidate, !end)->allowed_turns
                              : taut_allowed_turns_at(domain, anchor, next);
        if (!may_turn(taut_vertex_point(domain, anchor),
                      taut_candidate_anchor_bounds(node, candidate, end)->allowed_turns &
                          reversed(onward),
                      own->at, own->corners, bends_once ? other->at : next,
                      bends_once ? other->corners : 1))
            return false;
    }
    return true;
}

static void drop_unused_anchors(taut_search_node *node)
{
    for (int end = 0; end < 2; end++) {
        taut_subsimplex *subsimplex = &node->subsimplices[end];
        int *renamed = taut_filled(subsimplex->anchors.count, -1), kept = 0;
        for (int i = 0; i < node->candidates.count; i++)
            renamed[node->candidates.at[i].anchors[end]] = 0;
        for (int i = 0; i < subsimplex->anchors.count; i++)
            if (renamed[i] == 0)
                subsimplex->anchors.at[renamed[i] = kept++] = subsimplex->anchors.at[i];
        for (int i = 0; i < node->candidates.count; i++)
            node->candidates.at[i].anchors[end] = renamed[node->candidates.at[i].anchors[end]];
        subsimplex->anchors.count = kept;
        free(renamed);
    }
}

/* The candidate paths with the least upper bounds, in that order. Returns how many have a bound. */
static int list_best(int *best, double *highs, const taut_search_node *node, int most)
{
    int count = 0;
    for (int candidate = 0; candidate < node->candidates.count; candidate++) {
        double high = candidate_high(node, candidate);
        if (isinf(high) || (count == most && high >= highs[most - 1]))
            continue;
        int at = count < most ? count++ : most - 1;
        for (; at > 0 && highs[at - 1] > high; at--) {
            best[at] = best[at - 1];
            highs[at] = highs[at - 1];
        }
        best[at] = candidate;
        highs[at] = high;
    }
    return count;
}

/* The discard of a candidate: all over the node it is longer than d or than another path, or it
 * could be shortened at an anchor. */
static bool is_never_shortest(const taut_search_node *node, int candidate, const int *best,
                              int count)
{
    if (candidate_low(node, candidate) > node->high)
        return true;
    for (int i = 0; i < count; i++)
        if (is_longer(node, candidate, best[i]))
            return true;
    return !may_be_taut(node, candidate);
}

static void prune(taut_search_node *node)
{
    int best[SHORT_LIST], kept = 0;
    double highs[SHORT_LIST];
    int count =
        list_best(best, highs, node, node->candidates.count > SHORT_LIST ? FEW_BEST : SHORT_LIST);
    node->high = count > 0 ? fmin(node->high, highs[0]) : node->high;
    bool *stays = TAUT_NEW(bool, node->candidates.count);
    for (int candidate = 0; candidate < node->candidates.count; candidate++)
        stays[candidate] = !is_never_shortest(node, candidate, best, count);
    for (int candidate = 0; candidate < node->candidates.count; candidate++)
        if (stays[candidate])
            node->candidates.at[kept++] = node->candidates.at[candidate];
    node->candidates.count = kept;
    free(stays);
    drop_unused_anchors(node);
}

static bool keep_if_high(taut_search_node *node, double lower_bound)
{
    if (node->high >= lower_bound)
        prune(node);
    if (node->high < lower_bound)
        taut_node_clear(node);
    return node->high >= lower_bound;
}

static taut_subsimplex copy_subsimplex(const taut_subsimplex *subsimplex)
{
    taut_subsimplex copy = *subsimplex;
    copy.anchors.at = NULL;
    copy.anchors.count = copy.anchors.capacity = 0;
    TAUT_RESERVE(&copy.anchors, subsimplex->anchors.count);
    for (int i = 0; i < subsimplex->anchors.count; i++)
        TAUT_PUSH(&copy.anchors, subsimplex->anchors.at[i]);
    return copy;
}

/* The upper bound falls as the pairs of anchors are gone through, so most are never stored. */
static taut_status list_candidates(taut_search_node *node, taut_context *context,
                                   const taut_subsimplex *s, const taut_subsimplex *t,
                                   double lower_bound)
{
    taut_interval *lasts = TAUT_NEW(taut_interval, t->anchors.count);
    for (int j = 0; j < t->anchors.count; j++)
        lasts[j] = (taut_interval){least(t->anchors.at[j].low, t->corners),
                                   largest(t->anchors.at[j].high, t->corners)};
    taut_status status = taut_poll(context);
    for (int i = 0; status == TAUT_OK && node->high >= lower_bound && i < s->anchors.count; i++) {
        const taut_anchor_bounds *bounds = &s->anchors.at[i];
        const taut_anchor_distance *row =
            taut_anchor_distances_from(node->space, context, bounds->cone.anchor);
        if (!row || (t->anchors.count > SHORT_LIST && taut_is_stopped(context))) {
            status = TAUT_STOPPED;
            break;
        }
        double low = least(bounds->low, s->corners), high = largest(bounds->high, s->corners);
        for (int j = 0; j < t->anchors.count; j++) {
            taut_anchor_distance anchor_distance =
                padded(row[node->space->index_of[t->anchors.at[j].cone.anchor]]);
            if (anchor_distance.second < 0 ||
                low + anchor_distance.length.low + lasts[j].low > node->high)
                continue;
            TAUT_PUSH(&node->candidates, (taut_candidate_path){{i, j}, anchor_distance});
            double whole = high + anchor_distance.length.high + lasts[j].high;
            node->high = whole < node->high ? whole : node->high;
        }
    }
    free(lasts);
    return status;
}

taut_status taut_node_init(bool *is_high, taut_search_node *node, taut_context *context,
                           const taut_search_space *space, const taut_subsimplex *s,
                           const taut_subsimplex *t, double lower_bound)
{
    *node = (taut_search_node){.space = space, .ends_may_see_each_other = true, .high = INFINITY};
    *is_high = false;
    if (list_candidates(node, context, s, t, lower_bound) != TAUT_OK) {
        taut_node_clear(node);
        return TAUT_STOPPED;
    }
    for (int end = 0; node->high >= lower_bound && end < 2; end++)
        node->subsimplices[end] = copy_subsimplex(end ? t : s);
    *is_high = keep_if_high(node, lower_bound);
    return TAUT_OK;
}

bool taut_node_half(taut_search_node *out, const taut_search_node *node, int end, int half,
                    double lower_bound)
{
    const taut_subsimplex *whole = &node->subsimplices[end];
    TAUT_INVARIANT(whole->corners > 1);
    *out = (taut_search_node){.space = node->space,
                              .ends_may_see_each_other = node->ends_may_see_each_other,
                              .high = node->high};
    out->subsimplices[!end] = copy_subsimplex(&node->subsimplices[!end]);
    taut_subsimplex *subsimplex = &out->subsimplices[end];
    *subsimplex = taut_subsimplex_half(whole, node->space, half);
    int *renamed = taut_filled(whole->anchors.count, -1);
    for (int i = 0; i < whole->anchors.count; i++) {
        taut_anchor_bounds bounds = whole->anchors.at[i];
        if (!taut_anchor_bounds_narrow(&bounds, subsimplex, node->space))
            continue;
        renamed[i] = subsimplex->anchors.count;
        TAUT_PUSH(&subsimplex->anchors, bounds);
    }
    for (int i = 0; i < node->candidates.count; i++) {
        taut_candidate_path candidate = node->candidates.at[i];
        candidate.anchors[end] = renamed[candidate.anchors[end]];
        if (candidate.anchors[end] >= 0)
            TAUT_PUSH(&out->candidates, candidate);
    }
    free(renamed);
    return keep_if_high(out, lower_bound);
}

void taut_node_clear(taut_search_node *node)
{
    taut_subsimplex_clear(&node->subsimplices[0]);
    taut_subsimplex_clear(&node->subsimplices[1]);
    TAUT_RELEASE(&node->candidates);
}

static bool centres_see(const taut_search_node *node, taut_kernel *kernel)
{
    taut_point centres[2];
    int wedges[2];
    for (int end = 0; end < 2; end++) {
        taut_point_init(&centres[end]);
        taut_subsimplex_centre(&centres[end], &node->subsimplices[end]);
        wedges[end] = node->subsimplices[end].simplex->only_wedge;
    }
    taut_site site = node->subsimplices[0].simplex->site;
    site = site.half_edge < 0 ? taut_locate(kernel, node->space->domain, &centres[0]) : site;
    site.point = &centres[0];
    bool see = taut_sees(kernel, node->space->domain, &site, &centres[1], wedges);
    taut_point_clear(&centres[0]);
    taut_point_clear(&centres[1]);
    return see;
}

static double rounding_of(const taut_search_node *node)
{
    return 2 * (taut_rounding_slack(node->space) + 2 * node->subsimplices[0].at[0].error);
}

/* The distance changes no faster than its ends move. So if the centres are much farther apart
 * than in a straight line, no two points of the search node see each other. */
static void try_straight_path(taut_search_node *node, taut_kernel *kernel)
{
    const taut_subsimplex *s = &node->subsimplices[0], *t = &node->subsimplices[1];
    taut_interval straight = taut_distance_bounds(&s->at[TAUT_CENTRE], &t->at[TAUT_CENTRE]);
    double radii = s->radius + t->radius;
    node->at_centres = INFINITY;
    for (int candidate = 0; candidate < node->candidates.count; candidate++)
        node->at_centres =
            fmin(node->at_centres, taut_candidate_anchor_bounds(node, candidate, 0)->at_centre +
                                       taut_candidate_anchor_bounds(node, candidate, 1)->at_centre +
                                       node->candidates.at[candidate].anchor_distance.length.low);
    node->at_centres -= rounding_of(node);
    if (!node->ends_may_see_each_other)
        return;
    if (node->candidates.count > 0 && !centres_see(node, kernel)) {
        node->ends_may_see_each_other = node->at_centres <= straight.high + 2 * radii;
        return;
    }
    node->at_centres = straight.low;
    node->high = fmin(node->high, straight.high + radii);
    prune(node);
}

/* d is at most any mean of upper bounds on it, and such a mean is largest at a pair of corners. */
static void try_means(taut_search_node *node)
{
    int best[TAUT_LARGEST_MINIMAX_LP], corners = node->subsimplices[1].corners;
    double highs[TAUT_LARGEST_MINIMAX_LP], weights[TAUT_LARGEST_MINIMAX_LP], high = 0;
    taut_minimax_lp minimax_lp;
    minimax_lp.rows = list_best(best, highs, node, TAUT_LARGEST_MINIMAX_LP);
    minimax_lp.columns = node->subsimplices[0].corners * corners;
    if (minimax_lp.rows < 2)
        return;
    for (int i = 0; i < minimax_lp.rows; i++)
        for (int c = 0; c < minimax_lp.columns; c++)
            minimax_lp.costs[i][c] =
                taut_candidate_anchor_bounds(node, best[i], 0)->high[c / corners] +
                taut_candidate_anchor_bounds(node, best[i], 1)->high[c % corners] +
                node->candidates.at[best[i]].anchor_distance.length.high;
    taut_minimax_lp_solve(weights, &minimax_lp);
    for (int c = 0; c < minimax_lp.columns; c++) {
        double mean = 0;
        for (int i = 0; i < minimax_lp.rows; i++)
            mean += weights[i] * minimax_lp.costs[i][c];
        high = fmax(high, mean);
    }
    node->high = fmin(node->high, high);
}

bool taut_node_tighten(taut_search_node *node, taut_kernel *kernel, double lower_bound)
{
    if (lower_bound > 0)
        try_means(node);
    if (node->high >= lower_bound)
        try_straight_path(node, kernel);
    return node->high >= lower_bound;
}

/* The linear program picks a point t at which the least of the tangent planes is high. */
double taut_node_farthest_bound(const taut_search_node *node, int corner)
{
    taut_minimax_lp minimax_lp;
    minimax_lp.rows = node->subsimplices[1].corners;
    minimax_lp.columns = node->candidates.count;
    if (node->ends_may_see_each_other || minimax_lp.columns == 0 ||
        minimax_lp.columns > TAUT_LARGEST_MINIMAX_LP)
        return 0;
    for (int candidate = 0; candidate < minimax_lp.columns; candidate++) {
        const taut_anchor_bounds *first = taut_candidate_anchor_bounds(node, candidate, 0);
        double start = (corner == TAUT_CENTRE ? first->at_centre : first->low[corner]) +
                       node->candidates.at[candidate].anchor_distance.length.low;
        for (int c = 0; c < minimax_lp.rows; c++)
            minimax_lp.costs[c][candidate] =
                -(start + taut_candidate_anchor_bounds(node, candidate, 1)->low[c]);
    }
    double weights[TAUT_LARGEST_MINIMAX_LP] = {1}, bound = INFINITY;
    if (minimax_lp.rows > 1)
        taut_minimax_lp_solve(weights, &minimax_lp);
    for (int candidate = 0; candidate < minimax_lp.columns; candidate++) {
        double length = 0;
        for (int c = 0; c < minimax_lp.rows; c++)
            length -= weights[c] * minimax_lp.costs[c][candidate];
        bound = fmin(bound, length);
    }
    return bound - rounding_of(node);
}

static bool all_ascend(const taut_search_node *node, double motion[2][2])
{
    for (int candidate = 0; candidate < node->candidates.count; candidate++) {
        double rate = 0;
        for (int end = 0; end < 2; end++) {
            const taut_anchor_bounds *bounds = taut_candidate_anchor_bounds(node, candidate, end);
            rate += bounds->slopes[0] * motion[end][0] + bounds->slopes[1] * motion[end][1] -
                    bounds->gradient_radius * (fabs(motion[end][0]) + fabs(motion[end][1]));
        }
        if (!(rate > 64 * TAUT_EPS))
            return false;
    }
    return true;
}

/* The linear program mixes the unit motions along each variable, forwards and backwards. Its
 * proposal is then checked with the gradients' enclosures. */
bool taut_node_has_ascent_direction(const taut_search_node *node)
{
    int first = node->subsimplices[0].corners - 1;
    taut_minimax_lp minimax_lp;
    minimax_lp.rows = 2 * (first + node->subsimplices[1].corners - 1);
    minimax_lp.columns = node->candidates.count;
    if (minimax_lp.rows == 0 || minimax_lp.columns == 0 ||
        minimax_lp.columns > TAUT_LARGEST_MINIMAX_LP)
        return false;
    for (int row = 0; row < minimax_lp.rows; row++) {
        int end = row / 2 >= first, v = row / 2 - end * first;
        for (int candidate = 0; candidate < minimax_lp.columns; candidate++) {
            const taut_anchor_bounds *bounds = taut_candidate_anchor_bounds(node, candidate, end);
            minimax_lp.costs[row][candidate] =
                bounds->gradient_radius - (row % 2 ? -1 : 1) * bounds->slopes[v];
        }
    }
    double weights[TAUT_LARGEST_MINIMAX_LP], motion[2][2] = {{0}};
    taut_minimax_lp_solve(weights, &minimax_lp);
    for (int row = 0; row < minimax_lp.rows; row++) {
        int end = row / 2 >= first;
        motion[end][row / 2 - end * first] += (row % 2 ? -1 : 1) * weights[row];
    }
    return all_ascend(node, motion);
}

/* The weights of one anchor are added up first, so that a shared link cancels. */
static taut_interval range_on_subsimplex(const taut_search_node *node, int end,
                                         const int *candidates, const double *weights, int count)
{
    double lows[3] = {0}, highs[3] = {0};
    for (int i = 0; i < count; i++) {
        const taut_anchor_bounds *bounds = taut_candidate_anchor_bounds(node, candidates[i], end);
        double weight = 0;
        bool is_first = true;
        for (int j = 0; j < count; j++) {
            bool shared = taut_candidate_anchor_bounds(node, candidates[j], end) == bounds;
            weight += shared ? weights[j] : 0;
            is_first = is_first && !(shared && j < i);
        }
        for (int c = 0; is_first && c < node->subsimplices[end].corners; c++) {
            lows[c] += weight * (weight > 0 ? bounds->low[c] : bounds->distances[c]);
            highs[c] += weight * (weight > 0 ? bounds->distances[c] : bounds->low[c]);
        }
    }
    return (taut_interval){least(lows, node->subsimplices[end].corners),
                           largest(highs, node->subsimplices[end].corners)};
}

taut_interval taut_node_range(const taut_search_node *node, const int *candidates,
                              const double *weights, int count)
{
    taut_interval s = range_on_subsimplex(node, 0, candidates, weights, count);
    taut_interval t = range_on_subsimplex(node, 1, candidates, weights, count);
    taut_interval range = {s.low + t.low, s.high + t.high};
    for (int i = 0; i < count; i++) {
        taut_interval middle = node->candidates.at[candidates[i]].anchor_distance.length;
        double slack = fabs(weights[i]) * taut_rounding_slack(node->space);
        range.low += weights[i] * (weights[i] > 0 ? middle.low : middle.high) - slack;
        range.high += weights[i] * (weights[i] > 0 ? middle.high : middle.low) + slack;
    }
    return range;
}
