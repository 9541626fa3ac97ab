/* Decompositions of the boundary, held against static maps, symmetries and each other. */
#include "tests/scenes.h"

#include "oracle/decomp/decomposition.h"

enum { EVENT_BITS = 80 };

#define TRIANGLE "POLYGON ((0 0, 10 1, 9 11, -1 9), (3 3, 7 4, 4 7))"

typedef struct {
    const char *wkt;
    taut_context *context;
    taut_domain *domain;
    taut_decomposition *cases[TAUT_CASE_BP + 1];
} subject;

#define require(it, edge, condition)                                                               \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("%s\non edge %d of %.700s", #condition, edge, (it)->wkt);                     \
    } while (0)

static void release_decomposition(void *decomposition)
{
    taut_decomposition_free(decomposition);
}

static subject decomposed(const char *options, const char *wkt)
{
    subject it = {wkt, context_with(options), NULL, {NULL}};
    it.domain = domain_of(it.context, wkt);
    for (taut_case which = 0; which <= TAUT_CASE_BP; which++) {
        assert_int_equal(taut_decompose(&it.cases[which], it.context, it.domain, which), TAUT_OK);
        keep(it.cases[which], release_decomposition);
    }
    return it;
}

static const char *signature_at(const subject *it, taut_case which, int edge, const fmpq_t at)
{
    taut_xy xy;
    taut_map *map = NULL;
    taut_xy_init(&xy);
    taut_track_xy(&xy, &it->cases[which]->edges[edge].track, at);
    assert_int_equal(taut_map_find(&map, it->context, it->domain, &xy, TAUT_TARGETS_DOMAIN),
                     TAUT_OK);
    char *signature = format("%s", taut_map_signature(map));
    if (which != TAUT_CASE_BP)
        *strstr(signature, which == TAUT_CASE_BB ? ";c:" : ";e:") = '\0';
    taut_map_free(map);
    taut_xy_clear(&xy);
    return signature;
}

/* At a random point of each cell, and right beside both of its ends. */
static void check_cell(const subject *it, taut_case which, int edge, int cell)
{
    const taut_edge_decomposition *own = &it->cases[which]->edges[edge];
    const fmpq zero = {0, 1}, one = {1, 1};
    const fmpq *low = cell > 0 ? own->events.at[cell - 1].at->high : &zero;
    const fmpq *high = cell < own->events.count ? own->events.at[cell].at->low : &one;
    const slong parts = 1000000007, places[] = {1, 1 + random_below(1000000000), parts - 1};
    fmpq_t at, share;
    fmpq_init(at);
    fmpq_init(share);
    for (int i = 0; i < 3; i++) {
        fmpq_set_si(share, places[i], (ulong)parts);
        fmpq_sub(at, high, low);
        fmpq_mul(at, at, share);
        fmpq_add(at, at, low);
        require(it, edge,
                strcmp(signature_at(it, which, edge, at), own->cells.at[cell].signature) == 0);
    }
    fmpq_clear(at);
    fmpq_clear(share);
}

/* Simple fractions are where a degenerate domain has its events. */
static void check_fractions(const subject *it, taut_case which, int edge)
{
    const taut_edge_decomposition *own = &it->cases[which]->edges[edge];
    taut_zeros given = {0};
    fmpq_t at;
    fmpq_init(at);
    for (int part = 1, cell = 0; part < 12; part++) {
        fmpq_set_si(at, part, 12);
        taut_zero *place = taut_zeros_add(&given, TAUT_ZERO_RATIONAL, NULL, at, at);
        int order = 1;
        while (cell < own->events.count &&
               (order = taut_zero_compare(&it->context->kernel, own->events.at[cell].at, place)) <
                   0)
            cell++;
        bool same = strcmp(signature_at(it, which, edge, at), own->cells.at[cell].signature) == 0;
        require(it, edge, order == 0 ? !same || !own->events.at[cell].signature : same);
    }
    fmpq_clear(at);
    taut_zeros_clear(&given);
}

static void check_edge(const subject *it, taut_case which, int edge)
{
    const taut_edge_decomposition *own = &it->cases[which]->edges[edge];
    for (int i = 0; i < own->events.count; i++) {
        const taut_boundary_event *event = &own->events.at[i];
        taut_zero_refine(event->at, &it->context->kernel, EVENT_BITS);
        require(it, edge, event->causes.count > 0);
        require(it, edge,
                (event->signature != NULL) ==
                    (strcmp(own->cells.at[i].signature, own->cells.at[i + 1].signature) == 0));
    }
    for (int cell = 0; cell < own->cells.count; cell++)
        check_cell(it, which, edge, cell);
    check_fractions(it, which, edge);
}

static void check_refinement(const subject *it, taut_case which, int edge)
{
    const taut_edge_decomposition *coarse = &it->cases[which - 1]->edges[edge],
                                  *fine = &it->cases[which]->edges[edge];
    for (int i = 0, j = 0; i < coarse->events.count; i++, j++) {
        const taut_zero *at = coarse->events.at[i].at;
        while (j < fine->events.count && fmpq_cmp(fine->events.at[j].at->high, at->low) < 0)
            j++;
        require(it, edge,
                j < fine->events.count && fmpq_cmp(fine->events.at[j].at->low, at->high) <= 0);
    }
}

static subject check_domain(const char *options, const char *wkt)
{
    subject it = decomposed(options, wkt);
    for (taut_case which = 0; which <= TAUT_CASE_BP; which++) {
        require(&it, -1,
                taut_decomposition_count(it.cases[which], TAUT_DECOMPOSITION_UNDECIDED) == 0);
        for (int edge = 0; edge < taut_edge_count(it.domain); edge++) {
            check_edge(&it, which, edge);
            if (which > TAUT_CASE_TREE_B)
                check_refinement(&it, which, edge);
        }
    }
    return it;
}

TEST(decompositions_of_the_frame_have_its_symmetry)
{
    subject it = check_domain("", FRAME);
    for (int edge = 0; edge < 8; edge++) {
        const taut_edge_decomposition *own = &it.cases[TAUT_CASE_BP]->edges[edge];
        const taut_edge_decomposition *first = &it.cases[TAUT_CASE_BP]->edges[edge - edge % 4];
        assert_int_equal(own->events.count, first->events.count);
        for (int i = 0; i < own->events.count; i++)
            assert_float_equal(own->events.at[i].at->below,
                               (1 - first->events.at[own->events.count - 1 - i].at->below), 1e-6);
    }
}

TEST(decompositions_of_degenerate_scenes_agree_with_static_maps)
{
    for (int round = 0; round < rounds(10);) {
        release_kept();
        scene drawn = random_scene(round % 2 ? SCENE_GRID : SCENE_TRIANGLES);
        taut_context *context = context_with("overlap");
        taut_domain *domain = domain_of(context, scene_wkt(&drawn, false, POSE_PLAIN));
        if (taut_edge_count(domain) > 16)
            continue;
        check_domain(round++ % 4 < 2 ? "pinch=open" : "pinch=blocked", wkt_of(context, domain));
    }
}

/* The counts come from bisecting sampled signatures in 113-bit floating point. */
TEST(decompositions_have_the_listed_numbers_of_events)
{
    const struct {
        const char *name;
        size_t bb, bp;
    } cases[] = {{"one_triangle", 40, 40},
                 {"two_triangles", 120, 126},
                 {"three_triangles", 219, 230},
                 {"four_quads", 386, 402}};
    for (int i = 0; i < 4; i++) {
        subject it =
            decomposed("", contents_of(source_file(format("tests/data/%s.wkt", cases[i].name))));
        for (taut_case which = TAUT_CASE_BB; which <= TAUT_CASE_BP; which++) {
            size_t events = taut_decomposition_count(it.cases[which], TAUT_DECOMPOSITION_EVENTS);
            assert_int_equal(events, which == TAUT_CASE_BB ? cases[i].bb : cases[i].bp);
            assert_int_equal(
                taut_decomposition_count(it.cases[which], TAUT_DECOMPOSITION_UNDECIDED), 0);
        }
    }
}

/* The line through (3, 3) and (4, 7) meets the first edge at 3/13 of its length. */
TEST(decompositions_are_written_with_exact_places_and_polynomials)
{
    put_file("d.wkt", TRIANGLE);
    run_result run = shell("taut decompose d.wkt --case bb --minpoly --format json");
    assert_int_equal(run.exit_code, 0);
    assert_contains(run.out, "\"exact\":\"3/13\"},\"point\":");
    assert_contains(run.out, "\"minpoly\":[-3,13]");
    assert_contains(run.out, "\"undecided\":[]}");
    assert_int_equal(shell("taut decompose d.wkt --case pp").exit_code, 2);
}
