/* Claims as JSON Lines, or as one JSON array. */
#include "oracle/io/read/claim_files.h"

#include "oracle/io/read/claim_keys.h"

typedef struct {
    taut_claims *claims;
    taut_context *context;
    taut_json json;
    const taut_json_value *object; /* the claim being read */
    taut_json_values taken;        /* its members that are read */
} reader;

static taut_status look_for(const taut_json_value **member, reader *r, const char *key)
{
    return taut_json_member(member, r->context, &r->json, r->object, key);
}

/* The caller sees to it that the member is judged. */
static taut_status find(const taut_json_value **member, reader *r, const char *key)
{
    TAUT_TRY(look_for(member, r, key));
    if (*member)
        TAUT_PUSH(&r->taken, *member);
    return TAUT_OK;
}

static taut_status read_point(taut_xy *xy, reader *r, const taut_json_value *value, const char *key)
{
    taut_span text[2];
    taut_status status =
        taut_json_position(text, &r->claims->warnings, r->context, &r->json, value);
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

/* taut's own answers name no query, but each has a key that shows it. */
static taut_status infer_query(int *kind, reader *r)
{
    static const struct {
        const char *key, *beside;
        taut_query_kind kind;
    } signs[] = {{"visible", "visible", TAUT_QUERY_VISIBLE},
                 {"targets", "value", TAUT_QUERY_FARTHEST},
                 {"pairs", "case", TAUT_QUERY_DIAMETER},
                 {"centers", "case", TAUT_QUERY_CENTER},
                 {"events", "case", TAUT_QUERY_EVENTS}};
    *kind = TAUT_QUERY_PATH;
    for (int i = 0; *kind == TAUT_QUERY_PATH && i < TAUT_COUNT_OF(signs); i++) {
        const taut_json_value *key = NULL, *beside = NULL;
        TAUT_TRY(look_for(&key, r, signs[i].key));
        TAUT_TRY(key ? look_for(&beside, r, signs[i].beside) : TAUT_OK);
        *kind = beside ? (int)signs[i].kind : *kind;
    }
    return TAUT_OK;
}

static taut_status read_query(taut_claim *claim, reader *r)
{
    if (r->object->type != TAUT_JSON_OBJECT)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "expected an object with \"s\" and \"t\"");
    const taut_json_value *id = NULL, *query = NULL;
    TAUT_TRY(find(&id, r, "id"));
    if (id && id->type != TAUT_JSON_NULL) {
        taut_span text = taut_json_text(&r->json, id);
        taut_text_add_bytes(&claim->id, text.at, text.size);
        claim->id_is_number = id->type == TAUT_JSON_NUMBER;
    }
    TAUT_TRY(find(&query, r, "query"));
    int kind;
    if (query)
        kind = taut_span_find(taut_span_trim(taut_json_text(&r->json, query)), taut_query_names);
    else
        TAUT_TRY(infer_query(&kind, r));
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

/* The value, and where it is attained: t for a source, s for a centre, and both for a diameter. */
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

static taut_status read_points(taut_xys *points, reader *r, const taut_json_value *list,
                               const char *key)
{
    if (list->type != TAUT_JSON_ARRAY && list->type != TAUT_JSON_NULL)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "\"%s\" must be an array of points", key);
    TAUT_JSON_EACH (point, list) {
        TAUT_TRY(taut_step(r->context));
        TAUT_TRY(read_point(taut_xys_extend(points), r, point, key));
    }
    return TAUT_OK;
}

static taut_status read_events(taut_claim *claim, reader *r)
{
    const taut_json_value *points = NULL;
    TAUT_TRY(find(&points, r, "points"));
    claim->has_path = points != NULL;
    return points ? read_points(&claim->path, r, points, "points") : TAUT_OK;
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

/* The points of a GeoJSON LineString, or else the value itself. */
static taut_status points_within(const taut_json_value **points, reader *r,
                                 const taut_json_value *value)
{
    const taut_json_value *type = NULL;
    *points = NULL;
    TAUT_TRY(taut_json_member(&type, r->context, &r->json, value, "type"));
    if (type && taut_span_is(taut_json_text(&r->json, type), "linestring"))
        TAUT_TRY(taut_json_member(points, r->context, &r->json, value, "coordinates"));
    if (!*points) {
        *points = value;
        return TAUT_OK;
    }
    TAUT_JSON_EACH_KEY (key, value)
        if (key + 1 != type && key + 1 != *points)
            taut_warn_of(&r->claims->warnings, key->line, "the key ", taut_json_text(&r->json, key),
                         " is not judged");
    return TAUT_OK;
}

/* Without "path", the first of its other usual names that has a list of points. */
static taut_status find_path(const taut_json_value **path, const char **key, reader *r)
{
    static const char *const keys[] = {"path",  "points",      "waypoints",
                                       "route", "coordinates", "geometry"};
    *path = NULL;
    for (int i = 0; !*path && i < TAUT_COUNT_OF(keys); i++) {
        const taut_json_value *member = NULL, *points = NULL;
        TAUT_TRY(look_for(&member, r, keys[i]));
        TAUT_TRY(member ? points_within(&points, r, member) : TAUT_OK);
        bool is_empty = points && points->type == TAUT_JSON_ARRAY && points->count == 0;
        if (points && (i == 0 || is_empty || taut_json_is_point_list(&r->json, points))) {
            TAUT_PUSH(&r->taken, member);
            *path = points;
            *key = keys[i];
        }
    }
    return TAUT_OK;
}

static taut_status read_tied_paths(taut_claim *claim, reader *r)
{
    const taut_json_value *paths = NULL;
    TAUT_TRY(find(&paths, r, "paths"));
    if (!paths || paths->type == TAUT_JSON_NULL)
        return TAUT_OK;
    if (paths->type != TAUT_JSON_ARRAY)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "\"paths\" must be an array of paths");
    claim->has_paths = true;
    claim->lists_answers = paths->count > 0 || !claim->is_partial;
    TAUT_JSON_EACH (path, paths) {
        TAUT_PUSH(&claim->paths, (taut_xys){0});
        TAUT_TRY(read_points(&TAUT_LAST(&claim->paths), r, path, "paths"));
    }
    return TAUT_OK;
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
    const char *key = NULL;
    TAUT_TRY(find_path(&path, &key, r));
    if (length) {
        taut_span text;
        TAUT_TRY(text_of_real(&text, r, length));
        TAUT_TRY(taut_claim_read_length(claim, r->context, text));
    }
    if (!path)
        return TAUT_OK;
    TAUT_TRY(read_points(&claim->path, r, path, key));
    claim->has_path = claim->path.count > 0;
    if (!claim->has_path && claim->has_length)
        taut_warn(&r->claims->warnings, path->line, "an empty path beside a length is not judged");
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
        TAUT_TRY(look_for(&stray, r, answers[i].key));
        if (stray && answers[i].kind != kind)
            return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                             "\"%s\" would not be judged in a %s query; give it a row of its own",
                             answers[i].key, taut_query_names[claim->kind]);
    }
    return TAUT_OK;
}

/* Whether a value says "no", or lists nothing. */
static bool is_nothing(reader *r, const taut_json_value *value)
{
    static const char *const words[] = {"null", "false", "0", "", NULL};
    if (value->type >= TAUT_JSON_ARRAY)
        return value->count == 0;
    taut_span text = taut_json_text(&r->json, value);
    return value->type == TAUT_JSON_STRING ? text.size == 0 : taut_span_find(text, words) >= 0;
}

/* "line" is a label, as "id" is. */
static taut_status read_remarks(taut_claim *claim, reader *r)
{
    const taut_json_value *failure = NULL, *partial = NULL, *undecided = NULL, *line = NULL;
    TAUT_TRY(find(&line, r, "line"));
    r->taken.count -= line && line->type != TAUT_JSON_NUMBER;
    TAUT_TRY(find(&failure, r, "failure"));
    if (failure && !is_nothing(r, failure)) {
        taut_span text = taut_json_text(&r->json, failure);
        taut_text_add_bytes(&claim->failure, text.at, text.size);
    }
    TAUT_TRY(find(&partial, r, "partial"));
    TAUT_TRY(find(&undecided, r, "undecided"));
    claim->is_partial = partial && !is_nothing(r, partial);
    TAUT_TRY(taut_claim_is_on_path(claim) ? read_tied_paths(claim, r) : TAUT_OK);
    if (claim->failure.size == 0 &&
        ((claim->is_partial && !claim->has_paths) || (undecided && !is_nothing(r, undecided))))
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                         "the row says that it is partial or undecided, so it is no answer");
    return TAUT_OK;
}

static taut_status read_answer(taut_claim *claim, reader *r)
{
    TAUT_TRY(read_remarks(claim, r));
    TAUT_TRY(refuse_stray_answers(claim, r));
    if (claim->kind == TAUT_QUERY_VISIBLE) {
        TAUT_TRY(read_visibility(claim, r));
    } else if (claim->kind == TAUT_QUERY_EVENTS) {
        TAUT_TRY(read_events(claim, r));
    } else if (taut_claim_is_on_path(claim)) {
        TAUT_TRY(read_path_answer(claim, r));
        TAUT_TRY(read_root(claim, r));
    } else {
        TAUT_TRY(read_extreme_answer(claim, r));
    }
    return taut_read_further_keys(claim, &r->claims->warnings, r->context, &r->json, r->object,
                                  &r->taken);
}

/* It fails only if it is stopped. */
static taut_status read_claim(reader *r, const taut_json_value *value)
{
    taut_claim *claim = taut_claims_extend(r->claims, value->line);
    r->object = value;
    r->taken.count = 0;
    taut_claim_keep_error(&claim->error, r->context, read_query(claim, r));
    taut_status status = claim->error || !r->claims->has_answers ? TAUT_OK : read_answer(claim, r);
    taut_claim_keep_error(&claim->answer_error, r->context, status);
    return status == TAUT_STOPPED ? status : taut_step(r->context);
}

static taut_status read_values(reader *r, taut_scanner *in)
{
    TAUT_TRY(taut_json_parse(&r->json, r->context, in));
    TAUT_JSON_EACH (value, r->json.values.at) {
        if (value->type == TAUT_JSON_ARRAY && value->count > 0 && value[1].type == TAUT_JSON_OBJECT)
            TAUT_JSON_EACH (item, value)
                TAUT_TRY(read_claim(r, item));
        else
            TAUT_TRY(read_claim(r, value));
    }
    return TAUT_OK;
}

/* Each line stands alone, so a bad one costs only itself. */
static taut_status read_lines(reader *r, taut_scanner *in)
{
    while (taut_scan_skip(in)) {
        taut_scanner line = taut_scanner_over(taut_scan_line(in), in->name);
        line.line = in->line;
        line.end -= line.end[-1] == ',';
        taut_status status = read_values(r, &line);
        if (status == TAUT_STOPPED)
            return status;
        if (status != TAUT_OK)
            taut_claim_keep_error(&taut_claims_extend(r->claims, in->line)->error, r->context,
                                  status);
        TAUT_TRY(taut_step(r->context));
    }
    return TAUT_OK;
}

taut_status taut_read_claim_json(taut_claims *claims, taut_context *context, taut_scanner *in)
{
    reader r = {.claims = claims, .context = context};
    taut_scanner whole = *in, first = *in;
    taut_scan_skip(&first);
    taut_span line = taut_scan_line(&first);
    bool by_line = line.at[0] == '{' && line.at[line.size - 1] == '}';
    taut_status status = by_line ? TAUT_OK : read_values(&r, &whole);
    if (by_line || (status == TAUT_BAD_INPUT && line.at[0] == '{' && line.size > 1))
        status = read_lines(&r, in);
    else
        in->line = whole.line;
    TAUT_RELEASE(&r.taken);
    taut_json_clear(&r.json);
    return status;
}
