/* The parts of a verdict on the whole domain: its events, its diameter or its centre. */
#include "oracle/io/write/decomposition.h"
#include "oracle/io/write/pairs.h"

void taut_add_domain_expected(taut_text *out, const taut_options *options,
                              const taut_verdict *verdict)
{
    if (verdict->pairs)
        taut_add_pairs_members(out, options, verdict->pairs);
    else
        taut_text_format(out, "\"case\":\"%s\",\"count\":%d",
                         taut_case_names[verdict->claim->which],
                         verdict->decomposition->events.count);
}

void taut_add_domain_witness(taut_text *out, const taut_verdict *verdict, int digits)
{
    const taut_decomposition *all = verdict->decomposition;
    if (verdict->reason == TAUT_MISSING_EVENT) {
        const taut_boundary_event *event = all->events.at[verdict->wrong_event];
        taut_add_event_place(out, &(taut_kernel){.filters = true}, all,
                             taut_whole_event(all, verdict->wrong_event), digits);
        taut_text_format(out, ",\"kind\":\"%s\"", taut_cause_names[taut_event_kind(event)]);
    } else if (verdict->reason == TAUT_SPURIOUS_EVENT) {
        taut_text_format(out, "\"index\":%d,\"claimed\":", verdict->wrong_event);
        taut_add_json_xy(out, &verdict->claim->path.at[verdict->wrong_event]);
    }
    if (!verdict->pairs)
        return;
    for (int end = 0; end < 2; end++) {
        taut_text_add(out, end ? ",\"t\":" : "\"s\":");
        taut_add_json_point(out, &verdict->pairs->entries.at[0].ends[end], digits);
    }
    taut_text_add(out, ",\"distance\":");
    taut_add_json_real(out, &verdict->pairs->value, digits);
    if (taut_verdict_claimed_distance(verdict)) {
        taut_text_add(out, ",\"claimed_distance\":");
        taut_add_json_real(out, taut_verdict_claimed_distance(verdict), digits);
    }
}

void taut_add_domain_value(taut_text *out, const taut_verdict *verdict)
{
    if (verdict->pairs)
        taut_real_add_approx(out, &verdict->pairs->value);
    else
        taut_text_format(out, "%d", verdict->decomposition->events.count);
}

void taut_svg_domain_claim(taut_text *out, const taut_canvas *canvas, const taut_verdict *verdict)
{
    const taut_claim *claim = verdict->claim;
    for (int i = 0; i < claim->path.count; i++)
        taut_svg_mark(out, canvas, &claim->path.at[i], "seen");
    if (verdict->reason == TAUT_SPURIOUS_EVENT)
        taut_svg_mark(out, canvas, &claim->path.at[verdict->wrong_event], "fault");
    if (verdict->shortest)
        taut_svg_polyline(out, canvas, verdict->shortest->points.at,
                          verdict->shortest->points.count,
                          verdict->outcome == TAUT_REFUTED ? "wrong" : "path");
    if (verdict->farthest)
        taut_svg_farthest(out, canvas, verdict->farthest->map, verdict->farthest);
    if (claim->has_point && claim->kind == TAUT_QUERY_CENTER)
        taut_svg_named_point(out, canvas, &claim->s, "c", false);
    else if (claim->has_point)
        taut_svg_ends(out, canvas, &claim->s, &claim->t);
}

void taut_svg_domain_answer(taut_text *out, const taut_canvas *canvas, const taut_verdict *verdict)
{
    if (verdict->pairs)
        taut_svg_pairs(out, canvas, verdict->pairs);
    if (!verdict->decomposition)
        return;
    taut_svg_events(out, canvas, verdict->decomposition);
    if (verdict->reason != TAUT_MISSING_EVENT)
        return;
    const taut_boundary_event *event = verdict->decomposition->events.at[verdict->wrong_event];
    taut_xy xy;
    taut_xy_init(&xy);
    taut_source_edge_xy(&xy, taut_event_source_edge(verdict->decomposition, event), event->at->low);
    taut_svg_mark(out, canvas, &xy, "fault");
    taut_xy_clear(&xy);
}
