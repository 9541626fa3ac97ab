/* Recognises a file of queries or claims, and runs its reader. */
#include "oracle/io/read/claim_files.h"

#include "oracle/bytes.h"
#include "oracle/io/read/source.h"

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
    TAUT_TRY(taut_source_decode(text, context, claims->name));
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
    return TAUT_OK;
}

/* Takes over the text. status says whether it was read. */
static taut_status load(taut_claims **claims, taut_context *context, taut_text *text,
                        const char *name, taut_status status)
{
    *claims = TAUT_NEW(taut_claims, 1);
    (*claims)->name = taut_copy_string(name);
    if (status == TAUT_OK)
        status = read_rows(*claims, context, text);
    taut_text_clear(text);
    if (status != TAUT_OK) {
        taut_claims_free(*claims);
        *claims = NULL;
    }
    return status;
}

taut_status taut_claims_parse(taut_claims **claims, taut_context *context, const char *bytes,
                              size_t size, const char *name)
{
    TAUT_CALL(context);
    taut_text text = {0};
    taut_text_add_bytes(&text, bytes, size);
    return load(claims, context, &text, name ? name : "the claims", TAUT_OK);
}

taut_status taut_claims_read(taut_claims **claims, taut_context *context, const char *file)
{
    TAUT_CALL(context);
    taut_text text = {0};
    taut_status status = taut_source_read(&text, context, file);
    return load(claims, context, &text, taut_source_name(file), status);
}
