/* The decomposition within one tile, which is a box of the plane, as plain data: a planar graph
 * whose edges end at the tile's sides. tile.h finds it, and subdivision.h joins those of all
 * tiles. Nothing in it depends on another tile, or on threads.
 *
 * A half-edge is twice an edge, plus one if that is followed backwards. Coordinates are in the unit
 * of the maps' expressions. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_ARRANGEMENT_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_ARRANGEMENT_H

#include "oracle/decomposition/certificates/signatures.h"
#include "oracle/decomposition/plane/event_curve.h"

/* What is to be found. */
typedef struct {
    const taut_domain *domain;
    taut_case which;
    int component; /* or -1 for all */
    bool wants_crossings;
    double tolerance; /* for the error of the edges' pieces */
    uint64_t seed;    /* of the tiles' sides */
} taut_plane_request;

/* An exact point: an obstacle vertex, the crossing of two lines, or else the only solution in the
 * box of the first curve's equations and one more. That is the second curve's function of the order
 * across, differentiated so many times along the first. If both curves are one and the order is
 * positive, the first is just its symmetric branch, in x and y; the point is then a node. */
typedef struct {
    int vertex;    /* of the domain, or -1 */
    int curves[2]; /* among the arrangement's */
    int across, along;
    arb_struct box[4]; /* x and y always; then the first curve's other variables */
} taut_point_name;

/* A part of an edge: its points are within error of the polynomials' values, in each coordinate,
 * as u runs through the range. */
typedef struct {
    double at[2][TAUT_ORDER_IN_DOUBLES + 1], error;
    taut_interval range;
} taut_edge_piece;

/* A segment that crosses one edge once and meets nothing else, from its right to its left. */
typedef struct {
    taut_point_name point;
    taut_point ends[2];
} taut_edge_crossing;

typedef struct {
    taut_point_name point;
    taut_run half_edges; /* that leave it, counter-clockwise */
    bool is_on_side;     /* of the tile; it then has one edge */
    bool is_passed;      /* it has two edges, which are one curve */
} taut_arrangement_vertex;

typedef struct {
    int ends[2];                  /* vertices */
    int regions[2];               /* left and right; -1 for the outside */
    int signature;                /* on the edge itself, if its two sides agree; otherwise -1 */
    taut_run causes, pieces;      /* an edge of the boundary has no cause */
    taut_edge_crossing *crossing; /* if those were asked for, and it is not on the boundary */
} taut_arrangement_edge;

/* The part of a cell that is connected within the tile. */
typedef struct {
    fmpq sample[2];
    int signature;
} taut_arrangement_region;

typedef enum {
    TAUT_TILE_OPEN, /* it was stopped, or is another shard's */
    TAUT_TILE_DONE,
    TAUT_TILE_SPLIT,
    TAUT_TILE_UNDECIDED
} taut_tile_state;

typedef struct taut_arrangement {
    fmpq low[2], high[2];
    taut_tile_state state;
    int axis;                        /* if it is split: the coordinate that its halves differ in */
    struct taut_arrangement *halves; /* the lower, then the higher */

    TAUT_ARRAY(taut_certificate *) certificates; /* with their paths only */
    TAUT_ARRAY(taut_curve_name) curves;
    TAUT_ARRAY(taut_arrangement_vertex) vertices;
    TAUT_ARRAY(taut_arrangement_edge) edges;
    TAUT_ARRAY(taut_arrangement_region) regions;
    taut_ints half_edges;
    taut_causes causes;
    TAUT_ARRAY(taut_edge_piece) pieces;
    taut_signatures signatures;
    /* By axis and then low or high, the side on which that coordinate is fixed. Going up the other
     * coordinate, each has a region, then a vertex and a region in turn. */
    taut_ints sides[2][2];

    int first_vertex, first_edge, first_region; /* numbers among those of all tiles */
} taut_arrangement;

/* An open one. */
void taut_arrangement_init(taut_arrangement *it, const fmpq *low, const fmpq *high);
void taut_arrangement_clear(taut_arrangement *it);
/* Gives it two open halves. */
void taut_arrangement_split(taut_arrangement *it, int axis, const fmpq_t at);

/* Balls round the coordinates of a run of pieces. */
void taut_pieces_enclose(taut_ball *bounds, const taut_edge_piece *pieces, taut_run run);
/* False if the pieces are proved to miss a box. */
bool taut_pieces_may_meet(const taut_edge_piece *pieces, taut_run run, const taut_ball *box);

void taut_point_name_init(taut_point_name *name);
void taut_point_name_clear(taut_point_name *name);

/* ---- exact_point.c ---- */

/* It points into itself, so it must not be moved. */
typedef struct {
    const taut_point *at; /* in the frame; rational, or implicit in the solution */
    taut_point points[3];
    taut_implicit_point implicit;
    taut_solution *solution;
    taut_event_curve *curves[2];
    taut_certificate *certificates[2];
} taut_exact_point;

/* NULL if it is stopped. One thread uses it at a time. */
taut_exact_point *taut_exact_point_new(taut_kernel *kernel, const taut_domain *domain,
                                       const taut_arrangement *arrangement,
                                       const taut_point_name *name);
/* The same for a solution in (x, y, ...) that the caller keeps. */
taut_exact_point *taut_exact_point_of(const taut_domain *domain, taut_solution *solution);
void taut_exact_point_free(taut_exact_point *point);

/* Appends the equations of a point's name. */
void taut_add_point_equations(taut_equations *equations, taut_event_curve *const curves[2],
                              int across, int along);
/* Their solution in the name's box; NULL if Krawczyk's test fails. */
taut_solution *taut_point_solution(taut_event_curve *const curves[2], const taut_point_name *name);

#endif
