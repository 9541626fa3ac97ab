/* The cells of a map, each with its edges in order. */
#include "oracle/map/map.h"

#include "exact/support/sets.h"
#include "exact/support/sort.h"

static int cell_of_side(const taut_map *map, int side)
{
    const taut_map_arc *edge = &map->edges.at[side / 2];
    return map->sectors.at[side % 2 ? edge->right : edge->left].cell;
}

static int by_cell(void *data, int a, int b)
{
    return cell_of_side(data, a) - cell_of_side(data, b);
}

/* A cell is star-shaped about its root, so its boundary passes each vertex once. It starts at the
 * root or, round a source in the interior, at its first vertex of the domain. */
static void order_sides(taut_map *map, taut_map_cell *cell, int *leaving)
{
    int *sides = map->sides.at + cell->sides.first, start = INT_MAX;
    for (int i = 0; i < cell->sides.count; i++) {
        leaving[taut_side_start(map, sides[i])] = sides[i];
        start = FLINT_MIN(start, taut_side_start(map, sides[i]));
    }
    int at = map->vertex_of[cell->port] >= 0 ? map->vertex_of[cell->port] : start;
    for (int i = 0; i < cell->sides.count; i++) {
        sides[i] = leaving[at];
        at = taut_side_start(map, sides[i] ^ 1);
    }
}

void taut_map_join_cells(taut_map *map, int *joined)
{
    int *numbers = TAUT_NEW(int, map->sectors.count);
    taut_sets_number(numbers, joined, map->sectors.count);
    for (int i = 0; i < map->sectors.count; i++) {
        map->sectors.at[i].cell = numbers[i];
        if (numbers[i] == map->cells.count)
            TAUT_PUSH(&map->cells, (taut_map_cell){map->sectors.at[i].port, {0, 0}});
    }
    free(numbers);

    for (int side = 0; side < 2 * map->edges.count; side++) {
        if (side % 2 == 0 || map->edges.at[side / 2].kind != TAUT_MAP_BOUNDARY) {
            TAUT_PUSH(&map->sides, side);
            map->cells.at[cell_of_side(map, side)].sides.count++;
        }
    }
    taut_sort(map->sides.at, map->sides.count, by_cell, map);
    int *leaving = TAUT_NEW(int, map->vertices.count);
    for (int i = 0, first = 0; i < map->cells.count; first += map->cells.at[i++].sides.count) {
        map->cells.at[i].sides.first = first;
        order_sides(map, &map->cells.at[i], leaving);
    }
    free(leaving);
}
