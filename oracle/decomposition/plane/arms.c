/* A thin hyperbola is a hairpin, and a box would have to be narrower than that to hold one arc of
 * it. So away from its tip, each arm is a locus of its own.
 *
 * With p along the axis from the tip and v across, an arm is v = +-steepness sqrt(p (p + 2a)), for
 * half the excess a. Its function has the hyperbola's sign on its own side of the axis. */
#include "oracle/decomposition/plane/locus.h"

/* The most and the least by which the tip may be off its focus: as a share of a, and in all. */
#define THIN 0x1p-7
#define LEAST_GAP 0x1p-60

enum { GAP_PRECISION = 192, GAP_BITS = 90 };

/* Half the anchors' distance, less a. It is rounded so that equal zeros give one ball. */
static taut_ball gap_of(const taut_locus *whole, const taut_domain *domain, int shift,
                        const taut_zero *excess)
{
    taut_expression e = {.shift = shift};
    int span = taut_term_distance(&e, taut_vertex_point(domain, whole->anchors[0]),
                                  taut_vertex_point(domain, whole->anchors[1]));
    int gap = (whole->excess.middle > 0 ? taut_term_subtract : taut_term_add)(
        &e, span, taut_term_rational(&e, excess->low));
    arb_ptr balls = _arb_vec_init(e.terms.count);
    taut_expression_enclose(balls, &e, GAP_PRECISION);
    double middle = ldexp(round(ldexp(taut_ball_of(balls + gap).middle, GAP_BITS)), -GAP_BITS - 1);
    _arb_vec_clear(balls, e.terms.count);
    taut_expression_clear(&e);
    return taut_ball_rounded(middle, ldexp(1, -GAP_BITS));
}

bool taut_arms_shape(taut_hairpin *shape, const taut_locus *whole, const taut_domain *domain,
                     int shift, const taut_zero *excess)
{
    shape->sense = taut_ball_sign(whole->excess);
    shape->half = taut_ball_multiply(whole->excess, (taut_ball){shape->sense / 2.0, 0});
    shape->gap = gap_of(whole, domain, shift, excess);
    taut_ball span = taut_ball_multiply(taut_ball_add(shape->half, shape->gap), (taut_ball){2, 0});
    for (int v = 0; v < 2; v++) {
        shape->focus[v] = whole->points[shape->sense < 0][v];
        shape->axis[v] = taut_ball_divide(
            taut_ball_subtract(shape->focus[v], whole->points[shape->sense > 0][v]), span);
    }
    shape->steepness = taut_ball_divide(
        taut_ball_sqrt(taut_ball_multiply(shape->gap, taut_ball_subtract(span, shape->gap))),
        shape->half);
    return shape->gap.middle > LEAST_GAP && shape->gap.middle < THIN * shape->half.middle;
}

/* Sets p and v. */
static void set_coordinates(taut_ball own[2], const taut_hairpin *shape, const taut_area *area)
{
    taut_ball x = taut_ball_subtract(area->at[0], shape->focus[0]),
              y = taut_ball_subtract(area->at[1], shape->focus[1]);
    own[0] = taut_ball_add(
        taut_ball_add(taut_ball_multiply(x, shape->axis[0]), taut_ball_multiply(y, shape->axis[1])),
        shape->gap);
    own[1] = taut_ball_subtract(taut_ball_multiply(y, shape->axis[0]),
                                taut_ball_multiply(x, shape->axis[1]));
}

bool taut_locus_has_arms_in(const taut_locus *locus, const taut_area *area)
{
    if (!locus->arms[0])
        return false;
    taut_ball own[2];
    set_coordinates(own, &locus->hairpin, area);
    return own[0].middle > 3 * own[0].radius;
}

const taut_locus *taut_locus_arm_at(const taut_locus *locus, const taut_area *place)
{
    taut_ball own[2];
    set_coordinates(own, &locus->hairpin, place);
    return taut_ball_sign(own[1]) ? locus->arms[own[1].middle > 0] : NULL;
}

static taut_ball product_of(const taut_hairpin *shape, taut_ball p)
{
    return taut_ball_multiply(p, taut_ball_add(p, taut_ball_add(shape->half, shape->half)));
}

/* The root's derivative is sqrt(1 + a^2 / (p (p + 2a))). */
taut_model taut_arm_model(const taut_locus *arm, const taut_area *area)
{
    const taut_hairpin *shape = &arm->hairpin;
    const taut_ball unknown = {0, INFINITY}, sense = {shape->sense, 0},
                    side = {-arm->side * shape->sense, 0};
    taut_ball all[2], middle[2], scale = taut_ball_multiply(shape->steepness, sense);
    taut_area centre = taut_area_at(area->at[0].middle, area->at[1].middle);
    set_coordinates(all, shape, area);
    set_coordinates(middle, shape, &centre);
    if (taut_ball_sign(all[0]) <= 0)
        return (taut_model){unknown, unknown, {unknown, unknown}};
    taut_model model = {.middle = taut_ball_add(
                            taut_ball_multiply(scale, taut_ball_sqrt(product_of(shape, middle[0]))),
                            taut_ball_multiply(side, middle[1]))};
    taut_ball rise = taut_ball_multiply(
        scale, taut_ball_sqrt(taut_ball_add(
                   (taut_ball){1, 0}, taut_ball_divide(taut_ball_multiply(shape->half, shape->half),
                                                       product_of(shape, all[0])))));
    for (int v = 0; v < 2; v++)
        model.slopes[v] = (v ? taut_ball_add : taut_ball_subtract)(
            taut_ball_multiply(rise, shape->axis[v]), taut_ball_multiply(side, shape->axis[!v]));
    taut_model_finish(&model, area);
    return model;
}
