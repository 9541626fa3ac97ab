/* The edges at a vertex. Going round it from a known edge, the face ahead is known, and ends at the
 * first of its own curves. That curve is followed to the next vertex, and a segment across it gives
 * the face beyond, unless that is known from the next edge. So a face costs about one map. */
#include <string.h>

#include "oracle/decomposition/plane/walk.h"

bool taut_edge_has_curve(const taut_tile_edge *edge, const taut_event_curve *curve)
{
    for (int i = 0; i < edge->coincident.count; i++)
        if (edge->coincident.at[i] == curve)
            return true;
    return false;
}

void taut_tile_edge_free(taut_tile_edge *edge)
{
    if (edge->crossing)
        taut_event_curve_free(edge->crossing->curves[1]);
    taut_plane_point_free(edge->crossing);
    taut_point_clear(&edge->crossing_ends[0]);
    taut_point_clear(&edge->crossing_ends[1]);
    TAUT_RELEASE(&edge->coincident);
    free(edge->signature);
    free(edge);
}

/* ---- The face beyond ---- */

/* What a walk has before a face is tried. */
typedef struct {
    int functions, known;
    taut_walk_place end;
} walk_state;

/* A curve that was there before may have proved coincident since, and stays so. */
static void restore(taut_walk *walk, const walk_state *state)
{
    while (walk->functions.count > state->functions) {
        taut_walk_function *f = &TAUT_POP(&walk->functions);
        arf_clear(f->from);
        arf_clear(f->to);
    }
    walk->known.count = state->known;
    int kept = 1;
    for (int i = 1; i < walk->coincident.count; i++) {
        taut_event_curve *curve = walk->coincident.at[i];
        int k = 0;
        while (k < walk->functions.count && walk->functions.at[k].curve != curve &&
               walk->functions.at[k].replaced != curve)
            k++;
        if (k < walk->functions.count)
            walk->coincident.at[kept++] = curve;
    }
    walk->coincident.count = kept;
    taut_walk_place_set(&walk->end, &state->end);
}

/* A map at the end of a segment across the curve holds beside the start if none of its curves meets
 * the segment, or the walk up to there. Otherwise the next segment is shorter, or nearer. */
static taut_plane_face *find_face(taut_walk *walk, int side, const taut_plane_face *known)
{
    taut_tile *w = walk->w;
    walk_state state = {walk->functions.count, walk->known.count, {0}};
    taut_walk_place_init(&state.end);
    taut_walk_place_set(&state.end, &walk->end);
    taut_plane_face *face = NULL;
    fmpq *at = _fmpq_vec_init(2);
    for (bool is_found = false; !is_found && !taut_tile_is_over(w);) {
        taut_crossing crossing;
        bool is_open = taut_crossing_init(&crossing, walk, true);
        restore(walk, &state);
        is_open = is_open && taut_walk_is_clear(walk, crossing.place.at);
        if (is_open)
            taut_crossing_reach(at, &crossing, side, known);
        while (is_open && !is_found && (face = taut_face_at(w, at, known, &walk->coincident))) {
            if (!taut_crossing_seems_clear(at, &crossing, side, face))
                continue;
            taut_walk_add_face(walk, face);
            is_open = taut_walk_is_clear(walk, crossing.place.at);
            is_found = is_open && taut_crossing_is_clear(at, &crossing, side, face);
            if (is_open && !is_found)
                restore(walk, &state);
        }
        taut_crossing_clear(&crossing);
    }
    _fmpq_vec_clear(at, 2);
    taut_walk_place_clear(&state.end);
    return face;
}

/* ---- What changes there ---- */

static void list_coincident(taut_tile_edge *edge, const taut_walk *walk)
{
    for (int i = edge->coincident.count; i < walk->coincident.count; i++)
        TAUT_PUSH(&edge->coincident, walk->coincident.at[i]);
}

/* A map edge that vanishes where its certificate changes sign does not exist beyond. So if the two
 * sides agree, the map on the curve can differ only for an alignment or a multiple zero. */
static bool may_differ_on(const taut_tile_edge *edge, const taut_walk *walk, taut_case which)
{
    for (int side = 0; side < 2; side++) {
        for (int i = 0; i < edge->faces[side]->conditions.count; i++) {
            taut_curve_condition own = edge->faces[side]->conditions.at[i];
            if (own.certificate && taut_edge_has_curve(edge, own.curve) &&
                taut_condition_concerns(&own.certificate->condition, which) &&
                (!own.certificate->sign_change_is_event || own.curve != walk->curve))
                return true;
        }
    }
    return false;
}

static void find_signature(taut_tile_edge *edge, taut_walk *walk, taut_crossing *crossing)
{
    taut_tile *w = walk->w;
    taut_plane_point *p = crossing->point;
    if (!p->is_rational && !taut_plane_point_finish(p, true) &&
        !taut_tile_fail(w, "a point of a curve is no simple solution"))
        return;
    taut_exact_point *exact = p->is_rational ? NULL : taut_exact_point_of(w->domain, p->solution);
    edge->signature = taut_tile_signature(w, exact ? exact->at : &p->point);
    taut_exact_point_free(exact);
}

/* False if the map is the same on the curve and on both its sides. */
static bool is_edge(taut_tile_edge *edge, taut_walk *walk)
{
    const char *left = edge->faces[0]->signature, *right = edge->faces[1]->signature;
    taut_case which = walk->w->request->which;
    if (!left || !right || !taut_signatures_agree(which, left, right))
        return true;
    bool is_same = strcmp(left, right) == 0;
    for (bool is_clear = false; !is_clear && !taut_tile_is_over(walk->w);) {
        taut_crossing crossing;
        is_clear = taut_crossing_init(&crossing, walk, true) &&
                   taut_walk_is_clear(walk, crossing.place.at);
        list_coincident(edge, walk);
        if (is_clear && may_differ_on(edge, walk, is_same ? TAUT_CASE_PP : which))
            find_signature(edge, walk, &crossing);
        taut_crossing_clear(&crossing);
    }
    return !is_same || (edge->signature && strcmp(edge->signature, left) != 0);
}

static void add_crossing(taut_tile_edge *edge, taut_walk *walk)
{
    taut_crossing crossing;
    fmpq *at = _fmpq_vec_init(2);
    for (int side = taut_crossing_init(&crossing, walk, false) ? 0 : 2; side < 2; side++) {
        int sign = side ? 1 : -1;
        const taut_plane_face *face = edge->faces[!side];
        taut_crossing_reach(at, &crossing, sign, face);
        for (bool is_clear = false; !is_clear && !taut_tile_is_over(walk->w);)
            is_clear = taut_crossing_seems_clear(at, &crossing, sign, face) &&
                       taut_crossing_is_clear(at, &crossing, sign, face);
        taut_point_from_units(&edge->crossing_ends[side], walk->w->domain, at);
    }
    if ((edge->crossing = crossing.point))
        crossing.line = NULL;
    crossing.point = NULL;
    taut_crossing_clear(&crossing);
    _fmpq_vec_clear(at, 2);
}

/* ---- One edge ---- */

/* Whether the half-branch runs along a side of the tile, with the beyond on one side of it. */
static bool is_beyond(const taut_tile *w, const taut_half_branch *branch, int side)
{
    for (int i = 0; i < 4; i++)
        if (branch->curve == w->sides[i / 2][i % 2])
            return side * branch->sense == (i / 2 == i % 2 ? 1 : -1);
    return false;
}

static void arrive(taut_tile *w, taut_tile_edge *edge, taut_walk *walk)
{
    int sense = taut_walk_way_back(walk);
    taut_plane_point *p = edge->ends[1];
    taut_add_branches(w, p, edge->curve);
    bool has_arrived = false;
    for (int i = 0; i < p->branches.count; i++) {
        taut_half_branch *own = &p->branches.at[i];
        if (own->curve != edge->curve || own->target != walk->end.target || own->sense != sense)
            continue;
        has_arrived = own->half_edge < 0 && p->half_edges.count == 0;
        own->half_edge = 2 * w->edges.count + 1;
    }
    if (!has_arrived)
        taut_tile_fail(w, "an edge ends where it is not expected");
    for (int i = 0; i < edge->coincident.count; i++)
        taut_add_incidence(p, edge->coincident.at[i], 0, true);
    taut_walk_add_identities(walk, p);
    if (!p->is_queued)
        TAUT_PUSH(&w->queue, p);
    p->is_queued = true;
}

void taut_trace_edge(taut_tile *w, taut_plane_point *p, int branch, taut_plane_face *left,
                     taut_plane_face *right)
{
    taut_tile_edge *edge = TAUT_NEW(taut_tile_edge, 1);
    *edge = (taut_tile_edge){
        .ends = {p}, .faces = {left, right}, .curve = p->branches.at[branch].curve};
    taut_walk walk;
    taut_walk_init(&walk, w, p, &p->branches.at[branch], w->exponent - 3);
    for (int i = 0; i < 2; i++) {
        taut_point_init(&edge->crossing_ends[i]);
        if (is_beyond(w, &p->branches.at[branch], i ? -1 : 1))
            edge->faces[i] = w->beyond;
        if (edge->faces[i] && !taut_tile_is_over(w))
            taut_walk_add_face(&walk, edge->faces[i]);
    }
    taut_walk_scan_quickly(&walk);
    for (int i = 0; i < 2; i++)
        if (!edge->faces[i] && !taut_tile_is_over(w))
            edge->faces[i] = find_face(&walk, i ? -1 : 1, edge->faces[!i]);
    bool is_kept = !taut_tile_is_over(w) && is_edge(edge, &walk);
    if (is_kept)
        taut_walk_scan(&walk);
    if (is_kept && w->request->wants_crossings && edge->faces[0]->signature &&
        edge->faces[1]->signature)
        add_crossing(edge, &walk);
    if (is_kept && (edge->ends[1] = taut_walk_finish(&walk))) {
        p->branches.at[branch].half_edge = 2 * w->edges.count;
        list_coincident(edge, &walk);
        edge->pieces = taut_walk_add_pieces(&walk);
        taut_pieces_enclose(edge->bounds, w->pieces.at, edge->pieces);
        arrive(w, edge, &walk);
        TAUT_PUSH(&w->edges, edge);
    } else {
        p->branches.at[branch].half_edge = w->is_postponed ? TAUT_NO_EDGE : TAUT_FALSE_EDGE;
        taut_tile_edge_free(edge);
    }
    taut_walk_clear(&walk);
}

/* ---- One vertex ---- */

static void add_branches_of(taut_tile *w, taut_plane_point *p, const taut_plane_face *face)
{
    taut_box_range range;
    taut_tile_cover(&range, w, p->at);
    for (int i = 0; i < face->conditions.count; i++) {
        taut_event_curve *curve = face->conditions.at[i].curve;
        if (curve->misses != p && taut_curve_may_meet(w, curve, &range) && !taut_tile_is_over(w) &&
            taut_point_is_on(w, p, curve, 0))
            taut_add_branches(w, p, curve);
        else
            curve->misses = p;
    }
}

/* The face left of a half-branch, if it is also right of the next edge. */
static taut_plane_face *face_before_next_edge(taut_tile *w, taut_plane_point *p, int branch)
{
    int next = taut_next_branch(w, p, branch, NULL, 1);
    if (p->branches.at[next].half_edge < 0)
        return NULL;
    taut_plane_face *face = taut_left_face(w, p->branches.at[next].half_edge ^ 1);
    add_branches_of(w, p, face);
    return taut_next_branch(w, p, next, face, -1) == branch ? face : NULL;
}

static void join_faces(taut_tile *w, const taut_plane_face *a, const taut_plane_face *b)
{
    if (a != b && (!a->signature || !b->signature || strcmp(a->signature, b->signature) != 0))
        taut_tile_fail(w, "one face has two maps");
    TAUT_PUSH(&w->same_faces, a->number);
    TAUT_PUSH(&w->same_faces, b->number);
}

void taut_trace_vertex(taut_tile *w, taut_plane_point *p)
{
    int first = 0;
    while (p->branches.at[first].half_edge < 0)
        first++;
    taut_ints order = {0};
    for (int at = first; !taut_tile_is_over(w) && (order.count == 0 || at != first);) {
        taut_plane_face *face = taut_left_face(w, p->branches.at[at].half_edge);
        add_branches_of(w, p, face);
        int next = taut_next_branch(w, p, at, face, 1);
        if (p->branches.at[next].half_edge < 0 && !taut_tile_is_over(w)) {
            taut_plane_face *beyond = face_before_next_edge(w, p, next);
            if (p->branches.at[next].half_edge == TAUT_NO_EDGE && !taut_tile_is_over(w))
                taut_trace_edge(w, p, next, beyond, face);
            continue;
        }
        if (next == at || order.count > p->branches.count)
            taut_tile_fail(w, "an edge ends in a face");
        if (!taut_tile_is_over(w))
            join_faces(w, face, taut_left_face(w, p->branches.at[next].half_edge ^ 1));
        TAUT_PUSH(&order, p->branches.at[at].half_edge);
        at = next;
    }
    p->half_edges = order;
    if (w->is_postponed)
        TAUT_RELEASE(&p->half_edges);
}
