/* A function along a locus, by Taylor's theorem. Bounds on slopes tell two curves a gap g apart
 * only in boxes of the size of its square root; these do at its sixth root. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_ALONG_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_ALONG_H

#include "oracle/decomposition/plane/locus.h"

/* A locus's own function; or three terms in its variables, added with weights. */
typedef struct {
    const taut_locus *locus;
    const taut_equations *terms; /* or NULL */
    const taut_ball *weights;
} taut_along;

/* 0 if it is proved to have no zero on a locus within an area; 1 if it has one at most, and that is
 * simple; and otherwise 2. */
int taut_count_along(const taut_locus *locus, const taut_along *function, const taut_area *area);

#endif
