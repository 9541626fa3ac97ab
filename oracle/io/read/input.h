/* Bytes to text: the one place that knows of files, encodings and line ends. */
#ifndef TAUT_ORACLE_IO_READ_INPUT_H
#define TAUT_ORACLE_IO_READ_INPUT_H

#include "oracle/base/context.h"

enum { TAUT_MAX_FILE_BYTES = 1 << 30 };

/* What messages call a file; "-" is standard input. */
const char *taut_input_name(const char *file);

taut_status taut_input_read(taut_text *bytes, taut_context *context, const char *file);

/* Turns the bytes into UTF-8 with "\n" for line ends and no byte-order mark. */
taut_status taut_input_decode(taut_text *text, taut_context *context, const char *name);

/* The length of the well-formed UTF-8 character at the start of a span that is not empty, or 0. */
size_t taut_utf8_length(taut_span span);

#endif
