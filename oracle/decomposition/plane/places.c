/* Places on a walk: narrowed, made into vertices, and compared exactly.
 *
 * A simple zero comes with an interval in which its function has no other. So a vertex is that zero
 * just if it is on the chart, in that interval, and on the function's curve. */
#include "oracle/decomposition/plane/walk.h"

void taut_walk_place_init(taut_walk_place *place)
{
    *place = (taut_walk_place){.level = -1};
    arb_init(place->at);
    arf_init(place->low);
    arf_init(place->high);
}

void taut_walk_place_clear(taut_walk_place *place)
{
    arb_clear(place->at);
    arf_clear(place->low);
    arf_clear(place->high);
}

void taut_walk_place_set(taut_walk_place *place, const taut_walk_place *other)
{
    taut_walk_place_clear(place);
    *place = *other;
    arb_init(place->at);
    arf_init(place->low);
    arf_init(place->high);
    arb_set(place->at, other->at);
    arf_set(place->low, other->low);
    arf_set(place->high, other->high);
}

void taut_walk_place_set_zero(taut_walk_place *place, const taut_walk_function *f,
                              const taut_disc *disc, taut_ball u, int level)
{
    place->exists = true;
    place->curve = f->curve;
    place->across = f->across;
    place->level = level - 1;
    place->vertex = NULL;
    taut_disc_at(place->at, disc, (taut_ball){-TAUT_MODEL_WIDE_RANGE, 0});
    arf_set(place->low, arb_midref(place->at));
    taut_disc_at(place->at, disc, (taut_ball){TAUT_MODEL_WIDE_RANGE, 0});
    arf_set(place->high, arb_midref(place->at));
    taut_disc_at(place->at, disc, u);
}

static bool is_in_interval(const arb_t at, const taut_walk_place *zero)
{
    arb_t end;
    arb_init(end);
    arb_set_arf(end, zero->low);
    bool is_in = arb_ge(at, end);
    arb_set_arf(end, zero->high);
    is_in = is_in && arb_le(at, end);
    arb_clear(end);
    return is_in;
}

/* One step, on a disc that is 2^margin times as wide as the zero's ball. */
static bool narrow_once(taut_walk *walk, taut_walk_place *zero, int level, slong margin)
{
    int used = walk->w->pool.used;
    taut_source_model s;
    taut_ball u;
    taut_disc disc;
    taut_disc_init(&disc, zero->at,
                   FLINT_MIN(MAG_EXP(arb_radref(zero->at)) + margin,
                             taut_walk_chart(walk)->disc.exponent - 4));
    arb_get_mid_arb(disc.centre, disc.centre);
    taut_model value = taut_walk_value(
        &s, walk, &(taut_walk_function){.curve = zero->curve, .across = zero->across}, &disc, 1,
        level);
    bool has_gained = taut_model_find_zero(&u, &s.in, value) == TAUT_SIMPLE_ZERO;
    if (has_gained) {
        taut_disc_at(disc.centre, &disc, u);
        has_gained = is_in_interval(disc.centre, zero) &&
                     mag_cmp(arb_radref(disc.centre), arb_radref(zero->at)) < 0;
    }
    if (has_gained)
        arb_set(zero->at, disc.centre);
    arb_clear(disc.centre);
    walk->w->pool.used = used;
    return has_gained;
}

void taut_walk_narrow(taut_walk *walk, taut_walk_place *place, int level)
{
    enum { MARGIN = 8, LEAST_GAIN = 3, LOST_BITS = 20 };
    taut_tile *w = walk->w;
    if (place->level >= level)
        return;
    place->level = level;
    if (place->vertex && (!place->curve || place->vertex->solution || place->vertex->is_rational)) {
        int used = w->pool.used;
        taut_source_model s;
        taut_point_source(&s, w, place->vertex, level, walk->curve, place->target);
        arb_t at;
        arb_init(at);
        taut_model_enclose(
            at, taut_chart_parameter(
                    &s, walk->charts.at[place == &walk->start ? 0 : walk->charts.count - 1]));
        if (!place->curve || mag_cmp(arb_radref(at), arb_radref(place->at)) < 0)
            arb_swap(place->at, at);
        arb_clear(at);
        w->pool.used = used;
        return;
    }
    for (slong last = MAG_EXP(arb_radref(place->at)) + LEAST_GAIN, now;
         (now = MAG_EXP(arb_radref(place->at))) <= last - LEAST_GAIN && !taut_tile_is_over(w) &&
         arb_rel_one_accuracy_bits(place->at) < taut_level_bits(level) - LOST_BITS;
         last = now)
        if (!narrow_once(walk, place, level, MARGIN) && !narrow_once(walk, place, level, 1))
            return;
}

bool taut_walk_place_set_vertex(taut_walk_place *place, taut_walk *walk, taut_plane_point *vertex)
{
    taut_tile *w = walk->w;
    int count = taut_count_branches(w, vertex, walk->curve), holds = -1;
    place->exists = true;
    place->curve = NULL;
    place->vertex = vertex;
    place->level = -1;
    for (int target = 0; holds < 0 && target < count; target++) {
        place->target = target;
        const taut_singularity *singularity = taut_find_singularity(w, vertex, walk->curve, target);
        holds = !singularity ? walk->curve->shape != TAUT_GENERAL_CURVE
                : singularity == taut_walk_chart(walk)->singularity ? 1
                                                                    : -1;
        for (int level = w->first_level; holds == 0 && taut_tile_allows(w, level); level++) {
            int used = w->pool.used;
            taut_source_model s;
            taut_point_source(&s, w, vertex, level, walk->curve, target);
            holds = taut_chart_holds(&s, taut_walk_chart(walk));
            w->pool.used = used;
        }
    }
    if (holds > 0)
        taut_walk_narrow(walk, place, w->first_level);
    return holds > 0;
}

/* For a vertex's place, and a zero. */
static bool is_at_zero(taut_walk *walk, taut_walk_place *place, const taut_walk_place *zero)
{
    taut_tile *w = walk->w;
    if (!arb_overlaps(place->at, zero->at) ||
        !taut_point_is_on(w, place->vertex, zero->curve, zero->across))
        return false;
    for (int level = w->first_level; taut_tile_allows(w, level); level++) {
        taut_walk_narrow(walk, place, level);
        if (!arb_overlaps(place->at, zero->at) || is_in_interval(place->at, zero))
            return arb_overlaps(place->at, zero->at);
    }
    return false;
}

/* Sets a box round a zero, and returns whether a solution can be proved from it later. That holds
 * if doubles have found it well, unless a hyperbola is so thin that the box meets both its halves.
 */
static bool set_box(arb_ptr box, taut_walk *walk, const taut_walk_place *zero, int level)
{
    enum { WELL_FOUND = -38 };
    int used = walk->w->pool.used;
    taut_source_model s;
    taut_disc disc;
    taut_disc_init(&disc, zero->at, TAUT_NO_RADIUS);
    bool is_set = taut_walk_source(&s, walk, &disc, 1, level), is_good = is_set && level == 0;
    for (int v = 0; v < walk->curve->variables; v++) {
        if (is_set)
            taut_model_enclose(box + v, s.at[v]);
        else
            arb_indeterminate(box + v);
        is_good = is_good && is_set && mag_cmp_2exp_si(arb_radref(box + v), WELL_FOUND) < 0;
    }
    arb_clear(disc.centre);
    walk->w->pool.used = used;
    return is_good && walk->curve->formula.spare_bits == 0 &&
           zero->curve->formula.spare_bits == 0 && !walk->curve->is_thin && !zero->curve->is_thin;
}

taut_plane_point *taut_walk_new_point(taut_walk *walk, taut_walk_place *zero)
{
    taut_tile *w = walk->w;
    taut_plane_point *p = taut_plane_point_new(walk->curve, zero->curve, zero->across, 0);
    for (int level = FLINT_MAX(zero->level, w->first_level); !p->is_rational; level++) {
        if (!taut_tile_allows(w, level)) {
            taut_plane_point_free(p);
            return NULL;
        }
        taut_walk_narrow(walk, zero, level);
        bool is_good = set_box(p->name.box, walk, zero, level);
        if (arb_is_finite(p->name.box) && taut_plane_point_finish(p, !is_good))
            break;
    }
    return p;
}

/* Whether a point is off a box that is narrower than doubles. */
static bool is_off(taut_tile *w, taut_plane_point *p, taut_plane_point *other)
{
    return other->solution && (p->solution || p->is_rational) &&
           taut_points_are_apart(w, p, other, 1);
}

static taut_plane_point *known_vertex(taut_walk *walk, taut_walk_place *zero, taut_plane_point *own)
{
    taut_tile *w = walk->w;
    taut_plane_point *found = NULL;
    taut_walk_place place;
    taut_walk_place_init(&place);
    for (int i = w->vertices.count - 1; !found && i >= 0; i--) {
        taut_plane_point *p = w->vertices.at[i];
        if (taut_point_is_near(p, own->at) &&
            (p->is_rational && own->is_rational
                 ? taut_point_equal(&p->point, &own->point)
                 : !is_off(w, p, own) && taut_point_is_on(w, p, walk->curve, 0) &&
                       taut_walk_place_set_vertex(&place, walk, p) &&
                       is_at_zero(walk, &place, zero)))
            found = p;
    }
    taut_walk_place_clear(&place);
    return found;
}

void taut_walk_find_vertex(taut_walk *walk, taut_walk_place *place)
{
    taut_tile *w = walk->w;
    if (place->vertex)
        return;
    taut_plane_point *own = taut_walk_new_point(walk, place),
                     *p = own ? known_vertex(walk, place, own) : NULL;
    if (p) {
        taut_plane_point_free(own);
        taut_add_incidence(p, walk->curve, 0, true);
        taut_add_incidence(p, place->curve, place->across, true);
    } else if ((p = own)) {
        TAUT_PUSH(&w->vertices, p);
    }
    taut_walk_place same;
    taut_walk_place_init(&same);
    if (p && walk->curve->shape == TAUT_GENERAL_CURVE &&
        !taut_walk_place_set_vertex(&same, walk, p))
        taut_tile_fail(w, "a vertex is not on its curve");
    place->vertex = p;
    place->target = same.target;
    taut_walk_place_clear(&same);
}

/* The simpler curve makes the better vertex. */
static bool are_equal(taut_walk *walk, taut_walk_place *a, taut_walk_place *b)
{
    if (!a->vertex && (b->vertex || 2 * b->curve->shape + (b->across != 0) <
                                        2 * a->curve->shape + (a->across != 0)))
        return are_equal(walk, b, a);
    taut_walk_find_vertex(walk, a);
    return a->vertex &&
           (b->vertex ? a->vertex == b->vertex && a->target == b->target : is_at_zero(walk, a, b));
}

int taut_walk_compare(taut_walk *walk, taut_walk_place *a, taut_walk_place *b)
{
    taut_tile *w = walk->w;
    bool may_be_equal = true;
    for (int level = w->first_level; arb_overlaps(a->at, b->at); level++) {
        if (!taut_tile_allows(w, level))
            return 0;
        taut_walk_narrow(walk, a, level);
        taut_walk_narrow(walk, b, level);
        if (may_be_equal && arb_overlaps(a->at, b->at) && are_equal(walk, a, b))
            return 0;
        may_be_equal = false;
    }
    return arf_cmp(arb_midref(a->at), arb_midref(b->at));
}
