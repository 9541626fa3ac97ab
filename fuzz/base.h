/* What every part of taut-fuzz uses: failure, memory, text and random numbers. */
#ifndef TAUT_FUZZ_BASE_H
#define TAUT_FUZZ_BASE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oracle/cli/syntax.h"
#include "oracle/taut.h"

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof((array)[0])))

#define die(...) exit(complain(__VA_ARGS__))
_Noreturn void out_of_memory(void);

/* Makes room for one more element in an array of count; the capacity is the next power of two. */
__attribute__((returns_nonnull)) void *grown(void *array, int count, size_t size);
#define APPEND(array, count, ...)                                                                  \
    ((array) = grown(array, count, sizeof *(array)), (array)[count] = (__VA_ARGS__),               \
     (void)(count)++)

/* A stream that writes to memory. text_end closes it and hands over the string. */
typedef struct {
    FILE *out;
    char *string;
    size_t size;
} text;

void text_begin(text *t);
char *text_end(text *t);
__attribute__((format(printf, 1, 2), returns_nonnull)) char *printed(const char *format, ...);

/* A sink that writes to a stream. */
taut_sink sink_to(FILE *out, taut_format format);

/* Another program's words. Bytes that are not printable ASCII become "?". */
void put_json_string(FILE *out, const char *string);
void put_xml_text(FILE *out, const char *string);

double seconds_now(void);

/* The same numbers on every machine (SplitMix64). C leaves the order of arguments and initialisers
 * open, so no expression may draw twice. */
typedef struct {
    uint64_t state;
} dice;

uint64_t roll(dice *d);
/* From 0 to below limit, and from low to high inclusive. */
int below(dice *d, int limit);
int between(dice *d, int low, int high);
bool one_in(dice *d, int count);
/* From 0 to below 1. */
double fraction(dice *d);

#endif
