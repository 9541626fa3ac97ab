/* The paper's route for a source on the boundary: the diameter from the events of the
 * decomposition (Wang, Section 8, Theorems 10 and 11), and the centre from its cells (Section 9,
 * Theorems 13 and 14).
 *
 * On a cell, the farthest points are among the same vertices of SPM(s). The distance to each is
 * convex in s for as long as it is a local maximum, and so is their upper envelope, the
 * eccentricity, here called the height. So the diameter is attained at an event or an obstacle
 * vertex, and the lowest points of each cell form one interval.
 *
 * The paper updates one map from event to event, and builds that upper envelope. Here each event
 * takes a map of its own. Each cell takes a bounded number of maps to bracket its lowest points,
 * and the brackets go to the search of center.c. */
#include "oracle/extremes/center_node.h"

#include "oracle/base/parallel.h"
#include "oracle/decomposition/decomposition.h"

/* Tuning: a cell's lowest point is bracketed in so many steps, and then left to the exact
 * systems. */
enum { EVENT_BITS = 60, BRACKET_STEPS = 16 };

typedef struct {
    taut_pairs *pairs;
    const taut_decomposition *all;
    taut_interval *heights;  /* by event and then vertex; or by cell */
    taut_interval *brackets; /* by cell */
    _Atomic double upper_bound;
    atomic_bool stopped;
} job;

static taut_status decompose(job *j, taut_context *context)
{
    taut_pairs *pairs = j->pairs;
    j->all = pairs->decomposition = taut_decompose_component(
        context, pairs->space.domain, pairs->which, pairs->component, (taut_shard){0});
    for (int i = 0; i < taut_edge_count(pairs->space.domain); i++)
        if (j->all->edges[i].is_stopped)
            return TAUT_STOPPED;
    return taut_poll(context);
}

static bool is_stopped(job *j, taut_context *worker)
{
    if (!j->stopped && taut_is_stopped(worker))
        j->stopped = true;
    return j->stopped;
}

static taut_interval height_of(job *j, taut_context *worker, const taut_point *source)
{
    taut_map *map = NULL;
    taut_interval height = {0, INFINITY};
    if (is_stopped(j, worker) ||
        taut_eccentricity_bounds(&height, &map, worker, j->pairs, source) != TAUT_OK)
        j->stopped = true;
    taut_map_free(map);
    return height;
}

static taut_interval height_at(job *j, taut_context *worker, const taut_source_edge *source_edge,
                               const fmpq_t at)
{
    taut_point point;
    taut_point_init(&point);
    taut_point_set_in_simplex(
        &point, &(taut_simplex_param){1, {source_edge->from, source_edge->to}, false}, at);
    taut_interval height = height_of(j, worker, &point);
    taut_point_clear(&point);
    return height;
}

/* Encloses the height on an interval of an obstacle edge, from that at one point of it. The
 * height changes no faster than s moves. */
static taut_interval spread(taut_interval height, const taut_source_edge *source_edge, double from,
                            double to)
{
    double length =
        taut_above((to - from) * taut_distance_bounds(source_edge->from, source_edge->to).high);
    return (taut_interval){taut_below(height.low - length), taut_above(height.high + length)};
}

/* ---- The diameter ---- */

static void bound_source(taut_context *worker, void *data, int index)
{
    job *j = data;
    j->heights[index] = (taut_interval){0, INFINITY};
    if (is_stopped(j, worker))
        return;
    if (index >= j->all->events.count) {
        const taut_simplex *simplex = &j->pairs->space.simplices.at[index - j->all->events.count];
        if (simplex->param.dimension == 0 && simplex->only_wedge < 0)
            j->heights[index] = height_of(j, worker, simplex->param.corners[0]);
        return;
    }
    const taut_boundary_event *event = j->all->events.at[index];
    const taut_source_edge *source_edge = taut_event_source_edge(j->all, event);
    taut_zero_refine(event->at, &worker->kernel, EVENT_BITS);
    if (event->at->below > 0 && event->at->above < 1)
        j->heights[index] = spread(height_at(j, worker, source_edge, event->at->low), source_edge,
                                   event->at->below, event->at->above);
}

static taut_status search_from_event(taut_search_result *far, job *j, taut_context *context,
                                     const taut_subsimplices *subsimplices, int index)
{
    taut_pairs *pairs = j->pairs;
    const taut_boundary_event *event = j->all->events.at[index];
    const taut_source_edge *source_edge = taut_event_source_edge(j->all, event);
    if (!event->is_proved) {
        const double at[] = {
            source_edge->from->x + event->at->below * (source_edge->to->x - source_edge->from->x),
            source_edge->from->y + event->at->below * (source_edge->to->y - source_edge->from->y)};
        TAUT_PUSH(
            &far->undecided_boxes,
            (taut_approximate_pair){{at[0], at[1]}, {at[0], at[1]}, j->heights[index].high, 0});
        return TAUT_OK;
    }
    const taut_simplex_param start = {.corners = {source_edge->from}};
    taut_pair *source = taut_pair_new(source_edge->domain, NULL, &start, &start);
    TAUT_PUSH(&pairs->sources, source);
    taut_implicit_point_clear(&source->ends[0]);
    taut_source_at_zero(&source->ends[0], &context->kernel, source_edge, event->at);
    taut_simplex simplex =
        taut_simplex_of_point(&context->kernel, source_edge->domain, source->ends[0].at);
    return taut_find_farthest(far, context, pairs, subsimplices, &simplex,
                              (taut_interval){pairs->bounds.low, INFINITY});
}

static taut_status search_high_sources(job *j, taut_context *context,
                                       const taut_subsimplices *subsimplices, int count)
{
    taut_pairs *pairs = j->pairs;
    for (int i = 0; i < count; i++) {
        int simplex = i - j->all->events.count;
        if (j->heights[i].high < pairs->bounds.low ||
            (simplex >= 0 && pairs->space.simplices.at[simplex].param.dimension > 0))
            continue;
        taut_search_result far = {0};
        taut_status status = simplex < 0
                                 ? search_from_event(&far, j, context, subsimplices, i)
                                 : taut_find_farthest(&far, context, pairs, subsimplices,
                                                      &pairs->space.simplices.at[simplex],
                                                      (taut_interval){pairs->bounds.low, INFINITY});
        taut_search_result_absorb(&pairs->found, &far);
        TAUT_TRY(status);
    }
    pairs->bounds.high = fmin(pairs->bounds.high, taut_search_result_bound(&pairs->found));
    return TAUT_OK;
}

taut_status taut_diameter_from_events(taut_pairs *pairs, taut_context *context)
{
    job j = {.pairs = pairs};
    TAUT_TRY(decompose(&j, context));
    int count = j.all->events.count + pairs->space.boundary_simplices;
    j.heights = TAUT_NEW(taut_interval, count);
    taut_parallel_for(context, count, 8, bound_source, &j);
    for (int i = 0; i < count; i++)
        pairs->bounds.low = fmax(pairs->bounds.low, j.heights[i].low);
    taut_subsimplices subsimplices;
    taut_subsimplices_init(&subsimplices, &pairs->space);
    taut_status status =
        j.stopped ? TAUT_STOPPED : search_high_sources(&j, context, &subsimplices, count);
    if (taut_search_result_keep_farthest(&pairs->found, context) != TAUT_OK)
        status = TAUT_STOPPED;
    taut_subsimplices_clear(&subsimplices);
    free(j.heights);
    return status;
}

/* ---- The centre ---- */

/* An interval of parameters that the cell certainly holds, and one that holds it. */
static void find_ends(taut_interval *inner, taut_interval *outer, const taut_decomposition *all,
                      int index)
{
    const taut_boundary_cell *cell = all->cells.at[index];
    const taut_edge_decomposition *edge = &all->edges[cell->edge];
    ptrdiff_t position = cell - edge->cells.at;
    const taut_zero *before = position > 0 ? edge->events.at[position - 1].at : NULL;
    const taut_zero *after = position < edge->events.count ? edge->events.at[position].at : NULL;
    *inner = (taut_interval){before ? before->above : 0, after ? after->below : 1};
    *outer =
        (taut_interval){before ? fmax(before->below, 0) : 0, after ? fmin(after->above, 1) : 1};
}

static taut_interval height_within(job *j, taut_context *worker,
                                   const taut_source_edge *source_edge, double at)
{
    fmpq position = {0, 1};
    taut_rational_set_double(&position, at);
    taut_interval height = height_at(j, worker, source_edge, &position);
    fmpq_clear(&position);
    for (double known = j->upper_bound;
         height.high < known &&
         !atomic_compare_exchange_weak(&j->upper_bound, &known, height.high);)
        continue;
    return height;
}

/* Of two points of a convex function, the lowest point is not beyond the higher. */
static void bracket_cell(taut_context *worker, void *data, int index)
{
    job *j = data;
    if (is_stopped(j, worker))
        return;
    const taut_boundary_cell *cell = j->all->cells.at[index];
    const taut_source_edge *source_edge = &j->all->edges[cell->edge].source_edge;
    taut_interval inner, *outer = &j->brackets[index], *height = &j->heights[index];
    find_ends(&inner, outer, j->all, index);
    *height = spread(height_at(j, worker, source_edge, &cell->sample), source_edge, outer->low,
                     outer->high);
    for (int step = 0; step < BRACKET_STEPS && height->low <= j->upper_bound; step++) {
        double a = inner.low + 0.45 * (inner.high - inner.low),
               b = inner.low + 0.53 * (inner.high - inner.low);
        if (!(inner.low < a && a < b && b < inner.high))
            return;
        taut_interval at_a = height_within(j, worker, source_edge, a),
                      at_b = height_within(j, worker, source_edge, b);
        if (at_a.low > at_b.high)
            inner.low = outer->low = a;
        else if (at_b.low > at_a.high)
            inner.high = outer->high = b;
        else
            return;
        height->low = fmax(height->low, spread(at_a, source_edge, outer->low, outer->high).low);
    }
}

static taut_center_node center_node_of(const job *j, const int *simplex_of, int index)
{
    const taut_source_edge *source_edge = &j->all->edges[j->all->cells.at[index]->edge].source_edge;
    const taut_simplex *simplex = &j->pairs->space.simplices.at[simplex_of[source_edge->edge]];
    taut_interval range = j->brackets[index];
    if (simplex->param.corners[0] != source_edge->from)
        range = (taut_interval){fmax(0, taut_below(1 - range.high)),
                                fmin(1, taut_above(1 - range.low))};
    taut_center_node center_node = {.low = j->heights[index].low, .high = j->upper_bound};
    taut_subsimplex_init_on_edge(&center_node.subsimplex, &j->pairs->space, simplex, range);
    return center_node;
}

taut_status taut_center_from_cells(taut_pairs *pairs, taut_context *context)
{
    const taut_search_space *space = &pairs->space;
    job j = {.pairs = pairs, .upper_bound = pairs->bounds.high};
    TAUT_TRY(decompose(&j, context));
    j.heights = TAUT_NEW(taut_interval, 2 * (size_t)j.all->cells.count);
    j.brackets = j.heights + j.all->cells.count;
    taut_parallel_for(context, j.all->cells.count, 8, bracket_cell, &j);
    pairs->bounds.high = j.upper_bound;

    taut_center_nodes center_nodes = {0};
    int *simplex_of = TAUT_NEW(int, taut_edge_count(space->domain));
    for (int i = 0; !j.stopped && i < space->boundary_simplices; i++) {
        const taut_simplex *simplex = &space->simplices.at[i];
        if (simplex->param.dimension > 0) {
            simplex_of[simplex->wedges[0]] = i;
            continue;
        }
        TAUT_PUSH(&center_nodes, (taut_center_node){.high = INFINITY});
        taut_subsimplex_init(&TAUT_LAST(&center_nodes).subsimplex, space, simplex);
    }
    for (int i = 0; !j.stopped && i < j.all->cells.count; i++)
        if (j.heights[i].low <= j.upper_bound)
            TAUT_PUSH(&center_nodes, center_node_of(&j, simplex_of, i));
    free(simplex_of);
    free(j.heights);
    return j.stopped ? TAUT_STOPPED : taut_search_center_nodes(pairs, context, &center_nodes);
}
