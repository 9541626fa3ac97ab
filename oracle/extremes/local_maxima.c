#include "oracle/extremes/local_maxima.h"

#include "oracle/extremes/center_tuning.h"

static taut_ball slope_of(const taut_anchor_bounds *bounds, int variable)
{
    return (taut_ball){bounds->slopes[variable], bounds->gradient_radius};
}

static taut_ball cross(const taut_ball u[2], const taut_ball v[2])
{
    return taut_ball_subtract(taut_ball_multiply(u[0], v[1]), taut_ball_multiply(u[1], v[0]));
}

/* The weights under which two numbers or three vectors cancel, up to a common factor. Returns
 * whether they may all have one sign. */
static bool cancel(taut_ball *weights, taut_ball vectors[][2], int count)
{
    bool signs[3] = {false};
    for (int i = 0; i < count; i++) {
        const taut_ball *next = vectors[(i + 1) % count];
        weights[i] = count == 3 ? cross(next, vectors[(i + 2) % 3])
                                : (taut_ball){i ? -next[0].middle : next[0].middle, next[0].radius};
        signs[1 + taut_ball_sign(weights[i])] = true;
    }
    return !(signs[0] && signs[2]);
}

/* A weight lies between 0 and 1, whatever is known of it. */
static taut_ball share_of(taut_ball weight, taut_ball sum)
{
    taut_ball share = taut_ball_divide(weight, sum);
    return share.radius < 0.5 ? share : (taut_ball){0.5, 0.5};
}

/* Encloses grad h. False if the weights cannot all be positive, so that the tie is no local
 * maximum. */
static bool set_gradient(taut_local_maximum *local_maximum, const taut_search_node *node,
                         const taut_path_tie *tie)
{
    taut_ball vectors[3][2], weights[3], sum = {0, 0};
    for (int i = 0; i < 2 * tie->count; i++)
        vectors[i / 2][i % 2] =
            slope_of(taut_candidate_anchor_bounds(node, tie->candidates[i / 2], 1), i % 2);
    if (tie->count > 1 && !cancel(weights, vectors, tie->count))
        return false;
    for (int i = 0; tie->count > 1 && i < tie->count; i++)
        sum = taut_ball_add(sum, weights[i]);
    const taut_anchor_bounds *first = taut_candidate_anchor_bounds(node, tie->candidates[0], 0);
    for (int v = 0; v < 2; v++) {
        taut_ball mean = slope_of(first, v), all = mean;
        for (int i = 1; i < tie->count; i++) {
            const taut_anchor_bounds *other =
                taut_candidate_anchor_bounds(node, tie->candidates[i], 0);
            taut_ball turn = taut_ball_subtract(slope_of(other, v), slope_of(first, v));
            if (other != first)
                mean = taut_ball_add(mean, taut_ball_multiply(share_of(weights[i], sum), turn));
            all = taut_ball_hull(all, slope_of(other, v));
        }
        local_maximum->gradient[v] = mean.radius < all.radius ? mean : all;
    }
    return true;
}

/* A tie has one solution at most with positive weights, so search nodes with the same tie have
 * one local maximum. */
static void add_local_maximum(taut_local_maxima *local_maxima, taut_local_maximum *local_maximum,
                              const taut_subsimplex *subsimplex)
{
    local_maximum->at[0] = (taut_ball){subsimplex->at[TAUT_CENTRE].x, subsimplex->radius};
    local_maximum->at[1] = (taut_ball){subsimplex->at[TAUT_CENTRE].y, subsimplex->radius};
    for (int i = 0; i < local_maxima->count; i++) {
        taut_local_maximum *known = &local_maxima->at[i];
        if (!taut_target_absorb(&known->target, &local_maximum->target))
            continue;
        known->height.low = fmin(known->height.low, local_maximum->height.low);
        known->height.high = fmax(known->height.high, local_maximum->height.high);
        for (int v = 0; v < 2; v++) {
            known->gradient[v] = taut_ball_hull(known->gradient[v], local_maximum->gradient[v]);
            known->at[v] = taut_ball_hull(known->at[v], local_maximum->at[v]);
        }
        return;
    }
    TAUT_PUSH(local_maxima, *local_maximum);
}

static void add_straight_local_maximum(taut_local_maxima *local_maxima,
                                       const taut_search_node *node)
{
    const taut_simplex *simplex = node->subsimplices[1].simplex;
    int vertex = node->space->domain->triangulation.at[simplex->site.half_edge].origin;
    taut_anchor_bounds bounds = {.cone = {vertex, -1, -1}};
    taut_anchor_bounds_compute(&bounds, &node->subsimplices[0], node->space);
    double margin = node->subsimplices[0].radius + taut_rounding_slack(node->space);
    taut_local_maximum local_maximum = {
        .target = {{.param = simplex->param}, 1, {{vertex, -1}}},
        .height = {bounds.at_centre - margin, fmin(node->high, bounds.at_centre + margin)},
        .gradient = {slope_of(&bounds, 0), slope_of(&bounds, 1)}};
    add_local_maximum(local_maxima, &local_maximum, &node->subsimplices[1]);
}

int taut_local_maxima_add(taut_local_maxima *local_maxima, taut_kernel *kernel,
                          const taut_search_node *node)
{
    taut_ties ties = {0};
    if (!taut_node_ties(&ties, kernel, node, false,
                        taut_center_most_candidates(&node->subsimplices[0])))
        return -1;
    int count = node->subsimplices[1].corners == 1 && node->ends_may_see_each_other;
    if (count > 0)
        add_straight_local_maximum(local_maxima, node);
    for (int i = 0; i < ties.count; i++) {
        taut_local_maximum local_maximum = {
            .height = taut_node_range(node, ties.at[i].candidates, &(double){1}, 1)};
        local_maximum.height.high = fmin(local_maximum.height.high, node->high);
        if (!set_gradient(&local_maximum, node, &ties.at[i]))
            continue;
        local_maximum.target = taut_target_of(node, &ties.at[i]);
        add_local_maximum(local_maxima, &local_maximum, &node->subsimplices[1]);
        count++;
    }
    TAUT_RELEASE(&ties);
    return count;
}

/* ---- Stationary sets ---- */

typedef struct {
    taut_tie_systems *tie_systems;
    taut_kernel *kernel;
    const taut_search_space *space;
    const taut_subsimplex *subsimplex;
    const taut_local_maxima *local_maxima;
    int most;
    bool is_stopped;
    int count;
    const taut_local_maximum *chosen[TAUT_MOST_TARGETS];
} lister;

static bool has_one_anchor(const taut_target *target, int anchor)
{
    return target->paths[0].first == anchor && target->paths[target->count - 1].first == anchor;
}

/* Whether the midpoint of two local maxima is clear of the line through a point, across a
 * direction or along it. */
static bool is_off_line(const taut_local_maximum *p, const taut_local_maximum *q,
                        const taut_point *point, const taut_point *from, const taut_point *to,
                        bool across)
{
    double error = from->error + to->error;
    const taut_ball along[] = {taut_ball_rounded(to->x - from->x, error),
                               taut_ball_rounded(to->y - from->y, error)};
    const taut_ball normal[] = {along[1], {-along[0].middle, along[0].radius}};
    taut_ball offset[2];
    for (int v = 0; v < 2; v++)
        offset[v] =
            taut_ball_subtract(taut_ball_add(p->at[v], q->at[v]),
                               (taut_ball){2 * (v ? point->y : point->x), 2 * point->error});
    return taut_ball_sign(cross(offset, across ? normal : along)) != 0;
}

/* Whether the distance from an anchor only grows along an edge, from its end on. */
static bool recedes(taut_kernel *kernel, const taut_point *anchor, const taut_point *end,
                    const taut_point *far)
{
    taut_expression e = {0};
    int x = taut_term_offset(&e, anchor, end, TAUT_X),
        y = taut_term_offset(&e, anchor, end, TAUT_Y);
    int along = taut_term_offset(&e, end, far, TAUT_X), up = taut_term_offset(&e, end, far, TAUT_Y);
    bool grows = taut_term_sign(kernel, &e, taut_term_dot(&e, x, along, y, up)) >= 0;
    taut_expression_clear(&e);
    return grows;
}

/* Two points of one height that share a path are as far from its last anchor. So they are mirror
 * images: on one edge in the foot of that anchor, and with two such anchors in the line of both. */
static bool are_one_point(const lister *l, const taut_local_maximum *p, const taut_local_maximum *q)
{
    const taut_simplex_param *own = &p->target.box.param, *edge = &q->target.box.param;
    const taut_point *const *ends = edge->corners, *earlier = NULL;
    for (int i = 0; i < p->target.count * q->target.count; i++) {
        taut_anchors path = p->target.paths[i / q->target.count],
                     other = q->target.paths[i % q->target.count];
        if (path.first != other.first || path.last != other.last || path.last < 0)
            continue;
        const taut_point *anchor = taut_vertex_point(l->space->domain, path.last);
        if (earlier && is_off_line(p, q, anchor, earlier, anchor, false))
            return true;
        earlier = anchor;
        if (edge->dimension != 1)
            continue;
        if (own->dimension == 1 && own->corners[0] == ends[0] && own->corners[1] == ends[1] &&
            is_off_line(p, q, anchor, ends[0], ends[1], true))
            return true;
        for (int end = 0; own->dimension == 0 && end < 2; end++)
            if (own->corners[0] == ends[end] && recedes(l->kernel, anchor, ends[end], ends[!end]))
                return true;
    }
    return false;
}

/* The sign of the slope of an anchor's distance along an edge, all over a box; or 0. */
static int slope_on(const taut_ball box[2], const taut_point *anchor,
                    const taut_simplex_param *edge)
{
    const taut_point *from = edge->corners[0], *to = edge->corners[1];
    taut_ball slope = {0, 0};
    for (int v = 0; v < 2; v++) {
        taut_ball along =
            taut_ball_rounded(v ? to->y - from->y : to->x - from->x, from->error + to->error);
        slope = taut_ball_add(
            slope, taut_ball_multiply(
                       along, taut_ball_subtract(
                                  box[v], (taut_ball){v ? anchor->y : anchor->x, anchor->error})));
    }
    return taut_ball_sign(slope);
}

/* A path that bends once more than another takes over from it at an extension, if no obstacle fits
 * between their ends. Where both rise along an edge, they reach each height once together. */
static bool are_on_one_slope(const lister *l, const taut_local_maximum *p,
                             const taut_local_maximum *q)
{
    const taut_simplex_param *own = &p->target.box.param, *edge = &q->target.box.param;
    const taut_ball box[] = {taut_ball_hull(p->at[0], q->at[0]),
                             taut_ball_hull(p->at[1], q->at[1])};
    if (own->dimension != 1 || edge->dimension != 1 || own->corners[0] != edge->corners[0] ||
        own->corners[1] != edge->corners[1] ||
        !(4 * (box[0].radius + box[1].radius) < l->space->thinnest))
        return false;
    for (int i = 0; i < p->target.count * q->target.count; i++) {
        taut_anchors path = p->target.paths[i / q->target.count],
                     other = q->target.paths[i % q->target.count];
        if (path.first == other.first &&
            taut_anchor_shortcuts(l->space, l->kernel, path, 1, other.last) &&
            slope_on(box, taut_vertex_point(l->space->domain, path.last), edge) *
                    slope_on(box, taut_vertex_point(l->space->domain, other.last), edge) >
                0)
            return true;
    }
    return false;
}

/* Adds the length of a vertex's path from its first anchor on. */
static void add_tail(taut_sqrt_sum *sum, int sign, const lister *l, const taut_target *target)
{
    taut_path_function path = taut_elementary_function(l->space, target->paths[0]);
    taut_sqrt_sum_add(sum, sign, &path.middle);
    taut_add_distance(sum, sign, path.last, target->box.param.corners[0]);
    taut_sqrt_sum_clear(&path.middle);
}

/* Whether one of two vertices is never farther than the other. They then have one height only where
 * its first link passes the other's anchor. */
static bool is_never_higher(const lister *l, const taut_target *own, const taut_target *other)
{
    if (own->box.param.dimension > 0 || other->box.param.dimension > 0)
        return false;
    taut_sqrt_sum excess = {0};
    taut_add_distance(&excess, 1, taut_vertex_point(l->space->domain, own->paths[0].first),
                      taut_vertex_point(l->space->domain, other->paths[0].first));
    add_tail(&excess, 1, l, own);
    add_tail(&excess, -1, l, other);
    int sign = taut_sqrt_sum_sign(l->kernel, &excess);
    taut_sqrt_sum_clear(&excess);
    return sign <= 0;
}

/* Two local maxima of a stationary set have one height. Two with one anchor have one gradient,
 * and one point counts once. As in oracle/pair_search/ties.c, two anchors that serve together
 * only in line with s are never both needed. */
static bool may_both_be_needed(const lister *l, const taut_local_maximum *p,
                               const taut_local_maximum *q)
{
    const taut_target *targets[] = {&p->target, &q->target};
    int anchor = p->target.paths[0].first;
    if (p->height.low > q->height.high || q->height.low > p->height.high ||
        (has_one_anchor(targets[0], anchor) && has_one_anchor(targets[1], anchor)) ||
        are_one_point(l, p, q) || are_one_point(l, q, p))
        return false;
    for (int turn = 0; turn < 2; turn++) {
        const taut_target *own = targets[turn], *other = targets[!turn];
        if (is_never_higher(l, own, other) || are_on_one_slope(l, turn ? q : p, turn ? p : q))
            return false;
        for (int i = 0; i < own->count * other->count; i++)
            if (other->paths[i % other->count].last >= 0 &&
                taut_anchor_shortcuts(l->space, l->kernel, own->paths[i / other->count], 0,
                                      other->paths[i % other->count].first))
                return false;
    }
    return true;
}

/* Whether moving against one of the gradients, or against their sum, lowers all the local
 * maxima. */
static bool all_descend(const lister *l, int dimension)
{
    for (int guide = 0; guide <= l->count; guide++) {
        double motion[2] = {0, 0};
        for (int i = 0; i < l->count * dimension; i++)
            motion[i % dimension] += guide == l->count || guide == i / dimension
                                         ? l->chosen[i / dimension]->gradient[i % dimension].middle
                                         : 0;
        bool descend = true;
        for (int i = 0; descend && i < l->count; i++) {
            const taut_ball *gradient = l->chosen[i]->gradient;
            descend = taut_ball_sign(taut_ball_add(
                          taut_ball_multiply(gradient[0], (taut_ball){motion[0], 0}),
                          taut_ball_multiply(gradient[1], (taut_ball){motion[1], 0}))) > 0;
        }
        if (descend)
            return true;
    }
    return false;
}

static bool may_be_stationary(const lister *l)
{
    int dimension = l->subsimplex->corners - 1;
    taut_ball gradients[3][2], weights[3];
    for (int i = 0; i < 2 * l->count; i++)
        gradients[i / 2][i % 2] = l->chosen[i / 2]->gradient[i % 2];
    if (all_descend(l, dimension))
        return false;
    if (l->count > dimension)
        return cancel(weights, gradients, l->count);
    if (l->count == 2)
        return !taut_ball_sign(cross(gradients[0], gradients[1]));
    return !taut_ball_sign(gradients[0][0]) && (dimension == 1 || !taut_ball_sign(gradients[0][1]));
}

static void add_tie_system(lister *l)
{
    taut_tie_system tie_system = {.count = l->count};
    taut_anchors paths[TAUT_MOST_TARGETS * TAUT_MOST_TIED];
    int count = 0;
    for (int i = 0; i < l->count; i++) {
        tie_system.targets[i] = l->chosen[i]->target;
        for (int j = 0; j < tie_system.targets[i].count; j++)
            paths[count++] = tie_system.targets[i].paths[j];
    }
    tie_system.source = taut_param_box_of(l->subsimplex, l->space, paths, count, 0);
    TAUT_PUSH(l->tie_systems, tie_system);
}

static void choose_from(lister *l, int first)
{
    if (l->count > 0 && may_be_stationary(l))
        add_tie_system(l);
    if (l->count < l->subsimplex->corners && taut_should_stop())
        l->is_stopped = true;
    for (int i = first; !l->is_stopped && l->count < l->subsimplex->corners &&
                        i < l->local_maxima->count && l->tie_systems->count <= l->most;
         i++) {
        bool fits = true;
        for (int j = 0; fits && j < l->count; j++)
            fits = may_both_be_needed(l, l->chosen[j], &l->local_maxima->at[i]);
        l->chosen[l->count++] = &l->local_maxima->at[i];
        if (fits)
            choose_from(l, i + 1);
        l->count--;
    }
}

bool taut_list_stationary_systems(taut_tie_systems *tie_systems, taut_kernel *kernel,
                                  const taut_search_space *space, const taut_subsimplex *subsimplex,
                                  const taut_local_maxima *local_maxima, int most)
{
    lister l = {tie_systems, kernel, space, subsimplex, local_maxima, most, false, 0, {NULL}};
    choose_from(&l, 0);
    return !l.is_stopped && tie_systems->count <= most;
}
