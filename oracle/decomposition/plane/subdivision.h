/* The decomposition of the domain for a source anywhere in it: Psi_P(P) of Wang, Section 5, and the
 * coarser ones for targets on the boundary (Section 6) and for the tree (Section 2).
 *
 * The plane is cut into a few boxes, the tiles, which are decomposed on their own and then joined.
 * In each, a planar graph is traced from one corner:
 *
 *   1. A face has an exact map, and that has conditions under which it would change
 *      (certificates/condition.h). Each is met on curves (event_curve.h). The tile's sides count
 *      as curves of every face.
 *   2. At a vertex, a face ends at the first of its curves in the turn round that (rotation.c).
 *   3. A short segment across that curve gives the face beyond (crossing.c). If the map is the same
 *      on the curve and on both sides, the curve is passed over.
 *   4. Otherwise it is followed to the first point at which it meets another curve of either face
 *      (walk.h). That is the next vertex.
 *
 *                    \   left face   /
 *            vertex   o------+------o   first zero of a curve of either face
 *                    /   right face  \
 *
 * WHY NO CELL IS MISSED. By (a) to (c) of boundary/edge_cover.h, which hold along any path of the
 * source, a map keeps its type until the source meets one of that map's own curves. Call a point of
 * a curve real if a map edge does vanish there, or the tree changes.
 *
 * (a) Each face of the graph has its map all along its boundary. That holds beside the middle of an
 * edge by step 3, along the edge by step 4, and round a vertex by step 2. Each of these steps
 * isolates all zeros of all the map's curves, and compares them exactly.
 *
 * (b) A curve that step 3 passes over is not real anywhere in that face. The target at which its
 * paths tie is then not the map's vertex. Two solutions of the same two ties differ in the order in
 * which their paths arrive, and can change places only where two arrive from one direction. Those
 * then tie at an obstacle vertex, which ends the face.
 *
 * (c) So any other real curve belongs to an island: a part of the graph that is inside one face,
 * and connected to nothing else. An alignment or a tie at an obstacle vertex v is in none, nor is
 * the boundary. The first two are edges of SPM(v), whose cells are simply connected, so they join
 * all rings of a component. The lines of its outer ring's edges are followed through the outside,
 * to the tile's sides or to a ring round it.
 *
 * Nor is a curve with two or three anchors. For its target t, the source is on an edge or at a
 * vertex of SPM(t), and those persist as t moves. Move t to the start of its obstacle edge or
 * extension; or else along the bisector of the two paths that share an anchor, to the boundary. The
 * source then follows real curves to a tie at an obstacle vertex, an alignment or the boundary.
 *
 * (d) That leaves islands of curves with four anchors. The map of the face holds all round an
 * island. So at the island's extreme point in any direction, a curve of that map has a tangent
 * across that direction, or is singular. islands.c finds a direction in which none has. If there is
 * none, the tile is halved, until a side of it cuts the island.
 *
 * What cannot be proved within the limits of the zero test leaves a small box round that vertex
 * undecided, and the rest of its tile is decomposed again.
 *
 * HOW THE PAPER DIFFERS. It builds the lower envelope of all elementary functions in the space of
 * (s, t), projects its edges, and overlays them, assuming general position. Here only curves that
 * bound a cell are followed, so the time is that of about one map and O(n) functions for each cell.
 */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_SUBDIVISION_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_SUBDIVISION_H

#include <pthread.h>

#include "oracle/decomposition/plane/arrangement.h"

typedef struct {
    const taut_arrangement *tile;
    int half_edge;
} taut_curve_edge;

/* A half-curve is twice a curve, plus one if that is followed backwards. Its cell is on its left.
 */
typedef struct {
    int ends[2];  /* vertices; -1 for a closed curve, or at a tile that is not done */
    int cells[2]; /* left and right; -1 for the outside */
    bool is_closed;
    taut_causes causes;                /* none on the boundary */
    TAUT_ARRAY(taut_curve_edge) edges; /* from end to end */
} taut_plane_curve;

typedef struct {
    const taut_arrangement *tile;
    const taut_point_name *name;
    taut_ints half_curves;   /* that leave it, counter-clockwise */
    taut_exact_point *point; /* NULL until taut_subdivision_vertex is asked */
} taut_plane_vertex;

typedef struct {
    const taut_arrangement *tile;
    int region;            /* one of its regions there */
    taut_ints half_curves; /* ring after ring, each ended by -1 */
} taut_plane_cell;

/* It must not be moved. */
typedef struct taut_subdivision {
    taut_plane_request request;
    int columns;
    taut_arrangement *tiles; /* columns^2, row by row. They are the units of work */
    bool is_stopped;

    /* The parts of the tiles that are not split. Their regions, edges and vertices are numbered
     * through, and those tables give a cell, a half-curve, and a vertex or -1. */
    TAUT_ARRAY(const taut_arrangement *) done, undecided;
    int *cell_of, *half_curve_of, *vertex_of;

    TAUT_ARRAY(taut_plane_vertex) vertices;
    TAUT_ARRAY(taut_plane_curve) curves;
    TAUT_ARRAY(taut_plane_cell) cells;
    pthread_mutex_t lock; /* of the vertices' points */
} taut_subdivision;

/* For a component or -1. Its tolerance suits the option "flatten", and it wants no crossings. */
taut_plane_request taut_plane_request_for(const taut_context *context, const taut_domain *domain,
                                          taut_case which, int component);

/* With open tiles, which cover a little more than a box, or than the domain if that is NULL.
 * Curves end at their rim. They depend on the request and the box only. */
taut_subdivision *taut_subdivision_new(const taut_plane_request *request, const taut_box *box);
/* Decomposes the tiles, in parallel. A stop leaves some open. A shard leaves those of the others
 * open, and does not assemble. */
taut_subdivision *taut_subdivide(taut_context *context, const taut_plane_request *request,
                                 const taut_box *box, taut_shard shard);
void taut_subdivision_free(taut_subdivision *all);

/* assembly.c: fills in the rest from the tiles. */
void taut_subdivision_assemble(taut_subdivision *all);

/* A vertex exactly; it is made once and kept. NULL if that is stopped. Its signs refine it, so
 * threads that share a vertex must hold the lock while they use it. */
const taut_point *taut_subdivision_vertex(const taut_subdivision *all, taut_kernel *kernel,
                                          int vertex);

/* For the caller to free. A curve has one only if its two sides agree; otherwise that is NULL. */
char *taut_cell_signature(const taut_subdivision *all, int cell);
char *taut_curve_signature(const taut_plane_curve *curve);
/* In the frame. */
void taut_cell_sample(taut_point *sample, const taut_subdivision *all, int cell);

/* A curve counts under the first kind among its causes; -1 is for the boundary. */
int taut_curve_kind(const taut_plane_curve *curve);

/* ---- flatten.c ---- */

/* In the unit of the maps' expressions. */
typedef struct {
    double at[2];
} taut_unit_point;

typedef TAUT_ARRAY(taut_unit_point) taut_unit_points;

/* Replaces the list by points of a curve, from end to end. Their chords are within the tolerance,
 * plus twice that of the request, of the curve. Curves that share a vertex share that point. */
void taut_curve_flatten(taut_unit_points *points, const taut_plane_curve *curve, double tolerance);
void taut_subdivision_leave(taut_xy *xy, const taut_subdivision *all, taut_unit_point point);

/* ---- location.c ---- */

/* For a point of the domain's component. TAUT_STOPPED where that is not proved. */
taut_status taut_subdivision_locate(taut_decomposition_part *part, int *index,
                                    taut_context *context, const taut_subdivision *all,
                                    const taut_point *point);

#endif
