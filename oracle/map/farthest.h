/* The farthest points from a source, by comparing the distances of all vertices of its map exactly:
 * O(n) comparisons.
 *
 * In a cell with root r the distance is d(s, r) + |rp|. That is convex, so it has no maximum inside
 * the cell or inside a straight edge; along a bisector it has one minimum and no maximum. So every
 * farthest point is a vertex of the map (compare Wang, Sections 8 and 9). */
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
