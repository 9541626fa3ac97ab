/* Reading and merging end when they are told to. */
#include "tests/support/support.h"

#include <unistd.h>

typedef struct {
    int calls, last; /* the interrupt comes with that call alone */
} countdown;

static bool is_last_call(void *data)
{
    countdown *count = data;
    return ++count->calls == count->last;
}

typedef taut_status (*work)(taut_context *context, const void *input);

/* The work polls at least so often, and a stop at its first call, its last or some between ends it.
 */
static void assert_stops(work run, const char *options, const void *input, int fewest_calls)
{
    enum { TRIES = 8 };
    countdown count = {0};
    taut_context *context = context_with(options);
    taut_context_on_interrupt(context, is_last_call, &count);
    assert_int_equal(run(context, input), TAUT_OK);
    int calls = count.calls;
    assert_in_range(calls, fewest_calls, INT32_MAX);
    for (int i = 0; i <= TRIES; i++) {
        count = (countdown){0, 1 + (calls - 1) * i / TRIES};
        assert_where(run(context, input) == TAUT_STOPPED, "call %d of %d", count.last, calls);
        assert_contains(taut_context_message(context), "undecided");
    }
}

static taut_status load_domain(taut_context *context, const void *text)
{
    taut_domain *domain = NULL;
    taut_status status = taut_domain_parse(&domain, context, text, strlen(text), NULL);
    assert_true((status == TAUT_OK) == (domain != NULL));
    taut_domain_free(domain);
    return status;
}

static taut_status load_claims(taut_context *context, const void *text)
{
    taut_claims *claims = NULL;
    taut_status status = taut_claims_parse(&claims, context, text, strlen(text), NULL);
    assert_true((status == TAUT_OK) == (claims != NULL));
    taut_claims_free(claims);
    return status;
}

/* Each # of the item stands for its number. */
static const char *repeated(const char *start, const char *item, int count, const char *end)
{
    taut_text text = {0};
    taut_text_add(&text, start);
    for (int i = 1; i <= count; i++)
        for (const char *at = item; *at; at++)
            if (*at == '#')
                taut_text_format(&text, "%d", i);
            else
                taut_text_add_char(&text, *at);
    taut_text_add(&text, end);
    return keep_text(&text);
}

TEST(stopped_reading_reaches_each_stage_of_each_kind_of_domain)
{
    const char *holes =
        repeated("POLYGON ((0 0, 999 0, 999 3, 0 3)", ", (# 1, #.5 1, # 2)", 500, ")");
    assert_stops(load_domain, "", holes, 20);
    assert_stops(load_domain, "overlap", holes, 30);
    assert_stops(load_domain, "obstacles",
                 repeated("id,wkt\n", "#,\"POLYGON ((# 1, #.5 1, # 2))\"\n", 500, ""), 20);
    assert_stops(
        load_domain, "",
        repeated("{\"type\":\"Polygon\",\"coordinates\":[[", "[#,1],[#.5,2],", 600, "[999,0]]]}"),
        20);
    assert_stops(load_domain, "", repeated("", "# 1\n#.5 2\n", 600, "999 0\n"), 10);
    assert_stops(load_domain, "",
                 repeated("type octile\nheight 600\nwidth 3\nmap\n", "...\n.@.\n", 300, ""), 20);
    assert_stops(load_domain, "", repeated(FRAME, " POINT (# #)", 5000, ""), 4);
}

TEST(stopped_reading_reaches_each_kind_of_rows)
{
    assert_stops(load_claims, "", repeated("", "#;0;3;3;4,5\n", 3000, ""), 5);
    assert_stops(load_claims, "", repeated("", "{\"s\":[#,0],\"t\":[3,3],\"length\":1}\n", 500, ""),
                 5);
    assert_stops(load_claims, "",
                 repeated("[\n", "{\"s\":[#,0],\"t\":[3,3],\"length\":1},\n", 500, "]"), 5);
    assert_stops(load_claims, "",
                 repeated("{\"s\":[0,0],\"t\":[3,3],\"path\":[", "[#,0],", 3000, "]}"), 10);
}

TEST(stopped_reading_does_not_wait_for_a_pipe)
{
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], "POLYGON", 7), 7);
    taut_context *context = context_with("");
    taut_context_on_interrupt(context, is_last_call, &(countdown){0, 2});
    taut_domain *domain = NULL;
    assert_int_equal(taut_domain_read(&domain, context, format("/dev/fd/%d", ends[0])),
                     TAUT_STOPPED);
    close(ends[0]);
    close(ends[1]);
    assert_int_equal(shell("mkfifo p; taut info p --time-limit 0").exit_code, 3);
    assert_int_equal(shell("taut info - --time-limit 0 <>p").exit_code, 3);
    assert_contains(shell("taut info p --time-limit 0 --format json").out, "{\"partial\":true,");
    assert_contains(shell("echo '" FRAME "' >p & taut info p").out, "holes          1");
}

static taut_status merge(taut_context *context, const void *parts)
{
    return taut_merge(NULL, capture(taut_parts_format(parts)), context, parts);
}

TEST(stopped_reading_ends_a_merge_among_its_maps)
{
    taut_context *context = context_with("");
    taut_parts *parts = taut_parts_new();
    for (int k = 1; k <= 2; k++)
        assert_int_equal(
            taut_parts_read(parts, context, source_file(format("tests/data/parts-1/cells.%d", k))),
            TAUT_OK);
    for (int last = 1; last <= 16; last *= 2) {
        countdown calls = {0, last};
        taut_context_on_interrupt(context, is_last_call, &calls);
        taut_status status = merge(context, parts);
        const char *out = written();
        assert_true(status == TAUT_STOPPED || (status == TAUT_OK && last > 1));
        assert_int_equal(status == TAUT_STOPPED, !*out || strstr(out, "(partial)"));
    }
    taut_parts_free(parts);
}

static bool append(void *text, const char *bytes, size_t size)
{
    taut_text_add_bytes(text, bytes, size);
    return true;
}

TEST(stopped_reading_ends_a_merge_of_rows)
{
    taut_context *context = context_with("shard=1/1");
    taut_text part = {0};
    taut_tally tally;
    taut_batch_check(&tally, &(taut_sink){TAUT_FORMAT_JUNIT, append, &part}, context,
                     domain_of(context, FRAME),
                     claims_of(context, repeated("", "0,0,3,0,3\n", 9000, "")));
    taut_parts *parts = taut_parts_new();
    assert_int_equal(taut_parts_parse(parts, context, part.at, part.size, NULL), TAUT_OK);
    assert_stops(merge, "", parts, 9);
    taut_parts_free(parts);
    taut_text_clear(&part);
}
