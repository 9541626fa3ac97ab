/* A tile is a piece of a part in which one end of a path lies, with its distances from the anchors
 * that see it.
 *
 * The distance from an anchor is convex. So it is above its tangent plane at the centre, and any
 * sum of such distances and planes is largest at a corner. All bounds are of that kind, and their
 * error is quadratic in the size of the tile. Each leaves room for the rounding of sums of them.
 */
#ifndef TAUT_ORACLE_ENVELOPE_TILE_H
#define TAUT_ORACLE_ENVELOPE_TILE_H

#include "oracle/decomp/envelope/atlas.h"

/* Places stay exact in doubles for so many halvings along each dimension. */
enum { TAUT_DEEPEST_LEVEL = 40 };

typedef struct {
    taut_beam beam;
    unsigned on_rays[2]; /* the part's corners that are on the beam's two lines */
    bool is_whole;       /* the anchor sees the whole tile */
    unsigned hands; /* the turns, left and right, by which a path from here may pass the anchor */

    /* By corner: the tangent plane; the distance; and the length of a real path, which is that if
     * the anchor sees all, goes through the centre if it sees that, and is infinite otherwise. */
    double low[3], curve[3], high[3];
    double at_centre;
    double slopes[2], wobble; /* the gradient along the part, to within that on the tile */
} taut_sight;

typedef struct {
    const taut_part *part;
    int corners, splits;
    double places[4][2]; /* in the part's patch: the corners, and last the centre */
    taut_point at[4];    /* those, in doubles only */
    double spokes[3], radius;
    TAUT_ARRAY(taut_sight) sights;
} taut_tile;

enum { TAUT_CENTRE = 3 };

/* The whole part; its sights are left to taut_tile_look. */
void taut_tile_init(taut_tile *tile, const taut_atlas *atlas, const taut_part *part);
/* A stretch of an edge. */
void taut_tile_init_stretch(taut_tile *tile, const taut_atlas *atlas, const taut_part *part,
                            taut_interval places);
void taut_tile_look(taut_tile *tile, taut_kernel *kernel, const taut_atlas *atlas);
void taut_tile_clear(taut_tile *tile);

/* One of two halves, without sights. */
taut_tile taut_tile_half(const taut_tile *tile, const taut_atlas *atlas, int half);

/* A tile of the same part and centre that holds this one with a margin, as far as the part does;
 * without sights. */
taut_tile taut_tile_around(const taut_tile *tile, const taut_atlas *atlas, double margin);

/* Fits a sight of a larger tile to this one; false if its anchor sees none of that. */
bool taut_sight_narrow(taut_sight *sight, const taut_tile *tile, const taut_atlas *atlas);

/* Sets its distances alone, as if the anchor saw the tile; that may be any vertex. */
void taut_sight_measure(taut_sight *sight, const taut_tile *tile, const taut_atlas *atlas);

/* The turns by which a path from a point may pass an anchor. */
unsigned taut_hands_at(const taut_domain *domain, int anchor, const taut_point *from);

/* Whether doubles show that it has no point in a box; false for NULL. */
bool taut_tile_misses(const taut_tile *tile, const taut_box *box);

/* The centre exactly. It is inside the tile. */
void taut_tile_centre(taut_point *centre, const taut_tile *tile);

/* The tiles of all parts, which look when they are first asked for. All threads share them. */
typedef struct {
    const taut_atlas *atlas;
    _Atomic(taut_tile *) *by_part;
} taut_tiles;

void taut_tiles_init(taut_tiles *tiles, const taut_atlas *atlas);
void taut_tiles_clear(taut_tiles *tiles);
const taut_tile *taut_tiles_at(const taut_tiles *tiles, taut_kernel *kernel, int part);

/* Gives a tile of one of the atlas's parts its sights, from those of the whole part. */
void taut_tile_borrow(taut_tile *tile, taut_kernel *kernel, const taut_tiles *tiles);

/* How often its size has been halved. */
static inline int taut_tile_level(const taut_tile *tile)
{
    return tile->splits / FLINT_MAX(tile->corners - 1, 1);
}

#endif
