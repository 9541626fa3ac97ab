#include "oracle/decomposition/plane/plot.h"

/* Places are doubles, so smaller plots would soon have no room for a fence. */
#define SMALLEST_PLOT 0x1p-48

/* A fence with a narrow rail may pass close by a point where curves touch, and would then leave no
 * room for others. So it is a last resort. */
#define NARROW_RAIL 0x1p-22

/* Fences stand off-centre, at no simple fraction, so that they miss all junctions. */
static const double shares[] = {0.4871390213, 0.5463170279, 0.4212907631, 0.6093711503,
                                0.3571130947};

void taut_plot_list_gates(taut_plot *plot)
{
    plot->gates.count = 0;
    for (int i = 0; i < 4; i++) {
        const taut_border *side = &plot->sides[i];
        for (int step = 1; step < side->rails.count; step++) {
            const taut_rail *after =
                taut_border_rail(side, i < 2 ? step : side->rails.count - 1 - step);
            TAUT_PUSH(&plot->gates, (taut_gate){side->fence, i < 2 ? after - 1 : after + 1, after,
                                                i, 0, TAUT_TO_JUNCTION, -1});
        }
    }
}

int taut_plot_run(const taut_rail **rails, const taut_plot *plot, int gate)
{
    const taut_gate *gates = plot->gates.at;
    int count = plot->gates.count, length = 0, first = count ? gates[gate].side : 0;
    int last = count ? gates[(gate + 1) % count].side + 4 * (gate + 1 == count) : 3;
    rails[length++] = count ? gates[gate].after : taut_border_rail(&plot->sides[0], 0);
    for (int i = first + 1; i <= last; i++) {
        const taut_border *side = &plot->sides[i % 4];
        rails[length++] = taut_border_rail(side, i % 4 < 2 ? 0 : side->rails.count - 1);
    }
    return length;
}

int taut_plot_axis(const taut_plot *plot, const taut_locus *locus)
{
    taut_area area = taut_plot_area(plot);
    taut_model model = taut_locus_model(locus, &area);
    if (!taut_ball_sign(model.slopes[0]) && !taut_ball_sign(model.slopes[1]))
        model = taut_locus_finer_model(locus, &area);
    const taut_ball *slopes = model.slopes;
    return fabs(slopes[0].middle) - slopes[0].radius > fabs(slopes[1].middle) - slopes[1].radius;
}

int taut_plot_next_spoke(const taut_plot *plot, int gate)
{
    do
        gate = (gate + 1) % plot->gates.count;
    while (plot->gates.at[gate].partner != TAUT_TO_JUNCTION);
    return gate;
}

/* The rail that holds a place, or -1. */
static int rail_at(const taut_border *side, double place)
{
    for (int i = 0; i < side->rails.count; i++)
        if (taut_border_rail(side, i)->low < place && place < taut_border_rail(side, i)->high)
            return i;
    return -1;
}

/* A fence that crosses an axis cuts the two sides along that axis. */
static const int cut_sides[2][2] = {{0, 2}, {3, 1}};

static bool find_rails(int rails[2], const taut_plot *plot, int axis, double level)
{
    for (int i = 0; i < 2; i++)
        rails[i] = rail_at(&plot->sides[cut_sides[axis][i]], level);
    return rails[0] >= 0 && rails[1] >= 0;
}

bool taut_plot_halve(taut_plot *plot)
{
    int axis = !plot->fence.axis, rails[2];
    const int *cut = cut_sides[axis], *ends = cut_sides[!axis];
    double level = plot->fence.level;
    if (plot->fence.rails.count == 0 || !find_rails(rails, plot, axis, level))
        return false;
    taut_plot *halves = TAUT_NEW(taut_plot, 2);
    for (int half = 0; half < 2; half++) {
        taut_plot *own = &halves[half];
        for (int v = 0; v < 2; v++) {
            own->low[v] = v == axis && half ? level : plot->low[v];
            own->high[v] = v == axis && !half ? level : plot->high[v];
            taut_run all = plot->sides[cut[v]].rails;
            own->sides[cut[v]] =
                (taut_border){plot->sides[cut[v]].fence,
                              half ? (taut_run){all.first + rails[v], all.count - rails[v]}
                                   : (taut_run){all.first, rails[v] + 1}};
        }
        own->sides[ends[half]] = plot->sides[ends[half]];
        own->sides[ends[!half]] = (taut_border){&plot->fence, {0, plot->fence.rails.count}};
    }
    plot->halves = halves;
    return true;
}

static taut_status try_fence(taut_plot *plot, taut_chart *chart, taut_context *context, int axis,
                             double level, double narrowest)
{
    const taut_form *forms[2];
    int rails[2];
    if (!find_rails(rails, plot, axis, level))
        return TAUT_OK;
    for (int i = 0; i < 2; i++)
        forms[i] = taut_border_rail(&plot->sides[cut_sides[axis][i]], rails[i])->form;
    plot->fence = (taut_fence){.axis = !axis, .level = level};
    TAUT_TRY(taut_fence_build(&plot->fence, chart, context,
                              (double[]){plot->low[!axis], plot->high[!axis]}, forms));
    for (int i = 1; i + 1 < plot->fence.rails.count; i++)
        if (plot->fence.rails.at[i].high - plot->fence.rails.at[i].low < narrowest)
            TAUT_RELEASE(&plot->fence.rails);
    taut_plot_halve(plot);
    return TAUT_OK;
}

taut_status taut_plot_advance(taut_plot *plot, taut_chart *chart, taut_context *context)
{
    TAUT_TRY(taut_poll(context));
    taut_plot_settle(plot, chart, context, false);
    if (!plot->is_settled)
        TAUT_RELEASE(&plot->gates);
    int axis = plot->high[1] - plot->low[1] > plot->high[0] - plot->low[0];
    double size = plot->high[axis] - plot->low[axis];
    int count = plot->is_settled || size < SMALLEST_PLOT ? 0 : TAUT_COUNT_OF(shares);
    for (int i = 0; !plot->halves && i < 2 * count; i++)
        TAUT_TRY(try_fence(plot, chart, context, axis, plot->low[axis] + size * shares[i % count],
                           i < count ? NARROW_RAIL * size : 0));
    return TAUT_OK;
}

static void drop_halves(taut_plot *plot)
{
    for (int i = 0; plot->halves && i < 2; i++)
        taut_plot_clear(&plot->halves[i]);
    free(plot->halves);
    plot->halves = NULL;
    TAUT_RELEASE(&plot->fence.rails);
}

void taut_plot_try_again(taut_plot *plot, taut_chart *chart, taut_context *context)
{
    taut_plot_settle(plot, chart, context, true);
    if (plot->is_settled)
        drop_halves(plot);
    else
        TAUT_RELEASE(&plot->gates);
}

void taut_plot_clear(taut_plot *plot)
{
    drop_halves(plot);
    TAUT_RELEASE(&plot->gates);
    taut_junction_free(plot->junction);
}
