/* The formats of domains, and files as they get saved and typed. */
#include "tests/support/support.h"

#define OUTER "[[0,0],[3,0],[3,3],[0,3]]"
#define HOLE "[[1,1],[1,2],[2,2],[2,1]]"
#define GEOJSON "{\"type\":\"Polygon\",\"coordinates\":[" OUTER "," HOLE "]}"
#define MESH_VERTICES(more)                                                                        \
    "0 0" more "3 0" more "3 3" more "0 3" more "1 1" more "2 1" more "2 2" more "1 2" more
#define MESH_2                                                                                     \
    "mesh\n2\n8 4\n" MESH_VERTICES(" 1 -1\n") "4 0 1 5 4 3 -1 1 -1\n4 1 2 6 5 0 -1 2 -1\n4 2 3 7 " \
                                              "6 1 -1 3 -1\n4 3 0 4 7 2 -1 0 -1\n"

/* The frame in every format. */
static const char *const clean_files[] = {
    FRAME "\n",
    "SRID=4326;MULTIPOLYGON(((0 0,3 0,3 3,0 3,0 0),\n(1 1,1 2,2 2,2 1,1 1)))\n",
    GEOJSON "\n",
    "{\"type\":\"FeatureCollection\",\n\"features\":[{\"type\":\"Feature\",\"properties\":{\"a\":"
    "\"#1 // x\"},\n"
    "\"geometry\":{\"type\":\"MultiPolygon\",\"coordinates\":[[" OUTER "," HOLE "]]}}]}\n",
    MESH_2,
    "mesh\n3\n8 5\n" MESH_VERTICES(
        "\n") "1 4 1 2 6 5 4 0 2 -5\n1 4 2 3 7 6 1 0 3 -5\n"
              "1 4 3 4 8 7 2 0 4 -5\n1 4 4 1 5 8 3 0 1 -5\n0 4 5 6 7 8 -4 -1 -2 -3\n",
    "type octile\nheight 3\nwidth 4\nmap\n...@\n.T.W\n.G.S\n",
    "[SCALE]\n0.5\n[BORDER]\n0 0\n6 0\n6 6\n0 6\n[OBSTACLE]\n2 2\n2 4\n4 4\n4 2\n",
    "//Outer boundary of the polygon\n0 0\n3 0\n3 3\n0 3\n///\n1 1\n1 2\n2 2\n2 1\n",
    "{\"type\":\"CGSHOP2023_Instance\",\"outer_boundary\":[{\"x\":0,\"y\":0},{\"x\":3,\"y\":0},\n"
    "{\"y\":3,\"x\":3},{\"x\":0,\"y\":3}],\"holes\":[[{\"x\":1,\"y\":1},{\"x\":1,\"y\":2},\n"
    "{\"x\":2,\"y\":2},{\"x\":2,\"y\":1}]]}\n",
    "{\"boundary\":" OUTER ",\n\"holes\":[" HOLE "]}\n",
    "id,WKT,name\n1,\"" FRAME "\",Polygon (north)\n",
};

static void assert_bytes_are_frame(const char *bytes, size_t size)
{
    taut_context *context = context_with("");
    taut_domain *domain = NULL;
    if (taut_domain_parse(&domain, context, bytes, size, "map") != TAUT_OK)
        fail_msg("%s\nin %s", taut_context_message(context), bytes);
    const char *wkt = wkt_of(context, domain);
    taut_domain_free(domain);
    assert_string_equal(wkt, FRAME);
}

static void assert_is_frame(const char *text)
{
    assert_bytes_are_frame(text, strlen(text));
}

static const char *with_line_ends(const char *text, const char *line_end)
{
    taut_text out = {0};
    for (; *text; text++)
        taut_text_add(&out, *text == '\n' ? line_end : (char[]){*text, '\0'});
    return keep_text(&out);
}

TEST(every_format_is_recognised_with_any_line_end_blank_lines_and_comments)
{
    static const char *const line_ends[] = {"\n",     "\r\n",    "\r",
                                            "\r\r\n", " \t\n\n", "\n# a polygon\n"};
    for (int i = 0; i < TAUT_COUNT_OF(clean_files); i++) {
        for (int j = 0; j < TAUT_COUNT_OF(line_ends); j++)
            assert_is_frame(with_line_ends(format("\n%s", clean_files[i]), line_ends[j]));
        assert_bytes_are_frame(clean_files[i], strlen(clean_files[i]) - 1);
    }
}

TEST(every_format_is_read_in_any_letter_case)
{
    for (int i = 0; i < 2 * TAUT_COUNT_OF(clean_files); i++) {
        char *text = format("%s", clean_files[i / 2]);
        for (char *at = text; *at; at++)
            if (taut_is_letter(*at))
                *at = (char)(taut_lower(*at) - (i % 2 ? 'a' - 'A' : 0));
        assert_is_frame(text);
    }
}

TEST(every_format_is_read_in_utf_16_and_32_with_or_without_a_mark)
{
    for (int i = 0; i < TAUT_COUNT_OF(clean_files); i++) {
        assert_is_frame(format("\xef\xbb\xbf%s", clean_files[i]));
        for (int variant = 0; variant < 8; variant++) {
            int width = variant & 1 ? 4 : 2, big_endian = variant & 2, marked = variant >= 4;
            taut_text bytes = {0};
            for (int at = -marked; at < (int)strlen(clean_files[i]); at++) {
                unsigned code = at < 0 ? 0xfeff : (unsigned char)clean_files[i][at];
                for (int byte = 0; byte < width; byte++)
                    taut_text_add_char(&bytes,
                                       (char)(code >> 8 * (big_endian ? width - 1 - byte : byte)));
            }
            size_t size = bytes.size;
            assert_bytes_are_frame(keep_text(&bytes), size);
        }
    }
}

TEST(names_in_a_legacy_code_page_do_no_harm)
{
    assert_is_frame(
        "{\"type\":\"Feature\",\"properties\":{\"name\":\"L\xe9man\"},\"geometry\":" GEOJSON "}");
    assert_contains(notes(), "WINDOWS-1252");
    assert_is_frame("{\"name\":\"\x95\x5c\",\"boundary\":" OUTER ",\"holes\":[" HOLE "]}");
    assert_is_frame("nom;g\xe9om\xe9trie\nL\xe9man \x81;" FRAME "\n");
}

TEST(z_and_m_values_are_dropped_with_a_warning)
{
    static const char *const files[] = {
        "POLYGON Z ((0 0 5, 3 0 5, 3 3 5, 0 3 5), (1 1 0, 1 2 0, 2 2 0, 2 1 0))",
        "POLYGONM((0 0 5, 3 0 5, 3 3 nan, 0 3 5), (1 1 0, 1 2 0, 2 2 0, 2 1 0))",
        "POLYGON ZM ((0 0 5 1, 3 0 5 1, 3 3 5 1, 0 3 5 1), (1 1 0 1, 1 2 0 1, 2 2 0 1, 2 1 0 1))",
        "{\"type\":\"Polygon\",\"coordinates\":[[[0,0,7],[3,0,7],[3,3,7],[0,3,7]]," HOLE "]}"};
    for (int i = 0; i < TAUT_COUNT_OF(files); i++) {
        assert_is_frame(files[i]);
        assert_contains(notes(), "Z and M values are dropped");
    }
}

TEST(geometries_without_area_are_left_out_with_a_warning)
{
    static const char *const files[] = {
        "GEOMETRYCOLLECTION (POINT (1 2), " FRAME ")",
        "[{\"type\":\"Feature\",\"geometry\":null}," GEOJSON "]",
        "{\"type\":\"GeometryCollection\",\"geometries\":[{\"type\":\"Point\"}," GEOJSON "]}",
        "wkt\n\"" FRAME "\"\n\"LINESTRING (0 0, 1 1)\"\n",
        "id,wkt\n1,\"" FRAME "\"\n2,\n",
        "id,wkt\n1,\"" FRAME "\"\n#2,\"" FRAME "\"\n"};
    for (int i = 0; i < TAUT_COUNT_OF(files); i++) {
        assert_is_frame(files[i]);
        assert_contains(notes(), "left out");
    }
}

TEST(tables_of_wkt_are_read_as_exported_or_typed)
{
    assert_is_frame("Lakes of 2024\n\nname\tgeom\nA, B\t" FRAME "\n");
    assert_is_frame("7;SRID=4326;" FRAME ";1,5\n");
    assert_is_frame(FRAME ",lake\n");
    assert_is_frame("id,phone,bounds,WKT\n1,(555) 123-4567,\"((0, 0), (3, 3))\",\"" FRAME "\"\n");
    assert_is_frame("(2019),\"" FRAME "\"\n");
    assert_is_frame("polygon,name\n\"" FRAME "\",lake\n");
    assert_is_frame("type,centre,geometry\nlake,POINT (1 1),\"" FRAME "\"\n");
    assert_is_frame("a,wkt\n\"two\nlines, \"\"quoted\"\"\",\"POLYGON ((0 0, 3 0, 3 3, 0 3),\n(1 1, "
                    "1 2, 2 2, 2 1))\"");
}

TEST(json_may_have_comments_and_trailing_commas)
{
    assert_is_frame("/* a\nb */ {\"boundary\": " OUTER ", // c\n\"x\": NaN, \"holes\": [" HOLE
                    ",],}");
}

TEST(a_malformed_file_is_refused_with_its_line_and_cause)
{
    static const char *const cases[][2] = {
        {"", "empty"},
        {"hello", "map:1: expected a domain"},
        {"\x1f\x8b\x08", "compressed"},
        {"POLYGON ((0 0, 3 0,\n3 NaN))", "map:2: 'NaN' is not a finite number"},
        {"POLYGON ((0 0, 1e999999999 0, 3 3))", "exponent past the limit"},
        {"POLYGON ((0 0, 3 0 3 3, 0 3))", "vertex 1 has 4 coordinates, not 2"},
        {"POLYGON ((0,5 0, 3 0, 3 3))", "expected a space and a y coordinate"},
        {"POLYGON (0 0, 3 0, 3 3)", "expected '(' to start a ring"},
        {FRAME ", (5 5, 6 5, 6 6))", "expected POLYGON"},
        {"{\"type\":\"Polygon\",\n\"coordinates\":[[[0,0],\n[1]]]}", "map:3: expected a point"},
        {"{\"type\":\"Polygon\",\n\"coordinates\":[[[0,0] [1,1]]]}", "map:2: bad JSON"},
        {"{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1,NaN],[1,1]]]}", "not a finite number"},
        {"{\"type\":\"Polygon\",\"coordinates\":[],\"Coordinates\":[]}", "stands twice"},
        {"{\"type\":\"Topology\"}", "no type 'Topology'"},
        {"mesh 4 3 1", "version must be from 2 to 3"},
        {"mesh 2 3 1 0 0 0 1 0 0 0 1 0\n3 0 1 3 -1 -1 -1",
         "map:2: a face's vertex must be from 0 to 2"},
        {"mesh 2 3 1 0 0 0 1 0 0 0 1 0\n3 0 2 1 -1 -1 -1", "counter-clockwise"},
        {"mesh 2 4 2 0 0 0 1 0 0 1 1 0 0 1 0\n3 0 1 2 1 -1 -1\n3 0 2 3 -1 -1 -1",
         "map:2: face 0 has face 1"},
        {"mesh 2 4 2 0 0 0 1 0 0 1 1 0 0 1 0\n3 0 1 2 -1 -1 -1\n3 0 2 3 -1 -1 -1", "runs along"},
        {"mesh 2 999999999 1", "number of vertices"},
        {MESH_2 "3 0 1 2", "expected the end"},
        {"type octile\nheight 2\nwidth 2\nmap\n..\n.?\n", "map:6: column 1 has an unknown terrain"},
        {"type octile\nheight 2\nwidth 2\nmap\n..\n...\n", "map:6: the width is 2"},
        {"type octile\nheight 1\nwidth 1\nmap\n@\n", "no polygon"},
        {"[BORDER]\n0 0\n3 0\n3 3\n[OBSTACEL]\n", "map:5: expected [SCALE]"},
        {"0 0\n3,5 0,5\n3 3\n", "map:2: expected one vertex"},
        {"id,wkt\n1,\"POLYGN ((0 0, 1 0, 1 1))\"\n2,\"" FRAME "\"\n", "map:2: expected POLYGON"},
        {"a,b\n\"" FRAME "\",\"" FRAME "\"\n", "several columns look like WKT"},
        {"a,b\n1,\"MultiSurface (Polygon ((0 0,2 0,2 2)))\"\n2,\"" FRAME "\"\n",
         "map:2: expected POLYGON"},
        {"id,geometry,bbox\n1,,\"" FRAME "\"\n", "no column of WKT"},
    };
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++)
        assert_contains(refusal_of("", cases[i][0]), cases[i][1]);
    assert_contains(refusal_of("input-format=mesh", FRAME), "expected 'mesh'");
    assert_contains(refusal_of("input-format=cgshop", GEOJSON), "outer_boundary");
}

/* The lists of points have no end mark, so a cut between two lines cannot show. */
TEST(a_file_cut_anywhere_is_refused)
{
    for (int i = 0; i < TAUT_COUNT_OF(clean_files); i++) {
        const char *file = clean_files[i];
        size_t whole = file[0] == 'i' ? (size_t)(strrchr(file, '"') - file) : strlen(file) - 1;
        for (size_t size = 0; file[0] != '[' && file[0] != '/' && size < whole; size++)
            refusal_of("", format("%.*s", (int)size, file));
    }
}

TEST(deep_nesting_is_refused)
{
    static const char *const openings[] = {"[", "{\"a\":", "(", "GEOMETRYCOLLECTION("};
    for (int i = 0; i < TAUT_COUNT_OF(openings); i++) {
        taut_text text = {0};
        taut_text_add(&text, i == 2 ? "POLYGON " : "");
        for (int depth = 0; depth < 1000000; depth++)
            taut_text_add(&text, openings[i]);
        assert_contains(refusal_of("", keep_text(&text)), i == 2 ? "expected a point" : "nesting");
    }
}

TEST(a_gap_that_does_not_separate_rings_is_a_warning)
{
    domain_of(context_with(""), "0 0\n9 0\n9 9\n0 9\n\n# hole\n4 6\n6 6\n6 4\n4 4\n");
    assert_contains(notes(), "map:7: the same ring goes on here");
}
