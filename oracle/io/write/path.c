/* Shortest paths in each format. */
#include "oracle/io/write/results.h"

static void add_ties(taut_text *out, const taut_path *path)
{
    char *ties = taut_path_ties_text(path);
    taut_text_add(out, ties);
    free(ties);
}

static uint64_t paths_listed(const taut_options *options, const taut_path *path)
{
    return FLINT_MIN(taut_path_ties(path), options->all ? (uint64_t)options->max_paths : 1);
}

/* The first path is always written; a stop drops the text (taut_emit) or the row. */
static bool select_listed(taut_path *path, uint64_t tie)
{
    return (tie == 0 || !taut_should_stop()) && taut_path_select(path, tie);
}

static bool is_cut_short(const taut_options *options, const taut_path *path)
{
    return options->all && paths_listed(options, path) < taut_path_ties(path);
}

taut_status taut_path_listing_status(taut_context *context, const taut_path *path)
{
    if (!is_cut_short(&context->options, path))
        return TAUT_OK;
    return TAUT_FAIL(context, TAUT_STOPPED,
                     "only the first %d of the tied paths are listed; --max-paths allows more",
                     context->options.max_paths);
}

void taut_add_path_members(taut_text *out, taut_path *path, int digits)
{
    taut_path_select(path, 0);
    taut_text_add(out, "\"length\":");
    taut_add_json_real(out, taut_path_length(path), digits);
    taut_text_add(out, ",\"path\":");
    taut_add_json_xys(out, &path->points);
    taut_text_add(out, ",\"ties\":");
    add_ties(out, path);
}

static void add_listed(taut_text *out, const taut_options *options, taut_path *path, bool geojson)
{
    for (uint64_t i = 0; i < paths_listed(options, path) && select_listed(path, i); i++) {
        taut_text_add(out, i ? "," : "");
        if (geojson)
            taut_add_geojson_positions(out, &path->points, false);
        else
            taut_add_json_xys(out, &path->points);
    }
}

static void open_object(taut_text *out, const taut_path *path, const taut_claim *row)
{
    taut_text_add_char(out, '{');
    if (row)
        taut_add_json_row(out, row);
    taut_text_add(out, "\"s\":");
    taut_add_json_xy(out, &path->s);
    taut_text_add(out, ",\"t\":");
    taut_add_json_xy(out, &path->t);
    taut_text_add_char(out, ',');
}

static void add_json(taut_text *out, const taut_options *options, taut_path *path,
                     const taut_claim *row)
{
    open_object(out, path, row);
    taut_add_path_members(out, path, options->digits);
    if (options->all) {
        taut_text_add(out, ",\"paths\":[");
        add_listed(out, options, path, false);
        taut_text_add(out, is_cut_short(options, path) ? "],\"partial\":true" : "]");
    }
    taut_text_add(out, "}\n");
}

static void add_feature(taut_text *out, const taut_options *options, taut_path *path,
                        const taut_claim *row)
{
    const taut_real *length = taut_path_length(path);
    taut_text_add(out, "{\"type\":\"Feature\",\"properties\":");
    open_object(out, path, row);
    taut_text_add(out, length ? "\"length\":" : "\"length\":null");
    if (length)
        taut_real_add_approx(out, length);
    taut_text_add(out, ",\"ties\":");
    add_ties(out, path);
    taut_text_add(out, is_cut_short(options, path) ? ",\"partial\":true}" : "}");
    if (!length) {
        taut_text_add(out, ",\"geometry\":null}");
        return;
    }
    taut_text_format(out, ",\"geometry\":{\"type\":\"%sLineString\",\"coordinates\":%s",
                     options->all ? "Multi" : "", options->all ? "[" : "");
    add_listed(out, options, path, true);
    taut_text_add(out, options->all ? "]}}" : "}}");
}

static void add_csv(taut_text *out, const taut_path *path)
{
    taut_add_csv_xy(out, &path->s);
    taut_text_add_char(out, ',');
    taut_add_csv_xy(out, &path->t);
    taut_text_add_char(out, ',');
    if (taut_path_length(path))
        taut_real_add_approx(out, taut_path_length(path));
    taut_text_add(out, taut_path_length(path) ? "\n" : "inf\n");
}

static void add_text(taut_text *out, const taut_options *options, taut_path *path)
{
    if (!taut_path_length(path)) {
        taut_text_add(out, "no path: the two points lie in different components\n");
        return;
    }
    taut_add_text_real(out, "length  ", taut_path_length(path), options->digits);
    taut_text_add(out, "ties    ");
    add_ties(out, path);
    for (uint64_t i = 0; i < paths_listed(options, path) && select_listed(path, i); i++) {
        taut_text_add(out, "\npath   ");
        taut_add_text_xys(out, &path->points);
    }
    taut_text_add(out, is_cut_short(options, path) ? "\npartial list\n" : "\n");
}

static void add_svg_paths(taut_text *out, const taut_options *options, taut_path *path,
                          const taut_canvas *canvas, bool alone)
{
    for (uint64_t i = paths_listed(options, path); i-- > 0 && select_listed(path, i);)
        taut_svg_polyline(out, canvas, path->points.at, path->points.count,
                          alone && i == 0 ? "path" : "tie");
}

void taut_add_path(taut_text *out, taut_format format, const taut_options *options, taut_path *path,
                   const taut_claim *row, const taut_canvas *canvas)
{
    if (format == TAUT_FORMAT_CSV)
        add_csv(out, path);
    else if (format == TAUT_FORMAT_JSON)
        add_json(out, options, path, row);
    else if (format == TAUT_FORMAT_GEOJSON)
        add_feature(out, options, path, row);
    else if (format == TAUT_FORMAT_SVG)
        add_svg_paths(out, options, path, canvas, row == NULL);
    else
        add_text(out, options, path);
}

static void add_picture(taut_text *out, const taut_options *options, taut_path *path)
{
    taut_canvas canvas;
    taut_canvas_init(&canvas, path->dag.domain);
    taut_canvas_focus(&canvas, &path->s);
    taut_canvas_focus(&canvas, &path->t);
    for (uint64_t i = 0; i < paths_listed(options, path) && select_listed(path, i); i++)
        taut_canvas_focus_all(&canvas, &path->points);
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, taut_path_length(path) != NULL);

    taut_text caption = {0};
    taut_text_add(&caption, taut_path_length(path) ? "Length " : "No path.");
    if (taut_path_length(path)) {
        taut_real_add_approx(&caption, taut_path_length(path));
        taut_text_add(&caption, "; shortest paths: ");
        add_ties(&caption, path);
        taut_text_add_char(&caption, '.');
    }
    taut_svg_begin(out, &canvas, 1, caption.at);
    taut_svg_begin_panel(out, &canvas, 0, path->dag.domain->name);
    add_svg_paths(out, options, path, &canvas, true);
    taut_svg_ends(out, &canvas, &path->s, &path->t);
    taut_svg_end_panel(out);
    taut_svg_end(out);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
}

taut_status taut_write_path(const taut_sink *sink, taut_context *context, taut_path *path)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_format(sink, context, TAUT_PATH_FORMATS, "a path"));
    taut_text out = {0};
    taut_text_add(&out, sink->format == TAUT_FORMAT_CSV ? TAUT_PATH_CSV_HEADER : "");
    if (sink->format == TAUT_FORMAT_SVG)
        add_picture(&out, &context->options, path);
    else
        taut_add_path(&out, sink->format, &context->options, path, NULL, NULL);
    taut_text_add(&out, sink->format == TAUT_FORMAT_GEOJSON ? "\n" : "");
    taut_path_select(path, 0);
    TAUT_TRY(taut_emit(sink, context, &out));
    return taut_path_listing_status(context, path);
}
