/* Claims as JSON Lines, or as one JSON array. */
#include "oracle/io/read/claim_files.h"

#include "oracle/io/read/json.h"

typedef struct {
    taut_claims *claims;
    taut_context *context;
    taut_json json;
    const taut_json_value *object; /* the claim being read */
    bool dropped_dimensions;
} reader;

static taut_status find(const taut_json_value **member, reader *r, const char *key)
{
    return taut_json_member(member, r->context, &r->json, r->object, key);
}

static taut_status read_point(taut_xy *xy, reader *r, const taut_json_value *value, const char *key)
{
    taut_span text[2];
    taut_status status =
        taut_json_position(text, &r->dropped_dimensions, r->context, &r->json, value);
    if (status == TAUT_OK)
        status = taut_read_xy(xy, r->context, text[0], text[1]);
    if (status != TAUT_OK)
        taut_set_message(r->context, "\"%s\": %s", key, taut_context_message(r->context));
    return status;
}

static taut_status read_end(taut_xy *xy, reader *r, const char *key)
{
    const taut_json_value *value = NULL;
    TAUT_TRY(find(&value, r, key));
    if (!value)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "the key \"%s\" is missing", key);
    return read_point(xy, r, value, key);
}

static taut_status read_targets(taut_claim *claim, reader *r)
{
    static const char *const names[] = {"p", "b", NULL};
    const taut_json_value *targets = NULL;
    TAUT_TRY(find(&targets, r, "targets"));
    int found = targets ? taut_span_find(taut_json_text(&r->json, targets), names) : 0;
    if (found < 0)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "\"targets\" must be \"b\" or \"p\"");
    claim->targets = (taut_targets)found;
    taut_xy_set(&claim->t, &claim->s);
    return TAUT_OK;
}

static taut_status read_case(taut_claim *claim, reader *r)
{
    bool of_events = claim->kind == TAUT_QUERY_EVENTS;
    const taut_json_value *which = NULL;
    TAUT_TRY(find(&which, r, "case"));
    claim->which = of_events ? TAUT_CASE_BB : TAUT_CASE_PP;
    if (which)
        claim->which = (taut_case)taut_span_find(taut_span_trim(taut_json_text(&r->json, which)),
                                                 taut_case_names);
    return taut_require_case(r->context, claim->which, of_events ? TAUT_CASE_TREE_B : TAUT_CASE_BB,
                             of_events ? TAUT_CASE_BP : TAUT_CASE_PP,
                             taut_query_names[claim->kind]);
}

static taut_status read_query(taut_claim *claim, reader *r)
{
    if (r->object->type != TAUT_JSON_OBJECT)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "expected an object with \"s\" and \"t\"");
    const taut_json_value *id = NULL, *query = NULL, *visible = NULL;
    TAUT_TRY(find(&id, r, "id"));
    if (id && id->type != TAUT_JSON_NULL) {
        taut_span text = taut_json_text(&r->json, id);
        taut_text_add_bytes(&claim->id, text.at, text.size);
        claim->id_is_number = id->type == TAUT_JSON_NUMBER;
    }
    TAUT_TRY(find(&query, r, "query"));
    TAUT_TRY(find(&visible, r, "visible"));
    int kind = visible ? TAUT_QUERY_VISIBLE : TAUT_QUERY_PATH;
    if (query)
        kind = taut_span_find(taut_span_trim(taut_json_text(&r->json, query)), taut_query_names);
    if (kind < 0) {
        taut_set_message(
            r->context,
            "the query must be path, visible, farthest, root, events, diameter or center, not ");
        taut_text_quote(&r->context->message, taut_json_text(&r->json, query));
        return TAUT_BAD_INPUT;
    }
    claim->kind = (taut_query_kind)kind;
    if (taut_claim_is_on_domain(claim))
        return read_case(claim, r);
    TAUT_TRY(read_end(&claim->s, r, "s"));
    return kind == TAUT_QUERY_FARTHEST ? read_targets(claim, r) : read_end(&claim->t, r, "t");
}

static taut_status read_visibility(taut_claim *claim, reader *r)
{
    static const char *const answers[] = {"false", "true", "0", "1", NULL};
    const taut_json_value *visible = NULL;
    TAUT_TRY(find(&visible, r, "visible"));
    if (!visible)
        return TAUT_OK;
    int answer = taut_span_find(taut_json_text(&r->json, visible), answers);
    if (answer < 0)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "\"visible\" must be true or false");
    claim->has_visible = true;
    claim->visible = answer % 2;
    return TAUT_OK;
}

/* taut's own output gives a real number as an object. */
static taut_status text_of_real(taut_span *text, reader *r, const taut_json_value *value)
{
    const taut_json_value *approx = NULL;
    TAUT_TRY(taut_json_member(&approx, r->context, &r->json, value, "approx"));
    *text = taut_span_trim(taut_json_text(&r->json, approx ? approx : value));
    return TAUT_OK;
}

/* The value, and the witness: t for a source, s for a centre, and both for a diameter. */
static taut_status read_extreme_answer(taut_claim *claim, reader *r)
{
    const taut_json_value *value = NULL, *s = NULL, *t = NULL;
    taut_span text;
    TAUT_TRY(find(&value, r, "value"));
    TAUT_TRY(claim->kind == TAUT_QUERY_FARTHEST ? TAUT_OK : find(&s, r, "s"));
    TAUT_TRY(claim->kind == TAUT_QUERY_CENTER ? TAUT_OK : find(&t, r, "t"));
    claim->has_length = value != NULL;
    claim->has_point = s || t;
    if (value) {
        TAUT_TRY(text_of_real(&text, r, value));
        TAUT_TRY(taut_read_number(&claim->length, r->context, text, TAUT_AS_WRITTEN));
    }
    if (claim->kind == TAUT_QUERY_DIAMETER && !s != !t)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "a diametral pair needs both \"s\" and \"t\"");
    TAUT_TRY(s ? read_point(&claim->s, r, s, "s") : TAUT_OK);
    return t || s ? read_point(&claim->t, r, t ? t : s, "t") : TAUT_OK;
}

static taut_status read_points(taut_claim *claim, reader *r, const taut_json_value *list,
                               const char *key)
{
    if (list->type != TAUT_JSON_ARRAY && list->type != TAUT_JSON_NULL)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "\"%s\" must be an array of points", key);
    TAUT_JSON_EACH (point, list)
        TAUT_TRY(read_point(taut_xys_extend(&claim->path), r, point, key));
    return TAUT_OK;
}

static taut_status read_events(taut_claim *claim, reader *r)
{
    const taut_json_value *points = NULL;
    TAUT_TRY(find(&points, r, "points"));
    claim->has_path = points != NULL;
    return points ? read_points(claim, r, points, "points") : TAUT_OK;
}

/* A root of null claims that there is no path. */
static taut_status read_root(taut_claim *claim, reader *r)
{
    const taut_json_value *root = NULL;
    TAUT_TRY(find(&root, r, "root"));
    claim->has_root = root && root->type != TAUT_JSON_NULL;
    if (claim->has_root ? claim->denies_path : root && (claim->has_length || claim->has_path))
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                         "the root and the rest disagree on whether there is a path");
    claim->denies_path |= root && !claim->has_root;
    return claim->has_root ? read_point(&claim->root, r, root, "root") : TAUT_OK;
}

/* An empty path claims that there is none, unless a length says otherwise. */
static taut_status read_path_answer(taut_claim *claim, reader *r)
{
    const taut_json_value *length = NULL, *path = NULL, *ties = NULL;
    TAUT_TRY(find(&ties, r, "ties"));
    claim->has_ties = ties && ties->type != TAUT_JSON_NULL;
    if (claim->has_ties)
        TAUT_TRY(taut_read_number(&claim->ties, r->context, taut_json_text(&r->json, ties),
                                  TAUT_AS_WRITTEN));
    TAUT_TRY(find(&length, r, "length"));
    TAUT_TRY(find(&path, r, "path"));
    if (length) {
        taut_span text;
        TAUT_TRY(text_of_real(&text, r, length));
        TAUT_TRY(taut_claim_read_length(claim, r->context, text));
    }
    if (!path)
        return TAUT_OK;
    TAUT_TRY(read_points(claim, r, path, "path"));
    claim->has_path = claim->path.count > 0;
    if (claim->has_path && claim->denies_path)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                         "the length says that there is no path, but one is given");
    claim->denies_path |= !claim->has_path && !length;
    return TAUT_OK;
}

static taut_status refuse_stray_answers(const taut_claim *claim, reader *r)
{
    static const struct {
        const char *key;
        taut_query_kind kind;
    } answers[] = {{"length", TAUT_QUERY_PATH},
                   {"path", TAUT_QUERY_PATH},
                   {"root", TAUT_QUERY_PATH},
                   {"visible", TAUT_QUERY_VISIBLE},
                   {"value", TAUT_QUERY_FARTHEST}};
    taut_query_kind kind = claim->kind == TAUT_QUERY_ROOT    ? TAUT_QUERY_PATH
                           : claim->kind > TAUT_QUERY_EVENTS ? TAUT_QUERY_FARTHEST
                                                             : claim->kind;
    for (int i = 0; i < TAUT_COUNT_OF(answers); i++) {
        const taut_json_value *stray = NULL;
        TAUT_TRY(find(&stray, r, answers[i].key));
        if (stray && answers[i].kind != kind)
            return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                             "\"%s\" would not be judged in a %s query; give it a row of its own",
                             answers[i].key, taut_query_names[claim->kind]);
    }
    return TAUT_OK;
}

static taut_status read_answer(taut_claim *claim, reader *r)
{
    const taut_json_value *failure = NULL;
    TAUT_TRY(find(&failure, r, "failure"));
    if (failure && failure->type == TAUT_JSON_STRING)
        taut_text_add_bytes(&claim->failure, taut_json_text(&r->json, failure).at,
                            (size_t)failure->count);
    TAUT_TRY(refuse_stray_answers(claim, r));
    if (claim->kind == TAUT_QUERY_VISIBLE)
        return read_visibility(claim, r);
    if (claim->kind == TAUT_QUERY_EVENTS)
        return read_events(claim, r);
    if (!taut_claim_is_on_path(claim))
        return read_extreme_answer(claim, r);
    TAUT_TRY(read_path_answer(claim, r));
    return read_root(claim, r);
}

static void read_claim(reader *r, const taut_json_value *value)
{
    taut_claim *claim = taut_claims_extend(r->claims, value->line);
    r->object = value;
    taut_claim_keep_error(&claim->error, r->context, read_query(claim, r));
    taut_claim_keep_error(&claim->answer_error, r->context, read_answer(claim, r));
}

static taut_status read_values(reader *r, taut_scanner *in)
{
    TAUT_TRY(taut_json_parse(&r->json, r->context, in));
    TAUT_JSON_EACH (value, r->json.values.at) {
        if (value->type == TAUT_JSON_ARRAY && value->count > 0 && value[1].type == TAUT_JSON_OBJECT)
            TAUT_JSON_EACH (item, value)
                read_claim(r, item);
        else
            read_claim(r, value);
    }
    return TAUT_OK;
}

/* Each line stands alone, so a bad one costs only itself. */
static void read_lines(reader *r, taut_scanner *in)
{
    while (taut_scan_skip(in)) {
        taut_scanner line = taut_scanner_over(taut_scan_line(in), in->name);
        line.line = in->line;
        line.end -= line.end[-1] == ',';
        taut_status status = read_values(r, &line);
        if (status != TAUT_OK)
            taut_claim_keep_error(&taut_claims_extend(r->claims, in->line)->error, r->context,
                                  status);
    }
}

taut_status taut_read_claim_json(taut_claims *claims, taut_context *context, taut_scanner *in)
{
    reader r = {.claims = claims, .context = context};
    taut_scanner whole = *in, first = *in;
    taut_scan_skip(&first);
    taut_span line = taut_scan_line(&first);
    bool by_line = line.at[0] == '{' && line.at[line.size - 1] == '}';
    taut_status status = by_line ? TAUT_OK : read_values(&r, &whole);
    if (by_line || (status != TAUT_OK && line.at[0] == '{' && line.size > 1)) {
        read_lines(&r, in);
        status = TAUT_OK;
    }
    in->line = whole.line;
    if (r.dropped_dimensions)
        taut_note(context, "%s: Z and M values are dropped; the points are read as planar",
                  in->name);
    taut_json_clear(&r.json);
    return status;
}
