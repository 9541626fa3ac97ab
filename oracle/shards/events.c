/* A decomposition, whole or as a shard's part, and the merge of such parts. An event is an exact
 * zero of a certificate that rests on the maps of its whole obstacle edge. So a part holds it as it
 * is written, with a rational near it for pictures, and a merge only numbers it. For a source
 * anywhere, see tiles.c. */
#include "exact/support/invariant.h"
#include "oracle/base/parallel.h"
#include "oracle/domain/component.h"
#include "oracle/io/write/decomposition.h"
#include "oracle/shards/parts.h"

typedef struct {
    const taut_decomposition *share;
    taut_text *texts; /* by edge */
} job;

static void put_text(taut_text *data, taut_text *text)
{
    taut_put_span(data, taut_text_span(text));
    taut_text_clear(text);
}

static void put_event(taut_text *data, taut_context *context, const taut_decomposition *share,
                      const taut_boundary_event *event)
{
    taut_text text = {0};
    taut_put_number(data, event->is_proved);
    taut_put_span(data, taut_span_of(event->signature ? event->signature : ""));
    taut_put_number(data, (uint64_t)event->causes.count);
    for (int i = 0; i < event->causes.count; i++)
        taut_put_number(data, event->causes.at[i]->condition.kind);
    taut_add_event_head(&text, context, share, event);
    put_text(data, &text);
    taut_add_event_causes(&text, context, share, event);
    put_text(data, &text);
    taut_add_event_point(&text, share, event);
    put_text(data, &text);
}

/* Writing narrows the events' intervals, and a picture has them as they were found. */
static void put_edge(taut_context *worker, void *data, int number)
{
    job *j = data;
    const taut_edge_decomposition *edge = &j->share->edges[number];
    taut_text *out = &j->texts[number];
    taut_put_number(out, edge->is_stopped);
    taut_put_number(out, (uint64_t)edge->cells.count);
    for (int i = 0; i < edge->cells.count; i++) {
        taut_put_rational(out, &edge->cells.at[i].sample);
        char *signature = taut_edge_cell_signature(edge, i);
        taut_put_span(out, taut_span_of(signature));
        free(signature);
        if (i > 0)
            taut_put_rational(out, edge->events.at[i - 1].at->low);
    }
    for (int i = 0; i < edge->events.count; i++) {
        taut_boundary_event whole = edge->events.at[i];
        bool is_restored = taut_event_restore(&whole, &worker->kernel, edge);
        put_event(out, worker, j->share, &whole);
        if (is_restored)
            taut_event_release(&whole);
    }
}

static void put_edges(taut_text *data, taut_context *context, const taut_decomposition *share)
{
    int count = taut_edge_count(share->domain);
    job j = {share, TAUT_NEW(taut_text, count)};
    taut_parallel_for(context, count, 1, put_edge, &j);
    for (int number = 0; number < count; number++) {
        if (taut_shard_owns(share->shard, number))
            taut_text_add_bytes(data, j.texts[number].at, j.texts[number].size);
        taut_text_clear(&j.texts[number]);
    }
    free(j.texts);
}

static taut_status write_part(const taut_sink *sink, taut_context *context,
                              const taut_decomposition *share)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_decomposition_format(sink, context, share));
    taut_text data = {0};
    taut_put_domain(&data, share->domain);
    if (share->subdivision)
        taut_put_tiles(&data, share->subdivision, share->shard);
    else
        put_edges(&data, context, share);
    TAUT_TRY(taut_write_domain_part(sink, context, "decompose", share->domain, share->which,
                                    share->shard, &data));
    bool is_stopped = share->subdivision && share->subdivision->is_stopped;
    for (int number = 0; number < taut_edge_count(share->domain); number++)
        is_stopped = is_stopped || share->edges[number].is_stopped;
    return is_stopped ? TAUT_FAIL(context, TAUT_STOPPED,
                                  "undecided: the shard was stopped, and its part is partial")
                      : TAUT_OK;
}

taut_status taut_write_decomposition(const taut_sink *sink, taut_context *context,
                                     const taut_decomposition *decomposition)
{
    return decomposition->shard.count > 0
               ? write_part(sink, context, decomposition)
               : taut_write_whole_decomposition(sink, context, decomposition, NULL);
}

/* It must have the case's sections, for its changes to be read off. An event's may be empty. */
static char *get_signature(taut_reader *in, taut_case which, bool may_be_empty)
{
    char *signature = taut_get_string(in);
    const char *at = signature;
    bool is_sound = true;
    for (const char *section = which == TAUT_CASE_BP   ? "vec"
                               : which == TAUT_CASE_BB ? "ve"
                                                       : "v";
         is_sound && *section; section++) {
        is_sound = at[0] == *section && at[1] == ':';
        at += strcspn(at, ";");
        is_sound = is_sound && !*at == !section[1];
        at += *at == ';';
    }
    in->has_failed = in->has_failed || !(is_sound || (may_be_empty && !*signature));
    return signature;
}

/* A cause has its kind only. */
static taut_stored_item get_event(taut_boundary_event *event, taut_reader *in, taut_case which,
                                  const taut_certificate *kinds)
{
    event->is_proved = taut_get_below(in, 2);
    event->signature = get_signature(in, which, true);
    if (!*event->signature) {
        free(event->signature);
        event->signature = NULL;
    }
    for (int count = taut_get_count(in); count > 0; count--)
        TAUT_PUSH(&event->causes, &kinds[taut_get_below(in, TAUT_CAUSE_KINDS)]);
    taut_stored_item stored = {.json = taut_get_span(in)};
    stored.causes = taut_get_span(in);
    stored.text = taut_get_span(in);
    return stored;
}

static void get_edge(taut_edge_decomposition *edge, taut_stored_items *events, taut_reader *in,
                     taut_case which, const taut_certificate *kinds)
{
    edge->is_stopped = taut_get_below(in, 2);
    fmpq near = {0, 1};
    taut_entries entries;
    edge->signatures = taut_log_for(edge->source_edge.domain, which);
    taut_entries_init(&entries, &edge->signatures);
    for (int count = taut_get_count(in); edge->cells.count < count && !in->has_failed;) {
        TAUT_PUSH(&edge->cells, (taut_boundary_cell){{0, 1}, 0, 0});
        taut_get_rational(&TAUT_LAST(&edge->cells).sample, in);
        char *signature = get_signature(in, which, false);
        in->has_failed = in->has_failed || !taut_entries_set_all(&entries, signature);
        TAUT_LAST(&edge->cells).logged = taut_entries_log(&entries);
        free(signature);
        if (edge->cells.count == 1)
            continue;
        taut_get_rational(&near, in);
        TAUT_PUSH(&edge->events,
                  (taut_boundary_event){
                      .at = taut_zeros_add(&edge->given, TAUT_ZERO_RATIONAL, NULL, &near, &near)});
    }
    fmpq_clear(&near);
    taut_entries_clear(&entries);
    for (int i = 0; i < edge->events.count; i++)
        TAUT_PUSH(events, get_event(&edge->events.at[i], in, which, kinds));
}

/* The picture of one event needs its exact causes, so its edge is decomposed again. */
static taut_status redo_chosen_edge(taut_decomposition *all, taut_context *context)
{
    int before = context->options.event, number = 0;
    while (number < taut_edge_count(all->domain) && before >= all->edges[number].events.count)
        before -= all->edges[number++].events.count;
    if (before < 0 || number == taut_edge_count(all->domain))
        return TAUT_OK;
    taut_edge_decomposition_clear(&all->edges[number]);
    return taut_decompose_edge(&all->edges[number], context, all->which, NULL);
}

taut_status taut_merge_decomposition(const taut_sink *sink, taut_context *context,
                                     taut_parts *parts, const taut_domain *domain, taut_case which)
{
    int component;
    TAUT_TRY(taut_require_bounded(context, domain, "a decomposition"));
    TAUT_TRY(taut_choose_component(&component, context, domain, NULL));
    taut_certificate *kinds = TAUT_NEW(taut_certificate, TAUT_CAUSE_KINDS);
    for (int kind = 0; kind < TAUT_CAUSE_KINDS; kind++)
        kinds[kind].condition.kind = (taut_cause_kind)kind;
    taut_decomposition *all = taut_decomposition_new(domain, which);
    taut_stored_items stored = {0};
    taut_status status = TAUT_OK;
    if (taut_case_is_plane(which)) {
        const taut_plane_request request =
            taut_plane_request_for(context, domain, which, component);
        status = taut_merge_tiles(&all->subdivision, context, parts, &request, NULL);
    }
    for (int number = 0;
         status == TAUT_OK && !taut_case_is_plane(which) && number < taut_edge_count(domain);
         number++) {
        get_edge(&all->edges[number], &stored,
                 &parts->all.at[taut_owner_of(number, parts->all.count)].data, which, kinds);
        status = taut_poll(context);
    }
    if (status == TAUT_OK)
        status = taut_require_read(context, parts);
    if (status == TAUT_OK && sink->format == TAUT_FORMAT_SVG)
        status = redo_chosen_edge(all, context);
    taut_decomposition_number(all);
    /* The writer finds a stored event by its number. A picture reads none. */
    TAUT_INVARIANT(status != TAUT_OK || all->subdivision || sink->format == TAUT_FORMAT_SVG ||
                   stored.count == all->events.count);
    if (status == TAUT_OK)
        status = taut_write_whole_decomposition(sink, context, all, stored.at);
    TAUT_RELEASE(&stored);
    taut_decomposition_free(all);
    free(kinds);
    return status;
}
