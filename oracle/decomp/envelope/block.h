/* A tile for s and one for t, with every bent path that may be shortest between them. */
#ifndef TAUT_ORACLE_ENVELOPE_BLOCK_H
#define TAUT_ORACLE_ENVELOPE_BLOCK_H

#include "oracle/decomp/envelope/tile.h"

enum { TAUT_MOST_TIED = 5, TAUT_MOST_WAYS = 64 };

typedef struct {
    int sights[2];
    taut_passage passage;
} taut_way;

typedef struct {
    const taut_atlas *atlas;
    taut_tile tiles[2];
    TAUT_ARRAY(taut_way) ways;
    bool may_see;      /* the straight path is not ruled out */
    double high;       /* bounds the distance on the block */
    double at_centres; /* is at most the distance between the centres, once it has been measured */
} taut_block;

/* These give false, and leave nothing to clear, if the distance is below a floor all over the
 * block. The first takes two tiles that have looked. It also gives false if it is stopped, and the
 * block's bound then still holds. */
taut_status taut_block_init(bool *is_high, taut_block *block, taut_context *context,
                            const taut_atlas *atlas, const taut_tile *s, const taut_tile *t,
                            double floor);
bool taut_block_half(taut_block *out, const taut_block *block, int end, int half, double floor);
void taut_block_clear(taut_block *block);

/* Tries the straight path and the means of paths, which cost more. It must be cleared whatever this
 * returns. */
bool taut_block_measure(taut_block *block, taut_kernel *kernel, double floor);

/* In a block that has been measured: how far some t is at least from a corner, or the centre, of
 * the tile for s. The bound is concave in s, so the least at the corners holds on the whole tile.
 */
double taut_block_reach(const taut_block *block, int corner);

/* Whether some motion of the ends lengthens every path, so that the distance has no maximum. */
bool taut_block_ascends(const taut_block *block);

static inline const taut_sight *taut_way_sight(const taut_block *block, int way, int end)
{
    return &block->tiles[end].sights.at[block->ways.at[way].sights[end]];
}

static inline taut_anchors taut_way_anchors(const taut_block *block, int way)
{
    return (taut_anchors){taut_way_sight(block, way, 0)->beam.anchor,
                          taut_way_sight(block, way, 1)->beam.anchor};
}

/* Encloses a sum of paths' lengths, each times a weight, on the block. */
taut_interval taut_block_range(const taut_block *block, const int *ways, const double *weights,
                               int count);

/* ---- ties.c ---- */

/* Paths that may all be shortest at one pair, with independent equations. */
typedef struct {
    int count, ways[TAUT_MOST_TIED];
    bool is_clear; /* their equations look regular on the block */
} taut_tie;

typedef TAUT_ARRAY(taut_tie) taut_ties;

/* Replaces the list by the ties that may fix t, and s too if it is to be fixed. Wherever shortest
 * paths do that, the equations of one of them are regular if those of any are. False if there are
 * more than so many ways, or if it is stopped. */
bool taut_block_ties(taut_ties *ties, taut_kernel *kernel, const taut_block *block, bool fixes_s,
                     int most_ways);

#endif
