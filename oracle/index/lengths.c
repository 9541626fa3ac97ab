/* Exact comparison of the lengths of paths in the index's DAG, for the source of one query.
 * Intervals decide most; the rest are signs of sums of square roots. */
#include "oracle/index/index.h"

/* A DAG node is stored after its predecessors, so stepping back from the later of two finds where
 * their paths separate. */
static void add_difference(taut_sqrt_sum *sum, const taut_lengths *lengths, int a, int b)
{
    const taut_lookup *l = (const taut_lookup *)lengths;
    while (a != b) {
        int *later = a > b ? &a : &b;
        const taut_dag_node_record *dag_node = taut_record_at(l, *later);
        int before =
            dag_node->predecessors
                ? ((const taut_predecessors_record *)taut_record_at(l, dag_node->predecessors))
                      ->dag_node
                : 0;
        if (before)
            taut_add_distance(sum, a > b ? 1 : -1, taut_lookup_node_point(l, before),
                              taut_lookup_node_point(l, *later));
        *later = before;
    }
}

const taut_lengths taut_lookup_lengths = {add_difference, NULL};

int taut_compare_through(const taut_lookup *l, int a, int b)
{
    int sign;
    if (taut_intervals_decide(&sign, l->kernel, taut_bounds_through(l, a),
                              taut_bounds_through(l, b)))
        return sign;
    taut_sqrt_sum difference = {0};
    add_difference(&difference, &l->lengths, a, b);
    taut_add_distance(&difference, 1, taut_lookup_node_point(l, a), l->t);
    taut_add_distance(&difference, -1, taut_lookup_node_point(l, b), l->t);
    sign = taut_sqrt_sum_sign(l->kernel, &difference);
    taut_sqrt_sum_clear(&difference);
    return sign;
}
