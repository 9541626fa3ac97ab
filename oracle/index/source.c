/* Locates s, the first half of a query (Wang, Section 7): among the events of its obstacle edge, or
 * down the k-d tree of the domain. A rational event is compared exactly, and all else in balls of
 * doubles. If a ball does not decide, s gets no map type, so it never gets a wrong one. */
#include "oracle/decomposition/decomposition.h"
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

typedef struct {
    const taut_index *index;
    const taut_point *s;
    taut_ball coordinates[2];
} source_query;

/* Gives an infinite ball for an operand that is out of range. */
static taut_ball execute(const source_query *p, const taut_instruction_record *instruction,
                         const taut_ball *values, int count)
{
    static const taut_term_kind operations[] = {TAUT_TERM_SUM, TAUT_TERM_DIFFERENCE,
                                                TAUT_TERM_PRODUCT, TAUT_TERM_SQRT};
    unsigned a = (unsigned)instruction->a.low, b = (unsigned)instruction->b.low;
    if (instruction->operation == TAUT_OPERATION_NUMBER)
        return (taut_ball){taut_unpack(instruction->a), taut_unpack(instruction->b)};
    if (instruction->operation == TAUT_OPERATION_COORDINATE && a < 2)
        return p->coordinates[a];
    if (instruction->operation == TAUT_OPERATION_DISTANCE &&
        a < (unsigned)taut_vertex_count(p->index->domain)) {
        taut_interval distance =
            taut_distance_bounds(p->s, taut_vertex_point(p->index->domain, (int)a));
        return taut_ball_multiply(p->index->scale, taut_ball_between(distance.low, distance.high));
    }
    if (instruction->operation < TAUT_OPERATION_SUM ||
        instruction->operation > TAUT_OPERATION_SQRT || FLINT_MAX(a, b) >= (unsigned)count)
        return (taut_ball){0, INFINITY};
    return taut_term_apply(operations[instruction->operation - TAUT_OPERATION_SUM], values[a],
                           values[b]);
}

static bool passes(const source_query *p, const taut_sign_test_record *test)
{
    taut_ball values[TAUT_MOST_INSTRUCTIONS], last = {0, INFINITY};
    int count = 0, at = test->instructions;
    for (; at && count < TAUT_MOST_INSTRUCTIONS; count++) {
        const taut_instruction_record *instruction = (const void *)&p->index->words.at[at];
        values[count] = last = execute(p, instruction, values, count);
        at = instruction->next;
    }
    return !at && taut_ball_sign(last) == test->sign;
}

static int map_type_inside(const taut_index *index, taut_kernel *kernel, const taut_point *s)
{
    const int *words = index->words.at;
    source_query p = {.index = index, .s = s};
    for (int v = 0; v < 2; v++)
        p.coordinates[v] = taut_ball_add(taut_ball_multiply(taut_point_ball(s, v), index->scale),
                                         index->offsets[v]);
    int subtree = ((const taut_top_record *)&words[index->top])->kd_tree;
    for (; words[subtree] == TAUT_RECORD_KD_NODE; kernel->decided.doubles++) {
        const taut_kd_node_record *node = (const void *)&words[subtree];
        int side = taut_ball_sign(taut_ball_subtract(p.coordinates[node->axis != 0],
                                                     (taut_ball){taut_unpack(node->level), 0}));
        subtree = side ? node->children[side > 0] : 0;
    }
    while (subtree) {
        const taut_region_record *region = (const void *)&words[subtree];
        int test = region->tests;
        for (; test && (++kernel->decided.doubles, passes(&p, (const void *)&words[test]));)
            test = ((const taut_sign_test_record *)&words[test])->next;
        if (!test)
            return region->map_type;
        subtree = region->next;
    }
    return 0;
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
