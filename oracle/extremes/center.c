/* Branch and bound over the source's place. Each district ends above the best radius so far, or
 * without a point at which its peaks balance, or with all such points known exactly. The farthest
 * points of those, and of the vertices that are left, are then found and compared exactly. */
#include "oracle/extremes/district.h"

#include "exact/support/heap.h"
#include "oracle/domain/component.h"
#include "oracle/extremes/slides.h"
#include "oracle/parallel.h"

/* The districts of a round are shared among the threads; their number does not depend on those. */
enum { ROUND = 16 };

typedef struct {
    taut_pairs *pairs;
    taut_context *context;
    taut_county county;
    taut_districts districts;
    taut_ints vacant;
    taut_heap queue;
    taut_ledger ledger;
    size_t done;
    atomic_bool is_stopped;
    const taut_point
        *poles[2]; /* vertices twice as far apart as the best radius, if any are known */

    int count;
    taut_district round[ROUND];
    taut_districts results[ROUND];
} searcher;

static void add_doubt(searcher *s, const taut_point *at, double low)
{
    TAUT_PUSH(&s->pairs->found.doubts, (taut_doubt){{at->x, at->y}, {at->x, at->y}, low, 0});
}

static bool is_twice(taut_kernel *kernel, const taut_pair *whole, const taut_pair *half)
{
    taut_expression e = {0};
    uint64_t doubts = kernel->doubts;
    int length = taut_term_path(&e, kernel, half->ends[0].at, half->ends[1].at, &half->path);
    length = taut_term_add(&e, length, length);
    length = taut_term_subtract(
        &e, length, taut_term_path(&e, kernel, whole->ends[0].at, whole->ends[1].at, &whole->path));
    bool is = taut_term_sign(kernel, &e, length) == 0 && kernel->doubts == doubts;
    kernel->doubts = doubts;
    taut_expression_clear(&e);
    return is;
}

/* No radius is less than half the distance between two points, and one that is equal is had only
 * halfway along a shortest path between them. That spares the systems of further peaks, which are
 * singular there. A path cannot pass a blocked pinch, but those are considered on their own. */
static void find_poles(searcher *s, const taut_pair_list *far)
{
    const taut_domain *domain = s->pairs->atlas.domain;
    for (int k = 0; !s->poles[0] && k < far->count * far->count && !taut_is_stopped(s->context);
         k++) {
        const taut_pair *a = far->at[k / far->count], *b = far->at[k % far->count];
        if (k / far->count >= k % far->count || a->root || b->root || a->only_wedges[1] >= 0 ||
            b->only_wedges[1] >= 0)
            continue;
        taut_pair *across = taut_pair_new(domain, NULL, &(taut_patch){.corners = {a->ends[1].at}},
                                          &(taut_patch){.corners = {b->ends[1].at}});
        across->sites[0] = a->sites[1];
        across->sites[1] = b->sites[1];
        if (taut_pair_connect(across, s->context) == TAUT_OK && taut_route_exists(&across->route) &&
            across->length.high >= 2 * a->length.low && is_twice(&s->context->kernel, across, a)) {
            s->poles[0] = a->ends[1].at;
            s->poles[1] = b->ends[1].at;
        }
        taut_pair_free(across);
    }
}

static bool is_needed(const searcher *s, const taut_problem *problem)
{
    int matches = 0;
    for (int i = 0; i < problem->count; i++) {
        const taut_patch *patch = &problem->targets[i].region.patch;
        matches += patch->dimension == 0 &&
                   (patch->corners[0] == s->poles[0] || patch->corners[0] == s->poles[1]);
    }
    return !s->poles[0] || (problem->count == 2 && matches == 2);
}

/* Holds a point's farthest points against the best so far, and takes them over. */
static void compete(searcher *s, taut_catch *far, const taut_point *point, uint64_t doubts)
{
    taut_kernel *kernel = &s->context->kernel;
    taut_pair_list *best = &s->pairs->found.pairs;
    bool is_sure = far->doubts.count == 0 && kernel->doubts == doubts;
    int order = !is_sure || far->pairs.count == 0 ? 1
                : best->count == 0                ? -1
                                   : taut_pair_compare(kernel, far->pairs.at[0], best->at[0]);
    if (!is_sure || kernel->doubts != doubts) {
        add_doubt(s, point, far->pairs.count > 0 ? far->pairs.at[0]->length.low : 0);
    } else if (order <= 0) {
        if (order < 0)
            taut_pair_list_clear(best);
        s->county.ceiling = fmin(s->county.ceiling, far->pairs.at[0]->length.high);
        find_poles(s, &far->pairs);
        taut_catch_absorb(&s->pairs->found, far);
    }
    taut_catch_clear(far);
}

static bool is_new_source(const searcher *s, const taut_pair *source)
{
    for (int i = 0; i < s->pairs->sources.count; i++)
        if (taut_points_coincide(&s->context->kernel, s->pairs->sources.at[i]->ends[0].at,
                                 source->ends[0].at))
            return false;
    return true;
}

/* Takes over the root, which is NULL for a vertex. */
static taut_status consider(searcher *s, taut_root *root, const taut_patch *patch)
{
    const taut_domain *domain = s->pairs->atlas.domain;
    taut_kernel *kernel = &s->context->kernel;
    uint64_t doubts = kernel->doubts;
    taut_pair *source =
        taut_pair_new(domain, root, patch, &(taut_patch){.corners = {patch->corners[0]}});
    const taut_point *point = source->ends[0].at;
    bool is_wanted =
        taut_end_settle(&source->ends[0], &source->sites[0], kernel, domain) &&
        (!root ||
         taut_edge_is_in(domain, domain->triangulation.at[source->sites[0].half_edge].wedge,
                         s->pairs->component)) &&
        is_new_source(s, source);
    taut_catch far = {0};
    taut_part part = {{.corners = {point}}, source->sites[0], {-1, -1, -1}, -1};
    taut_status status = is_wanted
                             ? taut_find_farthest(&far, s->context, s->pairs, &s->county.tiles,
                                                  &part, (taut_interval){0, s->county.ceiling})
                             : TAUT_OK;
    if (status == TAUT_OK)
        compete(s, &far, point, doubts);
    taut_catch_clear(&far);
    if (is_wanted)
        TAUT_PUSH(&s->pairs->sources, source);
    else
        taut_pair_free(source);
    return status;
}

static taut_status solve(bool *solved, searcher *s, const taut_problem *problem, int attempt)
{
    taut_solutions roots;
    *solved = taut_ledger_solve(&roots, &s->ledger, s->context, &s->pairs->atlas, problem, attempt);
    taut_status status = taut_poll(s->context);
    for (int i = 0; status == TAUT_OK && i < roots.pieces.count; i++) {
        taut_piece *piece = &roots.pieces.at[i];
        if (piece->dimension > 0)
            continue;
        status =
            consider(s, piece->root, taut_root_patch(&s->pairs->atlas, &problem->source.patch));
        piece->root = NULL;
    }
    taut_solutions_clear(&roots);
    return status;
}

/* Sets whether the district needs no more work. A blocked pinch has no map of its own component. */
static taut_status try_to_finish(bool *finished, searcher *s, const taut_district *district)
{
    const taut_part *part = district->tile.part;
    if (part->patch.dimension == 0) {
        *finished = district->is_measured || part->only_wedge >= 0;
        return *finished ? consider(s, NULL, &part->patch) : TAUT_OK;
    }
    int attempt = taut_district_attempt(district, &s->pairs->atlas);
    *finished = district->is_listed && (attempt >= 0 || district->problems.count == 0);
    for (int i = 0; *finished && i < district->problems.count; i++)
        if (is_needed(s, &district->problems.at[i]))
            TAUT_TRY(solve(finished, s, &district->problems.at[i], attempt));
    if (!*finished && district->has_blocks && attempt == TAUT_LAST_ATTEMPT) {
        add_doubt(s, &district->tile.at[TAUT_CENTRE], district->low);
        *finished = true;
    }
    return TAUT_OK;
}

static void enqueue_all(searcher *s, taut_districts *districts)
{
    for (int i = 0; i < districts->count; i++) {
        int slot = s->vacant.count > 0 ? TAUT_POP(&s->vacant)
                                       : (TAUT_EXTEND(&s->districts), s->districts.count - 1);
        s->districts.at[slot] = districts->at[i];
        s->county.ceiling = fmin(s->county.ceiling, districts->at[i].high);
        taut_heap_push(&s->queue, districts->at[i].low, slot);
    }
    TAUT_RELEASE(districts);
}

static bool has_work(const searcher *s)
{
    return !taut_heap_is_empty(&s->queue) && taut_heap_top(&s->queue).key <= s->county.ceiling;
}

/* A district stays in the queue until it is dealt with, so that the bounds hold if that is stopped.
 */
static taut_status fill_round(searcher *s)
{
    for (s->count = 0; s->count < ROUND && has_work(s); s->done++) {
        int slot = taut_heap_top(&s->queue).item;
        bool finished = false;
        TAUT_TRY(taut_poll(s->context));
        TAUT_TRY(try_to_finish(&finished, s, &s->districts.at[slot]));
        taut_heap_pop(&s->queue);
        TAUT_PUSH(&s->vacant, slot);
        if (finished)
            taut_district_clear(&s->districts.at[slot]);
        else
            s->round[s->count++] = s->districts.at[slot];
    }
    return TAUT_OK;
}

static void advance(taut_context *worker, void *data, int index)
{
    searcher *s = data;
    if (taut_district_advance(&s->results[index], &s->round[index], worker, &s->county) != TAUT_OK)
        s->is_stopped = true;
}

static taut_interval bounds_of(const searcher *s)
{
    const taut_catch *found = &s->pairs->found;
    taut_interval bounds = {s->county.ceiling, s->county.ceiling};
    if (!taut_heap_is_empty(&s->queue))
        bounds.low = fmin(bounds.low, taut_heap_top(&s->queue).key);
    if (found->pairs.count > 0)
        bounds.low = fmin(bounds.low, found->pairs.at[0]->length.low);
    for (int i = 0; i < found->doubts.count; i++)
        bounds.low = fmin(bounds.low, found->doubts.at[i].bound);
    return bounds;
}

taut_status taut_search_districts(taut_pairs *pairs, taut_context *context,
                                  taut_districts *districts)
{
    searcher s = {.pairs = pairs,
                  .context = context,
                  .county = {.pairs = pairs, .ceiling = pairs->bounds.high}};
    taut_tiles_init(&s.county.tiles, &pairs->atlas);
    enqueue_all(&s, districts);
    taut_status status = TAUT_OK;
    while (status == TAUT_OK && has_work(&s)) {
        status = fill_round(&s);
        taut_parallel_for(context, s.count, 1, advance, &s);
        for (int i = 0; i < s.count; i++)
            enqueue_all(&s, &s.results[i]);
        status = s.is_stopped ? TAUT_STOPPED : status;
        taut_pairs_report(context, pairs, "tiles", s.done, 0, bounds_of(&s));
    }
    pairs->bounds = bounds_of(&s);
    int kept = 0;
    for (int i = 0; i < pairs->found.doubts.count; i++)
        if (pairs->found.doubts.at[i].bound <= s.county.ceiling)
            pairs->found.doubts.at[kept++] = pairs->found.doubts.at[i];
    pairs->found.doubts.count = kept;
    while (!taut_heap_is_empty(&s.queue))
        taut_district_clear(&s.districts.at[taut_heap_pop(&s.queue).item]);
    taut_heap_clear(&s.queue);
    TAUT_RELEASE(&s.districts);
    TAUT_RELEASE(&s.vacant);
    taut_ledger_clear(&s.ledger);
    taut_tiles_clear(&s.county.tiles);
    return status;
}

/* A blocked pinch is nearer to some points than any one of its wedges is. */
static taut_status search_center(taut_pairs *pairs, taut_context *context)
{
    const taut_atlas *atlas = &pairs->atlas;
    taut_survey survey;
    taut_districts districts = {0};
    taut_status status = taut_survey_init(&survey, context, atlas);
    for (int i = 0; status == TAUT_OK && i < taut_case_parts(atlas, pairs->which, 0); i++) {
        const taut_part *part = &atlas->parts.at[i];
        taut_district district = {.low = part->only_wedge < 0 ? taut_survey_radius(&survey, i) : 0,
                                  .high = INFINITY};
        taut_tile_init(&district.tile, atlas, part);
        TAUT_PUSH(&districts, district);
    }
    taut_survey_clear(&survey);
    return status == TAUT_OK ? taut_search_districts(pairs, context, &districts) : status;
}

taut_status taut_center_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                             taut_case which)
{
    TAUT_CALL(context);
    TAUT_TRY(taut_pairs_new(pairs, context, domain, TAUT_OF_CENTER, which));
    (*pairs)->is_stopped =
        (*pairs)->is_stopped ||
        (context->options.by_decomposition ? taut_center_from_cells
                                           : search_center)(*pairs, context) != TAUT_OK;
    taut_pairs_finish(*pairs, context);
    taut_find_slides(*pairs, context);
    return TAUT_OK;
}
