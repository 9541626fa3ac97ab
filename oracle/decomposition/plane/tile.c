/* One tile, from its corner outwards; and what is done if that fails. */
#include "oracle/decomposition/plane/tile.h"

#include "exact/support/random.h"

/* A tile is cut round so many places that have failed, and then given up. The box that is left
 * undecided is 2^-UNDECIDED_BITS of it. */
enum { MOST_FAILURES = 12, UNDECIDED_BITS = 20, MOST_SPLITS = 400 };

/* A gap that is not zero is seldom below the precision of the coordinates to this power. */
enum { POWER_OF_GAPS = 6, LEVELS_PAST_SURE = 4 };

__attribute__((noinline)) bool taut_tile_fail(taut_tile *w, const char *reason)
{
    w->failure = w->has_failed ? w->failure : reason;
    w->has_failed = true;
    return false;
}

bool taut_tile_is_over(taut_tile *w)
{
    if (w->kernel->unproved_signs != w->unproved_signs)
        taut_tile_fail(w, "a sign has no proof");
    return w->has_failed || w->is_postponed || taut_check_stop(w->context) != TAUT_OK ||
           taut_step(w->context) != TAUT_OK;
}

bool taut_tile_allows(taut_tile *w, int level)
{
    if (level > w->last_level)
        taut_tile_fail(w, "no level decides");
    return !taut_tile_is_over(w) && (level == 0 || taut_poll(w->context) == TAUT_OK);
}

void taut_tile_source(taut_source_model *s, taut_tile *w, int level, slong exponent)
{
    taut_arithmetic in = taut_arithmetic_for(&w->pool, level, exponent);
    in.order = exponent == TAUT_NO_RADIUS ? 0 : in.order;
    taut_source_model_init(s, in, w->domain, w->shift);
}

static int sure_level(const taut_domain *domain, int shift)
{
    slong bits = 0;
    for (int i = 0; i < taut_vertex_count(domain); i++) {
        const taut_point *p = taut_vertex_point(domain, i);
        bits = FLINT_MAX(bits, (slong)fmpz_bits(&p->W) + FLINT_MAX(shift, 0));
    }
    int level = 1;
    while (taut_level_bits(level) < POWER_OF_GAPS * bits + FLINT_BITS)
        level++;
    return level;
}

static void add_vertex(taut_tile *w, const taut_point *point, int vertex)
{
    TAUT_PUSH(&w->vertices, taut_plane_point_at(w->domain, point));
    TAUT_LAST(&w->vertices)->name.vertex = vertex;
}

/* The sides of the tile end at its corners. */
static void add_corner(taut_tile *w, int corner)
{
    add_vertex(w, &w->corners[corner], -1);
    taut_plane_point *p = TAUT_LAST(&w->vertices);
    for (int v = 0; v < 2; v++) {
        int is_high = corner >> !v & 1;
        taut_add_branches(w, p, p->curves[v] = w->sides[v][corner >> v & 1]);
        p->branches.at[2 * v + !is_high].half_edge = TAUT_FALSE_EDGE;
    }
}

void taut_tile_init(taut_tile *w, taut_context *context, const taut_plane_request *request,
                    const taut_arrangement *box)
{
    const taut_domain *domain = request->domain;
    *w = (taut_tile){.request = request,
                     .domain = domain,
                     .context = context,
                     .kernel = &context->kernel,
                     .shift = taut_map_shift(domain),
                     .low = box->low,
                     .high = box->high,
                     .first_level = !context->kernel.filters,
                     .unproved_signs = context->kernel.unproved_signs,
                     .known = {.width = TAUT_CONDITION_WIDTH + 1}};
    w->sure_level = sure_level(domain, w->shift);
    w->last_level = w->sure_level + LEVELS_PAST_SURE;
    taut_face_cache_init(&w->face_cache, domain, true);
    fmpq size = {0, 1};
    w->exponent = INT_MIN;
    for (int i = 0; i < 4; i++) {
        taut_point_init(&w->corners[i]);
        taut_point_from_units(
            &w->corners[i], domain,
            (fmpq[]){(i & 1 ? w->high : w->low)[0], (i & 2 ? w->high : w->low)[1]});
        w->sides[i / 2][i % 2] = taut_tile_line(
            w, &(taut_curve_name){NULL, 0, !(i / 2), {0, 1}, (i % 2 ? w->high : w->low)[i / 2]});
        fmpq_sub(&size, w->high + i % 2, w->low + i % 2);
        w->exponent = FLINT_MAX(w->exponent, (slong)fmpz_bits(fmpq_numref(&size)) -
                                                 (slong)fmpz_bits(fmpq_denref(&size)) + 1);
    }
    fmpq_clear(&size);
    for (int v = 0; v < 2; v++) {
        arb_init(&w->place[v]);
        arb_set_fmpq(&w->place[v], w->low + v, FLINT_BITS - w->exponent);
        w->corner[v] = taut_ball_of(&w->place[v]);
    }
    w->beyond = taut_tile_new_face(w);
    for (int i = 0; i < 4; i++)
        add_corner(w, i);
    for (int i = 0; i < taut_vertex_count(domain); i++) {
        bool is_inside = true;
        for (int k = 0; k < 4; k++)
            is_inside = is_inside && taut_compare_along(w->kernel, taut_vertex_point(domain, i),
                                                        &w->corners[k < 2 ? 0 : 3],
                                                        (taut_axis)(k % 2)) != (k / 2 ? 1 : -1);
        if (is_inside)
            add_vertex(w, taut_vertex_point(domain, i), i);
    }
}

void taut_tile_clear(taut_tile *w)
{
    for (int i = 0; i < w->edges.count; i++)
        taut_tile_edge_free(w->edges.at[i]);
    for (int i = 0; i < w->vertices.count; i++)
        taut_plane_point_free(w->vertices.at[i]);
    for (int i = 0; i < w->faces.count; i++) {
        taut_plane_face *face = w->faces.at[i];
        fmpq_clear(&face->sample[0]);
        fmpq_clear(&face->sample[1]);
        TAUT_RELEASE(&face->conditions);
        TAUT_RELEASE(&face->records);
        free(face->signature);
        free(face);
    }
    for (int i = 0; i < w->curves.count; i++) {
        for (int k = 0; k < w->curves.at[i]->tangencies.count; k++) {
            taut_sqrt_sum_clear(&w->curves.at[i]->tangencies.at[k]->sum);
            free(w->curves.at[i]->tangencies.at[k]);
        }
        taut_event_curve_free(w->curves.at[i]);
    }
    for (int i = 0; i < w->certificates.count; i++)
        if (w->certificates.at[i])
            taut_certificate_free(w->certificates.at[i]);
    for (int i = 0; i < 4; i++)
        taut_point_clear(&w->corners[i]);
    arb_clear(&w->place[0]);
    arb_clear(&w->place[1]);
    taut_model_pool_clear(&w->pool);
    taut_table_clear(&w->known);
    taut_face_cache_clear(&w->face_cache);
    for (int i = 0; i < w->records.count; i++) {
        taut_face_record_free(w->records.at[i].record);
        TAUT_RELEASE(&w->records.at[i].conditions);
    }
    TAUT_RELEASE(&w->records);
    TAUT_RELEASE(&w->active);
    TAUT_RELEASE(&w->quarters);
    TAUT_RELEASE(&w->runs);
    TAUT_RELEASE(&w->conditions);
    TAUT_RELEASE(&w->certificates);
    TAUT_RELEASE(&w->curves);
    TAUT_RELEASE(&w->identities);
    TAUT_RELEASE(&w->faces);
    TAUT_RELEASE(&w->same_faces);
    TAUT_RELEASE(&w->vertices);
    TAUT_RELEASE(&w->queue);
    TAUT_RELEASE(&w->edges);
    TAUT_RELEASE(&w->pieces);
    w->kernel->unproved_signs = w->unproved_signs;
}

/* Any order would do. From left to right, a vertex has most of its faces by its turn. It is coarse,
 * so that it seldom depends on rounding. */
static double turn_of(const taut_plane_point *p)
{
    return floor(0x1p+20 * (p->at[0].middle + p->at[1].middle / 64) + 0.3137) +
           (p->was_postponed ? 0x1p+40 : 0);
}

static taut_plane_point *take_leftmost(taut_tile *w)
{
    taut_plane_point **queue = w->queue.at;
    int first = 0;
    for (int i = 1; i < w->queue.count; i++)
        if (turn_of(queue[i]) < turn_of(queue[first]))
            first = i;
    taut_plane_point *p = queue[first];
    queue[first] = TAUT_POP(&w->queue);
    return p;
}

/* The first edge runs along the bottom, with the face of the corner above it. */
bool taut_tile_trace(taut_tile *w)
{
    taut_plane_point *corner = w->vertices.at[0];
    taut_plane_face *face = taut_face_at(w, w->low, NULL, NULL);
    for (int i = 4; face && i < face->conditions.count; i++)
        face = taut_point_is_on(w, corner, face->conditions.at[i].curve, 0) ? NULL : face;
    if (!face)
        return !taut_tile_is_over(w) && taut_tile_fail(w, "a corner is on a curve");
    corner->is_queued = true;
    TAUT_PUSH(&w->queue, corner);
    taut_trace_edge(w, corner, 2, face, w->beyond);
    while (w->queue.count > 0 && !taut_tile_is_over(w) && taut_poll(w->context) == TAUT_OK) {
        taut_plane_point *p = take_leftmost(w);
        for (int v = 0; v < 2; v++)
            arb_set(&w->place[v], &p->name.box[v]);
        taut_trace_vertex(w, p);
        if (w->is_postponed)
            TAUT_PUSH(&w->queue, p);
        p->was_postponed = w->is_postponed;
        w->is_postponed = false;
    }
    return !taut_tile_is_over(w) && taut_check_stop(w->context) == TAUT_OK;
}

/* ---- Cuts ---- */

/* It has CUT_BITS random bits, so that no vertex is likely to lie on it. */
void taut_choose_cut(fmpq_t cut, uint64_t *random, const fmpq_t low, const fmpq_t high, double from,
                     double to)
{
    enum { CUT_BITS = 36 };
    fmpq_t size;
    fmpq_init(size);
    fmpq_sub(size, high, low);
    double share = ldexp(taut_random(random), -32) + ldexp(taut_random(random), -64);
    taut_rational_set_double(cut, from + (to - from) * share);
    fmpq_mul(cut, cut, size);
    fmpq_add(cut, cut, low);
    slong bits =
        CUT_BITS + (slong)fmpz_bits(fmpq_denref(size)) - (slong)fmpz_bits(fmpq_numref(size));
    taut_rational_scale(cut, 2, bits);
    fmpz_fdiv_q(fmpq_numref(cut), fmpq_numref(cut), fmpq_denref(cut));
    fmpz_one(fmpq_denref(cut));
    taut_rational_scale(cut, 2, -bits);
    fmpq_clear(size);
}

typedef struct {
    taut_context *context;
    const taut_plane_request *request;
    uint64_t random;
    int failures, splits;
} splitter;

static void decompose(splitter *s, taut_arrangement *it);

/* Cuts off what lies beyond a small box round a place, side by side. */
static void isolate(splitter *s, taut_arrangement *it, const fmpq *place)
{
    fmpq *ends = _fmpq_vec_init(5), *cut = ends + 4;
    for (int i = 0; i < 4; i++) {
        fmpq_sub(cut, it->high + i / 2, it->low + i / 2);
        fmpq_div_2exp(cut, cut, UNDECIDED_BITS);
        (i % 2 ? fmpq_add : fmpq_sub)(ends + i, place + i / 2, cut);
    }
    for (int i = 0; i < 4; i++) {
        int axis = i / 2, is_high = i % 2;
        taut_choose_cut(cut, &s->random, is_high ? place + axis : ends + i,
                        is_high ? ends + i : place + axis, 0.25, 0.75);
        if (fmpq_cmp(cut, it->low + axis) <= 0 || fmpq_cmp(cut, it->high + axis) >= 0)
            continue;
        taut_arrangement_split(it, axis, cut);
        decompose(s, &it->halves[is_high]);
        it = &it->halves[!is_high];
    }
    it->state = TAUT_TILE_UNDECIDED;
    _fmpq_vec_clear(ends, 5);
}

static void halve(splitter *s, taut_arrangement *it)
{
    fmpq *sizes = _fmpq_vec_init(3), *cut = sizes + 2;
    for (int v = 0; v < 2; v++)
        fmpq_sub(sizes + v, it->high + v, it->low + v);
    int axis = fmpq_cmp(sizes + 1, sizes) > 0;
    taut_choose_cut(cut, &s->random, it->low + axis, it->high + axis, 0.4, 0.6);
    taut_arrangement_split(it, axis, cut);
    _fmpq_vec_clear(sizes, 3);
    for (int i = 0; i < 2; i++)
        decompose(s, &it->halves[i]);
}

static void decompose(splitter *s, taut_arrangement *it)
{
    if (taut_poll(s->context) != TAUT_OK)
        return;
    taut_tile w;
    taut_tile_init(&w, s->context, s->request, it);
    int *faces = taut_tile_trace(&w) ? taut_tile_join_faces(&w) : NULL;
    bool is_whole = faces && !taut_tile_is_over(&w) && taut_tile_has_no_island(&w, faces);
    if (is_whole)
        taut_tile_record(it, &w, faces, NULL);
    bool has_failed = w.has_failed;
    fmpq *place = _fmpq_vec_init(2);
    for (int v = 0; v < 2; v++)
        arf_get_fmpq(place + v, arb_midref(&w.place[v]));
    free(faces);
    taut_tile_clear(&w);
    if (!is_whole && taut_check_stop(s->context) == TAUT_OK) {
        if (has_failed ? ++s->failures > MOST_FAILURES : ++s->splits > MOST_SPLITS)
            it->state = TAUT_TILE_UNDECIDED;
        else if (has_failed)
            isolate(s, it, place);
        else
            halve(s, it);
    }
    _fmpq_vec_clear(place, 2);
}

void taut_decompose_tile(taut_arrangement *it, taut_context *context,
                         const taut_plane_request *request)
{
    decompose(&(splitter){context, request, request->seed, 0, 0}, it);
}
