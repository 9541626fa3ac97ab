#include "oracle/decomposition/plane/along.h"

#include "algebra/series.h"

enum { NEWTON_STEPS = 5, ORDER = TAUT_SERIES_ORDER };

static taut_series with_constant(taut_term_kind operation, const taut_series *own, taut_ball value)
{
    return taut_series_apply(operation, own, &(taut_series){{value}, 0});
}

/* A line's function, or the distance from one of its anchors, on a way. */
static taut_series measure(const taut_locus *locus, int anchor, const taut_series way[2])
{
    taut_series parts[2];
    bool is_line = locus->kind == TAUT_LOCUS_LINE;
    for (int v = 0; v < 2; v++) {
        taut_series offset = with_constant(TAUT_TERM_DIFFERENCE, &way[v], locus->points[anchor][v]);
        parts[v] =
            is_line ? with_constant(TAUT_TERM_PRODUCT, &offset,
                                    taut_ball_subtract(locus->points[v][!v], locus->points[!v][!v]))
                    : taut_series_apply(TAUT_TERM_PRODUCT, &offset, &offset);
    }
    taut_series sum = taut_series_apply(TAUT_TERM_SUM, &parts[0], &parts[1]);
    return is_line ? sum : taut_series_apply(TAUT_TERM_SQRT, &sum, &sum);
}

/* As in arms.c. */
static taut_series arm_on(const taut_locus *arm, const taut_series way[2])
{
    const taut_hairpin *shape = &arm->hairpin;
    taut_series along[2], across[2];
    for (int v = 0; v < 2; v++) {
        taut_series offset = with_constant(TAUT_TERM_DIFFERENCE, &way[v], shape->focus[v]);
        along[v] = with_constant(TAUT_TERM_PRODUCT, &offset, shape->axis[v]);
        across[v] = with_constant(TAUT_TERM_PRODUCT, &offset, shape->axis[!v]);
    }
    taut_series p = taut_series_apply(TAUT_TERM_SUM, &along[0], &along[1]);
    p = with_constant(TAUT_TERM_SUM, &p, shape->gap);
    taut_series width = with_constant(TAUT_TERM_SUM, &p, taut_ball_add(shape->half, shape->half));
    width = taut_series_apply(TAUT_TERM_PRODUCT, &width, &p);
    width = taut_series_apply(TAUT_TERM_SQRT, &width, &width);
    width = with_constant(TAUT_TERM_PRODUCT, &width, shape->steepness);
    taut_series v = taut_series_apply(TAUT_TERM_DIFFERENCE, &across[1], &across[0]);
    v = taut_series_apply(arm->side > 0 ? TAUT_TERM_DIFFERENCE : TAUT_TERM_SUM, &width, &v);
    return with_constant(TAUT_TERM_PRODUCT, &v, (taut_ball){shape->sense, 0});
}

/* It is the function of taut_locus_model, unless other terms are given. */
static taut_series function_on(const taut_along *f, const taut_series way[2])
{
    const taut_locus *locus = f->locus;
    if (locus->side)
        return arm_on(locus, way);
    taut_series first = measure(locus, 0, way), excesses[3] = {0}, terms[3] = {0}, sum = {0};
    if (locus->kind == TAUT_LOCUS_LINE)
        return first;
    for (int i = 1; i < locus->count; i++) {
        taut_series own = measure(locus, i, way);
        excesses[i - 1] = taut_series_apply(TAUT_TERM_DIFFERENCE, &own, &first);
    }
    if (locus->kind == TAUT_LOCUS_HYPERBOLA)
        return with_constant(TAUT_TERM_DIFFERENCE, &excesses[0], locus->excess);
    taut_terms_in_series(terms, f->terms ? f->terms : &locus->certificate->function, excesses);
    for (int i = 0; f->terms && i < 3; i++) {
        taut_series part = with_constant(TAUT_TERM_PRODUCT, &terms[i], f->weights[i]);
        sum = taut_series_apply(TAUT_TERM_SUM, &sum, &part);
    }
    return f->terms ? sum : terms[0];
}

/* From any point of the locus in an area, as a graph over an axis. The function stays zero, and
 * each coefficient of the way enters its own of the function first, times the slope across. */
static taut_series follow(const taut_locus *locus, const taut_along *f, const taut_area *from,
                          int axis)
{
    taut_model model = taut_locus_model(locus, from);
    taut_series way[2];
    way[axis] = (taut_series){{from->at[axis], {1, 0}}, 1};
    way[!axis] = (taut_series){{from->at[!axis]}, 0};
    for (int k = 1; k <= (locus->kind == TAUT_LOCUS_LINE ? 1 : ORDER); k++) {
        taut_ball rest =
            k == 1 ? model.slopes[axis] : function_on(&(taut_along){locus, NULL, NULL}, way).at[k];
        rest.middle = -rest.middle;
        way[!axis].at[way[!axis].degree = k] = taut_ball_divide(rest, model.slopes[!axis]);
    }
    return function_on(f, way);
}

/* Finds a tube in which the locus is a graph over all of an area's extent along an axis, with all
 * that it has in the area; and its point above the middle. It is monotone across a box round the
 * area, and too flat to leave that. */
static bool find_tube(taut_area *tube, taut_area *start, const taut_locus *locus,
                      const taut_area *area, int axis)
{
    *start = taut_area_at(area->at[0].middle, area->at[1].middle);
    taut_ball *level = &start->at[!axis];
    taut_model here = taut_locus_model(locus, start);
    for (int step = 0; step < NEWTON_STEPS && taut_ball_sign(here.middle); step++) {
        level->middle -= here.middle.middle / here.slopes[!axis].middle;
        here = taut_locus_model(locus, start);
    }
    taut_area box = *area;
    double reach = area->at[axis].radius;
    box.at[!axis] = taut_ball_hull(area->at[!axis], (taut_ball){level->middle, 1.5 * reach});
    taut_model all = taut_locus_model(locus, &box);
    *level = taut_ball_subtract(*level, taut_ball_divide(here.middle, all.slopes[!axis]));
    *tube = *area;
    tube->at[!axis] = taut_ball_add(
        *level, taut_ball_multiply(taut_ball_divide(all.slopes[axis], all.slopes[!axis]),
                                   (taut_ball){0, reach}));
    taut_ball offset = taut_ball_subtract(tube->at[!axis], (taut_ball){box.at[!axis].middle, 0});
    return isfinite(here.slopes[!axis].radius) &&
           taut_above(fabs(offset.middle) + offset.radius) < box.at[!axis].radius;
}

int taut_count_along(const taut_locus *locus, const taut_along *function, const taut_area *area)
{
    taut_model model = taut_locus_model(locus, area);
    int axis = fabs(model.slopes[0].middle) > fabs(model.slopes[1].middle);
    taut_area tube, start;
    if (!find_tube(&tube, &start, locus, area, axis))
        return 2;
    taut_series own = follow(locus, function, &start, axis);
    own.at[ORDER] = follow(locus, function, &tube, axis).at[ORDER];
    double reach = area->at[axis].radius;
    taut_ball value, slope, ends[2], unused;
    taut_series_evaluate(&value, &slope, &own, (taut_ball){0, reach});
    if (taut_ball_sign(value) || !taut_ball_sign(slope))
        return taut_ball_sign(value) ? 0 : 2;
    for (int i = 0; i < 2; i++)
        taut_series_evaluate(&ends[i], &unused, &own, (taut_ball){i ? reach : -reach, 0});
    return taut_ball_sign(ends[0]) * taut_ball_sign(ends[1]) > 0 ? 0 : 1;
}
