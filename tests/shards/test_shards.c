/* Merged shards against the same job in one process. */
#include "tests/support/pairs.h"

/* The shards write in the first format, and are merged in each. Nothing may be undecided. */
static void check_job(const char *job, int shards, const char *const *formats)
{
    shell("rm -f part.*; for k in $(seq %d); do %s --shard $k/%d --format %s -o part.$k; done",
          shards, job, shards, formats[0]);
    for (const char *const *as = formats; *as; as++) {
        run_result whole = shell("%s --format %s", job, *as);
        run_result merged =
            shell("taut merge $(ls -r part.*) %s", as == formats ? "" : format("--format %s", *as));
        if (strcmp(whole.out, merged.out) != 0 || whole.exit_code != merged.exit_code ||
            !*whole.out || whole.exit_code == 3)
            fail_msg("%s as %s, exit %d and %d: %.300s\n%.300s", job, *as, whole.exit_code,
                     merged.exit_code, merged.err, shell("cat map.wkt").out);
    }
}

static const char *const pictured[] = {"json", "text", "svg", NULL};

TEST(shards_of_a_boundary_decomposition_merge_to_the_whole)
{
    put_file("map.wkt", case_domain("two_triangles"));
    check_job("taut decompose map.wkt --case bp --all --digits 30", 3, pictured);
    check_job("taut decompose map.wkt --case bb --event 37", 13, pictured);
    put_file("map.wkt", PINCHED);
    check_job("taut decompose map.wkt --case bb --pinch blocked --minpoly", 2, pictured);
    put_file("map.wkt", TWO_SQUARES);
    check_job("taut decompose map.wkt --case tree-b --component 1", 1, pictured);
}

TEST(shards_of_a_decomposition_of_the_domain_merge_to_the_whole)
{
    skip_in_a_short_run();
    static const char *const formats[] = {"json", "text", "svg", "geojson", NULL};
    static const char *const families[] = {"general", "grid", "symmetric",
                                           "pinches", "ties", "collinear"};
    put_file("map.wkt", case_domain("two_triangles"));
    check_job("taut decompose map.wkt --case pp", 3, formats);
    for (int round = 1; round < rounds(4); round++) {
        put_file("map.wkt", generated_domain(families[round % TAUT_COUNT_OF(families)], 11, round));
        check_job("taut decompose map.wkt --case pp", 2, formats);
    }
}

/* On a curve or a vertex, the merge traces the point's tile again. */
TEST(shards_locate_a_point_as_the_whole_does)
{
    static const char *const places[][2] = {
        {"0.2,0.45", "location cell"}, {"0.5,0.5", "location curve"}, {"1,0", "location vertex"}};
    put_file("map.wkt", FRAME);
    for (int i = 0; i < TAUT_COUNT_OF(places); i++) {
        check_job(format("taut decompose map.wkt --case pb --locate %s", places[i][0]), 2,
                  pictured);
        assert_contains(shell("taut merge part.* --format text").out, places[i][1]);
    }
}

/* The last has more shards than tiles. */
TEST(shards_of_a_decomposition_of_the_domain_keep_the_flags_of_the_job)
{
    static const char *const formats[] = {"geojson", "json", NULL};
    put_file("map.wkt", case_domain("two_triangles"));
    check_job("taut decompose map.wkt --case pb --digits 40 --flatten 1e-7", 2, formats);
    check_job("taut decompose map.wkt --case pp --locate 46,57", 3, pictured);
    put_file("map.wkt", PINCHED);
    check_job("taut decompose map.wkt --case pp --pinch blocked", 2, formats);
    put_file("map.wkt", case_domain("one_triangle"));
    check_job("taut decompose map.wkt --case pp --no-filters --locate 10,10", 2, formats);
    put_file("map.wkt", "MULTIPOLYGON (((0 0, 1 0, 1 1)), ((2 0, 6 0, 6 1, 3 1, 3 4, 2 4)))");
    check_job("taut decompose map.wkt --case tree-p --component 1", 7, formats);
}

TEST(shards_of_an_envelope_merge_to_the_whole)
{
    put_file("map.wkt", case_domain("four_quads"));
    check_job("taut envelope map.wkt --case bb --all", 3, pictured);
    put_file("map.wkt", case_domain("window"));
    check_job("taut envelope map.wkt --case bp", 2, pictured);
}

TEST(shards_of_an_envelope_inside_the_domain_merge_to_the_whole)
{
    put_file("map.wkt", case_domain("two_triangles"));
    check_job("taut envelope map.wkt --case pb", 2, (const char *[]){"json", "svg", NULL});
    check_job("taut envelope map.wkt --case pb --s-box 0,0,50,60 --digits 25", 3, pictured);
}

TEST(shards_of_an_envelope_in_a_box_merge_to_the_whole)
{
    skip_in_a_short_run();
    put_file("map.wkt", case_domain("rooms"));
    check_job("taut envelope map.wkt --case pp --s-box -30006,-260.9,-30002,-259", 2,
              (const char *[]){"json", NULL});
}

TEST(shards_of_a_batch_merge_to_the_whole_with_its_notes_and_exit_code)
{
    static const char *const jobs[][2] = {{"path map.wkt --all --queries", "text json csv geojson"},
                                          {"check map.wkt", "text json csv junit"}};
    put_file("map.wkt", FRAME);
    taut_text rows = {0};
    for (int i = 0; i < 50; i++)
        taut_text_format(&rows, "{\"id\":%d,\"s\":[0,\"%d/20\"],\"t\":[%s,3],\"length\":%s}\n", i,
                         i, i == 17 ? "4" : "3", i ? "4" : "4.47213595499958");
    put_file("rows.jsonl",
             format("%s{\"query\":\"events\",\"case\":\"bb\",\"points\":[]}\n", keep_text(&rows)));
    for (int i = 0; i < 2; i++) {
        char *rest = NULL;
        for (char *as = strtok_r(format("%s", jobs[i][1]), " ", &rest); as;
             as = strtok_r(NULL, " ", &rest))
            check_job(format("taut %s rows.jsonl", jobs[i][0]), 3, (const char *[]){as, NULL});
    }
    assert_contains(shell("taut merge part.*").err, "rows.jsonl:18: the end (4, 3) is outside");
    shell("taut index map.wkt --case bb -o i; taut check map.wkt rows.jsonl --index i --shard 2/3 "
          "--format junit -o other");
    assert_contains(shell("taut merge part.1 other part.3").err, "it has \"index bb\"");
    assert_contains(shell("taut merge part.* --format json").err, "hold their rows as junit");
    assert_contains(shell("taut check map.wkt rows.jsonl --shard 1/2 -o a.svg").err,
                    "does not divide");
}

TEST(shards_of_a_campaign_merge_to_the_whole)
{
    static const char *const formats[] = {"json", "text", "junit"};
    const char *run = "taut-fuzz run --domains 30 --keep 2 --no-shrink --quiet",
               *program = "-- planted-finder epsilon";
    shell("for k in 0 1 2; do %s --shard $k/3 --format json -o part.$k %s; done", run, program);
    for (int i = 0; i < TAUT_COUNT_OF(formats); i++) {
        run_result whole = shell("%s --format %s %s", run, formats[i], program);
        run_result merged =
            shell("taut merge part.* %s", i ? format("--format %s", formats[i]) : "");
        assert_int_equal(whole.exit_code, 1);
        assert_int_equal(merged.exit_code, 1);
        assert_string_equal(merged.out, whole.out);
    }
    assert_contains(shell("taut-fuzz merge part.* -o part.1").err, "would replace it");
    shell("%s --seed 2 --shard 2/3 -o part.2 %s", run, program);
    assert_contains(shell("taut merge part.*").err, "it has \"seed 2\", not \"seed 1\"");
}

static const char *refusal(const char *parts)
{
    run_result result = shell("echo old > out; taut merge %s -o out", parts);
    assert_int_equal(result.exit_code, 2);
    assert_string_equal(shell("cat out").out, "old\n");
    return result.err;
}

TEST(shards_that_are_missing_doubled_cut_or_foreign_are_refused)
{
    put_file("map.wkt", FRAME);
    put_file("other.wkt", PINCHED);
    shell("for k in 0 1 2 3; do taut decompose map.wkt --case bb --shard $k/3 -o $k; done;"
          "taut decompose map.wkt --case bp --shard 3/3 -o case; taut decompose other.wkt --case "
          "bb --shard 3/3 -o domain;"
          "taut decompose map.wkt --case bb --shard 3/4 -o count; taut envelope map.wkt --case bb "
          "--shard 3/3 -o command;"
          "taut decompose map.wkt --case bb --shard 3/3 --digits 9 -o digits; head -c -1 3 > cut; "
          ": > empty;"
          "sed s/v:s/v:t/ 3 > altered");
    assert_string_equal(shell("taut merge 0 1 2").out, shell("taut merge 1 2 3").out);
    assert_contains(refusal("1 3"), "1 of the 3 parts is missing: 2/3");
    assert_contains(refusal("1 2 3 2"), "2: shard 2/3 is doubled");
    assert_contains(refusal("0 1 2 3"), "doubled");
    assert_contains(refusal("1 2 case"), "case: it is from another job than 1: it has \"case bp\"");
    static const char *const foreign[] = {"domain", "count", "command", "digits"};
    for (int i = 0; i < TAUT_COUNT_OF(foreign); i++)
        assert_contains(refusal(format("1 2 %s", foreign[i])), "another job");
    assert_contains(refusal("1 2 cut"), "cut: the part is cut short");
    assert_contains(refusal("1 2 empty"), "empty: the file is empty");
    assert_contains(refusal("1 2 altered"), "checksum");
    assert_contains(refusal("1 2 map.wkt"), "this is no part");
    assert_contains(refusal("1 2 3 --digits 30"), "written with 17");
    assert_contains(shell("taut merge 1 2 3 -o 3").err, "the output would replace it");
    assert_contains(shell("taut decompose map.wkt --case bb --shard 4/3").err, "not K/N");
}

TEST(shards_that_are_stopped_merge_to_a_partial_result)
{
    static const char *const jobs[] = {"decompose --case bb", "decompose --case pp",
                                       "envelope --case bb", "envelope --case pb"};
    put_file("map.wkt", case_domain("two_triangles"));
    for (int i = 0; i < 2 * TAUT_COUNT_OF(jobs); i++) {
        assert_int_equal(
            shell("taut %s map.wkt --shard %d/2 -o a", jobs[i / 2], 1 + i % 2).exit_code, 0);
        assert_int_equal(
            shell("taut %s map.wkt --shard %d/2 -o b --time-limit 1e-9", jobs[i / 2], 2 - i % 2)
                .exit_code,
            3);
        run_result merged = shell("taut merge a b --format json");
        assert_int_equal(merged.exit_code, 3);
        assert_contains(merged.out, "\"partial\":true");
    }
}

static bool append(void *text, const char *bytes, size_t size)
{
    taut_text_add_bytes(text, bytes, size);
    return true;
}

TEST(shards_merge_through_the_library)
{
    taut_context *context = context_with("");
    const taut_domain *domain = domain_of(context, FRAME);
    taut_parts *parts = taut_parts_new();
    taut_tally tally;
    for (int k = 1; k <= 3; k++) {
        taut_text bytes = {0};
        taut_decomposition *all = NULL;
        taut_context_set(context, "shard", k < 3 ? format("%d/2", k) : "none");
        assert_int_equal(taut_decomposition_find(&all, context, domain, TAUT_CASE_BP), TAUT_OK);
        assert_int_equal(taut_decomposition_count(all, TAUT_DECOMPOSITION_UNDECIDED), k < 3);
        taut_context_set(context, "shard", "2/2");
        assert_int_equal(
            taut_write_decomposition(&(taut_sink){TAUT_FORMAT_JSON, append, &bytes}, context, all),
            TAUT_OK);
        taut_decomposition_free(all);
        const char *output = keep_text(&(taut_text){bytes.at, bytes.size, bytes.capacity});
        assert_int_equal(taut_parts_parse(parts, context, output, bytes.size, NULL),
                         k < 3 ? TAUT_OK : TAUT_BAD_INPUT);
        assert_int_equal(taut_merge(&tally, capture(taut_parts_format(parts)), context, parts),
                         k < 2 ? TAUT_BAD_INPUT : TAUT_OK);
        if (k == 3)
            assert_string_equal(written(), output);
    }
    taut_parts_free(parts);
}
