/* A map in doubles, in its domain's frame. It is for drawing, and decides nothing. */
#ifndef TAUT_ORACLE_MAP_SKETCH_H
#define TAUT_ORACLE_MAP_SKETCH_H

#include "oracle/map/map.h"

typedef struct {
    double x, y;
} taut_mark;

/* One step along an edge. On a bisector, the control point is where the tangents at its ends meet.
 */
typedef struct {
    taut_mark control, to;
} taut_stroke;

typedef struct {
    taut_mark *vertices;
    taut_run *edges; /* in strokes */
    TAUT_ARRAY(taut_stroke) strokes;
} taut_sketch;

/* No point of a bisector is further than tolerance from the chord of its stroke. */
void taut_sketch_init(taut_sketch *sketch, const taut_map *map, double tolerance);
void taut_sketch_clear(taut_sketch *sketch);

/* Step i along a side of a cell, or along twice the number of an edge. */
taut_stroke taut_sketch_stroke(const taut_sketch *sketch, const taut_map *map, int side, int i);

taut_mark taut_sketch_vertex(const taut_map *map, int vertex);
void taut_mark_leave(taut_xy *xy, const taut_map *map, taut_mark mark);

#endif
