/* Turns the pieces of an edge of the decomposition into arcs (arc.h).
 *
 * The pieces follow one another, but may run on past the edge's ends, and a parity needs the ends
 * themselves. Each end is in the box of its vertex, and so between the first and the last parameter
 * at which the pieces may be in that box. The arcs run between those two ranges, and the first and
 * the last have the size of that range's bounding box added to their error. If the ranges overlap,
 * the edge is one point with the size of all as its error. It costs four bisections. */
#ifndef TAUT_ORACLE_INDEX_EDGE_ARCS_H
#define TAUT_ORACLE_INDEX_EDGE_ARCS_H

#include "oracle/decomposition/plane/arrangement.h"
#include "oracle/index/arc.h"

/* For the pieces, in the unit of the maps' expressions. A source that is nearer to an edge gets no
 * cell. */
#define TAUT_ARC_TOLERANCE 0x1p-32

typedef TAUT_ARRAY(taut_arc) taut_arcs;

/* Appends those of an edge. */
void taut_add_edge_arcs(taut_arcs *arcs, const taut_arrangement *tile, int edge);
/* An arc that is only known to lie in the box of a vertex. */
taut_arc taut_vertex_arc(const taut_arrangement *tile, int vertex);

/* A value of t such that the arc is outside a box between from and there; NAN if it is outside all
 * the way. The arc comes within about the resolution of the box there. */
double taut_arc_entry(const taut_arc *arc, const taut_interval box[2], double from, double to,
                      double resolution);

#endif
