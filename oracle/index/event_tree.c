/* Builds the balanced search tree over the events of an obstacle edge (Wang, Sections 7.1 and 7.2),
 * from the sweep of decomposition/boundary/edge_cover.h. It has a node at every end of a map
 * interval, also where the signature stays the same, since more paths may tie at that one point. */
#include "oracle/decomposition/boundary/edge_cover.h"
#include "oracle/index/build.h"

/* A source within the bounds of an irrational event is left to the search. */
enum { BOUND_BITS = 60 };

typedef struct {
    taut_store *store;
    const taut_index_builder *builder;
    taut_edge_cover edge_cover;
    taut_ints map_types;                            /* by label */
    TAUT_ARRAY(taut_sample_tree) sample_trees;      /* the same */
    taut_ints labels;                               /* of the map intervals, in order */
    TAUT_ARRAY(taut_event_node_record) event_nodes; /* the one after each interval */
} event_tree_builder;

static int add_map_type(void *data, const taut_map *map, const taut_face_cache *face_cache)
{
    event_tree_builder *m = data;
    int *dag_nodes = taut_store_dag_nodes(m->store, &map->tree);
    TAUT_PUSH(&m->map_types, taut_store_map_type(m->store, m->edge_cover.kernel, map, face_cache,
                                                 dag_nodes, m->builder->which != TAUT_CASE_BB));
    taut_sample_tree_init(TAUT_EXTEND(&m->sample_trees), &map->tree, dag_nodes);
    free(dag_nodes);
    return m->map_types.count - 1;
}

/* An end that is not proved may be several events, each at a zero of one of its certificates. */
static void widen(taut_interval *bounds, const taut_map_interval_end *end)
{
    for (int i = 0; !end->is_proved && i < end->vanishing.count; i++) {
        bounds->low = fmin(bounds->low, end->vanishing.at[i].zero->below);
        bounds->high = fmax(bounds->high, end->vanishing.at[i].zero->above);
    }
}

static taut_status add_event_node(event_tree_builder *m, const taut_map_interval_end *before,
                                  const taut_map_interval_end *after)
{
    taut_zero *at = before->at;
    taut_event_node_record event_node = {.kind = TAUT_RECORD_EVENT_NODE};
    if (before->is_proved && after->is_proved && taut_zero_try_rational(at, m->edge_cover.kernel)) {
        taut_implicit_point source;
        taut_source_at_zero(&source, m->edge_cover.kernel, &m->edge_cover.out->source_edge, at);
        event_node.parameter = taut_store_fraction(m->store, at->low);
        taut_status status = taut_store_map_type_at(
            &event_node.map_type, m->store, m->edge_cover.context, m->builder->domain,
            &source.point, m->builder->which != TAUT_CASE_BB);
        taut_implicit_point_clear(&source);
        TAUT_TRY(status);
    }
    taut_zero_refine(at, m->edge_cover.kernel, BOUND_BITS);
    taut_interval bounds = {at->below, at->above};
    widen(&bounds, before);
    widen(&bounds, after);
    event_node.bounds[0] = taut_pack(bounds.low);
    event_node.bounds[1] = taut_pack(bounds.high);
    TAUT_PUSH(&m->event_nodes, event_node);
    return TAUT_OK;
}

static taut_status take_interval(void *data, const taut_map_interval *last,
                                 const taut_map_interval *it)
{
    event_tree_builder *m = data;
    TAUT_PUSH(&m->labels, it->label);
    return last ? add_event_node(m, &last->ends[1], &it->ends[0]) : TAUT_OK;
}

/* The tree over the map intervals from first to last. */
static int add_tree(event_tree_builder *m, int first, int last)
{
    if (first == last)
        return m->map_types.at[m->labels.at[first]];
    int middle = (first + last) / 2;
    taut_event_node_record event_node = m->event_nodes.at[middle];
    event_node.children[0] = add_tree(m, first, middle);
    event_node.children[1] = add_tree(m, middle + 1, last);
    return taut_store_add(m->store, &event_node);
}

static void find_shortlists(taut_shortlists *lists, const event_tree_builder *m,
                            const taut_source_edge *source_edge)
{
    int count = m->labels.count;
    taut_sample_tree *in_order = TAUT_NEW(taut_sample_tree, count);
    for (int i = 0; i < count; i++) {
        in_order[i] = m->sample_trees.at[m->labels.at[i]];
        in_order[i].parameters.low = i > 0 ? taut_unpack(m->event_nodes.at[i - 1].bounds[1]) : 0;
        in_order[i].parameters.high =
            i < m->event_nodes.count ? taut_unpack(m->event_nodes.at[i].bounds[0]) : 1;
    }
    taut_shortlists_find(lists, m->edge_cover.kernel, m->builder->domain,
                         (const taut_point *[]){source_edge->from, source_edge->to}, in_order,
                         count, m->builder->which != TAUT_CASE_BB);
    free(in_order);
}

taut_status taut_store_source_edge(int *tree, taut_shortlists *lists, taut_store *store,
                                   taut_context *context, const taut_index_builder *builder,
                                   int number)
{
    taut_edge_decomposition edge = {.source_edge = taut_source_edge_of(builder->domain, number)};
    event_tree_builder m = {.store = store, .builder = builder};
    taut_edge_cover_init(&m.edge_cover, context, &edge, TAUT_CASE_BB);
    taut_status status =
        taut_cover_edge(&m.edge_cover, &(taut_interval_visitor){add_map_type, take_interval, &m});
    *tree = status == TAUT_OK ? add_tree(&m, 0, m.event_nodes.count) : 0;
    if (status == TAUT_OK)
        find_shortlists(lists, &m, &edge.source_edge);
    status = status == TAUT_OK ? taut_check_stop(context) : status;
    for (int i = 0; i < m.sample_trees.count; i++)
        taut_sample_tree_clear(&m.sample_trees.at[i]);
    taut_edge_cover_clear(&m.edge_cover);
    taut_edge_decomposition_clear(&edge);
    TAUT_RELEASE(&m.map_types);
    TAUT_RELEASE(&m.sample_trees);
    TAUT_RELEASE(&m.labels);
    TAUT_RELEASE(&m.event_nodes);
    return status;
}
