/* Point location: down the fences to a plot, and then the signs of its few arcs. */
#include "oracle/decomp/plane/subdivision.h"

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
    return taut_gate_rail(&l->plot->gates.at[gate])->post;
}

/* 1 if the point is on the same side of the junction as a gate is, along the axis that the gate's
 * arc runs over; 0 if it is level with it. */
static int side_of_junction(const locator *l, int gate)
{
    int axis = taut_plot_axis(l->plot, guard_of(l, gate).locus);
    const taut_junction *junction = l->plot->junction;
    int sense =
        taut_gate_area(&l->plot->gates.at[gate]).at[axis].middle > junction->place.at[axis].middle
            ? 1
            : -1;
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

/* The side of its arc on which a gate's next rail lies. The fence has proved the slope's sign. */
static int sign_after(const locator *l, int index)
{
    const taut_gate *gate = &l->plot->gates.at[index];
    taut_area area = taut_gate_area(gate);
    int slope =
        taut_ball_sign(taut_locus_model(guard_of(l, index).locus, &area).slopes[gate->fence->axis]);
    return gate->after > gate->before ? slope : -slope;
}

static bool is_after(const locator *l, int gate)
{
    return taut_guard_sign(&l->all->chart, l->kernel, guard_of(l, gate), l->point) ==
           sign_after(l, gate);
}

static bool is_before(const locator *l, int gate)
{
    return taut_guard_sign(&l->all->chart, l->kernel, guard_of(l, gate), l->point) ==
           -sign_after(l, gate);
}

/* Between two arcs that touch, the signs are the same on the far side of the junction. */
static bool is_in_wedge(const locator *l, int first, int second)
{
    if (!is_after(l, first) || !is_before(l, second))
        return false;
    taut_area area = l->plot->junction->place;
    const taut_model models[] = {taut_locus_model(guard_of(l, first).locus, &area),
                                 taut_locus_model(guard_of(l, second).locus, &area)};
    const taut_ball *p = models[0].slopes, *q = models[1].slopes;
    bool cross = !taut_balls_meet(taut_ball_multiply(p[0], q[1]), taut_ball_multiply(p[1], q[0]));
    int axis = taut_plot_axis(l->plot, guard_of(l, first).locus);
    double ends[2];
    for (int i = 0; i < 2; i++)
        ends[i] = taut_gate_area(&l->plot->gates.at[i ? second : first]).at[axis].middle -
                  area.at[axis].middle;
    return cross || ends[0] * ends[1] < 0 || side_of_junction(l, first) > 0;
}

/* Walks round the region after a gate, arc by arc. */
static bool is_in_region(const locator *l, int first)
{
    int gate = first;
    do {
        int next = (gate + 1) % l->plot->gates.count;
        gate = l->plot->gates.at[next].partner;
        if (gate != TAUT_TO_JUNCTION && !is_before(l, next))
            return false;
        if (gate != TAUT_TO_JUNCTION)
            continue;
        for (gate = next; taut_plot_next_spoke(l->plot, gate) != next;)
            gate = taut_plot_next_spoke(l->plot, gate);
        if (!is_in_wedge(l, gate, next))
            return false;
    } while (gate != first);
    return true;
}

bool taut_subdivision_locate(taut_decomposition_part *part, int *index, taut_kernel *kernel,
                             const taut_subdivision *all, const taut_point *point)
{
    locator l = {kernel, all, NULL, point};
    l.plot = find_plot(&l);
    if (!l.plot->is_settled)
        return false;
    uint64_t doubts = kernel->doubts;
    bool at_junction = false;
    int gate = find_arc(&at_junction, &l), side = gate < 0 ? -1 : l.plot->gates.at[gate].curve,
        found = gate >= 0;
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
    return found && kernel->doubts == doubts;
}
