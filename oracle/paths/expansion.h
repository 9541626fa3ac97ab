/* Visibility by triangular expansion: open cones are pushed through the triangles, and split at
 * each vertex strictly inside them. So it finds, on each ray, the first vertex only. */
#ifndef TAUT_ORACLE_PATHS_EXPANSION_H
#define TAUT_ORACLE_PATHS_EXPANSION_H

#include "oracle/domain/locate.h"

/* Directions from a vertex into its wide wedge. A line that only touches the obstacle there has one
 * half in each of the two outer zones, which are closed. */
typedef enum {
    TAUT_ZONE_LOW,   /* from the wedge's first edge to the extension of its second */
    TAUT_ZONE_HIGH,  /* from the extension of the first to the second */
    TAUT_ZONE_MIDDLE /* between them: no shortest path bends or passes here in such a direction */
} taut_zone;

/* A vertex that is seen, as the corner of a triangle in which the ray arrives. */
typedef struct {
    int corner;
    int wedge;      /* by which the ray leaves its source; -1 if that is no vertex */
    taut_zone zone; /* of the ray at its source; taut_expand_tangents only */
} taut_sighting;

typedef TAUT_ARRAY(taut_sighting) taut_sightings;

/* The part of an edge between the rays through two vertices. Edge -1 marks a wedge's end. */
typedef struct {
    int edge, right, left;
} taut_window;

typedef struct {
    int half_edge, right, left;
    taut_zone right_zone, left_zone;
} taut_cone;

/* A zeroed one is ready. Each expansion overwrites the lists, which run counter-clockwise. */
typedef struct {
    taut_sightings seen;
    TAUT_ARRAY(taut_window) windows;
    bool wants_windows;
    /* Unless it is NULL, this sees each cone in each triangle, by a half-edge of that triangle. It
     * returns whether a cone that enters there is to go on. */
    bool (*take_beam)(void *taker, const taut_cone *beam);
    void *taker;
    TAUT_ARRAY(taut_cone) pending;
} taut_expansion;

void taut_expansion_clear(taut_expansion *expansion);

/* Looks all round a site; from a pinch, into every wedge. */
void taut_expand(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                 const taut_site *site);

/* Looks from a vertex into the outer zones of its wide wedge. */
void taut_expand_tangents(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                          int vertex);

/* Looks from a vertex into its shadow: where a taut path that comes from a point, in one of the
 * outer zones, can go on. */
void taut_expand_shadow(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                        int vertex, const taut_point *from, taut_zone arrival);

/* The same, by picking from what taut_expand_tangents saw there. It lists no windows. */
void taut_pick_shadow(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                      int vertex, const taut_point *from, taut_zone arrival,
                      const taut_sightings *tangents);

/* The zone of a point that a vertex sees through its wide wedge. */
taut_zone taut_zone_of(taut_kernel *kernel, const taut_domain *domain, int vertex,
                       const taut_point *point);

#endif
