/* A map in doubles, in its domain's frame. It is for drawing, and decides nothing. */
#ifndef TAUT_ORACLE_MAP_FLATTEN_H
#define TAUT_ORACLE_MAP_FLATTEN_H

#include "oracle/map/map.h"

typedef struct {
    double x, y;
} taut_rounded_point;

/* One step along an edge. On a bisector, the control point is where the tangents at its ends meet.
 */
typedef struct {
    taut_rounded_point control, to;
} taut_arc_segment;

typedef struct {
    taut_rounded_point *vertices;
    taut_run *edges; /* in strokes */
    TAUT_ARRAY(taut_arc_segment) arc_segments;
} taut_flat_map;

/* No point of a bisector is further than tolerance from the chord of its stroke. */
void taut_flat_map_init(taut_flat_map *sketch, const taut_map *map, double tolerance);
void taut_flat_map_clear(taut_flat_map *sketch);

/* Step i along a side of a cell, or along twice the number of an edge. */
taut_arc_segment taut_flat_map_segment(const taut_flat_map *sketch, const taut_map *map, int side,
                                       int i);

taut_rounded_point taut_rounded_vertex(const taut_map *map, int vertex);
void taut_rounded_point_leave(taut_xy *xy, const taut_map *map, taut_rounded_point mark);

#endif
