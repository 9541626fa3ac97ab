/* Many signatures of one domain, each stored as its difference from another. An event changes a few
 * entries of a map, so a cell takes tens of bytes, whatever the size of the domain. A signature is
 * spelled only when it is asked for, in time linear in its length and in the number of differences
 * that lead to it, which is kept below a constant. Not in the paper, whose persistent structures
 * (Wang, Section 7) rest on the same fact. */
#ifndef TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_SIGNATURES_H
#define TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_SIGNATURES_H

#include <stdint.h>

#include "exact/support/array.h"
#include "exact/support/text.h"

/* Keeps so many bytes of the other signature, drops so many, and adds so many of the store's. */
typedef struct {
    int kept, dropped, added;
} taut_signature_edit;

typedef struct {
    int base;  /* an earlier one, or -1 for the empty string */
    int depth; /* how many differences lead to it */
    taut_run edits;
    size_t first_byte;
    uint64_t hash;
} taut_stored_signature;

/* A zeroed one is empty. */
typedef struct {
    TAUT_ARRAY(taut_stored_signature) all;
    TAUT_ARRAY(taut_signature_edit) edits;
    taut_text bytes;
} taut_signatures;

/* Returns its number. base is that of a similar one, which is spelled in other; or -1 and NULL. */
int taut_signatures_add(taut_signatures *store, const char *signature, int base, const char *other);
/* For the caller to free. */
char *taut_signatures_spell(const taut_signatures *store, int number);
/* Equal signatures have equal hashes. */
uint64_t taut_signature_hash(const char *signature);
void taut_signatures_clear(taut_signatures *store);

#endif
