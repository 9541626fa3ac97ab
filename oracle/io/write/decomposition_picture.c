/* The events on the boundary by kind, or the maps on the two sides of one. */
#include "oracle/io/write/decomposition.h"

const char *const taut_cause_rgb[TAUT_CAUSE_KINDS] = {"#8a9099", "#2b7bd1", "#3f9b35",
                                                      "#d2352b", "#e07f10", "#8e24aa"};
const char *const taut_cause_colours[TAUT_CAUSE_KINDS] = {"grey", "blue",   "green",
                                                          "red",  "orange", "purple"};

void taut_svg_events(taut_text *out, const taut_canvas *canvas, const taut_decomposition *all)
{
    for (int kind = 0; kind < TAUT_CAUSE_KINDS; kind++)
        taut_text_format(out, "%s.%s{fill:%s}", kind ? "" : "<style>", taut_cause_names[kind],
                         taut_cause_rgb[kind]);
    taut_text_add(out, "</style>\n");
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < all->events.count; i++) {
        const taut_boundary_event *event = all->events.at[i];
        taut_source_edge_xy(&xy, taut_event_source_edge(all, event), event->at->low);
        taut_svg_mark(out, canvas, &xy, taut_cause_names[taut_event_kind(event)]);
    }
    taut_xy_clear(&xy);
}

static void add_overview(taut_text *out, taut_canvas *canvas, const taut_decomposition *all)
{
    taut_text caption = {0};
    taut_canvas_fit(canvas, TAUT_ONE_PANEL, false);
    taut_add_decomposition_summary(&caption, all, "; ", taut_cause_colours);
    taut_svg_begin(out, canvas, 1, caption.at);
    taut_svg_begin_panel(out, canvas, 0, all->domain->name);
    taut_svg_events(out, canvas, all);
    taut_svg_end_panel(out);
    taut_text_clear(&caption);
}

static void mark_causes(taut_text *out, const taut_canvas *canvas, taut_kernel *kernel,
                        const taut_boundary_event *event)
{
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < event->causes.count; i++) {
        const taut_certificate *cause = event->causes.at[i];
        taut_real_point t = {0};
        if (taut_cause_tie_point(&t, kernel, canvas->domain, cause, event->at)) {
            taut_xy_set_near(&xy, &t);
            taut_svg_mark(out, canvas, &xy, "fault");
        }
        for (int j = 0; cause->condition.kind == TAUT_CAUSE_ALIGNMENT && j < 2; j++) {
            taut_domain_vertex_xy(&xy, canvas->domain, cause->condition.lines[0][j]);
            taut_svg_mark(out, canvas, &xy, "fault");
        }
        taut_real_point_clear(&t);
    }
    taut_xy_clear(&xy);
}

/* The sources are the samples of the two cells, where the change is large enough to see. */
static taut_status add_sides(taut_text *out, taut_canvas *canvas, taut_context *context,
                             const taut_decomposition *all)
{
    const taut_boundary_event *event = taut_whole_event(all, context->options.event);
    taut_text caption = {0};
    taut_text_format(&caption, "Event %d, on edge %d at ", context->options.event, event->edge);
    taut_add_event_point(&caption, all, event);
    taut_text_format(&caption, ": %s, where the rings are. Bisectors red, extensions dotted.",
                     taut_cause_names[taut_event_kind(event)]);
    taut_canvas_fit(canvas, TAUT_TWO_PANELS, false);
    taut_svg_begin(out, canvas, 2, caption.at);
    taut_text_clear(&caption);
    for (int side = 0; side < 2; side++) {
        taut_xy *sample = taut_decomposition_sample(all, (size_t)event->cell + (size_t)side);
        taut_map *map = NULL;
        taut_status status = taut_map_find(&map, context, all->domain, sample, TAUT_TARGETS_DOMAIN);
        taut_xy_free(sample);
        TAUT_TRY(status);
        taut_svg_begin_panel(out, canvas, side, side ? "After" : "Before");
        taut_svg_map(out, canvas, map);
        mark_causes(out, canvas, &context->kernel, event);
        taut_svg_named_point(out, canvas, &map->s, "s", false);
        taut_svg_end_panel(out);
        taut_map_free(map);
    }
    return TAUT_OK;
}

taut_status taut_add_decomposition_picture(taut_text *out, taut_context *context,
                                           const taut_decomposition *all)
{
    taut_canvas canvas;
    taut_canvas_init(&canvas, all->domain);
    taut_status status = TAUT_OK;
    if (context->options.event < 0)
        add_overview(out, &canvas, all);
    else
        status = add_sides(out, &canvas, context, all);
    taut_svg_end(out);
    taut_canvas_clear(&canvas);
    return status;
}
