/* Lines of sight and views in each format. */
#include "oracle/io/write/results.h"

#include "oracle/visibility/view.h"

static void edge_ends(taut_xys *ends, const taut_domain *domain, int edge)
{
    taut_domain_vertex_xy(taut_xys_extend(ends), domain, taut_edge_from(domain, edge));
    taut_domain_vertex_xy(taut_xys_extend(ends), domain, taut_edge_to(domain, edge));
}

void taut_add_user_obstruction_members(taut_text *out, const taut_domain *domain,
                                       const taut_user_obstruction *found)
{
    static const char *const kinds[] = {[TAUT_CROSSES_EDGE] = "edge",
                                        [TAUT_LEAVES_AT_VERTEX] = "vertex",
                                        [TAUT_PASSES_PINCH] = "pinch"};
    taut_xys ends = {0};
    edge_ends(&ends, domain, found->obstruction.edge);
    taut_text_format(out, "\"kind\":\"%s\",\"at\":", kinds[found->obstruction.kind]);
    taut_add_json_xy(out, &found->at);
    taut_text_add(out, ",\"edge\":");
    taut_add_json_xys(out, &ends);
    taut_text_add(out, ",\"edge_name\":\"");
    taut_domain_add_edge_name(out, domain, found->obstruction.edge);
    taut_text_add_char(out, '"');
    taut_xys_clear(&ends);
}

void taut_svg_user_obstruction(taut_text *out, const taut_canvas *canvas,
                               const taut_user_obstruction *found)
{
    if (found->obstruction.kind == TAUT_CLEAR)
        return;
    taut_xys ends = {0};
    if (found->obstruction.kind != TAUT_PASSES_PINCH)
        edge_ends(&ends, canvas->domain, found->obstruction.edge);
    taut_svg_polyline(out, canvas, ends.at, ends.count, "edge");
    taut_svg_mark(out, canvas, &found->at, "fault");
    taut_xys_clear(&ends);
}

static void add_line_of_sight_text(taut_text *out, const taut_domain *domain,
                                   const taut_user_obstruction *found)
{
    if (found->obstruction.kind == TAUT_CLEAR) {
        taut_text_add(out, "yes");
        return;
    }
    taut_text_add(out, "no: the segment ");
    taut_user_obstruction_describe(out, domain, found);
}

static void add_line_of_sight_picture(taut_text *out, const taut_domain *domain,
                                      const taut_xy ends[2], const taut_user_obstruction *found)
{
    taut_canvas canvas;
    taut_canvas_init(&canvas, domain);
    taut_canvas_focus(&canvas, &ends[0]);
    taut_canvas_focus(&canvas, &ends[1]);
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, true);
    taut_text caption = {0};
    taut_text_add(&caption, "Visible? ");
    add_line_of_sight_text(&caption, domain, found);
    taut_svg_begin(out, &canvas, 1, caption.at);
    taut_svg_begin_panel(out, &canvas, 0, domain->name);
    taut_svg_user_obstruction(out, &canvas, found);
    taut_svg_polyline(out, &canvas, ends, 2,
                      found->obstruction.kind == TAUT_CLEAR ? "path" : "wrong");
    taut_svg_ends(out, &canvas, &ends[0], &ends[1]);
    taut_svg_end_panel(out);
    taut_svg_end(out);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
}

static void add_line_of_sight(taut_text *out, taut_format format, const taut_domain *domain,
                              const taut_xy ends[2], const taut_user_obstruction *found)
{
    bool visible = found->obstruction.kind == TAUT_CLEAR;
    if (format == TAUT_FORMAT_SVG) {
        add_line_of_sight_picture(out, domain, ends, found);
        return;
    }
    if (format == TAUT_FORMAT_TEXT) {
        add_line_of_sight_text(out, domain, found);
    } else if (format == TAUT_FORMAT_CSV) {
        taut_text_add(out, "sx,sy,tx,ty,visible\n");
        for (int i = 0; i < 2; i++) {
            taut_add_csv_xy(out, &ends[i]);
            taut_text_add_char(out, ',');
        }
        taut_text_add(out, visible ? "true" : "false");
    } else if (visible) {
        taut_text_add(out, "{\"visible\":true}");
    } else {
        taut_text_add(out, "{\"visible\":false,\"witness\":{");
        taut_add_user_obstruction_members(out, domain, found);
        taut_text_add(out, "}}");
    }
    taut_text_add_char(out, '\n');
}

taut_status taut_write_visible(const taut_sink *sink, taut_context *context,
                               const taut_domain *domain, const taut_xy *s, const taut_xy *t)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_format(sink, context,
                                 TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(CSV) | TAUT_AS(SVG),
                                 "a line of sight"));
    taut_query query;
    taut_status status = taut_query_init(&query, context, domain, s, t);
    if (status == TAUT_OK) {
        const taut_xy ends[2] = {*s, *t}; /* borrowed */
        taut_text out = {0};
        taut_user_obstruction found;
        taut_user_obstruction_init(&found);
        int wedge = -1;
        taut_user_obstruction_find(&found, &wedge, &context->kernel, query.domain, &query.s,
                                   query.t.point);
        add_line_of_sight(&out, sink->format, domain, ends, &found);
        taut_user_obstruction_clear(&found);
        status = taut_emit(sink, context, &out);
    }
    taut_query_clear(&query);
    return status;
}

static void add_view_picture(taut_text *out, const taut_view *view)
{
    taut_canvas canvas;
    taut_canvas_init(&canvas, view->domain);
    taut_canvas_focus_all(&canvas, &view->corners);
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, true);
    taut_text caption = {0};
    taut_add_count(&caption, taut_view_vertex_count(view), "vertex is", "vertices are");
    taut_text_add(&caption, " visible from ");
    taut_xy_add_brief(&caption, &view->s);
    taut_svg_begin(out, &canvas, 1, caption.at);
    taut_svg_begin_panel(out, &canvas, 0, view->domain->name);
    taut_svg_polyline(out, &canvas, view->corners.at, view->corners.count, "view");
    for (int i = 0; i < view->vertices.count; i++)
        taut_svg_mark(out, &canvas, &view->vertices.at[i], "seen");
    taut_svg_named_point(out, &canvas, &view->s, "s", false);
    taut_svg_end_panel(out);
    taut_svg_end(out);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
}

taut_status taut_write_view(const taut_sink *sink, taut_context *context, const taut_view *view)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_format(sink, context,
                                 TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(GEOJSON) | TAUT_AS(SVG),
                                 "a visibility polygon"));
    bool clipped = view->domain->unbounded;
    if (clipped)
        taut_note(context, "the domain is unbounded, so the polygon is cut off by a box");
    taut_text out = {0};
    if (sink->format == TAUT_FORMAT_SVG) {
        add_view_picture(&out, view);
    } else if (sink->format == TAUT_FORMAT_TEXT) {
        taut_text_add(&out, "polygon  ");
        taut_add_text_xys(&out, &view->corners);
        taut_text_add(&out, "\nvertices ");
        taut_add_text_xys(&out, &view->vertices);
        taut_text_add_char(&out, '\n');
    } else if (sink->format == TAUT_FORMAT_JSON) {
        taut_text_add(&out, "{\"polygon\":");
        taut_add_json_xys(&out, &view->corners);
        taut_text_add(&out, ",\"vertices\":");
        taut_add_json_xys(&out, &view->vertices);
        taut_text_add(&out, clipped ? ",\"clipped\":true}\n" : "}\n");
    } else {
        taut_text_add(&out, "{\"type\":\"Feature\",\"properties\":{\"vertices\":");
        taut_add_json_xys(&out, &view->vertices);
        taut_text_add(&out, "},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[");
        taut_add_geojson_positions(&out, &view->corners, true);
        taut_text_add(&out, "]}}\n");
    }
    return taut_emit(sink, context, &out);
}
