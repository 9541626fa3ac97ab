/* The cells of a map, each with its half-edges in order. A cell is a union of sectors of one root
 * that meet along links, so union-find gives all cells in nearly linear time. */
#include "oracle/map/map.h"

#include "exact/support/invariant.h"
#include "exact/support/sets.h"

static int cell_of_half_edge(const taut_map *map, int half_edge)
{
    const taut_map_edge_data *edge = &map->edges.at[half_edge / 2];
    return map->sectors.at[half_edge % 2 ? edge->right : edge->left].cell;
}

static bool has_cell(const taut_map *map, int half_edge)
{
    return half_edge % 2 == 0 || map->edges.at[half_edge / 2].kind != TAUT_MAP_BOUNDARY;
}

static void gather_half_edges(taut_map *map)
{
    for (int half_edge = 0; half_edge < 2 * map->edges.count; half_edge++)
        if (has_cell(map, half_edge))
            map->cells.at[cell_of_half_edge(map, half_edge)].half_edges.count++;
    for (int i = 0; i < map->cells.count; i++) {
        int count = map->cells.at[i].half_edges.count;
        map->cells.at[i].half_edges = (taut_run){map->half_edges.count, 0};
        map->half_edges.count += count;
    }
    TAUT_RESERVE(&map->half_edges, map->half_edges.count);
    for (int half_edge = 0; half_edge < 2 * map->edges.count; half_edge++) {
        if (has_cell(map, half_edge)) {
            taut_run *own = &map->cells.at[cell_of_half_edge(map, half_edge)].half_edges;
            map->half_edges.at[own->first + own->count++] = half_edge;
        }
    }
}

/* A cell is star-shaped about its root, so its boundary passes each vertex once. It starts at the
 * root or, round a source in the interior, at its first vertex of the domain. */
static void order_half_edges(taut_map *map, taut_map_cell *cell, int *leaving)
{
    int *half_edges = map->half_edges.at + cell->half_edges.first, start = INT_MAX;
    for (int i = 0; i < cell->half_edges.count; i++) {
        leaving[taut_map_half_edge_start(map, half_edges[i])] = half_edges[i];
        start = FLINT_MIN(start, taut_map_half_edge_start(map, half_edges[i]));
    }
    int at = map->vertex_of[cell->generator] >= 0 ? map->vertex_of[cell->generator] : start;
    for (int i = 0; i < cell->half_edges.count; i++) {
        half_edges[i] = leaving[at];
        at = taut_map_half_edge_start(map, half_edges[i] ^ 1);
    }
    /* The boundary closes. At an implicit source, an unproved sign may have spoilt the map. */
    TAUT_INVARIANT(map->tree.source.implicit || cell->half_edges.count == 0 ||
                   at == taut_map_half_edge_start(map, half_edges[0]));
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

    gather_half_edges(map);
    int *leaving = TAUT_NEW(int, map->vertices.count);
    for (int i = 0; i < map->cells.count; i++)
        order_half_edges(map, &map->cells.at[i], leaving);
    free(leaving);
}
