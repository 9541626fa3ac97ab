/* The farthest points from one point, which may be a root of a system. */
#include "oracle/extremes/extremes.h"

static taut_interval vertex_distance(const taut_map *map, const taut_spot *spot)
{
    taut_ball link = taut_term_quotient(&map->expression, spot->r, spot->w);
    int shift = map->expression.shift;
    return taut_interval_add(
        taut_port_label(&map->tree, spot->port)->length,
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
    const taut_domain *domain = pairs->atlas.domain;
    TAUT_TRY(taut_map_of(map, context, domain, source,
                         taut_case_has_interior(pairs->which, 1) ? TAUT_TARGETS_DOMAIN
                                                                 : TAUT_TARGETS_BOUNDARY));
    taut_interval all = {0, 0};
    for (int i = 0; i < (*map)->vertices.count; i++) {
        if ((*map)->vertices.at[i].vertex != TAUT_NO_VERTEX)
            continue;
        TAUT_TRY(taut_poll(context));
        include(&all, vertex_distance(*map, &(*map)->vertices.at[i].spot));
    }
    for (int wedge = 0; wedge < taut_edge_count(domain); wedge++)
        if ((*map)->tree.node_of[wedge] >= 0)
            include(&all, taut_port_label(&(*map)->tree, wedge)->length);
    *bounds = all;
    return TAUT_OK;
}

void taut_list_far_parts(taut_ints *parts, const taut_pairs *pairs, const taut_tree *tree,
                         double radius, double floor)
{
    parts->count = 0;
    for (int i = 0; i < taut_case_parts(&pairs->atlas, pairs->which, 1); i++)
        if (taut_above(taut_tree_reach(tree, &pairs->atlas.parts.at[i]).high + radius) >= floor)
            TAUT_PUSH(parts, i);
}

static taut_status hunt_parts(taut_catch *found, taut_context *context, const taut_tiles *tiles,
                              const taut_part *source, const taut_ints *parts, double floor)
{
    taut_hunt hunt = {.atlas = tiles->atlas, .seeks_maximum = true, .floor = floor};
    taut_tile tile;
    taut_tile_init(&tile, tiles->atlas, source);
    taut_tile_look(&tile, &context->kernel, tiles->atlas);
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < parts->count; i++)
        status = taut_hunt_tiles(found, &hunt, context, &tile,
                                 taut_tiles_at(tiles, &context->kernel, parts->at[i]));
    taut_tile_clear(&tile);
    return taut_catch_keep_farthest(found, context) == TAUT_OK ? status : TAUT_STOPPED;
}

/* A tree leaves a blocked pinch by all its wedges, so it gives no upper bound for one of them. */
taut_status taut_find_farthest(taut_catch *found, taut_context *context, const taut_pairs *pairs,
                               const taut_tiles *tiles, const taut_part *source,
                               taut_interval range)
{
    taut_tree tree;
    taut_ints parts = {0};
    uint64_t doubts = context->kernel.doubts;
    const taut_point *point = source->patch.corners[0];
    taut_status status = taut_tree_init(&tree, context, pairs->atlas.domain, point, NULL);
    if (context->kernel.doubts != doubts)
        TAUT_PUSH(&found->doubts,
                  (taut_doubt){{point->x, point->y}, {point->x, point->y}, pairs->bounds.high, 0});
    double floor =
        status == TAUT_OK ? fmax(range.low, taut_tree_farthest(&tree, &pairs->atlas)) : 0;
    if (status == TAUT_OK && floor <= range.high) {
        taut_list_far_parts(&parts, pairs, &tree, source->only_wedge < 0 ? 0 : INFINITY, floor);
        status = hunt_parts(found, context, tiles, source, &parts, floor);
    }
    TAUT_RELEASE(&parts);
    taut_tree_clear(&tree);
    return status;
}
