/* The diameter and the centre on known domains. */
#include "tests/support/pairs.h"

#include <math.h>

static const taut_pairs *found_in(pairs_finder find, const char *options, const char *wkt,
                                  taut_case which)
{
    taut_context *context = context_with(options);
    return pairs_of(find, context, domain_of(context, wkt), which);
}

static const char *digits_of(const taut_pairs *pairs, int digits)
{
    return keep_string(taut_real_lower(taut_pairs_optimum(pairs), digits));
}

/* The values come from a floating-point search over brute-force maps. */
TEST(extremes_have_the_listed_values)
{
    static const struct {
        const char *name;
        double diameter, on_boundary, anywhere;
    } cases[] = {{"one_triangle", 130.35836278, 87.76925702, 66.6139228},
                 {"two_triangles", 134.82421359, 73.155864532, 68.818652136},
                 {"three_triangles", 126.08312731, 67.635296101, 67.635296101},
                 {"four_quads", 138.80107051, 76.52755819, 76.52755819}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        for (taut_case which = TAUT_CASE_BB; which <= TAUT_CASE_PP; which++) {
            const char *wkt = case_domain(cases[i].name);
            double diameter =
                pairs_number(found_in(taut_diameter_find, "", wkt, which), 0, TAUT_DISTANCE);
            double radius =
                pairs_number(found_in(taut_center_find, "", wkt, which), 0, TAUT_DISTANCE);
            assert_true(fabs(diameter / cases[i].diameter - 1) < 1e-9);
            assert_true(
                fabs(radius / (which <= TAUT_CASE_BP ? cases[i].on_boundary : cases[i].anywhere) -
                     1) < 1e-9);
        }
    }
}

TEST(extremes_of_the_frame_and_the_window_are_all_listed)
{
    for (taut_case which = TAUT_CASE_BB; which <= TAUT_CASE_PP; which++) {
        const taut_pairs *pairs = found_in(taut_diameter_find, "", FRAME, which);
        assert_int_equal(taut_pairs_count(pairs),
                         which == TAUT_CASE_BB || which == TAUT_CASE_PP ? 2 : 4);
        assert_string_equal(digits_of(pairs, 38), "4.4721359549995793928183473374625524708");
        pairs = found_in(taut_center_find, "", FRAME, which);
        assert_int_equal(taut_pairs_count(pairs), 8);
        assert_int_equal(taut_pairs_at(pairs, 7).source, 3);
        assert_string_equal(keep_string(taut_real_closed_form(taut_pairs_optimum(pairs))),
                            "1/2 + sqrt(5)");

        assert_string_equal(
            digits_of(found_in(taut_diameter_find, "", case_domain("window"), which), 38),
            "7.300563079745769490421724785881948628");
        assert_string_equal(
            digits_of(found_in(taut_center_find, "", case_domain("window"), which), 38),
            which <= TAUT_CASE_BP ? "4.4721359549995793928183473374625524708"
                                  : "3.8172068075839793624086204409476355023");
    }
}

TEST(extremes_of_the_rooms_are_interior)
{
    const taut_pairs *pairs =
        found_in(taut_diameter_find, "threads=2", case_domain("rooms"), TAUT_CASE_PP);
    assert_int_equal(taut_pairs_count(pairs), 1);
    assert_int_equal(taut_pairs_at(pairs, 0).ties, 5);
    assert_string_equal(digits_of(pairs, 38), "216265.40992560413739520039360553678837");
    assert_true(fabs(pairs_number(pairs, 0, TAUT_S_Y) + 260.201) < 1e-3);
    pairs = found_in(taut_diameter_find, "", case_domain("rooms_mirror"), TAUT_CASE_PP);
    assert_int_equal(taut_pairs_count(pairs), 1);
    assert_int_equal(taut_pairs_at(pairs, 0).ties, 6);
    assert_string_equal(digits_of(pairs, 38), "216304.11749792638137904107928133864606");
}

/* Each kind is recognised by its number of paths, with no extra one, and by its ends at vertices.
 * The other method confirms the value. */
static void check_kind(const char *wkt, uint64_t paths, int vertices)
{
    taut_context *context = context_with("threads=2");
    taut_domain *domain = domain_of(context, wkt);
    const taut_pairs *pairs = pairs_of(taut_diameter_find, context, domain, TAUT_CASE_PP);
    assert_int_equal(taut_pairs_at(pairs, 0).ties, paths);
    assert_contains(pairs_json(context, pairs), "\"degeneracies\":[]");
    for (taut_pair_value x = TAUT_S_X; x <= TAUT_T_X; x += 2) {
        const char *point =
            format("%.17g,%.17g", pairs_number(pairs, 0, x), pairs_number(pairs, 0, x + 1));
        vertices -= taut_domain_locate(context, domain, xy_of(context, point)) == TAUT_PLACE_VERTEX;
    }
    assert_int_equal(vertices, 0);
    const taut_pairs *other =
        found_in(taut_diameter_find, "method=decomposition threads=2", wkt, TAUT_CASE_BP);
    assert_string_equal(digits_of(pairs, 50), digits_of(other, 50));
}

static const char *rooms_with(const char *holes)
{
    const char *rooms = case_domain("rooms");
    return format("%.*s, %s)", (int)(strrchr(rooms, ')') - rooms), rooms, holes);
}

TEST(extremes_of_each_other_kind_are_found)
{
    skip_in_a_short_run();
    check_kind("POLYGON ((66 -2, 206 322, -208 318, -66 1, 0 -928), (0 31, -174 303, 178 305))", 2,
               1);
    check_kind(case_domain("three_doors"), 3, 1);
    check_kind(rooms_with("(-29710 -260, -30280 210, -30110 -500)"), 4, 0);
    check_kind(
        rooms_with("(-29530 -340, -30320 50, -30220 -530), (29520 280, 30140 520, 30140 -240)"), 3,
        0);
}

TEST(extremes_for_boundary_targets_miss_the_middle_of_a_room)
{
    const char *wkt = case_domain("three_doors");
    const taut_pairs *all = found_in(taut_center_find, "", wkt, TAUT_CASE_PP);
    const taut_pairs *boundary = found_in(taut_center_find, "", wkt, TAUT_CASE_PB);
    assert_true(pairs_number(all, 0, TAUT_DISTANCE) > pairs_number(boundary, 0, TAUT_DISTANCE) + 1);
    assert_true(pairs_number(all, 0, TAUT_S_Y) > pairs_number(boundary, 0, TAUT_S_Y) + 1);
}

/* Both farthest points lie inside edges and move with the centre, which is where they fall
 * and rise alike. */
TEST(extremes_are_stationary_between_two_moving_farthest_points)
{
    const char *wkt = "POLYGON ((0 0, 128 0, 128 64, 0 64), (54 17, 33 16, 12 10, 10 47, 31 48, 52 "
                      "54), (119 25, 99 11, 74 9, 73 39, 93 53, 118 55))";
    const taut_pairs *pairs = found_in(taut_center_find, "", wkt, TAUT_CASE_PP);
    assert_int_equal(taut_pairs_count(pairs), 2);
    for (size_t i = 0; i < 2; i++) {
        assert_int_equal(taut_pairs_at(pairs, i).ties, 2);
        assert_true(pairs_number(pairs, i, TAUT_T_X) == 128.0 * (double)i);
    }
}

/* The centre halves the path from (0, 3) by (1, 1) to (5, 0). */
TEST(extremes_have_closed_forms_at_irrational_points)
{
    const char *wkt = "POLYGON ((0 0, 5 0, 5 1, 1 1, 1 3, 0 3))";
    const taut_pairs *pairs = found_in(taut_center_find, "", wkt, TAUT_CASE_PP);
    assert_string_equal(keep_string(taut_real_closed_form(taut_pairs_optimum(pairs))),
                        "sqrt(5)/2 + sqrt(17)/2");
}

/* From the centre, the path to one farthest vertex passes straight through another's anchor. */
TEST(extremes_are_decided_where_anchors_are_in_line_with_the_centre)
{
    static const struct {
        const char *wkt, *radius;
        size_t pairs;
    } cases[] = {
        {"POLYGON ((-2 -2, 2 -2, 2 2, -2 2), (-1 -1, 0 0, 0 -1))", "2*sqrt(2)", 4},
        {"POLYGON ((-4 0, 0 -4, 4 0, 0 4), (-1 -1, -1 1, 1 1, 1 -1))", "2 + sqrt(10)", 12}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        const taut_pairs *pairs = found_in(taut_center_find, "", cases[i].wkt, TAUT_CASE_PP);
        assert_int_equal(taut_pairs_count(pairs), cases[i].pairs);
        assert_string_equal(keep_string(taut_real_closed_form(taut_pairs_optimum(pairs))),
                            cases[i].radius);
    }
}

/* The diagonal is twice the radius, and the bottom edge has a farthest point of that height too. */
TEST(extremes_have_a_centre_halfway_between_two_corners)
{
    const taut_pairs *pairs =
        found_in(taut_center_find, "", "POLYGON ((-2 -2, 2 -2, 2 2, -2 2), (-1 -1, 0 0, 1 -1))",
                 TAUT_CASE_PP);
    assert_string_equal(keep_string(taut_real_closed_form(taut_pairs_optimum(pairs))), "2*sqrt(2)");
    assert_int_equal(taut_pairs_at(pairs, taut_pairs_count(pairs) - 1).source, 0);
    assert_true(pairs_number(pairs, 0, TAUT_S_X) == 0 && pairs_number(pairs, 0, TAUT_S_Y) == 0);
}

/* Each centre halves a chord across a notch, and (3, 3) lies where two extensions meet an edge. */
TEST(extremes_with_a_farthest_point_on_two_extensions_are_decided)
{
    const taut_pairs *pairs = found_in(taut_center_find, "threads=2",
                                       "POLYGON ((-6 0, 0 -6, 6 0, 0 6), (-3 -2, -3 2, -2 2, -2 3, "
                                       "2 3, 2 2, 3 2, 3 -2, 2 -2, 2 -3, -2 -3, -2 -2))",
                                       TAUT_CASE_PP);
    assert_string_equal(keep_string(taut_real_closed_form(taut_pairs_optimum(pairs))),
                        "9 + 3*sqrt(2)/2");
    assert_int_equal(taut_pairs_at(pairs, taut_pairs_count(pairs) - 1).source, 3);
}

/* The corridor is cut where the hole touches the outer ring, so its two ends are one point. */
TEST(extremes_at_a_blocked_pinch_are_limits)
{
    const char *wkt = "POLYGON ((0 0, 10 0, 11 11, -1 11), (5 0, 1 1, 0 10, 10 10, 9 1))";
    const taut_pairs *pairs = found_in(taut_diameter_find, "pinch=blocked", wkt, TAUT_CASE_PP);
    assert_true(taut_pairs_at(pairs, 0).is_limit);
    assert_true(fabs(pairs_number(pairs, 0, TAUT_DISTANCE) - (10 + 2 * sqrt(17) + 2 * sqrt(82))) <
                1e-12);
    assert_false(taut_pairs_at(found_in(taut_diameter_find, "", wkt, TAUT_CASE_PP), 0).is_limit);
}

TEST(extremes_need_one_component)
{
    put_file("d.wkt", "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1)), ((2 0, 5 0, 5 4, 2 4)))");
    run_result run = shell("taut diameter d.wkt");
    assert_int_equal(run.exit_code, 2);
    assert_contains(run.err, "--component N");
    assert_contains(shell("taut diameter d.wkt --component 0").out, "diameter 5\n");
    assert_contains(shell("taut center d.wkt --component 1").out, "centre   (0.5, 0.5)");
    assert_contains(shell("taut center d.wkt --component 2").err, "the last component is 1");
    assert_contains(shell("taut center d.wkt --component 1 --method decomposition").err,
                    "must be bb or bp");
}

static bool stop_after(void *polls)
{
    return --*(int *)polls < 0;
}

TEST(extremes_that_are_stopped_have_true_bounds)
{
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(context, case_domain("three_doors"));
    for (int kind = 0; kind < 4; kind++) {
        pairs_finder find = kind % 2 ? taut_center_find : taut_diameter_find;
        taut_case which = kind < 2 ? TAUT_CASE_PP : TAUT_CASE_BP;
        assert_int_equal(taut_context_set(context, "method", kind < 2 ? "search" : "decomposition"),
                         TAUT_OK);
        taut_context_on_interrupt(context, NULL, NULL);
        double truth = pairs_number(pairs_of(find, context, domain, which), 0, TAUT_DISTANCE), low,
               high;
        for (int allowed = 0, stopped = true; stopped; allowed += 1 + allowed / 2) {
            int polls = allowed;
            taut_pairs *pairs = NULL;
            taut_context_on_interrupt(context, stop_after, &polls);
            assert_int_equal(find(&pairs, context, domain, which), TAUT_OK);
            taut_pairs_bounds(&low, &high, pairs);
            assert_true(low <= truth && truth <= high && isfinite(high));
            stopped = taut_pairs_undecided(pairs) > 0;
            assert_true(stopped ? !taut_pairs_optimum(pairs) : high - low < 1e-9 * truth);
            taut_pairs_free(pairs);
        }
    }
    taut_context_on_interrupt(context, NULL, NULL);
    put_file("d.wkt", FRAME);
    run_result run = shell("taut center d.wkt --time-limit 0 --format json");
    assert_int_equal(run.exit_code, 3);
    assert_contains(run.out, "\"centers\":[],\"best_so_far\":[]");
    assert_contains(run.out, "\"partial\":true");
}

/* The hole is too small for doubles to tell what its corners see. */
TEST(extremes_are_stopped_while_targets_are_refined)
{
    put_file("d.wkt", "POLYGON ((-1 -1, 1 -1, 1 1, -1 1), (0 0, 1e-15 0, 0 1e-15))");
    run_result run = shell("taut center d.wkt --case bb --time-limit 0.1");
    assert_int_equal(run.exit_code, 3);
    assert_contains(run.out, "radius   between");
}
