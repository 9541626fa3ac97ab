#include "oracle/paths/path_dag.h"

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

static void clear_stops(taut_path_dag *dag)
{
    for (int i = 0; i < dag->nodes.count; i++)
        fmpz_clear(&dag->nodes.at[i].path_count);
    TAUT_RELEASE(&dag->nodes);
    TAUT_RELEASE(&dag->previous);
}

void taut_dag_clear(taut_path_dag *dag)
{
    clear_stops(dag);
    taut_point_clear(&dag->s);
    taut_point_clear(&dag->t);
}

static int by_vertex(void *data, int a, int b)
{
    const taut_path_dag *dag = data;
    return dag->nodes.at[a].vertex - dag->nodes.at[b].vertex;
}

void taut_dag_sort_nodes(taut_path_dag *dag, taut_ints *stops)
{
    taut_sort(stops->at, stops->count, by_vertex, dag);
}

int taut_dag_add_node(taut_path_dag *dag, int vertex, const int *previous, int count)
{
    taut_dag_node *stop = TAUT_EXTEND(&dag->nodes);
    *stop = (taut_dag_node){vertex, {dag->previous.count, count}, vertex == TAUT_SOURCE};
    for (int i = 0; i < count; i++) {
        const fmpz *ways = &dag->nodes.at[previous[i]].path_count;
        TAUT_PUSH(&dag->previous, previous[i]);
        if (i == 0)
            fmpz_init_set(&stop->path_count, ways);
        else
            fmpz_add(&stop->path_count, &stop->path_count, ways);
    }
    return dag->nodes.count - 1;
}

/* Stop i becomes stop last - i, and the stops after it come before it. */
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
    clear_stops(&old);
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

static const taut_point *point_of(const taut_path_dag *dag, int stop)
{
    int vertex = dag->nodes.at[stop].vertex;
    if (vertex < 0)
        return vertex == TAUT_SOURCE ? &dag->s : &dag->t;
    return taut_vertex_point(dag->domain, vertex);
}

/* The stop before one on the path of rank *tie, which becomes that path's rank there. */
static int step_back(const taut_path_dag *dag, int stop, fmpz_t tie)
{
    const int *previous = dag->previous.at + dag->nodes.at[stop].predecessors.first;
    for (; fmpz_cmp(tie, &dag->nodes.at[*previous].path_count) >= 0; previous++)
        fmpz_sub(tie, tie, &dag->nodes.at[*previous].path_count);
    return *previous;
}

void taut_dag_trace(taut_points *points, taut_kernel *kernel, const taut_path_dag *dag,
                    uint64_t tie)
{
    fmpz_t rank;
    fmpz_init_set_ui(rank, (ulong)tie);
    taut_ints stops = {0};
    TAUT_PUSH(&stops, dag->nodes.count - 1);
    while (TAUT_LAST(&stops) != 0)
        TAUT_PUSH(&stops, step_back(dag, TAUT_LAST(&stops), rank));

    TAUT_RESERVE(points, points->count + stops.count);
    for (int i = stops.count - 1; i >= 0; i--) {
        const taut_point *here = point_of(dag, stops.at[i]);
        if (i == 0 || i == stops.count - 1 ||
            taut_orient(kernel, point_of(dag, stops.at[i + 1]), here,
                        point_of(dag, stops.at[i - 1])) != 0)
            taut_points_add(points, here);
    }
    TAUT_RELEASE(&stops);
    fmpz_clear(rank);
}

/* From each last stop, back along the line to the target for as long as some path goes straight. */
void taut_dag_roots(taut_points *roots, taut_kernel *kernel, const taut_path_dag *dag)
{
    taut_run last = TAUT_LAST(&dag->nodes).predecessors;
    for (int i = 0; i < last.count; i++) {
        for (int stop = dag->previous.at[last.first + i], straight; stop >= 0; stop = straight) {
            taut_run steps = dag->nodes.at[stop].predecessors;
            straight = -1;
            for (int j = steps.first; j < steps.first + steps.count; j++)
                if (taut_orient(kernel, point_of(dag, dag->previous.at[j]), point_of(dag, stop),
                                &dag->t) == 0)
                    straight = dag->previous.at[j];
            if (straight < 0 || steps.count > 1)
                taut_points_add(roots, point_of(dag, stop));
        }
    }
}

bool taut_dag_round_length(double *nearest, const taut_path_dag *dag)
{
    taut_long_length length = {0};
    for (int stop = dag->nodes.count - 1, before; stop > 0; stop = before) {
        before = dag->previous.at[dag->nodes.at[stop].predecessors.first];
        taut_long_length_add(&length, point_of(dag, before), point_of(dag, stop));
    }
    return taut_long_length_round(nearest, &length, &dag->domain->frame.scale);
}

void taut_add_polyline(taut_sqrt_sum *sum, int sign, const taut_points *points)
{
    TAUT_RESERVE(sum, sum->count + points->count);
    for (int i = 1; i < points->count; i++)
        taut_add_distance(sum, sign, &points->at[i - 1], &points->at[i]);
}
