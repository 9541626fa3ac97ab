/* A decomposition of the domain as text and JSON. */
#include "oracle/io/write/subdivision.h"

#include <stdatomic.h>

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

/* Whether its two sides have one signature, which differs on the curve itself. */
static bool is_touching(const taut_plane_curve *curve)
{
    taut_curve_edge first = curve->edges.at[0];
    return first.tile->edges.at[first.half_edge / 2].signature >= 0;
}

void taut_add_subdivision_summary(taut_text *out, const taut_subdivision *all,
                                  const char *separator, const char *const *colours)
{
    int kinds[TAUT_CAUSE_KINDS + 1] = {0}, touching = 0;
    for (int i = 0; i < all->curves.count; i++) {
        kinds[1 + taut_curve_kind(&all->curves.at[i])]++;
        touching += is_touching(&all->curves.at[i]);
    }
    taut_text_format(out, "case %s%s%d cells%s%d vertices%s%d curves: %d boundary",
                     taut_case_names[all->request.which], separator, all->cells.count, separator,
                     all->vertices.count, separator, all->curves.count, kinds[0]);
    for (int kind = 0; kind < TAUT_CAUSE_KINDS; kind++)
        if (kinds[1 + kind] > 0)
            taut_text_format(out, ", %d %s%s%s", kinds[1 + kind], taut_cause_names[kind],
                             colours ? " in " : "", colours ? colours[kind] : "");
    if (touching > 0)
        taut_text_format(out, "%s%d touching", separator, touching);
    if (all->undecided.count > 0)
        taut_text_format(out, "%s%d undecided (partial)", separator, all->undecided.count);
}

void taut_add_signature(taut_text *out, const char *before, char *signature, const char *after)
{
    if (signature)
        taut_text_format(out, "%s%s%s", before, signature, after);
    free(signature);
}

void taut_tile_corners(taut_xy corners[2], const taut_subdivision *all,
                       const taut_arrangement *tile)
{
    taut_point point;
    taut_point_init(&point);
    for (int i = 0; i < 2; i++) {
        taut_point_from_units(&point, all->request.domain, i ? tile->high : tile->low);
        taut_frame_leave(&corners[i], &all->request.domain->frame, &point);
    }
    taut_point_clear(&point);
}

static void add_number(taut_text *out, const char *key, int number)
{
    if (number < 0)
        taut_text_format(out, ",\"%s\":null", key);
    else
        taut_text_format(out, ",\"%s\":%d", key, number);
}

typedef struct {
    const taut_subdivision *all;
    atomic_bool *lacks_point;
} vertex_list;

/* The exact point is made and freed here, since all of them would outweigh the decomposition. An
 * item that stays empty cuts the list. */
static void add_vertex(taut_text *out, taut_context *context, const void *data, int index)
{
    const vertex_list *list = data;
    const taut_domain *domain = list->all->request.domain;
    const taut_plane_vertex *vertex = &list->all->vertices.at[index];
    taut_exact_point *exact =
        taut_exact_point_new(&context->kernel, domain, vertex->tile, vertex->name);
    if (!exact) {
        *list->lacks_point = true;
        return;
    }
    taut_real_point point = {0};
    taut_frame_leave_point(&point, &domain->frame, exact->at);
    taut_text_add(out, "{\"point\":");
    taut_add_json_point(out, &point, context->options.digits);
    taut_real_point_clear(&point);
    taut_exact_point_free(exact);
    for (int i = 0; i < vertex->half_curves.count; i++)
        taut_text_format(out, "%s%d", i ? "," : ",\"curves\":[", vertex->half_curves.at[i] / 2);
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
        taut_add_cause_members(out, all->request.domain, curve->causes.at[i]);
        taut_text_add_char(out, '}');
    }
    taut_text_add_char(out, ']');
    taut_add_signature(out, ",\"signature\":\"", taut_curve_signature(curve), "\"");
    taut_text_add_char(out, '}');
}

static void add_cell(taut_text *out, taut_context *context, const void *data, int index)
{
    const taut_subdivision *all = data;
    const taut_plane_cell *cell = &all->cells.at[index];
    taut_xy sample;
    taut_xy_init(&sample);
    taut_cell_xy(&sample, all, index);
    taut_text_add(out, "{\"sample\":");
    taut_add_json_xy(out, &sample);
    taut_xy_clear(&sample);
    if (!context->options.no_signatures)
        taut_add_signature(out, ",\"signature\":\"", taut_cell_signature(all, index), "\"");
    taut_text_add(out, ",\"boundary\":[");
    for (int i = 0; i < cell->half_curves.count; i++) {
        if (cell->half_curves.at[i] < 0)
            taut_text_add_char(out, ']');
        else
            taut_text_format(out, "%s%d",
                             i == 0                            ? "["
                             : cell->half_curves.at[i - 1] < 0 ? ",["
                                                               : ",",
                             cell->half_curves.at[i] / 2);
    }
    taut_text_add(out, "]}");
}

/* A point that was not located is a box of its own, unless there are others. */
static void add_remarks(taut_text *out, taut_context *context, const taut_subdivision *all,
                        const taut_xy *unlocated, bool is_cut)
{
    taut_text degeneracies = {0}, undecided = {0};
    for (int i = 0; i < all->curves.count; i++) {
        if (is_coincident(&all->curves.at[i]))
            taut_add_json_remark(&degeneracies, "coincident-curves", "curve", i);
        if (is_touching(&all->curves.at[i]))
            taut_add_json_remark(&degeneracies, "touching-curve", "curve", i);
    }
    taut_xys corners = {0};
    for (int i = 0; i < 2; i++)
        taut_xys_extend(&corners);
    for (int i = 0; i < all->undecided.count; i++) {
        const taut_arrangement *tile = all->undecided.at[i];
        taut_tile_corners(corners.at, all, tile);
        taut_text_format(&undecided, "%s{\"kind\":\"%s\",\"box\":", i ? "," : "",
                         tile->state == TAUT_TILE_OPEN ? "stopped" : "unsettled");
        taut_add_json_xys(&undecided, &corners);
        taut_text_add_char(&undecided, '}');
    }
    taut_xys_clear(&corners);
    for (int end = 0; unlocated && all->undecided.count == 0 && end < 2; end++) {
        taut_text_add(&undecided, end ? "," : "{\"kind\":\"unsettled\",\"box\":[");
        taut_add_json_xy(&undecided, unlocated);
        taut_text_add(&undecided, end ? "]}" : "");
    }
    taut_add_cut_remark(&undecided, context, is_cut);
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
    const taut_subdivision *all = decomposition->subdivision;
    if (!in_json && part != TAUT_DECOMPOSITION_VERTICES)
        taut_add_signature(out, "signature ",
                           part == TAUT_DECOMPOSITION_CELLS
                               ? taut_cell_signature(all, (int)index)
                               : taut_curve_signature(&all->curves.at[index]),
                           "\n");
    return TAUT_OK;
}

taut_status taut_add_subdivision(taut_text *out, const taut_sink *sink, taut_context *context,
                                 const taut_decomposition *decomposition)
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
        taut_text_format(out, "{\"case\":\"%s\"", taut_case_names[all->request.which]);
    } else {
        taut_add_subdivision_summary(out, all, "\n", NULL);
        taut_text_add_char(out, '\n');
    }
    taut_status located = add_location(out, in_json, context, decomposition);
    TAUT_TRY(located == TAUT_STOPPED ? TAUT_OK : located);
    atomic_bool lacks_point = false;
    const vertex_list vertices = {all, &lacks_point};
    const taut_json_list lists[] = {{"vertices", all->vertices.count, true, add_vertex, &vertices},
                                    {"curves", all->curves.count, false, add_curve, all},
                                    {"cells", all->cells.count, false, add_cell, all}};
    for (int i = 0; in_json && i < TAUT_COUNT_OF(lists); i++)
        TAUT_TRY(taut_write_json_list(out, sink, context, lists[i]));
    if (in_json)
        add_remarks(out, context, all, located == TAUT_OK ? NULL : context->options.locate,
                    lacks_point);
    TAUT_TRY(taut_emit_proved(sink, context, out));
    if (lacks_point) {
        TAUT_TRY(taut_check_stop(context));
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: a vertex has no exact point");
    }
    return all->undecided.count > 0 ? TAUT_OK : located;
}
