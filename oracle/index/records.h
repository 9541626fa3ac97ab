/* The records of an index. They form an acyclic graph, since each names earlier ones only. Equal
 * records are stored once (hash consing), so the maps of two cells share all that they have in
 * common. That stands in for the persistent trees of Wang, Section 7. docs/index-format.md defines
 * every field.
 *
 * A record is named by its position in an array of words, and 0 names none. A point is an obstacle
 * vertex, TAUT_SOURCE, or TAUT_NO_POINT. A segment is a link of the shortest path tree or an
 * obstacle edge. */
#ifndef TAUT_ORACLE_INDEX_RECORDS_H
#define TAUT_ORACLE_INDEX_RECORDS_H

#include <string.h>

#include "exact/support/table.h"
#include "filters/length.h"

/* These numbers, and the order of the fields below, are part of the file format. */
typedef enum {
    TAUT_NO_RECORD = 0,
    TAUT_RECORD_DAG_NODE = 1,
    TAUT_RECORD_PREDECESSORS = 2,
    TAUT_RECORD_MAP_VERTEX = 3,
    TAUT_RECORD_EDGE_NODE = 4,
    TAUT_RECORD_BISECTOR = 5,
    TAUT_RECORD_SEPARATOR = 6,
    TAUT_RECORD_SEPARATOR_LINK = 7,
    TAUT_RECORD_SEGMENT = 8,
    TAUT_RECORD_SEGMENT_NODE = 9,
    TAUT_RECORD_SLAB = 10,
    TAUT_RECORD_ANGULAR_NODE = 11,
    TAUT_RECORD_ARRAY_NODE = 12,
    TAUT_RECORD_MAP_TYPE = 13,
    TAUT_RECORD_EVENT_NODE = 14,
    TAUT_RECORD_KD_NODE = 15,
    TAUT_RECORD_REGION = 16, /* these three are in format 1 only; they are checked, and not used */
    TAUT_RECORD_SIGN_TEST = 17,
    TAUT_RECORD_INSTRUCTION = 18,
    TAUT_RECORD_LIMB = 19,
    TAUT_RECORD_FRACTION = 20,
    TAUT_RECORD_TOP = 21,
    TAUT_RECORD_ARC_TERM = 22, /* the rest are new in format 2 */
    TAUT_RECORD_ARC = 23,
    TAUT_RECORD_ARCS = 24,
    TAUT_RECORD_BOX = 25,
    TAUT_RECORD_CELLS = 26,
    TAUT_RECORD_KINDS
} taut_record_kind;

enum { TAUT_NO_POINT = -2, TAUT_MOST_FIELDS = 8, TAUT_ARRAY_NODE_BITS = 2 };

/* The high and the low half of a double's bits. */
typedef struct {
    int high, low;
} taut_packed;

/* ---- Paths ---- */

/* A node of the path DAG: all shortest paths to a vertex; or the source, which has no
 * predecessors. */
typedef struct {
    int kind, point, predecessors;
    /* Only in memory: the anchor of one of those paths, and bounds on its length from there. */
    int anchor;
    taut_packed tail[2];
} taut_dag_node_record;

/* A list of the DAG nodes that come last before some point, by rising vertex. */
typedef struct {
    int kind, dag_node, next;
} taut_predecessors_record;

/* ---- The map of one cell ---- */

/* A vertex of the map, at which the paths through the DAG nodes tie. If ray is a point, it is on
 * the extension from that point through the first node. It lies on the obstacle edge if there is
 * one. */
typedef struct {
    int kind, dag_nodes[3], ray, obstacle_edge[2], predecessors;
} taut_map_vertex_record;

typedef struct {
    int kind, map_vertex, children[2];
} taut_edge_node_record;

typedef struct {
    int kind, dag_nodes[2];
} taut_bisector_record;

/* A vertex of the map, whose last links divide a face into sectors. */
typedef struct {
    int kind, map_vertex, links;
} taut_separator_record;

/* One of those links. It starts at a corner of the face, and subtree is the sector after it. A link
 * along the obstacle edge has no DAG node. */
typedef struct {
    int kind, point, dag_node, corner, subtree, next;
} taut_separator_link_record;

/* A segment with a face below it, of which it is the side after a corner. by_source says whether
 * the source is a corner of that face. */
typedef struct {
    int kind, ends[2], face, corner, start, by_source;
} taut_segment_record;

typedef struct {
    int kind, ends[2], segment, children[2];
} taut_segment_node_record;

typedef struct {
    int kind, segment_tree, children[2];
} taut_slab_record;

/* A link from the source, with its segment for when it runs to the left, and to the right. */
typedef struct {
    int kind, vertex, segments[2], children[2];
    int extremes[2]; /* only in memory: the least and the greatest vertex of the subtree */
} taut_angular_node_record;

/* A node of an array. */
typedef struct {
    int kind, children[1 << TAUT_ARRAY_NODE_BITS];
} taut_array_node_record;

typedef struct {
    int kind, vertices, edges, slabs, faces, angular_tree, first_link_end;
} taut_map_type_record;

/* ---- The cells ---- */

/* An event, with bounds on its parameter. If that is rational, the event has a map type of its
 * own. */
typedef struct {
    int kind;
    taut_packed bounds[2];
    int parameter, map_type, children[2];
} taut_event_node_record;

typedef struct {
    int kind, axis;
    taut_packed level;
    int children[2];
} taut_kd_node_record;

/* The coefficients of one power of t, and the list of the higher ones. */
typedef struct {
    int kind;
    taut_packed at[2];
    int next;
} taut_arc_term_record;

/* An arc of arc.h. cells is the exclusive or of the numbers of the two cells beside it. */
typedef struct {
    int kind;
    taut_packed error;
    int cells, terms;
} taut_arc_record;

typedef struct {
    int kind, arc, next;
} taut_arcs_record;

/* A leaf of the k-d tree, with a point in it and the number of that point's cell. */
typedef struct {
    int kind;
    taut_packed reference[2];
    int cell, arcs;
} taut_box_record;

/* The outside is counted, as number 0. */
typedef struct {
    int kind, count, map_types, kd_tree;
} taut_cells_record;

typedef struct {
    int kind, value, next;
} taut_limb_record;

typedef struct {
    int kind, sign, numerator, denominator;
} taut_fraction_record;

typedef struct {
    int kind, vertices, edges, cells, origin[2], scale;
} taut_top_record;

/* What a field may hold: any number, a point, or a record of a set of kinds. */
enum { TAUT_ANY_NUMBER = 1 << 30, TAUT_A_POINT = 1 << 29, TAUT_OR_NO_POINT = 1 << 28 };

typedef struct {
    int count;
    int fields[TAUT_MOST_FIELDS];
} taut_record_schema;

extern const taut_record_schema taut_record_schemas[TAUT_RECORD_KINDS];

static inline bool taut_field_is_record(int field)
{
    return field < TAUT_OR_NO_POINT;
}

static inline taut_packed taut_pack(double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return (taut_packed){(int)(uint32_t)(bits >> 32), (int)(uint32_t)bits};
}

static inline double taut_unpack(taut_packed packed)
{
    uint64_t bits = (uint64_t)(uint32_t)packed.high << 32 | (uint32_t)packed.low;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

/* The element of an array of some size; or 0. */
static inline int taut_element(const int *words, int array, int size, int index)
{
    int shift = 0;
    while ((size - 1) >> shift)
        shift += TAUT_ARRAY_NODE_BITS;
    while ((shift -= TAUT_ARRAY_NODE_BITS) >= 0)
        array = words[array] == TAUT_RECORD_ARRAY_NODE
                    ? words[array + 1 + (index >> shift & ((1 << TAUT_ARRAY_NODE_BITS) - 1))]
                    : 0;
    return array;
}

/* A face is named by one of its obstacle edges, or else by a number past those. */
static inline int taut_face_names(int edges)
{
    return 4 * edges;
}

void taut_fraction_get(fmpq_t value, const int *words, int fraction);

/* ---- store.c: records while an index is built ---- */

typedef struct {
    taut_ints words;
    taut_table known;
} taut_store;

void taut_store_init(taut_store *store);
void taut_store_clear(taut_store *store);

/* These return the record, which is added unless it is there. */
int taut_store_add(taut_store *store, const void *record);
int taut_store_array(taut_store *store, const int *elements, int size);
int taut_store_fraction(taut_store *store, const fmpq_t value);

/* Replaces records of another store by copies. Their order does not depend on how the other
 * was filled. */
void taut_store_copy(taut_store *store, const taut_store *other, int *records, int count);

/* The top node of a search tree over a sorted run of distinct keys. Such trees are balanced, and
 * one more key changes O(log n) nodes on average, so the trees of neighbouring cells share most of
 * their nodes. */
int taut_pivot_of(const int *keys, taut_run run);

#endif
