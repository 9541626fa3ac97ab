/* A domain as its file gives it: read, but not yet validated. */
#ifndef TAUT_ORACLE_DOMAIN_OUTLINE_H
#define TAUT_ORACLE_DOMAIN_OUTLINE_H

#include "oracle/base/warnings.h"
#include "oracle/base/xy.h"

enum { TAUT_MAX_VERTICES = 10000000 };

/* Polygons come as rings of either orientation. Meshes and grids come as loose sides, each with
 * the domain on its left. */
typedef enum { TAUT_OUTLINE_RINGS, TAUT_OUTLINE_MESH, TAUT_OUTLINE_GRID } taut_outline_kind;

/* Where the file has an edge. */
typedef struct {
    int polygon; /* from 0 */
    int part;    /* the ring (0 is the outer one), or the face of a mesh */
    int index;   /* within the part, from 0 */
    int line;
} taut_origin;

typedef struct {
    int from, to;
    taut_origin origin;
} taut_side;

/* A zeroed one is empty. */
typedef struct {
    taut_outline_kind kind;
    taut_input_format format;
    taut_xys points;
    TAUT_ARRAY(taut_side) sides;
    TAUT_ARRAY(taut_run) rings;
    int polygons;
    taut_warnings warnings;
    taut_origin next; /* of the next side of the open ring */
} taut_outline;

void taut_outline_clear(taut_outline *outline);

/* Appends a point at the origin, unless that passes the limit. */
taut_status taut_outline_new_point(taut_xy **xy, taut_outline *outline, taut_context *context);

/* A ring is opened, given its vertices and closed. An outer ring starts a polygon. The last vertex
 * may repeat the first or not, and any may repeat the one before. */
void taut_outline_open_ring(taut_outline *outline, bool outer);
taut_status taut_outline_add_vertex(taut_outline *outline, taut_context *context, taut_span x,
                                    taut_span y, int line);
taut_status taut_outline_close_ring(taut_outline *outline, taut_context *context);

/* Adds a name such as "hole 2", and one such as "hole 2, edge 3". */
void taut_origin_add_part(taut_text *out, taut_origin origin, taut_outline_kind kind, int polygons);
void taut_origin_add_edge(taut_text *out, taut_origin origin, taut_outline_kind kind, int polygons);

#endif
