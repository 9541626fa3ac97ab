/* Pieces of an edge on curves that meet are one edge if they have the same paths, which come to t
 * in the same order. */
#include "oracle/envelope/pairs.h"

#include <string.h>

typedef struct {
    const taut_pair *pair;
    TAUT_ARRAY(taut_anchors) links; /* in order */
    int obstacle_edge, turn;
    int firsts; /* how many links leave s */
    bool is_taken;
} piece;

typedef TAUT_ARRAY(piece) pieces;

static int by_ends(const void *a, const void *b)
{
    const taut_anchors *p = a, *q = b;
    return taut_anchors_precede(*q, *p) - taut_anchors_precede(*p, *q);
}

static piece piece_of(taut_kernel *kernel, const taut_pair *pair)
{
    const taut_path_dag *dag = &pair->dag;
    const taut_site *site = &pair->sites[1];
    piece it = {.pair = pair, .obstacle_edge = taut_site_obstacle_edge(dag->domain, site)};
    for (int i = 0; i < dag->nodes.count; i++) {
        taut_dag_node stop = dag->nodes.at[i];
        for (int k = 0; k < stop.predecessors.count; k++) {
            TAUT_PUSH(&it.links,
                      (taut_anchors){
                          stop.vertex,
                          dag->nodes.at[dag->previous.at[stop.predecessors.first + k]].vertex});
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

static bool have_one_tie(const piece *a, const piece *b)
{
    return a->links.count == b->links.count && a->obstacle_edge == b->obstacle_edge &&
           a->turn == b->turn &&
           (a->links.count == 0 ||
            memcmp(a->links.at, b->links.at, (size_t)a->links.count * sizeof *a->links.at) == 0);
}

/* Takes all the pieces on a curve that have a tie, of which a target on the rim of a triangle has
 * several. Returns whether there are any. */
static bool take(pieces *own, const piece *tie)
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
static int follow(taut_ints *curves, pieces *by_curve, const taut_subdivision *plane,
                  const piece *tie, int vertex)
{
    for (int i = 0; vertex >= 0 && i < plane->vertices.at[vertex].sides.count; i++) {
        int side = plane->vertices.at[vertex].sides.at[i];
        if (!take(&by_curve[side / 2], tie))
            continue;
        TAUT_PUSH(curves, side / 2);
        vertex = plane->curves.at[side / 2].ends[!(side % 2)];
        i = -1;
    }
    return vertex;
}

/* With two first bends, four paths fix t. Swapped, that is an edge on which s is fixed. */
static void add_edges(taut_pairs *pairs, pieces *by_curve, int curve, const piece *tie)
{
    const taut_subdivision *plane = pairs->edges.subdivision;
    taut_envelope_edge edge = {.pair = tie->pair, .moves_s = true};
    int ends[2];
    TAUT_PUSH(&edge.curves, curve);
    for (int i = 0; i < 2; i++)
        ends[i] = follow(&edge.curves, by_curve, plane, tie, plane->curves.at[curve].ends[i]);
    for (int turn = 0;
         turn <= (tie->firsts == 2 && pairs->which == TAUT_CASE_PP && !pairs->has_box[0]); turn++) {
        edge = turn ? (taut_envelope_edge){.pair = tie->pair, .is_swapped = true} : edge;
        for (int i = 0; i < 2; i++) {
            edge.has_end[i] = ends[i] >= 0;
            if (ends[i] >= 0)
                taut_frame_leave_point(&edge.ends[i], &pairs->space.domain->frame,
                                       plane->vertices.at[ends[i]].plot->junction->s.at);
        }
        TAUT_PUSH(&pairs->edges.all, edge);
    }
}

static void add_obstacle_edges(taut_pairs *pairs, const taut_curve_pairs *f)
{
    for (int i = 0; i < f->pairs.count; i++) {
        taut_envelope_edge edge = {.pair = f->pairs.at[i], .has_end = {true, true}};
        for (int end = 0; end < 2; end++)
            taut_map_vertex_point(&edge.ends[end], f->map,
                                  taut_map_half_edge_start(f->map, 2 * f->arcs.at[i] + end));
        TAUT_PUSH(&pairs->edges.all, edge);
    }
}

void taut_envelope_join_edges(taut_pairs *pairs, taut_kernel *kernel)
{
    const taut_curve_pairs *findings = pairs->edges.curve_pairs;
    int curves = pairs->edges.subdivision->curves.count;
    pieces *by_curve = TAUT_NEW(pieces, curves);
    for (int i = 0; i < curves; i++)
        for (int k = 0; k < findings[i].pairs.count; k++)
            TAUT_PUSH(&by_curve[i], piece_of(kernel, findings[i].pairs.at[k]));
    for (int i = 0; i < curves; i++)
        for (int k = 0; k < by_curve[i].count; k++)
            if (take(&by_curve[i], &by_curve[i].at[k]))
                add_edges(pairs, by_curve, i, &by_curve[i].at[k]);
    for (int i = 0; i < pairs->edges.subdivision->vertices.count; i++)
        add_obstacle_edges(pairs, &findings[curves + i]);
    for (int i = 0; i < curves; i++) {
        for (int k = 0; k < by_curve[i].count; k++)
            TAUT_RELEASE(&by_curve[i].at[k].links);
        TAUT_RELEASE(&by_curve[i]);
    }
    free(by_curve);
}
