#include "tests/support/jobs.h"

static taut_status run_path(const taut_sink *sink, job it, taut_context *context,
                            const taut_domain *domain)
{
    taut_index *index = NULL;
    taut_path *path = NULL;
    taut_status status =
        it.kind == JOB_INDEXED_PATH ? taut_index_build(&index, context, domain, it.which) : TAUT_OK;
    taut_context_use_index(context, index);
    if (status == TAUT_OK)
        status = taut_path_find(&path, context, domain, xy_of(context, it.s), xy_of(context, it.t));
    if (status == TAUT_OK)
        status = taut_write_path(sink, context, path);
    taut_context_use_index(context, NULL);
    taut_path_free(path);
    taut_index_free(index);
    return status;
}

static taut_status run_from_source(const taut_sink *sink, job it, taut_context *context,
                                   const taut_domain *domain)
{
    const taut_xy *s = xy_of(context, it.s);
    taut_view *view = NULL;
    taut_map *map = NULL;
    taut_farthest *farthest = NULL;
    taut_status status =
        it.kind == JOB_VIEW ? taut_view_find(&view, context, domain, s)
        : it.kind == JOB_MAP
            ? taut_map_find(&map, context, domain, s, TAUT_TARGETS_DOMAIN)
            : taut_farthest_find(&farthest, context, domain, s, TAUT_TARGETS_DOMAIN);
    if (status == TAUT_OK)
        status = view  ? taut_write_view(sink, context, view)
                 : map ? taut_write_map(sink, context, map)
                       : taut_write_farthest(sink, context, farthest);
    taut_view_free(view);
    taut_map_free(map);
    taut_farthest_free(farthest);
    return status;
}

static taut_status run_on_domain(const taut_sink *sink, job it, taut_context *context,
                                 const taut_domain *domain)
{
    taut_decomposition *decomposition = NULL;
    taut_pairs *pairs = NULL;
    taut_status status =
        it.kind == JOB_DECOMPOSITION
            ? taut_decomposition_find(&decomposition, context, domain, it.which)
            : (it.kind == JOB_ENVELOPE   ? taut_envelope_find
               : it.kind == JOB_DIAMETER ? taut_diameter_find
                                         : taut_center_find)(&pairs, context, domain, it.which);
    if (status == TAUT_OK)
        status = pairs ? taut_write_pairs(sink, context, pairs)
                       : taut_write_decomposition(sink, context, decomposition);
    taut_decomposition_free(decomposition);
    taut_pairs_free(pairs);
    return status;
}

taut_status run_job(job it, taut_context *context, const taut_domain *domain, taut_format as)
{
    const taut_sink *sink = capture(as);
    if (it.kind == JOB_POSITION) {
        taut_context_set(context, "general-position", "yes");
        return taut_write_info(sink, context, domain);
    }
    if (it.kind == JOB_PATH || it.kind == JOB_INDEXED_PATH)
        return run_path(sink, it, context, domain);
    return (it.kind <= JOB_FARTHEST ? run_from_source : run_on_domain)(sink, it, context, domain);
}
