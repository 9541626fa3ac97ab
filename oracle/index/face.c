/* Locates t in its face, down the tree of separator_tree.c, in O(log n) separators.
 *
 * The last links to a separator divide the face into sectors. The upward ray from t ends on a known
 * side of the face, which lies in a known sector, and it changes sector at each link that it
 * crosses. So the parity of the crossings gives the sector of t. */
#include "oracle/index/index.h"
#include "oracle/map/lifted_point.h"

typedef struct {
    const taut_lookup *l;
    taut_construction construction;
    const taut_segment_record *above;

    const taut_map_vertex_record *record;
    const taut_point *root; /* relative to which the separator is given */
    taut_lifted_point lifted;
    taut_point approximate;
    int side;       /* 1 if t is right of the separator, -1 if left */
    int containing; /* the DAG node of a link that t lies on, or 0 */
} face_query;

static taut_plane plane_of_tie(const face_query *c, int other)
{
    const taut_lookup *l = c->l;
    int own = c->record->dag_nodes[0];
    return taut_plane_of_tie(&c->construction, c->root, taut_lookup_node_point(l, other),
                             taut_term_lengths(l->e, &l->lengths, own,
                                               taut_lookup_node_bounds(l, own), other,
                                               taut_lookup_node_bounds(l, other)));
}

static bool construct(face_query *c, int map_vertex)
{
    const taut_lookup *l = c->l;
    const taut_map_vertex_record *record = c->record = taut_record_at(l, map_vertex);
    const taut_point *from = taut_lookup_point(l, record->obstacle_edge[0]),
                     *to = taut_lookup_point(l, record->obstacle_edge[1]);
    bool on_obstacle_edge = record->obstacle_edge[0] != TAUT_NO_POINT;
    l->e->terms.count = 0;
    c->root = taut_lookup_node_point(l, record->dag_nodes[0]);
    if (record->ray != TAUT_NO_POINT) {
        taut_plane plane = on_obstacle_edge
                               ? taut_plane_of_line(&c->construction, c->root, to, from)
                               : plane_of_tie(c, record->dag_nodes[1]);
        return taut_lifted_on_ray(&c->lifted, &c->construction, -1,
                                  taut_lookup_point(l, record->ray), c->root, &plane);
    }
    taut_plane first = plane_of_tie(c, record->dag_nodes[1]);
    taut_plane second = on_obstacle_edge ? taut_plane_of_line(&c->construction, c->root, from, to)
                                         : plane_of_tie(c, record->dag_nodes[2]);
    return taut_lifted_on_planes(&c->lifted, &c->construction, -1, &first, &second);
}

/* The sign of direction . (separator - point). */
static int sign_along(const face_query *c, taut_vector direction, const taut_point *point)
{
    return taut_term_sign(
        c->l->kernel, c->l->e,
        taut_lifted_dot_from(&c->construction, direction, &c->lifted, c->root, point));
}

static int compare_with_separator(const face_query *c, const taut_point *point)
{
    taut_kernel *kernel = c->l->kernel;
    if (kernel->filters &&
        fabs(point->x - c->approximate.x) > 2 * (point->error + c->approximate.error)) {
        kernel->decided.doubles++;
        return point->x > c->approximate.x ? 1 : -1;
    }
    int zero = taut_term_integer(c->l->e, 0), back = taut_term_integer(c->l->e, -1);
    int sign = sign_along(c, (taut_vector){back, zero}, point);
    return sign ? sign : sign_along(c, (taut_vector){zero, back}, point);
}

/* The sign of the turn from a link's start, through the separator, to a point. */
static int turn_at_separator(const face_query *c, const taut_point *start, const taut_point *point)
{
    taut_kernel *kernel = c->l->kernel;
    if (start == c->root && c->record->ray != TAUT_NO_POINT)
        return taut_orient(kernel, taut_lookup_point(c->l, c->record->ray), start, point);
    int sign;
    if (kernel->filters && taut_cross_in_doubles(&sign, start, &c->approximate, start, point)) {
        kernel->decided.doubles++;
        return sign;
    }
    return sign_along(c, taut_normal_between(&c->construction, point, start), start);
}

/* As taut_is_below, for the segment above t and a link that runs right if sense is 1. */
static bool is_below_segment(const face_query *c, const taut_point *start, int sense)
{
    const taut_point *near = taut_lookup_point(c->l, c->above->ends[sense < 0]),
                     *far = taut_lookup_point(c->l, c->above->ends[sense > 0]);
    int order = start == near ? 0 : sense * taut_compare(c->l->kernel, start, near);
    return order > 0 ? sense * taut_orient(c->l->kernel, near, far, start) < 0
                     : sense * turn_at_separator(c, start, order ? near : far) > 0;
}

/* Whether the upward ray crosses a link. One along an obstacle edge counts as just inside the
 * domain. */
static bool is_crossed(face_query *c, const taut_separator_link_record *link)
{
    const taut_point *start = taut_lookup_point(c->l, link->point);
    if (!link->dag_node && (c->above->ends[0] != c->record->obstacle_edge[1] ||
                            c->above->ends[1] != c->record->obstacle_edge[0]))
        return false;
    int sense = taut_compare(c->l->kernel, c->l->t, start);
    if (sense == c->side || !link->dag_node)
        return sense != c->side;
    int turn = sense * turn_at_separator(c, start, c->l->t);
    c->containing = turn == 0 ? link->dag_node : c->containing;
    return turn < 0 && is_below_segment(c, start, sense);
}

/* A point inside a link is inside a shortest path, which no other can join there. */
static int choose_subtree(face_query *c, const taut_separator_record *separator)
{
    __builtin_prefetch(taut_record_at(c->l, separator->links));
    if (!construct(c, separator->map_vertex))
        return 0;
    c->approximate =
        taut_term_approximate_point(c->l->e, c->root, c->lifted.x, c->lifted.y, c->lifted.w);
    c->side = compare_with_separator(c, c->l->t);
    if (c->side == 0)
        return c->record->predecessors;
    const taut_separator_link_record *link = taut_record_at(c->l, separator->links);
    bool crossed = is_crossed(c, link);
    int corner = c->above->corner, found = 0;
    for (; link->next; link = taut_record_at(c->l, link->next)) {
        const taut_separator_link_record *next = taut_record_at(c->l, link->next);
        bool next_is_crossed = is_crossed(c, next);
        if ((link->corner <= corner && corner < next->corner) ^ crossed ^ next_is_crossed)
            found = link->subtree;
        crossed = next_is_crossed;
    }
    return c->containing ? c->containing : found ? found : link->subtree;
}

int taut_locate_in_face(const taut_lookup *l, int subtree, const taut_segment_record *above)
{
    face_query c = {.l = l, .construction = {l->kernel, l->e, NULL}, .above = above};
    while (l->words[subtree] == TAUT_RECORD_SEPARATOR)
        subtree = choose_subtree(&c, taut_record_at(l, subtree));
    if (l->words[subtree] != TAUT_RECORD_BISECTOR)
        return subtree;
    const int *dag_nodes = ((const taut_bisector_record *)taut_record_at(l, subtree))->dag_nodes;
    int order = taut_compare_through(l, dag_nodes[0], dag_nodes[1]);
    return order ? dag_nodes[order > 0] : subtree;
}
