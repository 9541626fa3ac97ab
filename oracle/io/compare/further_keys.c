/* Judges the further keys of a claim whose answer has passed. taut writes its own answer as JSON,
 * parses that, and compares the two trees, so whatever it can print can be claimed. */
#include "oracle/check/snap.h"
#include "oracle/io/compare/comparison.h"
#include "oracle/io/read/json.h"
#include "oracle/io/write/decomposition.h"
#include "oracle/io/write/pairs.h"

enum { SPARE_DIGITS = 30, MOST_DIGITS = TAUT_MAX_NUMBER_DIGITS - TAUT_MAX_EXPONENT / 2 };

static bool append(void *text, const char *bytes, size_t size)
{
    taut_text_add_bytes(text, bytes, size);
    return true;
}

/* The truth is written with more digits than any claimed number, and with all that is claimed. */
static void choose_options(taut_options *options, const taut_json *claimed)
{
    taut_options usual;
    taut_options_init(&usual);
    options->digits = usual.digits;
    options->max_paths = usual.max_paths;
    options->minpoly = false;
    options->event = -1;
    taut_options_clear(&usual);
    for (const taut_json_value *at = claimed->values.at; at < taut_json_next(claimed->values.at);
         at++) {
        taut_span text = taut_json_text(claimed, at);
        if (at->type == TAUT_JSON_ARRAY)
            options->max_paths = FLINT_MAX(options->max_paths, at->count + 1);
        else if (text.size > 0 && (taut_is_digit(text.at[0]) || text.at[0] == '-'))
            options->digits = FLINT_MAX(options->digits, (int)text.size);
        options->minpoly |= taut_span_is(text, "minpoly");
    }
    options->digits = FLINT_MIN(options->digits + SPARE_DIGITS, MOST_DIGITS);
}

/* An object; but the roots, which no command writes, are a bare array. */
static taut_status write_truth(taut_text *out, taut_context *context, const taut_verdict *verdict)
{
    const taut_claim *claim = verdict->claim;
    const taut_sink sink = {TAUT_FORMAT_JSON, append, out};
    if (claim->kind == TAUT_QUERY_VISIBLE)
        return taut_write_visible(&sink, context, verdict->domain, &claim->s, &claim->t);
    if (claim->kind == TAUT_QUERY_FARTHEST)
        return taut_write_farthest(&sink, context, verdict->farthest);
    if (verdict->pairs)
        return taut_write_whole_pairs(&sink, context, verdict->pairs, NULL);
    if (verdict->decomposition)
        return taut_write_whole_decomposition(&sink, context, verdict->decomposition, NULL);
    taut_add_json_xys(out, &verdict->roots);
    return TAUT_OK;
}

/* A member of taut's own answer, which is written when it is first needed; NULL after a failure. */
static const taut_json_value *true_member(taut_comparison *c, const char *key)
{
    if (c->status == TAUT_OK && c->truth.values.count == 0) {
        taut_text text = {0};
        taut_context *writer = taut_context_fork(c->context);
        choose_options(&writer->options, c->claimed);
        c->most_paths = writer->options.max_paths;
        c->status = write_truth(&text, writer, c->verdict);
        if (c->status != TAUT_OK)
            taut_set_message(c->context, "%s", taut_context_message(writer));
        taut_context_join(c->context, writer);
        taut_scanner in = taut_scanner_over(taut_text_span(&text), "");
        if (c->status == TAUT_OK)
            c->status = taut_json_parse(&c->truth, c->context, &in);
        taut_text_clear(&text);
    }
    if (c->status != TAUT_OK)
        return NULL;
    const taut_json_value *answer = c->truth.values.at + 1;
    return answer->type == TAUT_JSON_ARRAY ? answer : taut_member_of(&c->truth, answer, key);
}

static const taut_real *true_value(const taut_verdict *verdict)
{
    if (verdict->pairs)
        return &verdict->pairs->value;
    return verdict->farthest ? &verdict->farthest->value : taut_path_length(verdict->shortest);
}

static bool is_count(taut_comparison *c, const taut_json_value *claimed, taut_span truth)
{
    fmpq a = {0, 1}, b = {0, 1};
    if (c->status == TAUT_OK)
        c->status =
            taut_read_number(&a, c->context, taut_json_text(c->claimed, claimed), TAUT_AS_WRITTEN);
    bool equal = c->status == TAUT_OK && !taut_rational_parse(&b, truth) && fmpq_equal(&a, &b);
    fmpq_clear(&a);
    fmpq_clear(&b);
    taut_text_truncate(&c->verdict->correction, 0);
    if (!equal)
        taut_text_format(&c->verdict->correction, "it is %.*s", (int)truth.size, truth.at);
    return equal;
}

static bool is_claimed_optimum(taut_comparison *c, const taut_json_value *optimum)
{
    const taut_claim *claim = c->verdict->claim;
    if (claim->kind == TAUT_QUERY_FARTHEST)
        return taut_xy_agrees(c, &claim->t, optimum);
    const taut_json_value *s = taut_member_of(&c->truth, optimum, "s"),
                          *t = taut_member_of(&c->truth, optimum, "t");
    return (taut_xy_agrees(c, &claim->s, s) && taut_xy_agrees(c, &claim->t, t)) ||
           (taut_pairs_are_symmetric(c->verdict->pairs) && taut_xy_agrees(c, &claim->s, t) &&
            taut_xy_agrees(c, &claim->t, s));
}

/* Those of the claimed point or pair; if it is at no optimum, its own; and without one, those of
 * any optimum. */
static bool ties_hold(taut_comparison *c, const taut_json_value *claimed)
{
    const taut_claim *claim = c->verdict->claim;
    const taut_json_value *optima = true_member(c, c->verdict->pairs ? "pairs" : "points");
    if (!optima)
        return false;
    bool is_at_optimum = !claim->has_point;
    TAUT_JSON_EACH (optimum, optima) {
        if (claim->has_point && !is_claimed_optimum(c, optimum))
            continue;
        is_at_optimum = true;
        if (is_count(c, claimed,
                     taut_json_text(&c->truth, taut_member_of(&c->truth, optimum, "ties"))))
            return true;
    }
    c->is_undecided |= !is_at_optimum && !c->verdict->shortest;
    if (is_at_optimum || !c->verdict->shortest)
        return false;
    char *ties = taut_path_ties_text(c->verdict->shortest);
    bool holds = is_count(c, claimed, taut_span_of(ties));
    free(ties);
    return holds;
}

static bool count_holds(taut_comparison *c, const taut_json_value *claimed)
{
    char count[sizeof "-2147483648"];
    snprintf(count, sizeof count, "%d", c->verdict->decomposition->events.count);
    return is_count(c, claimed, taut_span_of(count));
}

static bool key_holds(taut_comparison *c, const taut_key *key, const taut_json_value *claimed)
{
    if (key->kind == TAUT_KEY_ENCLOSURE)
        return taut_enclosure_holds(c, claimed, true_value(c->verdict));
    if (key->kind == TAUT_KEY_SPECIAL)
        return (c->verdict->decomposition ? count_holds : ties_hold)(c, claimed);
    return taut_values_agree(c, key, claimed, true_member(c, key->name));
}

taut_status taut_judge_further_keys(taut_verdict *verdict, taut_context *context)
{
    const taut_json *claimed = verdict->claim->further_keys;
    const fmpq *scale = &verdict->domain->frame.scale;
    uint64_t unproved = context->kernel.unproved_signs;
    taut_comparison c = {.context = context,
                         .verdict = verdict,
                         .claimed = claimed,
                         .snap = {0, 1},
                         .explains = true};
    taut_snap_limit(&c.snap, &context->options, verdict->domain);
    fmpq_div(&c.snap, &c.snap, scale);
    fmpq_div(&c.snap, &c.snap, scale);
    bool holds = true;
    for (const taut_key *key = taut_keys_of(verdict->claim->kind); holds && key->name; key++) {
        const taut_json_value *value = taut_member_of(claimed, claimed->values.at, key->name);
        c.is_undecided = false;
        holds = !value || key_holds(&c, key, value) || taut_differs_at(&c, key->name);
    }
    verdict->reason = holds ? TAUT_NO_REASON : TAUT_WRONG_VALUE;
    fmpq_clear(&c.snap);
    taut_json_clear(&c.truth);
    TAUT_RELEASE(&c.answers);
    TAUT_RELEASE(&c.swaps);
    TAUT_TRY(c.status);
    return context->kernel.unproved_signs != unproved || (!holds && c.is_undecided) ? TAUT_STOPPED
                                                                                    : TAUT_OK;
}
