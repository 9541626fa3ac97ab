/* Arcs: parts of curves that are known as polynomials in doubles, with a proved error. A point is
 * located among them without their order, which doubles cannot tell where they run in a bundle.
 *
 * Give each cell a number, the outside 0, and each arc the exclusive or of the two numbers beside
 * it. Along a path that misses the vertices, the number changes by that of each arc that is
 * crossed. Hence, for any p and q that lie on no arc,
 *
 *   cell(p) = cell(q) xor the numbers of the arcs that qp crosses an odd number of times.
 *
 * Every path near the segment gives the same parities, so it may touch an arc between its ends.
 *
 * Take a part of an arc, in coordinates across and along the segment. If its bounding box misses
 * the segment, it adds 0. If the box lies strictly between q and p along the segment, it adds 1 if
 * its two ends are on opposite sides, and 0 if they are on one side. Otherwise it is halved. Both
 * cases prove that p is not on that part. So a point on an arc gets no answer, even if that arc has
 * one cell on both sides. Nor does it if the segment passes within the error of a part's end.
 *
 * An arc of length l, at a distance d from p or q, takes O(log(l / d)) steps. Not in the paper. */
#ifndef TAUT_ORACLE_INDEX_ARC_H
#define TAUT_ORACLE_INDEX_ARC_H

#include "filters/ball.h"
#include "filters/interval.h"

enum { TAUT_ARC_TERMS = 7 };

/* As t runs from -1 to 1, a point runs continuously from one end of the arc to the other, and
 * stays within error of the sums of at[v][k] t^k over k < count. */
typedef struct {
    double at[2][TAUT_ARC_TERMS], error;
    int count;
} taut_arc;

/* A box round the part between two values of t, which come in either order. */
void taut_arc_bounds(taut_interval box[2], const taut_arc *arc, double from, double to);

/* The parity of its crossings with the segment between two points, or -1 if that is not proved.
 * The first point may have been rounded once. */
int taut_arc_parity(const taut_arc *arc, const double from[2], const taut_ball to[2]);

#endif
