#include "exact/support/text.h"

#include <stdio.h>
#include <string.h>

#include "exact/support/memory.h"

enum { LONGEST_QUOTE = 40, USUAL_FORMAT_SIZE = 100 };

void taut_text_clear(taut_text *text)
{
    free(text->at);
    *text = (taut_text){0};
}

void taut_text_truncate(taut_text *text, size_t size)
{
    text->size = size;
    if (text->at)
        text->at[size] = '\0';
}

char *taut_text_room(taut_text *text, size_t size)
{
    size_t needed = text->size + size + 1;
    if (!text->at || needed > text->capacity) {
        size_t doubled = 2 * text->capacity + 64;
        text->capacity = needed > doubled ? needed : doubled;
        text->at = taut_reallocate(text->at, text->capacity, 1);
    }
    return text->at + text->size;
}

void taut_text_add_bytes(taut_text *text, const char *bytes, size_t size)
{
    char *room = taut_text_room(text, size);
    if (size)
        memcpy(room, bytes, size);
    taut_text_truncate(text, text->size + size);
}

void taut_text_add(taut_text *text, const char *string)
{
    taut_text_add_bytes(text, string, strlen(string));
}

void taut_text_add_char(taut_text *text, char c)
{
    taut_text_add_bytes(text, &c, 1);
}

void taut_text_vformat(taut_text *text, const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    char *room = taut_text_room(text, USUAL_FORMAT_SIZE);
    int written = vsnprintf(room, USUAL_FORMAT_SIZE + 1, format, arguments);
    size_t size = written > 0 ? (size_t)written : 0;
    if (size > USUAL_FORMAT_SIZE)
        vsnprintf(taut_text_room(text, size), size + 1, format, again);
    va_end(again);
    taut_text_truncate(text, text->size + size);
}

void taut_text_format(taut_text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    taut_text_vformat(text, format, arguments);
    va_end(arguments);
}

void taut_text_quote(taut_text *text, taut_span span)
{
    size_t size = span.size;
    if (size > LONGEST_QUOTE) {
        size = LONGEST_QUOTE;
        while (size > 0 && (span.at[size] & 0xc0) == 0x80) /* never inside a UTF-8 sequence */
            size--;
    }
    taut_text_add_char(text, '\'');
    for (size_t i = 0; i < size; i++) {
        bool control = (unsigned char)span.at[i] < ' ' || span.at[i] == 0x7f;
        taut_text_add_bytes(text, control ? " " : span.at + i, 1);
    }
    taut_text_add(text, size < span.size ? "...'" : "'");
}

const char *taut_text_string(const taut_text *text)
{
    return text->size ? text->at : "";
}

char *taut_text_take(taut_text *text)
{
    char *string = text->at ? text->at : taut_copy_string("");
    *text = (taut_text){0};
    return string;
}

taut_span taut_span_of(const char *string)
{
    return (taut_span){string, strlen(string)};
}

taut_span taut_span_between(const char *begin, const char *end)
{
    return (taut_span){begin, (size_t)(end - begin)};
}

taut_span taut_span_trim(taut_span span)
{
    while (span.size && taut_is_space(span.at[0])) {
        span.at++;
        span.size--;
    }
    while (span.size && taut_is_space(span.at[span.size - 1]))
        span.size--;
    return span;
}

bool taut_span_starts(taut_span span, const char *word)
{
    for (size_t i = 0; word[i]; i++)
        if (i == span.size || taut_lower(span.at[i]) != word[i])
            return false;
    return true;
}

bool taut_span_is(taut_span span, const char *word)
{
    return taut_span_starts(span, word) && span.size == strlen(word);
}

int taut_span_find(taut_span span, const char *const *words)
{
    for (int i = 0; words[i]; i++)
        if (taut_span_is(span, words[i]))
            return i;
    return -1;
}
