/* The rings as they are written, and the points that they enclose. */
#ifndef TESTS_REFERENCE_SHAPE_H
#define TESTS_REFERENCE_SHAPE_H

#include "tests/reference/plane.h"

/* Its ends differ. */
typedef struct {
    ref_point from, to;
    ref_line line;
} ref_edge;

/* The edges numbered from begin up to, and without, end. */
typedef struct {
    size_t begin, end;
} ref_ring;

/* The outer ring comes first. */
typedef struct {
    ref_ring *rings;
    size_t ring_count;
} ref_polygon;

typedef struct {
    ref_edge *edges;
    ref_polygon *polygons;
    size_t edge_count, polygon_count;
} ref_shape;

/* Each initialises its first argument. */
void ref_read_point(ref_point *p, const char *text);
void ref_read_shape(ref_shape *shape, const char *wkt);

void ref_shape_clear(ref_shape *shape);

/* Whether p + nudge (e, e^2), which lies on no edge, is in an outer ring and none of its holes. */
bool ref_shape_covers(ref_shape *shape, const ref_point *p, int nudge);

#endif
