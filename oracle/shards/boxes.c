/* The part of a decomposition of the domain: its k-d tree of boxes, with all that was proved in
 * them. A map type is kept as a source that has it, so a merge takes one map for each, and proves
 * nothing again.
 *
 * The types and members of decomposition/plane/ have these meanings, here and in merge_boxes.c:
 *
 *   plot       a box; it is settled if it is certified
 *   fence      the splitting segment between the halves of a box
 *   rail       an interval of that on which the map type is constant
 *   form       a map type; its guards are its certificates, each with its curve (locus)
 *   post       the crossing of a curve between two intervals
 *   gate       a crossing as one box has it, with the number of its curve (kin)
 *   junction   a vertex; a spoke is an arc that ends there */
#include "oracle/base/parallel.h"
#include "oracle/io/write/subdivision.h"
#include "oracle/shards/parts.h"

typedef struct {
    taut_text *out;
    const taut_subdivision *share;
    taut_table numbers;                     /* of the map types */
    TAUT_ARRAY(const taut_plot *) vertices; /* the boxes that hold one */
    taut_text *points;                      /* by vertex */
} writer;

/* The crossing after an interval is a zero of a certificate. This is the index of that among the
 * certificates of the map types on its two sides. */
static int number_of_crossing(const taut_rail *interval)
{
    int number = 0;
    for (const taut_rail *side = interval; side <= interval + 1; side++)
        for (int i = 0; i < side->form->guards.count; i++, number++)
            if (side->form->guards.at[i].locus == interval->post.locus &&
                side->form->guards.at[i].certificate == interval->post.certificate)
                return number;
    return number;
}

static void put_segment(writer *w, const taut_fence *segment)
{
    taut_put_number(w->out, (uint64_t)segment->axis);
    taut_put_double(w->out, segment->level);
    taut_put_number(w->out, (uint64_t)segment->rails.count);
    for (int i = 0; i < segment->rails.count; i++) {
        const taut_rail *interval = &segment->rails.at[i];
        taut_put_double(w->out, interval->low);
        taut_put_double(w->out, interval->high);
        taut_put_number(w->out,
                        i + 1 < segment->rails.count ? (uint64_t)number_of_crossing(interval) : 0);
        int known = w->numbers.count;
        int *number = interval->form->signature
                          ? taut_table_at(&w->numbers, taut_key_of(interval->form).key)
                          : NULL;
        bool is_new = number && *number < 0;
        if (is_new)
            *number = known;
        taut_put_number(w->out, number ? (uint64_t)*number + 1 : 0);
        for (int v = 0; is_new && v < 2; v++)
            taut_put_double(w->out, interval->form->source[v]);
    }
}

static void put_box(writer *w, const taut_plot *box)
{
    taut_put_number(w->out, box->halves ? TAUT_BOX_SPLIT : box->is_settled);
    if (box->halves) {
        put_segment(w, &box->fence);
        put_box(w, &box->halves[0]);
        put_box(w, &box->halves[1]);
    }
    if (!box->is_settled)
        return;
    taut_put_number(w->out, (uint64_t)box->gates.count);
    for (int i = 0; i < box->gates.count; i++) {
        taut_put_number(w->out, (uint64_t)box->gates.at[i].kin);
        taut_put_number(w->out, (uint64_t)box->gates.at[i].partner + 1);
    }
    taut_put_number(w->out, box->junction != NULL);
    for (int i = 0; box->junction && i < 2; i++) {
        taut_put_double(w->out, box->junction->place.at[i].middle);
        taut_put_double(w->out, box->junction->place.at[i].radius);
    }
    if (box->junction)
        TAUT_PUSH(&w->vertices, box);
}

static void write_point(taut_context *worker, void *data, int index)
{
    writer *w = data;
    taut_add_json_junction(&w->points[index], w->share, w->vertices.at[index]->junction,
                           worker->options.digits);
}

void taut_put_boxes(taut_text *data, taut_context *context, const taut_subdivision *share,
                    bool with_points)
{
    writer w = {.out = data, .share = share, .numbers = {.width = TAUT_ADDRESS_WIDTH}};
    taut_put_number(data, share->is_stopped);
    for (int i = 0; i < 4; i++)
        taut_put_double(data, (i / 2 ? share->whole.high : share->whole.low)[i % 2]);
    for (int i = 0; i < 4; i++)
        put_segment(&w, &share->outer[i]);
    put_box(&w, &share->whole);
    w.points = TAUT_NEW(taut_text, w.vertices.count);
    taut_parallel_for(context, with_points ? w.vertices.count : 0, 8, write_point, &w);
    for (int i = 0; i < w.vertices.count; i++) {
        taut_put_span(data, taut_text_span(&w.points[i]));
        taut_text_clear(&w.points[i]);
    }
    free(w.points);
    TAUT_RELEASE(&w.vertices);
    taut_table_clear(&w.numbers);
}
