#include "oracle/decomposition/certificates/signatures.h"

#include <string.h>

/* After a difference, the two are in step again at the nearest entries that agree. */
enum { MOST_DEPTH = 64, MOST_SKIPPED = 12 };

/* Fowler, Noll and Vo's FNV-1a. */
uint64_t taut_signature_hash(const char *signature)
{
    uint64_t hash = 0xcbf29ce484222325U;
    for (; *signature; signature++)
        hash = (hash ^ (unsigned char)*signature) * 0x100000001b3U;
    return hash;
}

static const char *past_entry(const char *at)
{
    while (*at && *at != ',')
        at++;
    return at + (*at == ',');
}

static bool entries_agree(const char *a, const char *b)
{
    for (; *a == *b; a++, b++)
        if (!*a || *a == ',')
            return true;
    return false;
}

/* Moves both past entries that differ. */
static void skip_difference(const char **a, const char **b)
{
    const char *starts[2][MOST_SKIPPED + 1] = {{*a}, {*b}};
    for (int sum = 1; sum <= MOST_SKIPPED; sum++) {
        for (int i = 0; i < 2; i++)
            starts[i][sum] = past_entry(starts[i][sum - 1]);
        for (int i = 0; i <= sum; i++) {
            if (!entries_agree(starts[0][i], starts[1][sum - i]))
                continue;
            *a = starts[0][i];
            *b = starts[1][sum - i];
            return;
        }
    }
    *a = starts[0][1];
    *b = starts[1][1];
}

int taut_signatures_add(taut_signatures *store, const char *signature, int base, const char *other)
{
    base = base >= 0 && store->all.at[base].depth < MOST_DEPTH ? base : -1;
    taut_stored_signature own = {base,
                                 base < 0 ? 0 : store->all.at[base].depth + 1,
                                 {store->edits.count, 0},
                                 store->bytes.size,
                                 taut_signature_hash(signature)};
    for (other = base < 0 ? "" : other; *signature; own.edits.count++) {
        int kept = 0;
        for (int i = 0; other[i] && other[i] == signature[i]; i++)
            kept = other[i] == ',' || (!other[i + 1] && !signature[i + 1]) ? i + 1 : kept;
        const char *old = other += kept, *new = signature += kept;
        if (!*other)
            signature += strlen(signature);
        else if (*signature)
            skip_difference(&other, &signature);
        TAUT_PUSH(&store->edits,
                  (taut_signature_edit){kept, (int)(other - old), (int)(signature - new)});
        taut_text_add_bytes(&store->bytes, new, (size_t)(signature - new));
    }
    TAUT_PUSH(&store->all, own);
    return store->all.count - 1;
}

char *taut_signatures_spell(const taut_signatures *store, int number)
{
    const taut_stored_signature *own = &store->all.at[number];
    char *base = own->base < 0 ? NULL : taut_signatures_spell(store, own->base);
    const char *old = base ? base : "", *new = taut_text_string(&store->bytes) + own->first_byte;
    taut_text out = {0};
    for (int i = 0; i < own->edits.count; i++) {
        taut_signature_edit edit = store->edits.at[own->edits.first + i];
        taut_text_add_bytes(&out, old, (size_t)edit.kept);
        taut_text_add_bytes(&out, new, (size_t)edit.added);
        old += edit.kept + edit.dropped;
        new += edit.added;
    }
    free(base);
    return taut_text_take(&out);
}

void taut_signatures_clear(taut_signatures *store)
{
    TAUT_RELEASE(&store->all);
    TAUT_RELEASE(&store->edits);
    taut_text_clear(&store->bytes);
}
