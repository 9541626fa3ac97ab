#include "oracle/visibility/walk.h"

#include "filters/predicates.h"

/* The walk is at a vertex, or about to leave a triangle through a half-edge whose origin is to the
 * right of the line, or over. */
typedef enum { AT_VERTEX, AT_EXIT, OVER } phase;

typedef struct {
    taut_kernel *kernel;
    const taut_domain *domain;
    const taut_half_edge *half_edges;
    const taut_point *a, *b;
    int sense;          /* taut_compare of b with a */
    taut_ints *reached; /* given for a ray, which does not stop at b */
    phase phase;
    int half_edge, wedge;
    taut_obstruction obstruction;
} walker;

static const taut_point *origin_of(const walker *w, int half_edge)
{
    return taut_vertex_point(w->domain, w->half_edges[half_edge].origin);
}

static void stop(walker *w, taut_obstruction_kind kind, int edge, int vertex)
{
    w->obstruction = (taut_obstruction){kind, edge, vertex};
    w->phase = OVER;
}

/* The segment is clear up to the origin of a corner, which is on the line. */
static void approach(walker *w, int corner)
{
    int left = w->reached ? 1 : taut_compare(w->kernel, w->b, origin_of(w, corner)) * w->sense;
    w->phase = left > 0 ? AT_VERTEX : OVER;
    w->half_edge = corner;
    w->wedge = left >= 0 ? w->half_edges[corner].wedge : -1;
    if (w->reached)
        TAUT_PUSH(w->reached, w->half_edges[corner].origin);
}

static void leave_through(walker *w, int half_edge)
{
    w->phase = AT_EXIT;
    w->half_edge = half_edge;
    w->wedge = -1;
}

/* The line enters a triangle through a half-edge, whose origin is then to its left. */
static void cross_triangle(walker *w, int entry)
{
    int apex = taut_previous(entry);
    int side = taut_orient(w->kernel, w->a, w->b, origin_of(w, apex));
    if (side == 0)
        approach(w, apex);
    else
        leave_through(w, side > 0 ? taut_next(entry) : apex);
}

static void pass_exit(walker *w)
{
    int h = w->half_edge;
    if (!w->reached &&
        taut_orient(w->kernel, origin_of(w, h), origin_of(w, taut_next(h)), w->b) >= 0)
        w->phase = OVER;
    else if (w->half_edges[h].obstacle_edge >= 0)
        stop(w, TAUT_CROSSES_EDGE, w->half_edges[h].obstacle_edge, -1);
    else
        cross_triangle(w, w->half_edges[h].twin);
}

/* Turning from a corner outside the domain, the first obstacle edge is one that starts at the
 * vertex. */
static void leave_domain_at(walker *w, int corner)
{
    do
        corner = taut_rotate(w->half_edges, corner);
    while (w->half_edges[corner].obstacle_edge < 0);
    stop(w, TAUT_LEAVES_AT_VERTEX, w->half_edges[corner].obstacle_edge,
         w->half_edges[corner].origin);
}

/* Whether the walk may go on from its vertex in a corner there; if not, it stops. */
static bool may_enter(walker *w, int corner)
{
    const taut_half_edge *entered = &w->half_edges[corner];
    if (entered->wedge < 0)
        leave_domain_at(w, corner);
    else if (w->domain->pinches_blocked && w->wedge >= 0 && entered->wedge != w->wedge)
        stop(w, TAUT_PASSES_PINCH, w->wedge, entered->origin);
    return w->phase != OVER;
}

/* Each corner at the vertex is less than 180 degrees, so the line leaves through the one whose
 * first side is not to its left and whose second side is. */
static void pass_vertex(walker *w)
{
    int h = w->half_edge;
    const taut_point *vertex = origin_of(w, h);
    int first = taut_cross(w->kernel, w->a, w->b, vertex, origin_of(w, taut_next(h)));
    for (;;) {
        int second = taut_cross(w->kernel, w->a, w->b, vertex, origin_of(w, taut_previous(h)));
        if (first <= 0 && second > 0)
            break;
        first = second;
        h = taut_rotate(w->half_edges, h);
    }
    int twin = w->half_edges[h].twin;
    bool along_obstacle_edge_on_right =
        first == 0 && w->half_edges[h].wedge < 0 && w->half_edges[h].obstacle_edge >= 0;
    if (!may_enter(w, along_obstacle_edge_on_right ? taut_next(twin) : h))
        return;
    if (first == 0)
        approach(w, along_obstacle_edge_on_right ? twin : taut_next(h));
    else
        leave_through(w, taut_next(h));
}

static void start_in_triangle(walker *w, int h)
{
    int first = taut_orient(w->kernel, w->a, w->b, origin_of(w, h));
    for (;; h = taut_next(h)) {
        int second = taut_orient(w->kernel, w->a, w->b, origin_of(w, taut_next(h)));
        if (first <= 0 && second > 0)
            break;
        first = second;
    }
    if (first == 0)
        approach(w, h);
    else
        leave_through(w, h);
}

static void start_on_half_edge(walker *w, int h)
{
    const taut_point *head = origin_of(w, taut_next(h));
    int side = taut_orient(w->kernel, origin_of(w, h), head, w->b);
    if (side > 0)
        cross_triangle(w, h);
    else if (side < 0)
        leave_through(w, h);
    else
        approach(w, taut_compare(w->kernel, head, w->a) == w->sense ? taut_next(h) : h);
}

static void run(walker *w)
{
    while (w->phase != OVER) {
        if (w->phase == AT_VERTEX)
            pass_vertex(w);
        else
            pass_exit(w);
    }
}

static walker walker_from(taut_kernel *kernel, const taut_domain *domain, const taut_point *a,
                          const taut_point *b, int half_edge, int wedge)
{
    return (walker){.kernel = kernel,
                    .domain = domain,
                    .half_edges = domain->triangulation.at,
                    .a = a,
                    .b = b,
                    .sense = taut_compare(kernel, b, a),
                    .phase = AT_VERTEX,
                    .half_edge = half_edge,
                    .wedge = wedge,
                    .obstruction = {TAUT_CLEAR, -1, -1}};
}

taut_obstruction taut_walk(int *wedge, taut_kernel *kernel, const taut_domain *domain,
                           const taut_site *from, const taut_point *to)
{
    walker w = walker_from(kernel, domain, from->point, to, from->half_edge, *wedge);
    if (w.sense == 0)
        return w.obstruction;
    if (from->kind == TAUT_IN_TRIANGLE)
        start_in_triangle(&w, from->half_edge);
    else if (from->kind == TAUT_ON_HALF_EDGE)
        start_on_half_edge(&w, from->half_edge);
    run(&w);
    *wedge = w.wedge;
    return w.obstruction;
}

void taut_walk_beyond(taut_ints *reached, taut_kernel *kernel, const taut_domain *domain,
                      const taut_point *from, int corner)
{
    taut_half_edge arrival = domain->triangulation.at[corner];
    walker w = walker_from(kernel, domain, from, taut_vertex_point(domain, arrival.origin), corner,
                           arrival.wedge);
    w.reached = reached;
    run(&w);
}

void taut_obstruction_point(taut_point *point, const taut_domain *domain,
                            taut_obstruction obstruction, const taut_point *a, const taut_point *b)
{
    int edge = obstruction.edge;
    if (obstruction.vertex >= 0)
        taut_point_set(point, taut_vertex_point(domain, obstruction.vertex));
    else
        taut_point_set_crossing(point, a, b,
                                taut_vertex_point(domain, taut_edge_from(domain, edge)),
                                taut_vertex_point(domain, taut_edge_to(domain, edge)));
}
