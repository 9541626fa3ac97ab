/* path and visible, against the exact reference. */
#include "tests/outputs/commands.h"

enum { BITS = 400 };

void compare_path_members(const example *e, const value *v, const char *s, const char *t)
{
    MPFR_DECL_INIT(length, BITS);
    long ties = reference_path(length, e->exact, s, t);
    const value *real = get(v, "length"), *path = get(v, "path");
    expect_json(get(v, "ties"), "%ld", ties);
    expect(real, ties ? encloses(real, length) : is_word(real, "null"));
    expect(path, ties ? is_shortest(e, path, point_of_text(s), point_of_text(t), true)
                      : path->count == 0);
}

const value *compare_feature(const value *feature, const char *geometry)
{
    expect_json(get(feature, "type"), "'Feature'");
    if (geometry)
        expect_json(get(get(feature, "geometry"), "type"), "'%s'", geometry);
    else
        expect_json(get(feature, "geometry"), "null");
    return get(get(feature, "geometry"), "coordinates");
}

typedef struct {
    const char *wkt, *s, *t;
    int most; /* paths to list; 0 without "all" */
} query;

static void compare_path(const example *e, const query *q, const value *v, bool is_feature)
{
    MPFR_DECL_INIT(length, BITS);
    long ties = reference_path(length, e->exact, q->s, q->t);
    point s = point_of_text(q->s), t = point_of_text(q->t);
    bool is_cut = q->most && ties > q->most;
    const value *members = is_feature ? get(v, "properties") : v, *paths = get(v, "paths");
    expect_json(get(members, "s"), "[%s]", q->s);
    expect_json(get(members, "t"), "[%s]", q->t);
    expect_json(get(members, "partial"), "%s", is_cut ? "true" : "");
    if (is_feature) {
        const value *approx = get(members, "length");
        expect(approx,
               ties ? number_of(approx) == mpfr_get_d(length, MPFR_RNDN) : is_word(approx, "null"));
        expect_json(get(members, "ties"), "%ld", ties);
        paths = compare_feature(v, !ties ? NULL : q->most ? "MultiLineString" : "LineString");
    } else {
        compare_path_members(e, v, q->s, q->t);
    }
    if (is_cut)
        expect(paths, paths->count == 1 && is_shortest(e, paths->at, s, t, true));
    else if (q->most)
        expect(paths, lists_paths(e, paths, s, t, true));
    else if (is_feature && ties)
        expect(paths, is_shortest(e, paths, s, t, true));
}

/* Alone, as a row of a batch, and as a row that is stopped. */
static void compare_query(const query *q, taut_format as)
{
    bool is_feature = as == TAUT_FORMAT_GEOJSON;
    const char *command = is_feature ? "path/geojson" : "path";
    const example *e =
        example_of(q->most ? format("digits=60 all max-paths=%d", q->most) : "", q->wkt);
    taut_status status =
        taut_write_path(capture(as), e->context, path_of(e->context, e->domain, q->s, q->t));
    compare_path(e, q, output_of(e, command, status, q->most == 1 ? TAUT_STOPPED : TAUT_OK),
                 is_feature);

    const taut_claims *rows =
        claims_of(e->context, format("\n{\"id\":\"A\",\"s\":[%s],\"t\":[%s]}", q->s, q->t));
    for (int stop = 0; stop < 2; stop++) {
        stop_at_call(e, stop);
        taut_batch_paths(&(taut_tally){0}, capture(as), e->context, e->domain, rows);
        const value *all = parsed(command, written(), e->input);
        const value *row = is_feature ? element(get(all, "features"), 0) : all;
        const value *members = is_feature ? get(row, "properties") : row;
        expect_json(get(all, "type"), "%s", is_feature ? "'FeatureCollection'" : "");
        expect_json(get(members, "line"), "2");
        expect_json(get(members, "id"), "'A'");
        if (stop)
            expect_json(members, "{'line':2,'id':'A','partial':true}");
        else
            compare_path(e, q, row, is_feature);
        if (stop && is_feature)
            compare_feature(row, NULL);
    }
}

/* The reference sees from a as far as the point, and no farther. Rings are counted as in the file.
 */
void compare_obstruction(const example *e, const value *v, point a, point b)
{
    const value *at = get(v, "at"), *edge = get(v, "edge");
    point p = point_of(at), from = point_of(element(edge, 0)), to = point_of(element(edge, 1));
    const char *start = text_inside(e, a);
    point beyond = between(p, b, 1.0 / 1024);
    expect(at, is_on_segment(e, p, a, b) && reference_visible(e->exact, start, text_inside(e, p)) &&
                   !reference_visible(e->exact, start, format("%.17g,%.17g", beyond.x, beyond.y)));
    expect_json(get(v, "kind"), "'%s'",
                vertex_at(e, p) < 0    ? "edge"
                : is_inside(e, beyond) ? "pinch"
                                       : "vertex");
    const char *name = "none";
    for (int i = 0, ring = 0, first = 0; i < e->edge_count; i++) {
        const point *ends = e->edges[i];
        if ((is_same(e, ends[0], from) && is_same(e, ends[1], to)) ||
            (is_same(e, ends[0], to) && is_same(e, ends[1], from)))
            name = format("%s, edge %d", ring ? format("hole %d", ring) : "outer ring", i - first);
        if (is_same(e, ends[1], e->edges[first][0])) {
            first = i + 1;
            ring++;
        }
    }
    expect(edge, edge->count == 2 && is_on_segment(e, p, from, to));
    expect(get(v, "edge_name"), strstr(word_of(get(v, "edge_name")), name));
}

static void compare_sights(void)
{
    static const char *const cases[][4] = {
        {"", FRAME, "0,1", "3,1"},
        {"", FRAME, "0,0", "3,2.5"},
        {"", FRAME, "0,0", "3,3"},
        {"", "POLYGON ((0 0, 5 0, 5 1, 1 1, 1 3, 0 3, 0 0))", "0,3", "4,0"},
        {"pinch=blocked", TOUCHING_HOLES, "1,3", "3,1"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        const example *e = example_of(cases[i][0], cases[i][1]);
        const char *s = cases[i][2], *t = cases[i][3];
        taut_status status = taut_write_visible(capture(TAUT_FORMAT_JSON), e->context, e->domain,
                                                xy_of(e->context, s), xy_of(e->context, t));
        const value *v = output_of(e, "visible", status, TAUT_OK);
        bool sees = reference_visible(e->exact, s, t);
        expect_json(get(v, "visible"), "%s", sees ? "true" : "false");
        if (!sees)
            compare_obstruction(e, get(v, "witness"), point_of_text(s), point_of_text(t));
    }
}

static void release_view(void *view)
{
    taut_view_free(view);
}

/* The reference sees what is just inside each side of the polygon, and nothing just outside it. */
static void compare_view(const char *options, const char *wkt, const char *s, taut_format as)
{
    const example *e = example_of(options, wkt);
    taut_view *view = NULL;
    assert_int_equal(taut_view_find(&view, e->context, e->domain, xy_of(e->context, s)), TAUT_OK);
    bool is_feature = as == TAUT_FORMAT_GEOJSON;
    const value *v =
        output_of(e, is_feature ? "visible/geojson" : "visible",
                  taut_write_view(capture(as), e->context, keep(view, release_view)), TAUT_OK);
    const value *ring = is_feature ? element(compare_feature(v, "Polygon"), 0) : get(v, "polygon");
    const value *vertices = get(is_feature ? get(v, "properties") : v, "vertices");
    expect_json(get(v, "clipped"), "%s", e->is_unbounded ? "true" : "");
    int seen = 0;
    for (int i = 0; i < e->vertex_count; i++)
        seen += reference_visible(e->exact, s, text_inside(e, e->vertices[i]));
    expect_count(vertices, seen);
    EACH (vertex, vertices)
        expect(vertex, vertex_at(e, point_of(vertex)) >= 0 &&
                           reference_visible(e->exact, s, text_inside(e, point_of(vertex))));
    for (int i = 0; i < 2 * (ring->count - is_feature); i++) {
        point a = point_of(&ring->at[i / 2]), b = point_of(&ring->at[(i / 2 + 1) % ring->count]);
        point p = moved_left(between(a, b, 0.5), a, b, i % 2 ? 1e-9 : -1e-9);
        bool is_far = e->is_unbounded && (p.x < e->low.x - 0.1 || p.x > e->high.x + 0.1 ||
                                          p.y < e->low.y - 0.1 || p.y > e->high.y + 0.1);
        expect(ring, reference_visible(e->exact, s, format("%.17g,%.17g", p.x, p.y)) == i % 2 ||
                         (is_far && i % 2 == 0));
    }
    expect(ring,
           is_same(e, point_of(ring->at), point_of(element(ring, ring->count - 1))) == is_feature);
}

/* The program writes this where the library gives no result. It has no callback to set, but a limit
 * of 0 has always run out. A path's search is too short to look at that. */
static void compare_stopped_commands(void)
{
    put_file("frame.wkt", FRAME);
    for (int i = 0; i < 2; i++) {
        const char *command = i ? "farthest" : "map";
        run_result run =
            shell("taut %s frame.wkt --from 0,0 --time-limit 0 --format json", command);
        assert_int_equal(run.exit_code, 3);
        expect_json(parsed(command, run.out, FRAME),
                    "{'partial':true,'undecided':[{'kind':'stopped'}]}");
    }
}

void compare_paths(void)
{
    static const query queries[] = {{TRIANGLE_HOLE, "1,2.5", "16,11", 0},
                                    {TOUCHING_HOLES, "0,0", "4,4", 9},
                                    {FRAME, "0,0", "3,3", 1},
                                    {ISLANDS, "0,0", "3,1", 0}};
    for (int i = 0; i < 2 * TAUT_COUNT_OF(queries); i++)
        compare_query(&queries[i / 2], i % 2 ? TAUT_FORMAT_GEOJSON : TAUT_FORMAT_JSON);
    compare_sights();
    compare_view("", TRIANGLE_HOLE, "2,3", TAUT_FORMAT_JSON);
    compare_view("", TRIANGLE_HOLE, "2,3", TAUT_FORMAT_GEOJSON);
    compare_view("obstacles", ISLANDS, "1.5,0.25", TAUT_FORMAT_JSON);
    compare_stopped_commands();
}
