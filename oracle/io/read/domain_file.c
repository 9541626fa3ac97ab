/* Recognises a domain's format, and runs its reader. */
#include <string.h>

#include "oracle/domain/domain.h"
#include "oracle/io/read/formats.h"
#include "oracle/io/read/input.h"

void taut_warn_of_no_area(taut_outline *outline, int line, const char *type)
{
    taut_text what = {0};
    taut_text_format(&what, "a %s has no area and is left out", type);
    taut_warn(&outline->warnings, line, what.at);
    taut_text_clear(&what);
}

/* Outside comment lines. */
static taut_status mentions_polygon(bool *found, taut_context *context, taut_span text)
{
    *found = false;
    for (taut_scanner in = taut_scanner_over(text, ""); !*found && taut_scan_skip(&in);) {
        taut_span line = taut_scan_line(&in);
        for (bool comment = line.at[0] == '/'; !comment && !*found && line.size > 0;
             line.at++, line.size--)
            *found = taut_lower(line.at[0]) == 'p' && taut_span_starts(line, "polygon");
        TAUT_TRY(taut_step(context));
    }
    return TAUT_OK;
}

/* Whether what follows a first word makes that word a cell of a table. */
static bool is_cell(taut_scanner after)
{
    taut_span rest = taut_scan_line(&after);
    return rest.size > 0 && strchr(",;|", rest.at[0]);
}

/* A table's first column may hold WKT without quotes; then text follows the geometry. */
static bool has_more_columns(taut_scanner in)
{
    taut_span line = taut_scan_line(&in);
    size_t end = line.size;
    while (end > 0 && line.at[end - 1] != ')')
        end--;
    taut_span rest = {line.at + end, line.size - end};
    if (end == 0 || rest.size < 2 || !strchr(",;|\t", rest.at[0]))
        return false;
    rest = taut_span_trim((taut_span){rest.at + 1, rest.size - 1});
    return !taut_is_comment(rest) && !memchr(rest.at, '(', rest.size);
}

/* JSON is left as "detect", since its keys tell its formats apart. */
static taut_status detect(taut_input_format *format, taut_context *context, taut_scanner *in)
{
    static const char *const grid_words[] = {"type", "height", "width", NULL};
    taut_scanner start = *in;
    while (taut_scan_skip(&start) && *start.at == '/' &&
           !taut_span_starts(taut_scan_rest(&start), "/*"))
        taut_scan_line(&start);
    if (start.at == start.end)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there is no domain: the input is empty");
    taut_scanner after = start;
    bool bracket = taut_scan_accept(&after, '[');
    taut_span word = taut_scan_word(&after), text = taut_scan_rest(&start);
    bool named = taut_span_starts(word, "polygon") || taut_span_starts(word, "multipolygon");
    bool has_polygon = false; /* besides that word */
    if (!bracket && *start.at != '{' && *start.at != '/' && !taut_starts_wkt(text))
        TAUT_TRY(mentions_polygon(&has_polygon, context, named ? taut_scan_rest(&after) : text));

    if (bracket && word.size > 0 && taut_is_letter(word.at[0]))
        *format = TAUT_INPUT_TRIVIS;
    else if (bracket || *start.at == '{' || *start.at == '/')
        *format = TAUT_INPUT_DETECT;
    else if (taut_starts_wkt(text))
        *format = has_more_columns(start) ? TAUT_INPUT_CSV : TAUT_INPUT_WKT;
    else if (named && !is_cell(after) && !has_polygon)
        *format = TAUT_INPUT_WKT;
    else if (taut_span_is(word, "mesh") && !is_cell(after))
        *format = TAUT_INPUT_MESH;
    else if (taut_span_find(word, grid_words) >= 0 && !has_polygon)
        *format = TAUT_INPUT_MAP;
    else if (named || has_polygon)
        *format = TAUT_INPUT_CSV;
    else if (strchr("+-.0123456789", *start.at))
        *format = TAUT_INPUT_VISILIBITY;
    else
        return TAUT_EXPECTED(in, context,
                             "a domain (WKT, GeoJSON, a Polyanya mesh, a Moving AI map, TriVis, "
                             "VisiLibity, CG:SHOP, extremitypathfinder, or a CSV with WKT)");
    return TAUT_OK;
}

static taut_status read_outline(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    static taut_status (*const readers[])(taut_outline *, taut_context *, taut_scanner *) = {
        [TAUT_INPUT_DETECT] = taut_read_json_domain,
        [TAUT_INPUT_WKT] = taut_read_wkt,
        [TAUT_INPUT_GEOJSON] = taut_read_json_domain,
        [TAUT_INPUT_MESH] = taut_read_mesh,
        [TAUT_INPUT_MAP] = taut_read_grid,
        [TAUT_INPUT_TRIVIS] = taut_read_trivis,
        [TAUT_INPUT_VISILIBITY] = taut_read_visilibity,
        [TAUT_INPUT_CGSHOP] = taut_read_json_domain,
        [TAUT_INPUT_EXTREMITY] = taut_read_json_domain,
        [TAUT_INPUT_CSV] = taut_read_wkt_table,
    };
    outline->format = context->options.input_format;
    if (outline->format == TAUT_INPUT_DETECT)
        TAUT_TRY(detect(&outline->format, context, in));
    return readers[outline->format](outline, context, in);
}

/* What was left out may be why there is no domain, so a refusal has its warnings too. */
static taut_status build(taut_domain **domain, taut_context *context, taut_outline *outline,
                         const char *name)
{
    taut_status status = taut_domain_build(domain, context, outline, name);
    if (status == TAUT_STOPPED)
        return status;
    taut_status strictly = taut_warnings_give(&outline->warnings, context, name);
    return status == TAUT_OK ? strictly : status;
}

/* Takes over the text, and frees a large one before the geometry needs its memory. */
static taut_status load(taut_domain **domain, taut_context *context, taut_text *text,
                        const char *name)
{
    taut_outline outline = {0};
    taut_status status = taut_input_decode(text, context, name);
    if (status == TAUT_OK) {
        taut_scanner in = taut_scanner_over((taut_span){text->at, text->size}, name);
        status = read_outline(&outline, context, &in);
        taut_fail_at(context, status, name, in.line);
    }
    if (text->size > TAUT_LARGEST_KEPT_FILE)
        taut_text_clear(text);
    if (status == TAUT_OK)
        status = build(domain, context, &outline, name);
    if (status == TAUT_OK) {
        (*domain)->warnings = outline.warnings;
        outline.warnings = (taut_warnings){0};
        (*domain)->file_text = *text;
        *text = (taut_text){0};
        taut_describe_reading_options(&(*domain)->reading, &context->options);
    } else {
        taut_domain_free(*domain);
        *domain = NULL;
    }
    taut_text_clear(text);
    taut_outline_clear(&outline);
    return status;
}

taut_status taut_domain_parse(taut_domain **domain, taut_context *context, const char *bytes,
                              size_t size, const char *name)
{
    TAUT_CALL(context);
    *domain = NULL;
    taut_text text = {0};
    taut_text_add_bytes(&text, bytes, size);
    return load(domain, context, &text, name ? name : "the domain");
}

taut_status taut_domain_read(taut_domain **domain, taut_context *context, const char *file)
{
    TAUT_CALL(context);
    *domain = NULL;
    taut_text text = {0};
    taut_status status = taut_input_read(&text, context, file);
    if (status == TAUT_OK)
        status = load(domain, context, &text, taut_input_name(file));
    taut_text_clear(&text);
    return status;
}
