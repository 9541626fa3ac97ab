/* A filter in front of the maps of an obstacle edge; it is not in the paper. For one triangle of
 * the domain, a shortlist has every root that may serve some target there from some source on the
 * edge, with the visibility cone in which it does. Within its cone and its map intervals an entry
 * is a real path, and the shortest path is among the entries. So one that doubles show to be
 * shorter than all the others is the shortest. Otherwise the search trees decide. */
#ifndef TAUT_ORACLE_INDEX_SHORTLIST_H
#define TAUT_ORACLE_INDEX_SHORTLIST_H

#include "oracle/base/bytes.h"
#include "oracle/map/tree.h"

/* A longer list is left empty, so the filter adds O(1) to a query. */
enum { TAUT_LONGEST_SHORTLIST = 128 };

typedef struct {
    uint16_t first, last; /* the map intervals on which it holds */
    uint16_t right, left; /* its cone is between the rays through these; all if they are equal */
    int dag_node;
} taut_shortlist_entry;

/* The shortlists of one edge; a zeroed struct has none. The map intervals are open. While an index
 * is built they are ranges of the edge's parameter. Once it is loaded they are ranges of the
 * coordinate axis, times the sense that makes it rise along the edge. */
typedef struct {
    TAUT_ARRAY(taut_interval) intervals;
    int axis, sense;
    int *starts; /* by triangle, and one more */
    TAUT_ARRAY(taut_shortlist_entry) all;
} taut_shortlists;

void taut_shortlists_free(taut_shortlists *lists, int edges);

/* ---- shortlist_build.c ---- */

/* The shortest paths to a generator. */
typedef struct {
    taut_interval length;
    int dag_node; /* 0 if there are none */
    int anchor, parent;
} taut_generator_paths;

/* What the shortlists need of the shortest path tree of one map interval's sample. */
typedef struct {
    taut_point source;
    taut_site site;                   /* without its point */
    taut_generator_paths *generators; /* the source's too */
    taut_interval parameters;         /* of the edge, between which the map interval holds */
} taut_sample_tree;

/* The DAG nodes are by node of the tree. The caller sets the parameters. */
void taut_sample_tree_init(taut_sample_tree *sample_tree, const taut_tree *tree,
                           const int *dag_nodes);
void taut_sample_tree_clear(taut_sample_tree *sample_tree);

/* Builds the shortlists of the edge between two ends, from the trees of its map intervals in order.
 * Without the inside, they serve for targets on the boundary only. */
void taut_shortlists_find(taut_shortlists *lists, taut_kernel *kernel, const taut_domain *domain,
                          const taut_point *const ends[2], const taut_sample_tree *sample_trees,
                          int count, bool with_inside);

#endif
