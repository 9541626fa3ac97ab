/* Turns the ends of an edge's map intervals into events, by the rules of edge_decomposition.h. */
#include "oracle/decomposition/boundary/edge_decomposition.h"

#include <string.h>

#include "oracle/decomposition/boundary/edge_cover.h"

typedef struct {
    taut_edge_decomposition *out;
    taut_context *context;
    taut_case which;
    taut_entries entries;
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
    taut_causes_sort(&event->causes);
    return may_touch;
}

static taut_status decide_event(taut_boundary_event *event, bool *is_event, event_builder *s,
                                const taut_map_interval *last, const taut_map_interval *next)
{
    const taut_map_interval_end *const sides[] = {&last->ends[1], &next->ends[0]};
    *event = (taut_boundary_event){.at = sides[0]->at,
                                   .is_proved = sides[0]->is_proved && sides[1]->is_proved};
    bool touching = !taut_entries_have_changed(&s->entries);
    bool may_touch = list_causes(event, s, sides, touching);
    *is_event = !touching || !event->is_proved;
    if (*is_event || !may_touch)
        return TAUT_OK;
    taut_map *map = NULL;
    uint64_t unproved_signs = s->context->kernel.unproved_signs;
    TAUT_TRY(taut_map_at_zero(&map, s->context, &s->out->source_edge, event->at));
    event->is_proved = s->context->kernel.unproved_signs == unproved_signs;
    char *beside = taut_edge_cell_signature(s->out, s->out->cells.count - 1);
    *is_event = !event->is_proved || !taut_signatures_agree(s->which, map->signature, beside);
    free(beside);
    if (*is_event)
        event->signature = taut_signature_prefix(s->which, map->signature);
    taut_map_free(map);
    return TAUT_OK;
}

/* It depends on the ends, and hardly on how they were found: the simplest rational in the middle
 * third. */
static void choose_sample(fmpq_t sample, const taut_map_interval *it, taut_kernel *kernel)
{
    enum { SPARE_BITS = 12 };
    taut_zero *left = it->ends[0].at, *right = it->ends[1].at;
    fmpq_set(sample, it->sample->low);
    if (fmpq_cmp(left->high, right->low) >= 0)
        return;
    fmpq_sub(sample, right->low, left->high);
    slong bits =
        SPARE_BITS + (slong)fmpz_bits(fmpq_denref(sample)) - (slong)fmpz_bits(fmpq_numref(sample));
    for (int i = 0; i < 2; i++) {
        taut_zero *end = it->ends[i].at;
        bool is_costly = end->is_from_cluster && !end->solution;
        if (!is_costly && !(end->above - end->below < ldexp(1, (int)-FLINT_MIN(bits, 2000))))
            taut_zero_refine(end, kernel, bits);
    }
    taut_simplest_in_part(sample, left->high, right->low, 1, 3);
}

static taut_status take_interval(void *data, const taut_map_interval *last,
                                 const taut_map_interval *it)
{
    event_builder *s = data;
    taut_boundary_event event = {0};
    bool is_event = true;
    if (it->signature)
        taut_entries_set_all(&s->entries, it->signature);
    taut_status status = last ? decide_event(&event, &is_event, s, last, it) : TAUT_OK;
    if (last && is_event)
        TAUT_PUSH(&s->out->events, event);
    else
        TAUT_RELEASE(&event.causes);
    if (is_event) {
        TAUT_PUSH(&s->out->cells, (taut_boundary_cell){{0, 1}, taut_entries_log(&s->entries), 0});
        choose_sample(&TAUT_LAST(&s->out->cells).sample, it, &s->context->kernel);
    }
    return status;
}

taut_signature_log taut_log_for(const taut_domain *domain, taut_case which)
{
    return (taut_signature_log){domain,
                                which == TAUT_CASE_BP   ? 3
                                : which == TAUT_CASE_BB ? 2
                                                        : 1,
                                {0}};
}

char *taut_edge_cell_signature(const taut_edge_decomposition *edge, int cell)
{
    return taut_log_signature(&edge->signatures, edge->cells.at[cell].logged);
}

/* By a kinetic map, unless the links are NULL. */
static taut_status sweep(taut_edge_decomposition *edge, taut_context *context, taut_case which,
                         const taut_possible_links *possible)
{
    event_builder s = {.out = edge, .context = context, .which = which};
    const taut_interval_visitor visitor = {NULL, take_interval, &s};
    edge->signatures = taut_log_for(edge->source_edge.domain, which);
    taut_entries_init(&s.entries, &edge->signatures);
    taut_edge_cover edge_cover;
    taut_edge_cover_init(&edge_cover, context, edge, which);
    taut_status status = possible ? taut_sweep_edge(&edge_cover, possible, &s.entries, &visitor)
                                  : taut_cover_edge(&edge_cover, &visitor);
    taut_edge_cover_clear(&edge_cover);
    taut_entries_clear(&s.entries);
    if (status != TAUT_OK)
        taut_edge_decomposition_clear(edge);
    taut_edge_drop_unused_certificates(edge);
    return status;
}

static bool is_proved(const taut_edge_decomposition *edge)
{
    for (int i = 0; i < edge->events.count; i++)
        if (!edge->events.at[i].is_proved)
            return false;
    return edge->cells.count > 0;
}

/* The ranges of the kinetic sweep's queue are doubles, so it does not run without filters. It comes
 * to a multiple zero from one side, and may then lack the simple one that proves it. The other
 * sweep gets a try in that case too. */
taut_status taut_decompose_edge(taut_edge_decomposition *edge, taut_context *context,
                                taut_case which, const taut_possible_links *possible)
{
    taut_possible_links own = {0};
    if (context->kernel.filters &&
        (possible ||
         taut_possible_links_init(&own, context, edge->source_edge.domain, -1) == TAUT_OK))
        sweep(edge, context, which, possible ? possible : &own);
    taut_possible_links_clear(&own);
    if (is_proved(edge))
        return TAUT_OK;
    taut_edge_decomposition_clear(edge);
    TAUT_TRY(taut_check_stop(context));
    return sweep(edge, context, which, NULL);
}

void taut_edge_decomposition_clear(taut_edge_decomposition *edge)
{
    for (int i = 0; i < edge->events.count; i++) {
        taut_event_release(&edge->events.at[i]);
        TAUT_RELEASE(&edge->events.at[i].causes);
        free(edge->events.at[i].signature);
    }
    for (int i = 0; i < edge->cells.count; i++)
        fmpq_clear(&edge->cells.at[i].sample);
    taut_text_clear(&edge->signatures.bytes);
    for (int i = 0; i < edge->certificates.count; i++)
        taut_certificate_free(edge->certificates.at[i]);
    TAUT_RELEASE(&edge->events);
    TAUT_RELEASE(&edge->cells);
    TAUT_RELEASE(&edge->certificates);
    taut_zeros_clear(&edge->given);
    edge->is_compact = false;
}
