#include "oracle/decomposition/general_position.h"

#include "exact/support/sort.h"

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
        TAUT_TRY(taut_decompose_edge(&position->edge, context, TAUT_CASE_BP));
        TAUT_TRY(test_edge(&test));
        TAUT_TRY(taut_check_stop(context));
    }
    if (test.undecided && witness->status != TAUT_FAILS)
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: an event has no proof");
    conclude(&witness->status);
    return TAUT_OK;
}

typedef struct {
    taut_position *position;
    taut_context *context;
    bool undecided;
    bool has_low_degrees; /* no cell's map has a vertex of degree above three */
} interior_test;

static taut_status test_inner_point(interior_test *test, const taut_point *source)
{
    taut_context *context = test->context;
    uint64_t unproved_signs = context->kernel.unproved_signs;
    taut_map *map = NULL;
    TAUT_TRY(taut_map_of(&map, context, test->position->subdivision->chart.domain, source,
                         TAUT_TARGETS_DOMAIN));
    test->undecided = test->undecided || context->kernel.unproved_signs != unproved_signs;
    for (int i = 0; !source->implicit && i < map->vertices.count; i++)
        test->has_low_degrees = test->has_low_degrees && map->vertices.at[i].degree <= 3;
    if (context->kernel.unproved_signs == unproved_signs)
        look_for_degree_witness(&test->position->degree_witnesses[2], map, 5);
    else
        taut_map_free(map);
    return TAUT_OK;
}

static taut_status test_cell(interior_test *test, const taut_plane_cell *cell)
{
    taut_point sample;
    taut_point_init(&sample);
    taut_frame_enter(&sample, &test->position->subdivision->chart.domain->frame, &cell->sample);
    taut_status status = test_inner_point(test, &sample);
    taut_point_clear(&sample);
    return status;
}

/* If the cells' maps have degrees of three at most, each change adds at most one to a degree. So a
 * curve or a vertex with at most two changes needs no map. */
static taut_status test_curve_or_vertex(interior_test *test, int index, int most_changes)
{
    const taut_subdivision *all = test->position->subdivision;
    const taut_plane_curve *curve = index < all->curves.count ? &all->curves.at[index] : NULL;
    const taut_plane_vertex *vertex = curve ? NULL : &all->vertices.at[index - all->curves.count];
    if ((curve && curve->causes.count == 0) ||
        (curve ? taut_curve_changes(all, curve) : taut_vertex_changes(all, vertex)) <= most_changes)
        return TAUT_OK;
    taut_junction **source = &test->position->source;
    taut_junction_free(*source);
    *source = curve ? taut_curve_point(all, test->context, curve)
                    : taut_vertex_point_simply(all, test->context, vertex);
    const taut_junction *point = *source || curve ? *source : vertex->plot->junction;
    test->undecided = test->undecided || !point;
    return point ? test_inner_point(test, point->s.at) : TAUT_OK;
}

static taut_status test_interior(taut_position *position, taut_context *context,
                                 const taut_domain *domain)
{
    const taut_subdivision *all = position->subdivision =
        taut_subdivide(context, domain, TAUT_CASE_PP, -1, NULL, (taut_shard){0});
    taut_assumption_status *status = &position->degree_witnesses[2].status;
    interior_test test = {position, context, all->unsettled.count > 0, true};
    int cells = all->cells.count, count = cells + all->curves.count + all->vertices.count,
        most_changes = 0;
    for (int i = 0; *status != TAUT_FAILS && i < count; i++) {
        taut_report_count(context, "maps", (size_t)i, (size_t)count);
        most_changes = i == cells && test.has_low_degrees ? 2 : most_changes;
        TAUT_TRY(taut_poll(context));
        TAUT_TRY(i < cells ? test_cell(&test, &all->cells.at[i])
                           : test_curve_or_vertex(&test, i - cells, most_changes));
    }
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
    taut_junction_free(position->source);
    taut_subdivision_free(position->subdivision);
}
