/* Where a map differs from those of the general position that Wang, Section 2, assumes: tied paths
 * to an obstacle vertex, map vertices of high degree, and straight bisectors or extensions that
 * coincide with something. One pass over the map finds them all. */
#include "oracle/map/map.h"

static void add(taut_map *map, taut_map_degeneracy_kind kind, int index)
{
    TAUT_PUSH(&map->degeneracies, (taut_map_degeneracy){kind, index});
}

/* In general position one path reaches a vertex of the domain, and two any other point of the
 * boundary, where an extension counts for one more. */
static void check_vertex(taut_map *map, int index)
{
    const taut_map_vertex *vertex = &map->vertices.at[index];
    if (vertex->vertex >= 0 && vertex->bundles.count > 1)
        add(map, TAUT_TIED_VERTEX, index);
    bool has_too_many_paths =
        vertex->obstacle_edge >= 0 && vertex->bundles.count + (vertex->ray >= 0) > 2;
    if (vertex->degree > 3 || has_too_many_paths)
        add(map, TAUT_HIGH_DEGREE, index);
}

static bool is_straight(taut_map *map, taut_kernel *kernel, const taut_map_edge_data *bisector)
{
    taut_expression *e = &map->expression;
    int delta = taut_tree_term(e, &map->tree, map->sectors.at[bisector->left].generator,
                               map->sectors.at[bisector->right].generator);
    bool straight = taut_term_sign(kernel, e, delta) == 0;
    e->terms.count = delta;
    return straight;
}

/* A root that has an edge's points but neither side of it has a cell of no area there. */
static void check_straight_edge(taut_map *map, int index, taut_ints *roots)
{
    const taut_map_edge_data *edge = &map->edges.at[index];
    if (edge->bundle.straight < 0)
        return;
    if (edge->kind == TAUT_MAP_BOUNDARY)
        add(map, TAUT_EXTENSION_ALONG_EDGE, index);
    else if (map->vertices.at[edge->to].vertex >= 0)
        add(map, TAUT_EXTENSION_TO_VERTEX, index);
    taut_map_edge_roots(roots, map, index);
    if (roots->count > 1)
        add(map, TAUT_BISECTOR_ALONG_EXTENSION, index);
    bool has_area = true;
    for (int i = 0; i < roots->count; i++)
        has_area =
            has_area && (roots->at[i] == taut_sector_root(map, edge->left) ||
                         (edge->right >= 0 && roots->at[i] == taut_sector_root(map, edge->right)));
    if (!has_area)
        add(map, TAUT_ZERO_AREA_CELL, index);
}

void taut_map_find_degeneracies(taut_map *map, taut_kernel *kernel)
{
    taut_ints roots = {0};
    for (int i = 0; i < map->vertices.count; i++)
        check_vertex(map, i);
    for (int i = 0; i < map->edges.count; i++) {
        if (map->edges.at[i].kind != TAUT_MAP_BISECTOR)
            check_straight_edge(map, i, &roots);
        else if (is_straight(map, kernel, &map->edges.at[i]))
            add(map, TAUT_STRAIGHT_BISECTOR, i);
    }
    TAUT_RELEASE(&roots);
}
