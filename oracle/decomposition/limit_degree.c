#include "oracle/decomposition/limit_degree.h"

#include "exact/support/sets.h"

/* All subsets of so many vertices are tried. */
enum { MOST_MERGED = 12 };

typedef struct {
    taut_model at[2];
} place;

/* Where a map vertex may be; with none, anywhere. */
typedef struct {
    int count;
    place places[2];
    /* What rays through it may add to its degree: bisectors, and the one ray from the source. */
    int by_bisectors, by_source;
} limit;

typedef struct {
    const taut_map *map;
    const taut_tree *tree;
    const taut_arithmetic *in;
    place source;
    place *corners;        /* by obstacle vertex */
    taut_model *distances; /* by node of the tree */
    limit *limits;         /* by map vertex */
} bounder;

/* The points z = (t - root, |t - root|) with normal . z = value. */
typedef struct {
    taut_model normal[3], value;
} plane;

static place place_of(const bounder *b, const taut_point *point)
{
    int vertex = taut_tree_vertex_at(b->tree, point);
    return vertex < 0 ? b->source : b->corners[vertex];
}

static place root_of(const bounder *b, int generator)
{
    return place_of(b, taut_generator_point(b->tree, generator));
}

static place step(const bounder *b, place from, place to)
{
    return (place){{taut_model_subtract(b->in, to.at[0], from.at[0]),
                    taut_model_subtract(b->in, to.at[1], from.at[1])}};
}

static taut_model dot(const bounder *b, place u, place v)
{
    return taut_model_dot(b->in, u.at[0], v.at[0], u.at[1], v.at[1]);
}

static int turn(const bounder *b, place u, place v)
{
    return taut_model_sign(taut_model_minor(b->in, u.at[0], v.at[1], u.at[1], v.at[0]));
}

static taut_model length(const bounder *b, place u)
{
    return taut_model_sqrt(b->in, dot(b, u, u));
}

static taut_model difference_of_distances(const bounder *b, int generator, int other)
{
    return taut_model_subtract(b->in, b->distances[b->tree->node_of[generator]],
                               b->distances[b->tree->node_of[other]]);
}

static void find_distances(bounder *b)
{
    b->distances[0] = taut_model_of_double(b->in, 0);
    for (int i = 1; i < b->tree->nodes.count; i++) {
        const taut_tree_link *link = &b->tree->links.at[b->tree->nodes.at[i].links.first];
        b->distances[i] = taut_model_add(
            b->in, b->distances[b->tree->node_of[link->from.generator]],
            length(b, step(b, root_of(b, link->from.generator), root_of(b, link->to))));
    }
}

/* ---- The limits of the vertices ---- */

/* With q the step to the other root and d the difference of distances, |t - root| + d = |t - other|
 * gives (q, d) . z = (q . q - d^2) / 2. */
static plane plane_of_tie(const bounder *b, int generator, int other)
{
    place q = step(b, root_of(b, generator), root_of(b, other));
    taut_model d = difference_of_distances(b, generator, other);
    return (plane){
        {q.at[0], q.at[1], d},
        taut_model_scale(b->in,
                         taut_model_subtract(b->in, dot(b, q, q), taut_model_multiply(b->in, d, d)),
                         0.5)};
}

static plane plane_of_obstacle_edge(const bounder *b, int generator, int edge)
{
    place from = b->corners[taut_edge_from(b->tree->domain, edge)],
          along = step(b, from, b->corners[taut_edge_to(b->tree->domain, edge)]),
          normal = {{taut_model_scale(b->in, along.at[1], -1), along.at[0]}};
    return (plane){{normal.at[0], normal.at[1], taut_model_of_double(b->in, 0)},
                   dot(b, normal, step(b, root_of(b, generator), from))};
}

/* u . v, with the last product times a sign. */
static taut_model product(const bounder *b, const taut_model *u, const taut_model *v, int sign)
{
    return (sign > 0 ? taut_model_add
                     : taut_model_subtract)(b->in, taut_model_dot(b->in, u[0], v[0], u[1], v[1]),
                                            taut_model_multiply(b->in, u[2], v[2]));
}

static void cross(taut_model *out, const bounder *b, const taut_model *u, const taut_model *v)
{
    for (int i = 0; i < 3; i++)
        out[i] =
            taut_model_minor(b->in, u[(i + 1) % 3], v[(i + 2) % 3], u[(i + 2) % 3], v[(i + 1) % 3]);
}

/* Adds the point z / w, unless its last link is negative or longer than the domain's diameter,
 * which is below 2. */
static void add_solution(limit *it, const bounder *b, int generator, const taut_model *z,
                         taut_model w)
{
    const taut_arithmetic *in = b->in;
    if (taut_model_sign(z[2]) * taut_model_sign(w) < 0 ||
        taut_model_sign(taut_model_minor(in, z[2], z[2], taut_model_scale(in, w, 8), w)) > 0)
        return;
    taut_model scale = taut_model_inverse(in, w);
    for (int v = 0; v < 2; v++)
        it->places[it->count].at[v] =
            taut_model_add(in, root_of(b, generator).at[v], taut_model_multiply(in, z[v], scale));
    it->count++;
}

/* On an extension, z is a multiple of (u, |u|) for its direction u. */
static void solve_on_ray(limit *it, const bounder *b, const taut_ray *ray, plane other)
{
    place u = step(b, place_of(b, ray->from), place_of(b, ray->to));
    taut_model z[] = {u.at[0], u.at[1], length(b, u)}, w = product(b, other.normal, z, 1);
    for (int i = 0; i < 3; i++)
        z[i] = taut_model_multiply(b->in, z[i], other.value);
    add_solution(it, b, ray->bundle.generator, z, w);
}

/* With n the cross product of their normals, two planes meet in the points (m + k n) / (n . n). On
 * the cone, A k^2 + 2 B k + C = 0, so k = (-B +- root) / A = C / (-B -+ root). */
static void solve_on_cone(limit *it, const bounder *b, int generator, plane first, plane second)
{
    const taut_arithmetic *in = b->in;
    taut_model n[3], m[3], mixed[3], z[3];
    cross(n, b, first.normal, second.normal);
    for (int i = 0; i < 3; i++)
        mixed[i] =
            taut_model_minor(in, first.value, second.normal[i], second.value, first.normal[i]);
    cross(m, b, mixed, n);
    taut_model A = product(b, n, n, -1), B = product(b, m, n, -1), C = product(b, m, m, -1),
               size = taut_model_sqrt(in, taut_model_minor(in, B, B, A, C));
    for (int sign = -1; sign <= 1; sign += 2) {
        taut_model root = taut_model_scale(in, size, sign),
                   other = taut_model_scale(in, taut_model_add(in, B, root), -1);
        bool by_a = taut_model_sign(A) || !taut_model_sign(other);
        taut_model above = by_a ? taut_model_subtract(in, root, B) : C, below = by_a ? A : other;
        for (int i = 0; i < 3; i++)
            z[i] = taut_model_dot(in, m[i], below, n[i], above);
        add_solution(it, b, generator, z, taut_model_multiply(in, product(b, n, n, 1), below));
    }
}

/* Any two of its equations will do. */
static void find_limit(limit *it, const bounder *b, const taut_map_vertex *vertex)
{
    if (vertex->vertex >= 0) {
        it->places[it->count++] = b->corners[vertex->vertex];
        return;
    }
    const taut_path_bundle *paths = b->map->bundles.at + vertex->bundles.first;
    const taut_ray *ray = vertex->ray < 0 ? NULL : &b->map->rays.at[vertex->ray];
    int generator = ray ? ray->bundle.generator : paths[0].generator, count = 0,
        wanted = ray ? 1 : 2;
    plane planes[2];
    if (vertex->obstacle_edge >= 0)
        planes[count++] = plane_of_obstacle_edge(b, generator, vertex->obstacle_edge);
    for (int i = 0; count < wanted && i < vertex->bundles.count; i++)
        if (paths[i].generator != generator)
            planes[count++] = plane_of_tie(b, generator, paths[i].generator);
    if (ray && count == 1)
        solve_on_ray(it, b, ray, planes[0]);
    else if (count == 2)
        solve_on_cone(it, b, generator, planes[0], planes[1]);
}

static bool may_meet(const bounder *b, const limit *first, const limit *second)
{
    bool may = first->count == 0 || second->count == 0;
    for (int i = 0; !may && i < first->count * second->count; i++) {
        place gap = step(b, first->places[i / second->count], second->places[i % second->count]);
        may = !taut_model_sign(gap.at[0]) && !taut_model_sign(gap.at[1]);
    }
    return may;
}

/* ---- Rays through obstacle vertices ---- */

/* The generator before an extension's own; -1 for another map edge, or if there are several. */
static int generator_before(const bounder *b, const taut_map_edge_data *edge)
{
    if (edge->kind != TAUT_MAP_EXTENSION)
        return -1;
    taut_run links = taut_generator_node(b->tree, edge->bundle.generator)->links;
    return links.count == 1 ? b->tree->links.at[links.first].from.generator : -1;
}

/* Whether an obstacle vertex has an extension of a link from one of two generators. */
static bool extends_link_from(const bounder *b, int vertex, int first, int second)
{
    for (int i = 0; i < b->map->edges.count; i++) {
        const taut_map_edge_data *edge = &b->map->edges.at[i];
        int before = generator_before(b, edge);
        if ((before == first || before == second) &&
            taut_generator_root(b->tree, edge->bundle.generator) == vertex)
            return true;
    }
    return false;
}

/* For the ray that goes on from the second generator, away from the first. */
static void pass_ray(bounder *b, const taut_map_edge_data *edge, int first, int second)
{
    place start = root_of(b, second), u = step(b, root_of(b, first), start);
    for (int i = 0; i < b->map->vertices.count && b->map->vertices.at[i].vertex >= 0; i++) {
        int vertex = b->map->vertices.at[i].vertex;
        limit *it = &b->limits[i];
        place v = step(b, start, it->places[0]);
        if (vertex == taut_generator_root(b->tree, second) || turn(b, u, v) ||
            taut_model_sign(dot(b, u, v)) < 0)
            continue;
        int added = extends_link_from(b, vertex, first, second) ? 1 : 2;
        if (edge->kind == TAUT_MAP_BISECTOR)
            it->by_bisectors += added;
        else
            it->by_source = FLINT_MAX(it->by_source, added);
    }
}

static void pass_edge(bounder *b, const taut_map_edge_data *edge)
{
    int before = generator_before(b, edge);
    if (before >= 0 && b->tree->node_of[before] == 0)
        pass_ray(b, edge, before, edge->bundle.generator);
    if (edge->kind != TAUT_MAP_BISECTOR)
        return;
    const int sides[] = {b->map->sectors.at[edge->left].generator,
                         b->map->sectors.at[edge->right].generator};
    taut_model span = length(b, step(b, root_of(b, sides[0]), root_of(b, sides[1])));
    for (int i = 0; i < 2; i++)
        if (!taut_model_sign(
                taut_model_add(b->in, span, difference_of_distances(b, sides[i], sides[!i]))))
            pass_ray(b, edge, sides[i], sides[!i]);
}

/* ---- Vertices that merge ---- */

/* Those that may merge with one, each by a bit, and the map edges between them. */
typedef struct {
    taut_ints vertices;
    TAUT_ARRAY(unsigned) edges;
} cluster;

static bool is_connected(const cluster *c, unsigned set)
{
    unsigned reached = set & -set;
    for (unsigned before = 0; reached != before;) {
        before = reached;
        for (int i = 0; i < c->edges.count; i++)
            reached |= c->edges.at[i] & reached ? c->edges.at[i] & set : 0;
    }
    return reached == set;
}

static bool all_may_meet(const bounder *b, const cluster *c, unsigned set)
{
    bool may = true;
    for (int i = 0; may && i < c->vertices.count; i++)
        for (int k = 0; may && k < i; k++)
            may = !(set >> i & set >> k & 1) ||
                  may_meet(b, &b->limits[c->vertices.at[i]], &b->limits[c->vertices.at[k]]);
    return may;
}

/* Whether the line from a generator may go straight on through an open pinch. */
static bool may_pass_pinch(const bounder *b, int generator, int vertex)
{
    const taut_domain *domain = b->tree->domain;
    if (!taut_is_open_pinch(domain, vertex) || taut_generator_root(b->tree, generator) == vertex)
        return false;
    place at = b->corners[vertex], u = step(b, root_of(b, generator), at);
    bool may = domain->vertices[vertex].wide_wedge >= 0;
    for (int edge = 0; !may && edge < taut_edge_count(domain); edge++) {
        int before = taut_edge_from(domain, domain->edges[edge].previous);
        may = taut_edge_from(domain, edge) == vertex &&
              turn(b, step(b, at, b->corners[taut_edge_to(domain, edge)]), u) >= 0 &&
              turn(b, u, step(b, at, b->corners[before])) >= 0;
    }
    return may;
}

/* Whether the paths that tie at one map vertex may come to do so at another, an obstacle vertex,
 * and go on from there along a new ray. */
static bool may_start_ray(const bounder *b, int tie, int other)
{
    taut_run bundles = b->map->vertices.at[tie].bundles;
    int vertex = b->map->vertices.at[other].vertex;
    bool may = false;
    for (int i = 0; tie != other && vertex >= 0 && bundles.count > 1 && i < bundles.count; i++) {
        taut_path_bundle paths = b->map->bundles.at[bundles.first + i];
        may = may || may_pass_pinch(b, paths.generator, vertex) ||
              (paths.straight >= 0 && taut_generator_root(b->tree, paths.generator) != vertex);
    }
    return may && may_meet(b, &b->limits[tie], &b->limits[other]);
}

static int own_degree(const bounder *b, int vertex)
{
    return b->map->vertices.at[vertex].degree + b->limits[vertex].by_bisectors +
           b->limits[vertex].by_source;
}

static int degree_of(const bounder *b, const cluster *c, unsigned set)
{
    int degree = 0;
    for (int i = 0; i < c->vertices.count; i++)
        degree += set >> i & 1 ? own_degree(b, c->vertices.at[i]) : 0;
    for (int i = 0; i < c->edges.count; i++)
        degree -= (c->edges.at[i] & set) == c->edges.at[i] ? 2 : 0;
    return degree;
}

static int most_in_cluster(const bounder *b, int *sets, const bool *may_shrink, int first)
{
    const taut_map *map = b->map;
    cluster c = {0};
    unsigned *bits = TAUT_NEW(unsigned, map->vertices.count);
    for (int i = 0; i < map->vertices.count; i++) {
        if (taut_sets_find(sets, i) != first)
            continue;
        bits[i] = c.vertices.count < MOST_MERGED ? 1U << c.vertices.count : 0;
        TAUT_PUSH(&c.vertices, i);
    }
    for (int i = 0; i < map->edges.count; i++)
        if (may_shrink[i] && bits[map->edges.at[i].from])
            TAUT_PUSH(&c.edges, bits[map->edges.at[i].from] | bits[map->edges.at[i].to]);
    int most = c.vertices.count > MOST_MERGED ? INT_MAX : 0;
    for (int i = 0; most < INT_MAX && i < c.vertices.count * c.vertices.count; i++)
        if (may_start_ray(b, c.vertices.at[i / c.vertices.count],
                          c.vertices.at[i % c.vertices.count]))
            most = INT_MAX;
    for (unsigned set = 1; most < INT_MAX && set >> c.vertices.count == 0; set++) {
        int degree = degree_of(b, &c, set);
        most = degree > most && is_connected(&c, set) && all_may_meet(b, &c, set) ? degree : most;
    }
    free(bits);
    TAUT_RELEASE(&c.vertices);
    TAUT_RELEASE(&c.edges);
    return most;
}

static int most_after_merging(const bounder *b)
{
    const taut_map *map = b->map;
    int *sets = taut_sets_new(map->vertices.count), most = 0;
    bool *may_shrink = TAUT_NEW(bool, map->edges.count),
         *may_merge = TAUT_NEW(bool, map->vertices.count);
    for (int i = 0; i < map->edges.count; i++) {
        int from = map->edges.at[i].from, to = map->edges.at[i].to;
        if (!may_meet(b, &b->limits[from], &b->limits[to]))
            continue;
        may_shrink[i] = may_merge[from] = may_merge[to] = true;
        taut_sets_unite(sets, from, to);
    }
    for (int i = 0; i < map->vertices.count; i++) {
        int own = may_merge[i] && taut_sets_find(sets, i) == i
                      ? most_in_cluster(b, sets, may_shrink, i)
                      : own_degree(b, i);
        most = FLINT_MAX(most, own);
    }
    free(sets);
    free(may_shrink);
    free(may_merge);
    return most;
}

int taut_limit_degree(const taut_map *map, const taut_source_model *p)
{
    bounder b = {map,
                 &map->tree,
                 &p->in,
                 {{p->at[0], p->at[1]}},
                 TAUT_NEW(place, taut_vertex_count(p->domain)),
                 TAUT_NEW(taut_model, map->tree.nodes.count),
                 TAUT_NEW(limit, map->vertices.count)};
    for (int i = 0; i < 2 * taut_vertex_count(p->domain); i++)
        b.corners[i / 2].at[i % 2] =
            taut_coordinate_model(p, taut_vertex_point(p->domain, i / 2), i % 2);
    find_distances(&b);
    for (int i = 0; i < map->vertices.count; i++)
        find_limit(&b.limits[i], &b, &map->vertices.at[i]);
    for (int i = 0; i < map->edges.count; i++)
        pass_edge(&b, &map->edges.at[i]);
    int most = most_after_merging(&b);
    free(b.corners);
    free(b.distances);
    free(b.limits);
    return most;
}
