#include "oracle/decomp/envelope/atlas.h"

#include "exact/support/sets.h"
#include "oracle/domain/component.h"

static const taut_half_edge *half_edge_at(const taut_atlas *atlas, int half_edge)
{
    return &atlas->domain->triangulation.at[half_edge];
}

/* The corners are those of a triangle from one half-edge on. */
static void add_part(taut_atlas *atlas, int dimension, int half_edge, int only_wedge)
{
    static const taut_site_kind kinds[] = {TAUT_AT_VERTEX, TAUT_ON_HALF_EDGE, TAUT_IN_TRIANGLE};
    taut_part part = {
        {.dimension = dimension}, {NULL, kinds[dimension], half_edge}, {-1, -1, -1}, only_wedge};
    for (int i = 0; i <= dimension; i++, half_edge = taut_next(half_edge)) {
        part.patch.corners[i] =
            taut_vertex_point(atlas->domain, half_edge_at(atlas, half_edge)->origin);
        part.wedges[i] = half_edge_at(atlas, half_edge)->wedge;
    }
    TAUT_PUSH(&atlas->parts, part);
}

static void list_parts(taut_atlas *atlas, int component)
{
    const taut_domain *domain = atlas->domain;
    bool *listed = TAUT_NEW(bool, taut_vertex_count(domain));
    for (int edge = 0; edge < taut_edge_count(domain); edge++) {
        int vertex = taut_edge_from(domain, edge);
        bool is_split = domain->pinches_blocked && domain->vertices[vertex].wedges > 1;
        if (!taut_edge_is_in(domain, edge, component))
            continue;
        if (is_split || !listed[vertex])
            add_part(atlas, 0, domain->edges[edge].half_edge, is_split ? edge : -1);
        listed[vertex] = true;
        add_part(atlas, 1, domain->edges[edge].half_edge, -1);
    }
    free(listed);
    atlas->boundary_parts = atlas->parts.count;
    for (int h = 0; h < domain->triangulation.count; h += 3)
        if (half_edge_at(atlas, h)->wedge >= 0 &&
            taut_edge_is_in(domain, half_edge_at(atlas, h)->wedge, component))
            add_part(atlas, 2, h, -1);
}

/* A point within a part is a mean of its corners, computed in a few roundings. */
static void set_scale(taut_atlas *atlas)
{
    const taut_domain *domain = atlas->domain;
    const taut_box *bounds = &domain->bounds;
    atlas->shift = ilogb(taut_distance_bounds(&bounds->low, &bounds->high).high) + 1;
    atlas->extent = ldexp(1, atlas->shift);
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
        const taut_point *point = taut_vertex_point(domain, vertex);
        atlas->blur =
            fmax(atlas->blur, 2 * point->error + 16 * TAUT_EPS * (fabs(point->x) + fabs(point->y)));
    }
    fmpq xy[2] = {{0, 1}, {0, 1}}, side = {1, 1};
    taut_rational_scale(&side, 2, atlas->shift);
    atlas->plane.dimension = 2;
    for (int i = 0; i < 3; i++) {
        taut_point_get_rationals(&xy[0], &xy[1], &bounds->low);
        if (i > 0)
            fmpq_add(&xy[i - 1], &xy[i - 1], &side);
        taut_point_init(&atlas->axes[i]);
        taut_point_set_rationals(&atlas->axes[i], &xy[0], &xy[1]);
        atlas->plane.corners[i] = &atlas->axes[i];
    }
    fmpq_clear(&xy[0]);
    fmpq_clear(&xy[1]);
    fmpq_clear(&side);
}

/* A triangle's least height is twice its area over its longest edge. */
static double width_of(const taut_atlas *atlas, int triangle)
{
    const taut_point *corners[3];
    double longest = 0;
    for (int i = 0; i < 3; i++)
        corners[i] =
            taut_vertex_point(atlas->domain, half_edge_at(atlas, 3 * triangle + i)->origin);
    for (int i = 0; i < 3; i++)
        longest = fmax(longest, taut_distance_bounds(corners[i], corners[(i + 1) % 3]).high);
    double area = (corners[1]->x - corners[0]->x) * (corners[2]->y - corners[0]->y) -
                  (corners[1]->y - corners[0]->y) * (corners[2]->x - corners[0]->x);
    return fabs(area) / longest - taut_atlas_slack(atlas);
}

/* An obstacle is as wide as its widest triangle, at least. No paths enclose the one outside. */
static void measure_obstacles(taut_atlas *atlas)
{
    int count = taut_triangle_count(atlas->domain), *obstacles = taut_sets_new(count + 1);
    double *widths = TAUT_NEW(double, count + 1);
    for (int h = 0; h < 3 * count; h++) {
        const taut_half_edge *half_edge = half_edge_at(atlas, h);
        if (half_edge->wedge < 0 && half_edge->wall < 0)
            taut_sets_unite(obstacles, 1 + h / 3,
                            half_edge->twin < 0 ? 0 : 1 + half_edge->twin / 3);
    }
    for (int triangle = 0; triangle < count; triangle++) {
        int obstacle = taut_sets_find(obstacles, 1 + triangle);
        if (obstacle > 0)
            widths[obstacle] = fmax(widths[obstacle], width_of(atlas, triangle));
    }
    atlas->thinnest = INFINITY;
    for (int triangle = 0; triangle < count; triangle++)
        if (obstacles[1 + triangle] == 1 + triangle && half_edge_at(atlas, 3 * triangle)->wedge < 0)
            atlas->thinnest = fmin(atlas->thinnest, widths[1 + triangle]);
    free(obstacles);
    free(widths);
}

typedef struct {
    taut_beams *beams; /* by triangle */
    int vertex;
} caster;

static bool keep_beam(void *data, const taut_cone *beam)
{
    const caster *c = data;
    TAUT_PUSH(&c->beams[beam->half_edge / 3], (taut_beam){c->vertex, beam->right, beam->left});
    return true;
}

/* No path from inside a triangle bends first at a flat vertex. */
static void cast_beams(taut_expansion *view, taut_kernel *kernel, const taut_domain *domain,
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

taut_status taut_atlas_init(taut_atlas *atlas, taut_context *context, const taut_domain *domain,
                            int component)
{
    *atlas = (taut_atlas){.domain = domain,
                          .beams = TAUT_NEW(taut_beams, taut_triangle_count(domain)),
                          .node_of = taut_filled(taut_vertex_count(domain), -1)};
    list_parts(atlas, component);
    set_scale(atlas);
    measure_obstacles(atlas);
    caster c = {atlas->beams, 0};
    taut_expansion view = {.take_beam = keep_beam, .taker = &c};
    taut_status status = TAUT_OK;
    for (int vertex = 0; vertex < taut_vertex_count(domain); vertex++) {
        if (!taut_is_node(domain, vertex))
            continue;
        atlas->node_of[c.vertex = vertex] = atlas->nodes++;
        status = status == TAUT_OK ? taut_poll(context) : status;
        if (status == TAUT_OK)
            cast_beams(&view, &context->kernel, domain, vertex);
    }
    taut_expansion_clear(&view);
    atlas->rows = taut_allocate((size_t)atlas->nodes, sizeof *atlas->rows);
    return status;
}

void taut_atlas_clear(taut_atlas *atlas)
{
    if (!atlas->domain)
        return;
    for (int i = 0; i < taut_triangle_count(atlas->domain); i++)
        TAUT_RELEASE(&atlas->beams[i]);
    for (int i = 0; i < atlas->nodes; i++)
        free(atomic_load(&atlas->rows[i]));
    for (int i = 0; i < 3; i++)
        taut_point_clear(&atlas->axes[i]);
    TAUT_RELEASE(&atlas->parts);
    free(atlas->beams);
    free(atlas->node_of);
    free(atlas->rows);
}

taut_part taut_part_of_point(taut_kernel *kernel, const taut_domain *domain,
                             const taut_point *point)
{
    return (taut_part){{.corners = {point}}, taut_locate(kernel, domain, point), {-1, -1, -1}, -1};
}

/* The anchors that a point sees; and by vertex, whether it sees that at all. */
static void add_seen(taut_beams *beams, int *sees, taut_kernel *kernel, const taut_domain *domain,
                     taut_site site, int only_wedge)
{
    taut_expansion view = {0};
    taut_expand(&view, kernel, domain, &site);
    for (int i = 0; i < view.seen.count; i++) {
        taut_link link;
        if (sees)
            sees[domain->triangulation.at[view.seen.at[i].corner].origin] = 1;
        if ((only_wedge < 0 || view.seen.at[i].wedge == only_wedge) &&
            taut_link_to_corner(&link, kernel, domain, site.point, view.seen.at[i].corner))
            TAUT_PUSH(beams, (taut_beam){link.to, -1, -1});
    }
    taut_expansion_clear(&view);
}

/* What only one end sees lies behind another anchor from where that changes, and so is not needed.
 */
static void add_seen_from_ends(taut_beams *beams, taut_kernel *kernel, const taut_domain *domain,
                               const taut_part *part)
{
    int count = taut_vertex_count(domain), *sees = TAUT_NEW(int, 2 * (size_t)count), kept = 0;
    for (int end = 0; end < 2; end++)
        add_seen(beams, sees + (ptrdiff_t)end * count, kernel, domain,
                 taut_locate(kernel, domain, part->patch.corners[end]), -1);
    for (int i = 0; i < beams->count; i++) {
        int anchor = beams->at[i].anchor;
        if (sees[anchor] && sees[count + anchor])
            beams->at[kept++] = beams->at[i];
        sees[anchor] = 0;
    }
    beams->count = kept;
    free(sees);
}

void taut_part_beams(taut_beams *beams, taut_kernel *kernel, const taut_atlas *atlas,
                     const taut_part *part)
{
    beams->count = 0;
    taut_site site = part->site;
    site.point = part->patch.corners[0];
    if (site.half_edge < 0) {
        add_seen_from_ends(beams, kernel, atlas->domain, part);
    } else if (part->patch.dimension == 0) {
        add_seen(beams, NULL, kernel, atlas->domain, site, part->only_wedge);
    } else {
        const taut_beams *own = &atlas->beams[site.half_edge / 3];
        for (int i = 0; i < own->count; i++)
            TAUT_PUSH(beams, own->at[i]);
    }
}
