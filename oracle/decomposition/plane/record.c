/* From the graph of a tile to its arrangement. The graph has every change of the map; the
 * arrangement keeps those that the case reads. */
#include <string.h>

#include "exact/support/sets.h"
#include "oracle/decomposition/plane/tile.h"

static int side_number(const taut_tile *w, const taut_event_curve *curve)
{
    int side = 3;
    while (side >= 0 && w->sides[side / 2][side % 2] != curve)
        side--;
    return side;
}

/* Two tiles agree on a side only if each vertex there is where one curve crosses it. */
static bool is_plain_crossing(const taut_tile *w, const taut_plane_point *p)
{
    int sides = 0, curves = 0, edges = 0;
    for (int i = 0; i + 1 < p->branches.count; i += 2) {
        const taut_half_branch *pair = &p->branches.at[i];
        bool is_side = side_number(w, pair->curve) >= 0;
        sides += is_side;
        curves +=
            !is_side && pair[0].half_edge != TAUT_SAME_EDGE && pair[1].half_edge != TAUT_SAME_EDGE;
        edges += !is_side * ((pair[0].half_edge >= 0) + (pair[1].half_edge >= 0));
    }
    return sides == 0 || edges == 0 || (sides == 1 && curves == 1 && edges == 1);
}

/* A connected graph has V - E + F = 2. The outside is counted by its rings, since it is one face
 * object. */
int *taut_tile_join_faces(taut_tile *w)
{
    int *faces = taut_sets_new(w->faces.count), *rings = taut_sets_new(2 * w->edges.count),
        euler = w->edges.count;
    for (int i = 0; i < w->same_faces.count; i += 2)
        taut_sets_unite(faces, w->same_faces.at[i], w->same_faces.at[i + 1]);
    for (int i = 0; i < w->vertices.count; i++) {
        const taut_plane_point *p = w->vertices.at[i];
        const taut_ints *order = &p->half_edges;
        euler += order->count > 0;
        for (int k = 0; k < order->count; k++)
            euler -= taut_sets_unite(rings, order->at[k], order->at[(k + 1) % order->count] ^ 1);
        if (order->count > 0 && !is_plain_crossing(w, p)) {
            _arb_vec_set(w->place, p->name.box, 2);
            taut_tile_fail(w, "a vertex is on a side");
        }
    }
    if (euler != 2)
        taut_tile_fail(w, "the graph is not planar");
    free(rings);
    return faces;
}

typedef struct {
    taut_arrangement *out;
    taut_tile *w;
    int *regions, *edges;    /* by face and by edge: their new numbers, or -1 */
    taut_table certificates; /* those that are needed, by address */
} recorder;

static bool is_inner(const taut_tile_edge *edge)
{
    return edge->faces[0]->signature && edge->faces[1]->signature;
}

static bool is_touching(const taut_tile *w, const taut_tile_edge *edge)
{
    return edge->signature &&
           !taut_signatures_agree(w->request->which, edge->signature, edge->faces[0]->signature);
}

static bool is_kept(const taut_tile *w, const taut_tile_edge *edge)
{
    const char *left = edge->faces[0]->signature, *right = edge->faces[1]->signature;
    if (!is_inner(edge))
        return (left || right) && side_number(w, edge->curve) < 0;
    return !taut_signatures_agree(w->request->which, left, right) || is_touching(w, edge);
}

static const taut_certificate *keep_certificate(recorder *r, const taut_certificate *c)
{
    if (c)
        *taut_table_at(&r->certificates, taut_key_of(c).key) = true;
    return c;
}

static int number_of_curve(recorder *r, taut_event_curve *curve)
{
    if (curve->number >= 0)
        return curve->number;
    const taut_curve_name *name = &curve->name;
    taut_curve_name own = {
        keep_certificate(r, name->certificate), name->zero, name->axis, {0, 1}, {0, 1}};
    fmpq_set(&own.slope, &name->slope);
    fmpq_set(&own.intercept, &name->intercept);
    TAUT_PUSH(&r->out->curves, own);
    return curve->number = r->out->curves.count - 1;
}

static void name_point(taut_point_name *name, recorder *r, const taut_plane_point *p)
{
    taut_point_name_init(name);
    name->vertex = p->name.vertex;
    name->across = p->name.across;
    name->along = p->name.along;
    _arb_vec_set(name->box, p->name.box, 4);
    for (int i = 0; name->vertex < 0 && i < 2; i++)
        name->curves[i] = number_of_curve(r, p->curves[i]);
}

/* ---- Regions ---- */

/* Each signature is stored as its difference from that of a region that it was found from. */
static void add_region(recorder *r, const taut_plane_face *face,
                       const taut_plane_face *const *firsts)
{
    taut_case which = r->w->request->which;
    const taut_plane_face *other = face;
    while (other->neighbour >= 0 && (other == face || r->regions[other->number] < 0))
        other = r->w->faces.at[other->neighbour];
    int base = other == face ? -1 : r->regions[other->number];
    char *own = taut_signature_prefix(which, face->signature),
         *spelled = base < 0 ? NULL : taut_signature_prefix(which, firsts[base]->signature);
    taut_arrangement_region region = {
        {{0, 1}, {0, 1}},
        taut_signatures_add(&r->out->signatures, own,
                            base < 0 ? -1 : r->out->regions.at[base].signature, spelled)};
    for (int v = 0; v < 2; v++)
        fmpq_set(&region.sample[v], &face->sample[v]);
    TAUT_PUSH(&r->out->regions, region);
    free(own);
    free(spelled);
}

static void add_regions(recorder *r, int *faces)
{
    const taut_tile *w = r->w;
    bool *is_used = TAUT_NEW(bool, w->faces.count);
    const taut_plane_face **firsts = TAUT_NEW(const taut_plane_face *, w->faces.count);
    for (int i = 0; i < w->edges.count; i++) {
        const taut_tile_edge *edge = w->edges.at[i];
        is_used[edge->faces[0]->number] = is_used[edge->faces[1]->number] = true;
        if (is_inner(edge) && !is_kept(w, edge))
            taut_sets_unite(faces, edge->faces[0]->number, edge->faces[1]->number);
    }
    for (int i = 0; i < w->faces.count; i++) {
        int first = taut_sets_find(faces, i);
        if (is_used[i] && w->faces.at[i]->signature && first == i) {
            firsts[r->out->regions.count] = w->faces.at[i];
            add_region(r, w->faces.at[i], firsts);
            r->regions[i] = r->out->regions.count - 1;
        }
        r->regions[i] = r->regions[first];
    }
    free(is_used);
    free(firsts);
}

/* ---- Edges ---- */

static taut_run add_causes(recorder *r, const taut_tile_edge *edge)
{
    taut_causes causes = {0};
    for (int side = 0; is_inner(edge) && side < 2; side++) {
        for (int i = 0; i < edge->faces[side]->conditions.count; i++) {
            taut_curve_condition own = edge->faces[side]->conditions.at[i];
            if (own.certificate && taut_edge_has_curve(edge, own.curve) &&
                taut_condition_concerns(&own.certificate->condition, r->w->request->which))
                taut_causes_add(&causes, own.certificate);
        }
    }
    taut_run run = {r->out->causes.count, causes.count};
    for (int i = 0; i < causes.count; i++)
        TAUT_PUSH(&r->out->causes, keep_certificate(r, causes.at[i]));
    TAUT_RELEASE(&causes);
    return run;
}

static void add_edge(recorder *r, const taut_tile_edge *edge)
{
    taut_arrangement *out = r->out;
    taut_arrangement_edge own = {.signature = -1,
                                 .causes = add_causes(r, edge),
                                 .pieces = {out->pieces.count, edge->pieces.count}};
    for (int i = 0; i < 2; i++) {
        own.ends[i] = edge->ends[i]->number;
        own.regions[i] = r->regions[edge->faces[i]->number];
    }
    for (int i = 0; i < edge->pieces.count; i++)
        TAUT_PUSH(&out->pieces, r->w->pieces.at[edge->pieces.first + i]);
    if (is_inner(edge) && is_touching(r->w, edge)) {
        char *signature = taut_signature_prefix(r->w->request->which, edge->signature);
        own.signature = taut_signatures_add(&out->signatures, signature, -1, NULL);
        free(signature);
    }
    if (edge->crossing) {
        own.crossing = TAUT_NEW(taut_edge_crossing, 1);
        name_point(&own.crossing->point, r, edge->crossing);
        for (int i = 0; i < 2; i++) {
            taut_point_init(&own.crossing->ends[i]);
            taut_point_set(&own.crossing->ends[i], &edge->crossing_ends[i]);
        }
    }
    TAUT_PUSH(&out->edges, own);
}

/* ---- Vertices ---- */

static const taut_half_branch *branch_of(const taut_plane_point *p, int half_edge)
{
    const taut_half_branch *branch = p->branches.at;
    while (branch->half_edge != half_edge)
        branch++;
    return branch;
}

/* Whether two half-branches on a curve are the halves of one smooth branch of it. Those of a
 * regular branch are opposite, or at a cusp have one direction, so rough angles tell which. At a
 * node, the directions are listed in opposite pairs. */
static bool are_halves(const taut_plane_point *p, const taut_event_curve *curve,
                       const taut_half_branch *a, const taut_half_branch *b)
{
    if (curve->shape != TAUT_GENERAL_CURVE)
        return true;
    bool is_one_branch = a->curve == curve && b->curve == curve && a->target == b->target;
    if (is_one_branch && a->singularity)
        return !a->singularity->kink && a->sense / 2 == b->sense / 2;
    int halves = 0, regular = 0;
    for (int i = 0; i < p->branches.count; i++) {
        halves += p->branches.at[i].curve == curve;
        regular += p->branches.at[i].curve == curve && !p->branches.at[i].singularity;
    }
    return (is_one_branch || (halves == 2 && regular == 2)) &&
           fabs(fabs(a->angle - b->angle) - 2) < 1;
}

/* Whether two half-edges leave in opposite directions, on one curve. */
static bool are_one_curve(const taut_tile *w, const taut_plane_point *p, const int *half_edges)
{
    const taut_tile_edge *a = w->edges.at[half_edges[0] / 2], *b = w->edges.at[half_edges[1] / 2];
    for (int i = 0; i < b->coincident.count; i++)
        if (taut_edge_has_curve(a, b->coincident.at[i]) &&
            are_halves(p, b->coincident.at[i], branch_of(p, half_edges[0]),
                       branch_of(p, half_edges[1])))
            return true;
    return false;
}

static void add_vertex(recorder *r, taut_plane_point *p)
{
    taut_arrangement_vertex own = {.half_edges = {r->out->half_edges.count, 0}};
    int kept[2] = {0};
    for (int i = 0; i < p->half_edges.count; i++) {
        int half_edge = p->half_edges.at[i];
        own.is_on_side =
            own.is_on_side || side_number(r->w, r->w->edges.at[half_edge / 2]->curve) >= 0;
        if (r->edges[half_edge / 2] < 0)
            continue;
        TAUT_PUSH(&r->out->half_edges, 2 * r->edges[half_edge / 2] + half_edge % 2);
        kept[own.half_edges.count++ > 0] = half_edge;
    }
    own.is_passed = own.half_edges.count == 2 && are_one_curve(r->w, p, kept);
    name_point(&own.point, r, p);
    p->number = r->out->vertices.count;
    TAUT_PUSH(&r->out->vertices, own);
}

/* Follows a side from its lower corner. */
static void add_side(recorder *r, int axis, int is_high)
{
    const taut_tile *w = r->w;
    taut_ints *list = &r->out->sides[axis][is_high];
    for (const taut_plane_point *p = w->vertices.at[is_high << axis];;) {
        const taut_half_branch *up = p->branches.at;
        while (up->curve != w->sides[axis][is_high] || up->sense < 0)
            up++;
        if (up->half_edge < 0)
            return;
        const taut_tile_edge *edge = w->edges.at[up->half_edge / 2];
        if (list->count > 0 && p->number >= 0)
            TAUT_PUSH(list, p->number);
        if (list->count % 2 == 0)
            TAUT_PUSH(list, r->regions[edge->faces[edge->faces[0] == w->beyond]->number]);
        p = edge->ends[!(up->half_edge % 2)];
    }
}

void taut_tile_record(taut_arrangement *out, taut_tile *w, int *faces, int *numbers[2])
{
    recorder r = {out,
                  w,
                  taut_filled(w->faces.count, -1),
                  taut_filled(w->edges.count, -1),
                  {.width = TAUT_ADDRESS_WIDTH}};
    out->state = TAUT_TILE_DONE;
    add_regions(&r, faces);
    for (int i = 0, count = 0; i < w->edges.count; i++)
        r.edges[i] = is_kept(w, w->edges.at[i]) ? count++ : -1;
    for (int i = 0; i < 2 * w->edges.count; i++)
        if (r.edges[i / 2] >= 0 && w->edges.at[i / 2]->ends[i % 2]->number < 0)
            add_vertex(&r, w->edges.at[i / 2]->ends[i % 2]);
    for (int i = 0; i < w->edges.count; i++)
        if (r.edges[i] >= 0)
            add_edge(&r, w->edges.at[i]);
    for (int i = 0; i < 4; i++)
        add_side(&r, i / 2, i % 2);
    for (int i = 0; !numbers && i < w->certificates.count; i++) {
        if (taut_table_get(&r.certificates, taut_key_of(w->certificates.at[i]).key) < 0)
            continue;
        taut_certificate_keep_paths_only(w->certificates.at[i]);
        TAUT_PUSH(&out->certificates, w->certificates.at[i]);
        w->certificates.at[i] = NULL;
    }
    taut_table_clear(&r.certificates);
    if (numbers) {
        numbers[0] = r.regions;
        numbers[1] = r.edges;
        return;
    }
    free(r.regions);
    free(r.edges);
}
