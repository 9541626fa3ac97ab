#include "oracle/pair_search/branch_and_bound.h"

#include "exact/support/heap.h"
#include "oracle/pair_search/tuning.h"

typedef struct {
    taut_search_result *found;
    taut_branch_and_bound *search;
    taut_context *context;
    TAUT_ARRAY(taut_search_node) nodes;
    taut_ints vacant;
    taut_heap queue;
    taut_ties ties;
    taut_solved_cache solved_cache;
    int first_pair; /* of those found here */
    bool has_curve;
} searcher;

void taut_raise_lower_bound(taut_branch_and_bound *search, double lower_bound)
{
    double known = atomic_load(&search->lower_bound);
    while (search->seeks_maximum && lower_bound > known &&
           !atomic_compare_exchange_weak(&search->lower_bound, &known, lower_bound))
        continue;
}

/* ---- The discards. Only these, and ties.c if it lists no tie, drop a node or a solution ---- */

/* d <= node->high on the node, and some pair has d >= lower_bound. So it holds no maximum. The
 * lower bound stays 0 unless a maximum is sought. taut_node_init and taut_node_half make the same
 * test, to spare building such a node. */
static bool is_below_lower_bound(const searcher *h, const taut_search_node *node)
{
    return node->high < h->search->lower_bound;
}

/* A vertex needs k + 1 shortest paths, and all shortest paths that bend are among the candidates.
 * A straight path ties with no other, so it counts only for k = 0. */
static bool has_too_few_paths(const taut_search_node *node)
{
    int dimension = taut_node_dimension(node);
    return dimension > 0 && node->candidates.count < dimension + 1;
}

/* If one motion of (s, t) lengthens every candidate path, all over the node, then it increases
 * their minimum. An end inside an obstacle edge or the domain can make that motion. Where the
 * straight path is shortest instead, an end can move away from the other. */
static bool has_no_local_maximum(const searcher *h, const taut_search_node *node)
{
    return h->search->seeks_maximum && taut_node_has_ascent_direction(node);
}

/* The user asked only for the pairs in two boxes. */
static bool is_outside_boxes(const searcher *h, const taut_search_node *node)
{
    return taut_subsimplex_misses(&node->subsimplices[0], h->search->boxes[0]) ||
           taut_subsimplex_misses(&node->subsimplices[1], h->search->boxes[1]);
}

/* A tie is singular all along a set of solutions of positive dimension, and a maximum is a regular
 * solution of some tie (oracle/extremes/diameter.c). The envelope reports one sample of such sets.
 */
static bool is_unneeded_curve(const searcher *h, const taut_solution_box *box)
{
    return box->dimension > 0 && (h->search->seeks_maximum || h->has_curve);
}

/* ---- Solving a node ---- */

static void add_undecided(searcher *h, const taut_search_node *node)
{
    const taut_point *s = &node->subsimplices[0].at[TAUT_CENTRE],
                     *t = &node->subsimplices[1].at[TAUT_CENTRE];
    TAUT_PUSH(&h->found->undecided_boxes,
              (taut_approximate_pair){{s->x, s->y}, {t->x, t->y}, node->high, 0});
}

static bool is_known(const searcher *h, const taut_pair *pair)
{
    taut_kernel *kernel = &h->context->kernel;
    for (int i = h->first_pair; i < h->found->pairs.count; i++) {
        const taut_implicit_point *ends = h->found->pairs.at[i]->ends;
        if (taut_distance_bounds(ends[1].at, pair->ends[1].at).low == 0 &&
            taut_points_coincide(kernel, ends[0].at, pair->ends[0].at) &&
            taut_points_coincide(kernel, ends[1].at, pair->ends[1].at))
            return true;
    }
    return false;
}

static bool are_in_one_direction(const searcher *h, const taut_point *end, int a, int b)
{
    taut_kernel *kernel = &h->context->kernel;
    const taut_point *points = taut_vertex_point(h->search->space->domain, 0);
    return a == b ||
           (taut_orient(kernel, &points[a], &points[b], end) == 0 &&
            taut_compare(kernel, end, &points[a]) == taut_compare(kernel, end, &points[b]));
}

/* A path that passes straight through obstacle vertices has several pairs of anchors, whose
 * elementary functions touch there. Two that leave both ends in the same directions count as one
 * path, so their tie makes no vertex. A true vertex at that pair solves another tie. */
static bool counts_a_path_twice(const searcher *h, const taut_pair *pair, const taut_target *target)
{
    const taut_anchors *paths = target->paths;
    for (int i = 0; i < target->count; i++)
        for (int j = 0; j < i; j++)
            if (are_in_one_direction(h, pair->ends[0].at, paths[i].first, paths[j].first) &&
                are_in_one_direction(h, pair->ends[1].at, paths[i].last, paths[j].last))
                return true;
    return false;
}

/* Whether a solution is a new pair with each end inside its obstacle edge or the domain, and
 * seen by the anchors of the tied paths, which are distinct. Any real pair may serve as a maximum.
 */
static bool is_new_and_feasible(const searcher *h, taut_pair *pair, const taut_target *target)
{
    taut_kernel *kernel = &h->context->kernel;
    for (int end = 0; end < 2; end++)
        if (!taut_implicit_point_locate(&pair->ends[end], &pair->sites[end], kernel,
                                        h->search->space->domain))
            return false;
    if (is_known(h, pair))
        return false;
    for (int i = 0; i < target->count; i++)
        if (!taut_pair_allows(pair, kernel, target->paths[i]))
            return false;
    return h->search->seeks_maximum || !counts_a_path_twice(h, pair, target);
}

/* Keeps a solution if its tied paths exist, are as short as those that the exact search finds,
 * and are not below the lower bound. It takes over the solution, which is NULL for two points. */
static taut_status consider(searcher *h, const taut_search_node *node, taut_solution *solution,
                            const taut_tie_system *tie_system)
{
    taut_kernel *kernel = &h->context->kernel;
    const taut_target *target = tie_system->targets;
    taut_pair *pair = taut_pair_new(node->space->domain, solution,
                                    taut_solution_param(node->space, &tie_system->source.param),
                                    taut_solution_param(node->space, &target->box.param));
    taut_path_function path = {0};
    if (solution)
        path = taut_elementary_function(node->space, target->paths[0]);
    for (int end = 0; end < 2; end++)
        pair->only_wedges[end] = node->subsimplices[end].simplex->only_wedge;
    uint64_t unproved = kernel->unproved_signs;
    bool kept = (!solution || taut_pair_bounds(pair, &path).high >= h->search->lower_bound) &&
                is_new_and_feasible(h, pair, target);
    taut_status status = kept ? taut_pair_connect(pair, h->context) : TAUT_OK;
    kept = kept && status == TAUT_OK && taut_dag_exists(&pair->dag) &&
           pair->length.high >= h->search->lower_bound &&
           (!solution || taut_pair_ties_with(pair, kernel, &path));
    kept = kept && kernel->unproved_signs == unproved;
    status = status == TAUT_OK ? taut_check_stop(h->context) : status;
    kept = kept && status == TAUT_OK;
    bool on_curve = solution && solution->parameters;
    if (status == TAUT_OK && kernel->unproved_signs != unproved && !on_curve)
        add_undecided(h, node);
    if (kept && on_curve) {
        const taut_point *s = pair->ends[0].at, *t = pair->ends[1].at;
        TAUT_PUSH(&h->found->curve_samples,
                  (taut_approximate_pair){{s->x, s->y}, {t->x, t->y}, 0, 0});
        h->has_curve = true;
    }
    if (kept && !on_curve) {
        taut_raise_lower_bound(h->search, pair->length.low);
        TAUT_PUSH(&h->found->pairs, pair);
    } else {
        taut_pair_free(pair);
    }
    taut_sqrt_sum_clear(&path.middle);
    return status;
}

/* A node with k = 0 is one pair, and has no equations. */
static taut_status consider_points(searcher *h, const taut_search_node *node)
{
    const taut_tie_system none = {
        .source = {.param = node->subsimplices[0].simplex->param},
        .count = 1,
        .targets = {{.box = {.param = node->subsimplices[1].simplex->param}}}};
    return consider(h, node, NULL, &none);
}

/* Sets whether all solutions of the tie in the node are known, and considers the new ones. */
static taut_status solve_tie(bool *solved, searcher *h, const taut_search_node *node,
                             const taut_path_tie *tie, int level)
{
    int attempt = taut_attempt_at(level, tie->looks_regular);
    taut_tie_system tie_system = {.count = 1, .targets = {taut_target_of(node, tie)}};
    tie_system.source = taut_param_box_of(&node->subsimplices[0], node->space,
                                          tie_system.targets->paths, tie->count, 0);
    taut_solver_run run = {0};
    *solved = attempt >= 0 && taut_solved_cache_solve(&run, &h->solved_cache, h->context,
                                                      node->space, &tie_system, attempt);
    taut_status status = taut_poll(h->context);
    for (int i = 0; status == TAUT_OK && i < run.solution_boxes.count; i++) {
        taut_solution_box *box = &run.solution_boxes.at[i];
        if (is_unneeded_curve(h, box))
            continue;
        status = consider(h, node, box->solution, &tie_system);
        box->solution = NULL;
    }
    taut_solver_run_clear(&run);
    return status;
}

/* Sets whether every vertex in the node has been considered. The tuning can only make that false.
 */
static taut_status solve_all_ties(bool *solved, searcher *h, const taut_search_node *node)
{
    int level = taut_node_level(node);
    bool is_early = h->search->seeks_maximum && level < TAUT_FIRST_SOLVED_LEVEL_FOR_MAXIMUM;
    *solved =
        taut_node_ties(&h->ties, &h->context->kernel, node, true, taut_most_candidates_at(level)) &&
        (h->ties.count == 0 || !is_early);
    for (int i = 0; *solved && i < h->ties.count; i++)
        TAUT_TRY(solve_tie(solved, h, node, &h->ties.at[i], level));
    return taut_check_stop(h->context);
}

/* ---- The search ---- */

/* The node with the highest upper bound comes first, which raises the lower bound early. */
static void enqueue(searcher *h, taut_search_node *node)
{
    if (is_outside_boxes(h, node)) {
        taut_node_clear(node);
        return;
    }
    int slot =
        h->vacant.count > 0 ? TAUT_POP(&h->vacant) : (TAUT_EXTEND(&h->nodes), h->nodes.count - 1);
    h->nodes.at[slot] = *node;
    taut_heap_push(&h->queue, -node->high, slot);
}

static void bisect(searcher *h, const taut_search_node *node)
{
    int end = taut_larger_end(node);
    for (int half = 0; half < 2; half++) {
        taut_search_node child;
        if (taut_node_half(&child, node, end, half, h->search->lower_bound))
            enqueue(h, &child);
    }
}

/* One step. A node that is not discarded is solved, bisected, or reported as undecided. */
static taut_status visit(searcher *h, taut_search_node *node)
{
    if (is_below_lower_bound(h, node) || has_too_few_paths(node))
        return TAUT_OK;
    taut_node_tighten(node, &h->context->kernel, h->search->lower_bound);
    if (is_below_lower_bound(h, node) || has_no_local_maximum(h, node))
        return TAUT_OK;

    if (taut_node_dimension(node) == 0)
        return consider_points(h, node);
    bool solved;
    TAUT_TRY(solve_all_ties(&solved, h, node));
    if (solved)
        return TAUT_OK;
    if (taut_is_last_level(taut_node_level(node)))
        add_undecided(h, node);
    else
        bisect(h, node);
    return TAUT_OK;
}

taut_status taut_search_subsimplices(taut_search_result *found, taut_branch_and_bound *search,
                                     taut_context *context, const taut_subsimplex *s,
                                     const taut_subsimplex *t)
{
    searcher h = {
        .found = found, .search = search, .context = context, .first_pair = found->pairs.count};
    taut_search_node node;
    bool is_high;
    taut_status status =
        taut_node_init(&is_high, &node, context, search->space, s, t, search->lower_bound);
    if (status != TAUT_OK)
        found->unsearched = fmax(found->unsearched, node.high);
    if (is_high)
        enqueue(&h, &node);
    while (!taut_heap_is_empty(&h.queue)) {
        int slot = taut_heap_pop(&h.queue).item;
        node = h.nodes.at[slot];
        TAUT_PUSH(&h.vacant, slot);
        status = status == TAUT_OK ? taut_poll(context) : status;
        if (status == TAUT_OK)
            status = visit(&h, &node);
        if (status != TAUT_OK)
            found->unsearched = fmax(found->unsearched, node.high);
        taut_node_clear(&node);
    }
    TAUT_RELEASE(&h.nodes);
    TAUT_RELEASE(&h.vacant);
    TAUT_RELEASE(&h.ties);
    taut_solved_cache_clear(&h.solved_cache);
    taut_heap_clear(&h.queue);
    return status;
}
