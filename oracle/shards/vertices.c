/* The part of an envelope: its vertices as they are written, and the plots that its edges lie on.
 */
#include "exact/support/sort.h"
#include "oracle/io/write/pairs.h"
#include "oracle/shards/parts.h"

static void put_entry(taut_text *data, const taut_options *options, const taut_pairs *share,
                      int index)
{
    const taut_entry *entry = &share->entries.at[index];
    taut_text text = {0};
    taut_xy near;
    taut_xy_init(&near);
    taut_put_number(data, (uint64_t)entry->pair->unit);
    for (int v = 0; v < 4; v++)
        taut_put_double(data, entry->nearest[v]);
    taut_put_number(data, taut_entry_ties(entry));
    taut_put_number(data, taut_entry_has_extra_paths(entry));
    for (int end = 0; end < 2; end++) {
        taut_xy_set_near(&near, &entry->ends[end]);
        taut_put_rational(data, &near.x);
        taut_put_rational(data, &near.y);
    }
    for (int as_json = 0; as_json < 2; as_json++) {
        (as_json ? taut_add_json_entry : taut_add_text_entry)(&text, options, share, index);
        taut_put_span(data, taut_text_span(&text));
        taut_text_clear(&text);
    }
    taut_xy_clear(&near);
}

static void put_places(taut_text *data, const taut_undecided_boxes *places)
{
    taut_put_number(data, (uint64_t)places->count);
    for (const taut_undecided_box *it = places->at; it < places->at + places->count; it++) {
        taut_put_number(data, (uint64_t)it->unit);
        for (int v = 0; v < 4; v++)
            taut_put_double(data, (v / 2 ? it->t : it->s)[v % 2]);
    }
}

taut_status taut_write_envelope_part(const taut_sink *sink, taut_context *context,
                                     const taut_pairs *share)
{
    taut_text data = {0};
    taut_put_domain(&data, share->space.domain);
    taut_put_number(&data, share->is_stopped);
    taut_put_number(&data, (uint64_t)share->entries.count);
    for (int i = 0; i < share->entries.count; i++)
        put_entry(&data, &context->options, share, i);
    put_places(&data, &share->found.undecided_boxes);
    put_places(&data, &share->found.curve_samples);
    taut_put_number(&data, share->edges.subdivision != NULL);
    if (share->edges.subdivision)
        taut_put_plots(&data, context, share->edges.subdivision, false);
    TAUT_TRY(taut_write_domain_part(sink, context, "envelope", share->space.domain, share->which,
                                    share->shard, &data));
    return share->is_stopped
               ? TAUT_FAIL(context, TAUT_STOPPED,
                           "undecided: the shard was stopped, and its part is partial")
               : TAUT_OK;
}

/* Its ends are as near as a picture needs them. */
static taut_entry get_entry(taut_reader *in)
{
    taut_entry entry = {.first_slide = -1, .written.unit = taut_get_below(in, INT_MAX)};
    for (int v = 0; v < 4; v++)
        entry.nearest[v] = taut_get_double(in);
    entry.written.ties = taut_get_number(in);
    entry.written.has_extra_paths = taut_get_below(in, 2);
    fmpq near = {0, 1};
    for (int v = 0; v < 4; v++) {
        taut_get_rational(&near, in);
        taut_sqrt_sum_add_rational(&(v % 2 ? &entry.ends[v / 2].y : &entry.ends[v / 2].x)->sum,
                                   &near);
    }
    fmpq_clear(&near);
    entry.written.text = taut_get_span(in);
    entry.written.json = taut_get_span(in);
    return entry;
}

static void get_places(taut_undecided_boxes *places, taut_reader *in)
{
    for (int count = taut_get_count(in); count > 0; count--) {
        taut_undecided_box place = {.unit = taut_get_below(in, INT_MAX)};
        double *at[] = {&place.s[0], &place.s[1], &place.t[0], &place.t[1]};
        for (int v = 0; v < 4; v++) {
            *at[v] = taut_get_double(in);
            in->has_failed = in->has_failed || !isfinite(*at[v]);
        }
        TAUT_PUSH(places, place);
    }
}

/* As listing.c has them. Those of one unit are in one part, and in order there. */
static int by_entry(void *data, int a, int b)
{
    const taut_entry *entries = data;
    int order = taut_compare_nearest(&entries[a], &entries[b]);
    return order ? order : entries[a].written.unit - entries[b].written.unit;
}

static int by_unit(void *data, int a, int b)
{
    const taut_undecided_box *places = data;
    return places[a].unit - places[b].unit;
}

taut_status taut_merge_envelope(const taut_sink *sink, taut_context *context, taut_parts *parts,
                                const taut_domain *domain, taut_case which)
{
    taut_pairs *pairs = NULL;
    TAUT_TRY(taut_pairs_new(&pairs, context, domain, TAUT_OF_ENVELOPE, which));
    int with_plots = 0;
    for (int i = 0; i < parts->all.count; i++) {
        taut_reader *in = &parts->all.at[i].data;
        pairs->is_stopped = taut_get_below(in, 2) || pairs->is_stopped;
        for (int count = taut_get_count(in); count > 0 && !in->has_failed; count--)
            TAUT_PUSH(&pairs->entries, get_entry(in));
        get_places(&pairs->found.undecided_boxes, in);
        get_places(&pairs->found.curve_samples, in);
        with_plots += taut_get_below(in, 2);
    }
    taut_sort_elements(pairs->entries.at, pairs->entries.count, sizeof(taut_entry), by_entry);
    taut_sort_elements(pairs->found.undecided_boxes.at, pairs->found.undecided_boxes.count,
                       sizeof(taut_undecided_box), by_unit);
    taut_sort_elements(pairs->found.curve_samples.at, pairs->found.curve_samples.count,
                       sizeof(taut_undecided_box), by_unit);
    for (int i = 0; i < pairs->entries.count; i++)
        pairs->entries.at[i].source = i;
    taut_status status = taut_poll(context);
    if (status == TAUT_OK && with_plots == parts->all.count && !pairs->is_stopped)
        status = taut_get_plots(&pairs->edges.subdivision, context, parts, domain, which,
                                pairs->component, true);
    if (status == TAUT_OK && !(pairs->is_stopped && with_plots > 0))
        status = taut_require_read(context, parts);
    taut_envelope_take_boxes(pairs, context);
    if (status == TAUT_OK && pairs->edges.subdivision)
        taut_envelope_find_edges(pairs, context);
    if (status == TAUT_OK)
        status = taut_write_pairs(sink, context, pairs);
    taut_pairs_free(pairs);
    return status;
}
