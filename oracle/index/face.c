/* Locates t in its face. The way up from t ends on a known side of the face, in a known part of
 * each cut, and it changes its part at each arm that it crosses. */
#include "oracle/index/index.h"
#include "oracle/map/lifted_point.h"

typedef struct {
    const taut_lookup *l;
    taut_construction construction;
    const taut_ceiling_record *above;

    const taut_spot_record *record;
    const taut_point *root; /* that the spot is given from */
    taut_lifted_point lifted;
    taut_point approximate;
    int side;   /* of t against the spot */
    int holder; /* the stop of an arm that t lies on, or 0 */
} cutter;

static taut_plane plane_of_tie(const cutter *c, int other)
{
    const taut_lookup *l = c->l;
    int own = c->record->stops[0];
    return taut_plane_of_tie(&c->construction, c->root, taut_stop_point(l, other),
                             taut_term_lengths(l->e, &l->lengths, own, taut_stop_bounds(l, own),
                                               other, taut_stop_bounds(l, other)));
}

static bool construct(cutter *c, int lifted)
{
    const taut_lookup *l = c->l;
    const taut_spot_record *record = c->record = taut_record_at(l, lifted);
    const taut_point *from = taut_lookup_point(l, record->obstacle_edge[0]),
                     *to = taut_lookup_point(l, record->obstacle_edge[1]);
    bool on_obstacle_edge = record->obstacle_edge[0] != TAUT_NO_POINT;
    l->e->terms.count = 0;
    c->root = taut_stop_point(l, record->stops[0]);
    if (record->ray != TAUT_NO_POINT) {
        taut_plane plane = on_obstacle_edge
                               ? taut_plane_of_line(&c->construction, c->root, to, from)
                               : plane_of_tie(c, record->stops[1]);
        return taut_lifted_on_ray(&c->lifted, &c->construction, -1,
                                  taut_lookup_point(l, record->ray), c->root, &plane);
    }
    taut_plane first = plane_of_tie(c, record->stops[1]);
    taut_plane second = on_obstacle_edge ? taut_plane_of_line(&c->construction, c->root, from, to)
                                         : plane_of_tie(c, record->stops[2]);
    return taut_lifted_on_planes(&c->lifted, &c->construction, -1, &first, &second);
}

/* The sign of direction . (spot - point). */
static int sign_along(const cutter *c, taut_vector direction, const taut_point *point)
{
    return taut_term_sign(
        c->l->kernel, c->l->e,
        taut_lifted_dot_from(&c->construction, direction, &c->lifted, c->root, point));
}

static int compare_with_spot(const cutter *c, const taut_point *point)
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

/* Of the turn from an arm's start, through the spot, to a point. */
static int turn_at_spot(const cutter *c, const taut_point *start, const taut_point *point)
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

/* As taut_is_below, for an arm that runs to the right if sense is 1. */
static bool is_below_ceiling(const cutter *c, const taut_point *start, int sense)
{
    const taut_point *near = taut_lookup_point(c->l, c->above->ends[sense < 0]),
                     *far = taut_lookup_point(c->l, c->above->ends[sense > 0]);
    int order = start == near ? 0 : sense * taut_compare(c->l->kernel, start, near);
    return order > 0 ? sense * taut_orient(c->l->kernel, near, far, start) < 0
                     : sense * turn_at_spot(c, start, order ? near : far) > 0;
}

/* An arm along a wall counts as just inside it. */
static bool is_crossed(cutter *c, const taut_arm_record *arm)
{
    const taut_point *start = taut_lookup_point(c->l, arm->point);
    if (!arm->stop && (c->above->ends[0] != c->record->obstacle_edge[1] ||
                       c->above->ends[1] != c->record->obstacle_edge[0]))
        return false;
    int sense = taut_compare(c->l->kernel, c->l->t, start);
    if (sense == c->side || !arm->stop)
        return sense != c->side;
    int turn = sense * turn_at_spot(c, start, c->l->t);
    c->holder = turn == 0 ? arm->stop : c->holder;
    return turn < 0 && is_below_ceiling(c, start, sense);
}

/* A point inside an arm is inside a shortest path, which no other can join there. */
static int choose_part(cutter *c, const taut_cut_record *cut)
{
    __builtin_prefetch(taut_record_at(c->l, cut->arms));
    if (!construct(c, cut->lifted))
        return 0;
    c->approximate =
        taut_term_approximate_point(c->l->e, c->root, c->lifted.x, c->lifted.y, c->lifted.w);
    c->side = compare_with_spot(c, c->l->t);
    if (c->side == 0)
        return c->record->ways;
    const taut_arm_record *arm = taut_record_at(c->l, cut->arms);
    bool crossed = is_crossed(c, arm);
    int corner = c->above->corner, found = 0;
    for (; arm->next; arm = taut_record_at(c->l, arm->next)) {
        const taut_arm_record *next = taut_record_at(c->l, arm->next);
        bool next_is_crossed = is_crossed(c, next);
        if ((arm->corner <= corner && corner < next->corner) ^ crossed ^ next_is_crossed)
            found = arm->part;
        crossed = next_is_crossed;
    }
    return c->holder ? c->holder : found ? found : arm->part;
}

int taut_locate_in_face(const taut_lookup *l, int part, const taut_ceiling_record *above)
{
    cutter c = {.l = l, .construction = {l->kernel, l->e, NULL}, .above = above};
    while (l->words[part] == TAUT_CUT)
        part = choose_part(&c, taut_record_at(l, part));
    if (l->words[part] != TAUT_RIVALS)
        return part;
    const int *stops = ((const taut_rivals_record *)taut_record_at(l, part))->stops;
    int order = taut_compare_stops(l, stops[0], stops[1]);
    return order ? stops[order > 0] : part;
}
