/* A filter in front of the maps, for two ends inside the domain. Unless s sees t,
 *
 *   d(s, t) = min |su| + d(u, v) + |vt|
 *
 * over the anchors u that s sees and v that t sees (Wang, Section 2). The paper's index avoids that
 * minimum over O(n^2) pairs, but for a small domain it costs less than the reads from memory that
 * two point locations take.
 *
 * A shortest path is one sequence of nodes of the reduced visibility graph (paths/graph.h), and is
 * tangent to the obstacle at each. The triangular expansion of a node covers all that it sees along
 * tangents by visibility triangles, each between two rays and an obstacle edge. So s lies in a
 * closed triangle of its anchor. A grid over the domain lists for each box the triangles that may
 * meet it; those that hold all of it need no test. A table has bounds on the distance between any
 * two nodes in the graph, and the node before the second if the bounds leave only one.
 *
 * So the anchors of every shortest path are among the listed pairs, and a pair whose triangles are
 * proved to hold s and t is a real path. If its upper bound is below the lower bounds of all other
 * pairs, and the table has one way between its anchors, it is the only shortest path. Otherwise the
 * maps decide.
 *
 * A query takes one walk, and k^2 additions for k listed anchors. All of it follows from the domain
 * in O(n^3) time, so it is made when an index is loaded, and is not in the file. */
#ifndef TAUT_ORACLE_INDEX_ANCHORS_H
#define TAUT_ORACLE_INDEX_ANCHORS_H

#include "filters/interval.h"
#include "oracle/paths/path_dag.h"

/* A domain with more vertices has no such filter, and a box with more triangles has an empty list.
 * So it adds O(1) to a query. */
enum { TAUT_MOST_ANCHORS = UINT8_MAX, TAUT_LONGEST_ANCHOR_LIST = 128, TAUT_ANCHOR_GRID = 64 };

/* A box reaches past its place in the grid by this share of its side. */
#define TAUT_ANCHOR_BOX_MARGIN 0x1p-10

/* A visibility triangle. It is left of each of three lines through two vertices; the first starts
 * at its anchor. */
typedef struct {
    uint8_t lines[3][2];
} taut_visibility_triangle;

typedef struct {
    int first;           /* in lists */
    uint8_t whole, part; /* so many anchors that see all of it, and then so many triangles */
} taut_anchor_box;

typedef struct {
    double low[2], boxes_per_unit[2];
    taut_anchor_box boxes[TAUT_ANCHOR_GRID][TAUT_ANCHOR_GRID];
    TAUT_ARRAY(uint8_t) lists;
    /* By u n + v. The bounds are infinite if there is no path, and before is TAUT_MOST_ANCHORS if
     * it is not proved. */
    double *lows, *highs;
    uint8_t *before;
} taut_anchor_lists;

/* anchors_build.c: NULL if the domain has too many vertices, or is too large for doubles. */
taut_anchor_lists *taut_anchor_lists_new(taut_kernel *kernel, const taut_domain *domain);
void taut_anchor_lists_free(taut_anchor_lists *anchors);

/* Adds the nodes of the only shortest path between two sites, which are connected and not on the
 * boundary. If it proves none, it adds nothing and returns false. */
bool taut_path_by_anchors(taut_path_dag *dag, taut_kernel *kernel, const taut_anchor_lists *anchors,
                          const taut_site *s, const taut_site *t);

#endif
