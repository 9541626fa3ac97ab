#include "oracle/envelope/pairs.h"

#include <string.h>

#include "exact/support/sets.h"
#include "oracle/parallel.h"

/* What one curve or vertex of the decomposition gives. */
typedef struct {
    TAUT_ARRAY(taut_envelope_edge) edges;
    taut_junction *point;
    taut_map *map;
    bool is_undecided;
} finding;

typedef struct {
    taut_pairs *pairs;
    const taut_subdivision *plane;
    finding *findings; /* by curve and then by vertex */
    atomic_size_t done;
    atomic_bool stopped;
} job;

static void add_path(taut_anchor_list *paths, taut_anchors path)
{
    int at = 0;
    while (at < paths->count && taut_anchors_precede(paths->at[at], path))
        at++;
    if (at < paths->count && !taut_anchors_precede(path, paths->at[at]))
        return;
    TAUT_PUSH(paths, path);
    memmove(paths->at + at + 1, paths->at + at, (size_t)(paths->count - 1 - at) * sizeof path);
    paths->at[at] = path;
}

/* Adds a path for each first vertex on the ways to a port. */
static void add_paths(taut_anchor_list *paths, bool *seen, const taut_tree *tree, int port,
                      int last)
{
    const taut_tree_node *node = taut_port_node(tree, port);
    if (seen[tree->node_of[port]])
        return;
    seen[tree->node_of[port]] = true;
    for (int i = 0; i < node->links.count; i++) {
        int from = tree->links.at[node->links.first + i].from.port;
        if (tree->node_of[from] == 0)
            add_path(paths, (taut_anchors){taut_edge_from(tree->domain, port), last});
        else
            add_paths(paths, seen, tree, from, last);
    }
}

static void add_lineage(taut_anchor_list *paths, const taut_tree *tree, int port)
{
    bool *seen = TAUT_NEW(bool, tree->nodes.count);
    add_paths(paths, seen, tree, port, taut_port_root(tree, port));
    free(seen);
}

/* Paths are edges between first and last anchors, and only those of a forest are independent. */
static void keep_if_enough(finding *f, const job *j, taut_envelope_edge edge)
{
    const taut_anchor_list *paths = &edge.paths;
    int vertices = taut_vertex_count(f->map->tree.domain), *sets = taut_sets_new(2 * vertices),
        count = 0;
    for (int i = 0; i < paths->count; i++)
        count += taut_sets_unite(sets, paths->at[i].first, vertices + paths->at[i].last);
    free(sets);
    if (count >= 3 + (j->pairs->which == TAUT_CASE_PP) &&
        paths->at[0].first != TAUT_LAST(paths).first)
        TAUT_PUSH(&f->edges, edge);
    else
        TAUT_RELEASE(&edge.paths);
}

/* The least pair of roots on the left and right of a bisector that leaves the target. */
static void set_turn(taut_envelope_edge *edge)
{
    const taut_map *map = edge->map;
    edge->turn[0] = edge->turn[1] = INT_MAX;
    for (int i = 0; i < map->edges.count; i++) {
        const taut_map_arc *arc = &map->edges.at[i];
        if (arc->kind != TAUT_MAP_BISECTOR ||
            (arc->from != edge->target && arc->to != edge->target))
            continue;
        int left = taut_sector_root(map, arc->from == edge->target ? arc->left : arc->right);
        int right = taut_sector_root(map, arc->from == edge->target ? arc->right : arc->left);
        if (left < edge->turn[0] || (left == edge->turn[0] && right < edge->turn[1])) {
            edge->turn[0] = left;
            edge->turn[1] = right;
        }
    }
}

static void list_targets(finding *f, const job *j, const taut_plane_curve *curve)
{
    const taut_map *map = f->map;
    bool is_inner = j->pairs->which == TAUT_CASE_PP;
    for (int i = 0; i < map->vertices.count; i++) {
        const taut_map_vertex *vertex = &map->vertices.at[i];
        if (vertex->vertex != TAUT_NO_VERTEX || (vertex->wall < 0) != is_inner ||
            vertex->lineages.count < 2 + is_inner)
            continue;
        taut_envelope_edge edge = {.map = map,
                                   .moves_s = true,
                                   .target = i,
                                   .wall = vertex->wall,
                                   .ends = {curve->ends[0], curve->ends[1]}};
        for (int k = 0; k < vertex->lineages.count; k++)
            add_lineage(&edge.paths, &map->tree, map->lineages.at[vertex->lineages.first + k].port);
        set_turn(&edge);
        keep_if_enough(f, j, edge);
    }
}

static void list_arcs(finding *f, const job *j)
{
    const taut_map *map = f->map;
    for (int i = 0; i < map->edges.count; i++) {
        const taut_map_arc *arc = &map->edges.at[i];
        if (arc->kind != (j->pairs->which == TAUT_CASE_PP ? TAUT_MAP_BISECTOR : TAUT_MAP_BOUNDARY))
            continue;
        taut_envelope_edge edge = {.map = map, .target = i, .ends = {-1, -1}};
        add_lineage(&edge.paths, &map->tree,
                    arc->right < 0 ? arc->lineage.port : map->sectors.at[arc->left].port);
        if (arc->right >= 0)
            add_lineage(&edge.paths, &map->tree, map->sectors.at[arc->right].port);
        keep_if_enough(f, j, edge);
    }
}

static bool has_cause(const taut_plane_curve *curve, taut_cause_kind kind)
{
    bool has = false;
    for (int i = 0; i < curve->causes.count; i++)
        has = has || curve->causes.at[i]->condition.kind == kind;
    return has;
}

/* Paths with two first anchors and one last tie at a vertex of the domain. It takes two such ties
 * to fix a source, and each has a curve through it. */
static const taut_point *source_of(finding *f, const job *j, taut_context *worker, int index)
{
    const taut_subdivision *plane = j->plane;
    if (index < plane->curves.count) {
        const taut_plane_curve *curve = &plane->curves.at[index];
        if (!has_cause(curve, TAUT_CAUSE_VERTEX_TIE) &&
            !has_cause(curve, j->pairs->which == TAUT_CASE_PP ? TAUT_CAUSE_FOUR_WAY
                                                              : TAUT_CAUSE_THREE_WAY))
            return NULL;
        f->point = taut_curve_point(plane, worker, curve);
        f->is_undecided = !f->point;
        return f->point ? f->point->s.at : NULL;
    }
    const taut_plane_vertex *vertex = &plane->vertices.at[index - plane->curves.count];
    int ties = 0;
    for (int i = 0; i < vertex->sides.count; i++) {
        const taut_plane_curve *curve = &plane->curves.at[vertex->sides.at[i] / 2];
        if (curve->causes.count == 0)
            return NULL;
        ties += has_cause(curve, TAUT_CAUSE_VERTEX_TIE);
    }
    return ties > 2 ? vertex->plot->junction->s.at : NULL;
}

static void drop_map(finding *f)
{
    taut_map_free(f->map);
    taut_junction_free(f->point);
    f->map = NULL;
    f->point = NULL;
}

static void examine(taut_context *worker, void *data, int index)
{
    job *j = data;
    finding *f = &j->findings[index];
    uint64_t doubts = worker->kernel.doubts;
    const taut_point *source = j->stopped ? NULL : source_of(f, j, worker, index);
    if (source &&
        (taut_poll(worker) != TAUT_OK || taut_map_of(&f->map, worker, j->plane->chart.domain,
                                                     source, TAUT_TARGETS_DOMAIN) != TAUT_OK))
        j->stopped = true;
    f->is_undecided = f->is_undecided || worker->kernel.doubts != doubts;
    if (f->map && !f->is_undecided && index < j->plane->curves.count)
        list_targets(f, j, &j->plane->curves.at[index]);
    else if (f->map && !f->is_undecided)
        list_arcs(f, j);
    if (f->edges.count == 0)
        drop_map(f);
    taut_report_count(worker, "maps", ++j->done,
                      (size_t)j->plane->curves.count + (size_t)j->plane->vertices.count);
}

static bool have_one_tie(const taut_envelope_edge *a, const taut_envelope_edge *b)
{
    return a->paths.count == b->paths.count && a->wall == b->wall && a->turn[0] == b->turn[0] &&
           a->turn[1] == b->turn[1] &&
           memcmp(a->paths.at, b->paths.at, (size_t)a->paths.count * sizeof *a->paths.at) == 0;
}

/* Whether it has taken over a piece that goes on from one of its ends with the same tie. */
static bool extend(taut_envelope_edge *edge, job *j, int end)
{
    const taut_ints *sides = &j->plane->vertices.at[edge->ends[end]].sides;
    for (int i = 0; i < sides->count; i++) {
        int side = sides->at[i];
        finding *next = &j->findings[side / 2];
        for (int k = 0; k < next->edges.count; k++) {
            if (!have_one_tie(edge, &next->edges.at[k]))
                continue;
            edge->ends[end] = next->edges.at[k].ends[!(side % 2)];
            TAUT_RELEASE(&next->edges.at[k].paths);
            TAUT_PUSH(&edge->curves, side / 2);
            return true;
        }
    }
    return false;
}

static void add_doubt(taut_pairs *pairs, const taut_plot *plot)
{
    int shift = pairs->edges.plane->chart.shift;
    taut_area place = taut_plot_area(plot);
    double x = ldexp(place.at[0].middle, shift), y = ldexp(place.at[1].middle, shift);
    TAUT_PUSH(&pairs->found.doubts, (taut_doubt){{x, y}, {x, y}, 0});
}

static void gather(job *j, int index)
{
    const taut_subdivision *plane = j->plane;
    taut_envelope_edges *edges = &j->pairs->edges;
    finding *f = &j->findings[index];
    int before = edges->all.count, vertex = index - plane->curves.count;
    for (int i = 0; i < f->edges.count; i++) {
        taut_envelope_edge edge = f->edges.at[i];
        if (edge.paths.count == 0)
            continue;
        f->edges.at[i].paths = (taut_anchor_list){0};
        if (edge.moves_s)
            TAUT_PUSH(&edge.curves, index);
        for (int end = 0; end < 2; end++)
            while (edge.ends[end] >= 0 && extend(&edge, j, end))
                continue;
        TAUT_PUSH(&edges->all, edge);
    }
    TAUT_RELEASE(&f->edges);
    if (edges->all.count > before) {
        TAUT_PUSH(&edges->maps, f->map);
        TAUT_PUSH(&edges->points, f->point);
    } else {
        drop_map(f);
    }
    if (f->is_undecided)
        add_doubt(j->pairs, vertex < 0 ? plane->curves.at[index].laps.at[0].plot
                                       : plane->vertices.at[vertex].plot);
}

void taut_envelope_find_edges(taut_pairs *pairs, taut_context *context)
{
    const taut_subdivision *plane = pairs->edges.plane =
        taut_subdivide(context, pairs->atlas.domain, pairs->which, pairs->component,
                       pairs->has_box[0] ? &pairs->boxes[0] : NULL);
    int count = plane->curves.count + plane->vertices.count;
    job j = {.pairs = pairs,
             .plane = plane,
             .findings = TAUT_NEW(finding, count),
             .stopped = plane->is_stopped};
    taut_parallel_for(context, count, 4, examine, &j);
    for (int i = 0; i < count; i++)
        gather(&j, i);
    for (int i = 0; !j.stopped && i < plane->unsettled.count; i++)
        add_doubt(pairs, plane->unsettled.at[i]);
    pairs->is_stopped = j.stopped;
    free(j.findings);
}

void taut_envelope_edges_clear(taut_envelope_edges *edges)
{
    for (int i = 0; i < edges->all.count; i++) {
        TAUT_RELEASE(&edges->all.at[i].paths);
        TAUT_RELEASE(&edges->all.at[i].curves);
    }
    for (int i = 0; i < edges->maps.count; i++) {
        taut_map_free(edges->maps.at[i]);
        taut_junction_free(edges->points.at[i]);
    }
    TAUT_RELEASE(&edges->all);
    TAUT_RELEASE(&edges->maps);
    TAUT_RELEASE(&edges->points);
    taut_subdivision_free(edges->plane);
}

void taut_envelope_edge_bends(taut_ints *bends, const taut_atlas *atlas, taut_anchors path)
{
    taut_kernel kernel = {.filters = true};
    const taut_point *points = taut_vertex_point(atlas->domain, 0);
    bends->count = 0;
    TAUT_PUSH(bends, path.first);
    for (int at = path.first; at != path.last;) {
        at = taut_atlas_passage(atlas, &kernel, at, path.last).second;
        if (bends->count > 1 && taut_orient(&kernel, &points[bends->at[bends->count - 2]],
                                            &points[TAUT_LAST(bends)], &points[at]) == 0)
            bends->count--;
        TAUT_PUSH(bends, at);
    }
}
