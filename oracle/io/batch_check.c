/* A batch of claims. */
#include "oracle/io/batch.h"

/* Text lists only what is not certified. */
static taut_status judge_row(taut_row_result *result, taut_context *worker, const taut_batch *b,
                             size_t index)
{
    taut_verdict *verdict = NULL;
    taut_status status = taut_check(&verdict, worker, b->domain, b->rows, index);
    if (status != TAUT_OK && b->format == TAUT_FORMAT_JUNIT)
        taut_add_junit_case(&result->text, b->rows, &b->rows->rows.at[index], "error", "bad-input",
                            taut_context_message(worker));
    TAUT_TRY(status);
    result->outcome = verdict->outcome;
    if (b->format != TAUT_FORMAT_SVG &&
        (b->format != TAUT_FORMAT_TEXT || verdict->outcome != TAUT_CERTIFIED))
        taut_add_verdict(&result->text, b->format, &worker->options, verdict);
    taut_verdict_free(verdict);
    return TAUT_OK;
}

/* The first refuted claim or, if there is none, the first that can be judged. */
static void draw_one_verdict(taut_text *out, const taut_tally *tally, taut_context *context,
                             const taut_batch *b)
{
    size_t index = tally->refuted > 0 ? b->first_refuted : 0;
    for (; out->size == 0 && index < taut_claims_count(b->rows); index++) {
        taut_verdict *verdict = NULL;
        if (taut_check(&verdict, context, b->domain, b->rows, index) == TAUT_OK)
            taut_add_verdict_picture(out, verdict);
        taut_verdict_free(verdict);
    }
}

static void add_summary(taut_text *out, const taut_tally *tally, size_t warnings)
{
    taut_text_format(out, "%zu certified, %zu refuted, %zu undecided", tally->answered,
                     tally->refuted, tally->undecided);
    if (tally->bad > 0) {
        taut_text_add(out, ", ");
        taut_add_count(out, tally->bad, "bad row", "bad rows");
    }
    if (warnings > 0) {
        taut_text_add(out, ", ");
        taut_add_count(out, warnings, "warning", "warnings");
    }
    taut_text_add(out, tally->undecided ? " (partial)\n" : "\n");
}

static size_t count_warnings(const taut_batch *b)
{
    size_t count = 0;
    while (taut_batch_warning(b, count))
        count++;
    return count;
}

static taut_status write_junit(taut_tally *tally, const taut_sink *sink, taut_context *context,
                               taut_batch *b)
{
    taut_text out = {0}, body = {0};
    taut_status status = taut_batch_run(&body, tally, NULL, context, b);
    taut_text warnings = {0};
    for (size_t i = 0; taut_batch_warning(b, i); i++)
        taut_text_format(&warnings, "warning: %s\n", taut_batch_warning(b, i));
    taut_add_junit_warnings(&body, taut_text_span(&warnings));
    if (status == TAUT_OK)
        taut_add_junit_report(&out, b->rows, tally, &body);
    taut_text_clear(&warnings);
    taut_text_clear(&body);
    return status == TAUT_OK ? taut_emit(sink, context, &out) : status;
}

taut_status taut_write_verdicts(taut_tally *tally, const taut_sink *sink, taut_context *context,
                                taut_batch *b)
{
    if (b->format == TAUT_FORMAT_JUNIT)
        return write_junit(tally, sink, context, b);
    taut_text out = {0};
    taut_text_add(&out, b->format == TAUT_FORMAT_CSV ? TAUT_VERDICT_CSV_HEADER : "");
    TAUT_TRY(taut_batch_run(&out, tally, sink, context, b));
    if (b->format == TAUT_FORMAT_TEXT)
        add_summary(&out, tally, count_warnings(b));
    else if (b->format == TAUT_FORMAT_SVG)
        draw_one_verdict(&out, tally, context, b);
    return taut_emit(sink, context, &out);
}

taut_status taut_batch_of_claims(taut_batch *b, const taut_sink *sink, taut_context *context,
                                 const taut_domain *domain, const taut_claims *claims)
{
    TAUT_TRY(taut_require_format(
        sink, context, TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(CSV) | TAUT_AS(SVG) | TAUT_AS(JUNIT),
        "verdicts"));
    *b = (taut_batch){.domain = domain, .rows = claims, .format = sink->format, .work = judge_row};
    return TAUT_OK;
}
