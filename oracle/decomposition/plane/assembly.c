/* Joins the arrangements of the tiles. Two neighbours have the same crossings on their common
 * side, in the same order, so those are matched by counting. Regions between matched crossings are
 * one cell, and edges that meet at a crossing, or at a vertex that is passed, are one curve. */
#include "oracle/decomposition/plane/subdivision.h"

#include "exact/support/sets.h"

enum { NOT_DONE = -2 };

typedef struct {
    taut_subdivision *all;
    int regions, edges, vertices;   /* their numbers */
    int *sets;                      /* of regions */
    int *partners;                  /* by vertex on a side: the same in the next tile, or -1 */
    const taut_arrangement **tiles; /* by vertex */
} assembler;

static void list_tiles(assembler *a, taut_arrangement *it)
{
    for (int i = 0; it->state == TAUT_TILE_SPLIT && i < 2; i++)
        list_tiles(a, &it->halves[i]);
    if (it->state == TAUT_TILE_OPEN || it->state == TAUT_TILE_UNDECIDED)
        TAUT_PUSH(&a->all->undecided, it);
    if (it->state != TAUT_TILE_DONE)
        return;
    TAUT_PUSH(&a->all->done, it);
    it->first_region = a->regions;
    it->first_edge = a->edges;
    it->first_vertex = a->vertices;
    a->regions += it->regions.count;
    a->edges += it->edges.count;
    a->vertices += it->vertices.count;
}

/* ---- Sides ---- */

static void unite(assembler *a, int region, int other)
{
    if (region >= 0 && other >= 0)
        taut_sets_unite(a->sets, region, other);
}

/* Appends a side of a tile that may be split: regions and vertices in turn, with NOT_DONE for a
 * region and -1 for the vertices round it where a part is not done. */
static void list_side(taut_ints *list, const taut_arrangement *it, int axis, int is_high)
{
    for (int i = 0; it->state == TAUT_TILE_SPLIT && i < 2; i++)
        if (it->axis != axis || i == is_high)
            list_side(list, &it->halves[i], axis, is_high);
    if (it->state == TAUT_TILE_SPLIT)
        return;
    if (list->count > 0)
        TAUT_PUSH(list, -1);
    if (it->state != TAUT_TILE_DONE)
        TAUT_PUSH(list, NOT_DONE);
    for (int i = 0; it->state == TAUT_TILE_DONE && i < it->sides[axis][is_high].count; i++) {
        int own = it->sides[axis][is_high].at[i];
        TAUT_PUSH(list, own < 0 ? own : own + (i % 2 ? it->first_vertex : it->first_region));
    }
}

/* From one end, for as long as both are done. A vertex of -1 is a corner, which one side has only.
 */
static void match(assembler *a, const taut_ints *sides, int step)
{
    int at[] = {step > 0 ? 0 : sides[0].count - 1, step > 0 ? 0 : sides[1].count - 1};
    /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): a side has a region. */
    while (sides[0].at[at[0]] != NOT_DONE && sides[1].at[at[1]] != NOT_DONE) {
        int next[2];
        unite(a, sides[0].at[at[0]], sides[1].at[at[1]]);
        for (int i = 0; i < 2; i++)
            next[i] = at[i] + step >= 0 && at[i] + step < sides[i].count ? sides[i].at[at[i] + step]
                                                                         : NOT_DONE;
        if (next[0] == -1 || next[1] == -1) {
            at[next[0] != -1] += 2 * step;
            continue;
        }
        if (next[0] < 0 || next[1] < 0)
            return;
        for (int i = 0; i < 2; i++) {
            a->partners[next[i]] = next[!i];
            at[i] += 2 * step;
        }
    }
}

static void join(assembler *a, const taut_arrangement *low, const taut_arrangement *high, int axis)
{
    taut_ints sides[2] = {{0}, {0}};
    list_side(&sides[0], low, axis, true);
    list_side(&sides[1], high, axis, false);
    match(a, sides, 1);
    match(a, sides, -1);
    TAUT_RELEASE(&sides[0]);
    TAUT_RELEASE(&sides[1]);
}

static void join_halves(assembler *a, const taut_arrangement *it)
{
    if (it->state != TAUT_TILE_SPLIT)
        return;
    join(a, it->halves, it->halves + 1, it->axis);
    for (int i = 0; i < 2; i++)
        join_halves(a, &it->halves[i]);
}

static void find_cells(assembler *a)
{
    taut_subdivision *all = a->all;
    for (int i = 0; i < all->columns * all->columns; i++) {
        const taut_arrangement *it = &all->tiles[i];
        join_halves(a, it);
        if (i % all->columns > 0)
            join(a, it - 1, it, 0);
        if (i >= all->columns)
            join(a, it - all->columns, it, 1);
    }
    all->cell_of = TAUT_NEW(int, a->regions);
    taut_sets_number(all->cell_of, a->sets, a->regions);
    for (int i = 0; i < all->done.count; i++)
        for (int k = 0; k < all->done.at[i]->regions.count; k++)
            if (all->cell_of[all->done.at[i]->first_region + k] == all->cells.count)
                TAUT_PUSH(&all->cells, (taut_plane_cell){all->done.at[i], k, {0}});
}

/* ---- Curves ---- */

static const taut_arrangement_edge *edge_of(taut_curve_edge it)
{
    return &it.tile->edges.at[it.half_edge / 2];
}

static int *half_curve_of(const assembler *a, taut_curve_edge it)
{
    return &a->all->half_curve_of[it.tile->first_edge + it.half_edge / 2];
}

static taut_curve_edge leaving(const taut_arrangement *tile, int vertex, int index)
{
    return (taut_curve_edge){
        tile, tile->half_edges.at[tile->vertices.at[vertex].half_edges.first + index]};
}

/* The edge on which its curve goes on; it has no tile if there is none. */
static taut_curve_edge next_edge(const assembler *a, taut_curve_edge it)
{
    int end = edge_of(it)->ends[!(it.half_edge % 2)],
        partner = a->partners[it.tile->first_vertex + end];
    if (it.tile->vertices.at[end].is_passed)
        return leaving(it.tile, end, leaving(it.tile, end, 0).half_edge == (it.half_edge ^ 1));
    return partner < 0 ? (taut_curve_edge){0}
                       : leaving(a->tiles[partner], partner - a->tiles[partner]->first_vertex, 0);
}

static int vertex_at(const assembler *a, taut_curve_edge it, int end)
{
    return a->all->vertex_of[it.tile->first_vertex + edge_of(it)->ends[end ^ (it.half_edge % 2)]];
}

static void follow(assembler *a, taut_curve_edge first)
{
    taut_subdivision *all = a->all;
    taut_plane_curve curve = {.ends = {vertex_at(a, first, 0)}};
    taut_curve_edge it = first, last = first;
    for (; it.tile && *half_curve_of(a, it) < 0; it = next_edge(a, it)) {
        *half_curve_of(a, it) = 2 * all->curves.count + it.half_edge % 2;
        TAUT_PUSH(&curve.edges, last = it);
        for (int i = 0; i < edge_of(it)->causes.count; i++)
            taut_causes_add(&curve.causes, it.tile->causes.at[edge_of(it)->causes.first + i]);
    }
    curve.is_closed = it.tile != NULL;
    curve.ends[1] = vertex_at(a, last, 1);
    for (int side = 0; side < 2; side++) {
        int region = edge_of(first)->regions[side ^ (first.half_edge % 2)];
        curve.cells[side] = region < 0 ? -1 : all->cell_of[first.tile->first_region + region];
    }
    taut_causes_drop_implied(&curve.causes);
    TAUT_PUSH(&all->curves, curve);
}

/* Curves start at vertices, then at tiles that are not done, and then anywhere. */
static void find_curves(assembler *a)
{
    for (int k = 0; k < 3 * a->vertices; k++) {
        int number = k % a->vertices, turn = k / a->vertices;
        const taut_arrangement *tile = a->tiles[number];
        const taut_arrangement_vertex *own = &tile->vertices.at[number - tile->first_vertex];
        if (turn == 0 ? a->all->vertex_of[number] < 0
                      : turn == 1 && (own->is_passed || a->partners[number] >= 0))
            continue;
        for (int i = 0; i < own->half_edges.count; i++) {
            taut_curve_edge it = leaving(tile, number - tile->first_vertex, i);
            if (*half_curve_of(a, it) < 0)
                follow(a, it);
            if (turn == 0)
                TAUT_PUSH(&a->all->vertices.at[a->all->vertex_of[number]].half_curves,
                          *half_curve_of(a, it) ^ (it.half_edge % 2));
        }
    }
}

static void find_vertices(assembler *a)
{
    taut_subdivision *all = a->all;
    for (int i = 0; i < all->done.count; i++) {
        const taut_arrangement *tile = all->done.at[i];
        for (int k = 0; k < tile->vertices.count; k++) {
            const taut_arrangement_vertex *own = &tile->vertices.at[k];
            a->tiles[tile->first_vertex + k] = tile;
            if (own->is_on_side || own->is_passed)
                continue;
            all->vertex_of[tile->first_vertex + k] = all->vertices.count;
            TAUT_PUSH(&all->vertices, (taut_plane_vertex){.tile = tile, .name = &own->point});
        }
    }
}

/* The one that goes on with the same cell on its left; -1 if there is none. */
static int next_half_curve(const taut_subdivision *all, int half_curve)
{
    int end = all->curves.at[half_curve / 2].ends[!(half_curve % 2)];
    if (end < 0)
        return -1;
    const taut_ints *order = &all->vertices.at[end].half_curves;
    int back = 0;
    while (order->at[back] != (half_curve ^ 1))
        back++;
    return order->at[(back + order->count - 1) % order->count];
}

static void find_rings(taut_subdivision *all)
{
    bool *seen = TAUT_NEW(bool, 2 * (size_t)all->curves.count);
    for (int first = 0; first < 2 * all->curves.count; first++) {
        int cell = all->curves.at[first / 2].cells[first % 2];
        if (seen[first] || cell < 0)
            continue;
        taut_ints *ring = &all->cells.at[cell].half_curves;
        for (int at = first; at >= 0 && !seen[at]; at = next_half_curve(all, at)) {
            seen[at] = true;
            TAUT_PUSH(ring, at);
        }
        TAUT_PUSH(ring, -1);
    }
    free(seen);
}

void taut_subdivision_assemble(taut_subdivision *all)
{
    assembler a = {.all = all};
    for (int i = 0; i < all->columns * all->columns; i++)
        list_tiles(&a, &all->tiles[i]);
    a.sets = taut_sets_new(a.regions);
    a.partners = taut_filled(a.vertices, -1);
    a.tiles = TAUT_NEW(const taut_arrangement *, a.vertices);
    all->half_curve_of = taut_filled(a.edges, -1);
    all->vertex_of = taut_filled(a.vertices, -1);
    find_cells(&a);
    find_vertices(&a);
    find_curves(&a);
    find_rings(all);
    free(a.sets);
    free(a.partners);
    free(a.tiles);
}
