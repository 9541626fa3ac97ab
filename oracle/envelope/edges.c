#include "oracle/envelope/pairs.h"

#include "oracle/base/parallel.h"
#include "oracle/map/flatten.h"

typedef struct {
    taut_pairs *pairs;
    const taut_subdivision *plane;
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

/* From the middle of one rail at a gate to that of the other. */
static taut_simplex interval_at(taut_curve_pairs *f, const taut_chart *chart, const taut_gate *gate)
{
    for (int i = 0; i < 2; i++) {
        const taut_rail *rail = taut_gate_rail(gate) + i;
        taut_area place = taut_fence_area(gate->fence, taut_ball_between(rail->low, rail->high));
        taut_chart_point(&f->ends[i], chart, place.at[0].middle, place.at[1].middle);
    }
    return (taut_simplex){
        {1, {&f->ends[0], &f->ends[1]}, false}, {.half_edge = -1}, {-1, -1, -1}, -1};
}

static double room_at(const taut_gate *gate)
{
    return fmin(gate->before->high - gate->before->low, gate->after->high - gate->after->low);
}

static const taut_gate *widest_gate(const taut_plane_curve *curve)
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

/* Paths with two first anchors and one last tie at a vertex of the domain. */
static taut_status search_curve(taut_curve_pairs *f, job *j, taut_context *worker,
                                const taut_plane_curve *curve)
{
    const taut_search_space *space = &j->pairs->space;
    bool is_inner = j->pairs->which == TAUT_CASE_PP;
    if (!has_cause(curve, TAUT_CAUSE_VERTEX_TIE) &&
        !has_cause(curve, is_inner ? TAUT_CAUSE_FOUR_WAY : TAUT_CAUSE_THREE_WAY))
        return TAUT_OK;
    taut_simplex simplex = interval_at(f, &j->plane->chart, widest_gate(curve));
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
    f->is_undecided = found.undecided_boxes.count > 0;
    f->pairs = found.pairs;
    found.pairs = (taut_pair_list){0};
    taut_search_result_clear(&found);
    taut_subsimplex_clear(&subsimplex);
    return status;
}

/* ---- At a vertex ---- */

/* Marks the first vertices on the ways to a port, and returns how many are new. */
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

static bool has_three_anchors(const taut_map *map, const taut_map_edge_data *arc)
{
    bool *seen = TAUT_NEW(bool, map->tree.nodes.count);
    bool has = arc->kind == TAUT_MAP_BOUNDARY &&
               count_anchors(seen, &map->tree, arc->bundle.generator) >= 3;
    free(seen);
    return has;
}

/* Doubles propose the point halfway along a piece of a wall. Returns whether it is inside that. */
static bool set_target(taut_point *t, taut_kernel *kernel, taut_map *map,
                       const taut_map_edge_data *arc)
{
    const taut_domain *domain = map->tree.domain;
    const taut_simplex_param obstacle_edge = {
        1,
        {taut_vertex_point(domain, taut_edge_from(domain, arc->obstacle_edge)),
         taut_vertex_point(domain, taut_edge_to(domain, arc->obstacle_edge))},
        false};
    int axis = fabs(obstacle_edge.corners[1]->y - obstacle_edge.corners[0]->y) >
               fabs(obstacle_edge.corners[1]->x - obstacle_edge.corners[0]->x);
    taut_rounded_point ends[] = {taut_rounded_vertex(map, arc->from),
                                 taut_rounded_vertex(map, arc->to)};
    double first = axis ? obstacle_edge.corners[0]->y : obstacle_edge.corners[0]->x,
           length = (axis ? obstacle_edge.corners[1]->y : obstacle_edge.corners[1]->x) - first;
    double shares[2];
    for (int i = 0; i < 2; i++)
        shares[i] = ((axis ? ends[i].y : ends[i].x) - first) / length;
    fmpq share = {0, 1};
    taut_rational_set_double(&share, (shares[0] + shares[1]) / 2);
    taut_point_set_in_simplex(t, &obstacle_edge, &share);
    fmpq_clear(&share);
    taut_construction solver = taut_map_construction(map, kernel);
    taut_vector along =
        taut_vector_between(&solver, obstacle_edge.corners[0], obstacle_edge.corners[1]);
    return taut_lifted_past_point(&solver, along, &map->vertices.at[arc->from].lifted, t) < 0 &&
           taut_lifted_past_point(&solver, along, &map->vertices.at[arc->to].lifted, t) > 0;
}

/* Three paths to one root fix s, and leave t free along a wall. */
static taut_status search_vertex(taut_curve_pairs *f, job *j, taut_context *worker,
                                 const taut_plane_vertex *vertex)
{
    const taut_domain *domain = j->pairs->space.domain;
    if (j->pairs->which == TAUT_CASE_PP || !taut_vertex_has_triple_tie(j->plane, vertex))
        return TAUT_OK;
    f->source = taut_vertex_point_simply(j->plane, worker, vertex);
    const taut_point *s = (f->source ? f->source : vertex->plot->junction)->s.at;
    TAUT_TRY(taut_map_of(&f->map, worker, domain, s, TAUT_TARGETS_BOUNDARY));
    for (int i = 0; i < f->map->edges.count; i++) {
        TAUT_TRY(taut_poll(worker));
        if (!has_three_anchors(f->map, &f->map->edges.at[i]))
            continue;
        f->is_undecided = !set_target(taut_points_extend(&f->targets), &worker->kernel, f->map,
                                      &f->map->edges.at[i]) ||
                          f->is_undecided;
        TAUT_PUSH(&f->arcs, i);
    }
    for (int i = 0; !f->is_undecided && i < f->targets.count; i++) {
        taut_pair *pair = taut_pair_new(domain, NULL, &(taut_simplex_param){.corners = {s}},
                                        &(taut_simplex_param){.corners = {&f->targets.at[i]}});
        for (int end = 0; end < 2; end++)
            pair->sites[end] = taut_locate(&worker->kernel, domain, pair->ends[end].at);
        TAUT_PUSH(&f->pairs, pair);
        TAUT_TRY(taut_pair_connect(pair, worker));
    }
    return TAUT_OK;
}

static void examine(taut_context *worker, void *data, int index)
{
    job *j = data;
    const taut_subdivision *plane = j->plane;
    taut_curve_pairs *f = &j->pairs->edges.curve_pairs[index];
    uint64_t doubts = worker->kernel.unproved_signs;
    int vertex = index - plane->curves.count;
    for (int i = 0; i < 2; i++)
        taut_point_init(&f->ends[i]);
    if (j->stopped || taut_is_stopped(worker) ||
        (vertex < 0 ? search_curve(f, j, worker, &plane->curves.at[index])
                    : search_vertex(f, j, worker, &plane->vertices.at[vertex])) != TAUT_OK)
        j->stopped = true;
    f->is_undecided = f->is_undecided || (vertex >= 0 && worker->kernel.unproved_signs != doubts);
    if (j->stopped || f->is_undecided)
        taut_pair_list_clear(&f->pairs);
    taut_report_count(worker, "curves and vertices", ++j->done,
                      (size_t)plane->curves.count + (size_t)plane->vertices.count);
}

static void add_doubt(taut_pairs *pairs, const taut_plot *plot)
{
    int shift = pairs->edges.subdivision->chart.shift;
    taut_area place = taut_plot_area(plot);
    double x = ldexp(place.at[0].middle, shift), y = ldexp(place.at[1].middle, shift);
    TAUT_PUSH(&pairs->found.undecided_boxes, (taut_undecided_box){{x, y}, {x, y}, 0, 0});
}

void taut_envelope_find_edges(taut_pairs *pairs, taut_context *context)
{
    const taut_subdivision *plane = pairs->edges.subdivision;
    int curves = plane->curves.count, count = curves + plane->vertices.count;
    job j = {.pairs = pairs, .plane = plane, .stopped = plane->is_stopped};
    pairs->edges.curve_pairs = TAUT_NEW(taut_curve_pairs, count);
    taut_subsimplices_init(&j.subsimplices, &pairs->space);
    taut_parallel_for(context, count, 4, examine, &j);
    taut_subsimplices_clear(&j.subsimplices);
    taut_envelope_join_edges(pairs, &context->kernel);
    for (int i = 0; i < count; i++)
        if (pairs->edges.curve_pairs[i].is_undecided)
            add_doubt(pairs, i < curves ? plane->curves.at[i].laps.at[0].plot
                                        : plane->vertices.at[i - curves].plot);
    for (int i = 0; !j.stopped && i < plane->unsettled.count; i++)
        add_doubt(pairs, plane->unsettled.at[i]);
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
        taut_curve_pairs *f = &edges->curve_pairs[i];
        taut_pair_list_clear(&f->pairs);
        taut_points_clear(&f->targets);
        TAUT_RELEASE(&f->arcs);
        taut_map_free(f->map);
        taut_junction_free(f->source);
        taut_point_clear(&f->ends[0]);
        taut_point_clear(&f->ends[1]);
    }
    TAUT_RELEASE(&edges->all);
    free(edges->curve_pairs);
    taut_subdivision_free(edges->subdivision);
}
