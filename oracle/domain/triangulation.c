/* Between two neighbouring segments on the sweep line lies a gap, with a chain of vertices from the
 * left end of the one to that of the other. All that is to the left of the chain is triangulated,
 * and the chain bulges to the right. So a new vertex sees consecutive edges of the chain, and cuts
 * off one triangle for each.
 *
 *   o------------------  upper segment
 *    \
 *     o  rightmost     v
 *    /
 *   o------------------  lower segment
 */
#include "oracle/domain/triangulation.h"

#include "exact/support/invariant.h"
#include "filters/predicates.h"
#include "oracle/domain/sweep_line.h"

enum { DOWN, UP };

typedef struct {
    int vertex;
    int neighbour[2];
} chain_node;

/* The chain runs from the left end of the lower segment to that of the upper one. */
typedef struct {
    int end[2];
    int rightmost;
} gap;

typedef struct {
    taut_triangulation *out;
    taut_kernel *kernel;
    const taut_point *points;
    const taut_segment *segments;
    taut_sweep_line line;
    TAUT_ARRAY(chain_node) nodes;
    gap *gaps; /* the one above segment i is at i + 1 */
    int vertex;
} sweep;

static int left_end(const taut_segment *segment)
{
    return FLINT_MIN(segment->from, segment->to);
}

static int right_end(const taut_segment *segment)
{
    return FLINT_MAX(segment->from, segment->to);
}

static int new_node(sweep *s, int vertex, int down, int up)
{
    TAUT_PUSH(&s->nodes, (chain_node){vertex, {down, up}});
    return s->nodes.count - 1;
}

static void add_triangle(sweep *s, int a, int b, int c)
{
    TAUT_PUSH(s->out, (taut_half_edge){a, -1, -1, -1});
    TAUT_PUSH(s->out, (taut_half_edge){b, -1, -1, -1});
    TAUT_PUSH(s->out, (taut_half_edge){c, -1, -1, -1});
}

/* Puts the vertex at one end of a chain, and cuts off the nodes that it sees. */
static void extend_chain(sweep *s, gap *chain, int end)
{
    int last = chain->end[end];
    for (int inner; (inner = s->nodes.at[last].neighbour[!end]) >= 0; last = inner) {
        int upper = s->nodes.at[end == UP ? last : inner].vertex;
        int lower = s->nodes.at[end == UP ? inner : last].vertex;
        if (taut_orient(s->kernel, &s->points[upper], &s->points[lower], &s->points[s->vertex]) <=
            0)
            break;
        add_triangle(s, upper, lower, s->vertex);
    }
    int added = end == UP ? new_node(s, s->vertex, last, -1) : new_node(s, s->vertex, -1, last);
    s->nodes.at[last].neighbour[end] = added;
    chain->end[end] = chain->rightmost = added;
}

/* A vertex inside a gap sees the rightmost node. Returns the gap above that node. */
static gap split_chain(sweep *s, gap *chain)
{
    int cut = chain->rightmost;
    chain_node node = s->nodes.at[cut];
    int copy = new_node(s, node.vertex, -1, node.neighbour[UP]);
    gap upper = {{copy, node.neighbour[UP] >= 0 ? chain->end[UP] : copy}, copy};
    if (node.neighbour[UP] >= 0)
        s->nodes.at[node.neighbour[UP]].neighbour[DOWN] = copy;
    s->nodes.at[cut].neighbour[UP] = -1;
    chain->end[UP] = cut;
    return upper;
}

/* Both chains end at the vertex, and the upper one has more nodes. */
static void join_chains(sweep *s, gap *lower, const gap *upper)
{
    int second = s->nodes.at[upper->end[DOWN]].neighbour[UP];
    s->nodes.at[lower->end[UP]].neighbour[UP] = second;
    s->nodes.at[second].neighbour[DOWN] = lower->end[UP];
    lower->end[UP] = upper->end[UP];
}

static bool is_below_vertex(void *data, int segment)
{
    sweep *s = data;
    const taut_segment *tested = &s->segments[segment];
    return taut_orient(s->kernel, &s->points[left_end(tested)], &s->points[right_end(tested)],
                       &s->points[s->vertex]) > 0;
}

static bool ends_here(const sweep *s, int segment)
{
    return segment >= 0 && right_end(&s->segments[segment]) == s->vertex;
}

static void pass_vertex(sweep *s, int ending, const taut_ints *starting)
{
    int below = ending >= 0 ? ending : taut_sweep_line_find(&s->line, is_below_vertex, s);
    while (ends_here(s, below))
        below = taut_sweep_line_below(&s->line, below);
    gap *lower = &s->gaps[below + 1];
    gap upper = ending >= 0 ? *lower : split_chain(s, lower);
    int above = taut_sweep_line_above(&s->line, below);
    for (int next; ends_here(s, above); above = next) {
        next = taut_sweep_line_above(&s->line, above);
        upper = s->gaps[above + 1];
        if (ends_here(s, next))
            extend_chain(s, &upper, UP); /* the vertex closes this gap */
    }
    extend_chain(s, lower, UP);
    extend_chain(s, &upper, DOWN);

    for (int i = 0; i + 1 < starting->count; i++) {
        int only = new_node(s, s->vertex, -1, -1);
        s->gaps[starting->at[i] + 1] = (gap){{only, only}, only};
    }
    if (starting->count > 0)
        s->gaps[TAUT_LAST(starting) + 1] = upper;
    else
        join_chains(s, lower, &upper);
    taut_sweep_line_splice(&s->line, below, above, starting->at, starting->count);
}

static taut_status cut_triangles(sweep *s, taut_context *limits, int vertices, int segments)
{
    int *ending = taut_filled(vertices, -1);
    for (int i = 0; i < segments; i++)
        ending[right_end(&s->segments[i])] = i;

    int bottom = new_node(s, vertices, -1, 1), top = new_node(s, vertices + 1, 0, -1);
    s->gaps[0] = (gap){{bottom, top}, top};
    taut_ints starting = {0};
    int next = 0;
    taut_status status = TAUT_OK;
    for (s->vertex = 0; status == TAUT_OK && s->vertex < vertices; s->vertex++) {
        starting.count = 0;
        for (; next < segments && left_end(&s->segments[next]) == s->vertex; next++)
            TAUT_PUSH(&starting, next);
        pass_vertex(s, ending[s->vertex], &starting);
        status = taut_step(limits);
    }
    if (status == TAUT_OK) {
        s->vertex = vertices + 2;
        extend_chain(s, &s->gaps[0], DOWN);
        s->vertex = vertices + 3;
        extend_chain(s, &s->gaps[0], UP);
    }
    TAUT_RELEASE(&starting);
    free(ending);
    return status;
}

/* Round each vertex in turn, a table from neighbour to half-edge finds the twins and the obstacle
 * edges. */
static taut_status connect(taut_triangulation *out, taut_context *limits,
                           const taut_closed_polylines *boundary)
{
    taut_half_edge *half_edges = out->at;
    int vertices = boundary->points.count + 4, segment = 0;
    int *first = taut_filled(vertices, -1), *towards = taut_filled(vertices, -1);
    int *next = TAUT_NEW(int, out->count);
    for (int h = 0; h < out->count; h++) {
        next[h] = first[half_edges[h].origin];
        first[half_edges[h].origin] = h;
    }
    taut_status status = TAUT_OK;
    for (int v = 0; status == TAUT_OK && v < vertices; v++) {
        status = taut_step(limits);
        for (int h = first[v]; h >= 0; h = next[h])
            towards[half_edges[taut_next(h)].origin] = h;
        for (int h = first[v]; h >= 0; h = next[h]) {
            int arriving = taut_previous(h), back = towards[half_edges[arriving].origin];
            if (back >= 0 && half_edges[back].origin == v) {
                half_edges[arriving].twin = back;
                half_edges[back].twin = arriving;
            }
        }
        for (; segment < boundary->segments.count; segment++) {
            const taut_segment *obstacle_edge = &boundary->segments.at[segment];
            if (left_end(obstacle_edge) != v)
                break;
            taut_half_edge *along = &half_edges[towards[right_end(obstacle_edge)]];
            along->obstacle_edge = half_edges[along->twin].obstacle_edge = segment;
        }
    }
    free(first);
    free(towards);
    free(next);
    return status;
}

taut_status taut_triangulate(taut_triangulation *out, taut_kernel *kernel, taut_context *limits,
                             const taut_closed_polylines *boundary)
{
    int vertices = boundary->points.count, segments = boundary->segments.count;
    sweep s = {.out = out,
               .kernel = kernel,
               .points = boundary->points.at,
               .segments = boundary->segments.at,
               .gaps = TAUT_NEW(gap, segments + 1)};
    taut_sweep_line_init(&s.line, segments);
    TAUT_RESERVE(out, 6 * vertices + 6);
    TAUT_RESERVE(&s.nodes, 3 * vertices);
    taut_status status = cut_triangles(&s, limits, vertices, segments);
    taut_sweep_line_clear(&s.line);
    TAUT_RELEASE(&s.nodes);
    free(s.gaps);
    /* By Euler's formula, n vertices inside a box make 2n + 2 triangles. */
    TAUT_INVARIANT(status != TAUT_OK || out->count == 3 * (2 * vertices + 2));
    return status == TAUT_OK ? connect(out, limits, boundary) : status;
}
