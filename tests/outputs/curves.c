/* decompose, with the source anywhere. The GeoJSON gives points on the curves, at which the causes
 * and the cells of the JSON are compared; so each of the two is held against the other too. */
#include "tests/outputs/commands.h"

#include "oracle/decomposition/decomposition.h"

#define FLATTENING_ERROR 0.001

typedef struct {
    const example *e;
    const char *which;
    const taut_decomposition *found;
    const value *json, *vertices, *curves, *cells, *features;
} subdivision;

static const value *written_as(const subdivision *p, taut_format as, taut_status wanted)
{
    return output_of(p->e, as == TAUT_FORMAT_JSON ? "decompose/domain" : "decompose/geojson",
                     taut_write_decomposition(capture(as), p->e->context, p->found), wanted);
}

taut_subdivision *half_settled(const example *e, taut_plane_request request)
{
    taut_subdivision *all = taut_subdivide(e->context, &request, NULL, (taut_shard){1, 2});
    for (int i = 0; i < all->columns * all->columns; i++)
        if (all->tiles[i].state == TAUT_TILE_OPEN)
            all->tiles[i].state = TAUT_TILE_UNDECIDED;
    taut_subdivision_assemble(all);
    return all;
}

/* It is partial by that stop or, without one, by half_settled. */
static subdivision subdivision_of(const char *wkt, const char *which, int stop, bool is_partial)
{
    subdivision p = {.e = example_of("flatten=0.001", wkt), .which = which};
    stop_at_call(p.e, stop);
    taut_decomposition *found = decomposition_in(p.e, which);
    if (is_partial && !stop) {
        taut_plane_request request = found->subdivision->request;
        taut_subdivision_free(found->subdivision);
        found->subdivision = half_settled(p.e, request);
    }
    p.found = found;
    p.json = written_as(&p, TAUT_FORMAT_JSON, is_partial ? TAUT_STOPPED : TAUT_OK);
    p.vertices = get(p.json, "vertices");
    p.curves = get(p.json, "curves");
    p.cells = get(p.json, "cells");
    const value *collection =
        written_as(&p, TAUT_FORMAT_GEOJSON, is_partial ? TAUT_STOPPED : TAUT_OK);
    p.features = get(collection, "features");
    expect_json(get(p.json, "case"), "'%s'", which);
    expect_json(get(p.json, "partial"), "%s", is_partial ? "true" : "");
    expect_json(get(collection, "partial"), "%s", is_partial ? "true" : "");
    expect_json(get(collection, "type"), "'FeatureCollection'");
    expect_json(get(collection, "flattening_error"), "0.001");
    expect_count(p.features, p.cells->count + p.curves->count);
    return p;
}

static bool is_in_a_box(const subdivision *p, point s, double margin)
{
    EACH (it, get(p->json, "undecided")) {
        point low = point_of(element(get(it, "box"), 0)),
              high = point_of(element(get(it, "box"), 1));
        if (low.x - margin <= s.x && s.x <= high.x + margin && low.y - margin <= s.y &&
            s.y <= high.y + margin)
            return true;
    }
    return false;
}

static const value *line_of(const subdivision *p, int curve)
{
    return compare_feature(element(p->features, p->cells->count + curve), "LineString");
}

static bool is_cell_of(const subdivision *p, const value *cell, point s)
{
    if (!is_inside(p->e, s))
        return is_word(cell, "null");
    return is_word(get(element(p->cells, index_of(cell)), "signature"),
                   signature_at(p->e, s, p->which));
}

static bool is_touching(const subdivision *p, const value *curve)
{
    const value *left = get(curve, "left"), *right = get(curve, "right");
    return !is_word(left, "null") && !is_word(right, "null") &&
           is_word(get(element(p->cells, index_of(left)), "signature"),
                   word_of(get(element(p->cells, index_of(right)), "signature")));
}

/* The cells beside it are those just past the flattening error, or nearer if a cell is thin. */
static void compare_curve(const subdivision *p, int index)
{
    static const char *const kinds[] = {"alignment", "vertex-tie",          "extension-tie",
                                        "three-way", "extension-three-way", "four-way",
                                        NULL};
    const example *e = p->e;
    const value *curve = &p->curves->at[index], *causes = get(curve, "causes"),
                *line = line_of(p, index);
    point a = point_of(element(line, (line->count - 1) / 2)),
          b = point_of(element(line, (line->count + 1) / 2));
    point s = line->count > 2 ? a : between(a, b, 0.5);
    bool is_obstacle_edge = edge_at(e, between(a, b, 0.5)) >= 0;
    int first = TAUT_COUNT_OF(kinds) - 1;
    EACH (cause, causes) {
        compare_cause(e, cause, s, 4 * FLATTENING_ERROR);
        compare_cause(e, cause, between(a, b, 0.5), 4 * FLATTENING_ERROR);
        int kind = taut_span_find(taut_span_of(word_of(get(cause, "kind"))), kinds);
        first = kind >= 0 && kind < first ? kind : first;
    }
    if (is_obstacle_edge)
        expect_count(causes, 0);
    const char *kind = is_obstacle_edge || !kinds[first] ? "boundary" : kinds[first];
    expect_json(get(curve, "kind"), "'%s'", kind);
    /* The examples' touching curves are straight, and have a middle that doubles hold. */
    const char *own = is_touching(p, curve) ? format("'%s'", signature_at(e, s, p->which)) : "";
    expect_json(get(curve, "signature"), "%s", own);
    expect_json(get(element(p->features, p->cells->count + index), "properties"),
                "{'kind':'%s','curve':%d%s%s}", kind, index, *own ? ",'signature':" : "", own);
    for (int i = 0; i < 2; i++) {
        const value *end = get(curve, i ? "to" : "from"), *cell = get(curve, i ? "right" : "left");
        point tip = point_of(element(line, i ? line->count - 1 : 0));
        point vertex = point_of(get(element(p->vertices, index_of(end)), "point"));
        bool holds = is_word(end, "null") ? is_in_a_box(p, tip, FLATTENING_ERROR)
                                          : length_of(vertex, tip) <= FLATTENING_ERROR;
        expect(end, holds);
        expect(line, holds);
        holds = false;
        for (int halvings = 0; !holds && halvings < 20; halvings++)
            holds = is_cell_of(
                p, cell,
                moved_left(s, a, b, ldexp(i ? -FLATTENING_ERROR : FLATTENING_ERROR, -halvings)));
        expect(cell, holds && !(*own && is_cell_of(p, cell, s)));
    }
}

/* It is on each of its curves, and each two in turn have a cell between them. */
static void compare_vertex(const subdivision *p, int index)
{
    const value *vertex = &p->vertices->at[index], *curves = get(vertex, "curves");
    point s = point_of(get(vertex, "point"));
    int count = 0;
    EACH (curve, p->curves)
        count += (index_of(get(curve, "from")) == index) + (index_of(get(curve, "to")) == index);
    expect_count(curves, count);
    expect(get(vertex, "point"), count > 2 || vertex_at(p->e, s) >= 0);
    for (int i = 0; i < curves->count; i++) {
        const value *own = element(p->curves, index_of(&curves->at[i]));
        const value *next = element(p->curves, index_of(&curves->at[(i + 1) % curves->count]));
        expect(&curves->at[i],
               index_of(get(own, index_of(get(own, "from")) == index ? "left" : "right")) ==
                   index_of(get(next, index_of(get(next, "from")) == index ? "right" : "left")));
        EACH (cause, get(own, "causes"))
            if (!get(cause, "paths")->text || get(cause, "vertex")->text)
                compare_cause(p->e, cause, s, p->e->tolerance);
    }
}

static void compare_sample(const subdivision *p, int index)
{
    const value *cell = &p->cells->at[index];
    point s = point_of(get(cell, "sample"));
    const char *signature = signature_at(p->e, s, p->which);
    expect(get(cell, "sample"), is_inside(p->e, s) && edge_at(p->e, s) < 0);
    expect_json(get(cell, "signature"), "'%s'", signature);
    expect_json(get(element(p->features, index), "properties"),
                "{'kind':'cell','cell':%d,'signature':'%s'}", index, signature);
}

/* Twice the signed area under a line. */
static double area_of(const value *line)
{
    double area = 0;
    for (int i = 1; i < line->count; i++) {
        point a = point_of(&line->at[i - 1]), b = point_of(&line->at[i]);
        area += a.x * b.y - a.y * b.x;
    }
    return area;
}

/* Its rings are all the curves that have it beside them, end to end; its polygon has their area. */
static void compare_cell(const subdivision *p, int index)
{
    const value *rings = get(&p->cells->at[index], "boundary");
    const value *polygon = compare_feature(element(p->features, index), "Polygon");
    int count = 0;
    double area = 0;
    EACH (curve, p->curves)
        count += (index_of(get(curve, "left")) == index) + (index_of(get(curve, "right")) == index);
    EACH (ring, rings) {
        for (int i = 0; i < ring->count; i++, count--) {
            const value *own = element(p->curves, index_of(&ring->at[i]));
            const value *next = element(p->curves, index_of(&ring->at[(i + 1) % ring->count]));
            bool is_left = index_of(get(own, "left")) == index;
            expect(
                &ring->at[i],
                (is_left || index_of(get(own, "right")) == index) &&
                    index_of(get(own, is_left ? "to" : "from")) ==
                        index_of(get(next, index_of(get(next, "left")) == index ? "from" : "to")));
            area += (is_left ? 1 : -1) * area_of(line_of(p, index_of(&ring->at[i])));
        }
    }
    expect(rings, count == 0);
    EACH (ring, polygon)
        area -= area_of(ring);
    expect(polygon, polygon->count == rings->count && fabs(area) < 1e-9);
}

static const value *location_of(const subdivision *p, const char *s, taut_status wanted)
{
    assert_int_equal(taut_context_set(p->e->context, "locate", s), TAUT_OK);
    return get(written_as(p, TAUT_FORMAT_JSON, wanted), "location");
}

static void compare_degeneracies(const subdivision *p)
{
    const char *wanted = "";
    for (int i = 0; i < p->curves->count; i++) {
        if (get(&p->curves->at[i], "causes")->count > 1)
            wanted = format("%s,{'kind':'coincident-curves','curve':%d}", wanted, i);
        if (is_touching(p, &p->curves->at[i]))
            wanted = format("%s,{'kind':'touching-curve','curve':%d}", wanted, i);
    }
    expect_json(get(p->json, "degeneracies"), "[%s]", wanted + (*wanted == ','));
    expect_count(get(p->json, "undecided"), 0);
}

static subdivision compare_subdivision(const char *wkt, const char *which)
{
    subdivision p = subdivision_of(wkt, which, 0, false);
    for (int i = 0; i < p.curves->count; i++)
        compare_curve(&p, i);
    for (int i = 0; i < p.vertices->count; i++)
        compare_vertex(&p, i);
    for (int i = 0; i < p.cells->count; i++) {
        compare_sample(&p, i);
        compare_cell(&p, i);
    }
    compare_degeneracies(&p);
    return p;
}

/* For a larger domain: the first curve of each kind with each kind of cause, and its start. */
static void compare_each_kind(const char *wkt)
{
    subdivision p = subdivision_of(wkt, "pp", 0, false);
    const char *kinds = "";
    EACH (curve, p.curves) {
        const char *kind = format("<%s", get(curve, "kind")->text);
        EACH (cause, get(curve, "causes"))
            kind = format("%s%s", kind, get(cause, "kind")->text);
        if (strstr(kinds, format("%s>", kind)))
            continue;
        kinds = format("%s%s>", kinds, kind);
        compare_curve(&p, (int)(curve - p.curves->at));
        compare_vertex(&p, index_of(get(curve, "from")));
    }
    compare_degeneracies(&p);
}

/* From (0, -3), the tip (4, 3) is 3 + 5 away by (0, 0), and 5 + 3 by (4, 0). */
static void compare_locations(void)
{
    subdivision p = compare_subdivision(
        "POLYGON ((-9 -8, 11 -7, 12 9, -8 10, -9 -8), (0 0, 4 3, 4 0, 0 0))", "tree-p");
    const value *cell = get(location_of(&p, "0.001,-3", TAUT_OK), "cell");
    expect(cell, is_cell_of(&p, cell, (point){0.001, -3}));
    const value *curve = get(location_of(&p, "0,-3", TAUT_OK), "curve"),
                *it = element(p.curves, index_of(curve));
    bool is_left = is_cell_of(&p, get(it, "left"), (point){0.001, -3});
    expect(curve, is_cell_of(&p, get(it, is_left ? "left" : "right"), (point){0.001, -3}) &&
                      is_cell_of(&p, get(it, is_left ? "right" : "left"), (point){-0.001, -3}));
    const value *vertex = get(location_of(&p, "4,3", TAUT_OK), "vertex");
    expect(vertex, is_same(p.e, point_of(get(element(p.vertices, index_of(vertex)), "point")),
                           (point){4, 3}));
}

/* What is listed is right, and what is not lies in a box: each sample is in one or has a cell. */
static void compare_partial(const char *wkt, int stop)
{
    subdivision p = subdivision_of(wkt, "tree-p", stop, true);
    const value *undecided = get(p.json, "undecided");
    expect(p.cells, p.cells->count > 0);
    for (int i = 0; i < p.curves->count; i++)
        compare_curve(&p, i);
    for (int i = 0; i < p.cells->count; i++) {
        compare_sample(&p, i);
        compare_feature(element(p.features, i), NULL);
    }
    points samples = samples_of(p.e, false);
    bool covers = true;
    point boxed = {NAN, NAN};
    for (int i = 3 * p.e->edge_count; i < samples.count; i++) {
        boxed = is_in_a_box(&p, samples.at[i], 0) ? samples.at[i] : boxed;
        covers &= is_in_a_box(&p, samples.at[i], 0) ||
                  strstr(p.cells->text, format("'%s'", tree_signature(p.e, samples.at[i])));
    }
    EACH (it, undecided) {
        expect_json(get(it, "kind"), "'%s'", stop ? "stopped" : "unsettled");
        expect(get(it, "box"), covers);
    }
    expect_json(location_of(&p, text_inside(p.e, boxed), TAUT_STOPPED), "null");
}

void compare_curves(void)
{
    compare_locations();
    compare_subdivision(FRAME, "pb");
    compare_each_kind("POLYGON ((-5 -5, 5 -5, 5 5, -5 5, -5 -5), (3 1, 4 3, 3 2, 3 1), (2 -1, 1 "
                      "-1, 5 -4, 2 -1))");
    compare_each_kind("POLYGON ((-12 0, 12 0, 0 30, -12 0), (-10 2, 0 3, 10 2, -10 2), (-9 3, -2 "
                      "5, -3 9, -9 3), (9 3, 2 5, 3 9, 9 3))");
    /* Only a source in line with the pinch sees a corner through that. */
    compare_subdivision("MULTIPOLYGON (((0 0, 4 -4, 4 4, 0 0)), ((0 0, -4 2, -4 -2, 0 0)))",
                        "tree-p");
    const example *e = example_of("", FRAME);
    const int *calls = stop_at_call(e, 0);
    decomposition_in(e, "tree-p");
    compare_partial(FRAME, *calls / 2);
    compare_partial(FRAME, 0);
}
