/* The vertices of the lower envelope L(F), for each of the four cases (Wang, Sections 3.2, 4,
 * 5.1 and 6.1). The paper enumerates overlays of shortest path maps. Here the branch and bound
 * of oracle/pair_search/branch_and_bound.h runs on S x T, for each simplex S of the sources and
 * T of the targets, with no pruning by distance. Those are O(n^2) searches. They use no map and
 * no decomposition, so the vertices and the events of a decomposition check each other.
 *
 * A unit of work is one S. Each vertex belongs to exactly one unit, so that threads and shards
 * list it once. The edges are in edges.h. */
#include "oracle/envelope/pairs.h"

#include "oracle/base/parallel.h"

typedef struct {
    taut_pairs *pairs;
    taut_branch_and_bound search;
    taut_subsimplices subsimplices;
    taut_ints simplices[2];      /* for s and for t */
    int *unit_of;                /* by triangle: its index among the simplices for s, or -1 */
    taut_search_result *results; /* by simplex for s */
    atomic_size_t done;
    atomic_bool stopped;
} job;

/* A point on a diagonal counts for the first of its two triangles. */
static int unit_at(const job *j, const taut_site *site)
{
    int h = site->half_edge, twin = j->pairs->space.domain->triangulation.at[h].twin;
    return j->unit_of[(site->kind == TAUT_ON_HALF_EDGE ? FLINT_MIN(h, twin) : h) / 3];
}

/* The search of a triangle also finds pairs just beside it. Those are left to their own. */
static void keep_own(const job *j, taut_search_result *found, int unit)
{
    int kept = 0;
    for (int i = 0; i < found->pairs.count; i++) {
        taut_pair *pair = found->pairs.at[i];
        pair->unit = taut_case_is_plane(j->pairs->which) ? unit_at(j, &pair->sites[0]) : unit;
        if (j->pairs->which == TAUT_CASE_PP && taut_pairs_are_symmetric(j->pairs))
            pair->unit = FLINT_MIN(pair->unit, unit_at(j, &pair->sites[1]));
        if (pair->unit == unit)
            found->pairs.at[kept++] = pair;
        else
            taut_pair_free(pair);
    }
    found->pairs.count = kept;
    for (int i = 0; i < found->undecided_boxes.count; i++)
        found->undecided_boxes.at[i].unit = unit;
    for (int i = 0; i < found->curve_samples.count; i++)
        found->curve_samples.at[i].unit = unit;
}

/* Two points of one simplex see each other. */
static void search_from_simplex(taut_context *worker, void *data, int index)
{
    job *j = data;
    if (j->stopped || !taut_shard_owns(j->pairs->shard, index))
        return;
    const taut_subsimplex *s =
        taut_subsimplices_at(&j->subsimplices, &worker->kernel, j->simplices[0].at[index]);
    for (int i = taut_pairs_are_symmetric(j->pairs) ? index : 0;
         !j->stopped && i < j->simplices[1].count; i++)
        if (j->simplices[1].at[i] != j->simplices[0].at[index] &&
            taut_search_subsimplices(&j->results[index], &j->search, worker, s,
                                     taut_subsimplices_at(&j->subsimplices, &worker->kernel,
                                                          j->simplices[1].at[i])) != TAUT_OK)
            j->stopped = true;
    keep_own(j, &j->results[index], index);
    taut_report_count(worker, "parts", ++j->done,
                      (size_t)j->simplices[0].count / (size_t)FLINT_MAX(j->pairs->shard.count, 1));
}

void taut_envelope_take_boxes(taut_pairs *pairs, taut_context *context)
{
    for (int end = 0; end < 2; end++) {
        taut_xy *const *corners = context->options.boxes[end];
        pairs->has_box[end] = corners[0] != NULL;
        taut_points points = {0};
        for (int i = 0; pairs->has_box[end] && i < 2; i++)
            taut_frame_enter(taut_points_extend(&points), &pairs->space.domain->frame, corners[i]);
        if (pairs->has_box[end])
            taut_box_init(&pairs->boxes[end], &context->kernel, points.at, 2);
        taut_points_clear(&points);
    }
}

static void list_simplices(job *j, int end)
{
    taut_pairs *pairs = j->pairs;
    j->search.boxes[end] = pairs->has_box[end] ? &pairs->boxes[end] : NULL;
    for (int simplex = 0; simplex < pairs->space.simplices.count; simplex++) {
        taut_subsimplex subsimplex;
        taut_subsimplex_init(&subsimplex, &pairs->space, &pairs->space.simplices.at[simplex]);
        if (subsimplex.corners == 2 + taut_case_has_interior(pairs->which, end) &&
            !taut_subsimplex_misses(&subsimplex, j->search.boxes[end]))
            TAUT_PUSH(&j->simplices[end], simplex);
    }
}

/* A shard has only some tiles of the subdivision, and leaves the edges to the merge. */
static void find_edges(taut_pairs *pairs, taut_context *context)
{
    const taut_plane_request request = taut_envelope_request(pairs, context);
    pairs->edges.subdivision =
        taut_subdivide(context, &request, taut_envelope_source_box(pairs), pairs->shard);
    pairs->is_stopped = pairs->edges.subdivision->is_stopped;
    if (pairs->shard.count == 0)
        taut_envelope_find_edges(pairs, context);
}

static void find_vertices_and_edges(taut_pairs *pairs, taut_context *context)
{
    job j = {.pairs = pairs, .search = {.space = &pairs->space}};
    taut_subsimplices_init(&j.subsimplices, &pairs->space);
    taut_envelope_take_boxes(pairs, context);
    for (int end = 0; end < 2; end++)
        list_simplices(&j, end);
    j.unit_of = taut_filled(taut_triangle_count(pairs->space.domain), -1);
    for (int i = 0; i < j.simplices[0].count; i++)
        j.unit_of[pairs->space.simplices.at[j.simplices[0].at[i]].site.half_edge / 3] = i;
    j.results = TAUT_NEW(taut_search_result, j.simplices[0].count);
    taut_parallel_for(context, j.simplices[0].count, 1, search_from_simplex, &j);
    for (int i = 0; i < j.simplices[0].count; i++)
        taut_search_result_absorb(&pairs->found, &j.results[i]);
    pairs->is_stopped = j.stopped;
    if (!j.stopped && taut_case_is_plane(pairs->which) && j.simplices[0].count > 0)
        find_edges(pairs, context);
    free(j.unit_of);
    free(j.results);
    TAUT_RELEASE(&j.simplices[0]);
    TAUT_RELEASE(&j.simplices[1]);
    taut_subsimplices_clear(&j.subsimplices);
}

taut_status taut_envelope_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                               taut_case which)
{
    TAUT_CALL(context);
    *pairs = NULL;
    TAUT_TRY(taut_require_file_text(context, domain, context->options.shard));
    TAUT_TRY(taut_pairs_new(pairs, context, domain, TAUT_OF_ENVELOPE, which));
    (*pairs)->shard = context->options.shard;
    if (!(*pairs)->is_stopped)
        find_vertices_and_edges(*pairs, context);
    taut_pairs_finish(*pairs, context);
    return TAUT_OK;
}
