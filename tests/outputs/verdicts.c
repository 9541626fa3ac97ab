/* check. Each claim is wrong in one way that is known by hand, or right. */
#include "tests/outputs/commands.h"

#define ELL "POLYGON ((0 0, 2 0, 2 1, 1 1, 1 2, 0 2, 0 0))"
#define ACROSS "'query':'path','s':[0,0],'t':[3,3]"
#define APART "'query':'path','s':[0,0],'t':[3,1]"
#define SIGHT "'query':'visible','s':[0,0],"

typedef struct {
    const char *wkt, *claim;
    const char *reason;      /* NULL if the claim is right */
    const char *explanation; /* a part of it */
    const char *witness;     /* those of its members that are known by hand; a REAL as a number */
} judged_claim;

static const judged_claim claims[] = {
    {FRAME, ACROSS ",'length':4.47213595499958", NULL, NULL, NULL},
    {FRAME, ACROSS ",'path':[[0,0],[0,1],[3,2.5],[3,3]]", "leaves-domain",
     "from (0, 1) to (3, 2.5) crosses hole 1, edge 0", "'segment':[[0,1],[3,2.5]]"},
    {FRAME, ACROSS ",'path':[[0,0],[3,3]]", "leaves-domain", "(1, 1)", "'segment':[[0,0],[3,3]]"},
    {FRAME, ACROSS ",'path':[[0,0],[3,0],[3,3]]", "not-shortest", "too long by 1.5278640450",
     "'excess':1.52786404500042"},
    {FRAME, ACROSS ",'length':4", "wrong-length", "too short by 0.4721359549",
     "'excess':-0.47213595499958"},
    {FRAME, ACROSS ",'path':[[0,0],[3,0]]", "wrong-endpoints", "from (0, 0) to (3, 0), not",
     "'ends':[[0,0],[3,0]]"},
    {FRAME, ACROSS ",'length':null", "path-exists", "has length 4.47213595", ""},
    {FRAME, ACROSS ",'length':4.47213595499958,'ties':1", "wrong-value", "is 2, not 1", ""},
    {FRAME, ACROSS ",'failure':'crash'", "no-answer", "crash", ""},
    {ISLANDS, APART ",'length':null", NULL, NULL, NULL},
    {ISLANDS, APART ",'length':3", "no-path", "different components", "'separated':[[0,0],[3,1]]"},
    {ISLANDS, APART ",'path':[[0,0],[3,1]]", "no-path", "different components",
     "'segment':[[0,0],[3,1]]"},
    {FRAME, "'query':'root','s':[0,0],'t':[3,3],'root':[2,1]", NULL, NULL, NULL},
    {FRAME, "'query':'root','s':[0,0],'t':[3,3],'root':[2,2]", "wrong-root",
     "(1, 2) or (2, 1), not (2, 2)", ""},
    {FRAME, SIGHT "'t':[3,1],'visible':true", NULL, NULL, NULL},
    {FRAME, SIGHT "'t':[3,1],'visible':false", "wrong-visibility", "stays in the domain",
     "'segment':[[0,0],[3,1]]"},
    {FRAME, SIGHT "'t':[3,2],'visible':true", "wrong-visibility", "at (1.5, 1)",
     "'segment':[[0,0],[3,2]]"},
    {FRAME, SIGHT "'t':[3,1],'failure':'crash'", "no-answer", "crash", "'segment':[[0,0],[3,1]]"},
    {FRAME, "'query':'farthest','s':[0,0],'t':[3,3]", NULL, NULL, NULL},
    {FRAME, "'query':'farthest','s':[0,0],'t':[3,3],'ties':1", "wrong-value",
     "ties is wrong: it is 2", "'key':'ties','distance':4.47213595499958"},
    {FRAME, "'query':'farthest','s':[0,0],'value':4", "wrong-value", "not 4;",
     "'distance':4.47213595499958"},
    {FRAME, "'query':'farthest','s':[0,0],'t':[3,0]", "not-optimal", "(3, 0) is at distance 3;",
     "'distance':4.47213595499958,'claimed_distance':3"},
    {FRAME, "'query':'diameter','case':'pp','value':4.47213595499958", NULL, NULL, NULL},
    {FRAME, "'query':'diameter','case':'bb','value':4", "wrong-value", "the diameter is 4.47213595",
     "'distance':4.47213595499958"},
    {FRAME, "'query':'diameter','case':'bp','s':[0,0],'t':[3,0]", "not-optimal", "at distance 3;",
     "'distance':4.47213595499958,'claimed_distance':3"},
    {ELL, "'query':'center','case':'pb','s':[1,1]", NULL, NULL, NULL},
    {ELL, "'query':'center','case':'pp','value':2", "wrong-value", "the radius is 1.41421356",
     "'distance':1.4142135623731"},
    {ELL, "'query':'center','case':'pp','s':[0,0]", "not-optimal", "at distance 2.23606797",
     "'distance':1.4142135623731,'claimed_distance':2.23606797749979"},
    /* A further key is wrong. */
    {FRAME, ACROSS ",'length':4.47213595499958,'paths':[[[0,0],[1,2],[3,3]]]", "wrong-value",
     "number 2, and the list has 1", "'key':'paths'"},
    {FRAME, "'query':'farthest','s':[0,0],'points':[{'x':3,'y':3,'ties':1}]", "wrong-value",
     "points[0].ties is wrong", "'distance':4.47213595499958,'key':'points[0].ties'"},
    {FRAME, "'query':'diameter','case':'pp','value':4.47213595499958,'ties':1", "wrong-value",
     "ties is wrong", "'distance':4.47213595499958,'key':'ties'"},
    {ELL, "'query':'events','case':'bb','points':[[1,0],[0,1]],'count':3", "wrong-value", "it is 2",
     "'key':'count'"},
    /* The events are where the two edges at the inner corner point to. */
    {ELL, "'query':'events','case':'bb','points':[[1,0],[0,1]]", NULL, NULL, NULL},
    {ELL, "'query':'events','case':'tree-b','points':[[1,0]]", "missing-event",
     "on edge 5 at (0, 1)", "'edge':5,'at':0.5,'point':[0,1],'kind':'alignment'"},
    {ELL, "'query':'events','case':'bp','points':[[1,0],[0,1],[1.5,0]]", "spurious-event",
     "no event at (1.5, 0)", "'index':2,'claimed':[1.5,0]"},
};

static char *with_double_quotes(const char *members)
{
    char *json = format("{%s}", members);
    for (char *at = json; (at = strchr(at, '\'')) != NULL;)
        *at = '"';
    return json;
}

static const value *verdict_on(const example *e, const char *claim, int stop)
{
    const char *row = format("\n\n%s", with_double_quotes(format("'id':7,%s", claim)));
    const taut_claims *rows = claims_of(e->context, row);
    stop_at_call(e, stop);
    taut_batch_check(&(taut_tally){0}, capture(TAUT_FORMAT_JSON), e->context, e->domain, rows);
    stop_at_call(e, 0);
    const value *v = parsed("check", written(), claim);
    expect_json(get(v, "line"), "3");
    expect_json(get(v, "id"), "7");
    expect(get(v, "query"), strstr(claim, format("'query':%s", get(v, "query")->text)));
    return v;
}

static const char *text_of(const value *xy)
{
    return format("%s,%s", word_of(element(xy, 0)), word_of(element(xy, 1)));
}

static void compare_expected(const example *e, const value *claim, const value *v)
{
    const value *query = get(claim, "query"), *s = get(claim, "s"), *t = get(claim, "t");
    if (is_word(query, "visible")) {
        expect_json(v, "{'visible':%s}",
                    reference_visible(e->exact, text_of(s), text_of(t)) ? "true" : "false");
    } else if (is_word(query, "farthest")) {
        compare_farthest_members(e, v, point_of(s), TAUT_TARGETS_DOMAIN);
    } else if (is_word(query, "events")) {
        expect_json(v, "{'case':%s,'count':2}", get(claim, "case")->text);
    } else if (get(claim, "case")->text) {
        compare_optimum_members(e, v, word_of(get(claim, "case")),
                                is_word(query, "center") ? sqrt(2) : 2 * sqrt(5));
    } else {
        compare_path_members(e, v, text_of(s), text_of(t));
        if (is_word(query, "root"))
            expect(get(v, "roots"), lists_roots(e, get(v, "roots"), point_of(s), point_of(t)));
    }
}

/* What is not known by hand is one of several optima or paths, or an obstruction. */
static void compare_witness(const example *e, const value *claim, const value *v,
                            const value *known)
{
    EACH (member, known) {
        const value *own = get(v, member->key);
        if (get(own, "approx")->text)
            expect(own, is_equal(e, number_of(own), number_of(member)));
        else if (get(own, "x")->text)
            expect(own, is_same(e, point_of(own), point_of(member)));
        else
            expect_json(own, "%s", member->text);
    }
    const value *segment = get(v, "segment"), *s = get(v, "s"), *t = get(v, "t");
    point from = point_of(get(claim, "s"));
    double distance = number_of(get(known, "distance"));
    if (segment->text &&
        !reference_visible(e->exact, text_of(segment->at), text_of(segment->at + 1)))
        compare_obstruction(e, v, point_of(segment->at), point_of(segment->at + 1));
    if (get(v, "path")->text || known->count == 0)
        expect(get(v, "path"),
               is_shortest(e, get(v, "path"), from, point_of(get(claim, "t")), true));
    if (is_word(get(claim, "query"), "farthest"))
        expect(get(v, "point"),
               is_equal(e, shortest(e, from, point_of(get(v, "point"))).length, distance));
    else if (!isnan(distance)) {
        expect(s,
               is_equal(e, farthest_distance(NULL, e, point_of(s), TAUT_TARGETS_DOMAIN), distance));
        expect(t, is_equal(e, shortest(e, point_of(s), point_of(t)).length, distance));
    }
}

void compare_missing_event(const example *e, const value *events, const value *missing)
{
    taut_text others = {0};
    EACH (event, events) {
        point s = point_of(get(event, "point"));
        if (event != missing)
            taut_text_add(&others, format("%s[%.17g,%.17g]", others.size ? "," : "", s.x, s.y));
    }
    const value *v =
        verdict_on(e, format("'query':'events','case':'bp','points':[%s]", keep_text(&others)), 0);
    expect_json(get(v, "expected"), "{'case':'bp','count':%d}", events->count);
    expect_json(get(v, "witness"), "{'edge':%s,'at':%s,'point':%s,'kind':%s}",
                get(missing, "edge")->text, get(missing, "at")->text, get(missing, "point")->text,
                get(get(missing, "causes")->at, "kind")->text);
}

void compare_verdicts(void)
{
    for (const judged_claim *it = claims; it < claims + TAUT_COUNT_OF(claims); it++) {
        const example *e = example_of("", it->wkt);
        const value *v = verdict_on(e, it->claim, 0),
                    *claim = parsed(NULL, with_double_quotes(it->claim), it->claim);
        expect_json(get(v, "verdict"), "'%s'", it->reason ? "refuted" : "certified");
        expect_json(get(v, "reason"), "%s", it->reason ? format("'%s'", it->reason) : "null");
        compare_expected(e, claim, get(v, "expected"));
        if (!it->reason) {
            expect_json(get(v, "witness"), "null");
            continue;
        }
        expect(get(v, "explanation"), strstr(word_of(get(v, "explanation")), it->explanation));
        compare_witness(e, claim, get(v, "witness"),
                        parsed(NULL, with_double_quotes(it->witness), it->claim));
    }
    const example *e = example_of("pinch=blocked", TOUCHING_HOLES);
    const char *claim = "'query':'visible','s':[1,3],'t':[3,1],'visible':true";
    const value *witness = get(verdict_on(e, claim, 0), "witness");
    compare_obstruction(e, witness, (point){1, 3}, (point){3, 1});
    expect_json(get(witness, "segment"), "[[1,3],[3,1]]");
    expect_json(verdict_on(e, "'query':'diameter','value':1", 1),
                "{'line':3,'id':7,'query':'diameter','verdict':'undecided','reason':null,'expected'"
                ":null,'witness':null,'partial':true}");
}
