/* What all tests share. */
#ifndef TAUT_TESTS_SUPPORT_SUPPORT_H
#define TAUT_TESTS_SUPPORT_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#include <cmocka.h>

#include "exact/support/memory.h"
#include "exact/support/text.h"
#include "oracle/taut.h"

#define FRAME "POLYGON ((0 0, 3 0, 3 3, 0 3, 0 0), (1 1, 1 2, 2 2, 2 1, 1 1))"
/* Two square holes that touch at (2, 2). */
#define PINCHED "POLYGON ((0 0, 4 0, 4 4, 0 4), (1 1, 1 2, 2 2, 2 1), (2 2, 2 3, 3 3, 3 2))"
#define TWO_SQUARES "MULTIPOLYGON (((0 0, 1 0, 1 1, 0 1)), ((2 0, 3 0, 3 1, 2 1)))"

/* Defines a test, and adds it to those that main runs. */
#define TEST(name)                                                                                 \
    static void name(void);                                                                        \
    __attribute__((constructor)) static void register_##name(void)                                 \
    {                                                                                              \
        register_test(#name, name);                                                                \
    }                                                                                              \
    static void name(void)

void register_test(const char *name, void (*run)(void));

/* Memory that is released when the test ends, and things that live there. */
void *keep(void *memory, void (*release)(void *));
char *keep_string(char *string);
char *keep_text(taut_text *text);
__attribute__((format(printf, 1, 2))) char *format(const char *pattern, ...);
/* Releases it all now, for loops of many rounds. */
void release_kept(void);

/* Rounds of a property test, times TAUT_TEST_MULTIPLIER. */
int rounds(int usual);
/* For a slow test of a fixed size: skips it if that multiplier is below 1. */
void skip_in_a_short_run(void);
/* The same sequence in every run of a test: from 0 to below limit. */
int random_below(int limit);

/* A failure names the condition, and the place that the rest formats. */
#define assert_where(condition, ...)                                                               \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("%s\n%s", #condition, format(__VA_ARGS__));                                   \
    } while (0)

#define assert_contains(text, part) check_contains(text, part, true, __FILE__, __LINE__)
#define assert_lacks(text, part) check_contains(text, part, false, __FILE__, __LINE__)
void check_contains(const char *text, const char *part, bool wanted, const char *file, int line);

/* Options as "pinch=blocked overlap". The context's notes are collected in notes(). */
taut_context *context_with(const char *options);
const char *notes(void);

/* These fail the test if the call fails. */
taut_domain *domain_of(taut_context *context, const char *text);
taut_xy *xy_of(taut_context *context, const char *text);
taut_path *path_of(taut_context *context, const taut_domain *domain, const char *s, const char *t);
taut_claims *claims_of(taut_context *context, const char *text);

/* The message with which a domain is refused. */
const char *refusal_of(const char *options, const char *text);
/* The domain as exact WKT. */
const char *wkt_of(taut_context *context, const taut_domain *domain);
/* The selected path as "x,y x,y". */
const char *points_of(const taut_path *path);

/* A sink that writes to written(), which it empties. */
const taut_sink *capture(taut_format as);
const char *written(void);

const char *source_file(const char *name);
const char *contents_of(const char *file);
/* A file of the public maps beside the checkout; the test is skipped if they are absent. */
const char *public_file(const char *name);

typedef struct {
    int exit_code;
    const char *out, *err;
} run_result;

/* Runs a shell command in a fresh folder of the test's, with the built programs on the path. */
__attribute__((format(printf, 1, 2))) run_result shell(const char *pattern, ...);
/* Writes a file into that folder. */
void put_file(const char *name, const char *contents);
void remove_scratch_folder(void);

#endif
