/* One plane sweep (Bentley and Ottmann, 1979) that both validates and overlays. It takes directed
 * segments that form closed polylines, and returns the boundary of the region that they wind round.
 * Not in the paper, which takes a valid domain as given.
 *
 * The winding number is 0 below all segments, and changes by 1 across each. The sweep keeps its
 * value just above each segment on the sweep line, so it knows the winding of every face of the
 * arrangement. A segment belongs to the boundary where the region is on exactly one side of it. Two
 * segments are neighbours on the line before they cross, so testing neighbours finds every
 * crossing. Points are ordered by x and then y, so vertical segments need no special case.
 *
 * For n segments with k crossings it takes O((n + k) log n) expected time. */
#ifndef TAUT_ORACLE_DOMAIN_ARRANGEMENT_H
#define TAUT_ORACLE_DOMAIN_ARRANGEMENT_H

#include "filters/point.h"
#include "oracle/base/context.h"

/* The winding number is one higher on the left of a segment than on its right. */
typedef struct {
    int from, to;
    int side;      /* of the outline, on which this segment lies; -1 for none */
    int polygon;   /* TAUT_VALID only: one face must not be bounded by two polygons */
    int ring;      /* TAUT_VALID only: a flaw names two rings where it can */
    bool reversed; /* it runs against that side */
} taut_segment;

/* A zeroed one is empty. */
typedef struct {
    taut_points points;
    TAUT_ARRAY(taut_segment) segments;
} taut_closed_polylines;

typedef enum {
    TAUT_VALID,       /* no two segments cross or overlap, and the winding is 0 or 1 everywhere */
    TAUT_SIMPLE_RING, /* none cross, and the winding is 0 or 1, or else 0 or -1 */
    TAUT_OVERLAY      /* anything goes, and the region is where the winding is positive */
} taut_sweep_rule;

typedef enum {
    TAUT_NO_FLAW,
    TAUT_FLAW_UNCOVERED, /* a hole where there is no polygon */
    TAUT_FLAW_COVERED,   /* a polygon where there is one already */
    TAUT_FLAW_MIXED,     /* a hole of one polygon in another polygon */
    TAUT_FLAW_AT_VERTEX, /* the winding goes wrong where two polylines meet */
    TAUT_FLAW_OVERLAP,
    TAUT_FLAW_CROSSING
} taut_flaw_kind;

typedef struct {
    taut_flaw_kind kind;
    int side, other_side;
    taut_point at;
} taut_flaw;

void taut_closed_polylines_clear(taut_closed_polylines *polylines);
/* Appends other's points and segments, turned round if asked. */
void taut_closed_polylines_add(taut_closed_polylines *polylines, const taut_closed_polylines *other,
                               bool reversed);

/* Fills an empty boundary. Its points are distinct and sorted by x and then y. Its segments have
 * the region on their left, meet at their ends only, and are sorted by their first end in that
 * order and then from the bottom up. Polylines that break the rule set the flaw, whose point the
 * caller has initialised, and still give TAUT_OK. */
taut_status taut_arrange(taut_closed_polylines *boundary, taut_flaw *flaw, taut_context *context,
                         const taut_closed_polylines *polylines, taut_sweep_rule rule);

#endif
