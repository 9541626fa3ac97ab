/* Polygons in doubles, as they are sent to the program under test.
 *
 * A seed gives the same bytes on every machine, so this program's arithmetic uses only operations
 * that IEEE 754 defines to the bit, and writes fma wherever a compiler could otherwise choose to
 * fuse an inexact product with a sum. */
#ifndef TAUT_FUZZ_SHAPE_H
#define TAUT_FUZZ_SHAPE_H

#include "fuzz/base.h"

typedef struct {
    double x, y;
} point;

/* Open. An outer ring comes before its holes. */
typedef struct {
    int first, count;
    bool is_hole;
} ring;

/* A zeroed one is empty. */
typedef struct {
    point *points;
    ring *rings;
    int point_count, ring_count;
} shape;

typedef struct {
    point low, high;
} box;

static inline bool same_point(point a, point b)
{
    return a.x == b.x && a.y == b.y;
}

/* a + share (b - a) */
point point_along(point a, point b, double share);
double distance(point a, point b);
/* The caller frees it. */
taut_xy *xy_of(taut_context *context, point p);
point point_of(const taut_xy *xy);

void shape_clear(shape *s);
void shape_open_ring(shape *s, bool is_hole);
/* Adds a vertex to the last ring. */
void shape_add(shape *s, point p);
void shape_add_ring(shape *s, const shape *from, int index);
void shape_add_box(shape *s, box b, bool is_hole);
shape shape_copy(const shape *s);
shape shape_of_domain(const taut_domain *domain);
/* A copy without a run of a ring's vertices. A ring left with fewer than three goes, and an outer
 * one takes its holes with it. */
shape shape_without(const shape *s, int index, int first, int count);

int shape_polygons(const shape *s);
box shape_box(const shape *s);
void box_include(box *b, point p);
double box_size(box b);
/* The vertex some steps further along a ring. */
point ring_point(const shape *s, ring r, int index);

/* Each double is written in full, so it is the same number however it is read. */
void put_number(FILE *out, double number);
void put_json_point(FILE *out, point p);
void put_wkt(FILE *out, const shape *s);
void put_geojson(FILE *out, const shape *s);

/* Reads WKT as put_wkt writes it, in its order. False for anything else. */
bool shape_parse(shape *s, const char *wkt);

#endif
