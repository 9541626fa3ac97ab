/* The charts of a walk, and its functions. */
#include "oracle/decomposition/plane/walk.h"

/* A general curve's chart is halved so often at one level, and the level rises after so many
 * charts. */
enum { HALVINGS_AT_LEVEL = 8, CHARTS_AT_LEVEL = 256, SINGULAR_HALVINGS = 4 };

bool taut_walk_source(taut_source_model *s, taut_walk *walk, const taut_disc *disc, int direction,
                      int level)
{
    taut_tile_source(s, walk->w, level, disc->exponent);
    return taut_chart_source(s, taut_walk_chart(walk), disc, direction);
}

taut_model taut_walk_value(taut_source_model *s, taut_walk *walk, const taut_walk_function *f,
                           const taut_disc *disc, int direction, int level)
{
    if (taut_walk_source(s, walk, disc, direction, level))
        return taut_curve_value(s, f->curve, f->across);
    s->at[0] = NULL;
    return taut_model_of_ball(&s->in, (taut_ball){0, INFINITY});
}

static taut_chart *add_chart(taut_walk *walk, int axis, int sense)
{
    TAUT_PUSH(&walk->charts, TAUT_NEW(taut_chart, 1));
    taut_chart_init(taut_walk_chart(walk), walk->curve, axis, sense);
    return taut_walk_chart(walk);
}

static slong exponent_of(const arb_t value)
{
    return arf_abs_bound_lt_2exp_si(arb_midref(value));
}

/* The chart of a line or a hyperbola reaches a little behind a parameter. A hyperbola's stays
 * within a quarter of the way to its pole. */
static void set_disc(taut_walk *walk, const arb_t from, slong exponent)
{
    taut_chart *chart = taut_walk_chart(walk);
    if (walk->curve->shape == TAUT_HYPERBOLA) {
        arb_srcptr span =
            taut_formula_constant(&walk->curve->formula, walk->curve->half_span, FLINT_BITS);
        slong size = exponent_of(from);
        exponent = FLINT_MIN(size - 3, exponent - exponent_of(span) + 2 * FLINT_MIN(size, 0));
    }
    chart->disc.exponent = exponent;
    arb_set(chart->from, from);
    arb_get_mid_arb(chart->disc.centre, from);
    taut_disc_at(chart->disc.centre, &chart->disc, (taut_ball){TAUT_CHART_STEP, 0});
}

static bool is_within(const arb_t ball, slong exponent)
{
    return arb_is_finite(ball) && mag_cmp_2exp_si(arb_radref(ball), exponent) < 0;
}

static void begin_conic(taut_walk *walk, slong exponent)
{
    enum { START_BITS = 8 };
    add_chart(walk, walk->curve->name.axis, walk->sense);
    for (int level = walk->w->first_level; taut_tile_allows(walk->w, level); level++) {
        taut_walk_narrow(walk, &walk->start, level);
        if (!arb_is_finite(walk->start.at))
            continue;
        set_disc(walk, walk->start.at, exponent);
        if (is_within(walk->start.at, taut_walk_chart(walk)->disc.exponent - START_BITS))
            return;
    }
}

/* The variable in which the tangent is largest. It goes on as the last chart did, if there is one.
 */
static bool choose_axis(taut_chart *chart, taut_source_model *s, const taut_chart *last, int sense)
{
    taut_model tangent[4];
    mag_t size, largest;
    mag_init(size);
    mag_init(largest);
    taut_curve_tangent(tangent, s, chart->curve);
    for (int v = 0; v < chart->curve->variables; v++) {
        taut_model_lower_bound(size, tangent[v]);
        chart->axis = mag_cmp(size, largest) > 0 ? v : chart->axis;
        mag_max(largest, largest, size);
    }
    chart->sense = (last ? last->sense * taut_model_sign(tangent[last->axis]) : sense) *
                   taut_model_sign(tangent[chart->axis]);
    mag_clear(size);
    mag_clear(largest);
    return chart->sense != 0;
}

/* Proves a chart of the largest size that one level allows; round a known point, or its
 * singularity.
 */
static bool prove_largest(taut_chart *chart, taut_walk *walk, arb_srcptr known, int level,
                          slong exponent)
{
    taut_tile *w = walk->w;
    bool is_proved = false;
    for (int step = 1, done = 0;
         !is_proved && done < HALVINGS_AT_LEVEL << 2 * level && !taut_tile_is_over(w);
         done += step, step += done / 4) {
        w->pool.used = walk->used;
        chart->disc.exponent = exponent - done;
        taut_tile_source(&walk->source, w, level, chart->disc.exponent);
        is_proved = known ? taut_chart_prove(chart, &walk->source, known)
                          : taut_chart_prove_singular(chart, &walk->source);
    }
    walk->has_source = is_proved && level == w->first_level;
    return is_proved;
}

static bool prove_round(taut_chart *chart, taut_walk *walk, taut_source_model *point,
                        const taut_chart *last, slong exponent)
{
    if (!choose_axis(chart, point, last, walk->sense))
        return false;
    arb_ptr known = _arb_vec_init(4);
    for (int v = 0; v < walk->curve->variables; v++)
        taut_model_enclose(known + v, point->at[v]);
    arb_mul_si(chart->from, known + chart->axis, chart->sense, ARF_PREC_EXACT);
    arb_get_mid_arb(chart->disc.centre, chart->from);
    bool is_proved = prove_largest(chart, walk, known, point->in.level, exponent);
    _arb_vec_clear(known, 4);
    return is_proved;
}

/* The point at which a chart is left. */
static bool set_to_exit(taut_source_model *s, taut_walk *walk, const taut_chart *last, int level)
{
    taut_disc place;
    taut_disc_init(&place, NULL, TAUT_NO_RADIUS);
    taut_disc_at(place.centre, &last->disc, (taut_ball){TAUT_CHART_STEP, 0});
    taut_tile_source(s, walk->w, level, TAUT_NO_RADIUS);
    bool is_set = taut_chart_source(s, last, &place, 1);
    arb_clear(place.centre);
    return is_set;
}

/* Its centre is the start, or else the point at which the last chart is left. */
static void add_general_chart(taut_walk *walk, const taut_half_branch *branch, slong exponent)
{
    taut_tile *w = walk->w;
    const taut_chart *last = branch ? NULL : taut_walk_chart(walk);
    taut_chart *chart = add_chart(walk, 0, 0);
    chart->singularity = branch ? branch->singularity : NULL;
    chart->direction = walk->sense;
    bool is_proved = false;
    for (int level = w->first_level + walk->charts.count / CHARTS_AT_LEVEL; !is_proved; level++) {
        taut_source_model point;
        if (level > w->sure_level + 1)
            taut_tile_fail(w, "a curve is singular");
        if (taut_tile_is_over(w))
            return;
        if (branch)
            taut_point_source(&point, w, walk->start.vertex, level, walk->curve, branch->target);
        is_proved = chart->singularity
                        ? prove_largest(chart, walk, NULL, level, exponent - SINGULAR_HALVINGS)
                        : (branch || set_to_exit(&point, walk, last, level)) &&
                              prove_round(chart, walk, &point, last, exponent);
    }
}

/* ---- Into a singular point ---- */

/* Whether the walk is on a chart that leads into a singularity, which then becomes its last. */
static bool enter(taut_walk *walk, const taut_singularity *singularity, int direction,
                  slong exponent)
{
    taut_tile *w = walk->w;
    const taut_chart *last = taut_walk_chart(walk);
    taut_chart *chart = add_chart(walk, 0, 0);
    *chart = (taut_chart){.curve = chart->curve,
                          .singularity = singularity,
                          .direction = direction,
                          .is_inward = true};
    int holds = 0;
    for (int level = w->first_level; holds == 0 && level <= w->sure_level; level++) {
        taut_source_model point;
        taut_model tangent[4];
        chart->disc.exponent = exponent;
        taut_tile_source(&walk->source, w, level, exponent);
        if (!taut_chart_prove_singular(chart, &walk->source) ||
            !set_to_exit(&point, walk, last, level))
            continue;
        taut_model_enclose(chart->from, taut_chart_parameter(&point, chart));
        taut_curve_tangent(tangent, &point, walk->curve);
        holds = taut_chart_holds(&point, chart);
        if (holds > 0)
            holds = chart->sense * last->sense * taut_model_sign(tangent[chart->axis]) *
                    taut_model_sign(tangent[last->axis]);
        if (holds > 0 && !arb_lt(chart->from, chart->disc.centre))
            holds = -1;
    }
    if (holds > 0)
        return true;
    taut_chart_clear(chart);
    free(TAUT_POP(&walk->charts));
    return false;
}

static bool enter_at(taut_walk *walk, taut_plane_point *p, const taut_source_model *point)
{
    taut_tile *w = walk->w;
    for (int target = 0, count = taut_count_branches(w, p, walk->curve); target < count; target++) {
        const taut_singularity *singularity = taut_find_singularity(w, p, walk->curve, target);
        taut_source_model centre;
        taut_point_source(&centre, w, p, point->in.level, walk->curve, target);
        double distance = 0;
        for (int v = 0; v < walk->curve->variables; v++)
            distance = fmax(
                distance,
                fabs(taut_model_ball(taut_model_subtract(&centre.in, centre.at[v], point->at[v]))
                         .middle));
        for (int i = 0; singularity && distance > 0 && i < singularity->count; i++) {
            if (!enter(walk, singularity, i, ilogb(distance) + 2))
                continue;
            walk->end.exists = true;
            walk->end.vertex = p;
            walk->end.target = target;
            taut_walk_narrow(walk, &walk->end, taut_walk_chart(walk)->level);
            return true;
        }
    }
    return false;
}

/* Charts shrink towards a singular point. That is a vertex, and if none is known there, the edge
 * waits until the others have been traced. */
static bool enter_singularity(taut_walk *walk)
{
    enum { SMALL = 8, REACH = 8, TINY = 26 };
    taut_tile *w = walk->w;
    const taut_chart *last = taut_walk_chart(walk);
    taut_source_model point;
    if (last->disc.exponent > w->exponent - SMALL || !set_to_exit(&point, walk, last, last->level))
        return false;
    taut_ball at[2];
    for (int v = 0; v < 2; v++) {
        at[v] = taut_model_ball(point.at[v]);
        at[v].radius += ldexp(1, (int)FLINT_MAX(last->disc.exponent + REACH, -1000));
    }
    taut_add_symmetric_node(w, walk->curve, &point);
    for (int i = 0; i < w->vertices.count; i++) {
        taut_plane_point *p = w->vertices.at[i];
        if (taut_point_is_near(p, at) && taut_point_is_on(w, p, walk->curve, 0) &&
            enter_at(walk, p, &point))
            return true;
    }
    w->is_postponed = last->disc.exponent < w->exponent - TINY &&
                      !walk->start.vertex->was_postponed &&
                      last->disc.exponent < walk->charts.at[0]->disc.exponent;
    return w->is_postponed;
}

/* ---- Functions ---- */

static void add_function(taut_walk *walk, taut_event_curve *curve, int across)
{
    taut_walk_function *f = TAUT_EXTEND(&walk->functions);
    *f = (taut_walk_function){.curve = curve, .across = across};
    arf_init(f->from);
    arf_init(f->to);
    arf_neg_inf(f->from);
    arf_pos_inf(f->to);
}

/* Another branch of the walk's own curve has another target, and so meets it where D = 0. The
 * curves that stand in for a tangency are never replaced in their turn. */
void taut_walk_add_curve(taut_walk *walk, taut_event_curve *curve)
{
    int *place = &curve->place_in_walk[walk->is_across];
    if (*place < walk->known.count && walk->known.at[*place] == curve)
        return;
    *place = walk->known.count;
    TAUT_PUSH(&walk->known, curve);
    if (curve == walk->curve) {
        if (curve->shape == TAUT_GENERAL_CURVE && curve->name.certificate->form == TAUT_FORM_CONE)
            add_function(walk, curve, TAUT_DETERMINANT);
        return;
    }
    const taut_tangency *tangency =
        curve->shape == TAUT_GENERAL_CURVE
            ? taut_find_tangency(walk->w, curve, walk->curve, walk->start.vertex, walk->sense)
            : taut_find_tangency(walk->w, walk->curve, curve, NULL, 0);
    bool is_replaced = tangency != NULL;
    for (int i = 0; tangency && i < tangency->curves.count; i++) {
        taut_event_curve *other = walk->w->conditions.at[tangency->curves.first + i].curve;
        is_replaced = is_replaced && other != walk->curve;
        if (other == walk->curve)
            continue;
        add_function(walk, other, 0);
        TAUT_LAST(&walk->functions).replaced = curve;
    }
    if (!is_replaced)
        add_function(walk, curve, 0);
}

void taut_walk_add_face(taut_walk *walk, const taut_plane_face *face)
{
    for (int i = 0; i < face->conditions.count && !taut_tile_is_over(walk->w); i++)
        taut_walk_add_curve(walk, face->conditions.at[i].curve);
}

void taut_walk_add_identities(const taut_walk *walk, taut_plane_point *p)
{
    for (int i = 0; i < walk->functions.count; i++) {
        const taut_walk_function *f = &walk->functions.at[i];
        for (int across = 0; across < f->across; across++)
            taut_add_incidence(p, f->curve, across, true);
    }
}

void taut_walk_init(taut_walk *walk, taut_tile *w, taut_plane_point *from,
                    const taut_half_branch *branch, slong exponent)
{
    *walk =
        (taut_walk){.w = w, .curve = branch->curve, .sense = branch->sense, .used = w->pool.used};
    taut_walk_place_init(&walk->start);
    taut_walk_place_init(&walk->end);
    arf_init(walk->limit);
    arf_pos_inf(walk->limit);
    TAUT_PUSH(&walk->coincident, walk->curve);
    walk->start.exists = true;
    walk->start.vertex = from;
    walk->start.target = branch->target;
    if (walk->curve->shape != TAUT_GENERAL_CURVE) {
        begin_conic(walk, exponent);
        return;
    }
    add_general_chart(walk, branch, exponent);
    if (!taut_tile_is_over(w))
        taut_walk_narrow(walk, &walk->start, taut_walk_chart(walk)->level);
}

static void next_chart(taut_walk *walk)
{
    const taut_chart *last = taut_walk_chart(walk);
    slong exponent = walk->w->exponent - 1;
    walk->w->pool.used = walk->used;
    walk->has_source = false;
    for (int i = 0; i < walk->functions.count; i++) {
        taut_walk_function *f = &walk->functions.at[i];
        f->is_tried = f->is_done = false;
        f->tested = NULL;
        arf_neg_inf(f->from);
        arf_pos_inf(f->to);
    }
    if (walk->curve->shape == TAUT_GENERAL_CURVE) {
        if (!enter_singularity(walk))
            add_general_chart(walk, NULL, FLINT_MIN(last->disc.exponent + 1, 0));
        return;
    }
    arb_t from;
    arb_init(from);
    taut_disc_at(from, &last->disc, (taut_ball){TAUT_CHART_STEP, 0});
    add_chart(walk, last->axis, last->sense);
    set_disc(walk, from, exponent);
    arb_clear(from);
}

taut_plane_point *taut_walk_finish(taut_walk *walk)
{
    while (!walk->end.exists && !taut_tile_is_over(walk->w)) {
        next_chart(walk);
        taut_walk_scan(walk);
    }
    if (!taut_tile_is_over(walk->w))
        taut_walk_find_vertex(walk, &walk->end);
    return taut_tile_is_over(walk->w) ? NULL : walk->end.vertex;
}

int taut_walk_way_back(taut_walk *walk)
{
    const taut_chart *chart = taut_walk_chart(walk);
    if (chart->is_inward &&
        taut_find_singularity(walk->w, walk->end.vertex, walk->curve, walk->end.target))
        return chart->direction;
    int sense = walk->curve->shape == TAUT_GENERAL_CURVE ? 0 : walk->sense;
    for (int level = walk->w->first_level; !sense && taut_tile_allows(walk->w, level); level++) {
        taut_source_model s;
        taut_model tangent[4];
        taut_point_source(&s, walk->w, walk->end.vertex, level, walk->curve, walk->end.target);
        taut_curve_tangent(tangent, &s, walk->curve);
        sense = chart->sense * taut_model_sign(tangent[chart->axis]);
    }
    return -sense;
}

void taut_walk_clear(taut_walk *walk)
{
    for (int i = 0; i < walk->charts.count; i++) {
        taut_chart_clear(walk->charts.at[i]);
        free(walk->charts.at[i]);
    }
    for (int i = 0; i < walk->functions.count; i++) {
        arf_clear(walk->functions.at[i].from);
        arf_clear(walk->functions.at[i].to);
    }
    TAUT_RELEASE(&walk->charts);
    TAUT_RELEASE(&walk->functions);
    TAUT_RELEASE(&walk->known);
    TAUT_RELEASE(&walk->coincident);
    taut_walk_place_clear(&walk->start);
    taut_walk_place_clear(&walk->end);
    arf_clear(walk->limit);
    walk->w->pool.used = walk->used;
}
