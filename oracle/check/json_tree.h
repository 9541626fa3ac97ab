/* JSON as a tree that keeps each number's digits and each value's line. A claim holds its further
 * keys in this form; io/read/json.h parses it. */
#ifndef TAUT_ORACLE_CHECK_JSON_TREE_H
#define TAUT_ORACLE_CHECK_JSON_TREE_H

#include "oracle/base/context.h"

typedef enum {
    TAUT_JSON_NULL,
    TAUT_JSON_FALSE,
    TAUT_JSON_TRUE,
    TAUT_JSON_NUMBER,
    TAUT_JSON_STRING,
    TAUT_JSON_ARRAY,
    TAUT_JSON_OBJECT
} taut_json_type;

/* Values lie in one array, each before what it holds; an object holds keys and values in turn. */
typedef struct {
    taut_json_type type;
    int line;
    int count;  /* of what it holds, or of its bytes */
    int extent; /* of a container, with all that it holds; else where its bytes start */
} taut_json_value;

/* A zeroed one is empty. The first value is an array of those at the top level. */
typedef struct {
    TAUT_ARRAY(taut_json_value) values;
    taut_text bytes;
} taut_json;

void taut_json_clear(taut_json *json);

static inline const taut_json_value *taut_json_next(const taut_json_value *value)
{
    return value + (value->type >= TAUT_JSON_ARRAY ? value->extent : 1);
}

/* NOLINTBEGIN(bugprone-macro-parentheses): item is being declared. */
#define TAUT_JSON_EACH(item, array)                                                                \
    for (const taut_json_value *item = (array) + 1; item < taut_json_next(array);                  \
         item = taut_json_next(item))
/* The value of each key is the next in the array. */
#define TAUT_JSON_EACH_KEY(key, object)                                                            \
    for (const taut_json_value *key = (object) + 1; key < taut_json_next(object);                  \
         key = taut_json_next(key + 1))
/* NOLINTEND(bugprone-macro-parentheses) */

/* The text of a number or a string; for another value, what to call it. */
taut_span taut_json_text(const taut_json *json, const taut_json_value *value);

#endif
