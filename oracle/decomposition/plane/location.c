/* Point location: down the fences to a plot, and then the signs of its few arcs. */
#include "oracle/decomposition/plane/subdivision.h"

typedef struct {
    taut_kernel *kernel;
    const taut_subdivision *all;
    const taut_plot *plot;
    const taut_point *point;
} locator;

static const taut_plot *find_plot(const locator *l)
{
    taut_ball at[2];
    taut_point on_fence;
    taut_place_of(at, l->point, l->all->chart.shift);
    taut_point_init(&on_fence);
    const taut_plot *plot = &l->all->whole;
    while (plot->halves) {
        int axis = !plot->fence.axis;
        int sign = taut_ball_sign(taut_ball_subtract(at[axis], (taut_ball){plot->fence.level, 0}));
        l->kernel->decided.doubles += sign != 0;
        if (sign == 0) {
            taut_chart_point(&on_fence, &l->all->chart, plot->fence.level, plot->fence.level);
            sign = taut_compare_along(l->kernel, l->point, &on_fence, (taut_axis)axis);
        }
        plot = &plot->halves[sign > 0];
    }
    taut_point_clear(&on_fence);
    return plot;
}

static taut_guard guard_of(const locator *l, int gate)
{
    return taut_gate_guard(l->plot, &l->plot->gates.at[gate]);
}

/* 1 if the point is on the same side of the junction as a gate is, along the axis that the gate's
 * arc runs over; 0 if it is level with it. */
static int side_of_junction(const locator *l, int gate)
{
    taut_bound own = taut_spoke_bound(l->plot, gate);
    int axis = own.axis, sense = own.sign;
    const taut_junction *junction = l->plot->junction;
    taut_ball at[2];
    taut_place_of(at, l->point, l->all->chart.shift);
    int sign = taut_ball_sign(taut_ball_subtract(at[axis], junction->place.at[axis]));
    if (sign != 0)
        return sense * sign;
    taut_chart *shared = (taut_chart *)&l->all->chart;
    pthread_mutex_lock(&shared->lock);
    sign = taut_compare_along(l->kernel, l->point, junction->s.at, (taut_axis)axis);
    pthread_mutex_unlock(&shared->lock);
    return sense * sign;
}

/* The gate of an arc that holds the point, one on a curve if there is any; or -1. */
static int find_arc(bool *at_junction, const locator *l)
{
    int found = -1;
    for (int i = 0; i < l->plot->gates.count; i++) {
        const taut_gate *gate = &l->plot->gates.at[i];
        if (taut_guard_sign(&l->all->chart, l->kernel, guard_of(l, i), l->point) != 0)
            continue;
        int side = gate->partner == TAUT_TO_JUNCTION ? side_of_junction(l, i) : 1;
        *at_junction = *at_junction || side == 0;
        if (side >= 0 && (found < 0 || gate->curve >= 0))
            found = i;
    }
    return found;
}

static bool is_in_region(const locator *l, int gate)
{
    taut_bound bounds[TAUT_MOST_BOUNDS];
    int count = taut_plot_bounds(bounds, l->plot, gate);
    for (const taut_bound *it = bounds; it < bounds + count; it++)
        if (it->axis >= 0 ? side_of_junction(l, it->gate) <= 0
                          : taut_guard_sign(&l->all->chart, l->kernel, guard_of(l, it->gate),
                                            l->point) != it->sign)
            return false;
    return true;
}

/* A curve with one signature on both sides is not listed, but its own points may have another. */
static taut_status require_signature(taut_context *context, const taut_subdivision *all, int cell,
                                     const taut_point *point)
{
    taut_map *map = NULL;
    TAUT_TRY(taut_map_of(&map, context, all->chart.domain, point, TAUT_TARGETS_DOMAIN));
    bool agrees = taut_signatures_agree(all->which, map->signature, all->cells.at[cell].signature);
    taut_map_free(map);
    return agrees ? TAUT_OK
                  : TAUT_FAIL(context, TAUT_STOPPED,
                              "undecided: the point is on a curve that is not listed, since its "
                              "two sides have one signature; taut map gives the point's own");
}

taut_status taut_subdivision_locate(taut_decomposition_part *part, int *index,
                                    taut_context *context, const taut_subdivision *all,
                                    const taut_point *point)
{
    static const char unsettled[] = "undecided: the decomposition is not settled there";
    taut_kernel *kernel = &context->kernel;
    locator l = {kernel, all, NULL, point};
    l.plot = find_plot(&l);
    if (!l.plot->is_settled)
        return TAUT_FAIL(context, TAUT_STOPPED, "%s", unsettled);
    uint64_t doubts = kernel->unproved_signs;
    bool at_junction = false;
    int gate = find_arc(&at_junction, &l), side = gate < 0 ? -1 : l.plot->gates.at[gate].curve,
        found = gate >= 0;
    bool is_on_arc = found;
    for (int i = 0; side < 0 && i < l.plot->gates.count && gate < 0; i++)
        gate = is_in_region(&l, i) ? i : -1;
    found = found || gate >= 0 || l.plot->gates.count == 0;
    const taut_rail *rail =
        gate < 0 ? taut_border_rail(&l.plot->sides[0], 0) : l.plot->gates.at[gate].after;
    *part = at_junction && l.plot->vertex >= 0 ? TAUT_DECOMPOSITION_VERTICES
            : side >= 0                        ? TAUT_DECOMPOSITION_CURVES
                                               : TAUT_DECOMPOSITION_CELLS;
    *index = *part == TAUT_DECOMPOSITION_VERTICES ? l.plot->vertex
             : side >= 0                          ? side / 2
                                                  : all->cell_of[rail->number];
    if (!found || kernel->unproved_signs != doubts)
        return TAUT_FAIL(context, TAUT_STOPPED, "%s", unsettled);
    return is_on_arc && *part == TAUT_DECOMPOSITION_CELLS && *index >= 0
               ? require_signature(context, all, *index, point)
               : TAUT_OK;
}
