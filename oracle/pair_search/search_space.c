#include "oracle/pair_search/search_space.h"

#include "exact/support/sets.h"
#include "oracle/domain/component.h"

static const taut_half_edge *half_edge_at(const taut_search_space *space, int half_edge)
{
    return &space->domain->triangulation.at[half_edge];
}

/* The corners are those of a triangle from one half-edge on. */
static void add_simplex(taut_search_space *space, int dimension, int half_edge, int only_wedge)
{
    static const taut_site_kind kinds[] = {TAUT_AT_VERTEX, TAUT_ON_HALF_EDGE, TAUT_IN_TRIANGLE};
    taut_simplex simplex = {
        {.dimension = dimension}, {NULL, kinds[dimension], half_edge}, {-1, -1, -1}, only_wedge};
    for (int i = 0; i <= dimension; i++, half_edge = taut_next(half_edge)) {
        simplex.param.corners[i] =
            taut_vertex_point(space->domain, half_edge_at(space, half_edge)->origin);
        simplex.wedges[i] = half_edge_at(space, half_edge)->wedge;
    }
    TAUT_PUSH(&space->simplices, simplex);
}

static void list_simplices(taut_search_space *space, int component)
{
    const taut_domain *domain = space->domain;
    bool *listed = TAUT_NEW(bool, taut_vertex_count(domain));
    for (int edge = 0; edge < taut_edge_count(domain); edge++) {
        int vertex = taut_edge_from(domain, edge);
        bool is_split = domain->pinches_blocked && domain->vertices[vertex].wedges > 1;
        if (!taut_edge_is_in(domain, edge, component))
            continue;
        if (is_split || !listed[vertex])
            add_simplex(space, 0, domain->edges[edge].half_edge, is_split ? edge : -1);
        listed[vertex] = true;
        add_simplex(space, 1, domain->edges[edge].half_edge, -1);
    }
    free(listed);
    space->boundary_simplices = space->simplices.count;
    for (int h = 0; h < domain->triangulation.count; h += 3)
        if (half_edge_at(space, h)->wedge >= 0 &&
            taut_edge_is_in(domain, half_edge_at(space, h)->wedge, component))
            add_simplex(space, 2, h, -1);
}

/* A point within a simplex is a mean of its corners, computed in a few roundings. */
static void set_scale(taut_search_space *space)
{
    const taut_domain *domain = space->domain;
    const taut_box *bounds = &domain->bounds;
    space->shift = ilogb(taut_distance_bounds(&bounds->low, &bounds->high).high) + 1;
    space->extent = ldexp(1, space->shift);
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
        const taut_point *point = taut_vertex_point(domain, vertex);
        space->coordinate_error =
            fmax(space->coordinate_error,
                 2 * point->error + 16 * TAUT_EPS * (fabs(point->x) + fabs(point->y)));
    }
    fmpq xy[2] = {{0, 1}, {0, 1}}, side = {1, 1};
    taut_rational_scale(&side, 2, space->shift);
    space->whole_plane.dimension = 2;
    for (int i = 0; i < 3; i++) {
        taut_point_get_rationals(&xy[0], &xy[1], &bounds->low);
        if (i > 0)
            fmpq_add(&xy[i - 1], &xy[i - 1], &side);
        taut_point_init(&space->axes[i]);
        taut_point_set_rationals(&space->axes[i], &xy[0], &xy[1]);
        space->whole_plane.corners[i] = &space->axes[i];
    }
    fmpq_clear(&xy[0]);
    fmpq_clear(&xy[1]);
    fmpq_clear(&side);
}

/* A triangle's least height is twice its area over its longest edge. */
static double width_of(const taut_search_space *space, int triangle)
{
    const taut_point *corners[3];
    double longest = 0;
    for (int i = 0; i < 3; i++)
        corners[i] =
            taut_vertex_point(space->domain, half_edge_at(space, 3 * triangle + i)->origin);
    for (int i = 0; i < 3; i++)
        longest = fmax(longest, taut_distance_bounds(corners[i], corners[(i + 1) % 3]).high);
    double area = (corners[1]->x - corners[0]->x) * (corners[2]->y - corners[0]->y) -
                  (corners[1]->y - corners[0]->y) * (corners[2]->x - corners[0]->x);
    return fabs(area) / longest - taut_rounding_slack(space);
}

/* An obstacle is as wide as its widest triangle, at least. No paths enclose the one outside. */
static void measure_obstacles(taut_search_space *space)
{
    int count = taut_triangle_count(space->domain), *obstacles = taut_sets_new(count + 1);
    double *widths = TAUT_NEW(double, count + 1);
    for (int h = 0; h < 3 * count; h++) {
        const taut_half_edge *half_edge = half_edge_at(space, h);
        if (half_edge->wedge < 0 && half_edge->obstacle_edge < 0)
            taut_sets_unite(obstacles, 1 + h / 3,
                            half_edge->twin < 0 ? 0 : 1 + half_edge->twin / 3);
    }
    for (int triangle = 0; triangle < count; triangle++) {
        int obstacle = taut_sets_find(obstacles, 1 + triangle);
        if (obstacle > 0)
            widths[obstacle] = fmax(widths[obstacle], width_of(space, triangle));
    }
    space->thinnest = INFINITY;
    for (int triangle = 0; triangle < count; triangle++)
        if (obstacles[1 + triangle] == 1 + triangle && half_edge_at(space, 3 * triangle)->wedge < 0)
            space->thinnest = fmin(space->thinnest, widths[1 + triangle]);
    free(obstacles);
    free(widths);
}

typedef struct {
    taut_anchor_cones *cones; /* by triangle */
    int vertex;
} cone_collector;

static bool keep_cone(void *data, const taut_visibility_cone *cone)
{
    const cone_collector *c = data;
    TAUT_PUSH(&c->cones[cone->half_edge / 3],
              (taut_anchor_cone){c->vertex, cone->right, cone->left});
    return true;
}

/* No path from inside a triangle bends first at a flat vertex. */
static void collect_cones(taut_expansion *view, taut_kernel *kernel, const taut_domain *domain,
                          int vertex)
{
    const taut_vertex *corner = &domain->vertices[vertex];
    taut_site site = taut_vertex_site(domain, vertex);
    if (taut_is_open_pinch(domain, vertex))
        taut_expand(view, kernel, domain, &site);
    else if (taut_orient(kernel, taut_vertex_point(domain, corner->before), site.point,
                         taut_vertex_point(domain, corner->after)) != 0)
        taut_expand_tangents(view, kernel, domain, vertex);
}

taut_status taut_search_space_init(taut_search_space *space, taut_context *context,
                                   const taut_domain *domain, int component)
{
    *space = (taut_search_space){.domain = domain,
                                 .cones = TAUT_NEW(taut_anchor_cones, taut_triangle_count(domain)),
                                 .index_of = taut_filled(taut_vertex_count(domain), -1)};
    list_simplices(space, component);
    set_scale(space);
    measure_obstacles(space);
    cone_collector c = {space->cones, 0};
    taut_expansion view = {.visit_cone = keep_cone, .visitor = &c};
    taut_status status = TAUT_OK;
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
        if (!taut_is_node(domain, vertex))
            continue;
        space->index_of[c.vertex = vertex] = space->anchor_count++;
        status = status == TAUT_OK ? taut_poll(context) : status;
        if (status == TAUT_OK)
            collect_cones(&view, &context->kernel, domain, vertex);
    }
    taut_expansion_clear(&view);
    space->rows = taut_allocate((size_t)space->anchor_count, sizeof *space->rows);
    return status;
}

void taut_search_space_clear(taut_search_space *space)
{
    if (!space->domain)
        return;
    for (int i = 0; i < taut_triangle_count(space->domain); i++)
        TAUT_RELEASE(&space->cones[i]);
    for (int i = 0; i < space->anchor_count; i++)
        free(atomic_load(&space->rows[i]));
    for (int i = 0; i < 3; i++)
        taut_point_clear(&space->axes[i]);
    TAUT_RELEASE(&space->simplices);
    free(space->cones);
    free(space->index_of);
    free(space->rows);
}

taut_simplex taut_simplex_of_point(taut_kernel *kernel, const taut_domain *domain,
                                   const taut_point *point)
{
    return (taut_simplex){
        {.corners = {point}}, taut_locate(kernel, domain, point), {-1, -1, -1}, -1};
}

/* The anchors that a point sees; and by vertex, whether it sees that at all. */
static void add_seen(taut_anchor_cones *cones, int *sees, taut_kernel *kernel,
                     const taut_domain *domain, taut_site site, int only_wedge)
{
    taut_expansion view = {0};
    taut_expand(&view, kernel, domain, &site);
    for (int i = 0; i < view.seen.count; i++) {
        taut_link link;
        if (sees)
            sees[domain->triangulation.at[view.seen.at[i].corner].origin] = 1;
        if ((only_wedge < 0 || view.seen.at[i].wedge == only_wedge) &&
            taut_link_to_corner(&link, kernel, domain, site.point, view.seen.at[i].corner))
            TAUT_PUSH(cones, (taut_anchor_cone){link.to, -1, -1});
    }
    taut_expansion_clear(&view);
}

/* What only one end sees lies behind another anchor from where that changes, and so is not needed.
 */
static void add_seen_from_ends(taut_anchor_cones *cones, taut_kernel *kernel,
                               const taut_domain *domain, const taut_simplex *simplex)
{
    int count = taut_vertex_count(domain), *sees = TAUT_NEW(int, 2 * (size_t)count), kept = 0;
    for (int end = 0; end < 2; end++)
        add_seen(cones, sees + (ptrdiff_t)end * count, kernel, domain,
                 taut_locate(kernel, domain, simplex->param.corners[end]), -1);
    for (int i = 0; i < cones->count; i++) {
        int anchor = cones->at[i].anchor;
        if (sees[anchor] && sees[count + anchor])
            cones->at[kept++] = cones->at[i];
        sees[anchor] = 0;
    }
    cones->count = kept;
    free(sees);
}

void taut_simplex_cones(taut_anchor_cones *cones, taut_kernel *kernel,
                        const taut_search_space *space, const taut_simplex *simplex)
{
    cones->count = 0;
    taut_site site = simplex->site;
    site.point = simplex->param.corners[0];
    if (site.half_edge < 0) {
        add_seen_from_ends(cones, kernel, space->domain, simplex);
    } else if (simplex->param.dimension == 0) {
        add_seen(cones, NULL, kernel, space->domain, site, simplex->only_wedge);
    } else {
        const taut_anchor_cones *own = &space->cones[site.half_edge / 3];
        for (int i = 0; i < own->count; i++)
            TAUT_PUSH(cones, own->at[i]);
    }
}
