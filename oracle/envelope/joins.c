/* Joins the pieces of the envelope's edges (edges.h). Pieces over curves that meet are one edge
 * if they have the same paths, which come to t in the same order. */
#include "oracle/envelope/pairs.h"

#include <string.h>

typedef struct {
    const taut_pair *pair;
    TAUT_ARRAY(taut_anchors) links; /* in order */
    int obstacle_edge, turn;
    int firsts; /* how many links leave s */
    bool is_taken;
} edge_piece;

typedef TAUT_ARRAY(edge_piece) edge_pieces;

static int by_ends(const void *a, const void *b)
{
    const taut_anchors *p = a, *q = b;
    return taut_anchors_precede(*q, *p) - taut_anchors_precede(*p, *q);
}

static edge_piece piece_of(taut_kernel *kernel, const taut_pair *pair)
{
    const taut_path_dag *dag = &pair->dag;
    const taut_site *site = &pair->sites[1];
    edge_piece it = {.pair = pair, .obstacle_edge = taut_site_obstacle_edge(dag->domain, site)};
    for (int i = 0; i < dag->nodes.count; i++) {
        taut_dag_node node = dag->nodes.at[i];
        for (int k = 0; k < node.predecessors.count; k++) {
            TAUT_PUSH(&it.links,
                      (taut_anchors){
                          node.vertex,
                          dag->nodes.at[dag->previous.at[node.predecessors.first + k]].vertex});
            it.firsts += TAUT_LAST(&it.links).last == TAUT_SOURCE;
        }
    }
    if (it.links.count > 0)
        qsort(it.links.at, (size_t)it.links.count, sizeof *it.links.at, by_ends);
    taut_run lasts = TAUT_LAST(&dag->nodes).predecessors;
    for (int i = 0; i < (it.obstacle_edge < 0 ? 3 : 1) && lasts.count > 1 + (it.obstacle_edge < 0);
         i++) {
        const taut_point *bends[2];
        for (int k = 0; k < 2; k++)
            bends[k] = taut_vertex_point(
                dag->domain, dag->nodes.at[dag->previous.at[lasts.first + (i + k) % 3]].vertex);
        it.turn += taut_orient(kernel, bends[0], bends[1], pair->ends[1].at);
    }
    it.turn = (it.turn > 0) - (it.turn < 0);
    return it;
}

static bool have_one_tie(const edge_piece *a, const edge_piece *b)
{
    return a->links.count == b->links.count && a->obstacle_edge == b->obstacle_edge &&
           a->turn == b->turn &&
           (a->links.count == 0 ||
            memcmp(a->links.at, b->links.at, (size_t)a->links.count * sizeof *a->links.at) == 0);
}

/* Takes all the pieces over a curve that have a given tie; there are several if the target is on
 * a side of a triangle. Returns whether any was not taken before. */
static bool take(edge_pieces *own, const edge_piece *tie)
{
    bool is_new = false;
    for (int i = 0; i < own->count; i++) {
        bool fits = have_one_tie(tie, &own->at[i]);
        is_new = is_new || (fits && !own->at[i].is_taken);
        own->at[i].is_taken = own->at[i].is_taken || fits;
    }
    return is_new;
}

/* Returns the vertex at which it ends, or -1. */
static int follow(taut_ints *curves, edge_pieces *by_curve, const taut_subdivision *subdivision,
                  const edge_piece *tie, int vertex)
{
    for (int i = 0; vertex >= 0 && i < subdivision->vertices.at[vertex].half_curves.count; i++) {
        int half_curve = subdivision->vertices.at[vertex].half_curves.at[i];
        if (!take(&by_curve[half_curve / 2], tie))
            continue;
        TAUT_PUSH(curves, half_curve / 2);
        vertex = subdivision->curves.at[half_curve / 2].ends[!(half_curve % 2)];
        i = -1;
    }
    return vertex;
}

/* With two first bends, four paths fix t. Swapped, that is an edge on which s is fixed. */
static void add_edges(taut_pairs *pairs, taut_kernel *kernel, edge_pieces *by_curve, int curve,
                      const edge_piece *tie)
{
    const taut_subdivision *subdivision = pairs->edges.subdivision;
    taut_envelope_edge edge = {.pair = tie->pair, .moves_s = true};
    const taut_point *points[2];
    TAUT_PUSH(&edge.curves, curve);
    for (int i = 0; i < 2; i++) {
        int end =
            follow(&edge.curves, by_curve, subdivision, tie, subdivision->curves.at[curve].ends[i]);
        points[i] = end < 0 ? NULL : taut_subdivision_vertex(subdivision, kernel, end);
        if (end >= 0 && !points[i]) {
            pairs->is_stopped = true;
            TAUT_RELEASE(&edge.curves);
            return;
        }
    }
    for (int turn = 0;
         turn <= (tie->firsts == 2 && pairs->which == TAUT_CASE_PP && !pairs->has_box[0]); turn++) {
        edge = turn ? (taut_envelope_edge){.pair = tie->pair, .is_swapped = true} : edge;
        for (int i = 0; i < 2; i++) {
            edge.has_end[i] = points[i] != NULL;
            if (points[i])
                taut_frame_leave_point(&edge.ends[i], &pairs->space.domain->frame, points[i]);
        }
        TAUT_PUSH(&pairs->edges.all, edge);
    }
}

static void add_obstacle_edges(taut_pairs *pairs, const taut_curve_pairs *own)
{
    for (int i = 0; i < own->pairs.count; i++) {
        taut_envelope_edge edge = {.pair = own->pairs.at[i], .has_end = {true, true}};
        for (int end = 0; end < 2; end++)
            taut_map_vertex_point(
                &edge.ends[end], own->map,
                taut_map_half_edge_start(own->map, 2 * own->map_edges.at[i] + end));
        TAUT_PUSH(&pairs->edges.all, edge);
    }
}

void taut_envelope_join_edges(taut_pairs *pairs, taut_kernel *kernel)
{
    const taut_curve_pairs *curve_pairs = pairs->edges.curve_pairs;
    int curves = pairs->edges.subdivision->curves.count;
    edge_pieces *by_curve = TAUT_NEW(edge_pieces, curves);
    for (int i = 0; i < curves; i++)
        for (int k = 0; k < curve_pairs[i].pairs.count; k++)
            TAUT_PUSH(&by_curve[i], piece_of(kernel, curve_pairs[i].pairs.at[k]));
    for (int i = 0; i < curves; i++)
        for (int k = 0; k < by_curve[i].count; k++)
            if (take(&by_curve[i], &by_curve[i].at[k]))
                add_edges(pairs, kernel, by_curve, i, &by_curve[i].at[k]);
    for (int i = 0; i < pairs->edges.subdivision->vertices.count; i++)
        add_obstacle_edges(pairs, &curve_pairs[curves + i]);
    for (int i = 0; i < curves; i++) {
        for (int k = 0; k < by_curve[i].count; k++)
            TAUT_RELEASE(&by_curve[i].at[k].links);
        TAUT_RELEASE(&by_curve[i]);
    }
    free(by_curve);
}
