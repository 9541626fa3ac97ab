/* The path DAG: all shortest paths from s to t, as a directed acyclic graph in the domain's frame.
 * Not in the paper, whose fourth assumption of general position forbids ties between vertices
 * (Wang, Section 2).
 *
 * Its nodes are s, t and the obstacle vertices on those paths, in topological order, and each path
 * is one sequence of nodes. So count(s) = 1, and count(v) is the sum of count(u) over the
 * predecessors u of v. The paths may be exponentially many, but the counts give the i-th without
 * listing the others. */
#ifndef TAUT_ORACLE_PATHS_PATH_DAG_H
#define TAUT_ORACLE_PATHS_PATH_DAG_H

#include "oracle/domain/locate.h"

enum { TAUT_SOURCE = -1, TAUT_TARGET = -2 };

typedef struct {
    int vertex;            /* or one of the two ends */
    taut_run predecessors; /* in previous: the nodes before it, by rising vertex */
    fmpz path_count;       /* how many shortest paths reach it */
} taut_dag_node;

/* The source is the first node and the target the last. There are none if there is no path. */
typedef struct {
    const taut_domain *domain;
    taut_point s, t;
    TAUT_ARRAY(taut_dag_node) nodes;
    taut_ints previous;
} taut_path_dag;

void taut_dag_init(taut_path_dag *dag, const taut_domain *domain);
void taut_dag_clear(taut_path_dag *dag);

void taut_dag_sort_nodes(taut_path_dag *dag, taut_ints *nodes);
/* Appends a node that is reached from earlier ones, sorted by vertex, and returns its number. */
int taut_dag_add_node(taut_path_dag *dag, int vertex, const int *previous, int count);

/* Turns the nodes round, for a DAG that was found from t to s. */
void taut_dag_reverse(taut_path_dag *dag);

static inline bool taut_dag_exists(const taut_path_dag *dag)
{
    return dag->nodes.count > 0;
}

/* How many shortest paths there are, up to UINT64_MAX. */
uint64_t taut_dag_ties(const taut_path_dag *dag);

/* Appends the ends and bends of one of the tied paths. They are ordered by their last node, then by
 * the one before, and so on. */
void taut_dag_trace(taut_points *points, taut_kernel *kernel, const taut_path_dag *dag,
                    uint64_t tie);

/* Appends the roots of t: the last bend of each path, or the source if it has none. */
void taut_dag_roots(taut_points *roots, taut_kernel *kernel, const taut_path_dag *dag);

/* Whether a filter proves the double nearest to its length, in the user's units. */
bool taut_dag_round_length(double *nearest, const taut_path_dag *dag);

/* sum += sign times the length of a polyline, in the frame. */
void taut_add_polyline(taut_sqrt_sum *sum, int sign, const taut_points *points);

#endif
