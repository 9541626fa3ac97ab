/* A piece of a curve as an analytic function of one parameter, which grows in the direction in
 * which the curve is followed.
 *
 * Lines and hyperbolas have their formulas (event_curve.h). On a general curve, the parameter is
 * one of its variables, or minus that. Newton's method gives series Z(u) for the others, and
 * Krawczyk's test proves them. Let E be the equations, J their Jacobian in the other variables, and
 * C(u) near the inverse of J(Z(u)). If for all u of the complex disc
 *
 *   |C E(Z)| <= w/2   and   |I - C J(z)| <= 1/2 wherever |z - Z| <= w,
 *
 * then z - C E(z) contracts that tube, which so holds exactly one solution for each u. It is
 * analytic, and within 2 |C E(Z)| of Z. The tube is made to hold a known point of the curve, so the
 * solution is on the same branch.
 *
 * The equations are singular where the source is at an anchor, where the target is at a root, and
 * at a node. A branch that starts at such a point z* is z* + u m(u), and the test is made for m,
 * with each equation divided by u. At a node, one combination of them has no linear term, and is
 * divided by u^2. Not in the paper. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_CHART_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_CHART_H

#include "oracle/decomposition/plane/event_curve.h"

/* The parameters centre + 2^exponent u. The centre may be a ball round an exact place. */
typedef struct {
    arb_t centre;
    slong exponent;
} taut_disc;

/* The exponent of a disc that is just its centre. */
enum { TAUT_NO_RADIUS = INT_MIN };

void taut_disc_init(taut_disc *disc, const arb_t centre, slong exponent);
/* Sets a parameter from a ball of u. */
void taut_disc_at(arb_t parameter, const taut_disc *disc, taut_ball u);

/* And back. */
taut_ball taut_disc_u(const taut_disc *disc, const arb_t parameter);

/* A singular point of a general curve, and the directions in which that leaves it. */
typedef struct {
    int kink; /* the term of the link that is zero there; 0 at a node */
    /* At a node: the variables whose derivatives give the combination, and the equation that it
     * replaces. */
    int columns[2], row;
    int count;
    arb_struct directions[4][4];
    /* Sets the variables to the point, in the source's arithmetic. */
    void (*enclose)(taut_source_model *s, void *data);
    void *data;
} taut_singularity;

typedef struct {
    taut_event_curve *curve;
    int axis, sense; /* the parameter is sense times that variable; a hyperbola has a sense only */
    taut_disc disc;
    arb_t from; /* the parameter at which a walk comes to it */
    int level;
    arb_poly_struct series[4]; /* of a general curve, with their errors in the constant terms */
    /* NULL, or the point at its centre; with the direction that it has there, or comes from. */
    const taut_singularity *singularity;
    int direction;
    bool is_inward;
} taut_chart;

void taut_chart_init(taut_chart *chart, taut_event_curve *curve, int axis, int sense);
void taut_chart_clear(taut_chart *chart);

/* Proves a general curve's chart on its disc, through a known point. Sets the source to it. */
bool taut_chart_prove(taut_chart *chart, taut_source_model *s, arb_srcptr known);

/* The same for one with a singularity, whose disc's exponent and direction are set. It chooses the
 * parameter. */
bool taut_chart_prove_singular(taut_chart *chart, taut_source_model *s);

/* The equations at z* + 2^exponent u m, divided by u as above; and the combination at a node. */
void taut_singular_equations(taut_model *values, const taut_arithmetic *in, taut_event_curve *curve,
                             const taut_singularity *singularity, const taut_model *m,
                             slong exponent);

/* Sets the source on a part of the chart's disc; with a direction of -1, u runs backwards. False if
 * that has no proof in the source's arithmetic. */
bool taut_chart_source(taut_source_model *s, const taut_chart *chart, const taut_disc *disc,
                       int direction);

/* The parameter of a source that lies on the curve. */
taut_model taut_chart_parameter(taut_source_model *s, const taut_chart *chart);

/* For a source on a general curve: 1 if it is proved to be on the chart, -1 if it is proved not to
 * be, and otherwise 0. */
int taut_chart_holds(taut_source_model *s, const taut_chart *chart);

/* A tangent at a source on the curve, in all its variables. It varies continuously, and for a line
 * or a hyperbola it points where the parameter grows. */
void taut_curve_tangent(taut_model *tangent, taut_source_model *s, taut_event_curve *curve);

#endif
