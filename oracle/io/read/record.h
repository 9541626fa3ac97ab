/* One row of delimited text, quoted as in RFC 4180. */
#ifndef TAUT_ORACLE_IO_READ_RECORD_H
#define TAUT_ORACLE_IO_READ_RECORD_H

#include "exact/support/array.h"
#include "oracle/io/read/scanner.h"

/* The fields point into the text, without their quotes and outer white space. Empty fields at the
 * end are dropped. A zeroed one is ready. */
typedef struct {
    TAUT_ARRAY(taut_span) fields;
    int line;
} taut_record;

/* Reads from the cursor to past the end of the row; false at the end of the text. Any character of
 * delimiters ends a field, and " " stands for runs of white space. A field that starts with WKT
 * runs to its closing bracket even without quotes. */
bool taut_record_read(taut_record *record, taut_scanner *in, const char *delimiters);

/* Adds the field with its doubled quotes made single. */
void taut_field_add(taut_text *out, taut_span field);

#endif
