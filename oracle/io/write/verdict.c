/* Verdicts in each format. */
#include "oracle/io/write/maps.h"

static const char *outcome_name(const taut_verdict *verdict)
{
    static const char *const names[] = {
        [TAUT_CERTIFIED] = "certified", [TAUT_REFUTED] = "refuted", [TAUT_UNDECIDED] = "undecided"};
    return names[verdict->outcome];
}

static void add_expected(taut_text *out, const taut_options *options, const taut_verdict *verdict)
{
    int digits = options->digits;
    if (verdict->outcome == TAUT_UNDECIDED) {
        taut_text_add(out, "null");
        return;
    }
    taut_text_add_char(out, '{');
    if (verdict->roots.count > 0) {
        taut_text_add(out, "\"roots\":");
        taut_add_json_xys(out, &verdict->roots);
        taut_text_add_char(out, ',');
    }
    if (taut_claim_is_on_domain(verdict->claim))
        taut_add_domain_expected(out, options, verdict);
    else if (verdict->farthest)
        taut_add_farthest_members(out, verdict->farthest, digits);
    else if (verdict->shortest)
        taut_add_path_members(out, verdict->shortest, digits);
    else
        taut_text_format(out, "\"visible\":%s",
                         taut_verdict_is_blocked(verdict) ? "false" : "true");
    taut_text_add_char(out, '}');
}

static void add_pair(taut_text *out, const char *key, const taut_xy *a, const taut_xy *b)
{
    taut_xy pair[2] = {*a, *b}; /* borrowed */
    taut_text_format(out, "\"%s\":", key);
    taut_add_json_xys(out, &(taut_xys){pair, 2, 2});
}

static void add_farthest_witness(taut_text *out, const taut_verdict *verdict, int digits)
{
    taut_map_point point;
    taut_map_point_init(&point, verdict->farthest->map, verdict->farthest->vertices.at[0]);
    taut_text_add(out, "\"point\":");
    taut_add_json_point(out, &point.at, digits);
    taut_map_point_clear(&point);
    taut_text_add(out, ",\"distance\":");
    taut_add_json_real(out, &verdict->farthest->value, digits);
    if (verdict->shortest) {
        taut_text_add(out, ",\"claimed_distance\":");
        taut_add_json_real(out, taut_path_length(verdict->shortest), digits);
    }
}

/* After add_expected, which selects the path. */
static void add_witness(taut_text *out, const taut_verdict *verdict, int digits)
{
    const taut_claim *claim = verdict->claim;
    const taut_xy *points = claim->path.at;
    if (taut_verdict_is_blocked(verdict) && verdict->shortest) {
        add_pair(out, "segment", &verdict->user_obstruction.from, &verdict->user_obstruction.to);
    } else if (!verdict->shortest) {
        add_pair(out, "segment", &claim->s, &claim->t);
    } else if (verdict->reason == TAUT_WRONG_ENDPOINTS) {
        add_pair(out, "ends", &points[0], &TAUT_LAST(&claim->path));
    } else if (verdict->reason == TAUT_NO_PATH) {
        add_pair(out, "separated", &claim->s, &claim->t);
    } else {
        taut_text_add(out, "\"path\":");
        taut_add_json_xys(out, &verdict->shortest->points);
    }
    if (taut_verdict_is_blocked(verdict)) {
        taut_text_add_char(out, ',');
        taut_add_user_obstruction_members(out, verdict->domain, &verdict->user_obstruction);
    } else if (verdict->reason == TAUT_NOT_SHORTEST || verdict->reason == TAUT_WRONG_LENGTH) {
        taut_text_add(out, ",\"excess\":");
        taut_add_json_real(out, &verdict->excess, digits);
    }
}

static void add_json(taut_text *out, const taut_verdict *verdict, const char *explanation,
                     const taut_options *options)
{
    bool refuted = verdict->outcome == TAUT_REFUTED;
    taut_text_add_char(out, '{');
    taut_add_json_row(out, verdict->claim);
    taut_text_format(out, "\"query\":\"%s\",\"verdict\":\"%s\",\"reason\":",
                     taut_query_names[verdict->claim->kind], outcome_name(verdict));
    taut_text_format(out, refuted ? "\"%s\"" : "%s",
                     refuted ? taut_verdict_reason(verdict) : "null");
    taut_text_add(out, ",\"expected\":");
    add_expected(out, options, verdict);
    taut_text_add(out, refuted ? ",\"witness\":{" : ",\"witness\":null");
    if (refuted) {
        (taut_claim_is_on_domain(verdict->claim) ? taut_add_domain_witness
         : verdict->farthest                     ? add_farthest_witness
                                                 : add_witness)(out, verdict, options->digits);
        if (verdict->wrong_key.size > 0)
            taut_text_format(out, "%s\"key\":\"%s\"", out->at[out->size - 1] == '{' ? "" : ",",
                             verdict->wrong_key.at);
        taut_text_add(out, "},\"explanation\":");
        taut_add_json_string(out, taut_span_of(explanation));
    }
    taut_text_add(out, verdict->outcome == TAUT_UNDECIDED ? ",\"partial\":true}\n" : "}\n");
}

static void add_csv(taut_text *out, const taut_verdict *verdict, const char *explanation)
{
    const taut_claim *claim = verdict->claim;
    const char *reason = taut_verdict_reason(verdict);
    taut_text_format(out, "%d,", claim->line);
    taut_add_csv_field(out, taut_text_span(&claim->id));
    taut_text_format(out, ",%s,%s,", outcome_name(verdict), reason ? reason : "");
    int ends = !taut_claim_is_on_domain(claim)
                   ? 2
                   : claim->has_point * (1 + (claim->kind == TAUT_QUERY_DIAMETER));
    for (int end = 0; end < 2; end++) {
        if (end < ends)
            taut_add_csv_xy(out, end ? &claim->t : &claim->s);
        taut_text_add(out, end < ends ? "," : ",,");
    }
    if (verdict->pairs || verdict->decomposition)
        taut_add_domain_value(out, verdict);
    else if (verdict->farthest)
        taut_real_add_approx(out, &verdict->farthest->value);
    else if (verdict->shortest && taut_path_length(verdict->shortest))
        taut_real_add_approx(out, taut_path_length(verdict->shortest));
    else if (verdict->outcome != TAUT_UNDECIDED)
        taut_text_add(out, verdict->shortest                  ? "inf"
                           : taut_verdict_is_blocked(verdict) ? "false"
                                                              : "true");
    taut_text_add_char(out, ',');
    taut_add_csv_field(out, taut_span_of(explanation));
    taut_text_add_char(out, '\n');
}

static void add_text(taut_text *out, const taut_verdict *verdict, const char *explanation)
{
    taut_add_text_row(out, verdict->claims, verdict->claim);
    taut_text_add(out, outcome_name(verdict));
    if (verdict->outcome == TAUT_REFUTED)
        taut_text_format(out, " (%s)", taut_verdict_reason(verdict));
    taut_text_format(out, "%s%s\n", *explanation ? ": " : "", explanation);
    if (verdict->outcome == TAUT_REFUTED && verdict->shortest &&
        taut_claim_is_on_path(verdict->claim) && taut_path_select(verdict->shortest, 0)) {
        taut_text_add(out, "    shortest path:");
        taut_add_text_xys(out, &verdict->shortest->points);
        taut_text_add_char(out, '\n');
    }
}

void taut_add_verdict(taut_text *out, taut_format format, const taut_options *options,
                      const taut_verdict *verdict)
{
    static const char *const elements[] = {
        [TAUT_CERTIFIED] = NULL, [TAUT_REFUTED] = "failure", [TAUT_UNDECIDED] = "skipped"};
    char *explanation = verdict->outcome == TAUT_CERTIFIED ? taut_copy_string("")
                                                           : taut_verdict_explanation(verdict);
    if (format == TAUT_FORMAT_JSON)
        add_json(out, verdict, explanation, options);
    else if (format == TAUT_FORMAT_CSV)
        add_csv(out, verdict, explanation);
    else if (format == TAUT_FORMAT_JUNIT)
        taut_add_junit_case(out, verdict->claims, verdict->claim, elements[verdict->outcome],
                            taut_verdict_reason(verdict), explanation);
    else
        add_text(out, verdict, explanation);
    free(explanation);
}

taut_status taut_write_verdict(const taut_sink *sink, taut_context *context,
                               const taut_verdict *verdict)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_format(sink, context, TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(SVG),
                                 "one verdict"));
    taut_text out = {0};
    if (sink->format == TAUT_FORMAT_SVG)
        taut_add_verdict_picture(&out, verdict);
    else
        taut_add_verdict(&out, sink->format, &context->options, verdict);
    return taut_emit(sink, context, &out);
}
