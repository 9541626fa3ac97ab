/* What holds during a call of the library, whatever the host program has set.
 *
 * Floating point is IEEE 754's default: rounding to nearest, subnormal numbers, no traps. Signs are
 * right in every rounding mode, but proposals, sample points and printed doubles would vary with
 * it, and a flushed subnormal is outside the bounds of some filters. The host's settings return
 * when the call ends. Meanwhile, the context's time limit and interrupt reach exact/support/stop.h.
 *
 * Each function of taut.h that computes anything opens with TAUT_CALL, as does each new thread. */
#ifndef TAUT_ORACLE_BASE_CALL_H
#define TAUT_ORACLE_BASE_CALL_H

#include <fenv.h>

#include "exact/support/stop.h"
#include "oracle/taut.h"

typedef struct {
    taut_context *context; /* NULL if there is none, or if an outer call has the same */
    taut_stop_test outer_test;
    bool has_host_settings;
    fenv_t host_settings;
} taut_call;

void taut_call_begin(taut_call *call, taut_context *context, bool is_writing);
void taut_call_end(taut_call *call);

/* The call lasts to the end of the block. The context may be NULL. */
#define TAUT_CALL(context) TAUT_BEGIN_CALL(context, false)
/* One that writes a result. It goes on for a little while after a stop, to write what is proved. */
#define TAUT_WRITING_CALL(context) TAUT_BEGIN_CALL(context, true)

#define TAUT_BEGIN_CALL(context, is_writing)                                                       \
    __attribute__((cleanup(taut_call_end))) taut_call this_call;                                   \
    taut_call_begin(&this_call, context, is_writing)

/* After a callback, which may have changed the floating-point settings. */
void taut_call_resume(void);

#endif
