/* A subsimplex: a piece of a simplex, got by bisection, in which one end of a path lies. It
 * keeps bounds on its distance from each anchor u that sees into it. With c its centre,
 *
 *   e . (x - u)  <=  |ux|  <=  sum_i b_i |u x_i|,     e = (c - u) / |uc|,
 *
 * at the point x = sum_i b_i x_i with barycentric coordinates b_i, since |ux| is convex. Both
 * bounds are affine, so they are kept at the corners x_i, and any weighted sum of them is
 * extreme at a corner. Away from u their gap is quadratic in the size of the subsimplex. They
 * are doubles, and each leaves room for the rounding of sums of them. Bisection takes O(1) for
 * each anchor. Not in the paper. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_SUBSIMPLEX_H
#define TAUT_ORACLE_PAIR_SEARCH_SUBSIMPLEX_H

#include "oracle/pair_search/search_space.h"

/* Parameters stay exact in doubles for so many halvings along each dimension. */
enum { TAUT_DEEPEST_LEVEL = 40 };

typedef struct {
    taut_anchor_cone cone;
    unsigned on_rays[2];        /* the simplex's corners that are on the cone's two lines */
    bool sees_whole_subsimplex; /* the anchor sees the whole subsimplex */
    unsigned allowed_turns;     /* left and right, by which a path from here may pass the anchor */

    /* By corner: the tangent plane; the distance; and the length of a path in the domain. That
     * is the distance if the anchor sees all, goes through the centre if it sees that, and is
     * infinite otherwise. */
    double low[3], distances[3], high[3];
    double at_centre;
    double slopes[2], gradient_radius; /* encloses the gradient along the simplex */
} taut_anchor_bounds;

typedef struct {
    const taut_simplex *simplex;
    int corners, splits;
    double parameters[4][2]; /* in the simplex: the corners, and last the centre */
    taut_point at[4];        /* those, in doubles only */
    double corner_radii[3], radius;
    TAUT_ARRAY(taut_anchor_bounds) anchors;
} taut_subsimplex;

enum { TAUT_CENTRE = 3 };

/* The whole simplex. Its anchors are left to taut_subsimplex_compute_anchors. */
void taut_subsimplex_init(taut_subsimplex *subsimplex, const taut_search_space *space,
                          const taut_simplex *simplex);
/* An interval of an obstacle edge. */
void taut_subsimplex_init_on_edge(taut_subsimplex *subsimplex, const taut_search_space *space,
                                  const taut_simplex *simplex, taut_interval range);
void taut_subsimplex_compute_anchors(taut_subsimplex *subsimplex, taut_kernel *kernel,
                                     const taut_search_space *space);
void taut_subsimplex_clear(taut_subsimplex *subsimplex);

/* One of two halves, without anchors. */
taut_subsimplex taut_subsimplex_half(const taut_subsimplex *subsimplex,
                                     const taut_search_space *space, int half);

/* A subsimplex with the same centre that holds this one with a margin, as far as their simplex
 * does; without anchors. */
taut_subsimplex taut_subsimplex_around(const taut_subsimplex *subsimplex,
                                       const taut_search_space *space, double margin);

/* Fits the bounds of a larger subsimplex to this one. False if the anchor sees none of it, or no
 * path from it can bend there. */
bool taut_anchor_bounds_narrow(taut_anchor_bounds *bounds, const taut_subsimplex *subsimplex,
                               const taut_search_space *space);

/* Sets its distances alone, as if the anchor saw the subsimplex; that may be any vertex. */
void taut_anchor_bounds_compute(taut_anchor_bounds *bounds, const taut_subsimplex *subsimplex,
                                const taut_search_space *space);

/* The turns by which a path from a point may pass an anchor. */
unsigned taut_allowed_turns_at(const taut_domain *domain, int anchor, const taut_point *from);

/* Whether doubles show that it has no point in a box; false for NULL. */
bool taut_subsimplex_misses(const taut_subsimplex *subsimplex, const taut_box *box);

/* The centre exactly. It is inside the subsimplex. */
void taut_subsimplex_centre(taut_point *centre, const taut_subsimplex *subsimplex);

/* Each whole simplex with its anchors, which are computed when it is first asked for. All
 * threads share them. */
typedef struct {
    const taut_search_space *space;
    _Atomic(taut_subsimplex *) *by_simplex;
} taut_subsimplices;

void taut_subsimplices_init(taut_subsimplices *subsimplices, const taut_search_space *space);
void taut_subsimplices_clear(taut_subsimplices *subsimplices);
const taut_subsimplex *taut_subsimplices_at(const taut_subsimplices *subsimplices,
                                            taut_kernel *kernel, int simplex);

/* Gives a subsimplex its anchors, from those of its whole simplex, which must be one of the
 * search space. */
void taut_subsimplex_inherit_anchors(taut_subsimplex *subsimplex, taut_kernel *kernel,
                                     const taut_subsimplices *subsimplices);

/* How often its size has been halved. */
static inline int taut_subsimplex_level(const taut_subsimplex *subsimplex)
{
    return subsimplex->splits / FLINT_MAX(subsimplex->corners - 1, 1);
}

#endif
