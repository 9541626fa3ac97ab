/* The one tangency that occurs in general position. Let paths A and B tie at t, with last links
 * from r_A and r_B. By the triangle inequality, |r_A t| <= |r_A r_B| + |r_B t|, so
 *
 *   p_B - p_A <= d(u_A, r_A) + |r_A r_B| - d(u_B, r_B) =: c.
 *
 * Equality is the curve on which A and B tie at the vertex r_B. So a general curve with both paths
 * stays on one side of that, and touches it just where t is on the ray from r_A through r_B.
 * Putting that ray in place of their tie gives a curve that crosses both there, and so turns a
 * double zero into a simple one. If r_B is on the target's line, the zero is simple already. Not in
 * the paper. */
#include "oracle/decomposition/plane/tile.h"

static const taut_point *root_of(const taut_event_curve *general, int path)
{
    return taut_certificate_path_root(general->name.certificate, general->domain, path);
}

static int anchor_of(const taut_event_curve *general, int path)
{
    return general->name.certificate->condition.anchors[path];
}

static void list_tangencies(taut_tile *w, taut_event_curve *general)
{
    taut_expression e = {.shift = w->shift};
    int constants[4] = {taut_term_integer(&e, 0)}, paths = general->variables;
    for (int i = 1; i < paths; i++)
        constants[i] = taut_term_constant(&e, &general->name.certificate->constants[i - 1]);
    for (int k = 0; k < paths * paths; k++) {
        int a = k / paths, b = k % paths;
        if (anchor_of(general, a) == anchor_of(general, b) ||
            root_of(general, a) == root_of(general, b) || general->senses[b])
            continue;
        int bound = taut_term_add(&e, taut_term_subtract(&e, constants[b], constants[a]),
                                  taut_term_distance(&e, root_of(general, a), root_of(general, b)));
        TAUT_PUSH(&general->tangencies, TAUT_NEW(taut_tangency, 1));
        *TAUT_LAST(&general->tangencies) =
            (taut_tangency){.earlier = a, .later = b, .bound = e.terms.at[bound].ball};
    }
    taut_expression_clear(&e);
}

static void add_length(taut_sqrt_sum *sum, const taut_tile *w, int sign, const taut_point *a,
                       const taut_point *b)
{
    taut_sqrt_sum length = {0};
    taut_leaf_value(
        &length, &(taut_term){.kind = TAUT_TERM_DISTANCE, .shift = w->shift, .from = a, .to = b});
    taut_sqrt_sum_add(sum, sign, &length);
    taut_sqrt_sum_clear(&length);
}

/* Whether c + sum = 0. It clears the sum. */
static bool cancels(taut_tile *w, const taut_event_curve *general, taut_tangency *it,
                    taut_sqrt_sum *sum)
{
    const taut_sqrt_sum *constants = general->name.certificate->constants;
    if (!it->is_exact) {
        add_length(&it->sum, w, 1, root_of(general, it->earlier), root_of(general, it->later));
        if (it->later > 0)
            taut_sqrt_sum_add(&it->sum, 1, &constants[it->later - 1]);
        if (it->earlier > 0)
            taut_sqrt_sum_add(&it->sum, -1, &constants[it->earlier - 1]);
        taut_sqrt_sum_collect(&it->sum);
        it->is_exact = true;
    }
    taut_sqrt_sum_add(sum, 1, &it->sum);
    taut_sqrt_sum_collect(sum);
    bool is_zero = sum->count == 0;
    taut_sqrt_sum_clear(sum);
    return is_zero;
}

static bool is_hyperbola_of(taut_tile *w, const taut_event_curve *general, taut_tangency *it,
                            const taut_event_curve *other)
{
    int later = anchor_of(general, it->later) == other->anchors[1];
    taut_ball difference = other->formula.e.terms.at[other->difference].ball;
    if (!other->has_sum || anchor_of(general, it->later) != other->anchors[later] ||
        anchor_of(general, it->earlier) != other->anchors[!later] ||
        taut_ball_sign((later ? taut_ball_subtract : taut_ball_add)(it->bound, difference)))
        return false;
    taut_sqrt_sum sum = {0};
    it->sign = later ? -1 : 1;
    taut_sqrt_sum_add(&sum, it->sign, &other->sum);
    return cancels(w, general, it, &sum);
}

static bool is_bisector_of(taut_tile *w, const taut_event_curve *general, taut_tangency *it,
                           const taut_point *line)
{
    const taut_point *a = taut_vertex_point(w->domain, anchor_of(general, it->earlier)),
                     *b = taut_vertex_point(w->domain, anchor_of(general, it->later));
    if (taut_ball_sign(it->bound) || !cancels(w, general, it, &(taut_sqrt_sum){0}))
        return false;
    fmpq *squares = _fmpq_vec_init(2);
    bool is_bisector = true;
    for (int i = 0; i < 2; i++) {
        taut_squared_distance(squares, line + i, a);
        taut_squared_distance(squares + 1, line + i, b);
        is_bisector = is_bisector && fmpq_equal(squares, squares + 1);
    }
    _fmpq_vec_clear(squares, 2);
    it->sign = taut_orient(w->kernel, line, line + 1, b);
    return is_bisector;
}

/* With |c| the anchors' distance, the two paths tie at the later root on a ray of the anchors'
 * line.
 */
static bool is_ray_of(taut_tile *w, const taut_event_curve *general, taut_tangency *it,
                      const taut_event_curve *line, taut_plane_point *from, int sense)
{
    int sign = it->bound.middle > 0 ? 1 : -1, axis = line->name.axis;
    const taut_point *near = taut_vertex_point(
                         w->domain, anchor_of(general, sign > 0 ? it->earlier : it->later)),
                     *far = taut_vertex_point(
                         w->domain, anchor_of(general, sign > 0 ? it->later : it->earlier));
    taut_interval span = taut_distance_bounds(near, far);
    if (taut_ball_sign(taut_ball_subtract(
            it->bound, taut_ball_multiply(taut_ball_between(span.low, span.high),
                                          (taut_ball){ldexp(sign, -w->shift), 0}))) ||
        taut_orient(w->kernel, line->ends, line->ends + 1, near) != 0 ||
        taut_orient(w->kernel, line->ends, line->ends + 1, far) != 0)
        return false;
    taut_sqrt_sum sum = {0};
    add_length(&sum, w, -sign, near, far);
    if (!cancels(w, general, it, &sum))
        return false;
    taut_expression e = {.shift = w->shift};
    int side = taut_sign_at_point(w, from, &e,
                                  taut_term_subtract(&e, taut_term_variable(&e, NULL, axis),
                                                     taut_term_coordinate(&e, near, axis)));
    taut_expression_clear(&e);
    return (side ? side : sense) == taut_compare_along(w->kernel, near, far, (taut_axis)axis);
}

/* A ray that does not meet the target's line gives no curve. */
static void add_curves(taut_tile *w, const taut_event_curve *general, taut_tangency *it)
{
    const taut_point *a = root_of(general, it->earlier), *b = root_of(general, it->later),
                     *line = general->ends;
    it->has_curves = true;
    if (general->variables == 3) {
        int turn = taut_cross(w->kernel, line, line + 1, a, b);
        if (turn == 0 || turn == taut_orient(w->kernel, line, line + 1, b))
            return;
    }
    it->curves = taut_tile_add_certificate(w, taut_certificate_on_ray(w->kernel, w->domain,
                                                                      general->name.certificate,
                                                                      it->earlier, it->later));
}

const taut_tangency *taut_find_tangency(taut_tile *w, taut_event_curve *general,
                                        taut_event_curve *other, taut_plane_point *from, int sense)
{
    if (general->shape != TAUT_GENERAL_CURVE || other->shape == TAUT_GENERAL_CURVE)
        return NULL;
    if (general->tangencies.count == 0)
        list_tangencies(w, general);
    for (int i = 0; i < general->tangencies.count; i++) {
        taut_tangency *it = general->tangencies.at[i];
        if (other->shape == TAUT_HYPERBOLA
                ? !is_hyperbola_of(w, general, it, other)
                : !is_bisector_of(w, general, it, other->ends) &&
                      !(from && is_ray_of(w, general, it, other, from, sense)))
            continue;
        if (!it->has_curves)
            add_curves(w, general, it);
        return it;
    }
    return NULL;
}
