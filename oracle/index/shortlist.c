/* Answers a query from a shortlist, in doubles. The loops have few branches, since a processor
 * could not predict them. */
#include "oracle/index/index.h"

enum { CACHE_LINE = 64 };

/* The map interval of the source, or -1 if doubles do not show it inside one. */
static int interval_of(const taut_lookup *l, const taut_shortlists *lists)
{
    taut_ball at = taut_point_ball(l->s, lists->axis);
    at.middle *= lists->sense;
    const taut_interval *first = lists->intervals.at;
    for (int count = lists->intervals.count; count > 1; count -= count / 2) {
        first += (ptrdiff_t)(first[count / 2].low < at.middle) * (count / 2);
        l->kernel->decided.doubles++;
    }
    bool is_inside = first->low < taut_below(at.middle - at.radius) &&
                     taut_above(at.middle + at.radius) < first->high;
    return is_inside ? (int)(first - lists->intervals.at) : -1;
}

/* 1 if an entry's cone holds t, -1 if not, and 0 if doubles leave that open, as on its rays. */
static int visibility_of(const taut_lookup *l, const taut_shortlist_entry *it)
{
    const taut_point *root = taut_lookup_node_point(l, it->dag_node);
    int right, left;
    bool knows_right =
        taut_cross_in_doubles(&right, root, taut_vertex_point(l->domain, it->right), root, l->t);
    bool knows_left =
        taut_cross_in_doubles(&left, root, l->t, root, taut_vertex_point(l->domain, it->left));
    right *= knows_right;
    left *= knows_left;
    return it->right == it->left ? 1 : right < left ? right : left;
}

static int pick(const taut_lookup *l, const taut_shortlist_entry *const *entries, int count)
{
    double lows[TAUT_LONGEST_SHORTLIST], least = INFINITY;
    int best = 0, competitors = 0;
    for (int i = 0; i < count; i++) {
        int dag_node = entries[i]->dag_node, visibility = visibility_of(l, entries[i]);
        taut_interval length = taut_bounds_through(l, dag_node);
        bool is_shortest = (visibility > 0) & (length.high < least);
        lows[i] = visibility < 0 ? INFINITY : length.low;
        least = is_shortest ? length.high : least;
        best = is_shortest ? dag_node : best;
    }
    for (int i = 0; i < count; i++)
        competitors += !(lows[i] > least) & (entries[i]->dag_node != best);
    l->kernel->decided.doubles += 3 * (uint64_t)count;
    return competitors == 0 ? best : 0;
}

int taut_pick_from_shortlist(const taut_lookup *l, const taut_index *index, const taut_site *s,
                             const taut_site *t)
{
    int obstacle_edge = taut_site_obstacle_edge(l->domain, s);
    if (!index->lists || !l->kernel->filters || obstacle_edge < 0 || t->kind == TAUT_AT_VERTEX)
        return 0;
    int edge = l->domain->edges[obstacle_edge].number, list = index->list_of[t->half_edge / 3],
        count = 0;
    const taut_shortlists *lists = &index->lists[edge];
    if (!lists->starts || list < 0)
        return 0;
    const taut_shortlist_entry *it = lists->all.at + lists->starts[list],
                               *end = lists->all.at + lists->starts[list + 1];
    for (int i = 0; i < 3; i++)
        __builtin_prefetch((const char *)it + (ptrdiff_t)i * CACHE_LINE);
    int interval = interval_of(l, lists);
    const taut_shortlist_entry *current[TAUT_LONGEST_SHORTLIST];
    for (; it < end; it++) {
        current[count] = it;
        count += (it->first <= interval) & (interval <= it->last);
    }
    return pick(l, current, count);
}

void taut_shortlists_free(taut_shortlists *lists, int edges)
{
    for (int i = 0; lists && i < edges; i++) {
        free(lists[i].starts);
        TAUT_RELEASE(&lists[i].intervals);
        TAUT_RELEASE(&lists[i].all);
    }
    free(lists);
}
