/* A decomposition of the domain as text and JSON. */
#include "oracle/io/write/subdivision.h"

const char *taut_curve_kind_name(const taut_plane_curve *curve)
{
    return taut_curve_kind(curve) < 0 ? "boundary" : taut_cause_names[taut_curve_kind(curve)];
}

/* Whether it has causes that would separate, were the domain moved a little. Two alignments do if
 * they have more than two vertices. */
static bool is_coincident(const taut_plane_curve *curve)
{
    return curve->causes.count > 1;
}

void taut_add_subdivision_summary(taut_text *out, const taut_subdivision *all,
                                  const char *separator, const char *const *colours)
{
    int kinds[TAUT_CAUSE_KINDS + 1] = {0};
    for (int i = 0; i < all->curves.count; i++)
        kinds[1 + taut_curve_kind(&all->curves.at[i])]++;
    taut_text_format(out, "case %s%s%d cells%s%d vertices%s%d curves: %d boundary",
                     taut_case_names[all->which], separator, all->cells.count, separator,
                     all->vertices.count, separator, all->curves.count, kinds[0]);
    for (int kind = 0; kind < TAUT_CAUSE_KINDS; kind++)
        if (kinds[1 + kind] > 0)
            taut_text_format(out, ", %d %s%s%s", kinds[1 + kind], taut_cause_names[kind],
                             colours ? " in " : "", colours ? colours[kind] : "");
    if (all->unsettled.count > 0)
        taut_text_format(out, "%s%d undecided (partial)", separator, all->unsettled.count);
}

static void add_number(taut_text *out, const char *key, int number)
{
    if (number < 0)
        taut_text_format(out, ",\"%s\":null", key);
    else
        taut_text_format(out, ",\"%s\":%d", key, number);
}

void taut_add_json_junction(taut_text *out, const taut_subdivision *all,
                            const taut_junction *junction, int digits)
{
    taut_real_point point = {0};
    taut_frame_leave_point(&point, &all->chart.domain->frame, junction->s.at);
    taut_add_json_point(out, &point, digits);
    taut_real_point_clear(&point);
}

typedef struct {
    const taut_subdivision *all;
    const taut_stored_item *stored;
} vertex_list;

static void add_vertex(taut_text *out, taut_context *context, const void *data, int index)
{
    const vertex_list *list = data;
    const taut_subdivision *all = list->all;
    const taut_plane_vertex *vertex = &all->vertices.at[index];
    taut_text_add(out, "{\"point\":");
    if (list->stored)
        taut_add_stored(out, list->stored[index].json);
    else
        taut_add_json_junction(out, all, vertex->plot->junction, context->options.digits);
    for (int i = 0; i < vertex->sides.count; i++)
        taut_text_format(out, "%s%d", i ? "," : ",\"curves\":[", vertex->sides.at[i] / 2);
    taut_text_add(out, "]}");
}

static void add_curve(taut_text *out, taut_context *context, const void *data, int index)
{
    (void)context;
    const taut_subdivision *all = data;
    const taut_plane_curve *curve = &all->curves.at[index];
    taut_text_format(out, "{\"kind\":\"%s\"", taut_curve_kind_name(curve));
    add_number(out, "from", curve->ends[0]);
    add_number(out, "to", curve->ends[1]);
    add_number(out, "left", curve->cells[0]);
    add_number(out, "right", curve->cells[1]);
    taut_text_add(out, ",\"causes\":[");
    for (int i = 0; i < curve->causes.count; i++) {
        taut_text_add(out, i ? ",{" : "{");
        taut_add_cause_members(out, all->chart.domain, curve->causes.at[i]);
        taut_text_add_char(out, '}');
    }
    taut_text_add(out, "]}");
}

static void add_cell(taut_text *out, taut_context *context, const void *data, int index)
{
    (void)context;
    const taut_subdivision *all = data;
    const taut_plane_cell *cell = &all->cells.at[index];
    taut_text_add(out, "{\"sample\":");
    taut_add_json_xy(out, &cell->sample);
    taut_text_format(out, ",\"signature\":\"%s\",\"boundary\":[", cell->signature);
    for (int i = 0; i < cell->sides.count; i++) {
        if (cell->sides.at[i] < 0)
            taut_text_add_char(out, ']');
        else
            taut_text_format(out, "%s%d",
                             i == 0                      ? "["
                             : cell->sides.at[i - 1] < 0 ? ",["
                                                         : ",",
                             cell->sides.at[i] / 2);
    }
    taut_text_add(out, "]}");
}

/* A point that was not located is a box of its own, unless there are others. */
static void add_remarks(taut_text *out, taut_context *context, const taut_subdivision *all,
                        const taut_xy *unlocated)
{
    taut_text degeneracies = {0}, undecided = {0};
    for (int i = 0; i < all->curves.count; i++)
        if (is_coincident(&all->curves.at[i]))
            taut_add_json_remark(&degeneracies, "coincident-curves", "curve", i);
    taut_xy corner;
    taut_xy_init(&corner);
    for (int i = 0; i < all->unsettled.count; i++) {
        const taut_plot *box = all->unsettled.at[i];
        taut_text_format(&undecided, "%s{\"kind\":\"%s\",\"box\":", i ? "," : "",
                         all->is_stopped ? "stopped" : "unsettled");
        for (int end = 0; end < 2; end++) {
            const double *at = end ? box->high : box->low;
            taut_area place = taut_area_at(at[0], at[1]);
            taut_subdivision_leave(&corner, all, &place);
            taut_text_add_char(&undecided, end ? ',' : '[');
            taut_add_json_xy(&undecided, &corner);
        }
        taut_text_add(&undecided, "]}");
    }
    taut_xy_clear(&corner);
    for (int end = 0; unlocated && all->unsettled.count == 0 && end < 2; end++) {
        taut_text_add(&undecided, end ? "," : "{\"kind\":\"unsettled\",\"box\":[");
        taut_add_json_xy(&undecided, unlocated);
        taut_text_add(&undecided, end ? "]}" : "");
    }
    taut_add_cut_remark(&undecided, context);
    taut_end_json_result(out, &degeneracies, &undecided);
}

static taut_status add_location(taut_text *out, bool in_json, taut_context *context,
                                const taut_decomposition *decomposition)
{
    taut_decomposition_part part;
    size_t index;
    if (!context->options.locate)
        return TAUT_OK;
    taut_status status =
        taut_decomposition_locate(&part, &index, context, decomposition, context->options.locate);
    if (status != TAUT_OK) {
        taut_text_add(out, in_json ? ",\"location\":null" : "location undecided\n");
        return status;
    }
    const char *name = part == TAUT_DECOMPOSITION_CELLS    ? "cell"
                       : part == TAUT_DECOMPOSITION_CURVES ? "curve"
                                                           : "vertex";
    taut_text_format(out, in_json ? ",\"location\":{\"%s\":%zu}" : "location %s %zu\n", name,
                     index);
    if (!in_json && part == TAUT_DECOMPOSITION_CELLS)
        taut_text_format(out, "signature %s\n",
                         decomposition->subdivision->cells.at[index].signature);
    return TAUT_OK;
}

taut_status taut_add_subdivision(taut_text *out, const taut_sink *sink, taut_context *context,
                                 const taut_decomposition *decomposition,
                                 const taut_stored_item *stored)
{
    const taut_subdivision *all = decomposition->subdivision;
    if (sink->format == TAUT_FORMAT_GEOJSON)
        return taut_add_subdivision_features(out, sink, context, all);
    if (sink->format == TAUT_FORMAT_SVG) {
        taut_add_subdivision_picture(out, &context->options, all);
        return TAUT_OK;
    }
    bool in_json = sink->format == TAUT_FORMAT_JSON;
    if (in_json) {
        taut_text_format(out, "{\"case\":\"%s\"", taut_case_names[all->which]);
    } else {
        taut_add_subdivision_summary(out, all, "\n", NULL);
        taut_text_add_char(out, '\n');
    }
    taut_status located = add_location(out, in_json, context, decomposition);
    TAUT_TRY(located == TAUT_STOPPED ? TAUT_OK : located);
    const vertex_list vertices = {all, stored};
    const taut_json_list lists[] = {{"vertices", all->vertices.count, true, add_vertex, &vertices},
                                    {"curves", all->curves.count, false, add_curve, all},
                                    {"cells", all->cells.count, false, add_cell, all}};
    for (int i = 0; in_json && i < TAUT_COUNT_OF(lists); i++)
        TAUT_TRY(taut_write_json_list(out, sink, context, lists[i]));
    if (in_json)
        add_remarks(out, context, all, located == TAUT_OK ? NULL : context->options.locate);
    TAUT_TRY(taut_emit_proved(sink, context, out));
    return all->unsettled.count > 0 ? TAUT_OK : located;
}
