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

void taut_user_obstruction_init(taut_user_obstruction *user_obstruction)
{
    user_obstruction->obstruction = (taut_obstruction){TAUT_CLEAR, -1, -1};
    taut_xy_init(&user_obstruction->from);
    taut_xy_init(&user_obstruction->to);
    taut_xy_init(&user_obstruction->at);
}

void taut_user_obstruction_clear(taut_user_obstruction *user_obstruction)
{
    taut_xy_clear(&user_obstruction->from);
    taut_xy_clear(&user_obstruction->to);
    taut_xy_clear(&user_obstruction->at);
}

bool taut_user_obstruction_find(taut_user_obstruction *user_obstruction, int *wedge,
                                taut_kernel *kernel, const taut_domain *domain,
                                const taut_site *from, const taut_point *to)
{
    user_obstruction->obstruction = taut_walk(wedge, kernel, domain, from, to);
    if (user_obstruction->obstruction.kind == TAUT_CLEAR)
        return true;
    taut_point at;
    taut_point_init(&at);
    taut_obstruction_point(&at, domain, user_obstruction->obstruction, from->point, to);
    taut_frame_leave(&user_obstruction->at, &domain->frame, &at);
    taut_frame_leave(&user_obstruction->from, &domain->frame, from->point);
    taut_frame_leave(&user_obstruction->to, &domain->frame, to);
    taut_point_clear(&at);
    return false;
}

void taut_user_obstruction_describe(taut_text *out, const taut_domain *domain,
                                    const taut_user_obstruction *user_obstruction)
{
    taut_obstruction_kind kind = user_obstruction->obstruction.kind;
    if (kind == TAUT_PASSES_PINCH) {
        taut_text_add(out, "passes through the blocked pinch");
    } else {
        taut_text_add(out, kind == TAUT_CROSSES_EDGE ? "crosses " : "leaves the domain behind ");
        taut_domain_add_edge_name(out, domain, user_obstruction->obstruction.edge);
    }
    taut_text_add(out, kind == TAUT_LEAVES_AT_VERTEX ? " at the vertex " : " at ");
    taut_xy_add_brief(out, &user_obstruction->at);
}
