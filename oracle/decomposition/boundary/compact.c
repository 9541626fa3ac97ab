/* What an edge keeps of its certificates. The function of one is a formula in the lengths of all
 * links of its paths, and can be made again from their bends. */
#include "exact/support/table.h"
#include "oracle/decomposition/boundary/edge_decomposition.h"

typedef struct taut_restored_event {
    taut_zero *at; /* the event's own, as those two were */
    taut_causes causes;
    taut_zeros zeros;
    TAUT_ARRAY(taut_certificate *) certificates;
} restored_event;

static void insert(taut_table *set, const void *address)
{
    *taut_table_at(set, taut_key_of(address).key) = 1;
}

static bool contains(const taut_table *set, const void *address)
{
    return taut_table_get(set, taut_key_of(address).key) > 0;
}

/* An event needs its causes, and the certificate that owns its zero. That is recognised by the
 * zero's function, or for an alignment by the zero itself. */
void taut_edge_drop_unused_certificates(taut_edge_decomposition *edge)
{
    taut_table needed = {.width = TAUT_ADDRESS_WIDTH};
    for (int i = 0; i < edge->events.count; i++) {
        const taut_boundary_event *event = &edge->events.at[i];
        insert(&needed, event->at);
        insert(&needed, event->at->function);
        for (int j = 0; j < event->causes.count; j++)
            insert(&needed, &event->causes.at[j]->function);
    }
    int kept = 0;
    for (int i = 0; i < edge->certificates.count; i++) {
        taut_certificate *c = edge->certificates.at[i];
        if (contains(&needed, &c->function) ||
            (c->zeros.count > 0 && contains(&needed, c->zeros.at[0])))
            edge->certificates.at[kept++] = c;
        else
            taut_certificate_free(c);
    }
    taut_table_clear(&needed);
    edge->certificates.count = kept;
}

/* Such an interval says all that there is to know of a zero. */
static bool is_plain(const taut_zero *zero)
{
    return zero->kind == TAUT_ZERO_RATIONAL ||
           (zero->kind == TAUT_ZERO_ISOLATED && !zero->is_from_cluster);
}

#define SHRINK(array)                                                                              \
    ((array)->at =                                                                                 \
         taut_reallocate((array)->at, (size_t)((array)->capacity = FLINT_MAX((array)->count, 1)),  \
                         sizeof *(array)->at))

void taut_edge_make_compact(taut_edge_decomposition *edge)
{
    taut_table owners = {.width = TAUT_ADDRESS_WIDTH}, whole = {.width = TAUT_ADDRESS_WIDTH};
    for (int i = 0; i < edge->certificates.count; i++)
        *taut_table_at(&owners, taut_key_of(&edge->certificates.at[i]->function).key) = i;
    for (taut_boundary_event *event = edge->events.at; event < edge->events.at + edge->events.count;
         event++) {
        const taut_zero *at = event->at;
        if (!is_plain(at)) {
            insert(&whole, at->function);
            continue;
        }
        if (at->kind == TAUT_ZERO_ISOLATED)
            event->owner =
                edge->certificates.at[taut_table_get(&owners, taut_key_of(at->function).key)];
        event->at = taut_zeros_add(&edge->given, at->kind, NULL, at->low, at->high);
    }
    for (int i = 0; i < edge->certificates.count; i++) {
        taut_certificate *c = edge->certificates.at[i];
        if (!contains(&whole, &c->function))
            taut_certificate_keep_paths_only(c);
        SHRINK(&c->bends);
    }
    SHRINK(&edge->certificates);
    SHRINK(&edge->events);
    SHRINK(&edge->cells);
    taut_table_clear(&owners);
    taut_table_clear(&whole);
    edge->is_compact = true;
}

static const taut_certificate *whole_copy(restored_event *own, taut_kernel *kernel,
                                          const taut_edge_decomposition *edge,
                                          const taut_certificate *c)
{
    TAUT_PUSH(&own->certificates,
              taut_certificate_of_paths(kernel, edge->source_edge.domain, &edge->source_edge,
                                        &c->condition, &c->bends));
    return TAUT_LAST(&own->certificates);
}

/* Only a tie of three paths or more needs its function for its target. */
bool taut_event_restore(taut_boundary_event *event, taut_kernel *kernel,
                        const taut_edge_decomposition *edge)
{
    if (!edge->is_compact || event->restored)
        return false;
    restored_event *own = event->restored = TAUT_NEW(restored_event, 1);
    *own = (restored_event){.at = event->at, .causes = event->causes};
    const taut_certificate *owner =
        event->owner ? whole_copy(own, kernel, edge, event->owner) : NULL;
    if (owner)
        event->at = taut_zeros_add(&own->zeros, TAUT_ZERO_ISOLATED, &owner->function, own->at->low,
                                   own->at->high);
    event->causes = (taut_causes){0};
    for (int i = 0; i < own->causes.count; i++) {
        const taut_certificate *c = own->causes.at[i];
        TAUT_PUSH(&event->causes, c == event->owner ? owner
                                  : taut_condition_paths(&c->condition) > 2
                                      ? whole_copy(own, kernel, edge, c)
                                      : c);
    }
    return true;
}

void taut_event_release(taut_boundary_event *event)
{
    restored_event *own = event->restored;
    if (!own)
        return;
    TAUT_RELEASE(&event->causes);
    event->at = own->at;
    event->causes = own->causes;
    event->restored = NULL;
    taut_zeros_clear(&own->zeros);
    for (int i = 0; i < own->certificates.count; i++)
        taut_certificate_free(own->certificates.at[i]);
    TAUT_RELEASE(&own->certificates);
    free(own);
}
