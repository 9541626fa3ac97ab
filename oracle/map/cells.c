/* The cells of a map, each with its edges in order. */
#include "oracle/map/map.h"

#include "exact/support/sets.h"

static int cell_of_side(const taut_map *map, int side)
{
    const taut_map_edge_data *edge = &map->edges.at[side / 2];
    return map->sectors.at[side % 2 ? edge->right : edge->left].cell;
}

static bool has_cell(const taut_map *map, int side)
{
    return side % 2 == 0 || map->edges.at[side / 2].kind != TAUT_MAP_BOUNDARY;
}

static void gather_sides(taut_map *map)
{
    for (int side = 0; side < 2 * map->edges.count; side++)
        if (has_cell(map, side))
            map->cells.at[cell_of_side(map, side)].half_edges.count++;
    for (int i = 0; i < map->cells.count; i++) {
        int count = map->cells.at[i].half_edges.count;
        map->cells.at[i].half_edges = (taut_run){map->half_edges.count, 0};
        map->half_edges.count += count;
    }
    TAUT_RESERVE(&map->half_edges, map->half_edges.count);
    for (int side = 0; side < 2 * map->edges.count; side++) {
        if (has_cell(map, side)) {
            taut_run *own = &map->cells.at[cell_of_side(map, side)].half_edges;
            map->half_edges.at[own->first + own->count++] = side;
        }
    }
}

/* A cell is star-shaped about its root, so its boundary passes each vertex once. It starts at the
 * root or, round a source in the interior, at its first vertex of the domain. */
static void order_sides(taut_map *map, taut_map_cell *cell, int *leaving)
{
    int *sides = map->half_edges.at + cell->half_edges.first, start = INT_MAX;
    for (int i = 0; i < cell->half_edges.count; i++) {
        leaving[taut_map_half_edge_start(map, sides[i])] = sides[i];
        start = FLINT_MIN(start, taut_map_half_edge_start(map, sides[i]));
    }
    int at = map->vertex_of[cell->generator] >= 0 ? map->vertex_of[cell->generator] : start;
    for (int i = 0; i < cell->half_edges.count; i++) {
        sides[i] = leaving[at];
        at = taut_map_half_edge_start(map, sides[i] ^ 1);
    }
}

void taut_map_join_cells(taut_map *map, int *joined)
{
    int *numbers = TAUT_NEW(int, map->sectors.count);
    taut_sets_number(numbers, joined, map->sectors.count);
    for (int i = 0; i < map->sectors.count; i++) {
        map->sectors.at[i].cell = numbers[i];
        if (numbers[i] == map->cells.count)
            TAUT_PUSH(&map->cells, (taut_map_cell){map->sectors.at[i].generator, {0, 0}});
    }
    free(numbers);

    gather_sides(map);
    int *leaving = TAUT_NEW(int, map->vertices.count);
    for (int i = 0; i < map->cells.count; i++)
        order_sides(map, &map->cells.at[i], leaving);
    free(leaving);
}
