/* Where a program's result goes. A regular file is written beside its place and renamed when it is
 * complete, so a failure leaves the old one as it was. */
#ifndef TAUT_ORACLE_CLI_OUTPUT_H
#define TAUT_ORACLE_CLI_OUTPUT_H

#include <stdio.h>

#include "oracle/taut.h"

typedef struct {
    const char *file; /* NULL for standard output */
    char *target, *temporary;
    FILE *stream;
    int error; /* the errno of the first failure */
} output;

/* Nothing is opened until the first write. */
taut_sink output_sink(output *out, const char *file, taut_format format);

/* Puts the result in place if keep, and otherwise drops it. Returns false if writing failed at any
 * point; then out->error says why. */
bool output_finish(output *out, bool keep);

const char *output_name(const output *out);

/* Complains if the two, which may be NULL, are one regular file. */
bool output_replaces(const char *file, const char *input);

/* Removes the file that is being written. It is safe in a signal handler. */
void output_abandon(void);

#endif
