/* Locates s, the first half of a query (Wang, Section 7): among the events of its obstacle edge, or
 * down the k-d tree of cell_tree.c. A rational event is compared exactly, and all else in balls of
 * doubles. If a ball does not decide, s gets no map type, so it never gets a wrong one. */
#include "oracle/decomposition/decomposition.h"
#include "oracle/index/arc.h"
#include "oracle/index/index.h"

static int compare_exactly(const taut_index *index, taut_kernel *kernel,
                           const taut_source_edge *source_edge, const taut_point *s, int fraction)
{
    fmpq parameter = {0, 1};
    taut_point event;
    taut_point_init(&event);
    taut_fraction_get(&parameter, index->words.at, fraction);
    taut_point_set_in_simplex(
        &event, &(taut_simplex_param){1, {source_edge->from, source_edge->to}, false}, &parameter);
    int sign =
        taut_compare(kernel, s, &event) * taut_compare(kernel, source_edge->to, source_edge->from);
    taut_point_clear(&event);
    fmpq_clear(&parameter);
    return sign;
}

static int map_type_on_edge(const taut_index *index, taut_kernel *kernel, int number,
                            const taut_point *s)
{
    const int *words = index->words.at;
    const taut_top_record *top = (const void *)&words[index->top];
    taut_source_edge source_edge = taut_source_edge_of(index->domain, number);
    int axis = fabs(source_edge.to->y - source_edge.from->y) >
               fabs(source_edge.to->x - source_edge.from->x);
    taut_ball start = taut_point_ball(source_edge.from, axis);
    taut_ball parameter =
        taut_ball_divide(taut_ball_subtract(taut_point_ball(s, axis), start),
                         taut_ball_subtract(taut_point_ball(source_edge.to, axis), start));
    taut_interval range = {taut_below(parameter.middle - parameter.radius),
                           taut_above(parameter.middle + parameter.radius)};
    int subtree = taut_element(words, top->edges, taut_edge_count(index->domain), number);
    while (words[subtree] == TAUT_RECORD_EVENT_NODE) {
        const taut_event_node_record *event_node = (const void *)&words[subtree];
        __builtin_prefetch(&words[event_node->children[0]]);
        __builtin_prefetch(&words[event_node->children[1]]);
        int side = (range.low > taut_unpack(event_node->bounds[1])) -
                   (range.high < taut_unpack(event_node->bounds[0]));
        if (side != 0 && kernel->filters) {
            kernel->decided.doubles++;
            subtree = event_node->children[side > 0];
            continue;
        }
        side = event_node->parameter
                   ? compare_exactly(index, kernel, &source_edge, s, event_node->parameter)
                   : side;
        subtree = side ? event_node->children[side > 0] : event_node->map_type;
    }
    return subtree;
}

static taut_arc arc_of(const int *words, const taut_arc_record *record)
{
    taut_arc arc = {.error = taut_unpack(record->error)};
    for (int at = record->terms; at && arc.count < TAUT_ARC_TERMS; arc.count++) {
        const taut_arc_term_record *term = (const void *)&words[at];
        for (int v = 0; v < 2; v++)
            arc.at[v][arc.count] = taut_unpack(term->at[v]);
        at = term->next;
    }
    return arc;
}

/* The terms of an arc are stored just before it. */
static void prefetch_arcs(const int *words, int arcs)
{
    enum { WORDS_IN_LINE = 16, LINES = 3 };
    while (arcs) {
        const taut_arcs_record *list = (const void *)&words[arcs];
        for (int i = 0; i <= LINES; i++)
            __builtin_prefetch(&words[FLINT_MAX(0, list->arc + 4 - i * WORDS_IN_LINE)]);
        arcs = list->next;
    }
}

/* The number of the cell, or 0. */
static int cell_in_box(const int *words, taut_kernel *kernel, const taut_box_record *box,
                       const taut_ball s[2])
{
    const double reference[] = {taut_unpack(box->reference[0]), taut_unpack(box->reference[1])};
    int cell = box->cell;
    prefetch_arcs(words, box->arcs);
    for (int at = box->arcs; at; kernel->decided.doubles++) {
        const taut_arcs_record *list = (const void *)&words[at];
        const taut_arc_record *record = (const void *)&words[list->arc];
        taut_arc arc = arc_of(words, record);
        int parity = taut_arc_parity(&arc, reference, s);
        if (parity < 0)
            return 0;
        cell ^= parity * record->cells;
        at = list->next;
    }
    return cell;
}

/* A level may be the side of a tile, rounded once. */
static int map_type_inside(const taut_index *index, taut_kernel *kernel, const taut_point *s)
{
    const int *words = index->words.at;
    const taut_cells_record *cells =
        (const void *)&words[((const taut_top_record *)&words[index->top])->cells];
    if (*(const int *)cells != TAUT_RECORD_CELLS)
        return 0;
    taut_ball at[2];
    for (int v = 0; v < 2; v++)
        at[v] = taut_ball_add(taut_ball_multiply(taut_point_ball(s, v), index->scale),
                              index->offsets[v]);
    int subtree = cells->kd_tree;
    for (; words[subtree] == TAUT_RECORD_KD_NODE; kernel->decided.doubles++) {
        const taut_kd_node_record *node = (const void *)&words[subtree];
        int side = taut_ball_sign(taut_ball_subtract(
            at[node->axis != 0], taut_ball_rounded(taut_unpack(node->level), 0)));
        subtree = side ? node->children[side > 0] : 0;
    }
    int cell = words[subtree] == TAUT_RECORD_BOX
                   ? cell_in_box(words, kernel, (const void *)&words[subtree], at)
                   : 0;
    return cell > 0 && cell < cells->count
               ? taut_element(words, cells->map_types, cells->count, cell)
               : 0;
}

int taut_index_map_type(const taut_index *index, taut_kernel *kernel, const taut_site *s)
{
    const taut_domain *domain = index->domain;
    const taut_top_record *top = (const void *)&index->words.at[index->top];
    int vertex = taut_site_vertex(domain, s), obstacle_edge = taut_site_obstacle_edge(domain, s);
    int map_type =
        vertex >= 0
            ? taut_element(index->words.at, top->vertices, taut_vertex_count(domain), vertex)
        : obstacle_edge >= 0
            ? map_type_on_edge(index, kernel, domain->edges[obstacle_edge].number, s->point)
            : map_type_inside(index, kernel, s->point);
    return index->words.at[map_type] == TAUT_RECORD_MAP_TYPE ? map_type : 0;
}
