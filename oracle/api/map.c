/* A map as callers see it. */
#include "oracle/map/map.h"

const char *taut_map_signature(const taut_map *map)
{
    return map->signature;
}

size_t taut_map_count(const taut_map *map, taut_map_part part)
{
    const int counts[] = {map->vertices.count, map->edges.count, map->cells.count,
                          map->degeneracies.count};
    return (unsigned)part <= TAUT_MAP_DEGENERACIES ? (size_t)counts[part] : 0;
}

bool taut_map_vertex_values(taut_real **x, taut_real **y, taut_real **distance, const taut_map *map,
                            size_t vertex)
{
    TAUT_CALL(NULL);
    if (vertex >= taut_map_count(map, TAUT_MAP_VERTICES))
        return false;
    taut_map_point point;
    taut_map_point_init(&point, map, (int)vertex);
    taut_real_hand_over(x, &point.at.x);
    taut_real_hand_over(y, &point.at.y);
    taut_real_hand_over(distance, &point.distance);
    return true;
}

uint64_t taut_map_vertex_ties(const taut_map *map, size_t vertex)
{
    TAUT_CALL(NULL);
    fmpz_t ties;
    fmpz_init(ties);
    if (vertex < taut_map_count(map, TAUT_MAP_VERTICES))
        taut_map_count_paths(ties, map, (int)vertex);
    uint64_t count = fmpz_abs_fits_ui(ties) ? fmpz_get_ui(ties) : UINT64_MAX;
    fmpz_clear(ties);
    return count;
}

taut_xy *taut_map_root(const taut_map *map, taut_map_part part, size_t index, size_t root)
{
    TAUT_CALL(NULL);
    taut_ints roots = {0};
    if (index >= taut_map_count(map, part) || part == TAUT_MAP_DEGENERACIES)
        return NULL;
    if (part == TAUT_MAP_VERTICES)
        taut_map_vertex_roots(&roots, map, (int)index);
    else if (part == TAUT_MAP_EDGES)
        taut_map_edge_roots(&roots, map, (int)index);
    else
        TAUT_PUSH(&roots, taut_generator_root(&map->tree, map->cells.at[index].generator));
    taut_xy *xy = root < (size_t)roots.count ? taut_xy_new() : NULL;
    if (xy)
        taut_map_root_xy(xy, map, roots.at[root]);
    TAUT_RELEASE(&roots);
    return xy;
}

static size_t cell_beside(const taut_map *map, int sector)
{
    return sector < 0 || map->cells.count == 0 ? TAUT_NONE : (size_t)map->sectors.at[sector].cell;
}

taut_map_edge taut_map_edge_at(const taut_map *map, size_t edge)
{
    TAUT_CALL(NULL);
    if (edge >= taut_map_count(map, TAUT_MAP_EDGES))
        return (taut_map_edge){TAUT_MAP_BOUNDARY, TAUT_NONE, TAUT_NONE, TAUT_NONE, TAUT_NONE};
    const taut_map_edge_data *own = &map->edges.at[edge];
    return (taut_map_edge){own->kind, (size_t)own->from, (size_t)own->to,
                           cell_beside(map, own->left), cell_beside(map, own->right)};
}
