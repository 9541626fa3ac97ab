/* Query points for an index, most of them where a location is hard. They are in the domain's frame,
 * and may lie outside the domain. */
#ifndef TAUT_TESTS_SUPPORT_AIMS_H
#define TAUT_TESTS_SUPPORT_AIMS_H

#include "tests/support/decompositions.h"

typedef struct {
    taut_context *context;
    const taut_domain *domain;
    const taut_decomposition *boundary, *plane; /* the second may be NULL */
} aimer;

/* At or near an event, a curve or a vertex of the decompositions. */
void aim_source(taut_point *s, const aimer *a, bool on_boundary);
/* At or near a vertex, an edge or a link of a map. */
void aim_target(taut_point *t, const aimer *a, const taut_map *map, bool on_boundary);

#endif
