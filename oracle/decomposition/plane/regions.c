/* The regions into which its arcs cut a settled plot, each by the signs that it has. */
#include "oracle/decomposition/plane/plot.h"

static const taut_locus *locus_of(const taut_plot *plot, int gate)
{
    return taut_gate_guard(plot, &plot->gates.at[gate]).locus;
}

static int side_of_junction(const taut_plot *plot, int gate, int axis)
{
    return taut_gate_area(&plot->gates.at[gate]).at[axis].middle >
                   plot->junction->place.at[axis].middle
               ? 1
               : -1;
}

taut_bound taut_spoke_bound(const taut_plot *plot, int gate)
{
    int axis = taut_plot_axis(plot, locus_of(plot, gate));
    return (taut_bound){gate, axis, side_of_junction(plot, gate, axis), false};
}

/* The side of its arc on which one of a gate's rails lies. The fence has proved the slope's sign,
 * and an arm has that of its hyperbola. */
static taut_bound side_of_arc(const taut_plot *plot, int index, bool before)
{
    const taut_gate *gate = &plot->gates.at[index];
    taut_area area = taut_gate_area(gate);
    int slope = taut_ball_sign(
        taut_locus_model(locus_of(plot, index)->whole, &area).slopes[gate->fence->axis]);
    return (taut_bound){index, -1, (gate->after > gate->before) != before ? slope : -slope, before};
}

/* Between two arcs that touch, the signs are the same on the far side of the junction. */
static bool is_cusp(const taut_plot *plot, int first, int second)
{
    const taut_model models[] = {taut_locus_model(locus_of(plot, first), &plot->junction->place),
                                 taut_locus_model(locus_of(plot, second), &plot->junction->place)};
    const taut_ball *p = models[0].slopes, *q = models[1].slopes;
    taut_bound own = taut_spoke_bound(plot, first);
    return taut_balls_meet(taut_ball_multiply(p[0], q[1]), taut_ball_multiply(p[1], q[0])) &&
           side_of_junction(plot, second, own.axis) == own.sign;
}

/* Walks round the region, arc by arc. It passes the junction once at most. */
int taut_plot_bounds(taut_bound *bounds, const taut_plot *plot, int first)
{
    int count = 0, gate = first;
    do {
        int next = (gate + 1) % plot->gates.count;
        bounds[count++] = side_of_arc(plot, next, true);
        gate = plot->gates.at[next].partner;
        if (gate != TAUT_TO_JUNCTION)
            continue;
        for (gate = next; taut_plot_next_spoke(plot, gate) != next;)
            gate = taut_plot_next_spoke(plot, gate);
        bounds[count++] = side_of_arc(plot, gate, false);
        if (is_cusp(plot, gate, next))
            bounds[count++] = taut_spoke_bound(plot, gate);
    } while (gate != first);
    return count;
}
