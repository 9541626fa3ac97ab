#include "oracle/visibility/expansion.h"

#include "exact/support/invariant.h"
#include "filters/predicates.h"

typedef struct {
    taut_expansion *out;
    taut_kernel *kernel;
    const taut_domain *domain;
    const taut_point *source;
    int reflex_vertex;           /* the source, if tangent sectors are wanted; or -1 */
    int wedge;                   /* that is being looked into */
    const taut_point *from;      /* where a path comes from, if only the shadow is wanted */
    taut_tangent_sector arrival; /* the tangent sector of that point */
} expander;

void taut_expansion_clear(taut_expansion *expansion)
{
    TAUT_RELEASE(&expansion->seen);
    TAUT_RELEASE(&expansion->windows);
    TAUT_RELEASE(&expansion->pending);
}

/* The wedge is the union of the half-planes left of its two edges, and the middle sector is inside
 * both. Both lines hold the point only if the wedge is straight. */
taut_tangent_sector taut_tangent_sector_of(taut_kernel *kernel, const taut_domain *domain,
                                           int vertex, const taut_point *point)
{
    const taut_vertex *corner = &domain->vertices[vertex];
    const taut_point *apex = taut_vertex_point(domain, vertex);
    const taut_point *before = taut_vertex_point(domain, corner->before);
    const taut_point *after = taut_vertex_point(domain, corner->after);
    if (point == after || point == before)
        return point == after ? TAUT_TANGENT_SECTOR_LOW : TAUT_TANGENT_SECTOR_HIGH;
    int first = taut_orient(kernel, apex, after, point);
    int second = taut_orient(kernel, before, apex, point);
    if (first == 0 && second == 0) {
        bool ahead = taut_compare(kernel, point, apex) == taut_compare(kernel, after, apex);
        return ahead ? TAUT_TANGENT_SECTOR_LOW : TAUT_TANGENT_SECTOR_HIGH;
    }
    if (first > 0 && second > 0)
        return TAUT_TANGENT_SECTOR_MIDDLE;
    return first > second ? TAUT_TANGENT_SECTOR_LOW : TAUT_TANGENT_SECTOR_HIGH;
}

/* Of a point in an outer tangent sector. */
static bool is_in_shadow(const expander *e, const taut_point *point, taut_tangent_sector sector)
{
    return sector != e->arrival && taut_orient(e->kernel, e->from, e->source, point) !=
                                       (sector == TAUT_TANGENT_SECTOR_LOW ? 1 : -1);
}

/* What is not in the shadow, if one is wanted, counts as the middle. */
static taut_tangent_sector tangent_sector_of_vertex(const expander *e, int vertex)
{
    if (e->reflex_vertex < 0)
        return TAUT_TANGENT_SECTOR_LOW;
    const taut_point *point = taut_vertex_point(e->domain, vertex);
    taut_tangent_sector sector =
        taut_tangent_sector_of(e->kernel, e->domain, e->reflex_vertex, point);
    if (e->from && sector != TAUT_TANGENT_SECTOR_MIDDLE && !is_in_shadow(e, point, sector))
        return TAUT_TANGENT_SECTOR_MIDDLE;
    return sector;
}

static void add_visible_vertex(expander *e, int corner, taut_tangent_sector sector)
{
    if (sector != TAUT_TANGENT_SECTOR_MIDDLE)
        TAUT_PUSH(&e->out->seen, (taut_visible_vertex){corner, e->wedge, sector});
}

static bool add_cone(expander *e, taut_visibility_cone cone, int half_edge)
{
    cone.half_edge = half_edge;
    return !e->out->visit_cone || e->out->visit_cone(e->out->visitor, &cone);
}

/* Then two orientation tests tell whether a vertex is inside it. An implicit source is not tested,
 * since that could refine it. */
static bool is_open_and_convex(const expander *e, taut_visibility_cone cone)
{
    return e->source->implicit || taut_orient(&(taut_kernel){.filters = true}, e->source,
                                              taut_vertex_point(e->domain, cone.right),
                                              taut_vertex_point(e->domain, cone.left)) > 0;
}

/* Follows a cone up to an obstacle edge. Where it is split, the right half goes on and the left one
 * waits. A tangent sector is an interval of directions, so a ray between two of one sector is in
 * that sector. */
static void follow(expander *e, taut_visibility_cone cone)
{
    const taut_half_edge *half_edges = e->domain->triangulation.at;
    const taut_point *points = e->domain->boundary.points.at;
    while (cone.right_tangent_sector != TAUT_TANGENT_SECTOR_MIDDLE ||
           cone.left_tangent_sector != TAUT_TANGENT_SECTOR_MIDDLE) {
        TAUT_INVARIANT(is_open_and_convex(e, cone));
        const taut_half_edge *exit = &half_edges[cone.half_edge];
        if (exit->obstacle_edge >= 0) {
            if (e->out->wants_windows)
                TAUT_PUSH(&e->out->windows,
                          (taut_window){exit->obstacle_edge, cone.right, cone.left});
            return;
        }
        if (!add_cone(e, cone, exit->twin))
            return;
        int left_exit = taut_previous(exit->twin), apex = half_edges[left_exit].origin;
        if (taut_orient(e->kernel, e->source, &points[cone.right], &points[apex]) <= 0) {
            cone.half_edge = left_exit;
            continue;
        }
        cone.half_edge = taut_next(exit->twin);
        if (taut_orient(e->kernel, e->source, &points[cone.left], &points[apex]) >= 0)
            continue;
        taut_tangent_sector sector = cone.right_tangent_sector == cone.left_tangent_sector
                                         ? cone.left_tangent_sector
                                         : tangent_sector_of_vertex(e, apex);
        TAUT_PUSH(&e->out->pending, (taut_visibility_cone){left_exit, apex, cone.left, sector,
                                                           cone.left_tangent_sector});
        cone.left = apex;
        cone.left_tangent_sector = sector;
    }
}

/* Looks through a half-edge that is wholly visible. A waiting cone's right ray always runs through
 * the origin of its half-edge. */
static void look_through(expander *e, int h)
{
    const taut_half_edge *half_edges = e->domain->triangulation.at;
    int right = half_edges[h].origin, left = half_edges[taut_next(h)].origin;
    TAUT_PUSH(&e->out->pending,
              (taut_visibility_cone){h, right, left, tangent_sector_of_vertex(e, right),
                                     tangent_sector_of_vertex(e, left)});
    add_cone(e, TAUT_LAST(&e->out->pending), h);
    while (e->out->pending.count > 0) {
        taut_visibility_cone cone = TAUT_POP(&e->out->pending);
        add_visible_vertex(e, cone.half_edge, cone.right_tangent_sector);
        follow(e, cone);
    }
}

/* Returns the last corner of the wedge that starts with the given one. */
static int look_into_wedge(expander *e, int h)
{
    const taut_half_edge *half_edges = e->domain->triangulation.at;
    e->wedge = half_edges[h].wedge;
    for (;; h = taut_rotate(half_edges, h)) {
        look_through(e, taut_next(h));
        if (half_edges[taut_previous(h)].obstacle_edge >= 0)
            break;
    }
    add_visible_vertex(e, taut_previous(h),
                       tangent_sector_of_vertex(e, half_edges[taut_previous(h)].origin));
    if (e->out->wants_windows)
        TAUT_PUSH(&e->out->windows, (taut_window){-1, -1, -1});
    return h;
}

static void look_round_vertex(expander *e, int vertex)
{
    const taut_half_edge *half_edges = e->domain->triangulation.at;
    int h = e->domain->vertices[vertex].half_edge;
    for (int i = 0; i < e->domain->vertices[vertex].wedges; i++) {
        while (half_edges[h].wedge < 0)
            h = taut_rotate(half_edges, h);
        h = taut_rotate(half_edges, look_into_wedge(e, h));
    }
}

void taut_expand(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                 const taut_site *site)
{
    expander e = {expansion, kernel, domain, site->point, -1, -1, NULL, TAUT_TANGENT_SECTOR_MIDDLE};
    int h = site->half_edge;
    taut_half_edge here = domain->triangulation.at[h];
    expansion->seen.count = expansion->windows.count = 0;
    if (site->kind == TAUT_AT_VERTEX) {
        look_round_vertex(&e, here.origin);
        return;
    }
    look_through(&e, taut_next(h));
    look_through(&e, taut_previous(h));
    if (site->kind == TAUT_IN_TRIANGLE) {
        look_through(&e, h);
    } else if (here.obstacle_edge >= 0) {
        add_visible_vertex(&e, h, TAUT_TANGENT_SECTOR_LOW);
    } else {
        look_through(&e, taut_next(here.twin));
        look_through(&e, taut_previous(here.twin));
    }
}

void taut_expand_shadow(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                        int vertex, const taut_point *from, taut_tangent_sector arrival)
{
    expander e = {expansion, kernel, domain, taut_vertex_point(domain, vertex),
                  vertex,    -1,     from,   arrival};
    expansion->seen.count = expansion->windows.count = 0;
    look_into_wedge(&e, domain->edges[domain->vertices[vertex].wide_wedge].half_edge);
}

/* The shadow starts at the obstacle edge opposite to the arrival, which is at one end of the
 * list. */
void taut_pick_shadow(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                      int vertex, const taut_point *from, taut_tangent_sector arrival,
                      const taut_visible_vertices *tangents)
{
    expander e = {expansion, kernel, domain, taut_vertex_point(domain, vertex),
                  vertex,    -1,     from,   arrival};
    expansion->seen.count = expansion->windows.count = 0;
    int count = 0, last = tangents->count - 1;
    for (; count <= last; count++) {
        taut_visible_vertex seen =
            tangents->at[arrival == TAUT_TANGENT_SECTOR_LOW ? last - count : count];
        int other = domain->triangulation.at[seen.corner].origin;
        if (!is_in_shadow(&e, taut_vertex_point(domain, other), seen.tangent_sector))
            break;
    }
    const taut_visible_vertex *shadow =
        tangents->at + (arrival == TAUT_TANGENT_SECTOR_LOW ? last + 1 - count : 0);
    for (int i = 0; i < count; i++)
        TAUT_PUSH(&expansion->seen, shadow[i]);
}

void taut_expand_tangents(taut_expansion *expansion, taut_kernel *kernel, const taut_domain *domain,
                          int vertex)
{
    taut_expand_shadow(expansion, kernel, domain, vertex, NULL, TAUT_TANGENT_SECTOR_MIDDLE);
}
