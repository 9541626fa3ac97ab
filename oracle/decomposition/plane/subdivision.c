#include "oracle/decomposition/plane/subdivision.h"

#include <stdatomic.h>

#include "oracle/base/parallel.h"

/* The plots of one level are shared among the threads, until there are so many. Progress counts
 * those. */
enum { TASKS = 256, FIRST_FENCES = 8 };

#define LEAST_WINDOW 0x1p-20

typedef struct {
    taut_subdivision *all;
    TAUT_ARRAY(taut_plot *) plots;
    taut_shard shard; /* which divides the last level */
    bool is_last_level;
    atomic_size_t done;
    atomic_bool stopped;
} job;

/* Two curves that are all but one would take plots without end, and never a junction. */
enum { FIRST_PLOTS = 8000, PLOTS_FOR_JUNCTION = 200, PLOTS_FOR_SECOND_TRY = 500 };

/* Curves that touch to a high order leave no room for fences near their junction. So a plot that
 * cannot be halved gets a second try, and so do the small ones round it. */
#define LEAST_RETRIED 0x1p-16
#define MOST_RETRIED 0x1p-6

typedef struct {
    taut_chart *chart;
    taut_context *context;
    long plots_left;
} finisher;

/* Returns whether it was tried in vain. */
static bool try_again(finisher *f, taut_plot *plot)
{
    double size = plot->high[0] - plot->low[0];
    if (size < LEAST_RETRIED || size > MOST_RETRIED || f->plots_left < PLOTS_FOR_SECOND_TRY)
        return false;
    f->plots_left -= PLOTS_FOR_SECOND_TRY;
    taut_plot_try_again(plot, f->chart, f->context);
    return !plot->is_settled;
}

/* Sets whether a second try has failed in it. */
static taut_status finish_plot(bool *is_stuck, finisher *f, taut_plot *plot)
{
    *is_stuck = false;
    if (--f->plots_left < 0)
        return TAUT_OK;
    TAUT_TRY(taut_plot_advance(plot, f->chart, f->context));
    f->plots_left += plot->junction ? PLOTS_FOR_JUNCTION : 0;
    *is_stuck = !plot->is_settled && !plot->halves && try_again(f, plot);
    for (int i = 0; plot->halves && i < 2; i++) {
        bool is_due;
        TAUT_TRY(finish_plot(&is_due, f, &plot->halves[i]));
        *is_stuck = *is_stuck || (is_due && try_again(f, plot));
    }
    return TAUT_OK;
}

static void work(taut_context *worker, void *data, int index)
{
    job *j = data;
    finisher f = {&j->all->chart, worker, FIRST_PLOTS};
    bool is_stuck;
    taut_plot *plot = j->plots.at[index];
    if (j->is_last_level && !taut_shard_owns(j->shard, index))
        f.plots_left = 0;
    if (j->stopped ||
        (j->is_last_level ? finish_plot(&is_stuck, &f, plot)
                          : taut_plot_advance(plot, &j->all->chart, worker)) != TAUT_OK)
        j->stopped = true;
    if (j->is_last_level)
        taut_report_count(worker, "plots", ++j->done, (size_t)j->plots.count);
}

/* The margins differ, so that no symmetry of the domain is one of the plots. */
static bool fence_in(taut_subdivision *all, taut_context *context, const taut_box *box, int attempt)
{
    static const double margins[] = {0.0131719, 0.0213073, 0.0171331, 0.0107711};
    taut_plot *whole = &all->whole;
    taut_ball low[2], high[2];
    taut_place_of(low, &box->low, all->chart.shift);
    taut_place_of(high, &box->high, all->chart.shift);
    double size = fmax(high[0].middle - low[0].middle, high[1].middle - low[1].middle);
    size = (1 + attempt) * fmax(size, LEAST_WINDOW);
    for (int v = 0; v < 2; v++) {
        whole->low[v] = low[v].middle - margins[v] * size;
        whole->high[v] = high[v].middle + margins[2 + v] * size;
    }
    const taut_form *corners[4] = {NULL};
    bool is_built = true;
    for (int i = 0; is_built && i < 4; i++) {
        taut_area at = taut_area_at((i % 2 ? whole->high : whole->low)[0],
                                    (i / 2 ? whole->high : whole->low)[1]);
        is_built = taut_chart_form(&corners[i], &all->chart, context, at.at[0].middle,
                                   at.at[1].middle) == TAUT_OK &&
                   taut_form_is_clear(corners[i], &at);
    }
    for (int i = 0; is_built && i < 4; i++) {
        static const int ends[4][2] = {{0, 1}, {1, 3}, {2, 3}, {0, 2}};
        const taut_form *const forms[] = {corners[ends[i][0]], corners[ends[i][1]]};
        int axis = i % 2;
        taut_fence *fence = &all->outer[i];
        TAUT_RELEASE(&fence->rails);
        *fence = (taut_fence){.axis = axis,
                              .level = (i == 1 || i == 2 ? whole->high : whole->low)[!axis]};
        taut_fence_build(fence, &all->chart, context,
                         (double[]){whole->low[axis], whole->high[axis]}, forms);
        whole->sides[i] = (taut_border){fence, {0, fence->rails.count}};
        is_built = fence->rails.count > 0;
    }
    return is_built;
}

taut_subdivision *taut_subdivision_new(taut_kernel *kernel, const taut_domain *domain,
                                       taut_case which, int component)
{
    taut_subdivision *all = TAUT_NEW(taut_subdivision, 1);
    all->which = which;
    taut_chart_init(&all->chart, kernel, domain, component);
    return all;
}

taut_subdivision *taut_subdivide(taut_context *context, const taut_domain *domain, taut_case which,
                                 int component, const taut_box *box, taut_shard shard)
{
    job j = {.all = taut_subdivision_new(&context->kernel, domain, which, component),
             .shard = shard};
    for (int attempt = 0; j.plots.count == 0 && attempt < FIRST_FENCES; attempt++)
        if (fence_in(j.all, context, box ? box : &domain->bounds, attempt))
            TAUT_PUSH(&j.plots, &j.all->whole);
    while (j.plots.count > 0 && !j.is_last_level) {
        int count = j.plots.count;
        j.is_last_level = count >= TASKS;
        taut_parallel_for(context, count, 1, work, &j);
        for (int i = 0; i < 2 * count; i++) {
            taut_plot *halves = j.plots.at[i / 2]->halves;
            if (halves)
                TAUT_PUSH(&j.plots, &halves[i % 2]);
        }
        j.plots.count -= count;
        for (int i = 0; i < j.plots.count; i++)
            j.plots.at[i] = j.plots.at[count + i];
    }
    TAUT_RELEASE(&j.plots);
    j.all->is_stopped = j.stopped || taut_is_stopped(context);
    if (shard.count == 0)
        taut_subdivision_assemble(j.all);
    return j.all;
}

void taut_subdivision_free(taut_subdivision *all)
{
    if (!all)
        return;
    for (int i = 0; i < all->vertices.count; i++)
        TAUT_RELEASE(&all->vertices.at[i].sides);
    for (int i = 0; i < all->curves.count; i++) {
        TAUT_RELEASE(&all->curves.at[i].causes);
        TAUT_RELEASE(&all->curves.at[i].laps);
    }
    for (int i = 0; i < all->cells.count; i++) {
        taut_xy_clear(&all->cells.at[i].sample);
        free(all->cells.at[i].signature);
        TAUT_RELEASE(&all->cells.at[i].sides);
    }
    TAUT_RELEASE(&all->vertices);
    TAUT_RELEASE(&all->curves);
    TAUT_RELEASE(&all->cells);
    TAUT_RELEASE(&all->unsettled);
    free(all->cell_of);
    taut_plot_clear(&all->whole);
    for (int i = 0; i < 4; i++)
        TAUT_RELEASE(&all->outer[i].rails);
    taut_chart_clear(&all->chart);
    free(all);
}

int taut_curve_kind(const taut_plane_curve *curve)
{
    int kind = curve->causes.count > 0 ? TAUT_CAUSE_FOUR_WAY : -1;
    for (int i = 0; i < curve->causes.count; i++)
        kind = FLINT_MIN(kind, (int)curve->causes.at[i]->condition.kind);
    return kind;
}

void taut_subdivision_leave(taut_xy *xy, const taut_subdivision *all, const taut_area *place)
{
    taut_point point;
    taut_point_init(&point);
    taut_chart_point(&point, &all->chart, place->at[0].middle, place->at[1].middle);
    taut_frame_leave(xy, &all->chart.domain->frame, &point);
    taut_point_clear(&point);
}
