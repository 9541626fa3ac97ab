#include "oracle/map/faces.h"

#include "exact/support/sort.h"

typedef struct {
    taut_kernel *kernel;
    const taut_tree *tree;
    TAUT_ARRAY(taut_dart) darts; /* in pairs of twins, not yet sorted */
    int *leaving, *entering;     /* by generator: the pairs on its two obstacle edges */
    const taut_point *centre, *first;
} builder;

static int add_pair(builder *b, int from, int to, int obstacle_edge)
{
    int first = b->darts.count;
    TAUT_PUSH(&b->darts, (taut_dart){from, to, first + 1, -1, 0, obstacle_edge, -1, -1, {0, 0}});
    TAUT_PUSH(&b->darts, (taut_dart){to, from, first, -1, 0, obstacle_edge, -1, -1, {0, 0}});
    if (obstacle_edge >= 0)
        b->leaving[from] = b->entering[to] = first;
    return first;
}

/* A source inside an edge cuts it in two. */
static void add_obstacle_edges(builder *b)
{
    const taut_tree *tree = b->tree;
    const taut_domain *domain = tree->domain;
    int cut = taut_site_obstacle_edge(domain, &tree->site);
    for (int edge = 0; edge < taut_edge_count(domain); edge++) {
        if (tree->node_of[edge] < 0)
            continue;
        if (edge == cut)
            add_pair(b, edge, taut_source_generator(tree), edge);
        add_pair(b, edge == cut ? taut_source_generator(tree) : edge, domain->edges[edge].next,
                 edge);
    }
}

static void add_links(builder *b)
{
    for (int i = 0; i < b->tree->links.count; i++) {
        int from = b->tree->links.at[i].from.generator, to = b->tree->links.at[i].to, dart;
        if (b->leaving[from] >= 0 && b->leaving[from] == b->entering[to])
            dart = b->leaving[from];
        else if (b->leaving[to] >= 0 && b->leaving[to] == b->entering[from])
            dart = b->leaving[to] + 1;
        else
            dart = add_pair(b, from, to, -1);
        /* NOLINTNEXTLINE(clang-analyzer-core.NullDereference): each branch has a dart. */
        b->darts.at[dart].link = b->darts.at[dart ^ 1].link = i;
        b->darts.at[dart].slope = 1;
        b->darts.at[dart ^ 1].slope = -1;
    }
}

/* No two darts of a generator have one direction, so one on the first's line is opposite to it. */
int taut_compare_darts(taut_kernel *kernel, const taut_point *centre, const taut_point *first,
                       const taut_point *p, const taut_point *q)
{
    int halves =
        (taut_orient(kernel, centre, first, p) <= 0) - (taut_orient(kernel, centre, first, q) <= 0);
    return halves ? halves : -taut_orient(kernel, centre, p, q);
}

static int by_angle(void *data, int i, int j)
{
    const builder *b = data;
    return taut_compare_darts(b->kernel, b->centre, b->first,
                              taut_generator_point(b->tree, b->darts.at[i].to),
                              taut_generator_point(b->tree, b->darts.at[j].to));
}

static void move_to(int *darts, int position, int dart)
{
    int at = 0;
    while (darts[at] != dart)
        at++;
    darts[at] = darts[position];
    darts[position] = dart;
}

/* A wedge's obstacle edges are its first and last darts. Round a source in the interior, the first
 * is the one to the least vertex. */
static void sort_generator(builder *b, int generator, int *darts, int count)
{
    int first = b->leaving[generator];
    if (first >= 0) {
        move_to(darts, --count, b->entering[generator] + 1);
    } else {
        first = darts[0];
        for (int i = 1; i < count; i++)
            first = b->darts.at[darts[i]].to < b->darts.at[first].to ? darts[i] : first;
    }
    move_to(darts, 0, first);
    if (count <= 2)
        return;
    b->centre = taut_generator_point(b->tree, generator);
    b->first = taut_generator_point(b->tree, b->darts.at[first].to);
    taut_sort(darts + 1, count - 1, by_angle, b);
}

static void arrange(taut_faces *faces, builder *b, int generators)
{
    int count = b->darts.count, *order = TAUT_NEW(int, count), *position = TAUT_NEW(int, count);
    for (int i = 0; i < count; i++)
        faces->of_generator[b->darts.at[i].from].count++;
    for (int generator = 0, first = 0; generator < generators; generator++) {
        faces->of_generator[generator].first = first;
        first += faces->of_generator[generator].count;
        faces->of_generator[generator].count = 0;
    }
    for (int i = 0; i < count; i++) {
        taut_run *around = &faces->of_generator[b->darts.at[i].from];
        order[around->first + around->count++] = i;
    }
    for (int generator = 0; generator < generators; generator++)
        if (faces->of_generator[generator].count > 0)
            sort_generator(b, generator, order + faces->of_generator[generator].first,
                           faces->of_generator[generator].count);
    for (int i = 0; i < count; i++)
        position[order[i]] = i;
    TAUT_RESERVE(&faces->darts, count);
    for (int i = 0; i < count; i++) {
        TAUT_PUSH(&faces->darts, b->darts.at[order[i]]);
        faces->darts.at[i].twin = position[order[i] ^ 1];
    }
    free(order);
    free(position);
}

void taut_faces_init(taut_faces *faces, taut_kernel *kernel, const taut_tree *tree)
{
    int generators = taut_source_generator(tree) + 1;
    builder b = {.kernel = kernel,
                 .tree = tree,
                 .leaving = taut_filled(generators, -1),
                 .entering = taut_filled(generators, -1)};
    *faces = (taut_faces){.of_generator = TAUT_NEW(taut_run, generators)};
    TAUT_RESERVE(&b.darts, 2 * (generators + tree->links.count));
    add_obstacle_edges(&b);
    add_links(&b);
    arrange(faces, &b, generators);
    TAUT_RELEASE(&b.darts);
    free(b.leaving);
    free(b.entering);
}

void taut_faces_clear(taut_faces *faces)
{
    TAUT_RELEASE(&faces->darts);
    free(faces->of_generator);
}
