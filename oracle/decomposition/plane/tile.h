/* The decomposition within one tile, while it is being found. subdivision.h has the method and
 * its proof; this is the state that the steps share, all of it used by one thread.
 *
 * Numbers are Taylor models (algebra/model.h). Each question is asked at the first level, and again
 * at higher ones until it is decided. Only the zero test proves that something is zero. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_TILE_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_TILE_H

#include "exact/support/table.h"
#include "oracle/decomposition/plane/arrangement.h"
#include "oracle/decomposition/plane/chart.h"

/* A condition of a map, and one of its curves. */
typedef struct {
    taut_event_curve *curve;
    const taut_certificate *certificate; /* NULL for a side of the tile, or seen from outside */
} taut_curve_condition;

typedef TAUT_ARRAY(taut_curve_condition) taut_curve_conditions;
typedef TAUT_ARRAY(taut_event_curve *) taut_event_curves;

/* A face of the shortest path tree, which many maps share. */
typedef struct {
    taut_face_record *record;
    taut_curve_conditions conditions;
} taut_kept_record;

/* A map type, with a source that has it. One face of the graph may be found several times. The
 * outside of the domain is a face too, and so is all that is beyond the tile. */
typedef struct {
    int number;
    char *signature; /* NULL for those two */
    fmpq sample[2];
    int neighbour; /* an earlier face, or -1 */
    taut_curve_conditions conditions;
    taut_ints records;
} taut_plane_face;

/* Some boxes of one depth in a quadtree of the tile. A depth of 0 stands for all. */
typedef struct {
    int depth, low[2], high[2];
} taut_box_range;

/* What is known of a curve at a vertex. */
typedef struct {
    taut_event_curve *curve;
    int across;
    bool is_on;
    bool is_true; /* its paths are proved to tie, and not only after squaring */
    int targets;  /* how many there are; or one of the two values below */
    int level;    /* of their enclosures */
    arb_struct at[2][2];
    int at_root[2]; /* by target: the path at whose root it is, or -1 */
    bool is_regular[2];
    int is_stationary[2];                    /* 1, or -1 for no; 0 until it is asked */
    struct taut_singular_point *singular[2]; /* by target; or NULL */
} taut_incidence;

enum { TAUT_TARGETS_UNKNOWN = -1, TAUT_TARGETS_SOUGHT = -2 };
enum { TAUT_NO_EDGE = -1, TAUT_FALSE_EDGE = -2, TAUT_SAME_EDGE = -3 };

/* A curve, as it leaves a vertex in one direction. */
typedef struct {
    taut_event_curve *curve;
    int target, sense; /* it runs along sense times the curve's tangent */
    const taut_singularity
        *singularity; /* or NULL; the sense is then the number of its direction */
    int half_edge;    /* or one of the three values above */
    double angle;     /* from 0 to 4 in a full turn; negative until it is needed */
} taut_half_branch;

typedef struct {
    taut_point_name name;
    taut_event_curve *curves[2];
    bool is_rational;
    taut_point point;        /* if it is rational */
    taut_solution *solution; /* otherwise, once it is needed */
    taut_ball at[2];
    TAUT_ARRAY(taut_incidence *) incidences;
    TAUT_ARRAY(taut_half_branch) branches;
    taut_ints half_edges; /* counter-clockwise, once they are all found */
    bool is_queued, was_postponed;
    int number;
} taut_plane_point;

typedef struct {
    taut_plane_point *ends[2];
    taut_plane_face *faces[2]; /* left and right */
    taut_event_curve *curve;
    taut_event_curves coincident; /* it is the first */
    char *signature;              /* of the map on it, if that was needed */
    taut_run pieces;
    taut_ball bounds[2];
    taut_plane_point *crossing; /* or NULL */
    taut_point crossing_ends[2];
} taut_tile_edge;

typedef struct {
    const taut_plane_request *request;
    const taut_domain *domain;
    taut_context *context;
    taut_kernel *kernel;
    int shift;
    const fmpq *low, *high;
    taut_point corners[4]; /* the bits of the index say which coordinates are high */
    slong exponent;        /* 2 to this is about its size */

    taut_model_pool pool;
    /* A number that is lost in its error at the sure level is probably zero, and goes to the zero
     * test. The last level is a limit of effort, past which a vertex is undecided. */
    int first_level, sure_level, last_level;
    uint64_t random, unproved_signs;
    bool has_failed;
    const char *failure; /* its first reason, for the debugger */
    bool is_postponed; /* the vertex that is being traced has an edge whose end is not known yet */
    arb_struct place[2]; /* that is being worked on */

    taut_table known; /* from conditions to runs */
    TAUT_ARRAY(taut_run) runs;
    taut_curve_conditions conditions;
    TAUT_ARRAY(taut_certificate *) certificates;
    TAUT_ARRAY(taut_event_curve *) curves;
    TAUT_ARRAY(struct taut_identity) identities;
    taut_event_curve *sides[2][2];
    taut_face_cache face_cache;
    TAUT_ARRAY(taut_kept_record) records;
    taut_active_conditions active;
    taut_ball corner[2]; /* the lowest */
    taut_ints quarters;  /* of all curves' quadtrees; see reach.c */

    TAUT_ARRAY(taut_plane_face *) faces;
    taut_plane_face *beyond, *outside;
    taut_ints same_faces; /* in pairs */
    TAUT_ARRAY(taut_plane_point *) vertices;
    TAUT_ARRAY(taut_plane_point *) queue;
    TAUT_ARRAY(taut_tile_edge *) edges;
    TAUT_ARRAY(taut_edge_piece) pieces;
} taut_tile;

/* ---- tile.c ---- */

void taut_tile_init(taut_tile *w, taut_context *context, const taut_plane_request *request,
                    const taut_arrangement *box);
void taut_tile_clear(taut_tile *w);
/* Finds all edges that are connected to its sides. False if it is stopped, or has failed. */
bool taut_tile_trace(taut_tile *w);

/* Decides an open arrangement, with as many splits as that needs. */
void taut_decompose_tile(taut_arrangement *it, taut_context *context,
                         const taut_plane_request *request);
/* A place for a cut, between the shares from and to of the way from low to high. */
void taut_choose_cut(fmpq_t cut, uint64_t *random, const fmpq_t low, const fmpq_t high, double from,
                     double to);

/* Gives up on the present place, for a reason that the debugger shows. Returns false. */
bool taut_tile_fail(taut_tile *w, const char *reason);
/* Whether the work is over, by a failure, a stop, or a sign without proof. Every loop asks. */
bool taut_tile_is_over(taut_tile *w);
/* Whether a level may be tried; it fails past the last. */
bool taut_tile_allows(taut_tile *w, int level);

/* In ball arithmetic, or for a disc. */
void taut_tile_source(taut_source_model *s, taut_tile *w, int level, slong exponent);

/* ---- conditions.c ---- */

/* Each is made once. */
taut_event_curve *taut_tile_line(taut_tile *w, const taut_curve_name *name);
/* NULL if it misses the tile. */
taut_event_curve *taut_tile_line_through(taut_tile *w, const taut_point *a, const taut_point *b);
/* Takes a certificate over, and appends those of its curves that may meet the tile. */
taut_run taut_tile_add_certificate(taut_tile *w, taut_certificate *c);

/* ---- reach.c ---- */

/* Sets a range that covers the part of a box that is in the tile. */
void taut_tile_cover(taut_box_range *range, const taut_tile *w, const taut_ball *box);
/* A filter: false only if the curve's paths tie nowhere there. */
bool taut_curve_may_meet(taut_tile *w, taut_event_curve *curve, const taut_box_range *range);

/* ---- tile_faces.c ---- */

/* That of a source, to compare with a face's; NULL if it is stopped. */
char *taut_tile_signature(taut_tile *w, const taut_point *source);
/* With the tile's sides for conditions. */
taut_plane_face *taut_tile_new_face(taut_tile *w);
/* The face of a point; NULL if that is on the boundary of the domain, or the work is over. If there
 * is a neighbour, a path from that to the point must meet none of its curves but those crossed. */
taut_plane_face *taut_face_at(taut_tile *w, const fmpq *at, const taut_plane_face *neighbour,
                              const taut_event_curves *crossed);

/* ---- points.c ---- */

/* One that is in no list yet. The caller sets its box, unless both curves are lines. */
taut_plane_point *taut_plane_point_new(taut_event_curve *first, taut_event_curve *second,
                                       int across, int along);
taut_plane_point *taut_plane_point_at(const taut_domain *domain, const taut_point *point);
/* One with a solution, if Newton's method finds that from a source; or NULL. */
taut_plane_point *taut_plane_point_near(const taut_source_model *s,
                                        taut_event_curve *const curves[2], int across, int along,
                                        slong bits);
/* Whether balls of that level show that it is none of the vertices. */
bool taut_point_is_new(taut_tile *w, taut_plane_point *p, int level);
void taut_plane_point_free(taut_plane_point *p);
/* Sets its doubles from its box, and with is_eager finds its solution. False if that fails. */
bool taut_plane_point_finish(taut_plane_point *p, bool is_eager);

static inline bool taut_point_is_near(const taut_plane_point *p, const taut_ball *at)
{
    return !taut_ball_sign(taut_ball_subtract(p->at[0], at[0])) &&
           !taut_ball_sign(taut_ball_subtract(p->at[1], at[1]));
}

/* Sets a source to it, with the target of that number if a general curve is given. */
void taut_point_source(taut_source_model *s, taut_tile *w, taut_plane_point *p, int level,
                       taut_event_curve *curve, int target);
/* Whether balls of that level show that they differ. */
bool taut_points_are_apart(taut_tile *w, taut_plane_point *p, taut_plane_point *q, int level);
/* The exact sign of a term in x and y; 0 if that makes the work fail. */
int taut_sign_at_point(taut_tile *w, taut_plane_point *p, const taut_expression *e, int term);

/* Whether balls of that level show that it is not on a curve. */
bool taut_point_is_clear_of(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int across,
                            int level);
/* True only if the curve's function of that order is zero there. False only if it is not, or if the
 * curve's paths are proved not to tie there. */
bool taut_point_is_on(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int across);
/* The record of a function at a point, or NULL; and a new one. */
taut_incidence *taut_find_incidence(const taut_plane_point *p, const taut_event_curve *curve,
                                    int across);
taut_incidence *taut_add_incidence(taut_plane_point *p, taut_event_curve *curve, int across,
                                   bool is_on);
/* Whether a general curve's paths are proved to tie at a target; from the sure level on, exactly.
 */
bool taut_paths_tie_at(taut_tile *w, taut_plane_point *p, taut_event_curve *curve,
                       const taut_point *t, int level);
/* For a curve whose function is zero there: how many branches of it pass through the point, one for
 * each target at which its paths tie. */
int taut_count_branches(taut_tile *w, taut_plane_point *p, taut_event_curve *curve);

/* ---- implied.c ---- */

/* Whether the curves that are known to pass through a point imply that another does, by linear
 * algebra on the lengths of links. If a premise is given, only that curve is used, and so the other
 * then holds all along it. If a target is given, the tie must be there. */
bool taut_is_implied(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int level,
                     const taut_event_curve *premise, const taut_point *target);

/* ---- tangency.c ---- */

/* Two of a general curve's paths that may come to its target from one direction. */
typedef struct taut_tangency {
    int earlier, later; /* paths, by the order of their roots on the ray */
    taut_ball bound;    /* on the later anchor's distance less the earlier one's */
    bool is_exact, has_curves;
    taut_sqrt_sum sum; /* that bound, if it is exact */
    taut_run curves;   /* among the tile's conditions */
    int sign;          /* set by the last call: of the other curve's function, on the general one */
} taut_tangency;

/* NULL unless the paths tie at the later root all along a line or a hyperbola. The two curves then
 * meet only where they touch, and the tangency's curves cross both there. from is NULL, or a point
 * where that line or hyperbola is followed in the given sense. */
const taut_tangency *taut_find_tangency(taut_tile *w, taut_event_curve *general,
                                        taut_event_curve *other, taut_plane_point *from, int sense);

/* ---- singular.c ---- */

typedef struct taut_singular_point {
    taut_singularity own;
    taut_tile *w;
    taut_plane_point *p;
    taut_event_curve *curve;
    int target;
} taut_singular_point;

bool taut_has_kink(const taut_plane_point *p, const taut_event_curve *curve, int target);
/* NULL if a branch of a general curve is regular at a vertex, or the work fails. */
const taut_singularity *taut_find_singularity(taut_tile *w, taut_plane_point *p,
                                              taut_event_curve *curve, int target);
/* For a regular branch: whether only its target moves there, to first order. The curve in the plane
 * then has a cusp, or turns back on itself. */
bool taut_is_stationary(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int target);
/* Makes a vertex of the point near a source at which a symmetric branch is crossed, if any. */
void taut_add_symmetric_node(taut_tile *w, taut_event_curve *curve, const taut_source_model *near);
/* A term in x and y that has a gradient there, and no slope along any branch; or -1. */
int taut_stationary_difference(taut_expression *e, const taut_singularity *singularity);
void taut_singular_point_free(taut_singular_point *it);

/* ---- rotation.c ---- */

/* Adds the half-branches of a curve that passes through a vertex, unless they are there. */
void taut_add_branches(taut_tile *w, taut_plane_point *p, taut_event_curve *curve);
/* The number of the first half-branch after a given one, counter-clockwise for a turn of 1 and
 * clockwise for -1, among those that have an edge or are a curve of the face, which may be NULL.
 * It is the given one if there is no other. */
int taut_next_branch(taut_tile *w, taut_plane_point *p, int from, const taut_plane_face *face,
                     int turn);

/* ---- edges.c ---- */

static inline taut_plane_face *taut_left_face(const taut_tile *w, int half_edge)
{
    return w->edges.at[half_edge / 2]->faces[half_edge % 2];
}

/* Follows a half-branch to the next vertex, and queues that. One of the faces beside it may be
 * NULL, and is then found. If nothing changes there, it is marked as false instead. */
void taut_trace_edge(taut_tile *w, taut_plane_point *p, int branch, taut_plane_face *left,
                     taut_plane_face *right);
/* Finds all edges at a vertex that has one. */
void taut_trace_vertex(taut_tile *w, taut_plane_point *p);
void taut_tile_edge_free(taut_tile_edge *edge);
/* Whether a curve is the edge's, or coincides with that. */
bool taut_edge_has_curve(const taut_tile_edge *edge, const taut_event_curve *curve);

/* ---- directions.c ---- */

enum { TAUT_DIRECTIONS = 32 };

/* For a curve of four paths, and balls round its four variables. */
bool taut_ties_miss_box(taut_source_model *s, taut_event_curve *curve);
/* For any models of those: the set of those directions that it
 * may have there. The second is for a box that holds a node, and leaves out that point. */
uint32_t taut_directions_in_box(taut_source_model *s, const taut_certificate *c);
uint32_t taut_directions_near_node(taut_source_model *s, const taut_certificate *c,
                                   const taut_singularity *node);

/* ---- islands.c ---- */

/* False unless it is proved that no other edges lie within the faces. */
bool taut_tile_has_no_island(taut_tile *w, int *faces);

/* ---- record.c ---- */

/* By face, one that is the same face of the graph (exact/support/sets.h). */
int *taut_tile_join_faces(taut_tile *w);
/* Fills an arrangement with the edges across which the case's signature changes. If numbers is
 * NULL, it takes over the certificates, so the tile can only be cleared afterwards. Otherwise those
 * are set to the arrangement's number of each face and of each edge, or -1, for the caller to free.
 */
void taut_tile_record(taut_arrangement *out, taut_tile *w, int *faces, int *numbers[2]);

#endif
