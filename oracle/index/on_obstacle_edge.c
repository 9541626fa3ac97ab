/* Locates t on an edge of the domain, without constructing a spot. */
#include "oracle/index/index.h"

/* 1 if t is past the spot in the wall's direction.
 *
 * A wall crosses an extension from its right to its left. At a tie, the first path's lead over the
 * second rises along the wall for as long as the two roots keep their order as seen from there.
 * That changes once at most, on the line through them, and the spot is on the side where it rises.
 */
static int side_of_spot(const taut_lookup *l, const taut_spot_record *lifted)
{
    const taut_point *first = taut_stop_point(l, lifted->stops[0]);
    if (lifted->ray != TAUT_NO_POINT)
        return taut_orient(l->kernel, taut_lookup_point(l, lifted->ray), first, l->t);
    const taut_point *second = taut_stop_point(l, lifted->stops[1]);
    if (taut_orient(l->kernel, second, first, l->t) >= 0)
        return taut_compare_stops(l, lifted->stops[0], lifted->stops[1]);
    return taut_cross(l->kernel, first, second, taut_lookup_point(l, lifted->obstacle_edge[0]),
                      taut_lookup_point(l, lifted->obstacle_edge[1]));
}

int taut_locate_on_obstacle_edge(const taut_lookup *l, int part)
{
    while (l->words[part] == TAUT_SPLIT) {
        const taut_split_record *split = taut_record_at(l, part);
        const taut_spot_record *lifted = taut_record_at(l, split->lifted);
        __builtin_prefetch(taut_record_at(l, split->parts[0]));
        __builtin_prefetch(taut_record_at(l, split->parts[1]));
        int side = side_of_spot(l, lifted);
        part = side ? split->parts[side > 0] : lifted->ways;
    }
    return part;
}
