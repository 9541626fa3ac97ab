/* The curves in the plane on which a source meets a condition.
 *
 * A tie depends on the source only through the differences of its distances from the anchors. With
 * two anchors that is one number, so each zero of the certificate gives a hyperbola, or a line.
 * With more, the certificate itself is the curve's equation. Places here are in the unit of the
 * maps' expressions, and an area is a box of them. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_LOCUS_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_LOCUS_H

#include "oracle/decomposition/certificates/causes.h"

typedef enum { TAUT_LOCUS_LINE, TAUT_LOCUS_HYPERBOLA, TAUT_LOCUS_GENERAL } taut_locus_kind;

/* A thin hyperbola, as arms.c describes it. */
typedef struct {
    int sense; /* of its excess */
    taut_ball focus[2], axis[2], half, gap, steepness;
} taut_hairpin;

/* Equal lines and equal hyperbolas are one locus. It does not change once it is made. */
typedef struct taut_locus {
    taut_locus_kind kind;
    int number;             /* depends on the order of the threads, and so must decide nothing */
    taut_point ends[2];     /* of a line */
    int count, anchors[4];  /* of the others */
    taut_ball points[4][2]; /* the ends or the anchors */
    taut_ball excess; /* a hyperbola's distance from the second anchor less that from the first */
    bool is_thick;    /* that holds an unresolved cluster of zeros */
    const taut_certificate *certificate; /* of a general one */

    taut_hairpin hairpin;
    const struct taut_locus *arms[2], *whole; /* of a thin hyperbola, and of any locus */
    int side;                                 /* of an arm: 1 left of the axis, -1 right; else 0 */

    /* If its anchors are in line, its variables are constant on the two rays beyond them. It may be
     * zero on such a ray, and is so twice then. */
    bool holds_rays[2];
    taut_ball direction[2]; /* a unit vector along the line, towards the second ray */
} taut_locus;

/* A locus as one map watches it. The certificate is NULL for a wall seen from outside. */
typedef struct {
    const taut_locus *locus;
    const taut_certificate *certificate;
} taut_guard;

typedef struct {
    taut_ball at[2];
} taut_area;

/* A function at the middle of an area, and it and its gradient all over that. */
typedef struct {
    taut_ball middle, value, slopes[2];
} taut_model;

void taut_place_of(taut_ball place[2], const taut_point *point, int shift);

static inline taut_area taut_area_at(double x, double y)
{
    return (taut_area){{{x, 0}, {y, 0}}};
}

static inline bool taut_balls_meet(taut_ball a, taut_ball b)
{
    return !taut_ball_sign(taut_ball_subtract(a, b));
}

/* Sets value from the rest, by the mean value theorem. */
void taut_model_finish(taut_model *model, const taut_area *area);

/* A ray on which it is zero twice does not count. The source lines up with two anchors there, and
 * that has its own guard. */
taut_model taut_locus_model(const taut_locus *locus, const taut_area *area);

/* The same from a grid of parts, which costs more and is tighter. */
taut_model taut_locus_finer_model(const taut_locus *locus, const taut_area *area);

/* 0 if doubles do not show it. */
int taut_locus_sign_at(const taut_locus *locus, double x, double y);

/* The distances from a point. */
taut_ball taut_reach_over(const taut_ball anchor[2], const taut_area *area);

/* rays.c: for a locus that holds a ray, its sign in an area but for that ray; or 0. */
int taut_sign_beside_ray(const taut_locus *locus, const taut_area *area);

/* arms.c. The first sets the shape of a hyperbola, and returns whether that is thin. Its arms stand
 * in for it in an area that is well past its tip. A place on it has no arm if doubles show none. */
bool taut_arms_shape(taut_hairpin *shape, const taut_locus *whole, const taut_domain *domain,
                     int shift, const taut_zero *excess);
bool taut_locus_has_arms_in(const taut_locus *locus, const taut_area *area);
const taut_locus *taut_locus_arm_at(const taut_locus *locus, const taut_area *place);
taut_model taut_arm_model(const taut_locus *arm, const taut_area *area);

/* The variables of the certificates of a locus that is no line. */
void taut_locus_variables(taut_ball *variables, const taut_locus *locus, const taut_area *area);

/* Models of terms in those variables. There may be three at most. */
void taut_locus_terms(taut_model *models, const taut_locus *locus, const taut_equations *terms,
                      const taut_area *area);

/* Copies of such terms, for a source that may be implicit. */
void taut_locus_import(int *terms, taut_expression *e, const taut_domain *domain,
                       const taut_locus *locus, const taut_equations *given, const taut_point *s);

/* A term that is zero on the locus, for a source that may be implicit. For a hyperbola it is also
 * zero on those of the certificate's other zeros. */
int taut_guard_term(taut_expression *e, const taut_domain *domain, taut_guard guard,
                    const taut_point *s);

/* Whether that term has no such other zero in an area. */
bool taut_guard_is_alone(taut_guard guard, const taut_area *area);

#endif
