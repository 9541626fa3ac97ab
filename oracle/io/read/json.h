/* JSON as a tree that keeps each number's digits and each value's line. */
#ifndef TAUT_ORACLE_IO_READ_JSON_H
#define TAUT_ORACLE_IO_READ_JSON_H

#include "oracle/base/warnings.h"
#include "oracle/base/xy.h"
#include "oracle/io/read/scanner.h"

enum { TAUT_MAX_NESTING = 200 };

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

/* Parses the rest of the text, as any number of values. It also takes what people and Python write:
 * comments, trailing commas, True or None, and NaN or Infinity, which become strings. */
taut_status taut_json_parse(taut_json *json, taut_context *context, taut_scanner *in);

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

/* Finds a key in any letter case, or sets *member to NULL. It fails if the key stands twice. */
taut_status taut_json_member(const taut_json_value **member, taut_context *context,
                             const taut_json *json, const taut_json_value *object, const char *key);

/* The coordinates of [x, y] or {"x": x, "y": y}. Whatever else it has is a warning. */
taut_status taut_json_position(taut_span xy[2], taut_warnings *warnings, taut_context *context,
                               const taut_json *json, const taut_json_value *value);

/* Whether it is an array that starts with a point in one of those forms. */
bool taut_json_is_point_list(const taut_json *json, const taut_json_value *value);

/* Adds a key and its value to the object that is the first value of copy, which may be empty. */
void taut_json_copy_member(taut_json *copy, const taut_json *json, const taut_json_value *key);

#endif
