/* Judges a list of events: each true one needs a claimed point within the distance "snap", and each
 * claimed point a true one. The claimed points are sorted by x. A window in x, which allows for the
 * errors of the doubles, selects those near an event, and each of them is tested exactly. */
#include "exact/support/invariant.h"
#include "exact/support/sort.h"
#include "oracle/check/snap.h"
#include "oracle/check/verdict.h"

typedef struct {
    taut_kernel *kernel;
    taut_points points;
    int *order; /* by x */
    bool *is_matched;
    fmpq limit;    /* the square of the distance */
    double window; /* at least that distance, plus the errors of the points */
} matching;

static int by_x(void *data, int a, int b)
{
    const taut_point *points = data;
    return (points[a].x > points[b].x) - (points[a].x < points[b].x);
}

static void matching_init(matching *m, taut_context *context, const taut_verdict *verdict)
{
    const taut_xys *claimed = &verdict->claim->path;
    *m = (matching){.kernel = &context->kernel,
                    .order = TAUT_NEW(int, claimed->count),
                    .is_matched = TAUT_NEW(bool, claimed->count),
                    .limit = {0, 1}};
    double error = 0;
    for (int i = 0; i < claimed->count; i++) {
        taut_frame_enter(taut_points_extend(&m->points), &verdict->domain->frame, &claimed->at[i]);
        error = fmax(error, m->points.at[i].error);
        m->order[i] = i;
    }
    taut_sort(m->order, claimed->count, by_x, m->points.at);
    taut_snap_limit(&m->limit, &context->options, verdict->domain);
    m->window = 2 * (sqrt(taut_rational_to_double(&m->limit)) + error) + TAUT_UNDERFLOW;
}

static bool match(matching *m, const taut_point *event)
{
    double window = m->window + 2 * event->error + 8 * TAUT_EPS * fabs(event->x);
    int first = 0;
    for (int end = m->points.count; first < end;) {
        int middle = first + (end - first) / 2;
        if (m->points.at[m->order[middle]].x < event->x - window)
            first = middle + 1;
        else
            end = middle;
    }
    bool found = false;
    for (int i = first; i < m->points.count && !(m->points.at[m->order[i]].x > event->x + window);
         i++)
        if (taut_is_within(m->kernel, &m->points.at[m->order[i]], event, &m->limit))
            found = m->is_matched[m->order[i]] = true;
    return found;
}

static void match_all(taut_verdict *verdict, taut_context *context, matching *m)
{
    const taut_decomposition *all = verdict->decomposition;
    for (int i = 0; i < all->events.count && taut_step(context) == TAUT_OK; i++) {
        const taut_boundary_event *event = all->events.at[i];
        if (!event->is_proved)
            continue;
        taut_implicit_point source;
        taut_boundary_event whole = *event;
        bool is_restored = taut_event_restore(&whole, m->kernel, &all->edges[event->edge]);
        taut_source_at_zero(&source, m->kernel, taut_event_source_edge(all, event), whole.at);
        if (!match(m, source.at) && verdict->reason == TAUT_NO_REASON) {
            verdict->reason = TAUT_MISSING_EVENT;
            verdict->wrong_event = i;
        }
        taut_implicit_point_clear(&source);
        if (is_restored)
            taut_event_release(&whole);
    }
    for (int i = 0; verdict->reason == TAUT_NO_REASON && i < m->points.count; i++) {
        verdict->reason = m->is_matched[i] ? TAUT_NO_REASON : TAUT_SPURIOUS_EVENT;
        verdict->wrong_event = i;
    }
}

static bool is_decided(const taut_decomposition *all)
{
    for (int i = 0; i < taut_edge_count(all->domain); i++)
        if (all->edges[i].is_stopped)
            return false;
    for (int i = 0; i < all->events.count; i++)
        if (!all->events.at[i]->is_proved)
            return false;
    return true;
}

/* A proved event that is missing refutes the claim, whatever else is undecided. */
taut_status taut_judge_events(taut_verdict *verdict, taut_context *context)
{
    TAUT_TRY(taut_decompose_share(&verdict->decomposition, context, verdict->domain,
                                  verdict->claim->which, (taut_shard){0}));
    TAUT_INVARIANT(!verdict->decomposition->subdivision);
    uint64_t unproved = context->kernel.unproved_signs;
    matching m;
    matching_init(&m, context, verdict);
    if (verdict->claim->has_path)
        match_all(verdict, context, &m);
    taut_points_clear(&m.points);
    fmpq_clear(&m.limit);
    free(m.order);
    free(m.is_matched);
    return context->kernel.unproved_signs == unproved &&
                   (is_decided(verdict->decomposition) || verdict->reason == TAUT_MISSING_EVENT)
               ? TAUT_OK
               : TAUT_STOPPED;
}
