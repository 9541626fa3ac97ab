/* Point location. If a point is clear of all edges of its tile, and one cell there has its
 * signature, that is its cell.
 *
 * Otherwise the tile is traced again, since an arrangement keeps no curve's equations. The point is
 * then a vertex, or a walk from it along a curve shows that it is on an edge. Or else a walk along
 * a line comes to an edge, and the side from which it does gives the face. */
#include <string.h>

#include "exact/support/random.h"
#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/decomposition/plane/walk.h"

/* One of these is not -1, if the point is found. */
typedef struct {
    int vertex, edge, face;
} location;

static const taut_arrangement *tile_at(const taut_subdivision *all, const fmpq *at)
{
    for (int i = 0; i < all->done.count; i++) {
        const taut_arrangement *tile = all->done.at[i];
        bool holds = true;
        for (int v = 0; v < 2; v++)
            holds = holds && fmpq_cmp(tile->low + v, at + v) <= 0 &&
                    fmpq_cmp(at + v, tile->high + v) <= 0;
        if (holds)
            return tile;
    }
    return NULL;
}

/* -1 unless that is proved. */
static int cell_by_signature(const taut_subdivision *all, const taut_arrangement *tile,
                             const taut_plane_point *p, const char *signature)
{
    for (int i = 0; i < tile->edges.count; i++)
        if (taut_pieces_may_meet(tile->pieces.at, tile->edges.at[i].pieces, p->at))
            return -1;
    int found = -1, count = 0;
    for (int i = 0; i < tile->regions.count; i++) {
        char *own = taut_signatures_spell(&tile->signatures, tile->regions.at[i].signature);
        int cell = all->cell_of[tile->first_region + i];
        if (cell != found && taut_signatures_agree(all->request.which, own, signature)) {
            found = cell;
            count++;
        }
        free(own);
    }
    return count == 1 ? found : -1;
}

/* ---- In the graph of the tile ---- */

/* Whether a half-branch runs along a half-edge. The walk has the functions of that edge, so it can
 * come to the edge's end without passing its start only if it starts on the edge. */
static bool runs_along(taut_tile *w, taut_plane_point *p, const taut_half_branch *branch,
                       int half_edge)
{
    const taut_tile_edge *edge = w->edges.at[half_edge / 2];
    taut_walk walk;
    taut_walk_init(&walk, w, p, branch, w->exponent - 3);
    for (int side = 0; side < 2; side++)
        taut_walk_add_face(&walk, edge->faces[side]);
    taut_walk_scan(&walk);
    const taut_plane_point *end = taut_walk_finish(&walk);
    bool runs = false;
    for (int i = 0; end == edge->ends[!(half_edge % 2)] && i < end->branches.count; i++) {
        const taut_half_branch *back = &end->branches.at[i];
        runs = runs || (back->half_edge == (half_edge ^ 1) && back->target == walk.end.target &&
                        back->sense == taut_walk_way_back(&walk));
    }
    taut_walk_clear(&walk);
    return runs;
}

/* For a point that is no vertex of the graph. It gives the half-branches their half-edges. */
static int find_edge(taut_tile *w, taut_plane_point *p)
{
    for (int i = 0; i < w->edges.count && !taut_tile_is_over(w); i++) {
        const taut_tile_edge *edge = w->edges.at[i];
        if ((w->kernel->filters && !taut_pieces_may_meet(w->pieces.at, edge->pieces, p->at)) ||
            !taut_point_is_on(w, p, edge->curve, 0))
            continue;
        taut_add_branches(w, p, edge->curve);
        for (int k = 0; k < p->branches.count; k++) {
            taut_half_branch own = p->branches.at[k];
            if (own.curve != edge->curve || !runs_along(w, p, &own, 2 * i))
                continue;
            p->branches.at[k].half_edge = 2 * i;
            p->branches.at[k + own.sense].half_edge = 2 * i + 1;
            return i;
        }
    }
    return -1;
}

/* Two curves have one point at most in a vertex's box, once that has a solution. */
static bool is_vertex(taut_tile *w, taut_plane_point *p, taut_plane_point *vertex)
{
    if (vertex->is_rational || !taut_point_is_near(vertex, p->at))
        return vertex->is_rational && taut_point_equal(&vertex->point, &p->point);
    taut_expression e = {.shift = w->shift};
    bool is = true;
    for (int v = 0; is && v < 2; v++)
        is = taut_sign_at_point(w, vertex, &e,
                                taut_term_subtract(&e, taut_term_variable(&e, NULL, v),
                                                   taut_term_coordinate(&e, &p->point, v))) == 0;
    taut_expression_clear(&e);
    return is;
}

/* The next point of a line on any curve that bounds a face with the signature. */
static taut_plane_point *next_crossing(taut_tile *w, taut_plane_point *p, taut_event_curve *line,
                                       const char *signature)
{
    taut_walk walk;
    taut_walk_init(&walk, w, p, &(taut_half_branch){.curve = line, .sense = 1}, w->exponent - 3);
    taut_walk_add_face(&walk, w->beyond);
    for (int i = 0; i < 2 * w->edges.count && !taut_tile_is_over(w); i++) {
        const char *own = taut_left_face(w, i)->signature;
        if (own && strcmp(own, signature) == 0)
            taut_walk_add_curve(&walk, w->edges.at[i / 2]->curve);
    }
    taut_walk_scan(&walk);
    p = taut_walk_finish(&walk);
    taut_walk_clear(&walk);
    return p;
}

/* For a rational point that is on no edge. The line's slope is at random. */
static int find_face(taut_tile *w, taut_plane_point *p, const char *signature)
{
    fmpq *at = _fmpq_vec_init(2);
    taut_curve_name name = {NULL, 0, 0, {0, 1}, {0, 1}};
    taut_point_to_units(at, w->domain, &p->point);
    fmpq_set_si(&name.slope, (slong)(taut_random(&w->random) >> 2), INT_MAX);
    fmpq_set(&name.intercept, at + 1);
    fmpq_submul(&name.intercept, &name.slope, at);
    taut_event_curve *line = taut_tile_line(w, &name);
    taut_curve_name_clear(&name);
    _fmpq_vec_clear(at, 2);
    taut_add_incidence(p, line, 0, true);
    do
        p = next_crossing(w, p, line, signature);
    while (p && p->half_edges.count == 0 && find_edge(w, p) < 0);
    if (!p)
        return -1;
    taut_add_branches(w, p, line);
    int back = 0;
    while (p->branches.at[back].curve != line || p->branches.at[back].sense > 0)
        back++;
    int half_edge = p->branches.at[taut_next_branch(w, p, back, NULL, -1)].half_edge;
    return half_edge < 0 ? -1 : taut_left_face(w, half_edge)->number;
}

/* Sets the numbers of the arrangement; what that has left out is part of an edge or a region. */
static location locate_in_graph(taut_tile *w, int *const numbers[2], taut_plane_point *p,
                                const char *signature)
{
    location found = {-1, -1, -1};
    taut_ints none = {0}, *round = &none;
    for (int i = 0; round == &none && i < w->vertices.count; i++) {
        taut_plane_point *vertex = w->vertices.at[i];
        if (vertex->half_edges.count > 0 && is_vertex(w, p, vertex)) {
            found.vertex = vertex->number;
            round = &vertex->half_edges;
        }
    }
    int edge = round == &none ? find_edge(w, p) : -1,
        face = round == &none && edge < 0 ? find_face(w, p, signature) : -1;
    found.face = face < 0 ? -1 : numbers[0][face];
    for (int i = 0; i < (edge < 0 ? round->count : 2); i++) {
        int half_edge = edge < 0 ? round->at[i] : 2 * edge + i;
        found.edge = FLINT_MAX(found.edge, numbers[1][half_edge / 2]);
        found.face = FLINT_MAX(found.face, numbers[0][taut_left_face(w, half_edge)->number]);
    }
    return found;
}

/* A part of another release may have numbered the same tile otherwise. */
static bool are_alike(const taut_arrangement *a, const taut_arrangement *b)
{
    bool alike = a->vertices.count == b->vertices.count && a->edges.count == b->edges.count &&
                 a->regions.count == b->regions.count;
    for (int i = 0; alike && i < 2 * a->regions.count; i++)
        alike =
            fmpq_equal(&a->regions.at[i / 2].sample[i % 2], &b->regions.at[i / 2].sample[i % 2]);
    for (int i = 0; alike && i < 2 * a->edges.count; i++)
        alike = a->edges.at[i / 2].ends[i % 2] == b->edges.at[i / 2].ends[i % 2] &&
                a->edges.at[i / 2].regions[i % 2] == b->edges.at[i / 2].regions[i % 2];
    return alike;
}

static location locate_in_tile(taut_context *context, const taut_plane_request *request,
                               const taut_arrangement *tile, const taut_point *point)
{
    location found = {-1, -1, -1};
    taut_tile w;
    taut_tile_init(&w, context, request, tile);
    if (taut_tile_trace(&w)) {
        int *faces = taut_tile_join_faces(&w), *numbers[2];
        taut_arrangement again;
        taut_arrangement_init(&again, tile->low, tile->high);
        taut_tile_record(&again, &w, faces, numbers);
        TAUT_PUSH(&w.vertices, taut_plane_point_at(w.domain, point));
        char *signature = taut_tile_signature(&w, point);
        if (signature && are_alike(tile, &again))
            found = locate_in_graph(&w, numbers, TAUT_LAST(&w.vertices), signature);
        found = taut_tile_is_over(&w) ? (location){-1, -1, -1} : found;
        taut_arrangement_clear(&again);
        free(signature);
        free(faces);
        free(numbers[0]);
        free(numbers[1]);
    }
    taut_tile_clear(&w);
    return found;
}

/* Returns the number of the part, or -1. */
static int find_part(taut_decomposition_part *part, taut_context *context,
                     const taut_subdivision *all, const taut_point *point, const char *signature)
{
    taut_plane_point *p = taut_plane_point_at(all->request.domain, point);
    fmpq *at = _fmpq_vec_init(2);
    taut_point_to_units(at, all->request.domain, point);
    const taut_arrangement *tile = tile_at(all, at);
    int cell = tile && context->kernel.filters ? cell_by_signature(all, tile, p, signature) : -1;
    _fmpq_vec_clear(at, 2);
    taut_plane_point_free(p);
    *part = TAUT_DECOMPOSITION_CELLS;
    if (!tile || cell >= 0)
        return cell;
    location found = locate_in_tile(context, &all->request, tile, point);
    if (found.vertex >= 0 && all->vertex_of[tile->first_vertex + found.vertex] >= 0) {
        *part = TAUT_DECOMPOSITION_VERTICES;
        return all->vertex_of[tile->first_vertex + found.vertex];
    }
    if (found.edge >= 0) {
        *part = TAUT_DECOMPOSITION_CURVES;
        return all->half_curve_of[tile->first_edge + found.edge] / 2;
    }
    return found.face < 0 ? -1 : all->cell_of[tile->first_region + found.face];
}

taut_status taut_subdivision_locate(taut_decomposition_part *part, int *index,
                                    taut_context *context, const taut_subdivision *all,
                                    const taut_point *point)
{
    taut_map *map = NULL;
    TAUT_TRY(taut_map_of(&map, context, all->request.domain, point, TAUT_TARGETS_DOMAIN));
    *index = find_part(part, context, all, point, map->signature);
    char *own = *index < 0                           ? NULL
                : *part == TAUT_DECOMPOSITION_CELLS  ? taut_cell_signature(all, *index)
                : *part == TAUT_DECOMPOSITION_CURVES ? taut_curve_signature(&all->curves.at[*index])
                                                     : NULL;
    bool agrees = !own || taut_signatures_agree(all->request.which, own, map->signature);
    free(own);
    taut_map_free(map);
    TAUT_TRY(taut_check_stop(context));
    if (*index < 0)
        return TAUT_FAIL(context, TAUT_STOPPED,
                         "undecided: the decomposition is not settled there");
    return agrees
               ? TAUT_OK
               : TAUT_FAIL(context, TAUT_STOPPED,
                           "undecided: the map differs at that point alone, and it is not listed "
                           "as a vertex; taut map gives its signature");
}
