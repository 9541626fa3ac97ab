/* Locates s: among the events of its edge, or down the fences of the plane. */
#include "oracle/decomposition/decomposition.h"
#include "oracle/index/index.h"

static int compare_exactly(const taut_index *index, taut_kernel *kernel,
                           const taut_source_edge *source_edge, const taut_point *s, int fraction)
{
    fmpq share = {0, 1};
    taut_point event;
    taut_point_init(&event);
    taut_fraction_get(&share, index->words.at, fraction);
    taut_point_set_in_simplex(
        &event, &(taut_simplex_param){1, {source_edge->from, source_edge->to}, false}, &share);
    int sign =
        taut_compare(kernel, s, &event) * taut_compare(kernel, source_edge->to, source_edge->from);
    taut_point_clear(&event);
    fmpq_clear(&share);
    return sign;
}

static int form_on_edge(const taut_index *index, taut_kernel *kernel, int number,
                        const taut_point *s)
{
    const int *words = index->words.at;
    const taut_top_record *top = (const void *)&words[index->top];
    taut_source_edge source_edge = taut_source_edge_of(index->domain, number);
    int axis = fabs(source_edge.to->y - source_edge.from->y) >
               fabs(source_edge.to->x - source_edge.from->x);
    taut_ball start = taut_point_ball(source_edge.from, axis);
    taut_ball share =
        taut_ball_divide(taut_ball_subtract(taut_point_ball(s, axis), start),
                         taut_ball_subtract(taut_point_ball(source_edge.to, axis), start));
    double low = taut_below(share.middle - share.radius),
           high = taut_above(share.middle + share.radius);
    int part = taut_element(words, top->edges, taut_edge_count(index->domain), number);
    while (words[part] == TAUT_MARK) {
        const taut_mark_record *mark = (const void *)&words[part];
        __builtin_prefetch(&words[mark->parts[0]]);
        __builtin_prefetch(&words[mark->parts[1]]);
        int side = (low > taut_unpack(mark->bounds[1])) - (high < taut_unpack(mark->bounds[0]));
        if (side != 0 && kernel->filters) {
            kernel->decided.doubles++;
            part = mark->parts[side > 0];
            continue;
        }
        side = mark->share ? compare_exactly(index, kernel, &source_edge, s, mark->share) : side;
        part = side ? mark->parts[side > 0] : mark->form;
    }
    return part;
}

typedef struct {
    const taut_index *index;
    const taut_point *s;
    taut_ball place[2];
} probe;

/* Gives an infinite ball for an operand that is out of range. */
static taut_ball take_step(const probe *p, const taut_step_record *step, const taut_ball *values,
                           int count)
{
    static const taut_term_kind operations[] = {TAUT_TERM_SUM, TAUT_TERM_DIFFERENCE,
                                                TAUT_TERM_PRODUCT, TAUT_TERM_SQRT};
    unsigned a = (unsigned)step->a.low, b = (unsigned)step->b.low;
    if (step->operation == TAUT_STEP_NUMBER)
        return (taut_ball){taut_unpack(step->a), taut_unpack(step->b)};
    if (step->operation == TAUT_STEP_COORDINATE && a < 2)
        return p->place[a];
    if (step->operation == TAUT_STEP_REACH && a < (unsigned)taut_vertex_count(p->index->domain)) {
        taut_interval reach =
            taut_distance_bounds(p->s, taut_vertex_point(p->index->domain, (int)a));
        return taut_ball_multiply(p->index->scale, taut_ball_between(reach.low, reach.high));
    }
    if (step->operation < TAUT_STEP_SUM || step->operation > TAUT_STEP_SQRT ||
        FLINT_MAX(a, b) >= (unsigned)count)
        return (taut_ball){0, INFINITY};
    return taut_term_apply(operations[step->operation - TAUT_STEP_SUM], values[a], values[b]);
}

static bool passes(const probe *p, const taut_test_record *test)
{
    taut_ball values[TAUT_MOST_STEPS], last = {0, INFINITY};
    int count = 0, at = test->steps;
    for (; at && count < TAUT_MOST_STEPS; count++) {
        const taut_step_record *step = (const void *)&p->index->words.at[at];
        values[count] = last = take_step(p, step, values, count);
        at = step->next;
    }
    return !at && taut_ball_sign(last) == test->sign;
}

static int form_in_plane(const taut_index *index, taut_kernel *kernel, const taut_point *s)
{
    const int *words = index->words.at;
    probe p = {.index = index, .s = s};
    for (int v = 0; v < 2; v++)
        p.place[v] = taut_ball_add(taut_ball_multiply(taut_point_ball(s, v), index->scale),
                                   index->offsets[v]);
    int part = ((const taut_top_record *)&words[index->top])->plane;
    for (; words[part] == TAUT_FENCE; kernel->decided.doubles++) {
        const taut_fence_record *fence = (const void *)&words[part];
        int side = taut_ball_sign(taut_ball_subtract(p.place[fence->axis != 0],
                                                     (taut_ball){taut_unpack(fence->level), 0}));
        part = side ? fence->parts[side > 0] : 0;
    }
    while (part) {
        const taut_region_record *region = (const void *)&words[part];
        int test = region->tests;
        for (; test && (++kernel->decided.doubles, passes(&p, (const void *)&words[test]));)
            test = ((const taut_test_record *)&words[test])->next;
        if (!test)
            return region->form;
        part = region->next;
    }
    return 0;
}

int taut_index_form(const taut_index *index, taut_kernel *kernel, const taut_site *s)
{
    const taut_domain *domain = index->domain;
    const taut_top_record *top = (const void *)&index->words.at[index->top];
    int vertex = taut_site_vertex(domain, s), obstacle_edge = taut_site_obstacle_edge(domain, s);
    int form = vertex >= 0
                   ? taut_element(index->words.at, top->vertices, taut_vertex_count(domain), vertex)
               : obstacle_edge >= 0
                   ? form_on_edge(index, kernel, domain->edges[obstacle_edge].number, s->point)
                   : form_in_plane(index, kernel, s->point);
    return index->words.at[form] == TAUT_FORM ? form : 0;
}
