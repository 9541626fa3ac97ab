/* A map in doubles, in its domain's frame, with each bisector cut into short arc segments. A
 * bisector is parametrised as (a cosh u, b sinh u), and halved in u until each segment is within a
 * tolerance of its chord. This is for drawing, and decides nothing. */
#ifndef TAUT_ORACLE_MAP_FLATTEN_H
#define TAUT_ORACLE_MAP_FLATTEN_H

#include "oracle/map/map.h"

typedef struct {
    double x, y;
} taut_rounded_point;

/* One segment of a map edge. On a bisector, the control point is where the tangents at its ends
 * meet. */
typedef struct {
    taut_rounded_point control, to;
} taut_arc_segment;

typedef struct {
    taut_rounded_point *vertices;
    taut_run *edges; /* in arc_segments */
    TAUT_ARRAY(taut_arc_segment) arc_segments;
} taut_flat_map;

/* No point of a bisector is further than tolerance from the chord of its arc segment. */
void taut_flat_map_init(taut_flat_map *flat, const taut_map *map, double tolerance);
void taut_flat_map_clear(taut_flat_map *flat);

/* Segment i along a half-edge: twice the number of a map edge, plus one to go backwards. */
taut_arc_segment taut_flat_map_segment(const taut_flat_map *flat, const taut_map *map,
                                       int half_edge, int i);

taut_rounded_point taut_rounded_vertex(const taut_map *map, int vertex);
void taut_rounded_point_leave(taut_xy *xy, const taut_map *map, taut_rounded_point rounded);

#endif
