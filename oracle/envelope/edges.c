#include "oracle/envelope/pairs.h"

#include "oracle/base/parallel.h"
#include "oracle/decomposition/map_source.h"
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

/* The longest of the segments across its edges. */
static const taut_edge_crossing *widest_crossing(const taut_plane_curve *curve)
{
    const taut_edge_crossing *widest = NULL;
    double most = -1;
    for (int i = 0; i < curve->edges.count; i++) {
        taut_curve_edge it = curve->edges.at[i];
        const taut_edge_crossing *own = it.tile->edges.at[it.half_edge / 2].crossing;
        double length = taut_distance_bounds(own->ends, own->ends + 1).high;
        widest = length > most ? own : widest;
        most = fmax(most, length);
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
    const taut_point *ends = widest_crossing(curve)->ends;
    taut_simplex simplex = {{1, {ends, ends + 1}, false}, {.half_edge = -1}, {-1, -1, -1}, -1};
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

/* Whether it is inside the domain, with two different ties at obstacle vertices. */
static bool has_triple_tie(const taut_subdivision *all, const taut_plane_vertex *vertex)
{
    const taut_certificate *first = NULL;
    bool has = false;
    for (int i = 0; i < vertex->half_curves.count; i++) {
        const taut_causes *causes = &all->curves.at[vertex->half_curves.at[i] / 2].causes;
        if (causes->count == 0)
            return false;
        for (int k = 0; k < causes->count; k++) {
            if (causes->at[k]->condition.kind != TAUT_CAUSE_VERTEX_TIE)
                continue;
            first = first ? first : causes->at[k];
            has = has || !taut_certificates_are_one_tie(first, causes->at[k]);
        }
    }
    return has;
}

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
    if (j->pairs->which == TAUT_CASE_PP || !has_triple_tie(j->subdivision, vertex))
        return TAUT_OK;
    own->source = taut_map_source_new(&worker->kernel, domain, vertex->tile, vertex->name);
    own->is_undecided = !own->source;
    if (!own->source)
        return taut_check_stop(worker);
    const taut_point *s = own->source->at;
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

/* For a source in the unit of the maps' expressions. */
static void add_undecided(taut_pairs *pairs, double x, double y)
{
    int shift = taut_map_shift(pairs->space.domain);
    x = ldexp(x, shift);
    y = ldexp(y, shift);
    TAUT_PUSH(&pairs->found.undecided_boxes, (taut_approximate_pair){{x, y}, {x, y}, 0, 0});
}

static void add_undecided_point(taut_pairs *pairs, const taut_point_name *name)
{
    add_undecided(pairs, taut_ball_of(name->box).middle, taut_ball_of(name->box + 1).middle);
}

static void add_undecided_tile(taut_pairs *pairs, const taut_arrangement *tile)
{
    double middle[2];
    for (int v = 0; v < 2; v++)
        middle[v] =
            (taut_rational_to_double(tile->low + v) + taut_rational_to_double(tile->high + v)) / 2;
    add_undecided(pairs, middle[0], middle[1]);
}

taut_plane_request taut_envelope_request(const taut_pairs *pairs, const taut_context *context)
{
    taut_plane_request request =
        taut_plane_request_for(context, pairs->space.domain, pairs->which, pairs->component);
    request.wants_crossings = true;
    return request;
}

const taut_box *taut_envelope_source_box(const taut_pairs *pairs)
{
    return pairs->has_box[0] ? &pairs->boxes[0] : NULL;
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
    pairs->is_stopped = j.stopped;
    taut_envelope_join_edges(pairs, &context->kernel);
    for (int i = 0; i < count; i++)
        if (pairs->edges.curve_pairs[i].is_undecided)
            add_undecided_point(pairs, i < curves
                                           ? &widest_crossing(&subdivision->curves.at[i])->point
                                           : subdivision->vertices.at[i - curves].name);
    for (int i = 0; !j.stopped && i < subdivision->undecided.count; i++)
        add_undecided_tile(pairs, subdivision->undecided.at[i]);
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
        taut_exact_point_free(own->source);
    }
    TAUT_RELEASE(&edges->all);
    free(edges->curve_pairs);
    taut_subdivision_free(edges->subdivision);
}
