/* The eccentricity of a point s, which is the largest d(s, t). A farthest point is a vertex of
 * SPM(s) (Wang, Section 9), so for a rational s one map encloses it. The farthest points
 * themselves come from the diameter's branch and bound with S = {s}, where s may also be a
 * solution of a system. That takes one shortest path tree, and a search of each simplex that the
 * tree does not rule out. */
#include "oracle/extremes/extremes.h"

static taut_interval vertex_distance(const taut_map *map, const taut_lifted_point *lifted)
{
    taut_ball link = taut_term_quotient(&map->expression, lifted->r, lifted->w);
    int shift = map->expression.shift;
    return taut_interval_add(
        taut_generator_label(&map->tree, lifted->generator)->length,
        (taut_interval){fmax(0, ldexp(taut_below(link.middle - link.radius), shift)),
                        ldexp(taut_above(link.middle + link.radius), shift)});
}

static void include(taut_interval *bounds, taut_interval distance)
{
    bounds->low = fmax(bounds->low, distance.low);
    bounds->high = fmax(bounds->high, distance.high);
}

/* The wedges of a blocked pinch count too, as limits. */
taut_status taut_eccentricity_bounds(taut_interval *bounds, taut_map **map, taut_context *context,
                                     const taut_pairs *pairs, const taut_point *source)
{
    const taut_domain *domain = pairs->space.domain;
    TAUT_TRY(taut_map_of(map, context, domain, source,
                         taut_case_has_interior(pairs->which, 1) ? TAUT_TARGETS_DOMAIN
                                                                 : TAUT_TARGETS_BOUNDARY));
    taut_interval all = {0, 0};
    for (int i = 0; i < (*map)->vertices.count; i++) {
        if ((*map)->vertices.at[i].vertex != TAUT_NO_VERTEX)
            continue;
        TAUT_TRY(taut_poll(context));
        include(&all, vertex_distance(*map, &(*map)->vertices.at[i].lifted));
    }
    for (int wedge = 0; wedge < taut_edge_count(domain); wedge++)
        if ((*map)->tree.node_of[wedge] >= 0)
            include(&all, taut_generator_label(&(*map)->tree, wedge)->length);
    *bounds = all;
    return TAUT_OK;
}

void taut_list_far_simplices(taut_ints *simplices, const taut_pairs *pairs, const taut_tree *tree,
                             double radius, double lower_bound)
{
    simplices->count = 0;
    for (int i = 0; i < taut_case_simplices(&pairs->space, pairs->which, 1); i++)
        if (taut_above(taut_tree_distance_bounds(tree, &pairs->space.simplices.at[i]).high +
                       radius) >= lower_bound)
            TAUT_PUSH(simplices, i);
}

static taut_status search_simplices(taut_search_result *found, taut_context *context,
                                    const taut_subsimplices *subsimplices,
                                    const taut_simplex *source, const taut_ints *simplices,
                                    double lower_bound)
{
    taut_branch_and_bound search = {
        .space = subsimplices->space, .seeks_maximum = true, .lower_bound = lower_bound};
    taut_subsimplex subsimplex;
    taut_subsimplex_init(&subsimplex, subsimplices->space, source);
    taut_subsimplex_compute_anchors(&subsimplex, &context->kernel, subsimplices->space);
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < simplices->count; i++)
        status = taut_search_subsimplices(
            found, &search, context, &subsimplex,
            taut_subsimplices_at(subsimplices, &context->kernel, simplices->at[i]));
    taut_subsimplex_clear(&subsimplex);
    return taut_search_result_keep_farthest(found, context) == TAUT_OK ? status : TAUT_STOPPED;
}

/* A tree leaves a blocked pinch by all its wedges, so it gives no upper bound for one of them. */
taut_status taut_find_farthest(taut_search_result *found, taut_context *context,
                               const taut_pairs *pairs, const taut_subsimplices *subsimplices,
                               const taut_simplex *source, taut_interval range)
{
    taut_tree tree;
    taut_ints simplices = {0};
    uint64_t unproved = context->kernel.unproved_signs;
    const taut_point *point = source->param.corners[0];
    taut_status status = taut_tree_init(&tree, context, pairs->space.domain, point, NULL);
    if (context->kernel.unproved_signs != unproved)
        TAUT_PUSH(&found->undecided_boxes,
                  (taut_approximate_pair){
                      {point->x, point->y}, {point->x, point->y}, pairs->bounds.high, 0});
    double lower_bound =
        status == TAUT_OK ? fmax(range.low, taut_tree_farthest(&tree, &pairs->space)) : 0;
    if (status == TAUT_OK && lower_bound <= range.high) {
        taut_list_far_simplices(&simplices, pairs, &tree, source->only_wedge < 0 ? 0 : INFINITY,
                                lower_bound);
        status = search_simplices(found, context, subsimplices, source, &simplices, lower_bound);
    }
    TAUT_RELEASE(&simplices);
    taut_tree_clear(&tree);
    return status;
}
