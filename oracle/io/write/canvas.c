#include "oracle/io/write/canvas.h"

#include <math.h>
#include <string.h>

#include "oracle/io/write/values.h"

/* In pixels, but for the zoom's limits. */
enum { MARGIN = 16, TITLE_HEIGHT = 26, LINE_HEIGHT = 18, LETTER_WIDTH = 8, NARROWEST_PANEL = 240 };
enum { SMALL_DOMAIN = 50, LEAST_ZOOM = 3, GREATEST_ZOOM = 200, FARTHEST_PIXEL = 1000000 };

static const char style_sheet[] =
    "<style>text{font:14px sans-serif;fill:#222}.title{font-weight:bold}"
    ".label{font:italic bold 15px serif}path{fill:none;stroke-linejoin:round;stroke-linecap:round}"
    ".solid{fill:#d5d9de}.free{fill:#fff;fill-rule:evenodd;stroke:#4a5058}"
    ".path{stroke:#0b62c4;stroke-width:2.5}.tie{stroke:#0b62c4;stroke-width:1.5;stroke-opacity:.45}"
    ".wrong{stroke:#d2352b;stroke-width:2.5}.edge{stroke:#f0a020;stroke-width:5}"
    ".view{fill:#ffd84d;fill-opacity:.55;stroke:#c79a00}.end{fill:#111;stroke:#fff}"
    ".far{fill:#8e24aa;stroke:#fff;stroke-width:1.5}.seen{fill:#0b62c4}.fault{fill:none;stroke:#"
    "d2352b;stroke-width:2}</style>\n";

void taut_canvas_init(taut_canvas *canvas, const taut_domain *domain)
{
    *canvas = (taut_canvas){.domain = domain};
    taut_xy_init(&canvas->low);
    taut_xy_init(&canvas->high);
    fmpq_init(&canvas->pixels_per_unit);
}

void taut_canvas_clear(taut_canvas *canvas)
{
    taut_xy_clear(&canvas->low);
    taut_xy_clear(&canvas->high);
    fmpq_clear(&canvas->pixels_per_unit);
}

static void extend_range(fmpq_t low, fmpq_t high, const fmpq_t value, bool first)
{
    if (first || fmpq_cmp(value, low) < 0)
        fmpq_set(low, value);
    if (first || fmpq_cmp(value, high) > 0)
        fmpq_set(high, value);
}

void taut_canvas_focus(taut_canvas *canvas, const taut_xy *xy)
{
    extend_range(&canvas->low.x, &canvas->high.x, &xy->x, !canvas->has_focus);
    extend_range(&canvas->low.y, &canvas->high.y, &xy->y, !canvas->has_focus);
    canvas->has_focus = true;
}

void taut_canvas_focus_vertex(taut_canvas *canvas, int vertex)
{
    taut_xy xy;
    taut_xy_init(&xy);
    taut_domain_vertex_xy(&xy, canvas->domain, vertex);
    taut_canvas_focus(canvas, &xy);
    taut_xy_clear(&xy);
}

void taut_canvas_focus_all(taut_canvas *canvas, const taut_xys *xys)
{
    for (int i = 0; i < xys->count; i++)
        taut_canvas_focus(canvas, &xys->at[i]);
}

static void longer_side(fmpq_t size, const taut_xy *low, const taut_xy *high)
{
    fmpq_t height;
    fmpq_init(height);
    fmpq_sub(size, &high->x, &low->x);
    fmpq_sub(height, &high->y, &low->y);
    if (fmpq_cmp(height, size) > 0)
        fmpq_swap(height, size);
    fmpq_clear(height);
}

/* Widens the part shown on every side by size / divisor. */
static void pad(taut_canvas *canvas, const fmpq_t size, ulong divisor)
{
    fmpq_t margin;
    fmpq_init(margin);
    fmpq_set_si(margin, 1, divisor);
    fmpq_mul(margin, margin, size);
    fmpq_sub(&canvas->low.x, &canvas->low.x, margin);
    fmpq_sub(&canvas->low.y, &canvas->low.y, margin);
    fmpq_add(&canvas->high.x, &canvas->high.x, margin);
    fmpq_add(&canvas->high.y, &canvas->high.y, margin);
    fmpq_clear(margin);
}

static void choose_part(taut_canvas *canvas, bool zoom)
{
    const taut_domain *domain = canvas->domain;
    taut_xy low, high;
    fmpq_t whole, part;
    taut_xy_init(&low);
    taut_xy_init(&high);
    fmpq_init(whole);
    fmpq_init(part);
    taut_frame_leave(&low, &domain->frame, &domain->bounds.low);
    taut_frame_leave(&high, &domain->frame, &domain->bounds.high);
    longer_side(whole, &low, &high);
    longer_side(part, &canvas->low, &canvas->high);
    fmpq_mul_si(part, part, LEAST_ZOOM);
    if (zoom && canvas->has_focus && taut_vertex_count(domain) > SMALL_DOMAIN &&
        fmpq_cmp(part, whole) < 0) {
        pad(canvas, part, 4L * LEAST_ZOOM);
        pad(canvas, whole, GREATEST_ZOOM);
    } else {
        taut_canvas_focus(canvas, &low);
        taut_canvas_focus(canvas, &high);
        longer_side(whole, &canvas->low, &canvas->high);
        pad(canvas, whole, 20);
    }
    taut_xy_clear(&low);
    taut_xy_clear(&high);
    fmpq_clear(whole);
    fmpq_clear(part);
}

/* (to - from) in pixels. */
static double pixels_between(const taut_canvas *canvas, const fmpq_t from, const fmpq_t to)
{
    fmpq_t offset;
    fmpq_init(offset);
    fmpq_sub(offset, to, from);
    fmpq_mul(offset, offset, &canvas->pixels_per_unit);
    double pixels = taut_rational_to_double(offset);
    fmpq_clear(offset);
    return fmax(-FARTHEST_PIXEL, fmin(pixels, FARTHEST_PIXEL));
}

void taut_canvas_fit(taut_canvas *canvas, int pixels, bool zoom)
{
    choose_part(canvas, zoom);
    longer_side(&canvas->pixels_per_unit, &canvas->low, &canvas->high);
    fmpq_inv(&canvas->pixels_per_unit, &canvas->pixels_per_unit);
    fmpq_mul_si(&canvas->pixels_per_unit, &canvas->pixels_per_unit, pixels);
    canvas->width = (int)ceil(pixels_between(canvas, &canvas->low.x, &canvas->high.x));
    canvas->height = (int)ceil(pixels_between(canvas, &canvas->low.y, &canvas->high.y));
}

static void add_pixels(taut_text *out, double pixels)
{
    long hundredths = lround(100 * pixels), size = labs(hundredths);
    taut_text_format(out, "%s%ld", hundredths < 0 ? "-" : "", size / 100);
    if (size % 100)
        taut_text_format(out, ".%02ld", size % 100);
}

static void add_position(taut_text *out, const taut_canvas *canvas, const taut_xy *xy,
                         const char *before, const char *between)
{
    taut_text_add(out, before);
    add_pixels(out, pixels_between(canvas, &canvas->low.x, &xy->x));
    taut_text_add(out, between);
    add_pixels(out, pixels_between(canvas, &xy->y, &canvas->high.y));
}

void taut_svg_position(taut_text *out, const taut_canvas *canvas, const taut_xy *xy,
                       const char *command)
{
    add_position(out, canvas, xy, command, " ");
}

static int panel_step(const taut_canvas *canvas)
{
    return FLINT_MAX(canvas->width, NARROWEST_PANEL) + MARGIN;
}

/* Breaks the caption at spaces, and returns the number of lines. */
static int add_caption(taut_text *out, const char *caption, int letters, int top)
{
    int lines = 0;
    for (size_t size; *caption; caption += size + (caption[size] == ' '), lines++) {
        size = strlen(caption);
        for (size_t space = size; size > (size_t)letters && space > 0; space--)
            if (caption[space] == ' ')
                size = space;
        taut_text_format(out, "<text x=\"%d\" y=\"%d\">", MARGIN, top + (lines + 1) * LINE_HEIGHT);
        taut_add_xml_text(out, (taut_span){caption, size});
        taut_text_add(out, "</text>\n");
    }
    return lines;
}

void taut_svg_begin(taut_text *out, const taut_canvas *canvas, int panels, const char *caption)
{
    int width = MARGIN + panels * panel_step(canvas), top = MARGIN + TITLE_HEIGHT + canvas->height;
    taut_text lines = {0};
    int count = add_caption(&lines, caption, (width - 2 * MARGIN) / LETTER_WIDTH, top + MARGIN / 4);
    int height = top + count * LINE_HEIGHT + MARGIN;
    taut_text_format(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
        "viewBox=\"0 0 %d %d\">\n%s<rect width=\"%d\" height=\"%d\" fill=\"#fff\"/>\n%s",
        width, height, width, height, style_sheet, width, height, taut_text_string(&lines));
    taut_text_clear(&lines);
}

static void add_domain(taut_text *out, const taut_canvas *canvas)
{
    const taut_domain *domain = canvas->domain;
    taut_text_format(out, "<rect class=\"solid\" width=\"%d\" height=\"%d\"/>\n", canvas->width,
                     canvas->height);
    taut_text_format(out, "<path class=\"free\" stroke-width=\"%s\" d=\"",
                     taut_vertex_count(domain) > 2000 ? ".4" : "1");
    if (domain->unbounded)
        taut_text_format(out, "M-%d -%dH%dV%dH-%dZ", 2 * FARTHEST_PIXEL, 2 * FARTHEST_PIXEL,
                         2 * FARTHEST_PIXEL, 2 * FARTHEST_PIXEL, 2 * FARTHEST_PIXEL);
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < domain->rings.count; i++) {
        taut_run ring = domain->rings.at[i].vertices;
        for (int j = 0; j < ring.count; j++) {
            taut_domain_vertex_xy(&xy, domain, domain->ring_vertices.at[ring.first + j]);
            add_position(out, canvas, &xy, j == 0 ? "M" : j % 8 ? "L" : "\nL", " ");
        }
        taut_text_add(out, "Z\n");
    }
    taut_xy_clear(&xy);
    taut_text_add(out, "\"/>\n");
}

void taut_svg_begin_panel(taut_text *out, const taut_canvas *canvas, int panel, const char *title)
{
    int left = MARGIN + panel * panel_step(canvas);
    taut_text_format(out, "<text class=\"title\" x=\"%d\" y=\"%d\">", left, MARGIN + LINE_HEIGHT);
    taut_add_xml_text(out, taut_span_of(title));
    taut_text_format(out, "</text>\n<svg x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\">\n", left,
                     MARGIN + TITLE_HEIGHT, canvas->width, canvas->height);
    add_domain(out, canvas);
}

void taut_svg_end_panel(taut_text *out)
{
    taut_text_add(out, "</svg>\n");
}

void taut_svg_end(taut_text *out)
{
    taut_text_add(out, "</svg>\n");
}

void taut_svg_polyline(taut_text *out, const taut_canvas *canvas, const taut_xy *xys, int count,
                       const char *style)
{
    if (count == 0)
        return;
    taut_text_format(out, "<path class=\"%s\" d=\"", style);
    for (int i = 0; i < count; i++)
        add_position(out, canvas, &xys[i], i ? "L" : "M", " ");
    taut_text_add(out, strcmp(style, "view") == 0 ? "Z\"/>\n" : "\"/>\n");
}

void taut_svg_mark(taut_text *out, const taut_canvas *canvas, const taut_xy *xy, const char *style)
{
    int radius = strcmp(style, "fault") == 0 ? 9
                 : strcmp(style, "far") == 0 ? 6
                 : strcmp(style, "end") == 0 ? 5
                                             : 3;
    taut_text_format(out, "<circle class=\"%s\" r=\"%d\"", style, radius);
    add_position(out, canvas, xy, " cx=\"", "\" cy=\"");
    taut_text_add(out, "\"/>\n");
}

void taut_svg_named_point(taut_text *out, const taut_canvas *canvas, const taut_xy *xy,
                          const char *name, bool on_left)
{
    taut_svg_mark(out, canvas, xy, "end");
    taut_text_format(out, "<text class=\"label\" dx=\"%d\" dy=\"-6\"", on_left ? -14 : 7);
    add_position(out, canvas, xy, " x=\"", "\" y=\"");
    taut_text_format(out, "\">%s</text>\n", name);
}

void taut_svg_ends(taut_text *out, const taut_canvas *canvas, const taut_xy *s, const taut_xy *t)
{
    bool rightwards = fmpq_cmp(&s->x, &t->x) <= 0;
    taut_svg_named_point(out, canvas, s, "s", rightwards);
    taut_svg_named_point(out, canvas, t, "t", !rightwards);
}
