/* Strings: a growing one, and a view into another. No function here depends on the locale. */
#ifndef TAUT_EXACT_SUPPORT_TEXT_H
#define TAUT_EXACT_SUPPORT_TEXT_H

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

/* A zeroed one is empty. Once anything is added, at is terminated. */
typedef struct {
    char *at;
    size_t size, capacity;
} taut_text;

typedef struct {
    const char *at;
    size_t size;
} taut_span;

void taut_text_clear(taut_text *text);
void taut_text_truncate(taut_text *text, size_t size);
/* Room for size more bytes, which the caller writes and then counts with taut_text_truncate. */
char *taut_text_room(taut_text *text, size_t size);
void taut_text_add_bytes(taut_text *text, const char *bytes, size_t size);
void taut_text_add(taut_text *text, const char *string);
void taut_text_add_char(taut_text *text, char c);
/* printf, but for floating-point conversions, which follow the locale. */
__attribute__((format(printf, 2, 3))) void taut_text_format(taut_text *text, const char *format,
                                                            ...);
void taut_text_vformat(taut_text *text, const char *format, va_list arguments);
/* Adds a span in quotes for a message: shortened, and without control characters. */
void taut_text_quote(taut_text *text, taut_span span);
const char *taut_text_string(const taut_text *text);
/* Hands the string to the caller, who frees it, and leaves text empty. */
char *taut_text_take(taut_text *text);

static inline taut_span taut_text_span(const taut_text *text)
{
    return (taut_span){taut_text_string(text), text->size};
}

taut_span taut_span_of(const char *string);
taut_span taut_span_between(const char *begin, const char *end);
taut_span taut_span_trim(taut_span span);
/* These compare without regard to letter case; word is in lower case. */
bool taut_span_is(taut_span span, const char *word);
bool taut_span_starts(taut_span span, const char *word);
/* The index of span in a list of words that ends with NULL, or -1. */
int taut_span_find(taut_span span, const char *const *words);

static inline bool taut_is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static inline bool taut_is_space(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline char taut_lower(char c)
{
    return (char)(c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c);
}

static inline bool taut_is_letter(char c)
{
    return taut_lower(c) >= 'a' && taut_lower(c) <= 'z';
}

#endif
