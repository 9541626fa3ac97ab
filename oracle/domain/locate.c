#include "oracle/domain/locate.h"

#include "exact/support/random.h"
#include "filters/predicates.h"

static int cell_along(double offset, double cells_per_unit, int per_side)
{
    double cell = offset * cells_per_unit;
    return cell > 0 ? (cell < per_side ? (int)cell : per_side - 1) : 0;
}

static int cell_of(const taut_hints *hints, const taut_domain *domain, const taut_point *point)
{
    int column =
        cell_along(point->x - domain->bounds.low.x, hints->cells_per_x, hints->cells_per_side);
    int row =
        cell_along(point->y - domain->bounds.low.y, hints->cells_per_y, hints->cells_per_side);
    return row * hints->cells_per_side + column;
}

static taut_hints empty_hints(const taut_domain *domain, int per_side)
{
    return (taut_hints){per_side, per_side / fmax(domain->bounds.high.x - domain->bounds.low.x, 1),
                        per_side / fmax(domain->bounds.high.y - domain->bounds.low.y, 1),
                        taut_filled(per_side * per_side, -1)};
}

/* Grid cells without a vertex take one from the nearest cell that has one, breadth first. */
void taut_hints_build(taut_domain *domain)
{
    taut_hints *hints = &domain->hints;
    int per_side = 1 + (int)sqrt(taut_vertex_count(domain) / 2.0), cells = per_side * per_side;
    *hints = empty_hints(domain, per_side);
    int *queue = TAUT_NEW(int, cells), count = 0;
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
        int cell = cell_of(hints, domain, taut_vertex_point(domain, vertex));
        if (hints->half_edge[cell] < 0)
            queue[count++] = cell;
        hints->half_edge[cell] = domain->vertices[vertex].half_edge;
    }
    for (int i = 0; i < count; i++) {
        int cell = queue[i], column = cell % per_side;
        const int neighbours[] = {cell - per_side, cell + per_side, cell - (column > 0),
                                  cell + (column < per_side - 1)};
        for (int j = 0; j < 4; j++) {
            int next = neighbours[j];
            if (next >= 0 && next < cells && hints->half_edge[next] < 0) {
                hints->half_edge[next] = hints->half_edge[cell];
                queue[count++] = next;
            }
        }
    }
    free(queue);
}

/* The point is in the closed triangle of h, with these turns from h and the two after it. */
static taut_site classify(const taut_domain *domain, const taut_point *point, int h,
                          const int turns[3])
{
    const taut_half_edge *half_edges = domain->triangulation.at;
    taut_site site = {point, TAUT_IN_TRIANGLE, h};
    for (int i = 0; i < 3; i++, h = taut_next(h)) {
        if (turns[i] == 0 && turns[(i + 2) % 3] == 0)
            return taut_vertex_site(domain, half_edges[h].origin);
        if (turns[i] == 0) {
            site.kind = TAUT_ON_HALF_EDGE;
            site.half_edge = half_edges[h].wedge >= 0 ? h : half_edges[h].twin;
        }
    }
    if (half_edges[site.half_edge].wedge < 0)
        site.kind = TAUT_NOWHERE;
    return site;
}

/* The walk crosses any edge that has the point beyond it. Choosing at random between two makes
 * it end in every triangulation (Devillers, Pion and Teillaud, 2002). */
static taut_site locate_by(const taut_hints *hints, taut_kernel *kernel, const taut_domain *domain,
                           const taut_point *point)
{
    const taut_half_edge *half_edges = domain->triangulation.at;
    const taut_point *points = domain->boundary.points.at;
    taut_box triangulated = {points[taut_vertex_count(domain)],
                             points[taut_vertex_count(domain) + 3]}; /* borrowed */
    if (!taut_box_strictly_contains(&triangulated, kernel, point))
        return (taut_site){point, TAUT_NOWHERE, -1};

    uint64_t random = 0;
    int h = hints->half_edge[cell_of(hints, domain, point)];
    int turns[3] = {taut_orient(kernel, &points[half_edges[h].origin],
                                &points[half_edges[taut_next(h)].origin], point)};
    h = turns[0] < 0 ? half_edges[h].twin : h;
    for (turns[0] = turns[0] != 0;; turns[0] = 1) {
        int next = taut_next(h), last = taut_next(next);
        const taut_point *apex = &points[half_edges[last].origin];
        turns[1] = taut_orient(kernel, &points[half_edges[next].origin], apex, point);
        turns[2] = taut_orient(kernel, apex, &points[half_edges[h].origin], point);
        if (turns[1] >= 0 && turns[2] >= 0)
            return classify(domain, point, h, turns);
        bool by_next = turns[1] < 0 && (turns[2] >= 0 || taut_random(&random) % 2);
        h = half_edges[by_next ? next : last].twin;
    }
}

taut_site taut_locate(taut_kernel *kernel, const taut_domain *domain, const taut_point *point)
{
    return locate_by(&domain->hints, kernel, domain, point);
}

/* A grid cell takes the triangle of a point near its middle. */
taut_hints taut_hints_refine(taut_kernel *kernel, const taut_domain *domain)
{
    enum { PER_SIDE_OVER_SQRT_N = 8, MOST_PER_SIDE = 128 };
    taut_hints fine = empty_hints(
        domain, (int)fmin(PER_SIDE_OVER_SQRT_N * sqrt(taut_vertex_count(domain)), MOST_PER_SIDE));
    for (int cell = 0; cell < fine.cells_per_side * fine.cells_per_side; cell++) {
        int column = cell % fine.cells_per_side, row = cell / fine.cells_per_side;
        taut_point middle;
        taut_point_init(&middle);
        fmpz_set_d(&middle.X, 64 * (domain->bounds.low.x + (column + 0.5) / fine.cells_per_x));
        fmpz_set_d(&middle.Y, 64 * (domain->bounds.low.y + (row + 0.5) / fine.cells_per_y));
        fmpz_set_ui(&middle.W, 64);
        taut_point_normalise(&middle);
        int h = taut_locate(kernel, domain, &middle).half_edge;
        fine.half_edge[cell] = h >= 0 ? h : domain->hints.half_edge[0];
        taut_point_clear(&middle);
    }
    return fine;
}

taut_status taut_locate_hinted(taut_site *site, taut_context *context, const taut_domain *domain,
                               const taut_hints *hints, const taut_point *point, const char *role)
{
    *site = locate_by(hints, &context->kernel, domain, point);
    if (site->kind != TAUT_NOWHERE)
        return TAUT_OK;
    taut_set_message(context, "the %s ", role);
    taut_frame_add_point(&context->message, &domain->frame, point);
    taut_text_format(&context->message, " is outside the domain of %s", domain->name);
    return TAUT_OUTSIDE;
}

static int component_of(const taut_domain *domain, int half_edge)
{
    int wedge = domain->triangulation.at[half_edge].wedge;
    return wedge < 0 ? -1 : domain->edges[wedge].component;
}

/* The next half-edge at a site; the same again, unless that is a pinch. */
static int next_at_site(const taut_domain *domain, const taut_site *site, int half_edge)
{
    int vertex = taut_site_vertex(domain, site);
    bool pinch = vertex >= 0 && domain->vertices[vertex].wedges > 1;
    return pinch ? taut_rotate(domain->triangulation.at, half_edge) : half_edge;
}

bool taut_sites_are_connected(const taut_domain *domain, const taut_site *a, const taut_site *b)
{
    int g = a->half_edge, h = b->half_edge;
    do {
        do {
            if (component_of(domain, g) >= 0 && component_of(domain, g) == component_of(domain, h))
                return true;
        } while ((h = next_at_site(domain, b, h)) != b->half_edge);
    } while ((g = next_at_site(domain, a, g)) != a->half_edge);
    return false;
}

taut_place taut_site_place(const taut_domain *domain, const taut_site *site)
{
    int vertex = taut_site_vertex(domain, site);
    if (site->kind == TAUT_NOWHERE)
        return TAUT_PLACE_OUTSIDE;
    if (vertex >= 0)
        return domain->vertices[vertex].wedges > 1 ? TAUT_PLACE_PINCH : TAUT_PLACE_VERTEX;
    return taut_site_obstacle_edge(domain, site) >= 0 ? TAUT_PLACE_EDGE : TAUT_PLACE_INTERIOR;
}

taut_place taut_domain_locate(taut_context *context, const taut_domain *domain, const taut_xy *xy)
{
    TAUT_CALL(context);
    taut_point point;
    taut_point_init(&point);
    taut_frame_enter(&point, &domain->frame, xy);
    taut_place place = TAUT_PLACE_INTERIOR;
    if (!domain->unbounded ||
        taut_box_strictly_contains(&domain->extent, &context->kernel, &point)) {
        taut_site site = taut_locate(&context->kernel, domain, &point);
        place = taut_site_place(domain, &site);
    }
    taut_point_clear(&point);
    return place;
}
