/* A stop at any poll leaves nothing wrong, and is followed by little work. */
#include "tests/support/jobs.h"

#include <limits.h>

#include "oracle/base/context.h"

/* Yes once only, which a call must remember. */
typedef struct {
    long polls, stop_at;
} counter;

static bool stop_once(void *data)
{
    counter *it = data;
    return ++it->polls == it->stop_at;
}

/* Each signature and each real number of a partial decomposition is one of the whole. */
static void assert_members_among(const char *partial, const char *whole, const char *start,
                                 char end, long poll)
{
    for (const char *at = partial; (at = strstr(at, start)) != NULL; at++) {
        const char *member = format("%.*s", (int)(strchr(at + strlen(start), end) + 1 - at), at);
        assert_where(strstr(whole, member), "%s, after a stop at poll %ld", member, poll);
    }
}

static void stop_everywhere(job it, const char *wkt, int stops)
{
    taut_context *context = context_with("");
    const taut_domain *domain = domain_of(context, wkt);
    counter all = {0, LONG_MAX};
    taut_context_on_interrupt(context, stop_once, &all);
    assert_int_equal(run_job(it, context, domain, TAUT_FORMAT_JSON), TAUT_OK);
    const char *whole = written();
    int stopped = 0;
    for (int i = 0; i < stops; i++) {
        counter some = {0, i == 0 ? 1 : 1 + random_below((int)all.polls)};
        taut_context_on_interrupt(context, stop_once, &some);
        taut_status status = run_job(it, context, domain, TAUT_FORMAT_JSON);
        const char *text = written();
        stopped += status == TAUT_STOPPED;
        if (status == TAUT_OK)
            assert_where(strcmp(text, whole) == 0, "poll %ld of job %d", some.stop_at, it.kind);
        else if (*text)
            assert_where(strstr(text, "\"partial\":true"), "poll %ld", some.stop_at);
        if (it.kind != JOB_DECOMPOSITION)
            continue;
        assert_members_among(text, whole, "\"signature\":\"", '"', some.stop_at);
        assert_members_among(text, whole, "{\"approx\":", '}', some.stop_at);
    }
    assert_true(stopped > 0 || it.kind == JOB_INDEXED_PATH);
}

/* Mirror images, so that a source on the axis has many ties of long sums. */
#define MIRRORED                                                                                   \
    "POLYGON ((-99 0, 99 0, 99 9999, -99 9999), (-59 1, 59 1, 0 2), (15 36, 16 26, 17 22, 21 13, " \
    "26 9, 29 7, 34 5, 40 4, 60 4, 62 5, 64 12, 65 34), (-15 36, -16 26, -17 22, -21 13, -26 9, "  \
    "-29 7, -34 5, -40 4, -60 4, -62 5, -64 12, -65 34))"

TEST(stopping_at_any_poll_leaves_nothing_wrong)
{
    const char *two = contents_of(source_file("tests/data/two_triangles.wkt"));
    stop_everywhere((job){JOB_MAP, 0, "0,1e-300", NULL}, MIRRORED, rounds(12));
    stop_everywhere((job){JOB_FARTHEST, 0, "0,1e-300", NULL}, MIRRORED, rounds(6));
    stop_everywhere((job){JOB_DECOMPOSITION, TAUT_CASE_BP, NULL, NULL}, two, rounds(12));
    stop_everywhere((job){JOB_DECOMPOSITION, TAUT_CASE_BP, NULL, NULL}, FRAME, rounds(12));
    stop_everywhere((job){JOB_DECOMPOSITION, TAUT_CASE_PP, NULL, NULL}, FRAME, rounds(12));
    stop_everywhere((job){JOB_ENVELOPE, TAUT_CASE_PB, NULL, NULL}, FRAME, rounds(6));
    stop_everywhere((job){JOB_DIAMETER, TAUT_CASE_PP, NULL, NULL}, FRAME, rounds(12));
    stop_everywhere((job){JOB_CENTER, TAUT_CASE_PP, NULL, NULL}, FRAME, rounds(6));
    stop_everywhere((job){JOB_INDEXED_PATH, TAUT_CASE_PP, "0.1,0.3", "2.9,2.5"}, FRAME, rounds(6));
    stop_everywhere((job){JOB_POSITION, 0, NULL, NULL},
                    contents_of(source_file("tests/data/one_triangle.wkt")), rounds(6));
}

TEST(stopping_a_decomposition_of_the_domain_leaves_curves_that_can_be_drawn)
{
    taut_context *context = context_with("");
    const taut_domain *domain =
        domain_of(context, contents_of(source_file("tests/data/one_triangle.wkt")));
    job it = {JOB_DECOMPOSITION, TAUT_CASE_TREE_P, NULL, NULL};
    counter all = {0, LONG_MAX};
    taut_context_on_interrupt(context, stop_once, &all);
    run_job(it, context, domain, TAUT_FORMAT_TEXT);
    for (int i = 0; i < rounds(30); i++) {
        counter some = {0, 1 + random_below((int)all.polls)};
        taut_context_on_interrupt(context, stop_once, &some);
        if (run_job(it, context, domain, i % 2 ? TAUT_FORMAT_SVG : TAUT_FORMAT_GEOJSON) != TAUT_OK)
            assert_contains(written(), "partial");
    }
}

/* The source is 1e-2500 from an axis of symmetry, so its map is that of any source near enough. */
TEST(stopping_is_not_needed_for_a_tiny_sign_of_long_numbers)
{
    taut_context *context = context_with("");
    const taut_domain *domain = domain_of(context, MIRRORED);
    run_job((job){JOB_MAP, 0, "1e-20,0", NULL}, context, domain, TAUT_FORMAT_TEXT);
    const char *near = written();
    run_job((job){JOB_MAP, 0, "1e-2000/1e500,0", NULL}, context, domain, TAUT_FORMAT_TEXT);
    assert_contains(near, "signature");
    assert_string_equal(written(), near);
}

static bool always(void *data)
{
    (void)data;
    return true;
}

/* As if the time for writing had passed. */
static bool end_grace(void *data)
{
    static int polls;
    ((taut_context *)data)->stop.grace = 1e-300;
    return ++polls % 20 == 0;
}

TEST(stopping_a_writer_cuts_its_lists_and_says_so)
{
    taut_context *context = context_with("");
    taut_map *map = NULL;
    const taut_domain *domain = domain_of(context, MIRRORED);
    assert_int_equal(taut_map_find(&map, context, domain, xy_of(context, "1,0"), 0), TAUT_OK);
    taut_context_on_interrupt(context, always, NULL);
    assert_int_equal(taut_write_map(capture(TAUT_FORMAT_TEXT), context, map), TAUT_OK);
    taut_context_on_interrupt(context, NULL, NULL);
    assert_int_equal(taut_write_map(capture(TAUT_FORMAT_JSON), context, map), TAUT_OK);
    const char *whole = written();

    taut_context_on_interrupt(context, end_grace, context);
    assert_int_equal(taut_write_map(capture(TAUT_FORMAT_JSON), context, map), TAUT_STOPPED);
    const char *cut = written(), *rest = strstr(cut, "],\"vertices\":[],\"edges\":[],\"cells\":[]");
    assert_non_null(rest);
    assert_memory_equal(cut, whole, rest - cut);
    assert_contains(rest, "\"undecided\":[{\"kind\":\"output-cut\"}],\"partial\":true}");
    for (taut_format as = TAUT_FORMAT_GEOJSON; as <= TAUT_FORMAT_SVG; as++) {
        assert_int_equal(taut_write_map(capture(as), context, map), TAUT_STOPPED);
        assert_string_equal(written(), "");
        assert_contains(taut_context_message(context), "while the result was being written");
    }
    taut_map_free(map);
}
