/* Parses JSON into a tree (check/json_tree.h), and finds members and points in that. */
#ifndef TAUT_ORACLE_IO_READ_JSON_H
#define TAUT_ORACLE_IO_READ_JSON_H

#include "oracle/base/warnings.h"
#include "oracle/base/xy.h"
#include "oracle/check/json_tree.h"
#include "oracle/io/read/scanner.h"

enum { TAUT_MAX_NESTING = 200 };

/* Parses the rest of the text, as any number of values. It also takes what people and Python write:
 * comments, trailing commas, True or None, and NaN or Infinity, which become strings. */
taut_status taut_json_parse(taut_json *json, taut_context *context, taut_scanner *in);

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
