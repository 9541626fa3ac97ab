/* The boundary sweep from left to right, with one map that is repaired (Wang, Section 4.1.2). Its
 * steps and its proof are those of edge_cover.h. */
#include "oracle/decomposition/boundary/edge_cover.h"

/* A sample is hardly ever a zero, so a few failures mean a cluster that fills the gap. */
enum { MOST_ATTEMPTS = 3 };

typedef struct {
    taut_active_condition active;
    taut_certificate *certificate; /* NULL if it has no zero up to the next */
    double known_until; /* its zeros are not sought beyond this until the sweep gets there */
} face_condition;

typedef struct {
    TAUT_ARRAY(face_condition) conditions;
} face_certificates;

typedef struct {
    taut_edge_cover *s;
    taut_kinetic_map k;
    TAUT_ARRAY(face_certificates) faces;
    /* A tournament tree. Node leaves + i has the range round its sample in which no certificate of
     * face i is zero, and each other node the intersection of its children's. */
    taut_interval *ranges;
    int leaves;
    taut_map_interval *it;
    taut_interval rest; /* of the edge */
    taut_ints examined; /* faces */
} sweep;

static const taut_interval everywhere = {-INFINITY, INFINITY};

/* ---- The queue ---- */

static void update_node(taut_interval *ranges, int node)
{
    const taut_interval *children = ranges + 2L * node;
    ranges[node] = (taut_interval){fmax(children[0].low, children[1].low),
                                   fmin(children[0].high, children[1].high)};
}

static void set_range(sweep *w, int face, taut_interval range)
{
    w->ranges[w->leaves + face] = range;
    for (int node = (w->leaves + face) / 2; node > 0; node /= 2)
        update_node(w->ranges, node);
}

static void grow_queue(sweep *w)
{
    int leaves = FLINT_MAX(2 * w->leaves, 2);
    taut_interval *ranges = TAUT_NEW(taut_interval, 2L * leaves);
    for (int face = 0; face < leaves; face++)
        ranges[leaves + face] = face < w->leaves ? w->ranges[w->leaves + face] : everywhere;
    for (int node = leaves - 1; node > 0; node--)
        update_node(ranges, node);
    free(w->ranges);
    w->ranges = ranges;
    w->leaves = leaves;
}

/* The least end of a range that is past a place. */
static double next_end(const sweep *w, int node, double past)
{
    if (w->ranges[node].high > past)
        return w->ranges[node].high;
    return node >= w->leaves ? INFINITY
                             : fmin(next_end(w, 2 * node, past), next_end(w, 2 * node + 1, past));
}

/* ---- Faces ---- */

static void find_range(sweep *w, int face)
{
    face_certificates *own = &w->faces.at[face];
    taut_interval range = w->rest;
    for (int i = 0; i < own->conditions.count; i++) {
        const taut_certificate *c = own->conditions.at[i].certificate;
        range.high = fmin(range.high, own->conditions.at[i].known_until);
        if (c)
            taut_avoid_zeros(&range, c, w->it->sample);
    }
    set_range(w, face, range);
}

/* The paths of a face stay in the tree for as long as that does. */
static void find_zeros(sweep *w, face_condition *it, double until)
{
    it->certificate =
        it->certificate ? it->certificate : taut_certificate_of(w->s, w->k.map, &it->active);
    taut_certificate_cover(it->certificate, w->s->kernel,
                           (taut_interval){w->rest.low, fmin(until, w->rest.high)});
    it->known_until = it->certificate->gives_no_event ? INFINITY : it->certificate->covered.high;
}

/* The costly certificates, of three paths or four, are followed only for as long as the face may
 * last. */
static void add_face(void *data, taut_kinetic_map *k, int face)
{
    sweep *w = data;
    taut_edge_cover *s = w->s;
    if (face == w->faces.count)
        TAUT_PUSH(&w->faces, (face_certificates){0});
    if (face == w->leaves)
        grow_queue(w);
    face_certificates *own = &w->faces.at[face];
    double sample = w->it->sample->above, end = w->rest.high;
    own->conditions.count = 0;
    taut_list_face_conditions(&s->conditions, k);
    for (int i = 0; i < 2 * s->conditions.count && !taut_should_stop(); i++) {
        face_condition it = {s->conditions.at[i % s->conditions.count], NULL, 0};
        int paths = taut_condition_paths(&it.active.condition);
        if ((paths > 2) != (i >= s->conditions.count))
            continue;
        if (paths == 2)
            it.known_until =
                taut_tie_is_clear_until(k, &s->out->source_edge, &it.active.condition, w->rest);
        if (it.known_until <= sample)
            find_zeros(w, &it, paths > 2 ? end + (end - w->rest.low) / 16 + 0x1p-10 : INFINITY);
        end = paths == 2 ? fmin(end, it.known_until) : end;
        if (it.known_until < w->rest.high || (it.certificate && it.certificate->zeros.count > 0))
            TAUT_PUSH(&own->conditions, it);
    }
    find_range(w, face);
}

static void drop_face(void *data, int face)
{
    set_range(data, face, everywhere);
}

static void mark_faces(sweep *w, int node, taut_interval sample)
{
    if (taut_interval_contains(w->ranges[node], sample))
        return;
    for (int i = 0; node < w->leaves && i < 2; i++)
        mark_faces(w, 2 * node + i, sample);
    if (node >= w->leaves)
        taut_kinetic_mark_face(&w->k, node - w->leaves);
}

static taut_status move_to_sample(sweep *w)
{
    taut_zero *sample = w->it->sample;
    taut_implicit_point source;
    taut_source_at_zero(&source, w->s->kernel, &w->s->out->source_edge, sample);
    mark_faces(w, 1, (taut_interval){sample->below, sample->above});
    taut_status status = taut_kinetic_map_move(&w->k, &source.point);
    taut_implicit_point_clear(&source);
    return status;
}

/* ---- Map intervals ---- */

/* The one that is known for the shortest part of the interval; NULL if all are known on all of it.
 */
static face_condition *next_in_reach(const sweep *w, const face_certificates *face)
{
    face_condition *next = NULL;
    for (face_condition *it = face->conditions.at;
         it < face->conditions.at + face->conditions.count; it++)
        if (it->known_until <
            (next ? next->known_until : fmin(w->it->ends[1].at->above, w->rest.high)))
            next = it;
    return next;
}

static bool narrow_to_face(sweep *w, int face, bool clusters)
{
    const face_certificates *own = &w->faces.at[face];
    for (int i = 0; i < own->conditions.count; i++) {
        const face_condition *it = &own->conditions.at[i];
        if (it->certificate &&
            !taut_narrow_to_certificate(w->s, w->it, it->certificate, it->active.name, clusters))
            return false;
    }
    for (face_condition *it; !clusters && (it = next_in_reach(w, own));) {
        find_zeros(w, it, INFINITY);
        if (!taut_narrow_to_certificate(w->s, w->it, it->certificate, it->active.name, false))
            return false;
    }
    return taut_poll(w->s->context) == TAUT_OK;
}

/* The range that ends first goes first, so that the others are passed over. */
static bool examine_faces(sweep *w, int node)
{
    const taut_map_interval_end *ends = w->it->ends;
    if (taut_interval_contains(w->ranges[node],
                               (taut_interval){ends[0].at->below, ends[1].at->above}))
        return true;
    if (node >= w->leaves) {
        TAUT_PUSH(&w->examined, node - w->leaves);
        return narrow_to_face(w, node - w->leaves, false);
    }
    int first = 2 * node + (w->ranges[2L * node + 1].high < w->ranges[2L * node].high);
    return examine_faces(w, first) && examine_faces(w, first ^ 1);
}

/* False if the sample is at a zero, or if it is stopped. A cluster that is resolved leaves its face
 * a wider range. */
static bool bound_interval(sweep *w)
{
    w->examined.count = 0;
    bool is_bounded = examine_faces(w, 1);
    for (int i = 0; is_bounded && i < w->examined.count; i++) {
        is_bounded = narrow_to_face(w, w->examined.at[i], true);
        find_range(w, w->examined.at[i]);
    }
    return is_bounded;
}

static taut_status find_interval(sweep *w, taut_zero *left, taut_zero *right)
{
    taut_map_interval *it = w->it;
    for (int attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        it->sample = taut_draw_sample(w->s, left, right, next_end(w, 1, left->above), attempt);
        TAUT_TRY(taut_poll(w->s->context));
        w->rest = (taut_interval){left->below, 1 + 0x1p-40};
        taut_restart_end(&it->ends[0], left);
        taut_restart_end(&it->ends[1], right);
        TAUT_TRY(move_to_sample(w));
        if (bound_interval(w))
            return TAUT_OK;
        taut_kinetic_map_forget(&w->k);
    }
    return TAUT_FAIL(w->s->context, TAUT_STOPPED, "undecided: no sample is clear of the events");
}

/* The stack has the right ends of the gaps. */
static taut_status cover(sweep *w, taut_zeros *rights, taut_zero *left)
{
    taut_edge_cover *s = w->s;
    while (rights->count > 0) {
        TAUT_TRY(find_interval(w, left, TAUT_LAST(rights)));
        if (w->it->ends[0].at != left) {
            TAUT_PUSH(rights, w->it->ends[0].at);
            continue;
        }
        TAUT_TRY(s->visitor->take(s->visitor->data, s->last.sample ? &s->last : NULL, w->it));
        left = w->it->ends[1].at;
        rights->count -= left == TAUT_LAST(rights);
        taut_map_interval spare = s->last;
        s->last = *w->it;
        *w->it = spare;
    }
    return taut_check_stop(s->context);
}

taut_status taut_sweep_edge(taut_edge_cover *s, const taut_possible_links *possible,
                            taut_entries *entries, const taut_interval_visitor *visitor)
{
    taut_map_interval it = {0};
    sweep w = {.s = s, .it = &it};
    taut_zeros rights = {0};
    taut_zero *ends[2];
    s->visitor = visitor;
    taut_kinetic_map_init(&w.k, s->context, possible, entries,
                          (taut_face_visitor){add_face, drop_face, &w});
    grow_queue(&w);
    taut_edge_ends(ends, s);
    TAUT_PUSH(&rights, ends[1]);
    taut_status status = cover(&w, &rights, ends[0]);
    for (int i = 0; i < w.faces.count; i++)
        TAUT_RELEASE(&w.faces.at[i].conditions);
    TAUT_RELEASE(&w.faces);
    TAUT_RELEASE(&w.examined);
    TAUT_RELEASE(&rights);
    free(w.ranges);
    taut_map_interval_clear(&it);
    taut_kinetic_map_clear(&w.k);
    return status;
}
