/* decompose, with the source on the boundary. */
#include <flint/fmpz_poly.h>
#include <flint/fmpz_poly_factor.h>

#include "oracle/decomposition/decomposition.h"
#include "tests/outputs/commands.h"
#include "tests/support/pairs.h"

enum { BITS = 2000, MOST_ENTRIES = 2 * MOST_POINTS };

taut_case case_named(const char *which)
{
    return (taut_case)taut_span_find(
        taut_span_of(which),
        (const char *const[]){"tree-b", "bb", "bp", "pb", "pp", "tree-p", NULL});
}

static void release_decomposition(void *decomposition)
{
    taut_decomposition_free(decomposition);
}

taut_decomposition *decomposition_in(const example *e, const char *which)
{
    taut_decomposition *found = NULL;
    assert_int_equal(taut_decomposition_find(&found, e->context, e->domain, case_named(which)),
                     TAUT_OK);
    stop_at_call(e, 0);
    return keep(found, release_decomposition);
}

const char *signature_at(const example *e, point s, const char *which)
{
    if (which[0] == 't')
        return tree_signature(e, s);
    return taut_map_signature(
        map_at(e, s, which[1] == 'b' ? TAUT_TARGETS_BOUNDARY : TAUT_TARGETS_DOMAIN));
}

/* Whether the line is that of an edge, and t is on the edge rather than beyond it. */
static bool is_on_obstacle_edge(const example *e, const value *line, point t, double tolerance)
{
    point a = point_of(element(line, 0)), b = point_of(element(line, 1));
    return edge_at(e, between(a, b, 0.5)) >= 0 &&
           length_of(a, t) + length_of(t, b) <= length_of(a, b) + tolerance;
}

point compare_cause(const example *e, const value *cause, point s, double tolerance)
{
    const value *kind = get(cause, "kind"), *pair = get(cause, "points");
    const value *paths = get(cause, "paths"), *lines = get(cause, "lines"),
                *vertex = get(cause, "vertex");
    point t = point_of(vertex);
    if (pair->text) {
        point a = point_of(element(pair, 0)), b = point_of(element(pair, 1));
        expect_json(kind, "'alignment'");
        expect(pair,
               vertex_at(e, a) >= 0 && vertex_at(e, b) >= 0 && fabs(left_of(a, b, s)) <= tolerance);
        return t;
    }
    if (vertex->text)
        expect(vertex, vertex_at(e, t) >= 0);
    else if (get(cause, "t")->count > 0)
        t = point_of(get(cause, "t"));
    else
        expect(paths, find_tie(&t, e, s, paths, lines) <= tolerance);
    double distance = shortest(e, s, t).length;
    EACH (path, paths) {
        expect(path, fabs(length_by(s, path, t) - distance) <= tolerance);
        for (const value *other = paths->at; other < path; other++)
            expect(path, strcmp(path->text, other->text) != 0);
    }
    EACH (line, lines)
        expect(line, fabs(left_of(point_of(element(line, 0)), point_of(element(line, 1)), t)) <=
                         tolerance);
    expect(kind, paths->count + lines->count + 2 * (vertex->count > 0) == 4);
    expect_json(kind, "'%s'",
                vertex->text                                              ? "vertex-tie"
                : paths->count == 2                                       ? "extension-tie"
                : paths->count == 4                                       ? "four-way"
                : is_on_obstacle_edge(e, element(lines, 0), t, tolerance) ? "three-way"
                                                                          : "extension-three-way");
    return t;
}

/* Squared, the ties are linear in (t, |r_0 t|). They are dependent if the rows, one for each
 * further path and for a line, have no volume. */
static bool is_dependent(const value *cause, point s)
{
    const value *paths = get(cause, "paths"), *line = element(get(cause, "lines"), 0);
    double rows[4][3] = {{0}};
    for (int i = 0; i < paths->count; i++) {
        const value *path = &paths->at[i];
        point root = path->count ? point_of(&path->at[path->count - 1]) : s;
        rows[i][0] = root.x;
        rows[i][1] = root.y;
        rows[i][2] = length_by(s, path, root);
    }
    for (int i = 3 * paths->count - 1; i >= 0; i--)
        rows[i / 3][i % 3] -= rows[0][i % 3];
    if (line->text) {
        point a = point_of(element(line, 0)), b = point_of(element(line, 1));
        rows[3][0] = b.y - a.y;
        rows[3][1] = a.x - b.x;
    }
    double volume = 0;
    for (int i = 0; i < 3; i++)
        volume += rows[1][i] * (rows[2][(i + 1) % 3] * rows[3][(i + 2) % 3] -
                                rows[2][(i + 2) % 3] * rows[3][(i + 1) % 3]);
    return fabs(volume) < 1e-9;
}

/* It is irreducible, and changes sign between the 40 digits of lo and hi. */
static bool is_minimal(const value *coefficients, const value *at)
{
    MPFR_DECL_INIT(x, BITS);
    MPFR_DECL_INIT(sum, BITS);
    MPFR_DECL_INIT(term, BITS);
    int signs = 1;
    for (int end = 0; end < 2; end++) {
        mpfr_set_str(x, word_of(get(at, end ? "hi" : "lo")), 10, end ? MPFR_RNDU : MPFR_RNDD);
        mpfr_set_zero(sum, 1);
        for (int i = coefficients->count; i-- > 0;) {
            mpfr_set_str(term, coefficients->at[i].text, 10, MPFR_RNDN);
            mpfr_fma(sum, sum, x, term, MPFR_RNDN);
        }
        signs *= fabs(mpfr_get_d(sum, MPFR_RNDN)) > 0 ? mpfr_sgn(sum) : 0;
    }
    const char *text = format("%d ", coefficients->count);
    EACH (coefficient, coefficients)
        text = format("%s %s", text, coefficient->text);
    fmpz_poly_t polynomial;
    fmpz_poly_factor_t factors;
    fmpz_poly_init(polynomial);
    fmpz_poly_factor_init(factors);
    fmpz_poly_set_str(polynomial, text);
    fmpz_poly_factor(factors, polynomial);
    bool is_irreducible = factors->num == 1 && factors->exp[0] == 1 && fmpz_is_one(&factors->c);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(polynomial);
    return signs <= 0 && is_irreducible;
}

/* The entries of one section of a signature. */
static int split(const char *entries[MOST_ENTRIES], const char *signature, char part)
{
    const char *at = strstr(signature, format("%c:", part));
    int count = 0;
    for (at = at ? at + 1 : ""; *at == ':' || *at == ','; at += 1 + strlen(entries[count++]))
        entries[count] = format("%.*s", (int)strcspn(at + 1, ",;"), at + 1);
    return count;
}

/* The entries of "c" that one signature has and the other lacks are those under the key, in the
 * changes from the first on. Returns how many they are. */
static int compare_cell_changes(const value *list, int first, const char *key,
                                const char *signature, const char *other)
{
    const char *own[MOST_ENTRIES], *others[MOST_ENTRIES];
    int count = split(own, signature, 'c'), other_count = split(others, other, 'c');
    int lacking = 0, listed = 0, nulls = 0;
    for (int i = 0; i < count; i++) {
        bool stays = false;
        for (int j = 0; j < other_count; j++)
            stays |= strcmp(own[i], others[j]) == 0;
        lacking += !stays;
        for (int j = first; !stays && j < list->count; j++)
            listed += is_word(get(&list->at[j], key), own[i]);
    }
    for (int j = first; j < list->count; j++)
        nulls += is_word(get(&list->at[j], key), "null");
    for (int j = first; j < list->count; j++) {
        expect_json(get(&list->at[j], "part"), "'c'");
        expect(get(&list->at[j], key), listed == lacking && first + listed + nulls == list->count);
    }
    return lacking;
}

static void compare_change(const value *list, const char *before, const char *after,
                           const char *key)
{
    const char *first[MOST_ENTRIES], *second[MOST_ENTRIES];
    int count = 0;
    for (const char *part = "ve"; *part; part++) {
        int entries = split(first, before, *part), others = split(second, after, *part);
        for (int i = 0; i < entries && i < others; i++)
            if (strcmp(first[i], second[i]) != 0)
                expect_json(element(list, count++),
                            "{'part':'%c','index':%d,'before':'%s','%s':'%s'}", *part, i, first[i],
                            key, second[i]);
    }
    int cells = compare_cell_changes(list, count, "before", before, after) +
                compare_cell_changes(list, count, key, after, before);
    expect(list, list->count > 0 && (list->count > count) == (cells > 0));
}

static double parameter_of(const example *e, int edge, point p)
{
    return length_of(e->edges[edge][0], p) / length_of(e->edges[edge][0], e->edges[edge][1]);
}

/* The cells' signatures are found again just before and after it. Returns its degeneracies. */
static const char *compare_event(const example *e, const value *v, int index)
{
    const value *event = element(get(v, "events"), index), *at = get(event, "at"),
                *causes = get(event, "causes");
    const char *which = word_of(get(v, "case")), *sides[2];
    point s = point_of(get(event, "point"));
    int edge = edge_at(e, s);
    assert_where(edge >= 0, "%s", event->text);
    expect_json(get(event, "edge"), "%d", edge);
    expect(at, fabs(number_of(at) - parameter_of(e, edge, s)) < 1e-12);
    for (int side = 0; side < 2; side++) {
        const value *number = element(get(event, "cells"), side),
                    *cell = element(get(v, "cells"), index_of(number));
        point sample = point_of(get(cell, "sample"));
        sides[side] = word_of(get(cell, "signature"));
        expect(number, edge_at(e, sample) == edge &&
                           (parameter_of(e, edge, sample) > number_of(at)) == side);
        expect(get(event, "point"),
               strcmp(signature_at(e, between(s, sample, 1e-3), which), sides[side]) == 0);
    }
    bool touches = strcmp(sides[0], sides[1]) == 0;
    compare_change(get(event, "change"), sides[0], touches ? signature_at(e, s, which) : sides[1],
                   touches ? "at" : "after");
    expect(causes, causes->count > 0);
    EACH (cause, causes) {
        const value *t = get(cause, "t");
        point tie = compare_cause(e, cause, s, e->tolerance);
        if (get(cause, "paths")->text)
            expect(t, get(cause, "paths")->count > 2 && is_dependent(cause, s)
                          ? is_word(t, "null")
                          : is_same(e, point_of(t), tie));
    }
    const value *minpoly = get(event, "minpoly");
    if (minpoly->text)
        expect(minpoly, minpoly->count
                            ? is_minimal(minpoly, at)
                            : !get(at, "exact")->text && get(causes->at, "paths")->count > 0);
    return format(
        "%s%s", causes->count > 1 ? format(",{'kind':'coincident-events','event':%d}", index) : "",
        touches ? format(",{'kind':'touching-event','event':%d}", index) : "");
}

static const value *events_of(const example *e, const char *which, taut_status wanted)
{
    const taut_decomposition *found = decomposition_in(e, which);
    return output_of(e, "decompose/boundary",
                     taut_write_decomposition(capture(TAUT_FORMAT_JSON), e->context, found),
                     wanted);
}

static void compare_all_events(const char *options, const char *wkt, const char *which)
{
    const example *e = example_of(options, wkt);
    const value *v = events_of(e, which, TAUT_OK);
    expect_json(get(v, "case"), "'%s'", which);
    expect_count(get(v, "cells"), get(v, "events")->count + e->edge_count);
    EACH (cell, get(v, "cells")) {
        point s = point_of(get(cell, "sample"));
        expect(get(cell, "sample"), edge_at(e, s) >= 0 && vertex_at(e, s) < 0);
        expect_json(get(cell, "edge"), "%d", edge_at(e, s));
        expect_json(get(cell, "signature"), "'%s'", signature_at(e, s, which));
    }
    const char *degeneracies = "";
    for (int i = 0; i < get(v, "events")->count; i++)
        degeneracies = format("%s%s", degeneracies, compare_event(e, v, i));
    expect_json(get(v, "degeneracies"), "[%s]", degeneracies + (*degeneracies == ','));
    expect_count(get(v, "undecided"), 0);
}

/* The domain has causes of every kind. Each is compared in its first event, and as the witness of a
 * claim that lacks that event. */
static void compare_each_kind(void)
{
    const example *e = example_of("", case_domain("three_doors"));
    const value *v = events_of(e, "bp", TAUT_OK), *events = get(v, "events");
    const char *kinds = "";
    EACH (event, events) {
        const char *kind = get(element(get(event, "causes"), 0), "kind")->text;
        if (strstr(kinds, kind))
            continue;
        kinds = format("%s%s", kinds, kind);
        compare_event(e, v, (int)(event - events->at));
        compare_missing_event(e, events, event);
    }
}

/* The edges that are said to be stopped are just those that lack events of the whole result. */
static void compare_stopped(void)
{
    const example *e = example_of("", TRIANGLE_HOLE);
    const int *calls = stop_at_call(e, 0);
    const value *whole = events_of(e, "bb", TAUT_OK);
    stop_at_call(e, *calls / 2);
    const value *part = events_of(e, "bb", TAUT_STOPPED);
    int lacking[MOST_POINTS] = {0};
    EACH (event, get(whole, "events"))
        lacking[index_of(get(event, "edge"))]++;
    EACH (event, get(part, "events")) {
        lacking[index_of(get(event, "edge"))]--;
        expect(get(event, "point"), strstr(get(whole, "events")->text, get(event, "point")->text));
    }
    const char *wanted = "";
    for (int edge = 0; edge < e->edge_count; edge++)
        if (lacking[edge])
            wanted = format("%s%s{'kind':'stopped','edge':%d}", wanted, *wanted ? "," : "", edge);
    expect_json(get(part, "undecided"), "[%s]", wanted);
    expect_json(get(part, "partial"), "true");
}

/* No small domain is known to leave an event unproved, so a proved one is marked as a cluster of
 * zeros. Its bounds must then hold the place that it had. */
static void compare_unproved(void)
{
    const example *e = example_of("minpoly", TRIANGLE_HOLE);
    const value *whole = events_of(e, "tree-b", TAUT_OK);
    int index = 0;
    while (get(get(element(get(whole, "events"), index), "at"), "exact")->text)
        index++;
    taut_decomposition *found = decomposition_in(e, "tree-b");
    found->events.at[index]->is_proved = false;
    taut_whole_event(found, index)->at->kind = TAUT_ZERO_CLUSTER;
    const value *v = output_of(
        e, "decompose/boundary",
        taut_write_decomposition(capture(TAUT_FORMAT_JSON), e->context, found), TAUT_STOPPED);
    const value *rough = element(get(v, "events"), index),
                *proved = element(get(whole, "events"), index);
    point s = point_of(get(proved, "point"));
    expect_bounds(get(rough, "at"), number_of(get(proved, "at")), number_of(get(proved, "at")));
    expect_bounds(get(get(rough, "point"), "x"), s.x, s.x);
    expect_bounds(get(get(rough, "point"), "y"), s.y, s.y);
    expect_json(get(rough, "minpoly"), "null");
    expect_json(get(v, "undecided"), "[{'kind':'unproved-event','event':%d}]", index);
}

void compare_events(void)
{
    /* A source in line with the pinch sees straight through it, and its neighbours bend there. */
    compare_all_events("",
                       "MULTIPOLYGON (((3 3, 4 3, 4 4, 3 4, 3 3)), ((0 0, 4 0, 4 2, 1 2, 1 4, 3 4, "
                       "3 5, 0 5, 0 0)))",
                       "tree-b");
    compare_all_events("minpoly digits=40", TRIANGLE_HOLE, "bb");
    compare_all_events(
        "",
        "POLYGON ((-4 -4, 4 -4, 4 4, -4 4, -4 -4), (-4 3, -1 4, -1 3, -4 3), (4 3, 1 4, 1 3, 4 3))",
        "bp");
    compare_all_events("minpoly digits=40",
                       "POLYGON ((-6 -6, 6 -6, 6 6, -6 6, -6 -6), (-4 -3, -1 -5, -2 -1, -4 -3), (4 "
                       "-3, 1 -5, 2 -1, 4 -3))",
                       "bp");
    compare_each_kind();
    compare_stopped();
    compare_unproved();
}
