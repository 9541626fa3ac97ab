#include "oracle/io/compare/comparison.h"

#include <string.h>

typedef TAUT_ARRAY(const taut_json_value *) items;

const taut_json_value *taut_member_of(const taut_json *json, const taut_json_value *object,
                                      const char *key)
{
    if (object && object->type == TAUT_JSON_OBJECT)
        TAUT_JSON_EACH_KEY (name, object)
            if (taut_span_is(taut_json_text(json, name), key))
                return name + 1;
    return NULL;
}

bool taut_differs_at(taut_comparison *c, const char *key)
{
    if (!c->explains)
        return false;
    taut_text *inner = &c->verdict->wrong_key, place = {0};
    taut_text_format(&place, "%s%s%s", key, inner->size && inner->at[0] != '[' ? "." : "",
                     taut_text_string(inner));
    taut_text_clear(inner);
    *inner = place;
    return false;
}

static bool differs_at_index(taut_comparison *c, int index)
{
    char key[sizeof "[2147483647] "];
    snprintf(key, sizeof key, "[%d]", index);
    return taut_differs_at(c, key);
}

static bool scalars_agree(taut_comparison *c, taut_span claimed, taut_span truth)
{
    if (claimed.size == truth.size && memcmp(claimed.at, truth.at, truth.size) == 0)
        return true;
    fmpq a = {0, 1}, b = {0, 1};
    bool agree =
        !taut_rational_parse(&a, claimed) && !taut_rational_parse(&b, truth) && fmpq_equal(&a, &b);
    fmpq_clear(&a);
    fmpq_clear(&b);
    if (!agree && c->explains) {
        taut_text_add(&c->verdict->correction, "it is ");
        taut_text_quote(&c->verdict->correction, truth);
    }
    return agree;
}

static bool indices_agree(taut_comparison *c, taut_span claimed, taut_span truth)
{
    int own, other;
    if (!taut_read_integer(&own, claimed) || !taut_read_integer(&other, truth))
        return false;
    if (c->answers.count == 0)
        return own == other;
    return own >= 0 && own < c->answers.count && c->answers.at[own] == other;
}

static bool agree_within(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                         const taut_json_value *truth, bool may_be_cut);

static const char *slide_start(const taut_comparison *c)
{
    return c->verdict->claim->kind == TAUT_QUERY_CENTER ? "center" : "pair";
}

static bool members_agree(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                          const taut_json_value *truth)
{
    bool has_ties = taut_member_of(c->claimed, claimed, "ties") != NULL;
    for (const taut_key *member = key->inner; member->name; member++) {
        const taut_json_value *own = taut_member_of(c->claimed, claimed, member->name);
        if (!own || member->kind == TAUT_KEY_COORDINATE || member->kind == TAUT_KEY_SPECIAL)
            continue;
        const char *name = member->name;
        if (key->kind == TAUT_KEY_PAIR && c->is_swapped && member->kind == TAUT_KEY_POINT)
            name = name[0] == 's' ? "t" : "s";
        if (key->kind == TAUT_KEY_DEGENERACY && c->is_swapped && member->kind == TAUT_KEY_INDEX)
            name = strcmp(name, slide_start(c)) == 0 ? "to"
                   : strcmp(name, "to") == 0         ? slide_start(c)
                                                     : name;
        if (!agree_within(c, member, own, taut_member_of(&c->truth, truth, name),
                          has_ties && member->kind == TAUT_KEY_TIED_PATHS))
            return taut_differs_at(c, member->name);
    }
    return true;
}

static bool points_agree(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                         const taut_json_value *truth)
{
    if (!taut_point_agrees(c, claimed, truth))
        return false;
    c->agreements++;
    return members_agree(c, key, claimed, truth);
}

/* A difference is explained for the order that agrees for longer. */
static bool pairs_agree(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                        const taut_json_value *truth)
{
    bool explains = c->explains, agree = false;
    long gained[2] = {0, 0};
    c->explains = false;
    for (int swap = 0; !agree && swap <= taut_pairs_are_symmetric(c->verdict->pairs); swap++) {
        long before = c->agreements;
        c->is_swapped = swap;
        agree = members_agree(c, key, claimed, truth);
        c->was_swapped = swap;
        gained[swap] = c->agreements - before;
    }
    c->explains = explains;
    c->is_swapped = gained[1] > gained[0];
    if (!agree && explains)
        members_agree(c, key, claimed, truth);
    c->is_swapped = false;
    return agree;
}

/* "swapped" says whether s slides to the other pair's t, so it turns with the ends of either. */
static bool swaps_agree(taut_comparison *c, const taut_json_value *claimed,
                        const taut_json_value *truth)
{
    const taut_json_value *own = taut_member_of(c->claimed, claimed, "swapped");
    if (!own)
        return true;
    bool is_swapped = taut_member_of(&c->truth, truth, "swapped") != NULL;
    for (int end = 0, index;
         end < 2 && c->swaps.count > 0 && taut_member_of(&c->truth, truth, "to"); end++) {
        const taut_json_value *at = taut_member_of(&c->truth, truth, end ? "to" : slide_start(c));
        if (taut_read_integer(&index, taut_json_text(&c->truth, at)))
            is_swapped ^= c->swaps.at[index];
    }
    return own->type == (is_swapped ? TAUT_JSON_TRUE : TAUT_JSON_FALSE) ||
           taut_differs_at(c, "swapped");
}

static bool degeneracies_agree(taut_comparison *c, const taut_key *key,
                               const taut_json_value *claimed, const taut_json_value *truth)
{
    bool explains = c->explains;
    c->explains = false;
    c->is_swapped = taut_member_of(&c->truth, truth, "to") != NULL;
    bool agree_backwards = c->is_swapped && members_agree(c, key, claimed, truth);
    c->explains = explains;
    c->is_swapped = false;
    return (agree_backwards || members_agree(c, key, claimed, truth)) &&
           swaps_agree(c, claimed, truth);
}

static bool lists_agree(taut_comparison *c, const taut_key *key, const items *claimed,
                        const items *truth)
{
    bool is_reversed = key->kind == TAUT_KEY_BENDS && c->is_swapped;
    for (int i = 0; i < claimed->count; i++) {
        c->cell = key->kind == TAUT_KEY_CELLS ? i : c->cell;
        if (!taut_values_agree(c, key->inner, claimed->at[i],
                               truth->at[is_reversed ? truth->count - 1 - i : i]))
            return differs_at_index(c, i);
    }
    return true;
}

/* A claimed item can agree with several true ones, so sets are matched by augmenting paths. */
typedef struct {
    taut_comparison *c;
    const taut_key *item;
    const items *claimed, *truth;
    int *partner; /* of each true item, or -1 */
    int *visited; /* by the search for which claimed item */
    int search;
} matching;

enum { LONGEST_AUGMENTING_PATH = 1000 };

static bool find_partner(matching *m, int index, int depth)
{
    for (int turn = 0; turn < m->truth->count && m->c->status == TAUT_OK; turn++) {
        int other = (index + turn) % m->truth->count;
        if (m->visited[other] == m->search ||
            !taut_values_agree(m->c, m->item, m->claimed->at[index], m->truth->at[other]))
            continue;
        m->visited[other] = m->search;
        bool is_too_deep = m->partner[other] >= 0 && depth == LONGEST_AUGMENTING_PATH;
        m->c->is_undecided |= is_too_deep;
        if (m->partner[other] < 0 ||
            (!is_too_deep && find_partner(m, m->partner[other], depth + 1))) {
            m->partner[other] = index;
            return true;
        }
    }
    return false;
}

/* By the free true item that it agrees with for longest. */
static void explain_unmatched(matching *m)
{
    taut_comparison *c = m->c;
    const taut_json_value *claimed = m->claimed->at[m->search], *nearest = NULL;
    long most = -1;
    for (int other = 0; other < m->truth->count; other++) {
        long before = c->agreements;
        if (m->partner[other] < 0 && !taut_values_agree(c, m->item, claimed, m->truth->at[other]) &&
            c->agreements - before > most) {
            most = c->agreements - before;
            nearest = m->truth->at[other];
        }
    }
    c->explains = true;
    taut_values_agree(c, m->item, claimed, nearest);
    differs_at_index(c, m->search);
}

static bool sets_agree(taut_comparison *c, const taut_key *key, const items *claimed,
                       const items *truth)
{
    matching m = {
        c, key->inner, claimed, truth, taut_filled(truth->count, -1), taut_filled(truth->count, -1),
        0};
    bool explains = c->explains;
    c->explains = false;
    while (m.search < claimed->count && find_partner(&m, m.search, 0))
        m.search++;
    bool agree = m.search == claimed->count;
    if (!agree && explains)
        explain_unmatched(&m);
    c->explains = explains;
    if (agree && key->kind == TAUT_KEY_ANSWERS) {
        TAUT_RESERVE(&c->answers, claimed->count);
        c->answers.count = claimed->count;
        for (int other = 0; other < truth->count; other++) {
            c->answers.at[m.partner[other]] = other;
            TAUT_PUSH(&c->swaps, key->inner->kind == TAUT_KEY_PAIR &&
                                     taut_values_agree(c, key->inner, claimed->at[m.partner[other]],
                                                       truth->at[other]) &&
                                     c->was_swapped);
        }
    }
    free(m.partner);
    free(m.visited);
    return agree;
}

static bool arrays_agree(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                         const taut_json_value *truth, bool may_be_cut)
{
    bool is_cut = may_be_cut && claimed->count > 0 && claimed->count < truth->count;
    if (claimed->count != truth->count && !is_cut) {
        if (c->explains)
            taut_text_format(&c->verdict->correction, "its entries number %d, not %d", truth->count,
                             claimed->count);
        return false;
    }
    items own = {0}, others = {0};
    TAUT_JSON_EACH (item, claimed)
        TAUT_PUSH(&own, item);
    TAUT_JSON_EACH (item, truth)
        TAUT_PUSH(&others, item);
    bool agree = own.count == 0 ||
                 (key->kind >= TAUT_KEY_SET ? sets_agree : lists_agree)(c, key, &own, &others);
    /* The true list may itself be cut short. */
    c->is_undecided |= !agree && is_cut && truth->count >= c->most_paths;
    TAUT_RELEASE(&own);
    TAUT_RELEASE(&others);
    return agree;
}

static bool agree_by_kind(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                          const taut_json_value *truth, bool may_be_cut)
{
    taut_span own = taut_json_text(c->claimed, claimed), other = taut_json_text(&c->truth, truth);
    if (taut_key_is_array(key))
        return truth->type == TAUT_JSON_ARRAY && arrays_agree(c, key, claimed, truth, may_be_cut);
    switch (key->kind) {
    case TAUT_KEY_INDEX:
        return indices_agree(c, own, other);
    case TAUT_KEY_PARAMETER:
        return taut_parameter_agrees(c, claimed, truth);
    case TAUT_KEY_POINT:
        return points_agree(c, key, claimed, truth);
    case TAUT_KEY_SAMPLE:
        return taut_point_agrees(c, claimed, truth) || taut_sample_agrees(c, claimed);
    case TAUT_KEY_OBJECT:
        return members_agree(c, key, claimed, truth);
    case TAUT_KEY_DEGENERACY:
        return degeneracies_agree(c, key, claimed, truth);
    case TAUT_KEY_PAIR:
        return pairs_agree(c, key, claimed, truth);
    default:
        return scalars_agree(c, own, other);
    }
}

static bool agree_within(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                         const taut_json_value *truth, bool may_be_cut)
{
    if (c->status == TAUT_OK)
        c->status = taut_step(c->context);
    if (c->status != TAUT_OK)
        return false;
    bool is_absent = !truth || truth->type == TAUT_JSON_NULL;
    bool agree = is_absent || claimed->type == TAUT_JSON_NULL
                     ? is_absent && claimed->type == TAUT_JSON_NULL
                     : agree_by_kind(c, key, claimed, truth, may_be_cut);
    if (!agree && is_absent && c->explains && truth)
        taut_text_add(&c->verdict->correction, "it is null");
    c->agreements += agree;
    return agree;
}

bool taut_values_agree(taut_comparison *c, const taut_key *key, const taut_json_value *claimed,
                       const taut_json_value *truth)
{
    return agree_within(c, key, claimed, truth, false);
}
