/* A query: two point locations, and then the route that the stops spell out. */
#include "oracle/index/index.h"

typedef struct {
    const taut_lookup *l;
    taut_path_dag *dag;
    taut_table made; /* from records to the route's stops, once some paths tie */
} tracer;

static int add_stop(tracer *t, int point, int lasts, bool has_ties);

static int stop_of(tracer *t, int record, bool has_ties)
{
    const taut_stop_record *stop = taut_record_at(t->l, record);
    int made = !stop->ways ? 0 : has_ties ? taut_table_get(&t->made, &record) : -1;
    if (made >= 0)
        return made;
    made = add_stop(t, stop->point, stop->ways, has_ties);
    if (has_ties)
        *taut_table_at(&t->made, &record) = made;
    return made;
}

/* lasts is a stop, ways, or rivals. Until paths tie, no stop can be met twice. */
static int add_stop(tracer *t, int point, int lasts, bool has_ties)
{
    const taut_ways_record *ways = taut_record_at(t->l, lasts);
    if (t->l->words[lasts] == TAUT_STOP || (t->l->words[lasts] == TAUT_WAYS && !ways->next)) {
        int before = stop_of(t, t->l->words[lasts] == TAUT_STOP ? lasts : ways->stop, has_ties);
        return taut_dag_add_node(t->dag, point, &before, 1);
    }
    taut_ints previous = {0};
    for (int i = 0; t->l->words[lasts] == TAUT_RIVALS && i < 2; i++) {
        int before =
            stop_of(t, ((const taut_rivals_record *)taut_record_at(t->l, lasts))->stops[i], true);
        TAUT_PUSH(&previous, before);
    }
    for (; t->l->words[lasts] == TAUT_WAYS; lasts = ways->next) {
        ways = taut_record_at(t->l, lasts);
        int before = stop_of(t, ways->stop, true);
        TAUT_PUSH(&previous, before);
    }
    int made = taut_dag_add_node(t->dag, point, previous.at, previous.count);
    TAUT_RELEASE(&previous);
    return made;
}

static int find_last_stops(const taut_lookup *l, const taut_form_record *form, const taut_site *t)
{
    const taut_domain *domain = l->domain;
    int vertex = taut_site_vertex(domain, t), obstacle_edge = taut_site_obstacle_edge(domain, t);
    if (vertex >= 0)
        return taut_element(l->words, form->vertices, taut_vertex_count(domain), vertex);
    if (obstacle_edge < 0)
        return taut_locate_inside(l, form);
    return taut_locate_on_obstacle_edge(l,
                                        taut_element(l->words, form->edges, taut_edge_count(domain),
                                                     domain->edges[obstacle_edge].number));
}

static bool try_source(taut_path_dag *dag, taut_context *context, const taut_index *index,
                       const taut_site *s, const taut_site *t)
{
    context->scratch = (taut_expression){.terms = context->scratch.terms, .shift = index->shift};
    taut_lookup l = {taut_stop_lengths, index->domain, index->words.at,  &context->kernel,
                     s->point,          t->point,      &context->scratch};
    int lasts = taut_pick_from_shortlist(&l, index, s, t);
    int form = lasts ? 0 : taut_index_form(index, &context->kernel, s);
    if (form)
        lasts = find_last_stops(&l, taut_record_at(&l, form), t);
    int kind = l.words[lasts];
    if (kind != TAUT_STOP && kind != TAUT_WAYS && kind != TAUT_RIVALS)
        return false;
    tracer tracer = {&l, dag, {.width = 1}};
    taut_dag_add_node(dag, TAUT_SOURCE, NULL, 0);
    add_stop(&tracer, TAUT_TARGET, lasts, false);
    taut_table_clear(&tracer.made);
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
