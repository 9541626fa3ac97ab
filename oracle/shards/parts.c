/* The header of a part, and whether some parts make one whole job. */
#include "oracle/shards/parts.h"

#include <string.h>

#include "oracle/io/read/input.h"
#include "oracle/io/write/values.h"

static const taut_checked_file checked_file = {{'\x89', 'p', 'a', 'r', 't', '\r', '\n', '\x1a'},
                                               TAUT_PART_WITH_TILES,
                                               "part",
                                               "a command with --shard"};

taut_status taut_write_shard_part(const taut_sink *sink, taut_context *context, taut_shard shard,
                                  int version, const char *command, const char *job, taut_span data)
{
    taut_text out = {0}, whole_job = {0};
    taut_text_format(&whole_job, "taut %s\n%s", taut_version(), job);
    taut_checked_file own = checked_file;
    own.version = (uint64_t)version;
    taut_checked_file_begin(&out, &own);
    taut_put_span(&out, taut_span_of(command));
    taut_put_span(&out, taut_text_span(&whole_job));
    taut_put_number(&out, (uint64_t)shard.number);
    taut_put_number(&out, (uint64_t)shard.count);
    taut_put_number(&out, sink->format);
    taut_text_add_bytes(&out, data.at, data.size);
    taut_checked_file_end(&out);
    taut_text_clear(&whole_job);
    return taut_emit(sink, context, &out);
}

taut_status taut_write_part(const taut_sink *sink, taut_context *context, const char *command,
                            const char *job, const char *data, size_t size)
{
    TAUT_WRITING_CALL(context);
    if (context->options.shard.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a part needs the option \"shard\"");
    return taut_write_shard_part(sink, context, context->options.shard, TAUT_PLAIN_PART, command,
                                 job, (taut_span){data, size});
}

taut_parts *taut_parts_new(void)
{
    return TAUT_NEW(taut_parts, 1);
}

static void clear_part(taut_shard_file *part)
{
    free(part->name);
    free(part->command);
    free(part->job);
    taut_text_clear(&part->bytes);
}

void taut_parts_free(taut_parts *parts)
{
    if (!parts)
        return;
    for (int i = 0; i < parts->all.count; i++)
        clear_part(&parts->all.at[i]);
    TAUT_RELEASE(&parts->all);
    free(parts);
}

static taut_status read_header(taut_shard_file *part, taut_context *context)
{
    taut_reader *in = &part->data;
    TAUT_TRY(taut_checked_file_open(in, context, &checked_file, taut_text_span(&part->bytes)));
    taut_reader head = {part->bytes.at + sizeof checked_file.magic, in->at, false};
    part->version = (int)taut_get_fixed(&head, 4);
    part->command = taut_get_string(in);
    part->job = taut_get_string(in);
    part->shard.number = taut_get_below(in, TAUT_MAX_SHARDS + 1);
    part->shard.count = taut_get_below(in, TAUT_MAX_SHARDS + 1);
    part->format = (taut_format)taut_get_below(in, TAUT_FORMAT_WKT + 1);
    if (in->has_failed || part->shard.count < FLINT_MAX(part->shard.number, 1))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "the part is damaged: it names no shard");
    return TAUT_OK;
}

static taut_status require_same_job(taut_context *context, const taut_shard_file *part,
                                    const taut_shard_file *first)
{
    if (strcmp(part->command, first->command) != 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "it is from another job than %s: from %s, not %s",
                         first->name, part->command, first->command);
    if ((part->version < TAUT_PART_WITH_TILES) != (first->version < TAUT_PART_WITH_TILES))
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "it is from another job than %s: it has format version %d, not %d; run "
                         "all shards with one release of taut",
                         first->name, part->version, first->version);
    for (const char *own = part->job, *other = first->job; *own || *other;) {
        int length = (int)strcspn(own, "\n"), other_length = (int)strcspn(other, "\n");
        if (length != other_length || memcmp(own, other, (size_t)length) != 0)
            return TAUT_FAIL(context, TAUT_BAD_INPUT,
                             "it is from another job than %s: it has \"%.*s\", not \"%.*s\"",
                             first->name, length, own, other_length, other);
        own += length + (own[length] != '\0');
        other += length + (other[length] != '\0');
    }
    if (part->shard.count != first->shard.count)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "it is from another job than %s: from one of %d shards, not %d",
                         first->name, part->shard.count, first->shard.count);
    return TAUT_OK;
}

static int rank_of(const taut_shard_file *part)
{
    return (part->shard.number + part->shard.count - 1) % part->shard.count;
}

static taut_status insert(taut_parts *parts, taut_context *context, taut_shard_file *part)
{
    TAUT_TRY(taut_poll(context));
    TAUT_TRY(read_header(part, context));
    TAUT_TRY(parts->all.count ? require_same_job(context, part, parts->all.at) : TAUT_OK);
    int index = parts->all.count;
    while (index > 0 && rank_of(&parts->all.at[index - 1]) > rank_of(part))
        index--;
    const taut_shard_file *before = index > 0 ? &parts->all.at[index - 1] : NULL;
    if (before && rank_of(before) == rank_of(part))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "shard %d/%d is doubled: %s has it too%s",
                         part->shard.number, part->shard.count, before->name,
                         before->shard.number == part->shard.number
                             ? ""
                             : ", since shard 0 is the last by another name");
    TAUT_PUSH(&parts->all, *part);
    memmove(&parts->all.at[index + 1], &parts->all.at[index],
            (size_t)(parts->all.count - 1 - index) * sizeof *part);
    parts->all.at[index] = *part;
    return TAUT_OK;
}

/* Takes over the bytes. status says whether they were read. */
static taut_status add(taut_parts *parts, taut_context *context, taut_text bytes, const char *name,
                       taut_status status)
{
    taut_shard_file part = {.name = taut_copy_string(name), .bytes = bytes};
    if (status == TAUT_OK)
        status = taut_fail_at(context, insert(parts, context, &part), name, 0);
    if (status != TAUT_OK)
        clear_part(&part);
    return status;
}

taut_status taut_parts_parse(taut_parts *parts, taut_context *context, const char *bytes,
                             size_t size, const char *name)
{
    TAUT_CALL(context);
    taut_text copy = {0};
    taut_text_add_bytes(&copy, bytes, size);
    return add(parts, context, copy, name ? name : "the part", TAUT_OK);
}

taut_status taut_parts_read(taut_parts *parts, taut_context *context, const char *file)
{
    TAUT_CALL(context);
    taut_text bytes = {0};
    taut_status status = taut_input_read(&bytes, context, file);
    return add(parts, context, bytes, taut_input_name(file), status);
}

taut_status taut_parts_check(taut_context *context, const taut_parts *parts)
{
    TAUT_CALL(context);
    enum { MOST_NAMED = 20 };
    if (parts->all.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there are no parts to merge");
    int count = parts->all.at[0].shard.count, missing = count - parts->all.count;
    if (missing == 0)
        return TAUT_OK;
    taut_set_message(context, "%d of the %d parts %s missing:", missing, count,
                     missing == 1 ? "is" : "are");
    for (int rank = 0, next = 0, named = 0; rank < count && named <= MOST_NAMED; rank++) {
        if (next < parts->all.count && rank_of(&parts->all.at[next]) == rank)
            next++;
        else if (named++ < MOST_NAMED)
            taut_text_format(&context->message, " %d/%d%s", rank + 1, count,
                             rank + 1 == count ? " (or 0)" : "");
        else
            taut_text_add(&context->message, " ...");
    }
    return TAUT_BAD_INPUT;
}

const char *taut_parts_command(const taut_parts *parts)
{
    return parts->all.count ? parts->all.at[0].command : NULL;
}

taut_format taut_parts_format(const taut_parts *parts)
{
    return parts->all.count ? parts->all.at[0].format : TAUT_FORMAT_TEXT;
}

const char *taut_parts_data(size_t *size, const taut_parts *parts, size_t index)
{
    const taut_reader *data = index < (size_t)parts->all.count ? &parts->all.at[index].data : NULL;
    *size = data ? (size_t)(data->end - data->at) : 0;
    return data ? data->at : NULL;
}
