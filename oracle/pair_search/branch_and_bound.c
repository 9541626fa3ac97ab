#include "oracle/pair_search/branch_and_bound.h"

#include "exact/support/heap.h"
#include "oracle/pair_search/tie_system.h"

/* Ties are listed once there are few ways, or the block is small. A search for the maximum lets its
 * bounds work for some levels before it solves anything. */
enum { FEW_CANDIDATES = 14, CROWDED_LEVEL = 8, FIRST_LEVEL_FOR_MAXIMUM = 4 };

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

static void add_doubt(searcher *h, const taut_search_node *node)
{
    const taut_point *s = &node->subsimplices[0].at[TAUT_CENTRE],
                     *t = &node->subsimplices[1].at[TAUT_CENTRE];
    TAUT_PUSH(&h->found->undecided_boxes,
              (taut_undecided_box){{s->x, s->y}, {t->x, t->y}, node->high, 0});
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

/* Whether a root is a new pair of the two kinds of part, at which the paths exist. */
static bool is_real(const searcher *h, taut_pair *pair, const taut_target *target)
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
    return true;
}

/* Takes over the root, which is NULL between two points. The search for paths has the last word. */
static taut_status consider(searcher *h, const taut_search_node *node, taut_solution *root,
                            const taut_tie_system *tie_system)
{
    taut_kernel *kernel = &h->context->kernel;
    const taut_target *target = tie_system->targets;
    taut_pair *pair = taut_pair_new(node->space->domain, root,
                                    taut_solution_param(node->space, &tie_system->source.param),
                                    taut_solution_param(node->space, &target->region.param));
    taut_path_function path = {0};
    if (root)
        path = taut_elementary_function(node->space, target->paths[0]);
    for (int end = 0; end < 2; end++)
        pair->only_wedges[end] = node->subsimplices[end].simplex->only_wedge;
    uint64_t doubts = kernel->unproved_signs;
    bool kept = (!root || taut_pair_bounds(pair, &path).high >= h->search->lower_bound) &&
                is_real(h, pair, target);
    taut_status status = kept ? taut_pair_connect(pair, h->context) : TAUT_OK;
    kept = kept && status == TAUT_OK && taut_dag_exists(&pair->dag) &&
           pair->length.high >= h->search->lower_bound &&
           (!root || taut_pair_ties_with(pair, kernel, &path));
    kept = kept && kernel->unproved_signs == doubts;
    status = status == TAUT_OK ? taut_check_stop(h->context) : status;
    kept = kept && status == TAUT_OK;
    bool on_curve = root && root->parameters;
    if (status == TAUT_OK && kernel->unproved_signs != doubts && !on_curve)
        add_doubt(h, node);
    if (kept && on_curve) {
        const taut_point *s = pair->ends[0].at, *t = pair->ends[1].at;
        TAUT_PUSH(&h->found->curve_samples, (taut_undecided_box){{s->x, s->y}, {t->x, t->y}, 0, 0});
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

/* Singular equations get ever more effort on ever smaller blocks; -1 is for none yet. */
static int attempt_at(int level, bool is_clear)
{
    static const int levels[TAUT_LAST_ATTEMPT] = {10, 16, 24};
    int attempt = 0;
    while (attempt < TAUT_LAST_ATTEMPT && level >= levels[attempt])
        attempt++;
    return attempt > 0 || is_clear ? attempt : -1;
}

/* Sets *open if the tie needs a smaller block. */
static taut_status solve_tie(bool *open, searcher *h, const taut_search_node *node,
                             const taut_tie *tie, int level)
{
    int attempt = attempt_at(level, tie->is_clear);
    taut_tie_system tie_system = {.count = 1, .targets = {taut_target_of(node, tie)}};
    tie_system.source = taut_param_box_of(&node->subsimplices[0], node->space,
                                          tie_system.targets->paths, tie->count, 0);
    taut_solver_run roots = {0};
    *open |= attempt < 0 || !taut_solved_cache_solve(&roots, &h->solved_cache, h->context,
                                                     node->space, &tie_system, attempt);
    taut_status status = taut_poll(h->context);
    for (int i = 0; status == TAUT_OK && i < roots.solution_boxes.count; i++) {
        taut_solution_box *piece = &roots.solution_boxes.at[i];
        if (piece->dimension > 0 && (h->search->seeks_maximum || h->has_curve))
            continue;
        status = consider(h, node, piece->solution, &tie_system);
        piece->solution = NULL;
    }
    taut_solver_run_clear(&roots);
    return status;
}

static void enqueue(searcher *h, taut_search_node *node)
{
    if (taut_subsimplex_misses(&node->subsimplices[0], h->search->boxes[0]) ||
        taut_subsimplex_misses(&node->subsimplices[1], h->search->boxes[1])) {
        taut_node_clear(node);
        return;
    }
    int slot =
        h->vacant.count > 0 ? TAUT_POP(&h->vacant) : (TAUT_EXTEND(&h->nodes), h->nodes.count - 1);
    h->nodes.at[slot] = *node;
    taut_heap_push(&h->queue, -node->high, slot);
}

static int larger_end(const taut_search_node *node)
{
    const taut_subsimplex *subsimplices = node->subsimplices;
    return subsimplices[0].corners == 1 ||
           (subsimplices[1].corners > 1 && subsimplices[1].radius > subsimplices[0].radius);
}

static taut_status examine(searcher *h, taut_search_node *node)
{
    taut_kernel *kernel = &h->context->kernel;
    int end = larger_end(node), level = taut_subsimplex_level(&node->subsimplices[end]);
    int paths = node->subsimplices[0].corners + node->subsimplices[1].corners - 1;
    if ((paths > 1 && node->candidates.count < paths) ||
        !taut_node_tighten(node, kernel, h->search->lower_bound))
        return TAUT_OK;
    if (paths == 1)
        return consider(
            h, node, NULL,
            &(taut_tie_system){{.param = node->subsimplices[0].simplex->param},
                               1,
                               {{.region = {.param = node->subsimplices[1].simplex->param}}}});
    if (h->search->seeks_maximum && taut_node_has_ascent_direction(node))
        return TAUT_OK;
    bool open = !taut_node_ties(&h->ties, kernel, node, true,
                                level < CROWDED_LEVEL ? FEW_CANDIDATES : TAUT_MOST_CANDIDATES);
    open =
        open || (h->ties.count > 0 && h->search->seeks_maximum && level < FIRST_LEVEL_FOR_MAXIMUM);
    for (int i = 0; !open && i < h->ties.count; i++)
        TAUT_TRY(solve_tie(&open, h, node, &h->ties.at[i], level));
    TAUT_TRY(taut_check_stop(h->context));
    if (open && attempt_at(level, false) == TAUT_LAST_ATTEMPT) {
        add_doubt(h, node);
        return TAUT_OK;
    }
    for (int half = 0; open && half < 2; half++) {
        taut_search_node simplex;
        if (taut_node_half(&simplex, node, end, half, h->search->lower_bound))
            enqueue(h, &simplex);
    }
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
        if (status == TAUT_OK && node.high >= search->lower_bound)
            status = examine(&h, &node);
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
