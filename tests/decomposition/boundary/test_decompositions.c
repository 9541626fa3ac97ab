/* Decompositions of the boundary, compared with maps of single sources and with each other. */
#include "tests/support/decompositions.h"
#include "tests/support/pairs.h"

static const char *signature_at(const subject *it, taut_case which, int edge, const fmpq_t at)
{
    taut_xy xy;
    taut_map *map = NULL;
    taut_xy_init(&xy);
    taut_source_edge_xy(&xy, &it->cases[which]->edges[edge].source_edge, at);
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
    const slong denominator = 1000000007,
                numerators[] = {1, 1 + random_below(1000000000), denominator - 1};
    fmpq_t at, fraction;
    fmpq_init(at);
    fmpq_init(fraction);
    for (int i = 0; i < 3; i++) {
        fmpq_set_si(fraction, numerators[i], (ulong)denominator);
        fmpq_sub(at, high, low);
        fmpq_mul(at, at, fraction);
        fmpq_add(at, at, low);
        require(it, edge,
                strcmp(signature_at(it, which, edge, at),
                       keep_string(taut_edge_cell_signature(own, cell))) == 0);
    }
    fmpq_clear(at);
    fmpq_clear(fraction);
}

/* Simple fractions are where a degenerate domain has its events. */
static void check_fractions(const subject *it, taut_case which, int edge)
{
    const taut_edge_decomposition *own = &it->cases[which]->edges[edge];
    taut_zeros given = {0};
    fmpq_t at;
    fmpq_init(at);
    for (int twelfths = 1, cell = 0; twelfths < 12; twelfths++) {
        fmpq_set_si(at, twelfths, 12);
        taut_zero *parameter = taut_zeros_add(&given, TAUT_ZERO_RATIONAL, NULL, at, at);
        int order = 1;
        while (cell < own->events.count &&
               (order = taut_zero_compare(&it->context->kernel, own->events.at[cell].at,
                                          parameter)) < 0)
            cell++;
        bool same = strcmp(signature_at(it, which, edge, at),
                           keep_string(taut_edge_cell_signature(own, cell))) == 0;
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
                    (strcmp(keep_string(taut_edge_cell_signature(own, i)),
                            keep_string(taut_edge_cell_signature(own, i + 1))) == 0));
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

static const char *small_domain(scene_kind kind)
{
    scene drawn = small_scene(kind, 16);
    taut_context *context = context_with("overlap");
    return wkt_of(context, domain_of(context, scene_wkt(&drawn, false, POSE_PLAIN)));
}

TEST(decompositions_of_degenerate_scenes_agree_with_static_maps)
{
    for (int round = 0; round < rounds(10); round++) {
        release_kept();
        check_domain(round % 4 < 2 ? "pinch=open" : "pinch=blocked",
                     small_domain(round % 2 ? SCENE_GRID : SCENE_TRIANGLES));
    }
}

TEST(decompositions_of_every_family_agree_with_static_maps)
{
    static const char *const families[] = {"general", "grid",    "collinear", "ties", "symmetric",
                                           "pinches", "slivers", "spiral",    "maze", "nonconvex",
                                           "islands", "far",     "tiny",      "huge", "ulps"};
    for (int round = 0; round < rounds(1); round++) {
        for (int i = 0; i < TAUT_COUNT_OF(families); i++) {
            release_kept();
            run_result run =
                shell("taut-fuzz generate --family %s --seed %d --vertices 10 --format wkt",
                      families[i], 1 + round);
            assert_int_equal(run.exit_code, 0);
            check_domain((round + i) % 2 ? "pinch=open" : "pinch=blocked", run.out);
        }
    }
}

TEST(decompositions_of_three_triangles_on_a_grid_are_decided)
{
    check_domain(
        "", "POLYGON ((0 0, 7 0, 7 7, 0 7), (1 2, 2 4, 2 2), (1 5, 2 6, 3 5), (3 3, 6 2, 5 2))");
}

/* Three anchors are within 1e-8 of a line, so their tie is within 1e-16 of zero on a whole
 * interval. */
TEST(decompositions_with_anchors_nearly_in_line_are_decided)
{
    skip_in_a_short_run();
    check_domain("",
                 "POLYGON ((0 0, 16 0, 16 16, 0 16), (7 6, 4 3.99999999, 1 2), (9 3, 12 "
                 "4.000000015, 15 5), (6 9, 3.99999998 12, 2 15), (13 15, 12.00000002 12, 11 9))");
}

static void check_against_static_maps(const char *options, const char *wkt, taut_case which)
{
    subject it = {wkt, context_with(options), NULL, {NULL}};
    it.domain = domain_of(it.context, wkt);
    const taut_decomposition *quick = decomposition_of(it.context, it.domain, which),
                             *slow = decomposition_of(context_with("no-filters"), it.domain, which);
    require(&it, -1, quick->cells.count == slow->cells.count);
    for (int i = 0; i < quick->cells.count; i++)
        require(&it, quick->cells.at[i]->edge,
                strcmp(taut_decomposition_signature(quick, (size_t)i),
                       taut_decomposition_signature(slow, (size_t)i)) == 0);
    for (int i = 0; i < quick->events.count; i++) {
        const taut_boundary_event *own = quick->events.at[i], *other = slow->events.at[i];
        require(&it, own->edge,
                own->causes.count == other->causes.count && !own->signature == !other->signature &&
                    taut_zero_compare(&it.context->kernel, own->at, other->at) == 0);
        for (int k = 0; k < own->causes.count; k++)
            require(&it, own->edge,
                    memcmp(&own->causes.at[k]->condition, &other->causes.at[k]->condition,
                           sizeof(taut_condition)) == 0);
    }
}

/* Without filters each map is built anew, and no competing root is dismissed. */
TEST(decompositions_are_the_same_without_filters)
{
    static const char *const families[] = {"grid",      "pinches",   "slivers",
                                           "collinear", "symmetric", "islands"};
    for (int round = 0; round < rounds(12); round++) {
        release_kept();
        check_against_static_maps(round / 6 % 2 ? "pinch=blocked" : "pinch=open",
                                  generated_domain(families[round % 6], 10, round),
                                  round % 5 < 3    ? TAUT_CASE_BP
                                  : round % 5 == 3 ? TAUT_CASE_BB
                                                   : TAUT_CASE_TREE_B);
    }
}

/* In the first, a hole hangs from one vertex, so a face has that twice. In the second, a thin hole
 * turns over between two samples. In the third, the ray through an open pinch passes from face to
 * face. */
TEST(decompositions_repair_faces_that_no_certificate_of_their_own_ends)
{
    skip_in_a_short_run();
    check_against_static_maps("", generated_domain("ties", 14, 0), TAUT_CASE_BP);
    check_against_static_maps("", generated_domain("slivers", 14, 3), TAUT_CASE_TREE_B);
    check_against_static_maps("pinch=open", generated_domain("grid", 14, 7), TAUT_CASE_BP);
}

/* The kinetic sweep cannot prove a multiple zero on its edge 22. */
TEST(decompositions_fall_back_on_static_maps)
{
    skip_in_a_short_run();
    taut_context *context = context_with("");
    const taut_decomposition *all = decomposition_of(
        context, domain_of(context, generated_domain("ulps", 24, 29)), TAUT_CASE_BP);
    assert_int_equal(taut_decomposition_count(all, TAUT_DECOMPOSITION_UNDECIDED), 0);
    assert_int_equal(all->events.count, 247); /* as in release 2196c6b */
}

/* On its third edge, a tie and then an alignment with the new path come between two samples. */
TEST(decompositions_notice_a_vertex_that_comes_into_view_after_a_tie)
{
    subject it = {generated_domain("slivers", 24, 9), context_with(""), NULL, {NULL}};
    it.domain = domain_of(it.context, it.wkt);
    const taut_decomposition *all = decomposition_of(it.context, it.domain, TAUT_CASE_BP);
    for (size_t cell = 0; cell < (size_t)all->cells.count; cell++) {
        taut_xy *sample = taut_decomposition_sample(all, cell);
        taut_map *map = NULL;
        taut_map_find(&map, it.context, it.domain, sample, TAUT_TARGETS_DOMAIN);
        bool agree =
            map && strcmp(taut_map_signature(map), taut_decomposition_signature(all, cell)) == 0;
        taut_map_free(map);
        taut_xy_free(sample);
        require(&it, all->cells.at[cell]->edge, agree);
    }
}

TEST(decompositions_leave_out_their_signatures_and_nothing_else)
{
    put_file("d.wkt", case_domain("two_triangles"));
    for (int i = 0; i < 2; i++) {
        const char *command =
                       format("taut decompose d.wkt --case %s --format json", i ? "pp" : "bp"),
                   *without = shell("%s --no-signatures", command).out;
        assert_null(strstr(without, "signature"));
        assert_string_equal(shell("%s | sed 's/,.signature.:.[^\"]*.//g'", command).out, without);
    }
}

/* Such a map has a tie, or an edge of no length, that one side at least has not. */
static void check_map_at(const subject *it, const taut_boundary_event *event)
{
    const taut_decomposition *all = it->cases[TAUT_CASE_BP];
    taut_map *map = NULL;
    assert_int_equal(
        taut_map_at_zero(&map, it->context, taut_event_source_edge(all, event), event->at),
        TAUT_OK);
    const char *signature = format("%s", taut_map_signature(map));
    bool is_degenerate = map->degeneracies.count > 0;
    taut_map_free(map);
    require(it, event->edge, it->context->kernel.unproved_signs == 0 && is_degenerate);
    require(it, event->edge,
            strcmp(signature, taut_decomposition_signature(all, (size_t)event->cell)) != 0 ||
                strcmp(signature, taut_decomposition_signature(all, (size_t)(event->cell + 1))) !=
                    0);
}

TEST(decompositions_have_a_map_at_an_irrational_event_that_differs_from_a_side)
{
    for (int checked = 0; checked < rounds(60);) {
        release_kept();
        subject it = decomposed("", small_domain(SCENE_GRID));
        const taut_decomposition *all = it.cases[TAUT_CASE_BP];
        for (int i = random_below(3); i < all->events.count; i += 3) {
            if (taut_zero_try_rational(all->events.at[i]->at, &it.context->kernel))
                continue;
            check_map_at(&it, all->events.at[i]);
            checked++;
        }
    }
}
