/* The domain's true boundary, and what can be seen within it. */
#ifndef TESTS_REFERENCE_DOMAIN_H
#define TESTS_REFERENCE_DOMAIN_H

#include "tests/reference/shape.h"

/* A stretch of boundary between two vertices, with the domain on its left only. No vertex lies
 * inside a wall, and walls meet only at their ends. */
typedef struct {
    size_t from, to;
    ref_line line;
} ref_wall;

/* The closed free angle at a point, counter-clockwise from the wall that leaves it to the wall that
 * arrives. Inside a wall the two are the same. The wedges at a point share no direction. */
typedef struct {
    ref_wall *leaving, *arriving;
    bool reflex;
} ref_wedge;

/* A point has no wedges off the boundary, and several at a pinch. */
typedef struct {
    ref_point point;
    bool in_domain;
    ref_wedge *wedges;
    size_t wedge_count;
} ref_place;

/* The vertices are the ends and crossings of all edges, on the boundary or not, each once. */
typedef struct {
    ref_shape shape;
    bool blocked, obstacles;
    ref_place *vertices;
    ref_wall *walls;
    size_t vertex_count, wall_count;
} ref_domain;

void ref_domain_init(ref_domain *d, const char *wkt, bool blocked, bool obstacles);
void ref_domain_clear(ref_domain *d);

/* Whether p + nudge (e, e^2) is in the domain. */
bool ref_is_free(ref_domain *d, const ref_point *p, int nudge);

/* Fills in the rest of a place whose point is set. */
void ref_locate(ref_place *place, ref_domain *d);
void ref_place_clear(ref_place *place);

/* The wedge that holds the direction to q, or null. q must differ from the place. */
const ref_wedge *ref_wedge_towards(const ref_place *place, const ref_point *q);

/* Whether the segment from a to b is a path. */
bool ref_sees(ref_domain *d, const ref_place *a, const ref_place *b);

#endif
