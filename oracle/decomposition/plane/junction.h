/* A point through which several loci are proved to pass. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_JUNCTION_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_JUNCTION_H

#include "algebra/solution.h"
#include "oracle/decomposition/plane/contact.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    taut_area place;       /* narrow */
    taut_implicit_point s; /* its point is rational, or else implicit in the root */
    taut_solution *solution;
    TAUT_ARRAY(taut_point *) points; /* that the root's equations need */
} taut_junction;

/* The first two cross in the place. NULL unless all the others are proved to pass through there. */
taut_junction *taut_junction_new(const taut_chart *chart, taut_context *context,
                                 const taut_guard *guards, int count, const taut_area *place);
/* The same for a root in the plane, which it takes over. */
taut_junction *taut_junction_at_solution(const taut_chart *chart, taut_kernel *kernel,
                                         const taut_guard *guards, int count, taut_solution *root);
/* Where a locus crosses the line along an axis through a narrow place. */
taut_junction *taut_junction_on_fence(const taut_chart *chart, taut_context *context,
                                      taut_guard guard, int axis, const taut_area *place);
void taut_junction_free(taut_junction *junction);

/* Exactly, for a rational point. It has the sign of the locus's model. For an arm, the point must
 * be past the tip. */
int taut_guard_sign(const taut_chart *chart, taut_kernel *kernel, taut_guard guard,
                    const taut_point *point);

#endif
