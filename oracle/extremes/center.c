/* Branch and bound over the source's place. Each district ends above the best radius so far, or
 * without a point at which its peaks balance, or with all such points known exactly. The farthest
 * points of those, and of the vertices that are left, are then found and compared exactly. */
#include "oracle/extremes/center_node.h"

#include "exact/support/heap.h"
#include "oracle/base/parallel.h"
#include "oracle/domain/component.h"
#include "oracle/extremes/slides.h"

/* The districts of a round are shared among the threads; their number does not depend on those. */
enum { ROUND = 16 };

typedef struct {
    taut_pairs *pairs;
    taut_context *context;
    taut_center_search center_search;
    taut_center_nodes center_nodes;
    taut_ints vacant;
    taut_heap queue;
    taut_solved_cache solved_cache;
    size_t done;
    atomic_bool is_stopped;
    const taut_point
        *poles[2]; /* vertices twice as far apart as the best radius, if any are known */

    int count;
    taut_center_node round[ROUND];
    taut_center_nodes results[ROUND];
} searcher;

static void add_doubt(searcher *s, const taut_point *at, double low)
{
    TAUT_PUSH(&s->pairs->found.undecided_boxes,
              (taut_undecided_box){{at->x, at->y}, {at->x, at->y}, low, 0});
}

static bool is_twice(taut_kernel *kernel, const taut_pair *whole, const taut_pair *half)
{
    taut_expression e = {0};
    uint64_t doubts = kernel->unproved_signs;
    int length = taut_term_path(&e, kernel, half->ends[0].at, half->ends[1].at, &half->path);
    length = taut_term_add(&e, length, length);
    length = taut_term_subtract(
        &e, length, taut_term_path(&e, kernel, whole->ends[0].at, whole->ends[1].at, &whole->path));
    bool is = taut_term_sign(kernel, &e, length) == 0 && kernel->unproved_signs == doubts;
    kernel->unproved_signs = doubts;
    taut_expression_clear(&e);
    return is;
}

/* No radius is less than half the distance between two points, and one that is equal is had only
 * halfway along a shortest path between them. That spares the systems of further peaks, which are
 * singular there. A path cannot pass a blocked pinch, but those are considered on their own. */
static void find_poles(searcher *s, const taut_pair_list *far)
{
    const taut_domain *domain = s->pairs->space.domain;
    for (int k = 0; !s->poles[0] && k < far->count * far->count && !taut_is_stopped(s->context);
         k++) {
        const taut_pair *a = far->at[k / far->count], *b = far->at[k % far->count];
        if (k / far->count >= k % far->count || a->solution || b->solution ||
            a->only_wedges[1] >= 0 || b->only_wedges[1] >= 0)
            continue;
        taut_pair *across =
            taut_pair_new(domain, NULL, &(taut_simplex_param){.corners = {a->ends[1].at}},
                          &(taut_simplex_param){.corners = {b->ends[1].at}});
        across->sites[0] = a->sites[1];
        across->sites[1] = b->sites[1];
        if (taut_pair_connect(across, s->context) == TAUT_OK && taut_dag_exists(&across->dag) &&
            across->length.high >= 2 * a->length.low && is_twice(&s->context->kernel, across, a)) {
            s->poles[0] = a->ends[1].at;
            s->poles[1] = b->ends[1].at;
        }
        taut_pair_free(across);
    }
}

static bool is_needed(const searcher *s, const taut_tie_system *tie_system)
{
    int matches = 0;
    for (int i = 0; i < tie_system->count; i++) {
        const taut_simplex_param *param = &tie_system->targets[i].region.param;
        matches += param->dimension == 0 &&
                   (param->corners[0] == s->poles[0] || param->corners[0] == s->poles[1]);
    }
    return !s->poles[0] || (tie_system->count == 2 && matches == 2);
}

/* Holds a point's farthest points against the best so far, and takes them over. */
static void compete(searcher *s, taut_search_result *far, const taut_point *point, uint64_t doubts)
{
    taut_kernel *kernel = &s->context->kernel;
    taut_pair_list *best = &s->pairs->found.pairs;
    bool is_sure = far->undecided_boxes.count == 0 && kernel->unproved_signs == doubts;
    int order = !is_sure || far->pairs.count == 0 ? 1
                : best->count == 0                ? -1
                                   : taut_pair_compare(kernel, far->pairs.at[0], best->at[0]);
    if (!is_sure || kernel->unproved_signs != doubts) {
        add_doubt(s, point, far->pairs.count > 0 ? far->pairs.at[0]->length.low : 0);
    } else if (order <= 0) {
        if (order < 0)
            taut_pair_list_clear(best);
        s->center_search.upper_bound =
            fmin(s->center_search.upper_bound, far->pairs.at[0]->length.high);
        find_poles(s, &far->pairs);
        taut_search_result_absorb(&s->pairs->found, far);
    }
    taut_search_result_clear(far);
}

static bool is_new_source(const searcher *s, const taut_pair *source)
{
    for (int i = 0; i < s->pairs->sources.count; i++)
        if (taut_points_coincide(&s->context->kernel, s->pairs->sources.at[i]->ends[0].at,
                                 source->ends[0].at))
            return false;
    return true;
}

/* Takes over the root, which is NULL for a vertex. */
static taut_status consider(searcher *s, taut_solution *root, const taut_simplex_param *param)
{
    const taut_domain *domain = s->pairs->space.domain;
    taut_kernel *kernel = &s->context->kernel;
    uint64_t doubts = kernel->unproved_signs;
    taut_pair *source =
        taut_pair_new(domain, root, param, &(taut_simplex_param){.corners = {param->corners[0]}});
    const taut_point *point = source->ends[0].at;
    bool is_wanted =
        taut_implicit_point_locate(&source->ends[0], &source->sites[0], kernel, domain) &&
        (!root ||
         taut_edge_is_in(domain, domain->triangulation.at[source->sites[0].half_edge].wedge,
                         s->pairs->component)) &&
        is_new_source(s, source);
    taut_search_result far = {0};
    taut_simplex simplex = {{.corners = {point}}, source->sites[0], {-1, -1, -1}, -1};
    taut_status status =
        is_wanted ? taut_find_farthest(&far, s->context, s->pairs, &s->center_search.subsimplices,
                                       &simplex, (taut_interval){0, s->center_search.upper_bound})
                  : TAUT_OK;
    if (status == TAUT_OK)
        compete(s, &far, point, doubts);
    taut_search_result_clear(&far);
    if (is_wanted)
        TAUT_PUSH(&s->pairs->sources, source);
    else
        taut_pair_free(source);
    return status;
}

static taut_status solve(bool *solved, searcher *s, const taut_tie_system *tie_system, int attempt)
{
    taut_solver_run roots;
    *solved = taut_solved_cache_solve(&roots, &s->solved_cache, s->context, &s->pairs->space,
                                      tie_system, attempt);
    taut_status status = taut_poll(s->context);
    for (int i = 0; status == TAUT_OK && i < roots.solution_boxes.count; i++) {
        taut_solution_box *piece = &roots.solution_boxes.at[i];
        if (piece->dimension > 0)
            continue;
        status = consider(s, piece->solution,
                          taut_solution_param(&s->pairs->space, &tie_system->source.param));
        piece->solution = NULL;
    }
    taut_solver_run_clear(&roots);
    return status;
}

/* Sets whether the district needs no more work. A blocked pinch has no map of its own component. */
static taut_status try_to_finish(bool *finished, searcher *s, const taut_center_node *center_node)
{
    const taut_simplex *simplex = center_node->subsimplex.simplex;
    if (simplex->param.dimension == 0) {
        *finished = center_node->is_measured || simplex->only_wedge >= 0;
        return *finished ? consider(s, NULL, &simplex->param) : TAUT_OK;
    }
    int attempt = taut_center_node_attempt(center_node, &s->pairs->space);
    *finished = center_node->is_listed && (attempt >= 0 || center_node->tie_systems.count == 0);
    for (int i = 0; *finished && i < center_node->tie_systems.count; i++)
        if (is_needed(s, &center_node->tie_systems.at[i]))
            TAUT_TRY(solve(finished, s, &center_node->tie_systems.at[i], attempt));
    if (!*finished && center_node->has_nodes && attempt == TAUT_LAST_ATTEMPT) {
        add_doubt(s, &center_node->subsimplex.at[TAUT_CENTRE], center_node->low);
        *finished = true;
    }
    return TAUT_OK;
}

static void enqueue_all(searcher *s, taut_center_nodes *center_nodes)
{
    for (int i = 0; i < center_nodes->count; i++) {
        int slot = s->vacant.count > 0 ? TAUT_POP(&s->vacant)
                                       : (TAUT_EXTEND(&s->center_nodes), s->center_nodes.count - 1);
        s->center_nodes.at[slot] = center_nodes->at[i];
        s->center_search.upper_bound = fmin(s->center_search.upper_bound, center_nodes->at[i].high);
        taut_heap_push(&s->queue, center_nodes->at[i].low, slot);
    }
    TAUT_RELEASE(center_nodes);
}

static bool has_work(const searcher *s)
{
    return !taut_heap_is_empty(&s->queue) &&
           taut_heap_top(&s->queue).key <= s->center_search.upper_bound;
}

/* A district stays in the queue until it is dealt with, so that the bounds hold if that is stopped.
 */
static taut_status fill_round(searcher *s)
{
    for (s->count = 0; s->count < ROUND && has_work(s); s->done++) {
        int slot = taut_heap_top(&s->queue).item;
        bool finished = false;
        TAUT_TRY(taut_poll(s->context));
        TAUT_TRY(try_to_finish(&finished, s, &s->center_nodes.at[slot]));
        taut_heap_pop(&s->queue);
        TAUT_PUSH(&s->vacant, slot);
        if (finished)
            taut_center_node_clear(&s->center_nodes.at[slot]);
        else
            s->round[s->count++] = s->center_nodes.at[slot];
    }
    return TAUT_OK;
}

static void advance(taut_context *worker, void *data, int index)
{
    searcher *s = data;
    if (taut_center_node_advance(&s->results[index], &s->round[index], worker, &s->center_search) !=
        TAUT_OK)
        s->is_stopped = true;
}

static taut_interval bounds_of(const searcher *s)
{
    const taut_search_result *found = &s->pairs->found;
    taut_interval bounds = {s->center_search.upper_bound, s->center_search.upper_bound};
    if (!taut_heap_is_empty(&s->queue))
        bounds.low = fmin(bounds.low, taut_heap_top(&s->queue).key);
    if (found->pairs.count > 0)
        bounds.low = fmin(bounds.low, found->pairs.at[0]->length.low);
    for (int i = 0; i < found->undecided_boxes.count; i++)
        bounds.low = fmin(bounds.low, found->undecided_boxes.at[i].bound);
    return bounds;
}

taut_status taut_search_center_nodes(taut_pairs *pairs, taut_context *context,
                                     taut_center_nodes *center_nodes)
{
    searcher s = {.pairs = pairs,
                  .context = context,
                  .center_search = {.pairs = pairs, .upper_bound = pairs->bounds.high}};
    taut_subsimplices_init(&s.center_search.subsimplices, &pairs->space);
    enqueue_all(&s, center_nodes);
    taut_status status = TAUT_OK;
    while (status == TAUT_OK && has_work(&s)) {
        status = fill_round(&s);
        taut_parallel_for(context, s.count, 1, advance, &s);
        for (int i = 0; i < s.count; i++)
            enqueue_all(&s, &s.results[i]);
        status = s.is_stopped ? TAUT_STOPPED : status;
        taut_pairs_report(context, pairs, "tiles", s.done, 0, bounds_of(&s));
    }
    pairs->bounds = bounds_of(&s);
    int kept = 0;
    for (int i = 0; i < pairs->found.undecided_boxes.count; i++)
        if (pairs->found.undecided_boxes.at[i].bound <= s.center_search.upper_bound)
            pairs->found.undecided_boxes.at[kept++] = pairs->found.undecided_boxes.at[i];
    pairs->found.undecided_boxes.count = kept;
    while (!taut_heap_is_empty(&s.queue))
        taut_center_node_clear(&s.center_nodes.at[taut_heap_pop(&s.queue).item]);
    taut_heap_clear(&s.queue);
    TAUT_RELEASE(&s.center_nodes);
    TAUT_RELEASE(&s.vacant);
    taut_solved_cache_clear(&s.solved_cache);
    taut_subsimplices_clear(&s.center_search.subsimplices);
    return status;
}

/* A blocked pinch is nearer to some points than any one of its wedges is. */
static taut_status search_center(taut_pairs *pairs, taut_context *context)
{
    const taut_search_space *space = &pairs->space;
    taut_landmark_bounds landmark_bounds;
    taut_center_nodes center_nodes = {0};
    taut_status status = taut_landmark_bounds_init(&landmark_bounds, context, space);
    for (int i = 0; status == TAUT_OK && i < taut_case_simplices(space, pairs->which, 0); i++) {
        const taut_simplex *simplex = &space->simplices.at[i];
        taut_center_node center_node = {
            .low = simplex->only_wedge < 0 ? taut_landmark_radius_bound(&landmark_bounds, i) : 0,
            .high = INFINITY};
        taut_subsimplex_init(&center_node.subsimplex, space, simplex);
        TAUT_PUSH(&center_nodes, center_node);
    }
    taut_landmark_bounds_clear(&landmark_bounds);
    return status == TAUT_OK ? taut_search_center_nodes(pairs, context, &center_nodes) : status;
}

taut_status taut_center_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                             taut_case which)
{
    TAUT_CALL(context);
    TAUT_TRY(taut_pairs_new(pairs, context, domain, TAUT_OF_CENTER, which));
    (*pairs)->is_stopped =
        (*pairs)->is_stopped ||
        (context->options.by_decomposition ? taut_center_from_cells
                                           : search_center)(*pairs, context) != TAUT_OK;
    taut_pairs_finish(*pairs, context);
    taut_find_slides(*pairs, context);
    return TAUT_OK;
}
