#include "oracle/extremes/district.h"

#include "exact/support/heap.h"

/* Blocks take over at a radius of 1/SMALL of the distance. Problems are listed in full only where
 * the tile is small enough to solve them. */
enum { SMALL = 24, MOST_PEAKS = 400, MOST_PROBLEMS = 4000, FEW_PEAKS = 40, MOST_FOLLOWED = 6 };

static void clear_blocks(taut_district *district)
{
    for (int i = 0; i < district->blocks.count; i++)
        taut_block_clear(&district->blocks.at[i]);
    TAUT_RELEASE(&district->blocks);
}

void taut_district_clear(taut_district *district)
{
    clear_blocks(district);
    TAUT_RELEASE(&district->problems);
    taut_tile_clear(&district->tile);
}

/* A farthest point inside an edge has two paths, and one inside the domain three. */
static void add_block(taut_district *district, taut_kernel *kernel, taut_block *block)
{
    int paths = block->tiles[1].corners;
    if ((paths > 1 && block->ways.count < paths) ||
        !taut_block_measure(block, kernel, district->low)) {
        taut_block_clear(block);
        return;
    }
    district->low = fmax(district->low, taut_below(block->at_centres - district->tile.radius));
    TAUT_PUSH(&district->blocks, *block);
}

/* Makes the targets' tiles as small as the source's. The blocks are a queue meanwhile, which is
 * all but endless if doubles cannot tell what an anchor sees. */
static void refine_targets(taut_district *district, taut_context *context)
{
    int kept = 0;
    for (int i = 0; i < district->blocks.count; i++) {
        taut_block block = district->blocks.at[i], part;
        const taut_tile *tile = &block.tiles[1];
        bool is_large = tile->corners > 1 && tile->radius > district->tile.radius &&
                        taut_tile_level(tile) < TAUT_DEEPEST_LEVEL && !taut_is_stopped(context);
        if (block.high >= district->low && !is_large) {
            district->blocks.at[kept++] = block;
            continue;
        }
        for (int half = 0; block.high >= district->low && half < 2; half++)
            if (taut_block_half(&part, &block, 1, half, district->low))
                add_block(district, &context->kernel, &part);
        taut_block_clear(&block);
    }
    district->blocks.count = kept;
}

/* A bound on the whole of a tile that has its sights, from a tile that leaves a peak room to move.
 */
static double follow_peak(const taut_tile *source, const taut_tile *peak, taut_context *context,
                          const taut_county *county)
{
    taut_kernel *kernel = &context->kernel;
    taut_tile room = taut_tile_around(peak, county->tiles.atlas, source->radius);
    taut_tile_borrow(&room, kernel, &county->tiles);
    taut_block block;
    double reach = 0;
    bool is_high;
    if (taut_block_init(&is_high, &block, context, county->tiles.atlas, source, &room, 0) ==
            TAUT_OK &&
        is_high) {
        taut_block_measure(&block, kernel, 0);
        reach = INFINITY;
        for (int c = 0; c < source->corners; c++)
            reach = fmin(reach, taut_block_reach(&block, c));
        taut_block_clear(&block);
    }
    taut_tile_clear(&room);
    return reach;
}

/* Round a loop the farthest point moves with the source, and the radius hardly changes. The peak
 * that does so may be a little lower than others that fall fast. */
static void follow_peaks(taut_district *district, taut_context *context, const taut_county *county)
{
    taut_heap highest = {0};
    for (int i = 0; i < district->blocks.count && !taut_is_stopped(context); i++)
        if (district->blocks.at[i].tiles[1].corners > 1)
            taut_heap_push(&highest, -taut_block_reach(&district->blocks.at[i], TAUT_CENTRE), i);
    for (int count = 0;
         count < MOST_FOLLOWED && district->low <= county->ceiling &&
         !taut_heap_is_empty(&highest) &&
         -taut_heap_top(&highest).key > district->low + district->tile.radius / SMALL;
         count++) {
        const taut_tile *peak = &district->blocks.at[taut_heap_pop(&highest).item].tiles[1];
        if (count == 0)
            taut_tile_borrow(&district->tile, &context->kernel, &county->tiles);
        district->low = fmax(district->low, follow_peak(&district->tile, peak, context, county));
    }
    taut_tile_clear(&district->tile);
    taut_heap_clear(&highest);
}

static void find_problems(taut_district *district, taut_context *context, const taut_county *county)
{
    taut_kernel *kernel = &context->kernel;
    taut_peaks peaks = {0};
    double high = 0;
    int kept = 0;
    district->is_listed = true;
    for (int i = 0; i < district->blocks.count; i++) {
        taut_block *block = &district->blocks.at[i];
        int count = block->high < district->low ? 0
                    : taut_is_stopped(context)  ? -1
                                                : taut_peaks_add(&peaks, kernel, block);
        district->is_listed = district->is_listed && count >= 0;
        high = count != 0 ? fmax(high, block->high) : high;
        if (count != 0)
            district->blocks.at[kept++] = *block;
        else
            taut_block_clear(block);
    }
    district->blocks.count = kept;
    district->high = fmin(district->high, high);
    kept = 0;
    for (int i = 0; i < peaks.count; i++)
        if (peaks.at[i].height.high >= district->low)
            peaks.at[kept++] = peaks.at[i];
    peaks.count = kept;
    bool is_ripe = taut_district_attempt(district, &county->pairs->atlas) >= 0;
    district->is_listed = district->is_listed &&
                          peaks.count <= (is_ripe ? MOST_PEAKS : FEW_PEAKS) &&
                          taut_peaks_balance(&district->problems, kernel, &county->pairs->atlas,
                                             &district->tile, &peaks, is_ripe ? MOST_PROBLEMS : 0);
    TAUT_RELEASE(&peaks);
}

int taut_district_attempt(const taut_district *district, const taut_atlas *atlas)
{
    static const int levels[TAUT_LAST_ATTEMPT + 1] = {11, 18, 24, 30};
    int attempt = -1;
    while (attempt < TAUT_LAST_ATTEMPT &&
           ldexp(district->tile.radius, levels[attempt + 1]) < atlas->extent)
        attempt++;
    return attempt;
}

static void keep(taut_districts *out, taut_district *district, taut_context *context,
                 const taut_county *county)
{
    if (district->has_blocks && district->low <= county->ceiling)
        refine_targets(district, context);
    if (district->has_blocks && district->low <= county->ceiling)
        follow_peaks(district, context, county);
    if (district->has_blocks && district->low <= county->ceiling)
        find_problems(district, context, county);
    if (district->low <= county->ceiling)
        TAUT_PUSH(out, *district);
    else
        taut_district_clear(district);
}

static taut_status find_blocks(taut_district *district, taut_context *context,
                               const taut_county *county, const taut_tree *tree)
{
    taut_kernel *kernel = &context->kernel;
    taut_ints parts = {0};
    taut_list_far_parts(&parts, county->pairs, tree, district->tile.radius, district->low);
    taut_tile_borrow(&district->tile, kernel, &county->tiles);
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < parts.count; i++) {
        taut_block block;
        bool is_high;
        status = taut_block_init(&is_high, &block, context, &county->pairs->atlas, &district->tile,
                                 taut_tiles_at(&county->tiles, kernel, parts.at[i]), district->low);
        if (is_high)
            add_block(district, kernel, &block);
    }
    taut_tile_clear(&district->tile);
    TAUT_RELEASE(&parts);
    district->has_blocks = status == TAUT_OK;
    if (!district->has_blocks)
        clear_blocks(district);
    return status;
}

static taut_status measure(taut_district *district, taut_context *context,
                           const taut_county *county)
{
    TAUT_TRY(taut_poll(context));
    taut_point centre;
    taut_point_init(&centre);
    taut_tile_centre(&centre, &district->tile);
    taut_map *map = NULL;
    taut_interval farthest;
    taut_status status = taut_eccentricity_bounds(&farthest, &map, context, county->pairs, &centre);
    if (status == TAUT_OK) {
        district->low = fmax(district->low, taut_below(farthest.low - district->tile.radius));
        district->high = farthest.high;
        district->is_measured = true;
        if (district->tile.corners > 1 && district->low <= county->ceiling &&
            SMALL * district->tile.radius < farthest.low)
            status = find_blocks(district, context, county, &map->tree);
    }
    taut_map_free(map);
    taut_point_clear(&centre);
    return status;
}

taut_status taut_district_advance(taut_districts *out, taut_district *district,
                                  taut_context *context, const taut_county *county)
{
    if (!district->is_measured) {
        taut_status status = measure(district, context, county);
        keep(out, district, context, county);
        return status == TAUT_OK ? taut_poll(context) : status;
    }
    taut_status status = TAUT_OK;
    for (int half = 0; half < 2; half++) {
        taut_district part = {.tile = taut_tile_half(&district->tile, &county->pairs->atlas, half),
                              .low = district->low,
                              .high = INFINITY,
                              .is_measured = district->has_blocks,
                              .has_blocks = district->has_blocks};
        for (int i = 0; i < district->blocks.count && (status = taut_poll(context)) == TAUT_OK;
             i++) {
            taut_block block;
            if (taut_block_half(&block, &district->blocks.at[i], 0, half, part.low))
                add_block(&part, &context->kernel, &block);
        }
        if (status != TAUT_OK) {
            clear_blocks(&part);
            part.has_blocks = false;
        }
        keep(out, &part, context, county);
    }
    taut_district_clear(district);
    return taut_poll(context);
}
