/* The farthest points from a source. The distance is convex along an edge, and has no maximum
 * inside a cell, an extension or a bisector, so they are vertices of the map. */
#ifndef TAUT_ORACLE_MAP_FARTHEST_H
#define TAUT_ORACLE_MAP_FARTHEST_H

#include "oracle/map/map.h"

struct taut_farthest {
    taut_map *map;
    taut_real value;
    taut_ints vertices;
    /* Those of them that are blocked pinches, and nearer themselves: the value is then the limit of
     * the distance in one of their wedges. */
    taut_ints limits;
};

/* Fills a zeroed one, but for its map. */
void taut_farthest_search(taut_farthest *farthest, taut_kernel *kernel, const taut_map *map);
void taut_farthest_clear(taut_farthest *farthest);

#endif
