/* Verdicts and their witnesses. */
#include "tests/support/support.h"

#define ACROSS "{\"s\":[0,0],\"t\":[3,3],"
#define FROM_CORNER "{\"query\":\"farthest\",\"s\":[0,0],"
#define PAST_PINCH "{\"s\":[1,3],\"t\":[3,1],"

static const char *report(taut_format as, const char *options, const char *domain,
                          const char *claims)
{
    taut_context *context = context_with(options);
    taut_tally tally;
    assert_int_equal(taut_batch_check(&tally, capture(as), context, domain_of(context, domain),
                                      claims_of(context, claims)),
                     TAUT_OK);
    return written();
}

static const char *verdict(const char *options, const char *domain, const char *claim)
{
    return report(TAUT_FORMAT_JSON, options, domain, claim);
}

#define assert_certified(...) assert_contains(verdict(__VA_ARGS__), "\"verdict\":\"certified\"")

TEST(any_tied_answer_is_right_however_it_is_given)
{
    assert_certified("", FRAME, ACROSS "\"length\":4.47213595499958}");
    assert_certified("rel=0", FRAME, ACROSS "\"path\":[[0,0],[1,2],[3,3]]}");
    assert_certified("rel=0", FRAME, ACROSS "\"path\":[[0,0],[0,0],[1,0.5],[2,1],[2,1],[3,3]]}");
    assert_certified("", FRAME, "{\"s\":[0,0],\"t\":[0,0],\"length\":0,\"path\":[[0,0]]}");
    assert_certified("", TWO_SQUARES, "0,0,3,1,inf");
    assert_certified("", FRAME, ACROSS "\"query\":\"visible\",\"visible\":false}");
    assert_certified("obstacles rel=0", FRAME,
                     "{\"s\":[-1,0],\"t\":[1e9,0],\"path\":[[-1,0],[1e8,0],[1e9,0]]}");
}

TEST(each_refutation_has_its_reason_and_witness)
{
    static const char *const cases[][4] = {
        {FRAME, ACROSS "\"path\":[[0,0],[0,1],[3,2],[3,3]]}", "leaves-domain",
         "{\"segment\":[[0,1],[3,2]],\"kind\":\"edge\",\"at\":[1,\"4/3\"],\"edge\":[[1,1],[1,2]],"
         "\"edge_name\":\"hole 1, edge 0\"}"},
        {FRAME, ACROSS "\"path\":[[0,0],[3,3]]}", "leaves-domain",
         "\"kind\":\"vertex\",\"at\":[1,1]"},
        {FRAME, ACROSS "\"path\":[[0,0],[-1,1],[3,3]]}", "leaves-domain", "\"at\":[0,0]"},
        {FRAME, ACROSS "\"path\":[[0,0],[3,0],[3,3]]}", "not-shortest",
         "\"exact\":\"6 - 2*sqrt(5)\""},
        {FRAME, ACROSS "\"length\":5}", "wrong-length", "{\"path\":[[0,0],[1,2],[3,3]],\"excess\""},
        {FRAME, ACROSS "\"length\":4,\"path\":[[0,0],[1,2],[3,3]]}", "wrong-length",
         "too short by 0.47213595"},
        {FRAME, ACROSS "\"path\":[[3,3],[1,2],[0,0]]}", "wrong-endpoints",
         "{\"ends\":[[3,3],[0,0]]}"},
        {FRAME, ACROSS "\"length\":null}", "path-exists", "{\"path\":[[0,0],[1,2],[3,3]]}"},
        {FRAME, ACROSS "\"length\":4.47213595499958,\"ties\":1}", "wrong-value", "is 2, not 1"},
        {FRAME, ACROSS "\"failure\":\"crash\"}", "no-answer", "gave no answer: 'crash'"},
        {FRAME, ACROSS "\"query\":\"root\",\"root\":[1,1]}", "wrong-root",
         "{\"roots\":[[1,2],[2,1]],"},
        {FRAME, "{\"s\":[0,1],\"t\":[3,1],\"root\":[2,1]}", "wrong-root",
         "the root is (0, 1), not (2, 1)"},
        {FRAME, ACROSS "\"query\":\"root\",\"root\":null}", "path-exists", "\"path\""},
        {FRAME, FROM_CORNER "\"value\":4.4721}", "wrong-value", "\"exact\":\"2*sqrt(5)\""},
        {FRAME, FROM_CORNER "\"t\":[3,0]}", "not-optimal", "\"claimed_distance\":{\"approx\":3,"},
        {FRAME, FROM_CORNER "\"targets\":\"b\",\"t\":[2.9,2.9]}", "not-optimal",
         "not on the boundary"},
        {FRAME, FROM_CORNER "\"t\":[4,4]}", "not-optimal", "not in the source's component"},
        {TWO_SQUARES, "0,0,3,1,4", "no-path", "\"expected\":{\"length\":null"},
        {TWO_SQUARES, "{\"s\":[0,0],\"t\":[3,1],\"path\":[[0,0],[3,1]]}", "no-path",
         "\"at\":[1,\"1/3\"]"},
        {FRAME, ACROSS "\"visible\":true}", "wrong-visibility", "\"at\":[1,1]"},
        {FRAME, "{\"s\":[0,1],\"t\":[3,1],\"visible\":false}", "wrong-visibility",
         "stays in the domain"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        const char *json = verdict("", cases[i][0], cases[i][1]);
        assert_contains(json, format("\"verdict\":\"refuted\",\"reason\":\"%s\"", cases[i][2]));
        assert_contains(json, cases[i][3]);
        assert_contains(report(TAUT_FORMAT_SVG, "", cases[i][0], cases[i][1]), cases[i][2]);
    }
}

TEST(a_blocked_pinch_stops_a_path_even_if_it_pauses_there)
{
    static const char *const claims[] = {PAST_PINCH "\"path\":[[1,3],[3,1]]}",
                                         PAST_PINCH "\"path\":[[1,3],[2,2],[2,2],[3,1]]}",
                                         PAST_PINCH "\"visible\":true}"};
    for (int i = 0; i < TAUT_COUNT_OF(claims); i++) {
        assert_certified("", PINCHED, claims[i]);
        assert_contains(verdict("pinch=blocked", PINCHED, claims[i]),
                        "\"kind\":\"pinch\",\"at\":[2,2]");
    }
}

TEST(tolerances_are_judged_exactly_at_their_limits)
{
    assert_certified("", FRAME, "0,0,3,0,3.000000003");
    assert_certified("", FRAME, "0,0,3,0,2.999999997");
    assert_contains(verdict("", FRAME, "0,0,3,0,3.00000000300000000000000000000000000001"),
                    "wrong-length");
    assert_certified("rel=0 abs=0.5", FRAME, "0,0,3,0,2.5");
    assert_contains(verdict("rel=0 abs=0.5", FRAME, "0,0,3,0,2.49999999999999999999999999"),
                    "wrong-length");
    const char *near_tie = "{\"s\":[0,1e-40],\"t\":[3,3],\"path\":[[0,1e-40],[2,1],[3,3]]}";
    assert_certified("", FRAME, near_tie);
    assert_contains(verdict("rel=0", FRAME, near_tie), "not-shortest");
}

TEST(points_near_a_vertex_or_an_end_are_read_as_that_point)
{
    const char *rounded = ACROSS "\"path\":[[-1e-12,0],[1.000000001,1.999999999],[3,3.000000001]]}";
    assert_certified("rel=0", FRAME, rounded);
    assert_certified("rel=0 no-filters", FRAME, rounded);
    assert_contains(verdict("snap=0", FRAME, rounded), "wrong-endpoints");
    assert_contains(
        verdict("snap=0.1", FRAME,
                "{\"s\":[0,0],\"t\":[3,1.5],\"path\":[[0,0],[0.94,2.07],[2.5,1.99],[3,1.5]]}"),
        "\"segment\":[[1,2],[2.5,1.99]]");
    const char *off = ACROSS "\"path\":[[0,0],[1.3,1.6],[3,3]]}";
    assert_certified("snap=0.5", FRAME, off);
    assert_contains(verdict("snap=0.4999999999999999999999", FRAME, off), "leaves-domain");
}

TEST(a_users_text_stays_text_in_every_format)
{
    const char *claim = ACROSS "\"length\":5,\"id\":\"=<a>&\\\"x\\\"\\u0001,\\n]]>\"}";
    assert_contains(verdict("", FRAME, claim), "\"id\":\"=<a>&\\\"x\\\"\\u0001,\\u000a]]>\",");
    assert_contains(report(TAUT_FORMAT_CSV, "", FRAME, claim),
                    "\n1,\"'=<a>&\"\"x\"\"\x01,\n]]>\",refuted,");
    const char *escaped = "=&#60;a&#62;&#38;&#34;x&#34;";
    assert_contains(report(TAUT_FORMAT_JUNIT, "", FRAME, claim),
                    format("%s\xef\xbf\xbd,&#10;]]&#62;\"", escaped));
    assert_contains(report(TAUT_FORMAT_SVG, "", FRAME, claim), escaped);
    assert_lacks(report(TAUT_FORMAT_TEXT, "", FRAME, claim), "\x01");
}

TEST(junit_counts_failures_errors_and_undecided_claims)
{
    const char *claims = "0,0,3,0,3\n0,0,3,0,4\n9,9,3,0,4\n";
    const char *xml = report(TAUT_FORMAT_JUNIT, "", FRAME, claims);
    assert_contains(
        xml, "<testsuite name=\"rows\" tests=\"3\" failures=\"1\" errors=\"1\" skipped=\"0\">");
    assert_contains(xml, "<failure type=\"wrong-length\"");
    assert_contains(notes(), "rows:3: the start (9, 9) is outside");
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(context, FRAME);
    taut_tally tally;
    taut_context_set(context, "time-limit", "0");
    taut_batch_check(&tally, capture(TAUT_FORMAT_JUNIT), context, domain,
                     claims_of(context, claims));
    assert_contains(written(), "failures=\"0\" errors=\"1\" skipped=\"2\"");
}

TEST(a_claim_without_an_answer_is_not_certified)
{
    assert_string_equal(verdict("", FRAME, ACROSS "\"lenght\":4.5}"), "");
    assert_contains(notes(), "rows:1: nothing is claimed");
}

TEST(roots_and_farthest_points_pass_within_the_tolerances)
{
    assert_certified("rel=0", FRAME, ACROSS "\"query\":\"root\",\"root\":[2.0000000001,1]}");
    assert_certified("", FRAME, "{\"s\":[0,0],\"t\":[3,0],\"root\":[0,0],\"length\":3}");
    const char *near_tie = "{\"s\":[0,1e-40],\"t\":[3,3],\"root\":[2,1]}";
    assert_certified("", FRAME, near_tie);
    assert_contains(verdict("rel=0", FRAME, near_tie), "wrong-root");
    assert_certified("", FRAME,
                     FROM_CORNER "\"targets\":\"p\",\"value\":4.47213595499958,\"t\":[3,3]}");
    assert_certified("", FRAME, FROM_CORNER "\"targets\":\"b\",\"t\":[3.000000001,3]}");
    assert_certified("abs=0.2 snap=0", FRAME, FROM_CORNER "\"t\":[2.9,2.9]}");
    const char *rooms = contents_of(source_file("tests/data/rooms.wkt"));
    const char *interior = "{\"query\":\"farthest\",\"s\":[-30000,1],\"value\":216205.332054905}";
    assert_certified("rel=1e-12", rooms, interior);
    assert_contains(verdict("rel=1e-18", rooms, interior), "wrong-value");
}
