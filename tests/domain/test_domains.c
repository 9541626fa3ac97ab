/* Validation, overlay and counts. */
#include "tests/support/support.h"

#define BOX "(0 0, 9 0, 9 9, 0 9)"

/* Vertices, edges, holes, components and pinches. */
static const char *counts_of(const char *options, const char *text)
{
    taut_domain *domain = domain_of(context_with(options), text);
    const char *counts = "";
    for (taut_count what = 0; what <= TAUT_COUNT_PINCHES; what++)
        counts = format("%s%s%zu", counts, what ? " " : "", taut_domain_count(domain, what));
    return counts;
}

static const char *converted(const char *options, const char *text)
{
    taut_context *context = context_with(options);
    return wkt_of(context, domain_of(context, text));
}

TEST(orientation_and_repeated_vertices_change_nothing)
{
    assert_string_equal(
        converted("", "POLYGON ((3 3, 3 3, 3 0, 0 0, 0 0, 0 3, 3 3, 3 3), (1 1, 2 1, 2 2, 1 2))"),
        FRAME);
    assert_string_equal(counts_of("", "POLYGON ((0 0, 1 0, 2 0, 2 2, 1 1))"), "5 5 0 1 0");
}

TEST(counts_follow_the_pinch_rule)
{
    assert_string_equal(counts_of("", PINCHED), "11 12 2 1 1");
    assert_string_equal(counts_of("pinch=blocked", PINCHED), "11 12 1 1 1");
    const char *split = "POLYGON (" BOX ", (0 4, 4 3, 9 4, 4 5))";
    assert_string_equal(counts_of("", split), "8 10 1 1 2");
    assert_string_equal(counts_of("pinch=blocked", split), "8 10 0 2 2");
}

TEST(islands_and_self_touching_rings_are_valid)
{
    assert_string_equal(
        counts_of("", "MULTIPOLYGON (((3 3, 6 3, 6 6)), (" BOX ", (1 1, 8 1, 8 8, 1 8)))"),
        "11 11 1 2 0");
    assert_string_equal(converted("", "POLYGON ((0 0, 4 2, 2 4, 0 0, 0 9, 9 9, 9 0))"),
                        "POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (0 0, 2 4, 4 2, 0 0))");
}

TEST(an_invalid_domain_is_refused_with_its_place)
{
    static const char *const cases[][2] = {
        {"POLYGON (" BOX ",\n(1 1, 5 1, 5 5),\n(4 2, 7 2, 7 3))",
         "map:2: hole 1, edge 1 crosses hole 2, edge 0 at (5, 2); --overlap merges them"},
        {"POLYGON (" BOX ", (-1 1, 2 1, 2 4))",
         "outer ring, edge 3 crosses hole 1, edge 0 at (0, 1)"},
        {"POLYGON ((0 0, 3 3, 3 0, 0 3))",
         "outer ring, edge 0 crosses outer ring, edge 2 at (1.5, 1.5)"},
        {"POLYGON ((0 0, 1 1, 2 2, 2 0, 1 1, 0 2))", "at (1, 1); a ring must not cross itself"},
        {"POLYGON (" BOX ", (7 4, 9 3, 11 4, 9 5))", "outer ring, edge 1 crosses, or touches"},
        {"POLYGON (" BOX ", (0 1, 0 2, 1 1))",
         "outer ring, edge 3 runs along hole 1, edge 0 from (0, 1)"},
        {"POLYGON ((0 0, 4 0, 6 0, 4 0, 4 4))", "runs along"},
        {"POLYGON ((0 0, 1 1, 2 2))", "runs along"},
        {"POLYGON (" BOX ", (11 1, 12 1, 12 2))", "hole 1, edge 0 lies outside its polygon"},
        {"POLYGON (" BOX ", (1 1, 8 1, 8 8), (5 2, 7 2, 7 4))",
         "hole 2, edge 0 lies outside its polygon or inside"},
        {"MULTIPOLYGON ((" BOX "), ((1 1, 2 1, 2 2)))",
         "polygon 1, outer ring, edge 0 lies inside"},
        {"MULTIPOLYGON ((" BOX "), ((11 1, 12 1, 12 2), (1 1, 2 1, 2 2)))",
         "bounds the same area as polygon 1, hole 1"},
        {"POLYGON (" BOX ", (1 1, 2 2, 1 1))", "hole 1 has fewer than three distinct vertices"},
        {"POLYGON EMPTY", "no polygon"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++)
        assert_contains(refusal_of("", cases[i][0]), cases[i][1]);
}

TEST(overlap_merges_holes_and_shuts_gaps_of_no_width)
{
    assert_string_equal(
        converted("overlap", "POLYGON (" BOX ", (-1 4, 4 4, 4 5, -1 5), (4 4, 9 4, 9 5, 4 5))"),
        "MULTIPOLYGON (((0 0, 9 0, 9 4, 4 4, 0 4, 0 0)), ((0 5, 4 5, 9 5, 9 9, 0 9, 0 5)))");
    assert_string_equal(converted("overlap", "POLYGON ((0 0, 4 0, 6 0, 4 0, 4 4))"),
                        "POLYGON ((0 0, 4 0, 4 4, 0 0))");
    assert_contains(refusal_of("overlap", "POLYGON ((0 0, 3 3, 3 0, 0 3))"),
                    "must not cross itself");
    assert_contains(refusal_of("overlap", "POLYGON (" BOX ", " BOX ")"), "no area");
    assert_contains(refusal_of("obstacles", "POLYGON ((0 0, 1 1, 2 2))"), "encloses no area");
}

TEST(an_obstacles_own_hole_belongs_to_the_domain)
{
    assert_string_equal(counts_of("obstacles", FRAME), "8 8 1 2 0");
    assert_string_equal(converted("obstacles", FRAME), FRAME);
    assert_contains(notes(), "--obstacles");
}

TEST(convert_says_what_other_programs_would_lose)
{
    assert_contains(converted("", "POLYGON ((0 0, 1/3 0, 0 1))"), "1/3 0");
    assert_contains(notes(), "no finite decimal");
    converted("pinch=blocked", PINCHED);
    assert_contains(notes(), "--pinch blocked");
    converted("pinch=blocked", FRAME);
    assert_string_equal(notes(), "");
}

TEST(numbers_round_the_domain_and_the_queries_alike)
{
    const char *triangle = "POLYGON ((0.1 0, 1 0, 0.1 1))";
    assert_contains(converted("numbers=f32", triangle), "(0.100000001490116119384765625 0,");
    assert_contains(converted("numbers=f64", triangle),
                    "(0.1000000000000000055511151231257827021181583404541015625 0,");
    taut_context *context = context_with("numbers=f32");
    assert_int_equal(
        taut_domain_locate(context, domain_of(context, triangle), xy_of(context, "0.1,0.5")),
        TAUT_PLACE_EDGE);
}

/* Their common denominator would have some 40,000 digits. */
TEST(many_different_denominators_need_no_common_one)
{
    skip_in_a_short_run();
    taut_text wkt = {0};
    taut_text_add(&wkt, "POLYGON ((5000 -9, 0 -9");
    for (int i = 0; i <= 5000; i++)
        taut_text_format(&wkt, ", %d %d/%d", i, i % 2, 1000000007 + 2 * i);
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(context, format("%s))", keep_text(&wkt)));
    assert_string_equal(points_of(path_of(context, domain, "1,1/1000000009", "5000,0")),
                        "1,1/1000000009 2,0 5000,0");
}

TEST(places_are_told_apart)
{
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(context, PINCHED);
    static const char *const points[] = {"1.5,1.5", "0.5,0.5", "0,1", "1,1", "2,2"};
    for (int place = 0; place < TAUT_COUNT_OF(points); place++)
        assert_int_equal(taut_domain_locate(context, domain, xy_of(context, points[place])), place);
    assert_int_equal(taut_domain_locate(context, domain, xy_of(context, "1e900,0")),
                     TAUT_PLACE_OUTSIDE);
}

static uint64_t all_decisions(const taut_context *context)
{
    uint64_t sum = 0;
    for (taut_stage stage = 0; stage <= TAUT_STAGE_EXACT; stage++)
        sum += taut_context_decisions(context, stage);
    return sum;
}

TEST(edges_that_overlap_on_one_line_cost_no_quadratic_number_of_signs)
{
    enum { COUNT = 1000 };
    taut_text wkt = {0};
    for (int i = 0; i < COUNT; i++)
        taut_text_format(&wkt, "POLYGON ((%d 0, %d 0, %d 1, %d 1))\n", i, i + COUNT, i + COUNT, i);
    taut_context *context = context_with("overlap");
    taut_domain *domain = domain_of(context, keep_text(&wkt));
    assert_true(all_decisions(context) < (uint64_t)COUNT * COUNT / 2);
    assert_string_equal(points_of(path_of(context, domain, "0,0", "1999,1")), "0,0 1999,1");
    assert_int_equal(taut_domain_count(domain, TAUT_COUNT_RINGS), 1);
}

TEST(a_vast_outer_ring_leaves_the_filters_effective)
{
    taut_text wkt = {0};
    taut_text_add(&wkt, "POLYGON ((-1e100 -1e100, 1e100 -1e100, 1e100 1e100, -1e100 1e100)");
    for (int x = 0; x < 40; x += 4)
        for (int y = 0; y < 40; y += 4)
            taut_text_format(&wkt, ", (%d %d, %d.5 %d, %d %d)", x, y, x + 2, y + 1, x + 1, y + 3);
    taut_context *context = context_with("");
    path_of(context, domain_of(context, format("%s)", keep_text(&wkt))), "0,0", "39,23");
    assert_true(taut_context_decisions(context, TAUT_STAGE_BALLS) < 100);
}
