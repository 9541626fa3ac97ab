/* A batch of path queries. */
#include "oracle/io/batch.h"

static void add_undecided_row(taut_text *out, taut_format format, const taut_claim *row)
{
    if (format == TAUT_FORMAT_CSV) {
        taut_add_csv_xy(out, &row->s);
        taut_text_add_char(out, ',');
        taut_add_csv_xy(out, &row->t);
        taut_text_add(out, ",undecided\n");
    } else if (format == TAUT_FORMAT_TEXT) {
        taut_text_add(out, "undecided\n");
    } else if (format != TAUT_FORMAT_SVG) {
        bool feature = format == TAUT_FORMAT_GEOJSON;
        taut_text_add(out,
                      feature ? "{\"type\":\"Feature\",\"geometry\":null,\"properties\":{" : "{");
        taut_add_json_row(out, row);
        taut_text_add(out, feature ? "\"partial\":true}}" : "\"partial\":true}\n");
    }
}

static taut_status find_path(taut_path **path, taut_context *worker, const taut_batch *b,
                             const taut_claim *row)
{
    if (row->kind == TAUT_QUERY_FARTHEST || taut_claim_is_on_domain(row))
        return TAUT_FAIL(worker, TAUT_BAD_INPUT, "a %s query has no end to find a path to",
                         taut_query_names[row->kind]);
    TAUT_TRY(taut_poll(worker));
    taut_query query;
    taut_status status = taut_indexed_query_init(&query, worker, b->domain, &row->s, &row->t);
    if (status == TAUT_OK)
        status = taut_answer_query(path, worker, b->domain, &query);
    taut_query_clear(&query);
    return status;
}

static taut_status answer_row(taut_row_result *result, taut_context *worker, const taut_batch *b,
                              size_t index)
{
    const taut_claim *row = NULL;
    taut_path *path = NULL;
    TAUT_TRY(taut_claims_get(&row, worker, b->rows, index));
    taut_status status = find_path(&path, worker, b, row);
    if (status != TAUT_OK && status != TAUT_STOPPED)
        return taut_fail_at(worker, status, b->rows->name, row->line);

    taut_text *out = &result->text;
    if (b->format == TAUT_FORMAT_TEXT) {
        taut_add_text_row(out, b->rows, row);
        taut_xy_add_exact(out, &row->s);
        taut_text_add(out, " to ");
        taut_xy_add_exact(out, &row->t);
        taut_text_add_char(out, '\n');
    }
    result->outcome = TAUT_UNDECIDED;
    size_t start = out->size;
    if (path)
        taut_add_path(out, b->format, &worker->options, path, row, b->canvas);
    if (!path || taut_check_stop(worker) != TAUT_OK) {
        taut_text_truncate(out, start);
        add_undecided_row(out, b->format, row);
        taut_path_free(path);
        return TAUT_OK;
    }
    status = b->format == TAUT_FORMAT_CSV ? TAUT_OK : taut_path_listing_status(worker, path);
    if (status == TAUT_OK)
        result->outcome = TAUT_CERTIFIED;
    taut_path_free(path);
    return taut_fail_at(worker, status, b->rows->name, row->line);
}

static taut_status draw_paths(taut_tally *tally, const taut_sink *sink, taut_context *context,
                              taut_batch *b)
{
    taut_canvas canvas;
    taut_canvas_init(&canvas, b->domain);
    for (int i = 0; b->domain->unbounded && i < b->rows->rows.count; i++) {
        taut_canvas_focus(&canvas, &b->rows->rows.at[i].s);
        taut_canvas_focus(&canvas, &b->rows->rows.at[i].t);
    }
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, false);
    b->canvas = &canvas;
    taut_text out = {0}, paths = {0}, caption = {0};
    taut_batch_run(&paths, tally, NULL, context, b);
    b->canvas = NULL;
    taut_text_format(&caption, "%s: %zu of %d rows answered%s.", b->rows->name, tally->answered,
                     b->rows->rows.count, tally->undecided ? " (partial)" : "");
    taut_svg_begin(&out, &canvas, 1, caption.at);
    taut_svg_begin_panel(&out, &canvas, 0, b->domain->name);
    taut_text_add(&out, taut_text_string(&paths));
    taut_svg_end_panel(&out);
    taut_svg_end(&out);
    taut_text_clear(&paths);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
    return taut_emit(sink, context, &out);
}

taut_status taut_write_paths(taut_tally *tally, const taut_sink *sink, taut_context *context,
                             taut_batch *b)
{
    if (b->format == TAUT_FORMAT_SVG)
        return draw_paths(tally, sink, context, b);
    bool features = b->format == TAUT_FORMAT_GEOJSON;
    b->separator = features ? ",\n" : b->format == TAUT_FORMAT_TEXT ? "\n" : NULL;
    taut_text out = {0};
    taut_text_add(&out, features ? "{\"type\":\"FeatureCollection\",\"features\":[\n" : "");
    taut_text_add(&out, b->format == TAUT_FORMAT_CSV ? TAUT_PATH_CSV_HEADER : "");
    TAUT_TRY(taut_batch_run(&out, tally, sink, context, b));
    taut_text_add(&out, features ? "\n]}\n" : "");
    return taut_emit(sink, context, &out);
}

taut_status taut_batch_of_paths(taut_batch *b, const taut_sink *sink, taut_context *context,
                                const taut_domain *domain, const taut_claims *queries)
{
    TAUT_TRY(taut_require_format(sink, context, TAUT_PATH_FORMATS, "paths"));
    *b =
        (taut_batch){.domain = domain, .rows = queries, .format = sink->format, .work = answer_row};
    return TAUT_OK;
}
