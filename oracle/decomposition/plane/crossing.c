/* A short segment across the curve of a walk. Walking along that shows which map lies beside the
 * curve: a map holds until its source meets one of its own curves. */
#include "oracle/decomposition/plane/walk.h"

#include "exact/support/random.h"

/* A crossing near the start leaves little room for a vertex before it, and so seldom costs a second
 * map. */
enum { NEAR_HALVINGS = 4, LINE_BITS = 12, POINT_BITS = 6 };

/* A number with so many bits below 2^exponent, at random within that of a value. It is odd. */
static void round_at_random(arf_t rounded, taut_tile *w, const arf_t value, slong exponent,
                            int bits)
{
    arf_mul_2exp_si(rounded, value, bits - 1 - exponent);
    arf_floor(rounded, rounded);
    arf_mul_2exp_si(rounded, rounded, 1);
    arf_add_si(rounded, rounded,
               ((slong)(taut_random(&w->random) >> (32 - bits)) | 1) - (1 << (bits - 1)),
               ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_mul_2exp_si(rounded, rounded, exponent - bits);
}

/* Sets a disc that lies between the start and the end, or the first chart's end. */
static void choose_disc(taut_disc *disc, taut_walk *walk, bool is_near)
{
    arb_t gap;
    arb_init(gap);
    for (int level = walk->w->first_level; taut_tile_allows(walk->w, level); level++) {
        taut_walk_narrow(walk, &walk->start, level);
        taut_disc_at(gap, &taut_walk_chart(walk)->disc, (taut_ball){TAUT_CHART_STEP, 0});
        if (walk->end.exists) {
            taut_walk_narrow(walk, &walk->end, level);
            arb_set(gap, walk->end.at);
        }
        if (arf_cmp(walk->limit, arb_midref(gap)) < 0)
            arb_set_arf(gap, walk->limit);
        arb_sub(gap, gap, walk->start.at, taut_level_bits(level));
        if (arb_rel_accuracy_bits(gap) > NEAR_HALVINGS + 8)
            break;
    }
    arb_mul_2exp_si(gap, gap, is_near ? -NEAR_HALVINGS : -1);
    disc->exponent = arf_abs_bound_lt_2exp_si(arb_midref(gap)) - 3;
    arf_add(arb_midref(disc->centre), arb_midref(walk->start.at), arb_midref(gap), ARF_PREC_EXACT,
            ARF_RND_NEAR);
    arb_clear(gap);
}

/* The line is across the axis along which the curve moves faster. */
static bool find_line(taut_crossing *it, const taut_disc *disc, int level)
{
    enum { CLEAR_BITS = 8 };
    taut_tile *w = it->walk->w;
    taut_source_model s;
    if (!taut_walk_source(&s, it->walk, disc, 1, level))
        return false;
    arb_ptr speeds = _arb_vec_init(3), value = speeds + 2;
    for (int v = 0; v < 2; v++)
        taut_model_coefficient(speeds + v, s.at[v], 1);
    int axis = arf_cmpabs(arb_midref(speeds + 1), arb_midref(speeds)) > 0;
    taut_model_coefficient(value, s.at[axis], 0);
    taut_model_error(arb_radref(value), s.at[axis]);
    bool is_found = !arb_is_zero(speeds + axis) && arb_is_finite(value);
    it->exponent = is_found ? arf_abs_bound_lt_2exp_si(arb_midref(speeds + axis)) : 0;
    it->left = arf_sgn(arb_midref(speeds + axis)) * (axis ? -1 : 1);
    if ((is_found =
             is_found && mag_cmp_2exp_si(arb_radref(value), it->exponent - CLEAR_BITS) < 0)) {
        fmpq level_of_line = {0, 1};
        round_at_random(arb_midref(value), w, arb_midref(value), it->exponent - 2, LINE_BITS);
        arf_get_fmpq(&level_of_line, arb_midref(value));
        taut_event_curve_free(it->line);
        it->line = taut_line_new(w->domain, !axis, &(fmpq){0, 1}, &level_of_line);
        fmpq_clear(&level_of_line);
        taut_ball u;
        is_found =
            taut_model_find_zero(&u, &s.in, taut_curve_value(&s, it->line, 0)) == TAUT_SIMPLE_ZERO;
        if (is_found)
            taut_walk_place_set_zero(&it->place, &(taut_walk_function){.curve = it->line}, disc, u,
                                     level);
    }
    _arb_vec_clear(speeds, 3);
    return is_found;
}

bool taut_crossing_init(taut_crossing *it, taut_walk *walk, bool is_near)
{
    taut_tile *w = walk->w;
    *it = (taut_crossing){.walk = walk};
    taut_walk_place_init(&it->place);
    taut_disc disc;
    taut_disc_init(&disc, NULL, 0);
    choose_disc(&disc, walk, is_near);
    bool is_found = false;
    for (int attempt = 0; !is_found && taut_tile_allows(w, w->first_level + attempt / 2);
         attempt++) {
        int used = w->pool.used;
        is_found = find_line(it, &disc, w->first_level + attempt / 2);
        disc.exponent -= attempt % 2 ? 0 : 2;
        w->pool.used = used;
    }
    arb_clear(disc.centre);
    if (is_found)
        taut_walk_narrow(walk, &it->place, it->place.level + 1);
    it->point = is_found ? taut_walk_new_point(walk, &it->place) : NULL;
    return it->point != NULL;
}

void taut_crossing_clear(taut_crossing *it)
{
    taut_plane_point_free(it->point);
    taut_event_curve_free(it->line);
    taut_walk_place_clear(&it->place);
}

/* Sets a parameter about halfway from the start to the limit. */
static void choose_parameter(arf_t parameter, taut_walk *across)
{
    arb_t gap;
    arb_init(gap);
    for (int level = across->w->first_level; taut_tile_allows(across->w, level); level++) {
        taut_walk_narrow(across, &across->start, level);
        arb_sub_arf(gap, across->start.at, across->limit, taut_level_bits(level));
        if (arb_rel_accuracy_bits(gap) > 4)
            break;
    }
    arb_mul_2exp_si(gap, gap, -1);
    arf_sub(parameter, arb_midref(across->start.at), arb_midref(gap), ARF_PREC_EXACT, ARF_RND_NEAR);
    round_at_random(parameter, across->w, parameter, arf_abs_bound_lt_2exp_si(arb_midref(gap)) - 2,
                    POINT_BITS);
    arb_clear(gap);
}

typedef enum { NEW_POINT, CLEAR_CURVES, CLOSE_CURVES } purpose;

static bool may_coincide(taut_crossing *it, taut_event_curve *curve)
{
    taut_tile *w = it->walk->w;
    bool may = true;
    for (int level = w->first_level; may && curve != it->walk->curve && level <= w->sure_level;
         level++)
        may = !taut_point_is_clear_of(w, it->point, curve, 0, level);
    return may;
}

static bool walk_across(fmpq *at, purpose wanted, taut_crossing *it, int side,
                        const taut_plane_face *face)
{
    bool is_given = wanted != NEW_POINT;
    taut_tile *w = it->walk->w;
    int sense = side * it->left, axis = it->line->name.axis;
    taut_walk_add_identities(it->walk, it->point);
    taut_walk across;
    taut_walk_init(&across, w, it->point, &(taut_half_branch){.curve = it->line, .sense = sense},
                   it->exponent);
    across.is_across = true;
    arb_t parameter;
    arb_init(parameter);
    taut_disc_at(parameter, &taut_walk_chart(&across)->disc, (taut_ball){TAUT_CHART_STEP, 0});
    if (is_given) {
        arb_set_fmpq(parameter, at + axis, (slong)fmpq_height_bits(at + axis) + 1);
        arb_mul_si(parameter, parameter, sense, ARF_PREC_EXACT);
    }

    taut_box_range range;
    taut_ball box[] = {it->point->at[0], it->point->at[1]};
    box[axis] = taut_ball_hull(box[axis],
                               taut_ball_multiply(taut_ball_of(parameter), (taut_ball){sense, 0}));
    taut_tile_cover(&range, w, box);
    for (int i = 0; i < face->conditions.count; i++) {
        taut_event_curve *curve = face->conditions.at[i].curve;
        if (taut_curve_may_meet(w, curve, &range) && !taut_tile_is_over(w) &&
            (!is_given ||
             (wanted == CLEAR_CURVES ? !may_coincide(it, curve) : may_coincide(it, curve))))
            taut_walk_add_curve(&across, curve);
    }
    bool is_clear = taut_walk_is_clear(&across, parameter), is_kept = is_given && is_clear;
    if (is_clear)
        arf_set(across.limit, arb_midref(parameter));
    if (!is_kept && !taut_tile_is_over(w)) {
        choose_parameter(arb_midref(parameter), &across);
        arf_get_fmpq(at + axis, arb_midref(parameter));
        fmpq_mul_si(at + axis, at + axis, sense);
        fmpq_set(at + !axis, &it->line->name.intercept);
    }
    arb_clear(parameter);
    taut_walk_clear(&across);
    return is_kept;
}

void taut_crossing_reach(fmpq *at, taut_crossing *it, int side, const taut_plane_face *face)
{
    walk_across(at, NEW_POINT, it, side, face);
}

bool taut_crossing_seems_clear(fmpq *at, taut_crossing *it, int side, const taut_plane_face *face)
{
    return walk_across(at, CLEAR_CURVES, it, side, face);
}

bool taut_crossing_is_clear(fmpq *at, taut_crossing *it, int side, const taut_plane_face *face)
{
    return walk_across(at, CLOSE_CURVES, it, side, face);
}
