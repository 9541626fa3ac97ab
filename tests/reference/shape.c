#include "tests/reference/shape.h"

#include <stdlib.h>

void ref_shape_clear(ref_shape *shape)
{
    for (size_t i = 0; i < shape->edge_count; i++) {
        ref_point_clear(&shape->edges[i].from);
        ref_point_clear(&shape->edges[i].to);
        ref_line_clear(&shape->edges[i].line);
    }
    for (size_t i = 0; i < shape->polygon_count; i++)
        free(shape->polygons[i].rings);
    free(shape->edges);
    free(shape->polygons);
}

static bool is_above(const ref_point *vertex, const ref_point *p, int nudge)
{
    int order = mpq_cmp(vertex->y, p->y);
    return order ? order > 0 : nudge < 0;
}

/* The parity of the edges met by a ray to the right; the nudge keeps it off every vertex. */
static bool ring_covers(ref_shape *shape, ref_ring ring, const ref_point *p, int nudge)
{
    bool inside = false;
    for (size_t i = ring.begin; i < ring.end; i++) {
        ref_edge *edge = &shape->edges[i];
        int rise = is_above(&edge->to, p, nudge) - is_above(&edge->from, p, nudge);
        if (rise && ref_nudged_side(&edge->line, p, nudge) == rise)
            inside = !inside;
    }
    return inside;
}

bool ref_shape_covers(ref_shape *shape, const ref_point *p, int nudge)
{
    for (size_t i = 0; i < shape->polygon_count; i++) {
        const ref_polygon *polygon = &shape->polygons[i];
        bool inside = ring_covers(shape, polygon->rings[0], p, nudge);
        for (size_t hole = 1; inside && hole < polygon->ring_count; hole++)
            inside = !ring_covers(shape, polygon->rings[hole], p, nudge);
        if (inside)
            return true;
    }
    return false;
}
