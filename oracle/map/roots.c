/* The roots of a map's vertices and edges, and the number of shortest paths to a vertex, read from
 * their path bundles. */
#include "oracle/map/map.h"

#include "exact/support/sort.h"

static int by_number(void *data, int a, int b)
{
    const taut_vertex *vertices = data;
    return (a < 0 ? -1 : vertices[a].number) - (b < 0 ? -1 : vertices[b].number);
}

void taut_map_sort_roots(taut_ints *roots, const taut_map *map)
{
    if (roots->count < 2)
        return;
    taut_sort(roots->at, roots->count, by_number, map->tree.domain->vertices);
    int kept = 0;
    for (int i = 0; i < roots->count; i++)
        if (i == 0 || roots->at[i] != roots->at[kept - 1])
            roots->at[kept++] = roots->at[i];
    roots->count = kept;
}

void taut_map_vertex_roots(taut_ints *roots, const taut_map *map, int vertex)
{
    taut_run bundles = map->vertices.at[vertex].bundles;
    roots->count = 0;
    for (int i = 0; i < bundles.count; i++)
        taut_bundle_add_roots(roots, &map->tree, map->bundles.at[bundles.first + i]);
    taut_map_sort_roots(roots, map);
}

void taut_map_edge_roots(taut_ints *roots, const taut_map *map, int edge)
{
    const taut_map_edge_data *arc = &map->edges.at[edge];
    roots->count = 0;
    if (arc->kind == TAUT_MAP_BISECTOR) {
        TAUT_PUSH(roots, taut_sector_root(map, arc->left));
        TAUT_PUSH(roots, taut_sector_root(map, arc->right));
    } else {
        taut_bundle_add_roots(roots, &map->tree, arc->bundle);
    }
    taut_map_sort_roots(roots, map);
}

void taut_map_root_xy(taut_xy *xy, const taut_map *map, int root)
{
    if (root == TAUT_SOURCE)
        taut_xy_set(xy, &map->s);
    else
        taut_domain_vertex_xy(xy, map->tree.domain, root);
}

void taut_map_count_paths(fmpz_t ties, const taut_map *map, int vertex)
{
    taut_run bundles = map->vertices.at[vertex].bundles;
    fmpz_zero(ties);
    for (int i = 0; i < bundles.count; i++)
        fmpz_add(ties, ties,
                 &taut_generator_node(&map->tree, map->bundles.at[bundles.first + i].generator)
                      ->path_count);
}
