/* Lawson's flips towards the constrained Delaunay triangulation. An in-circle test in doubles
 * proposes each flip, and two exact orientation tests prove that its quadrilateral is convex, so
 * the result is a triangulation whatever the doubles say. */
#include "oracle/domain/triangulation.h"

#include "filters/predicates.h"

/* Real domains need fewer than this; two long facing rows of vertices would need O(n) each. */
enum { FLIPS_PER_HALF_EDGE = 4 };

/* The edge ab has c on its left and d on its right. */
static bool should_flip(taut_kernel *kernel, const taut_point *points,
                        const taut_half_edge *half_edges, int h)
{
    int twin = half_edges[h].twin;
    if (twin < 0 || half_edges[h].obstacle_edge >= 0)
        return false;
    const taut_point *a = &points[half_edges[h].origin], *b = &points[half_edges[twin].origin];
    const taut_point *c = &points[half_edges[taut_previous(h)].origin];
    const taut_point *d = &points[half_edges[taut_previous(twin)].origin];
    return taut_seems_in_circle(a, b, c, d) && taut_orient(kernel, c, a, d) > 0 &&
           taut_orient(kernel, d, b, c) > 0;
}

static void put(taut_half_edge *half_edges, int h, taut_half_edge value)
{
    half_edges[h] = value;
    if (value.twin >= 0)
        half_edges[value.twin].twin = h;
}

/* Triangles abc and bad become dbc and cad. */
static void flip(taut_half_edge *half_edges, int h)
{
    int twin = half_edges[h].twin, ca = taut_previous(h), db = taut_previous(twin);
    int c = half_edges[ca].origin, d = half_edges[db].origin;
    put(half_edges, h, half_edges[db]);
    put(half_edges, twin, half_edges[ca]);
    half_edges[ca] = (taut_half_edge){c, db, -1, -1};
    half_edges[db] = (taut_half_edge){d, ca, -1, -1};
}

taut_status taut_triangulation_improve(taut_triangulation *triangulation, taut_kernel *kernel,
                                       taut_context *limits, const taut_point *points)
{
    taut_half_edge *half_edges = triangulation->at;
    taut_ints pending = {0};
    /* The allowance grows along the scan, so one hard place cannot use up all of it. */
    long long allowed = triangulation->count;
    taut_status status = TAUT_OK;
    for (int start = 0; status == TAUT_OK && start < triangulation->count; start++) {
        allowed += FLIPS_PER_HALF_EDGE;
        pending.count = 0;
        if (half_edges[start].twin < start)
            TAUT_PUSH(&pending, start);
        while (status == TAUT_OK && pending.count > 0 && allowed > 0) {
            status = taut_step(limits);
            int h = TAUT_POP(&pending), twin = half_edges[h].twin;
            if (!should_flip(kernel, points, half_edges, h))
                continue;
            flip(half_edges, h);
            allowed--;
            const int outer[] = {h, taut_next(h), twin, taut_next(twin)};
            for (int i = 0; i < 4; i++)
                TAUT_PUSH(&pending, outer[i]);
        }
    }
    TAUT_RELEASE(&pending);
    return status;
}
