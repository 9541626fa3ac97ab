/* Finds the shortlists of an edge. Each stop of each stretch sends its beams through the triangles,
 * until a path by way of a corner is proved to be shorter.
 *
 * The beams of a stretch's sample are those of all its sources. They could change only as the
 * source lines up with a vertex and another that is seen behind it, and so would the tree. */
#include "exact/support/table.h"
#include "filters/ball.h"
#include "filters/predicates.h"
#include "oracle/index/shortlist.h"

typedef struct {
    taut_candidate candidate;
    int triangle;
} finding;

typedef struct {
    const taut_domain *domain;
    taut_kernel *kernel;
    bool with_inside;
    TAUT_ARRAY(finding) found;
    taut_table latest; /* from a triangle, a stop and two rays to a finding */

    const taut_outlook *outlook;
    int interval;
    double play; /* how far its sources may be from the sample */
    int vertex;  /* that looks out, or TAUT_SOURCE */
    const taut_point *root;
    const taut_reach *own;
} lister;

void taut_outlook_init(taut_outlook *outlook, const taut_tree *tree, const int *stops)
{
    int generators = taut_source_generator(tree) + 1;
    *outlook = (taut_outlook){.site = {NULL, tree->site.kind, tree->site.half_edge},
                              .generators = TAUT_NEW(taut_reach, generators)};
    taut_point_init(&outlook->source);
    taut_point_set(&outlook->source, &tree->source);
    for (int generator = 0; generator < generators; generator++) {
        int node = tree->node_of[generator];
        if (node < 0)
            continue;
        const taut_label *label = taut_generator_label(tree, generator);
        outlook->generators[generator] =
            (taut_reach){label->length, stops[node], tree->nodes.at[node].anchor,
                         node ? tree->labels.all.at[label->parent].vertex : TAUT_SOURCE};
    }
}

void taut_outlook_clear(taut_outlook *outlook)
{
    taut_point_clear(&outlook->source);
    free(outlook->generators);
}

static void set_step(taut_ball step[2], const taut_point *from, const taut_point *to)
{
    step[0] = taut_ball_rounded(to->x - from->x, from->error + to->error);
    step[1] = taut_ball_rounded(to->y - from->y, from->error + to->error);
}

static taut_ball cross_of(const taut_ball a[2], const taut_ball b[2])
{
    return taut_ball_subtract(taut_ball_multiply(a[0], b[1]), taut_ball_multiply(a[1], b[0]));
}

/* For predicates in doubles only: the point at a share of the way from one to another. */
static taut_point point_between(const taut_point *from, const taut_point *to, double share)
{
    taut_ball at[2];
    set_step(at, from, to);
    for (int v = 0; v < 2; v++)
        at[v] = taut_ball_add(taut_point_ball(from, v),
                              taut_ball_multiply(at[v], (taut_ball){share, 0}));
    return (taut_point){
        .x = at[0].middle, .y = at[1].middle, .error = fmax(at[0].radius, at[1].radius)};
}

/* Whether the way round one end of a side is shorter for all of a beam that crosses it. Its lead
 * only falls along the side, so it is least on the beam's far ray, or anywhere past that. A source
 * that moves changes each length by as much at most, and two with one anchor alike. */
static bool is_beaten(const lister *l, int corner, int far_end, int far_ray)
{
    const taut_half_edge *near = &l->domain->triangulation.at[corner];
    const taut_reach *rival = &l->outlook->generators[near->wedge];
    const taut_point *from = taut_vertex_point(l->domain, near->origin),
                     *to = taut_vertex_point(l->domain, far_end);
    if (!rival->stop)
        return false;
    taut_ball side[2], ray[2], offset[2];
    set_step(side, from, to);
    set_step(ray, l->root, taut_vertex_point(l->domain, far_ray));
    set_step(offset, from, l->root);
    taut_ball share = taut_ball_divide(cross_of(offset, ray), cross_of(side, ray));
    taut_point end = point_between(from, to, fmin(1, taut_above(share.middle + share.radius)));
    taut_interval by_corner = taut_interval_add(rival->length, taut_distance_bounds(from, &end));
    return taut_interval_add(l->own->length, taut_distance_bounds(l->root, &end)).low >
           taut_above(by_corner.high + (rival->anchor == l->own->anchor ? 0 : 2 * l->play));
}

static void add_candidate(lister *l, int triangle, int right, int left)
{
    int *latest = taut_table_at(&l->latest, (int[]){triangle, l->own->stop, right, left});
    if (*latest < 0 || l->found.at[*latest].candidate.last + 1 < l->interval) {
        *latest = l->found.count;
        TAUT_PUSH(&l->found, (finding){{(uint16_t)l->interval, 0, (uint16_t)right, (uint16_t)left,
                                        l->own->stop},
                                       triangle});
    }
    l->found.at[*latest].candidate.last = (uint16_t)l->interval;
}

static bool has_obstacle_edge(const lister *l, int half_edge)
{
    const taut_half_edge *sides = &l->domain->triangulation.at[half_edge - half_edge % 3];
    return sides[0].obstacle_edge >= 0 || sides[1].obstacle_edge >= 0 ||
           sides[2].obstacle_edge >= 0;
}

/* Of one that enters a triangle, and there. */
static bool meets_obstacle_edge(const lister *l, const taut_visibility_cone *cone)
{
    const taut_half_edge *half_edges = l->domain->triangulation.at;
    int left = taut_previous(cone->half_edge);
    const taut_point *apex = taut_vertex_point(l->domain, half_edges[left].origin);
    return (half_edges[taut_next(cone->half_edge)].obstacle_edge >= 0 &&
            taut_orient(l->kernel, l->root, taut_vertex_point(l->domain, cone->right), apex) > 0) ||
           (half_edges[left].obstacle_edge >= 0 &&
            taut_orient(l->kernel, l->root, taut_vertex_point(l->domain, cone->left), apex) < 0);
}

/* A beam enters by its half-edge, which runs from its left to its right; or it starts in that
 * triangle, and all of this is seen. */
static bool visit_cone(void *data, const taut_visibility_cone *cone)
{
    lister *l = data;
    const taut_half_edge *half_edges = l->domain->triangulation.at;
    int left = cone->half_edge, right = taut_next(left), triangle = left / 3;
    if (l->vertex == TAUT_SOURCE ? triangle == l->outlook->site.half_edge / 3
                                 : half_edges[taut_next(right)].origin == l->vertex) {
        if ((cone->right_tangent_sector != TAUT_TANGENT_SECTOR_MIDDLE ||
             cone->left_tangent_sector != TAUT_TANGENT_SECTOR_MIDDLE) &&
            (l->with_inside || has_obstacle_edge(l, left)))
            add_candidate(l, triangle, 0, 0);
        return true;
    }
    if (l->vertex != TAUT_SOURCE && (is_beaten(l, left, half_edges[right].origin, cone->right) ||
                                     is_beaten(l, right, half_edges[left].origin, cone->left)))
        return false;
    if (l->with_inside || meets_obstacle_edge(l, cone))
        add_candidate(l, triangle, cone->right, cone->left);
    return true;
}

static void look_out(lister *l, taut_expansion *expansion)
{
    taut_kernel *kernel = l->kernel;
    const taut_domain *domain = l->domain;
    const taut_outlook *outlook = l->outlook;
    for (l->vertex = TAUT_SOURCE; l->vertex < taut_vertex_count(domain); l->vertex++) {
        bool is_source = l->vertex == TAUT_SOURCE;
        taut_site site = is_source ? outlook->site : taut_vertex_site(domain, l->vertex);
        l->root = site.point = is_source ? &outlook->source : site.point;
        int generator = is_source ? taut_edge_count(domain) : taut_passing_wedge(domain, l->vertex);
        if (generator < 0 || !outlook->generators[generator].stop)
            continue;
        l->own = &outlook->generators[generator];
        if (is_source || taut_is_open_pinch(domain, l->vertex)) {
            taut_expand(expansion, kernel, domain, &site);
            continue;
        }
        const taut_point *light =
            l->own->parent < 0 ? &outlook->source : taut_vertex_point(domain, l->own->parent);
        taut_tangent_sector arrival = taut_tangent_sector_of(kernel, domain, l->vertex, light);
        if (arrival != TAUT_TANGENT_SECTOR_MIDDLE)
            taut_expand_shadow(expansion, kernel, domain, l->vertex, light, arrival);
    }
}

static void sort_by_triangle(taut_shortlists *lists, const lister *l)
{
    int triangles = taut_triangle_count(l->domain), *sizes = TAUT_NEW(int, triangles);
    lists->starts = TAUT_NEW(int, triangles + 1);
    for (int i = 0; i < l->found.count; i++)
        sizes[l->found.at[i].triangle]++;
    for (int i = 0; i < triangles; i++) {
        sizes[i] = sizes[i] > TAUT_LONGEST_SHORTLIST ? 0 : sizes[i];
        lists->starts[i + 1] = lists->starts[i] + sizes[i];
    }
    lists->all.count = lists->starts[triangles];
    TAUT_RESERVE(&lists->all, lists->all.count);
    for (const finding *it = l->found.at; it < l->found.at + l->found.count; it++)
        if (sizes[it->triangle] > 0)
            lists->all.at[lists->starts[it->triangle + 1] - sizes[it->triangle]--] = it->candidate;
    free(sizes);
}

void taut_shortlists_find(taut_shortlists *lists, taut_kernel *kernel, const taut_domain *domain,
                          const taut_point *const ends[2], const taut_outlook *outlooks, int count,
                          bool with_inside)
{
    if (count > UINT16_MAX || taut_vertex_count(domain) > UINT16_MAX)
        return;
    lister l = {
        .domain = domain, .kernel = kernel, .with_inside = with_inside, .latest = {.width = 4}};
    taut_expansion expansion = {.visit_cone = visit_cone, .visitor = &l};
    for (; l.interval < count && !taut_should_stop(); l.interval++) {
        l.outlook = &outlooks[l.interval];
        TAUT_PUSH(&lists->intervals, l.outlook->shares);
        l.play = 0;
        for (int i = 0; i < 2; i++) {
            taut_point end =
                point_between(ends[0], ends[1], i ? l.outlook->shares.high : l.outlook->shares.low);
            l.play = fmax(l.play, taut_distance_bounds(&end, &l.outlook->source).high);
        }
        look_out(&l, &expansion);
    }
    if (l.interval == count)
        sort_by_triangle(lists, &l);
    else
        TAUT_RELEASE(&lists->intervals);
    taut_expansion_clear(&expansion);
    taut_table_clear(&l.latest);
    TAUT_RELEASE(&l.found);
}
