/* A structure for two-point shortest path queries (Wang, Section 7): s is located in a
 * decomposition, and t in the parameterised map of that cell.
 *
 * The map type is constant on a cell, so one search structure serves all of its sources. That names
 * obstacle vertices only (map_type.h). A query constructs the few vertices of the map that it meets
 * for its own s, and decides each sign exactly.
 *
 *   s on the boundary   a search tree over the events of its edge    event_tree.c, source.c
 *   s inside            a k-d tree over the curves of pp             cell_tree.c, source.c
 *   t on the boundary   a search tree along its obstacle edge        map_type.c, on_obstacle_edge.c
 *   t inside            the segment above t, which gives its face;   segment_tree.c, inside.c
 *                       then a centroid decomposition of that face   separator_tree.c, face.c
 *
 * That takes O(log n) predicates with both ends on the boundary (Theorem 7), and otherwise O(log^2
 * n) (the persistent structures of Theorems 8 and 9); locating an s inside has only the average
 * cost of cell_tree.c. The paper gets persistence by updating one cell's trees into the next's.
 * Here each cell's trees are built whole and equal nodes are stored once (records.h), so the
 * paper's preprocessing times do not apply. A source that cannot be located for certain has no map,
 * and is left to the search. The filters of shortlist.h and anchors.h are not in the paper. */
#ifndef TAUT_ORACLE_INDEX_INDEX_H
#define TAUT_ORACLE_INDEX_INDEX_H

#include "filters/expression.h"
#include "oracle/base/bytes.h"
#include "oracle/index/anchors.h"
#include "oracle/index/records.h"
#include "oracle/index/shortlist.h"
#include "oracle/paths/path_dag.h"

/* Nothing in it changes once it is loaded. */
struct taut_index {
    const taut_domain *domain;
    int edges; /* of that, which may be freed first */
    taut_case which;
    int version; /* of its file's format */
    bool is_partial;
    char *name;
    taut_text bytes; /* of its file */
    taut_ints words;
    int top;
    taut_hints hints;
    taut_shortlists *lists;      /* by edge; NULL if it has none */
    int *list_of;                /* by triangle: its position in their starts, or -1 */
    taut_anchor_lists *anchors;  /* NULL if it has none */
    int shift;                   /* map vertices are constructed in units of 2^shift */
    taut_ball scale, offsets[2]; /* from the domain's frame to that of the k-d tree */
};

/* file.c: the bytes of all the records of a store, whose last is the top. */
void taut_index_encode(taut_text *bytes, const taut_store *store, const taut_shortlists *lists,
                       const taut_domain *domain, taut_case which, bool is_partial);
/* It takes the bytes over, even if it fails. */
taut_status taut_index_decode(taut_index **index, taut_context *context, const taut_domain *domain,
                              taut_text *bytes, const char *name);
/* load.c: fills in the rest from the records in its bytes. */
taut_status taut_index_load(taut_index *index, taut_context *context, taut_reader in);

/* shortlist_file.c. numbers gives each record's number in the file from its position among the
 * words, and positions is the inverse. */
void taut_shortlists_write(taut_text *bytes, const taut_shortlists *lists,
                           const taut_domain *domain, const int *numbers);
bool taut_shortlists_read(taut_index *index, taut_reader *in, const taut_ints *positions);

/* answer.c: as taut_search_paths. It fails for ends outside the index's case. If the index has no
 * map for either end, it adds no node to the path DAG and sets is_answered to false. */
taut_status taut_index_paths(taut_path_dag *dag, bool *is_answered, taut_context *context,
                             const taut_index *index, const taut_site *s, const taut_site *t);

/* ---- Within a query ---- */

/* source.c: the map type of a source; 0 if it is on a curve, or too near an event to tell. */
int taut_index_map_type(const taut_index *index, taut_kernel *kernel, const taut_site *s);

typedef struct {
    taut_lengths lengths; /* of the paths to the DAG nodes */
    const taut_domain *domain;
    const int *words;
    taut_kernel *kernel;
    const taut_point *s, *t;
    taut_expression *e;
} taut_lookup;

static inline const void *taut_record_at(const taut_lookup *l, int record)
{
    return &l->words[record];
}

static inline const taut_point *taut_lookup_point(const taut_lookup *l, int point)
{
    return point < 0 ? l->s : taut_vertex_point(l->domain, point);
}

static inline const taut_point *taut_lookup_node_point(const taut_lookup *l, int dag_node)
{
    return taut_lookup_point(l, ((const taut_dag_node_record *)taut_record_at(l, dag_node))->point);
}

/* Bounds on d(s, v) for the vertex v of a DAG node. */
static inline taut_interval taut_lookup_node_bounds(const taut_lookup *l, int record)
{
    const taut_dag_node_record *dag_node = taut_record_at(l, record);
    return taut_interval_add(
        taut_distance_bounds(l->s, taut_lookup_point(l, dag_node->anchor)),
        (taut_interval){taut_unpack(dag_node->tail[0]), taut_unpack(dag_node->tail[1])});
}

/* Bounds on d(s, v) + |v t|. */
static inline taut_interval taut_bounds_through(const taut_lookup *l, int dag_node)
{
    return taut_interval_add(taut_lookup_node_bounds(l, dag_node),
                             taut_distance_bounds(taut_lookup_node_point(l, dag_node), l->t));
}

/* lengths.c: the lengths of a taut_lookup; and the sign of d(s, a) + |a t| - d(s, b) - |b t| for
 * two DAG nodes. */
extern const taut_lengths taut_lookup_lengths;
int taut_compare_through(const taut_lookup *l, int a, int b);

/* shortlist.c: the DAG node that all shortest paths to t pass last, or 0 if no shortlist proves
 * one. */
int taut_pick_from_shortlist(const taut_lookup *l, const taut_index *index, const taut_site *s,
                             const taut_site *t);

/* These give the last DAG nodes of all shortest paths to t: as one node, as a list of predecessors,
 * or as a bisector that t lies on. They give 0 only for records that describe no map. They are in
 * on_obstacle_edge.c, inside.c and face.c. */
int taut_locate_on_obstacle_edge(const taut_lookup *l, int subtree);
int taut_locate_inside(const taut_lookup *l, const taut_map_type_record *map_type);
int taut_locate_in_face(const taut_lookup *l, int subtree, const taut_segment_record *above);

/* Whether one segment is below another. They must not cross, must overlap in x, and are each given
 * from the left. "Left" is by x and then y, as if the plane were slightly sheared, so no segment is
 * vertical. */
static inline bool taut_is_below(taut_kernel *kernel, const taut_point *from, const taut_point *to,
                                 const taut_point *a, const taut_point *b)
{
    int order = from == a ? 0 : taut_compare(kernel, from, a);
    return order > 0 ? taut_orient(kernel, a, b, from) < 0
                     : taut_orient(kernel, from, to, order ? a : b) > 0;
}

#endif
