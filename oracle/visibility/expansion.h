/* The visibility polygon Vis(p) of Wang, Section 2, by triangular expansion (Bungiu, Hemmer,
 * Hershberger, Huang and Kroeller, 2014).
 *
 * Open cones with apex p are pushed through the triangles. A cone is split at each vertex strictly
 * inside it, and ends at an obstacle edge. The cones and the rays that part them cover all
 * directions, so the first vertex on every ray is found, and no other; taut_walk_beyond finds the
 * rest. Each decision is an exact orientation test.
 *
 * Several cones may enter one triangle. With h holes an expansion takes O(n (h + 1)) time, and it
 * enters only triangles that p sees. */
#ifndef TAUT_ORACLE_VISIBILITY_EXPANSION_H
#define TAUT_ORACLE_VISIBILITY_EXPANSION_H

#include "oracle/domain/locate.h"

/* The extensions of the two edges of a wide wedge cut it into three tangent sectors. A line that
 * touches the obstacle at the vertex has one half in each of the two outer ones, which are closed.
 *
 *            .  middle .
 *              .     .
 *         high    v    low
 *               / # \
 *   second edge  ###  first edge
 *
 * So a shortest path that arrives at v through one outer sector leaves through the other, straight
 * on or bending round the obstacle. Those directions are the shadow of v. */
typedef enum {
    TAUT_TANGENT_SECTOR_LOW,   /* from the wedge's first edge to the extension of its second */
    TAUT_TANGENT_SECTOR_HIGH,  /* from the extension of the first to the second */
    TAUT_TANGENT_SECTOR_MIDDLE /* between them: no path through the vertex is shortest */
} taut_tangent_sector;

/* A vertex that is seen, as the corner of a triangle in which the ray arrives. */
typedef struct {
    int corner;
    int wedge; /* by which the ray leaves its source; -1 if that is no vertex */
    taut_tangent_sector tangent_sector; /* of the ray at its source; taut_expand_tangents only */
} taut_visible_vertex;

typedef TAUT_ARRAY(taut_visible_vertex) taut_visible_vertices;

/* The interval of an obstacle edge between the rays through two vertices. Edge -1 stands for the
 * end of a wedge. */
typedef struct {
    int edge, right, left;
} taut_window;

/* The open cone between the rays through two vertices, where it crosses a half-edge. */
typedef struct {
    int half_edge, right, left;
    taut_tangent_sector right_tangent_sector, left_tangent_sector;
} taut_visibility_cone;

/* A zeroed one is ready. Each expansion overwrites the lists, which run counter-clockwise. */
typedef struct {
    taut_visible_vertices seen;
    TAUT_ARRAY(taut_window) windows;
    bool wants_windows;
    /* Unless it is NULL, this sees each cone in each triangle, by a half-edge of that triangle. It
     * returns whether a cone that enters there is to go on. */
    bool (*visit_cone)(void *visitor, const taut_visibility_cone *cone);
    void *visitor;
    TAUT_ARRAY(taut_visibility_cone) pending;
} taut_expansion;

void taut_expansion_clear(taut_expansion *expansion);

/* Looks all round a site; from a pinch, into every wedge. */
void taut_expand(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                 const taut_site *site);

/* Looks from a vertex into the outer tangent sectors of its wide wedge. */
void taut_expand_tangents(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                          int vertex);

/* Looks from a vertex into its shadow, for a path that comes from a point in an outer tangent
 * sector. */
void taut_expand_shadow(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                        int vertex, const taut_point *from, taut_tangent_sector arrival);

/* The same, by picking from what taut_expand_tangents saw there. It lists no windows. */
void taut_pick_shadow(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                      int vertex, const taut_point *from, taut_tangent_sector arrival,
                      const taut_visible_vertices *tangents);

/* The tangent sector of a point that a vertex sees through its wide wedge. */
taut_tangent_sector taut_tangent_sector_of(taut_kernel *kernel, const taut_domain *domain,
                                           int vertex, const taut_point *point);

#endif
