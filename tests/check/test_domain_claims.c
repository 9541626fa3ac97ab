/* Claims on the whole domain: its events, its diameter and its centre. */
#include "tests/support/pairs.h"

#define TRIANGLE "POLYGON ((0 0, 7 1, 2 5))"

static void release_verdict(void *verdict)
{
    taut_verdict_free(verdict);
}

/* The reason, or "certified". The verdict is in written(). */
static const char *verdict_on(const char *options, const char *wkt, const char *claim)
{
    taut_context *context = context_with(options);
    taut_verdict *verdict = NULL;
    if (taut_check(&verdict, context, domain_of(context, wkt), claims_of(context, claim), 0) !=
        TAUT_OK)
        return format("%s", taut_context_message(context));
    keep(verdict, release_verdict);
    assert_int_equal(taut_write_verdict(capture(TAUT_FORMAT_SVG), context, verdict), TAUT_OK);
    assert_contains(written(), "</svg>\n</svg>\n");
    assert_int_equal(taut_write_verdict(capture(TAUT_FORMAT_JSON), context, verdict), TAUT_OK);
    if (taut_verdict_outcome(verdict) == TAUT_UNDECIDED)
        return "undecided";
    return taut_verdict_reason(verdict) ? taut_verdict_reason(verdict) : "certified";
}

/* The tree changes where the hole's edges point, and where the two paths round it tie. */
static const char *frame_events(const char *last)
{
    return format("{\"query\":\"events\",\"case\":\"tree-b\",\"points\":[[1,0],[2,0],[3,1],[3,2],["
                  "2,3],[1,3],[0,2],[1.5,0],[3,1.5],[1.5,3],[0,1.5]%s]}",
                  last);
}

TEST(claims_on_events_need_each_event_and_no_other)
{
    assert_string_equal(verdict_on("", FRAME, frame_events(",[0,1]")), "certified");
    assert_string_equal(verdict_on("", FRAME, frame_events(",[0,1.000000001]")), "certified");
    assert_string_equal(verdict_on("snap=0", FRAME, frame_events(",[0,1.000000001]")),
                        "missing-event");
    assert_string_equal(verdict_on("", FRAME, frame_events("")), "missing-event");
    assert_contains(written(), "\"witness\":{\"edge\":3,");
    assert_string_equal(verdict_on("", FRAME, frame_events(",[0,1],[0,1.25]")), "spurious-event");
    assert_contains(written(), "\"claimed\":[0,1.25]");
    assert_string_equal(verdict_on("", TRIANGLE, "{\"query\":\"events\",\"points\":[]}"),
                        "certified");
    assert_string_equal(verdict_on("time-limit=0", FRAME, frame_events(",[0,1]")), "undecided");
    assert_contains(verdict_on("", FRAME, "{\"query\":\"events\",\"case\":\"pp\",\"points\":[]}"),
                    "must be tree-b, bb or bp");
    assert_contains(verdict_on("", FRAME, "{\"query\":\"events\"}"), "give \"points\"");
}

TEST(claims_on_the_diameter_are_refuted_by_a_farther_pair)
{
    assert_string_equal(
        verdict_on("", FRAME,
                   "{\"query\":\"diameter\",\"value\":4.47213595499958,\"s\":[3,0],\"t\":[0,3]}"),
        "certified");
    assert_string_equal(verdict_on("", FRAME, "{\"query\":\"diameter\",\"value\":4.4721}"),
                        "wrong-value");
    assert_string_equal(verdict_on("", FRAME, "{\"query\":\"diameter\",\"s\":[0,0],\"t\":[3,2.9]}"),
                        "not-optimal");
    assert_contains(written(), "\"claimed_distance\":{\"approx\":4.38");
    assert_string_equal(
        verdict_on("rel=0.1", FRAME, "{\"query\":\"diameter\",\"s\":[0,0],\"t\":[3,2.9]}"),
        "certified");
    assert_string_equal(
        verdict_on("rel=0.1", FRAME,
                   "{\"query\":\"diameter\",\"case\":\"bb\",\"s\":[0,0],\"t\":[2.9,2.9]}"),
        "not-optimal");
    assert_contains(verdict_on("", FRAME, "{\"query\":\"diameter\",\"s\":[0,0]}"), "needs both");
    assert_contains(verdict_on("", TWO_SQUARES, "{\"query\":\"diameter\",\"value\":1}"),
                    "--component");
}

TEST(claims_on_the_centre_are_refuted_by_a_better_one)
{
    assert_string_equal(
        verdict_on("", FRAME, "{\"query\":\"center\",\"value\":2.73606797749979,\"s\":[1.5,2]}"),
        "certified");
    assert_string_equal(verdict_on("", FRAME, "{\"query\":\"center\",\"s\":[1.5,1.9999999999]}"),
                        "certified");
    assert_string_equal(verdict_on("", FRAME, "{\"query\":\"center\",\"s\":[1.5,1.5]}"),
                        "not-optimal");
    assert_string_equal(verdict_on("", FRAME, "{\"query\":\"center\",\"s\":[2,2]}"), "not-optimal");
    assert_contains(written(), "the claimed centre has a point at distance 3.236");
    /* The radius is smooth along the slanted edge, and no float near its lowest point is on that.
     */
    const char *claim =
        "{\"query\":\"center\",\"case\":\"bb\",\"s\":[59.79646717699115,75.05309122013274]}";
    assert_string_equal(verdict_on("", case_domain("one_triangle"), claim), "certified");
    assert_string_equal(verdict_on("rel=1e-16", case_domain("one_triangle"), claim), "not-optimal");
}

TEST(claims_of_a_corpus_on_the_whole_domain_are_certified)
{
    run_result run = shell(
        "taut-fuzz corpus --quiet --domains 5 --family ties,general,far,inner,pinches --vertices 9 "
        "--queries events,diameter,center --out c && "
        "for d in c/*; do taut check $d/domain.wkt $d/claims.jsonl || exit 1; done");
    assert_int_equal(run.exit_code, 0);
    assert_contains(run.out, "11 certified, 0 refuted, 0 undecided");
}
