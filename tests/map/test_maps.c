/* Shortest path maps with known answers. */
#include "tests/support/support.h"

#include <math.h>

static void release_map(void *map)
{
    taut_map_free(map);
}

static void release_farthest(void *farthest)
{
    taut_farthest_free(farthest);
}

static const char *map_as(taut_format as, const char *options, const char *domain, const char *s,
                          taut_targets targets)
{
    taut_context *context = context_with(options);
    taut_map *map = NULL;
    assert_int_equal(
        taut_map_find(&map, context, domain_of(context, domain), xy_of(context, s), targets),
        TAUT_OK);
    assert_int_equal(taut_write_map(capture(as), context, keep(map, release_map)), TAUT_OK);
    return written();
}

static const char *summary(const char *options, const char *domain, const char *s)
{
    return map_as(TAUT_FORMAT_TEXT, options, domain, s, TAUT_TARGETS_DOMAIN);
}

static const taut_farthest *farthest_of(const char *options, const char *domain, const char *s,
                                        taut_targets targets)
{
    taut_context *context = context_with(options);
    taut_farthest *farthest = NULL;
    assert_int_equal(taut_farthest_find(&farthest, context, domain_of(context, domain),
                                        xy_of(context, s), targets),
                     TAUT_OK);
    assert_int_equal(taut_write_farthest(capture(TAUT_FORMAT_JSON), context, farthest), TAUT_OK);
    return keep(farthest, release_farthest);
}

/* Vertices 5 and 7 are (1, 2) and (2, 1). Their extensions meet the top and the right obstacle
 * edge, and their bisector is the diagonal from (2, 2) to (3, 3). */
TEST(the_frames_map_from_a_corner_is_the_one_worked_out_on_paper)
{
    const char *boundary = "v:s,s,5=7,s,s,s,5=7,s;e:s,s>7,5>s,s,s,5,7,s";
    assert_contains(summary("", FRAME, "0,0"),
                    format("%s;c:5e5b7e2xs,7xse1b5e6,se0e1x7e7e4x5e2e3\n", boundary));
    assert_contains(map_as(TAUT_FORMAT_TEXT, "", FRAME, "0,0", TAUT_TARGETS_BOUNDARY),
                    format("%s\n", boundary));
    const char *json = map_as(TAUT_FORMAT_JSON, "", FRAME, "0,0", TAUT_TARGETS_DOMAIN);
    assert_contains(json, "\"y\":{\"approx\":1.5,\"lo\":\"1.5\",\"hi\":\"1.5\",\"exact\":\"3/"
                          "2\"}},\"distance\":{\"approx\":3.3541019662496847,");
    assert_contains(json,
                    "\"exact\":\"2*sqrt(5)\"},\"roots\":[[1,2],[2,1]],\"ties\":2,\"vertex\":2}");
    assert_contains(json, "{\"vertex\":[3,3],\"roots\":[[1,2],[2,1]]}");
    assert_contains(json, "\"undecided\":[]}");
}

TEST(each_kind_of_degeneracy_is_listed)
{
    static const char *const cases[][3] = {
        {FRAME, "0,0", "2 tied-vertex, 1 straight-bisector"},
        {FRAME, "0,1", "extension-along-edge"},
        {PINCHED, "1,3", "zero-area-cell"},
        {"POLYGON ((0 0, 9 0, 9 9, 0 9), (2 2, 4 1, 5 2.5), (5 5, 4 7, 3 6))", "1,1",
         "extension-to-vertex"},
        {"POLYGON ((-9 0, 9 0, 9 20, -9 20), (-1 2, 1 2, 0 3), (-3 6, -2 7, -4 8), (3 6, 2 7, 4 "
         "8))",
         "0,1", "straight-bisector"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++)
        assert_contains(summary("", cases[i][0], cases[i][1]), cases[i][2]);
    assert_contains(summary("", PINCHED, "1,3"), "high-degree");
    assert_contains(summary("", contents_of(source_file("tests/data/four_quads.wkt")), "10.1,10.3"),
                    "degeneracies  none");
}

TEST(the_farthest_point_of_the_rooms_is_interior)
{
    const char *rooms = contents_of(source_file("tests/data/rooms.wkt"));
    const double expected[] = {216205.332054905, 214898.085403369};
    for (int targets = 0; targets < 2; targets++) {
        const taut_farthest *farthest = farthest_of("", rooms, "-30000,1", (taut_targets)targets);
        assert_true(fabs(taut_real_to_double(taut_farthest_value(farthest)) / expected[targets] -
                         1) < 1e-12);
        assert_int_equal(taut_farthest_count(farthest), 1);
        assert_contains(written(), targets ? "\"ties\":2" : "\"ties\":3");
    }
}

TEST(all_farthest_points_of_a_symmetric_domain_are_found)
{
    const char *square = "POLYGON ((0 0, 2 0, 2 2, 0 2))";
    assert_int_equal(taut_farthest_count(farthest_of("", square, "1,1", TAUT_TARGETS_DOMAIN)), 4);
    assert_int_equal(taut_farthest_count(farthest_of(
                         "", square, "1,1.000000000000000000000000000000001", TAUT_TARGETS_DOMAIN)),
                     2);
    /* Behind a thin hole, the two paths round it meet in the middle: sqrt(2) + 1 from the
     * source. */
    farthest_of("", "POLYGON ((-1.1 -1, 1.1 -1, 1.1 0.1, -1.1 0.1), (-1 0, 1 0, 0 -0.1))", "0,-1",
                TAUT_TARGETS_BOUNDARY);
    assert_contains(written(), "\"exact\":\"sqrt(2) + sqrt(101)/10\"");
}

TEST(the_far_side_of_a_blocked_pinch_is_a_limit)
{
    const char *ring = "POLYGON ((0 0, 9 0, 9 9, 0 9), (0 0, 8 1, 8 8, 1 8))";
    const taut_farthest *farthest = farthest_of("pinch=blocked", ring, "1,0", TAUT_TARGETS_DOMAIN);
    assert_contains(written(), "limit-at-pinch");
    assert_string_equal(keep_string(taut_real_closed_form(taut_farthest_value(farthest))),
                        "14 + 5*sqrt(2) + sqrt(65)");
}

/* Two mirrored staircases of 30 links with different radicals, whose bisectors meet in pairs. */
TEST(a_mirror_symmetry_of_long_paths_is_proved)
{
    taut_text holes = {0};
    for (int side = -1; side <= 1; side += 2) {
        for (int hole = 0; hole < 2; hole++) {
            for (int i = 0; i <= 30; i++)
                taut_text_format(&holes, "%s%d %d", i ? ", " : ", (",
                                 side * (40 + i * (30 - i) * (3 - hole)),
                                 2000 * hole + 100 + i * (37 + i % 2) + (i % 2) * -i);
            taut_text_add_char(&holes, ')');
        }
    }
    const char *domain =
        format("POLYGON ((-999 0, 999 0, 999 9000, -999 9000), (-30 50, 30 50, 0 60)%s)",
               keep_text(&holes));
    const taut_farthest *farthest = farthest_of("", domain, "0,1", TAUT_TARGETS_DOMAIN);
    assert_int_equal(taut_farthest_count(farthest), 2);
}

/* Two mirrored chains of 40 links, whose paths tie on an extension along the diagonal. Without the
 * square of the diagonal's length, the proof would multiply out 40 radicals. */
TEST(a_long_tie_along_an_irrational_direction_is_proved)
{
    enum { LINKS = 40, HEIGHT = 8480 };
    const int rest[2][4][2] = {{{0, HEIGHT}, {0, 7208}, {6784, 7208}, {6360, 6360}},
                               {{-5, HEIGHT}, {-5, 6784}, {5936, 6784}}};
    taut_text holes = {0};
    for (int side = 0; side < 2; side++) {
        for (int i = 0, x = 1, y = 0; i <= LINKS; i++) {
            taut_text_format(&holes, "%s%d %d", i ? ", " : ", (", (side ? -x : x) - y,
                             (side ? -x : x) + y);
            x += 10 * (LINKS - i) + 7;
            y += 10 * i + 17;
        }
        for (int i = 0; i < 4 - side; i++) {
            const int *p = rest[side][i];
            taut_text_format(&holes, ", %d %d", p[0] - p[1], p[0] + p[1]);
        }
        taut_text_add_char(&holes, ')');
    }
    const char *domain =
        format("POLYGON ((-16963 -33923, 33923 16963, -50877 101763, -101763 50877)%s)",
               keep_text(&holes));
    assert_contains(summary("", domain, "3,-3"), "1 high-degree, 1 straight-bisector");
}

TEST(a_signature_does_not_show_whether_the_source_is_on_the_boundary)
{
    const char *sources[] = {"1,1", "2,0", "0,0", "4,2", "2,4", "4,4", "0,2"};
    for (int i = 0; i < 7; i++)
        assert_contains(summary("", "POLYGON ((0 0, 4 0, 4 4, 0 4))", sources[i]),
                        ";c:se0e1e2e3\n");
    assert_contains(summary("", FRAME, "2.99,1.4"), ",se0e1e2x6e6x7e3\n");
    assert_contains(summary("", FRAME, "3,1.4"), ",se0e1e2x6e6x7e3\n");
}

TEST(a_rational_point_of_many_digits_has_its_closed_form)
{
    const char *json = map_as(TAUT_FORMAT_JSON, "",
                              "POLYGON ((0 0, 5 0, 5 5, 0 5), (1.12345678901234567 1, "
                              "3.12345678901234567 1, 2.12345678901234567 2))",
                              "2.12345678901234567,0", TAUT_TARGETS_DOMAIN);
    assert_contains(json, "\"exact\":\"sqrt(2) + sqrt(17)\"");
}

TEST(a_map_needs_a_bounded_domain_and_a_source_in_it)
{
    put_file("frame.wkt", FRAME);
    assert_contains(shell("taut map frame.wkt --obstacles --from 9,9").err,
                    "needs a bounded domain");
    assert_contains(shell("taut farthest frame.wkt --from 9,9").err,
                    "the source (9, 9) is outside");
    run_result run = shell("taut map frame.wkt --from 0,0 --time-limit 0 --format json");
    assert_int_equal(run.exit_code, 3);
    assert_contains(run.out, "\"partial\":true");
}

TEST(maps_are_drawn_with_curves_and_a_stated_error)
{
    assert_contains(map_as(TAUT_FORMAT_SVG, "", FRAME, "0.2,0.7", TAUT_TARGETS_DOMAIN), "Q");
    assert_contains(map_as(TAUT_FORMAT_SVG, "", FRAME, "0.2,0.7", TAUT_TARGETS_BOUNDARY),
                    "class=\"piece\"");
    assert_contains(
        map_as(TAUT_FORMAT_GEOJSON, "flatten=0.125", FRAME, "0.2,0.7", TAUT_TARGETS_DOMAIN),
        "\"flattening_error\":0.125,");
}

static const char *position_of(const char *domain)
{
    taut_context *context = context_with("general-position");
    assert_int_equal(
        taut_write_info(capture(TAUT_FORMAT_JSON), context, domain_of(context, domain)), TAUT_OK);
    return written();
}

TEST(each_assumption_of_general_position_fails_with_a_witness)
{
    assert_contains(position_of("POLYGON ((0 0, 17 1, 19 13, 1 11), (5 4, 8 9, 12 3))"),
                    "[],\"assumptions\":{\"1\":true,\"2\":true,\"3\":true,\"4\":true,\"5\":true}}");
    const char *json = position_of(FRAME);
    assert_contains(json, "\"assumption\":4,\"points\":[[0,0],[3,3]],\"paths\":[[[0,0],[1,2],[3,3]]"
                          ",[[0,0],[2,1],[3,3]]]");
    assert_contains(json, "\"assumption\":5,\"points\":[[0,0],[1,1],[2,2]]");
    /* A source in line with the pinch adds a ray on each side to its four edges. */
    assert_contains(position_of("POLYGON ((0 0, 2 0, 2 1, 3 1, 3 0, 7 0, 7 1, 4 1, 4 2, 6 2, 6 3, "
                                "7 3, 7 4, 0 4), (1 1, 1 2, 2 2, 2 1))"),
                    "\"3\":false");
    assert_contains(position_of(PINCHED),
                    "{\"kind\":\"high-degree\",\"assumption\":1,\"s\":[0,0],\"degree\":");
}
