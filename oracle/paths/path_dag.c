#include "oracle/paths/path_dag.h"

#include "exact/support/invariant.h"
#include "exact/support/sort.h"
#include "filters/length.h"
#include "filters/long_length.h"
#include "filters/predicates.h"

void taut_dag_init(taut_path_dag *dag, const taut_domain *domain)
{
    static const taut_path_dag empty = {.s.W = 1, .t.W = 1};
    *dag = empty;
    dag->domain = domain;
}

static void clear_nodes(taut_path_dag *dag)
{
    for (int i = 0; i < dag->nodes.count; i++)
        fmpz_clear(&dag->nodes.at[i].path_count);
    TAUT_RELEASE(&dag->nodes);
    TAUT_RELEASE(&dag->previous);
}

void taut_dag_clear(taut_path_dag *dag)
{
    clear_nodes(dag);
    taut_point_clear(&dag->s);
    taut_point_clear(&dag->t);
}

static int by_vertex(void *data, int a, int b)
{
    const taut_path_dag *dag = data;
    return dag->nodes.at[a].vertex - dag->nodes.at[b].vertex;
}

void taut_dag_sort_nodes(taut_path_dag *dag, taut_ints *nodes)
{
    taut_sort(nodes->at, nodes->count, by_vertex, dag);
}

int taut_dag_add_node(taut_path_dag *dag, int vertex, const int *previous, int count)
{
    taut_dag_node *node = TAUT_EXTEND(&dag->nodes);
    *node = (taut_dag_node){vertex, {dag->previous.count, count}, vertex == TAUT_SOURCE};
    for (int i = 0; i < count; i++) {
        TAUT_INVARIANT(previous[i] < dag->nodes.count - 1); /* the order is topological */
        const fmpz *count_before = &dag->nodes.at[previous[i]].path_count;
        TAUT_PUSH(&dag->previous, previous[i]);
        if (i == 0)
            fmpz_init_set(&node->path_count, count_before);
        else
            fmpz_add(&node->path_count, &node->path_count, count_before);
    }
    return dag->nodes.count - 1;
}

/* Node i becomes node last - i, and the nodes after it come before it. */
static void reverse_with_ties(taut_path_dag *dag)
{
    int last = dag->nodes.count - 1;
    taut_path_dag old = *dag;
    taut_ints *after = TAUT_NEW(taut_ints, last + 1);
    for (int i = 1; i <= last; i++)
        for (int j = 0; j < old.nodes.at[i].predecessors.count; j++)
            TAUT_PUSH(&after[old.previous.at[old.nodes.at[i].predecessors.first + j]], last - i);
    *dag = (taut_path_dag){.domain = old.domain, .s = old.s, .t = old.t};
    for (int i = last; i >= 0; i--) {
        taut_dag_sort_nodes(dag, &after[i]);
        taut_dag_add_node(dag,
                          i == last ? TAUT_SOURCE
                          : i       ? old.nodes.at[i].vertex
                                    : TAUT_TARGET,
                          after[i].at, after[i].count);
        TAUT_RELEASE(&after[i]);
    }
    free(after);
    clear_nodes(&old);
}

void taut_dag_reverse(taut_path_dag *dag)
{
    if (taut_dag_ties(dag) > 1) {
        reverse_with_ties(dag);
        return;
    }
    for (int i = 1, j = dag->nodes.count - 2; i < j; i++, j--) {
        int kept = dag->nodes.at[i].vertex;
        dag->nodes.at[i].vertex = dag->nodes.at[j].vertex;
        dag->nodes.at[j].vertex = kept;
    }
}

uint64_t taut_dag_ties(const taut_path_dag *dag)
{
    if (!taut_dag_exists(dag))
        return 0;
    const fmpz *ties = &TAUT_LAST(&dag->nodes).path_count;
    return fmpz_abs_fits_ui(ties) ? fmpz_get_ui(ties) : UINT64_MAX;
}

static const taut_point *point_of(const taut_path_dag *dag, int node)
{
    int vertex = dag->nodes.at[node].vertex;
    if (vertex < 0)
        return vertex == TAUT_SOURCE ? &dag->s : &dag->t;
    return taut_vertex_point(dag->domain, vertex);
}

/* The node before one on the path of rank *tie, which becomes that path's rank there. */
static int predecessor_on_path(const taut_path_dag *dag, int node, fmpz_t tie)
{
    const int *previous = dag->previous.at + dag->nodes.at[node].predecessors.first;
    for (; fmpz_cmp(tie, &dag->nodes.at[*previous].path_count) >= 0; previous++)
        fmpz_sub(tie, tie, &dag->nodes.at[*previous].path_count);
    return *previous;
}

void taut_dag_trace(taut_points *points, taut_kernel *kernel, const taut_path_dag *dag,
                    uint64_t tie)
{
    fmpz_t rank;
    fmpz_init_set_ui(rank, (ulong)tie);
    taut_ints nodes = {0};
    TAUT_PUSH(&nodes, dag->nodes.count - 1);
    while (TAUT_LAST(&nodes) != 0)
        TAUT_PUSH(&nodes, predecessor_on_path(dag, TAUT_LAST(&nodes), rank));

    TAUT_RESERVE(points, points->count + nodes.count);
    for (int i = nodes.count - 1; i >= 0; i--) {
        const taut_point *here = point_of(dag, nodes.at[i]);
        if (i == 0 || i == nodes.count - 1 ||
            taut_orient(kernel, point_of(dag, nodes.at[i + 1]), here,
                        point_of(dag, nodes.at[i - 1])) != 0)
            taut_points_add(points, here);
    }
    TAUT_RELEASE(&nodes);
    fmpz_clear(rank);
}

/* From each last node, back along the line to the target for as long as some path goes straight. */
void taut_dag_roots(taut_points *roots, taut_kernel *kernel, const taut_path_dag *dag)
{
    taut_run last = TAUT_LAST(&dag->nodes).predecessors;
    for (int i = 0; i < last.count; i++) {
        for (int node = dag->previous.at[last.first + i], straight; node >= 0; node = straight) {
            taut_run before = dag->nodes.at[node].predecessors;
            straight = -1;
            for (int j = before.first; j < before.first + before.count; j++)
                if (taut_orient(kernel, point_of(dag, dag->previous.at[j]), point_of(dag, node),
                                &dag->t) == 0)
                    straight = dag->previous.at[j];
            if (straight < 0 || before.count > 1)
                taut_points_add(roots, point_of(dag, node));
        }
    }
}

bool taut_dag_round_length(double *nearest, const taut_path_dag *dag)
{
    taut_long_length length = {0};
    for (int node = dag->nodes.count - 1, before; node > 0; node = before) {
        before = dag->previous.at[dag->nodes.at[node].predecessors.first];
        taut_long_length_add(&length, point_of(dag, before), point_of(dag, node));
    }
    return taut_long_length_round(nearest, &length, &dag->domain->frame.scale);
}

void taut_add_polyline(taut_sqrt_sum *sum, int sign, const taut_points *points)
{
    TAUT_RESERVE(sum, sum->count + points->count);
    for (int i = 1; i < points->count; i++)
        taut_add_distance(sum, sign, &points->at[i - 1], &points->at[i]);
}
