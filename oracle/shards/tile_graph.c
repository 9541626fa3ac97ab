/* The planar graph of a stored tile, with its regions and their signatures. What follows from the
 * rest is not stored: an edge's ends are the vertices that list its half-edges, and a vertex is on
 * a side if that lists it. */
#include <string.h>

#include "oracle/shards/stored_tile.h"

/* Spelling a signature recurses so deep. */
enum { MOST_DEPTH = 256 };

/* ---- Signatures ---- */

static void put_signatures(taut_text *out, const taut_signatures *store)
{
    taut_put_number(out, (uint64_t)store->all.count);
    for (int i = 0; i < store->all.count; i++) {
        const taut_stored_signature *own = &store->all.at[i];
        const char *added = taut_text_string(&store->bytes) + own->first_byte;
        taut_put_optional(out, own->base);
        taut_put_fixed(out, own->hash, sizeof own->hash);
        taut_put_number(out, (uint64_t)own->edits.count);
        for (int k = 0; k < own->edits.count; k++) {
            taut_signature_edit edit = store->edits.at[own->edits.first + k];
            taut_put_number(out, (uint64_t)edit.kept);
            taut_put_number(out, (uint64_t)edit.dropped);
            taut_put_span(out, (taut_span){added, (size_t)edit.added});
            added += edit.added;
        }
    }
}

/* A signature is written into JSON as it is. */
static bool needs_no_escape(taut_span text)
{
    for (size_t i = 0; i < text.size; i++)
        if (text.at[i] < ' ' || text.at[i] > '~' || strchr("\"\\", text.at[i]))
            return false;
    return true;
}

/* Takes the lengths of those before it, and returns its own. */
static int get_signature(taut_signatures *store, taut_reader *in, const int *lengths)
{
    taut_stored_signature own = {.base = taut_get_optional(in, store->all.count),
                                 .edits = {store->edits.count, 0},
                                 .first_byte = store->bytes.size};
    own.depth = own.base < 0 ? 0 : store->all.at[own.base].depth + 1;
    own.hash = taut_get_fixed(in, sizeof own.hash);
    own.edits.count = taut_get_count(in);
    int unread = own.base < 0 ? 0 : lengths[own.base], length = 0;
    for (int k = 0; k < own.edits.count && !in->has_failed; k++) {
        taut_signature_edit edit = {.kept = taut_get_below(in, unread + 1)};
        edit.dropped = taut_get_below(in, unread - edit.kept + 1);
        taut_span added = taut_get_span(in);
        if (!taut_expect(in, store->bytes.size + added.size < INT_MAX && needs_no_escape(added)))
            break;
        edit.added = (int)added.size;
        unread -= edit.kept + edit.dropped;
        length += edit.kept + edit.added;
        TAUT_PUSH(&store->edits, edit);
        taut_text_add_bytes(&store->bytes, added.at, added.size);
    }
    taut_expect(in, length > 0 && own.depth <= MOST_DEPTH);
    TAUT_PUSH(&store->all, own);
    return length;
}

static void get_signatures(taut_signatures *store, taut_reader *in)
{
    int count = taut_get_count(in), *lengths = TAUT_NEW(int, count);
    for (int i = 0; i < count && !in->has_failed; i++)
        lengths[i] = get_signature(store, in, lengths);
    free(lengths);
}

/* ---- Regions ---- */

static void put_region(taut_text *out, const taut_arrangement_region *region)
{
    for (int v = 0; v < 2; v++)
        taut_put_rational(out, &region->sample[v]);
    taut_put_number(out, (uint64_t)region->signature);
}

static void get_region(taut_tile_reader *r)
{
    taut_arrangement_region region = {{{0, 1}, {0, 1}}, 0};
    for (int v = 0; v < 2; v++)
        taut_get_rational(&region.sample[v], r->in);
    region.signature = taut_get_below(r->in, r->tile->signatures.all.count);
    TAUT_PUSH(&r->tile->regions, region);
}

/* ---- Edges ---- */

static void put_edge(taut_tile_writer *w, const taut_arrangement_edge *edge)
{
    for (int side = 0; side < 2; side++)
        taut_put_optional(w->out, edge->regions[side]);
    taut_put_optional(w->out, edge->signature);
    taut_put_number(w->out, (uint64_t)edge->causes.count);
    for (int i = 0; i < edge->causes.count; i++)
        taut_put_cause(w, w->tile->causes.at[edge->causes.first + i]);
    taut_put_number(w->out, (uint64_t)edge->pieces.count);
    for (int i = 0; i < edge->pieces.count; i++)
        taut_put_piece(w->out, &w->tile->pieces.at[edge->pieces.first + i]);
    taut_put_number(w->out, edge->crossing != NULL);
    if (edge->crossing)
        taut_put_crossing(w->out, edge->crossing);
}

static void get_edge(taut_tile_reader *r)
{
    taut_reader *in = r->in;
    taut_arrangement *tile = r->tile;
    taut_arrangement_edge edge = {.ends = {-1, -1}};
    for (int side = 0; side < 2; side++)
        edge.regions[side] = taut_get_optional(in, tile->regions.count);
    edge.signature = taut_get_optional(in, tile->signatures.all.count);
    edge.causes = (taut_run){tile->causes.count, taut_get_count(in)};
    for (int i = 0; i < edge.causes.count && !in->has_failed; i++)
        TAUT_PUSH(&tile->causes, taut_get_cause(r));
    edge.pieces = (taut_run){tile->pieces.count, taut_get_count(in)};
    for (int i = 0; i < edge.pieces.count && !in->has_failed; i++)
        TAUT_PUSH(&tile->pieces, taut_get_piece(in));
    edge.crossing = taut_get_below(in, 2) ? taut_get_crossing(r) : NULL;
    int inner_sides = (edge.regions[0] >= 0) + (edge.regions[1] >= 0);
    taut_expect(in, inner_sides == 2 ? edge.crossing || !r->request->wants_crossings
                                     : inner_sides == 1 && edge.causes.count == 0);
    TAUT_PUSH(&tile->edges, edge);
}

static int region_left_of(const taut_arrangement *tile, int half_edge)
{
    return tile->edges.at[half_edge / 2].regions[half_edge % 2];
}

/* ---- Vertices ---- */

static void put_vertex(taut_tile_writer *w, const taut_arrangement_vertex *vertex)
{
    taut_put_point_name(w->out, &vertex->point);
    taut_put_number(w->out, vertex->is_passed);
    taut_put_number(w->out, (uint64_t)vertex->half_edges.count);
    for (int i = 0; i < vertex->half_edges.count; i++)
        taut_put_number(w->out, (uint64_t)w->tile->half_edges.at[vertex->half_edges.first + i]);
}

/* No half-edge may leave two vertices. */
static void get_vertex(taut_tile_reader *r)
{
    taut_reader *in = r->in;
    taut_arrangement *tile = r->tile;
    taut_arrangement_vertex vertex = {0};
    taut_get_point_name(&vertex.point, r);
    vertex.is_passed = taut_get_below(in, 2);
    vertex.half_edges = (taut_run){tile->half_edges.count, taut_get_count(in)};
    taut_expect(in, vertex.is_passed ? vertex.half_edges.count == 2 : vertex.half_edges.count > 0);
    for (int i = 0; i < vertex.half_edges.count; i++) {
        int half_edge = taut_get_below(in, 2 * tile->edges.count);
        if (in->has_failed)
            break;
        int *end = &tile->edges.at[half_edge / 2].ends[half_edge % 2];
        taut_expect(in, *end < 0);
        *end = tile->vertices.count;
        TAUT_PUSH(&tile->half_edges, half_edge);
    }
    TAUT_PUSH(&tile->vertices, vertex);
}

/* Whether each two consecutive half-edges have one region between them. */
static bool has_consistent_regions(const taut_arrangement *tile,
                                   const taut_arrangement_vertex *vertex)
{
    const int *order = tile->half_edges.at + vertex->half_edges.first;
    for (int i = 0, count = vertex->half_edges.count; i < count; i++)
        if (region_left_of(tile, order[i]) != region_left_of(tile, order[(i + 1) % count] ^ 1))
            return false;
    return true;
}

/* ---- Sides ---- */

static void put_side(taut_text *out, const taut_ints *side)
{
    taut_put_number(out, (uint64_t)side->count / 2);
    taut_put_optional(out, side->at[0]);
    for (int i = 1; i < side->count; i += 2)
        taut_put_number(out, (uint64_t)side->at[i]);
}

/* Each vertex has one edge, whose one side must be the region before it; the other side is the
 * region after it. That is on the left as the edge leaves the lower x, or the higher y. */
static void get_side(taut_tile_reader *r, int axis, int is_high)
{
    taut_arrangement *tile = r->tile;
    taut_ints *side = &tile->sides[axis][is_high];
    int count = taut_get_count(r->in);
    TAUT_PUSH(side, taut_get_optional(r->in, tile->regions.count));
    for (int i = 0; i < count; i++) {
        int number = taut_get_below(r->in, tile->vertices.count);
        if (r->in->has_failed)
            return;
        taut_arrangement_vertex *vertex = &tile->vertices.at[number];
        int facing_up = tile->half_edges.at[vertex->half_edges.first] ^ (axis != is_high);
        taut_expect(r->in, !vertex->is_on_side && vertex->half_edges.count == 1 &&
                               region_left_of(tile, facing_up ^ 1) == TAUT_LAST(side));
        vertex->is_on_side = true;
        TAUT_PUSH(side, number);
        TAUT_PUSH(side, region_left_of(tile, facing_up));
    }
}

static bool sides_agree_at(const taut_arrangement *tile, int is_right, int is_top)
{
    const taut_ints *vertical = &tile->sides[0][is_right], *horizontal = &tile->sides[1][is_top];
    return (is_top ? TAUT_LAST(vertical) : vertical->at[0]) ==
           (is_right ? TAUT_LAST(horizontal) : horizontal->at[0]);
}

/* ---- The whole ---- */

void taut_put_arrangement(taut_text *out, const taut_arrangement *tile)
{
    taut_tile_writer w = {out, tile, {.width = TAUT_ADDRESS_WIDTH}};
    taut_put_curves(&w);
    put_signatures(out, &tile->signatures);
    taut_put_number(out, (uint64_t)tile->regions.count);
    for (int i = 0; i < tile->regions.count; i++)
        put_region(out, &tile->regions.at[i]);
    taut_put_number(out, (uint64_t)tile->edges.count);
    for (int i = 0; i < tile->edges.count; i++)
        put_edge(&w, &tile->edges.at[i]);
    taut_put_number(out, (uint64_t)tile->vertices.count);
    for (int i = 0; i < tile->vertices.count; i++)
        put_vertex(&w, &tile->vertices.at[i]);
    for (int i = 0; i < 4; i++)
        put_side(out, &tile->sides[i / 2][i % 2]);
    taut_table_clear(&w.numbers);
}

void taut_get_arrangement(taut_tile_reader *r)
{
    taut_reader *in = r->in;
    taut_arrangement *tile = r->tile;
    taut_get_curves(r);
    get_signatures(&tile->signatures, in);
    for (int count = taut_get_count(in); count > 0 && !in->has_failed; count--)
        get_region(r);
    for (int count = taut_get_count(in); count > 0 && !in->has_failed; count--)
        get_edge(r);
    for (int count = taut_get_count(in); count > 0 && !in->has_failed; count--)
        get_vertex(r);
    taut_expect(in, tile->half_edges.count == 2 * tile->edges.count);
    for (int i = 0; i < 4; i++)
        get_side(r, i / 2, i % 2);
    for (int i = 0; i < 4; i++)
        taut_expect(in, sides_agree_at(tile, i / 2, i % 2));
    for (int i = 0; i < tile->vertices.count && !in->has_failed; i++)
        taut_expect(in, tile->vertices.at[i].is_on_side ||
                            has_consistent_regions(tile, &tile->vertices.at[i]));
}
