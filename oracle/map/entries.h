/* A signature as its entries, and a sequence of signatures as a log of their differences. An event
 * changes a few entries, so it takes tens of bytes of the log, whatever the size of the domain.
 *
 * The entries are numbered through the sections: one for each vertex, one for each obstacle edge,
 * and one for each root, with the source last. A root's entry has the words of its cells, in order.
 * The log has for each changed entry its number, the sizes of the start and the end that it keeps,
 * and what is between. Not in the paper, whose persistent structures (Wang, Section 7) rest on the
 * same fact. */
#ifndef TAUT_ORACLE_MAP_ENTRIES_H
#define TAUT_ORACLE_MAP_ENTRIES_H

#include "oracle/domain/domain.h"

typedef enum {
    TAUT_VERTEX_ENTRY,
    TAUT_EDGE_ENTRY,
    TAUT_ROOT_ENTRY,
    TAUT_ENTRY_KINDS
} taut_entry_kind;

typedef struct {
    const taut_domain *domain;
    int sections; /* so many kinds of entries are kept */
    taut_text bytes;
} taut_signature_log;

typedef struct {
    taut_text now, logged;
    bool is_listed;
} taut_signature_entry;

typedef struct {
    taut_signature_log *log;
    taut_signature_entry *at;
    taut_ints changed; /* perhaps, since they were logged */
} taut_entries;

/* All are empty, and so must the log be. */
void taut_entries_init(taut_entries *entries, taut_signature_log *log);
void taut_entries_clear(taut_entries *entries);

/* By the number of a vertex or an edge in the file. The source's is the number of vertices. */
void taut_entries_set(taut_entries *entries, taut_entry_kind kind, int number, taut_span text);
/* False if it is no signature of the domain with at least the log's sections. */
bool taut_entries_set_all(taut_entries *entries, const char *signature);
bool taut_entries_have_changed(const taut_entries *entries);
/* Appends their changes to the log, and returns its size. */
size_t taut_entries_log(taut_entries *entries);

/* The signature at a size of the log, for the caller to free. It takes time linear in that size.
 * The second leaves empty all entries but those that change between two sizes. */
char *taut_log_signature(const taut_signature_log *log, size_t size);
char *taut_log_changing_entries(const taut_signature_log *log, size_t size, size_t from, size_t to);

/* Appends words that are joined by commas, in the order of a signature. */
void taut_add_sorted_words(taut_text *out, taut_span words);

#endif
