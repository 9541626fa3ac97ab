/* A point of an arrangement, with the equations that suit the source of a map.
 *
 * A map at a point of a curve must prove that curve's tie, which it meets as a difference of the
 * paths' lengths. The zero test (algebra/sign.c) proves that at once by division if the point's own
 * equation is that difference, but may take minutes if it is a hyperbola's quadratic equation. So
 * each of those is replaced by p_1 - p_0 - c (plane/event_curve.h). A solution of the new equations
 * solves the old ones, which have only one in the point's box, so the point is the same. */
#ifndef TAUT_ORACLE_DECOMPOSITION_MAP_SOURCE_H
#define TAUT_ORACLE_DECOMPOSITION_MAP_SOURCE_H

#include "oracle/decomposition/plane/arrangement.h"

/* As taut_exact_point_new. */
taut_exact_point *taut_map_source_new(taut_kernel *kernel, const taut_domain *domain,
                                      const taut_arrangement *arrangement,
                                      const taut_point_name *name);

#endif
