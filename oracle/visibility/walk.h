/* Whether p is visible to q, that is, whether the segment pq lies in the domain (Wang, Section 2),
 * by a straight walk through the triangulation.
 *
 * The walk meets the triangles and vertices on the segment in order, so it finds the first
 * obstruction: an obstacle edge that is crossed, a vertex at which the segment leaves the domain,
 * or a blocked pinch at which it changes wedges. Touching an obstacle is none. It costs a few exact
 * orientation tests for each triangle that the segment meets, O(n) in all. */
#ifndef TAUT_ORACLE_VISIBILITY_WALK_H
#define TAUT_ORACLE_VISIBILITY_WALK_H

#include "oracle/domain/locate.h"

typedef enum {
    TAUT_CLEAR,
    TAUT_CROSSES_EDGE,
    TAUT_LEAVES_AT_VERTEX,
    TAUT_PASSES_PINCH /* a blocked one */
} taut_obstruction_kind;

typedef struct {
    taut_obstruction_kind kind;
    int edge;   /* the one crossed, or the one at the vertex that has the segment on its right */
    int vertex; /* -1 where an edge is crossed */
} taut_obstruction;

/* Follows the segment from a site in the domain to any point, up to the first obstruction. *wedge
 * is the wedge in which a path has reached the site, or -1 if it starts there or the site is no
 * vertex; if the segment is clear, it becomes the same for the other end. */
taut_obstruction taut_walk(int *wedge, taut_kernel *kernel, const taut_domain *domain,
                           const taut_site *from, const taut_point *to);

/* Whether the segment is clear, and leaves and arrives in the wedges that are not -1. */
static inline bool taut_sees(taut_kernel *kernel, const taut_domain *domain, const taut_site *from,
                             const taut_point *to, const int wedges[2])
{
    int wedge = wedges[0];
    return taut_walk(&wedge, kernel, domain, from, to).kind == TAUT_CLEAR &&
           (wedges[1] < 0 || wedge == wedges[1]);
}

/* Continues the ray from a point through the corner of a triangle in which it arrives, and appends
 * the further vertices that it reaches. */
void taut_walk_beyond(taut_ints *reached, taut_kernel *kernel, const taut_domain *domain,
                      const taut_point *from, int corner);

/* Where the segment from a to b meets its obstruction. */
void taut_obstruction_point(taut_point *point, const taut_domain *domain,
                            taut_obstruction obstruction, const taut_point *a, const taut_point *b);

#endif
