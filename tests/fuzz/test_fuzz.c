/* taut-fuzz, as a user runs it. */
#include "tests/support/support.h"

/* All but small, which has a size of its own. */
#define SIZED_FAMILIES                                                                             \
    "general grid collinear ties symmetric pinches slivers spiral maze nonconvex islands far "     \
    "tiny huge ulps inner plans sliding"

static long number_after(const char *text, const char *key)
{
    const char *at = strstr(text, key);
    assert_non_null(at);
    return strtol(at + strlen(key), NULL, 10);
}

TEST(fuzz_finds_and_shrinks_each_planted_fault)
{
    skip_in_a_short_run();
    static const char *const faults[][2] = {{"epsilon", "leaves-domain"},
                                            {"rounding", "leaves-domain"},
                                            {"corners", "leaves-domain"},
                                            {"convex-holes", "not-shortest"},
                                            {"floats", "wrong-endpoints"},
                                            {"overestimate", "not-shortest"},
                                            {"no-relaxation", "not-shortest"},
                                            {"hang", "hang"},
                                            {"crash", "crash"},
                                            {"not-a-number", "malformed-output"},
                                            {"endless", "endless-output"}};
    for (int i = 0; i < TAUT_COUNT_OF(faults); i++) {
        const char *name = faults[i][0];
        run_result run = shell(
            "taut-fuzz run --domains 200 --timeout %s --format json --out %s -- planted-finder %s",
            strcmp(name, "hang") == 0 ? "0.25" : "2", name, name);
        assert_int_equal(run.exit_code, 1);
        const char *group = strstr(run.out, format("{\"kind\":\"%s\"", faults[i][1]));
        if (!group || number_after(group, "\"vertices\":") > 12)
            fail_msg("%s: %s", name, run.out);
        assert_lacks(run.out, "\"repeats\":false");
        run = shell(
            "for f in %s/*; do grep -q '<svg' $f/picture.svg || echo \"no picture\"; "
            "taut check $f/domain.wkt $f/claims.jsonl >/dev/null; echo \"exit $?\"; done | sort -u",
            name);
        assert_string_equal(run.out, "exit 1\n");
    }
}

/* With the multiplier at 10, this is 10,000 domains. */
TEST(fuzz_finds_nothing_in_a_right_program)
{
    run_result run = shell(
        "taut-fuzz run --domains %d --queries path,visible,root -- planted-finder", rounds(1000));
    assert_contains(run.out, format("no fault in %d domains: %d answers certified", rounds(1000),
                                    32 * rounds(1000)));
    assert_int_equal(run.exit_code, 0);
}

TEST(fuzz_holds_taut_itself_against_the_reference_on_every_family)
{
    static const char *const flags[] = {"--pinch open", "--pinch blocked --seed 2",
                                        "--pinch blocked --ulps --numbers f32"};
    for (int i = 0; i < TAUT_COUNT_OF(flags); i++)
        assert_contains(shell("taut-fuzz run --domains %d --queries path,visible --rel 1e-55 %s -- "
                              "reference-adapter --pinch %s",
                              rounds(210), flags[i], i ? "blocked" : "open")
                            .out,
                        "no fault in");
}

/* A release may change this sum; two compilers or machines may not. */
TEST(fuzz_generates_the_same_bytes_everywhere)
{
    assert_string_equal(
        shell("taut-fuzz generate --seed 7 --domains 150 --format json | cksum").out,
        "3172663134 704266\n");
}

TEST(fuzz_families_are_valid_at_about_the_size_asked_for)
{
    const char *counts =
        shell("for f in " SIZED_FAMILIES "; do taut-fuzz generate --family $f --vertices 2000 | "
              "taut info - --format json | cut -d, -f5 || echo failed; done")
            .out;
    for (int i = 0; i < 18; i++, counts = strchr(counts, '\n') + 1)
        assert_in_range(number_after(counts, "\"vertices\":"), 1500, 2500);
}

/* How many of a family's first domains give a line that matches, when each is piped to a command.
 */
static long count_matches(const char *flags, const char *command, const char *pattern)
{
    return number_after(shell("taut-fuzz generate %s | while read -r wkt; do echo \"$wkt\" | %s; "
                              "done | grep -cE '%s'",
                              flags, command, pattern)
                            .out,
                        "");
}

TEST(fuzz_family_small_stays_on_a_tiny_grid_and_often_has_pinches)
{
    const char *flags = "--family small --vertices 40 --domains 24",
               *info = "taut info - --format json";
    assert_int_equal(count_matches(flags, "cat", "^POLYGON ?[(]([(), ]+[0-8] [0-8])+[)]+$"), 24);
    assert_int_equal(count_matches(flags, info, "\"edges\":([6-9]|1[0-9]),"), 24);
    assert_in_range(count_matches(flags, info, "\"pinches\":[1-9]"), 6, 23);
}

/* A lot's first ring is a rectangle, and that of a ring is regular: in both, the squares of the
 * diagonals that skip one vertex are equal on paper. */
TEST(fuzz_family_plans_is_regular_to_few_or_to_many_digits)
{
    const char *flags = "--family plans --vertices 12 --domains 40";
    const char *error = "awk -F'[(), ]+' '{a = ($2-$6)^2 + ($3-$7)^2; b = ($4-$8)^2 + ($5-$9)^2; "
                        "e = (a/b - 1)^2; print (e > .1 ? \"wrong\" : e > 1e-26 ? \"coarse\" : "
                        "\"fine\")}'";
    assert_int_equal(count_matches(flags, error, "coarse|fine"), 40);
    assert_in_range(count_matches(flags, error, "coarse"), 4, 30);
}

TEST(fuzz_family_sliding_has_centres_that_slide)
{
    skip_in_a_short_run();
    const char *flags = "--family sliding --vertices 12 --domains 4";
    assert_in_range(count_matches(flags, "taut center - --case bb --format json", "sliding"), 3, 4);
    assert_in_range(count_matches(flags, "taut center - --case pb --format json", "sliding"), 3, 4);
}

TEST(fuzz_leaves_out_what_a_program_does_not_support)
{
    skip_in_a_short_run();
    const char *flags =
        "--domains 90 --no-pinches --no-islands --no-flat-vertices --no-boundary-ends";
    run_result run = shell("taut-fuzz generate %s | while read -r wkt; do echo \"$wkt\" | taut "
                           "info - --format json; done | "
                           "grep -c '\"components\":1,.*\"degeneracies\":\\[\\]'",
                           flags);
    assert_string_equal(run.out, "90\n");
    assert_int_equal(shell("taut-fuzz run %s -- planted-finder crash", flags).exit_code, 0);
    assert_int_equal(shell("taut-fuzz run %s -- planted-finder hang", flags).exit_code, 0);
    assert_int_equal(
        shell("taut-fuzz run --domains 60 --numbers f32 -- planted-finder floats").exit_code, 0);
}

TEST(fuzz_outlives_any_program)
{
    static const char *const cases[][2] = {
        {"true", "exited with status 0"},
        {"sh -c 'echo \"<oops>\" >&2; exit 7'",
         "status 7 before it replied; its last words:&#10;    &#60;oops&#62;"},
        {"sleep 60", "type=\"hang\""},
        {"sh -c 'sleep 60 & exit 3'", "status 3"},
        {"sh -c 'yes >&2'", "type=\"hang\""},
        {"yes", "type=\"malformed-output\""},
        {"cat", "type=\"malformed-output\""},
        {"cat /dev/zero", "type=\"endless-output\""},
        {"sh -c 'head -c 500000 /dev/zero | tr \"\\\\0\" \"[\"; echo; sleep 60'",
         "type=\"malformed-output\""},
        {"sh -c 'while read -r l; do echo \"{\\\"answers\\\":[{\\\"path\\\":[[1e999,0]]}]}\"; "
         "done'",
         "list of points"},
        {"sh -c 'while read -r l; do echo \"{\\\"answers\\\":[{}]}\"; done'", "nothing is claimed"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        run_result run = shell("taut-fuzz run --domains 1 --per-domain 1 --timeout 0.5 --no-shrink "
                               "--format junit -- %s",
                               cases[i][0]);
        assert_contains(run.out, cases[i][1]);
        assert_int_equal(run.exit_code, 1);
    }
}

TEST(fuzz_counts_unsupported_answers_and_keeps_to_its_budget)
{
    run_result run = shell(
        "taut-fuzz run --domains 3 --per-domain 1 -- sh -c "
        "'while read -r l; do echo \"{\\\"answers\\\":[{\\\"unsupported\\\":true}]}\"; done'");
    assert_string_equal(run.out,
                        "no fault in 3 domains: 0 answers certified, 0 refuted, 3 unsupported\n");
    assert_int_equal(run.exit_code, 3);
    assert_int_equal(
        shell("taut-fuzz run --domains 30 --ignore not-shortest -- planted-finder overestimate")
            .exit_code,
        0);
    run = shell("taut-fuzz run --domains 1000000000 --time-limit 0.3 -- planted-finder");
    assert_contains(run.out, "stopped early: the time limit was reached");
}

TEST(fuzz_bad_usage_exits_with_2_and_names_the_cause)
{
    static const char *const cases[][2] = {
        {"run", "usage: taut-fuzz run"},
        {"run -- ./absent", "cannot start ./absent"},
        {"run --family blobs -- true", "'blobs' is not one of general,"},
        {"run --family pinches --no-pinches -- true", "leaves out"},
        {"run --rel x -- true", "--rel: 'x' is not a number"},
        {"generate --domains -1", "whole number"},
        {"generate --from absent.wkt", "absent.wkt: cannot open"},
        {"corpus . -- true", "no folder with a domain.wkt"},
        {"corpus --out /dev/null/x", "cannot make the folder"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        run_result run = shell("taut-fuzz %s", cases[i][0]);
        assert_contains(run.err, cases[i][1]);
        assert_int_equal(run.exit_code, 2);
    }
}

TEST(fuzz_writes_a_corpus_that_is_certified_and_replays)
{
    assert_int_equal(
        shell("taut-fuzz corpus --domains 30 --queries path,visible,root --out c").exit_code, 0);
    assert_string_equal(shell("for f in c/*; do taut check $f/domain.geojson $f/claims.jsonl --rel "
                              "1e-24 --snap 0; done | uniq -c | tr -s ' '")
                            .out,
                        " 30 32 certified, 0 refuted, 0 undecided\n");
    assert_contains(shell("taut-fuzz corpus c -- planted-finder").out,
                    "no fault in 30 domains: 960 answers");
    run_result run = shell("taut-fuzz corpus c -- planted-finder corners");
    assert_contains(run.out, "leaves-domain: in ");
    assert_int_equal(run.exit_code, 1);
}

TEST(fuzz_replays_a_stored_corpus_of_version_1_under_its_own_rules)
{
    const char *corpus = source_file("tests/data/corpus-1");
    assert_contains(shell("taut-fuzz corpus '%s' -- reference-adapter --pinch blocked", corpus).out,
                    "no fault in 2 domains: 16 answers");
    assert_int_equal(shell("taut-fuzz corpus '%s' -- reference-adapter", corpus).exit_code, 1);
    run_result run = shell("cp -r '%s' c; chmod -R u+w c; for f in c/*; do echo '{\"version\":2}' "
                           ">$f/case.json; done; taut-fuzz corpus c -- true",
                           corpus);
    assert_contains(run.err, "version 2 is newer");
}

TEST(fuzz_shrinks_and_mutates_a_users_own_map)
{
    const char *map = source_file("tests/data/twenty_four_quads.wkt");
    run_result run = shell("taut-fuzz run --from '%s' --domains 100 --no-shrink --out big -- "
                           "planted-finder overestimate "
                           ">/dev/null; taut-fuzz shrink big/not-shortest* --format json -- "
                           "planted-finder overestimate",
                           map);
    assert_in_range(number_after(run.out, "\"vertices\":"), 3, 12);
    assert_int_equal(shell("taut-fuzz corpus findings -- planted-finder overestimate").exit_code,
                     1);
    assert_int_equal(shell("taut-fuzz corpus findings -- planted-finder").exit_code, 0);
    assert_int_equal(
        shell("taut-fuzz run --from '%s' --domains 100 -- planted-finder", map).exit_code, 0);
    run = shell("taut-fuzz corpus --family maze --vertices 300 --domains 1 --out m; "
                "taut-fuzz shrink m/*/domain.geojson m/*/claims.jsonl --format json -- "
                "planted-finder overestimate");
    assert_in_range(number_after(run.out, "\"vertices\":"), 3, 12);
}

TEST(fuzz_judges_roots_and_farthest_points)
{
    run_result run = shell("taut-fuzz run --domains 30 --per-domain 4 --queries farthest --format "
                           "json -- planted-finder");
    assert_contains(run.out, "\"kind\":\"not-optimal\"");
    assert_in_range(number_after(run.out, "\"vertices\":"), 3, 12);
    assert_contains(shell("taut check findings/*/domain.wkt findings/*/claims.jsonl").out,
                    "refuted (not-optimal)");
    assert_contains(
        shell("taut-fuzz run --domains 200 --queries root --out r -- planted-finder last-vertex")
            .out,
        "wrong-root: in");
    run =
        shell("taut-fuzz corpus --domains 30 --per-domain 4 --queries farthest --out c; "
              "for f in c/*; do taut check $f/domain.wkt $f/claims.jsonl --rel 1e-24; done | uniq");
    assert_string_equal(run.out, "4 certified, 0 refuted, 0 undecided\n");
}

TEST(fuzz_shows_that_a_diameter_need_not_join_vertices)
{
    run_result run = shell("taut-fuzz run --domains 3 --family inner --queries diameter,events "
                           "--format json -- planted-finder");
    assert_contains(run.out, "\"kind\":\"not-optimal\"");
    assert_in_range(number_after(run.out, "\"vertices\":"), 3, 12);
    assert_contains(shell("taut check findings/*/domain.wkt findings/*/claims.jsonl").out,
                    "refuted (not-optimal)");
}
