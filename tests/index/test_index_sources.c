/* The location of a source inside the domain, compared with the map of that source itself. */
#include "tests/support/aims.h"
#include "tests/support/pairs.h"

#include "oracle/decomposition/plane/tile.h"
#include "oracle/index/build.h"
#include "oracle/index/edge_arcs.h"
#include "oracle/index/index.h"

/* The parabola (t, t^2). */
static const taut_arc parabola = {{{0, 1, 0}, {0, 0, 1}}, 0x1p-40, 3};

static int parity_of(const taut_arc *arc, double from_x, double from_y, double x, double y)
{
    return taut_arc_parity(arc, (double[]){from_x, from_y}, (taut_ball[]){{x, 0}, {y, 0}});
}

/* All these numbers, and the squares, are exact in doubles. */
TEST(index_arcs_have_an_odd_parity_just_between_their_two_sides)
{
    int missed = 0;
    for (int round = 0; round < rounds(5000); round++) {
        double x[2], y[2];
        int sides[2];
        for (int i = 0; i < 2; i++) {
            sides[i] = random_below(3) - 1;
            x[i] = (random_below(2001) - 1000) / 1024.0;
            y[i] = x[i] * x[i] + ldexp(sides[i], -random_below(30));
        }
        int parity = parity_of(&parabola, x[0], y[0], x[1], y[1]);
        if (!sides[0] || !sides[1])
            assert_int_equal(parity, -1);
        else if (parity < 0)
            missed++;
        else
            assert_int_equal(parity, sides[0] != sides[1]);
    }
    assert_in_range(missed, 0, rounds(5000) / 100);
}

TEST(index_arcs_have_no_parity_within_their_error)
{
    assert_int_equal(parity_of(&parabola, 0, -0.09, 0.6, 0.27), 0); /* a tangent at 0.3 */
    assert_int_equal(parity_of(&parabola, 0, 1, 0.5, 0.25 - 0x1p-41), -1);
    assert_int_equal(parity_of(&parabola, 1, 0, 1, 2), -1); /* through an end */
    assert_int_equal(parity_of(&parabola, 1 - 0x1p-30, 0, 1 - 0x1p-30, 2), 1);
    assert_int_equal(parity_of(&parabola, 1 + 0x1p-30, 0, 1 + 0x1p-30, 2), 0);
    assert_int_equal(
        taut_arc_parity(&parabola, (double[]){0, 1}, (taut_ball[]){{0.5, 0.125}, {0.2, 0}}), -1);
}

/* The edge runs from (-1/2, 1/4) to (1/4, 1/16), and its many pieces from -3/4 to 3/4. */
TEST(index_arcs_end_where_their_edge_does)
{
    enum { PIECES = 96 };
    taut_edge_piece pieces[PIECES];
    for (int i = 0; i < PIECES; i++)
        pieces[i] = (taut_edge_piece){{{0, 1}, {0, 0, 1}}, 0, {(i - 48) / 64.0, (i - 47) / 64.0}};
    taut_arrangement_vertex ends[2] = {0};
    for (int i = 0; i < 4; i++)
        arb_set_d(&ends[i / 2].point.box[i % 2], (double[]){-0.5, 0.25, 0.25, 0.0625}[i]);
    taut_arrangement tile = {
        .vertices = {ends, 2, 2},
        .edges = {&(taut_arrangement_edge){{0, 1}, .pieces = {0, PIECES}}, 1, 1},
        .pieces = {pieces, PIECES, PIECES}};
    taut_arcs arcs = {0};
    taut_add_edge_arcs(&arcs, &tile, 0);
    keep(arcs.at, free);
    for (int step = -48; step <= 48; step++) {
        for (int side = -1; side <= 1; side += 2) {
            double x = step / 64.0 + ldexp(side, -24);
            int crossings = 0;
            for (int i = 0; i < arcs.count; i++)
                crossings += parity_of(&arcs.at[i], x, -1, x, 2);
            assert_int_equal(crossings, x > -0.5 && x < 0.25);
        }
    }
}

/* ---- Whole indexes ---- */

typedef struct {
    query_sampler sampler;
    taut_index *index;
    int located, missed;
} locator;

static void release_index(void *index)
{
    taut_index_free(index);
}

static locator locator_for(const char *options, const char *wkt)
{
    taut_context *context = context_with(format("flatten=1e-12 %s", options));
    locator l = {.sampler = {context, domain_of(context, wkt), NULL, NULL}};
    assert_int_equal(taut_index_build(&l.index, context, l.sampler.domain, TAUT_CASE_PP), TAUT_OK);
    keep(l.index, release_index);
    return l;
}

/* Equal records are stored once, so equal structures have one position in a store. */
static void check_source(locator *l, const taut_point *s)
{
    taut_context *context = l->sampler.context;
    const taut_domain *domain = l->sampler.domain;
    taut_site site = taut_locate(&context->kernel, domain, s);
    if (taut_site_place(domain, &site) != TAUT_PLACE_INTERIOR)
        return;
    int records[] = {taut_index_map_type(l->index, &context->kernel, &site), 0};
    ++*(records[0] ? &l->located : &l->missed);
    if (!records[0])
        return;
    taut_store store;
    taut_store_init(&store);
    taut_store_copy(&store, &(taut_store){.words = l->index->words}, records, 1);
    assert_int_equal(taut_store_map_type_at(&records[1], &store, context, domain, s, true),
                     TAUT_OK);
    const taut_map_type_record *stored = (const void *)&store.words.at[records[0]],
                               *own = (const void *)&store.words.at[records[1]];
    bool agree = stored->vertices == own->vertices && stored->edges == own->edges &&
                 stored->slabs == own->slabs && stored->faces == own->faces;
    taut_store_clear(&store);
    assert_where(agree, "%.17g %.17g in the frame of %s", s->x, s->y, wkt_of(context, domain));
}

static void check_random_sources(locator *l, int count)
{
    enum { PARTS = 1000003 };
    const taut_box *bounds = &l->sampler.domain->bounds;
    fmpq *at = _fmpq_vec_init(6);
    taut_point s;
    taut_point_init(&s);
    while (l->located + l->missed < count) {
        taut_point_get_rationals(at, at + 1, &bounds->low);
        taut_point_get_rationals(at + 2, at + 3, &bounds->high);
        for (int v = 0; v < 2; v++) {
            fmpq_sub(at + 4, at + 2 + v, at + v);
            fmpq_set_si(at + 5, random_below(PARTS), PARTS);
            fmpq_addmul(at + v, at + 4, at + 5);
        }
        taut_point_set_rationals(&s, at, at + 1);
        check_source(l, &s);
    }
    taut_point_clear(&s);
    _fmpq_vec_clear(at, 6);
}

static void check_domain(const char *options, const char *wkt)
{
    locator l = locator_for(options, wkt);
    query_sampler *a = &l.sampler;
    check_random_sources(&l, rounds(500));
    assert_in_range(l.missed, 0, l.located / 400);
    a->boundary = decomposition_of(a->context, a->domain, TAUT_CASE_BP);
    a->interior = decomposition_of(a->context, a->domain, TAUT_CASE_PP);
    taut_point s;
    taut_point_init(&s);
    for (int round = 0; round < rounds(1000); round++) {
        aim_source(&s, a, false);
        check_source(&l, &s);
    }
    l.located = l.missed = 0;
    for (int round = 0; round < rounds(300); round++) {
        aim_beside_curve(&s, a, 0x1p-16);
        check_source(&l, &s);
    }
    assert_in_range(l.missed, 0, l.located / 50);
    taut_point_clear(&s);
}

TEST(index_sources_get_their_own_map_type_or_none)
{
    check_domain("", case_domain("two_triangles"));
    check_domain("", FRAME);
    check_domain("", TWO_SQUARES);
    check_domain("pinch=open", PINCHED);
    check_domain("pinch=blocked", PINCHED);
}

/* The map has the root s at a vertex only while s is on the line x + y = 7. */
TEST(index_sources_on_a_curve_whose_sides_agree_get_no_map_type)
{
    locator l = locator_for("", "MULTIPOLYGON (((3 3, 4 3, 4 4, 3 4)), "
                                "((0 0, 4 0, 4 2, 1 2, 1 4, 3 4, 3 5, 0 5)))");
    const char *const sources[] = {"5/2,9/2", "5/2,4.501", "5/2,4.499"};
    taut_point s;
    taut_point_init(&s);
    for (int i = 0; i < TAUT_COUNT_OF(sources); i++) {
        taut_frame_enter(&s, &l.sampler.domain->frame, xy_of(l.sampler.context, sources[i]));
        check_source(&l, &s);
        assert_int_equal(l.located, i);
    }
    taut_point_clear(&s);
}

/* The only tile is split, and its higher half is given up. */
TEST(index_sources_in_an_undecided_tile_get_no_map_type)
{
    locator l = locator_for("", case_domain("one_triangle"));
    taut_context *context = l.sampler.context;
    taut_plane_request request =
        taut_plane_request_for(context, l.sampler.domain, TAUT_CASE_PP, -1);
    taut_subdivision *all = taut_subdivision_new(&request, NULL);
    assert_int_equal(all->columns, 1);
    fmpq cut = {0, 1};
    taut_choose_cut(&cut, &(uint64_t){1}, all->tiles->low, all->tiles->high, 0.49, 0.51);
    taut_arrangement_split(all->tiles, 0, &cut);
    fmpq_clear(&cut);
    taut_decompose_tile(&all->tiles->halves[0], context, &request);
    all->tiles->halves[1].state = TAUT_TILE_UNDECIDED;
    taut_subdivision_assemble(all);

    taut_index_builder builder = {
        .domain = l.sampler.domain, .which = TAUT_CASE_PP, .lock = PTHREAD_MUTEX_INITIALIZER};
    taut_store_init(&builder.store);
    taut_top_record top = {TAUT_RECORD_TOP, .cells = taut_store_cells(&builder, context, all)};
    taut_subdivision_free(all);
    assert_contains(notes(), "the decomposition has undecided tiles (1)");
    taut_index half = *l.index;
    half.top = taut_store_add(&builder.store, &top);
    half.words = builder.store.words;
    l.index = &half;
    check_random_sources(&l, 1000);
    assert_in_range(l.missed, 400, 600);
    taut_store_clear(&builder.store);
}

/* A frame, turned and printed as doubles. Curves that coincided now run about 1e-16 apart. */
TEST(index_sources_are_located_among_bundles_of_curves)
{
    check_domain("",
                 "POLYGON ((0 0, 4.0233838461285982 13.409413947921491, "
                 "-2.6813231278321474 15.421105870985791, -6.7047069739607457 2.0116919230642991), "
                 "(-4.501691849534204 2.3947380841831771, -3.9269227286586901 4.3103686481719619, "
                 "-2.0112921646699053 3.735599527296448, -2.5860612855454197 1.8199689633076632))");
}
