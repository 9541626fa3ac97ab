#include "oracle/decomposition/general_position.h"

#include "exact/support/sort.h"
#include "oracle/decomposition/limit_degree.h"
#include "oracle/decomposition/map_source.h"

typedef struct {
    taut_kernel *kernel;
    const taut_point *points;
    int centre;
} angular_order;

static int by_direction(void *data, int a, int b)
{
    const angular_order *f = data;
    return -taut_orient(f->kernel, &f->points[f->centre], &f->points[a], &f->points[b]);
}

/* The vertices after one lie in a half-plane from it, so two on a line with it sort together. */
static taut_status test_collinear(taut_position *position, taut_context *context,
                                  const taut_domain *domain, int *order)
{
    int count = taut_vertex_count(domain);
    angular_order f = {&context->kernel, taut_vertex_point(domain, 0), 0};
    for (; f.centre < count; f.centre++) {
        TAUT_TRY(taut_poll(context));
        int later = count - f.centre - 1;
        for (int i = 0; i < later; i++)
            order[i] = f.centre + 1 + i;
        taut_sort(order, later, by_direction, &f);
        for (int i = 1; i < later; i++) {
            if (by_direction(&f, order[i - 1], order[i]) != 0)
                continue;
            position->no_collinear = TAUT_FAILS;
            position->collinear[0] = f.centre;
            position->collinear[1] = order[i - 1];
            position->collinear[2] = order[i];
            return TAUT_OK;
        }
    }
    position->no_collinear = TAUT_HOLDS;
    return TAUT_OK;
}

/* Takes over the map. Each witness keeps a map of its own, so this serves one assumption at a
 * time. */
static void look_for_degree_witness(taut_degree_witness *witness, taut_map *map, int highest_degree)
{
    for (int i = 0; witness->status != TAUT_FAILS && i < map->vertices.count; i++) {
        if (map->vertices.at[i].degree <= highest_degree)
            continue;
        *witness =
            (taut_degree_witness){TAUT_FAILS, .degree = map->vertices.at[i].degree, .map = map};
        taut_frame_leave_point(&witness->s, &map->tree.domain->frame, &map->tree.source);
        taut_map_vertex_point(&witness->point, map, i);
        return;
    }
    taut_map_free(map);
}

static void look_for_tie(taut_position *position, const taut_map *map, int source)
{
    for (int i = 0; position->unique_paths != TAUT_FAILS && i < map->vertices.count; i++) {
        const taut_map_vertex *vertex = &map->vertices.at[i];
        if (vertex->vertex >= 0 && vertex->vertex != source && vertex->bundles.count > 1) {
            position->unique_paths = TAUT_FAILS;
            position->tied[0] = source;
            position->tied[1] = vertex->vertex;
        }
    }
}

static void conclude(taut_assumption_status *status)
{
    *status = *status == TAUT_FAILS ? TAUT_FAILS : TAUT_HOLDS;
}

/* With index 0, assumptions 1 and 4. With index 1, assumption 2 for sources at obstacle
 * vertices. */
static taut_status test_vertices(taut_position *position, taut_context *context,
                                 const taut_domain *domain, int index)
{
    taut_degree_witness *witness = &position->degree_witnesses[index];
    for (int number = 0; number < taut_vertex_count(domain); number++) {
        bool found = witness->status == TAUT_FAILS;
        if (found && position->unique_paths != TAUT_NOT_KNOWN)
            break;
        int vertex = domain->vertices_in_order[number];
        taut_map *map = NULL;
        TAUT_TRY(taut_poll(context));
        TAUT_TRY(taut_map_of(&map, context, domain, taut_vertex_point(domain, vertex),
                             found ? TAUT_TARGETS_BOUNDARY : TAUT_TARGETS_DOMAIN));
        look_for_tie(position, map, vertex);
        look_for_degree_witness(witness, map, 3 + index);
    }
    conclude(&position->unique_paths);
    return TAUT_OK;
}

typedef struct {
    taut_context *context;
    taut_edge_decomposition *edge;
    taut_degree_witness *witness;
    bool undecided;
    bool has_low_degrees; /* the last map had no vertex of high degree */
} edge_test;

/* A map that rests on an unproved sign shows nothing. */
static taut_status test_source_at(edge_test *test, taut_zero *at)
{
    taut_context *context = test->context;
    const taut_source_edge *source_edge = &test->edge->source_edge;
    TAUT_TRY(taut_poll(context));
    uint64_t unproved_signs = context->kernel.unproved_signs;
    taut_implicit_point source;
    taut_map *map = NULL;
    taut_source_at_zero(&source, &context->kernel, source_edge, at);
    taut_status status =
        taut_map_of(&map, context, source_edge->domain, &source.point, TAUT_TARGETS_DOMAIN);
    test->undecided = test->undecided || context->kernel.unproved_signs != unproved_signs;
    test->has_low_degrees = true;
    for (int i = 0; map && i < map->degeneracies.count; i++)
        test->has_low_degrees =
            test->has_low_degrees && map->degeneracies.at[i].kind != TAUT_HIGH_DEGREE;
    if (map && context->kernel.unproved_signs == unproved_signs)
        look_for_degree_witness(test->witness, map, 4);
    else
        taut_map_free(map);
    taut_implicit_point_clear(&source);
    return status;
}

/* An event with one cause, away from the obstacle vertices, merges two vertices of the map. If both
 * have degree three the result has four, so that event needs no map. */
static taut_status test_edge(edge_test *test)
{
    taut_edge_decomposition *edge = test->edge;
    for (int i = 0; test->witness->status != TAUT_FAILS && i < edge->cells.count; i++) {
        const fmpq *sample = &edge->cells.at[i].sample;
        TAUT_TRY(test_source_at(
            test, taut_zeros_add(&edge->given, TAUT_ZERO_RATIONAL, NULL, sample, sample)));
        if (i == edge->events.count)
            break;
        const taut_boundary_event *event = &edge->events.at[i];
        test->undecided = test->undecided || !event->is_proved;
        if (event->is_proved && !(test->has_low_degrees && event->causes.count == 1 &&
                                  event->causes.at[0]->condition.kind > TAUT_CAUSE_VERTEX_TIE))
            TAUT_TRY(test_source_at(test, event->at));
    }
    return TAUT_OK;
}

/* Equivalent maps have the same degrees, so the samples and the events stand for every point. */
static taut_status test_edges(taut_position *position, taut_context *context,
                              const taut_domain *domain)
{
    taut_degree_witness *witness = &position->degree_witnesses[1];
    edge_test test = {context, &position->edge, witness, false, false};
    for (int number = 0; number < taut_edge_count(domain); number++) {
        if (witness->status == TAUT_FAILS)
            return TAUT_OK;
        taut_edge_decomposition_clear(&position->edge);
        position->edge.source_edge = taut_source_edge_of(domain, number);
        taut_report_count(context, "edges", (size_t)number, (size_t)taut_edge_count(domain));
        TAUT_TRY(taut_decompose_edge(&position->edge, context, TAUT_CASE_BP, NULL));
        TAUT_TRY(test_edge(&test));
        TAUT_TRY(taut_check_stop(context));
    }
    if (test.undecided && witness->status != TAUT_FAILS)
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: an event has no proof");
    conclude(&witness->status);
    return TAUT_OK;
}

/* ---- Assumption 3 ---- */

enum { HIGHEST_INNER_DEGREE = 5 };

/* The level of the second try at a bound: 512 bits tell apart what rounding has moved. */
enum { FINE_LEVEL = 3 };

/* The tiles have an edge or a vertex for every change of the map, also where the curves of the
 * subdivision pass on. */
typedef struct {
    taut_position *position;
    taut_context *context;
    const taut_subdivision *all;
    taut_model_pool pool;
    bool *edge_is_done, *vertex_is_done; /* by their numbers among those of all tiles */
    bool undecided;
} interior_test;

/* A map that rests on an unproved sign shows nothing, and is NULL. */
static taut_status build_inner_map(taut_map **map, interior_test *test, const taut_point *source)
{
    taut_context *context = test->context;
    uint64_t unproved_signs = context->kernel.unproved_signs;
    TAUT_TRY(taut_map_of(map, context, test->all->request.domain, source, TAUT_TARGETS_DOMAIN));
    if (context->kernel.unproved_signs != unproved_signs) {
        test->undecided = true;
        taut_map_free(*map);
        *map = NULL;
    }
    return TAUT_OK;
}

/* For a point in a box, or for a rational one if that is NULL. */
static bool is_bounded_at(interior_test *test, const taut_map *map, int level, arb_srcptr box,
                          const taut_point *point)
{
    const taut_domain *domain = map->tree.domain;
    taut_source_model s;
    taut_source_model_init(&s, (taut_arithmetic){&test->pool, level, 0}, domain,
                           taut_map_shift(domain));
    for (int v = 0; v < 2; v++)
        s.at[v] = box ? taut_model_of_arb(&s.in, box + v) : taut_coordinate_model(&s, point, v);
    bool is_bounded = taut_limit_degree(map, &s) <= HIGHEST_INNER_DEGREE;
    test->pool.used = 0;
    return is_bounded;
}

/* Whether a cell's map proves the assumption for a point of that cell's boundary. */
static bool is_bounded(interior_test *test, const taut_map *map, const taut_arrangement *tile,
                       const taut_point_name *name)
{
    taut_kernel *kernel = &test->context->kernel;
    if (is_bounded_at(test, map, !kernel->filters, name->box, NULL))
        return true;
    taut_exact_point *exact = taut_exact_point_new(kernel, map->tree.domain, tile, name);
    taut_solution *solution = exact ? exact->solution : NULL;
    bool is = exact &&
              (!solution || taut_solution_try_refine(solution, taut_level_bits(FINE_LEVEL))) &&
              is_bounded_at(test, map, FINE_LEVEL, solution ? solution->tight : NULL, exact->at);
    taut_exact_point_free(exact);
    return is;
}

static void bound_edge(interior_test *test, const taut_map *map, taut_curve_edge it)
{
    const taut_arrangement_edge *edge = &it.tile->edges.at[it.half_edge / 2];
    bool *is_done = &test->edge_is_done[it.tile->first_edge + it.half_edge / 2];
    *is_done = *is_done || is_bounded(test, map, it.tile, &edge->crossing->point);
    int end = edge->ends[it.half_edge % 2];
    is_done = &test->vertex_is_done[it.tile->first_vertex + end];
    *is_done = *is_done || is_bounded(test, map, it.tile, &it.tile->vertices.at[end].point);
}

static taut_status test_cell(interior_test *test, int cell)
{
    taut_point sample;
    taut_point_init(&sample);
    taut_cell_sample(&sample, test->all, cell);
    taut_map *map = NULL;
    taut_status status = build_inner_map(&map, test, &sample);
    const taut_ints *half_curves = &test->all->cells.at[cell].half_curves;
    for (int i = 0; map && i < half_curves->count && !taut_should_stop(); i++) {
        int half_curve = half_curves->at[i];
        const taut_plane_curve *curve = &test->all->curves.at[half_curve < 0 ? 0 : half_curve / 2];
        for (int k = 0; half_curve >= 0 && k < curve->edges.count; k++)
            bound_edge(test, map,
                       (taut_curve_edge){curve->edges.at[k].tile,
                                         curve->edges.at[k].half_edge ^ (half_curve % 2)});
    }
    if (map)
        look_for_degree_witness(&test->position->degree_witnesses[2], map, HIGHEST_INNER_DEGREE);
    taut_point_clear(&sample);
    return status;
}

static taut_status test_point(interior_test *test, const taut_arrangement *tile,
                              const taut_point_name *name)
{
    if (test->position->degree_witnesses[2].status == TAUT_FAILS)
        return TAUT_OK;
    TAUT_TRY(taut_poll(test->context));
    taut_exact_point **source = &test->position->source;
    taut_exact_point_free(*source);
    *source = taut_map_source_new(&test->context->kernel, test->all->request.domain, tile, name);
    test->undecided = test->undecided || !*source;
    taut_map *map = NULL;
    TAUT_TRY(*source ? build_inner_map(&map, test, (*source)->at) : TAUT_OK);
    if (map)
        look_for_degree_witness(&test->position->degree_witnesses[2], map, HIGHEST_INNER_DEGREE);
    return TAUT_OK;
}

/* The boundary belongs to assumption 2. A vertex on a tile's side is on no other curve, and so has
 * the map of its edge. */
static void leave_out_boundaries(interior_test *test, const taut_arrangement *tile)
{
    for (int i = 0; i < tile->vertices.count; i++)
        test->vertex_is_done[tile->first_vertex + i] = tile->vertices.at[i].is_on_side;
    for (int i = 0; i < tile->edges.count; i++) {
        const taut_arrangement_edge *edge = &tile->edges.at[i];
        if (edge->regions[0] >= 0 && edge->regions[1] >= 0)
            continue;
        test->edge_is_done[tile->first_edge + i] = true;
        for (int end = 0; end < 2; end++)
            test->vertex_is_done[tile->first_vertex + edge->ends[end]] = true;
    }
}

/* The map has one type all along an edge, so any of its points will do. */
static taut_status test_edges_of_tile(interior_test *test, const taut_arrangement *tile,
                                      bool are_straight)
{
    for (int i = 0; i < tile->edges.count; i++) {
        const taut_edge_crossing *crossing = tile->edges.at[i].crossing;
        if (!test->edge_is_done[tile->first_edge + i] &&
            are_straight == !tile->curves.at[crossing->point.curves[0]].certificate)
            TAUT_TRY(test_point(test, tile, &crossing->point));
    }
    return TAUT_OK;
}

static taut_status test_vertices_of_tile(interior_test *test, const taut_arrangement *tile)
{
    for (int i = 0; i < tile->vertices.count; i++)
        if (!test->vertex_is_done[tile->first_vertex + i])
            TAUT_TRY(test_point(test, tile, &tile->vertices.at[i].point));
    return TAUT_OK;
}

/* What the cells leave open needs a map of its own. Those at rational sources come first. */
static taut_status test_subdivision(interior_test *test)
{
    const taut_subdivision *all = test->all;
    for (int i = 0; i < all->done.count; i++)
        leave_out_boundaries(test, all->done.at[i]);
    for (int i = 0;
         test->position->degree_witnesses[2].status != TAUT_FAILS && i < all->cells.count; i++) {
        taut_report_count(test->context, "maps", (size_t)i, (size_t)all->cells.count);
        TAUT_TRY(taut_poll(test->context));
        TAUT_TRY(test_cell(test, i));
    }
    for (int i = 0; i < 2 * all->done.count; i++)
        TAUT_TRY(test_edges_of_tile(test, all->done.at[i % all->done.count], i < all->done.count));
    for (int i = 0; i < all->done.count; i++)
        TAUT_TRY(test_vertices_of_tile(test, all->done.at[i]));
    return TAUT_OK;
}

static taut_status test_interior(taut_position *position, taut_context *context,
                                 const taut_domain *domain)
{
    taut_plane_request request = taut_plane_request_for(context, domain, TAUT_CASE_PP, -1);
    request.wants_crossings = true;
    const taut_subdivision *all = position->subdivision =
        taut_subdivide(context, &request, NULL, (taut_shard){0});
    const taut_arrangement *last =
        all->done.count > 0 ? TAUT_LAST(&all->done) : &(taut_arrangement){0};
    interior_test test = {position,
                          context,
                          all,
                          .edge_is_done = TAUT_NEW(bool, last->first_edge + last->edges.count),
                          .vertex_is_done =
                              TAUT_NEW(bool, last->first_vertex + last->vertices.count),
                          .undecided = all->undecided.count > 0};
    taut_status tested = test_subdivision(&test);
    taut_model_pool_clear(&test.pool);
    free(test.edge_is_done);
    free(test.vertex_is_done);
    TAUT_TRY(tested);
    taut_assumption_status *status = &position->degree_witnesses[2].status;
    TAUT_TRY(*status == TAUT_FAILS ? TAUT_OK : taut_check_stop(context));
    if (test.undecided && *status != TAUT_FAILS)
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: a part of the domain has no proof");
    conclude(status);
    return TAUT_OK;
}

taut_status taut_position_test(taut_position *position, taut_context *context,
                               const taut_domain *domain)
{
    *position = (taut_position){0};
    TAUT_TRY(taut_require_bounded(context, domain, "the test of general position"));
    int *order = TAUT_NEW(int, taut_vertex_count(domain));
    taut_status status = test_collinear(position, context, domain, order);
    free(order);
    TAUT_TRY(status);
    TAUT_TRY(test_vertices(position, context, domain, 0));
    conclude(&position->degree_witnesses[0].status);
    if (position->degree_witnesses[0].status == TAUT_FAILS)
        TAUT_TRY(test_vertices(position, context, domain, 1));
    TAUT_TRY(test_edges(position, context, domain));
    return test_interior(position, context, domain);
}

void taut_position_clear(taut_position *position)
{
    for (int i = 0; i < TAUT_COUNT_OF(position->degree_witnesses); i++) {
        taut_real_point_clear(&position->degree_witnesses[i].s);
        taut_real_point_clear(&position->degree_witnesses[i].point);
        taut_map_free(position->degree_witnesses[i].map);
    }
    taut_edge_decomposition_clear(&position->edge);
    taut_exact_point_free(position->source);
    taut_subdivision_free(position->subdivision);
}
