/* The search tree over the events of an edge. It has a mark at the end of every stretch, also where
 * the signature stays the same, since more paths may tie for a moment there. */
#include "oracle/decomposition/boundary/edge_cover.h"
#include "oracle/index/build.h"

/* A source within the bounds of an irrational event is left to the search. */
enum { BOUND_BITS = 60 };

typedef struct {
    taut_store *store;
    const taut_indexer *indexer;
    taut_edge_cover edge_cover;
    taut_ints forms;                    /* by label */
    TAUT_ARRAY(taut_outlook) outlooks;  /* the same */
    taut_ints labels;                   /* of the stretches, in order */
    TAUT_ARRAY(taut_mark_record) marks; /* the one after each stretch */
} marker;

static int add_form(void *data, const taut_map *map, const taut_face_cache *face_cache)
{
    marker *m = data;
    int *stops = taut_store_stops(m->store, &map->tree);
    TAUT_PUSH(&m->forms, taut_store_form(m->store, m->edge_cover.kernel, map, face_cache, stops,
                                         m->indexer->which != TAUT_CASE_BB));
    taut_outlook_init(TAUT_EXTEND(&m->outlooks), &map->tree, stops);
    free(stops);
    return m->forms.count - 1;
}

/* An end that is not proved may be several events, each at one of its witnesses. */
static void widen(double bounds[2], const taut_map_interval_end *end)
{
    for (int i = 0; !end->is_proved && i < end->vanishing.count; i++) {
        bounds[0] = fmin(bounds[0], end->vanishing.at[i].zero->below);
        bounds[1] = fmax(bounds[1], end->vanishing.at[i].zero->above);
    }
}

static taut_status add_mark(marker *m, const taut_map_interval_end *before,
                            const taut_map_interval_end *after)
{
    taut_zero *at = before->at;
    taut_mark_record mark = {.kind = TAUT_MARK};
    if (before->is_proved && after->is_proved && taut_zero_try_rational(at, m->edge_cover.kernel)) {
        taut_implicit_point source;
        taut_source_at_zero(&source, m->edge_cover.kernel, &m->edge_cover.out->source_edge, at);
        mark.share = taut_store_fraction(m->store, at->low);
        taut_status status =
            taut_store_form_at(&mark.form, m->store, m->edge_cover.context, m->indexer->domain,
                               &source.point, m->indexer->which != TAUT_CASE_BB);
        taut_implicit_point_clear(&source);
        TAUT_TRY(status);
    }
    taut_zero_refine(at, m->edge_cover.kernel, BOUND_BITS);
    double bounds[] = {at->below, at->above};
    widen(bounds, before);
    widen(bounds, after);
    mark.bounds[0] = taut_pack(bounds[0]);
    mark.bounds[1] = taut_pack(bounds[1]);
    TAUT_PUSH(&m->marks, mark);
    return TAUT_OK;
}

static taut_status take_interval(void *data, const taut_map_interval *last,
                                 const taut_map_interval *it)
{
    marker *m = data;
    TAUT_PUSH(&m->labels, it->label);
    return last ? add_mark(m, &last->ends[1], &it->ends[0]) : TAUT_OK;
}

/* Over the stretches from one to another. */
static int add_tree(marker *m, int first, int last)
{
    if (first == last)
        return m->forms.at[m->labels.at[first]];
    int middle = (first + last) / 2;
    taut_mark_record mark = m->marks.at[middle];
    mark.parts[0] = add_tree(m, first, middle);
    mark.parts[1] = add_tree(m, middle + 1, last);
    return taut_store_add(m->store, &mark);
}

static void find_shortlists(taut_shortlists *lists, const marker *m,
                            const taut_source_edge *source_edge)
{
    int count = m->labels.count;
    taut_outlook *in_order = TAUT_NEW(taut_outlook, count);
    for (int i = 0; i < count; i++) {
        in_order[i] = m->outlooks.at[m->labels.at[i]];
        in_order[i].shares.low = i > 0 ? taut_unpack(m->marks.at[i - 1].bounds[1]) : 0;
        in_order[i].shares.high = i < m->marks.count ? taut_unpack(m->marks.at[i].bounds[0]) : 1;
    }
    taut_shortlists_find(lists, m->edge_cover.kernel, m->indexer->domain,
                         (const taut_point *[]){source_edge->from, source_edge->to}, in_order,
                         count, m->indexer->which != TAUT_CASE_BB);
    free(in_order);
}

taut_status taut_store_source_edge(int *tree, taut_shortlists *lists, taut_store *store,
                                   taut_context *context, const taut_indexer *indexer, int number)
{
    taut_edge_decomposition edge = {.source_edge = taut_source_edge_of(indexer->domain, number)};
    marker m = {.store = store, .indexer = indexer};
    taut_edge_cover_init(&m.edge_cover, context, &edge, TAUT_CASE_BB);
    taut_status status =
        taut_cover_edge(&m.edge_cover, &(taut_interval_visitor){add_form, take_interval, &m});
    *tree = status == TAUT_OK ? add_tree(&m, 0, m.marks.count) : 0;
    if (status == TAUT_OK)
        find_shortlists(lists, &m, &edge.source_edge);
    status = status == TAUT_OK ? taut_check_stop(context) : status;
    for (int i = 0; i < m.outlooks.count; i++)
        taut_outlook_clear(&m.outlooks.at[i]);
    taut_edge_cover_clear(&m.edge_cover);
    taut_edge_decomposition_clear(&edge);
    TAUT_RELEASE(&m.forms);
    TAUT_RELEASE(&m.outlooks);
    TAUT_RELEASE(&m.labels);
    TAUT_RELEASE(&m.marks);
    return status;
}
