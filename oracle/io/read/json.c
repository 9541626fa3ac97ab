#include "oracle/io/read/json.h"

#include <string.h>
#include <yajl/yajl_parse.h>

typedef struct {
    taut_json *json;
    taut_context *context;
    bool is_stopped;
    yajl_handle parser;
    const char *start;
    taut_scanner place;
    int open[TAUT_MAX_NESTING + 1], depth;
} builder;

static void advance_to_parser(builder *b)
{
    const char *reached = b->start + yajl_get_bytes_consumed(b->parser);
    taut_scan_advance(&b->place, reached < b->place.end ? reached : b->place.end);
}

static int add_value(builder *b, taut_json_type type, const void *bytes, size_t size)
{
    taut_json *json = b->json;
    advance_to_parser(b);
    json->values.at[b->open[b->depth]].count++;
    TAUT_PUSH(&json->values,
              (taut_json_value){type, b->place.line, (int)size, (int)json->bytes.size});
    taut_text_add_bytes(&json->bytes, bytes, size);
    b->is_stopped = taut_step(b->context) != TAUT_OK;
    return !b->is_stopped;
}

static int open_container(builder *b, taut_json_type type)
{
    if (b->depth == TAUT_MAX_NESTING || !add_value(b, type, "", 0))
        return false;
    b->open[++b->depth] = b->json->values.count - 1;
    return true;
}

static int on_close(void *data)
{
    builder *b = data;
    int container = b->open[b->depth--];
    b->json->values.at[container].extent = b->json->values.count - container;
    return true;
}

static int on_null(void *data)
{
    return add_value(data, TAUT_JSON_NULL, "", 0);
}

static int on_boolean(void *data, int value)
{
    return add_value(data, value ? TAUT_JSON_TRUE : TAUT_JSON_FALSE, "", 0);
}

static int on_number(void *data, const char *digits, size_t size)
{
    return add_value(data, TAUT_JSON_NUMBER, digits, size);
}

static int on_string(void *data, const unsigned char *bytes, size_t size)
{
    return add_value(data, TAUT_JSON_STRING, bytes, size);
}

static int on_object(void *data)
{
    return open_container(data, TAUT_JSON_OBJECT);
}

static int on_array(void *data)
{
    return open_container(data, TAUT_JSON_ARRAY);
}

static void *allocate_for_yajl(void *data, size_t size)
{
    (void)data;
    return taut_reallocate(NULL, size, 1);
}

static void *reallocate_for_yajl(void *data, void *memory, size_t size)
{
    (void)data;
    return taut_reallocate(memory, size, 1);
}

static void free_for_yajl(void *data, void *memory)
{
    (void)data;
    free(memory);
}

static taut_status explain(taut_context *context, builder *b, yajl_status result, bool at_end)
{
    if (b->is_stopped)
        return TAUT_STOPPED;
    if (result == yajl_status_client_canceled)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "nesting is past the limit of %d",
                         TAUT_MAX_NESTING);
    if (at_end)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "the JSON ends too early; is it cut short?");
    unsigned char *error = yajl_get_error(b->parser, 0, NULL, 0);
    taut_span cause = taut_span_trim(taut_span_of((const char *)error));
    taut_set_message(context, "bad JSON (%.*s) before ", (int)cause.size, cause.at);
    yajl_free_error(b->parser, error);
    taut_scanner rest = b->place;
    taut_text_quote(&context->message, taut_scan_line(&rest));
    return TAUT_BAD_INPUT;
}

/* The text must end with a newline, which ends any last token. */
static taut_status parse_strictly(taut_json *json, taut_context *context, taut_scanner *in)
{
    static const yajl_callbacks callbacks = {on_null,   on_boolean, NULL,      NULL,
                                             on_number, on_string,  on_object, on_string,
                                             on_close,  on_array,   on_close};
    yajl_alloc_funcs memory = {allocate_for_yajl, reallocate_for_yajl, free_for_yajl, NULL};
    builder b = {.json = json, .context = context, .start = in->at, .place = *in};
    json->values.count = 0;
    taut_text_truncate(&json->bytes, 0);
    TAUT_PUSH(&json->values, (taut_json_value){TAUT_JSON_ARRAY, in->line, 0, 1});
    b.parser = yajl_alloc(&callbacks, &memory, &b);
    yajl_config(b.parser, yajl_allow_multiple_values, 1);
    yajl_config(b.parser, yajl_dont_validate_strings, 1);

    yajl_status result =
        yajl_parse(b.parser, (const unsigned char *)in->at, taut_scan_rest(in).size);
    bool at_end = result == yajl_status_ok;
    taut_status status = TAUT_OK;
    if (!at_end)
        advance_to_parser(&b);
    if (!at_end || b.depth > 0)
        status = explain(context, &b, result, at_end);
    else
        on_close(&b);
    in->line = b.place.line;
    yajl_free(b.parser);
    return status;
}

/* Where the string that starts here ends; NULL if its line ends first. */
static const char *string_end(const char *at, const char *end)
{
    for (at++; at < end && *at != '\n'; at++) {
        if (*at == '"')
            return at + 1;
        at += *at == '\\' && at + 1 < end;
    }
    return NULL;
}

static const char *add_bare_word(taut_text *out, const char *at, const char *end)
{
    static const char *const words[] = {"true",     "false",     "null", "none", "nan",
                                        "infinity", "-infinity", "inf",  "-inf", NULL};
    const char *stop = at + 1;
    while (stop < end && taut_is_letter(*stop))
        stop++;
    int word = taut_span_find(taut_span_between(at, stop), words);
    if (word < 0)
        taut_text_add_bytes(out, at, (size_t)(stop - at));
    else
        taut_text_format(out, word > 3 ? "\"%s\"" : "%s", words[word == 3 ? 2 : word]);
    return stop;
}

static const char *skip_block_comment(taut_text *out, const char *at, const char *end)
{
    for (at += 2; at < end && !taut_span_starts(taut_span_between(at, end), "*/"); at++)
        taut_text_add_char(out, *at == '\n' ? '\n' : ' ');
    return at < end ? at + 2 : NULL;
}

/* Copies the text as standard JSON, line for line. */
static taut_status standardise(taut_text *out, taut_context *context, taut_scanner *in)
{
    size_t comma = 0; /* just past the last comma, if only white space has followed */
    taut_text_room(out, taut_scan_rest(in).size + 1);
    for (const char *at = in->at, *next; at < in->end; at = next) {
        taut_span rest = taut_span_between(at, in->end);
        next = at + 1;
        TAUT_TRY(*at == ',' ? taut_step(context) : TAUT_OK);
        if (taut_is_comment(rest)) {
            next = memchr(at, '\n', rest.size);
            next = next ? next : in->end;
        } else if (*at == '/' && taut_span_starts(rest, "/*")) {
            next = skip_block_comment(out, at, in->end);
        } else if (taut_is_letter(*at) || (*at == '-' && taut_span_starts(rest, "-inf"))) {
            next = add_bare_word(out, at, in->end);
            comma = 0;
        } else {
            if (*at == '"')
                next = string_end(at, in->end);
            while (taut_is_digit(*at) && next < in->end && taut_is_digit(*next))
                next++;
            if (comma && (*at == ']' || *at == '}'))
                out->at[comma - 1] = ' ';
            taut_text_add_bytes(out, at, next ? (size_t)(next - at) : 0);
            comma = *at == ',' ? out->size : taut_is_space(*at) ? comma : 0;
        }
        if (!next) {
            taut_scan_advance(in, at);
            return TAUT_FAIL(context, TAUT_BAD_INPUT, "a %s is not closed; is the text cut short?",
                             *at == '"' ? "string" : "comment");
        }
    }
    taut_text_add_char(out, '\n');
    return TAUT_OK;
}

taut_status taut_json_parse(taut_json *json, taut_context *context, taut_scanner *in)
{
    taut_text standard = {0};
    taut_status status = standardise(&standard, context, in);
    if (status == TAUT_OK) {
        taut_scanner copy = {standard.at, standard.at + standard.size, in->line, in->name};
        status = parse_strictly(json, context, &copy);
        in->line = copy.line;
    }
    taut_text_clear(&standard);
    return status;
}

taut_status taut_json_member(const taut_json_value **member, taut_context *context,
                             const taut_json *json, const taut_json_value *object, const char *key)
{
    *member = NULL;
    if (object->type != TAUT_JSON_OBJECT)
        return TAUT_OK;
    TAUT_JSON_EACH_KEY (name, object) {
        if (!taut_span_is(taut_json_text(json, name), key))
            continue;
        if (*member)
            return TAUT_FAIL(context, TAUT_BAD_INPUT, "the key \"%s\" stands twice in one object",
                             key);
        *member = name + 1;
    }
    return TAUT_OK;
}

taut_status taut_json_position(taut_span xy[2], taut_warnings *warnings, taut_context *context,
                               const taut_json *json, const taut_json_value *value)
{
    const taut_json_value *x = NULL, *y = NULL, *z = NULL;
    TAUT_TRY(taut_json_member(&x, context, json, value, "x"));
    TAUT_TRY(taut_json_member(&y, context, json, value, "y"));
    TAUT_TRY(taut_json_member(&z, context, json, value, "z"));
    if (value->type == TAUT_JSON_ARRAY && value->count >= 2 && value->count <= 4 &&
        value->extent == value->count + 1) {
        x = value + 1;
        y = value + 2;
        z = value->count > 2 ? value + 3 : NULL;
    }
    if (!x || !y)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "expected a point [x, y]");
    xy[0] = taut_json_text(json, x);
    xy[1] = taut_json_text(json, y);
    if (z)
        taut_warn(warnings, value->line, TAUT_DROPPED_DIMENSIONS);
    if (value->type == TAUT_JSON_OBJECT)
        TAUT_JSON_EACH_KEY (key, value)
            if (key + 1 != x && key + 1 != y && key + 1 != z)
                taut_warn_of(warnings, key->line, "the key ", taut_json_text(json, key),
                             " of a point is left out");
    return TAUT_OK;
}

static bool is_coordinate(const taut_json *json, const taut_json_value *value)
{
    taut_span text = taut_json_text(json, value);
    return value->type == TAUT_JSON_NUMBER || (value->type == TAUT_JSON_STRING && text.size > 0 &&
                                               (taut_is_digit(text.at[0]) || text.at[0] == '-'));
}

bool taut_json_is_point_list(const taut_json *json, const taut_json_value *value)
{
    if (value->type != TAUT_JSON_ARRAY || value->count == 0)
        return false;
    const taut_json_value *first = value + 1;
    if (first->type == TAUT_JSON_OBJECT)
        TAUT_JSON_EACH_KEY (key, first)
            if (taut_span_is(taut_json_text(json, key), "x"))
                return true;
    return first->type == TAUT_JSON_ARRAY && first->count >= 2 && is_coordinate(json, first + 1) &&
           is_coordinate(json, first + 2);
}

void taut_json_copy_member(taut_json *copy, const taut_json *json, const taut_json_value *key)
{
    if (copy->values.count == 0)
        TAUT_PUSH(&copy->values, (taut_json_value){TAUT_JSON_OBJECT, key->line, 0, 1});
    for (const taut_json_value *at = key; at < taut_json_next(key + 1); at++) {
        TAUT_PUSH(&copy->values, *at);
        if (at->type >= TAUT_JSON_ARRAY)
            continue;
        TAUT_LAST(&copy->values).extent = (int)copy->bytes.size;
        taut_text_add_bytes(&copy->bytes, json->bytes.at + at->extent, (size_t)at->count);
    }
    copy->values.at[0].count += 2;
    copy->values.at[0].extent = copy->values.count;
}
