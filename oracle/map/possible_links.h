/* Every link that a shortest path tree can have, but for those from its source: the edges of the
 * visibility graph that are tangent at their start, or start at an open pinch. They are listed
 * once, by one triangular expansion from each such vertex, and shared by all threads. */
#ifndef TAUT_ORACLE_MAP_POSSIBLE_LINKS_H
#define TAUT_ORACLE_MAP_POSSIBLE_LINKS_H

#include "oracle/map/tree.h"

typedef struct {
    int from, to; /* wedges */
    taut_interval length;
} taut_possible_link;

/* The runs are by the wedge that keeps a distance (taut_representative_of). */
typedef struct {
    const taut_domain *domain;
    TAUT_ARRAY(taut_possible_link) by_start;
    taut_possible_link *by_end;
    taut_run *leaving, *arriving;
    int *representative, *next_wedge; /* by wedge; the second goes round its vertex */
} taut_possible_links;

/* Of a component, or of all for -1. They must be cleared even if this is stopped. */
taut_status taut_possible_links_init(taut_possible_links *links, taut_context *context,
                                     const taut_domain *domain, int component);
void taut_possible_links_clear(taut_possible_links *links);

#endif
