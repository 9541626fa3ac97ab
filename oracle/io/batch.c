#include "oracle/io/batch.h"

#include "exact/support/sort.h"
#include "oracle/base/parallel.h"
#include "oracle/paths/landmarks.h"

enum { ROWS_AT_ONCE = 8192, ROWS_PER_TASK = 16, BITS_PER_AXIS = 6 };

/* The bits of the four coordinates, interleaved: the position in Z-order. */
static int z_order_of(const taut_claim *row, const taut_interval box[2])
{
    const fmpq *values[] = {&row->s.x, &row->s.y, &row->t.x, &row->t.y};
    int code = 0;
    for (int i = 0; i < 4; i++) {
        double value = taut_rational_to_double(values[i]);
        double fraction = (value - box[i % 2].low) / (box[i % 2].high - box[i % 2].low);
        int cell = fraction > 0 && fraction < 1 ? (int)(fraction * (1 << BITS_PER_AXIS)) : 0;
        for (int bit = 0; bit < BITS_PER_AXIS; bit++)
            code |= (cell >> bit & 1) << (4 * bit + i);
    }
    return code;
}

static int by_code(void *data, int a, int b)
{
    const int *codes = data;
    return codes[a] - codes[b];
}

/* Queries with nearby ends use the same part of the graph, so they are faster one after another. */
static void order_rows(taut_batch *b, taut_context *context, int count)
{
    for (int i = 0; i < count; i++)
        b->order[i] = i;
    if (taut_is_stopped(context))
        return;
    taut_interval box[2];
    taut_xy corner;
    taut_xy_init(&corner);
    taut_frame_leave(&corner, &b->domain->frame, &b->domain->bounds.low);
    taut_xy_to_doubles(&box[0].low, &box[1].low, &corner);
    taut_frame_leave(&corner, &b->domain->frame, &b->domain->bounds.high);
    taut_xy_to_doubles(&box[0].high, &box[1].high, &corner);
    taut_xy_clear(&corner);
    int *codes = TAUT_NEW(int, count);
    for (int i = 0; i < count; i++)
        codes[i] = z_order_of(&b->rows->rows.at[b->first + i], box);
    taut_sort(b->order, count, by_code, codes);
    free(codes);
}

static void work_on_row(taut_context *worker, void *data, int turn)
{
    taut_batch *b = data;
    int index = b->order[turn];
    taut_row_result *result = &b->results[index];
    if (taut_shard_owns(b->shard, b->first + index))
        taut_claim_keep_error(&result->note, worker,
                              b->work(result, worker, b, (size_t)b->first + (size_t)index));
}

void taut_row_result_clear(taut_row_result *result)
{
    free(result->note);
    taut_text_clear(&result->text);
    *result = (taut_row_result){0};
}

static void take_result(taut_text *out, taut_tally *tally, taut_context *context, taut_batch *b,
                        int index)
{
    taut_row_result *result = b->given ? &b->given->at[b->first + index] : &b->results[index];
    if (result->outcome == TAUT_REFUTED && tally->refuted == 0)
        b->first_refuted = (size_t)b->first + (size_t)index;
    size_t *const counts[] = {&tally->bad, &tally->answered, &tally->refuted, &tally->undecided};
    ++*counts[result->outcome];
    if (result->note)
        taut_note(context, "%s", result->note);
    if (b->put_row) {
        b->put_row(out, b->first + index, result);
    } else if (result->text.size > 0) {
        taut_text_add(out, b->started && b->separator ? b->separator : "");
        taut_text_add_bytes(out, result->text.at, result->text.size);
        b->started = true;
    }
    taut_row_result_clear(result);
}

const char *taut_batch_warning(const taut_batch *b, size_t index)
{
    size_t before = b->domain ? (size_t)b->domain->warnings.count : 0;
    return index < before ? taut_domain_warning(b->domain, index)
                          : taut_claims_warning(b->rows, index - before);
}

/* Being stopped here only leaves the rows to find that out. */
static void prepare_if_it_pays(taut_context *context, const taut_batch *b)
{
    int paths = 0;
    for (int i = 0; i < b->rows->rows.count; i++)
        paths += taut_claim_is_on_path(&b->rows->rows.at[i]) && !b->rows->rows.at[i].error;
    if (!context->index && taut_landmarks_pay(b->domain, paths / FLINT_MAX(b->shard.count, 1)))
        taut_domain_prepare(context, b->domain);
}

taut_status taut_batch_run(taut_text *out, taut_tally *tally, const taut_sink *sink,
                           taut_context *context, taut_batch *b)
{
    int rows = b->given ? b->given->count : b->rows->rows.count;
    taut_status status = TAUT_OK;
    if (!b->given)
        prepare_if_it_pays(context, b);
    b->results = TAUT_NEW(taut_row_result, FLINT_MIN(rows, ROWS_AT_ONCE));
    b->order = TAUT_NEW(int, FLINT_MIN(rows, ROWS_AT_ONCE));
    for (b->first = 0; status == TAUT_OK && b->first < rows; b->first += ROWS_AT_ONCE) {
        int count = FLINT_MIN(rows - b->first, ROWS_AT_ONCE);
        int grain = FLINT_MIN(ROWS_PER_TASK, 1 + count / (8 * context->options.threads));
        if (!b->given) {
            order_rows(b, context, count);
            taut_parallel_for(context, count, grain, work_on_row, b);
        }
        for (int i = 0; i < count; i++)
            if (taut_shard_owns(b->shard, b->first + i))
                take_result(out, tally, context, b, i);
        if (sink)
            status = taut_emit(sink, context, out);
        if (status == TAUT_OK && b->given && b->first + count < rows)
            status = taut_poll(context);
    }
    free(b->results);
    free(b->order);
    return status;
}
