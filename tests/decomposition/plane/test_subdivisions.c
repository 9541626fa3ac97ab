/* Decompositions of the domain, in all three cases. */
#include "tests/decomposition/plane/subdivisions.h"

#include <math.h>

#include "oracle/decomposition/plane/tile.h"

/* Whether some cell has the signature up to the end of its own. */
static bool is_listed(const subject *it, const char *signature)
{
    bool is = false;
    for (size_t cell = 0; !is && cell < count_of(it, TAUT_DECOMPOSITION_CELLS); cell++) {
        const char *own = taut_decomposition_signature(it->all, cell);
        size_t length = strlen(own);
        is = strncmp(own, signature, length) == 0 && strchr(";", signature[length]);
    }
    return is;
}

/* Returns that of pp. Each cell of a finer case lies in one of the coarser, which has the start of
 * its signature. In a general domain, the vertices inside obstacle edges are just the events. */
static subject check_domain(const char *options, const char *wkt, bool is_general)
{
    static const taut_case cases[] = {TAUT_CASE_PP, TAUT_CASE_PB, TAUT_CASE_TREE_P};
    subject its[3];
    for (int i = 0; i < 3; i++) {
        its[i] = i ? in_case(its[0], cases[i]) : subdivided(options, wkt, cases[i]);
        long others = check_subdivision(&its[i]);
        require(&its[i], others == 0 || !is_general);
        for (size_t k = 0; i > 0 && k < count_of(&its[i - 1], TAUT_DECOMPOSITION_CELLS); k++)
            require(&its[i], is_listed(&its[i], taut_decomposition_signature(its[i - 1].all, k)));
    }
    return its[0];
}

static size_t count_signatures(const subject *it)
{
    size_t count = 0;
    for (size_t i = 0; i < count_of(it, TAUT_DECOMPOSITION_CELLS); i++) {
        size_t first = 0;
        while (strcmp(taut_decomposition_signature(it->all, first),
                      taut_decomposition_signature(it->all, i)) != 0)
            first++;
        count += first == i;
    }
    return count;
}

static void check_symmetry(const subject *it)
{
    size_t count = count_of(it, TAUT_DECOMPOSITION_VERTICES);
    double(*at)[2] = keep(taut_allocate(count, sizeof *at), free), size = 0;
    for (size_t i = 0; i < count; i++) {
        vertex_place(at[i], it, i);
        size = fmax(size, at[i][0]);
    }
    for (size_t k = 0; k < 2 * count; k++) {
        const double image[] = {k % 2 ? size - at[k / 2][0] : at[k / 2][1], at[k / 2][k % 2]};
        size_t found = 0;
        while (found < count &&
               fabs(at[found][0] - image[0]) + fabs(at[found][1] - image[1]) > 1e-14)
            found++;
        require(it,
                found < count && it->all->subdivision->vertices.at[found].half_curves.count ==
                                     it->all->subdivision->vertices.at[k / 2].half_curves.count);
    }
}

TEST(subdivisions_of_the_frame_and_the_window_have_their_symmetry)
{
    subject it = check_domain("", FRAME, true);
    check_symmetry(&it);
    it = check_domain("threads=2", case_domain("window"), true);
    check_symmetry(&it);
}

TEST(subdivisions_of_every_family_agree_with_static_maps)
{
    static const char *const families[] = {
        "general",   "grid",    "collinear", "ties",    "symmetric", "pinches", "spiral", "maze",
        "nonconvex", "islands", "inner",     "slivers", "ulps",      "plans",   "small"};
    for (int round = 0; round < rounds(TAUT_COUNT_OF(families)); round++) {
        release_kept();
        check_domain(random_below(2) ? "pinch=open" : "pinch=blocked",
                     generated_domain(families[round % TAUT_COUNT_OF(families)], 9, round), false);
    }
}

/* It has cusps whose curves touch to the fourth order. */
TEST(subdivisions_of_grids_with_close_contacts_are_decided)
{
    check_domain("threads=2",
                 "POLYGON ((0 0, 6 0, 6 3, 0 3), (1 1, 1 2, 2 2, 2 1), (3 1, 3 2, 4 2, 4 1))",
                 false);
}

/* At (3, 3) a three-way tie touches a vertex's, and its target stays in line with their roots. */
TEST(subdivisions_with_a_cusp_that_has_no_turn_are_decided)
{
    skip_in_a_short_run();
    subject it =
        subdivided("threads=2",
                   "POLYGON ((0 0, 12 0, 12 8, 0 8), (3 2, 2 1, 1 2, 2 3), (5 1, 5 3, 7 3, 7 1), "
                   "(9 3, 11 1, 9 1), (3 7, 1 5, 1 7), (5 5, 7 7, 7 5))",
                   TAUT_CASE_PP);
    check_subdivision(&it);
}

/* Three anchors of a tie are in line, and other curves touch at the first of them. */
TEST(subdivisions_with_anchors_in_a_row_are_decided)
{
    check_domain("threads=2", "POLYGON ((0 0, 8 0, 8 4, 0 4), (3 1, 1 3, 3 3), (5 3, 7 1, 5 1))",
                 false);
    skip_in_a_short_run();
    check_domain("threads=2", "POLYGON ((0 0, 8 0, 8 4, 0 4), (1 1, 3 3, 3 1), (7 3, 5 1, 5 3))",
                 false);
    subject it = subdivided("threads=2",
                            "POLYGON ((0 0, 8 0, 8 8, 0 8), (3 1, 1 3, 3 3), (7 1, 5 3, 7 3), (2 "
                            "7, 3 6, 2 5, 1 6), (5 7, 7 5, 5 5))",
                            TAUT_CASE_PP);
    check_subdivision(&it);
}

/* In the first, a curve's target leaves its edge at a node. In the second, two curves that share
 * two paths are singular at one point. */
TEST(subdivisions_with_singular_points_of_several_curves_are_decided)
{
    skip_in_a_short_run();
    subject it = subdivided("threads=2", generated_domain("grid", 28, 35), TAUT_CASE_PP);
    taut_point sample;
    taut_point_init(&sample);
    bool agree = true;
    for (int cell = 0; agree && cell < it.all->subdivision->cells.count; cell++) {
        taut_cell_sample(&sample, it.all->subdivision, cell);
        agree = has_signature(&it, taut_decomposition_signature(it.all, (size_t)cell), &sample);
    }
    taut_point_clear(&sample);
    require(&it, agree);
    it = subdivided("threads=2", generated_domain("collinear", 24, 21), TAUT_CASE_PP);
    check_subdivision(&it);
}

/* A tie of four paths has a cusp in the first. In the second its source turns back along the axis
 * of symmetry. In the third one has its source at an anchor and its target at a root. */
TEST(subdivisions_with_stationary_sources_and_kinks_are_decided)
{
    static const char *const domains[] = {
        "POLYGON ((-9 -11, 9 -12, 14 22, -14 11), (4 -2, 7 -1, 8 -1), (-4 -2, -7 -1, -8 -1), "
        "(-2 -7, 2 -7, 0 -9), (-3 -6, 3 -6, 0 -7))",
        "POLYGON ((-9 -9, 9 -9, 9 18, -9 18), (-1 4, 0 1, -3 0), (1 4, 0 1, 3 0), "
        "(-2 -1, 2 -1, 0 -3))",
        "POLYGON ((-6 -5, 6 -5, 6 5, -6 5), (2 -3, 1 -2, 2 1), (4 -3, 3 -2, 4 1), "
        "(0 -3, -1 -2, 0 1))"};
    skip_in_a_short_run();
    for (int i = 0; i < TAUT_COUNT_OF(domains); i++) {
        release_kept();
        subject it = subdivided("threads=2", domains[i], TAUT_CASE_PP);
        check_subdivision(&it);
    }
}

/* Squares with two corners moved by 1e-12 have badly conditioned charts. In a domain that is
 * flattened to 1e-6, the zeros of a certificate with two anchors are close. */
TEST(subdivisions_of_disturbed_and_flattened_domains_are_decided)
{
    skip_in_a_short_run();
    subdivided("threads=2",
               "POLYGON ((-7 -7, 7 -7, 7 7, -7 7), (2 1, 3 1, 2.999999999999 1.999999999999, 2 2), "
               "(5 3, 6 3, 6 4, 5 4), (-1 -1, 0 -1.000000000001, 0 0, -1 0))",
               TAUT_CASE_PP);
    size_t cells[2];
    for (int i = 0; i < 2; i++) {
        const char *e = i ? "e-6" : "e-5";
        subject it = subdivided(
            "threads=2",
            format("POLYGON ((-8 -5%s, 8 -5%s, 8 5%s, -8 5%s), (-2 1%s, 0 1%s, 0 3%s, -2 3%s), "
                   "(0 -3%s, 2 -3%s, 2 -1%s, 0 -1%s))",
                   e, e, e, e, e, e, e, e, e, e, e, e),
            TAUT_CASE_PP);
        cells[i] = count_of(&it, TAUT_DECOMPOSITION_CELLS);
    }
    assert_int_equal(cells[0], cells[1]);
}

/* The first has a tangency whose stand-in curve is another's tangency. The second has a node of
 * four paths whose branches nearly touch, which the test for islands must pass. */
TEST(subdivisions_of_tiles_with_tangencies_and_nodes_are_decided)
{
    skip_in_a_short_run();
    taut_context *context = context_with("");
    const char *const domains[] = {case_domain("twenty_four_quads"),
                                   generated_domain("symmetric", 20, 3)};
    for (int i = 0; i < TAUT_COUNT_OF(domains); i++) {
        taut_plane_request request =
            taut_plane_request_for(context, domain_of(context, domains[i]), TAUT_CASE_PP, -1);
        taut_subdivision *all = taut_subdivision_new(&request, NULL);
        taut_decompose_tile(&all->tiles[i ? 0 : 39], context, &request);
        taut_subdivision_assemble(all);
        int done = all->done.count,
            undecided = all->undecided.count - all->columns * all->columns + 1;
        taut_subdivision_free(all);
        assert_true(done > 0);
        assert_int_equal(undecided, 0);
    }
}

/* A needle has thin hyperbolas, three corners nearly in line give curves that run side by side, and
 * a thin rhombus has close anchors. */
TEST(subdivisions_of_nearly_degenerate_domains_are_decided)
{
    check_domain("threads=2", "POLYGON ((-4 -4, 4 -4, 4 4, -4 4), (-3 -1, 3 1, 0 1/2048))", true);
    skip_in_a_short_run();
    check_domain(
        "threads=2",
        "POLYGON ((-9 -6, 9 -5, 8 7, -8 5), (-6 -2, -3 -1, -4 -4), (0 1/4096, 2 -3, -1 -4), "
        "(3 1, 6 3, 4 5))",
        false);
    check_domain("", "POLYGON ((-20 -9, 20 -8, 0 21), (-3 0, 0 1/1024, 3 0, 0 -1/1024))", false);
}

/* The bounds come from maps in floating point, at 200,000 random sources. With one triangle, 27
 * curves that cross 4 times leave 31 cells, so its bound of 33 is too high. */
TEST(subdivisions_have_all_signatures_that_sampling_finds)
{
    skip_in_a_short_run();
    static const struct {
        const char *name;
        size_t on_boundary, anywhere;
    } cases[] = {
        {"one_triangle", 31, 31}, {"two_triangles", 225, 233}, {"three_triangles", 527, 556}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        subject it = check_domain("threads=2", case_domain(cases[i].name), true);
        subject coarser = in_case(it, TAUT_CASE_PB);
        assert_true(count_signatures(&it) >= cases[i].anywhere);
        assert_true(count_signatures(&coarser) >= cases[i].on_boundary);
    }
}

/* Rounded rectangles, whose curves run side by side; small integers, whose curves touch; and
 * coordinates that span 6,000 digits. */
TEST(subdivisions_of_the_hard_cases_are_decided)
{
    static const char *const names[] = {"touching_curve", "nine_a",         "nine_b",
                                        "lot_tenths",     "lot_6_decimals", "lot_17_digits",
                                        "long_bisection"};
    for (int i = 0; i < FLINT_MIN(rounds(TAUT_COUNT_OF(names)), TAUT_COUNT_OF(names)); i++) {
        release_kept();
        check_domain("threads=2", case_domain(names[i]), false);
    }
}

/* The counts are those of release 2196c6b, whose method was another, on the upright domain. */
TEST(subdivisions_keep_their_counts_under_an_exact_rotation)
{
    static const struct {
        taut_case which;
        size_t cells, vertices, curves;
    } cases[] = {{TAUT_CASE_TREE_P, 71, 88, 160},
                 {TAUT_CASE_PB, 111, 144, 256},
                 {TAUT_CASE_PP, 112, 145, 258}};
    for (int i = 0; i < 2 * TAUT_COUNT_OF(cases); i++) {
        subject it =
            subdivided("", case_domain(i % 2 ? "nine_turned" : "nine_upright"), cases[i / 2].which);
        check_subdivision(&it);
        assert_int_equal(count_of(&it, TAUT_DECOMPOSITION_CELLS), cases[i / 2].cells);
        assert_int_equal(count_of(&it, TAUT_DECOMPOSITION_VERTICES), cases[i / 2].vertices);
        assert_int_equal(count_of(&it, TAUT_DECOMPOSITION_CURVES), cases[i / 2].curves);
    }
}
