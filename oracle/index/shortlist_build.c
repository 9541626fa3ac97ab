/* Builds the shortlists of an obstacle edge. For each map interval, visibility cones are expanded
 * through the triangulation from the source and from each root. A cone is listed in each triangle
 * that it enters, and ends where a path round a corner of a triangle is proved shorter for all of
 * it. That is O(n) expansions for each map interval.
 *
 * The cones of an interval's sample are those of all its sources. They could change only as the
 * source lines up with a vertex and another that is seen behind it, and then the tree would change
 * too. */
#include "exact/support/table.h"
#include "filters/ball.h"
#include "filters/predicates.h"
#include "oracle/index/shortlist.h"

typedef struct {
    taut_shortlist_entry entry;
    int triangle;
} listed_entry;

typedef struct {
    const taut_domain *domain;
    taut_kernel *kernel;
    bool with_inside;
    TAUT_ARRAY(listed_entry) found;
    taut_table latest; /* from a triangle, a DAG node and two rays to their last entry */

    const taut_sample_tree *sample_tree;
    int interval;
    double source_radius; /* how far the interval's sources may be from its sample */
    int vertex;           /* at the apex of the cones, or TAUT_SOURCE */
    const taut_point *root;
    const taut_generator_paths *own;
} lister;

void taut_sample_tree_init(taut_sample_tree *sample_tree, const taut_tree *tree,
                           const int *dag_nodes)
{
    int generators = taut_source_generator(tree) + 1;
    *sample_tree = (taut_sample_tree){.site = {NULL, tree->site.kind, tree->site.half_edge},
                                      .generators = TAUT_NEW(taut_generator_paths, generators)};
    taut_point_init(&sample_tree->source);
    taut_point_set(&sample_tree->source, &tree->source);
    for (int generator = 0; generator < generators; generator++) {
        int node = tree->node_of[generator];
        if (node < 0)
            continue;
        const taut_label *label = taut_generator_label(tree, generator);
        sample_tree->generators[generator] =
            (taut_generator_paths){label->length, dag_nodes[node], tree->nodes.at[node].anchor,
                                   node ? tree->labels.all.at[label->parent].vertex : TAUT_SOURCE};
    }
}

void taut_sample_tree_clear(taut_sample_tree *sample_tree)
{
    taut_point_clear(&sample_tree->source);
    free(sample_tree->generators);
}

static void set_vector(taut_ball instruction[2], const taut_point *from, const taut_point *to)
{
    instruction[0] = taut_ball_rounded(to->x - from->x, from->error + to->error);
    instruction[1] = taut_ball_rounded(to->y - from->y, from->error + to->error);
}

static taut_ball cross_of(const taut_ball a[2], const taut_ball b[2])
{
    return taut_ball_subtract(taut_ball_multiply(a[0], b[1]), taut_ball_multiply(a[1], b[0]));
}

/* from + parameter (to - from), for predicates in doubles only. */
static taut_point point_between(const taut_point *from, const taut_point *to, double parameter)
{
    taut_ball at[2];
    set_vector(at, from, to);
    for (int v = 0; v < 2; v++)
        at[v] = taut_ball_add(taut_point_ball(from, v),
                              taut_ball_multiply(at[v], (taut_ball){parameter, 0}));
    return (taut_point){
        .x = at[0].middle, .y = at[1].middle, .error = fmax(at[0].radius, at[1].radius)};
}

/* Whether the path through a corner c is shorter for all of a cone that crosses a triangle's side
 * at c. For the cone's root r, the advantage d(s, r) + |r t| - d(s, c) - |c t| only falls as t
 * moves from c along the side. So it is enough to test it on the cone's far ray, or anywhere past
 * that. Moving the source changes each length by source_radius at most, and two lengths with one
 * anchor alike. */
static bool is_dominated(const lister *l, int corner, int far_end, int far_ray)
{
    const taut_half_edge *near = &l->domain->triangulation.at[corner];
    const taut_generator_paths *to_corner = &l->sample_tree->generators[near->wedge];
    const taut_point *from = taut_vertex_point(l->domain, near->origin),
                     *to = taut_vertex_point(l->domain, far_end);
    if (!to_corner->dag_node)
        return false;
    taut_ball side[2], ray[2], offset[2];
    set_vector(side, from, to);
    set_vector(ray, l->root, taut_vertex_point(l->domain, far_ray));
    set_vector(offset, from, l->root);
    taut_ball parameter = taut_ball_divide(cross_of(offset, ray), cross_of(side, ray));
    taut_point end =
        point_between(from, to, fmin(1, taut_above(parameter.middle + parameter.radius)));
    taut_interval by_corner =
        taut_interval_add(to_corner->length, taut_distance_bounds(from, &end));
    return taut_interval_add(l->own->length, taut_distance_bounds(l->root, &end)).low >
           taut_above(by_corner.high +
                      (to_corner->anchor == l->own->anchor ? 0 : 2 * l->source_radius));
}

static void add_entry(lister *l, int triangle, int right, int left)
{
    int *latest = taut_table_at(&l->latest, (int[]){triangle, l->own->dag_node, right, left});
    if (*latest < 0 || l->found.at[*latest].entry.last + 1 < l->interval) {
        *latest = l->found.count;
        TAUT_PUSH(&l->found, (listed_entry){{(uint16_t)l->interval, 0, (uint16_t)right,
                                             (uint16_t)left, l->own->dag_node},
                                            triangle});
    }
    l->found.at[*latest].entry.last = (uint16_t)l->interval;
}

static bool has_obstacle_edge(const lister *l, int half_edge)
{
    const taut_half_edge *sides = &l->domain->triangulation.at[half_edge - half_edge % 3];
    return sides[0].obstacle_edge >= 0 || sides[1].obstacle_edge >= 0 ||
           sides[2].obstacle_edge >= 0;
}

/* Whether a cone that enters a triangle meets an obstacle edge of that triangle. */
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

/* A cone enters a triangle by its half-edge, which runs from its left to its right; or it starts in
 * that triangle, and sees all of it. */
static bool visit_cone(void *data, const taut_visibility_cone *cone)
{
    lister *l = data;
    const taut_half_edge *half_edges = l->domain->triangulation.at;
    int left = cone->half_edge, right = taut_next(left), triangle = left / 3;
    if (l->vertex == TAUT_SOURCE ? triangle == l->sample_tree->site.half_edge / 3
                                 : half_edges[taut_next(right)].origin == l->vertex) {
        if ((cone->right_tangent_sector != TAUT_TANGENT_SECTOR_MIDDLE ||
             cone->left_tangent_sector != TAUT_TANGENT_SECTOR_MIDDLE) &&
            (l->with_inside || has_obstacle_edge(l, left)))
            add_entry(l, triangle, 0, 0);
        return true;
    }
    if (l->vertex != TAUT_SOURCE && (is_dominated(l, left, half_edges[right].origin, cone->right) ||
                                     is_dominated(l, right, half_edges[left].origin, cone->left)))
        return false;
    if (l->with_inside || meets_obstacle_edge(l, cone))
        add_entry(l, triangle, cone->right, cone->left);
    return true;
}

static void expand_from_all_roots(lister *l, taut_expansion *expansion)
{
    taut_kernel *kernel = l->kernel;
    const taut_domain *domain = l->domain;
    const taut_sample_tree *sample_tree = l->sample_tree;
    for (l->vertex = TAUT_SOURCE; l->vertex < taut_vertex_count(domain); l->vertex++) {
        bool is_source = l->vertex == TAUT_SOURCE;
        taut_site site = is_source ? sample_tree->site : taut_vertex_site(domain, l->vertex);
        l->root = site.point = is_source ? &sample_tree->source : site.point;
        int generator = is_source ? taut_edge_count(domain) : taut_passing_wedge(domain, l->vertex);
        if (generator < 0 || !sample_tree->generators[generator].dag_node)
            continue;
        l->own = &sample_tree->generators[generator];
        if (is_source || taut_is_open_pinch(domain, l->vertex)) {
            taut_expand(expansion, kernel, domain, &site);
            continue;
        }
        const taut_point *before =
            l->own->parent < 0 ? &sample_tree->source : taut_vertex_point(domain, l->own->parent);
        taut_tangent_sector arrival = taut_tangent_sector_of(kernel, domain, l->vertex, before);
        if (arrival != TAUT_TANGENT_SECTOR_MIDDLE)
            taut_expand_shadow(expansion, kernel, domain, l->vertex, before, arrival);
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
    for (const listed_entry *it = l->found.at; it < l->found.at + l->found.count; it++)
        if (sizes[it->triangle] > 0)
            lists->all.at[lists->starts[it->triangle + 1] - sizes[it->triangle]--] = it->entry;
    free(sizes);
}

void taut_shortlists_find(taut_shortlists *lists, taut_kernel *kernel, const taut_domain *domain,
                          const taut_point *const ends[2], const taut_sample_tree *sample_trees,
                          int count, bool with_inside)
{
    if (count > UINT16_MAX || taut_vertex_count(domain) > UINT16_MAX)
        return;
    lister l = {
        .domain = domain, .kernel = kernel, .with_inside = with_inside, .latest = {.width = 4}};
    taut_expansion expansion = {.visit_cone = visit_cone, .visitor = &l};
    for (; l.interval < count && !taut_should_stop(); l.interval++) {
        l.sample_tree = &sample_trees[l.interval];
        TAUT_PUSH(&lists->intervals, l.sample_tree->parameters);
        l.source_radius = 0;
        for (int i = 0; i < 2; i++) {
            taut_point end =
                point_between(ends[0], ends[1],
                              i ? l.sample_tree->parameters.high : l.sample_tree->parameters.low);
            l.source_radius =
                fmax(l.source_radius, taut_distance_bounds(&end, &l.sample_tree->source).high);
        }
        expand_from_all_roots(&l, &expansion);
    }
    if (l.interval == count)
        sort_by_triangle(lists, &l);
    else
        TAUT_RELEASE(&lists->intervals);
    taut_expansion_clear(&expansion);
    taut_table_clear(&l.latest);
    TAUT_RELEASE(&l.found);
}
