/* Exact sources on the curves and at the vertices, and what maps there may have. */
#include "oracle/decomposition/plane/subdivision.h"

#include "oracle/decomposition/plane/meeting.h"

static const taut_gate *middle_gate(const taut_plane_curve *curve)
{
    const taut_lap *lap = &curve->laps.at[curve->laps.count / 2];
    return &lap->plot->gates.at[lap->ends[lap->ends[0] < 0]];
}

taut_junction *taut_curve_point(const taut_subdivision *all, taut_context *context,
                                const taut_plane_curve *curve)
{
    const taut_gate *gate = middle_gate(curve);
    taut_area place = taut_gate_area(gate);
    return taut_junction_on_fence(&all->chart, context, taut_gate_rail(gate)->post,
                                  gate->fence->axis, &place);
}

static bool passes(taut_guard guard, const taut_area *place)
{
    return !taut_ball_sign(taut_locus_model(guard.locus, place).value);
}

/* A spoke's locus, by a tie at a fixed point if it is no line. */
static bool find_simple_guard(taut_guard *guard, const taut_plot *plot, const taut_gate *gate)
{
    *guard = taut_gate_guard(plot, gate);
    const taut_form *form = gate->after->form;
    for (int i = 0; i < form->guards.count; i++)
        if (form->guards.at[i].locus == guard->locus->whole && form->signature &&
            taut_condition_paths(&form->guards.at[i].certificate->condition) == 2)
            guard->certificate = form->guards.at[i].certificate;
    return gate->partner == TAUT_TO_JUNCTION &&
           (guard->locus->kind == TAUT_LOCUS_LINE ||
            taut_condition_paths(&guard->certificate->condition) == 2);
}

taut_junction *taut_vertex_point_simply(const taut_subdivision *all, taut_context *context,
                                        const taut_plane_vertex *vertex)
{
    const taut_plot *plot = vertex->plot;
    taut_area whole = taut_plot_area(plot), place;
    for (int k = 0; plot->junction->solution && k < plot->gates.count * plot->gates.count; k++) {
        taut_arc arcs[2] = {0};
        bool are_simple = true;
        for (int i = 0; are_simple && i < 2; i++) {
            are_simple = find_simple_guard(
                &arcs[i].guard, plot,
                &plot->gates.at[i ? k % plot->gates.count : k / plot->gates.count]);
            arcs[i].model = taut_locus_model(arcs[i].guard.locus, &whole);
        }
        if (are_simple &&
            taut_arcs_contact(&all->chart, &context->kernel, &arcs[0], &arcs[1], &whole) ==
                TAUT_CONTACT_CROSSING &&
            taut_arcs_cross(&place, &arcs[0], &arcs[1], &plot->junction->place))
            return taut_junction_new(&all->chart, context,
                                     (taut_guard[]){arcs[0].guard, arcs[1].guard}, 2, &place);
    }
    return NULL;
}

bool taut_vertex_has_triple_tie(const taut_subdivision *all, const taut_plane_vertex *vertex)
{
    const taut_certificate *first = NULL;
    bool has = false;
    for (int i = 0; i < vertex->sides.count; i++) {
        const taut_causes *causes = &all->curves.at[vertex->sides.at[i] / 2].causes;
        if (causes->count == 0)
            return false;
        for (int k = 0; k < causes->count; k++) {
            if (causes->at[k]->condition.kind != TAUT_CAUSE_VERTEX_TIE)
                continue;
            first = first ? first : causes->at[k];
            has = has || !taut_certificates_are_one_tie(first, causes->at[k]);
        }
    }
    return has;
}

/* Where a guard that is zero changes the map: at its target, or at a vertex of its line. */
static int list_places(taut_area places[2], const taut_chart *chart, taut_guard guard,
                       const taut_area *source)
{
    const taut_certificate *c = guard.certificate;
    if (c->condition.kind == TAUT_CAUSE_ALIGNMENT) {
        for (int i = 0; i < 2; i++)
            taut_place_of(places[i].at, taut_vertex_point(chart->domain, c->condition.lines[0][i]),
                          chart->shift);
        return 2;
    }
    taut_locus own = {0};
    taut_ball variables[3] = {{0}};
    own.count = taut_condition_anchors(own.anchors, &c->condition);
    for (int i = 0; i < own.count; i++)
        taut_place_of(own.points[i], taut_vertex_point(chart->domain, own.anchors[i]),
                      chart->shift);
    taut_locus_variables(variables, &own, source);
    taut_meeting meeting = taut_meeting_of(chart->domain, c, variables);
    places[0] = (taut_area){{meeting.at[0], meeting.at[1]}};
    return 1;
}

typedef struct {
    taut_area place;
    const taut_locus *locus;
    bool is_alignment;
} change;

/* Alignments on one line count once. A place that only a tested locus changes does not count. */
static int most_changes(const taut_chart *chart, const taut_form *form, const taut_area *source,
                        const taut_locus *const tested[2])
{
    TAUT_ARRAY(change) all = {0};
    for (int i = 0; i < form->guards.count; i++) {
        taut_guard guard = form->guards.at[i];
        taut_area own[2];
        for (int k = passes(guard, source) ? list_places(own, chart, guard, source) : 0; k > 0; k--)
            TAUT_PUSH(&all, (change){own[k - 1], guard.locus,
                                     guard.certificate->condition.kind == TAUT_CAUSE_ALIGNMENT});
    }
    int most = 0;
    for (int i = 0; i < all.count; i++) {
        change own = all.at[i];
        bool is_tested = own.locus == tested[0] || own.locus == tested[1];
        int count = 0;
        for (int k = 0; k < all.count; k++) {
            change other = all.at[k];
            if (!taut_balls_meet(own.place.at[0], other.place.at[0]) ||
                !taut_balls_meet(own.place.at[1], other.place.at[1]))
                continue;
            count += k == i || !own.is_alignment || !other.is_alignment || own.locus != other.locus;
            is_tested = is_tested && other.locus == own.locus;
        }
        most = is_tested ? most : FLINT_MAX(most, count);
    }
    TAUT_RELEASE(&all);
    return most;
}

int taut_curve_changes(const taut_subdivision *all, const taut_plane_curve *curve)
{
    const taut_gate *gate = middle_gate(curve);
    taut_area place = taut_gate_area(gate);
    const taut_locus *const none[] = {NULL, NULL};
    return FLINT_MIN(most_changes(&all->chart, gate->before->form, &place, none),
                     most_changes(&all->chart, gate->after->form, &place, none));
}

static const taut_locus *locus_on_curve(const taut_gate *gate)
{
    return gate->curve >= 0 && gate->partner == TAUT_TO_JUNCTION ? taut_gate_rail(gate)->post.locus
                                                                 : NULL;
}

int taut_vertex_changes(const taut_subdivision *all, const taut_plane_vertex *vertex)
{
    const taut_gate *gates = vertex->plot->gates.at;
    int least = INT_MAX, count = vertex->plot->gates.count;
    for (int i = 0; i < count; i++) {
        const taut_form *form = gates[i].after->form;
        if (gates[i].partner != TAUT_TO_JUNCTION)
            continue;
        const taut_locus *const tested[] = {
            locus_on_curve(&gates[i]),
            locus_on_curve(&gates[taut_plot_next_spoke(vertex->plot, i)])};
        int changes = form->signature
                          ? most_changes(&all->chart, form, &vertex->plot->junction->place, tested)
                          : 0;
        least = FLINT_MIN(least, changes);
    }
    return least;
}
