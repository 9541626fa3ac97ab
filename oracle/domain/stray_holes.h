/* Which holes lie wholly outside their polygon, by Boolean operations with the sweep of
 * arrangement.h. In an overlay such a stray hole would have no effect at all, so it is reported. */
#ifndef TAUT_ORACLE_DOMAIN_STRAY_HOLES_H
#define TAUT_ORACLE_DOMAIN_STRAY_HOLES_H

#include "oracle/domain/arrangement.h"

/* Each of the rings is a result of taut_arrange, on sides that no other has; the first is the outer
 * one. Adds, in order, the indices of the holes whose interior is disjoint from that ring's.
 * polygon is the overlay of the outer ring less all holes. Usually it takes one sweep. */
taut_status taut_find_stray_holes(taut_ints *strays, taut_context *context,
                                  const taut_closed_polylines *rings, int count,
                                  const taut_closed_polylines *polygon);

/* Fills an empty result with the outer ring less some holes, given by their indices. */
taut_status taut_subtract_rings(taut_closed_polylines *result, taut_context *context,
                                const taut_closed_polylines *outer,
                                const taut_closed_polylines *rings, const int *holes, int count);

#endif
