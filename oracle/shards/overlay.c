/* Lays the shards' trees of plots over each other, and finds their forms again. */
#include "oracle/base/parallel.h"
#include "oracle/shards/parts.h"

#define FARTHEST_PLACE 0x1p+500

enum { DEEPEST = 400 };

typedef struct {
    double source[2];
    const taut_form *form;
    bool is_needed;
} listed_form;

typedef struct {
    taut_reader *in;
    taut_ints forms;                       /* the places of its own among all */
    TAUT_ARRAY(taut_junction *) junctions; /* NULL for one that another part has given */
} cursor;

typedef struct {
    taut_rail *rail;
    const taut_fence *fence;
    int form, post; /* the first is -1 for the outside */
} listed_rail;

typedef struct {
    taut_subdivision *all;
    TAUT_ARRAY(listed_form) forms;
    TAUT_ARRAY(listed_rail) rails;
    TAUT_ARRAY(taut_plot *) junctions;
    atomic_size_t done;
    atomic_bool is_stopped;
} reader;

static double get_place(cursor *c)
{
    double place = taut_get_double(c->in);
    c->in->has_failed = c->in->has_failed || !(fabs(place) < FARTHEST_PLACE);
    return c->in->has_failed ? 0 : place;
}

static int get_form(reader *r, cursor *c)
{
    int number = taut_get_below(c->in, c->forms.count + 2) - 1;
    if (number == c->forms.count) {
        listed_form form = {.source = {get_place(c)}};
        form.source[1] = get_place(c);
        TAUT_PUSH(&c->forms, r->forms.count);
        TAUT_PUSH(&r->forms, form);
    }
    return number < 0 || c->in->has_failed ? -1 : c->forms.at[number];
}

/* All shards build the first fences, and the same ones. */
static void get_fence(reader *r, cursor *c, taut_fence *fence)
{
    bool is_known = fence->rails.count > 0;
    int axis = taut_get_below(c->in, 2);
    double level = get_place(c);
    int count = taut_get_count(c->in);
    if (is_known && count > 0 &&
        (axis != fence->axis || level != fence->level || count != fence->rails.count))
        c->in->has_failed = true;
    if (!is_known) {
        *fence = (taut_fence){.axis = axis, .level = level, .rails = fence->rails};
        TAUT_RESERVE(&fence->rails, count);
    }
    for (int i = 0; i < count; i++) {
        taut_rail rail = {.form = &r->all->chart.outside, .low = get_place(c), .number = -1};
        rail.high = get_place(c);
        int post = taut_get_below(c->in, INT_MAX), form = get_form(r, c);
        if (is_known)
            continue;
        TAUT_PUSH(&fence->rails, rail);
        TAUT_PUSH(&r->rails, (listed_rail){&TAUT_LAST(&fence->rails), fence, form, post});
        if (form >= 0)
            r->forms.at[form].is_needed = true;
    }
}

static void get_settled(reader *r, cursor *c, taut_plot *plot)
{
    bool is_known = plot->is_settled;
    if (!is_known)
        taut_plot_list_gates(plot);
    plot->is_settled = true;
    c->in->has_failed =
        taut_get_below(c->in, TAUT_MOST_GATES + 1) != plot->gates.count || c->in->has_failed;
    bool has_spoke = false;
    for (int i = 0; i < plot->gates.count; i++) {
        plot->gates.at[i].kin = taut_get_below(c->in, INT_MAX);
        plot->gates.at[i].partner = taut_get_below(c->in, plot->gates.count + 1) - 1;
        has_spoke = has_spoke || plot->gates.at[i].partner == TAUT_TO_JUNCTION;
    }
    if (!taut_get_below(c->in, 2)) {
        c->in->has_failed = c->in->has_failed || has_spoke;
        return;
    }
    if (!plot->junction) {
        plot->junction = TAUT_NEW(taut_junction, 1);
        TAUT_PUSH(&r->junctions, plot);
    }
    TAUT_PUSH(&c->junctions, is_known ? NULL : plot->junction);
    for (int v = 0; v < 2; v++) {
        plot->junction->place.at[v].middle = get_place(c);
        plot->junction->place.at[v].radius = get_place(c);
    }
}

/* For the parts that have the plot. It moves those that halve it to the front. */
static void get_plot(reader *r, cursor **cursors, int count, taut_plot *plot, int depth)
{
    int halving = 0;
    for (int i = 0; i < count; i++) {
        cursor *c = cursors[i];
        int state = taut_get_below(c->in, depth < DEEPEST ? TAUT_PLOT_STATES : TAUT_PLOT_HALVED);
        c->in->has_failed = c->in->has_failed || (state == TAUT_PLOT_SETTLED && halving > 0) ||
                            (state == TAUT_PLOT_HALVED && plot->is_settled);
        if (state == TAUT_PLOT_SETTLED && !c->in->has_failed)
            get_settled(r, c, plot);
        if (state != TAUT_PLOT_HALVED || c->in->has_failed)
            continue;
        get_fence(r, c, &plot->fence);
        cursors[i] = cursors[halving];
        cursors[halving++] = c;
    }
    if (halving > 0 && !taut_plot_halve(plot))
        cursors[0]->in->has_failed = true;
    for (int i = 0; plot->halves && i < 2; i++)
        get_plot(r, cursors, halving, &plot->halves[i], depth + 1);
}

/* A shard that was stopped at once has no fences. */
static void get_frame(reader *r, cursor *c)
{
    taut_plot *whole = &r->all->whole;
    r->all->is_stopped = taut_get_below(c->in, 2) || r->all->is_stopped;
    for (int i = 0; i < 4; i++) {
        double end = get_place(c);
        if (r->all->outer[3].rails.count == 0)
            (i / 2 ? whole->high : whole->low)[i % 2] = end;
    }
    for (int i = 0; i < 4; i++) {
        get_fence(r, c, &r->all->outer[i]);
        whole->sides[i] = (taut_border){&r->all->outer[i], {0, r->all->outer[i].rails.count}};
    }
}

static bool has_stopped(reader *r, taut_context *worker)
{
    if (!r->is_stopped && taut_is_stopped(worker))
        r->is_stopped = true;
    return r->is_stopped;
}

static void find_form(taut_context *worker, void *data, int index)
{
    reader *r = data;
    listed_form *own = &r->forms.at[index];
    if (own->is_needed &&
        (has_stopped(r, worker) || taut_chart_form(&own->form, &r->all->chart, worker,
                                                   own->source[0], own->source[1]) == TAUT_STOPPED))
        r->is_stopped = true;
    taut_report_count(worker, "maps", ++r->done, (size_t)r->forms.count);
}

/* The guard of that number if it passes the post, as it does in the release that wrote the part;
 * or else the first that does. */
static bool find_post(const listed_rail *own)
{
    taut_rail *rail = own->rail;
    taut_area area = taut_fence_area(own->fence, taut_ball_between(rail[0].high, rail[1].low));
    for (int turn = 0; turn < 2; turn++) {
        for (int side = 0, number = 0; side < 2; side++) {
            for (int i = 0; i < rail[side].form->guards.count; i++, number++) {
                rail->post = rail[side].form->guards.at[i];
                if ((turn || number == own->post) &&
                    !taut_ball_sign(taut_locus_model(rail->post.locus, &area).value))
                    return true;
            }
        }
    }
    return false;
}

/* What the assembly relies on: arcs join their gates both ways, and a region has one signature. */
static bool is_consistent(const taut_plot *plot)
{
    if (plot->halves)
        return is_consistent(&plot->halves[0]) && is_consistent(&plot->halves[1]);
    const taut_gate *gates = plot->gates.at;
    bool holds = true;
    for (int i = 0; holds && plot->is_settled && i < FLINT_MAX(plot->gates.count, 1); i++) {
        const taut_rail *run[TAUT_LONGEST_RUN];
        for (int j = taut_plot_run(run, plot, i) - 1; j > 0; j--)
            holds = holds && taut_forms_agree(TAUT_CASE_PP, run[0]->form, run[j]->form);
        if (plot->gates.count == 0)
            break;
        bool is_spoke = gates[i].partner == TAUT_TO_JUNCTION;
        int other = is_spoke ? taut_plot_next_spoke(plot, i) : gates[i].partner;
        holds = holds && (is_spoke || (other != i && gates[other].partner == i)) &&
                taut_forms_agree(TAUT_CASE_PP, gates[i].after->form, gates[other].before->form);
    }
    return holds;
}

static void settle_again(taut_context *worker, void *data, int index)
{
    reader *r = data;
    taut_plot *plot = r->junctions.at[index];
    if (has_stopped(r, worker))
        return;
    taut_junction_free(plot->junction);
    plot->junction = NULL;
    for (int is_fine = 0; is_fine < 2 && !plot->junction; is_fine++)
        taut_plot_settle(plot, &r->all->chart, worker, is_fine);
    if (!plot->is_settled)
        TAUT_RELEASE(&plot->gates);
    has_stopped(r, worker);
}

/* A rail without its form is no result at all, so a stop leaves nothing partial. */
static bool complete(reader *r, taut_context *context, bool with_exact_junctions)
{
    taut_parallel_for(context, r->forms.count, 16, find_form, r);
    if (r->is_stopped)
        return false;
    for (int i = 0; i < r->rails.count; i++)
        if (r->rails.at[i].form >= 0)
            r->rails.at[i].rail->form = r->forms.at[r->rails.at[i].form].form;
    bool is_whole = is_consistent(&r->all->whole);
    for (int i = 0; is_whole && i < r->rails.count; i++) {
        const listed_rail *it = &r->rails.at[i];
        r->is_stopped = taut_step(context) != TAUT_OK;
        is_whole = !r->is_stopped && (it->rail == &TAUT_LAST(&it->fence->rails) || find_post(it));
    }
    taut_parallel_for(context, is_whole && with_exact_junctions ? r->junctions.count : 0, 4,
                      settle_again, r);
    return is_whole && !r->is_stopped;
}

taut_status taut_get_plots(taut_subdivision **plots, taut_context *context, taut_parts *parts,
                           const taut_domain *domain, taut_case which, int component,
                           bool with_exact_junctions)
{
    int count = parts->all.count;
    reader r = {.all = taut_subdivision_new(&context->kernel, domain, which, component)};
    cursor *cursors = TAUT_NEW(cursor, count), **order = TAUT_NEW(cursor *, count);
    for (int i = 0; i < count; i++) {
        order[i] = &cursors[i];
        cursors[i].in = &parts->all.at[i].data;
        get_frame(&r, &cursors[i]);
    }
    get_plot(&r, order, count, &r.all->whole, 0);
    bool is_read = true;
    for (cursor *c = cursors; c < cursors + count; c++) {
        for (int i = 0; i < c->junctions.count; i++) {
            taut_span point = taut_get_span(c->in);
            if (c->junctions.at[i])
                c->junctions.at[i]->written = point;
        }
        is_read = is_read && !c->in->has_failed;
        TAUT_RELEASE(&c->junctions);
        TAUT_RELEASE(&c->forms);
    }
    if (is_read && complete(&r, context, with_exact_junctions)) {
        taut_subdivision_assemble(r.all);
    } else {
        parts->all.at->data.has_failed =
            parts->all.at->data.has_failed || (is_read && !r.is_stopped);
        taut_subdivision_free(r.all);
        r.all = NULL;
    }
    free(cursors);
    free(order);
    TAUT_RELEASE(&r.forms);
    TAUT_RELEASE(&r.rails);
    TAUT_RELEASE(&r.junctions);
    *plots = r.all;
    if (!r.is_stopped)
        return TAUT_OK;
    TAUT_TRY(taut_poll(context));
    return TAUT_FAIL(context, TAUT_STOPPED, "undecided: the merge was stopped");
}
