/* The order of the half-branches round a vertex. Their tangents give it, unless two have the same.
 * Then one curve's function, along the other, shows on which side that lies. Only half-branches
 * that may be next are compared so. */
#include "oracle/decomposition/plane/walk.h"

/* A direction is known to this share of its length, and so angles that are farther apart than the
 * second are in the order that they seem. */
#define DIRECTION_ERROR 0x1p-16
#define LEAST_ANGLE 0x1p-11

/* Whether the target is at an end of its range, and moves out of that. */
static bool leaves_range(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int target,
                         arb_srcptr direction)
{
    int axis = curve->name.axis, used = w->pool.used;
    bool leaves = false;
    for (int end = 0; !leaves && end < 2 && curve->range[end]; end++) {
        taut_source_model s;
        taut_point_source(&s, w, p, w->sure_level, curve, target);
        leaves = taut_sign_in_ball(direction + 2) ==
                     taut_compare_along(w->kernel, &curve->ends[end], &curve->ends[!end],
                                        (taut_axis)axis) &&
                 !taut_model_sign(taut_model_subtract(
                     &s.in, s.at[2], taut_coordinate_model(&s, curve->range[end], axis))) &&
                 taut_paths_tie_at(w, p, curve, curve->range[end], w->sure_level);
    }
    w->pool.used = used;
    return leaves;
}

void taut_add_branches(taut_tile *w, taut_plane_point *p, taut_event_curve *curve)
{
    for (int i = 0; i < p->branches.count; i++)
        if (p->branches.at[i].curve == curve)
            return;
    for (int target = 0, count = taut_count_branches(w, p, curve); target < count; target++) {
        const taut_singularity *singularity = taut_find_singularity(w, p, curve, target);
        for (int i = 0; i < (singularity ? singularity->count : 2); i++) {
            bool is_false =
                singularity && leaves_range(w, p, curve, target, singularity->directions[i]);
            TAUT_PUSH(&p->branches,
                      (taut_half_branch){curve, target, singularity ? i : 1 - 2 * i, singularity,
                                         is_false ? TAUT_FALSE_EDGE : TAUT_NO_EDGE, -1});
        }
    }
}

/* Sets the coefficients of u^2 and u^3 in the source's coordinates, where that is stationary. */
static void set_cusp(taut_model terms[2][2], taut_source_model *s, taut_tile *w,
                     taut_plane_point *p, const taut_half_branch *branch, int level)
{
    taut_walk walk;
    taut_disc disc;
    arb_ptr balls = _arb_vec_init(4);
    taut_walk_init(&walk, w, p, branch, w->exponent - 3);
    taut_walk_narrow(&walk, &walk.start, level);
    taut_disc_init(&disc, walk.start.at,
                   taut_walk_chart(&walk)->disc.exponent - taut_level_bits(level) / 8);
    bool is_set = !taut_tile_is_over(w) && taut_walk_source(s, &walk, &disc, 1, level);
    for (int k = 0; k < 4; k++) {
        arb_indeterminate(balls + k);
        if (!is_set || !s->at[k % 2]->is_analytic)
            continue;
        taut_model_coefficient(balls + k, s->at[k % 2], 2 + k / 2);
        taut_model_error(arb_radref(balls + k), s->at[k % 2]);
    }
    arb_clear(disc.centre);
    taut_walk_clear(&walk);
    taut_point_source(s, w, p, level, branch->curve, branch->target);
    for (int k = 0; k < 4; k++)
        terms[k / 2][k % 2] = taut_model_of_arb(&s->in, balls + k);
    _arb_vec_clear(balls, 4);
}

static void set_direction(taut_model *direction, taut_source_model *s, taut_tile *w,
                          taut_plane_point *p, const taut_half_branch *branch, int level)
{
    if (taut_is_stationary(w, p, branch->curve, branch->target)) {
        taut_model terms[2][2];
        set_cusp(terms, s, w, p, branch, level);
        direction[0] = terms[0][0];
        direction[1] = terms[0][1];
        return;
    }
    taut_point_source(s, w, p, level, branch->curve, branch->target);
    if (branch->singularity) {
        for (int v = 0; v < 2; v++)
            direction[v] =
                taut_model_of_arb(&s->in, &branch->singularity->directions[branch->sense][v]);
        return;
    }
    taut_curve_tangent(direction, s, branch->curve);
    for (int v = 0; v < 2; v++)
        direction[v] = taut_model_scale(&s->in, direction[v], branch->sense);
}

/* The distance along the square |x| + |y| = 1, which grows with the angle at a rate from 1/2 to 1;
 * or -1 if the direction is not known well enough. */
static double angle_at(taut_tile *w, taut_plane_point *p, const taut_half_branch *branch, int level)
{
    int used = w->pool.used;
    taut_source_model s;
    taut_model direction[4];
    set_direction(direction, &s, w, p, branch, level);
    taut_model scale = taut_model_inverse(
        &s.in, taut_model_sqrt(&s.in, taut_model_dot(&s.in, direction[0], direction[0],
                                                     direction[1], direction[1])));
    taut_ball x = taut_model_ball(taut_model_multiply(&s.in, direction[0], scale)),
              y = taut_model_ball(taut_model_multiply(&s.in, direction[1], scale));
    w->pool.used = used;
    if (!(x.radius + y.radius < DIRECTION_ERROR))
        return -1;
    double share = x.middle / (fabs(x.middle) + fabs(y.middle));
    return y.middle >= 0 ? 1 - share : 3 + share;
}

static double angle_of(taut_tile *w, taut_plane_point *p, int branch)
{
    for (int level = w->first_level; p->branches.at[branch].angle < 0; level++) {
        if (level > w->sure_level + 1)
            return taut_tile_fail(w, "a curve has no tangent");
        p->branches.at[branch].angle = angle_at(w, p, &p->branches.at[branch], level);
    }
    return p->branches.at[branch].angle;
}

/* The sign of a curve's function just left of one of its half-branches; 0 if that is singular. */
static int sign_on_left(taut_tile *w, taut_plane_point *p, const taut_half_branch *branch)
{
    if (branch->curve->shape != TAUT_GENERAL_CURVE)
        return branch->sense;
    if (branch->singularity || taut_is_stationary(w, p, branch->curve, branch->target))
        return 0;
    int used = w->pool.used, function = taut_curve_function(branch->curve, 0);
    taut_source_model s;
    taut_model direction[4], gradient[2];
    set_direction(direction, &s, w, p, branch, w->sure_level);
    taut_evaluation it = taut_evaluation_begin(&s.in, &branch->curve->formula, s.at);
    for (int v = 0; v < 2; v++)
        taut_evaluation_slopes(&gradient[v], &it, &function, 1, v);
    taut_evaluation_end(&it);
    int sign = taut_model_sign(
        taut_model_minor(&s.in, direction[0], gradient[1], direction[1], gradient[0]));
    w->pool.used = used;
    return sign;
}

static int sign_along(taut_tile *w, taut_plane_point *p, const taut_half_branch *branch,
                      taut_event_curve *curve)
{
    taut_walk walk;
    arf_t clear;
    arf_init(clear);
    taut_walk_init(&walk, w, p, branch, w->exponent - 3);
    int sign = taut_tile_is_over(w) ? 0
                                    : taut_walk_contact(clear, &walk, &walk.start,
                                                        &(taut_walk_function){.curve = curve}, 1);
    taut_walk_clear(&walk);
    arf_clear(clear);
    return sign;
}

static int turn_of_tangents(taut_tile *w, taut_plane_point *p, const taut_half_branch *a,
                            const taut_half_branch *b)
{
    int turn = 0;
    for (int level = w->first_level; !turn && level <= w->sure_level; level++) {
        int used = w->pool.used;
        taut_source_model s;
        taut_model u[4], v[4];
        set_direction(u, &s, w, p, a, level);
        set_direction(v, &s, w, p, b, level);
        turn = taut_model_sign(taut_model_minor(&s.in, u[0], v[1], u[1], v[0]));
        w->pool.used = used;
    }
    return turn;
}

/* The other coordinate of a walk's first point on a line. NULL unless the walk is monotone up to
 * there, and before a parameter, which may be NULL. */
static taut_model height_on_line(taut_walk *walk, taut_event_curve *line, const arf_t clear,
                                 int level)
{
    enum { WITHIN_CHART = 4 };
    taut_source_model s;
    taut_disc disc;
    taut_walk_place zero;
    taut_walk_place_init(&zero);
    taut_walk_narrow(walk, &walk->start, level);
    taut_disc_init(&disc, walk->start.at, taut_walk_chart(walk)->disc.exponent - WITHIN_CHART);
    taut_walk_function f = {.curve = line};
    taut_zero_count count = TAUT_ZEROS_UNKNOWN;
    taut_ball u;
    for (int i = 0; count == TAUT_ZEROS_UNKNOWN && i < taut_level_bits(level); i += 2) {
        disc.exponent -= 2;
        taut_model value = taut_walk_value(&s, walk, &f, &disc, 1, level);
        count = taut_model_find_zero(&u, &s.in, value);
    }
    taut_model height = NULL;
    if (count == TAUT_SIMPLE_ZERO) {
        taut_walk_place_set_zero(&zero, &f, &disc, u, level);
        taut_walk_narrow(walk, &zero, level);
        arb_set(disc.centre, zero.at);
        disc.exponent = TAUT_NO_RADIUS;
        if (arb_gt(zero.at, walk->start.at) &&
            (!clear || arb_lt(zero.at, (arb_t){{*clear, {0, 0}}})) &&
            taut_walk_source(&s, walk, &disc, 1, level))
            height = s.at[line->name.axis];
    }
    taut_walk_place_clear(&zero);
    arb_clear(disc.centre);
    return height;
}

/* The side of the second walk on a line that is 2^exponent ahead of the vertex; or 0. */
static int side_on_line(taut_walk walks[2], const arf_t clear, double angle, slong exponent,
                        int level)
{
    taut_tile *w = walks->w;
    int quarter = (int)(angle + 0.5) % 4, axis = quarter % 2, sense = quarter < 2 ? 1 : -1;
    taut_source_model s;
    taut_point_source(&s, w, walks->start.vertex, level, NULL, 0);
    fmpq place = {0, 1};
    arb_ptr ball = _arb_vec_init(2);
    taut_model_enclose(ball, s.at[axis]);
    arf_set_si_2exp_si(arb_midref(ball + 1), sense, exponent);
    arb_add(ball, ball, ball + 1, FLINT_BITS - exponent);
    arf_get_fmpq(&place, arb_midref(ball));
    taut_event_curve *line = taut_line_new(w->domain, !axis, &(fmpq){0, 1}, &place);
    taut_model own = height_on_line(&walks[0], line, clear, level),
               other = own ? height_on_line(&walks[1], line, NULL, level) : NULL;
    taut_event_curve_free(line);
    _arb_vec_clear(ball, 2);
    fmpq_clear(&place);
    return other ? taut_model_sign(taut_model_subtract(&s.in, other, own)) * sense * (axis ? -1 : 1)
                 : 0;
}

/* Near the vertex both are graphs over an axis, and do not meet again. So any line across both
 * shows their order. Two branches of one curve meet only where D = 0, and coincide if that holds
 * all along. */
static int side_of_graphs(taut_tile *w, taut_plane_point *p, const taut_half_branch *a,
                          const taut_half_branch *b)
{
    enum { STEP = 8, LINES_AT_LEVEL = 3 };
    taut_walk_function f = {.curve = b->curve,
                            .across = a->curve == b->curve ? TAUT_DETERMINANT : 0};
    if (f.across && b->curve->name.certificate->form != TAUT_FORM_CONE)
        return 0;
    taut_walk walks[2];
    arf_t clear;
    arf_init(clear);
    taut_walk_init(&walks[0], w, p, a, w->exponent - 3);
    taut_walk_init(&walks[1], w, p, b, w->exponent - 3);
    bool are_apart = !taut_tile_is_over(w) && taut_walk_contact(clear, walks, &walks->start, &f, 1);
    int side = 0;
    for (int i = 0; are_apart && !side && taut_tile_allows(w, 1 + i / LINES_AT_LEVEL); i++)
        side = side_on_line(walks, clear, a->angle,
                            taut_walk_chart(walks)->disc.exponent - STEP * (i + 1L),
                            1 + i / LINES_AT_LEVEL);
    taut_walk_clear(&walks[1]);
    taut_walk_clear(&walks[0]);
    arf_clear(clear);
    return side;
}

/* For two that leave in nearly one direction: 1 if b is left of a, -1 if it is right, and 0 if they
 * coincide. */
static int side_of(taut_tile *w, taut_plane_point *p, const taut_half_branch *a,
                   const taut_half_branch *b)
{
    if (a->curve->shape > b->curve->shape)
        return -side_of(w, p, b, a);
    /* The curve is its own mirror image, so a branch is the axis or leaves it at a right angle. */
    if (b->curve->mirror == a->curve)
        return 0;
    const taut_tangency *tangency = taut_find_tangency(w, b->curve, a->curve, NULL, 0);
    if (tangency)
        return tangency->sign * a->sense;
    int turn = turn_of_tangents(w, p, a, b);
    if (turn)
        return turn;
    if (a->curve == b->curve && a->target == b->target &&
        taut_is_stationary(w, p, a->curve, a->target)) {
        taut_source_model s;
        taut_model terms[2][2];
        set_cusp(terms, &s, w, p, b, w->sure_level);
        turn = taut_model_sign(
            taut_model_minor(&s.in, terms[0][0], terms[1][1], terms[0][1], terms[1][0]));
    }
    if (a->curve == b->curve)
        return turn ? turn : side_of_graphs(w, p, a, b);
    if (a->curve->shape == TAUT_LINE && b->curve->shape == TAUT_GENERAL_CURVE) {
        int left = sign_on_left(w, p, b);
        if (left)
            return -left * sign_along(w, p, a, b->curve);
    }
    int left = sign_on_left(w, p, a);
    if (left)
        return left * sign_along(w, p, b, a->curve);
    left = sign_on_left(w, p, b);
    return left ? -left * sign_along(w, p, a, b->curve) : side_of_graphs(w, p, a, b);
}

/* Of two that coincide, the one with an edge stays, or else the simpler. */
static void drop_one(taut_plane_point *p, int a, int b)
{
    taut_half_branch *first = &p->branches.at[a], *second = &p->branches.at[b];
    bool keeps_first = first->half_edge >= 0 ||
                       (second->half_edge < 0 && first->curve->shape <= second->curve->shape);
    if ((keeps_first ? second : first)->half_edge < 0)
        (keeps_first ? second : first)->half_edge = TAUT_SAME_EDGE;
}

static bool is_open(const taut_half_branch *branch)
{
    return branch->half_edge >= TAUT_NO_EDGE;
}

static int side_or_drop(taut_tile *w, taut_plane_point *p, int a, int b)
{
    int side = side_of(w, p, &p->branches.at[a], &p->branches.at[b]);
    if (side == 0)
        drop_one(p, a, b);
    return side;
}

/* How far a half-branch is turned from another, from about 0 to about 4. */
static double turn_from(taut_tile *w, taut_plane_point *p, int from, int branch, int turn)
{
    double angle = fmod(8 + turn * (angle_of(w, p, branch) - angle_of(w, p, from)), 4);
    if (angle > LEAST_ANGLE && angle < 4 - LEAST_ANGLE)
        return angle;
    angle -= angle > 2 ? 4 : 0;
    return side_or_drop(w, p, from, branch) == turn ? angle : 4 + angle;
}

static bool is_of_face(const taut_plane_face *face, const taut_event_curve *curve)
{
    for (int i = 0; face && i < face->conditions.count; i++)
        if (face->conditions.at[i].curve == curve)
            return true;
    return false;
}

int taut_next_branch(taut_tile *w, taut_plane_point *p, int from, const taut_plane_face *face,
                     int turn)
{
    int count = p->branches.count, next = from;
    double *angles = TAUT_NEW(double, count), least = INFINITY;
    for (int i = 0; i < count; i++) {
        const taut_half_branch *own = &p->branches.at[i];
        bool is_wanted =
            own->half_edge >= 0 || (own->half_edge == TAUT_NO_EDGE && is_of_face(face, own->curve));
        angles[i] = i != from && is_wanted ? turn_from(w, p, from, i, turn) : INFINITY;
        least = is_open(own) ? fmin(least, angles[i]) : least;
    }
    for (int i = 0; i < count && !taut_tile_is_over(w); i++) {
        if (!(angles[i] < least + LEAST_ANGLE) || !is_open(&p->branches.at[i]))
            continue;
        int side = next == from ? -turn : side_or_drop(w, p, next, i);
        next = side == -turn || !is_open(&p->branches.at[next]) ? i : next;
    }
    free(angles);
    return next;
}
