/* A tile is a piece of a part in which one end of a path lies, with its distances from the anchors
 * that see it.
 *
 * The distance from an anchor is convex. So it is above its tangent plane at the centre, and any
 * sum of such distances and planes is largest at a corner. All bounds are of that kind, and their
 * error is quadratic in the size of the tile. Each leaves room for the rounding of sums of them.
 */
#ifndef TAUT_ORACLE_PAIR_SEARCH_SUBSIMPLEX_H
#define TAUT_ORACLE_PAIR_SEARCH_SUBSIMPLEX_H

#include "oracle/pair_search/search_space.h"

/* Places stay exact in doubles for so many halvings along each dimension. */
enum { TAUT_DEEPEST_LEVEL = 40 };

typedef struct {
    taut_anchor_cone cone;
    unsigned on_rays[2];    /* the part's corners that are on the beam's two lines */
    bool is_whole;          /* the anchor sees the whole tile */
    unsigned allowed_turns; /* the turns, left and right, by which a path from here may pass the
                               anchor */

    /* By corner: the tangent plane; the distance; and the length of a real path, which is that if
     * the anchor sees all, goes through the centre if it sees that, and is infinite otherwise. */
    double low[3], distances[3], high[3];
    double at_centre;
    double slopes[2], gradient_radius; /* the gradient along the part, to within that on the tile */
} taut_anchor_bounds;

typedef struct {
    const taut_simplex *simplex;
    int corners, splits;
    double parameters[4][2]; /* in the part's patch: the corners, and last the centre */
    taut_point at[4];        /* those, in doubles only */
    double corner_radii[3], radius;
    TAUT_ARRAY(taut_anchor_bounds) anchors;
} taut_subsimplex;

enum { TAUT_CENTRE = 3 };

/* The whole part; its sights are left to taut_subsimplex_compute_anchors. */
void taut_subsimplex_init(taut_subsimplex *subsimplex, const taut_search_space *space,
                          const taut_simplex *simplex);
/* A stretch of an edge. */
void taut_subsimplex_init_on_edge(taut_subsimplex *subsimplex, const taut_search_space *space,
                                  const taut_simplex *simplex, taut_interval places);
void taut_subsimplex_compute_anchors(taut_subsimplex *subsimplex, taut_kernel *kernel,
                                     const taut_search_space *space);
void taut_subsimplex_clear(taut_subsimplex *subsimplex);

/* One of two halves, without sights. */
taut_subsimplex taut_subsimplex_half(const taut_subsimplex *subsimplex,
                                     const taut_search_space *space, int half);

/* A tile of the same part and centre that holds this one with a margin, as far as the part does;
 * without sights. */
taut_subsimplex taut_subsimplex_around(const taut_subsimplex *subsimplex,
                                       const taut_search_space *space, double margin);

/* Fits a sight of a larger tile to this one; false if its anchor sees none of that. */
bool taut_anchor_bounds_narrow(taut_anchor_bounds *sight, const taut_subsimplex *subsimplex,
                               const taut_search_space *space);

/* Sets its distances alone, as if the anchor saw the tile; that may be any vertex. */
void taut_anchor_bounds_compute(taut_anchor_bounds *sight, const taut_subsimplex *subsimplex,
                                const taut_search_space *space);

/* The turns by which a path from a point may pass an anchor. */
unsigned taut_allowed_turns_at(const taut_domain *domain, int anchor, const taut_point *from);

/* Whether doubles show that it has no point in a box; false for NULL. */
bool taut_subsimplex_misses(const taut_subsimplex *subsimplex, const taut_box *box);

/* The centre exactly. It is inside the tile. */
void taut_subsimplex_centre(taut_point *centre, const taut_subsimplex *subsimplex);

/* The tiles of all parts, which look when they are first asked for. All threads share them. */
typedef struct {
    const taut_search_space *space;
    _Atomic(taut_subsimplex *) *by_simplex;
} taut_subsimplices;

void taut_subsimplices_init(taut_subsimplices *subsimplices, const taut_search_space *space);
void taut_subsimplices_clear(taut_subsimplices *subsimplices);
const taut_subsimplex *taut_subsimplices_at(const taut_subsimplices *subsimplices,
                                            taut_kernel *kernel, int simplex);

/* Gives a tile of one of the atlas's parts its sights, from those of the whole part. */
void taut_subsimplex_inherit_anchors(taut_subsimplex *subsimplex, taut_kernel *kernel,
                                     const taut_subsimplices *subsimplices);

/* How often its size has been halved. */
static inline int taut_subsimplex_level(const taut_subsimplex *subsimplex)
{
    return subsimplex->splits / FLINT_MAX(subsimplex->corners - 1, 1);
}

#endif
