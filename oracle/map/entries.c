#include "oracle/map/entries.h"

#include <string.h>

#include "exact/support/sort.h"

typedef TAUT_ARRAY(taut_span) spans;

static int first_entry(const taut_domain *domain, int kind)
{
    return (kind > TAUT_VERTEX_ENTRY) * taut_vertex_count(domain) +
           (kind > TAUT_EDGE_ENTRY) * taut_edge_count(domain) +
           (kind > TAUT_ROOT_ENTRY) * (taut_vertex_count(domain) + 1);
}

static int entry_count(const taut_signature_log *log)
{
    return first_entry(log->domain, log->sections);
}

static bool are_equal(taut_span a, taut_span b)
{
    return a.size == b.size && memcmp(a.at, b.at, a.size) == 0;
}

void taut_entries_init(taut_entries *entries, taut_signature_log *log)
{
    *entries = (taut_entries){.log = log, .at = TAUT_NEW(taut_signature_entry, entry_count(log))};
}

void taut_entries_clear(taut_entries *entries)
{
    for (int i = 0; i < entry_count(entries->log); i++) {
        taut_text_clear(&entries->at[i].now);
        taut_text_clear(&entries->at[i].logged);
    }
    free(entries->at);
    TAUT_RELEASE(&entries->changed);
}

static void copy(taut_text *text, taut_span span)
{
    text->size = 0;
    taut_text_add_bytes(text, span.at, span.size);
}

void taut_entries_set(taut_entries *entries, taut_entry_kind kind, int number, taut_span text)
{
    number += first_entry(entries->log->domain, (int)kind);
    taut_signature_entry *entry = &entries->at[number];
    if (are_equal(taut_text_span(&entry->now), text))
        return;
    copy(&entry->now, text);
    if (!entry->is_listed)
        TAUT_PUSH(&entries->changed, number);
    entry->is_listed = true;
}

/* -1 if it names none. */
static int root_of_word(const taut_domain *domain, const char *word)
{
    long root = taut_is_digit(*word) ? strtol(word, NULL, 10) : -1;
    return *word == 's'                       ? taut_vertex_count(domain)
           : root < taut_vertex_count(domain) ? (int)root
                                              : -1;
}

/* The words of one root are consecutive. */
static bool set_roots(taut_entries *entries, const char *at)
{
    const taut_domain *domain = entries->log->domain;
    taut_span *words = TAUT_NEW(taut_span, taut_vertex_count(domain) + 1);
    int root = 0;
    for (bool has_more = true; has_more && (root = root_of_word(domain, at)) >= 0;
         has_more = *at++) {
        const char *first = words[root].at ? words[root].at : at;
        at += strcspn(at, ",");
        words[root] = taut_span_between(first, at);
    }
    for (int i = 0; i <= taut_vertex_count(domain); i++)
        taut_entries_set(entries, TAUT_ROOT_ENTRY, i, words[i].at ? words[i] : taut_span_of(""));
    free(words);
    return root >= 0;
}

bool taut_entries_set_all(taut_entries *entries, const char *signature)
{
    const taut_domain *domain = entries->log->domain;
    const char *at = signature;
    for (int kind = 0; kind < entries->log->sections; kind++) {
        const char *start = (const char *[]){"v:", ";e:", ";c:"}[kind];
        if (strncmp(at, start, strlen(start)) != 0)
            return false;
        at += strlen(start);
        if (kind == TAUT_ROOT_ENTRY)
            return set_roots(entries, at);
        for (int i = 0; i < first_entry(domain, kind + 1) - first_entry(domain, kind); i++) {
            if (i > 0 && *at++ != ',')
                return false;
            taut_span entry = {at, strcspn(at, ",;")};
            taut_entries_set(entries, (taut_entry_kind)kind, i, entry);
            at += entry.size;
        }
    }
    return *at != ',';
}

static bool has_changed(const taut_signature_entry *entry)
{
    return !are_equal(taut_text_span(&entry->now), taut_text_span(&entry->logged));
}

bool taut_entries_have_changed(const taut_entries *entries)
{
    for (int i = 0; i < entries->changed.count; i++)
        if (has_changed(&entries->at[entries->changed.at[i]]))
            return true;
    return false;
}

/* ---- The log ---- */

/* Seven bits a byte, from the lowest. */
static void put_size(taut_text *bytes, size_t size)
{
    for (; size >= 0x80; size >>= 7)
        taut_text_add_char(bytes, (char)(size | 0x80));
    taut_text_add_char(bytes, (char)size);
}

static size_t get_size(const char **at)
{
    size_t size = 0;
    for (int shift = 0;; shift += 7) {
        unsigned char byte = (unsigned char)*(*at)++;
        size |= (size_t)(byte & 0x7f) << shift;
        if (byte < 0x80)
            return size;
    }
}

size_t taut_entries_log(taut_entries *entries)
{
    taut_text *bytes = &entries->log->bytes;
    while (entries->changed.count > 0) {
        int number = TAUT_POP(&entries->changed);
        taut_signature_entry *entry = &entries->at[number];
        entry->is_listed = false;
        if (!has_changed(entry))
            continue;
        taut_span old = taut_text_span(&entry->logged), now = taut_text_span(&entry->now);
        size_t start = 0, end = 0, most = FLINT_MIN(old.size, now.size);
        while (start < most && old.at[start] == now.at[start])
            start++;
        while (start + end < most && old.at[old.size - 1 - end] == now.at[now.size - 1 - end])
            end++;
        const size_t sizes[] = {(size_t)number, start, end, now.size - start - end};
        for (int i = 0; i < TAUT_COUNT_OF(sizes); i++)
            put_size(bytes, sizes[i]);
        taut_text_add_bytes(bytes, now.at + start, now.size - start - end);
        copy(&entry->logged, now);
    }
    return bytes->size;
}

typedef struct {
    size_t number, start, end;
    taut_span middle;
} change;

static change get_change(const char **at)
{
    change it = {.number = get_size(at)};
    it.start = get_size(at);
    it.end = get_size(at);
    it.middle.size = get_size(at);
    it.middle.at = *at;
    *at += it.middle.size;
    return it;
}

static int by_word(void *data, int a, int b)
{
    const taut_span *words = data;
    int order = memcmp(words[a].at, words[b].at, FLINT_MIN(words[a].size, words[b].size));
    return order ? order : (words[a].size > words[b].size) - (words[a].size < words[b].size);
}

static void add_sorted(taut_text *out, const spans *words)
{
    int *order = TAUT_NEW(int, words->count);
    for (int i = 0; i < words->count; i++)
        order[i] = i;
    taut_sort(order, words->count, by_word, words->at);
    for (int i = 0; i < words->count; i++) {
        taut_text_add(out, i ? "," : "");
        taut_text_add_bytes(out, words->at[order[i]].at, words->at[order[i]].size);
    }
    free(order);
}

void taut_add_sorted_words(taut_text *out, taut_span words)
{
    spans list = {0};
    for (const char *at = words.at, *end = at + words.size; at < end;) {
        const char *comma = memchr(at, ',', (size_t)(end - at));
        TAUT_PUSH(&list, taut_span_between(at, comma ? comma : end));
        at = comma ? comma + 1 : end;
    }
    add_sorted(out, &list);
    TAUT_RELEASE(&list);
}

static char *join(const taut_signature_log *log, const taut_span *entries)
{
    taut_text out = {0};
    spans roots = {0};
    for (int kind = 0; kind < log->sections; kind++) {
        taut_text_add(&out, (const char *[]){"v:", ";e:", ";c:"}[kind]);
        for (int first = first_entry(log->domain, kind), end = first_entry(log->domain, kind + 1),
                 i = first;
             i < end; i++) {
            if (kind != TAUT_ROOT_ENTRY && i > first)
                taut_text_add_char(&out, ',');
            if (kind != TAUT_ROOT_ENTRY && entries[i].size > 0)
                taut_text_add_bytes(&out, entries[i].at, entries[i].size);
            else if (entries[i].size > 0)
                TAUT_PUSH(&roots, entries[i]);
        }
    }
    add_sorted(&out, &roots);
    TAUT_RELEASE(&roots);
    return taut_text_take(&out);
}

/* An entry points into the log until it is edited. */
static char *replay(const taut_signature_log *log, size_t size, const bool *is_wanted)
{
    taut_span *entries = TAUT_NEW(taut_span, entry_count(log));
    char **edited = TAUT_NEW(char *, entry_count(log));
    for (const char *at = taut_text_string(&log->bytes), *end = at + size; at < end;) {
        change it = get_change(&at);
        if (is_wanted && !is_wanted[it.number])
            continue;
        taut_span old = entries[it.number];
        entries[it.number] = it.middle;
        if (!old.at || it.start + it.end == 0)
            continue;
        char *own = taut_reallocate(NULL, it.start + it.middle.size + it.end, 1);
        memcpy(own, old.at, it.start);
        memcpy(own + it.start, it.middle.at, it.middle.size);
        memcpy(own + it.start + it.middle.size, old.at + old.size - it.end, it.end);
        free(edited[it.number]);
        entries[it.number] =
            (taut_span){edited[it.number] = own, it.start + it.middle.size + it.end};
    }
    char *signature = join(log, entries);
    for (int i = 0; i < entry_count(log); i++)
        free(edited[i]);
    free(edited);
    free(entries);
    return signature;
}

char *taut_log_signature(const taut_signature_log *log, size_t size)
{
    return replay(log, size, NULL);
}

char *taut_log_changing_entries(const taut_signature_log *log, size_t size, size_t from, size_t to)
{
    bool *is_wanted = TAUT_NEW(bool, entry_count(log));
    for (const char *at = taut_text_string(&log->bytes) + from, *end = at + (to - from); at < end;)
        is_wanted[get_change(&at).number] = true;
    char *signature = replay(log, size, is_wanted);
    free(is_wanted);
    return signature;
}
