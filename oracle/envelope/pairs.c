/* The life of a list of pairs, its bounds, and the functions of taut.h that read it. */
#include "oracle/envelope/pairs.h"

#include "oracle/decomposition/decomposition.h"
#include "oracle/domain/component.h"

static const char *const kind_names[] = {"an envelope", "a diameter", "a centre"};

/* A path can follow the straight line, and go round each obstacle on it. */
static double length_bound(const taut_domain *domain)
{
    taut_interval sum = taut_distance_bounds(&domain->bounds.low, &domain->bounds.high);
    for (int edge = 0; edge < taut_edge_count(domain); edge++)
        sum = taut_interval_add(
            sum, taut_distance_bounds(taut_vertex_point(domain, taut_edge_from(domain, edge)),
                                      taut_vertex_point(domain, taut_edge_to(domain, edge))));
    return sum.high;
}

taut_status taut_pairs_new(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                           taut_pairs_kind kind, taut_case which)
{
    bool is_optimum = kind != TAUT_OF_ENVELOPE;
    int component = -1;
    *pairs = NULL;
    TAUT_TRY(taut_require_bounded(context, domain, kind_names[kind]));
    TAUT_TRY(taut_require_case(context, which, TAUT_CASE_BB, TAUT_CASE_PP, kind_names[kind]));
    if (is_optimum && context->options.by_decomposition)
        TAUT_TRY(taut_require_case(context, which, TAUT_CASE_BB, TAUT_CASE_BP,
                                   "--method decomposition"));
    TAUT_TRY(
        taut_choose_component(&component, context, domain, is_optimum ? kind_names[kind] : NULL));
    taut_pairs *own = *pairs = TAUT_NEW(taut_pairs, 1);
    *own = (taut_pairs){.kind = kind, .which = which, .component = component};
    own->bounds.high = is_optimum ? length_bound(domain) : 0;
    own->is_stopped = taut_search_space_init(&own->space, context, domain, component) != TAUT_OK;
    return TAUT_OK;
}

void taut_pairs_free(taut_pairs *pairs)
{
    if (!pairs)
        return;
    for (int i = 0; i < pairs->entries.count; i++)
        taut_entry_clear(&pairs->entries.at[i]);
    TAUT_RELEASE(&pairs->entries);
    TAUT_RELEASE(&pairs->slides);
    taut_real_clear(&pairs->value);
    taut_search_result_clear(&pairs->found);
    taut_pair_list_clear(&pairs->sources);
    taut_envelope_edges_clear(&pairs->edges);
    for (int end = 0; end < 2; end++)
        if (pairs->has_box[end])
            taut_box_clear(&pairs->boxes[end]);
    taut_decomposition_free(pairs->decomposition);
    taut_search_space_clear(&pairs->space);
    free(pairs);
}

static void leave_bounds(fmpq_t low, fmpq_t high, const taut_pairs *pairs, taut_interval bounds)
{
    taut_rational_set_double(low, fmax(bounds.low, 0));
    taut_rational_set_double(high, bounds.high);
    fmpq_div(low, low, &pairs->space.domain->frame.scale);
    fmpq_div(high, high, &pairs->space.domain->frame.scale);
}

void taut_pairs_get_bounds(fmpq_t low, fmpq_t high, const taut_pairs *pairs)
{
    leave_bounds(low, high, pairs, pairs->bounds);
}

static taut_interval in_doubles(const taut_pairs *pairs, taut_interval bounds)
{
    fmpq ends[2] = {{0, 1}, {0, 1}};
    leave_bounds(&ends[0], &ends[1], pairs, bounds);
    bounds.low = nextafter(taut_rational_to_double(&ends[0]), 0);
    bounds.high = nextafter(taut_rational_to_double(&ends[1]), INFINITY);
    fmpq_clear(&ends[0]);
    fmpq_clear(&ends[1]);
    return bounds;
}

void taut_pairs_report(taut_context *context, const taut_pairs *pairs, const char *what,
                       size_t done, size_t total, taut_interval bounds)
{
    if (!context->progress)
        return;
    bounds = in_doubles(pairs, bounds);
    taut_report(context, &(taut_progress){what, done, total, bounds.low, bounds.high});
}

void taut_pairs_bounds(double *low, double *high, const taut_pairs *pairs)
{
    TAUT_CALL(NULL);
    taut_interval bounds = in_doubles(pairs, pairs->bounds);
    *low = bounds.low;
    *high = pairs->kind == TAUT_OF_ENVELOPE ? 0 : bounds.high;
}

size_t taut_pairs_count(const taut_pairs *pairs)
{
    return (size_t)pairs->entries.count;
}

size_t taut_pairs_undecided(const taut_pairs *pairs)
{
    return (size_t)pairs->found.undecided_boxes.count + pairs->is_stopped +
           (pairs->shard.count > 0);
}

const taut_real *taut_pairs_optimum(const taut_pairs *pairs)
{
    TAUT_CALL(NULL);
    return pairs->kind == TAUT_OF_ENVELOPE || taut_pairs_are_partial(pairs) ? NULL : &pairs->value;
}

taut_entry taut_pairs_entry(const taut_pairs *pairs, size_t index)
{
    if (index < taut_pairs_count(pairs))
        return pairs->entries.at[index];
    const taut_envelope_edge *edge = &pairs->edges.all.at[index - taut_pairs_count(pairs)];
    return (taut_entry){.pair = edge->pair, .is_swapped = edge->is_swapped, .source = (int)index};
}

taut_pair_facts taut_pairs_at(const taut_pairs *pairs, size_t index)
{
    TAUT_CALL(NULL);
    if (index >= (size_t)pairs->entries.count + taut_pairs_edge_count(pairs))
        return (taut_pair_facts){.source = TAUT_NONE};
    const taut_entry own = taut_pairs_entry(pairs, index), *entry = &own;
    return (taut_pair_facts){(size_t)entry->source, taut_entry_ties(entry), entry->is_limit};
}

taut_real *taut_pairs_value(const taut_pairs *pairs, size_t index, taut_pair_value which)
{
    TAUT_CALL(NULL);
    if (taut_pairs_at(pairs, index).ties == 0 || (unsigned)which > TAUT_DISTANCE)
        return NULL;
    const taut_entry own = taut_pairs_entry(pairs, index), *entry = &own;
    taut_real *value = TAUT_NEW(taut_real, 1);
    if (which == TAUT_DISTANCE)
        taut_pair_distance(value, entry->pair);
    else
        taut_frame_leave_coordinate(value, &pairs->space.domain->frame,
                                    taut_entry_end(entry, (int)which / 2), (taut_axis)(which % 2));
    return value;
}

void taut_entry_bends(taut_xys *bends, const taut_entry *entry, uint64_t path)
{
    const taut_path_dag *dag = &entry->pair->dag;
    taut_points points = {0};
    taut_dag_trace(&points, &(taut_kernel){.filters = true}, dag, path);
    for (int i = 1; i + 1 < points.count; i++)
        taut_frame_leave(taut_xys_extend(bends), &dag->domain->frame,
                         &points.at[entry->is_swapped ? points.count - 1 - i : i]);
    taut_points_clear(&points);
}

taut_xy *taut_pairs_bend(const taut_pairs *pairs, size_t index, uint64_t path, size_t bend)
{
    TAUT_CALL(NULL);
    taut_xys bends = {0};
    if (path < taut_pairs_at(pairs, index).ties) {
        taut_entry entry = taut_pairs_entry(pairs, index);
        taut_entry_bends(&bends, &entry, path);
    }
    taut_xy *xy = bend < (size_t)bends.count ? taut_xy_new() : NULL;
    if (xy)
        taut_xy_set(xy, &bends.at[bend]);
    taut_xys_clear(&bends);
    return xy;
}

size_t taut_pairs_edge_count(const taut_pairs *pairs)
{
    return (size_t)pairs->edges.all.count;
}
