/* Parts whose tiles the test has changed before they are written, so that their checksums hold. */
#include "oracle/base/bytes.h"
#include "oracle/decomposition/decomposition.h"
#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/decomposition/plane/tile.h"
#include "tests/support/pairs.h"

static bool append(void *text, const char *bytes, size_t size)
{
    taut_text_add_bytes(text, bytes, size);
    return true;
}

static void release_decomposition(void *all)
{
    taut_decomposition_free(all);
}

/* Its tiles are not assembled. */
static taut_decomposition *share_of(taut_context *context, const char *name)
{
    taut_decomposition *all = NULL;
    assert_int_equal(
        taut_decomposition_find(&all, context, domain_of(context, case_domain(name)), TAUT_CASE_PP),
        TAUT_OK);
    return keep(all, release_decomposition);
}

static taut_text part_of(taut_context *context, const taut_decomposition *share)
{
    taut_text part = {0};
    assert_int_equal(
        taut_write_decomposition(&(taut_sink){TAUT_FORMAT_JSON, append, &part}, context, share),
        TAUT_OK);
    keep(part.at, free);
    return part;
}

static taut_status merge(taut_context *context, taut_text part, taut_format as)
{
    taut_parts *parts = taut_parts_new();
    const taut_sink *sink = capture(as);
    taut_status status = taut_parts_parse(parts, context, part.at, part.size, "name");
    status = status == TAUT_OK ? taut_merge(NULL, sink, context, parts) : status;
    taut_parts_free(parts);
    return status;
}

/* Replaces a tile by one that is cut across x, with its higher half cut across y. Of the three
 * boxes, the one of that number is left undecided. */
static void split(taut_arrangement *tile, taut_context *context, const taut_plane_request *request,
                  int undecided)
{
    taut_arrangement old = *tile;
    taut_arrangement_init(tile, old.low, old.high);
    taut_arrangement_clear(&old);
    uint64_t random = 1;
    fmpq cut = {0, 1};
    taut_choose_cut(&cut, &random, tile->low, tile->high, 0.4, 0.6);
    taut_arrangement_split(tile, 0, &cut);
    taut_choose_cut(&cut, &random, tile->low + 1, tile->high + 1, 0.4, 0.6);
    taut_arrangement_split(tile->halves + 1, 1, &cut);
    fmpq_clear(&cut);
    for (int i = 0; i < 3; i++) {
        taut_arrangement *box = i < 2 ? &tile->halves[1].halves[i] : tile->halves;
        if (i == undecided)
            box->state = TAUT_TILE_UNDECIDED;
        else
            taut_decompose_tile(box, context, request);
    }
}

TEST(shards_with_split_or_undecided_tiles_merge_to_the_whole)
{
    static const taut_format formats[] = {TAUT_FORMAT_JSON, TAUT_FORMAT_GEOJSON, TAUT_FORMAT_SVG};
    taut_context *context = context_with("shard=1/1");
    for (int undecided = -1; undecided < 3; undecided++) {
        taut_decomposition *all = share_of(context, "two_triangles");
        split(all->subdivision->tiles, context, &all->subdivision->request, undecided);
        taut_text part = part_of(context, all);
        all->shard = (taut_shard){0};
        taut_subdivision_assemble(all->subdivision);
        taut_status status = undecided < 0 ? TAUT_OK : TAUT_STOPPED;
        for (int i = 0; i < TAUT_COUNT_OF(formats); i++) {
            assert_int_equal(taut_write_decomposition(capture(formats[i]), context, all), status);
            const char *whole = format("%s", written());
            assert_int_equal(merge(context, part, formats[i]), status);
            assert_string_equal(written(), whole);
        }
    }
}

/* As another release might, it makes one tile of all. */
TEST(shards_merge_on_the_tiles_that_they_were_written_with)
{
    taut_context *context = context_with("shard=1/1");
    taut_decomposition *share = share_of(context, "four_quads");
    assert_int_equal(merge(context, part_of(context, share), TAUT_FORMAT_TEXT), TAUT_OK);
    const char *usual = format("%s", written());
    taut_subdivision *all = share->subdivision;
    taut_arrangement whole;
    assert_true(all->columns > 1);
    taut_arrangement_init(&whole, all->tiles->low,
                          all->tiles[all->columns * all->columns - 1].high);
    for (int i = 0; i < all->columns * all->columns; i++)
        taut_arrangement_clear(&all->tiles[i]);
    all->columns = 1;
    all->tiles[0] = whole;
    taut_decompose_tile(all->tiles, context, &all->request);
    assert_int_equal(merge(context, part_of(context, share), TAUT_FORMAT_TEXT), TAUT_OK);
    assert_string_equal(written(), usual);
}

/* ---- Damage ---- */

static taut_arrangement_vertex *vertex_of_degree_four(taut_arrangement *tile)
{
    for (int i = 0; i < tile->vertices.count; i++)
        if (tile->vertices.at[i].half_edges.count == 4 && tile->vertices.at[i].point.vertex < 0)
            return &tile->vertices.at[i];
    return NULL;
}

/* That of a hyperbola. */
static taut_certificate *tie_of_two_paths(const taut_arrangement *tile)
{
    for (int i = 0; i < tile->curves.count; i++) {
        const taut_certificate *c = tile->curves.at[i].certificate;
        if (c && taut_condition_paths(&c->condition) == 2)
            return (taut_certificate *)c;
    }
    return NULL;
}

/* Returns false if there is no fault of that number. */
static bool plant_fault(taut_subdivision *all, int fault)
{
    taut_arrangement *tile = &all->tiles[all->columns + 1];
    taut_arrangement_vertex *vertex = vertex_of_degree_four(tile);
    taut_certificate *tie = tie_of_two_paths(tile);
    taut_ints *side = &tile->sides[0][0];
    assert_true(vertex && tie && side->count > 3);
    if (!vertex || !tie)
        return false;
    int *order = tile->half_edges.at + vertex->half_edges.first, first = order[0];
    switch (fault) {
    case 0: /* the order round a vertex */
        order[0] = order[1];
        order[1] = first;
        return true;
    case 1: /* a half-edge twice */
        order[1] = first;
        return true;
    case 2:
        vertex->is_passed = true;
        return true;
    case 3:
        vertex->point.curves[1] = tile->curves.count;
        return true;
    case 4:
        arb_set_si(vertex->point.box, 1000);
        return true;
    case 5:
        tile->edges.at->regions[0] = tile->regions.count;
        return true;
    case 6: /* a vertex of one edge that is on no side */
        side->count -= 2;
        return true;
    case 7: /* no end of chords */
        tile->pieces.at->at[0][2] = 1e15;
        return true;
    case 8: /* a path that is longer by far, so that there is no hyperbola */
        for (int i = 0, last = tie->bends.at[--tie->bends.count - 1]; i < 41; i++)
            TAUT_PUSH(&tie->bends, i == 40 ? -1 : i % 2 ? last : !last);
        return true;
    case 9: /* more of a signature than there is */
        TAUT_LAST(&tile->signatures.edits).kept += 10000;
        return true;
    case 10: /* two signatures in one cell */
        tile->signatures.all.at[tile->regions.at[side->at[2]].signature].hash++;
        return true;
    case 11: /* open, though its shard was not stopped */
        tile->state = TAUT_TILE_OPEN;
        return true;
    case 12: /* sound in itself, but without the curves that its neighbours have */
        tile->vertices.count = tile->edges.count = 0;
        for (int i = 0; i < 4; i++) {
            tile->sides[i / 2][i % 2].count = 1;
            tile->sides[i / 2][i % 2].at[0] = 0;
        }
        return true;
    default:
        return false;
    }
}

TEST(shards_with_inconsistent_tiles_are_refused)
{
    taut_context *context = context_with("shard=1/1");
    for (int fault = 0;; fault++) {
        taut_decomposition *share = share_of(context, "two_triangles");
        taut_arrangement *tile = &share->subdivision->tiles[share->subdivision->columns + 1];
        int vertices = tile->vertices.count, edges = tile->edges.count;
        if (!plant_fault(share->subdivision, fault))
            break;
        taut_text part = part_of(context, share);
        tile->vertices.count = vertices;
        tile->edges.count = edges;
        assert_where(merge(context, part, TAUT_FORMAT_JSON) == TAUT_BAD_INPUT, "fault %d", fault);
        assert_contains(taut_context_message(context), "name: ");
        assert_contains(taut_context_message(context), "part is damaged");
        assert_string_equal(written(), "");
    }
}

/* A changed coordinate may go unnoticed. What is refused leaves no output. */
TEST(shards_with_any_byte_changed_are_refused_or_merge_safely)
{
    enum { CHECKSUM_SIZE = 8 };
    taut_context *context = context_with("shard=1/1 threads=1");
    taut_text part = part_of(context, share_of(context, "two_triangles"));
    int refused = 0, count = rounds(100);
    for (int round = 0; round < count; round++) {
        int at = random_below((int)part.size - CHECKSUM_SIZE);
        taut_text changed = {0};
        taut_text_add_bytes(&changed, part.at, part.size - CHECKSUM_SIZE);
        changed.at[at] = (char)(changed.at[at] ^ 1 << random_below(8));
        taut_checked_file_end(&changed);
        taut_status status =
            merge(context, changed, round % 4 ? TAUT_FORMAT_GEOJSON : TAUT_FORMAT_JSON);
        taut_text_clear(&changed);
        refused += status == TAUT_BAD_INPUT;
        assert_where(status == TAUT_BAD_INPUT ? !*written()
                                              : status == TAUT_OK || status == TAUT_STOPPED,
                     "byte %d", at);
    }
    assert_true(refused >= count / 10);
}
