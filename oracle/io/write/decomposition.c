/* A decomposition of the boundary as text or JSON. */
#include "oracle/io/write/subdivision.h"

#include "exact/decimal.h"

enum { LARGEST_SHOWN_DEGREE = 64 };

const char *const taut_cause_names[TAUT_CAUSE_KINDS] = {
    "alignment", "vertex-tie", "extension-tie", "three-way", "extension-three-way", "four-way"};

/* A cluster of zeros has bounds only. */
static void add_rough_place(taut_text *out, const taut_source_edge *source_edge,
                            const taut_zero *at, int digits)
{
    taut_xy ends[2];
    for (int i = 0; i < 2; i++) {
        taut_xy_init(&ends[i]);
        taut_source_edge_xy(&ends[i], source_edge, i ? at->high : at->low);
    }
    taut_add_json_bounds(out, at->low, at->high, digits);
    taut_text_add(out, ",\"point\":{\"x\":");
    taut_add_json_bounds(out, &ends[0].x, &ends[1].x, digits);
    taut_text_add(out, ",\"y\":");
    taut_add_json_bounds(out, &ends[0].y, &ends[1].y, digits);
    taut_text_add_char(out, '}');
    taut_xy_clear(&ends[0]);
    taut_xy_clear(&ends[1]);
}

void taut_add_event_place(taut_text *out, taut_kernel *kernel, const taut_decomposition *all,
                          const taut_boundary_event *event, int digits)
{
    taut_real at = {0};
    taut_real_point point = {0};
    taut_text_format(out, "\"edge\":%d,\"at\":", event->edge);
    if (taut_event_position(&at, &point, kernel, taut_event_source_edge(all, event), event->at)) {
        taut_add_json_real(out, &at, digits);
        taut_text_add(out, ",\"point\":");
        taut_add_json_point(out, &point, digits);
    } else {
        add_rough_place(out, taut_event_source_edge(all, event), event->at, digits);
    }
    taut_real_clear(&at);
    taut_real_point_clear(&point);
}

static void add_bends(taut_text *out, const taut_domain *domain, const taut_certificate *cause,
                      int path)
{
    const int *bends = NULL;
    taut_run run = taut_cause_bends(&bends, cause, path);
    taut_add_json_vertices(out, domain, bends + run.first, run.count);
}

void taut_add_cause_members(taut_text *out, const taut_domain *domain,
                            const taut_certificate *cause)
{
    taut_text_format(out, "\"kind\":\"%s\"", taut_cause_names[cause->condition.kind]);
    if (cause->condition.kind == TAUT_CAUSE_ALIGNMENT) {
        taut_text_add(out, ",\"points\":");
        add_bends(out, domain, cause, 0);
        return;
    }
    for (int path = 0; path < taut_condition_paths(&cause->condition); path++) {
        taut_text_add(out, path ? "," : ",\"paths\":[");
        add_bends(out, domain, cause, path);
    }
    taut_text_add_char(out, ']');
    if (cause->condition.vertex >= 0) {
        taut_xy xy;
        taut_xy_init(&xy);
        taut_domain_vertex_xy(&xy, domain, cause->condition.vertex);
        taut_text_add(out, ",\"vertex\":");
        taut_add_json_xy(out, &xy);
        taut_xy_clear(&xy);
    }
    for (int i = 0; i < 2 && cause->condition.lines[i][0] >= 0; i++) {
        taut_text_add(out, i ? "," : ",\"lines\":[");
        taut_add_json_vertices(out, domain, cause->condition.lines[i], 2);
    }
    taut_text_add(out, cause->condition.lines[0][0] >= 0 ? "]" : "");
}

static void add_cause(taut_text *out, taut_context *context, const taut_domain *domain,
                      const taut_certificate *cause, taut_zero *at)
{
    taut_text_add_char(out, '{');
    taut_add_cause_members(out, domain, cause);
    if (cause->condition.kind != TAUT_CAUSE_ALIGNMENT) {
        taut_real_point t = {0};
        bool meets = taut_cause_tie_point(&t, &context->kernel, domain, cause, at);
        taut_text_add(out, ",\"t\":");
        taut_add_json_point(out, meets ? &t : NULL, context->options.digits);
        taut_real_point_clear(&t);
    }
    taut_text_add_char(out, '}');
}

static void add_minimal_polynomial(taut_text *out, taut_kernel *kernel, taut_zero *at)
{
    fmpz_poly_t minimal;
    fmpz_poly_init(minimal);
    bool known =
        taut_zero_minimal(minimal, at, kernel) && fmpz_poly_degree(minimal) <= LARGEST_SHOWN_DEGREE;
    taut_text_add(out, known ? ",\"minpoly\":[" : ",\"minpoly\":null");
    for (slong i = 0; known && i < minimal->length; i++) {
        taut_decimal_add_integer(out, minimal->coeffs + i);
        taut_text_add(out, i + 1 < minimal->length ? "," : "]");
    }
    fmpz_poly_clear(minimal);
}

static void add_entry(taut_text *out, const char *key, taut_span entry)
{
    taut_text_format(out, ",\"%s\":", key);
    if (entry.size > 0)
        taut_add_json_string(out, entry);
    else
        taut_text_add(out, "null");
}

static void add_changes(taut_text *out, const taut_decomposition *all,
                        const taut_boundary_event *event)
{
    taut_changes changes;
    taut_changes_init(&changes, all, event);
    taut_text_add(out, ",\"change\":[");
    for (int i = 0; i < changes.list.count; i++) {
        taut_change change = changes.list.at[i];
        taut_text_format(out, "%s{\"part\":\"%c\"", i ? "," : "", change.part);
        if (change.index >= 0)
            taut_text_format(out, ",\"index\":%d", change.index);
        add_entry(out, "before", change.before);
        add_entry(out, event->signature ? "at" : "after", change.after);
        taut_text_add_char(out, '}');
    }
    taut_text_add_char(out, ']');
    taut_changes_clear(&changes);
}

void taut_add_event_head(taut_text *out, taut_context *context, const taut_decomposition *all,
                         const taut_boundary_event *event)
{
    taut_add_event_place(out, &context->kernel, all, event, context->options.digits);
    if (context->options.minpoly)
        add_minimal_polynomial(out, &context->kernel, event->at);
}

void taut_add_event_causes(taut_text *out, taut_context *context, const taut_decomposition *all,
                           const taut_boundary_event *event)
{
    for (int i = 0; i < event->causes.count; i++) {
        taut_text_add(out, i ? "," : "");
        add_cause(out, context, all->domain, event->causes.at[i], event->at);
    }
}

typedef struct {
    const taut_decomposition *all;
    const taut_stored_item *stored;
} event_list;

static void add_event(taut_text *out, taut_context *context, const void *data, int index)
{
    const event_list *list = data;
    const taut_decomposition *all = list->all;
    taut_boundary_event whole = *all->events.at[index], *event = &whole;
    bool is_restored = taut_event_restore(event, &context->kernel, &all->edges[event->edge]);
    taut_text_add_char(out, '{');
    if (list->stored)
        taut_add_stored(out, list->stored[index].json);
    else
        taut_add_event_head(out, context, all, event);
    taut_text_format(out, ",\"cells\":[%d,%d],\"causes\":[", event->cell, event->cell + 1);
    if (list->stored)
        taut_add_stored(out, list->stored[index].causes);
    else
        taut_add_event_causes(out, context, all, event);
    taut_text_add_char(out, ']');
    add_changes(out, all, event);
    taut_text_add_char(out, '}');
    if (is_restored)
        taut_event_release(event);
}

static void add_cell(taut_text *out, taut_context *context, const void *data, int index)
{
    const taut_decomposition *all = data;
    taut_xy *sample = taut_decomposition_sample(all, (size_t)index);
    taut_text_format(out, "{\"edge\":%d,\"sample\":", all->cells.at[index]->edge);
    taut_add_json_xy(out, sample);
    char *signature =
        context->options.no_signatures ? NULL : taut_boundary_cell_signature(all, index);
    if (signature)
        taut_text_format(out, ",\"signature\":\"%s\"", signature);
    taut_text_add_char(out, '}');
    free(signature);
    taut_xy_free(sample);
}

static void add_remarks(taut_text *out, taut_context *context, const taut_decomposition *all)
{
    taut_text degeneracies = {0}, undecided = {0};
    for (int number = 0; number < taut_edge_count(all->domain); number++)
        if (all->edges[number].is_stopped)
            taut_add_json_remark(&undecided, "stopped", "edge", number);
    for (int i = 0; i < all->events.count; i++) {
        const taut_boundary_event *event = all->events.at[i];
        if (!event->is_proved)
            taut_add_json_remark(&undecided, "unproved-event", "event", i);
        if (event->is_proved && event->causes.count > 1)
            taut_add_json_remark(&degeneracies, "coincident-events", "event", i);
        if (event->is_proved && event->signature)
            taut_add_json_remark(&degeneracies, "touching-event", "event", i);
    }
    taut_add_cut_remark(&undecided, context, false);
    taut_end_json_result(out, &degeneracies, &undecided);
}

static taut_status write_json(taut_text *out, const taut_sink *sink, taut_context *context,
                              const taut_decomposition *all, const taut_stored_item *stored)
{
    taut_text_format(out, "{\"case\":\"%s\"", taut_case_names[all->which]);
    const event_list events = {all, stored};
    const taut_json_list lists[] = {{"events", all->events.count, true, add_event, &events},
                                    {"cells", all->cells.count, false, add_cell, all}};
    for (int i = 0; i < TAUT_COUNT_OF(lists); i++)
        TAUT_TRY(taut_write_json_list(out, sink, context, lists[i]));
    add_remarks(out, context, all);
    return taut_emit_proved(sink, context, out);
}

taut_cause_kind taut_event_kind(const taut_boundary_event *event)
{
    taut_cause_kind kind = TAUT_CAUSE_FOUR_WAY;
    for (int i = 0; i < event->causes.count; i++)
        kind = FLINT_MIN(kind, event->causes.at[i]->condition.kind);
    return kind;
}

void taut_add_decomposition_summary(taut_text *out, const taut_decomposition *all,
                                    const char *separator, const char *const *colours)
{
    int kinds[TAUT_CAUSE_KINDS] = {0}, coincident = 0, touching = 0;
    for (int i = 0; i < all->events.count; i++) {
        kinds[taut_event_kind(all->events.at[i])]++;
        coincident += all->events.at[i]->causes.count > 1;
        touching += all->events.at[i]->signature != NULL;
    }
    taut_text_format(out, "case %s%s%d cells%s%d events", taut_case_names[all->which], separator,
                     all->cells.count, separator, all->events.count);
    for (int kind = 0, listed = 0; kind < TAUT_CAUSE_KINDS; kind++)
        if (kinds[kind] > 0)
            taut_text_format(out, "%s%d %s%s%s", listed++ ? ", " : ": ", kinds[kind],
                             taut_cause_names[kind], colours ? " in " : "",
                             colours ? colours[kind] : "");
    if (coincident + touching > 0)
        taut_text_format(out, "%s%d coincident, %d touching", separator, coincident, touching);
    size_t undecided = taut_decomposition_count(all, TAUT_DECOMPOSITION_UNDECIDED);
    if (undecided > 0)
        taut_text_format(out, "%s%zu undecided (partial)", separator, undecided);
}

static void add_text_event(taut_text *out, const taut_decomposition *all,
                           const taut_stored_item *stored, int index)
{
    const taut_boundary_event *event = all->events.at[index];
    taut_text_format(out, "event %d on edge %d at ", index, event->edge);
    if (stored)
        taut_add_stored(out, stored[index].text);
    else
        taut_add_event_point(out, all, event);
    for (int i = 0; i < event->causes.count; i++)
        taut_text_format(out, "%s%s", i ? ", " : ": ",
                         taut_cause_names[event->causes.at[i]->condition.kind]);
    taut_text_add(out, event->is_proved ? "\n" : " (undecided)\n");
}

static taut_status add_result(taut_text *out, const taut_sink *sink, taut_context *context,
                              const taut_decomposition *all, const taut_stored_item *stored)
{
    int chosen = context->options.event;
    if (chosen >= all->events.count)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "--event %d: there are %d events, from 0", chosen,
                         all->events.count);
    if (all->subdivision)
        return taut_add_subdivision(out, sink, context, all);
    if (sink->format == TAUT_FORMAT_JSON)
        return write_json(out, sink, context, all, stored);
    if (sink->format == TAUT_FORMAT_SVG)
        return taut_add_decomposition_picture(out, context, all);
    taut_add_decomposition_summary(out, all, "\n", NULL);
    taut_text_add_char(out, '\n');
    for (int i = 0; i < all->events.count; i++) {
        if (!context->options.all && i != chosen)
            continue;
        TAUT_TRY(taut_emit(sink, context, out));
        TAUT_TRY(taut_poll(context));
        add_text_event(out, all, stored, i);
    }
    return TAUT_OK;
}

taut_status taut_require_decomposition_format(const taut_sink *sink, taut_context *context,
                                              const taut_decomposition *decomposition)
{
    unsigned formats = TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(SVG);
    return taut_require_format(sink, context,
                               formats | (decomposition->subdivision ? TAUT_AS(GEOJSON) : 0),
                               "a decomposition");
}

taut_status taut_write_whole_decomposition(const taut_sink *sink, taut_context *context,
                                           const taut_decomposition *decomposition,
                                           const taut_stored_item *stored)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_decomposition_format(sink, context, decomposition));
    taut_text out = {0};
    taut_status status = add_result(&out, sink, context, decomposition, stored);
    if (status == TAUT_OK)
        status = taut_emit(sink, context, &out);
    taut_text_clear(&out);
    if (status == TAUT_OK && taut_decomposition_count(decomposition, TAUT_DECOMPOSITION_UNDECIDED))
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: the decomposition is partial");
    return status;
}
