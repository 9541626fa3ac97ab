/* A walk follows a curve from a vertex to the next point at which another curve meets it. It is the
 * boundary sweep (boundary/edge_cover.h) along a curve: each other curve's function becomes a
 * function of one parameter, and the first zero of any is the next vertex.
 *
 * Zeros are isolated by subdivision on Taylor models. A disc is done if the model has no zero or a
 * simple one, or if the other curve's paths cannot tie there. It is halved while the model's error
 * comes from its size, and goes to the next level once that comes from rounding. So two curves that
 * run a distance eps apart cost a power of log(1 / eps).
 *
 * That leaves multiple zeros, which no precision resolves. They are vertices, where contact.c
 * proves the multiplicity. Not in the paper. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_WALK_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_WALK_H

#include "oracle/decomposition/plane/tile.h"

/* A function whose zeros end the walk. If a curve coincides with the walk's, that is its first
 * derivative across which is not zero all along; other branches of it meet the walk only there. */
typedef struct {
    taut_event_curve *curve;
    taut_event_curve *replaced; /* by this one, at a tangency; or NULL */
    int across;
    bool is_tried, is_done;         /* on the present chart: at the first level, and wholly */
    bool is_started;                /* its order at the start is known */
    arf_t from, to;                 /* outside these it has no zero between the start and the end */
    const taut_plane_point *tested; /* the last vertex at which it was examined */
} taut_walk_function;

/* A place on the present chart: a simple zero of a function, or a vertex, or both. */
typedef struct {
    bool exists;
    arb_t at; /* its parameter */
    int level;
    taut_event_curve *curve; /* or NULL */
    int across;
    arf_t low, high;          /* the function has no other zero between these */
    taut_plane_point *vertex; /* or NULL */
    int target;
} taut_walk_place;

typedef struct {
    taut_tile *w;
    taut_event_curve *curve;
    int sense;
    bool is_across; /* the walk along an edge, during which it is made */
    taut_walk_place start, end;
    /* While it has a limit, a zero does not become the end, but lowers the limit to before it. That
     * needs no exact vertex. The limit is infinite at first. */
    bool has_limit, is_clear; /* the second until that happens */
    arf_t limit;

    TAUT_ARRAY(taut_chart *) charts;
    taut_source_model source; /* on all of the last chart */
    bool has_source;
    int used; /* of the pool, before the walk */
    TAUT_ARRAY(taut_walk_function) functions;
    taut_event_curves known;      /* the curves that were added */
    taut_event_curves coincident; /* the walk's own, and those that are the same */

} taut_walk;

/* It must be cleared even if the work fails. exponent suggests how far it will go. */
void taut_walk_init(taut_walk *walk, taut_tile *w, taut_plane_point *from,
                    const taut_half_branch *branch, slong exponent);
void taut_walk_clear(taut_walk *walk);

static inline taut_chart *taut_walk_chart(const taut_walk *walk)
{
    return TAUT_LAST(&walk->charts);
}

/* Adds the functions of a curve, or of all of a face's. */
void taut_walk_add_curve(taut_walk *walk, taut_event_curve *curve);
void taut_walk_add_face(taut_walk *walk, const taut_plane_face *face);
/* Records at one of its points the functions that are zero all along it. */
void taut_walk_add_identities(const taut_walk *walk, taut_plane_point *p);
/* Goes on from chart to chart until it has an end. Returns the vertex there, or NULL. */
taut_plane_point *taut_walk_finish(taut_walk *walk);

/* The sense of the half-branch that leads back from the end. */
int taut_walk_way_back(taut_walk *walk);

/* Sets a source on a disc of the present chart; false if that has no proof at this level. */
bool taut_walk_source(taut_source_model *s, taut_walk *walk, const taut_disc *disc, int direction,
                      int level);
/* The function on such a disc; its error is infinite if that has no proof. */
taut_model taut_walk_value(taut_source_model *s, taut_walk *walk, const taut_walk_function *f,
                           const taut_disc *disc, int direction, int level);

/* ---- scan.c ---- */

/* Makes the first zero of the functions that are not done the end, if it comes before that. The
 * first does only what the first level can, and the second completes it. */
void taut_walk_scan_quickly(taut_walk *walk);
void taut_walk_scan(taut_walk *walk);
/* Whether there is no zero up to a parameter. Otherwise the limit is before the first. */
bool taut_walk_is_clear(taut_walk *walk, const arb_t parameter);

/* ---- places.c ---- */

void taut_walk_place_init(taut_walk_place *place);
void taut_walk_place_clear(taut_walk_place *place);
void taut_walk_place_set(taut_walk_place *place, const taut_walk_place *other);
void taut_walk_place_set_zero(taut_walk_place *place, const taut_walk_function *f,
                              const taut_disc *disc, taut_ball u, int level);
/* Whether a vertex on the curve is on the present chart, and then its place. */
bool taut_walk_place_set_vertex(taut_walk_place *place, taut_walk *walk, taut_plane_point *vertex);

/* Narrows its parameter as far as a level allows. */
void taut_walk_narrow(taut_walk *walk, taut_walk_place *place, int level);
/* The point at a zero, which is in no list; NULL if the work fails. */
taut_plane_point *taut_walk_new_point(taut_walk *walk, taut_walk_place *zero);
/* Gives a place its vertex: a known one if that is the same point. */
void taut_walk_find_vertex(taut_walk *walk, taut_walk_place *place);
/* The exact sign of a - b. */
int taut_walk_compare(taut_walk *walk, taut_walk_place *a, taut_walk_place *b);

/* ---- contact.c ---- */

/* For a function that is zero at a place's vertex, on the side that the direction says. Returns its
 * sign just beside there, and sets a parameter up to which it keeps that. Returns 0 if it is zero
 * all along, or the work fails. */
int taut_walk_contact(arf_t clear, taut_walk *walk, taut_walk_place *place,
                      const taut_walk_function *f, int direction);
/* A new vertex in a narrow disc at which a function has a multiple zero, or NULL. */
taut_plane_point *taut_walk_touching_point(taut_walk *walk, const taut_walk_function *f,
                                           const taut_disc *disc, int level);

/* The line of the walk, on which a curve's function was proved to be zero. */
typedef struct taut_identity {
    const taut_event_curve *line, *curve;
    int across, sides; /* the set of its anchors on the line that were ahead */
} taut_identity;

/* ---- crossing.c ---- */

/* A line parallel to an axis that crosses the walk's curve between its start and its end. */
typedef struct {
    taut_walk *walk;
    taut_walk_place place;
    taut_event_curve *line;
    taut_plane_point *point;
    int left;       /* the sense of the line that leads to the left */
    slong exponent; /* of about the distance from the start */
} taut_crossing;

/* Near the start, or else halfway. It must be cleared even if the work fails. */
bool taut_crossing_init(taut_crossing *it, taut_walk *walk, bool is_near);
void taut_crossing_clear(taut_crossing *it);
/* Sets a rational point of the line, on the left for a side of 1, such that no curve of a face lies
 * between it and the walk's curve. The face must be among the walk's. */
void taut_crossing_reach(fmpq *at, taut_crossing *it, int side, const taut_plane_face *face);
/* Whether that holds for a given point; if not, the point is moved. The first tests the curves that
 * balls show to miss the crossing, and takes any face. The second tests the others. */
bool taut_crossing_seems_clear(fmpq *at, taut_crossing *it, int side, const taut_plane_face *face);
bool taut_crossing_is_clear(fmpq *at, taut_crossing *it, int side, const taut_plane_face *face);

/* ---- pieces.c ---- */

/* Appends the pieces of a walk that has ended to the tile's. */
taut_run taut_walk_add_pieces(taut_walk *walk);

/* Each chart is left for the next at this u, and a zero is taken on it up to a little beyond. */
#define TAUT_CHART_STEP 0.75
#define TAUT_CHART_END 0.8125

#endif
