/* Decomposes one edge. The exact map at a rational sample holds up to the nearest zero of its
 * certificates on either side, and what is left on each side is sampled in turn. So each map covers
 * one stretch, and no event, however multiple, has to be taken apart. Stretches with equal
 * signatures are then joined, unless the signature differs at the point between them. */
#include "oracle/decomp/decomposition.h"

#include <string.h>

#include "exact/support/random.h"
#include "exact/support/table.h"

/* A sample is drawn again if it hits a zero, of which there are finitely many. */
enum { SAMPLE_PARTS = 64, FIRST_GAP_BITS = 48 };

/* A certificate that is zero at one end of a stretch, with the edge that it watches. */
typedef struct {
    const taut_certificate *certificate;
    const taut_zero *zero;
    int name[TAUT_EDGE_NAME_WIDTH];
} witness;

typedef struct {
    taut_zero *at;
    TAUT_ARRAY(witness) witnesses;
    bool is_proved;
} stretch_end;

typedef struct {
    taut_zero *sample;
    char *signature; /* of the whole map */
    stretch_end ends[2];
} stretch;

typedef struct {
    taut_edge_decomposition *out;
    taut_context *context;
    taut_kernel *kernel;
    taut_case which;
    taut_table known; /* from conditions to certificates */
    taut_watches watches;
    uint64_t random;
    stretch last; /* the one before the next to be finished; its sample is NULL at first */
} sweep;

static void stretch_clear(stretch *s)
{
    free(s->signature);
    TAUT_RELEASE(&s->ends[0].witnesses);
    TAUT_RELEASE(&s->ends[1].witnesses);
    *s = (stretch){0};
}

/* The simplest rational of a random part of the gap's middle half. */
static taut_zero *draw_sample(sweep *s, taut_zero *left, taut_zero *right, int attempt)
{
    for (slong bits = FIRST_GAP_BITS; fmpq_cmp(left->high, right->low) >= 0; bits *= 2) {
        taut_zero_refine(left, s->kernel, bits);
        taut_zero_refine(right, s->kernel, bits);
    }
    int parts = SAMPLE_PARTS << FLINT_MIN(attempt, 20),
        part = parts / 4 + (int)(taut_random(&s->random) % (uint32_t)(parts / 2));
    fmpq_t width, ends[2];
    fmpq_init(width);
    fmpq_sub(width, right->low, left->high);
    for (int i = 0; i < 2; i++) {
        fmpq_init(ends[i]);
        fmpq_set_si(ends[i], part + i, (ulong)parts);
        fmpq_mul(ends[i], ends[i], width);
        fmpq_add(ends[i], ends[i], left->high);
    }
    fmpq_simplest_between(width, ends[0], ends[1]);
    taut_zero *sample = taut_zeros_add(&s->out->given, TAUT_ZERO_RATIONAL, NULL, width, width);
    fmpq_clear(width);
    fmpq_clear(ends[0]);
    fmpq_clear(ends[1]);
    return sample;
}

static taut_certificate *certificate_of(sweep *s, const taut_map *map, const taut_watch *watch)
{
    int key[TAUT_CONDITION_WIDTH + 1] = {watch->holds};
    memcpy(key + 1, &watch->condition, sizeof watch->condition);
    int *index = taut_table_at(&s->known, key);
    if (*index < 0) {
        *index = s->out->certificates.count;
        TAUT_PUSH(&s->out->certificates,
                  taut_certificate_new(s->kernel, &s->out->track, map, watch));
    }
    return s->out->certificates.at[*index];
}

/* Ties of two paths come in families with one function, so most equal zeros need no norm. A
 * function that is monotone on two intervals that meet has only one zero in them. */
static bool is_known_at(const stretch_end *end, const taut_certificate *c, const taut_zero *zero)
{
    for (int i = 0; i < end->witnesses.count; i++) {
        const taut_zero *other = end->witnesses.at[i].zero;
        if (other == zero ||
            (other->is_simple && zero->is_simple && !other->is_final && !zero->is_final &&
             fmpq_cmp(other->low, zero->high) <= 0 && fmpq_cmp(zero->low, other->high) <= 0 &&
             taut_certificates_are_one_tie(c, end->witnesses.at[i].certificate)))
            return true;
    }
    return false;
}

/* Holds a zero against the stretch so far. Returns false if it is the sample itself. */
static bool meet_zero(sweep *s, stretch *it, const taut_certificate *c, const taut_watch *watch,
                      taut_zero *zero)
{
    if (s->kernel->filters &&
        (zero->above < it->ends[0].at->below || zero->below > it->ends[1].at->above))
        return true;
    int side = taut_zero_compare(s->kernel, zero, it->sample);
    if (side == 0 || side == TAUT_UNKNOWN_SIGN)
        return false;
    stretch_end *end = &it->ends[side > 0];
    int order = is_known_at(end, c, zero) ? 0 : taut_zero_compare(s->kernel, zero, end->at);
    if (order == side)
        return true;
    if (order == -side) {
        *end = (stretch_end){zero, end->witnesses, true};
        end->witnesses.count = 0;
    }
    end->is_proved =
        end->is_proved && order != TAUT_UNKNOWN_SIGN && zero->kind != TAUT_ZERO_CLUSTER;
    witness found = {c, zero, {0}};
    memcpy(found.name, watch->name, sizeof found.name);
    TAUT_PUSH(&end->witnesses, found);
    return true;
}

static bool is_within(const stretch *it, const taut_zero *zero)
{
    return zero->above >= it->ends[0].at->below && zero->below <= it->ends[1].at->above;
}

/* Clusters are costly, so they wait until the other zeros have narrowed the stretch. One at
 * its end is most likely a multiple zero right there. */
static bool meet_watch(sweep *s, stretch *it, taut_certificate *c, const taut_watch *watch,
                       bool clusters)
{
    for (int i = c->zeros.count - 1; clusters && i >= 0; i--) {
        const taut_zero *zero = c->zeros.at[i];
        taut_zero *end = it->ends[zero->above >= it->ends[1].at->below].at;
        if (zero->kind == TAUT_ZERO_CLUSTER && !zero->is_final && is_within(it, zero))
            taut_certificate_resolve(c, s->kernel, i, end);
    }
    for (int i = 0; i < c->zeros.count; i++) {
        taut_zero *zero = c->zeros.at[i];
        if (zero->is_final == clusters && (clusters || zero->kind != TAUT_ZERO_CLUSTER) &&
            !meet_zero(s, it, c, watch, zero))
            return false;
    }
    return true;
}

/* Returns false if the sample is at a zero. */
static bool bound_stretch(sweep *s, stretch *it, const taut_map *map)
{
    double low = it->ends[0].at->below, high = it->ends[1].at->above;
    taut_watches_list(&s->watches, s->kernel, map);
    for (int clusters = 0; clusters < 2; clusters++) {
        for (int i = 0; i < s->watches.count; i++) {
            taut_certificate *c = certificate_of(s, map, &s->watches.at[i]);
            taut_certificate_cover(c, s->kernel, low, high);
            if (!meet_watch(s, it, c, &s->watches.at[i], clusters))
                return false;
        }
    }
    return true;
}

static taut_status find_stretch(stretch *it, sweep *s, taut_zero *left, taut_zero *right)
{
    for (int attempt = 0;; attempt++) {
        TAUT_TRY(taut_poll(s->context));
        *it = (stretch){
            draw_sample(s, left, right, attempt), NULL, {{left, {0}, true}, {right, {0}, true}}};
        taut_map *map = NULL;
        TAUT_TRY(taut_track_map(&map, s->context, &s->out->track, it->sample));
        bool bounded = bound_stretch(s, it, map);
        it->signature = taut_copy_string(map->signature);
        taut_map_free(map);
        if (bounded)
            return TAUT_OK;
        stretch_clear(it);
    }
}

/* ---- Joining stretches into cells ---- */

/* The length of the part of a whole signature that the case is about. */
static size_t relevant_length(const sweep *s, const char *signature)
{
    const char *end = s->which == TAUT_CASE_BP
                          ? NULL
                          : strstr(signature, s->which == TAUT_CASE_BB ? ";c:" : ";e:");
    return end ? (size_t)(end - signature) : strlen(signature);
}

static char *relevant_part(const sweep *s, const char *signature)
{
    taut_text part = {0};
    taut_text_add_bytes(&part, signature, relevant_length(s, signature));
    return taut_text_take(&part);
}

static bool are_equivalent(const sweep *s, const char *a, const char *b)
{
    size_t length = relevant_length(s, a);
    return length == relevant_length(s, b) && memcmp(a, b, length) == 0;
}

static bool concerns_case(const sweep *s, const witness *w)
{
    taut_cause_kind kind = w->certificate->condition.kind;
    bool on_boundary = kind == TAUT_CAUSE_THREE_WAY ||
                       (kind == TAUT_CAUSE_EXTENSION_TIE && w->certificate->condition.on_wall);
    return s->which == TAUT_CASE_BP || kind <= TAUT_CAUSE_VERTEX_TIE ||
           (s->which == TAUT_CASE_BB && on_boundary);
}

static bool survives(const witness *w, const stretch_end *other)
{
    for (int i = 0;
         w->certificate->condition.kind != TAUT_CAUSE_ALIGNMENT && i < other->witnesses.count; i++)
        if (other->witnesses.at[i].certificate == w->certificate &&
            memcmp(other->witnesses.at[i].name, w->name, sizeof w->name) == 0)
            return true;
    return false;
}

static void add_cause(taut_causes *causes, const taut_certificate *c)
{
    for (int i = 0; i < causes->count; i++)
        if (memcmp(&causes->at[i]->condition, &c->condition, sizeof c->condition) == 0)
            return;
    TAUT_PUSH(causes, c);
}

/* A tie at a vertex is also one on the extensions that start there. */
static void drop_echoes(taut_causes *causes)
{
    int kept = 0;
    for (int i = 0; i < causes->count; i++) {
        const taut_certificate *c = causes->at[i];
        bool echo = false;
        for (int j = 0; c->condition.kind == TAUT_CAUSE_EXTENSION_TIE && j < causes->count; j++)
            echo = echo || (causes->at[j]->condition.kind == TAUT_CAUSE_VERTEX_TIE &&
                            taut_point_equal(&causes->at[j]->place, &c->place));
        if (!echo)
            causes->at[kept++] = c;
    }
    causes->count = kept;
}

/* An edge that is there on both sides did not vanish at a simple zero of its measure. At any other
 * zero it may have touched nothing for a moment; returns whether there is such a one. */
static bool list_causes(taut_boundary_event *event, const sweep *s,
                        const stretch_end *const sides[2], bool touching)
{
    bool may_touch = false;
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < sides[side]->witnesses.count; i++) {
            const witness *w = &sides[side]->witnesses.at[i];
            bool stays = survives(w, sides[!side]);
            bool doubtful = w->certificate->condition.kind == TAUT_CAUSE_ALIGNMENT ||
                            !w->zero->is_simple || !w->certificate->is_measure;
            if (!concerns_case(s, w))
                continue;
            may_touch = may_touch || doubtful || !stays;
            if (!stays || (touching && doubtful))
                add_cause(&event->causes, w->certificate);
        }
    }
    drop_echoes(&event->causes);
    return may_touch;
}

static taut_status judge_point(taut_boundary_event *event, bool *is_event, sweep *s,
                               const stretch *next)
{
    const stretch_end *const sides[] = {&s->last.ends[1], &next->ends[0]};
    *event = (taut_boundary_event){.at = sides[0]->at,
                                   .is_proved = sides[0]->is_proved && sides[1]->is_proved};
    bool touching = are_equivalent(s, s->last.signature, next->signature);
    bool may_touch = list_causes(event, s, sides, touching);
    *is_event = !touching || !event->is_proved;
    if (*is_event || !may_touch)
        return TAUT_OK;
    taut_map *map = NULL;
    uint64_t doubts = s->kernel->doubts;
    TAUT_TRY(taut_track_map(&map, s->context, &s->out->track, event->at));
    event->is_proved = s->kernel->doubts == doubts;
    *is_event = !event->is_proved || !are_equivalent(s, map->signature, next->signature);
    if (*is_event)
        event->signature = relevant_part(s, map->signature);
    taut_map_free(map);
    return TAUT_OK;
}

/* Stretches come here in order. It takes this one over. */
static taut_status finish_stretch(sweep *s, stretch *it)
{
    taut_boundary_event event = {0};
    bool is_event = true;
    taut_status status = s->last.sample ? judge_point(&event, &is_event, s, it) : TAUT_OK;
    if (s->last.sample && is_event)
        TAUT_PUSH(&s->out->events, event);
    else
        TAUT_RELEASE(&event.causes);
    if (is_event) {
        TAUT_PUSH(&s->out->cells, (taut_interval_cell){{0, 1}, relevant_part(s, it->signature), 0});
        fmpq_set(&TAUT_LAST(&s->out->cells).sample, it->sample->low);
    }
    stretch_clear(&s->last);
    s->last = *it;
    *it = (stretch){0};
    return status;
}

/* A sample falls in the middle half of its gap, so the recursion on the left is shallow. */
static taut_status cover(sweep *s, taut_zero *left, taut_zero *right)
{
    while (left != right) {
        stretch it = {0};
        taut_status status = find_stretch(&it, s, left, right);
        if (status == TAUT_OK)
            status = cover(s, left, it.ends[0].at);
        left = it.ends[1].at;
        if (status == TAUT_OK)
            status = finish_stretch(s, &it);
        stretch_clear(&it);
        TAUT_TRY(status);
    }
    return TAUT_OK;
}

static bool is_needed(const taut_edge_decomposition *edge, const taut_certificate *c)
{
    for (int i = 0; i < edge->events.count; i++) {
        const taut_boundary_event *event = &edge->events.at[i];
        bool needed = event->at->function == &c->function ||
                      (c->zeros.count > 0 && c->zeros.at[0] == event->at);
        for (int j = 0; j < event->causes.count; j++)
            needed = needed || event->causes.at[j] == c;
        if (needed)
            return true;
    }
    return false;
}

static void drop_unused_certificates(taut_edge_decomposition *edge)
{
    int kept = 0;
    for (int i = 0; i < edge->certificates.count; i++) {
        if (is_needed(edge, edge->certificates.at[i]))
            edge->certificates.at[kept++] = edge->certificates.at[i];
        else
            taut_certificate_free(edge->certificates.at[i]);
    }
    edge->certificates.count = kept;
}

taut_status taut_decompose_edge(taut_edge_decomposition *edge, taut_context *context,
                                taut_case which)
{
    sweep s = {.out = edge,
               .context = context,
               .kernel = &context->kernel,
               .which = which,
               .known = {.width = TAUT_CONDITION_WIDTH + 1}};
    const fmpq ends[] = {{0, 1}, {1, 1}};
    taut_zero *start = taut_zeros_add(&edge->given, TAUT_ZERO_RATIONAL, NULL, &ends[0], &ends[0]);
    taut_status status = cover(
        &s, start, taut_zeros_add(&edge->given, TAUT_ZERO_RATIONAL, NULL, &ends[1], &ends[1]));
    stretch_clear(&s.last);
    taut_table_clear(&s.known);
    TAUT_RELEASE(&s.watches);
    if (status != TAUT_OK)
        taut_edge_decomposition_clear(edge);
    drop_unused_certificates(edge);
    return status;
}
