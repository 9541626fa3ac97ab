/* A cursor over decoded text that counts lines. Comments run from "#", "%", "//" or "-- " to the
 * end of the line. A spreadsheet's error, such as #N/A, is no comment. */
#ifndef TAUT_ORACLE_IO_READ_SCANNER_H
#define TAUT_ORACLE_IO_READ_SCANNER_H

#include "oracle/base/context.h"

#define TAUT_DROPPED_DIMENSIONS "Z and M values are dropped"

/* When a reader fails, it leaves line at the place of the fault, and the message without it. */
typedef struct {
    const char *at, *end;
    int line;
    const char *name;
} taut_scanner;

taut_scanner taut_scanner_over(taut_span text, const char *name);

static inline taut_span taut_scan_rest(const taut_scanner *in)
{
    return taut_span_between(in->at, in->end);
}

bool taut_is_comment(taut_span text);
bool taut_starts_spreadsheet_error(taut_span text);

/* Skips white space and comments, and returns whether anything follows. */
bool taut_scan_skip(taut_scanner *in);

/* After those, takes the given character if it comes next. */
bool taut_scan_accept(taut_scanner *in, char c);

/* After those, the characters up to white space, a bracket, "," ";" "=" or "#"; maybe none. */
taut_span taut_scan_word(taut_scanner *in);

/* The rest of the line, without white space at its ends. It stops before the line's end. */
taut_span taut_scan_line(taut_scanner *in);

/* Moves to a later place, counting the lines on the way. */
void taut_scan_advance(taut_scanner *in, const char *to);

/* Sets a message that says what was expected, and what comes instead. */
void taut_scan_complain(taut_scanner *in, taut_context *context, const char *what);
#define TAUT_EXPECTED(in, context, what) (taut_scan_complain(in, context, what), TAUT_BAD_INPUT)

taut_status taut_scan_integer(int *value, taut_scanner *in, taut_context *context,
                              const char *what);

#endif
