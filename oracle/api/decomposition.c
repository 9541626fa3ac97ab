/* A decomposition as taut.h offers it. */
#include "oracle/decomposition/decomposition.h"
#include "oracle/decomposition/plane/subdivision.h"

size_t taut_decomposition_count(const taut_decomposition *decomposition,
                                taut_decomposition_part part)
{
    const taut_subdivision *subdivision = decomposition->subdivision;
    bool is_share = decomposition->shard.count > 0;
    if (subdivision) {
        const int counts[] = {subdivision->cells.count, 0, subdivision->undecided.count + is_share,
                              subdivision->vertices.count, subdivision->curves.count};
        return (unsigned)part <= TAUT_DECOMPOSITION_CURVES ? (size_t)counts[part] : 0;
    }
    if (part != TAUT_DECOMPOSITION_UNDECIDED)
        return (size_t)(part == TAUT_DECOMPOSITION_CELLS    ? decomposition->cells.count
                        : part == TAUT_DECOMPOSITION_EVENTS ? decomposition->events.count
                                                            : 0);
    size_t count = is_share;
    for (int i = 0; i < taut_edge_count(decomposition->domain); i++)
        count += decomposition->edges[i].is_stopped;
    for (int i = 0; i < decomposition->events.count; i++)
        count += !decomposition->events.at[i]->is_proved;
    return count;
}

taut_xy *taut_decomposition_sample(const taut_decomposition *decomposition, size_t cell)
{
    TAUT_CALL(NULL);
    if (cell >= taut_decomposition_count(decomposition, TAUT_DECOMPOSITION_CELLS))
        return NULL;
    taut_xy *xy = taut_xy_new();
    if (decomposition->subdivision) {
        taut_cell_xy(xy, decomposition->subdivision, (int)cell);
        return xy;
    }
    const taut_boundary_cell *own = decomposition->cells.at[cell];
    taut_source_edge_xy(xy, &decomposition->edges[own->edge].source_edge, &own->sample);
    return xy;
}

const char *taut_decomposition_signature(const taut_decomposition *decomposition, size_t cell)
{
    TAUT_CALL(NULL);
    if (cell >= taut_decomposition_count(decomposition, TAUT_DECOMPOSITION_CELLS))
        return NULL;
    return taut_kept_signature(decomposition, TAUT_DECOMPOSITION_CELLS, (int)cell);
}

static taut_boundary_event *event_at(const taut_decomposition *decomposition, size_t event)
{
    return event < (size_t)decomposition->events.count ? decomposition->events.at[event] : NULL;
}

static const taut_certificate *cause_at(const taut_decomposition *decomposition, size_t event,
                                        size_t cause)
{
    const taut_boundary_event *own = event_at(decomposition, event);
    const taut_causes *causes = own ? &own->causes : NULL;
    if (event < taut_decomposition_count(decomposition, TAUT_DECOMPOSITION_CURVES))
        causes = &decomposition->subdivision->curves.at[event].causes;
    return causes && cause < (size_t)causes->count ? causes->at[cause] : NULL;
}

taut_event taut_decomposition_event(const taut_decomposition *decomposition, size_t event)
{
    TAUT_CALL(NULL);
    const taut_boundary_event *own = event_at(decomposition, event);
    if (!own)
        return (taut_event){.edge = TAUT_NONE, .cell = TAUT_NONE};
    return (taut_event){(size_t)own->edge, (size_t)own->cell, (size_t)own->causes.count,
                        own->signature, own->is_proved};
}

bool taut_decomposition_event_values(taut_real **at, taut_real **x, taut_real **y,
                                     const taut_decomposition *decomposition, size_t event)
{
    TAUT_CALL(NULL);
    taut_boundary_event *own =
        event_at(decomposition, event) ? taut_whole_event(decomposition, (int)event) : NULL;
    taut_real parameter = {0};
    taut_real_point point = {0};
    if (!own || !taut_event_position(&parameter, &point, &(taut_kernel){.filters = true},
                                     taut_event_source_edge(decomposition, own), own->at))
        return false;
    taut_real_hand_over(at, &parameter);
    taut_real_hand_over(x, &point.x);
    taut_real_hand_over(y, &point.y);
    return true;
}

taut_cause taut_decomposition_cause(const taut_decomposition *decomposition, size_t event,
                                    size_t cause)
{
    TAUT_CALL(NULL);
    const taut_certificate *own = cause_at(decomposition, event, cause);
    if (!own)
        return (taut_cause){0};
    return (taut_cause){own->condition.kind, (size_t)taut_condition_paths(&own->condition)};
}

bool taut_decomposition_cause_values(taut_real **x, taut_real **y,
                                     const taut_decomposition *decomposition, size_t event,
                                     size_t cause)
{
    TAUT_CALL(NULL);
    if (event_at(decomposition, event))
        taut_whole_event(decomposition, (int)event);
    const taut_certificate *own = cause_at(decomposition, event, cause);
    taut_real_point t = {0};
    if (!own || decomposition->subdivision ||
        !taut_cause_tie_point(&t, &(taut_kernel){.filters = true}, decomposition->domain, own,
                              event_at(decomposition, event)->at))
        return false;
    taut_real_hand_over(x, &t.x);
    taut_real_hand_over(y, &t.y);
    return true;
}

taut_xy *taut_decomposition_cause_bend(const taut_decomposition *decomposition, size_t event,
                                       size_t cause, size_t path, size_t bend)
{
    TAUT_CALL(NULL);
    const taut_certificate *own = cause_at(decomposition, event, cause);
    const int *bends = NULL;
    taut_run run = own && path < INT_MAX ? taut_cause_bends(&bends, own, (int)path) : (taut_run){0};
    if (bend >= (size_t)run.count)
        return NULL;
    taut_xy *xy = taut_xy_new();
    taut_domain_vertex_xy(xy, decomposition->domain, bends[(size_t)run.first + bend]);
    return xy;
}
