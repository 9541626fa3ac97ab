/* Warnings: what a file holds that is dropped or not judged. A reader collects them, and each kind
 * is then given once, with its count and its first place. */
#ifndef TAUT_ORACLE_BASE_WARNINGS_H
#define TAUT_ORACLE_BASE_WARNINGS_H

#include "exact/support/array.h"
#include "oracle/base/context.h"

typedef struct {
    char *what; /* the same for all of a kind */
    char *part; /* of the first, such as "hole 2"; or NULL */
    int line;   /* of the first */
    size_t count;
    char *text; /* the whole message, once it is given */
} taut_warning;

/* A zeroed one is empty. */
typedef TAUT_ARRAY(taut_warning) taut_warnings;

void taut_warnings_clear(taut_warnings *warnings);

/* Counts one more of a kind. The result lasts until the next call. */
taut_warning *taut_warn(taut_warnings *warnings, int line, const char *what);
/* The same for a kind that quotes a name from the file. */
taut_warning *taut_warn_of(taut_warnings *warnings, int line, const char *before, taut_span name,
                           const char *after);

/* Composes the messages that are still missing, for the file of that name, and passes all to the
 * context's callback. If there are any, it fails under "strict". */
taut_status taut_warnings_give(taut_warnings *warnings, taut_context *context, const char *name);

/* NULL after the last. */
static inline const char *taut_warning_text(const taut_warnings *warnings, size_t index)
{
    return index < (size_t)warnings->count ? warnings->at[index].text : NULL;
}

#endif
