#include "oracle/extremes/center_node.h"

#include "exact/support/heap.h"
#include "oracle/extremes/center_tuning.h"

static void clear_nodes(taut_center_node *center_node)
{
    for (int i = 0; i < center_node->nodes.count; i++)
        taut_node_clear(&center_node->nodes.at[i]);
    TAUT_RELEASE(&center_node->nodes);
}

void taut_center_node_clear(taut_center_node *center_node)
{
    clear_nodes(center_node);
    TAUT_RELEASE(&center_node->tie_systems);
    taut_subsimplex_clear(&center_node->subsimplex);
}

/* ---- The discards of targets: only these, and having no local maximum, drop a search node ---- */

/* Each s of the centre node has a target at least as far as low. So targets at most as far as a
 * smaller bound are not farthest. taut_list_far_simplices, taut_node_init and taut_node_half make
 * the same test. */
static bool is_too_near(const taut_center_node *center_node, double high)
{
    return high < center_node->low;
}

/* A farthest point inside an obstacle edge has two paths, and one inside the domain three. With
 * fewer, it could move so as to lengthen them all. */
static bool has_too_few_paths(const taut_search_node *node)
{
    int paths = node->subsimplices[1].corners;
    return paths > 1 && node->candidates.count < paths;
}

/* ---- Bounds and tie systems ---- */

static void add_node(taut_center_node *center_node, taut_kernel *kernel, taut_search_node *node)
{
    bool is_discarded = has_too_few_paths(node);
    if (!is_discarded)
        taut_node_tighten(node, kernel, center_node->low);
    if (is_discarded || is_too_near(center_node, node->high)) {
        taut_node_clear(node);
        return;
    }
    center_node->low =
        fmax(center_node->low, taut_below(node->at_centres - center_node->subsimplex.radius));
    TAUT_PUSH(&center_node->nodes, *node);
}

/* Makes the targets' subsimplices as small as the source's. The search nodes are a queue
 * meanwhile, which is all but endless if doubles cannot tell what an anchor sees. */
static void refine_targets(taut_center_node *center_node, taut_context *context)
{
    int kept = 0;
    for (int i = 0; i < center_node->nodes.count; i++) {
        taut_search_node node = center_node->nodes.at[i], child;
        const taut_subsimplex *subsimplex = &node.subsimplices[1];
        bool is_large =
            subsimplex->corners > 1 && subsimplex->radius > center_node->subsimplex.radius &&
            taut_subsimplex_level(subsimplex) < TAUT_DEEPEST_LEVEL && !taut_is_stopped(context);
        if (!is_too_near(center_node, node.high) && !is_large) {
            center_node->nodes.at[kept++] = node;
            continue;
        }
        for (int half = 0; !is_too_near(center_node, node.high) && half < 2; half++)
            if (taut_node_half(&child, &node, 1, half, center_node->low))
                add_node(center_node, &context->kernel, &child);
        taut_node_clear(&node);
    }
    center_node->nodes.count = kept;
}

/* A lower bound on the eccentricity over a subsimplex that has its anchors. It lets t move with
 * s, in a subsimplex that holds a local maximum with a margin. */
static double follow_local_maximum(const taut_subsimplex *source,
                                   const taut_subsimplex *local_maximum, taut_context *context,
                                   const taut_center_search *center_search)
{
    taut_kernel *kernel = &context->kernel;
    taut_subsimplex around =
        taut_subsimplex_around(local_maximum, center_search->subsimplices.space, source->radius);
    taut_subsimplex_inherit_anchors(&around, kernel, &center_search->subsimplices);
    taut_search_node node;
    double bound = 0;
    bool is_high;
    if (taut_node_init(&is_high, &node, context, center_search->subsimplices.space, source, &around,
                       0) == TAUT_OK &&
        is_high) {
        taut_node_tighten(&node, kernel, 0);
        bound = INFINITY;
        for (int c = 0; c < source->corners; c++)
            bound = fmin(bound, taut_node_farthest_bound(&node, c));
        taut_node_clear(&node);
    }
    taut_subsimplex_clear(&around);
    return bound;
}

/* Round a loop the farthest point moves with the source, and the eccentricity hardly changes.
 * The local maximum that does so may be a little lower than others that fall fast, so several
 * are tried. This only raises the lower bound. */
static void follow_local_maxima(taut_center_node *center_node, taut_context *context,
                                const taut_center_search *center_search)
{
    taut_heap highest = {0};
    for (int i = 0; i < center_node->nodes.count && !taut_is_stopped(context); i++)
        if (center_node->nodes.at[i].subsimplices[1].corners > 1)
            taut_heap_push(&highest,
                           -taut_node_farthest_bound(&center_node->nodes.at[i], TAUT_CENTRE), i);
    for (int count = 0;
         count < TAUT_MOST_FOLLOWED_MAXIMA &&
         !taut_is_above_upper_bound(center_node, center_search) && !taut_heap_is_empty(&highest) &&
         -taut_heap_top(&highest).key >
             center_node->low + center_node->subsimplex.radius / TAUT_CENTER_SMALL_RATIO;
         count++) {
        const taut_subsimplex *local_maximum =
            &center_node->nodes.at[taut_heap_pop(&highest).item].subsimplices[1];
        if (count == 0)
            taut_subsimplex_inherit_anchors(&center_node->subsimplex, &context->kernel,
                                            &center_search->subsimplices);
        center_node->low =
            fmax(center_node->low, follow_local_maximum(&center_node->subsimplex, local_maximum,
                                                        context, center_search));
    }
    taut_subsimplex_clear(&center_node->subsimplex);
    taut_heap_clear(&highest);
}

/* Drops the search nodes that hold no local maximum, and lists the tie systems of the others. */
static void find_tie_systems(taut_center_node *center_node, taut_context *context,
                             const taut_center_search *center_search)
{
    taut_kernel *kernel = &context->kernel;
    taut_local_maxima local_maxima = {0};
    double high = 0;
    int kept = 0;
    center_node->is_listed = true;
    for (int i = 0; i < center_node->nodes.count; i++) {
        taut_search_node *node = &center_node->nodes.at[i];
        int count = is_too_near(center_node, node->high) ? 0
                    : taut_is_stopped(context)           ? -1
                                               : taut_local_maxima_add(&local_maxima, kernel, node);
        center_node->is_listed = center_node->is_listed && count >= 0;
        high = count != 0 ? fmax(high, node->high) : high;
        if (count != 0)
            center_node->nodes.at[kept++] = *node;
        else
            taut_node_clear(node);
    }
    center_node->nodes.count = kept;
    center_node->high = fmin(center_node->high, high);
    kept = 0;
    for (int i = 0; i < local_maxima.count; i++)
        if (!is_too_near(center_node, local_maxima.at[i].height.high))
            local_maxima.at[kept++] = local_maxima.at[i];
    local_maxima.count = kept;
    int attempt = taut_center_attempt(&center_node->subsimplex, &center_search->pairs->space);
    center_node->is_listed =
        center_node->is_listed && local_maxima.count <= taut_center_most_maxima(attempt) &&
        taut_list_stationary_systems(&center_node->tie_systems, kernel,
                                     &center_search->pairs->space, &center_node->subsimplex,
                                     &local_maxima, taut_center_most_systems(attempt));
    TAUT_RELEASE(&local_maxima);
}

/* Each stage may raise the lower bound, and so spare the later ones. */
static void keep(taut_center_nodes *out, taut_center_node *center_node, taut_context *context,
                 const taut_center_search *center_search)
{
    if (center_node->has_nodes && !taut_is_above_upper_bound(center_node, center_search))
        refine_targets(center_node, context);
    if (center_node->has_nodes && !taut_is_above_upper_bound(center_node, center_search))
        follow_local_maxima(center_node, context, center_search);
    if (center_node->has_nodes && !taut_is_above_upper_bound(center_node, center_search))
        find_tie_systems(center_node, context, center_search);
    if (taut_is_above_upper_bound(center_node, center_search))
        taut_center_node_clear(center_node);
    else
        TAUT_PUSH(out, *center_node);
}

static taut_status find_nodes(taut_center_node *center_node, taut_context *context,
                              const taut_center_search *center_search, const taut_tree *tree)
{
    taut_kernel *kernel = &context->kernel;
    taut_ints simplices = {0};
    taut_list_far_simplices(&simplices, center_search->pairs, tree, center_node->subsimplex.radius,
                            center_node->low);
    taut_subsimplex_inherit_anchors(&center_node->subsimplex, kernel, &center_search->subsimplices);
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < simplices.count; i++) {
        taut_search_node node;
        bool is_high;
        status = taut_node_init(
            &is_high, &node, context, &center_search->pairs->space, &center_node->subsimplex,
            taut_subsimplices_at(&center_search->subsimplices, kernel, simplices.at[i]),
            center_node->low);
        if (is_high)
            add_node(center_node, kernel, &node);
    }
    taut_subsimplex_clear(&center_node->subsimplex);
    TAUT_RELEASE(&simplices);
    center_node->has_nodes = status == TAUT_OK;
    if (!center_node->has_nodes)
        clear_nodes(center_node);
    return status;
}

static taut_status evaluate(taut_center_node *center_node, taut_context *context,
                            const taut_center_search *center_search)
{
    TAUT_TRY(taut_poll(context));
    taut_point centre;
    taut_point_init(&centre);
    taut_subsimplex_centre(&centre, &center_node->subsimplex);
    taut_map *map = NULL;
    taut_interval farthest;
    taut_status status =
        taut_eccentricity_bounds(&farthest, &map, context, center_search->pairs, &centre);
    if (status == TAUT_OK) {
        center_node->low =
            fmax(center_node->low, taut_below(farthest.low - center_node->subsimplex.radius));
        center_node->high = farthest.high;
        center_node->is_evaluated = true;
        if (center_node->subsimplex.corners > 1 &&
            !taut_is_above_upper_bound(center_node, center_search) &&
            taut_center_wants_nodes(&center_node->subsimplex, farthest.low))
            status = find_nodes(center_node, context, center_search, &map->tree);
    }
    taut_map_free(map);
    taut_point_clear(&centre);
    return status;
}

taut_status taut_center_node_advance(taut_center_nodes *out, taut_center_node *center_node,
                                     taut_context *context, const taut_center_search *center_search)
{
    if (!center_node->is_evaluated) {
        taut_status status = evaluate(center_node, context, center_search);
        keep(out, center_node, context, center_search);
        return status == TAUT_OK ? taut_poll(context) : status;
    }
    TAUT_INVARIANT(center_node->subsimplex.corners > 1);
    taut_status status = TAUT_OK;
    for (int half = 0; half < 2; half++) {
        taut_center_node child = {.subsimplex = taut_subsimplex_half(
                                      &center_node->subsimplex, &center_search->pairs->space, half),
                                  .low = center_node->low,
                                  .high = INFINITY,
                                  .is_evaluated = center_node->has_nodes,
                                  .has_nodes = center_node->has_nodes};
        for (int i = 0; i < center_node->nodes.count && (status = taut_poll(context)) == TAUT_OK;
             i++) {
            taut_search_node node;
            if (taut_node_half(&node, &center_node->nodes.at[i], 0, half, child.low))
                add_node(&child, &context->kernel, &node);
        }
        if (status != TAUT_OK) {
            clear_nodes(&child);
            child.has_nodes = false;
        }
        keep(out, &child, context, center_search);
    }
    taut_center_node_clear(center_node);
    return taut_poll(context);
}
