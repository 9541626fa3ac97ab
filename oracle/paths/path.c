#include "oracle/paths/path.h"

#include <stddef.h>

#include "exact/decimal.h"
#include "oracle/index/index.h"
#include "oracle/paths/search.h"

static taut_status find_route(taut_route *route, taut_context *context, const taut_query *query)
{
    bool is_answered = false;
    if (query->index)
        TAUT_TRY(
            taut_index_route(route, &is_answered, context, query->index, &query->s, &query->t));
    context->searches += !is_answered;
    return is_answered ? TAUT_OK
                       : taut_search_route(route, context, query->domain, &query->s, &query->t,
                                           (int[]){-1, -1});
}

static taut_path *path_of(const taut_real *length)
{
    return (taut_path *)((const char *)length - offsetof(taut_path, length));
}

static bool round_length(double *nearest, const taut_real *length)
{
    return path_of(length)->filters && taut_route_round_length(nearest, &path_of(length)->route);
}

static void measure(taut_real *length)
{
    taut_path *path = path_of(length);
    bool is_due = length->promise && taut_route_exists(&path->route);
    length->promise = NULL;
    if (!is_due)
        return;
    taut_route_trace(&path->traced, &(taut_kernel){.filters = path->filters}, &path->route, 0);
    taut_add_polyline(&length->sum, 1, &path->traced);
    taut_frame_leave_length(&length->sum, &path->route.domain->frame);
}

static const taut_promise length_promise = {round_length, measure};

static taut_status find_path(taut_path **path, taut_context *context, const taut_domain *domain,
                             const taut_query *query)
{
    taut_path *found = taut_reallocate(NULL, 1, sizeof *found);
    found->s = found->t = (taut_xy){{0, 1}, {0, 1}};
    found->filters = context->kernel.filters;
    found->length = (taut_real){.promise = &length_promise};
    found->traced = (taut_points){0};
    found->points = (taut_xys){0};
    taut_route_init(&found->route, domain);
    taut_status status = find_route(&found->route, context, query);
    if (status != TAUT_OK)
        taut_path_free(found);
    *path = status == TAUT_OK ? found : NULL;
    return status;
}

taut_status taut_path_search(taut_path **path, taut_context *context, const taut_domain *domain,
                             const taut_query *query)
{
    TAUT_TRY(find_path(path, context, domain, query));
    taut_frame_leave(&(*path)->s, &domain->frame, query->s.point);
    taut_frame_leave(&(*path)->t, &domain->frame, query->t.point);
    measure(&(*path)->length);
    return TAUT_OK;
}

taut_status taut_path_find(taut_path **path, taut_context *context, const taut_domain *domain,
                           const taut_xy *s, const taut_xy *t)
{
    TAUT_CALL(context);
    *path = NULL;
    taut_query query;
    taut_status status = taut_query_init(&query, context, domain, s, t);
    if (status == TAUT_OK)
        status = find_path(path, context, domain, &query);
    taut_query_clear(&query);
    if (*path) {
        taut_xy_set(&(*path)->s, s);
        taut_xy_set(&(*path)->t, t);
    }
    return status;
}

taut_status taut_path_witness(taut_path **path, taut_context *context, const taut_domain *domain,
                              const taut_xy *s, const taut_xy *t)
{
    const taut_index *index = context->index;
    context->index = NULL;
    taut_status status = taut_path_find(path, context, domain, s, t);
    context->index = index;
    if (*path)
        taut_path_select(*path, 0);
    return status;
}

void taut_path_free(taut_path *path)
{
    if (!path)
        return;
    taut_xy_clear(&path->s);
    taut_xy_clear(&path->t);
    taut_route_clear(&path->route);
    taut_root_sum_clear(&path->length.sum);
    taut_points_clear(&path->traced);
    taut_xys_clear(&path->points);
    free(path);
}

const taut_real *taut_path_length(const taut_path *path)
{
    TAUT_CALL(NULL);
    return taut_route_exists(&path->route) ? &path->length : NULL;
}

uint64_t taut_path_ties(const taut_path *path)
{
    TAUT_CALL(NULL);
    return taut_route_ties(&path->route);
}

char *taut_path_ties_text(const taut_path *path)
{
    TAUT_CALL(NULL);
    taut_text text = {0};
    if (taut_route_exists(&path->route))
        taut_decimal_add_integer(&text, &TAUT_LAST(&path->route.stops).ways);
    else
        taut_text_add_char(&text, '0');
    return taut_text_take(&text);
}

bool taut_path_select(taut_path *path, uint64_t tie)
{
    TAUT_CALL(NULL);
    if (tie >= taut_path_ties(path))
        return false;
    measure(&path->length);
    taut_points_clear(&path->traced);
    taut_route_trace(&path->traced, &(taut_kernel){.filters = path->filters}, &path->route, tie);
    taut_xys_clear(&path->points);
    for (int i = 0; i < path->traced.count; i++)
        taut_frame_leave(taut_xys_extend(&path->points), &path->route.domain->frame,
                         &path->traced.at[i]);
    return true;
}

size_t taut_path_size(const taut_path *path)
{
    if (path->points.count == 0)
        taut_path_select((taut_path *)path, 0);
    return (size_t)path->points.count;
}

const taut_xy *taut_path_point(const taut_path *path, size_t index)
{
    TAUT_CALL(NULL);
    return index < taut_path_size(path) ? &path->points.at[index] : NULL;
}
