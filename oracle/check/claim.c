#include "oracle/check/claim.h"

const char *const taut_query_names[] = {"path",   "visible",  "farthest", "root",
                                        "events", "diameter", "center",   NULL};

taut_claim *taut_claims_extend(taut_claims *claims, int line)
{
    taut_claim *claim = TAUT_EXTEND(&claims->rows);
    *claim = (taut_claim){.line = line};
    taut_xy_init(&claim->s);
    taut_xy_init(&claim->t);
    taut_xy_init(&claim->root);
    fmpq_init(&claim->length);
    fmpq_init(&claim->ties);
    return claim;
}

void taut_claims_free(taut_claims *claims)
{
    if (!claims)
        return;
    for (int i = 0; i < claims->rows.count; i++) {
        taut_claim *claim = &claims->rows.at[i];
        free(claim->error);
        free(claim->answer_error);
        taut_text_clear(&claim->id);
        taut_text_clear(&claim->failure);
        fmpq_clear(&claim->ties);
        taut_xy_clear(&claim->s);
        taut_xy_clear(&claim->t);
        taut_xy_clear(&claim->root);
        fmpq_clear(&claim->length);
        taut_xys_clear(&claim->path);
        for (int j = 0; j < claim->paths.count; j++)
            taut_xys_clear(&claim->paths.at[j]);
        TAUT_RELEASE(&claim->paths);
        if (claim->further_keys)
            taut_json_clear(claim->further_keys);
        free(claim->further_keys);
    }
    TAUT_RELEASE(&claims->rows);
    taut_warnings_clear(&claims->warnings);
    free(claims->name);
    free(claims);
}

const char *taut_claims_warning(const taut_claims *claims, size_t index)
{
    return taut_warning_text(&claims->warnings, index);
}

size_t taut_claims_count(const taut_claims *claims)
{
    return (size_t)claims->rows.count;
}

void taut_claim_keep_error(char **error, taut_context *context, taut_status status)
{
    if (status != TAUT_OK && !*error)
        *error = taut_copy_string(taut_context_message(context));
}

taut_status taut_claim_read_length(taut_claim *claim, taut_context *context, taut_span text)
{
    static const char *const no_path[] = {"inf",  "+inf", "infinity",     "+infinity",
                                          "null", "none", "\xe2\x88\x9e", NULL};
    if (taut_span_find(text, no_path) >= 0) {
        claim->denies_path = true;
        return TAUT_OK;
    }
    TAUT_TRY(taut_read_number(&claim->length, context, text, TAUT_AS_WRITTEN));
    if (fmpq_cmp_si(&claim->length, -1) == 0)
        claim->denies_path = true;
    else
        claim->has_length = true;
    return TAUT_OK;
}

taut_status taut_claims_get(const taut_claim **claim, taut_context *context,
                            const taut_claims *claims, size_t index)
{
    if (index >= taut_claims_count(claims))
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "%s: there is no row %zu", claims->name, index);
    *claim = &claims->rows.at[index];
    if ((*claim)->error)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "%s:%d: %s", claims->name, (*claim)->line,
                         (*claim)->error);
    return TAUT_OK;
}

taut_status taut_claims_query(const char **query, const taut_xy **s, const taut_xy **t,
                              taut_context *context, const taut_claims *claims, size_t index)
{
    TAUT_CALL(context);
    const taut_claim *claim = NULL;
    TAUT_TRY(taut_claims_get(&claim, context, claims, index));
    if (query)
        *query = taut_query_names[claim->kind];
    if (s)
        *s = taut_claim_is_on_domain(claim) ? NULL : &claim->s;
    if (t)
        *t =
            taut_claim_is_on_domain(claim) || claim->kind == TAUT_QUERY_FARTHEST ? NULL : &claim->t;
    return TAUT_OK;
}

taut_targets taut_claims_targets(const taut_claims *claims, size_t index)
{
    TAUT_CALL(NULL);
    return index < taut_claims_count(claims) ? claims->rows.at[index].targets : TAUT_TARGETS_DOMAIN;
}

taut_case taut_claims_case(const taut_claims *claims, size_t index)
{
    TAUT_CALL(NULL);
    return index < taut_claims_count(claims) ? claims->rows.at[index].which : TAUT_CASE_TREE_B;
}
