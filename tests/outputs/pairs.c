/* envelope, diameter and center. */
#include "oracle/envelope/pairs.h"
#include "tests/outputs/commands.h"
#include "tests/support/pairs.h"

static void release_pairs(void *pairs)
{
    taut_pairs_free(pairs);
}

static const taut_pairs *found_by(const example *e, const char *command, const char *which)
{
    pairs_finder find = *command == 'e'   ? taut_envelope_find
                        : *command == 'd' ? taut_diameter_find
                                          : taut_center_find;
    taut_pairs *pairs = NULL;
    assert_int_equal(find(&pairs, e->context, e->domain, case_named(which)), TAUT_OK);
    stop_at_call(e, 0);
    return keep(pairs, release_pairs);
}

static const value *pairs_in(const example *e, const char *command, const char *which,
                             taut_status wanted)
{
    const taut_pairs *pairs = found_by(e, command, which);
    taut_status status = taut_write_pairs(capture(TAUT_FORMAT_JSON), e->context, pairs);
    const value *v = output_of(e, command, status, wanted);
    expect_json(get(v, "case"), "'%s'", which);
    expect_json(get(v, "partial"), "%s", wanted == TAUT_OK ? "" : "true");
    if (wanted == TAUT_OK)
        expect_count(get(v, "undecided"), 0);
    return v;
}

/* Of the part of the domain that holds p. */
static int dimension_at(const example *e, point p)
{
    return vertex_at(e, p) >= 0 ? 0 : edge_at(e, p) >= 0 ? 1 : 2;
}

static bool is_in_range(const example *e, point p, char range)
{
    return is_inside(e, p) && (range == 'p' || edge_at(e, p) >= 0);
}

static taut_targets targets_of(const char *which)
{
    return which[1] == 'b' ? TAUT_TARGETS_BOUNDARY : TAUT_TARGETS_DOMAIN;
}

/* The members "ties" and "paths". Returns the distance. */
static double compare_ties(const example *e, const value *v, point s, point t)
{
    shortest_paths all = shortest(e, s, t);
    expect_json(get(v, "ties"), "%d", all.count);
    expect(get(v, "paths"), lists_paths(e, get(v, "paths"), s, t, false));
    return all.length;
}

/* The pairs that have more paths than it takes to fix them, as degeneracies, each after a comma. */
static const char *extra_paths(const example *e, const value *list, const char *key)
{
    const char *text = "";
    for (int i = 0; i < list->count; i++) {
        point s = point_of(get(&list->at[i], "s")), t = point_of(get(&list->at[i], "t"));
        if (shortest(e, s, t).count > 1 + dimension_at(e, s) + dimension_at(e, t))
            text = format("%s,{'kind':'extra-paths','%s':%d}", text, key, i);
    }
    return text;
}

/* A pair, or a centre with all its farthest points. Returns their distance. */
static double compare_entry(const example *e, const value *entry, const char *which)
{
    point s = point_of(get(entry, "s")), t = point_of(get(entry, "t"));
    expect(get(entry, "s"), is_in_range(e, s, which[0]));
    if (get(entry, "t")->text) {
        expect(get(entry, "t"), is_in_range(e, t, which[1]));
        return compare_ties(e, entry, s, t);
    }
    int count = 0;
    double radius = farthest_distance(&count, e, s, targets_of(which));
    expect_count(get(entry, "farthest"), count);
    EACH (it, get(entry, "farthest"))
        expect(it, is_equal(e, compare_ties(e, it, s, point_of(it)), radius));
    return radius;
}

/* The optimum is known by hand, or else NaN. No sample is better. */
void compare_optimum_members(const example *e, const value *v, const char *which, double optimum)
{
    const value *real = get(v, "value");
    bool is_center = get(v, "centers")->text;
    expect_json(get(v, "case"), "'%s'", which);
    expect(real, isnan(optimum) || is_equal(e, number_of(real), optimum));
    EACH (entry, get(v, is_center ? "centers" : "pairs"))
        expect(real, is_equal(e, compare_entry(e, entry, which), number_of(real)));
    points samples = samples_of(e, which[0] == 'b');
    for (int i = 0; i < samples.count; i += 5) {
        double gain =
            farthest_distance(NULL, e, samples.at[i], targets_of(which)) - number_of(real);
        expect(real, (is_center ? -gain : gain) <= e->tolerance);
    }
}

static void compare_optimum(const char *command, const char *wkt, const char *which, double optimum,
                            int count)
{
    const example *e = example_of("", wkt);
    const value *v = pairs_in(e, command, which, TAUT_OK),
                *list = get(v, *command == 'c' ? "centers" : "pairs");
    compare_optimum_members(e, v, which, optimum);
    expect_count(list, count);
    const char *wanted = format("%s%s", count > 1 ? ",{'kind':'several-optima'}" : "",
                                *command == 'c' ? "" : extra_paths(e, list, "pair"));
    expect_json(get(v, "degeneracies"), "[%s]", wanted + (*wanted == ','));
}

/* The longest path runs from one end of the corridor to the other. */
static void compare_limits(void)
{
    const example *e = example_of("pinch=blocked", CORRIDOR);
    const value *v = pairs_in(e, "diameter", "pp", TAUT_OK), *pair = element(get(v, "pairs"), 0);
    expect(get(v, "value"), is_equal(e, number_of(get(v, "value")), 14 + 2 * hypot(1, 8)));
    expect(get(pair, "s"), vertex_at(e, point_of(get(pair, "s"))) == 0 &&
                               vertex_at(e, point_of(get(pair, "t"))) == 0);
    expect_json(get(v, "degeneracies"), "[{'kind':'limit-at-pinch','pair':0}]");

    /* With a tail, the centre is halfway from the tail's end to the pinch's far wedge. */
    e = example_of(
        "pinch=blocked",
        "POLYGON ((0 0, 9 0, 9 -12, 10 -12, 10 9, 0 9, 0 0), (0 0, 8 1, 8 8, 1 8, 0 0))");
    v = pairs_in(e, "center", "pp", TAUT_OK);
    double radius = (hypot(1, 12) + hypot(1, 8) + 7 + hypot(1, 8)) / 2;
    expect(get(v, "value"), is_equal(e, number_of(get(v, "value")), radius));
    expect_json(get(v, "degeneracies"), "[{'kind':'limit-at-pinch','center':0}]");
}

static bool is_optimal(const example *e, const char *which, point s, point t, double optimum)
{
    if (!is_in_range(e, s, which[0]))
        return false;
    if (isnan(t.x))
        return is_equal(e, farthest_distance(NULL, e, s, targets_of(which)), optimum);
    return is_in_range(e, t, which[1]) && is_equal(e, shortest(e, s, t).length, optimum);
}

/* Each slide is optimal along its length, and not beyond its ends. Their number is known. */
static void compare_slides(const char *command, const char *wkt, int slides)
{
    const example *e = example_of("", wkt);
    const value *v = pairs_in(e, command, "bb", TAUT_OK);
    const char *key = *command == 'c' ? "center" : "pair";
    const value *list = get(v, format("%ss", key));
    compare_optimum_members(e, v, "bb", NAN);
    EACH (it, get(v, "degeneracies")) {
        if (!is_word(get(it, "kind"), "sliding"))
            continue;
        const value *from = element(list, index_of(get(it, key))),
                    *to = element(list, index_of(get(it, "to")));
        bool is_swapped = is_word(get(it, "swapped"), "true"), holds = from < to;
        for (int i = -1; i <= 21; i++) {
            point s = between(point_of(get(from, "s")), point_of(get(to, is_swapped ? "t" : "s")),
                              i / 20.0);
            point t = between(point_of(get(from, "t")), point_of(get(to, is_swapped ? "s" : "t")),
                              i / 20.0);
            holds &= is_optimal(e, "bb", s, t, number_of(get(v, "value"))) == (i >= 0 && i <= 20);
        }
        expect(get(it, "kind"), holds);
        expect(get(it, key), holds);
        expect(get(it, "to"), holds);
        if (is_swapped)
            expect(get(it, "swapped"), holds);
        slides--;
    }
    expect(get(v, "value"), slides == 0);
}

/* It is stopped shortly before its end. The bounds hold the optimum, and each of the best so far is
 * a true pair that is no better. */
static void compare_stopped(const char *command)
{
    const example *e = example_of("", case_domain("two_triangles"));
    const int *calls = stop_at_call(e, 0);
    const value *whole = pairs_in(e, command, "pp", TAUT_OK);
    double optimum = number_of(get(whole, "value"));
    compare_optimum_members(e, whole, "pp", NAN);
    int early = 1;
    for (; early < *calls; early *= 4) {
        stop_at_call(e, *calls - early);
        if (taut_pairs_undecided(found_by(e, command, "pp")) > 0)
            break;
    }
    stop_at_call(e, *calls - early);
    const value *v = pairs_in(e, command, "pp", TAUT_STOPPED);
    expect_bounds(get(v, "value"), optimum, optimum);
    expect_count(get(v, *command == 'c' ? "centers" : "pairs"), 0);
    EACH (entry, get(v, "best_so_far")) {
        double distance = compare_entry(e, entry, "pp");
        expect(get(entry, "s"),
               (*command == 'c' ? optimum - distance : distance - optimum) <= e->tolerance);
    }
    expect_json(get(v, "undecided"), "[{'kind':'stopped'}]");
}

/* At an end the edge's paths are still shortest, and something new happens: s reaches the boundary,
 * t the boundary of its range, a path a vertex, or another path ties. */
static bool is_end(const example *e, const value *edge, const value *end, const char *which)
{
    const value *paths = get(edge, "paths");
    point s = point_of(get(edge, "s")), t = point_of(end);
    if (is_word(get(edge, "moves"), "s")) {
        s = t;
        if (find_tie(&t, e, s, paths, get(edge, "lines")) > e->tolerance)
            return false;
    }
    shortest_paths all = shortest(e, s, t);
    EACH (path, paths)
        if (!is_equal(e, length_by(s, path, t), all.length))
            return false;
    return dimension_at(e, s) < 2 || dimension_at(e, t) < (which[1] == 'b' ? 1 : 2) ||
           all.passes_vertex || all.count > paths->count;
}

/* s is fixed just if the paths' lengths up to their common last bends do not depend on t. */
static void compare_edge(const example *e, const value *edge, const char *which)
{
    const value *paths = get(edge, "paths");
    point s = point_of(get(edge, "s")), t = point_of(get(edge, "t"));
    int roots = shortest(e, s, t).root_count, needed = which[1] == 'b' ? 3 : 4;
    expect(get(edge, "distance"),
           is_equal(e, number_of(get(edge, "distance")), compare_entry(e, edge, which)));
    expect(paths, paths->count >= needed);
    expect_json(get(edge, "moves"), "'%c'", roots <= needed - 2 ? 't' : 's');
    expect_count(get(edge, "ends"), 2);
    EACH (end, get(edge, "ends"))
        expect(end, end->count ? is_end(e, edge, end, which) : strstr(e->input, "s-box") != NULL);
}

static const value *compare_envelope(const example *e, const char *which, taut_status wanted)
{
    const value *v = pairs_in(e, "envelope", which, wanted);
    EACH (vertex, get(v, "vertices")) {
        int dimensions[] = {dimension_at(e, point_of(get(vertex, "s"))),
                            dimension_at(e, point_of(get(vertex, "t")))};
        expect(get(vertex, "distance"),
               is_equal(e, number_of(get(vertex, "distance")), compare_entry(e, vertex, which)));
        expect(get(vertex, "ties"),
               dimensions[0] == 1 + (which[0] == 'p') && dimensions[1] == 1 + (which[1] == 'p') &&
                   index_of(get(vertex, "ties")) > dimensions[0] + dimensions[1]);
    }
    EACH (edge, get(v, "edges"))
        compare_edge(e, edge, which);
    const char *extra = extra_paths(e, get(v, "vertices"), "vertex");
    expect_json(get(v, "degeneracies"), "[%s]", extra + (*extra == ','));
    return v;
}

static void compare_envelopes(void)
{
    const example *e =
        example_of("", "POLYGON ((-4 -4, 4 -4, 4 4, -4 4, -4 -4), (-1 -2, -4 -1, -2 -2, -1 -2), (1 "
                       "-2, 4 -1, 2 -2, 1 -2), (2 2, 0 2, 1 -2, 2 2))");
    const int *calls = stop_at_call(e, 0);
    compare_envelope(e, "bb", TAUT_OK);
    stop_at_call(e, *calls / 2);
    expect_json(get(compare_envelope(e, "bb", TAUT_STOPPED), "undecided"), "[{'kind':'stopped'}]");
    compare_envelope(
        example_of(
            "s-box=-2,85,7,91",
            "POLYGON ((233 -16, 138 198, -2 306, -136 198, -232 -14, 3 -728, -90 -900, 100 -900, "
            "233 -16), (-118 166, -186 -7, 182 -10, 118 166, 210 -16, 1 -46, -210 -16, -118 166), "
            "(-154 18, -87 153, -6 266, -154 18), (153 16, 9 263, 90 152, 153 16))"),
        "pb", TAUT_OK);
    compare_envelope(example_of("", case_domain("two_triangles")), "pb", TAUT_OK);
    compare_envelope(example_of("", case_domain("three_doors")), "bp", TAUT_OK);
    const char *rooms = case_domain("rooms");
    compare_envelope(example_of("s-box=-30006,-260.9,-30002,-259 t-box=29900,100,30100,300", rooms),
                     "pp", TAUT_OK);
}

/* The tiles are the frame's quarters, nearly, and the place of one is its middle. */
static void compare_unsettled_tiles(void)
{
    const example *e = example_of("", FRAME);
    taut_pairs *pairs = NULL;
    assert_int_equal(taut_envelope_find(&pairs, e->context, e->domain, TAUT_CASE_PB), TAUT_OK);
    taut_envelope_edges_clear(&pairs->edges);
    pairs->edges = (taut_envelope_edges){
        .subdivision = half_settled(e, taut_envelope_request(pairs, e->context))};
    taut_envelope_find_edges(pairs, e->context);
    taut_status status =
        taut_write_pairs(capture(TAUT_FORMAT_JSON), e->context, keep(pairs, release_pairs));
    const value *undecided = get(output_of(e, "envelope", status, TAUT_STOPPED), "undecided");
    const point middles[] = {{2.25, 0.75}, {0.75, 2.25}};
    expect_count(undecided, 2);
    for (int i = 0; i < undecided->count; i++) {
        const value *it = &undecided->at[i];
        expect_json(get(it, "kind"), "'unsettled'");
        expect(get(it, "s"), length_of(point_of(get(it, "s")), middles[i % 2]) < 0.1);
        expect(get(it, "t"), length_of(point_of(get(it, "t")), middles[i % 2]) < 0.1);
    }
}

/* The search is not known to meet a curve of ties on any domain, so one of its pairs is planted, in
 * the frame of the domain. Three paths tie wherever s and t are opposite on the two sides. */
static void compare_curve_of_ties(void)
{
    const example *e =
        example_of("", "POLYGON ((-0.5 -0.5, 2.5 -0.5, 2.5 2.5, -0.5 2.5, -0.5 -0.5), (0 0, 1 1, 2 "
                       "0, 2 2, 1 2.25, 0 2, 0 0), (0.5 0, 1 0.25, 1.5 0, 1 -0.25, 0.5 0))");
    taut_pairs *pairs = NULL;
    assert_int_equal(taut_envelope_find(&pairs, e->context, e->domain, TAUT_CASE_BB), TAUT_OK);
    taut_point ends[2];
    for (int i = 0; i < 2; i++) {
        taut_point_init(&ends[i]);
        taut_frame_enter(&ends[i], &e->domain->frame,
                         xy_of(e->context, i ? "2.5,0.75" : "-0.5,1.25"));
    }
    TAUT_PUSH(&pairs->found.curve_samples,
              (taut_approximate_pair){.s = {ends[0].x, ends[0].y}, .t = {ends[1].x, ends[1].y}});
    taut_point_clear(&ends[0]);
    taut_point_clear(&ends[1]);
    taut_status status =
        taut_write_pairs(capture(TAUT_FORMAT_JSON), e->context, keep(pairs, release_pairs));
    expect_json(get(output_of(e, "envelope", status, TAUT_OK), "degeneracies"),
                "[{'kind':'curve-of-ties','s':[-0.5,1.25],'t':[2.5,0.75]}]");
}

void compare_pairs(void)
{
    compare_optimum("diameter", FRAME, "pp", 2 * sqrt(5), 2);
    compare_optimum("diameter",
                    "POLYGON ((66 -2, 206 322, -208 318, -66 1, 0 -928, 66 -2), (0 31, -174 303, "
                    "178 305, 0 31))",
                    "bb", NAN, 1);
    compare_optimum("center", FRAME, "pp", 0.5 + sqrt(5), 4);
    compare_optimum("center", "POLYGON ((0 0, 5 0, 5 1, 1 1, 1 3, 0 3, 0 0))", "pb",
                    (sqrt(5) + sqrt(17)) / 2, 1);
    compare_limits();
    compare_slides("center",
                   "POLYGON ((-50 -2, -50 -8, -1 -8, 0 -96, 1 -8, 50 -8, 50 -2, 186 0, 50 2, 50 "
                   "94, 20 80, -20 80, -50 94, -50 2, -186 0, -50 -2), (-48 0, -48 90, -21 79, -1 "
                   "60, -44 40, 40 16, 5 0, -48 0), (48 0, 7 0, 44 16, -40 40, 1 60, 21 79, 48 90, "
                   "48 0), (-48 -1, 48 -1, 48 -6, -48 -6, -48 -1))",
                   2);
    compare_slides(
        "diameter",
        "POLYGON ((50 294, 20 280, -20 280, -50 294, -50 -294, -20 -280, 20 -280, 50 -294, 50 "
        "294), (-48 200, -48 290, -21 279, -1 260, -30.4 245, 26.4 215, -1 200, -48 200), (48 200, "
        "1 200, 30.4 215, -26.4 245, 1 260, 21 279, 48 290, 48 200), (48 -200, 48 -290, 21 -279, 1 "
        "-260, 30.4 -245, -26.4 -215, 1 -200, 48 -200), (-48 -200, -1 -200, -30.4 -215, 26.4 -245, "
        "-1 -260, -21 -279, -48 -290, -48 -200))",
        2);
    compare_stopped("diameter");
    compare_stopped("center");
    compare_envelopes();
    compare_unsettled_tiles();
    compare_curve_of_ties();
}
