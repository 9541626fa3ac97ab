#include "oracle/domain/sweep_line.h"

#include "exact/support/memory.h"
#include "exact/support/random.h"

void taut_sweep_line_init(taut_sweep_line *line, int segments)
{
    *line = (taut_sweep_line){TAUT_NEW(taut_sweep_node, segments), -1, -1, 0};
}

void taut_sweep_line_clear(taut_sweep_line *line)
{
    free(line->nodes);
}

/* Makes whatever points down at old point at node instead. */
static void adopt(taut_sweep_line *line, int parent, int old, int node)
{
    if (parent < 0)
        line->top = node;
    else
        line->nodes[parent].child[line->nodes[parent].child[1] == old] = node;
    if (node >= 0)
        line->nodes[node].parent = parent;
}

static void link_neighbours(taut_sweep_line *line, int below, int above)
{
    if (below >= 0)
        line->nodes[below].above = above;
    else
        line->lowest = above;
    if (above >= 0)
        line->nodes[above].below = below;
}

static void rotate_up(taut_sweep_line *line, int node)
{
    taut_sweep_node *nodes = line->nodes;
    int parent = nodes[node].parent, side = nodes[parent].child[1] == node;
    int inner = nodes[node].child[!side];
    adopt(line, nodes[parent].parent, parent, node);
    nodes[parent].child[side] = inner;
    if (inner >= 0)
        nodes[inner].parent = parent;
    nodes[node].child[!side] = parent;
    nodes[parent].parent = node;
}

/* Of two neighbours in a search tree, one has a free child on the side facing the other. */
static void insert_above(taut_sweep_line *line, int below, int node)
{
    taut_sweep_node *nodes = line->nodes;
    int above = taut_sweep_line_above(line, below);
    int side = below >= 0 && nodes[below].child[1] < 0, parent = side ? below : above;
    nodes[node] = (taut_sweep_node){
        .parent = parent, .child = {-1, -1}, .priority = taut_random(&line->random)};
    link_neighbours(line, below, node);
    link_neighbours(line, node, above);
    if (parent < 0)
        line->top = node;
    else
        nodes[parent].child[side] = node;
    while (nodes[node].parent >= 0 && nodes[nodes[node].parent].priority < nodes[node].priority)
        rotate_up(line, node);
}

static void remove_node(taut_sweep_line *line, int node)
{
    taut_sweep_node *nodes = line->nodes;
    const int *child = nodes[node].child;
    while (child[0] >= 0 && child[1] >= 0)
        rotate_up(line, child[nodes[child[1]].priority > nodes[child[0]].priority]);
    adopt(line, nodes[node].parent, node, child[child[0] < 0]);
    link_neighbours(line, nodes[node].below, nodes[node].above);
}

static void replace_node(taut_sweep_line *line, int old, int node)
{
    taut_sweep_node *nodes = line->nodes, replaced = nodes[old];
    nodes[node] = replaced;
    adopt(line, replaced.parent, old, node);
    for (int side = 0; side < 2; side++)
        if (replaced.child[side] >= 0)
            nodes[replaced.child[side]].parent = node;
    link_neighbours(line, replaced.below, node);
    link_neighbours(line, node, replaced.above);
}

void taut_sweep_line_splice(taut_sweep_line *line, int below, int above, const int *segments,
                            int count)
{
    int first = taut_sweep_line_above(line, below);
    if (count == 1 && first != above && line->nodes[first].above == above) {
        replace_node(line, first, segments[0]);
        return;
    }
    for (; first != above; first = taut_sweep_line_above(line, below))
        remove_node(line, first);
    for (int i = 0; i < count; below = segments[i++])
        insert_above(line, below, segments[i]);
}

int taut_sweep_line_find(const taut_sweep_line *line, bool (*is_below)(void *data, int segment),
                         void *data)
{
    int found = -1;
    for (int node = line->top; node >= 0;) {
        bool passes = is_below(data, node);
        if (passes)
            found = node;
        node = line->nodes[node].child[passes];
    }
    return found;
}
