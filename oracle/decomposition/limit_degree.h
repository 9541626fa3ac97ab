/* A bound on the degrees of the map at a point p on the boundary of a cell of pp, from the map of
 * that cell alone. A map at an irrational source needs a zero test for each of its ties; this needs
 * balls only. Not in the paper.
 *
 * Two cells of SPM(p) that are neighbours are so for all sources near p. So an edge of SPM(p)
 * between them is a limit of edges of the cell's map, as the source goes to p. Two map edges do not
 * touch ((b) of boundary/edge_cover.h), and that leaves three ways for a degree to grow:
 *
 * 1. Map edges shrink, so that a connected set S of map vertices becomes one. Its degree is at most
 * the number of map edges with just one end in S.
 *
 * 2. A map edge becomes part of a ray that passes through an obstacle vertex. It is an extension of
 * a link from the source, or a bisector whose roots come to lie on one shortest path. That adds 2,
 * or 1 if it merges there with the vertex's own extension.
 *
 * 3. A path comes to tie at an obstacle vertex, and goes on from there as a ray that is a root's
 * whole cell. Both sides of that ray are hidden from the root. So the vertex is an open pinch, or
 * the path comes straight through another vertex. No bound is given then.
 *
 * The limit of a map vertex solves that vertex's equations at p. All their solutions are enclosed
 * in balls, and two map vertices may merge only if their balls meet. The bound is the largest over
 * all connected sets S in which each two may.
 *
 * It costs O(n) operations on balls, and O(n) more for each ray. */
#ifndef TAUT_ORACLE_DECOMPOSITION_LIMIT_DEGREE_H
#define TAUT_ORACLE_DECOMPOSITION_LIMIT_DEGREE_H

#include "oracle/decomposition/plane/event_curve.h"

/* The source's balls hold p, which is inside the domain. INT_MAX in case 3, or if too many vertices
 * may merge. The models that it makes stay in the pool. */
int taut_limit_degree(const taut_map *map, const taut_source_model *p);

#endif
