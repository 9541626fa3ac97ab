#include "oracle/io/read/scanner.h"

#include <string.h>

#include "oracle/base/xy.h"

taut_scanner taut_scanner_over(taut_span text, const char *name)
{
    return (taut_scanner){text.at, text.at + text.size, 1, name};
}

/* In English, German, French, Spanish, Italian, Portuguese and Dutch. */
bool taut_starts_spreadsheet_error(taut_span text)
{
    static const char *const errors[] = {
        "N/A",     "DIV/0!", "VALUE!",  "REF!", "NAME?",          "NUM!",           "NULL!",
        "SPILL!",  "CALC!",  "ERROR!",  "NV",   "WERT!",          "BEZUG!",         "ZAHL!",
        "VALEUR!", "NOM?",   "NOMBRE!", "N/D",  "\302\241DIV/0!", "\302\241VALOR!", "\302\241REF!",
        "VALORE!", "RIF!",   "VALOR!",  "N/B",  "WAARDE!",        "DEEL/0!"};
    for (int i = 0; text.size > 2 && text.at[0] == '#' && i < TAUT_COUNT_OF(errors); i++) {
        size_t end = 1 + strlen(errors[i]);
        if (text.size >= end && memcmp(text.at + 1, errors[i], end - 1) == 0 &&
            (text.size == end || taut_is_space(text.at[end]) || strchr(",;|)]}", text.at[end])))
            return true;
    }
    return false;
}

bool taut_is_comment(taut_span text)
{
    if (text.size == 0 || taut_is_digit(text.at[0]))
        return false;
    return (text.at[0] == '#' && !taut_starts_spreadsheet_error(text)) || text.at[0] == '%' ||
           taut_span_starts(text, "//") || taut_span_starts(text, "-- ");
}

static const char *line_end(const taut_scanner *in)
{
    const char *newline = memchr(in->at, '\n', (size_t)(in->end - in->at));
    return newline ? newline : in->end;
}

bool taut_scan_skip(taut_scanner *in)
{
    while (in->at < in->end) {
        if (taut_is_space(*in->at))
            in->line += *in->at++ == '\n';
        else if (taut_is_comment(taut_scan_rest(in)))
            in->at = line_end(in);
        else
            return true;
    }
    return false;
}

bool taut_scan_accept(taut_scanner *in, char c)
{
    bool found = taut_scan_skip(in) && *in->at == c;
    in->at += found;
    return found;
}

static bool ends_word(char c)
{
    return !taut_is_digit(c) && (taut_is_space(c) || c == '(' || c == ')' || c == '[' || c == ']' ||
                                 c == ',' || c == ';' || c == '=' || c == '#');
}

taut_span taut_scan_word(taut_scanner *in)
{
    taut_scan_skip(in);
    const char *start = in->at, *end = start;
    while (end < in->end && !ends_word(*end))
        end++;
    in->at = end;
    return taut_span_between(start, end);
}

taut_span taut_scan_line(taut_scanner *in)
{
    const char *start = in->at;
    in->at = line_end(in);
    return taut_span_trim(taut_span_between(start, in->at));
}

void taut_scan_advance(taut_scanner *in, const char *to)
{
    for (; in->at < to; in->at++)
        in->line += *in->at == '\n';
}

void taut_scan_complain(taut_scanner *in, taut_context *context, const char *what)
{
    int line = in->line;
    if (!taut_scan_skip(in)) {
        in->line = line;
        taut_set_message(context, "expected %s, but the text ends here; is it cut short?", what);
        return;
    }
    taut_set_message(context, "expected %s, but found ", what);
    taut_text_quote(&context->message, taut_scan_line(in));
}

taut_status taut_scan_integer(int *value, taut_scanner *in, taut_context *context, const char *what)
{
    taut_scanner before = *in;
    if (taut_read_integer(value, taut_scan_word(in)))
        return TAUT_OK;
    *in = before;
    return TAUT_EXPECTED(in, context, what);
}
