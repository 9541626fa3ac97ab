/* A list of pairs, whole or as a shard's part, and the merge of such parts. Only an envelope
 * divides. Its part holds its vertices as they are written, and the tiles (tiles.c) of the
 * decomposition whose curves its edges lie over. */
#include "exact/support/sort.h"
#include "oracle/io/write/pairs.h"
#include "oracle/shards/parts.h"

static void put_vertex(taut_text *data, const taut_options *options, const taut_pairs *share,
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

/* Each is a pair (s, t) in doubles, from an undecided box or a curve of ties. */
static void put_samples(taut_text *data, const taut_approximate_pairs *samples)
{
    taut_put_number(data, (uint64_t)samples->count);
    for (const taut_approximate_pair *it = samples->at; it < samples->at + samples->count; it++) {
        taut_put_number(data, (uint64_t)it->unit);
        for (int v = 0; v < 4; v++)
            taut_put_double(data, (v / 2 ? it->t : it->s)[v % 2]);
    }
}

static taut_status write_part(const taut_sink *sink, taut_context *context, const taut_pairs *share)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_pairs_format(sink, context));
    taut_text data = {0};
    taut_put_domain(&data, share->space.domain);
    taut_put_number(&data, share->is_stopped);
    taut_put_number(&data, (uint64_t)share->entries.count);
    for (int i = 0; i < share->entries.count; i++)
        put_vertex(&data, &context->options, share, i);
    put_samples(&data, &share->found.undecided_boxes);
    put_samples(&data, &share->found.curve_samples);
    taut_put_number(&data, share->edges.subdivision != NULL);
    if (share->edges.subdivision)
        taut_put_tiles(&data, share->edges.subdivision, share->shard);
    TAUT_TRY(taut_write_domain_part(sink, context, "envelope", share->space.domain, share->which,
                                    share->shard, &data));
    return share->is_stopped
               ? TAUT_FAIL(context, TAUT_STOPPED,
                           "undecided: the shard was stopped, and its part is partial")
               : TAUT_OK;
}

taut_status taut_write_pairs(const taut_sink *sink, taut_context *context, const taut_pairs *pairs)
{
    return pairs->shard.count > 0 ? write_part(sink, context, pairs)
                                  : taut_write_whole_pairs(sink, context, pairs, NULL);
}

/* The entry has no pair, and its ends are only as near as a picture needs them. */
typedef struct {
    taut_entry entry;
    taut_stored_item stored;
    int unit; /* of work */
} vertex;

typedef TAUT_ARRAY(vertex) vertices;

static vertex get_vertex(taut_reader *in)
{
    vertex own = {.entry.first_slide = -1, .unit = taut_get_below(in, INT_MAX)};
    for (int v = 0; v < 4; v++)
        own.entry.nearest[v] = taut_get_double(in);
    own.stored.ties = taut_get_number(in);
    own.stored.has_extra_paths = taut_get_below(in, 2);
    fmpq near = {0, 1};
    for (int v = 0; v < 4; v++) {
        taut_real_point *end = &own.entry.ends[v / 2];
        taut_get_rational(&near, in);
        taut_sqrt_sum_add_rational(&(v % 2 ? &end->y : &end->x)->sum, &near);
    }
    fmpq_clear(&near);
    own.stored.text = taut_get_span(in);
    own.stored.json = taut_get_span(in);
    return own;
}

static void get_samples(taut_approximate_pairs *samples, taut_reader *in)
{
    for (int count = taut_get_count(in); count > 0; count--) {
        taut_approximate_pair sample = {.unit = taut_get_below(in, INT_MAX)};
        double *at[] = {&sample.s[0], &sample.s[1], &sample.t[0], &sample.t[1]};
        for (int v = 0; v < 4; v++) {
            *at[v] = taut_get_double(in);
            in->has_failed = in->has_failed || !isfinite(*at[v]);
        }
        TAUT_PUSH(samples, sample);
    }
}

/* The order of taut_pairs_finish. Those of one unit are in one part, and in order there. */
static int by_position(void *data, int a, int b)
{
    const vertex *all = data;
    int order = taut_compare_nearest(&all[a].entry, &all[b].entry);
    return order ? order : all[a].unit - all[b].unit;
}

/* Moves the vertices, in order, to the entries and to the stored items beside those. */
static void list_vertices(taut_pairs *pairs, taut_stored_items *stored, vertices *all)
{
    taut_sort_elements(all->at, all->count, sizeof(vertex), by_position);
    for (int i = 0; i < all->count; i++) {
        all->at[i].entry.source = i;
        TAUT_PUSH(&pairs->entries, all->at[i].entry);
        TAUT_PUSH(stored, all->at[i].stored);
    }
    TAUT_RELEASE(all);
}

static int by_unit(void *data, int a, int b)
{
    const taut_approximate_pair *samples = data;
    return samples[a].unit - samples[b].unit;
}

taut_status taut_merge_envelope(const taut_sink *sink, taut_context *context, taut_parts *parts,
                                const taut_domain *domain, taut_case which)
{
    taut_pairs *pairs = NULL;
    TAUT_TRY(taut_pairs_new(&pairs, context, domain, TAUT_OF_ENVELOPE, which));
    vertices all = {0};
    int with_tiles = 0;
    for (int i = 0; i < parts->all.count; i++) {
        taut_reader *in = &parts->all.at[i].data;
        pairs->is_stopped = taut_get_below(in, 2) || pairs->is_stopped;
        for (int count = taut_get_count(in); count > 0 && !in->has_failed; count--)
            TAUT_PUSH(&all, get_vertex(in));
        get_samples(&pairs->found.undecided_boxes, in);
        get_samples(&pairs->found.curve_samples, in);
        with_tiles += taut_get_below(in, 2);
    }
    taut_stored_items stored = {0};
    list_vertices(pairs, &stored, &all);
    taut_sort_elements(pairs->found.undecided_boxes.at, pairs->found.undecided_boxes.count,
                       sizeof(taut_approximate_pair), by_unit);
    taut_sort_elements(pairs->found.curve_samples.at, pairs->found.curve_samples.count,
                       sizeof(taut_approximate_pair), by_unit);
    taut_envelope_take_boxes(pairs, context);
    if (pairs->is_stopped && with_tiles > 0)
        taut_skip_rest(parts);
    const taut_plane_request request = taut_envelope_request(pairs, context);
    taut_status status = taut_poll(context);
    if (status == TAUT_OK && taut_case_is_plane(which) && with_tiles == parts->all.count &&
        !pairs->is_stopped)
        status = taut_merge_tiles(&pairs->edges.subdivision, context, parts, &request,
                                  taut_envelope_source_box(pairs));
    if (status == TAUT_OK)
        status = taut_require_read(context, parts);
    if (status == TAUT_OK && pairs->edges.subdivision)
        taut_envelope_find_edges(pairs, context);
    if (status == TAUT_OK)
        status = taut_write_whole_pairs(sink, context, pairs, stored.at);
    TAUT_RELEASE(&stored);
    taut_pairs_free(pairs);
    return status;
}
