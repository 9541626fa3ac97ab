#include "oracle/decomp/decomposition.h"

#include "oracle/parallel.h"

void taut_track_xy(taut_xy *xy, const taut_track *track, const fmpq_t at)
{
    taut_xy to;
    taut_xy_init(&to);
    taut_frame_leave(xy, &track->domain->frame, track->from);
    taut_frame_leave(&to, &track->domain->frame, track->to);
    fmpq_sub(&to.x, &to.x, &xy->x);
    fmpq_sub(&to.y, &to.y, &xy->y);
    fmpq_addmul(&xy->x, &to.x, at);
    fmpq_addmul(&xy->y, &to.y, at);
    taut_xy_clear(&to);
}

void taut_edge_decomposition_clear(taut_edge_decomposition *edge)
{
    for (int i = 0; i < edge->events.count; i++)
        TAUT_RELEASE(&edge->events.at[i].causes);
    for (int i = 0; i < edge->cells.count; i++) {
        fmpq_clear(&edge->cells.at[i].sample);
        free(edge->cells.at[i].signature);
    }
    for (int i = 0; i < edge->certificates.count; i++)
        taut_certificate_free(edge->certificates.at[i]);
    TAUT_RELEASE(&edge->events);
    TAUT_RELEASE(&edge->cells);
    TAUT_RELEASE(&edge->certificates);
    taut_zeros_clear(&edge->given);
}

static void decompose_edge(taut_context *worker, void *data, int number)
{
    taut_decomposition *all = data;
    const taut_domain *domain = all->domain;
    int edge = domain->edges_in_order[number];
    taut_segment segment = domain->boundary.segments.at[edge];
    all->edges[number].track = (taut_track){
        domain, edge, taut_vertex_point(domain, segment.reversed ? segment.to : segment.from),
        taut_vertex_point(domain, segment.reversed ? segment.from : segment.to)};
    taut_decompose_edge(&all->edges[number], worker, all->which); /* if stopped, it stays empty */
}

taut_status taut_decompose(taut_decomposition **decomposition, taut_context *context,
                           const taut_domain *domain, taut_case which)
{
    *decomposition = NULL;
    TAUT_TRY(taut_require_bounded(context, domain, "a decomposition"));
    if ((unsigned)which > TAUT_CASE_BP)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there is no such case");
    taut_decomposition *all = *decomposition = TAUT_NEW(taut_decomposition, 1);
    *all = (taut_decomposition){domain, which,
                                TAUT_NEW(taut_edge_decomposition, taut_edge_count(domain))};
    taut_parallel_for(context, taut_edge_count(domain), 1, decompose_edge, all);
    return TAUT_OK;
}

void taut_decomposition_free(taut_decomposition *decomposition)
{
    if (!decomposition)
        return;
    for (int i = 0; i < taut_edge_count(decomposition->domain); i++)
        taut_edge_decomposition_clear(&decomposition->edges[i]);
    free(decomposition->edges);
    free(decomposition);
}

static const taut_edge_decomposition *edge_at(const taut_decomposition *decomposition, size_t edge)
{
    static const taut_edge_decomposition none;
    return edge < (size_t)taut_edge_count(decomposition->domain) ? &decomposition->edges[edge]
                                                                 : &none;
}

size_t taut_decomposition_undecided(const taut_decomposition *decomposition)
{
    size_t count = 0;
    for (int i = 0; i < taut_edge_count(decomposition->domain); i++) {
        const taut_edge_decomposition *edge = &decomposition->edges[i];
        count += edge->cells.count == 0;
        for (int j = 0; j < edge->events.count; j++)
            count += !edge->events.at[j].is_proved;
    }
    return count;
}

size_t taut_decomposition_cells(const taut_decomposition *decomposition, size_t edge)
{
    return (size_t)edge_at(decomposition, edge)->cells.count;
}

taut_xy *taut_decomposition_sample(const taut_decomposition *decomposition, size_t edge,
                                   size_t cell)
{
    if (cell >= taut_decomposition_cells(decomposition, edge))
        return NULL;
    taut_xy *xy = taut_xy_new();
    taut_track_xy(xy, &decomposition->edges[edge].track,
                  &decomposition->edges[edge].cells.at[cell].sample);
    return xy;
}

const char *taut_decomposition_signature(const taut_decomposition *decomposition, size_t edge,
                                         size_t cell)
{
    return cell < taut_decomposition_cells(decomposition, edge)
               ? decomposition->edges[edge].cells.at[cell].signature
               : NULL;
}
