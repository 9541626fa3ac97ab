/* What the diameter (Wang, Section 8) and the centre (Section 9) share. Each of diameter.c and
 * center.c opens with its method, and with why its answer is complete. */
#ifndef TAUT_ORACLE_EXTREMES_EXTREMES_H
#define TAUT_ORACLE_EXTREMES_EXTREMES_H

#include "oracle/extremes/landmark_bounds.h"
#include "oracle/map/map.h"

/* by_decomposition.c: the paper's route, instead of a search. Each fills a new result's pairs
 * and bounds. */
taut_status taut_diameter_from_events(taut_pairs *pairs, taut_context *context);
taut_status taut_center_from_cells(taut_pairs *pairs, taut_context *context);

/* ---- eccentricity.c ---- */

/* Encloses the largest distance from a rational point, by its map. */
taut_status taut_eccentricity_bounds(taut_interval *bounds, taut_map **map, taut_context *context,
                                     const taut_pairs *pairs, const taut_point *source);

/* Replaces the list by the simplices of the targets that may be as far as a lower bound from
 * some point within a radius of a tree's source. */
void taut_list_far_simplices(taut_ints *simplices, const taut_pairs *pairs, const taut_tree *tree,
                             double radius, double lower_bound);

/* Finds the farthest points from a point. If their distance is outside a range, it may find none.
 */
taut_status taut_find_farthest(taut_search_result *found, taut_context *context,
                               const taut_pairs *pairs, const taut_subsimplices *subsimplices,
                               const taut_simplex *source, taut_interval range);

#endif
