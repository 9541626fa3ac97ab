/* The bytes of an index, as docs/index-format.md has them. */
#include <inttypes.h>

#include "oracle/decomp/decomposition.h"
#include "oracle/index/index.h"

static const char magic[] = {'\x89', 't', 'a', 'u', 't', '\r', '\n', '\x1a'};

/* Places in the header. Every later version keeps the first three where they are. */
enum {
    VERSION_AT = 8,
    SIZE_AT = 12,
    FINGERPRINT_AT = 20,
    CASE_AT = 28,
    FLAGS_AT = 30,
    HEADER_SIZE = 31
};
enum { FORMAT_VERSION = 1, CHECKSUM_SIZE = 8, PINCHES_BLOCKED = 1, PARTIAL = 2 };

/* FNV-1a. Each step is a bijection of the state, so a change of one byte always shows. */
static uint64_t hash_of(const char *bytes, size_t size)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * 0x100000001b3U;
    return hash;
}

static uint64_t fingerprint_of(const taut_domain *domain)
{
    taut_text text = {0};
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < 2 * taut_edge_count(domain); i++) {
        taut_track track = taut_track_of(domain, i / 2);
        taut_frame_leave(&xy, &domain->frame, i % 2 ? track.to : track.from);
        for (int v = 0; v < 2; v++) {
            char *digits = fmpq_get_str(NULL, 10, v ? &xy.y : &xy.x);
            taut_text_format(&text, "%s ", digits);
            flint_free(digits);
        }
    }
    uint64_t hash = hash_of(text.at, text.size);
    taut_xy_clear(&xy);
    taut_text_clear(&text);
    return hash;
}

static void put_fixed(char *at, uint64_t value, int size)
{
    for (int i = 0; i < size; i++)
        at[i] = (char)(value >> 8 * i);
}

static uint64_t get_fixed(const char *at, int size)
{
    uint64_t value = 0;
    while (size-- > 0)
        value = value << 8 | (unsigned char)at[size];
    return value;
}

void taut_index_seal(char *bytes, size_t size)
{
    if (size < HEADER_SIZE + CHECKSUM_SIZE)
        return;
    put_fixed(bytes + SIZE_AT, size, 8);
    put_fixed(bytes + size - CHECKSUM_SIZE, hash_of(bytes, size - CHECKSUM_SIZE), CHECKSUM_SIZE);
}

static void add_varying(taut_text *bytes, uint32_t value)
{
    for (; value >= 0x80; value >>= 7)
        taut_text_add_char(bytes, (char)(value | 0x80));
    taut_text_add_char(bytes, (char)value);
}

void taut_index_encode(taut_text *bytes, const taut_store *store, const taut_domain *domain,
                       taut_case which, bool is_partial)
{
    char header[HEADER_SIZE] = {0};
    memcpy(header, magic, sizeof magic);
    put_fixed(header + VERSION_AT, FORMAT_VERSION, 4);
    put_fixed(header + FINGERPRINT_AT, fingerprint_of(domain), 8);
    memcpy(header + CASE_AT, taut_case_names[which], 2);
    header[FLAGS_AT] = (char)(domain->pinches_blocked * PINCHES_BLOCKED | is_partial * PARTIAL);
    taut_text_add_bytes(bytes, header, sizeof header);

    const int *words = store->words.at;
    int *numbers = TAUT_NEW(int, store->words.count);
    for (int at = 1, number = 1; at < store->words.count; at += 1 + taut_layouts[words[at]].count) {
        const taut_layout *layout = &taut_layouts[words[at]];
        numbers[at] = number++;
        add_varying(bytes, (uint32_t)words[at]);
        for (int i = 0; i < layout->count; i++) {
            int value = words[at + 1 + i];
            add_varying(bytes, !taut_field_is_record(layout->fields[i]) ? (uint32_t)value + 2
                               : value ? (uint32_t)(numbers[at] - numbers[value])
                                       : 0);
        }
    }
    free(numbers);
    taut_text_add_bytes(bytes, header, CHECKSUM_SIZE);
    taut_index_seal(bytes->at, bytes->size);
}

/* ---- Reading ---- */

#define REFUSE(context, ...) TAUT_FAIL(context, TAUT_BAD_INPUT, __VA_ARGS__)

static taut_status check_wrapping(taut_context *context, const taut_text *bytes)
{
    if (bytes->size == 0 || memcmp(bytes->at, magic, FLINT_MIN(bytes->size, sizeof magic)) != 0)
        return REFUSE(context, "%s; taut index writes one",
                      bytes->size ? "this is not an index" : "the file is empty, and no index");
    if (bytes->size < HEADER_SIZE + CHECKSUM_SIZE)
        return REFUSE(context, "the index is cut short: it ends within its header");
    uint64_t version = get_fixed(bytes->at + VERSION_AT, 4),
             size = get_fixed(bytes->at + SIZE_AT, 8);
    if (version > FORMAT_VERSION)
        return REFUSE(
            context,
            "the index has format version %" PRIu64
            ", which is newer than this taut's %d; upgrade taut, or build the index again",
            version, FORMAT_VERSION);
    if (size != bytes->size)
        return REFUSE(context, "the index is %s: it has %zu bytes, and its header says %" PRIu64,
                      size > bytes->size ? "cut short" : "altered", bytes->size, size);
    if (version == 0 || hash_of(bytes->at, size - CHECKSUM_SIZE) !=
                            get_fixed(bytes->at + size - CHECKSUM_SIZE, CHECKSUM_SIZE))
        return REFUSE(context, "the index is altered or damaged: its checksum does not match");
    return TAUT_OK;
}

static taut_status read_header(taut_index *index, taut_context *context)
{
    TAUT_TRY(check_wrapping(context, &index->bytes));
    const char *header = index->bytes.at;
    const taut_domain *domain = index->domain;
    if (domain->unbounded || get_fixed(header + FINGERPRINT_AT, 8) != fingerprint_of(domain))
        return REFUSE(context,
                      "the index is for another domain than %s: the fingerprints differ; "
                      "--numbers, --overlap and --obstacles count too",
                      domain->name);
    if ((header[FLAGS_AT] & PINCHES_BLOCKED) != domain->pinches_blocked)
        return REFUSE(context,
                      "the index was built with --pinch %s, and %s is read with the other rule",
                      domain->pinches_blocked ? "open" : "blocked", domain->name);
    index->is_partial = header[FLAGS_AT] & PARTIAL;
    int which = taut_span_find((taut_span){header + CASE_AT, 2}, taut_case_names);
    if (which < 0 || which == TAUT_CASE_PB)
        return REFUSE(context, "the index is damaged: it has no case");
    index->which = (taut_case)which;
    return TAUT_OK;
}

typedef struct {
    taut_index *index;
    const unsigned char *at, *end;
    taut_ints places; /* by the record's number */
    taut_ints depths; /* the same: the longest chain of records below it */
} reader;

static bool read_varying(uint32_t *value, reader *r)
{
    *value = 0;
    for (int shift = 0; shift < 32 && r->at < r->end; shift += 7) {
        *value |= (uint32_t)(*r->at & 0x7f) << shift;
        if (*r->at++ < 0x80)
            return true;
    }
    return false;
}

static bool read_field(int *value, int *depth, reader *r, int field)
{
    uint32_t raw;
    if (!read_varying(&raw, r))
        return false;
    *value = (int)(raw - 2);
    if (field == TAUT_ANY_NUMBER)
        return true;
    if (!taut_field_is_record(field))
        return *value < taut_vertex_count(r->index->domain) &&
               *value >= (field & TAUT_OR_NO_POINT ? TAUT_NO_POINT : TAUT_SOURCE);
    if (raw >= (uint32_t)r->places.count)
        return false;
    int number = raw ? r->places.count - (int)raw : 0;
    *value = r->places.at[number];
    *depth = FLINT_MAX(*depth, r->depths.at[number] + 1);
    return field >> r->index->words.at[*value] & 1;
}

static bool complete_stop(taut_stop_record *stop, const taut_index *index)
{
    stop->anchor = stop->point;
    stop->tail[0] = stop->tail[1] = taut_pack(0);
    if (stop->point < 0 || !stop->ways)
        return stop->point < 0 && !stop->ways;
    const int *words = index->words.at;
    const taut_stop_record *before =
        (const void *)&words[((const taut_ways_record *)&words[stop->ways])->stop];
    if (before->point < 0)
        return true;
    taut_interval tail = taut_interval_add(
        (taut_interval){taut_unpack(before->tail[0]), taut_unpack(before->tail[1])},
        taut_distance_bounds(taut_vertex_point(index->domain, before->point),
                             taut_vertex_point(index->domain, stop->point)));
    stop->anchor = before->anchor;
    stop->tail[0] = taut_pack(tail.low);
    stop->tail[1] = taut_pack(tail.high);
    return true;
}

/* Queries recur along stops and spokes, so those must not be deeper than a map's can be. */
static bool read_record(reader *r)
{
    enum { DEEPEST_SPOKE = 96 };
    taut_index *index = r->index;
    uint32_t kind;
    if (!read_varying(&kind, r) || kind == TAUT_NO_RECORD || kind >= TAUT_RECORD_KINDS)
        return false;
    const taut_layout *layout = &taut_layouts[kind];
    TAUT_RESERVE(&index->words, index->words.count + 1 + TAUT_MOST_FIELDS);
    int *own = &index->words.at[index->words.count], depth = 0;
    own[0] = (int)kind;
    for (int i = 0; i < layout->count; i++)
        if (!read_field(&own[1 + i], &depth, r, layout->fields[i]))
            return false;
    TAUT_PUSH(&r->places, index->words.count);
    TAUT_PUSH(&r->depths, kind == TAUT_CEILING ? 0 : depth);
    index->words.count +=
        kind == TAUT_STOP ? (int)(sizeof(taut_stop_record) / sizeof(int)) : 1 + layout->count;
    if (kind == TAUT_STOP)
        return depth <= 8 * taut_edge_count(index->domain) && complete_stop((void *)own, index);
    return kind != TAUT_SPOKE || depth <= DEEPEST_SPOKE;
}

static taut_ball ball_of(const fmpq_t value)
{
    return taut_ball_rounded(taut_rational_to_double(value), 0);
}

/* The file has its own frame, so it does not depend on how the domain's is chosen. */
static void relate_frames(taut_index *index)
{
    const taut_frame *frame = &index->domain->frame;
    const taut_top_record *top = (const void *)&index->words.at[index->top];
    fmpq scale = {0, 1}, value = {0, 1};
    taut_fraction_get(&scale, index->words.at, top->scale);
    for (int v = 0; v < 2; v++) {
        taut_fraction_get(&value, index->words.at, top->origin[v]);
        fmpq_sub(&value, v ? &frame->origin.y : &frame->origin.x, &value);
        fmpq_mul(&value, &value, &scale);
        index->offsets[v] = ball_of(&value);
    }
    fmpq_div(&scale, &scale, &frame->scale);
    index->shift = taut_map_shift(index->domain);
    index->scale = ball_of(&scale);
    fmpq_clear(&scale);
    fmpq_clear(&value);
}

static taut_status read_records(taut_index *index, taut_context *context)
{
    const unsigned char *start = (const unsigned char *)index->bytes.at;
    reader r = {.index = index,
                .at = start + HEADER_SIZE,
                .end = start + index->bytes.size - CHECKSUM_SIZE};
    TAUT_PUSH(&index->words, TAUT_NO_RECORD);
    TAUT_PUSH(&r.places, 0);
    TAUT_PUSH(&r.depths, 0);
    bool is_sound = true;
    while (is_sound && r.at < r.end)
        is_sound = read_record(&r);
    index->top = TAUT_LAST(&r.places);
    TAUT_RELEASE(&r.places);
    TAUT_RELEASE(&r.depths);
    if (!is_sound || index->words.at[index->top] != TAUT_TOP)
        return REFUSE(context, "the index is damaged: its records make no sense at byte %td",
                      r.at - start);
    relate_frames(index);
    return TAUT_OK;
}

taut_status taut_index_decode(taut_index **index, taut_context *context, const taut_domain *domain,
                              taut_text *bytes, const char *name)
{
    taut_index *own = TAUT_NEW(taut_index, 1);
    *own = (taut_index){.domain = domain, .name = taut_copy_string(name), .bytes = *bytes};
    *bytes = (taut_text){0};
    taut_status status = read_header(own, context);
    if (status == TAUT_OK)
        status = read_records(own, context);
    *index = status == TAUT_OK ? own : NULL;
    if (status != TAUT_OK)
        taut_index_free(own);
    return taut_fail_at(context, status, name, 0);
}

void taut_index_free(taut_index *index)
{
    if (!index)
        return;
    free(index->name);
    taut_text_clear(&index->bytes);
    TAUT_RELEASE(&index->words);
    free(index);
}

taut_case taut_index_case(const taut_index *index)
{
    return index->which;
}
