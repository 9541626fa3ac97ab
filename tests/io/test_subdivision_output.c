/* Decompositions of the domain and their envelopes, as a user meets them. */
#include "tests/support/pairs.h"

#include <math.h>

#include "oracle/envelope/pairs.h"

static const char *located(const char *point)
{
    run_result run = shell("taut decompose d.wkt --case pp --format json --locate %s", point);
    assert_int_equal(run.exit_code, 0);
    const char *start = strstr(run.out, "\"location\":{\"") + strlen("\"location\":{\"");
    return format("%.*s", (int)strcspn(start, "\""), start);
}

/* (1/2, 1) is in line with an edge of the hole. */
TEST(subdivisions_locate_points_on_curves_and_vertices)
{
    put_file("d.wkt", FRAME);
    assert_string_equal(located("0.3,0.7"), "cell");
    assert_string_equal(located("1/2,1"), "curve");
    assert_string_equal(located(format("1/2,1.%060d1", 0)), "cell");
    assert_string_equal(located("0,0.3"), "curve");
    assert_string_equal(located("0,1"), "vertex");
    assert_string_equal(located("2,2"), "vertex");
    assert_contains(shell("taut decompose d.wkt --case pb --locate 0.3,0.7").out,
                    "\nsignature v:s,s,");
    run_result run = shell("taut decompose d.wkt --case pp --locate 1.5,1.5");
    assert_int_equal(run.exit_code, 2);
    assert_string_equal(run.out, "");
    assert_contains(shell("taut decompose d.wkt --case bp --locate 0,0").err,
                    "tree-p, pb and pp only");
}

#define SET_SQUARE "POLYGON ((-9 -8, 11 -7, 12 9, -8 10), (0 0, 4 3, 4 0))"

/* From (5/2, 9/2) the vertex (4, 3) is seen through the pinch; from either side it is not. */
TEST(subdivisions_locate_a_point_on_a_touching_curve_with_its_own_signature)
{
    put_file("d.wkt", case_domain("touching_curve"));
    assert_contains(shell("taut map d.wkt --from 5/2,9/2").out, "v:3,s,3,s,8,7,7,8,s,s,s;");
    assert_contains(shell("taut decompose d.wkt --case tree-p --locate 5/2,4.6").out,
                    "\nsignature v:3,3,3,");
    run_result run = shell("taut decompose d.wkt --case tree-p --locate 5/2,9/2");
    assert_int_equal(run.exit_code, 0);
    assert_contains(run.out, "\n2 touching\nlocation curve ");
    assert_contains(run.out, "\nsignature v:3,s,3,s,8,7,7,8,s,s,s\n");
}

/* From (0, -3), the tip (4, 3) is 3 + 5 away by (0, 0), and 5 + 3 by (4, 0). */
TEST(subdivisions_locate_a_rational_point_on_a_hyperbola)
{
    put_file("d.wkt", SET_SQUARE);
    assert_string_equal(located("0,-3"), "curve");
    assert_string_equal(located(format("0.%040d1,-3", 0)), "cell");
    assert_string_equal(located(format("-0.%040d1,-3", 0)), "cell");
}

static void check_signature_at(const char *point)
{
    const char *found =
        strstr(shell("taut decompose d.wkt --case pp --locate %s", point).out, "\nsignature ");
    assert_non_null(found);
    found += strlen("\nsignature ");
    assert_contains(shell("taut map d.wkt --from %s --format json", point).out,
                    format("\"%.*s\"", (int)strcspn(found, "\n"), found));
}

TEST(subdivisions_locate_a_point_on_its_side_of_a_curve_that_is_1e_40_away)
{
    for (int sign = -1; sign <= 1; sign += 2) {
        put_file("d.wkt", SET_SQUARE);
        check_signature_at(format("%de-40,-3", sign));
        check_signature_at(format("-1,%de-40", sign));
    }
}

TEST(subdivisions_are_the_same_on_any_threads_and_but_for_samples_without_filters)
{
    static const char *const runs[][2] = {{"two_triangles", "pp"},
                                          {"frame", "pb"},
                                          {"touching_curve", "tree-p"},
                                          {"lot_tenths", "tree-p"}};
    for (int i = 0; i < TAUT_COUNT_OF(runs); i++) {
        put_file("d.wkt", case_domain(runs[i][0]));
        const char *command = format("taut decompose d.wkt --case %s --format json", runs[i][1]),
                   *one = shell("%s --threads 1", command).out;
        assert_contains(one, "\"undecided\":[]}");
        assert_string_equal(shell("%s --threads 3", command).out, one);
        const char *no_samples = "sed 's/sample.:[^]]*]//g'";
        assert_string_equal(shell("%s --no-filters | %s", command, no_samples).out,
                            shell("%s | %s", command, no_samples).out);
    }
}

TEST(subdivisions_that_are_stopped_say_where)
{
    put_file("d.wkt", FRAME);
    run_result run =
        shell("taut decompose d.wkt --case pp --format json --time-limit 0 --locate 0.3,0.7");
    assert_int_equal(run.exit_code, 3);
    assert_contains(run.out, "\"location\":null");
    assert_contains(run.out, "{\"kind\":\"stopped\",\"box\":[[");
    assert_contains(shell("taut decompose d.wkt --case pp --format svg --time-limit 0").out,
                    "</svg>\n</svg>\n");
    assert_contains(shell("taut decompose d.wkt --case pp --format geojson --time-limit 0").out,
                    "\"partial\":true");
}

/* Neighbours share their chords, so the cells' areas add up to the domain's. */
TEST(subdivisions_as_geojson_cover_the_domain)
{
    put_file("d.wkt", FRAME);
    const char *text = shell("taut decompose d.wkt --case pp --format geojson --flatten 0.001").out;
    assert_contains(text, "\"flattening_error\":0.001,");
    double area = 0;
    for (const char *at = text; (at = strstr(at, "\"Polygon\",\"coordinates\":[[")) != NULL;) {
        char *next = strchr(at, '[') + 2;
        double last[2] = {NAN, NAN};
        for (; *next == '['; next += 1 + (next[1] == ',')) {
            double x = strtod(next + 1, &next), y = strtod(next + 1, &next);
            area += isnan(last[0]) ? 0 : (last[0] * y - last[1] * x) / 2;
            last[0] = x;
            last[1] = y;
        }
        at = next;
    }
    assert_true(fabs(area - 8) < 1e-12);
    assert_contains(shell("taut decompose d.wkt --case tree-p --format svg").out,
                    "16 alignment in grey");
    assert_int_equal(shell("taut decompose d.wkt --case bb --format geojson").exit_code, 2);
}

/* On that hyperbola, the two distances differ by 2; their difference changes by 2 a unit at most.
 */
TEST(subdivisions_as_geojson_keep_to_their_error)
{
    put_file("d.wkt", SET_SQUARE);
    const char *text = shell("taut decompose d.wkt --case tree-p --format geojson --flatten 0.0001 "
                             "| grep vertex-tie")
                           .out;
    int chords = 0;
    double last[2] = {NAN, NAN};
    for (char *next = strstr(text, "[[") + 1; (next = strchr(next, '[')) != NULL;) {
        next += next[1] == '[';
        bool is_first = next[-1] == '[';
        double x = strtod(next + 1, &next), y = strtod(next + 1, &next);
        double middle[] = {(x + last[0]) / 2, (y + last[1]) / 2};
        bool is_on = y < -0.5 && fabs(hypot(x - 4, y) - hypot(x, y) - 2) < 1e-9;
        if (is_on && !is_first && ++chords)
            assert_true(fabs(hypot(middle[0] - 4, middle[1]) - hypot(middle[0], middle[1]) - 2) <
                        2e-4);
        last[0] = x;
        last[1] = y;
    }
    assert_true(chords > 10);
}

static size_t count_edges_at(const taut_pairs *pairs, const taut_pairs *vertices, size_t vertex)
{
    size_t count = 0;
    for (int i = 0; i < 2 * pairs->edges.all.count; i++) {
        const taut_envelope_edge *edge = &pairs->edges.all.at[i / 2];
        taut_pair_value x = edge->moves_s ? TAUT_S_X : TAUT_T_X;
        count += edge->has_end[i % 2] &&
                 taut_real_to_double(&edge->ends[i % 2].x) == pairs_number(vertices, vertex, x) &&
                 taut_real_to_double(&edge->ends[i % 2].y) == pairs_number(vertices, vertex, x + 1);
    }
    return count;
}

/* Leaving out any one of a vertex's paths gives an edge. The two are found in different ways. */
TEST(envelope_vertices_inside_the_domain_end_their_edges)
{
    taut_context *context =
        context_with("threads=2 s-box=-30006,-260.9,-30002,-259 t-box=29900,100,30100,300");
    const taut_pairs *pairs = pairs_of(taut_envelope_find, context,
                                       domain_of(context, case_domain("rooms")), TAUT_CASE_PP);
    assert_int_equal(taut_pairs_count(pairs), 1);
    assert_int_equal(taut_pairs_at(pairs, 0).ties, 5);
    assert_true(fabs(pairs_number(pairs, 0, TAUT_DISTANCE) - 216265.40992560414) < 1e-9);
    assert_int_equal(count_edges_at(pairs, pairs, 0), 5);
    for (size_t i = 1; i <= taut_pairs_edge_count(pairs); i++)
        assert_int_equal(taut_pairs_at(pairs, i).ties, 4);
}

/* The vertices with s on the boundary are where edges reach it. In the room, three paths to the
 * tail tie at one point, which fixes s for all t along the tail. */
TEST(envelope_edges_to_the_boundary_end_at_its_vertices_there)
{
    for (int round = 0; round < 2; round++) {
        taut_context *context = context_with("threads=2");
        taut_domain *domain = domain_of(
            context,
            round ? "POLYGON ((233 -16, 138 198, -2 306, -136 198, -232 -14, 3 -728, -90 -900, 100 "
                    "-900, 233 -16), (-118 166, -186 -7, 182 -10, 118 166, 210 -16, 1 -46, -210 "
                    "-16), (-154 18, -87 153, -6 266), (153 16, 9 263, 90 152))"
                  : case_domain("three_triangles"));
        const taut_pairs *edges = pairs_of(taut_envelope_find, context, domain, TAUT_CASE_PB);
        const taut_pairs *ends = pairs_of(taut_envelope_find, context, domain, TAUT_CASE_BB);
        assert_true(taut_pairs_count(ends) > 20);
        for (size_t i = 0; i < taut_pairs_count(ends); i++)
            assert_true(count_edges_at(edges, ends, i) > 0);
        for (size_t i = 0; i < taut_pairs_count(edges); i++)
            assert_true(count_edges_at(edges, edges, i) >= 4);
        int fixed = 0;
        for (size_t i = 0; i < taut_pairs_edge_count(edges); i++) {
            assert_int_equal(taut_pairs_at(edges, taut_pairs_count(edges) + i).ties, 3);
            fixed += !edges->edges.all.at[i].moves_s;
        }
        assert_int_equal(fixed > 0, round);
    }
}
