/* The time limit and the user's interrupt, for arithmetic that has no context to ask.
 *
 * Each call of the library installs its context's test for the calling thread. A loop that can run
 * long asks it now and then, and on "yes" gives the answer "not known". */
#ifndef TAUT_EXACT_SUPPORT_STOP_H
#define TAUT_EXACT_SUPPORT_STOP_H

#include <stdbool.h>

/* A zeroed one never stops. */
typedef struct {
    bool (*is_stopped)(void *data);
    void *data;
} taut_stop_test;

/* Installs a test for this thread, and returns the one before it. */
taut_stop_test taut_stop_test_install(taut_stop_test test);

/* It reads the clock, so ask once in some microseconds at most. Once it is true, it stays so until
 * the call of the library ends. */
bool taut_should_stop(void);

/* Arithmetic at more bits than this takes long enough to ask before each operation. */
enum { TAUT_SLOW_PRECISION = 1 << 14 };

/* That precision; or a quick one, once the work must stop. */
static inline long taut_precision_unless_stopped(long precision)
{
    return precision > TAUT_SLOW_PRECISION && taut_should_stop() ? TAUT_SLOW_PRECISION : precision;
}

#endif
