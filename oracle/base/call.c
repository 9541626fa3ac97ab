#include "oracle/base/call.h"

#include "oracle/base/context.h"

/* Saving the settings of x86-64 costs as much as a short query, and reading them next to nothing.
 */
static bool has_default_settings(void)
{
#ifdef __x86_64__
    enum { SSE_FLAGS = 0x3f, SSE_DEFAULT = 0x1f80, X87_DEFAULT = 0x37f };
    unsigned sse;
    unsigned short x87;
    __asm__ volatile("stmxcsr %0\n\tfnstcw %1" : "=m"(sse), "=m"(x87));
    return (sse & ~(unsigned)SSE_FLAGS) == SSE_DEFAULT && x87 == X87_DEFAULT;
#else
    return false;
#endif
}

void taut_call_resume(void)
{
    if (!has_default_settings())
        fesetenv(FE_DFL_ENV);
}

void taut_call_begin(taut_call *call, taut_context *context, bool is_writing)
{
    call->has_host_settings = !has_default_settings();
    if (call->has_host_settings) {
        fegetenv(&call->host_settings);
        fesetenv(FE_DFL_ENV);
    }
    call->context = context && !context->stop.is_in_call ? context : NULL;
    if (!call->context)
        return;
    /* What took long to prove may take a twentieth of that time to write. */
    double grace = is_writing ? 0.5 + context->stopped_after / 20 : 0;
    context->stop = (taut_stop_state){.is_in_call = true, .grace = grace};
    call->outer_test = taut_stop_test_install((taut_stop_test){taut_is_stopped, context});
}

void taut_call_end(taut_call *call)
{
    if (call->context) {
        call->context->stop = (taut_stop_state){0};
        taut_stop_test_install(call->outer_test);
    }
    if (call->has_host_settings)
        fesetenv(&call->host_settings);
}
