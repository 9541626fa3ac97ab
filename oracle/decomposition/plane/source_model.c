/* A curve's terms at a source that is given by Taylor models. All curves share its distances. */
#include "oracle/decomposition/plane/event_curve.h"

void taut_source_model_init(taut_source_model *s, taut_arithmetic in, const taut_domain *domain,
                            int shift)
{
    s->in = in;
    s->domain = domain;
    s->shift = shift;
    s->start = -1;
    s->count = 0;
}

taut_model taut_coordinate_model(const taut_source_model *s, const taut_point *point, int axis)
{
    if (s->in.level == 0) {
        double unit = ldexp(1, -s->shift);
        return taut_model_of_ball(
            &s->in, (taut_ball){(axis ? point->y : point->x) * unit, point->error * unit});
    }
    arb_t ball;
    arb_init(ball);
    arb_fmpz_div_fmpz(ball, axis ? &point->Y : &point->X, &point->W, taut_level_bits(s->in.level));
    arb_mul_2exp_si(ball, ball, -s->shift);
    taut_model model = taut_model_of_arb(&s->in, ball);
    arb_clear(ball);
    return model;
}

void taut_source_model_set_distance(taut_source_model *s, int anchor, taut_model distance)
{
    if (s->count == TAUT_KEPT_DISTANCES)
        return;
    s->anchors[s->count] = anchor;
    s->distances[s->count++] = distance;
}

taut_model taut_source_model_distance(taut_source_model *s, int anchor)
{
    for (int i = 0; i < s->count; i++)
        if (s->anchors[i] == anchor)
            return s->distances[i];
    const taut_arithmetic *in = &s->in;
    taut_model step[2];
    for (int v = 0; v < 2; v++) {
        step[v] = taut_model_subtract(
            in, s->at[v], taut_coordinate_model(s, taut_vertex_point(s->domain, anchor), v));
        step[v] = anchor == s->start ? taut_model_over_u(in, step[v]) : step[v];
    }
    taut_model distance =
        taut_model_sqrt(in, taut_model_dot(in, step[0], step[0], step[1], step[1]));
    distance = anchor == s->start ? taut_model_times_u(in, distance) : distance;
    taut_source_model_set_distance(s, anchor, distance);
    return distance;
}

taut_evaluation taut_curve_evaluation(taut_source_model *s, taut_event_curve *curve)
{
    taut_evaluation it = taut_evaluation_begin(&s->in, &curve->formula, s->at);
    for (int i = 0; i < curve->anchor_count; i++)
        it.values[curve->distances[i]] = taut_source_model_distance(s, curve->anchors[i]);
    return it;
}

taut_model taut_curve_value(taut_source_model *s, taut_event_curve *curve, int across)
{
    int term = taut_curve_function(curve, across);
    bool is_polynomial = curve->shape != TAUT_GENERAL_CURVE && term != curve->residual;
    taut_evaluation it = is_polynomial ? taut_evaluation_begin(&s->in, &curve->formula, s->at)
                                       : taut_curve_evaluation(s, curve);
    taut_model value = taut_evaluation_value(&it, term);
    taut_evaluation_end(&it);
    return value;
}
