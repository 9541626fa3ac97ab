#include "oracle/check/verdict.h"

#include <math.h>

#include "exact/decimal.h"

taut_verdict *taut_verdict_new(const taut_domain *domain, const taut_claims *claims,
                               const taut_claim *claim)
{
    taut_verdict *verdict = TAUT_NEW(taut_verdict, 1);
    *verdict = (taut_verdict){
        .domain = domain, .claims = claims, .claim = claim, .outcome = TAUT_UNDECIDED};
    taut_user_obstruction_init(&verdict->user_obstruction);
    return verdict;
}

void taut_verdict_free(taut_verdict *verdict)
{
    if (!verdict)
        return;
    taut_path_free(verdict->shortest);
    taut_xys_clear(&verdict->roots);
    taut_farthest_free(verdict->farthest);
    taut_pairs_free(verdict->pairs);
    taut_decomposition_free(verdict->decomposition);
    taut_user_obstruction_clear(&verdict->user_obstruction);
    taut_sqrt_sum_clear(&verdict->excess.sum);
    taut_text_clear(&verdict->wrong_key);
    taut_text_clear(&verdict->correction);
    free(verdict);
}

taut_outcome taut_verdict_outcome(const taut_verdict *verdict)
{
    return verdict->outcome;
}

const char *taut_verdict_reason(const taut_verdict *verdict)
{
    static const char *const names[] = {
        [TAUT_LEAVES_DOMAIN] = "leaves-domain",
        [TAUT_NOT_SHORTEST] = "not-shortest",
        [TAUT_WRONG_LENGTH] = "wrong-length",
        [TAUT_WRONG_ENDPOINTS] = "wrong-endpoints",
        [TAUT_PATH_EXISTS] = "path-exists",
        [TAUT_NO_PATH] = "no-path",
        [TAUT_WRONG_VISIBILITY] = "wrong-visibility",
        [TAUT_WRONG_VALUE] = "wrong-value",
        [TAUT_NO_ANSWER] = "no-answer",
        [TAUT_NOT_OPTIMAL] = "not-optimal",
        [TAUT_WRONG_ROOT] = "wrong-root",
        [TAUT_MISSING_EVENT] = "missing-event",
        [TAUT_SPURIOUS_EVENT] = "spurious-event",
    };
    return names[verdict->reason];
}

static void add_ends(taut_text *out, const taut_xy *from, const taut_xy *to)
{
    taut_text_add(out, "from ");
    taut_xy_add_brief(out, from);
    taut_text_add(out, " to ");
    taut_xy_add_brief(out, to);
}

static void add_excess(taut_text *out, const taut_verdict *verdict)
{
    taut_real size = {0};
    bool is_short = signbit(taut_real_to_double(&verdict->excess));
    taut_sqrt_sum_add(&size.sum, is_short ? -1 : 1, &verdict->excess.sum);
    taut_text_add(out, is_short ? " is too short by " : " is too long by ");
    taut_real_add_approx(out, &size);
    taut_text_add(out, "; ");
    taut_sqrt_sum_clear(&size.sum);
}

static void add_shortest(taut_text *out, const taut_verdict *verdict)
{
    taut_text_add(out, "the shortest path ");
    add_ends(out, &verdict->claim->s, &verdict->claim->t);
    taut_text_add(out, " has length ");
    taut_real_add_approx(out, taut_path_length(verdict->shortest));
}

static void add_blocked_segment(taut_text *out, const taut_verdict *verdict, const taut_xy *from,
                                const taut_xy *to)
{
    taut_text_add(out, "the segment ");
    add_ends(out, from, to);
    taut_text_add_char(out, ' ');
    if (taut_verdict_is_blocked(verdict))
        taut_user_obstruction_describe(out, verdict->domain, &verdict->user_obstruction);
    else
        taut_text_add(out, "stays in the domain");
}

static void explain_path(taut_text *out, const taut_verdict *verdict)
{
    const taut_claim *claim = verdict->claim;
    const taut_xy *points = claim->path.at;
    if (verdict->reason == TAUT_WRONG_ENDPOINTS) {
        taut_text_add(out, "the path runs ");
        add_ends(out, &points[0], &TAUT_LAST(&claim->path));
        taut_text_add(out, ", not ");
        add_ends(out, &claim->s, &claim->t);
        return;
    }
    if (taut_verdict_is_blocked(verdict)) {
        add_blocked_segment(out, verdict, &verdict->user_obstruction.from,
                            &verdict->user_obstruction.to);
        taut_text_add(out, "; ");
    } else if (verdict->reason == TAUT_NOT_SHORTEST || verdict->reason == TAUT_WRONG_LENGTH) {
        taut_text_add(out, verdict->reason == TAUT_NOT_SHORTEST ? "the path" : "the length");
        add_excess(out, verdict);
    } else if (verdict->reason == TAUT_WRONG_ROOT) {
        for (int i = 0; i < verdict->roots.count; i++) {
            taut_text_add(out, i ? " or " : "the root is ");
            taut_xy_add_brief(out, &verdict->roots.at[i]);
        }
        taut_text_add(out, ", not ");
        taut_xy_add_brief(out, &claim->root);
        taut_text_add(out, "; ");
    } else if (verdict->reason == TAUT_WRONG_VALUE && verdict->wrong_key.size == 0) {
        char *ties = taut_path_ties_text(verdict->shortest);
        taut_text_format(out, "the number of shortest paths is %s, not ", ties);
        taut_decimal_add_exact(out, &claim->ties);
        taut_text_add(out, "; ");
        free(ties);
    }
    if (taut_path_length(verdict->shortest)) {
        add_shortest(out, verdict);
    } else {
        taut_text_add(out, "there is no path ");
        add_ends(out, &claim->s, &claim->t);
        taut_text_add(out, ", which lie in different components");
    }
}

static void add_wrong_value(taut_text *out, const taut_verdict *verdict)
{
    if (verdict->reason != TAUT_WRONG_VALUE || verdict->wrong_key.size > 0)
        return;
    taut_text_add(out, "the value is not ");
    taut_rational_add_approx(out, &verdict->claim->length);
    taut_text_add(out, "; ");
}

static void explain_events(taut_text *out, const taut_verdict *verdict)
{
    const taut_decomposition *all = verdict->decomposition;
    if (verdict->reason == TAUT_MISSING_EVENT) {
        taut_text_format(out, "no point is given for the event on edge %d at ",
                         all->events.at[verdict->wrong_event]->edge);
        taut_add_event_point(out, all, all->events.at[verdict->wrong_event]);
        taut_text_add(out, "; ");
    } else if (verdict->reason == TAUT_SPURIOUS_EVENT) {
        taut_text_add(out, "there is no event at ");
        taut_xy_add_brief(out, &verdict->claim->path.at[verdict->wrong_event]);
        taut_text_add(out, "; ");
    }
    taut_text_format(out, "the events of case %s number %d", taut_case_names[all->which],
                     all->events.count);
}

static void explain_optimum(taut_text *out, const taut_verdict *verdict)
{
    bool is_center = verdict->claim->kind == TAUT_QUERY_CENTER;
    const taut_real *distance = taut_verdict_claimed_distance(verdict);
    const taut_entry *best = verdict->pairs->entries.at;
    if (verdict->reason == TAUT_NOT_OPTIMAL && distance) {
        taut_text_add(out, is_center ? "the claimed centre has a point at distance "
                                     : "the claimed pair is at distance ");
        taut_real_add_approx(out, distance);
        taut_text_add(out, "; ");
    } else if (verdict->reason == TAUT_NOT_OPTIMAL) {
        taut_text_format(out, "a claimed point is not where case %s has it; ",
                         taut_case_names[verdict->pairs->which]);
    }
    add_wrong_value(out, verdict);
    taut_text_add(out, is_center ? "the radius is " : "the diameter is ");
    taut_real_add_approx(out, &verdict->pairs->value);
    taut_text_add(out, ", from ");
    taut_real_point_add_approx(out, &best->ends[0]);
    taut_text_add(out, " to ");
    taut_real_point_add_approx(out, &best->ends[1]);
}

static void explain_farthest(taut_text *out, const taut_verdict *verdict)
{
    const taut_claim *claim = verdict->claim;
    if (verdict->reason == TAUT_NOT_OPTIMAL) {
        const taut_real *length = verdict->shortest ? taut_path_length(verdict->shortest) : NULL;
        taut_xy_add_brief(out, &claim->t);
        taut_text_add(out, length ? " is at distance "
                           : claim->targets == TAUT_TARGETS_BOUNDARY
                               ? " is not on the boundary of the source's component"
                               : " is not in the source's component");
        if (length)
            taut_real_add_approx(out, length);
        taut_text_add(out, "; ");
    }
    add_wrong_value(out, verdict);
    taut_text_add(out, "the farthest from ");
    taut_xy_add_brief(out, &claim->s);
    taut_text_add(out, " is ");
    taut_map_add_vertex(out, verdict->farthest->map, verdict->farthest->vertices.at[0]);
    taut_text_add(out, ", at distance ");
    taut_real_add_approx(out, &verdict->farthest->value);
}

char *taut_verdict_explanation(const taut_verdict *verdict)
{
    TAUT_CALL(NULL);
    taut_text text = {0};
    if (verdict->reason == TAUT_NO_ANSWER) {
        taut_text_add(&text, "the program gave no answer: ");
        taut_text_quote(&text, taut_span_of(verdict->claim->failure.at));
        taut_text_add(&text, "; ");
    }
    if (verdict->wrong_key.size > 0)
        taut_text_format(&text, "%s is wrong%s%s; ", verdict->wrong_key.at,
                         verdict->correction.size ? ": " : "",
                         taut_text_string(&verdict->correction));
    if (verdict->outcome == TAUT_UNDECIDED)
        taut_text_add(&text, "no proof within the limits");
    else if (verdict->decomposition)
        explain_events(&text, verdict);
    else if (verdict->pairs)
        explain_optimum(&text, verdict);
    else if (verdict->farthest)
        explain_farthest(&text, verdict);
    else if (verdict->claim->kind == TAUT_QUERY_VISIBLE)
        add_blocked_segment(&text, verdict, &verdict->claim->s, &verdict->claim->t);
    else
        explain_path(&text, verdict);
    return taut_text_take(&text);
}
