/* Tables and JSON of queries and claims, as they get saved and typed. */
#include "tests/support/support.h"

#include "exact/decimal.h"
#include "oracle/check/claim.h"

#define CLEAN "(0.5, 0) (3, 2.25) 4.125; (1, -2) (30, 4) none; "

/* Each row as it was understood, or its line and its error. */
static const char *rows_of(const char *options, const char *text)
{
    const taut_claims *claims = claims_of(context_with(options), text);
    taut_text out = {0};
    for (int i = 0; i < claims->rows.count; i++) {
        const taut_claim *row = &claims->rows.at[i];
        if (row->error || row->answer_error) {
            taut_text_format(&out, "%d: %s; ", row->line,
                             row->error ? row->error : row->answer_error);
            continue;
        }
        taut_xy_add_exact(&out, &row->s);
        taut_text_add_char(&out, ' ');
        taut_xy_add_exact(&out, &row->t);
        taut_text_add(&out, row->denies_path ? " none" : " ");
        if (row->has_length)
            taut_decimal_add_exact(&out, &row->length);
        taut_text_add(&out, "; ");
    }
    return keep_text(&out);
}

static const char *refusal_of_rows(const char *text)
{
    taut_context *context = context_with("");
    taut_claims *claims = NULL;
    assert_int_equal(taut_claims_parse(&claims, context, text, strlen(text), "rows"),
                     TAUT_BAD_INPUT);
    return taut_context_message(context);
}

TEST(every_kind_of_table_gives_the_clean_rows)
{
    static const char *const files[] = {
        "sx,sy,tx,ty,length\n0.5,0,3,2.25,4.125\n1,-2,30,4,inf\n",
        "0.5,0,3,2.25,4.125\n1,-2,30,4,-1",
        "\xef\xbb\xbfSX, SY, TX, TY, Length\r\n\r\n0.5, 0, 3, 2.25, 4.125\r\n,,,,\r\n1, -2, 30, 4, "
        "NULL\r\n",
        "Run 7 of 2024-05-01,,,,\n\nsx,sy,tx,ty,length\r0.5,0,3,2.25,4.125,\r1,-2,30,4,Infinity\r",
        "Results\n0.5\t0\t3\t2.25\t4.125\n# no path:\n1\t-2\t30\t4\t-1.0\n",
        "cost;goal_y;Goal X;note;start.y;StartX (m)\n4,125;2,25;3;a, b;0;0,5\nNone;4;30;;-2;1\n",
        "sep=;\n0,5;0;3;2,25;4,125\n1;-2;30;4;inf\n",
        "  x1  y1  x2    y2  dist\n 0.5   0   3  2.25 4.125\n   1  -2  30     4   inf\n",
        "0,5 0 3 2,25 4,125\n1 -2 30 4 inf\n",
        "x0|y0|x1|y1|len\n0.5|0|3|2.25|4.125\n1|-2|30|4|inf\n",
        "# tx ty sx sy length\n3 2.25 5.0e-01 0 4.125\n30 4 1 -2 inf\n",
        "\"id\",\"sx\",\"sy\",\"tx\",\"ty\",\"length\"\n\"a\n\"\"b\"\"\",\"0,5\",\"0\",\"3\",\"2,"
        "25\",\"4,125\"\nc,1,-2,30,4,inf\n",
        "sx,sy,tx,ty,length,cost\n0.5,0,3,2.25,4.125,9\nsx,sy,tx,ty,length,cost\n1,\xe2\x88\x92"
        "2,30\xc2\xa0,4,inf,9\n",
        "# sx, sy, tx, ty, length\n0.5,0,3,2.25,4.125 # short\n1,-2,30,4,inf\n",
        "# columns: id tx ty sx sy length\na;3;2.25;0.5;0;4.125\n#2;30;4;1;-2;inf\n",
        "0.5 0 3 2.25 4.125 # a b\n#9 9 9 9 9\n1 -2 30 4 inf\n",
        "| sx | sy | tx | ty | length |\n|---|---|---|---|--:|\n| 0.5 | 0 | 3 | 2.25 | 4.125 "
        "|\n|1|-2|30|4|inf|\n",
        "{\"s\":[0.5,0],\"t\":[3,2.25],\"length\":4.125},\n{\"s\":[1,-2],\"t\":[30,4],\"length\":"
        "null},\n",
        "0.5,0,3,2.25,4.125,ok\n1,-2,30,4,inf,L\xe9man\n",
        "version 1\n0\tmy map.map\t9\t9\t0.5\t0\t3\t2.25\t4.125\n0\tmy "
        "map.map\t9\t9\t1\t-2\t30\t4\t-1\n",
        "Version 1.0\n0 a.map 9 9 0.5 0 3 2.25 4.125\n0 a.map 9 9 1 -2 30 4 -1\n",
        "0,a.map,9,9,0.5,0,3,2.25,4.125\n0,a.map,9,9,1,-2,30,4,-1\n",
        "{\"s\":[0.5,0],\"t\":[3,2.25],\"length\":4.125}\n\n# "
        "c\n{\"query\":\"path\",\"s\":[1,-2],\"t\":[30,4],\"length\":null}\n",
        "{\"S\":[\"1/"
        "2\",0],\"T\":{\"x\":3,\"y\":2.25},\"Length\":{\"approx\":4.125}}\n{\"s\":[1,-2],\"t\":[30,"
        "4],\"length\":Infinity}",
        "[\n {\"s\": [0.5, 0],\n  \"t\": [3, 2.25], \"length\": 4.125},\n {\"s\": [1, -2], \"t\": "
        "[30, 4], \"path\": []}\n]\n",
    };
    for (int i = 0; i < TAUT_COUNT_OF(files); i++)
        if (strcmp(rows_of("", files[i]), CLEAN) != 0)
            fail_msg("%s\nfrom %s", rows_of("", files[i]), files[i]);
}

TEST(an_ambiguous_table_is_refused_with_its_cause)
{
    static const char *const cases[][2] = {
        {"a,b,c,d,e\n0,0,3,3,4\n", "rows:1: this looks like a header, but its names are unknown"},
        {"sx,sy,tx,why,length\n0,0,3,3,4\n", "rows:1: the header has no column for ty"},
        {"sx,x1,sy,tx,ty\n0,0,3,3,4\n", "several columns for sx"},
        {"7,0,0,3,3,4.5\n", "a header that names those columns"},
        {"0,5,0,0,3,3,4,5\n", "a header that names those columns"},
        {"version 1\n0 0 3 3 4\n", "rows:2: expected rows of 'bucket map"},
        {"sx,sy,tx,ty,length\n", "no rows"},
        {"\n# nothing\n", "no rows"},
        {"[\n{\"s\":[0,0],\n", "cut short"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++)
        assert_contains(refusal_of_rows(cases[i][0]), cases[i][1]);
}

TEST(a_mark_that_may_group_thousands_needs_to_be_named)
{
    const char *quoted = "0,0,3,3,\"1,234\"\n", *mixed = "0,5;0;3;3;1.234\n";
    assert_contains(rows_of("", quoted), "'1,234' has a decimal mark or a thousands separator");
    assert_contains(rows_of("decimal=comma", quoted), " 1.234;");
    assert_contains(rows_of("decimal=point", quoted), "thousands separators");
    assert_contains(rows_of("", mixed), "'1.234' has a decimal mark or");
    assert_contains(rows_of("", "0;0;3;3;1.234,5\n"), "thousands separators");
    assert_contains(rows_of("", "0;0;3;3;1,234\n"), " 1.234;");
}

TEST(a_bad_row_costs_only_itself)
{
    assert_string_equal(
        rows_of("", "0,0,x,3,4\n1,1,2,2,5\n1,1,2\n1,1,2,2,nan\n1,1,2,2,4,5\n1,1,2,2,\n"),
        "1: 'x' is not a number; (1, 1) (2, 2) 5; 3: this row has no ty; "
        "4: 'nan' is not a finite number; 5: this row has 6 fields, but line 2 has 5; "
        "6: this row has no length; ");
    const char *rows = rows_of(
        "", "{\"s\":[0,0],\n{\"s\":[1,1],\"t\":[2,2],\"length\":5}\n{\"s\":[1,1]}\n"
            "{\"query\":\"x\"}\nhello\n{\"s\":[1,1],\"t\":[2,2],\"length\":null,\"path\":[[1,1]]}");
    assert_contains(rows, "1: the JSON ends too early; is it cut short?; (1, 1) (2, 2) 5; 3: the "
                          "key \"t\" is missing; 4: the query");
    assert_contains(rows, "5: bad JSON");
    assert_contains(rows, "6: the length says that there is no path");
    assert_contains(rows_of("", "1,1,2,2,5\nsx,sy,tx,ty,length\n1,1,2,2,5\n"),
                    "1: this row of numbers stands above");
    assert_contains(rows_of("", "sx,sy,tx,ty,cost,dist\n1,1,2,2,5,6\n"),
                    "several columns that could be the length");
}

TEST(numbers_round_a_claims_coordinates_but_not_its_length)
{
    assert_string_equal(rows_of("numbers=f32", "0.1,0,1,1,0.1\n"),
                        "(0.100000001490116119384765625, 0) (1, 1) 0.1; ");
}

TEST(no_part_of_a_claim_is_passed_over_in_silence)
{
    assert_contains(rows_of("", "{\"s\":[0,0],\"t\":[3,0],\"length\":99,\"visible\":true}"),
                    "\"length\" would not be judged");
    rows_of("", "sx,sy,tx,ty,length,path\n0,0,3,3,4,\"[[0,0],[3,3]]\"\n");
    assert_contains(notes(), "the column 'path' is not judged");
}
