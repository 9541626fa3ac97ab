/* Decomposes one edge. Stretches with equal signatures are joined, unless the signature differs at
 * the point between them. */
#include "oracle/decomposition/boundary/edge_decomposition.h"

#include <string.h>

#include "oracle/decomposition/boundary/edge_cover.h"

typedef struct {
    taut_edge_decomposition *out;
    taut_context *context;
    taut_case which;
} sweep;

static bool survives(const taut_vanishing_certificate *w, const taut_map_interval_end *other)
{
    for (int i = 0;
         w->certificate->condition.kind != TAUT_CAUSE_ALIGNMENT && i < other->vanishing.count; i++)
        if (other->vanishing.at[i].certificate == w->certificate &&
            memcmp(other->vanishing.at[i].name, w->name, sizeof w->name) == 0)
            return true;
    return false;
}

/* An edge that is there on both sides did not vanish at a simple zero of its measure. At any other
 * zero it may have touched nothing for a moment; returns whether there is such a one. */
static bool list_causes(taut_boundary_event *event, const sweep *s,
                        const taut_map_interval_end *const sides[2], bool touching)
{
    bool may_touch = false;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < sides[side]->vanishing.count; i++) {
            const taut_vanishing_certificate *w = &sides[side]->vanishing.at[i];
            bool stays = survives(w, sides[!side]);
            bool doubtful = w->certificate->condition.kind == TAUT_CAUSE_ALIGNMENT ||
                            !w->zero->is_simple || !w->certificate->sign_change_is_event;
            if (!taut_condition_concerns(&w->certificate->condition, s->which))
                continue;
            may_touch = may_touch || doubtful || !stays;
            if (!stays || (touching && doubtful))
                taut_causes_add(&event->causes, w->certificate);
        }
    }
    taut_causes_drop_implied(&event->causes);
    return may_touch;
}

static taut_status judge_point(taut_boundary_event *event, bool *is_event, sweep *s,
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
    uint64_t doubts = s->context->kernel.unproved_signs;
    TAUT_TRY(taut_map_at_zero(&map, s->context, &s->out->source_edge, event->at));
    event->is_proved = s->context->kernel.unproved_signs == doubts;
    *is_event =
        !event->is_proved || !taut_signatures_agree(s->which, map->signature, next->signature);
    if (*is_event)
        event->signature = taut_signature_part(s->which, map->signature);
    taut_map_free(map);
    return TAUT_OK;
}

static taut_status take_interval(void *data, const taut_map_interval *last,
                                 const taut_map_interval *it)
{
    sweep *s = data;
    taut_boundary_event event = {0};
    bool is_event = true;
    taut_status status = last ? judge_point(&event, &is_event, s, last, it) : TAUT_OK;
    if (last && is_event)
        TAUT_PUSH(&s->out->events, event);
    else
        TAUT_RELEASE(&event.causes);
    if (is_event) {
        TAUT_PUSH(&s->out->cells,
                  (taut_boundary_cell){{0, 1}, taut_signature_part(s->which, it->signature), 0});
        fmpq_set(&TAUT_LAST(&s->out->cells).sample, it->sample->low);
    }
    return status;
}

static void mark(taut_table *marks, const void *part)
{
    *taut_table_at(marks, taut_key_of(part).key) = 1;
}

static bool is_marked(const taut_table *marks, const void *part)
{
    return taut_table_get(marks, taut_key_of(part).key) > 0;
}

/* An event needs its causes, and the owner of its zero: by the zero's function, or for an alignment
 * by the zero itself. */
static void drop_unused_certificates(taut_edge_decomposition *edge)
{
    taut_table needed = {.width = TAUT_ADDRESS_WIDTH};
    for (int i = 0; i < edge->events.count; i++) {
        const taut_boundary_event *event = &edge->events.at[i];
        mark(&needed, event->at);
        mark(&needed, event->at->function);
        for (int j = 0; j < event->causes.count; j++)
            mark(&needed, &event->causes.at[j]->function);
    }
    int kept = 0;
    for (int i = 0; i < edge->certificates.count; i++) {
        taut_certificate *c = edge->certificates.at[i];
        if (is_marked(&needed, &c->function) ||
            (c->zeros.count > 0 && is_marked(&needed, c->zeros.at[0])))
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
    sweep s = {.out = edge, .context = context, .which = which};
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
