#include "oracle/paths/path.h"

#include <stddef.h>

#include "exact/decimal.h"
#include "oracle/paths/search.h"

static taut_path *path_of(const taut_real *length)
{
    return (taut_path *)((const char *)length - offsetof(taut_path, length));
}

static bool round_length(double *nearest, const taut_real *length)
{
    return path_of(length)->filters && taut_dag_round_length(nearest, &path_of(length)->dag);
}

static void measure(taut_real *length)
{
    taut_path *path = path_of(length);
    bool is_due = length->lazy && taut_dag_exists(&path->dag);
    length->lazy = NULL;
    if (!is_due)
        return;
    taut_dag_trace(&path->traced, &(taut_kernel){.filters = path->filters}, &path->dag, 0);
    taut_add_polyline(&length->sum, 1, &path->traced);
    taut_frame_leave_length(&length->sum, &path->dag.domain->frame);
}

static const taut_lazy_real length_lazy = {round_length, measure};

taut_path *taut_path_new(const taut_context *context, const taut_domain *domain)
{
    taut_path *found = taut_reallocate(NULL, 1, sizeof *found);
    found->s = found->t = (taut_xy){{0, 1}, {0, 1}};
    found->filters = context->kernel.filters;
    found->length = (taut_real){.lazy = &length_lazy};
    found->traced = (taut_points){0};
    found->points = (taut_xys){0};
    taut_dag_init(&found->dag, domain);
    return found;
}

void taut_path_measure(taut_path *path)
{
    measure(&path->length);
}

taut_status taut_path_by_search(taut_path **path, taut_context *context, const taut_domain *domain,
                                const taut_xy *s, const taut_xy *t)
{
    taut_path *found = taut_path_new(context, domain);
    taut_xy_set(&found->s, s);
    taut_xy_set(&found->t, t);
    taut_query query;
    taut_status status = taut_query_init(&query, context, domain, s, t);
    context->searches += status == TAUT_OK;
    if (status == TAUT_OK)
        status = taut_search_paths(&found->dag, context, query.domain, &query.s, &query.t,
                                   (int[]){-1, -1});
    taut_query_clear(&query);
    if (status == TAUT_OK)
        taut_path_select(found, 0);
    else
        taut_path_free(found);
    *path = status == TAUT_OK ? found : NULL;
    return status;
}

void taut_path_free(taut_path *path)
{
    if (!path)
        return;
    taut_xy_clear(&path->s);
    taut_xy_clear(&path->t);
    taut_dag_clear(&path->dag);
    taut_sqrt_sum_clear(&path->length.sum);
    taut_points_clear(&path->traced);
    taut_xys_clear(&path->points);
    free(path);
}

const taut_real *taut_path_length(const taut_path *path)
{
    TAUT_CALL(NULL);
    return taut_dag_exists(&path->dag) ? &path->length : NULL;
}

uint64_t taut_path_ties(const taut_path *path)
{
    TAUT_CALL(NULL);
    return taut_dag_ties(&path->dag);
}

char *taut_path_ties_text(const taut_path *path)
{
    TAUT_CALL(NULL);
    taut_text text = {0};
    if (taut_dag_exists(&path->dag))
        taut_decimal_add_integer(&text, &TAUT_LAST(&path->dag.nodes).path_count);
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
    taut_dag_trace(&path->traced, &(taut_kernel){.filters = path->filters}, &path->dag, tie);
    taut_xys_clear(&path->points);
    for (int i = 0; i < path->traced.count; i++)
        taut_frame_leave(taut_xys_extend(&path->points), &path->dag.domain->frame,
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
