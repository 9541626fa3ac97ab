/* The curve on which a source in the plane meets a condition (certificates/condition.h). These are
 * the topological curves of Wang, Sections 5.1 and 6.1, and those on which the tree changes.
 *
 * A tie depends on s only through the distances p_k = |s u_k| from its anchors. So there are three
 * kinds, each defined once, as terms in (x, y):
 *
 *   kind        its function, zero on the curve      its points
 *   line        y - m x - k, or with x, y swapped    by x
 *   hyperbola   p_1 - p_0 - c                        M - (c/2) cosh(h) V + (w/2) sinh(h) N
 *   general     the certificate                      solutions (s, t) of the ties, not squared
 *
 * A hyperbola has two anchors, with midpoint M, distance L and unit direction V; N is V turned
 * left, w^2 = L^2 - c^2, and the parameter is e^h. That is regular however thin it is. If
 * |c| > L/2, its function is its quadratic equation instead, which stays analytic at the anchors.
 *
 * A general curve has three or four anchors. Its certificate is squared, so it is also zero on
 * other branches, and singular where those cross. In the space of (s, t) the curve is an edge of
 * the lower envelope, and regular there; chart.h follows it in that space.
 *
 * Coordinates are in the unit of the maps' expressions. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_EVENT_CURVE_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_EVENT_CURVE_H

#include "algebra/formula.h"
#include "oracle/decomposition/certificates/causes.h"

typedef enum { TAUT_LINE, TAUT_HYPERBOLA, TAUT_GENERAL_CURVE } taut_curve_shape;

/* All that is needed to make a curve again. */
typedef struct {
    const taut_certificate *certificate; /* NULL for a line */
    int zero; /* with two anchors and more paths: which of the certificate's zeros c is */
    int axis; /* of a line: the other coordinate is slope times this one plus the intercept */
    fmpq slope, intercept;
} taut_curve_name;

/* Beside a curve's function, which has order 0, its derivatives across the curve have orders from
 * 1, and the determinant D of a general curve's planes has this. */
enum { TAUT_DETERMINANT = -1, TAUT_MOST_ACROSS = 3 };

typedef struct taut_event_curve taut_event_curve;

/* A certificate of a curve. With three paths or more, lifted defines its target. */
typedef struct {
    const taut_certificate *certificate;
    taut_event_curve *lifted;
} taut_tie;

/* It must not be moved. Unless said otherwise, an int is a term of the formula. */
struct taut_event_curve {
    taut_curve_shape shape;
    taut_curve_name name;
    const taut_domain *domain;
    taut_formula formula;
    int functions[TAUT_MOST_ACROSS + 2]; /* by order + 1; 0 until it is needed */
    int anchor_count, anchors[4];        /* vertices, in rising order */
    int distances[4];
    int variables;    /* their number: x, y, and those of a general curve's target */
    int equations[3]; /* one fewer */

    int slope, intercept;
    taut_point ends[2]; /* two points of a line, or of a general curve's target's line, in order */

    int difference, residual; /* c, and p_1 - p_0 - c */
    int centre[2], major[2], minor[2], half_span, half_difference;
    bool is_thin; /* w is far below L */
    bool has_sum; /* c is known as a sum of square roots */
    taut_sqrt_sum sum;

    taut_plane planes[3];
    int target[2], last_links[4], constants[3];
    int senses[4]; /* by path: 1 or -1 if its root is on the target's line, behind or ahead */
    const taut_point *range[2]; /* of the target on its line; the second may be NULL */

    /* For the use of a tile. */
    TAUT_ARRAY(taut_tie) ties;
    TAUT_ARRAY(struct taut_tangency *) tangencies;
    const taut_event_curve *mirror; /* the line of its symmetric branch of order 2, or NULL */
    int number, quadtree;
    int place_in_walk[2]; /* among the known curves of the last walk along an edge, and across one
                           */
    const void *misses;   /* the last vertex that it was found not to pass through */
};

taut_event_curve *taut_line_new(const taut_domain *domain, int axis, const fmpq_t slope,
                                const fmpq_t intercept);
/* The name of the line through two points of the frame, in a zeroed struct. */
void taut_name_line(taut_curve_name *name, const taut_domain *domain, const taut_point *a,
                    const taut_point *b);
void taut_curve_name_clear(taut_curve_name *name);

/* Leaves the distinct zeros of a certificate with two anchors and more paths, in rising order.
 * False if one of them has no proof. */
bool taut_certificate_list_zeros(taut_certificate *c, taut_kernel *kernel,
                                 const taut_domain *domain);
/* The term c of such a zero, or of a tie of two paths. */
int taut_difference_term(taut_expression *e, taut_kernel *kernel, const taut_certificate *c,
                         int zero);
/* For 0 < |c| < L. The certificate must outlive the curve. */
taut_event_curve *taut_hyperbola_new(taut_kernel *kernel, const taut_domain *domain,
                                     const taut_certificate *c, int zero);
/* For any certificate of three paths or more. */
taut_event_curve *taut_general_curve_new(taut_kernel *kernel, const taut_domain *domain,
                                         const taut_certificate *c);
void taut_event_curve_free(taut_event_curve *curve);

/* Whether the mirror that swaps the anchors of paths i and j takes path k to path l: its anchor,
 * its root and the length between those. */
bool taut_paths_are_mirrored(const taut_event_curve *curve, int i, int j, int k, int l);
bool taut_mirror_swaps_all_paths(const taut_event_curve *curve, int i, int j);
/* The term of one equation that gives a whole branch of a curve of four paths, on which the
 * certificate is zero to that order; or -1.
 *
 * Order 1: an isometry takes the anchors to the roots of the other paths, in pairs, and each pair
 * has one length between those. With the source's image for the target, each pair then ties. Order
 * 2: a mirror swaps the paths in pairs. On its axis two planes are one, so D = 0 and Z = 0. */
int taut_symmetric_branch(taut_event_curve *curve, int order);

/* The derivative across of one of a curve's terms. */
int taut_term_across(taut_expression *e, int term);
/* The term of the function of that order. */
int taut_curve_function(taut_event_curve *curve, int across);

/* A point of the frame from coordinates, and back; a coordinate as a term, and as a model. */
void taut_point_from_units(taut_point *point, const taut_domain *domain, const fmpq *at);
void taut_point_to_units(fmpq *at, const taut_domain *domain, const taut_point *point);
int taut_term_coordinate(taut_expression *e, const taut_point *point, int axis);
/* |s u|, where s is the first two free variables. */
int taut_term_source_distance(taut_expression *e, const taut_point *anchor);

/* ---- source_model.c ---- */

enum { TAUT_KEPT_DISTANCES = 32 };

/* The source as a function of u, with the distances that have been asked for. */
typedef struct {
    taut_arithmetic in;
    const taut_domain *domain;
    int shift;
    taut_model at[4]; /* the variables of the curve that it lies on */
    /* An obstacle vertex at which it is for u = 0, or -1. The distance from that is continued
     * analytically from u > 0. */
    int start;
    int count, anchors[TAUT_KEPT_DISTANCES];
    taut_model distances[TAUT_KEPT_DISTANCES];
} taut_source_model;

/* It leaves at unset. */
void taut_source_model_init(taut_source_model *s, taut_arithmetic in, const taut_domain *domain,
                            int shift);
void taut_source_model_set_distance(taut_source_model *s, int anchor, taut_model distance);
taut_model taut_source_model_distance(taut_source_model *s, int anchor);
taut_model taut_coordinate_model(const taut_source_model *s, const taut_point *point, int axis);

/* An evaluation of a curve's terms at the source, for the caller to end. */
taut_evaluation taut_curve_evaluation(taut_source_model *s, taut_event_curve *curve);
taut_model taut_curve_value(taut_source_model *s, taut_event_curve *curve, int across);

/* ---- targets.c ---- */

/* The targets at which the paths of a certificate may tie. No other can, anywhere in the source's
 * range. */
typedef struct {
    int count;
    taut_model at[2][2]; /* their errors may be infinite */
    int at_root[2];      /* a path whose last link may be zero, or -1 */
    bool is_regular;     /* D != 0 */
    bool is_quadratic;   /* otherwise: two of the planes meet the cone in two finite points */
} taut_targets_found;

taut_targets_found taut_find_targets(taut_source_model *s, taut_event_curve *lifted);
/* As if D might be zero, which gives tighter bounds where it nearly is. */
taut_targets_found taut_find_targets_on_cone(taut_source_model *s, taut_event_curve *lifted);

/* For a source at which D = 0 and the certificate is zero for u = 0. Two planes then meet the cone
 * in two points, and the certificate is the product of the third plane's values at those. This is
 * whether the value at one that is not a known target has a simple zero. */
bool taut_has_simple_solution(taut_source_model *s, taut_event_curve *lifted,
                              const taut_model *known);

/* False if the curve's function is proved to have false zeros only, in the source's range. */
bool taut_curve_may_hold(taut_source_model *s, taut_event_curve *curve);

#endif
