/* Cuts every edge at every vertex, and keeps the pieces that are free on exactly one side. */
#include "tests/reference/domain.h"
#include "tests/reference/support.h"

bool ref_is_free(ref_domain *d, const ref_point *p, int nudge)
{
    return ref_shape_covers(&d->shape, p, nudge) != d->obstacles;
}

/* Takes p over. The vertices stay sorted, so those on an edge come in their order along it. */
static void add_vertex(ref_domain *d, ref_point *p)
{
    size_t at = 0;
    while (at < d->vertex_count && ref_compare(&d->vertices[at].point, p) < 0)
        at++;
    if (at < d->vertex_count && !ref_compare(&d->vertices[at].point, p)) {
        ref_point_clear(p);
        return;
    }
    d->vertices = ref_resize(d->vertices, d->vertex_count + 1, sizeof *d->vertices);
    for (size_t i = d->vertex_count++; i > at; i--)
        d->vertices[i] = d->vertices[i - 1];
    d->vertices[at] = (ref_place){.point = *p};
}

static bool straddles(const ref_edge *edge, ref_line *line)
{
    return ref_side(line, &edge->from) * ref_side(line, &edge->to) < 0;
}

static void find_vertices(ref_domain *d)
{
    ref_edge *edges = d->shape.edges;
    for (size_t i = 0; i < d->shape.edge_count; i++) {
        ref_point p;
        ref_point_init(&p, edges[i].from.x, edges[i].from.y);
        add_vertex(d, &p);
        for (size_t j = 0; j < i; j++) {
            if (straddles(&edges[i], &edges[j].line) && straddles(&edges[j], &edges[i].line)) {
                ref_point_init_crossing(&p, &edges[i].line, &edges[j].line);
                add_vertex(d, &p);
            }
        }
    }
}

/* Edges that run along each other yield the same piece, which is one wall. */
static void add_wall(ref_domain *d, size_t from, size_t to)
{
    for (size_t i = 0; i < d->wall_count; i++)
        if (d->walls[i].from == from && d->walls[i].to == to)
            return;
    ref_wall *wall = REF_PUSH(d->walls, d->wall_count);
    wall->from = from;
    wall->to = to;
    ref_line_init(&wall->line, &d->vertices[from].point, &d->vertices[to].point);
}

/* No edge crosses a piece, so the two nudges of its middle speak for the whole of its two sides. */
static void add_piece(ref_domain *d, size_t a, size_t b)
{
    ref_point middle;
    ref_line line;
    ref_point_init_middle(&middle, &d->vertices[a].point, &d->vertices[b].point);
    ref_line_init(&line, &d->vertices[a].point, &d->vertices[b].point);
    int leftwards = ref_nudged_side(&line, &middle, 1);
    bool left = ref_is_free(d, &middle, leftwards), right = ref_is_free(d, &middle, -leftwards);
    if (left && !right)
        add_wall(d, a, b);
    if (right && !left)
        add_wall(d, b, a);
    ref_line_clear(&line);
    ref_point_clear(&middle);
}

static void cut_edge(ref_domain *d, ref_edge *edge)
{
    size_t none = d->vertex_count, previous = none;
    for (size_t i = 0; i < d->vertex_count; i++) {
        const ref_point *p = &d->vertices[i].point;
        if (ref_side(&edge->line, p) || ref_compare(&edge->from, p) * ref_compare(p, &edge->to) < 0)
            continue;
        if (previous != none)
            add_piece(d, previous, i);
        previous = i;
    }
}

void ref_domain_init(ref_domain *d, const char *wkt, bool blocked, bool obstacles)
{
    *d = (ref_domain){.blocked = blocked, .obstacles = obstacles};
    ref_read_shape(&d->shape, wkt);
    find_vertices(d);
    for (size_t i = 0; i < d->shape.edge_count; i++)
        cut_edge(d, &d->shape.edges[i]);
    for (size_t i = 0; i < d->vertex_count; i++)
        ref_locate(&d->vertices[i], d);
}

void ref_domain_clear(ref_domain *d)
{
    for (size_t i = 0; i < d->vertex_count; i++)
        ref_place_clear(&d->vertices[i]);
    for (size_t i = 0; i < d->wall_count; i++)
        ref_line_clear(&d->walls[i].line);
    free(d->vertices);
    free(d->walls);
    ref_shape_clear(&d->shape);
}
