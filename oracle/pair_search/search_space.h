/* What a search over pairs of points needs to know of a domain. Unless s sees t,
 *
 *   d(s, t) = min d_{u,v}(s, t),   d_{u,v}(s, t) = |su| + d(u, v) + |vt|,
 *
 * over the anchors u that s sees and v that t sees (Wang, Section 2). The paper gives each of these
 * elementary functions a triangle of the visibility polygon of u, and a cell of SPM(u) (Section 5).
 * Here all share one set of simplices, which cover the domain: its obstacle vertices, its open
 * obstacle edges, and the triangles of its triangulation. Each simplex lists the anchors that see
 * into it.
 *
 * It takes one triangular expansion for each anchor, and then a row of d(u, v) for each u that
 * is asked for: O(n^2) numbers at most. All threads share it. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_SEARCH_SPACE_H
#define TAUT_ORACLE_PAIR_SEARCH_SEARCH_SPACE_H

#include "algebra/ties.h"
#include "exact/support/invariant.h"
#include "oracle/paths/graph.h"

/* A point, an open obstacle edge or a triangle. Each wedge of a blocked pinch is a simplex, and
 * stands for the limit from within it. A segment inside the domain serves too, with a half-edge
 * of -1 in its site, if pairs are sought only at the one point of it where its view may change. */
typedef struct {
    taut_simplex_param param;
    taut_site site; /* for any point of the simplex */
    int wedges[3];  /* of the corners */
    int only_wedge; /* or -1 */
} taut_simplex;

/* What an anchor sees between its rays through two vertices. Without those, it sees the simplex. */
typedef struct {
    int anchor, right, left;
} taut_anchor_cone;

typedef TAUT_ARRAY(taut_anchor_cone) taut_anchor_cones;

/* d(u, v), by a shortest path that is tangent at both anchors; it is infinite if there is none.
 * The two vertices are those after u and before v. */
typedef struct {
    taut_interval length;
    int second, previous;
} taut_anchor_distance;

/* A path by its first and last bend; last is -1 for the straight path to the vertex first. */
typedef struct {
    int first, last;
} taut_anchors;

static inline bool taut_anchors_precede(taut_anchors a, taut_anchors b)
{
    return a.first != b.first ? a.first < b.first : a.last < b.last;
}

/* It points into itself, so it must not be moved. */
typedef struct {
    const taut_domain *domain;
    TAUT_ARRAY(taut_simplex) simplices; /* those of the boundary first */
    int boundary_simplices;
    taut_anchor_cones *cones; /* by triangle */

    int shift;               /* the domain is less than 2^shift wide and high */
    double extent;           /* that power */
    double coordinate_error; /* bounds the error of any point that is computed within a simplex */
    double thinnest;         /* every obstacle is at least so wide in each direction */
    taut_point axes[3];
    taut_simplex_param whole_plane; /* has the bounding box within its unit square */

    int *index_of, anchor_count; /* by vertex: its number as an anchor, or -1 */
    _Atomic(taut_anchor_distance *) *rows;
} taut_search_space;

/* For a component, or -1. It must be cleared even if it is stopped. */
taut_status taut_search_space_init(taut_search_space *space, taut_context *context,
                                   const taut_domain *domain, int component);
void taut_search_space_clear(taut_search_space *space);

/* What any length that is computed from two of its points may be off by. */
static inline double taut_rounding_slack(const taut_search_space *space)
{
    return 4 * space->coordinate_error + 256 * TAUT_EPS * space->extent;
}

/* A point of the domain as a simplex. The point must outlive it. */
taut_simplex taut_simplex_of_point(taut_kernel *kernel, const taut_domain *domain,
                                   const taut_point *point);

/* Replaces the list. */
void taut_simplex_cones(taut_anchor_cones *cones, taut_kernel *kernel,
                        const taut_search_space *space, const taut_simplex *simplex);

/* ---- anchor_distances.c ---- */

/* The row of d(u, v) for an anchor u, by index_of[v]; NULL if it is stopped before that is
 * found. The functions below need that row for each first anchor, and a search node has found
 * those of all its candidate paths. */
const taut_anchor_distance *taut_anchor_distances_from(const taut_search_space *space,
                                                       taut_context *context, int anchor);

static inline taut_anchor_distance taut_anchor_distance_of(const taut_search_space *space, int from,
                                                           int to)
{
    const taut_anchor_distance *row = atomic_load(&space->rows[space->index_of[from]]);
    TAUT_INVARIANT(row != NULL);
    return row[space->index_of[to]];
}

/* Its middle must be cleared. */
taut_path_function taut_elementary_function(const taut_search_space *space, taut_anchors path);

/* Whether moving a path's anchor at one end to another vertex makes it no longer, wherever that end
 * is. The two then tie only where they are the same path. */
bool taut_anchor_shortcuts(const taut_search_space *space, taut_kernel *kernel, taut_anchors path,
                           int end, int vertex);

#endif
