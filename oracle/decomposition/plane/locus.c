#include "oracle/decomposition/plane/locus.h"

void taut_place_of(taut_ball place[2], const taut_point *point, int shift)
{
    for (int v = 0; v < 2; v++)
        place[v] =
            taut_ball_rounded(ldexp(v ? point->y : point->x, -shift), ldexp(point->error, -shift));
}

void taut_model_finish(taut_model *model, const taut_area *area)
{
    model->value = model->middle;
    for (int v = 0; v < 2; v++)
        if (area->at[v].radius > 0)
            model->value =
                taut_ball_add(model->value, taut_ball_multiply(model->slopes[v],
                                                               (taut_ball){0, area->at[v].radius}));
}

static double size_of(taut_ball ball)
{
    return fabs(ball.middle) + ball.radius;
}

/* The direction from an anchor turns by an angle whose sine is x at most, so its cosine is at least
 * 1 - x^2. Round the anchor itself, the mean value theorem holds with any unit vector. It also sets
 * the direction to the middle. */
static taut_model reach_from(taut_ball unit[2], const taut_ball anchor[2], const taut_area *area)
{
    taut_ball offset[2];
    unit[0] = unit[1] = (taut_ball){0, 1};
    for (int v = 0; v < 2; v++)
        offset[v] = taut_ball_subtract((taut_ball){area->at[v].middle, 0}, anchor[v]);
    taut_model reach = {.middle =
                            taut_ball_sqrt(taut_ball_add(taut_ball_multiply(offset[0], offset[0]),
                                                         taut_ball_multiply(offset[1], offset[1]))),
                        .slopes = {{0, 1}, {0, 1}}};
    double least = taut_below(reach.middle.middle - reach.middle.radius);
    double wide = area->at[0].radius, high = area->at[1].radius;
    double x = taut_above(taut_above(sqrt(wide * wide + high * high)) / least);
    if (!(least > 0 && x < 1))
        return reach;
    for (int v = 0; v < 2; v++)
        unit[v] = taut_ball_divide(offset[v], reach.middle);
    for (int v = 0; v < 2; v++)
        reach.slopes[v] = taut_ball_rounded(
            unit[v].middle, unit[v].radius + (size_of(unit[!v]) + size_of(unit[v]) * x) * x);
    return reach;
}

static double length_above(double x, double y)
{
    return taut_above(taut_above(sqrt(x * x + y * y))) + TAUT_UNDERFLOW;
}

/* How far the difference of the directions from two anchors can be from that at an area's middle.
 * Far from both, they turn alike: the third derivative of a distance r is at most 2 / (sqrt(3)
 * r^2). */
static double drift_of(const taut_ball first[2], const taut_ball other[2], taut_ball reach,
                       const taut_area *area)
{
    double span = length_above(size_of(taut_ball_subtract(first[0], other[0])),
                               size_of(taut_ball_subtract(first[1], other[1])));
    double step = length_above(area->at[0].radius, area->at[1].radius);
    double least = taut_below(reach.middle - taut_above(taut_above(reach.radius + span + step)));
    return least > 0x1p-200 ? 1.16 * (span / least) * (step / least) : INFINITY;
}

static void set_excesses(taut_model *excesses, const taut_locus *locus, const taut_area *area)
{
    taut_ball units[2][2];
    taut_model first = reach_from(units[0], locus->points[0], area);
    for (int i = 1; i < locus->count; i++) {
        taut_model *own = &excesses[i - 1];
        *own = reach_from(units[1], locus->points[i], area);
        own->middle = taut_ball_subtract(own->middle, first.middle);
        double drift = drift_of(locus->points[0], locus->points[i], first.middle, area);
        for (int v = 0; v < 2; v++) {
            own->slopes[v] = taut_ball_subtract(own->slopes[v], first.slopes[v]);
            taut_ball joint = taut_ball_subtract(units[1][v], units[0][v]);
            if (drift + joint.radius < own->slopes[v].radius)
                own->slopes[v] = taut_ball_add(joint, (taut_ball){0, drift});
        }
        taut_model_finish(own, area);
    }
}

taut_ball taut_reach_over(const taut_ball anchor[2], const taut_area *area)
{
    taut_ball unit[2];
    taut_model reach = reach_from(unit, anchor, area);
    taut_model_finish(&reach, area);
    return reach.value;
}

void taut_locus_variables(taut_ball *variables, const taut_locus *locus, const taut_area *area)
{
    taut_model excesses[3];
    set_excesses(excesses, locus, area);
    for (int i = 0; i + 1 < locus->count; i++)
        variables[i] = excesses[i].value;
}

void taut_locus_terms(taut_model *models, const taut_locus *locus, const taut_equations *terms,
                      const taut_area *area)
{
    taut_model excesses[3];
    taut_ball middles[3] = {{0}}, ranges[3] = {{0}}, values[3] = {{0}}, slopes[3] = {{0}};
    set_excesses(excesses, locus, area);
    for (int i = 0; i + 1 < locus->count; i++) {
        middles[i] = excesses[i].middle;
        ranges[i] = excesses[i].value;
    }
    taut_terms_in_doubles(values, NULL, terms, middles, 0);
    for (int k = 0; k < terms->terms.count; k++)
        models[k] = (taut_model){.middle = values[k]};
    for (int i = 0; i + 1 < locus->count; i++) {
        taut_terms_in_doubles(values, slopes, terms, ranges, i);
        for (int k = 0; k < 2 * terms->terms.count; k++) {
            taut_ball *slope = &models[k / 2].slopes[k % 2];
            *slope =
                taut_ball_add(*slope, taut_ball_multiply(slopes[k / 2], excesses[i].slopes[k % 2]));
        }
    }
    for (int k = 0; k < terms->terms.count; k++)
        taut_model_finish(&models[k], area);
}

taut_model taut_locus_model(const taut_locus *locus, const taut_area *area)
{
    if (locus->side)
        return taut_arm_model(locus, area);
    taut_model models[3] = {0};
    if (locus->kind == TAUT_LOCUS_GENERAL) {
        taut_locus_terms(models, locus, &locus->certificate->function, area);
        int sign = (locus->holds_rays[0] || locus->holds_rays[1]) && !taut_ball_sign(models->value)
                       ? taut_sign_beside_ray(locus, area)
                       : 0;
        return sign ? (taut_model){.middle = {sign, 0},
                                   .value = {sign, 0},
                                   .slopes = {{0, INFINITY}, {0, INFINITY}}}
                    : models[0];
    }
    if (locus->kind == TAUT_LOCUS_HYPERBOLA) {
        set_excesses(models, locus, area);
        models->middle = taut_ball_subtract(models->middle, locus->excess);
    }
    for (int v = 0; locus->kind == TAUT_LOCUS_LINE && v < 2; v++) {
        models->slopes[v] = taut_ball_subtract(locus->points[v][!v], locus->points[!v][!v]);
        taut_ball offset =
            taut_ball_subtract((taut_ball){area->at[v].middle, 0}, locus->points[0][v]);
        models->middle =
            taut_ball_add(models->middle, taut_ball_multiply(models->slopes[v], offset));
    }
    taut_model_finish(models, area);
    return models[0];
}

taut_model taut_locus_finer_model(const taut_locus *locus, const taut_area *area)
{
    enum { SIDE = 16 };
    taut_model all = taut_locus_model(locus, area);
    int sign = 0;
    for (int k = 0; k < SIDE * SIDE; k++) {
        taut_area part;
        for (int v = 0; v < 2; v++) {
            double step = area->at[v].radius / SIDE;
            taut_ball offset =
                taut_ball_rounded(step * (2 * (v ? k / SIDE : k % SIDE) + 1 - SIDE), step);
            part.at[v] = taut_ball_add((taut_ball){area->at[v].middle, 0}, offset);
        }
        taut_model own = taut_locus_model(locus, &part);
        sign = k == 0 || sign == taut_ball_sign(own.value) ? taut_ball_sign(own.value) : 0;
        for (int v = 0; v < 2; v++)
            all.slopes[v] = k == 0 ? own.slopes[v] : taut_ball_hull(all.slopes[v], own.slopes[v]);
        if (!sign && !taut_ball_sign(all.slopes[0]) && !taut_ball_sign(all.slopes[1]))
            return taut_locus_model(locus, area);
    }
    all.value = sign ? (taut_ball){sign, 0} : all.value;
    return all;
}

int taut_locus_sign_at(const taut_locus *locus, double x, double y)
{
    taut_area area = taut_area_at(x, y);
    if (locus->kind != TAUT_LOCUS_GENERAL)
        return taut_ball_sign(taut_locus_model(locus, &area).middle);
    taut_ball variables[3] = {{0}}, value = {0, INFINITY};
    taut_locus_variables(variables, locus, &area);
    taut_terms_in_doubles(&value, NULL, &locus->certificate->function, variables, 0);
    return taut_ball_sign(value);
}

static int excess_term(taut_expression *e, const taut_term *variable, void *excesses)
{
    (void)e;
    return ((const int *)excesses)[variable->a];
}

void taut_locus_import(int *terms, taut_expression *e, const taut_domain *domain,
                       const taut_locus *locus, const taut_equations *given, const taut_point *s)
{
    int first = taut_term_distance(e, taut_vertex_point(domain, locus->anchors[0]), s), excesses[3];
    for (int i = 1; i < locus->count; i++)
        excesses[i - 1] = taut_term_subtract(
            e, taut_term_distance(e, taut_vertex_point(domain, locus->anchors[i]), s), first);
    for (int i = 0; i < given->terms.count; i++)
        terms[i] = given->terms.at[i];
    taut_expression_rewrite(e, &given->e, terms, given->terms.count, excess_term, excesses);
}

int taut_guard_term(taut_expression *e, const taut_domain *domain, taut_guard guard,
                    const taut_point *s)
{
    if (guard.locus->kind == TAUT_LOCUS_LINE)
        return taut_term_turn(e, &guard.locus->ends[0], &guard.locus->ends[1], s);
    int term = -1;
    taut_locus_import(&term, e, domain, guard.locus, &guard.certificate->function, s);
    return term;
}

bool taut_guard_is_alone(taut_guard guard, const taut_area *area)
{
    if (guard.locus->kind != TAUT_LOCUS_HYPERBOLA)
        return true;
    taut_ball variables[3] = {{0}};
    taut_locus_variables(variables, guard.locus, area);
    taut_ball excess = variables[0];
    const taut_certificate *c = guard.certificate;
    int count = 0;
    for (int i = 0; i < c->zero_balls.count; i++)
        count += taut_balls_meet(excess, c->zero_balls.at[i]);
    return count <= 1 && excess.middle - excess.radius > c->covered.low &&
           excess.middle + excess.radius < c->covered.high &&
           (count == 0 || taut_balls_meet(excess, guard.locus->excess));
}
