/* Turns the ends of an edge's map intervals into events, by the rules of edge_decomposition.h. */
#include "oracle/decomposition/boundary/edge_decomposition.h"

#include <string.h>

#include "oracle/decomposition/boundary/edge_cover.h"

typedef struct {
    taut_edge_decomposition *out;
    taut_context *context;
    taut_case which;
} event_builder;

static bool is_on_other_side(const taut_vanishing_certificate *vanishing,
                             const taut_map_interval_end *other)
{
    for (int i = 0; vanishing->certificate->condition.kind != TAUT_CAUSE_ALIGNMENT &&
                    i < other->vanishing.count;
         i++)
        if (other->vanishing.at[i].certificate == vanishing->certificate &&
            memcmp(other->vanishing.at[i].name, vanishing->name, sizeof vanishing->name) == 0)
            return true;
    return false;
}

/* Lists the causes of an event. A map edge that exists on both sides did not collapse at a simple
 * zero, if sign_change_is_event. At any other zero it may have shrunk to a point and grown again.
 * Returns whether the map at the point may differ from both sides. */
static bool list_causes(taut_boundary_event *event, const event_builder *s,
                        const taut_map_interval_end *const sides[2], bool touching)
{
    bool may_touch = false;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < sides[side]->vanishing.count; i++) {
            const taut_vanishing_certificate *vanishing = &sides[side]->vanishing.at[i];
            bool on_both_sides = is_on_other_side(vanishing, sides[!side]);
            bool may_have_collapsed =
                vanishing->certificate->condition.kind == TAUT_CAUSE_ALIGNMENT ||
                !vanishing->zero->is_simple || !vanishing->certificate->sign_change_is_event;
            if (!taut_condition_concerns(&vanishing->certificate->condition, s->which))
                continue;
            may_touch = may_touch || may_have_collapsed || !on_both_sides;
            if (!on_both_sides || (touching && may_have_collapsed))
                taut_causes_add(&event->causes, vanishing->certificate);
        }
    }
    taut_causes_drop_implied(&event->causes);
    return may_touch;
}

static taut_status decide_event(taut_boundary_event *event, bool *is_event, event_builder *s,
                                const taut_map_interval *last, const taut_map_interval *next)
{
    const taut_map_interval_end *const sides[] = {&last->ends[1], &next->ends[0]};
    *event = (taut_boundary_event){.at = sides[0]->at,
                                   .is_proved = sides[0]->is_proved && sides[1]->is_proved};
    bool touching = taut_signatures_agree(s->which, last->signature, next->signature);
    bool may_touch = list_causes(event, s, sides, touching);
    *is_event = !touching || !event->is_proved;
    if (*is_event || !may_touch)
        return TAUT_OK;
    taut_map *map = NULL;
    uint64_t unproved_signs = s->context->kernel.unproved_signs;
    TAUT_TRY(taut_map_at_zero(&map, s->context, &s->out->source_edge, event->at));
    event->is_proved = s->context->kernel.unproved_signs == unproved_signs;
    *is_event =
        !event->is_proved || !taut_signatures_agree(s->which, map->signature, next->signature);
    if (*is_event)
        event->signature = taut_signature_prefix(s->which, map->signature);
    taut_map_free(map);
    return TAUT_OK;
}

static taut_status take_interval(void *data, const taut_map_interval *last,
                                 const taut_map_interval *it)
{
    event_builder *s = data;
    taut_boundary_event event = {0};
    bool is_event = true;
    taut_status status = last ? decide_event(&event, &is_event, s, last, it) : TAUT_OK;
    if (last && is_event)
        TAUT_PUSH(&s->out->events, event);
    else
        TAUT_RELEASE(&event.causes);
    if (is_event) {
        TAUT_PUSH(&s->out->cells,
                  (taut_boundary_cell){{0, 1}, taut_signature_prefix(s->which, it->signature), 0});
        fmpq_set(&TAUT_LAST(&s->out->cells).sample, it->sample->low);
    }
    return status;
}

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
static void drop_unused_certificates(taut_edge_decomposition *edge)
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

taut_status taut_decompose_edge(taut_edge_decomposition *edge, taut_context *context,
                                taut_case which)
{
    event_builder s = {.out = edge, .context = context, .which = which};
    taut_edge_cover edge_cover;
    taut_edge_cover_init(&edge_cover, context, edge, which);
    taut_status status =
        taut_cover_edge(&edge_cover, &(taut_interval_visitor){NULL, take_interval, &s});
    taut_edge_cover_clear(&edge_cover);
    if (status != TAUT_OK)
        taut_edge_decomposition_clear(edge);
    drop_unused_certificates(edge);
    return status;
}

void taut_edge_decomposition_clear(taut_edge_decomposition *edge)
{
    for (int i = 0; i < edge->events.count; i++) {
        TAUT_RELEASE(&edge->events.at[i].causes);
        free(edge->events.at[i].signature);
    }
    for (int i = 0; i < edge->cells.count; i++) {
        fmpq_clear(&edge->cells.at[i].sample);
        free(edge->cells.at[i].signature);
    }
    for (int i = 0; i < edge->certificates.count; i++)
        taut_certificate_free(edge->certificates.at[i]);
    TAUT_RELEASE(&edge->events);
    TAUT_RELEASE(&edge->cells);
    TAUT_RELEASE(&edge->certificates);
    taut_zeros_clear(&edge->given);
}
