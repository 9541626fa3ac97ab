/* The first obstruction of a segment (walk.h), in the user's coordinates and in words, for messages
 * and pictures. */
#ifndef TAUT_ORACLE_VISIBILITY_OBSTRUCTION_H
#define TAUT_ORACLE_VISIBILITY_OBSTRUCTION_H

#include "oracle/visibility/walk.h"

/* Where a segment is obstructed, in the user's coordinates. */
typedef struct {
    taut_obstruction obstruction;
    taut_xy from, to, at;
} taut_user_obstruction;

void taut_user_obstruction_init(taut_user_obstruction *found);
void taut_user_obstruction_clear(taut_user_obstruction *found);
/* Walks as taut_walk does. Returns whether the segment is clear, and otherwise records its
 * obstruction. */
bool taut_user_obstruction_find(taut_user_obstruction *found, int *wedge, taut_kernel *kernel,
                                const taut_domain *domain, const taut_site *from,
                                const taut_point *to);
/* Adds a clause such as "crosses hole 1, edge 0 at (1, 1.5)". */
void taut_user_obstruction_describe(taut_text *out, const taut_domain *domain,
                                    const taut_user_obstruction *found);

#endif
