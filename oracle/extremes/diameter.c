/* A largest distance is at a vertex of the lower envelope over two parts.
 *
 * Were the gradients of the shortest paths at such a pair dependent, some motion would change them
 * all at one rate, which must be zero. Each path's length is convex, so the distance would then
 * grow, or else stay the same until another path ties or an end leaves its part. So the optima, or
 * the ends of a slide (slides.h), are simple roots that the hunt finds. */
#include "oracle/extremes/extremes.h"

#include "exact/support/sort.h"
#include "oracle/base/parallel.h"
#include "oracle/extremes/slides.h"

/* A part, with all those that come after it by the distance from the first hub. */
typedef struct {
    int simplex;
    _Atomic double high; /* of what is not searched yet, or was found */
    taut_search_result found;
} row;

typedef struct {
    taut_pairs *pairs;
    taut_landmark_bounds landmark_bounds;
    taut_subsimplices subsimplices;
    taut_branch_and_bound search;
    row *rows;
    int count;
    taut_ints order; /* of the rows that reach the floor, by falling bound */
    atomic_size_t done;
    atomic_bool stopped;
} job;

static double from_hub(const job *j, int simplex)
{
    return j->landmark_bounds.distances[simplex][TAUT_PERIPHERAL_LANDMARKS].high;
}

static int by_falling_distance(void *data, int a, int b)
{
    return (from_hub(data, a) < from_hub(data, b)) - (from_hub(data, a) > from_hub(data, b));
}

static int by_falling_bound(void *data, int a, int b)
{
    const row *rows = data;
    return (rows[a].high < rows[b].high) - (rows[a].high > rows[b].high);
}

/* The next row after one whose part may be as far as the floor from another's; or -1. */
static int next_partner(double *apart, const job *j, int own, int after)
{
    int simplex = j->rows[own].simplex, boundary = j->pairs->space.boundary_simplices;
    double lower_bound = j->search.lower_bound;
    for (int i = after + 1;
         i < j->count &&
         taut_above(from_hub(j, simplex) + from_hub(j, j->rows[i].simplex)) >= lower_bound;
         i++)
        if ((j->pairs->which == TAUT_CASE_PP || simplex < boundary ||
             j->rows[i].simplex < boundary) &&
            (*apart = taut_landmark_distance_bound(&j->landmark_bounds, simplex,
                                                   j->rows[i].simplex)) >= lower_bound)
            return i;
    return -1;
}

static void bound_row(taut_context *worker, void *data, int index)
{
    job *j = data;
    double high = 0, apart = 0;
    if (!j->stopped && taut_is_stopped(worker))
        j->stopped = true;
    for (int i = index; !j->stopped && (i = next_partner(&apart, j, index, i)) >= 0;)
        high = fmax(high, apart);
    j->rows[index].high = j->stopped ? taut_above(2 * from_hub(j, j->rows[index].simplex)) : high;
}

static taut_interval bounds_of(const job *j)
{
    taut_interval bounds = {j->search.lower_bound, j->search.lower_bound};
    for (int i = 0; i < j->count; i++)
        bounds.high = fmax(bounds.high, j->rows[i].high);
    bounds.high = fmin(bounds.high, j->pairs->bounds.high);
    return bounds;
}

static void search_row(taut_context *worker, void *data, int index)
{
    job *j = data;
    int own = j->order.at[index];
    row *it = &j->rows[own];
    double apart = 0;
    if (j->stopped)
        return;
    for (int i = own; (i = next_partner(&apart, j, own, i)) >= 0;) {
        if (j->stopped)
            it->found.unsearched = fmax(it->found.unsearched, apart);
        else if (taut_search_subsimplices(
                     &it->found, &j->search, worker,
                     taut_subsimplices_at(&j->subsimplices, &worker->kernel, it->simplex),
                     taut_subsimplices_at(&j->subsimplices, &worker->kernel, j->rows[i].simplex)) !=
                 TAUT_OK)
            j->stopped = true;
    }
    it->high = fmin(it->high, taut_search_result_bound(&it->found));
    size_t done = ++j->done;
    if (worker->progress)
        taut_pairs_report(worker, j->pairs, "parts", done, (size_t)j->order.count, bounds_of(j));
}

static void make_rows(job *j, taut_context *context)
{
    const taut_search_space *space = &j->pairs->space;
    j->count = j->pairs->which == TAUT_CASE_BB ? space->boundary_simplices : space->simplices.count;
    j->rows = TAUT_NEW(row, j->count);
    for (int i = 0; i < j->count; i++)
        TAUT_PUSH(&j->order, i);
    taut_sort(j->order.at, j->count, by_falling_distance, j);
    for (int i = 0; i < j->count; i++)
        j->rows[i].simplex = j->order.at[i];
    taut_parallel_for(context, j->count, 64, bound_row, j);
    j->order.count = 0;
    for (int i = 0; i < j->count; i++)
        if (j->rows[i].high >= j->search.lower_bound)
            TAUT_PUSH(&j->order, i);
    taut_sort(j->order.at, j->order.count, by_falling_bound, j->rows);
}

static taut_status search_diameter(taut_pairs *pairs, taut_context *context)
{
    job j = {.pairs = pairs, .search = {.space = &pairs->space, .seeks_maximum = true}};
    j.stopped = taut_landmark_bounds_init(&j.landmark_bounds, context, &pairs->space) != TAUT_OK;
    pairs->bounds.low = j.landmark_bounds.farthest;
    taut_raise_lower_bound(&j.search, j.landmark_bounds.farthest);
    taut_subsimplices_init(&j.subsimplices, &pairs->space);
    if (!j.stopped) {
        make_rows(&j, context);
        taut_parallel_for(context, j.order.count, 1, search_row, &j);
        pairs->bounds = bounds_of(&j);
    }
    for (int i = 0; i < j.count; i++)
        taut_search_result_absorb(&pairs->found, &j.rows[i].found);
    if (taut_search_result_keep_farthest(&pairs->found, context) != TAUT_OK)
        j.stopped = true;
    free(j.rows);
    TAUT_RELEASE(&j.order);
    taut_subsimplices_clear(&j.subsimplices);
    taut_landmark_bounds_clear(&j.landmark_bounds);
    return j.stopped ? TAUT_STOPPED : TAUT_OK;
}

taut_status taut_diameter_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                               taut_case which)
{
    TAUT_CALL(context);
    TAUT_TRY(taut_pairs_new(pairs, context, domain, TAUT_OF_DIAMETER, which));
    (*pairs)->is_stopped =
        (*pairs)->is_stopped ||
        (context->options.by_decomposition ? taut_diameter_from_events
                                           : search_diameter)(*pairs, context) != TAUT_OK;
    taut_pairs_finish(*pairs, context);
    taut_find_slides(*pairs, context);
    return TAUT_OK;
}
