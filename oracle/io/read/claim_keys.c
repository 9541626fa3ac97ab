#include "oracle/io/read/claim_keys.h"

#include "oracle/check/keys.h"

typedef struct {
    taut_warnings *warnings;
    taut_context *context;
    const taut_json *json;
} reader;

static taut_status check_type(const reader *r, const taut_key *key, const taut_json_value *value,
                              const char *name);

static void warn_of_key(const reader *r, const taut_json_value *name)
{
    taut_warn_of(r->warnings, name->line, "the key ", taut_json_text(r->json, name),
                 " is not judged");
}

static taut_status check_members(const reader *r, const taut_key *members,
                                 const taut_json_value *object)
{
    TAUT_JSON_EACH_KEY (name, object) {
        const taut_key *member = taut_key_find(members, taut_json_text(r->json, name));
        const taut_json_value *once = NULL;
        if (!member) {
            warn_of_key(r, name);
            continue;
        }
        TAUT_TRY(taut_json_member(&once, r->context, r->json, object, member->name));
        TAUT_TRY(check_type(r, member, once, member->name));
    }
    return TAUT_OK;
}

static bool is_point(const reader *r, const taut_json_value *value)
{
    if (value->type == TAUT_JSON_ARRAY && value->count > 2)
        taut_warn(r->warnings, value->line, TAUT_DROPPED_DIMENSIONS);
    if (value->type == TAUT_JSON_ARRAY)
        return value->count >= 2 && value->count <= 4 && value->extent == value->count + 1;
    bool has[2] = {false, false};
    if (value->type == TAUT_JSON_OBJECT)
        TAUT_JSON_EACH_KEY (name, value)
            for (int axis = 0; axis < 2; axis++)
                has[axis] |= taut_span_is(taut_json_text(r->json, name), axis ? "y" : "x");
    return has[0] && has[1];
}

/* What a value must be and is not; or NULL. */
static const char *wanted_type(const reader *r, const taut_key *key, const taut_json_value *value)
{
    if (taut_key_is_array(key))
        return value->type == TAUT_JSON_ARRAY ? NULL : "an array";
    if (key->kind == TAUT_KEY_POINT || key->kind == TAUT_KEY_SAMPLE)
        return is_point(r, value) ? NULL : "a point [x, y]";
    if (key->kind == TAUT_KEY_OBJECT || key->kind == TAUT_KEY_PAIR ||
        key->kind == TAUT_KEY_DEGENERACY)
        return value->type == TAUT_JSON_OBJECT ? NULL : "an object";
    bool is_real = key->inner && value->type == TAUT_JSON_OBJECT;
    return is_real || value->type < TAUT_JSON_ARRAY ? NULL : "a single value";
}

static taut_status check_type(const reader *r, const taut_key *key, const taut_json_value *value,
                              const char *name)
{
    TAUT_TRY(taut_step(r->context));
    const char *wanted = value->type == TAUT_JSON_NULL ? NULL : wanted_type(r, key, value);
    if (wanted)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "\"%s\": expected %s, as taut writes it", name,
                         wanted);
    if (value->type == TAUT_JSON_OBJECT)
        return check_members(r, key->inner, value);
    if (taut_key_is_array(key))
        TAUT_JSON_EACH (item, value)
            TAUT_TRY(check_type(r, key->inner, item, name));
    return TAUT_OK;
}

static bool is_taken(const taut_json_values *taken, const taut_json_value *value)
{
    for (int i = 0; i < taken->count; i++)
        if (taken->at[i] == value)
            return true;
    return false;
}

/* A plain length is judged already, and null claims nothing. */
static bool claims_more(const taut_key *key, const taut_json_value *value)
{
    return key->kind == TAUT_KEY_ENCLOSURE ? value->type == TAUT_JSON_OBJECT
                                           : value->type != TAUT_JSON_NULL;
}

taut_status taut_read_further_keys(taut_claim *claim, taut_warnings *warnings,
                                   taut_context *context, const taut_json *json,
                                   const taut_json_value *object, const taut_json_values *taken)
{
    const reader r = {warnings, context, json};
    TAUT_JSON_EACH_KEY (name, object) {
        const taut_key *key = taut_key_find(taut_keys_of(claim->kind), taut_json_text(json, name));
        const taut_json_value *value = NULL;
        if (!key && !is_taken(taken, name + 1))
            warn_of_key(&r, name);
        if (key)
            TAUT_TRY(taut_json_member(&value, context, json, object, key->name));
        if (!key || !claims_more(key, value))
            continue;
        TAUT_TRY(check_type(&r, key, value, key->name));
        claim->lists_answers |= key->kind == TAUT_KEY_ANSWERS ||
                                (claim->kind == TAUT_QUERY_ROOT && key->kind == TAUT_KEY_SET);
        claim->further_keys = claim->further_keys ? claim->further_keys : TAUT_NEW(taut_json, 1);
        taut_json_copy_member(claim->further_keys, json, name);
    }
    return TAUT_OK;
}
