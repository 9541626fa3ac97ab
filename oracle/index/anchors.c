/* Answers a query from the anchors' lists, in doubles. */
#include "oracle/index/anchors.h"

#include "filters/length.h"
#include "filters/predicates.h"
#include "oracle/visibility/walk.h"

/* The anchors that may see one end. */
typedef struct {
    int count;
    uint8_t vertices[TAUT_LONGEST_ANCHOR_LIST];
    bool is_proved[TAUT_LONGEST_ANCHOR_LIST];
    double lows[TAUT_LONGEST_ANCHOR_LIST]; /* of their distances from it */
} candidates;

/* The other half of the margin covers the two roundings. */
static const taut_anchor_box *box_of(const taut_anchor_lists *anchors, const taut_point *point)
{
    int at[2];
    for (int v = 0; v < 2; v++) {
        double place = ((v ? point->y : point->x) - anchors->low[v]) * anchors->boxes_per_unit[v];
        if (!(place >= 0 && place < TAUT_ANCHOR_GRID &&
              point->error * anchors->boxes_per_unit[v] < TAUT_ANCHOR_BOX_MARGIN / 2))
            return NULL;
        at[v] = (int)place;
    }
    return &anchors->boxes[at[0]][at[1]];
}

/* 1 if the point is inside, -1 if it is outside, and 0 if doubles leave that open. */
static int place_in(const taut_visibility_triangle *triangle, const taut_point *vertices,
                    const taut_point *point)
{
    int least = 1;
    for (int i = 0; i < 3; i++) {
        const taut_point *from = &vertices[triangle->lines[i][0]];
        int side;
        bool is_known =
            taut_cross_in_doubles(&side, from, &vertices[triangle->lines[i][1]], from, point);
        side *= is_known;
        least = side < least ? side : least;
    }
    return least;
}

static void list_candidates(candidates *out, taut_kernel *kernel, const taut_anchor_lists *anchors,
                            const taut_point *vertices, const taut_point *point)
{
    const taut_anchor_box *box = box_of(anchors, point);
    out->count = 0;
    if (!box)
        return;
    const uint8_t *list = anchors->lists.at + box->first;
    const taut_visibility_triangle *triangles = (const void *)(list + box->whole);
    int count = box->whole;
    for (int i = 0; i < count; i++) {
        out->vertices[i] = list[i];
        out->is_proved[i] = true;
    }
    for (int i = 0; i < box->part; i++) {
        int place = place_in(&triangles[i], vertices, point);
        out->vertices[count] = triangles[i].lines[0][0];
        out->is_proved[count] = place > 0;
        count += place >= 0;
    }
    for (int i = 0; i < count; i++)
        out->lows[i] = taut_distance_bounds(&vertices[out->vertices[i]], point).low;
    out->count = count;
    kernel->decided.doubles += 3 * (uint64_t)box->part;
}

/* The least of some sums, with its position, and the least of the others. */
typedef struct {
    double least, next;
    int position;
} ranking;

static void rank(ranking *r, double sum, int position)
{
    double larger = sum > r->least ? sum : r->least;
    r->next = larger < r->next ? larger : r->next;
    r->position = sum < r->least ? position : r->position;
    r->least = sum < r->least ? sum : r->least;
}

/* Ranks the first anchors, each with its best partner, and then the partners of the best. A sum of
 * lower bounds has two roundings, which the last taut_above repays. */
static bool pick(int pair[2], const taut_anchor_lists *anchors, const taut_path_dag *dag,
                 const candidates *from, const candidates *to)
{
    ptrdiff_t n = taut_vertex_count(dag->domain);
    ranking first = {INFINITY, INFINITY, 0}, last = first;
    for (int i = 0; i < from->count; i++) {
        const double *row = anchors->lows + from->vertices[i] * n;
        double least = INFINITY;
        for (int j = 0; j < to->count; j++) {
            double sum = row[to->vertices[j]] + to->lows[j];
            least = sum < least ? sum : least;
        }
        rank(&first, from->lows[i] + least, i);
    }
    if (from->count == 0 || to->count == 0 || isinf(first.least))
        return false;
    int u = pair[0] = from->vertices[first.position];
    for (int j = 0; j < to->count; j++)
        rank(&last, anchors->lows[u * n + to->vertices[j]] + to->lows[j], j);
    int v = pair[1] = to->vertices[last.position];
    double high = taut_above(taut_distance_bounds(&dag->s, taut_vertex_point(dag->domain, u)).high +
                             anchors->highs[u * n + v] +
                             taut_distance_bounds(&dag->t, taut_vertex_point(dag->domain, v)).high);
    return from->is_proved[first.position] && to->is_proved[last.position] &&
           taut_above(high) < first.next &&
           taut_above(high) < from->lows[first.position] + last.next;
}

/* Lists the nodes of the path from its last anchor back, and returns their number, or 0. */
static int find_nodes(uint8_t *nodes, taut_kernel *kernel, const taut_anchor_lists *anchors,
                      const taut_path_dag *dag)
{
    candidates from, to;
    int pair[2], count = 0, n = taut_vertex_count(dag->domain);
    list_candidates(&from, kernel, anchors, taut_vertex_point(dag->domain, 0), &dag->s);
    list_candidates(&to, kernel, anchors, taut_vertex_point(dag->domain, 0), &dag->t);
    kernel->decided.doubles += (uint64_t)from.count * (uint64_t)to.count;
    if (!pick(pair, anchors, dag, &from, &to))
        return 0;
    for (int v = pair[1]; v != TAUT_MOST_ANCHORS; v = anchors->before[pair[0] * n + v]) {
        nodes[count++] = (uint8_t)v;
        if (v == pair[0])
            return count;
    }
    return 0;
}

bool taut_path_by_anchors(taut_path_dag *dag, taut_kernel *kernel, const taut_anchor_lists *anchors,
                          const taut_site *s, const taut_site *t)
{
    uint8_t nodes[TAUT_MOST_ANCHORS];
    int count = 0;
    if (!taut_sees(kernel, dag->domain, s, t->point, (int[]){-1, -1}) &&
        (count = find_nodes(nodes, kernel, anchors, dag)) == 0)
        return false;
    int last = taut_dag_add_node(dag, TAUT_SOURCE, NULL, 0);
    while (count > 0)
        last = taut_dag_add_node(dag, nodes[--count], &last, 1);
    taut_dag_add_node(dag, TAUT_TARGET, &last, 1);
    return true;
}
