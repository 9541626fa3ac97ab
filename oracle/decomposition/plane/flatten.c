/* Points of a curve for pictures. */
#include "oracle/decomposition/plane/subdivision.h"

enum { NEWTON_STEPS = 30, DEEPEST = 40 };

/* A thin hyperbola's own function is too flat to place its points well, and an arm's is not. */
static taut_area polished(const taut_lap *lap, taut_area place)
{
    const taut_locus *whole = taut_lap_locus(lap)->whole;
    place = taut_area_at(place.at[0].middle, place.at[1].middle);
    const taut_locus *arm =
        taut_locus_has_arms_in(whole, &place) ? taut_locus_arm_at(whole, &place) : NULL;
    if (!arm)
        return place;
    taut_model model = taut_locus_model(arm, &place);
    double steepness = hypot(model.slopes[0].middle, model.slopes[1].middle);
    for (int v = 0; steepness > 0 && v < 2; v++)
        place.at[v].middle -=
            model.middle.middle * model.slopes[v].middle / (steepness * steepness);
    return place;
}

static taut_area end_of(const taut_lap *lap, int end)
{
    return lap->ends[end] < 0 ? lap->plot->junction->place
                              : polished(lap, taut_gate_area(&lap->plot->gates.at[lap->ends[end]]));
}

/* The arc is monotone across the plot, so bisection finds it on any line across between its ends.
 */
static taut_area point_between(const taut_lap *lap, int axis, const taut_area *a,
                               const taut_area *b)
{
    double at[2], ends[] = {lap->plot->low[!axis], lap->plot->high[!axis]};
    for (int v = 0; v < 2; v++)
        at[v] = (a->at[v].middle + b->at[v].middle) / 2;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        taut_area point = taut_area_at(at[0], at[1]);
        taut_model model = taut_locus_model(taut_lap_locus(lap), &point);
        if (!taut_ball_sign(model.middle))
            break;
        double motion = model.middle.middle / model.slopes[!axis].middle;
        ends[motion > 0] = at[!axis];
        at[!axis] -= motion;
        if (!(ends[0] < at[!axis] && at[!axis] < ends[1]))
            at[!axis] = (ends[0] + ends[1]) / 2;
    }
    return polished(lap, taut_area_at(at[0], at[1]));
}

/* The chord is parallel to some tangent. So no tangent turns further from it than the gradients do
 * from each other, and the arc stays within half its length times the tangent of that angle. */
static bool is_flat(const taut_lap *lap, const taut_area *a, const taut_area *b, double tolerance)
{
    double length = hypot(a->at[0].middle - b->at[0].middle, a->at[1].middle - b->at[1].middle);
    taut_area around;
    for (int v = 0; v < 2; v++)
        around.at[v] = (taut_ball){(a->at[v].middle + b->at[v].middle) / 2, 0.6 * length};
    taut_model model = taut_locus_model(taut_lap_locus(lap), &around);
    const taut_ball *slopes = model.slopes;
    double spread =
        hypot(slopes[0].radius, slopes[1].radius) / hypot(slopes[0].middle, slopes[1].middle);
    return length < tolerance / 2 || (spread < 0.08 && 1.1 * spread * length < tolerance);
}

static void add_points(taut_areas *points, const taut_lap *lap, int axis, taut_area to,
                       double tolerance, int depth)
{
    if (depth < DEEPEST && !is_flat(lap, &TAUT_LAST(points), &to, tolerance)) {
        add_points(points, lap, axis, point_between(lap, axis, &TAUT_LAST(points), &to), tolerance,
                   depth + 1);
        add_points(points, lap, axis, to, tolerance, depth + 1);
    } else {
        TAUT_PUSH(points, to);
    }
}

void taut_curve_flatten(taut_areas *points, const taut_plane_curve *curve, double tolerance)
{
    points->count = 0;
    TAUT_PUSH(points, end_of(&curve->laps.at[0], 0));
    for (int i = 0; i < curve->laps.count; i++) {
        const taut_lap *lap = &curve->laps.at[i];
        if (taut_lap_locus(lap)->kind != TAUT_LOCUS_LINE)
            add_points(points, lap, taut_plot_axis(lap->plot, taut_lap_locus(lap)), end_of(lap, 1),
                       tolerance, 0);
        else if (i + 1 == curve->laps.count || taut_lap_locus(lap + 1) != taut_lap_locus(lap))
            TAUT_PUSH(points, end_of(lap, 1));
    }
}
