#include "oracle/envelope/pairs.h"

#include "oracle/base/parallel.h"
#include "oracle/map/flatten.h"

typedef struct {
    taut_pairs *pairs;
    const taut_subdivision *subdivision;
    taut_subsimplices subsimplices;
    atomic_size_t done;
    atomic_bool stopped;
} job;

static bool has_cause(const taut_plane_curve *curve, taut_cause_kind kind)
{
    bool has = false;
    for (int i = 0; i < curve->causes.count; i++)
        has = has || curve->causes.at[i]->condition.kind == kind;
    return has;
}

/* ---- Across a curve ---- */

/* A segment across a curve, on an axis-parallel line that the curve crosses: from the middle of
 * the map interval before the crossing to that of the one after it. */
static taut_simplex segment_across(taut_curve_pairs *own, const taut_chart *chart,
                                   const taut_gate *gate)
{
    for (int i = 0; i < 2; i++) {
        const taut_rail *rail = taut_gate_rail(gate) + i;
        taut_area box = taut_fence_area(gate->fence, taut_ball_between(rail->low, rail->high));
        taut_chart_point(&own->ends[i], chart, box.at[0].middle, box.at[1].middle);
    }
    return (taut_simplex){
        {1, {&own->ends[0], &own->ends[1]}, false}, {.half_edge = -1}, {-1, -1, -1}, -1};
}

static double room_at(const taut_gate *gate)
{
    return fmin(gate->before->high - gate->before->low, gate->after->high - gate->after->low);
}

static const taut_gate *widest_crossing(const taut_plane_curve *curve)
{
    const taut_gate *widest = NULL;
    for (int i = 0; i < 2 * curve->laps.count; i++) {
        const taut_lap *lap = &curve->laps.at[i / 2];
        const taut_gate *gate =
            lap->ends[i % 2] < 0 ? widest : &lap->plot->gates.at[lap->ends[i % 2]];
        widest = !widest || room_at(gate) > room_at(widest) ? gate : widest;
    }
    return widest;
}

/* Searches across a curve, if its causes allow an edge of the envelope over it. Paths with two
 * first anchors and one last tie at an obstacle vertex. */
static taut_status search_curve(taut_curve_pairs *own, job *j, taut_context *worker,
                                const taut_plane_curve *curve)
{
    const taut_search_space *space = &j->pairs->space;
    bool is_inner = j->pairs->which == TAUT_CASE_PP;
    if (!has_cause(curve, TAUT_CAUSE_VERTEX_TIE) &&
        !has_cause(curve, is_inner ? TAUT_CAUSE_FOUR_WAY : TAUT_CAUSE_THREE_WAY))
        return TAUT_OK;
    taut_simplex simplex = segment_across(own, &j->subdivision->chart, widest_crossing(curve));
    taut_subsimplex subsimplex;
    taut_subsimplex_init(&subsimplex, space, &simplex);
    taut_subsimplex_compute_anchors(&subsimplex, &worker->kernel, space);
    taut_branch_and_bound search = {.space = space};
    taut_search_result found = {0};
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < space->simplices.count; i++)
        if (space->simplices.at[i].param.dimension == 1 + is_inner)
            status = taut_search_subsimplices(
                &found, &search, worker, &subsimplex,
                taut_subsimplices_at(&j->subsimplices, &worker->kernel, i));
    own->is_undecided = found.undecided_boxes.count > 0;
    own->pairs = found.pairs;
    found.pairs = (taut_pair_list){0};
    taut_search_result_clear(&found);
    taut_subsimplex_clear(&subsimplex);
    return status;
}

/* ---- At a vertex ---- */

/* Marks the first vertices on the shortest paths to a generator, and returns how many are new. */
static int count_anchors(bool *seen, const taut_tree *tree, int generator)
{
    const taut_tree_node *node = taut_generator_node(tree, generator);
    int count = 0;
    for (int i = 0; !seen[tree->node_of[generator]] && i < node->links.count; i++) {
        int from = tree->links.at[node->links.first + i].from.generator;
        count += tree->node_of[from] == 0 ? 1 : count_anchors(seen, tree, from);
    }
    seen[tree->node_of[generator]] = true;
    return count;
}

static bool has_three_anchors(const taut_map *map, const taut_map_edge_data *map_edge)
{
    bool *seen = TAUT_NEW(bool, map->tree.nodes.count);
    bool has = map_edge->kind == TAUT_MAP_BOUNDARY &&
               count_anchors(seen, &map->tree, map_edge->bundle.generator) >= 3;
    free(seen);
    return has;
}

/* Doubles propose the point halfway along a map edge on the boundary. Returns whether it is
 * inside that edge. */
static bool set_target(taut_point *t, taut_kernel *kernel, taut_map *map,
                       const taut_map_edge_data *map_edge)
{
    const taut_domain *domain = map->tree.domain;
    const taut_simplex_param obstacle_edge = {
        1,
        {taut_vertex_point(domain, taut_edge_from(domain, map_edge->obstacle_edge)),
         taut_vertex_point(domain, taut_edge_to(domain, map_edge->obstacle_edge))},
        false};
    int axis = fabs(obstacle_edge.corners[1]->y - obstacle_edge.corners[0]->y) >
               fabs(obstacle_edge.corners[1]->x - obstacle_edge.corners[0]->x);
    taut_rounded_point ends[] = {taut_rounded_vertex(map, map_edge->from),
                                 taut_rounded_vertex(map, map_edge->to)};
    double first = axis ? obstacle_edge.corners[0]->y : obstacle_edge.corners[0]->x,
           length = (axis ? obstacle_edge.corners[1]->y : obstacle_edge.corners[1]->x) - first;
    double shares[2];
    for (int i = 0; i < 2; i++)
        shares[i] = ((axis ? ends[i].y : ends[i].x) - first) / length;
    fmpq share = {0, 1};
    taut_rational_set_double(&share, (shares[0] + shares[1]) / 2);
    taut_point_set_in_simplex(t, &obstacle_edge, &share);
    fmpq_clear(&share);
    taut_construction construction = taut_map_construction(map, kernel);
    taut_vector along =
        taut_vector_between(&construction, obstacle_edge.corners[0], obstacle_edge.corners[1]);
    return taut_lifted_past_point(&construction, along, &map->vertices.at[map_edge->from].lifted,
                                  t) < 0 &&
           taut_lifted_past_point(&construction, along, &map->vertices.at[map_edge->to].lifted, t) >
               0;
}

/* Three paths to the root of one cell fix s, and leave t free along an obstacle edge. */
static taut_status search_vertex(taut_curve_pairs *own, job *j, taut_context *worker,
                                 const taut_plane_vertex *vertex)
{
    const taut_domain *domain = j->pairs->space.domain;
    if (j->pairs->which == TAUT_CASE_PP || !taut_vertex_has_triple_tie(j->subdivision, vertex))
        return TAUT_OK;
    own->source = taut_vertex_point_simply(j->subdivision, worker, vertex);
    const taut_point *s = (own->source ? own->source : vertex->plot->junction)->s.at;
    TAUT_TRY(taut_map_of(&own->map, worker, domain, s, TAUT_TARGETS_BOUNDARY));
    for (int i = 0; i < own->map->edges.count; i++) {
        TAUT_TRY(taut_poll(worker));
        if (!has_three_anchors(own->map, &own->map->edges.at[i]))
            continue;
        own->is_undecided = !set_target(taut_points_extend(&own->targets), &worker->kernel,
                                        own->map, &own->map->edges.at[i]) ||
                            own->is_undecided;
        TAUT_PUSH(&own->map_edges, i);
    }
    for (int i = 0; !own->is_undecided && i < own->targets.count; i++) {
        taut_pair *pair = taut_pair_new(domain, NULL, &(taut_simplex_param){.corners = {s}},
                                        &(taut_simplex_param){.corners = {&own->targets.at[i]}});
        for (int end = 0; end < 2; end++)
            pair->sites[end] = taut_locate(&worker->kernel, domain, pair->ends[end].at);
        TAUT_PUSH(&own->pairs, pair);
        TAUT_TRY(taut_pair_connect(pair, worker));
    }
    return TAUT_OK;
}

static void examine(taut_context *worker, void *data, int index)
{
    job *j = data;
    const taut_subdivision *subdivision = j->subdivision;
    taut_curve_pairs *own = &j->pairs->edges.curve_pairs[index];
    uint64_t unproved = worker->kernel.unproved_signs;
    int vertex = index - subdivision->curves.count;
    for (int i = 0; i < 2; i++)
        taut_point_init(&own->ends[i]);
    if (j->stopped || taut_is_stopped(worker) ||
        (vertex < 0 ? search_curve(own, j, worker, &subdivision->curves.at[index])
                    : search_vertex(own, j, worker, &subdivision->vertices.at[vertex])) != TAUT_OK)
        j->stopped = true;
    own->is_undecided =
        own->is_undecided || (vertex >= 0 && worker->kernel.unproved_signs != unproved);
    if (j->stopped || own->is_undecided)
        taut_pair_list_clear(&own->pairs);
    taut_report_count(worker, "curves and vertices", ++j->done,
                      (size_t)subdivision->curves.count + (size_t)subdivision->vertices.count);
}

static void add_undecided(taut_pairs *pairs, const taut_plot *plot)
{
    int shift = pairs->edges.subdivision->chart.shift;
    taut_area box = taut_plot_area(plot);
    double x = ldexp(box.at[0].middle, shift), y = ldexp(box.at[1].middle, shift);
    TAUT_PUSH(&pairs->found.undecided_boxes, (taut_approximate_pair){{x, y}, {x, y}, 0, 0});
}

void taut_envelope_find_edges(taut_pairs *pairs, taut_context *context)
{
    const taut_subdivision *subdivision = pairs->edges.subdivision;
    int curves = subdivision->curves.count, count = curves + subdivision->vertices.count;
    job j = {.pairs = pairs, .subdivision = subdivision, .stopped = subdivision->is_stopped};
    pairs->edges.curve_pairs = TAUT_NEW(taut_curve_pairs, count);
    taut_subsimplices_init(&j.subsimplices, &pairs->space);
    taut_parallel_for(context, count, 4, examine, &j);
    taut_subsimplices_clear(&j.subsimplices);
    taut_envelope_join_edges(pairs, &context->kernel);
    for (int i = 0; i < count; i++)
        if (pairs->edges.curve_pairs[i].is_undecided)
            add_undecided(pairs, i < curves ? subdivision->curves.at[i].laps.at[0].plot
                                            : subdivision->vertices.at[i - curves].plot);
    for (int i = 0; !j.stopped && i < subdivision->unsettled.count; i++)
        add_undecided(pairs, subdivision->unsettled.at[i]);
    pairs->is_stopped = j.stopped;
}

void taut_envelope_edges_clear(taut_envelope_edges *edges)
{
    for (int i = 0; i < edges->all.count; i++) {
        TAUT_RELEASE(&edges->all.at[i].curves);
        taut_real_point_clear(&edges->all.at[i].ends[0]);
        taut_real_point_clear(&edges->all.at[i].ends[1]);
    }
    for (int i = 0; edges->curve_pairs &&
                    i < edges->subdivision->curves.count + edges->subdivision->vertices.count;
         i++) {
        taut_curve_pairs *own = &edges->curve_pairs[i];
        taut_pair_list_clear(&own->pairs);
        taut_points_clear(&own->targets);
        TAUT_RELEASE(&own->map_edges);
        taut_map_free(own->map);
        taut_junction_free(own->source);
        taut_point_clear(&own->ends[0]);
        taut_point_clear(&own->ends[1]);
    }
    TAUT_RELEASE(&edges->all);
    free(edges->curve_pairs);
    taut_subdivision_free(edges->subdivision);
}
