/* The bound on a map's degrees from a cell beside its source, held against that map itself. */
#include "tests/decomposition/plane/subdivisions.h"

#include "oracle/decomposition/limit_degree.h"
#include "oracle/decomposition/map_source.h"

static void release_map(void *map)
{
    taut_map_free(map);
}

static const taut_map *map_of_cell(const subject *it, int cell)
{
    taut_xy *sample = taut_decomposition_sample(it->all, (size_t)cell);
    taut_map *map = NULL;
    assert_int_equal(taut_map_find(&map, it->context, it->domain, sample, TAUT_TARGETS_DOMAIN),
                     TAUT_OK);
    taut_xy_free(sample);
    return keep(map, release_map);
}

static int highest_degree(const subject *it, const taut_arrangement *tile,
                          const taut_point_name *name)
{
    taut_exact_point *source = taut_map_source_new(&it->context->kernel, it->domain, tile, name);
    taut_map *map = NULL;
    require(it, source && taut_map_of(&map, it->context, it->domain, source->at,
                                      TAUT_TARGETS_DOMAIN) == TAUT_OK);
    int highest = 0;
    for (int i = 0; map && i < map->vertices.count; i++)
        highest = FLINT_MAX(highest, map->vertices.at[i].degree);
    taut_map_free(map);
    taut_exact_point_free(source);
    return highest;
}

static int bound_from(const subject *it, const taut_map *map, const taut_point_name *name)
{
    taut_model_pool pool = {0};
    taut_source_model s;
    taut_source_model_init(&s, (taut_arithmetic){&pool, 0, 0}, it->domain,
                           taut_map_shift(it->domain));
    for (int v = 0; v < 2; v++)
        s.at[v] = taut_model_of_arb(&s.in, name->box + v);
    int bound = taut_limit_degree(map, &s);
    taut_model_pool_clear(&pool);
    return bound;
}

/* Returns the highest degree at a point of a curve. A map is quick only if its source is given by
 * lines and by ties of two paths, so it returns 0 for others. */
static int check_point(const subject *it, const taut_map *const sides[2],
                       const taut_arrangement *tile, const taut_point_name *name)
{
    for (int i = 0; name->vertex < 0 && i < 2; i++) {
        const taut_certificate *c = tile->curves.at[name->curves[i]].certificate;
        if (c && c->condition.kind != TAUT_CAUSE_VERTEX_TIE)
            return 0;
    }
    int degree = highest_degree(it, tile, name);
    require(it,
            degree <= bound_from(it, sides[0], name) && degree <= bound_from(it, sides[1], name));
    return degree;
}

static bool is_inner(const taut_subdivision *all, int vertex)
{
    bool is = vertex >= 0;
    for (int i = 0; is && i < all->vertices.at[vertex].half_curves.count; i++)
        is = all->curves.at[all->vertices.at[vertex].half_curves.at[i] / 2].causes.count > 0;
    return is;
}

/* Returns the highest degree that it meets. */
static int check_bounds(const char *options, const char *wkt)
{
    subject it = subdivided(options, wkt, TAUT_CASE_PP);
    const taut_subdivision *all = it.all->subdivision;
    int highest = 0;
    for (int i = 0; i < all->curves.count; i++) {
        const taut_plane_curve *curve = &all->curves.at[i];
        if (curve->causes.count == 0)
            continue;
        const taut_map *const sides[] = {map_of_cell(&it, curve->cells[0]),
                                         map_of_cell(&it, curve->cells[1])};
        taut_curve_edge edge = curve->edges.at[0];
        int degree = check_point(&it, sides, edge.tile,
                                 &edge.tile->edges.at[edge.half_edge / 2].crossing->point);
        highest = FLINT_MAX(highest, degree);
        for (int end = 0; end < 2; end++) {
            if (!is_inner(all, curve->ends[end]))
                continue;
            const taut_plane_vertex *vertex = &all->vertices.at[curve->ends[end]];
            degree = check_point(&it, sides, vertex->tile, vertex->name);
            highest = FLINT_MAX(highest, degree);
        }
    }
    return highest;
}

/* A source in line with the pinch adds a ray on each side to its four edges. */
TEST(limit_degrees_are_at_least_those_of_the_maps_on_curves_and_at_vertices)
{
    assert_true(check_bounds("", "POLYGON ((0 0, 2 0, 2 1, 3 1, 3 0, 7 0, 7 1, 4 1, 4 2, 6 2, 6 3, "
                                 "7 3, 7 4, 0 4), (1 1, 1 2, 2 2, 2 1))") >= 6);
    /* Where the paths by (3, 1) and (3, 2) tie at the pinch (1, 1), a ray goes on from there. */
    assert_true(check_bounds("pinch=open",
                             "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1)), ((1 1, 2 1, 2 0, "
                             "5 0, 5 2, 4 2, 4 3, 1 3), (3 1, 3 2, 4 2, 4 1)))") >= 6);
    static const char *const families[] = {"small",     "collinear", "grid",
                                           "symmetric", "ties",      "pinches"};
    for (int round = 0; round < rounds(TAUT_COUNT_OF(families)); round++) {
        release_kept();
        check_bounds(random_below(2) ? "pinch=open" : "pinch=blocked",
                     generated_domain(families[round % TAUT_COUNT_OF(families)], 9, round));
    }
}
