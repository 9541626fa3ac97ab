#include "oracle/index/two_point_query.h"

#include "oracle/index/index.h"
#include "oracle/paths/search.h"

taut_status taut_indexed_query_init(taut_query *query, taut_context *context,
                                    const taut_domain *domain, const taut_xy *s, const taut_xy *t)
{
    const taut_index *index = context->index;
    const taut_hints *hints = index && index->domain == domain ? &index->hints : &domain->hints;
    taut_status status = taut_query_init_hinted(query, context, domain, hints, s, t);
    query->index = index;
    return status;
}

static taut_status fill_dag(taut_path_dag *dag, taut_context *context, const taut_query *query)
{
    bool is_answered = false;
    if (query->index)
        TAUT_TRY(taut_index_paths(dag, &is_answered, context, query->index, &query->s, &query->t));
    context->searches += !is_answered;
    return is_answered ? TAUT_OK
                       : taut_search_paths(dag, context, query->domain, &query->s, &query->t,
                                           (int[]){-1, -1});
}

static taut_status find_path(taut_path **path, taut_context *context, const taut_domain *domain,
                             const taut_query *query)
{
    taut_path *found = taut_path_new(context, domain);
    taut_status status = fill_dag(&found->dag, context, query);
    if (status != TAUT_OK)
        taut_path_free(found);
    *path = status == TAUT_OK ? found : NULL;
    return status;
}

taut_status taut_answer_query(taut_path **path, taut_context *context, const taut_domain *domain,
                              const taut_query *query)
{
    TAUT_TRY(find_path(path, context, domain, query));
    taut_frame_leave(&(*path)->s, &domain->frame, query->s.point);
    taut_frame_leave(&(*path)->t, &domain->frame, query->t.point);
    taut_path_measure(*path);
    return TAUT_OK;
}

taut_status taut_path_find(taut_path **path, taut_context *context, const taut_domain *domain,
                           const taut_xy *s, const taut_xy *t)
{
    TAUT_CALL(context);
    *path = NULL;
    taut_query query;
    taut_status status = taut_indexed_query_init(&query, context, domain, s, t);
    if (status == TAUT_OK)
        status = find_path(path, context, domain, &query);
    taut_query_clear(&query);
    if (*path) {
        taut_xy_set(&(*path)->s, s);
        taut_xy_set(&(*path)->t, t);
    }
    return status;
}
