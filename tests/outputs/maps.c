/* map and farthest, against the brute force at their vertices and on both sides of their edges. */
#include "oracle/base/context.h"
#include "tests/outputs/commands.h"
#include "tests/support/pairs.h"

typedef struct {
    const example *e;
    point s;
    const value *vertices, *edges, *cells;
} map;

static point end_of(const map *m, const value *edge, const char *end)
{
    return point_of(get(element(m->vertices, index_of(get(edge, end))), "point"));
}

/* How much longer the path to p by the edge's first root is than that by its last. */
static double length_difference(const map *m, const value *edge, point p)
{
    const value *roots = get(edge, "roots");
    point a = point_of(element(roots, 0)), b = point_of(element(roots, roots->count - 1));
    return shortest(m->e, m->s, a).length + length_of(a, p) - shortest(m->e, m->s, b).length -
           length_of(b, p);
}

/* The difference is monotone along a ray from a root, so Newton's method finds the bisector there.
 */
static point point_along(const map *m, const value *edge, double share)
{
    point p = between(end_of(m, edge, "from"), end_of(m, edge, "to"), share);
    point root = point_of(element(get(edge, "roots"), 0));
    for (int i = 0; i < 8 && fabs(length_difference(m, edge, p)) > m->e->tolerance / 1e4; i++) {
        double difference = length_difference(m, edge, p);
        p = between(p, root,
                    1e-6 * difference /
                        (difference - length_difference(m, edge, between(p, root, 1e-6))));
    }
    return p;
}

static point point_beside(const map *m, const value *edge, int side)
{
    return moved_left(point_along(m, edge, 0.47), point_along(m, edge, 0.46),
                      point_along(m, edge, 0.48), side * 1e6 * m->e->tolerance);
}

/* -1 for the source, and -2 outside. */
static int root_at(const map *m, point p)
{
    return is_inside(m->e, p) ? shortest(m->e, m->s, p).roots[0] : -2;
}

static int cell_root(const map *m, int cell)
{
    point root = point_of(get(element(m->cells, cell), "root"));
    return cell < 0 ? -2 : is_same(m->e, root, m->s) ? -1 : vertex_at(m->e, root);
}

static void compare_edge(const map *m, const value *edge)
{
    const example *e = m->e;
    const value *roots = get(edge, "roots"), *kind = get(edge, "kind");
    point p = point_along(m, edge, 0.47);
    int obstacle_edge = edge_at(e, p);
    expect(roots, lists_roots(e, roots, m->s, p));
    expect_json(kind, "'%s'",
                obstacle_edge >= 0 ? "boundary"
                : shortest(e, m->s, p).passes_vertex &&
                        is_on_segment(e, end_of(m, edge, "from"), point_of(roots->at), p)
                    ? "extension"
                    : "bisector");
    expect_json(get(edge, "edge"), "%s", obstacle_edge >= 0 ? format("%d", obstacle_edge) : "");
    for (int i = 0; i < 2; i++) {
        const char *end = i ? "to" : "from";
        point at = end_of(m, edge, end);
        expect(get(edge, end),
               obstacle_edge >= 0
                   ? is_on_segment(e, at, e->edges[obstacle_edge][0], e->edges[obstacle_edge][1])
               : is_word(kind, "extension") ? is_equal(e, left_of(point_of(roots->at), p, at), 0)
                                            : is_equal(e, length_difference(m, edge, at), 0));
        const value *cell = get(edge, i ? "right" : "left");
        int root = m->cells->count ? root_at(m, point_beside(m, edge, i ? -1 : 1)) : -2;
        if (cell->text || root != -2)
            expect(cell, cell_root(m, index_of(cell)) == root);
    }
}

static int degree_of(const map *m, int vertex)
{
    int degree = 0;
    EACH (edge, m->edges)
        degree += (index_of(get(edge, "from")) == vertex) + (index_of(get(edge, "to")) == vertex);
    return degree;
}

/* A vertex that is not the domain's is fixed by its edges, on each of which it has been found. */
static void compare_vertex(const map *m, const value *vertex)
{
    const example *e = m->e;
    int index = (int)(vertex - m->vertices->at);
    point p = point_of(get(vertex, "point"));
    shortest_paths all = shortest(e, m->s, p);
    bool is_given = index < e->vertex_count;
    expect(get(vertex, "point"),
           is_given ? vertex_at(e, p) == index
                    : is_same(e, p, m->s) || degree_of(m, index) >= (m->cells->count ? 3 : 2));
    expect(get(vertex, "distance"), is_equal(e, number_of(get(vertex, "distance")), all.length));
    expect(get(vertex, "roots"), lists_roots(e, get(vertex, "roots"), m->s, p));
    expect_json(get(vertex, "ties"), "%d", all.count);
    expect_json(get(vertex, "vertex"), "%s", is_given ? format("%d", index) : "");
    expect_json(get(vertex, "edge"), "%s",
                !is_given && edge_at(e, p) >= 0 ? format("%d", edge_at(e, p)) : "");
}

static const char *root_name(int root)
{
    return root < 0 ? "s" : format("%d", root);
}

/* Its edges are all that have it beside them, end to end. Returns its entry in the signature. */
static const char *compare_cell(const map *m, int index)
{
    const value *cell = element(m->cells, index), *sides = get(cell, "edges");
    point root = point_of(get(cell, "root"));
    expect(get(cell, "distance"),
           is_equal(m->e, number_of(get(cell, "distance")), shortest(m->e, m->s, root).length));
    int count = 0, first = -1, last = -1;
    EACH (edge, m->edges)
        count += (index_of(get(edge, "left")) == index) + (index_of(get(edge, "right")) == index);
    expect_count(sides, count);
    const char *entry = root_name(cell_root(m, index));
    EACH (side, sides) {
        const value *edge = element(m->edges, index_of(side));
        bool is_left = index_of(get(edge, "left")) == index;
        int from = index_of(get(edge, is_left ? "from" : "to"));
        expect(side,
               (is_left || index_of(get(edge, "right")) == index) && (last < 0 || from == last));
        expect(get(cell, "root"),
               root_at(m, point_beside(m, edge, is_left ? 1 : -1)) == cell_root(m, index));
        first = first < 0 ? from : first;
        last = index_of(get(edge, is_left ? "to" : "from"));
        const char *beyond =
            root_name(cell_root(m, index_of(get(edge, is_left ? "right" : "left"))));
        entry = get(edge, "edge")->text
                    ? format("%se%s", entry, get(edge, "edge")->text)
                    : format("%s%c%s", entry, is_word(get(edge, "kind"), "bisector") ? 'b' : 'x',
                             beyond);
    }
    expect(sides, first == last);
    return entry;
}

static int by_text(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

/* The roots along each obstacle edge are the brute force's, at many points of it. */
static const char *boundary_signature(const map *m)
{
    enum { STEPS = 200 };
    const char *text = tree_signature(m->e, m->s);
    for (int obstacle_edge = 0; obstacle_edge < m->e->edge_count; obstacle_edge++) {
        for (int i = 0, last = -2; i < STEPS; i++) {
            int root = root_at(m, between(m->e->edges[obstacle_edge][0],
                                          m->e->edges[obstacle_edge][1], (i + 0.4142) / STEPS));
            if (root != last)
                text = format("%s%s%s", text,
                              i               ? ">"
                              : obstacle_edge ? ","
                                              : ";e:",
                              root_name(root));
            last = root;
        }
    }
    return text;
}

static bool is_degenerate(const map *m, const char *kind, int index)
{
    const example *e = m->e;
    if (strcmp(kind, "tied-vertex") == 0)
        return index < e->vertex_count && shortest(e, m->s, e->vertices[index]).count > 1;
    if (strcmp(kind, "high-degree") == 0)
        return degree_of(m, index) > 3;
    const value *edge = element(m->edges, index), *roots = get(edge, "roots");
    point p = point_along(m, edge, 0.47), from = end_of(m, edge, "from"),
          to = end_of(m, edge, "to");
    shortest_paths all = shortest(e, m->s, p);
    bool is_extension = false, has_area = true;
    EACH (root, roots) {
        point r = point_of(root), near = length_of(r, from) < length_of(r, to) ? from : to;
        for (int v = 0; v < e->vertex_count; v++)
            is_extension |= !is_same(e, r, e->vertices[v]) &&
                            is_on_segment(e, e->vertices[v], r, near) &&
                            is_on_segment(e, near, r, p);
    }
    for (int i = 0; i < all.root_count; i++)
        has_area &= all.roots[i] == root_at(m, point_beside(m, edge, 1)) ||
                    all.roots[i] == root_at(m, point_beside(m, edge, -1));
    if (strcmp(kind, "straight-bisector") == 0)
        return is_word(get(edge, "kind"), "bisector") && is_on_segment(e, p, from, to);
    if (strcmp(kind, "extension-to-vertex") == 0)
        return is_extension && edge_at(e, p) < 0 && vertex_at(e, to) >= 0;
    if (strcmp(kind, "extension-along-edge") == 0)
        return is_extension && edge_at(e, p) >= 0;
    if (strcmp(kind, "bisector-along-extension") == 0)
        return is_extension && all.root_count > 1;
    return !has_area;
}

/* Each is listed wherever its definition holds, and nowhere else. */
static void compare_degeneracies(const map *m, const value *list)
{
    static const char *const kinds[] = {"tied-vertex",          "high-degree",
                                        "straight-bisector",    "extension-to-vertex",
                                        "extension-along-edge", "bisector-along-extension",
                                        "zero-area-cell"};
    int count = 0;
    for (int kind = 0; kind < TAUT_COUNT_OF(kinds); kind++)
        for (int i = 0; i < (kind < 2 ? m->vertices : m->edges)->count; i++)
            if (is_degenerate(m, kinds[kind], i)) {
                const char *wanted =
                    format("{'kind':'%s','%s':%d}", kinds[kind], kind < 2 ? "vertex" : "edge", i);
                const value *found = list;
                EACH (it, list)
                    found = strcmp(it->text, wanted) == 0 ? it : found;
                expect_json(found, "%s", wanted);
                count++;
            }
    expect_count(list, count);
}

static void compare_head(const value *v, const char *s, taut_targets targets)
{
    expect_json(get(v, "s"), "[%s]", s);
    expect_json(get(v, "targets"), "'%c'", targets == TAUT_TARGETS_BOUNDARY ? 'b' : 'p');
    expect_count(get(v, "undecided"), 0);
}

static const value *compare_collection(const value *v, const char *s)
{
    expect_json(get(v, "type"), "'FeatureCollection'");
    expect_json(element(get(v, "features"), 0),
                "{'type':'Feature','properties':{'kind':'source'},'geometry':{'type':'Point','"
                "coordinates':[%s]}}",
                s);
    return get(v, "features");
}

/* The difference changes by 2 a unit at most, so a chord's middle shows how far it is from the
 * curve.
 */
static void compare_map_features(const map *m, const value *v, const char *s, double error)
{
    const example *e = m->e;
    const value *features = compare_collection(v, s);
    expect(get(v, "flattening_error"), number_of(get(v, "flattening_error")) == error);
    expect_count(features, 1 + m->cells->count + m->edges->count);
    for (int i = 0; i < m->cells->count; i++) {
        const value *feature = element(features, 1 + i), *cell = &m->cells->at[i];
        expect_json(get(feature, "properties"), "{'kind':'cell','cell':%d,'root':%s,'distance':%s}",
                    i, get(cell, "root")->text, get(get(cell, "distance"), "approx")->text);
        const value *ring = element(compare_feature(feature, "Polygon"), 0);
        expect(ring,
               ring->count > 3 && strcmp(ring->at[0].text, ring->at[ring->count - 1].text) == 0);
        for (int j = 1; j < ring->count; j++) {
            point a = point_of(&ring->at[j - 1]), b = point_of(&ring->at[j]),
                  p = between(a, b, 0.5);
            expect(ring, root_at(m, moved_left(p, a, b, error)) == cell_root(m, i) &&
                             root_at(m, moved_left(p, a, b, -error)) != cell_root(m, i));
        }
    }
    for (int i = 0; i < m->edges->count; i++) {
        const value *feature = element(features, 1 + m->cells->count + i), *edge = &m->edges->at[i];
        expect_json(get(feature, "properties"), "{'kind':%s,'roots':%s}", get(edge, "kind")->text,
                    get(edge, "roots")->text);
        const value *line = compare_feature(feature, "LineString");
        expect(line, length_of(point_of(element(line, 0)), end_of(m, edge, "from")) <= error &&
                         length_of(point_of(element(line, line->count - 1)),
                                   end_of(m, edge, "to")) <= error);
        for (int j = 1; j < line->count; j++)
            expect(line, fabs(length_difference(
                             m, edge,
                             between(point_of(&line->at[j - 1]), point_of(&line->at[j]), 0.5))) <=
                             2 * error + e->tolerance);
    }
}

/* In general position it also compares the whole signature, and the GeoJSON. */
static void compare_map(const char *wkt, const char *s, taut_targets targets, bool is_general)
{
    const example *e = example_of("flatten=0.001", wkt);
    const taut_map *found = map_at(e, point_of_text(s), targets);
    const value *v =
        output_of(e, "map", taut_write_map(capture(TAUT_FORMAT_JSON), e->context, found), TAUT_OK);
    const map m = {e, point_of_text(s), get(v, "vertices"), get(v, "edges"), get(v, "cells")};
    compare_head(v, s, targets);
    expect_count(get(v, "tree"), e->vertex_count);
    for (int i = 0; i < e->vertex_count; i++) {
        const value *branch = element(get(v, "tree"), i);
        expect(get(branch, "vertex"), vertex_at(e, point_of(get(branch, "vertex"))) == i);
        expect(get(branch, "roots"), lists_roots(e, get(branch, "roots"), m.s, e->vertices[i]));
    }
    EACH (vertex, m.vertices)
        compare_vertex(&m, vertex);
    EACH (edge, m.edges)
        compare_edge(&m, edge);
    compare_degeneracies(&m, get(v, "degeneracies"));
    const char *entries[MOST_POINTS], *signature = is_general ? boundary_signature(&m) : NULL;
    for (int i = 0; i < m.cells->count; i++)
        entries[i] = compare_cell(&m, i);
    if (!is_general)
        return;
    qsort((void *)entries, (size_t)m.cells->count, sizeof *entries, by_text);
    for (int i = 0; i < m.cells->count; i++)
        signature = format("%s%s%s", signature, i ? "," : ";c:", entries[i]);
    expect_json(get(v, "signature"), "'%s'", signature);
    taut_status status = taut_write_map(capture(TAUT_FORMAT_GEOJSON), e->context, found);
    compare_map_features(&m, output_of(e, "map/geojson", status, TAUT_OK), s, 0.001);
}

/* No sample is farther, and the points are all those of the map's vertices that are as far. */
void compare_farthest_members(const example *e, const value *v, point s, taut_targets targets)
{
    int count = 0;
    double most = farthest_distance(&count, e, s, targets);
    points samples = samples_of(e, targets == TAUT_TARGETS_BOUNDARY);
    for (int i = 0; i < samples.count; i++)
        most = fmax(most, shortest(e, s, samples.at[i]).length);
    expect(get(v, "value"), is_equal(e, number_of(get(v, "value")), most));
    expect_count(get(v, "points"), count);
    EACH (it, get(v, "points")) {
        shortest_paths all = shortest(e, s, point_of(it));
        expect(it, is_equal(e, all.length, most));
        expect(get(it, "roots"), lists_roots(e, get(it, "roots"), s, point_of(it)));
        expect_json(get(it, "ties"), "%d", all.count);
    }
}

static void release_farthest(void *farthest)
{
    taut_farthest_free(farthest);
}

static const value *farthest_of(const example *e, const char *s, taut_targets targets,
                                taut_format as)
{
    taut_farthest *farthest = NULL;
    assert_int_equal(
        taut_farthest_find(&farthest, e->context, e->domain, xy_of(e->context, s), targets),
        TAUT_OK);
    taut_status status =
        taut_write_farthest(capture(as), e->context, keep(farthest, release_farthest));
    return output_of(e, as == TAUT_FORMAT_JSON ? "farthest" : "farthest/geojson", status, TAUT_OK);
}

static void compare_farthest(const char *wkt, const char *s, taut_targets targets,
                             const char *degeneracies)
{
    const example *e = example_of("", wkt);
    const value *v = farthest_of(e, s, targets, TAUT_FORMAT_JSON), *list = get(v, "points");
    compare_head(v, s, targets);
    compare_farthest_members(e, v, point_of_text(s), targets);
    expect_json(get(v, "degeneracies"), "[%s]", degeneracies);
    const value *features = compare_collection(farthest_of(e, s, targets, TAUT_FORMAT_GEOJSON), s);
    expect_count(features, 1 + list->count);
    for (int i = 0; i < list->count; i++) {
        const value *feature = element(features, 1 + i), *at = compare_feature(feature, "Point");
        expect_json(get(feature, "properties"), "{'kind':'farthest','distance':%s}",
                    get(get(v, "value"), "approx")->text);
        expect(at, is_same(e, point_of(at), point_of(&list->at[i])));
    }
}

/* The pinch (0, 0) is 1 from the source, and its far wedge a whole way round. */
static void compare_limit(const char *wkt, double distance, const char *paths, const char *tied)
{
    const example *e = example_of("pinch=blocked", wkt);
    const value *v = farthest_of(e, "1,0", TAUT_TARGETS_DOMAIN, TAUT_FORMAT_JSON);
    const char *zero = "{'approx':0,'lo':'0','hi':'0','exact':'0'}";
    expect(get(v, "value"), is_equal(e, number_of(get(v, "value")), distance));
    expect_json(get(v, "points"), "[{'x':%s,'y':%s,%s}]", zero, zero, paths);
    expect_json(get(v, "degeneracies"),
                "[{'kind':'limit-at-pinch','point':0},%s{'kind':'high-degree','point':0}]", tied);
}

/* As if the time that a writer gets after a stop had passed. */
static bool end_writing(void *context)
{
    ((taut_context *)context)->stop.grace = 0;
    return true;
}

/* A map that says it is cut has fewer vertices than the library counts. */
static void compare_cut(void)
{
    const example *e = example_of("", TRIANGLE_HOLE);
    const taut_map *found = map_at(e, (point){2, 3}, TAUT_TARGETS_DOMAIN);
    taut_context_on_interrupt(e->context, end_writing, e->context);
    taut_status status = taut_write_map(capture(TAUT_FORMAT_JSON), e->context, found);
    const value *v = output_of(e, "map", status, TAUT_STOPPED);
    bool is_cut = (size_t)get(v, "vertices")->count < taut_map_count(found, TAUT_MAP_VERTICES);
    expect_json(get(v, "undecided"), "[%s]", is_cut ? "{'kind':'output-cut'}" : "");
    expect_json(get(v, "partial"), "%s", is_cut ? "true" : "");
}

void compare_maps(void)
{
    static const char *const degenerate[][2] = {
        {FRAME, "0,0"},
        {FRAME, "0,1"},
        {TOUCHING_HOLES, "1,3"},
        {"POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (2 2, 4 1, 5 2.5, 2 2), (5 5, 4 7, 3 6, 5 5))",
         "1,1"},
        {"POLYGON ((-8 -8, 8 -8, 8 8, -8 8, -8 -8), (-2 4, -3 4, 0 5, -2 4), (-3 5, -1 6, -3 8, -3 "
         "5))",
         "0,4"}};
    const char *three_holes = case_domain("three_triangles");
    compare_map(TRIANGLE_HOLE, "2,3", TAUT_TARGETS_DOMAIN, true);
    compare_map(TRIANGLE_HOLE, "2,3", TAUT_TARGETS_BOUNDARY, true);
    compare_map(three_holes, "40,20", TAUT_TARGETS_DOMAIN, false);
    for (int i = 0; i < TAUT_COUNT_OF(degenerate); i++)
        compare_map(degenerate[i][0], degenerate[i][1], TAUT_TARGETS_DOMAIN, false);

    compare_cut();
    compare_farthest(TRIANGLE_HOLE, "2,3", TAUT_TARGETS_BOUNDARY, "");
    compare_farthest(FRAME, "0,0", TAUT_TARGETS_DOMAIN, "{'kind':'tied-vertex','point':0}");
    compare_farthest(FRAME, "1.5,0", TAUT_TARGETS_DOMAIN, "{'kind':'several-points'}");
    compare_farthest(case_domain("rooms"), "-30000,1", TAUT_TARGETS_DOMAIN, "");
    compare_limit(CORRIDOR, hypot(7, 1) + 14 + hypot(1, 8), "'roots':[[1,8]],'ties':1", "");
    compare_limit("POLYGON ((0 0, 9 0, 9 22, -3 22, -3 8, 0 0), (0 0, 8 1, 8 21, 0 21, 3 8, 0 0), "
                  "(-1 9, 0 10, 1 9, -1 9))",
                  hypot(7, 1) + 28 + hypot(1, 12) + hypot(1, 9), "'roots':[[-1,9],[1,9]],'ties':2",
                  "{'kind':'tied-vertex','point':0},");
}
