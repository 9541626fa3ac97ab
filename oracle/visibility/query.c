#include "oracle/visibility/query.h"

taut_status taut_query_init(taut_query *query, taut_context *context, const taut_domain *domain,
                            const taut_xy *s, const taut_xy *t)
{
    return taut_query_init_hinted(query, context, domain, &domain->hints, s, t);
}

taut_status taut_query_init_hinted(taut_query *query, taut_context *context,
                                   const taut_domain *domain, const taut_hints *hints,
                                   const taut_xy *s, const taut_xy *t)
{
    for (int i = 0; i < 2; i++) {
        taut_point_init(&query->ends[i]);
        taut_frame_enter(&query->ends[i], &domain->frame, i == 0 ? s : t);
    }
    query->index = NULL;
    query->wider = taut_domain_widen(context, domain, query->ends, 2);
    query->domain = query->wider ? query->wider : domain;
    hints = query->wider ? &query->wider->hints : hints;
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
