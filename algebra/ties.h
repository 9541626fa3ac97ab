/* The elementary functions d_{u,v}(s, t) = |su| + d(u, v) + |vt| (Wang, Sections 2 and 3.1) as
 * terms in the parameters of s and t, and the equations d_{u_i,v_i} - d_{u_0,v_0} = 0 that make
 * paths tie.
 *
 * A link that two paths share cancels. A distance along a segment that points at its anchor is
 * written without a square root, so that the equations stay smooth where it is zero. */
#ifndef TAUT_ALGEBRA_TIES_H
#define TAUT_ALGEBRA_TIES_H

#include "algebra/equations.h"
#include "filters/implicit.h"

/* The paper's d_{u,v}(s, t) = |su| + d(u, v) + |vt|, with u first, v last and d(u, v) the middle.
 * Without anchors, it is |st| + middle. */
typedef struct {
    const taut_point *first, *last;
    taut_sqrt_sum middle;
} taut_path_function;

/* An implicit point together with its definition. It points into itself, so it must not be
 * moved. */
typedef struct {
    taut_implicit implicit;
    taut_point point;
    const taut_point *at; /* that point; or the simplex's corner, if it has no other */
} taut_implicit_point;

/* Its variables start with the given one. Without an assignment they are free. */
void taut_implicit_point_init(taut_implicit_point *it, const taut_simplex_param *param,
                              taut_assignment *assignment, int first);
void taut_implicit_point_clear(taut_implicit_point *it);

/* The distance from an anchor to a point, which is linear if the point is on a segment that leads
 * straight to the anchor. From the pole (the first corner) of a polar triangle, it has the sign of
 * the first variable. */
int taut_term_distance_from_anchor(taut_expression *e, taut_kernel *kernel,
                                   const taut_point *anchor, const taut_point *point);

/* A vector in the direction from an anchor to a point, and its length. It is not zero at the end of
 * such a segment, or at the pole. */
typedef struct {
    int x, y, length;
} taut_direction;

taut_direction taut_term_direction(taut_expression *e, taut_kernel *kernel,
                                   const taut_point *anchor, const taut_point *point);

/* Sets each difference to the length of a path less that of the first. */
void taut_path_differences(int *differences, taut_expression *e, taut_kernel *kernel,
                           const taut_point *s, const taut_point *t,
                           const taut_path_function *paths, int count);
int taut_term_path(taut_expression *e, taut_kernel *kernel, const taut_point *s,
                   const taut_point *t, const taut_path_function *path);

/* Appends the equations that make some paths tie. */
void taut_equations_add_ties(taut_equations *equations, taut_kernel *kernel, const taut_point *s,
                             const taut_point *t, const taut_path_function *paths, int count);

#endif
