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
    put_fixed(bytes->at + SIZE_AT, bytes->size + CHECKSUM_SIZE, 8);
    char checksum[CHECKSUM_SIZE];
    put_fixed(checksum, hash_of(bytes->at, bytes->size), CHECKSUM_SIZE);
    taut_text_add_bytes(bytes, checksum, CHECKSUM_SIZE);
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

taut_status taut_index_decode(taut_index **index, taut_context *context, const taut_domain *domain,
                              taut_text *bytes, const char *name)
{
    taut_index *own = TAUT_NEW(taut_index, 1);
    *own = (taut_index){.domain = domain, .name = taut_copy_string(name), .bytes = *bytes};
    *bytes = (taut_text){0};
    taut_status status = read_header(own, context);
    if (status == TAUT_OK)
        status = taut_index_load(own, context, HEADER_SIZE, own->bytes.size - CHECKSUM_SIZE);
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
