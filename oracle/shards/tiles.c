/* The part of a decomposition of the domain, and the merge of such parts. A part holds the grid of
 * all tiles and the arrangements of its own. The merge takes the grid from the parts, so it does
 * not matter how this release would cut the domain. It reads the tiles in parallel, checks that
 * neighbours fit, and assembles them as one process does. It builds no map. */
#include <stdatomic.h>
#include <string.h>

#include "oracle/base/parallel.h"
#include "oracle/shards/parts.h"
#include "oracle/shards/stored_tile.h"

enum { MOST_COLUMNS = 1 << 10, MOST_DEPTH = 1 << 10 };

/* ---- The grid ---- */

/* It has what a tile's arrangement depends on, apart from the job. */
static void put_grid(taut_text *out, const taut_subdivision *all)
{
    int columns = all->columns;
    taut_put_double(out, all->request.tolerance);
    taut_put_fixed(out, all->request.seed, sizeof all->request.seed);
    taut_put_number(out, (uint64_t)columns);
    for (int axis = 0; axis < 2; axis++) {
        taut_put_rational(out, all->tiles->low + axis);
        for (int i = 0; i < columns; i++)
            taut_put_rational(out, all->tiles[axis ? i * columns : i].high + axis);
    }
}

/* With open tiles. NULL if the reader fails, or there are too many tiles for so many bytes. */
static taut_subdivision *get_grid(taut_reader *in, taut_plane_request request, size_t bytes)
{
    request.tolerance = taut_get_double(in);
    request.seed = taut_get_fixed(in, sizeof request.seed);
    int columns = taut_get_below(in, MOST_COLUMNS + 1), count = columns * columns;
    taut_expect(in, request.tolerance >= 0x1p-50 && request.tolerance < 1 && columns > 0 &&
                        (size_t)count <= bytes);
    fmpq *cuts[] = {_fmpq_vec_init(columns + 1), _fmpq_vec_init(columns + 1)};
    for (int axis = 0; axis < 2; axis++) {
        for (int i = 0; i <= columns; i++) {
            taut_get_rational(cuts[axis] + i, in);
            taut_expect(in, i == 0 || fmpq_cmp(cuts[axis] + i - 1, cuts[axis] + i) < 0);
        }
    }
    taut_subdivision *all = NULL;
    if (taut_expect(in, in->at == in->end)) {
        all = taut_subdivision_new(&request, NULL);
        for (int i = 0; i < all->columns * all->columns; i++)
            taut_arrangement_clear(&all->tiles[i]);
        all->tiles = taut_reallocate(all->tiles, (size_t)count, sizeof *all->tiles);
        all->columns = columns;
    }
    for (int i = 0; all && i < count; i++) {
        int x = i % columns, y = i / columns;
        taut_arrangement_init(&all->tiles[i], (fmpq[]){cuts[0][x], cuts[1][y]},
                              (fmpq[]){cuts[0][x + 1], cuts[1][y + 1]});
    }
    for (int axis = 0; axis < 2; axis++)
        _fmpq_vec_clear(cuts[axis], columns + 1);
    return all;
}

/* ---- A tile, which may be split ---- */

static const taut_tile_state states[] = {TAUT_TILE_OPEN, TAUT_TILE_DONE, TAUT_TILE_SPLIT,
                                         TAUT_TILE_UNDECIDED};

static void put_tile(taut_text *out, const taut_arrangement *tile)
{
    uint64_t number = 0;
    while (states[number] != tile->state)
        number++;
    taut_put_number(out, number);
    if (tile->state == TAUT_TILE_DONE)
        taut_put_arrangement(out, tile);
    if (tile->state != TAUT_TILE_SPLIT)
        return;
    taut_put_number(out, (uint64_t)tile->axis);
    taut_put_rational(out, tile->halves->high + tile->axis);
    for (int i = 0; i < 2; i++)
        put_tile(out, &tile->halves[i]);
}

/* Only a shard that was stopped leaves a tile of its own open. */
static void get_tile(taut_tile_reader r, bool is_stopped, int depth)
{
    taut_arrangement *tile = r.tile;
    tile->state = states[taut_get_below(r.in, TAUT_COUNT_OF(states))];
    taut_expect(r.in, tile->state != TAUT_TILE_OPEN || is_stopped);
    if (tile->state == TAUT_TILE_DONE)
        taut_get_arrangement(&r);
    if (tile->state != TAUT_TILE_SPLIT)
        return;
    int axis = taut_get_below(r.in, 2);
    fmpq cut = {0, 1};
    taut_get_rational(&cut, r.in);
    if (taut_expect(r.in, depth < MOST_DEPTH && fmpq_cmp(tile->low + axis, &cut) < 0 &&
                              fmpq_cmp(&cut, tile->high + axis) < 0))
        taut_arrangement_split(tile, axis, &cut);
    fmpq_clear(&cut);
    for (int i = 0; i < 2 && !r.in->has_failed; i++) {
        r.tile = &tile->halves[i];
        get_tile(r, is_stopped, depth + 1);
    }
}

void taut_put_tiles(taut_text *data, const taut_subdivision *share, taut_shard shard)
{
    taut_text own = {0};
    put_grid(&own, share);
    taut_put_span(data, taut_text_span(&own));
    taut_put_number(data, share->is_stopped);
    for (int i = 0; i < share->columns * share->columns; i++) {
        if (!taut_shard_owns(shard, i))
            continue;
        taut_text_clear(&own);
        put_tile(&own, &share->tiles[i]);
        taut_put_span(data, taut_text_span(&own));
    }
    taut_text_clear(&own);
}

/* ---- Whether the tiles fit ---- */

/* Of the vertices on a side. It clears is_whole if a part of that side is not done. */
static int count_on_side(bool *is_whole, const taut_arrangement *tile, int axis, int is_high)
{
    if (tile->state != TAUT_TILE_SPLIT) {
        *is_whole = *is_whole && tile->state == TAUT_TILE_DONE;
        return tile->sides[axis][is_high].count / 2;
    }
    int count = 0;
    for (int i = 0; i < 2; i++)
        if (tile->axis != axis || i == is_high)
            count += count_on_side(is_whole, &tile->halves[i], axis, is_high);
    return count;
}

/* The assembly matches the vertices of a common side by counting from both of its ends. That gives
 * none two partners if a tile that has the whole side has at least as many as the other. */
static bool neighbours_fit(const taut_arrangement *low, const taut_arrangement *high, int axis)
{
    bool is_whole[] = {true, true};
    int excess = count_on_side(&is_whole[0], low, axis, true) -
                 count_on_side(&is_whole[1], high, axis, false);
    return (!is_whole[0] || excess >= 0) && (!is_whole[1] || excess <= 0);
}

static bool halves_fit(const taut_arrangement *tile)
{
    return tile->state != TAUT_TILE_SPLIT ||
           (neighbours_fit(tile->halves, tile->halves + 1, tile->axis) &&
            halves_fit(tile->halves) && halves_fit(tile->halves + 1));
}

static bool tiles_fit(const taut_subdivision *all)
{
    bool fit = true;
    for (int i = 0; fit && i < all->columns * all->columns; i++) {
        const taut_arrangement *tile = &all->tiles[i];
        fit = halves_fit(tile) && (i % all->columns == 0 || neighbours_fit(tile - 1, tile, 0)) &&
              (i < all->columns || neighbours_fit(tile - all->columns, tile, 1));
    }
    return fit;
}

static uint64_t hash_of(const taut_arrangement *tile, int region)
{
    return tile->signatures.all.at[tile->regions.at[region].signature].hash;
}

/* After the assembly: whether each curve has one cell all along each side, and each cell one
 * signature. */
static bool cells_fit(const taut_subdivision *all)
{
    for (int i = 0; i < 2 * all->curves.count; i++) {
        const taut_plane_curve *curve = &all->curves.at[i / 2];
        for (int k = 0, cell = curve->cells[i % 2]; k < curve->edges.count; k++) {
            taut_curve_edge it = curve->edges.at[k];
            int region = it.tile->edges.at[it.half_edge / 2].regions[(i ^ it.half_edge) % 2];
            if (cell != (region < 0 ? -1 : all->cell_of[it.tile->first_region + region]))
                return false;
            if (cell >= 0 && hash_of(it.tile, region) !=
                                 hash_of(all->cells.at[cell].tile, all->cells.at[cell].region))
                return false;
        }
    }
    return true;
}

/* ---- The merge ---- */

typedef struct {
    taut_subdivision *all;
    int shards;
    bool *is_stopped;         /* by shard */
    taut_reader *readers;     /* by tile */
    atomic_bool is_cut_short; /* the merge itself was stopped */
} job;

static taut_reader reader_of(taut_span bytes)
{
    return (taut_reader){bytes.at, bytes.at + bytes.size, false};
}

static void read_tile(taut_context *worker, void *data, int index)
{
    job *j = data;
    taut_reader *in = &j->readers[index];
    if (taut_expect(in, taut_poll(worker) == TAUT_OK))
        get_tile((taut_tile_reader){in, &j->all->tiles[index], &worker->kernel, &j->all->request},
                 j->is_stopped[taut_owner_of(index, j->shards)], 0);
    taut_expect(in, in->at == in->end);
    if (taut_check_stop(worker) != TAUT_OK)
        j->is_cut_short = true;
}

static taut_status report_stop(taut_context *context)
{
    TAUT_TRY(taut_poll(context));
    return TAUT_FAIL(context, TAUT_STOPPED, "undecided: the merge was stopped");
}

/* A tile that fails, fails the reader of its part. */
static taut_status read_tiles(taut_subdivision *all, taut_context *context, taut_parts *parts)
{
    int count = all->columns * all->columns;
    job j = {all, parts->all.count, TAUT_NEW(bool, parts->all.count), TAUT_NEW(taut_reader, count),
             false};
    for (int i = 0; i < j.shards; i++) {
        j.is_stopped[i] = taut_get_below(&parts->all.at[i].data, 2);
        all->is_stopped = all->is_stopped || j.is_stopped[i];
    }
    for (int i = 0; i < count; i++)
        j.readers[i] = reader_of(taut_get_span(&parts->all.at[taut_owner_of(i, j.shards)].data));
    taut_parallel_for(context, count, 1, read_tile, &j);
    for (int i = 0; i < count; i++)
        taut_expect(&parts->all.at[taut_owner_of(i, j.shards)].data, !j.readers[i].has_failed);
    free(j.is_stopped);
    free(j.readers);
    return j.is_cut_short ? report_stop(context) : TAUT_OK;
}

static taut_status read_grid(taut_subdivision **all, taut_context *context, taut_parts *parts,
                             const taut_plane_request *request)
{
    taut_shard_file *first = parts->all.at;
    taut_span grid = taut_get_span(&first->data);
    size_t bytes = first->bytes.size;
    for (taut_shard_file *part = first + 1; part < first + parts->all.count; part++) {
        taut_span own = taut_get_span(&part->data);
        bytes += part->bytes.size;
        if (!first->data.has_failed && !part->data.has_failed &&
            (own.size != grid.size || memcmp(own.at, grid.at, own.size) != 0))
            return TAUT_FAIL(context, TAUT_BAD_INPUT,
                             "%s: it is from another job than %s: it cuts the domain into other "
                             "tiles; run all shards with one build of taut",
                             part->name, first->name);
    }
    taut_reader in = reader_of(grid);
    *all = get_grid(&in, *request, bytes);
    taut_expect(&first->data, *all != NULL);
    return TAUT_OK;
}

static taut_status merge(taut_subdivision **all, taut_context *context, taut_parts *parts,
                         const taut_plane_request *request)
{
    TAUT_TRY(read_grid(all, context, parts, request));
    TAUT_TRY(*all ? read_tiles(*all, context, parts) : TAUT_OK);
    TAUT_TRY(taut_require_read(context, parts));
    if (*all && tiles_fit(*all)) {
        taut_subdivision_assemble(*all);
        if (cells_fit(*all))
            return TAUT_OK;
    }
    return TAUT_FAIL(context, TAUT_BAD_INPUT,
                     "%s: this or another part is damaged: their tiles do not fit together",
                     parts->all.at->name);
}

/* Parts before format 3 hold a k-d tree of boxes in place of tiles. That is derived data. */
static taut_status decompose_anew(taut_subdivision **all, taut_context *context, taut_parts *parts,
                                  const taut_plane_request *request, const taut_box *box)
{
    taut_skip_rest(parts);
    TAUT_TRY(taut_require_read(context, parts));
    taut_note(context,
              "the parts have format version %d, so the merge decomposes the domain anew; cells, "
              "curves and vertices may be numbered differently than by the release that wrote them",
              parts->all.at->version);
    *all = taut_subdivide(context, request, box, (taut_shard){0});
    return (*all)->is_stopped ? report_stop(context) : TAUT_OK;
}

taut_status taut_merge_tiles(taut_subdivision **all, taut_context *context, taut_parts *parts,
                             const taut_plane_request *request, const taut_box *box)
{
    *all = NULL;
    taut_status status = parts->all.at->version < TAUT_PART_WITH_TILES
                             ? decompose_anew(all, context, parts, request, box)
                             : merge(all, context, parts, request);
    if (status != TAUT_OK) {
        taut_subdivision_free(*all);
        *all = NULL;
    }
    return status;
}
