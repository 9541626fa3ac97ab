#include "oracle/io/read/record.h"

#include <string.h>

#include "oracle/io/read/formats.h"

/* Enough for "SRID=4326;GEOMETRYCOLLECTION ZM (". */
enum { LONGEST_WKT_START = 64 };

static bool ends_field(char c, const char *delimiters)
{
    if (taut_is_digit(c))
        return false;
    return c == '\n' || (*delimiters == ' ' ? taut_is_space(c) : strchr(delimiters, c) != NULL);
}

static const char *skip_padding(const char *at, const char *end, const char *delimiters)
{
    while (at < end && (*at == ' ' || (*at == '\t' && !strchr(delimiters, '\t'))))
        at++;
    return at;
}

/* The quote that closes a field, or NULL if the field is not properly quoted after all. */
static const char *closing_quote(const char *at, const char *end, const char *delimiters)
{
    for (at++; (at = memchr(at, '"', (size_t)(end - at))) != NULL; at += 2) {
        if (at + 1 < end && at[1] == '"')
            continue;
        const char *next = *delimiters == ' ' ? at + 1 : skip_padding(at + 1, end, delimiters);
        return next == end || ends_field(*next, delimiters) ? at : NULL;
    }
    return NULL;
}

static const char *plain_field_end(const char *at, const char *end, const char *delimiters)
{
    size_t look = FLINT_MIN((size_t)(end - at), (size_t)LONGEST_WKT_START);
    if (at < end && taut_is_letter(*at) && taut_starts_wkt((taut_span){at, look}))
        for (int depth = 0; at < end && *at != '\n'; at++)
            if ((depth += (*at == '(') - (*at == ')')) == 0 && (*at == ')' || *at == ','))
                break;
    while (at < end && !ends_field(*at, delimiters))
        at++;
    return at;
}

/* Spreadsheets also pad with no-break spaces. */
static taut_span trim_field(taut_span field)
{
    for (;;) {
        field = taut_span_trim(field);
        if (field.size >= 2 && memcmp(field.at + field.size - 2, "\xc2\xa0", 2) == 0)
            field.size -= 2;
        else if (taut_span_starts(field, "\xc2\xa0"))
            field = (taut_span){field.at + 2, field.size - 2};
        else
            return field;
    }
}

/* A comment after four fields starts with a "#" between spaces, so that a label may still hold one.
 */
static const char *comment_in(taut_span field, const char *end)
{
    const char *mark = memchr(field.at, '#', field.size);
    return mark && taut_is_space(mark[-1]) && mark + 1 < end && mark[1] == ' ' ? mark : NULL;
}

bool taut_record_read(taut_record *record, taut_scanner *in, const char *delimiters)
{
    record->fields.count = 0;
    record->line = in->line;
    if (in->at == in->end)
        return false;
    for (bool more = true; more;) {
        const char *start = skip_padding(in->at, in->end, delimiters), *quote = NULL;
        if (start < in->end && *start == '"')
            quote = closing_quote(start, in->end, delimiters);
        const char *end = plain_field_end(quote ? quote : start, in->end, delimiters);
        taut_span field =
            quote ? taut_span_between(start + 1, quote) : taut_span_between(start, end);
        const char *comment = quote || record->fields.count < 3 ? NULL : comment_in(field, in->end);
        if (comment) {
            field = taut_span_between(start, comment);
            end = plain_field_end(comment, in->end, "\n");
        }
        TAUT_PUSH(&record->fields, trim_field(field));
        more = end < in->end && *end != '\n';
        taut_scan_advance(in, end + (end < in->end));
    }
    while (record->fields.count > 0 && TAUT_LAST(&record->fields).size == 0)
        record->fields.count--;
    return true;
}

void taut_field_add(taut_text *out, taut_span field)
{
    for (size_t i = 0; i < field.size; i++) {
        taut_text_add_char(out, field.at[i]);
        i += field.at[i] == '"' && i + 1 < field.size && field.at[i + 1] == '"';
    }
}
