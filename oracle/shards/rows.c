/* A batch, whole or as a shard's part, and the merge of such parts. A part holds its rows as they
 * are written, so a merge only puts them in order. */
#include <inttypes.h>
#include <string.h>

#include "oracle/io/batch.h"
#include "oracle/shards/parts.h"

static void put_row(taut_text *data, int index, const taut_row_result *result)
{
    taut_put_number(data, (uint64_t)index);
    taut_put_number(data, result->outcome);
    taut_put_span(data, taut_span_of(result->note ? result->note : ""));
    taut_put_span(data, taut_text_span(&result->text));
}

static taut_status write_part(taut_tally *tally, const taut_sink *sink, taut_context *context,
                              taut_batch *b, const char *command)
{
    if (b->format == TAUT_FORMAT_SVG)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "--shard: the picture of a batch does not divide");
    taut_text job = {0}, data = {0};
    taut_describe_job(&job, &context->options, b->domain);
    taut_describe_row_options(&job, &context->options);
    taut_text_format(&job, "index %s\nformat %s\nrows %016" PRIx64,
                     context->index ? taut_case_names[taut_index_case(context->index)] : "none",
                     taut_format_names[b->format], b->rows->hash);
    if (b->format == TAUT_FORMAT_TEXT || b->format == TAUT_FORMAT_JUNIT) {
        taut_text_add(&job, " from ");
        taut_add_json_string(&job, taut_span_of(b->rows->name));
    }
    taut_put_span(&data, taut_span_of(b->rows->name));
    taut_put_number(&data, (uint64_t)b->rows->rows.count);
    b->shard = context->options.shard;
    b->put_row = put_row;
    taut_batch_run(&data, tally, NULL, context, b);
    for (size_t i = 0; taut_batch_warning(b, i); i++)
        taut_put_span(&data, taut_span_of(taut_batch_warning(b, i)));
    taut_status status =
        taut_write_shard_part(sink, context, b->shard,
                              taut_batch_warning(b, 0) ? TAUT_PART_WITH_WARNINGS : TAUT_PLAIN_PART,
                              command, job.at, taut_text_span(&data));
    taut_text_clear(&job);
    taut_text_clear(&data);
    return status;
}

taut_status taut_batch_paths(taut_tally *tally, const taut_sink *sink, taut_context *context,
                             const taut_domain *domain, const taut_claims *queries)
{
    TAUT_CALL(context);
    *tally = (taut_tally){0};
    taut_batch b;
    TAUT_TRY(taut_batch_of_paths(&b, sink, context, domain, queries));
    return context->options.shard.count > 0 ? write_part(tally, sink, context, &b, "path")
                                            : taut_write_paths(tally, sink, context, &b);
}

taut_status taut_batch_check(taut_tally *tally, const taut_sink *sink, taut_context *context,
                             const taut_domain *domain, const taut_claims *claims)
{
    TAUT_CALL(context);
    *tally = (taut_tally){0};
    taut_batch b;
    TAUT_TRY(taut_batch_of_claims(&b, sink, context, domain, claims));
    return context->options.shard.count > 0 ? write_part(tally, sink, context, &b, "check")
                                            : taut_write_verdicts(tally, sink, context, &b);
}

/* Each part has its rows in order, and the next is with the one that owns it. */
static taut_status get_rows(taut_row_results *results, taut_context *context, taut_parts *parts,
                            int count)
{
    for (int index = 0; index < count; index++) {
        taut_reader *in = &parts->all.at[taut_owner_of(index, parts->all.count)].data;
        in->has_failed = taut_get_below(in, count) != index || in->has_failed;
        taut_row_result result = {.outcome = (taut_outcome)taut_get_below(in, TAUT_UNDECIDED + 1)};
        taut_span note = taut_get_span(in), text = taut_get_span(in);
        if (in->has_failed)
            break;
        result.note = note.size ? strndup(note.at, note.size) : NULL;
        taut_text_add_bytes(&result.text, text.at, text.size);
        TAUT_PUSH(results, result);
        TAUT_TRY(taut_step(context));
    }
    return TAUT_OK;
}

/* Every shard has read all the rows, so all have the same warnings, but for the files' names. A
 * part of format version 1 has none. */
static void get_warnings(taut_warnings *warnings, taut_parts *parts)
{
    for (int i = 0; i < parts->all.count; i++) {
        taut_reader *in = &parts->all.at[i].data;
        bool is_kept = warnings->count == 0;
        while (!in->has_failed && in->at < in->end) {
            char *text = taut_get_string(in);
            in->has_failed = in->has_failed || !*text;
            if (is_kept)
                TAUT_PUSH(warnings, (taut_warning){.text = text});
            else
                free(text);
        }
    }
}

taut_status taut_merge_rows(taut_tally *tally, const taut_sink *sink, taut_context *context,
                            taut_parts *parts)
{
    taut_format format = taut_parts_format(parts);
    if (sink->format != format || format == TAUT_FORMAT_SVG)
        return TAUT_FAIL(
            context, TAUT_BAD_INPUT,
            "the parts hold their rows as %s; for another format, give that to the shards",
            taut_format_names[format]);
    taut_claims rows = {0};
    int count = 0;
    for (int i = 0; i < parts->all.count; i++) {
        free(rows.name);
        rows.name = taut_get_string(&parts->all.at[i].data);
        count = taut_get_below(&parts->all.at[i].data, INT_MAX);
    }
    taut_row_results results = {0};
    taut_status status = get_rows(&results, context, parts, count);
    taut_batch b = {.rows = &rows, .format = format, .given = &results};
    if (status == TAUT_OK) {
        get_warnings(&rows.warnings, parts);
        status = taut_require_read(context, parts);
    }
    if (status == TAUT_OK)
        status = taut_warnings_give(&rows.warnings, context, rows.name);
    if (status == TAUT_OK)
        status = (strcmp(taut_parts_command(parts), "check") == 0
                      ? taut_write_verdicts
                      : taut_write_paths)(tally, sink, context, &b);
    for (int i = 0; i < results.count; i++)
        taut_row_result_clear(&results.at[i]);
    TAUT_RELEASE(&results);
    taut_warnings_clear(&rows.warnings);
    free(rows.name);
    return status;
}
