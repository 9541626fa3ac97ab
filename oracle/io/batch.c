#include "oracle/io/batch.h"

#include "oracle/parallel.h"
#include "oracle/paths/landmarks.h"

enum { ROWS_PER_BLOCK = 8192, ROWS_PER_TASK = 4 };

static void work_on_row(taut_context *worker, void *data, int index)
{
    taut_batch *b = data;
    taut_row_result *result = &b->results[index];
    taut_claim_keep_error(&result->note, worker,
                          b->work(result, worker, b, (size_t)b->first + (size_t)index));
}

static void take_result(taut_text *out, taut_tally *tally, taut_context *context, taut_batch *b,
                        int index)
{
    taut_row_result *result = &b->results[index];
    if (result->outcome == TAUT_REFUTED && tally->refuted == 0)
        b->first_refuted = (size_t)b->first + (size_t)index;
    size_t *const counts[] = {&tally->bad, &tally->answered, &tally->refuted, &tally->undecided};
    ++*counts[result->outcome];
    if (result->note)
        taut_note(context, "%s", result->note);
    if (result->text.size > 0) {
        taut_text_add(out, b->started && b->separator ? b->separator : "");
        taut_text_add_bytes(out, result->text.at, result->text.size);
        b->started = true;
    }
    free(result->note);
    taut_text_clear(&result->text);
    *result = (taut_row_result){0};
}

/* Being stopped here only leaves the rows to find that out. */
static void prepare_if_it_pays(taut_context *context, const taut_batch *b)
{
    int paths = 0;
    for (int i = 0; i < b->rows->rows.count; i++)
        paths += b->rows->rows.at[i].kind == TAUT_QUERY_PATH && !b->rows->rows.at[i].error;
    if (taut_landmarks_pay(b->domain, paths))
        taut_domain_prepare(context, b->domain);
}

taut_status taut_batch_run(taut_text *out, taut_tally *tally, const taut_sink *sink,
                           taut_context *context, taut_batch *b)
{
    int rows = b->rows->rows.count;
    taut_status status = TAUT_OK;
    prepare_if_it_pays(context, b);
    b->results = TAUT_NEW(taut_row_result, FLINT_MIN(rows, ROWS_PER_BLOCK));
    for (b->first = 0; status == TAUT_OK && b->first < rows; b->first += ROWS_PER_BLOCK) {
        int count = FLINT_MIN(rows - b->first, ROWS_PER_BLOCK);
        taut_parallel_for(context, count, ROWS_PER_TASK, work_on_row, b);
        for (int i = 0; i < count; i++)
            take_result(out, tally, context, b, i);
        if (sink)
            status = taut_emit(sink, context, out);
    }
    free(b->results);
    return status;
}
