/* The program, as a user runs it. */
#include "tests/support/support.h"

static run_result taut_on_frame(const char *command, const char *rest)
{
    put_file("frame.wkt", FRAME);
    return shell("taut %s frame.wkt %s", command, rest);
}

TEST(cli_path_writes_the_contracts_json)
{
    run_result run = taut_on_frame("path", "--from 0,0 --to=3,3 --all --format json");
    assert_int_equal(run.exit_code, 0);
    assert_string_equal(
        run.out, "{\"s\":[0,0],\"t\":[3,3],\"length\":{\"approx\":4.47213595499958,\"lo\":"
                 "\"4.4721359549995793\",\"hi\":\"4.4721359549995794\",\"exact\":\"2*sqrt(5)\"},"
                 "\"path\":[[0,0],[1,2],[3,3]],\"ties\":2,"
                 "\"paths\":[[[0,0],[1,2],[3,3]],[[0,0],[2,1],[3,3]]]}\n");
}

TEST(cli_each_command_writes_each_of_its_formats)
{
    static const char *const cases[][3] = {
        {"info", "", "holes          1"},
        {"info", "--format json", "\"vertices\":8,\"edges\":8,\"holes\":1,\"components\":1"},
        {"path", "--from 0,0 --to 3,3 --digits 3", "= 2*sqrt(5)\nwithin  [4.47, 4.48]\nties    2"},
        {"path", "--from 1/3,0 --to 3,0 --format csv",
         "sx,sy,tx,ty,length\n1/3,0,3,0,2.6666666666666665\n"},
        {"path", "--from 0,0 --to 3,3 --format geojson",
         "\"LineString\",\"coordinates\":[[0,0],[1,2],[3,3]]"},
        {"path", "--from 0,0 --to 3,3 --all --format svg", "class=\"tie\""},
        {"path", "--obstacles --from -1,0 --to -1,1e400 --format csv", ",1e400\n"},
        {"path", "--queries rows.csv", "rows.csv:1: (0, 0) to (3, 3)\nlength  4.472"},
        {"path", "--queries rows.csv --format geojson", "FeatureCollection"},
        {"path", "--queries rows.csv --format svg", "1 of 1 rows"},
        {"visible", "--from 0,0 --to 3,1", "yes\n"},
        {"visible", "--from 0,1.5 --to 3,1.5",
         "no: the segment crosses hole 1, edge 0 at (1, 1.5)\n"},
        {"visible", "--from 0,0 --to 3,3 --format json", "{\"visible\":false,"},
        {"visible", "--from 0,0 --to 3,3 --format csv", "0,0,3,3,false"},
        {"visible", "--from 0,0 --to 3,3 --format svg", "class=\"fault\""},
        {"visible", "--from 0,0 --format json",
         "{\"polygon\":[[0,0],[3,0],[3,1.5],[2,1],[1,1],[1,2],[1.5,3],[0,3]],"
         "\"vertices\":[[0,0],[0,3],[1,1],[1,2],[2,1],[3,0]]}"},
        {"visible", "--from 0,0 --format geojson", "[0,3],[0,0]]]"},
        {"visible", "--from 0,0 --format svg", "6 vertices are visible"},
        {"visible", "--from -1,0 --obstacles --format json", "\"clipped\":true"},
        {"convert", "", FRAME},
        {"convert", "--format geojson", "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[3,0],"},
        {"convert", "--format svg", "8 vertices, 1 hole, 1 component."},
        {"path", "--help", "example: taut path"},
    };
    put_file("rows.csv", "0,0,3,3\n");
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        run_result run = taut_on_frame(cases[i][0], cases[i][1]);
        assert_contains(run.out, cases[i][2]);
        assert_int_equal(run.exit_code, 0);
    }
}

TEST(cli_bad_usage_exits_with_2_and_names_the_cause)
{
    static const char *const cases[][3] = {
        {"walk", "", "no command 'walk'"},
        {"path", "--from 0,0", "usage: taut path"},
        {"path", "--from 0,0 --to", "--to needs a value"},
        {"path", "--from 0,5,1,5 --to 1,1", "write X,Y"},
        {"path", "--from 0,0 --to 4,4", "the end (4, 4) is outside the domain of frame.wkt"},
        {"path", "--queries absent.csv", "absent.csv: cannot open"},
        {"path", "--queries .", ".: cannot read"},
        {"info", "--from 0,0", "info has no flag --from"},
        {"info", "more.wkt", "one argument too many"},
        {"info", "--digits 100001", "--digits: it takes a whole number from 1 to 100000"},
        {"info", "--pinch shut", "--pinch: 'shut' is not one of"},
        {"info", "--format pdf", "--format: 'pdf'"},
        {"info", "--format junit", "only as text, json, svg"},
        {"info", "-o absent/out.txt", "absent/out.txt: cannot write"},
        {"info", ">/dev/full", "standard output: cannot write: No space"},
        {"check", "rows --rel -1", "must not be negative"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        run_result run = taut_on_frame(cases[i][0], cases[i][1]);
        assert_contains(run.err, cases[i][2]);
        assert_string_equal(run.out, "");
        assert_int_equal(run.exit_code, 2);
    }
}

TEST(cli_exit_codes_tell_certified_refuted_bad_and_undecided)
{
    put_file("right.csv", "0,0,3,0,3\n");
    put_file("wrong.csv", "0,0,3,0,3\n0,0,3,0,4\n");
    put_file("bad.csv", "0,0,3,0,4\n0,0,x,0,3\n0,0,3,0,3\n");
    assert_int_equal(taut_on_frame("check", "right.csv").exit_code, 0);
    assert_int_equal(taut_on_frame("check", "- <wrong.csv").exit_code, 1);
    run_result run = taut_on_frame("check", "bad.csv --quiet");
    assert_int_equal(run.exit_code, 2);
    assert_contains(run.err, "bad.csv:2: 'x' is not a number");
    assert_contains(run.out, "1 certified, 1 refuted, 0 undecided, 1 bad row");
    run = taut_on_frame("check", "right.csv --time-limit 0 --format json");
    assert_int_equal(run.exit_code, 3);
    assert_contains(run.out, "\"verdict\":\"undecided\"");
    run = taut_on_frame("path", "--queries right.csv --time-limit 0 --format csv");
    assert_int_equal(run.exit_code, 3);
    assert_contains(run.out, "0,0,3,0,undecided");
    assert_int_equal(shell("echo '" TWO_SQUARES "' | taut path - --from 0,0 --to 3,1").exit_code,
                     0);
}

static void put_many_rows(void)
{
    taut_text rows = {0};
    for (int i = 0; i < 9000; i++)
        taut_text_format(&rows, "0,%d/3000,3,%d/3000\n", i, random_below(9000));
    put_file("many.csv", keep_text(&rows));
}

TEST(cli_output_does_not_depend_on_threads_filters_or_the_locale)
{
    put_many_rows();
    run_result one = taut_on_frame("path", "--queries many.csv --format csv --threads 1 --stats");
    assert_contains(one.err, "double filter");
    assert_true(strcmp(one.out, shell("LC_ALL=de_DE.UTF-8 taut path frame.wkt --queries many.csv "
                                      "--format csv --threads 3 --no-filters")
                                    .out) == 0);
}

TEST(cli_a_closed_pipe_is_a_clean_error)
{
    put_many_rows();
    put_file("frame.wkt", FRAME);
    run_result run =
        shell("{ taut path frame.wkt --queries many.csv; echo \"exit $?\" >&2; } | head -c 1");
    assert_contains(run.err, "cannot write: Broken pipe\nexit 2");
}

TEST(cli_an_output_file_is_replaced_only_by_a_complete_one)
{
    put_many_rows();
    put_file("out.csv", "old");
    assert_int_equal(taut_on_frame("path", "--from 9,9 --to 0,0 -o out.csv").exit_code, 2);
    run_result run = shell("ulimit -f 8; taut path frame.wkt --queries many.csv -o out.csv");
    assert_int_equal(run.exit_code, 2);
    assert_contains(run.err, "out.csv: cannot write");
    assert_string_equal(shell("cat out.csv*").out, "old");
    run =
        shell("chmod 600 out.csv; ln -s out.csv link.csv; taut path frame.wkt --from 0,0 --to 3,0 "
              "-o link.csv; test -L link.csv && cat out.csv* && ls -l out.csv");
    assert_contains(run.out, "sx,sy,tx,ty,length\n0,0,3,0,3\n-rw-------");
}

TEST(cli_a_files_name_stays_text_in_a_picture)
{
    put_file("<a>&\xff.wkt", FRAME);
    assert_contains(shell("taut convert ./*.wkt --format svg").out,
                    "&#60;a&#62;&#38;\xef\xbf\xbd.wkt");
}

TEST(cli_the_readmes_example_is_refuted_and_drawn)
{
    run_result run =
        shell("taut check '%s' '%s' --picture refuted.svg; echo \"exit $?\"; cat refuted.svg",
              source_file("docs/examples/yard.wkt"), source_file("docs/examples/answers.jsonl"));
    assert_contains(run.out, "2 certified, 2 refuted, 0 undecided\nexit 1\n<?xml");
    assert_contains(run.out, "class=\"wrong\"");
}

/* The sanitizers need more address space than such a limit leaves. */
TEST(cli_exhausted_memory_is_exit_3_and_leaves_no_file)
{
    static const char *const commands[] = {
        "taut map big.wkt --from 0,0 -o out", "taut convert big.wkt -o out",
        "taut index big.wkt --case bb --threads 3 -o out",
        "taut-fuzz generate --family grid --vertices 400000 -o out"};
    if (shell("ulimit -v 100000; taut --version").exit_code != 0)
        skip();
    shell("awk 'BEGIN { printf \"POLYGON ((0 0\"; for (i = 1; i < 400000; i++) printf \",%%d "
          "%%d\", i, -1 - i %% 2; print \"))\" }' "
          "| sed 's/))$/,400000 0))/' >big.wkt; echo old >out");
    for (int i = 0; i < TAUT_COUNT_OF(commands); i++) {
        run_result run = shell("ulimit -v 100000; %s", commands[i]);
        assert_contains(run.err, "out of memory");
        assert_int_equal(run.exit_code, 3);
        assert_string_equal(shell("cat out*").out, "old\n");
    }
}
