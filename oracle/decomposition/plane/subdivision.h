/* A decomposition of the domain: the plots' arcs, joined to curves, and the cells between those. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_SUBDIVISION_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_SUBDIVISION_H

#include "oracle/decomposition/plane/plot.h"

/* Within one plot, between gates or TAUT_TO_JUNCTION. */
typedef struct {
    const taut_plot *plot;
    int ends[2];
} taut_lap;

/* A side is twice a curve, plus one if it is followed backwards. Its cell is on its left. */
typedef struct {
    int ends[2];  /* vertices; -1 for a closed curve, or at a plot that is not settled */
    int cells[2]; /* left and right; -1 for the outside */
    bool is_closed;
    taut_causes causes; /* none for a wall */
    TAUT_ARRAY(taut_lap) laps;
} taut_plane_curve;

typedef struct {
    const taut_plot *plot; /* whose junction it is */
    taut_ints sides;       /* that leave it, counter-clockwise */
} taut_plane_vertex;

typedef struct {
    taut_xy sample;
    char *signature;
    taut_ints sides; /* ring after ring, each ended by -1 */
} taut_plane_cell;

/* It points into itself, so it must not be moved. */
typedef struct taut_subdivision {
    taut_case which;
    taut_chart chart;
    taut_fence outer[4];
    taut_plot whole;
    bool is_stopped;

    int *cell_of; /* by rail; -1 for the outside */
    TAUT_ARRAY(const taut_plot *) unsettled;
    TAUT_ARRAY(taut_plane_vertex) vertices;
    TAUT_ARRAY(taut_plane_curve) curves;
    TAUT_ARRAY(taut_plane_cell) cells;
} taut_subdivision;

/* For a component or -1, and a little more than a box or all if that is NULL. Curves end at its
 * rim. Being stopped leaves plots unsettled. A shard leaves those of the others so, and has its
 * plots only. */
taut_subdivision *taut_subdivide(taut_context *context, const taut_domain *domain, taut_case which,
                                 int component, const taut_box *box, taut_shard shard);
/* With no plots yet. */
taut_subdivision *taut_subdivision_new(taut_kernel *kernel, const taut_domain *domain,
                                       taut_case which, int component);
void taut_subdivision_free(taut_subdivision *all);

/* assembly.c: fills in the rest from the plots. */
void taut_subdivision_assemble(taut_subdivision *all);

/* points.c: a point inside a curve, for the caller to free; NULL if it has no proof. */
taut_junction *taut_curve_point(const taut_subdivision *all, taut_context *context,
                                const taut_plane_curve *curve);
/* The vertex again, by two equations at which a map is easier to build; NULL if there are none. */
taut_junction *taut_vertex_point_simply(const taut_subdivision *all, taut_context *context,
                                        const taut_plane_vertex *vertex);

/* Whether it is inside the domain, with two different ties at the domain's vertices. */
bool taut_vertex_has_triple_tie(const taut_subdivision *all, const taut_plane_vertex *vertex);

/* A bound on how many edges of a neighbouring cell's map shrink to one point there, or come to end
 * at it. A vertex leaves out what happens on its curves already, and has 0 on the boundary. */
int taut_curve_changes(const taut_subdivision *all, const taut_plane_curve *curve);
int taut_vertex_changes(const taut_subdivision *all, const taut_plane_vertex *vertex);

/* A curve counts under the first kind among its causes; -1 is for a wall. */
int taut_curve_kind(const taut_plane_curve *curve);

static inline const taut_locus *taut_lap_locus(const taut_lap *lap)
{
    return taut_gate_guard(lap->plot, &lap->plot->gates.at[lap->ends[lap->ends[0] < 0]]).locus;
}

/* sketch.c: replaces the list by points of a curve, from end to end, whose chords are within a
 * distance of it. All are places. */
typedef TAUT_ARRAY(taut_area) taut_areas;
void taut_curve_flatten(taut_areas *points, const taut_plane_curve *curve, double tolerance);
void taut_subdivision_leave(taut_xy *xy, const taut_subdivision *all, const taut_area *place);

/* location.c: for a point of the domain's component. TAUT_STOPPED where that is not proved. */
taut_status taut_subdivision_locate(taut_decomposition_part *part, int *index,
                                    taut_context *context, const taut_subdivision *all,
                                    const taut_point *point);

#endif
