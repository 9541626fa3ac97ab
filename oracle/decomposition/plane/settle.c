/* The test of plot.h. */
#include "oracle/decomposition/plane/plot.h"

/* Arcs that seem to touch are put to the costly exact test in a small plot, and in a tiny one if no
 * others cross there to show where. */
#define SMALL_PLOT 0x1p-5
#define TINY_PLOT 0x1p-19

/* Series pay only where the slopes have failed for long. */
#define SERIES_PLOT 0x1p-9

enum { MOST_ARCS = 32 };

typedef uint32_t arc_set;

typedef struct {
    taut_plot *plot;
    taut_chart *chart;
    taut_context *context;
    taut_area area;
    bool is_fine;
    taut_table known; /* from a locus's number to its arc, or to MOST_ARCS if it has none here */
    int count;
    taut_arc arcs[MOST_ARCS];
    int same[MOST_ARCS];           /* the first arc that is proved to be the same curve */
    arc_set companions[MOST_ARCS]; /* that some form has with it */
    arc_set star;                  /* that may meet a companion */
    arc_set unproved[MOST_ARCS];   /* earlier companions that it may meet more than once */
    int gate_arcs[TAUT_MOST_GATES];
} settler;

/* It is monotone across the plot, and either along it too, or clear of two sides. */
static bool is_one_arc(const settler *s, const taut_arc *arc)
{
    const taut_locus *locus = arc->guard.locus;
    const int signs[] = {taut_ball_sign(arc->model.slopes[0]),
                         taut_ball_sign(arc->model.slopes[1])};
    if (locus->is_thick || locus->kind == TAUT_LOCUS_LINE || !signs[0] == !signs[1])
        return !locus->is_thick && (signs[0] || locus->kind == TAUT_LOCUS_LINE);
    int axis = signs[1] != 0;
    for (int end = 0; end < 2; end++) {
        taut_area side = s->area;
        side.at[axis] = (taut_ball){end ? s->plot->high[axis] : s->plot->low[axis], 0};
        if (!taut_ball_sign(taut_locus_model(locus, &side).value))
            return false;
    }
    return true;
}

static int rank_of(taut_guard guard)
{
    int paths = guard.certificate ? taut_condition_paths(&guard.certificate->condition) : 0;
    return paths ? paths : 5;
}

/* An arc keeps its simplest tie. */
static void add_guard(taut_arc *arc, taut_guard guard)
{
    if (rank_of(guard) < rank_of(arc->guard))
        arc->guard = guard;
    bool is_new = rank_of(guard) == 2 && arc->count < TAUT_MOST_FIXED_TIES;
    for (int i = 0; is_new && i < arc->count; i++)
        is_new = !taut_certificates_are_one_tie(arc->ties[i], guard.certificate);
    if (is_new)
        arc->ties[arc->count++] = guard.certificate;
}

/* Adds a guard's arc to a set, if it has one. False if it has more. */
static bool include(arc_set *set, settler *s, taut_guard guard)
{
    const taut_locus *const *arms = guard.locus->arms;
    if (taut_locus_has_arms_in(guard.locus, &s->area))
        return include(set, s, (taut_guard){arms[0], guard.certificate}) &&
               include(set, s, (taut_guard){arms[1], guard.certificate});
    int *index = taut_table_at(&s->known, &guard.locus->number);
    if (*index < 0) {
        taut_arc arc = {.guard = guard, .model = taut_locus_model(guard.locus, &s->area)};
        *index = MOST_ARCS;
        if (s->is_fine && !taut_ball_sign(arc.model.value) && !is_one_arc(s, &arc))
            arc.model = taut_locus_finer_model(guard.locus, &s->area);
        if (taut_ball_sign(arc.model.value))
            return true;
        if (s->count == MOST_ARCS || !is_one_arc(s, &arc))
            return false;
        s->same[s->count] = *index = s->count;
        s->arcs[s->count++] = arc;
    }
    if (*index == MOST_ARCS)
        return true;
    add_guard(&s->arcs[*index], guard);
    *set |= (arc_set)1 << *index;
    return true;
}

static bool include_form(arc_set *set, settler *s, const taut_form *form)
{
    for (int i = 0; i < form->guards.count; i++)
        if (!include(set, s, form->guards.at[i]))
            return false;
    return true;
}

/* The region after a gate has the arcs of that gate and the next, and those of its rails' forms. */
static bool include_regions(settler *s)
{
    const taut_gate *gates = s->plot->gates.at;
    int count = s->plot->gates.count;
    for (int i = 0; i < count; i++) {
        arc_set own = 0;
        taut_guard guard = taut_gate_guard(s->plot, &gates[i]);
        if (taut_locus_has_arms_in(guard.locus, &s->area) || !include(&own, s, guard) || !own)
            return false;
        s->gate_arcs[i] = __builtin_ctz(own);
    }
    for (int i = 0; i < FLINT_MAX(count, 1); i++) {
        arc_set set =
            count ? (arc_set)1 << s->gate_arcs[i] | (arc_set)1 << s->gate_arcs[(i + 1) % count] : 0;
        const taut_rail *rails[TAUT_LONGEST_RUN];
        for (int j = 0, length = taut_plot_run(rails, s->plot, i); j < length; j++)
            if ((j == 0 || rails[j]->form != rails[j - 1]->form) &&
                !include_form(&set, s, rails[j]->form))
                return false;
        for (int j = 0; j < s->count; j++)
            s->companions[j] |= set >> j & 1 ? set : 0;
    }
    return true;
}

/* Whether a gate of one of two arcs is also a zero of the other, which is proved to be the same. */
static bool are_one(const settler *s, int a, int b)
{
    for (int i = 0; i < s->plot->gates.count; i++) {
        taut_area area = taut_gate_area(&s->plot->gates.at[i]);
        if (!taut_ball_sign(taut_locus_model(s->arcs[a].guard.locus, &area).value) &&
            !taut_ball_sign(taut_locus_model(s->arcs[b].guard.locus, &area).value))
            return taut_guards_are_one(s->chart, s->context, s->arcs[a].guard, s->arcs[b].guard,
                                       &area);
    }
    return false;
}

static taut_contact look_closely(const settler *s, taut_contact contact, const taut_arc *a,
                                 const taut_arc *b)
{
    return contact == TAUT_CONTACT_UNKNOWN && s->area.at[0].radius < SERIES_PLOT
               ? taut_arcs_contact_closely(s->chart, &s->context->kernel, a, b, &s->area)
               : contact;
}

/* Two arcs that cross once part each other's gates. So those whose gates do not alternate are
 * apart, if they could cross once only. */
static bool pass_each_other(const settler *s, int a, int b)
{
    int own = 0, other = 0, between = 0;
    for (int i = 0; i < s->plot->gates.count; i++) {
        int curve = s->same[s->gate_arcs[i]];
        own += curve == s->same[a];
        other += curve == s->same[b];
        between += curve == s->same[b] && own == 1;
    }
    return own == 2 && other == 2 && between != 1;
}

static bool find_star(settler *s)
{
    arc_set crossing[MOST_ARCS] = {0};
    for (int a = 0; a < s->count; a++) {
        for (int b = 0; b < a; b++) {
            if (!(s->companions[a] >> b & 1))
                continue;
            taut_contact contact = taut_arcs_contact(s->chart, &s->context->kernel, &s->arcs[a],
                                                     &s->arcs[b], &s->area);
            bool is_same = contact == TAUT_CONTACT_UNKNOWN && are_one(s, a, b);
            for (int i = 0, old = s->same[a]; is_same && i < s->count; i++)
                s->same[i] = s->same[i] == old ? s->same[b] : s->same[i];
            if (!is_same)
                contact = look_closely(s, contact, &s->arcs[a], &s->arcs[b]);
            crossing[a] |= (arc_set)(contact == TAUT_CONTACT_CROSSING) << b;
            if (is_same || contact == TAUT_CONTACT_NONE || contact == TAUT_CONTACT_CROSSING)
                continue;
            if (contact == TAUT_CONTACT_UNKNOWN && s->area.at[0].radius > SMALL_PLOT)
                return false;
            s->unproved[a] |= (arc_set)(contact == TAUT_CONTACT_UNKNOWN) << b;
            s->star |= (arc_set)1 << a | (arc_set)1 << b;
        }
    }
    for (int a = 0; a < s->count; a++)
        for (int b = 0; b < a; b++)
            if (crossing[a] >> b & 1 && !pass_each_other(s, a, b))
                s->star |= (arc_set)1 << a | (arc_set)1 << b;
    return true;
}

static bool is_in_star(const settler *s, int arc)
{
    for (int i = 0; i < s->count; i++)
        if (s->same[i] == s->same[arc] && s->star >> i & 1)
            return true;
    return false;
}

/* One arc of each curve in the star, the simplest; the two that cross most clearly come first. */
static int list_star(const taut_arc **arcs, const settler *s)
{
    int count = 0, best[2] = {0, 1};
    for (int i = 0; i < s->count; i++) {
        bool is_first = s->star >> i & 1;
        for (int j = 0; is_first && j < s->count; j++)
            is_first = !(s->same[j] == s->same[i] && s->star >> j & 1 &&
                         (s->arcs[j].guard.locus->kind < s->arcs[i].guard.locus->kind ||
                          (s->arcs[j].guard.locus->kind == s->arcs[i].guard.locus->kind && j < i)));
        if (is_first)
            arcs[count++] = &s->arcs[i];
    }
    double widest = 0;
    for (int k = 0; k < count * count; k++) {
        const taut_ball *p = arcs[k / count]->model.slopes, *q = arcs[k % count]->model.slopes;
        double sine = fabs(p[0].middle * q[1].middle - p[1].middle * q[0].middle) /
                      (hypot(p[0].middle, p[1].middle) * hypot(q[0].middle, q[1].middle));
        if (k / count < k % count && sine > widest) {
            widest = sine;
            best[0] = k / count;
            best[1] = k % count;
        }
    }
    for (int i = 0; count > 1 && i < 2; i++) {
        const taut_arc *kept = arcs[i];
        arcs[i] = arcs[best[i]];
        arcs[best[i]] = kept;
    }
    return count;
}

static bool is_inside(const taut_plot *plot, const taut_area *place)
{
    for (int v = 0; v < 2; v++)
        if (taut_ball_sign(taut_ball_subtract(place->at[v], (taut_ball){plot->low[v], 0})) <= 0 ||
            taut_ball_sign(taut_ball_subtract(place->at[v], (taut_ball){plot->high[v], 0})) >= 0)
            return false;
    return true;
}

static taut_junction *junction_of_star(const settler *s)
{
    const taut_arc *arcs[MOST_ARCS];
    taut_guard guards[MOST_ARCS];
    taut_kernel *kernel = &s->context->kernel;
    taut_area place;
    int count = list_star(arcs, s);
    for (int i = 0; i < count; i++)
        guards[i] = arcs[i]->guard;
    if (count < 2)
        return NULL;
    taut_contact contact = taut_arcs_contact(s->chart, kernel, arcs[0], arcs[1], &s->area);
    if (look_closely(s, contact, arcs[0], arcs[1]) != TAUT_CONTACT_CROSSING) {
        taut_solution *root = s->area.at[0].radius < TINY_PLOT
                                  ? taut_arcs_meet(s->chart, kernel, arcs[0], arcs[1], &s->area)
                                  : NULL;
        return root ? taut_junction_at_solution(s->chart, kernel, guards, count, root) : NULL;
    }
    bool fits = taut_arcs_cross(&place, arcs[0], arcs[1], &s->area) && is_inside(s->plot, &place);
    for (int i = 0; fits && i < count; i++)
        fits = !taut_ball_sign(taut_locus_model(guards[i].locus, &place).value);
    return fits ? taut_junction_new(s->chart, s->context, guards, count, &place) : NULL;
}

/* Point location needs the side of the junction that each of its arcs leaves to. */
static bool has_clear_spokes(const taut_plot *plot, const taut_area *place)
{
    for (int i = 0; i < plot->gates.count; i++) {
        const taut_gate *gate = &plot->gates.at[i];
        if (gate->partner != TAUT_TO_JUNCTION)
            continue;
        int axis = taut_plot_axis(plot, taut_gate_guard(plot, gate).locus);
        if (taut_balls_meet(taut_gate_area(gate).at[axis], place->at[axis]))
            return false;
    }
    return true;
}

static bool find_junction(settler *s)
{
    taut_junction *junction = junction_of_star(s);
    bool is_proved = junction && is_inside(s->plot, &junction->place) &&
                     has_clear_spokes(s->plot, &junction->place);
    for (int k = 0; is_proved && k < s->count * s->count; k++)
        is_proved = !(s->unproved[k / s->count] >> k % s->count & 1) ||
                    taut_arcs_touch(s->chart, &s->context->kernel, &s->arcs[k % s->count],
                                    &s->arcs[k / s->count], &s->area, junction->s.at);
    is_proved = is_proved && taut_check_stop(s->context) == TAUT_OK;
    if (is_proved)
        s->plot->junction = junction;
    else
        taut_junction_free(junction);
    return is_proved;
}

/* An arc that meets nothing has a gate at each end. That the regions agree is a check. */
static bool pair_gates(const settler *s)
{
    taut_gate *gates = s->plot->gates.at;
    int count = s->plot->gates.count;
    for (int i = 0; i < count; i++) {
        bool is_spoke = is_in_star(s, s->gate_arcs[i]);
        int other = (i + 1) % count;
        while (other != i && (is_spoke ? !is_in_star(s, s->gate_arcs[other])
                                       : s->same[s->gate_arcs[other]] != s->same[s->gate_arcs[i]]))
            other = (other + 1) % count;
        gates[i].kin = s->same[s->gate_arcs[i]];
        gates[i].partner = is_spoke ? TAUT_TO_JUNCTION : other;
        if ((other == i && !is_spoke) ||
            !taut_forms_agree(TAUT_CASE_PP, gates[i].after->form, gates[other].before->form))
            return false;
    }
    return true;
}

void taut_plot_settle(taut_plot *plot, taut_chart *chart, taut_context *context, bool is_fine)
{
    int posts = -4;
    for (int i = 0; i < 4; i++)
        posts += plot->sides[i].rails.count;
    if (posts > TAUT_MOST_GATES)
        return;
    settler s = {.plot = plot,
                 .chart = chart,
                 .context = context,
                 .area = taut_plot_area(plot),
                 .is_fine = is_fine,
                 .known = {.width = 1}};
    taut_plot_list_gates(plot);
    plot->is_settled = include_regions(&s) && find_star(&s) && pair_gates(&s) &&
                       (!s.star || find_junction(&s)) && taut_check_stop(context) == TAUT_OK;
    taut_table_clear(&s.known);
}
