/* Implicit points: points of a simplex whose parameters are variables. With an assignment for
 * those, such a point can stand in any predicate, which then becomes the sign of a term
 * (expression.h). Without one it moves, and its terms make equations. */
#ifndef TAUT_FILTERS_IMPLICIT_H
#define TAUT_FILTERS_IMPLICIT_H

#include "filters/expression.h"

/* A point, a segment or a triangle abc. The parameters (x, y) stand for a + x (b - a) + y (c - a).
 * In a polar one they stand for a + x (b - a + y (c - b)), which makes the distance from a
 * smooth. */
typedef struct {
    int dimension;
    const taut_point *corners[3];
    bool is_polar;
} taut_simplex_param;

typedef struct taut_implicit {
    taut_simplex_param param;
    taut_assignment *assignment;
    int first; /* the variable x; y is the next */
} taut_implicit;

/* The definition must outlive the point and its copies. In a simplex of dimension 0, the point is
 * the corner. */
void taut_point_set_implicit(taut_point *point, const taut_implicit *implicit);

/* The point at rational parameters of a simplex that is not polar. */
void taut_point_set_in_simplex(taut_point *point, const taut_simplex_param *param,
                               const fmpq *parameters);

/* b - a + y (c - b) */
int taut_polar_direction(taut_expression *e, const taut_implicit *it, taut_axis axis);

/* What the functions of expression.h and predicates.h do when they meet an implicit point. */
int taut_implicit_offset(taut_expression *e, const taut_point *from, const taut_point *to,
                         taut_axis axis);
int taut_implicit_distance(taut_expression *e, const taut_point *from, const taut_point *to);
int taut_implicit_cross(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                        const taut_point *c, const taut_point *d);
int taut_implicit_compare(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                          taut_axis axis);

#endif
