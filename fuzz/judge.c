#include "fuzz/judge.h"

#include <math.h>
#include <sys/wait.h>
#include <yajl/yajl_tree.h>

enum { DEEPEST_REPLY = 64, QUOTED_BYTES = 120 };

static const char malformed[] = "malformed-output";

void judgement_clear(judgement *j)
{
    for (int i = 0; i < j->fault_count; i++) {
        free(j->faults[i].claim);
        free(j->faults[i].detail);
    }
    free(j->faults);
    *j = (judgement){0};
}

const fault *judgement_fault(const judgement *j, const char *kind)
{
    for (int i = 0; i < j->fault_count; i++)
        if (strcmp(j->faults[i].kind, kind) == 0)
            return &j->faults[i];
    return NULL;
}

/* A fault that leaves no answer to judge. It takes over the detail. */
static void add_failure(judgement *j, const trial *t, const char *kind, int index, char *detail)
{
    if (judgement_fault(j, kind)) {
        free(detail);
        return;
    }
    text claim;
    text_begin(&claim);
    for (int i = 0; i < t->query_count; i++) {
        if (index >= 0 && i != index)
            continue;
        fputc('{', claim.out);
        put_query(claim.out, t->queries[i]);
        fprintf(claim.out, ",\"failure\":\"%s\"}\n", kind);
    }
    APPEND(j->faults, j->fault_count, (fault){kind, index, text_end(&claim), detail});
}

static yajl_val member(yajl_val object, const char *key)
{
    return yajl_tree_get(object, (const char *[]){key, NULL}, yajl_t_any);
}

static double coordinate_of(yajl_val number, const settings *s)
{
    if (!YAJL_IS_NUMBER(number))
        return NAN;
    const char *digits = number->u.number.r;
    return s->single_precision ? strtof(digits, NULL) : strtod(digits, NULL);
}

/* A point is the float that the program meant by its digits. Written in full, it is that number for
 * taut check too, with no flag. */
static bool put_point(FILE *out, yajl_val xy, const settings *s)
{
    if (!YAJL_IS_ARRAY(xy) || xy->u.array.len != 2)
        return false;
    point p = {coordinate_of(xy->u.array.values[0], s), coordinate_of(xy->u.array.values[1], s)};
    if (isfinite(p.x) && isfinite(p.y))
        put_json_point(out, p);
    return isfinite(p.x) && isfinite(p.y);
}

static bool put_path(FILE *out, yajl_val path, const settings *s)
{
    if (!YAJL_IS_ARRAY(path))
        return false;
    fputc('[', out);
    for (size_t i = 0; i < path->u.array.len; i++) {
        fputs(i ? "," : "", out);
        if (!put_point(out, path->u.array.values[i], s))
            return false;
    }
    fputc(']', out);
    return true;
}

static bool put_member(FILE *out, yajl_val answer, const char *key, const settings *s)
{
    yajl_val value = member(answer, key);
    if (!value)
        return true;
    fprintf(out, ",\"%s\":", key);
    if (YAJL_IS_NUMBER(value))
        fputs(value->u.number.r, out);
    else if (YAJL_IS_TRUE(value) || YAJL_IS_FALSE(value) || YAJL_IS_NULL(value))
        fputs(YAJL_IS_NULL(value) ? "null" : YAJL_IS_TRUE(value) ? "true" : "false", out);
    else
        return strcmp(key, "path") == 0 || strcmp(key, "points") == 0 ? put_path(out, value, s)
                                                                      : put_point(out, value, s);
    return true;
}

/* The query and its answer as a claim; NULL if the answer does not have the protocol's form. */
static char *claim_of(query q, yajl_val answer, const settings *s)
{
    static const char *const keys[QUERY_KINDS][5] = {{"length", "ties", "path", "root"},
                                                     {"visible"},
                                                     {"value", "t"},
                                                     {"root", "length"},
                                                     {"points"},
                                                     {"value", "s", "t"},
                                                     {"value", "s"}};
    text claim;
    text_begin(&claim);
    fputc('{', claim.out);
    put_query(claim.out, q);
    bool formed = true;
    for (const char *const *key = keys[q.kind]; formed && *key; key++)
        formed = put_member(claim.out, answer, *key, s);
    fputs("}\n", claim.out);
    text_end(&claim);
    if (formed)
        return claim.string;
    free(claim.string);
    return NULL;
}

static bool is_ignored(const settings *s, const char *reason)
{
    const char *at = s->ignore ? strstr(s->ignore, reason) : NULL;
    return at && (at == s->ignore || at[-1] == ',') && strchr(",", at[strlen(reason)]);
}

static void judge_answer(judgement *j, const settings *s, const trial *t, int index,
                         yajl_val answer)
{
    if (YAJL_IS_TRUE(member(answer, "unsupported"))) {
        j->unsupported++;
        return;
    }
    char *claim = claim_of(t->queries[index], answer, s);
    taut_claims *claims = NULL;
    taut_verdict *verdict = NULL;
    if (claim && taut_claims_parse(&claims, s->context, claim, strlen(claim), "answer") == TAUT_OK)
        taut_check(&verdict, s->context, t->domain, claims, 0);
    const char *reason = verdict ? taut_verdict_reason(verdict) : NULL;
    if ((reason && is_ignored(s, reason)) ||
        (verdict && taut_verdict_outcome(verdict) == TAUT_UNDECIDED)) {
        j->unsupported++;
        reason = NULL;
    } else {
        j->certified += verdict && !reason;
    }
    j->refuted += !verdict || reason;
    if (!verdict) {
        add_failure(j, t, malformed, index,
                    printed("%s", claim ? taut_context_message(s->context)
                                        : "a length must be a number or null, and a path a list "
                                          "of points [x, y]"));
    } else if (reason && !judgement_fault(j, reason)) {
        char *explanation = taut_verdict_explanation(verdict);
        APPEND(j->faults, j->fault_count,
               (fault){reason, index, claim, printed("%s", explanation)});
        taut_string_free(explanation);
        claim = NULL;
    }
    taut_verdict_free(verdict);
    taut_claims_free(claims);
    free(claim);
}

/* The tree is freed by recursion. Brackets in strings only make this more cautious. */
static bool is_shallow(const char *json)
{
    for (int depth = 0; *json; json++) {
        depth += (*json == '[' || *json == '{') - (depth > 0 && (*json == ']' || *json == '}'));
        if (depth > DEEPEST_REPLY)
            return false;
    }
    return true;
}

static void judge_reply(judgement *j, program *p, const trial *t)
{
    yajl_val tree = NULL;
    if (strlen(p->reply) == p->size && is_shallow(p->reply))
        tree = yajl_tree_parse(p->reply, NULL, 0);
    yajl_val answers = tree ? member(tree, "answers") : NULL;
    if (YAJL_IS_ARRAY(answers) && answers->u.array.len == (size_t)t->query_count) {
        for (int i = 0; i < t->query_count; i++)
            judge_answer(j, p->settings, t, i, answers->u.array.values[i]);
    } else {
        for (char *at = p->reply; at < p->reply + p->size && at < p->reply + QUOTED_BYTES; at++)
            *at = (char)(*at >= ' ' && *at <= '~' ? *at : ' ');
        add_failure(j, t, malformed, -1,
                    printed("expected one line of JSON whose \"answers\" are as many as the "
                            "queries (%d), but got: %.*s",
                            t->query_count, QUOTED_BYTES, p->reply));
        program_stop(p); /* it may be out of step */
    }
    yajl_tree_free(tree);
}

static char *crash_detail(const program *p)
{
    const char *errors = *p->last_errors ? "; its last words:\n" : "";
    if (WIFSIGNALED(p->wait_status))
        return printed("the program ended with signal %d (%s)%s%s", WTERMSIG(p->wait_status),
                       strsignal(WTERMSIG(p->wait_status)), errors, p->last_errors);
    return printed("the program exited with status %d before it replied%s%s",
                   WEXITSTATUS(p->wait_status), errors, p->last_errors);
}

judgement judge(program *p, const trial *t, double timeout)
{
    judgement j = {0};
    text request;
    text_begin(&request);
    put_request(request.out, t);
    reply_kind kind = program_ask(p, text_end(&request), t->query_count, timeout);
    free(request.string);
    if (kind == REPLIED)
        judge_reply(&j, p, t);
    else if (kind == CRASHED)
        add_failure(&j, t, "crash", -1, crash_detail(p));
    else if (kind == HUNG)
        add_failure(&j, t, "hang", -1,
                    printed("no reply in %g s; a reply must end its line and be flushed", timeout));
    else if (kind == FLOODED)
        add_failure(&j, t, "endless-output", -1, printed("the reply's line does not end"));
    j.stopped = kind == INTERRUPTED;
    return j;
}
