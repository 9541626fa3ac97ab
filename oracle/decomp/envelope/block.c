#include "oracle/decomp/envelope/block.h"

#include "oracle/decomp/envelope/game.h"
#include "oracle/paths/walk.h"

/* A long list is held against its best few only. */
enum { SHORT_LIST = 40, FEW_BEST = 6 };

static double largest(const double *values, int count)
{
    double most = values[0];
    for (int c = 1; c < count; c++)
        most = values[c] > most ? values[c] : most;
    return most;
}

static double least(const double *values, int count)
{
    double value = values[0];
    for (int c = 1; c < count; c++)
        value = values[c] < value ? values[c] : value;
    return value;
}

/* With room for the rounding of sums, as the sights have. */
static taut_passage padded(taut_passage passage)
{
    passage.length.low *= 1 - 256 * TAUT_EPS;
    passage.length.high *= 1 + 256 * TAUT_EPS;
    return passage;
}

static double way_high(const taut_block *block, int way)
{
    return largest(taut_way_sight(block, way, 0)->high, block->tiles[0].corners) +
           largest(taut_way_sight(block, way, 1)->high, block->tiles[1].corners) +
           block->ways.at[way].passage.length.high;
}

static double way_low(const taut_block *block, int way)
{
    return least(taut_way_sight(block, way, 0)->low, block->tiles[0].corners) +
           least(taut_way_sight(block, way, 1)->low, block->tiles[1].corners) +
           block->ways.at[way].passage.length.low;
}

static bool is_longer(const taut_block *block, int way, int other)
{
    double lead =
        block->ways.at[way].passage.length.low - block->ways.at[other].passage.length.high;
    for (int end = 0; end < 2; end++) {
        const taut_sight *a = taut_way_sight(block, way, end),
                         *b = taut_way_sight(block, other, end);
        double gaps[3] = {0};
        for (int c = 0; (a != b || !a->is_whole) && c < block->tiles[end].corners; c++)
            gaps[c] = a->low[c] - b->high[c];
        lead += least(gaps, block->tiles[end].corners);
    }
    return lead > 0;
}

/* Whether a path from some of these points through an anchor to some of those can turn with one of
 * the hands. The turn is bilinear, so the corners show it. */
static bool may_turn(const taut_point *anchor, unsigned hands, const taut_point *from,
                     int from_count, const taut_point *to, int to_count)
{
    for (int i = 0; hands && i < from_count * to_count; i++) {
        int sign;
        if (!taut_cross_in_doubles(&sign, &from[i / to_count], anchor, anchor, &to[i % to_count]) ||
            hands & (sign > 0 ? 1U : 2U))
            return true;
    }
    return false;
}

static unsigned reversed(unsigned hands)
{
    return (hands & 1) << 1 | hands >> 1;
}

/* Each shortest way between the anchors must make a taut path, so testing one of them loses none.
 */
static bool may_be_taut(const taut_block *block, int way)
{
    const taut_domain *domain = block->atlas->domain;
    taut_anchors anchors = taut_way_anchors(block, way);
    for (int end = 0; end < 2; end++) {
        const taut_tile *own = &block->tiles[end], *other = &block->tiles[!end];
        int anchor = end ? anchors.last : anchors.first;
        taut_passage passage = block->ways.at[way].passage;
        const taut_point *next = taut_vertex_point(domain, end ? passage.previous : passage.second);
        bool bends_once = anchors.first == anchors.last;
        unsigned onward = bends_once ? taut_way_sight(block, way, !end)->hands
                                     : taut_hands_at(domain, anchor, next);
        if (!may_turn(taut_vertex_point(domain, anchor),
                      taut_way_sight(block, way, end)->hands & reversed(onward), own->at,
                      own->corners, bends_once ? other->at : next, bends_once ? other->corners : 1))
            return false;
    }
    return true;
}

static void drop_unused_sights(taut_block *block)
{
    for (int end = 0; end < 2; end++) {
        taut_tile *tile = &block->tiles[end];
        int *renamed = taut_filled(tile->sights.count, -1), kept = 0;
        for (int i = 0; i < block->ways.count; i++)
            renamed[block->ways.at[i].sights[end]] = 0;
        for (int i = 0; i < tile->sights.count; i++)
            if (renamed[i] == 0)
                tile->sights.at[renamed[i] = kept++] = tile->sights.at[i];
        for (int i = 0; i < block->ways.count; i++)
            block->ways.at[i].sights[end] = renamed[block->ways.at[i].sights[end]];
        tile->sights.count = kept;
        free(renamed);
    }
}

/* The ways with the least upper bounds, in that order. Returns how many have a bound. */
static int list_best(int *best, double *highs, const taut_block *block, int most)
{
    int count = 0;
    for (int way = 0; way < block->ways.count; way++) {
        double high = way_high(block, way);
        if (isinf(high) || (count == most && high >= highs[most - 1]))
            continue;
        int at = count < most ? count++ : most - 1;
        for (; at > 0 && highs[at - 1] > high; at--) {
            best[at] = best[at - 1];
            highs[at] = highs[at - 1];
        }
        best[at] = way;
        highs[at] = high;
    }
    return count;
}

static void prune(taut_block *block)
{
    int best[SHORT_LIST], kept = 0;
    double highs[SHORT_LIST];
    int count =
        list_best(best, highs, block, block->ways.count > SHORT_LIST ? FEW_BEST : SHORT_LIST);
    block->high = count > 0 ? fmin(block->high, highs[0]) : block->high;
    bool *stays = TAUT_NEW(bool, block->ways.count);
    for (int way = 0; way < block->ways.count; way++) {
        stays[way] = way_low(block, way) <= block->high;
        for (int i = 0; stays[way] && i < count; i++)
            stays[way] = !is_longer(block, way, best[i]);
        stays[way] = stays[way] && may_be_taut(block, way);
    }
    for (int way = 0; way < block->ways.count; way++)
        if (stays[way])
            block->ways.at[kept++] = block->ways.at[way];
    block->ways.count = kept;
    free(stays);
    drop_unused_sights(block);
}

static bool keep_if_high(taut_block *block, double floor)
{
    if (block->high >= floor)
        prune(block);
    if (block->high < floor)
        taut_block_clear(block);
    return block->high >= floor;
}

static taut_tile copy_tile(const taut_tile *tile)
{
    taut_tile copy = *tile;
    copy.sights.at = NULL;
    copy.sights.count = copy.sights.capacity = 0;
    TAUT_RESERVE(&copy.sights, tile->sights.count);
    for (int i = 0; i < tile->sights.count; i++)
        TAUT_PUSH(&copy.sights, tile->sights.at[i]);
    return copy;
}

/* The bound falls as the pairs of sights are gone through, so most are never stored. */
static taut_status list_ways(taut_block *block, taut_context *context, const taut_tile *s,
                             const taut_tile *t, double floor)
{
    taut_interval *lasts = TAUT_NEW(taut_interval, t->sights.count);
    for (int j = 0; j < t->sights.count; j++)
        lasts[j] = (taut_interval){least(t->sights.at[j].low, t->corners),
                                   largest(t->sights.at[j].high, t->corners)};
    taut_status status = taut_poll(context);
    for (int i = 0; status == TAUT_OK && block->high >= floor && i < s->sights.count; i++) {
        const taut_sight *sight = &s->sights.at[i];
        const taut_passage *row = taut_atlas_row(block->atlas, context, sight->beam.anchor);
        if (!row || (t->sights.count > SHORT_LIST && taut_is_stopped(context))) {
            status = TAUT_STOPPED;
            break;
        }
        double low = least(sight->low, s->corners), high = largest(sight->high, s->corners);
        for (int j = 0; j < t->sights.count; j++) {
            taut_passage passage = padded(row[block->atlas->node_of[t->sights.at[j].beam.anchor]]);
            if (passage.second < 0 || low + passage.length.low + lasts[j].low > block->high)
                continue;
            TAUT_PUSH(&block->ways, (taut_way){{i, j}, passage});
            double whole = high + passage.length.high + lasts[j].high;
            block->high = whole < block->high ? whole : block->high;
        }
    }
    free(lasts);
    return status;
}

taut_status taut_block_init(bool *is_high, taut_block *block, taut_context *context,
                            const taut_atlas *atlas, const taut_tile *s, const taut_tile *t,
                            double floor)
{
    *block = (taut_block){.atlas = atlas, .may_see = true, .high = INFINITY};
    *is_high = false;
    if (list_ways(block, context, s, t, floor) != TAUT_OK) {
        taut_block_clear(block);
        return TAUT_STOPPED;
    }
    for (int end = 0; block->high >= floor && end < 2; end++)
        block->tiles[end] = copy_tile(end ? t : s);
    *is_high = keep_if_high(block, floor);
    return TAUT_OK;
}

bool taut_block_half(taut_block *out, const taut_block *block, int end, int half, double floor)
{
    const taut_tile *whole = &block->tiles[end];
    *out = (taut_block){.atlas = block->atlas, .may_see = block->may_see, .high = block->high};
    out->tiles[!end] = copy_tile(&block->tiles[!end]);
    taut_tile *tile = &out->tiles[end];
    *tile = taut_tile_half(whole, block->atlas, half);
    int *renamed = taut_filled(whole->sights.count, -1);
    for (int i = 0; i < whole->sights.count; i++) {
        taut_sight sight = whole->sights.at[i];
        if (!taut_sight_narrow(&sight, tile, block->atlas))
            continue;
        renamed[i] = tile->sights.count;
        TAUT_PUSH(&tile->sights, sight);
    }
    for (int i = 0; i < block->ways.count; i++) {
        taut_way way = block->ways.at[i];
        way.sights[end] = renamed[way.sights[end]];
        if (way.sights[end] >= 0)
            TAUT_PUSH(&out->ways, way);
    }
    free(renamed);
    return keep_if_high(out, floor);
}

void taut_block_clear(taut_block *block)
{
    taut_tile_clear(&block->tiles[0]);
    taut_tile_clear(&block->tiles[1]);
    TAUT_RELEASE(&block->ways);
}

static bool centres_see(const taut_block *block, taut_kernel *kernel)
{
    taut_point centres[2];
    int wedges[2];
    for (int end = 0; end < 2; end++) {
        taut_point_init(&centres[end]);
        taut_tile_centre(&centres[end], &block->tiles[end]);
        wedges[end] = block->tiles[end].part->only_wedge;
    }
    taut_site site = block->tiles[0].part->site;
    site = site.half_edge < 0 ? taut_locate(kernel, block->atlas->domain, &centres[0]) : site;
    site.point = &centres[0];
    bool see = taut_sees(kernel, block->atlas->domain, &site, &centres[1], wedges);
    taut_point_clear(&centres[0]);
    taut_point_clear(&centres[1]);
    return see;
}

static double rounding_of(const taut_block *block)
{
    return 2 * (taut_atlas_slack(block->atlas) + 2 * block->tiles[0].at[0].error);
}

/* The distance changes no faster than its ends move. So if the centres are much farther apart than
 * in a straight line, no two points of the block see each other. */
static void try_straight_path(taut_block *block, taut_kernel *kernel)
{
    const taut_tile *s = &block->tiles[0], *t = &block->tiles[1];
    taut_interval straight = taut_distance_bounds(&s->at[TAUT_CENTRE], &t->at[TAUT_CENTRE]);
    double radii = s->radius + t->radius;
    block->at_centres = INFINITY;
    for (int way = 0; way < block->ways.count; way++)
        block->at_centres = fmin(block->at_centres, taut_way_sight(block, way, 0)->at_centre +
                                                        taut_way_sight(block, way, 1)->at_centre +
                                                        block->ways.at[way].passage.length.low);
    block->at_centres -= rounding_of(block);
    if (!block->may_see)
        return;
    if (block->ways.count > 0 && !centres_see(block, kernel)) {
        block->may_see = block->at_centres <= straight.high + 2 * radii;
        return;
    }
    block->at_centres = straight.low;
    block->high = fmin(block->high, straight.high + radii);
    prune(block);
}

/* Any mean of real paths bounds the distance. */
static void try_means(taut_block *block)
{
    int best[TAUT_LARGEST_GAME], corners = block->tiles[1].corners;
    double highs[TAUT_LARGEST_GAME], weights[TAUT_LARGEST_GAME], high = 0;
    taut_game game;
    game.rows = list_best(best, highs, block, TAUT_LARGEST_GAME);
    game.columns = block->tiles[0].corners * corners;
    if (game.rows < 2)
        return;
    for (int i = 0; i < game.rows; i++)
        for (int c = 0; c < game.columns; c++)
            game.costs[i][c] = taut_way_sight(block, best[i], 0)->high[c / corners] +
                               taut_way_sight(block, best[i], 1)->high[c % corners] +
                               block->ways.at[best[i]].passage.length.high;
    taut_game_solve(weights, &game);
    for (int c = 0; c < game.columns; c++) {
        double mean = 0;
        for (int i = 0; i < game.rows; i++)
            mean += weights[i] * game.costs[i][c];
        high = fmax(high, mean);
    }
    block->high = fmin(block->high, high);
}

bool taut_block_measure(taut_block *block, taut_kernel *kernel, double floor)
{
    if (floor > 0)
        try_means(block);
    if (block->high >= floor)
        try_straight_path(block, kernel);
    return block->high >= floor;
}

/* The game picks a point of the tile for t at which all the tangent planes are high. */
double taut_block_reach(const taut_block *block, int corner)
{
    taut_game game;
    game.rows = block->tiles[1].corners;
    game.columns = block->ways.count;
    if (block->may_see || game.columns == 0 || game.columns > TAUT_LARGEST_GAME)
        return 0;
    for (int way = 0; way < game.columns; way++) {
        const taut_sight *first = taut_way_sight(block, way, 0);
        double start = (corner == TAUT_CENTRE ? first->at_centre : first->low[corner]) +
                       block->ways.at[way].passage.length.low;
        for (int c = 0; c < game.rows; c++)
            game.costs[c][way] = -(start + taut_way_sight(block, way, 1)->low[c]);
    }
    double weights[TAUT_LARGEST_GAME] = {1}, reach = INFINITY;
    if (game.rows > 1)
        taut_game_solve(weights, &game);
    for (int way = 0; way < game.columns; way++) {
        double length = 0;
        for (int c = 0; c < game.rows; c++)
            length -= weights[c] * game.costs[c][way];
        reach = fmin(reach, length);
    }
    return reach - rounding_of(block);
}

static bool all_ascend(const taut_block *block, double motion[2][2])
{
    for (int way = 0; way < block->ways.count; way++) {
        double rate = 0;
        for (int end = 0; end < 2; end++) {
            const taut_sight *sight = taut_way_sight(block, way, end);
            rate += sight->slopes[0] * motion[end][0] + sight->slopes[1] * motion[end][1] -
                    sight->wobble * (fabs(motion[end][0]) + fabs(motion[end][1]));
        }
        if (!(rate > 64 * TAUT_EPS))
            return false;
    }
    return true;
}

/* The rows of the game are the motions along each variable, both ways. */
bool taut_block_ascends(const taut_block *block)
{
    int first = block->tiles[0].corners - 1;
    taut_game game;
    game.rows = 2 * (first + block->tiles[1].corners - 1);
    game.columns = block->ways.count;
    if (game.rows == 0 || game.columns == 0 || game.columns > TAUT_LARGEST_GAME)
        return false;
    for (int row = 0; row < game.rows; row++) {
        int end = row / 2 >= first, v = row / 2 - end * first;
        for (int way = 0; way < game.columns; way++) {
            const taut_sight *sight = taut_way_sight(block, way, end);
            game.costs[row][way] = sight->wobble - (row % 2 ? -1 : 1) * sight->slopes[v];
        }
    }
    double weights[TAUT_LARGEST_GAME], motion[2][2] = {{0}};
    taut_game_solve(weights, &game);
    for (int row = 0; row < game.rows; row++) {
        int end = row / 2 >= first;
        motion[end][row / 2 - end * first] += (row % 2 ? -1 : 1) * weights[row];
    }
    return all_ascend(block, motion);
}

/* The weights of one anchor are added up first, so that a shared link cancels. */
static taut_interval range_on_tile(const taut_block *block, int end, const int *ways,
                                   const double *weights, int count)
{
    double lows[3] = {0}, highs[3] = {0};
    for (int i = 0; i < count; i++) {
        const taut_sight *sight = taut_way_sight(block, ways[i], end);
        double weight = 0;
        bool is_first = true;
        for (int j = 0; j < count; j++) {
            bool shared = taut_way_sight(block, ways[j], end) == sight;
            weight += shared ? weights[j] : 0;
            is_first = is_first && !(shared && j < i);
        }
        for (int c = 0; is_first && c < block->tiles[end].corners; c++) {
            lows[c] += weight * (weight > 0 ? sight->low[c] : sight->curve[c]);
            highs[c] += weight * (weight > 0 ? sight->curve[c] : sight->low[c]);
        }
    }
    return (taut_interval){least(lows, block->tiles[end].corners),
                           largest(highs, block->tiles[end].corners)};
}

taut_interval taut_block_range(const taut_block *block, const int *ways, const double *weights,
                               int count)
{
    taut_interval s = range_on_tile(block, 0, ways, weights, count);
    taut_interval t = range_on_tile(block, 1, ways, weights, count);
    taut_interval range = {s.low + t.low, s.high + t.high};
    for (int i = 0; i < count; i++) {
        taut_interval middle = block->ways.at[ways[i]].passage.length;
        double slack = fabs(weights[i]) * taut_atlas_slack(block->atlas);
        range.low += weights[i] * (weights[i] > 0 ? middle.low : middle.high) - slack;
        range.high += weights[i] * (weights[i] > 0 ? middle.high : middle.low) + slack;
    }
    return range;
}
