/* The formats with one vertex a line: TriVis and VisiLibity. */
#include "oracle/io/read/formats.h"

static taut_status read_vertex(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    taut_scanner start = *in, line = taut_scanner_over(taut_scan_line(in), in->name);
    taut_span x = taut_scan_word(&line);
    if (!taut_scan_accept(&line, ','))
        taut_scan_accept(&line, ';');
    taut_span y = taut_scan_word(&line);
    if (y.size == 0 || taut_scan_skip(&line)) {
        *in = start;
        return TAUT_EXPECTED(in, context, "one vertex, 'x y', with points as decimal marks");
    }
    return taut_outline_add_vertex(outline, context, x, y, in->line);
}

/* As taut_scan_skip, but it stops at a line that starts with a slash. */
static bool skip_to_vertex_or_slash(taut_scanner *in)
{
    for (; in->at < in->end; taut_scan_advance(in, in->at + (in->at < in->end))) {
        if (*in->at != '/' && taut_is_comment(taut_scan_rest(in)))
            taut_scan_line(in);
        else if (!taut_is_space(*in->at))
            return true;
    }
    return false;
}

/* Other lists separate their rings by blank lines or headings, so a gap after a run of lines that
 * could be a ring is worth a warning. */
static taut_status read_ring(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    for (int run = 0, last = 0; skip_to_vertex_or_slash(in) && *in->at != '/'; run++) {
        if (in->line > last + 1 && run >= 3)
            taut_warn(&outline->warnings, in->line,
                      "the same ring goes on here, after a gap; only a line that starts with / "
                      "starts another");
        run = in->line > last + 1 ? 0 : run;
        last = in->line;
        TAUT_TRY(read_vertex(outline, context, in));
    }
    return TAUT_OK;
}

taut_status taut_read_visilibity(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    while (skip_to_vertex_or_slash(in)) {
        if (*in->at == '/') {
            taut_scan_line(in);
            TAUT_TRY(taut_step(context));
            continue;
        }
        taut_outline_open_ring(outline, outline->rings.count == 0);
        TAUT_TRY(read_ring(outline, context, in));
        TAUT_TRY(taut_outline_close_ring(outline, context));
    }
    return TAUT_OK;
}

static taut_status read_scale(fmpq_t scale, taut_context *context, taut_scanner *in)
{
    if (!fmpq_is_zero(scale))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there is a second [SCALE]");
    TAUT_TRY(taut_read_number(scale, context, taut_scan_word(in), context->options.numbers));
    if (fmpq_is_zero(scale))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "the scale is zero");
    return TAUT_OK;
}

static taut_status read_section(fmpq_t scale, taut_outline *outline, taut_context *context,
                                taut_scanner *in)
{
    enum { SCALE, BORDER, OBSTACLE };
    static const char *const names[] = {"scale", "border", "obstacle", NULL};
    taut_scanner before = *in;
    int section = taut_scan_accept(in, '[') ? taut_span_find(taut_scan_word(in), names) : -1;
    if (section < 0 || !taut_scan_accept(in, ']')) {
        *in = before;
        return TAUT_EXPECTED(in, context, "[SCALE], [BORDER] or [OBSTACLE]");
    }
    if (section == SCALE)
        return read_scale(scale, context, in);
    if (section == OBSTACLE && outline->polygons == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "an [OBSTACLE] comes before any [BORDER]");
    taut_outline_open_ring(outline, section == BORDER);
    while (taut_scan_skip(in) && *in->at != '[')
        TAUT_TRY(read_vertex(outline, context, in));
    return taut_outline_close_ring(outline, context);
}

/* Under --numbers the product is rounded too, as in a floating-point program. */
static taut_status scale_coordinate(fmpq_t value, taut_context *context, const fmpq_t scale)
{
    fmpq_mul(value, value, scale);
    taut_number_fault fault = taut_rational_round(value, context->options.numbers);
    if (fault)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a scaled coordinate %s",
                         taut_number_fault_text(fault));
    return TAUT_OK;
}

static taut_status read_sections(fmpq_t scale, taut_outline *outline, taut_context *context,
                                 taut_scanner *in)
{
    while (taut_scan_skip(in))
        TAUT_TRY(read_section(scale, outline, context, in));
    for (int i = 0; !fmpq_is_zero(scale) && i < outline->points.count; i++) {
        in->line = outline->sides.at[i].origin.line;
        TAUT_TRY(taut_step(context));
        TAUT_TRY(scale_coordinate(&outline->points.at[i].x, context, scale));
        TAUT_TRY(scale_coordinate(&outline->points.at[i].y, context, scale));
    }
    return TAUT_OK;
}

taut_status taut_read_trivis(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    fmpq_t scale; /* 0 until it is given */
    fmpq_init(scale);
    taut_status status = read_sections(scale, outline, context, in);
    fmpq_clear(scale);
    return status;
}
