/* info and convert. */
#include "tests/outputs/commands.h"

static const value *info_of(const example *e, taut_status wanted)
{
    return output_of(e, "info", taut_write_info(capture(TAUT_FORMAT_JSON), e->context, e->domain),
                     wanted);
}

static void compare_counts(void)
{
    static const char *const cases[][3] = {
        {"", "POLYGON ((0 0, 1 0, 2 0, 2 1.5, 0 0))",
         "'bounded':true,'pinch':'open','vertices':4,'edges':4,'holes':0,'components':1,'pinches':"
         "0,"
         "'bounds':[[0,0],[2,1.5]],'degeneracies':[{'kind':'collinear','points':[[0,0],[1,0],[2,0]]"
         "}]"},
        {"pinch=blocked", TOUCHING_HOLES,
         "'bounded':true,'pinch':'blocked','vertices':11,'edges':12,'holes':1,'components':1,'"
         "pinches':1,"
         "'bounds':[[0,0],[4,4]],'degeneracies':[{'kind':'pinch','points':[[2,2]]}]"},
        {"obstacles", FRAME,
         "'bounded':false,'pinch':'open','vertices':8,'edges':8,'holes':1,'components':2,'pinches':"
         "0,"
         "'bounds':[[0,0],[3,3]],'degeneracies':[]"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++)
        expect_json(info_of(example_of(cases[i][0], cases[i][1]), TAUT_OK),
                    "{'valid':true,'format':'wkt',%s}", cases[i][2]);
}

static void compare_formats(void)
{
    static const char *const files[][2] = {
        {"geojson", "{\"type\":\"Polygon\",\"coordinates\":[[[0,0],[1,0],[0,1]]]}"},
        {"mesh", "mesh\n3\n3 1\n0 0\n1 0\n0 1\n1 3 1 2 3 0 0 0\n"},
        {"map", "type octile\nheight 1\nwidth 1\nmap\n.\n"},
        {"trivis", "[SCALE]\n1\n[BORDER]\n0 0\n1 0\n0 1\n"},
        {"visilibity", "//outer\n0 0\n1 0\n0 1\n"},
        {"cgshop", "{\"outer_boundary\":[[0,0],[1,0],[0,1]],\"holes\":[]}"},
        {"extremitypathfinder", "{\"boundary\":[[0,0],[1,0],[0,1]],\"holes\":[]}"},
        {"csv", "id;WKT\n1;POLYGON ((0 0, 1 0, 0 1))\n"}};
    for (int i = 0; i < TAUT_COUNT_OF(files); i++) {
        example e = {.input = files[i][1], .context = context_with("")};
        e.domain = domain_of(e.context, e.input);
        const value *info = info_of(&e, TAUT_OK);
        expect_json(get(info, "format"), "'%s'", files[i][0]);
        expect_json(get(info, "bounds"), "[[0,0],[1,1]]");
    }
}

/* The obstacle edges at p, and the changes of root on a small circle round it. An extension with
 * one root on both its sides counts too. */
static int degree_at(const example *e, point s, point p)
{
    enum { STEPS = 720 };
    int degree = 0, last = 0;
    double radius = 1e6 * e->tolerance;
    for (int i = 0; i <= STEPS; i++) {
        double angle = 2 * M_PI * (i + 0.3) / STEPS;
        point q = {p.x + radius * cos(angle), p.y + radius * sin(angle)};
        int root = is_inside(e, q) ? shortest(e, s, q).roots[0] : -2;
        degree += i > 0 && root != last;
        last = root;
    }
    shortest_paths all = shortest(e, s, p);
    for (int i = 0; vertex_at(e, p) >= 0 && i < all.root_count; i++) {
        point root = all.roots[i] < 0 ? s : e->vertices[all.roots[i]];
        point q = between(p, root, -radius / length_of(p, root));
        point left = moved_left(q, p, q, radius / 100), right = moved_left(q, p, q, -radius / 100);
        degree += is_inside(e, left) && is_inside(e, right) &&
                  shortest(e, s, left).roots[0] == shortest(e, s, right).roots[0] &&
                  shortest(e, s, left).roots[0] != all.roots[i];
    }
    return degree;
}

static void compare_witness(const example *e, const value *it)
{
    const value *kind = get(it, "kind"), *number = get(it, "assumption"), *list = get(it, "points");
    point a = point_of(element(list, 0)), b = point_of(element(list, 1)),
          c = point_of(element(list, 2));
    if (is_word(kind, "high-degree")) {
        point s = point_of(get(it, "s"));
        int degree = degree_at(e, s, point_of(get(it, "point"))), assumption = index_of(number);
        expect(number, assumption == 1   ? vertex_at(e, s) >= 0
                       : assumption == 2 ? edge_at(e, s) >= 0
                                         : assumption == 3 && edge_at(e, s) < 0);
        expect(get(it, "degree"), index_of(get(it, "degree")) == degree);
        expect(kind, degree > assumption + 2);
        expect(get(it, "s"), degree > assumption + 2);
        expect(get(it, "point"), degree > assumption + 2);
    } else if (is_word(kind, "tied-paths")) {
        const value *paths = get(it, "paths");
        expect_json(number, "4");
        expect(list, list->count == 2 && vertex_at(e, a) >= 0 && vertex_at(e, b) >= 0);
        expect(kind, shortest(e, a, b).count > 1);
        expect(paths, paths->count == 2 && strcmp(paths->at[0].text, paths->at[1].text) != 0);
        EACH (path, paths)
            expect(path, is_shortest(e, path, a, b, true));
    } else {
        expect_json(number, "5");
        expect_json(kind, "'collinear'");
        expect(list, list->count == 3 && vertex_at(e, a) >= 0 && vertex_at(e, b) >= 0 &&
                         vertex_at(e, c) >= 0 && is_equal(e, left_of(a, b, c), 0) &&
                         !is_same(e, a, c) && !is_same(e, b, c));
    }
}

/* Whether an assumption holds, as far as the vertices and samples show. */
static bool seems_to_hold(const example *e, int assumption)
{
    bool holds = true;
    for (int i = 0; assumption > 3 && i < e->vertex_count; i++) {
        for (int j = 0; j < i; j++) {
            holds &= assumption != 4 || shortest(e, e->vertices[i], e->vertices[j]).count < 2;
            for (int k = 0; assumption == 5 && k < j; k++)
                holds &= !is_equal(e, left_of(e->vertices[i], e->vertices[j], e->vertices[k]), 0);
        }
    }
    points sources = samples_of(e, assumption < 3);
    for (int i = 0; assumption <= 3 && i < sources.count; i += 3) {
        point s = sources.at[i + (assumption == 2)];
        const taut_map *map = map_at(e, s, TAUT_TARGETS_DOMAIN);
        int degrees[4 * MOST_POINTS] = {0};
        for (size_t j = 0; j < taut_map_count(map, TAUT_MAP_EDGES); j++) {
            taut_map_edge edge = taut_map_edge_at(map, j);
            holds &= ++degrees[edge.from] <= assumption + 2 && ++degrees[edge.to] <= assumption + 2;
        }
    }
    return holds;
}

/* An assumption is false just if it has a witness, and unknown only if the test was stopped.
 * Returns the calls of the interrupt callback. */
static int compare_general_position(const char *wkt, int stop)
{
    const example *e = example_of("general-position", wkt);
    const int *calls = stop_at_call(e, stop);
    const value *info = info_of(e, stop ? TAUT_STOPPED : TAUT_OK);
    stop_at_call(e, 0);
    expect_json(get(info, "partial"), "%s", stop ? "true" : "");
    for (int assumption = 1; assumption <= 5; assumption++) {
        const value *status = get(get(info, "assumptions"), format("%d", assumption));
        bool fails = false;
        EACH (it, get(info, "degeneracies")) {
            if (index_of(get(it, "assumption")) == assumption) {
                compare_witness(e, it);
                fails = true;
            }
        }
        expect(status, fails                     ? is_word(status, "false")
                       : is_word(status, "true") ? seems_to_hold(e, assumption)
                                                 : stop && is_word(status, "null"));
    }
    return *calls;
}

static void compare_conversions(void)
{
    static const char *const cases[][2] = {
        {"POLYGON ((0 0, 9 0, 0 9, 0 0), (1 1, 1 2.5, 2 1, 1 1))",
         "{'type':'Polygon','coordinates':[[[0,0],[9,0],[0,9],[0,0]],[[1,1],[1,2.5],[2,1],[1,1]]]"
         "}"},
        {ISLANDS, "{'type':'MultiPolygon','coordinates':[[[[0,0],[1,0],[1,1],[0,1],[0,0]]],"
                  "[[[2,0],[3,0],[3,1],[2,1],[2,0]]]]}"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        const example *e = example_of("", cases[i][0]);
        taut_status status = taut_write_domain(capture(TAUT_FORMAT_GEOJSON), e->context, e->domain);
        expect_json(output_of(e, "convert", status, TAUT_OK), "%s", cases[i][1]);
    }
}

void compare_domains(void)
{
    compare_counts();
    compare_formats();
    compare_conversions();
    int calls = compare_general_position(TRIANGLE_HOLE, 0);
    compare_general_position(TRIANGLE_HOLE, 1);
    compare_general_position(TRIANGLE_HOLE, calls / 2);
    compare_general_position(FRAME, 0);
    compare_general_position(TOUCHING_HOLES, 0);
    compare_general_position("POLYGON ((0 0, 2 0, 2 1, 3 1, 3 0, 7 0, 7 1, 4 1, 4 2, 6 2, 6 3, 7 "
                             "3, 7 4, 0 4, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1))",
                             0);
}
