/* The labels of a search from one source, as in Dijkstra's algorithm. A label stands for a path:
 * its last vertex, and its parent, the label of the path without that vertex. Each node keeps its
 * shortest label so far, and all that tie with it.
 *
 * Two lengths are compared by their intervals of doubles. If those overlap, both paths are followed
 * back to their last common label, and the sign of the remaining sum of square roots is decided
 * exactly. So which is shorter is always proved. */
#ifndef TAUT_ORACLE_PATHS_LABELS_H
#define TAUT_ORACLE_PATHS_LABELS_H

#include "filters/expression.h"
#include "oracle/paths/path_dag.h"
#include "oracle/visibility/expansion.h"

typedef struct {
    taut_interval length;
    int vertex; /* or TAUT_SOURCE or TAUT_TARGET */
    int parent;
    taut_tangent_sector arrival;
    int next_tie; /* another label of the same node and length, or -1 */
    int rank;     /* -1 until taut_labels_order sets it */
} taut_label;

/* A zeroed one is ready to be reset. Label 0 is the source's. */
typedef struct {
    TAUT_ARRAY(taut_label) all;
    const taut_domain *domain;
    const taut_point *s, *t;
    taut_sqrt_sum difference;
} taut_labels;

void taut_labels_reset(taut_labels *labels, const taut_domain *domain, const taut_point *s,
                       const taut_point *t);
void taut_labels_clear(taut_labels *labels);

static inline const taut_point *taut_labels_point(const taut_labels *labels, int vertex)
{
    if (vertex < 0)
        return vertex == TAUT_SOURCE ? labels->s : labels->t;
    return taut_vertex_point(labels->domain, vertex);
}

/* sum += the length of label a less that of label b, without the start that they share, and
 * without the links at an end that is implicit. */
void taut_labels_add_difference(taut_sqrt_sum *sum, const taut_labels *labels, int a, int b);

/* The whole of that difference, for a label that need not be stored. */
int taut_labels_term(taut_expression *e, const taut_labels *labels, const taut_label *first,
                     int second);

/* The exact sign of the length of a label that is not stored, less that of one that is. */
int taut_labels_compare(taut_labels *labels, taut_kernel *kernel, const taut_label *first,
                        int second);

/* Compares a label with a node's best, or -1, and returns the sign of the difference. It is stored
 * as the new best if it is shorter, and as a tie if it is as long. */
static inline int taut_labels_offer(taut_labels *labels, taut_kernel *kernel, int *best,
                                    taut_label offered)
{
    int sign = -1;
    if (*best >= 0 &&
        !taut_intervals_decide(&sign, kernel, offered.length, labels->all.at[*best].length))
        sign = taut_labels_compare(labels, kernel, &offered, *best);
    if (sign > 0)
        return sign;
    if (sign == 0) {
        offered.next_tie = labels->all.at[*best].next_tie;
        labels->all.at[*best].next_tie = labels->all.count;
    } else {
        *best = labels->all.count;
    }
    TAUT_PUSH(&labels->all, offered);
    return sign;
}

/* Appends the labels that a best label depends on and then itself, each after the parents of all
 * its ties, and sets their ranks to their positions in the order. Those that have a rank are left
 * out. */
void taut_labels_order(taut_ints *order, taut_labels *labels, int label);

#endif
