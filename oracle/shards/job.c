/* What makes parts those of one job, and how a merge takes that job up again. */
#include "oracle/shards/parts.h"

#include <inttypes.h>
#include <string.h>

#include "oracle/io/write/values.h"

void taut_describe_job(taut_text *job, const taut_options *options, const taut_domain *domain)
{
    taut_text_format(job, "domain %016" PRIx64 "%s\npinch %s\n", taut_domain_fingerprint(domain),
                     domain->unbounded ? " unbounded" : "",
                     domain->pinches_blocked ? "blocked" : "open");
    taut_describe_output_options(job, options);
}

/* Of a line; empty if there is none. */
static taut_span job_value(const char *job, const char *name)
{
    size_t length = strlen(name);
    for (const char *line = job; line; line = strchr(line, '\n') ? strchr(line, '\n') + 1 : NULL)
        if (strncmp(line, name, length) == 0 && line[length] == ' ')
            return (taut_span){line + length + 1, strcspn(line + length + 1, "\n")};
    return taut_span_of("");
}

void taut_put_domain(taut_text *data, const taut_domain *domain)
{
    taut_put_span(data, taut_span_of(domain->name));
    taut_put_span(data, taut_text_span(&domain->reading));
    taut_put_span(data, taut_text_span(&domain->file_text));
}

/* The first lines of a job are no options. */
static taut_status set_options(taut_context *context, taut_span lines)
{
    static const char *const others[] = {"taut", "case", "domain", NULL};
    taut_text copy = {0};
    taut_text_add_bytes(&copy, lines.at, lines.size);
    taut_status status = TAUT_OK;
    char *rest = NULL;
    for (char *line = strtok_r(copy.at, "\n", &rest); line && status == TAUT_OK;
         line = strtok_r(NULL, "\n", &rest)) {
        char *value = line + strcspn(line, " ");
        if (*value)
            *value++ = '\0';
        if (taut_span_find(taut_span_of(line), others) < 0)
            status = taut_context_set(context, line, value);
    }
    taut_text_clear(&copy);
    return status;
}

static taut_status read_domain(taut_domain **domain, taut_context *context, taut_shard_file *part)
{
    char *name = taut_get_string(&part->data);
    taut_status status = set_options(context, taut_get_span(&part->data));
    taut_span text = taut_get_span(&part->data);
    if (status == TAUT_OK)
        status = taut_domain_parse(domain, context, text.at, text.size, name);
    free(name);
    TAUT_TRY(status);
    taut_text job = {0};
    taut_describe_job(&job, &context->options, *domain);
    taut_span own = job_value(job.at, "domain"), stated = job_value(part->job, "domain");
    bool is_same = own.size == stated.size && memcmp(own.at, stated.at, own.size) == 0;
    taut_text_clear(&job);
    if (!is_same)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "the part is damaged: its domain is not its job's");
    return set_options(context, taut_span_of(part->job));
}

/* It also sets the context's options to the job's, and moves all readers past the domain. */
static taut_status get_domain(taut_domain **domain, taut_context *context, taut_parts *parts)
{
    for (int i = 3; i < 3 * parts->all.count; i++)
        taut_get_span(&parts->all.at[i / 3].data);
    return taut_fail_at(context, read_domain(domain, context, parts->all.at), parts->all.at->name,
                        0);
}

taut_status taut_write_domain_part(const taut_sink *sink, taut_context *context,
                                   const char *command, const taut_domain *domain, taut_case which,
                                   taut_shard shard, taut_text *data)
{
    taut_text job = {0};
    taut_text_format(&job, "case %s\n", taut_case_names[which]);
    taut_describe_job(&job, &context->options, domain);
    int version = taut_case_is_plane(which) ? TAUT_PART_WITH_TILES : TAUT_PLAIN_PART;
    taut_status status =
        taut_write_shard_part(sink, context, shard, version, command, job.at, taut_text_span(data));
    taut_text_clear(&job);
    taut_text_clear(data);
    return status;
}

taut_status taut_require_read(taut_context *context, const taut_parts *parts)
{
    for (const taut_shard_file *part = parts->all.at; part < parts->all.at + parts->all.count;
         part++)
        if (part->data.has_failed || part->data.at != part->data.end)
            return TAUT_FAIL(context, TAUT_BAD_INPUT,
                             "%s: the part is damaged: its data make no sense", part->name);
    return TAUT_OK;
}

void taut_skip_rest(taut_parts *parts)
{
    for (int i = 0; i < parts->all.count; i++)
        parts->all.at[i].data.at = parts->all.at[i].data.end;
}

static taut_status merge_on_domain(const taut_sink *sink, taut_context *own, taut_parts *parts)
{
    int which = taut_span_find(job_value(parts->all.at->job, "case"), taut_case_names);
    bool is_envelope = strcmp(taut_parts_command(parts), "envelope") == 0;
    if (which < 0 || (!is_envelope && strcmp(taut_parts_command(parts), "decompose") != 0))
        return TAUT_FAIL(own, TAUT_BAD_INPUT,
                         "%s: this is a part of \"%s\", which only that can merge",
                         parts->all.at->name, taut_parts_command(parts));
    taut_domain *domain = NULL;
    taut_status status = get_domain(&domain, own, parts);
    if (status == TAUT_OK)
        status = (is_envelope ? taut_merge_envelope : taut_merge_decomposition)(
            sink, own, parts, domain, (taut_case)which);
    taut_domain_free(domain);
    return status;
}

/* Reading moves the readers, so it works on a copy of them; and on a context with the job's
 * options. */
taut_status taut_merge(taut_tally *tally, const taut_sink *sink, taut_context *context,
                       const taut_parts *parts)
{
    TAUT_CALL(context);
    taut_tally unwanted;
    tally = tally ? tally : &unwanted;
    *tally = (taut_tally){0};
    TAUT_TRY(taut_parts_check(context, parts));
    const char *job = parts->all.at->job;
    int digits = 0;
    taut_read_integer(&digits, job_value(job, "digits"));
    if (context->options.digits_are_set && context->options.digits != digits)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "--digits: the parts were written with %d, and a merge cannot change that",
                         digits);
    taut_parts copy = *parts;
    copy.all.at = TAUT_NEW(taut_shard_file, parts->all.count);
    memcpy(copy.all.at, parts->all.at, (size_t)parts->all.count * sizeof *copy.all.at);
    taut_context *own = taut_context_fork(context);
    own->options.shard = (taut_shard){0};
    taut_context_on_note(own, context->note, context->note_data);
    taut_context_on_warning(own, context->warning, context->warning_data);
    taut_context_on_progress(own, context->progress, context->progress_data);
    taut_status status = job_value(job, "rows").size ? taut_merge_rows(tally, sink, own, &copy)
                                                     : merge_on_domain(sink, own, &copy);
    if (status != TAUT_OK)
        taut_set_message(context, "%s", taut_context_message(own));
    taut_context_join(context, own);
    TAUT_RELEASE(&copy.all);
    return status;
}
