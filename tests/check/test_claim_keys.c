/* Every key of a claim is judged. */
#include "tests/support/scenes.h"

#include "oracle/io/read/json.h"

#define ACROSS "{\"s\":[0,0],\"t\":[3,3],"
#define LENGTH "4.47213595499958"
#define ABOVE "[[0,0],[1,2],[3,3]]"
#define BELOW "[[0,0],[2,1],[3,3]]"
#define FARTHEST "{\"query\":\"farthest\",\"s\":[0,0],"
#define DIAMETER "{\"query\":\"diameter\","
#define LINE_OF_SIGHT "{\"s\":[0,1.5],\"t\":[3,1.5],\"visible\":false,"

/* "certified", the reason and its explanation, or the error. */
static const char *outcome_of(taut_context *context, const taut_domain *domain, const char *row)
{
    taut_verdict *verdict = NULL;
    if (taut_check(&verdict, context, domain, claims_of(context, row), 0) != TAUT_OK)
        return format("error: %s", taut_context_message(context));
    const char *outcome = taut_verdict_outcome(verdict) == TAUT_CERTIFIED ? "certified"
                          : taut_verdict_outcome(verdict) == TAUT_UNDECIDED
                              ? "undecided"
                              : format("%s: %s", taut_verdict_reason(verdict),
                                       keep_string(taut_verdict_explanation(verdict)));
    taut_verdict_free(verdict);
    return outcome;
}

static void assert_outcomes(const char *domain_text, const char *const cases[][2], int count)
{
    taut_context *context = context_with("strict");
    const taut_domain *domain = domain_of(context, domain_text);
    for (int i = 0; i < count; i++) {
        const char *outcome = outcome_of(context, domain, cases[i][0]);
        assert_where(strstr(outcome, cases[i][1]), "%s\n%s", cases[i][0], outcome);
    }
}

TEST(claim_keys_that_are_false_refute_a_true_value)
{
    static const char *const cases[][2] = {
        {FARTHEST "\"value\":" LENGTH ",\"t\":[3,3],\"ties\":99}",
         "wrong-value: ties is wrong: it is 2"},
        {DIAMETER "\"value\":" LENGTH ",\"s\":[0,0],\"t\":[3,3],\"ties\":99}",
         "ties is wrong: it is 2"},
        {ACROSS "\"length\":" LENGTH ",\"failure\":true}", "no-answer"},
        {ACROSS "\"length\":" LENGTH ",\"points\":[[0,0],[3,3]]}", "leaves-domain"},
        {ACROSS "\"length\":{\"approx\":" LENGTH ",\"lo\":\"1\",\"hi\":\"2\",\"exact\":\"7\"}}",
         "length.hi is wrong"},
        {ACROSS "\"length\":" LENGTH ",\"paths\":[[[0,0],[3,3]]]}", "leaves-domain: paths[0]"},
        {FARTHEST "\"value\":" LENGTH ",\"points\":[[1,1]]}", "points[0] is wrong"},
        {DIAMETER "\"value\":" LENGTH ",\"pairs\":[{\"s\":[0,0],\"t\":[0,1]}]}", "pairs is wrong"},
        /* 2 sqrt(5) = 4.472135954999579392818347337462552470881236719... */
        {ACROSS "\"length\":{\"approx\":" LENGTH
                ",\"lo\":\"4.47213595499957939281834733746255247089\"}}",
         "length.lo is wrong"},
        {ACROSS "\"length\":{\"approx\":" LENGTH ",\"exact\":\"sqrt(20) + 1e-99\"}}",
         "length.exact is wrong"},
        {ACROSS "\"paths\":[" ABOVE "]}", "the shortest paths number 2, and the list has 1"},
        {ACROSS "\"paths\":[" ABOVE ",[[0,0],[0.5,1],[1,2],[3,3]]]}", "it repeats paths[0]"},
        {ACROSS "\"paths\":[" ABOVE "," BELOW "],\"partial\":true}", "partial is wrong"},
        {ACROSS "\"query\":\"root\",\"roots\":[[1,2],[2,2]]}", "roots[1] is wrong"},
        {FARTHEST "\"points\":[{\"x\":3,\"y\":3,\"ties\":1}]}",
         "points[0].ties is wrong: it is '2'"},
        {DIAMETER "\"pairs\":[{\"s\":[0,0],\"t\":[3,3]},{\"s\":[3,3],\"t\":[0,0]}]}", "pairs[1]"},
        {DIAMETER "\"value\":" LENGTH ",\"degeneracies\":[]}", "degeneracies is wrong"},
        {LINE_OF_SIGHT "\"witness\":{\"at\":[2,1.5]}}", "witness.at is wrong"},
        {"{\"s\":[0,0],\"t\":[3,0],\"visible\":true,\"witness\":{}}", "witness is wrong"},
        {"{\"query\":\"events\",\"events\":[]}", "events is wrong"},
    };
    assert_outcomes(FRAME, cases, TAUT_COUNT_OF(cases));
}

TEST(claim_keys_pass_in_any_order_and_form_that_is_true)
{
    static const char *const cases[][2] = {
        {ACROSS "\"length\":{\"approx\":" LENGTH
                ",\"lo\":4,\"hi\":\"9/2\",\"exact\":\"sqrt(5/4) + 3*sqrt(20)/4\"}}",
         "certified"},
        {ACROSS "\"paths\":[" BELOW ",[[0,0],[0.5,1],[1,2],[3,3]]],\"failure\":false}",
         "certified"},
        {ACROSS "\"paths\":[" BELOW "],\"partial\":true,\"line\":7}", "certified"},
        {ACROSS "\"query\":\"root\",\"roots\":[[2,1],[1,2]]}", "certified"},
        {FARTHEST "\"t\":[3,3],\"ties\":2,\"points\":[[3,3.0000000000001]]}", "certified"},
        {DIAMETER "\"pairs\":[{\"s\":[3,0],\"t\":[0,3]},{\"s\":[3,3],\"t\":[0,0],\"ties\":2,"
                  "\"paths\":[[[2,1]],[[1,2]]]}]}",
         "certified"},
        {LINE_OF_SIGHT "\"witness\":{\"kind\":\"edge\",\"at\":[1,\"3/2\"],\"edge\":[[1,2],[1,1]]}}",
         "certified"},
    };
    assert_outcomes(FRAME, cases, TAUT_COUNT_OF(cases));
}

TEST(claim_keys_of_the_wrong_type_make_a_bad_row)
{
    static const char *const cases[][2] = {
        {ACROSS "\"length\":{\"approx\":" LENGTH ",\"lo\":4,\"lo\":5}}", "\"lo\" stands twice"},
        {FARTHEST "\"points\":[[3,3]],\"Points\":[[1,1]]}", "\"points\" stands twice"},
        {ACROSS "\"length\":{\"approx\":" LENGTH ",\"exact\":\"2 root 5\"}}",
         "must be a sum such as"},
        {DIAMETER "\"pairs\":[[[0,0],[3,3]]]}", "\"pairs\": expected an object"},
        {DIAMETER "\"value\":" LENGTH ",\"partial\":true}", "so it is no answer"},
    };
    assert_outcomes(FRAME, cases, TAUT_COUNT_OF(cases));
}

TEST(claim_keys_give_a_path_its_other_usual_names)
{
    static const char *const keys[] = {"points", "waypoints", "route", "coordinates", "geometry"};
    for (int i = 0; i < TAUT_COUNT_OF(keys); i++) {
        const char *start = format(ACROSS "\"length\":" LENGTH ",\"%s\":", keys[i]);
        const char *const cases[][2] = {
            {format("%s" ABOVE "}", start), "certified"},
            {format("%s[[0,0],[3,3]]}", start), "leaves-domain"},
            {format("%s{\"type\":\"LineString\",\"coordinates\":[[0,0],[3,3]]}}", start),
             "leaves-domain"}};
        assert_outcomes(FRAME, cases, TAUT_COUNT_OF(cases));
    }
}

TEST(claim_keys_take_any_sample_of_a_cell)
{
    /* In a convex polygon no map changes along an edge. */
    static const char *const cases[][2] = {{"[0.1,0]", "certified"},
                                           {"[3.9,0]", "certified"},
                                           {"[4,0]", "cells[0].sample"},
                                           {"[1,1]", "cells[0].sample"}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        const char *const row[][2] = {{format("{\"query\":\"events\",\"count\":0,\"points\":[],"
                                              "\"cells\":[{\"sample\":%s},{},{}]}",
                                              cases[i][0]),
                                       cases[i][1]}};
        assert_outcomes("POLYGON ((0 0, 4 0, 0 4))", row, 1);
    }
}

/* The pair with s at (-3.48, -280) slides to that with s at (0.55, -280). taut lists the second
 * from its other end, and the first before it. */
TEST(claim_keys_of_a_slide_follow_the_claims_own_order)
{
    const char *start = DIAMETER "\"case\":\"bb\",\"pairs\":[{\"s\":[0.5483085910717,-280]},{},{},"
                                 "{\"s\":[-3.4775602510959,-280]}],\"degeneracies\":[{},{},{},{},{"
                                 "\"kind\":\"sliding\",\"pair\":0,";
    const char *const cases[][2] = {
        {format("%s\"to\":3,\"swapped\":false}]}", start), "certified"},
        {format("%s\"to\":3,\"swapped\":true}]}", start), "degeneracies[4]"},
        {format("%s\"to\":1}]}", start), "degeneracies[4]"}};
    assert_outcomes(
        "POLYGON ((50 294, 20 280, -20 280, -50 294, -50 -294, -20 -280, 20 -280, 50 -294), "
        "(-48 200, -48 290, -21 279, -1 260, -30.4 245, 26.4 215, -1 200), "
        "(48 200, 1 200, 30.4 215, -26.4 245, 1 260, 21 279, 48 290), "
        "(48 -200, 48 -290, 21 -279, 1 -260, 30.4 -245, -26.4 -215, 1 -200), "
        "(-48 -200, -1 -200, -30.4 -215, 26.4 -245, -1 -260, -21 -279, -48 -290))",
        cases, TAUT_COUNT_OF(cases));
}

/* ---- taut's own answers, with one value falsified ---- */

typedef struct {
    taut_json json;
    const taut_json_value *falsified;
    taut_text out;
    const char *place; /* the keys that lead to it, without indices */
} falsifier;

static bool ends_with(const char *place, const char *key)
{
    return strcmp(strrchr(place, '.') + 1, key) == 0;
}

static void add_false_value(falsifier *f, const taut_json_value *value, const char *place)
{
    static const char *const counts[] = {"ties", "edge",  "cells",   "index", "event",
                                         "pair", "point", "minpoly", NULL};
    taut_span text = taut_json_text(&f->json, value);
    fmpq number = {0, 1};
    f->place = place;
    if (value->type < TAUT_JSON_NUMBER) {
        taut_text_add(&f->out, value->type == TAUT_JSON_NULL   ? "1"
                               : value->type == TAUT_JSON_TRUE ? "false"
                                                               : "true");
    } else if (ends_with(place, "exact") || taut_rational_parse(&number, text)) {
        taut_text_format(&f->out, "\"%.*s%s\"", (int)text.size, text.at,
                         ends_with(place, "exact") ? " + 1e-30" : "x");
    } else {
        bool is_count = taut_span_find(taut_span_of(strrchr(place, '.') + 1), counts) >= 0;
        fmpq_add(&number, &number,
                 ends_with(place, "hi")       ? &(fmpq){-1, 1000}
                 : ends_with(place, "sample") ? &(fmpq){100, 1}
                                              : &(fmpq){1, is_count ? 1 : 1000});
        taut_text_add_char(&f->out, '"');
        taut_rational_add_quotient(&f->out, &number);
        taut_text_add_char(&f->out, '"');
    }
    fmpq_clear(&number);
}

static void add_value(falsifier *f, const taut_json_value *value, const char *place)
{
    taut_span text = taut_json_text(&f->json, value);
    if (value == f->falsified) {
        add_false_value(f, value, place);
    } else if (value->type == TAUT_JSON_ARRAY) {
        taut_text_add_char(&f->out, '[');
        TAUT_JSON_EACH (item, value) {
            taut_text_add(&f->out, item == value + 1 ? "" : ",");
            add_value(f, item, place);
        }
        taut_text_add_char(&f->out, ']');
    } else if (value->type == TAUT_JSON_OBJECT) {
        taut_text_add_char(&f->out, '{');
        TAUT_JSON_EACH_KEY (key, value) {
            taut_span name = taut_json_text(&f->json, key);
            bool holds_falsified = f->falsified > key && f->falsified < taut_json_next(key + 1);
            taut_text_format(&f->out, "%s\"%.*s\":", key == value + 1 ? "" : ",", (int)name.size,
                             name.at);
            add_value(f, key + 1,
                      holds_falsified ? format("%s.%.*s", place, (int)name.size, name.at) : place);
        }
        taut_text_add_char(&f->out, '}');
    } else {
        taut_text_format(&f->out, value->type == TAUT_JSON_STRING ? "\"%.*s\"" : "%.*s",
                         (int)text.size, text.at);
    }
}

/* Tries one value, at random, of each place that tried does not list yet. ends goes before the
 * answer's members, since it is no part of them. */
static void assert_each_key_counts(taut_text *tried, taut_context *context,
                                   const taut_domain *domain, const char *query, const char *ends)
{
    const char *answer = format("%s", written());
    const char *outcome = outcome_of(context, domain, format("{%s%s", ends, answer + 1));
    assert_where(strcmp(outcome, "certified") == 0, "%s\n%.900s", outcome, answer);
    assert_null(taut_claims_warning(claims_of(context, format("{%s%s", ends, answer + 1)), 0));
    falsifier f = {0};
    taut_scanner in = taut_scanner_over(taut_span_of(answer), "");
    assert_int_equal(taut_json_parse(&f.json, context, &in), TAUT_OK);
    int count = f.json.values.count, start = random_below(count);
    for (int i = 0; i < count; i++) {
        f.falsified = &f.json.values.at[(start + i) % count];
        if (f.falsified->type >= TAUT_JSON_ARRAY)
            continue;
        f.place = NULL;
        taut_text_truncate(&f.out, 0);
        add_value(&f, f.json.values.at + 1, query);
        bool is_query = f.place && strstr(answer, "\"length\":null") &&
                        !ends_with(f.place, "length") && !ends_with(f.place, "ties");
        if (!f.place || is_query || strstr(taut_text_string(tried), format(" %s ", f.place)))
            continue;
        taut_text_format(tried, " %s ", f.place);
        outcome = outcome_of(context, domain, format("{%s%s", ends, f.out.at + 1));
        assert_where(strcmp(outcome, "certified") != 0 && strcmp(outcome, "undecided") != 0,
                     "%s: %s\n%.900s", f.place, outcome, f.out.at);
    }
    taut_json_clear(&f.json);
    taut_text_clear(&f.out);
}

static const taut_xy *random_inner_point(taut_context *context, const taut_domain *domain,
                                         const scene *s)
{
    const taut_xy *xy = NULL;
    do
        xy = xy_of(context, scene_xy(random_scene_point(s), POSE_PLAIN));
    while (taut_domain_locate(context, domain, xy) == TAUT_PLACE_OUTSIDE);
    return xy;
}

static const char *json_of(const taut_xy *xy)
{
    char *text = keep_string(taut_xy_text(xy)), *comma = strchr(text, ',');
    return format("[\"%.*s\",\"%s\"]", (int)(comma - text), text, comma + 1);
}

TEST(claim_keys_of_own_answers_from_a_source_pass_and_each_counts)
{
    for (int round = 0; round < rounds(12); round++) {
        scene s = random_scene(round % 2 ? SCENE_GRID : SCENE_TRIANGLES);
        taut_context *context =
            context_with(format("overlap all digits=%d pinch=%s", 5 + 9 * random_below(5),
                                round % 3 ? "open" : "blocked"));
        const taut_domain *domain = domain_of(context, scene_wkt(&s, false, POSE_PLAIN));
        const taut_xy *from = random_inner_point(context, domain, &s),
                      *to = random_inner_point(context, domain, &s);
        taut_text tried = {0};
        taut_path *path = NULL;
        taut_farthest *farthest = NULL;
        assert_int_equal(taut_path_find(&path, context, domain, from, to), TAUT_OK);
        taut_write_path(capture(TAUT_FORMAT_JSON), context, path);
        assert_each_key_counts(&tried, context, domain, "path", "");
        taut_write_visible(capture(TAUT_FORMAT_JSON), context, domain, from, to);
        assert_each_key_counts(&tried, context, domain, "visible",
                               format("\"s\":%s,\"t\":%s,", json_of(from), json_of(to)));
        assert_int_equal(
            taut_farthest_find(&farthest, context, domain, from, (taut_targets)random_below(2)),
            TAUT_OK);
        taut_write_farthest(capture(TAUT_FORMAT_JSON), context, farthest);
        assert_each_key_counts(&tried, context, domain, "farthest", "");
        assert_contains(tried.at, " farthest.points.x.lo ");
        taut_path_free(path);
        taut_farthest_free(farthest);
        taut_text_clear(&tried);
        release_kept();
    }
}

TEST(claim_keys_of_own_answers_on_a_domain_pass_and_each_counts)
{
    static const char *const keys[] = {"diameter.pairs.paths",         "diameter.degeneracies.kind",
                                       "center.centers.farthest.ties", "center.centers.s.y.hi",
                                       "events.events.causes.kind",    "events.events.minpoly",
                                       "events.events.change.before",  "events.cells.sample"};
    taut_text tried = {0};
    for (int round = 0; round < rounds(2); round++) {
        taut_context *context = context_with("minpoly");
        const taut_domain *domain =
            domain_of(context, round == 1 ? FRAME
                                          : format("POLYGON ((0 0, %d 0, 0 %d), (1 1, 1 2, %d 1))",
                                                   7 + random_below(4), 7 + random_below(4),
                                                   2 + random_below(2)));
        for (int is_center = 0; is_center < 2; is_center++) {
            taut_pairs *pairs = NULL;
            assert_int_equal((is_center ? taut_center_find : taut_diameter_find)(
                                 &pairs, context, domain,
                                 round < 2 ? TAUT_CASE_BB : TAUT_CASE_BB + random_below(4)),
                             TAUT_OK);
            taut_status status = taut_write_pairs(capture(TAUT_FORMAT_JSON), context, pairs);
            taut_pairs_free(pairs);
            assert_int_equal(status, TAUT_OK);
            assert_each_key_counts(&tried, context, domain, is_center ? "center" : "diameter", "");
        }
        taut_decomposition *all = NULL;
        assert_int_equal(taut_decomposition_find(&all, context, domain,
                                                 round == 1 ? TAUT_CASE_TREE_B : TAUT_CASE_BB),
                         TAUT_OK);
        taut_write_decomposition(capture(TAUT_FORMAT_JSON), context, all);
        taut_decomposition_free(all);
        assert_each_key_counts(&tried, context, domain, "events", "");
        release_kept();
    }
    for (int i = 0; rounds(2) > 1 && i < TAUT_COUNT_OF(keys); i++)
        assert_contains(tried.at, keys[i]);
    taut_text_clear(&tried);
}
