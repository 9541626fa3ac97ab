#include "oracle/paths/query.h"

#include "oracle/index/index.h"

taut_status taut_query_init(taut_query *query, taut_context *context, const taut_domain *domain,
                            const taut_xy *s, const taut_xy *t)
{
    for (int i = 0; i < 2; i++) {
        taut_point_init(&query->ends[i]);
        taut_frame_enter(&query->ends[i], &domain->frame, i == 0 ? s : t);
    }
    query->index = context->index;
    query->wider = taut_domain_widen(context, domain, query->ends, 2);
    query->domain = query->wider ? query->wider : domain;
    const taut_hints *hints = query->index && query->index->domain == domain
                                  ? &query->index->hints
                                  : &query->domain->hints;
    TAUT_TRY(
        taut_locate_hinted(&query->s, context, query->domain, hints, &query->ends[0], "start"));
    return taut_locate_hinted(&query->t, context, query->domain, hints, &query->ends[1], "end");
}

void taut_query_clear(taut_query *query)
{
    taut_point_clear(&query->ends[0]);
    taut_point_clear(&query->ends[1]);
    taut_domain_free(query->wider);
}

void taut_blockage_init(taut_blockage *blockage)
{
    blockage->obstruction = (taut_obstruction){TAUT_CLEAR, -1, -1};
    taut_xy_init(&blockage->from);
    taut_xy_init(&blockage->to);
    taut_xy_init(&blockage->at);
}

void taut_blockage_clear(taut_blockage *blockage)
{
    taut_xy_clear(&blockage->from);
    taut_xy_clear(&blockage->to);
    taut_xy_clear(&blockage->at);
}

bool taut_blockage_find(taut_blockage *blockage, int *wedge, taut_kernel *kernel,
                        const taut_domain *domain, const taut_site *from, const taut_point *to)
{
    blockage->obstruction = taut_walk(wedge, kernel, domain, from, to);
    if (blockage->obstruction.kind == TAUT_CLEAR)
        return true;
    taut_point at;
    taut_point_init(&at);
    taut_obstruction_point(&at, domain, blockage->obstruction, from->point, to);
    taut_frame_leave(&blockage->at, &domain->frame, &at);
    taut_frame_leave(&blockage->from, &domain->frame, from->point);
    taut_frame_leave(&blockage->to, &domain->frame, to);
    taut_point_clear(&at);
    return false;
}

void taut_blockage_describe(taut_text *out, const taut_domain *domain,
                            const taut_blockage *blockage)
{
    taut_obstruction_kind kind = blockage->obstruction.kind;
    if (kind == TAUT_PASSES_PINCH) {
        taut_text_add(out, "passes through the blocked pinch");
    } else {
        taut_text_add(out, kind == TAUT_CROSSES_EDGE ? "crosses " : "leaves the domain behind ");
        taut_domain_add_edge_name(out, domain, blockage->obstruction.edge);
    }
    taut_text_add(out, kind == TAUT_LEAVES_AT_VERTEX ? " at the vertex " : " at ");
    taut_xy_add_brief(out, &blockage->at);
}
