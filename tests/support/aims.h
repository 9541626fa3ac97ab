/* Query points for an index, most of them where a location is hard. They are in the domain's frame,
 * and may lie outside the domain. */
#ifndef TAUT_TESTS_SUPPORT_AIMS_H
#define TAUT_TESTS_SUPPORT_AIMS_H

#include "tests/support/decompositions.h"

typedef struct {
    taut_context *context;
    const taut_domain *domain;
    const taut_decomposition *boundary, *interior; /* the second may be NULL */
} query_sampler;

/* At or near an event, a curve or a vertex of the decompositions. */
void aim_source(taut_point *s, const query_sampler *a, bool on_boundary);
/* So far from a piece of any curve inside, in the unit of the maps' expressions. */
void aim_beside_curve(taut_point *s, const query_sampler *a, double distance);
/* At or near a vertex, an edge or a link of a map. */
void aim_target(taut_point *t, const query_sampler *a, const taut_map *map, bool on_boundary);

#endif
