#include "oracle/base/warnings.h"

#include <string.h>

/* A file may invent any number of names. */
enum { MOST_NAMED_KINDS = 50 };

void taut_warnings_clear(taut_warnings *warnings)
{
    for (int i = 0; i < warnings->count; i++) {
        free(warnings->at[i].what);
        free(warnings->at[i].part);
        free(warnings->at[i].text);
    }
    TAUT_RELEASE(warnings);
}

static taut_warning *find_kind(const taut_warnings *warnings, const char *what)
{
    for (int i = 0; i < warnings->count; i++)
        if (strcmp(warnings->at[i].what, what) == 0)
            return &warnings->at[i];
    return NULL;
}

taut_warning *taut_warn(taut_warnings *warnings, int line, const char *what)
{
    taut_warning *kind = find_kind(warnings, what);
    if (!kind) {
        kind = TAUT_EXTEND(warnings);
        *kind = (taut_warning){.what = taut_copy_string(what), .line = line};
    }
    kind->count++;
    return kind;
}

taut_warning *taut_warn_of(taut_warnings *warnings, int line, const char *before, taut_span name,
                           const char *after)
{
    taut_text what = {0};
    taut_text_add(&what, before);
    taut_text_quote(&what, name);
    taut_text_add(&what, after);
    bool is_named = warnings->count < MOST_NAMED_KINDS || find_kind(warnings, what.at);
    taut_warning *kind = taut_warn(
        warnings, line, is_named ? what.at : "something with yet another name is left out");
    taut_text_clear(&what);
    return kind;
}

static char *message_of(const taut_warning *warning, const char *name)
{
    taut_text text = {0};
    taut_text_format(&text, "%s:%d: ", name, warning->line);
    if (warning->part)
        taut_text_format(&text, "%s: ", warning->part);
    taut_text_add(&text, warning->what);
    if (warning->count == 1)
        taut_text_add(&text, " (1 time)");
    else
        taut_text_format(&text, " (%zu times, first here)", warning->count);
    return taut_text_take(&text);
}

taut_status taut_warnings_give(taut_warnings *warnings, taut_context *context, const char *name)
{
    for (int i = 0; i < warnings->count; i++) {
        taut_warning *warning = &warnings->at[i];
        if (!warning->text)
            warning->text = message_of(warning, name);
        if (context->warning) {
            context->warning(context->warning_data, warning->text);
            taut_call_resume();
        } else {
            taut_note(context, "%s", warning->text);
        }
    }
    if (warnings->count == 0 || !context->options.strict)
        return TAUT_OK;
    return TAUT_FAIL(context, TAUT_BAD_INPUT, "--strict allows no warning: %s",
                     warnings->at[0].text);
}
