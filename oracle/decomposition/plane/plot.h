/* The plane is cut by fences into plots, until the posts round each tell what is inside: arcs from
 * post to post that do not meet, and arcs from posts to one junction.
 *
 * That is so if each locus that a rail's form has in the plot is one arc there, and any two of them
 * are apart, or meet in the junction only. The form then holds on all that those arcs enclose with
 * the rail. Any other of its loci could get in there only through the rail, or through the junction
 * and out again. So no room is left for a cell, or a closed curve, that the posts do not show. */
#ifndef TAUT_ORACLE_DECOMPOSITION_PLANE_PLOT_H
#define TAUT_ORACLE_DECOMPOSITION_PLANE_PLOT_H

#include "oracle/decomposition/plane/fence.h"
#include "oracle/decomposition/plane/junction.h"

/* The rails of a fence that meet a plot. */
typedef struct {
    const taut_fence *fence;
    taut_run rails;
} taut_border;

enum { TAUT_TO_JUNCTION = -1, TAUT_MOST_GATES = 96, TAUT_LONGEST_RUN = 5 };

/* A post of a plot. Gates go round it counter-clockwise. */
typedef struct {
    const taut_fence *fence;
    const taut_rail *before, *after;
    int side;
    int kin;     /* the same for gates of one curve */
    int partner; /* the gate at the other end of its arc, or TAUT_TO_JUNCTION */
    int curve;   /* the side of the subdivision that leaves the plot here; or -1 */
} taut_gate;

typedef struct taut_plot {
    double low[2], high[2];
    taut_border sides[4]; /* bottom, right, top and left */

    taut_fence fence;
    struct taut_plot *halves; /* the two, or NULL */

    bool is_settled;
    TAUT_ARRAY(taut_gate) gates;
    taut_junction *junction; /* or NULL */
    int vertex;              /* of the subdivision, that the junction is; or -1 */
} taut_plot;

static inline const taut_rail *taut_border_rail(const taut_border *side, int index)
{
    return &side->fence->rails.at[side->rails.first + index];
}

/* The rail at whose high end it stands. */
static inline const taut_rail *taut_gate_rail(const taut_gate *gate)
{
    return gate->before < gate->after ? gate->before : gate->after;
}

static inline taut_area taut_gate_area(const taut_gate *gate)
{
    const taut_rail *rail = taut_gate_rail(gate);
    return taut_fence_area(gate->fence, taut_ball_between(rail[0].high, rail[1].low));
}

static inline taut_area taut_plot_area(const taut_plot *plot)
{
    return (taut_area){{taut_ball_between(plot->low[0], plot->high[0]),
                        taut_ball_between(plot->low[1], plot->high[1])}};
}

/* The guard of its post; with its arm for a locus, if that stands in for it in the plot. */
static inline taut_guard taut_gate_guard(const taut_plot *plot, const taut_gate *gate)
{
    taut_guard guard = taut_gate_rail(gate)->post;
    taut_area area = taut_plot_area(plot), place = taut_gate_area(gate);
    const taut_locus *arm =
        taut_locus_has_arms_in(guard.locus, &area) ? taut_locus_arm_at(guard.locus, &place) : NULL;
    guard.locus = arm ? arm : guard.locus;
    return guard;
}

/* One over which a locus that is one arc in the plot is the graph of a function. */
int taut_plot_axis(const taut_plot *plot, const taut_locus *locus);

/* settle.c: sets is_settled, and the gates and the junction if it is. A fine try takes the finer
 * models. */
void taut_plot_settle(taut_plot *plot, taut_chart *chart, taut_context *context, bool is_fine);

/* Gives it halves at its fence; false if that has no rails, or ends at a post. */
bool taut_plot_halve(taut_plot *plot);

/* Settles it, or gives it halves, or leaves it undecided with its gates. */
taut_status taut_plot_advance(taut_plot *plot, taut_chart *chart, taut_context *context);

/* A fine try, which drops its halves if it succeeds. */
void taut_plot_try_again(taut_plot *plot, taut_chart *chart, taut_context *context);

/* Lists the gates, without partners. */
void taut_plot_list_gates(taut_plot *plot);

/* Lists the rails from a gate to the next, or all if there is none; and returns how many. */
int taut_plot_run(const taut_rail **rails, const taut_plot *plot, int gate);

/* The next gate whose arc goes to the junction, after one that does. */
int taut_plot_next_spoke(const taut_plot *plot, int gate);

/* A sign that a region's points have: that of a gate's locus, or along an axis against the
 * junction. */
typedef struct {
    int gate, axis, sign;
    bool ends_run; /* the region lies just before the gate */
} taut_bound;

enum { TAUT_MOST_BOUNDS = TAUT_MOST_GATES + 2 };

/* regions.c: lists the signs that only the points of the open region after a gate have all of,
 * within the plot; and returns how many. */
int taut_plot_bounds(taut_bound *bounds, const taut_plot *plot, int first);
/* The side of the junction that a gate is on, along the axis that its arc runs over. */
taut_bound taut_spoke_bound(const taut_plot *plot, int gate);

/* With all within it. */
void taut_plot_clear(taut_plot *plot);

#endif
