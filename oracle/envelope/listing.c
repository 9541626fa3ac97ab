/* Turns the pairs that a search has found into a sorted list without repeats, which does not
 * depend on how it found them. Doubles order most pairs, and exact comparisons the rest. */
#include "oracle/envelope/pairs.h"

#include "exact/support/sort.h"

/* For so many seconds after a stop, what was found before it is still listed. */
#define LISTING_GRACE 0.25

typedef struct {
    taut_pairs *pairs;
    taut_context *context;
    TAUT_ARRAY(taut_entry) all;
    bool is_cut; /* by a stop */
} lister;

static bool must_stop(lister *l)
{
    l->is_cut = l->is_cut || taut_is_stopped(l->context);
    return l->is_cut;
}

static taut_entry entry_of(const taut_pair *pair, bool is_swapped)
{
    taut_entry entry = {.pair = pair, .is_swapped = is_swapped, .first_slide = -1};
    for (int end = 0; end < 2; end++) {
        taut_frame_leave_point(&entry.ends[end], &pair->dag.domain->frame,
                               taut_entry_end(&entry, end));
        entry.nearest[2 * (size_t)end] = taut_real_to_double(&entry.ends[end].x);
        entry.nearest[2 * end + 1] = taut_real_to_double(&entry.ends[end].y);
    }
    return entry;
}

/* By the nearest doubles, which spares the exact tie in x of two points that differ in y. */
static int compare_ends(taut_kernel *kernel, const taut_entry *a, int a_end, const taut_entry *b,
                        int b_end)
{
    for (int axis = 0; axis < 2; axis++) {
        double p = a->nearest[2 * a_end + axis], q = b->nearest[2 * b_end + axis];
        if (p != q)
            return p < q ? -1 : 1;
    }
    const taut_point *p = taut_entry_end(a, a_end), *q = taut_entry_end(b, b_end);
    return p == q ? 0 : taut_compare(kernel, p, q);
}

/* Only the centres need their exact order. Pairs of two units differ, and may be in two shards.
 * Once it is stopped, pairs with the same doubles count as one. */
static int by_position(void *data, int i, int j)
{
    lister *l = data;
    const taut_entry *a = &l->all.at[i], *b = &l->all.at[j];
    int order = l->pairs->kind == TAUT_OF_CENTER ? 0 : taut_compare_nearest(a, b);
    order = order ? order : a->pair->unit - b->pair->unit;
    if (order != 0 || must_stop(l))
        return order ? order : taut_compare_nearest(a, b);
    order = compare_ends(&l->context->kernel, a, 0, b, 0);
    return order ? order : compare_ends(&l->context->kernel, a, 1, b, 1);
}

static bool may_lie(const lister *l, const taut_entry *entry, int end)
{
    const taut_site *site = &entry->pair->sites[end ^ entry->is_swapped];
    for (int k = 0; l->pairs->has_box[end] && k < 4; k++) {
        const taut_box *box = &l->pairs->boxes[end];
        if (taut_compare_along(&l->context->kernel, taut_entry_end(entry, end),
                               k / 2 ? &box->high : &box->low,
                               (taut_axis)(k % 2)) == (k / 2 ? 1 : -1))
            return false;
    }
    return taut_case_has_interior(l->pairs->which, end) ||
           taut_site_place(l->pairs->space.domain, site) != TAUT_PLACE_INTERIOR;
}

static void add_entries(lister *l, const taut_pair *pair, bool is_limit)
{
    bool symmetric = taut_pairs_are_symmetric(l->pairs);
    bool has_both =
        l->pairs->kind == TAUT_OF_DIAMETER || (l->pairs->kind == TAUT_OF_ENVELOPE && symmetric);
    bool once = l->pairs->kind == TAUT_OF_DIAMETER && symmetric;
    for (int swapped = 0; swapped <= has_both; swapped++) {
        taut_entry entry = entry_of(pair, swapped);
        entry.is_limit = is_limit;
        if (may_lie(l, &entry, 0) && may_lie(l, &entry, 1) &&
            !(once && compare_ends(&l->context->kernel, &entry, 0, &entry, 1) > 0))
            TAUT_PUSH(&l->all, entry);
        else
            taut_entry_clear(&entry);
    }
}

/* A new pair of two points that outlive it; NULL if it is stopped. */
static taut_pair *pair_between(const lister *l, const taut_point *s, const taut_point *t)
{
    const taut_domain *domain = l->pairs->space.domain;
    taut_pair *pair = taut_pair_new(domain, NULL, &(taut_simplex_param){.corners = {s}},
                                    &(taut_simplex_param){.corners = {t}});
    pair->sites[0] = taut_locate(&l->context->kernel, domain, s);
    pair->sites[1] = taut_locate(&l->context->kernel, domain, t);
    TAUT_PUSH(&l->pairs->sources, pair);
    return taut_pair_connect(pair, l->context) == TAUT_OK ? pair : NULL;
}

/* A pinch that is as far as one of its wedges has the paths of all that are. */
static void add_pair(lister *l, const taut_pair *pair)
{
    const taut_pair *whole = pair;
    if (pair->only_wedges[0] >= 0 || pair->only_wedges[1] >= 0)
        whole = pair_between(l, pair->ends[0].at, pair->ends[1].at);
    if (!whole) {
        l->is_cut = true;
        return;
    }
    bool is_limit = taut_pair_compare(&l->context->kernel, whole, pair) != 0;
    add_entries(l, is_limit ? pair : whole, is_limit);
}

/* Centres cannot be told apart once it is stopped, so no further one is then listed. */
static void keep_distinct(lister *l)
{
    int *order = TAUT_NEW(int, l->all.count);
    for (int i = 0; i < l->all.count; i++)
        order[i] = i;
    taut_sort(order, l->all.count, by_position, l);
    for (int i = 0, last = -1, source = 0; i < l->all.count; i++) {
        taut_entry *entry = &l->all.at[order[i]];
        if (last >= 0 && (by_position(l, last, order[i]) == 0 ||
                          (l->is_cut && l->pairs->kind == TAUT_OF_CENTER))) {
            taut_entry_clear(entry);
            continue;
        }
        source +=
            last >= 0 && (l->pairs->kind != TAUT_OF_CENTER ||
                          compare_ends(&l->context->kernel, &l->all.at[last], 0, entry, 0) != 0);
        entry->source = source;
        TAUT_PUSH(&l->pairs->entries, *entry);
        last = order[i];
    }
    free(order);
}

void taut_pairs_finish(taut_pairs *pairs, taut_context *context)
{
    lister l = {.pairs = pairs, .context = context};
    taut_stop_state before = taut_defer_stop(context, LISTING_GRACE);
    uint64_t unproved = context->kernel.unproved_signs;
    for (int i = 0; i < pairs->found.pairs.count && !must_stop(&l); i++)
        add_pair(&l, pairs->found.pairs.at[i]);
    keep_distinct(&l);
    TAUT_RELEASE(&l.all);
    pairs->is_stopped = pairs->is_stopped || l.is_cut;
    if (context->kernel.unproved_signs != unproved && pairs->found.pairs.count > 0)
        taut_search_result_add_undecided(&pairs->found, pairs->found.pairs.at[0]);
    if (pairs->kind != TAUT_OF_ENVELOPE && pairs->entries.count > 0)
        taut_pairs_set_value(pairs, &context->kernel);
    taut_resume_stop(context, before);
}
