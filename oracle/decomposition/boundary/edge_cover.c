/* The boundary sweep. edge_cover.h has its steps, and the proof that it misses no event. */
#include "oracle/decomposition/boundary/edge_cover.h"

#include <string.h>

#include "exact/support/invariant.h"
#include "exact/support/random.h"

/* A sample is drawn again if it hits a zero. Those are finitely many, but a cluster that could not
 * be resolved may fill the gap, and the whole edge is then dropped and reported as stopped. */
enum { MOST_ATTEMPTS = 256 };

enum { GAP_DIVISIONS = 64, FIRST_GAP_BITS = 48 };

void taut_edge_cover_init(taut_edge_cover *s, taut_context *context, taut_edge_decomposition *edge,
                          taut_case which)
{
    *s = (taut_edge_cover){.out = edge,
                           .context = context,
                           .kernel = &context->kernel,
                           .known = {.width = TAUT_CONDITION_WIDTH + 1}};
    taut_face_cache_init(&s->face_cache, edge->source_edge.domain, which == TAUT_CASE_BP);
}

void taut_map_interval_clear(taut_map_interval *it)
{
    free(it->signature);
    TAUT_RELEASE(&it->ends[0].vanishing);
    TAUT_RELEASE(&it->ends[1].vanishing);
    *it = (taut_map_interval){0};
}

void taut_edge_cover_clear(taut_edge_cover *s)
{
    taut_table_clear(&s->known);
    TAUT_RELEASE(&s->conditions);
    TAUT_RELEASE(&s->certificates);
    taut_face_cache_clear(&s->face_cache);
    taut_zeros_clear(&s->samples);
    taut_map_interval_clear(&s->last);
}

void taut_simplest_in_part(fmpq_t simplest, const fmpq_t low, const fmpq_t high, int part,
                           int parts)
{
    fmpq *ends = _fmpq_vec_init(3), *width = ends + 2;
    fmpq_sub(width, high, low);
    for (int i = 0; i < 2; i++) {
        fmpq_set_si(ends + i, part + i, (ulong)parts);
        fmpq_mul(ends + i, ends + i, width);
        fmpq_add(ends + i, ends + i, low);
    }
    fmpq_simplest_between(simplest, ends, ends + 1);
    _fmpq_vec_clear(ends, 3);
}

/* Step 1: the simplest rational in a random subinterval. */
taut_zero *taut_draw_sample(taut_edge_cover *s, taut_zero *left, taut_zero *right, double limit,
                            int attempt)
{
    for (slong bits = FIRST_GAP_BITS; fmpq_cmp(left->high, right->low) >= 0; bits *= 2) {
        if (taut_should_stop())
            return NULL;
        taut_zero_refine(left, s->kernel, bits);
        taut_zero_refine(right, s->kernel, bits);
    }
    int divisions = GAP_DIVISIONS << (isnan(limit) ? FLINT_MIN(attempt, 20) : 20),
        first = isnan(limit) ? divisions / 4 : divisions / 32,
        chosen = first + (int)(taut_random(&s->random) % (uint32_t)(2 * first));
    fmpq *at = _fmpq_vec_init(2), *high = at + 1;
    fmpq_set(high, right->low);
    if (limit < right->below)
        taut_rational_set_double(high, limit);
    taut_simplest_in_part(at, left->high, high, chosen, divisions);
    taut_zero *sample = taut_zeros_add(&s->samples, TAUT_ZERO_RATIONAL, NULL, at, at);
    _fmpq_vec_clear(at, 2);
    return sample;
}

taut_certificate *taut_certificate_of(taut_edge_cover *s, const taut_map *map,
                                      const taut_active_condition *active)
{
    int key[TAUT_CONDITION_WIDTH + 1] = {active->holds};
    memcpy(key + 1, &active->condition, sizeof active->condition);
    int *index = taut_table_at(&s->known, key);
    if (*index < 0) {
        *index = s->out->certificates.count;
        TAUT_PUSH(&s->out->certificates,
                  taut_certificate_new(s->kernel, &s->out->source_edge, map, active));
    }
    return s->out->certificates.at[*index];
}

/* Whether a zero is known to equal an end without an exact comparison. Many ties of two paths have
 * the same function, and a function that is monotone on two intervals that meet has only one zero
 * in them. */
static bool is_known_at(const taut_map_interval_end *end, const taut_certificate *c,
                        const taut_zero *zero)
{
    for (int i = 0; i < end->vanishing.count; i++) {
        const taut_zero *other = end->vanishing.at[i].zero;
        if (other == zero || (other->is_simple && zero->is_simple && !other->is_from_cluster &&
                              !zero->is_from_cluster && fmpq_cmp(other->low, zero->high) <= 0 &&
                              fmpq_cmp(zero->low, other->high) <= 0 &&
                              taut_certificates_are_one_tie(c, end->vanishing.at[i].certificate)))
            return true;
    }
    return false;
}

void taut_restart_end(taut_map_interval_end *end, taut_zero *at)
{
    end->at = at;
    end->vanishing.count = 0;
    end->is_proved = true;
}

/* Step 3: makes a zero an end of the interval, unless it lies beyond that end. Returns false if it
 * cannot be told apart from the sample. */
static bool narrow_to_zero(taut_edge_cover *s, taut_map_interval *it, const taut_certificate *c,
                           const int *name, taut_zero *zero)
{
    if (s->kernel->filters &&
        (zero->above < it->ends[0].at->below || zero->below > it->ends[1].at->above))
        return true;
    int side = taut_zero_compare(s->kernel, zero, it->sample);
    if (side == 0 || side == TAUT_UNKNOWN_SIGN)
        return false;
    taut_map_interval_end *end = &it->ends[side > 0];
    int order = is_known_at(end, c, zero) ? 0 : taut_zero_compare(s->kernel, zero, end->at);
    if (order == side)
        return true;
    if (order == -side)
        taut_restart_end(end, zero);
    end->is_proved =
        end->is_proved && order != TAUT_UNKNOWN_SIGN && zero->kind != TAUT_ZERO_CLUSTER;
    taut_vanishing_certificate found = {c, zero, {0}};
    memcpy(found.name, name, sizeof found.name);
    TAUT_PUSH(&end->vanishing, found);
    return true;
}

static bool is_within(const taut_map_interval *it, const taut_zero *zero)
{
    return zero->above >= it->ends[0].at->below && zero->below <= it->ends[1].at->above;
}

/* Resolving a cluster is costly, so that waits until the other zeros have narrowed the interval. A
 * cluster at an end of the interval is most likely a multiple zero exactly there. */
bool taut_narrow_to_certificate(taut_edge_cover *s, taut_map_interval *it, taut_certificate *c,
                                const int *name, bool clusters)
{
    for (int i = c->zeros.count - 1; clusters && i >= 0; i--) {
        const taut_zero *zero = c->zeros.at[i];
        taut_zero *end = it->ends[zero->above >= it->ends[1].at->below].at;
        if (zero->kind == TAUT_ZERO_CLUSTER && !zero->is_from_cluster && is_within(it, zero))
            taut_certificate_resolve(c, s->kernel, i, end);
    }
    for (int i = 0; i < c->zeros.count; i++) {
        taut_zero *zero = c->zeros.at[i];
        if (zero->is_from_cluster == clusters && (clusters || zero->kind != TAUT_ZERO_CLUSTER) &&
            !narrow_to_zero(s, it, c, name, zero))
            return false;
    }
    return true;
}

static bool is_stopped_at(taut_edge_cover *s, int index)
{
    enum { CONDITIONS_BETWEEN_POLLS = 16 };
    return (index % CONDITIONS_BETWEEN_POLLS ? taut_check_stop : taut_poll)(s->context) != TAUT_OK;
}

/* Steps 2 and 3. Returns false if the sample is at a zero, or if it is stopped. */
static bool bound_interval(taut_edge_cover *s, taut_map_interval *it, const taut_map *map,
                           taut_interval gap)
{
    taut_list_active_conditions(&s->conditions, s->kernel, map, &s->face_cache, gap);
    s->certificates.count = 0;
    for (int i = 0; i < s->conditions.count; i++) {
        taut_certificate *c = taut_certificate_of(s, map, &s->conditions.at[i]);
        TAUT_PUSH(&s->certificates, c);
        taut_certificate_cover(c, s->kernel, gap);
        if (is_stopped_at(s, i) ||
            !taut_narrow_to_certificate(s, it, c, s->conditions.at[i].name, false))
            return false;
    }
    for (int i = 0; i < s->conditions.count; i++)
        if (is_stopped_at(s, i) || !taut_narrow_to_certificate(s, it, s->certificates.at[i],
                                                               s->conditions.at[i].name, true))
            return false;
    return taut_check_stop(s->context) == TAUT_OK;
}

/* Narrows a range round the sample until it meets no zero's interval. It ends up empty if one of
 * those meets the sample's. */
void taut_avoid_zeros(taut_interval *range, const taut_certificate *c, const taut_zero *sample)
{
    for (int i = 0; i < c->zeros.count; i++) {
        const taut_zero *zero = c->zeros.at[i];
        if (zero->below <= sample->above)
            range->low = fmax(range->low, nextafter(zero->above, INFINITY));
        if (zero->above >= sample->below)
            range->high = fmin(range->high, nextafter(zero->below, -INFINITY));
    }
}

/* A map edge vanishes only at a zero of its certificate, and all those in the gap are known. So the
 * record of a face that was just traced may be reused up to the nearest zero of that face's
 * certificates. */
static void validate_records(taut_edge_cover *s, const taut_map_interval *it, taut_interval gap)
{
    const taut_traced_face *faces = s->face_cache.faces.at;
    for (int i = 0; i < s->face_cache.faces.count; i++)
        if (!faces[i].is_reused)
            faces[i].record->valid = gap;
    for (int i = 0; i < s->conditions.count; i++) {
        const taut_active_condition *active = &s->conditions.at[i];
        if (active->face >= 0 && !faces[active->face].is_reused)
            taut_avoid_zeros(&faces[active->face].record->valid, s->certificates.at[i], it->sample);
    }
}

static taut_status map_at(taut_map **map, taut_edge_cover *s, taut_zero *sample)
{
    taut_implicit_point source;
    taut_source_at_zero(&source, s->kernel, &s->out->source_edge, sample);
    s->face_cache.source = (taut_interval){sample->below, sample->above};
    taut_status status = taut_map_type_of(map, s->context, &s->face_cache, &source.point);
    taut_implicit_point_clear(&source);
    return status;
}

/* Leaves the signature NULL if the sample is at a zero. The ranges of the face cache are doubles,
 * so without filters none is set, and every face is traced. */
static taut_status try_sample(taut_map_interval *it, taut_edge_cover *s)
{
    taut_interval gap = {it->ends[0].at->below, it->ends[1].at->above};
    s->face_cache.passed = gap.low;
    taut_map *map = NULL;
    TAUT_TRY(map_at(&map, s, it->sample));
    if (bound_interval(s, it, map, gap)) {
        if (s->kernel->filters)
            validate_records(s, it, gap);
        if (s->visitor->label)
            it->label = s->visitor->label(s->visitor->data, map, &s->face_cache);
        it->signature = map->signature;
        map->signature = NULL;
    }
    taut_map_free(map);
    return TAUT_OK;
}

/* Finds some map interval within a gap, whose left end must not lie before that of an earlier
 * call. */
static taut_status find_interval(taut_map_interval *it, taut_edge_cover *s, taut_zero *left,
                                 taut_zero *right)
{
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        it->sample = taut_draw_sample(s, left, right, NAN, attempt);
        TAUT_TRY(taut_poll(s->context));
        taut_restart_end(&it->ends[0], left);
        taut_restart_end(&it->ends[1], right);
        TAUT_TRY(try_sample(it, s));
        if (it->signature)
            return TAUT_OK;
    }
    return TAUT_FAIL(s->context, TAUT_STOPPED, "undecided: no sample is clear of the events");
}

/* Step 4. A sample falls in the middle half of its gap, so the recursion on the left is shallow. */
static taut_status cover_gap(taut_edge_cover *s, taut_zero *left, taut_zero *right)
{
    while (left != right) {
        taut_map_interval it = {0};
        taut_status status = find_interval(&it, s, left, right);
        if (status == TAUT_OK)
            status = cover_gap(s, left, it.ends[0].at);
        if (status == TAUT_OK) {
            TAUT_INVARIANT(it.ends[0].at->below <= it.sample->above &&
                           it.sample->below <= it.ends[1].at->above);
            TAUT_INVARIANT(!s->last.sample || s->last.ends[1].at == it.ends[0].at);
            status = s->visitor->take(s->visitor->data, s->last.sample ? &s->last : NULL, &it);
        }
        left = it.ends[1].at;
        taut_map_interval_clear(&s->last);
        s->last = it;
        TAUT_TRY(status);
    }
    return TAUT_OK;
}

void taut_edge_ends(taut_zero *ends[2], taut_edge_cover *s)
{
    for (int i = 0; i < 2; i++)
        ends[i] =
            taut_zeros_add(&s->samples, TAUT_ZERO_RATIONAL, NULL, &(fmpq){i, 1}, &(fmpq){i, 1});
}

taut_status taut_cover_edge(taut_edge_cover *s, const taut_interval_visitor *visitor)
{
    taut_zero *ends[2];
    taut_edge_ends(ends, s);
    s->visitor = visitor;
    TAUT_TRY(cover_gap(s, ends[0], ends[1]));
    return taut_check_stop(s->context);
}
