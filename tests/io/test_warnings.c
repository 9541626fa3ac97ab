/* Nothing of a file is dropped in silence. */
#include "tests/support/support.h"

#define YARD "POLYGON ((-5 -5, 15 -5, 15 5, -5 5, -5 -5), (4 -1, 6 -1, 6 1, 4 1, 4 -1))"
#define ENDS "{\"s\":[0,0],\"t\":[10,0],"
#define STRAIGHT ENDS "\"path\":[[0,0],[10,0]]}\n"
#define MISTYPED ENDS "\"lenght\":5,\"path\":[[0,0],[4,1],[6,1],[10,0]]}\n"
#define ROW "0,0,10,0,10.246211251235321\n"
#define HEADER "sx,sy,tx,ty,length\n"
#define FAR_RING "[[0,5],[2,5],[2,7],[0,7],[0,5]]"
#define OBSTACLE_RING "[[4,-1],[6,-1],[6,1],[4,1],[4,-1]]"
#define SQUARE "{\"type\":\"Polygon\",\"coordinates\":[" FAR_RING "]"

static run_result check(const char *domain, const char *rows, const char *flags)
{
    put_file("domain", domain);
    put_file("rows", rows);
    return shell("taut check domain rows %s", flags);
}

TEST(warnings_a_second_obstacle_written_as_a_hole_is_refused_with_advice_that_works)
{
    static const char *const cases[][3] = {
        {"{\"type\":\"Polygon\",\"coordinates\":[" FAR_RING "," OBSTACLE_RING "]}",
         "a polygon of its own, in a MultiPolygon",
         "{\"type\":\"MultiPolygon\",\"coordinates\":[[" FAR_RING "],[" OBSTACLE_RING "]]}"},
        {"// first\n0 5\n2 5\n2 7\n0 7\n// second\n4 -1\n6 -1\n6 1\n4 1\n",
         "start every obstacle with the line [BORDER]",
         "// first\n[BORDER]\n0 5\n2 5\n2 7\n0 7\n// second\n[BORDER]\n4 -1\n6 -1\n6 1\n4 1\n"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        run_result run = check(cases[i][0], STRAIGHT, "--obstacles");
        assert_int_equal(run.exit_code, 2);
        assert_contains(run.err, "hole 1 lies wholly outside its outer ring");
        assert_contains(run.err, cases[i][1]);
        run = check(cases[i][2], STRAIGHT, "--obstacles --strict");
        assert_contains(run.out, "leaves-domain");
        assert_contains(run.out, "has length 10.246211251235321");
    }
}

/* Two boxes have disjoint interiors if and only if their intervals on some axis have. */
TEST(warnings_count_the_holes_that_lie_wholly_outside)
{
    for (int round = 0; round < rounds(300); round++) {
        taut_text text = {0};
        taut_text_add(&text, "MULTIPOLYGON (((20 0, 21 0, 20 1)), ((2 2, 5 2, 5 5, 2 5)");
        int outside = 0, first = 0;
        for (int hole = 1, holes = 1 + random_below(7); hole <= holes; hole++) {
            int x = random_below(7), y = random_below(7), right = x + 1 + random_below(4),
                top = y + 1 + random_below(4);
            bool is_clockwise = random_below(2);
            taut_text_format(&text, ", (%d %d, %d %d, %d %d, %d %d)", x, y,
                             is_clockwise ? x : right, is_clockwise ? top : y, right, top,
                             is_clockwise ? right : x, is_clockwise ? y : top);
            if ((right <= 2 || x >= 5 || top <= 2 || y >= 5) && outside++ == 0)
                first = hole;
        }
        const char *wkt = format("%s))", keep_text(&text));
        domain_of(context_with("overlap"), wkt);
        const char *wanted = format("polygon 1, hole %d: a hole that lies wholly outside its outer "
                                    "ring is left out (%d time",
                                    first, outside);
        assert_where(outside ? strstr(notes(), wanted) != NULL : !strstr(notes(), "outside"),
                     "%s\n%s", wkt, notes());
        release_kept();
    }
}

TEST(warnings_name_each_kind_of_geometry_that_is_dropped)
{
    static const char *const cases[][2] = {
        {"POINT (1 1)\n" FRAME "\npoint (2 2)",
         "map:1: a point has no area and is left out (2 times, first here)"},
        {"\nPOLYGON Z ((0 0 1, 1 0 1, 0 1 1))",
         "map:2: Z and M values are dropped (3 times, first here)"},
        {"[" SQUARE "},\n{\"type\":\"Feature\",\"geometry\":null}]",
         "map:2: a feature with no geometry"},
        {SQUARE ",\"bbox\":[0,5,2,7],\"holes\":[" OBSTACLE_RING "]}",
         "the geometry under the key 'holes'"},
        {"{\"boundary\":" FAR_RING ",\"holes\":[],\"obstacles\":[" OBSTACLE_RING "]}",
         "the key 'obstacles'"},
        {"{\"boundary\":[{\"x\":0,\"y\":0,\"r\":1},[1,0],[0,1]],\"holes\":[]}",
         "the key 'r' of a point"},
        {"wkt,wall\n\"" FRAME "\",\"LINESTRING (0 0, 1 1)\"\n", "map:2: the WKT of a column"},
        {"id,shape\n1,\n2,\"" FRAME "\"\n", "map:2: a row that has no WKT"},
        {"id,wkt\n1,\"" FRAME "\"\n#2,\"" FRAME "\"\n", "map:3: a row that starts as a comment"},
        {"MULTIPOLYGON (((0 0, 1 0, 0 1)), ((5 5, 6 5, 5 6), (4 4, 9 4, 4 9)))",
         "polygon 1, outer ring: a polygon that its holes cover"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        const taut_domain *domain = domain_of(context_with("overlap"), cases[i][0]);
        assert_where(taut_domain_warning(domain, 0), "%s", cases[i][0]);
        assert_contains(taut_domain_warning(domain, 0), cases[i][1]);
        assert_null(taut_domain_warning(domain, 1));
        assert_contains(refusal_of("overlap strict", cases[i][0]), "--strict allows no warning");
    }
    assert_contains(refusal_of("", "0 0\n9 0\n#N/A 9\n9 9\n0 9\n"), "map:3");
    assert_int_equal(
        taut_domain_count(domain_of(context_with("strict"), "id,wkt\n#N/A,\"" FRAME "\"\n"),
                          TAUT_COUNT_HOLES),
        1);
}

TEST(warnings_name_each_part_of_a_row_that_is_not_judged)
{
    static const char *const cases[][2] = {
        {MISTYPED MISTYPED, "rows:1: the key 'lenght' is not judged (2 times, first here)"},
        {ENDS "\"path\":[[0,0],[10,0]],\"route\":[[0,0]]}", "the key 'route'"},
        {ENDS "\"length\":1,\"route\":\"north\"}", "the key 'route'"},
        {ENDS "\"length\":1,\"case\":\"bb\"}", "the key 'case'"},
        {ENDS "\"visible\":true,\"ties\":1}", "the key 'ties'"},
        {"{\"query\":\"center\",\"s\":[0,0],\"t\":[1,1]}", "the key 't'"},
        {ENDS "\"length\":{\"approx\":1,\"error\":0}}", "the key 'error'"},
        {ENDS "\"length\":1,\"path\":[]}", "an empty path beside a length"},
        {ENDS "\"path\":[[0,0,1],[10,0,1]]}", "Z and M values are dropped (2 times"},
        {"sx,sy,tx,ty,length,cost\n0,0,10,0,10,99\n", "rows:2: the column 'cost' is not judged"},
        {"# sx sy tx ty ties length\n0,0,10,0,2,10\n", "the column 'ties'"},
        {"0,0,10,0,10,visible\n", "a column without a name"},
        {HEADER "#0,0,10,0,99\n" ROW, "rows:2: a row that starts as a comment"},
        {"id," HEADER "% a,0,0,10,0,99\nb," ROW, "rows:2: a row that starts as a comment"},
        {HEADER ROW "# tx ty sx sy length\n" ROW, "rows:3: a comment that names the columns"},
        {"0,NA,NA\n" ROW, "rows:1: a line with numbers above the table"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        const taut_claims *claims = claims_of(context_with(""), cases[i][0]);
        assert_where(taut_claims_warning(claims, 0), "%s", cases[i][0]);
        assert_contains(taut_claims_warning(claims, 0), cases[i][1]);
        assert_null(taut_claims_warning(claims, 1));
    }
    static const char *const clean[] = {
        "version 1\n0 a.map 9 9 0 0 10 0 4\n", "bucket,map,width,height," HEADER "0,a.map,9,9," ROW,
        "," HEADER "0," ROW, "Run 7\n# 3 of 5 runs\n" HEADER ROW "########\n"};
    for (int i = 0; i < TAUT_COUNT_OF(clean); i++)
        assert_int_equal(taut_claims_count(claims_of(context_with("strict"), clean[i])), 1);
}

TEST(warnings_a_row_with_a_spreadsheets_error_is_bad_and_no_comment)
{
    static const char *const rows[] = {
        "#N/A,0,10,0,99", "#DIV/0!,0,10,0,99", "#N/A,#N/A,#N/A,#N/A,#N/A",
        "####,0,10,0,99", "#ARVO!,0,10,0,99",  "%,0,10,0,99",
        "//,0,10,0,99",   "--,0,10,0,99",      "-- ,0,10,0,99"};
    for (int i = 0; i < TAUT_COUNT_OF(rows); i++) {
        run_result run = check(YARD, format(HEADER "%s\n" ROW, rows[i]), "");
        assert_where(strstr(run.out, "1 certified, 0 refuted, 0 undecided, 1 bad row\n"), "%s",
                     rows[i]);
        assert_contains(run.err, "rows:2: ");
        assert_int_equal(run.exit_code, 2);
    }
    assert_contains(check(YARD, "#N/A,0,10,0,99\n" ROW, "").out, "1 bad row");
    assert_contains(check(YARD, STRAIGHT "#N/A\n", "").out, "1 bad row");
}

TEST(warnings_outlast_quiet_and_are_counted_carried_and_strict)
{
    const char *line =
        "[" SQUARE "},\n{\"type\":\"LineString\",\"coordinates\":" OBSTACLE_RING "}]";
    run_result run = check(line, STRAIGHT, "--obstacles --quiet");
    assert_string_equal(
        run.err, "taut: warning: domain:2: a linestring has no area and is left out (1 time)\n");
    assert_string_equal(run.out, "1 certified, 0 refuted, 0 undecided, 1 warning\n");
    assert_int_equal(run.exit_code, 0);
    assert_int_equal(shell("taut info domain --strict").exit_code, 2);

    assert_contains(check(YARD, MISTYPED, "--format junit").out,
                    "<system-err>warning: rows:1: the key &#39;lenght&#39;");
    assert_contains(shell("taut check domain rows -o out.json").err, "0 undecided, 1 warning\n");
    assert_int_equal(shell("taut check domain rows --strict").exit_code, 2);
    run = shell("taut path domain --queries rows --strict");
    assert_true(run.exit_code == 0 && !*run.err);
    run =
        check(YARD, ENDS "\"length\":10.246211251235321,\"waypoints\":[[0,0],[10,0]]}", "--strict");
    assert_contains(run.out, "refuted (leaves-domain)");
}

TEST(warnings_survive_shards)
{
    static const char *const jobs[] = {"check domain rows", "check domain rows --format junit",
                                       "path domain --queries rows",
                                       "decompose domain --case tree-b"};
    check(YARD " POINT (0 0)", MISTYPED MISTYPED, "");
    for (int i = 0; i < TAUT_COUNT_OF(jobs); i++) {
        shell("for k in 1 2; do taut %s --shard $k/2 -o part.$k; done", jobs[i]);
        run_result merged = shell("taut merge part.1 part.2 --quiet"),
                   whole = shell("taut %s", jobs[i]);
        assert_contains(merged.err, "a point has no area");
        assert_string_equal(merged.err, whole.err);
        assert_string_equal(merged.out, whole.out);
        assert_int_equal(merged.exit_code, 0);
        assert_int_equal(shell("taut merge part.1 part.2 --strict").exit_code, 2);
    }
}

/* The files of tests/data/parts-2 stay as they are for good. */
TEST(warnings_in_parts_of_format_2_merge)
{
    run_result run = shell("taut merge '%s'/verdicts.*", source_file("tests/data/parts-2"));
    assert_string_equal(run.out, "2 certified, 0 refuted, 0 undecided, 1 warning\n");
    assert_contains(run.err,
                    "rows.csv:2: the column 'seconds' is not judged (2 times, first here)");
}
