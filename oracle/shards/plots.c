/* The part of a decomposition of the domain: the tree of its plots, with all that was proved in
 * them. A form is kept as a source that has it, so a merge takes one map for each, and proves
 * nothing again. */
#include "oracle/base/parallel.h"
#include "oracle/io/write/subdivision.h"
#include "oracle/shards/parts.h"

typedef struct {
    taut_text *out;
    const taut_subdivision *share;
    taut_table numbers; /* of the forms */
    TAUT_ARRAY(const taut_plot *) junctions;
    taut_text *points; /* by junction */
} writer;

/* Its place among the guards of the two forms beside it. */
static int number_of_post(const taut_rail *rail)
{
    int number = 0;
    for (const taut_rail *side = rail; side <= rail + 1; side++)
        for (int i = 0; i < side->form->guards.count; i++, number++)
            if (side->form->guards.at[i].locus == rail->post.locus &&
                side->form->guards.at[i].certificate == rail->post.certificate)
                return number;
    return number;
}

static void put_fence(writer *w, const taut_fence *fence)
{
    taut_put_number(w->out, (uint64_t)fence->axis);
    taut_put_double(w->out, fence->level);
    taut_put_number(w->out, (uint64_t)fence->rails.count);
    for (int i = 0; i < fence->rails.count; i++) {
        const taut_rail *rail = &fence->rails.at[i];
        taut_put_double(w->out, rail->low);
        taut_put_double(w->out, rail->high);
        taut_put_number(w->out, i + 1 < fence->rails.count ? (uint64_t)number_of_post(rail) : 0);
        int known = w->numbers.count;
        int *number =
            rail->form->signature ? taut_table_at(&w->numbers, taut_key_of(rail->form).key) : NULL;
        bool is_new = number && *number < 0;
        if (is_new)
            *number = known;
        taut_put_number(w->out, number ? (uint64_t)*number + 1 : 0);
        for (int v = 0; is_new && v < 2; v++)
            taut_put_double(w->out, rail->form->source[v]);
    }
}

static void put_plot(writer *w, const taut_plot *plot)
{
    taut_put_number(w->out, plot->halves ? TAUT_PLOT_HALVED : plot->is_settled);
    if (plot->halves) {
        put_fence(w, &plot->fence);
        put_plot(w, &plot->halves[0]);
        put_plot(w, &plot->halves[1]);
    }
    if (!plot->is_settled)
        return;
    taut_put_number(w->out, (uint64_t)plot->gates.count);
    for (int i = 0; i < plot->gates.count; i++) {
        taut_put_number(w->out, (uint64_t)plot->gates.at[i].kin);
        taut_put_number(w->out, (uint64_t)plot->gates.at[i].partner + 1);
    }
    taut_put_number(w->out, plot->junction != NULL);
    for (int i = 0; plot->junction && i < 2; i++) {
        taut_put_double(w->out, plot->junction->place.at[i].middle);
        taut_put_double(w->out, plot->junction->place.at[i].radius);
    }
    if (plot->junction)
        TAUT_PUSH(&w->junctions, plot);
}

static void write_point(taut_context *worker, void *data, int index)
{
    writer *w = data;
    taut_add_json_junction(&w->points[index], w->share, w->junctions.at[index]->junction,
                           worker->options.digits);
}

void taut_put_plots(taut_text *data, taut_context *context, const taut_subdivision *share,
                    bool with_points)
{
    writer w = {.out = data, .share = share, .numbers = {.width = TAUT_ADDRESS_WIDTH}};
    taut_put_number(data, share->is_stopped);
    for (int i = 0; i < 4; i++)
        taut_put_double(data, (i / 2 ? share->whole.high : share->whole.low)[i % 2]);
    for (int i = 0; i < 4; i++)
        put_fence(&w, &share->outer[i]);
    put_plot(&w, &share->whole);
    w.points = TAUT_NEW(taut_text, w.junctions.count);
    taut_parallel_for(context, with_points ? w.junctions.count : 0, 8, write_point, &w);
    for (int i = 0; i < w.junctions.count; i++) {
        taut_put_span(data, taut_text_span(&w.points[i]));
        taut_text_clear(&w.points[i]);
    }
    free(w.points);
    TAUT_RELEASE(&w.junctions);
    taut_table_clear(&w.numbers);
}
