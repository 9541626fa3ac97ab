/* Recognises a file of queries or claims, and runs its reader. */
#include "oracle/io/read/claim_files.h"

#include "oracle/base/bytes.h"
#include "oracle/io/read/input.h"

/* The first line may be a bad row, so the second counts too. */
static bool is_json(taut_scanner in)
{
    for (int i = 0; i < 2 && taut_scan_skip(&in); i++) {
        taut_scanner line = in;
        taut_scan_accept(&line, '[');
        if (taut_scan_accept(&line, '{') || taut_span_starts(taut_scan_line(&in), "/*"))
            return true;
    }
    return false;
}

static taut_status read_rows(taut_claims *claims, taut_context *context, taut_text *text)
{
    TAUT_TRY(taut_input_decode(text, context, claims->name));
    claims->hash = taut_hash(taut_text_span(text));
    taut_scanner in = taut_scanner_over(taut_text_span(text), claims->name);
    taut_scanner ahead = in;
    if (taut_scan_skip(&ahead)) {
        taut_status status = is_json(in) ? taut_read_claim_json(claims, context, &in)
                                         : taut_read_claim_table(claims, context, &in);
        TAUT_TRY(taut_fail_at(context, status, claims->name, in.line));
    }
    /* A program that wrote nothing must not pass for one whose every answer is right. */
    if (claims->rows.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "%s: there are no rows", claims->name);
    return taut_warnings_give(&claims->warnings, context, claims->name);
}

/* Takes over the text. status says whether it was read. */
static taut_status load(taut_claims **claims, taut_context *context, taut_text *text,
                        const char *name, bool has_answers, taut_status status)
{
    *claims = TAUT_NEW(taut_claims, 1);
    (*claims)->name = taut_copy_string(name);
    (*claims)->has_answers = has_answers;
    if (status == TAUT_OK)
        status = read_rows(*claims, context, text);
    taut_text_clear(text);
    if (status != TAUT_OK) {
        taut_claims_free(*claims);
        *claims = NULL;
    }
    return status;
}

static taut_status parse(taut_claims **claims, taut_context *context, taut_span bytes,
                         const char *name, bool has_answers)
{
    TAUT_CALL(context);
    taut_text text = {0};
    taut_text_add_bytes(&text, bytes.at, bytes.size);
    return load(claims, context, &text, name, has_answers, TAUT_OK);
}

static taut_status read_file(taut_claims **claims, taut_context *context, const char *file,
                             bool has_answers)
{
    TAUT_CALL(context);
    taut_text text = {0};
    taut_status status = taut_input_read(&text, context, file);
    return load(claims, context, &text, taut_input_name(file), has_answers, status);
}

taut_status taut_claims_parse(taut_claims **claims, taut_context *context, const char *bytes,
                              size_t size, const char *name)
{
    return parse(claims, context, (taut_span){bytes, size}, name ? name : "the claims", true);
}

taut_status taut_claims_read(taut_claims **claims, taut_context *context, const char *file)
{
    return read_file(claims, context, file, true);
}

taut_status taut_queries_parse(taut_claims **queries, taut_context *context, const char *bytes,
                               size_t size, const char *name)
{
    return parse(queries, context, (taut_span){bytes, size}, name ? name : "the queries", false);
}

taut_status taut_queries_read(taut_claims **queries, taut_context *context, const char *file)
{
    return read_file(queries, context, file, false);
}
