/* Point location in a map, by one triangular expansion from the point p. Of the vertices v that p
 * sees, those with the least d(s, v) + |vp| end its shortest paths, and the direction from v to p
 * picks the sector, and so the cell. */
#include "oracle/map/map.h"

#include "oracle/visibility/walk.h"

struct taut_location {
    taut_real distance;
    taut_xys roots;
    size_t cell;
};

typedef struct {
    const taut_map *map;
    taut_kernel *kernel;
    const taut_point *point;
    taut_ints generators; /* the best so far */
    taut_sqrt_sum difference;
} locator;

static taut_interval length_through(const locator *l, int generator)
{
    const taut_tree *tree = &l->map->tree;
    return taut_interval_add(taut_generator_label(tree, generator)->length,
                             taut_distance_bounds(taut_generator_point(tree, generator), l->point));
}

static int compare_generators(locator *l, int a, int b)
{
    const taut_tree *tree = &l->map->tree;
    int sign;
    if (taut_intervals_decide(&sign, l->kernel, length_through(l, a), length_through(l, b)))
        return sign;
    taut_sqrt_sum_zero(&l->difference);
    taut_labels_add_difference(&l->difference, &tree->labels, taut_generator_node(tree, a)->label,
                               taut_generator_node(tree, b)->label);
    taut_add_distance(&l->difference, 1, taut_generator_point(tree, a), l->point);
    taut_add_distance(&l->difference, -1, taut_generator_point(tree, b), l->point);
    return taut_sqrt_sum_sign(l->kernel, &l->difference);
}

static void consider(locator *l, int generator)
{
    if (l->map->tree.node_of[generator] < 0)
        return;
    int order =
        l->generators.count > 0 ? compare_generators(l, generator, l->generators.at[0]) : -1;
    if (order < 0)
        l->generators.count = 0;
    if (order <= 0)
        TAUT_PUSH(&l->generators, generator);
}

/* A source that is no vertex is not among those seen. A path from it that passes a vertex is found
 * twice, with the same root. */
static void find_last_vertices(locator *l, const taut_site *site)
{
    const taut_tree *tree = &l->map->tree;
    taut_expansion view = {0};
    int wedge = -1;
    if (tree->site.kind == TAUT_AT_VERTEX && taut_point_equal(l->point, &tree->source))
        consider(l, tree->domain->triangulation.at[site->half_edge].wedge);
    if (tree->site.kind != TAUT_AT_VERTEX &&
        taut_walk(&wedge, l->kernel, tree->domain, site, &tree->source).kind == TAUT_CLEAR)
        consider(l, taut_source_generator(tree));
    taut_expand(&view, l->kernel, tree->domain, site);
    for (int i = 0; i < view.seen.count; i++)
        consider(l, tree->domain->triangulation.at[view.seen.at[i].corner].wedge);
    taut_expansion_clear(&view);
}

static size_t cell_towards(const locator *l, int generator)
{
    const taut_map *map = l->map;
    const taut_point *root = taut_generator_point(&map->tree, generator);
    for (int i = map->first_sector[generator]; i >= 0; i = map->sectors.at[i].next) {
        const taut_ray *right = &map->rays.at[map->sectors.at[i].ray], *left = right + 1;
        bool past = taut_cross(l->kernel, right->from, right->to, root, l->point) >= 0;
        bool short_of = taut_cross(l->kernel, left->from, left->to, root, l->point) <= 0;
        bool wide = taut_cross(l->kernel, right->from, right->to, left->from, left->to) < 0;
        if (wide ? past || short_of : past && short_of)
            return (size_t)map->sectors.at[i].cell;
    }
    return TAUT_NONE;
}

static void describe(taut_location *location, const locator *l, bool in_interior)
{
    const taut_tree *tree = &l->map->tree;
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a connected point has a root. */
    int generator = l->generators.at[0];
    taut_labels_add_difference(&location->distance.sum, &tree->labels,
                               taut_generator_node(tree, generator)->label, 0);
    taut_add_distance(&location->distance.sum, 1, taut_generator_point(tree, generator), l->point);
    taut_frame_leave_length(&location->distance.sum, &tree->domain->frame);

    taut_ints roots = {0};
    bool on_edge = !in_interior || l->generators.count > 1 || l->map->cells.count == 0;
    for (int i = 0; i < l->generators.count; i++) {
        taut_path_bundle bundle =
            taut_tree_bundle(tree, l->kernel, l->generators.at[i],
                             taut_generator_point(tree, l->generators.at[i]), l->point);
        taut_bundle_add_roots(&roots, tree, bundle);
        on_edge = on_edge || bundle.straight >= 0;
    }
    taut_map_sort_roots(&roots, l->map);
    for (int i = 0; i < roots.count; i++)
        taut_map_root_xy(taut_xys_extend(&location->roots), l->map, roots.at[i]);
    location->cell = on_edge ? TAUT_NONE : cell_towards(l, generator);
    TAUT_RELEASE(&roots);
}

taut_status taut_map_locate(taut_location **location, taut_context *context, const taut_map *map,
                            const taut_xy *xy)
{
    TAUT_CALL(context);
    const taut_domain *domain = map->tree.domain;
    taut_point point;
    taut_site site;
    taut_point_init(&point);
    taut_frame_enter(&point, &domain->frame, xy);
    locator l = {.map = map, .kernel = &context->kernel, .point = &point};
    taut_status status = taut_locate_query(&site, context, domain, &point, "point");
    *location = NULL;
    if (status == TAUT_OK && !taut_sites_are_connected(domain, &map->tree.site, &site))
        status = TAUT_FAIL(context, TAUT_OUTSIDE, "the point is not in the source's component");
    if (status == TAUT_OK) {
        find_last_vertices(&l, &site);
        status = taut_check_stop(context);
    }
    if (status == TAUT_OK) {
        *location = TAUT_NEW(taut_location, 1);
        describe(*location, &l, taut_site_place(domain, &site) == TAUT_PLACE_INTERIOR);
    }
    TAUT_RELEASE(&l.generators);
    taut_sqrt_sum_clear(&l.difference);
    taut_point_clear(&point);
    return status;
}

void taut_location_free(taut_location *location)
{
    if (!location)
        return;
    taut_real_clear(&location->distance);
    taut_xys_clear(&location->roots);
    free(location);
}

const taut_real *taut_location_distance(const taut_location *location)
{
    return &location->distance;
}

const taut_xy *taut_location_root(const taut_location *location, size_t index)
{
    return index < (size_t)location->roots.count ? &location->roots.at[index] : NULL;
}

size_t taut_location_cell(const taut_location *location)
{
    return location->cell;
}
