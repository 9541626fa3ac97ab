/* The geodesic centres: every source s that minimises the eccentricity e(s) = max_t d(s, t), and
 * that minimum, the radius (Wang, Section 9).
 *
 * The paper builds a decomposition, and on each cell the upper envelope of the distances to the
 * vertices of SPM(s) (Theorems 13 to 16; by_decomposition.c follows the first two). This file
 * builds no decomposition. It is a best-first branch and bound over s, which solves only for the
 * lowest points of that upper envelope, and does not assume general position.
 *
 * Why no centre is missed:
 *
 * 1. Each simplex of sources is a first centre node (center_node.h). Bisection keeps them
 *    covered.
 *
 * 2. The upper bound is always at least e(s) for some source. A node is discarded if e is above
 *    it all over the node (taut_is_above_upper_bound). Each obstacle vertex that is left is
 *    considered.
 *
 * 3. Inside an obstacle edge or a triangle, e is the largest of some local maxima of d(s, .),
 *    each a smooth function of s. At a centre no motion lowers all the highest. So at most dim S
 *    + 1 of them are equal and have 0 in the convex hull of their gradients, which is a tie
 *    system (local_maxima.h). A node with no such system is discarded (has_no_stationary_point).
 *
 * 4. Any other node is bisected until its systems are solved (algebra/solver.h). Two more
 *    discards spare systems and solutions: is_never_halfway and is_not_isolated.
 *
 * 5. The farthest points of each source that is considered are found exactly (eccentricity.c),
 *    and the eccentricities are compared exactly. So a solution that is no centre does no harm.
 *    Then slides.h joins the centres that are ends of a segment of centres.
 *
 * A node that is unsolved after the last attempt, a sign without proof, and whatever a stop
 * leaves, are each reported with a lower bound. The result is complete only if there was no
 * stop, and each such bound is above the radius. What only tunes is in center_tuning.h.
 *
 * A large node costs one map, and a small one the bisection of its search nodes. There is no
 * bound in n on their number, unlike the paper's O(n^(12 + eps)). */
#include "oracle/extremes/center_node.h"

#include "exact/support/heap.h"
#include "oracle/base/parallel.h"
#include "oracle/domain/component.h"
#include "oracle/extremes/center_tuning.h"
#include "oracle/extremes/slides.h"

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
    /* Two obstacle vertices twice as far apart as the best radius, if any are known. */
    const taut_point *opposite[2];

    int count;
    taut_center_node round[TAUT_CENTER_ROUND];
    taut_center_nodes results[TAUT_CENTER_ROUND];
} searcher;

/* ---- The discards, besides taut_is_above_upper_bound and those of targets in center_node.c ----
 */

/* A centre inside an obstacle edge or a triangle solves one of its node's systems, once they are
 * listed. */
static bool has_no_stationary_point(const taut_center_node *center_node)
{
    TAUT_INVARIANT(!center_node->is_listed || center_node->subsimplex.corners > 1);
    return center_node->is_listed && center_node->tie_systems.count == 0;
}

/* If d(a, b) = 2 r for the best radius r, then e(s) >= (d(s, a) + d(s, b)) / 2 >= r, with equality
 * only halfway along a shortest path from a to b. Such a point solves the system of a and b alone.
 * That spares the systems of further local maxima, which are singular there. A path cannot pass a
 * blocked pinch, but those are considered on their own. */
static bool is_never_halfway(const searcher *s, const taut_tie_system *tie_system)
{
    int matches = 0;
    for (int i = 0; i < tie_system->count; i++) {
        const taut_simplex_param *param = &tie_system->targets[i].box.param;
        matches += param->dimension == 0 &&
                   (param->corners[0] == s->opposite[0] || param->corners[0] == s->opposite[1]);
    }
    return s->opposite[0] && !(tie_system->count == 2 && matches == 2);
}

/* Centres that are not isolated lie in slides, and those are found from their ends (slides.h). */
static bool is_not_isolated(const taut_solution_box *box)
{
    return box->dimension > 0;
}

/* ---- Considering one source ---- */

static void add_undecided(searcher *s, const taut_point *at, double low)
{
    TAUT_PUSH(&s->pairs->found.undecided_boxes,
              (taut_approximate_pair){{at->x, at->y}, {at->x, at->y}, low, 0});
}

static bool is_twice(taut_kernel *kernel, const taut_pair *whole, const taut_pair *half)
{
    taut_expression e = {0};
    uint64_t unproved = kernel->unproved_signs;
    int length = taut_term_path(&e, kernel, half->ends[0].at, half->ends[1].at, &half->path);
    length = taut_term_add(&e, length, length);
    length = taut_term_subtract(
        &e, length, taut_term_path(&e, kernel, whole->ends[0].at, whole->ends[1].at, &whole->path));
    bool is = taut_term_sign(kernel, &e, length) == 0 && kernel->unproved_signs == unproved;
    kernel->unproved_signs = unproved;
    taut_expression_clear(&e);
    return is;
}

/* Looks among the farthest points of a best source for two obstacle vertices that are twice its
 * eccentricity apart. */
static void find_opposite_vertices(searcher *s, const taut_pair_list *far)
{
    const taut_domain *domain = s->pairs->space.domain;
    for (int k = 0; !s->opposite[0] && k < far->count * far->count && !taut_is_stopped(s->context);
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
            s->opposite[0] = a->ends[1].at;
            s->opposite[1] = b->ends[1].at;
        }
        taut_pair_free(across);
    }
}

/* Compares a source's eccentricity with the best so far, and takes over its farthest points. */
static void compare_with_best(searcher *s, taut_search_result *far, const taut_point *point,
                              uint64_t unproved)
{
    taut_kernel *kernel = &s->context->kernel;
    taut_pair_list *best = &s->pairs->found.pairs;
    bool is_sure = far->undecided_boxes.count == 0 && kernel->unproved_signs == unproved;
    int order = !is_sure || far->pairs.count == 0 ? 1
                : best->count == 0                ? -1
                                   : taut_pair_compare(kernel, far->pairs.at[0], best->at[0]);
    if (!is_sure || kernel->unproved_signs != unproved) {
        add_undecided(s, point, far->pairs.count > 0 ? far->pairs.at[0]->length.low : 0);
    } else if (order <= 0) {
        if (order < 0)
            taut_pair_list_clear(best);
        s->center_search.upper_bound =
            fmin(s->center_search.upper_bound, far->pairs.at[0]->length.high);
        find_opposite_vertices(s, &far->pairs);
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

/* Takes over the solution, which is NULL for a vertex. */
static taut_status consider(searcher *s, taut_solution *solution, const taut_simplex_param *param)
{
    const taut_domain *domain = s->pairs->space.domain;
    taut_kernel *kernel = &s->context->kernel;
    uint64_t unproved = kernel->unproved_signs;
    taut_pair *source = taut_pair_new(domain, solution, param,
                                      &(taut_simplex_param){.corners = {param->corners[0]}});
    const taut_point *point = source->ends[0].at;
    bool is_wanted =
        taut_implicit_point_locate(&source->ends[0], &source->sites[0], kernel, domain) &&
        (!solution ||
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
        compare_with_best(s, &far, point, unproved);
    taut_search_result_clear(&far);
    if (is_wanted)
        TAUT_PUSH(&s->pairs->sources, source);
    else
        taut_pair_free(source);
    return status;
}

/* ---- The search ---- */

static taut_status solve(bool *solved, searcher *s, const taut_tie_system *tie_system, int attempt)
{
    taut_solver_run run;
    *solved = taut_solved_cache_solve(&run, &s->solved_cache, s->context, &s->pairs->space,
                                      tie_system, attempt);
    taut_status status = taut_poll(s->context);
    for (int i = 0; status == TAUT_OK && i < run.solution_boxes.count; i++) {
        taut_solution_box *box = &run.solution_boxes.at[i];
        if (is_not_isolated(box))
            continue;
        status = consider(s, box->solution,
                          taut_solution_param(&s->pairs->space, &tie_system->source.param));
        box->solution = NULL;
    }
    taut_solver_run_clear(&run);
    return status;
}

/* Sets whether every centre in the node has been considered. The tuning can only make that false.
 */
static taut_status solve_all_systems(bool *solved, searcher *s, const taut_center_node *center_node,
                                     int attempt)
{
    *solved = center_node->is_listed && attempt >= 0;
    for (int i = 0; *solved && i < center_node->tie_systems.count; i++)
        if (!is_never_halfway(s, &center_node->tie_systems.at[i]))
            TAUT_TRY(solve(solved, s, &center_node->tie_systems.at[i], attempt));
    return TAUT_OK;
}

/* One step. It sets whether the node is finished: discarded, solved, or reported as undecided. Any
 * other goes on to taut_center_node_advance. An obstacle vertex waits for its map, which may
 * discard it; but a blocked pinch has no map of its own component. */
static taut_status visit(bool *finished, searcher *s, const taut_center_node *center_node)
{
    *finished = has_no_stationary_point(center_node);
    if (*finished)
        return TAUT_OK;

    const taut_simplex *simplex = center_node->subsimplex.simplex;
    if (simplex->param.dimension == 0) {
        *finished = center_node->is_evaluated || simplex->only_wedge >= 0;
        return *finished ? consider(s, NULL, &simplex->param) : TAUT_OK;
    }
    int attempt = taut_center_attempt(&center_node->subsimplex, &s->pairs->space);
    TAUT_TRY(solve_all_systems(finished, s, center_node, attempt));
    if (!*finished && center_node->has_nodes && attempt == TAUT_LAST_ATTEMPT) {
        add_undecided(s, &center_node->subsimplex.at[TAUT_CENTRE], center_node->low);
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

/* The node with the least lower bound comes first. Once that is discarded, so are all the others.
 */
static bool has_work(const searcher *s)
{
    return !taut_heap_is_empty(&s->queue) &&
           !taut_is_above_upper_bound(&s->center_nodes.at[taut_heap_top(&s->queue).item],
                                      &s->center_search);
}

/* A centre node stays in the queue until it is dealt with, so that the bounds hold if that is
 * stopped. */
static taut_status fill_round(searcher *s)
{
    for (s->count = 0; s->count < TAUT_CENTER_ROUND && has_work(s); s->done++) {
        int slot = taut_heap_top(&s->queue).item;
        bool finished = false;
        TAUT_TRY(taut_poll(s->context));
        TAUT_TRY(visit(&finished, s, &s->center_nodes.at[slot]));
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
    /* Some source is within the upper bound, so a complete search has one. */
    TAUT_INVARIANT(status != TAUT_OK || kept > 0 ||
                   (pairs->found.pairs.count > 0 &&
                    pairs->found.pairs.at[0]->length.low <= s.center_search.upper_bound));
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
