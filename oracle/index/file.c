/* The bytes of an index, as docs/index-format.md has them. */
#include "exact/support/invariant.h"
#include "oracle/index/index.h"

static const taut_checked_file checked_file = {
    {'\x89', 't', 'a', 'u', 't', '\r', '\n', '\x1a'}, 2, "index", "taut index"};

enum { PINCHES_BLOCKED = 1, PARTIAL = 2 };

/* A file has the oldest format that can hold it. */
void taut_index_encode(taut_text *bytes, const taut_store *store, const taut_shortlists *lists,
                       const taut_domain *domain, taut_case which, bool is_partial)
{
    taut_checked_file own = checked_file;
    own.version = which == TAUT_CASE_PP ? 2 : 1;
    taut_checked_file_begin(bytes, &own);
    taut_put_fixed(bytes, taut_domain_fingerprint(domain), 8);
    taut_text_add(bytes, taut_case_names[which]);
    taut_put_fixed(bytes,
                   (unsigned)(domain->pinches_blocked * PINCHES_BLOCKED | is_partial * PARTIAL), 1);

    const int *words = store->words.at;
    int *numbers = TAUT_NEW(int, store->words.count);
    for (int at = 1, number = 1; at < store->words.count;
         at += 1 + taut_record_schemas[words[at]].count) {
        const taut_record_schema *schema = &taut_record_schemas[words[at]];
        numbers[at] = number++;
        taut_put_number(bytes, (uint32_t)words[at]);
        for (int i = 0; i < schema->count; i++) {
            int value = words[at + 1 + i];
            TAUT_INVARIANT(!taut_field_is_record(schema->fields[i]) || value < at);
            taut_put_number(bytes, !taut_field_is_record(schema->fields[i]) ? (uint32_t)value + 2
                                   : value ? (uint32_t)(numbers[at] - numbers[value])
                                           : 0);
        }
    }
    taut_shortlists_write(bytes, lists, domain, numbers);
    free(numbers);
    taut_checked_file_end(bytes);
}

static taut_status read_header(taut_reader *in, taut_index *index, taut_context *context)
{
    const taut_domain *domain = index->domain;
    TAUT_TRY(taut_checked_file_open(in, context, &checked_file, taut_text_span(&index->bytes)));
    taut_reader version = {index->bytes.at + sizeof checked_file.magic, in->at, false};
    index->version = (int)taut_get_fixed(&version, 4);
    if (domain->unbounded || taut_get_fixed(in, 8) != taut_domain_fingerprint(domain))
        return TAUT_FAIL(
            context, TAUT_BAD_INPUT,
            "the index is for another domain than %s: the fingerprints differ. The order, start "
            "and direction of the rings count, and so do --numbers and --overlap",
            domain->name);
    char name[2] = {(char)taut_get_fixed(in, 1)};
    name[1] = (char)taut_get_fixed(in, 1);
    int which = taut_span_find((taut_span){name, sizeof name}, taut_case_names);
    uint64_t flags = taut_get_fixed(in, 1);
    if (which < 0 || which == TAUT_CASE_PB || flags > (PINCHES_BLOCKED | PARTIAL))
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "the index is damaged: its header makes no sense");
    if ((flags & PINCHES_BLOCKED) != domain->pinches_blocked)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "the index was built with --pinch %s, and %s is read with the other rule",
                         domain->pinches_blocked ? "open" : "blocked", domain->name);
    index->which = (taut_case)which;
    index->is_partial = flags & PARTIAL;
    return TAUT_OK;
}

taut_status taut_index_decode(taut_index **index, taut_context *context, const taut_domain *domain,
                              taut_text *bytes, const char *name)
{
    taut_index *own = TAUT_NEW(taut_index, 1);
    *own = (taut_index){.domain = domain,
                        .edges = taut_edge_count(domain),
                        .name = taut_copy_string(name),
                        .bytes = *bytes};
    *bytes = (taut_text){0};
    taut_reader in = {0};
    taut_status status = read_header(&in, own, context);
    if (status == TAUT_OK)
        status = taut_index_load(own, context, in);
    *index = status == TAUT_OK ? own : NULL;
    if (status != TAUT_OK)
        taut_index_free(own);
    return taut_fail_at(context, status, name, 0);
}

void taut_index_free(taut_index *index)
{
    if (!index)
        return;
    taut_shortlists_free(index->lists, index->edges);
    taut_anchor_lists_free(index->anchors);
    free(index->list_of);
    free(index->hints.half_edge);
    free(index->name);
    taut_text_clear(&index->bytes);
    TAUT_RELEASE(&index->words);
    free(index);
}

taut_case taut_index_case(const taut_index *index)
{
    return index->which;
}
