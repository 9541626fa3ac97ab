/* The files of tests/data/parts-1 and parts-3 stay as they are for good, and must always merge. */
#include <stdlib.h>

#include "tests/outputs/values.h"

typedef TAUT_ARRAY(const char *) lines;

static const char *point_text(const value *point)
{
    return format("%.17g %.17g", number_of(get(point, "x")), number_of(get(point, "y")));
}

static const char *in_order(const char *a, const char *b)
{
    return strcmp(a, b) < 0 ? format("%s, %s", a, b) : format("%s, %s", b, a);
}

/* From one end: that end's point, and the signature on the left. */
static const char *half_curve_text(const value *result, const value *curve, const char *end,
                                   const char *side)
{
    const value *vertex = element(get(result, "vertices"), index_of(get(curve, end))),
                *cell = element(get(result, "cells"), index_of(get(curve, side)));
    return format("%s %s", point_text(get(vertex, "point")),
                  cell->text ? word_of(get(cell, "signature")) : "outside");
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* What neither the numbering nor the choice of samples changes: the curves of a decomposition with
 * their ends and their cells, or the edges of an envelope with their ends. */
static const char *without_numbering(const char *json)
{
    const value *result = parsed(NULL, json, "");
    lines all = {0};
    EACH(curve, get(result, "curves"))
    TAUT_PUSH(&all, format("%s %s", word_of(get(curve, "kind")),
                           in_order(half_curve_text(result, curve, "from", "left"),
                                    half_curve_text(result, curve, "to", "right"))));
    EACH(edge, get(result, "edges"))
    TAUT_PUSH(&all, format("%s %d %s", word_of(get(edge, "moves")), index_of(get(edge, "ties")),
                           in_order(point_text(element(get(edge, "ends"), 0)),
                                    point_text(element(get(edge, "ends"), 1)))));
    assert_true(all.count > 0);
    if (all.count > 0)
        qsort(all.at, (size_t)all.count, sizeof *all.at, by_text);
    taut_text text = {0};
    for (int i = 0; i < all.count; i++)
        taut_text_format(&text, "%s\n", all.at[i]);
    TAUT_RELEASE(&all);
    return keep_text(&text);
}

/* The counts are those that the release of format 1 gave, by another method. */
static void check_plane_parts(bool has_remark)
{
    static const char *const jobs[][3] = {
        {"cells", "taut decompose two.wkt --case pb", "231 cells\n286 vertices\n518 curves"},
        {"edges", "taut envelope map.wkt --case pb", "0 vertices and 12 edges"}};
    for (int i = 0; i < TAUT_COUNT_OF(jobs); i++) {
        run_result merged = shell("taut merge %s.[12] --format json", jobs[i][0]);
        assert_int_equal(merged.exit_code, 0);
        assert_string_equal(without_numbering(merged.out),
                            without_numbering(shell("%s --format json", jobs[i][1]).out));
        assert_int_equal(strstr(merged.err, "decomposes the domain anew") != NULL, has_remark);
        assert_contains(shell("taut merge %s.[12]", jobs[i][0]).out, jobs[i][2]);
    }
}

TEST(shards_of_format_1_merge)
{
    static const char *const jobs[][2] = {{"events", "taut decompose map.wkt --case bb --all"},
                                          {"vertices", "taut envelope map.wkt --case bb"},
                                          {"paths", "taut path map.wkt --queries rows.csv"},
                                          {"verdicts", "taut check map.wkt rows.csv"}};
    shell("cp '%s'/* .", source_file("tests/data/parts-1"));
    for (int i = 0; i < TAUT_COUNT_OF(jobs); i++) {
        run_result merged = shell("taut merge %s.1 %s.2", jobs[i][0], jobs[i][0]),
                   whole = shell("%s", jobs[i][1]);
        assert_string_equal(merged.out, whole.out);
        assert_true(merged.exit_code == whole.exit_code && whole.exit_code <= 1);
        assert_lacks(merged.err, "anew");
    }
    assert_contains(shell("taut merge campaign.1 campaign.2").out, "faults in 6 domains");
    check_plane_parts(true);
}

/* The job is --locate 2,0.3 in an L, and the signature is the one that its release gave. */
TEST(shards_of_format_1_locate_their_point)
{
    run_result merged = shell("taut merge '%s'", source_file("tests/data/parts-1/located.1"));
    assert_int_equal(merged.exit_code, 0);
    assert_contains(merged.out, "location cell");
    assert_contains(merged.out, "signature v:s,s,s,s,3,3;e:s,s,s,3,3,3>s\n");
}

TEST(shards_of_format_1_are_checked_before_the_domain_is_decomposed_anew)
{
    static const char *const sets[][2] = {
        {"cells.1", "missing: 2/2"},
        {"cells.1 cut", "cut: the part is cut short"},
        {"cells.1 edges.2", "another job"},
        {"cells.1 new", "new: it is from another job than cells.1: it has format version 3, not 1"},
        {"new cells.1", "it has format version 1, not 3"}};
    shell("cp '%s'/* .; head -c -1 cells.2 > cut; taut decompose two.wkt --case pb --shard 2/2 -o "
          "new",
          source_file("tests/data/parts-1"));
    for (int i = 0; i < TAUT_COUNT_OF(sets); i++) {
        run_result merged = shell("taut merge %s", sets[i][0]);
        assert_int_equal(merged.exit_code, 2);
        assert_contains(merged.err, sets[i][1]);
        assert_string_equal(merged.out, "");
    }
}

TEST(shards_of_format_3_merge)
{
    shell("cp '%s'/*.wkt '%s'/* .", source_file("tests/data/parts-1"),
          source_file("tests/data/parts-3"));
    check_plane_parts(false);
}

TEST(shards_have_the_first_format_version_that_holds_them)
{
    static const char *const jobs[][2] = {{"decompose --case bp", "1\n"},
                                          {"envelope --case bb", "1\n"},
                                          {"decompose --case tree-p", "3\n"},
                                          {"envelope --case pb", "3\n"}};
    put_file("map.wkt", FRAME);
    for (int i = 0; i < TAUT_COUNT_OF(jobs); i++)
        assert_string_equal(
            shell("taut %s map.wkt --shard 1/2 -o part; od -An -tu1 -j8 -N1 part | tr -d ' '",
                  jobs[i][0])
                .out,
            jobs[i][1]);
}
