/* Builds the structure that locates a source in the decomposition of the domain (Wang, Section
 * 7.3), and the map type of each cell. source.c has the query.
 *
 * It is a k-d tree. The upper nodes are the sides of the tiles, and a tile that is not done has no
 * subtree. A leaf is a box with all the arcs that may meet it, and a reference point whose cell is
 * known. The segment from there to a source stays in the box, so those arcs give the source's cell
 * by arc.h. A tile's reference point is its corner, whose cell the decomposition gives; each half
 * of a box keeps the box's, or has a new one located from that.
 *
 * WHY ONE MAP TYPE SERVES A CELL. Its records are made at the cell's sample. Besides what the
 * signature spells, they hold three things:
 *
 *   - The vertices that a link passes straight through. Those depend on s only for a link from s,
 *     on an alignment. The far vertex then has the root s, and on one side at least it has another.
 *   - The order of the links round s. Two change places only on such an alignment.
 *   - The paths to each wedge of a blocked pinch. Their roots are those along the wedge's edges.
 *
 * So none changes within a cell. Which of the links round s comes first, and which centroid is
 * taken, may depend on the sample, but each choice is right wherever the map has that type. A curve
 * on which alone the map differs is an edge like any other, and a source on it gets no cell.
 *
 * No halving parts a bundle of curves, so a box is also a leaf once it is too small to matter for
 * random sources. For m arcs in a tile the depth is thus below 2 log m, and a query tests at most
 * LEAF_ARCS + WORK_FOR_LEAF (leaves / m) arcs on average over the tile. The paper's point location
 * takes O(log n) time for every source, but needs the curves in their exact order. */
#include "exact/support/random.h"
#include "oracle/base/parallel.h"
#include "oracle/index/build.h"
#include "oracle/index/edge_arcs.h"

enum { MAPS_FOR_TASK = 64, LEAF_ARCS = 12, WORK_FOR_LEAF = 32, TRIES_FOR_REFERENCE = 8 };

typedef struct {
    taut_index_builder *builder;
    taut_context *context;
    const taut_subdivision *all;
    int *map_types; /* by the number of a cell, which counts from 1 */
    atomic_size_t done;

    taut_arcs arcs;           /* of one tile */
    taut_ints cells, records; /* by arc */
    uint64_t random;
} tree_builder;

typedef struct {
    taut_interval sides[2];
    double share; /* of its tile's area */
    taut_ints arcs;
    double reference[2];
    int cell; /* of that; -1 if it is not known */
} box;

static void add_map_types(taut_context *worker, void *data, int task)
{
    tree_builder *b = data;
    int first = task * MAPS_FOR_TASK, count = FLINT_MIN(MAPS_FOR_TASK, b->all->cells.count - first);
    taut_store own;
    taut_point sample;
    taut_store_init(&own);
    taut_point_init(&sample);
    for (int i = first; i < first + count; i++) {
        taut_cell_sample(&sample, b->all, i);
        if (taut_poll(worker) != TAUT_OK ||
            taut_store_map_type_at(&b->map_types[1 + i], &own, worker, b->builder->domain, &sample,
                                   true) != TAUT_OK)
            b->builder->is_stopped = true;
    }
    taut_point_clear(&sample);
    taut_index_builder_take(b->builder, &own, b->map_types + 1 + first, count);
    size_t before = atomic_fetch_add(&b->done, (size_t)count);
    taut_report_count(worker, "maps", before + (size_t)count, (size_t)b->all->cells.count);
}

/* ---- Within a tile ---- */

static bool is_stopped(tree_builder *b)
{
    bool stops = taut_step(b->context) != TAUT_OK || taut_check_stop(b->context) != TAUT_OK;
    if (stops)
        b->builder->is_stopped = true;
    return stops;
}

static int add_leaf(tree_builder *b, const box *it)
{
    taut_store *store = &b->builder->store;
    taut_box_record leaf = {
        TAUT_RECORD_BOX, {taut_pack(it->reference[0]), taut_pack(it->reference[1])}, it->cell, 0};
    for (int i = it->arcs.count - 1; i >= 0; i--)
        leaf.arcs = taut_store_add(
            store, &(taut_arcs_record){TAUT_RECORD_ARCS, b->records.at[it->arcs.at[i]], leaf.arcs});
    return leaf.cell || leaf.arcs ? taut_store_add(store, &leaf) : 0;
}

/* Draws one from the middle half of each side. */
static void find_reference(box *half, tree_builder *b, const box *whole)
{
    taut_ball at[2];
    for (int v = 0; v < 2; v++) {
        double share = 0.25 + ldexp(taut_random(&b->random), -33);
        half->reference[v] =
            half->sides[v].low + share * (half->sides[v].high - half->sides[v].low);
        at[v] = (taut_ball){half->reference[v], 0};
    }
    half->cell = whole->cell;
    for (int i = 0; i < whole->arcs.count && half->cell >= 0; i++) {
        int parity = taut_arc_parity(&b->arcs.at[whole->arcs.at[i]], whole->reference, at);
        half->cell = parity < 0 ? -1 : half->cell ^ (parity * b->cells.at[whole->arcs.at[i]]);
    }
}

static double width_of(const box *it, int axis)
{
    return it->sides[axis].high - it->sides[axis].low;
}

/* The sides of a tile are rounded, so a box that is halved must be far wider than that. */
static bool is_worth_halving(const tree_builder *b, const box *it)
{
    for (int v = 0; v < 2; v++)
        if (width_of(it, v) <= TAUT_ARC_TOLERANCE * (1 + fabs(it->sides[v].low)))
            return false;
    return it->arcs.count > LEAF_ARCS && it->share * it->arcs.count * b->arcs.count > WORK_FOR_LEAF;
}

static void list_arcs(box *half, const tree_builder *b, const box *whole)
{
    double resolution = fmax(width_of(half, 0), width_of(half, 1)) / 8;
    taut_interval sides[2];
    for (int v = 0; v < 2; v++)
        sides[v] = (taut_interval){taut_below(half->sides[v].low), taut_above(half->sides[v].high)};
    for (int i = 0; i < whole->arcs.count; i++)
        if (!isnan(taut_arc_entry(&b->arcs.at[whole->arcs.at[i]], sides, -1, 1, resolution)))
            TAUT_PUSH(&half->arcs, whole->arcs.at[i]);
}

static int add_node(tree_builder *b, int axis, double level, int below, int above)
{
    taut_kd_node_record node = {TAUT_RECORD_KD_NODE, axis, taut_pack(level), {below, above}};
    return below || above ? taut_store_add(&b->builder->store, &node) : 0;
}

static int add_box(tree_builder *b, const box *it)
{
    if (!is_worth_halving(b, it) || is_stopped(b))
        return add_leaf(b, it);
    int axis = width_of(it, 1) > width_of(it, 0), children[2];
    double level = it->sides[axis].low + width_of(it, axis) / 2;
    box halves[] = {*it, *it}, *other = &halves[it->reference[axis] < level];
    halves[0].sides[axis].high = halves[1].sides[axis].low = level;
    other->cell = -1;
    for (int i = 0; i < TRIES_FOR_REFERENCE && other->cell < 0; i++)
        find_reference(other, b, it);
    if (other->cell < 0)
        return add_leaf(b, it);
    for (int i = 0; i < 2; i++) {
        halves[i].share /= 2;
        halves[i].arcs = (taut_ints){0};
        list_arcs(&halves[i], b, it);
        children[i] = add_box(b, &halves[i]);
        TAUT_RELEASE(&halves[i].arcs);
    }
    return add_node(b, axis, level, children[0], children[1]);
}

static int cell_number(const tree_builder *b, const taut_arrangement *tile, int region)
{
    return region < 0 ? 0 : 1 + b->all->cell_of[tile->first_region + region];
}

/* Stores the arcs that have no record yet. */
static void add_arcs(tree_builder *b, int cells)
{
    taut_store *store = &b->builder->store;
    while (b->records.count < b->arcs.count) {
        const taut_arc *arc = &b->arcs.at[b->records.count];
        taut_arc_record record = {TAUT_RECORD_ARC, taut_pack(arc->error), cells, 0};
        for (int k = arc->count - 1; k >= 0; k--)
            record.terms = taut_store_add(
                store, &(taut_arc_term_record){TAUT_RECORD_ARC_TERM,
                                               {taut_pack(arc->at[0][k]), taut_pack(arc->at[1][k])},
                                               record.terms});
        TAUT_PUSH(&b->cells, cells);
        TAUT_PUSH(&b->records, taut_store_add(store, &record));
    }
}

static int add_done_tile(tree_builder *b, const taut_arrangement *tile)
{
    b->arcs.count = b->cells.count = b->records.count = 0;
    for (int i = 0; i < tile->edges.count; i++) {
        const int *regions = tile->edges.at[i].regions;
        if (is_stopped(b))
            return 0;
        taut_add_edge_arcs(&b->arcs, tile, i);
        add_arcs(b, cell_number(b, tile, regions[0]) ^ cell_number(b, tile, regions[1]));
    }
    for (int i = 0; i < tile->vertices.count; i++)
        if (tile->vertices.at[i].half_edges.count == 0)
            TAUT_PUSH(&b->arcs, taut_vertex_arc(tile, i));
    add_arcs(b, 0);

    box whole = {.share = 1, .cell = cell_number(b, tile, tile->sides[0][0].at[0])};
    for (int v = 0; v < 2; v++) {
        whole.reference[v] = taut_rational_to_double(tile->low + v);
        whole.sides[v] =
            (taut_interval){whole.reference[v], taut_rational_to_double(tile->high + v)};
    }
    for (int i = 0; i < b->arcs.count; i++)
        TAUT_PUSH(&whole.arcs, i);
    int tree = add_box(b, &whole);
    TAUT_RELEASE(&whole.arcs);
    return tree;
}

/* ---- Tiles ---- */

static int add_tile(tree_builder *b, const taut_arrangement *tile)
{
    if (tile->state != TAUT_TILE_SPLIT)
        return tile->state == TAUT_TILE_DONE ? add_done_tile(b, tile) : 0;
    int below = add_tile(b, &tile->halves[0]), above = add_tile(b, &tile->halves[1]);
    return add_node(b, tile->axis, taut_rational_to_double(tile->halves[1].low + tile->axis), below,
                    above);
}

/* So many columns and rows of them, from the first. */
static int add_tiles(tree_builder *b, const taut_arrangement *first, int columns, int rows)
{
    if (columns * rows == 1)
        return add_tile(b, first);
    int axis = rows > columns, left = axis ? 0 : columns / 2, lower = axis ? rows / 2 : 0;
    const taut_arrangement *second = first + left + (ptrdiff_t)lower * b->all->columns;
    int below = add_tiles(b, first, axis ? columns : left, axis ? lower : rows);
    int above = add_tiles(b, second, columns - left, rows - lower);
    return add_node(b, axis, taut_rational_to_double(second->low + axis), below, above);
}

int taut_store_cells(taut_index_builder *builder, taut_context *context,
                     const taut_subdivision *all)
{
    if (all->is_stopped)
        builder->is_stopped = true;
    else if (all->undecided.count > 0)
        taut_note(context,
                  "%s: the decomposition has undecided tiles (%d); the search may have to answer "
                  "the queries with both ends in them",
                  builder->domain->name, all->undecided.count);
    taut_cells_record cells = {TAUT_RECORD_CELLS, 1 + all->cells.count, 0, 0};
    tree_builder b = {.builder = builder,
                      .context = context,
                      .all = all,
                      .map_types = TAUT_NEW(int, cells.count)};
    cells.kd_tree = add_tiles(&b, all->tiles, all->columns, all->columns);
    taut_parallel_for(context, (all->cells.count + MAPS_FOR_TASK - 1) / MAPS_FOR_TASK, 1,
                      add_map_types, &b);
    cells.map_types = taut_store_array(&builder->store, b.map_types, cells.count);
    free(b.map_types);
    TAUT_RELEASE(&b.arcs);
    TAUT_RELEASE(&b.cells);
    TAUT_RELEASE(&b.records);
    return taut_store_add(&builder->store, &cells);
}
