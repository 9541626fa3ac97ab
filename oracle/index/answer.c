/* A query (Wang, Section 7): two point locations, and then the path DAG is copied from the records,
 * in time linear in its size. */
#include "oracle/index/index.h"

typedef struct {
    const taut_lookup *l;
    taut_path_dag *dag;
    taut_table made; /* from records to the nodes of dag, once some paths tie */
} dag_builder;

static int add_node(dag_builder *t, int point, int last_nodes, bool has_ties);

static int node_of_record(dag_builder *t, int record, bool has_ties)
{
    const taut_dag_node_record *dag_node = taut_record_at(t->l, record);
    int made = !dag_node->predecessors ? 0 : has_ties ? taut_table_get(&t->made, &record) : -1;
    if (made >= 0)
        return made;
    made = add_node(t, dag_node->point, dag_node->predecessors, has_ties);
    if (has_ties)
        *taut_table_at(&t->made, &record) = made;
    return made;
}

/* last_nodes is a DAG node, a list of predecessors or a bisector. Until paths tie, no record can be
 * met twice. */
static int add_node(dag_builder *t, int point, int last_nodes, bool has_ties)
{
    const taut_predecessors_record *predecessors = taut_record_at(t->l, last_nodes);
    if (t->l->words[last_nodes] == TAUT_RECORD_DAG_NODE ||
        (t->l->words[last_nodes] == TAUT_RECORD_PREDECESSORS && !predecessors->next)) {
        int before = node_of_record(
            t,
            t->l->words[last_nodes] == TAUT_RECORD_DAG_NODE ? last_nodes : predecessors->dag_node,
            has_ties);
        return taut_dag_add_node(t->dag, point, &before, 1);
    }
    taut_ints previous = {0};
    for (int i = 0; t->l->words[last_nodes] == TAUT_RECORD_BISECTOR && i < 2; i++) {
        int before = node_of_record(
            t, ((const taut_bisector_record *)taut_record_at(t->l, last_nodes))->dag_nodes[i],
            true);
        TAUT_PUSH(&previous, before);
    }
    for (; t->l->words[last_nodes] == TAUT_RECORD_PREDECESSORS; last_nodes = predecessors->next) {
        predecessors = taut_record_at(t->l, last_nodes);
        int before = node_of_record(t, predecessors->dag_node, true);
        TAUT_PUSH(&previous, before);
    }
    int made = taut_dag_add_node(t->dag, point, previous.at, previous.count);
    TAUT_RELEASE(&previous);
    return made;
}

static int find_last_nodes(const taut_lookup *l, const taut_map_type_record *map_type,
                           const taut_site *t)
{
    const taut_domain *domain = l->domain;
    int vertex = taut_site_vertex(domain, t), obstacle_edge = taut_site_obstacle_edge(domain, t);
    if (vertex >= 0)
        return taut_element(l->words, map_type->vertices, taut_vertex_count(domain), vertex);
    if (obstacle_edge < 0)
        return taut_locate_inside(l, map_type);
    return taut_locate_on_obstacle_edge(l, taut_element(l->words, map_type->edges,
                                                        taut_edge_count(domain),
                                                        domain->edges[obstacle_edge].number));
}

static bool try_source(taut_path_dag *dag, taut_context *context, const taut_index *index,
                       const taut_site *s, const taut_site *t)
{
    context->scratch = (taut_expression){.terms = context->scratch.terms, .shift = index->shift};
    taut_lookup l = {taut_lookup_lengths, index->domain, index->words.at,
                     &context->kernel,    s->point,      t->point,
                     &context->scratch};
    int last_nodes = taut_pick_from_shortlist(&l, index, s, t);
    int map_type = last_nodes ? 0 : taut_index_map_type(index, &context->kernel, s);
    if (map_type)
        last_nodes = find_last_nodes(&l, taut_record_at(&l, map_type), t);
    int kind = l.words[last_nodes];
    if (kind != TAUT_RECORD_DAG_NODE && kind != TAUT_RECORD_PREDECESSORS &&
        kind != TAUT_RECORD_BISECTOR)
        return false;
    dag_builder builder = {&l, dag, {.width = 1}};
    taut_dag_add_node(dag, TAUT_SOURCE, NULL, 0);
    add_node(&builder, TAUT_TARGET, last_nodes, false);
    taut_table_clear(&builder.made);
    return true;
}

static bool is_inside(const taut_domain *domain, const taut_site *site)
{
    return site->kind != TAUT_AT_VERTEX && taut_site_obstacle_edge(domain, site) < 0;
}

static taut_status refuse(taut_context *context, const taut_index *index, const taut_site *s,
                          const taut_site *t)
{
    bool is_start = is_inside(index->domain, s);
    taut_set_message(
        context, "%s is an index of case %s, for queries with %s on the boundary, but the %s ",
        index->name, taut_case_names[index->which],
        index->which == TAUT_CASE_BB ? "both ends" : "an end", is_start ? "start" : "end");
    taut_frame_add_point(&context->message, &index->domain->frame, (is_start ? s : t)->point);
    taut_text_add(&context->message, index->which == TAUT_CASE_BB
                                         ? " is inside the domain"
                                         : " and the end are both inside the domain");
    return TAUT_BAD_INPUT;
}

taut_status taut_index_paths(taut_path_dag *dag, bool *is_answered, taut_context *context,
                             const taut_index *index, const taut_site *s, const taut_site *t)
{
    const taut_domain *domain = index->domain;
    if (domain != dag->domain)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "%s was opened for another domain than %s",
                         index->name, dag->domain->name);
    int inside = is_inside(domain, s) + is_inside(domain, t);
    if (inside > (index->which == TAUT_CASE_PP ? 2 : index->which == TAUT_CASE_BP))
        return refuse(context, index, s, t);
    taut_point_set(&dag->s, s->point);
    taut_point_set(&dag->t, t->point);
    *is_answered = true;
    if (domain->components > 1 && !taut_sites_are_connected(domain, s, t))
        return TAUT_OK;
    if (taut_point_equal(s->point, t->point)) {
        int source = taut_dag_add_node(dag, TAUT_SOURCE, NULL, 0);
        taut_dag_add_node(dag, TAUT_TARGET, &source, 1);
        return TAUT_OK;
    }
    if (inside == 2 && index->anchors && context->kernel.filters &&
        taut_path_by_anchors(dag, &context->kernel, index->anchors, s, t))
        return taut_check_stop(context);
    /* An end on the boundary is the quicker source. */
    bool is_reversed = inside == 1 && is_inside(domain, s);
    if (!try_source(dag, context, index, is_reversed ? t : s, is_reversed ? s : t)) {
        is_reversed = !is_reversed;
        *is_answered = try_source(dag, context, index, is_reversed ? t : s, is_reversed ? s : t);
    }
    if (is_reversed)
        taut_dag_reverse(dag);
    return taut_check_stop(context);
}

void taut_context_use_index(taut_context *context, const taut_index *index)
{
    context->index = index;
}
