/* The first zero of a walk's functions on its present chart. Only scan_disc drops a part of the
 * chart. Doubles go first for all functions, so that the costly ones are sought only before the
 * zeros that those find. */
#include <string.h>

#include "oracle/decomposition/plane/walk.h"

/* A function's discs are halved so often at level 0, and twice as often at each next one. More than
 * that comes from rounding too, where a chart is badly conditioned. */
enum { MOST_HALVINGS = 512, LEVELS = 32 };

/* Of the recursion, which the stack must hold. */
enum { DEEPEST = 4096 };

typedef struct {
    taut_walk *walk;
    taut_tile *w;
    taut_walk_function *f;
    bool may_rise;    /* to a higher level */
    bool is_deferred; /* that was needed */
    bool has_changed; /* the function was replaced */
    arb_t ceiling;
    taut_box_range range; /* that holds the chart, up to the end */
    bool is_covered;
    long halvings[LEVELS];
} scanner;

static bool is_first_chart(const taut_walk *walk)
{
    return walk->charts.count == 1;
}

static bool is_below(const arb_t a, const arf_t b)
{
    arb_t bound = {{*b, {0, 0}}};
    return arf_is_pos_inf(b) || (arf_is_finite(b) && arb_lt(a, bound));
}

static bool is_above(const arb_t a, const arf_t b)
{
    arb_t bound = {{*b, {0, 0}}};
    return arf_is_neg_inf(b) || (arf_is_finite(b) && arb_gt(a, bound));
}

/* Whether some parameters are all behind the start or beyond the end, or known to have no zero. */
static bool is_out_of_reach(const scanner *it, const arb_t at)
{
    const taut_walk *walk = it->walk;
    return arb_lt(at, is_first_chart(walk) ? walk->start.at : taut_walk_chart(walk)->from) ||
           is_below(at, it->f->from) || is_above(at, it->f->to) || arb_gt(at, it->ceiling) ||
           (walk->has_limit && is_above(at, walk->limit)) ||
           (walk->end.exists && arb_gt(at, walk->end.at));
}

/* D = 0 matters only where the walk's own curve has a second target. */
static bool may_hold(const scanner *it, taut_source_model *s)
{
    if (it->f->across == TAUT_DETERMINANT)
        return taut_find_targets(s, it->f->curve).count > 1;
    return taut_curve_may_hold(s, it->f->curve);
}

static bool may_hold_at(const scanner *it, const taut_walk_place *zero)
{
    int used = it->w->pool.used;
    taut_source_model s;
    taut_disc disc;
    taut_disc_init(&disc, zero->at, TAUT_NO_RADIUS);
    bool may = it->f->curve->shape == TAUT_LINE ||
               !taut_walk_source(&s, it->walk, &disc, 1, zero->level) || may_hold(it, &s);
    arb_clear(disc.centre);
    it->w->pool.used = used;
    return may;
}

static void lower_limit(taut_walk *walk, const arb_t at)
{
    if (is_above(at, walk->limit))
        return;
    arf_t low;
    arf_init(low);
    arb_get_lbound_arf(low, at, ARF_PREC_EXACT);
    arf_min(walk->limit, walk->limit, low);
    walk->is_clear = false;
    arf_clear(low);
}

/* Makes a place the end if it is after the start, and before the end. */
static void offer(scanner *it, taut_walk_place *place)
{
    taut_walk *walk = it->walk;
    it->is_deferred =
        !it->may_rise && ((is_first_chart(walk) && arb_overlaps(place->at, walk->start.at)) ||
                          (walk->end.exists && arb_overlaps(place->at, walk->end.at)));
    if (it->is_deferred ||
        (is_first_chart(walk) && taut_walk_compare(walk, place, &walk->start) <= 0))
        return;
    if (walk->has_limit) {
        lower_limit(walk, place->at);
        return;
    }
    int order = walk->end.exists ? taut_walk_compare(walk, place, &walk->end) : -1;
    if (order < 0 || (order == 0 && !walk->end.vertex))
        taut_walk_place_set(&walk->end, place);
    it->is_covered = it->is_covered && order > 0;
}

static bool is_start(scanner *it, const taut_walk_place *zero)
{
    return is_first_chart(it->walk) && is_above(it->walk->start.at, zero->low) &&
           is_below(it->walk->start.at, zero->high) && arb_overlaps(zero->at, it->walk->start.at) &&
           taut_point_is_on(it->w, it->walk->start.vertex, zero->curve, zero->across);
}

static void offer_zero(scanner *it, const taut_disc *disc, taut_ball u, int level)
{
    taut_walk_place zero;
    taut_walk_place_init(&zero);
    taut_walk_place_set_zero(&zero, it->f, disc, u, level);
    if (!is_out_of_reach(it, zero.at) && !is_start(it, &zero)) {
        taut_walk_narrow(it->walk, &zero, level);
        if (!is_out_of_reach(it, zero.at) && may_hold_at(it, &zero))
            offer(it, &zero);
    }
    taut_walk_place_clear(&zero);
}

/* ---- Multiple zeros ---- */

/* Replaces a function that is zero all along the walk. */
static void differentiate(scanner *it)
{
    taut_walk_function *f = it->f;
    it->has_changed = true;
    f->tested = NULL;
    f->is_started = false;
    if (f->across == 0)
        TAUT_PUSH(&it->walk->coincident, f->curve);
    if (f->across == 0 && f->replaced)
        TAUT_PUSH(&it->walk->coincident, f->replaced);
    f->is_done = f->curve->shape != TAUT_GENERAL_CURVE;
    f->across = FLINT_MAX(f->across, 0) + 1;
    if (f->across > TAUT_MOST_ACROSS)
        taut_tile_fail(it->w, "a curve is multiple");
}

static void examine_start(scanner *it)
{
    taut_walk *walk = it->walk;
    taut_walk_function *f = it->f;
    if (f->is_started || !is_first_chart(walk))
        return;
    f->is_started = true;
    if (taut_point_is_on(it->w, walk->start.vertex, f->curve, f->across) &&
        !taut_walk_contact(f->from, walk, &walk->start, f, 1))
        differentiate(it);
}

/* For a place with a vertex. Returns whether the function is zero there. */
static bool examine_vertex(scanner *it, taut_walk_place *place)
{
    taut_walk_function *f = it->f;
    if (!place->vertex || place->vertex == f->tested ||
        !taut_point_is_on(it->w, place->vertex, f->curve, f->across))
        return false;
    f->tested = place->vertex;
    arf_t clear;
    arf_init(clear);
    if (taut_walk_contact(clear, it->walk, place, f, -1))
        arf_min(f->to, f->to, clear);
    else
        differentiate(it);
    arf_clear(clear);
    if (!it->has_changed && place != &it->walk->end)
        offer(it, place);
    return true;
}

static bool examine_if_within(scanner *it, taut_plane_point *p, const arb_t range, int level)
{
    taut_walk *walk = it->walk;
    taut_walk_place place;
    taut_walk_place_init(&place);
    bool is_within = (p != walk->start.vertex || !is_first_chart(walk)) &&
                     taut_point_is_on(it->w, p, walk->curve, 0) &&
                     taut_walk_place_set_vertex(&place, walk, p);
    if (is_within)
        taut_walk_narrow(walk, &place, level);
    is_within = is_within && arb_overlaps(place.at, range) && !is_out_of_reach(it, place.at) &&
                (!is_first_chart(walk) || taut_walk_compare(walk, &place, &walk->start) > 0) &&
                examine_vertex(it, &place);
    taut_walk_place_clear(&place);
    return is_within;
}

/* For a narrow disc: a known vertex in it, or else a new one. */
static bool examine_narrow_disc(scanner *it, const taut_source_model *s, const taut_disc *disc,
                                const arb_t range)
{
    taut_tile *w = it->w;
    const taut_ball at[] = {taut_model_ball(s->at[0]), taut_model_ball(s->at[1])};
    for (int i = 0; i < w->vertices.count; i++) {
        taut_plane_point *p = w->vertices.at[i];
        if (taut_point_is_near(p, at) && examine_if_within(it, p, range, s->in.level))
            return true;
    }
    taut_plane_point *p = s->in.level >= w->sure_level
                              ? taut_walk_touching_point(it->walk, it->f, disc, s->in.level)
                              : NULL;
    if (p && taut_point_is_new(it->w, p, s->in.level) &&
        examine_if_within(it, p, range, s->in.level)) {
        TAUT_PUSH(&w->vertices, p);
        return true;
    }
    taut_plane_point_free(p);
    return false;
}

/* Before a disc goes to the next level: whether a vertex accounts for some of it. */
static bool is_explained(scanner *it, const taut_source_model *s, const taut_disc *disc,
                         const arb_t range)
{
    enum { NARROW_SHARE = 12 };
    taut_walk *walk = it->walk;
    if (walk->has_limit) {
        bool is_ahead = s->in.level >= it->w->sure_level && arb_gt(range, walk->start.at);
        if (is_ahead)
            lower_limit(walk, range);
        return is_ahead;
    }
    if (walk->end.exists && arb_overlaps(walk->end.at, range)) {
        taut_walk_find_vertex(walk, &walk->end);
        if (examine_vertex(it, &walk->end))
            return true;
    }
    return s->at[0] && s->in.level > 0 &&
           disc->exponent <
               taut_walk_chart(walk)->disc.exponent - taut_level_bits(s->in.level) / NARROW_SHARE &&
           examine_narrow_disc(it, s, disc, range);
}

/* ---- Subdivision ---- */

/* Whether its polynomial is well above its error. */
static bool is_informative(taut_model a)
{
    mag_t norm, error;
    mag_init(norm);
    mag_init(error);
    taut_model_norm(norm, a);
    taut_model_error(error, a);
    mag_mul_2exp_si(error, error, 5);
    bool is = a->is_analytic && mag_cmp(norm, error) > 0;
    mag_clear(norm);
    mag_clear(error);
    return is;
}

/* Whether it is near the rounding error at the disc's centre, which no smaller disc would mend. */
static bool is_lost_in_rounding(scanner *it, taut_model a, const taut_disc *disc, int level)
{
    slong bits = taut_level_bits(level);
    taut_source_model s;
    taut_disc centre;
    taut_disc_init(&centre, disc->centre, TAUT_NO_RADIUS);
    mag_t size, noise;
    mag_init(size);
    mag_init(noise);
    taut_model_error(noise, taut_walk_value(&s, it->walk, it->f, &centre, 1, level));
    mag_mul_2exp_si(noise, noise, bits / 5);
    taut_model_bound(size, a);
    if (a->is_analytic && !mag_is_inf(size))
        taut_model_norm(size, a);
    bool is_lost = mag_cmp(size, noise) <= 0 ||
                   disc->exponent < taut_walk_chart(it->walk)->disc.exponent - bits * 3 / 4;
    mag_clear(size);
    mag_clear(noise);
    arb_clear(centre.centre);
    return is_lost;
}

static void scan_disc(scanner *it, const taut_disc *disc, int level, taut_model given);

/* The halves inherit a model that is given. */
static void scan_halves(scanner *it, const taut_disc *disc, int level, taut_model a)
{
    if (disc->exponent < taut_walk_chart(it->walk)->disc.exponent - DEEPEST)
        taut_tile_fail(it->w, "two zeros are too close");
    taut_disc half;
    taut_disc_init(&half, NULL, disc->exponent - 1);
    for (int side = -1; side <= 1 && !it->is_deferred && !it->has_changed; side += 2) {
        int used = it->w->pool.used;
        taut_arithmetic in = {&it->w->pool, level, a ? a->degree : 0};
        arb_set_d(half.centre, side * TAUT_MODEL_RANGE / 2);
        taut_model part =
            a ? taut_model_compose(&in, a, taut_model_linear(&in, half.centre, 1, -1)) : NULL;
        taut_disc_at(half.centre, disc, (taut_ball){side * TAUT_MODEL_RANGE / 2, 0});
        scan_disc(it, &half, level, part);
        it->w->pool.used = used;
    }
    arb_clear(half.centre);
}

/* For a fresh model that decides nothing. */
static void divide_or_rise(scanner *it, taut_source_model *s, const taut_disc *disc, taut_model a,
                           const arb_t range)
{
    int level = s->in.level;
    if (!is_lost_in_rounding(it, a, disc, level) && ++it->halvings[level] <= (long)MOST_HALVINGS
                                                                                 << level)
        scan_halves(it, disc, level, NULL);
    else if (!it->may_rise)
        it->is_deferred = true;
    else if (is_explained(it, s, disc, range))
        scan_disc(it, disc, level, NULL);
    else if (taut_tile_allows(it->w, level + 1))
        scan_disc(it, disc, level + 1, NULL);
}

static void scan_disc(scanner *it, const taut_disc *disc, int level, taut_model given)
{
    arb_t range;
    arb_init(range);
    taut_disc_at(range, disc, (taut_ball){0, TAUT_MODEL_RANGE});
    if (!it->has_changed && !is_out_of_reach(it, range) && !taut_tile_is_over(it->w)) {
        taut_source_model s;
        taut_ball u;
        taut_tile_source(&s, it->w, level, disc->exponent);
        taut_model a = given ? given : taut_walk_value(&s, it->walk, it->f, disc, 1, level);
        taut_zero_count count = taut_model_find_zero(&u, &s.in, a);
        if (count == TAUT_SIMPLE_ZERO)
            offer_zero(it, disc, u, level);
        else if (count == TAUT_NO_ZERO || (!given && s.at[0] && !may_hold(it, &s)))
            ++*(level ? &it->w->kernel->decided.balls : &it->w->kernel->decided.doubles);
        else if (is_informative(a))
            scan_halves(it, disc, level, a);
        else if (given)
            scan_disc(it, disc, level, NULL);
        else
            divide_or_rise(it, &s, disc, a, range);
    }
    arb_clear(range);
}

/* All functions share the source on the whole chart. */
static void scan_function(scanner *it, bool is_shared)
{
    taut_walk *walk = it->walk;
    taut_walk_function *f = it->f;
    do {
        it->has_changed = it->is_deferred = false;
        taut_model a = is_shared ? taut_curve_value(&walk->source, f->curve, f->across) : NULL;
        taut_ball u;
        taut_zero_count count =
            a ? taut_model_find_zero(&u, &walk->source.in, a) : TAUT_ZEROS_UNKNOWN;
        if (count == TAUT_NO_ZERO ||
            (a && count == TAUT_ZEROS_UNKNOWN && !may_hold(it, &walk->source)))
            break;
        memset(it->halvings, 0, sizeof it->halvings);
        int used = it->w->pool.used; /* past the distances that the source keeps */
        if (it->may_rise)
            examine_start(it);
        int level = FLINT_MAX(it->w->first_level, taut_walk_chart(walk)->level);
        scan_disc(it, &taut_walk_chart(walk)->disc, level, level == it->w->first_level ? a : NULL);
        it->w->pool.used = used;
    } while (it->has_changed && !f->is_done && !taut_tile_is_over(it->w));
    f->is_done = f->is_done || !(it->is_deferred || walk->has_limit);
}

static void cover(scanner *it)
{
    taut_walk *walk = it->walk;
    const taut_chart *chart = taut_walk_chart(walk);
    taut_ball from = taut_disc_u(&chart->disc, is_first_chart(walk) ? walk->start.at : chart->from),
              to = {TAUT_MODEL_RANGE, 0}, box[2];
    if (walk->has_source && walk->end.exists)
        to = taut_disc_u(&chart->disc, walk->end.at);
    taut_ball u = taut_ball_hull(from, to);
    it->range.depth = 0;
    if (!walk->has_source || !(fabs(u.middle) + u.radius < 1))
        return;
    taut_arithmetic in = {&it->w->pool, walk->source.in.level, 0};
    for (int v = 0; v < 2; v++)
        box[v] = taut_model_ball(
            taut_model_compose(&in, walk->source.at[v], taut_model_of_ball(&in, u)));
    taut_tile_cover(&it->range, it->w, box);
}

static void scan_all(taut_walk *walk, bool may_rise)
{
    taut_tile *w = walk->w;
    if (taut_tile_is_over(w))
        return;
    const taut_disc *disc = &taut_walk_chart(walk)->disc;
    scanner it = {.walk = walk, .w = w, .may_rise = may_rise};

    arb_init(it.ceiling);

    taut_disc_at(it.ceiling, disc, (taut_ball){TAUT_CHART_END, 0});
    walk->has_source =
        walk->has_source || taut_walk_source(&walk->source, walk, disc, 1, w->first_level);
    for (int i = 0; i < walk->functions.count; i++) {
        taut_walk_function *f = it.f = &walk->functions.at[i];
        if (may_rise ? f->is_done : f->is_tried)
            continue;
        if (!it.is_covered)
            cover(&it);
        it.is_covered = f->is_tried = true;
        if (!taut_curve_may_meet(w, f->curve, &it.range))
            f->is_done = !walk->has_limit;
        else if (!taut_tile_is_over(w))
            scan_function(&it, walk->has_source);
    }
    arb_clear(it.ceiling);
}

void taut_walk_scan_quickly(taut_walk *walk)
{
    scan_all(walk, false);
}

void taut_walk_scan(taut_walk *walk)
{
    scan_all(walk, false);
    scan_all(walk, true);
}

bool taut_walk_is_clear(taut_walk *walk, const arb_t parameter)
{
    scan_all(walk, false);
    arb_get_ubound_arf(walk->limit, parameter, ARF_PREC_EXACT);
    walk->has_limit = walk->is_clear = true;
    if (walk->end.exists && !arb_gt(walk->end.at, parameter))
        lower_limit(walk, walk->end.at);
    if (walk->is_clear)
        scan_all(walk, true);
    walk->has_limit = false;
    if (walk->is_clear)
        arf_pos_inf(walk->limit);
    return walk->is_clear && !taut_tile_is_over(walk->w);
}
