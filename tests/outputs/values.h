/* JSON output as a tree of values, and the record of which places in it have been compared.
 *
 * A place is a command and the way from there to a value, as in
 *
 *   map.degeneracies[](tied-vertex).vertex      decompose.events[].minpoly=null
 *
 * An object is qualified by its kind, query and reason; and null, true, false and each word are
 * places of their own. Parsing an output records its places as met. Only the comparisons below
 * record one as compared, and they report a wrong value without ending the test. */
#ifndef TAUT_TESTS_OUTPUTS_VALUES_H
#define TAUT_TESTS_OUTPUTS_VALUES_H

#include <mpfr.h>

#include "exact/support/array.h"
#include "tests/support/support.h"

typedef struct place {
    const char *step; /* "map", ".key", "[]", "(kind)" or "=word" */
    struct place *parent, *first_child, *next;
    bool is_compared;
} place;

typedef struct value {
    const char *key;
    const char *text; /* as compact JSON, with ' for "; NULL if the value is absent */
    const struct value *at;
    int count; /* of its elements or members */
    place *place;
    const char *input; /* for messages */
} value;

/* Starts an empty record, which lives until the test ends. Its children are the commands. */
const place *start_record(void);
const char *place_name(const place *at);
int wrong_values(void);

/* One strict JSON value, in which no key stands twice. Without a command it is not recorded. */
const value *parsed(const char *command, const char *json, const char *input);

/* ---- Reading, which compares nothing. What does not exist is absent, and has no elements. ---- */

const value *get(const value *object, const char *key);
const value *element(const value *list, int index);
/* NOLINTBEGIN(bugprone-macro-parentheses): item is being declared. */
#define EACH(item, list)                                                                           \
    for (const value *item = (list)->at; item && item < (list)->at + (list)->count; item++)
/* NOLINTEND(bugprone-macro-parentheses) */
/* A string without its quotes, or any other value's text. */
const char *word_of(const value *v);
bool is_word(const value *v, const char *word);
/* Of a number, a fraction or a REAL; otherwise NaN. */
double number_of(const value *v);
/* -1 for what is not a number. */
int index_of(const value *v);

/* ---- Comparing ---- */

/* The value is right if the condition holds. It must be a scalar, a REAL, a POINT or a list of
 * them. The members of a REAL are then compared with each other, in MPFR. */
#define expect(v, condition) expect_at(v, condition, #condition, __FILE__, __LINE__)
void expect_at(const value *v, bool holds, const char *condition, const char *file, int line);

/* The whole value, with all its members, is that JSON with ' for ". "" stands for absent. */
#define expect_json(v, ...) expect_json_at(v, format(__VA_ARGS__), __FILE__, __LINE__)
void expect_json_at(const value *v, const char *json, const char *file, int line);

/* The number of its elements. It vouches for none of them. */
#define expect_count(list, wanted) expect_count_at(list, wanted, __FILE__, __LINE__)
void expect_count_at(const value *list, int wanted, const char *file, int line);

/* A REAL, however wide, has lo <= low and high <= hi. */
#define expect_bounds(real, low, high) expect_bounds_at(real, low, high, __FILE__, __LINE__)
void expect_bounds_at(const value *real, double low, double high, const char *file, int line);

/* Whether a REAL's lo and hi enclose a number. */
bool encloses(const value *real, mpfr_srcptr number);

#endif
