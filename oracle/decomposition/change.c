/* The difference between two signatures of one domain. */
#include "oracle/decomposition/decomposition.h"

#include <string.h>

static taut_span entry_at(const char *at)
{
    return (taut_span){at, strcspn(at, ",;")};
}

static int compare_entries(taut_span a, taut_span b)
{
    int order = memcmp(a.at, b.at, FLINT_MIN(a.size, b.size));
    return order ? order : (a.size > b.size) - (a.size < b.size);
}

static const char *past(taut_span entry)
{
    return entry.at + entry.size + (entry.at[entry.size] == ',');
}

static void compare_by_index(taut_changes *changes, char part, const char **a, const char **b)
{
    for (int index = 0, more = true; more; index++) {
        taut_span before = entry_at(*a), after = entry_at(*b);
        if (compare_entries(before, after) != 0)
            TAUT_PUSH(&changes->list, (taut_change){part, index, before, after});
        more = before.at[before.size] == ',';
        *a = past(before);
        *b = past(after);
    }
}

static taut_span root_of(taut_span word)
{
    return (taut_span){word.at, word.at[0] == 's' ? 1 : strspn(word.at, "0123456789")};
}

/* The cells' entries are sorted, and each starts with its root. */
static void compare_cells(taut_changes *changes, const char *a, const char *b)
{
    while (*a || *b) {
        taut_span before = entry_at(a), after = entry_at(b);
        int order = !*a ? 1 : !*b ? -1 : compare_entries(before, after);
        bool paired = *a && *b && compare_entries(root_of(before), root_of(after)) == 0;
        a = order <= 0 || paired ? past(before) : a;
        b = order >= 0 || paired ? past(after) : b;
        before.size = order <= 0 || paired ? before.size : 0;
        after.size = order >= 0 || paired ? after.size : 0;
        if (order != 0)
            TAUT_PUSH(&changes->list, (taut_change){'c', -1, before, after});
    }
}

void taut_changes_clear(taut_changes *changes)
{
    TAUT_RELEASE(&changes->list);
    free(changes->signatures[0]);
    free(changes->signatures[1]);
}

void taut_changes_init(taut_changes *changes, const taut_decomposition *all,
                       const taut_boundary_event *event)
{
    const taut_signature_log *log = &all->edges[event->edge].signatures;
    size_t from = all->cells.at[event->cell]->logged, to = all->cells.at[event->cell + 1]->logged;
    *changes = (taut_changes){
        .signatures = {event->signature ? taut_log_signature(log, from)
                                        : taut_log_changing_entries(log, from, from, to),
                       event->signature ? NULL : taut_log_changing_entries(log, to, from, to)}};
    const char *a = changes->signatures[0],
               *b = event->signature ? event->signature : changes->signatures[1];
    while (*a) {
        char part = a[*a == ';'];
        a = strchr(a, ':') + 1;
        b = strchr(b, ':') + 1;
        if (part == 'c') {
            compare_cells(changes, a, b);
            return;
        }
        compare_by_index(changes, part, &a, &b);
    }
}
