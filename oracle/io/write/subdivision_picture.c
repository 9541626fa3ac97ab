/* The curves of a decomposition of the domain, by kind. */
#include "oracle/io/write/subdivision.h"

/* Of the maps' unit, which is about the picture's size. */
#define TOLERANCE 0x1p-13

void taut_svg_curve(taut_text *out, const taut_canvas *canvas, const taut_subdivision *all,
                    const taut_plane_curve *curve)
{
    taut_unit_points points = {0};
    taut_curve_flatten(&points, curve, TOLERANCE);
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < points.count; i++) {
        taut_subdivision_leave(&xy, all, points.at[i]);
        taut_svg_position(out, canvas, &xy, i ? "L" : "M");
    }
    taut_xy_clear(&xy);
    TAUT_RELEASE(&points);
}

/* The more cells there are, the thinner the lines. */
static void add_curves(taut_text *out, const taut_canvas *canvas, const taut_subdivision *all)
{
    const char *width = all->cells.count > 3000 ? ".45" : all->cells.count > 300 ? ".8" : "1.2";
    for (int kind = 0; kind < TAUT_CAUSE_KINDS; kind++) {
        taut_text_format(
            out,
            "<path fill=\"none\" stroke=\"%s\" stroke-width=\"%s\" stroke-linecap=\"round\" d=\"",
            taut_cause_rgb[kind], width);
        for (int i = 0; i < all->curves.count && !taut_should_stop(); i++)
            if (taut_curve_kind(&all->curves.at[i]) == kind)
                taut_svg_curve(out, canvas, all, &all->curves.at[i]);
        taut_text_add(out, "\"/>\n");
    }
}

static void add_undecided_boxes(taut_text *out, const taut_canvas *canvas,
                                const taut_subdivision *all)
{
    taut_text_add(out, "<path fill=\"#0004\" stroke=\"#000\" stroke-width=\"4\" "
                       "stroke-linejoin=\"round\" stroke-opacity=\".4\" d=\"");
    taut_xys corners = {0};
    for (int i = 0; i < 2; i++)
        taut_xys_extend(&corners);
    for (int i = 0; i < all->undecided.count; i++) {
        taut_tile_corners(corners.at, all, all->undecided.at[i]);
        for (int k = 0; k < 4; k++)
            taut_svg_position(out, canvas,
                              &(taut_xy){corners.at[k == 1 || k == 2].x, corners.at[k / 2].y},
                              k ? "L" : "M");
        taut_text_add_char(out, 'Z');
    }
    taut_xys_clear(&corners);
    taut_text_add(out, "\"/>\n");
}

void taut_add_subdivision_picture(taut_text *out, const taut_options *options,
                                  const taut_subdivision *all)
{
    taut_canvas canvas;
    taut_text caption = {0};
    taut_canvas_init(&canvas, all->request.domain);
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, false);
    taut_add_subdivision_summary(&caption, all, "; ", taut_cause_colours);
    taut_svg_begin(out, &canvas, 1, caption.at);
    taut_svg_begin_panel(out, &canvas, 0, all->request.domain->name);
    add_curves(out, &canvas, all);
    if (all->undecided.count > 0)
        add_undecided_boxes(out, &canvas, all);
    if (options->locate)
        taut_svg_named_point(out, &canvas, options->locate, "s", false);
    taut_svg_end_panel(out);
    taut_svg_end(out);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
}
