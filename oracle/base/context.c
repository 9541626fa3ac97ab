#include "oracle/base/context.h"

#include <time.h>

#include "exact/support/memory.h"

const char *taut_version(void)
{
    return PACKAGE_VERSION;
}

void taut_string_free(char *string)
{
    free(string);
}

void taut_on_out_of_memory(void (*handler)(void))
{
    taut_memory_set_handler(handler);
}

void taut_thread_cleanup(void)
{
    flint_cleanup();
}

taut_context *taut_context_new(void)
{
    taut_context *context = TAUT_NEW(taut_context, 1);
    taut_options_init(&context->options);
    context->kernel.filters = true;
    return context;
}

void taut_context_free(taut_context *context)
{
    if (!context)
        return;
    taut_options_clear(&context->options);
    taut_text_clear(&context->message);
    taut_cache_slot_clear(&context->search);
    taut_expression_clear(&context->scratch);
    free(context);
}

static void own_copy(fmpq_t copy, const fmpq_t value)
{
    fmpq_init(copy);
    fmpq_set(copy, value);
}

taut_context *taut_context_fork(const taut_context *context)
{
    taut_context *forked = TAUT_NEW(taut_context, 1);
    forked->options = context->options;
    own_copy(&forked->options.rel, &context->options.rel);
    own_copy(&forked->options.abs, &context->options.abs);
    own_copy(&forked->options.snap, &context->options.snap);
    forked->options.locate = NULL;
    for (int i = 0; i < 4; i++)
        forked->options.boxes[i / 2][i % 2] = NULL;
    own_copy(&forked->options.flatten, &context->options.flatten);
    forked->index = context->index;
    forked->kernel.filters = context->kernel.filters;
    taut_context_on_interrupt(forked, context->interrupted, context->interrupt_data);
    return forked;
}

void taut_context_join(taut_context *context, taut_context *forked)
{
    taut_decisions *total = &context->kernel.decided, own = forked->kernel.decided;
    total->doubles += own.doubles;
    total->words += own.words;
    total->balls += own.balls;
    total->exact += own.exact;
    context->searches += forked->searches;
    context->kernel.unproved_signs += forked->kernel.unproved_signs;
    taut_context_free(forked);
}

uint64_t taut_context_decisions(const taut_context *context, taut_stage stage)
{
    const taut_decisions *decided = &context->kernel.decided;
    const uint64_t counts[] = {decided->doubles, decided->words, decided->balls, decided->exact};
    return (unsigned)stage <= TAUT_STAGE_EXACT ? counts[stage] : 0;
}

uint64_t taut_context_searches(const taut_context *context)
{
    return context->searches;
}

const char *taut_context_message(const taut_context *context)
{
    return taut_text_string(&context->message);
}

void taut_context_on_note(taut_context *context, void (*note)(void *data, const char *text),
                          void *data)
{
    context->note = note;
    context->note_data = data;
}

void taut_context_on_warning(taut_context *context, void (*warning)(void *data, const char *text),
                             void *data)
{
    context->warning = warning;
    context->warning_data = data;
}

void taut_context_on_interrupt(taut_context *context, bool (*interrupted)(void *data), void *data)
{
    context->interrupted = interrupted;
    context->interrupt_data = data;
}

void taut_context_on_progress(taut_context *context,
                              void (*progress)(void *data, const taut_progress *progress),
                              void *data)
{
    context->progress = progress;
    context->progress_data = data;
    context->reported = taut_seconds_now();
}

void taut_report(taut_context *context, const taut_progress *progress)
{
    enum { REPORTS_A_SECOND = 4 };
    if (!context->progress || (taut_seconds_now() - context->reported) * REPORTS_A_SECOND < 1)
        return;
    context->progress(context->progress_data, progress);
    taut_call_resume();
    context->reported = taut_seconds_now();
}

void taut_report_count(taut_context *context, const char *what, size_t done, size_t total)
{
    taut_report(context, &(taut_progress){what, done, total, 0, 0});
}

/* The old message may be among the arguments, so the new one is built beside it. */
void taut_set_message(taut_context *context, const char *format, ...)
{
    taut_text message = {0};
    va_list arguments;
    va_start(arguments, format);
    taut_text_vformat(&message, format, arguments);
    va_end(arguments);
    taut_text_clear(&context->message);
    context->message = message;
}

taut_status taut_fail_at(taut_context *context, taut_status status, const char *name, int line)
{
    if (status != TAUT_OK && line > 0)
        taut_set_message(context, "%s:%d: %s", name, line, taut_context_message(context));
    else if (status != TAUT_OK)
        taut_set_message(context, "%s: %s", name, taut_context_message(context));
    return status;
}

void taut_note(taut_context *context, const char *format, ...)
{
    if (!context->note)
        return;
    taut_text text = {0};
    va_list arguments;
    va_start(arguments, format);
    taut_text_vformat(&text, format, arguments);
    va_end(arguments);
    context->note(context->note_data, taut_text_string(&text));
    taut_call_resume();
    taut_text_clear(&text);
}

double taut_seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

static const char *cause_of_stop(const taut_context *context)
{
    if (context->options.deadline > 0 && taut_seconds_now() >= context->options.deadline)
        return "the time limit was reached";
    if (!context->interrupted)
        return NULL;
    bool interrupted = context->interrupted(context->interrupt_data);
    taut_call_resume();
    return interrupted ? "interrupted" : NULL;
}

taut_status taut_poll(taut_context *context)
{
    taut_stop_state *stop = &context->stop;
    if (!stop->is_in_call)
        *stop = (taut_stop_state){0};
    if (stop->first_poll == 0)
        stop->first_poll = taut_seconds_now();
    if (!stop->cause) {
        stop->cause = cause_of_stop(context);
        if (!stop->cause)
            return TAUT_OK;
        stop->ends_at = taut_seconds_now() + stop->grace;
        if (stop->grace == 0)
            context->stopped_after = stop->ends_at - stop->first_poll;
    }
    if (!stop->has_stopped && taut_seconds_now() < stop->ends_at)
        return TAUT_OK;
    stop->has_stopped = true;
    return TAUT_FAIL(context, TAUT_STOPPED, "undecided: %s%s", stop->cause,
                     stop->grace > 0 ? " while the result was being written" : "");
}

taut_stop_state taut_defer_stop(taut_context *context, double seconds)
{
    taut_stop_state before = context->stop;
    context->stop.has_stopped = false;
    context->stop.grace = seconds;
    context->stop.ends_at = taut_seconds_now() + seconds;
    return before;
}

void taut_resume_stop(taut_context *context, taut_stop_state before)
{
    context->stop.has_stopped = context->stop.has_stopped || before.has_stopped;
    context->stop.grace = before.grace;
    context->stop.ends_at = before.ends_at;
}

bool taut_is_stopped(void *context)
{
    return taut_poll(context) != TAUT_OK;
}

bool taut_context_owns(const taut_context *context, size_t unit)
{
    return taut_shard_owns(context->options.shard, (long)(unit & LONG_MAX / 2));
}
