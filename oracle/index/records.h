/* An index is a graph of small records, each of which names earlier ones only. Equal records are
 * one, so the maps of two cells share all that they have in common, and every tree in them is
 * persistent. docs/index-format.md says what each field means.
 *
 * A record is named by its place among the words, and 0 names none. A point is a vertex of the
 * domain, TAUT_SOURCE, or TAUT_NO_POINT. */
#ifndef TAUT_ORACLE_INDEX_RECORDS_H
#define TAUT_ORACLE_INDEX_RECORDS_H

#include <string.h>

#include "exact/support/table.h"
#include "filters/length.h"

/* These numbers, and the order of the fields below, are part of the file format. */
typedef enum {
    TAUT_NO_RECORD = 0,
    TAUT_STOP = 1,
    TAUT_WAYS = 2,
    TAUT_SPOT = 3,
    TAUT_SPLIT = 4,
    TAUT_RIVALS = 5,
    TAUT_CUT = 6,
    TAUT_ARM = 7,
    TAUT_CEILING = 8,
    TAUT_LAYER = 9,
    TAUT_SLAB = 10,
    TAUT_SPOKE = 11,
    TAUT_FORK = 12,
    TAUT_FORM = 13,
    TAUT_MARK = 14,
    TAUT_FENCE = 15,
    TAUT_REGION = 16,
    TAUT_TEST = 17,
    TAUT_STEP = 18,
    TAUT_LIMB = 19,
    TAUT_FRACTION = 20,
    TAUT_TOP = 21,
    TAUT_RECORD_KINDS
} taut_record_kind;

enum { TAUT_NO_POINT = -2, TAUT_MOST_FIELDS = 8, TAUT_FORK_BITS = 2 };

/* The high and the low half of a double's bits. */
typedef struct {
    int high, low;
} taut_packed;

/* ---- Paths ---- */

/* All shortest paths to a vertex; or the source, which has no ways. */
typedef struct {
    int kind, point, ways;
    /* Only in memory: one of those paths' first vertex, and bounds on the length from there. */
    int anchor;
    taut_packed tail[2];
} taut_stop_record;

/* The stops that come last before some point, by rising vertex. */
typedef struct {
    int kind, stop, next;
} taut_ways_record;

/* ---- The map of one cell ---- */

/* A vertex of the map. With a ray, it is on the extension from that point through the first stop.
 * The stops tie there, and it lies on the wall if there is one. */
typedef struct {
    int kind, stops[3], ray, obstacle_edge[2], ways;
} taut_spot_record;

typedef struct {
    int kind, lifted, parts[2];
} taut_split_record;

typedef struct {
    int kind, stops[2];
} taut_rivals_record;

/* The last links of the paths to a spot, its arms, cut a face into parts. */
typedef struct {
    int kind, lifted, arms;
} taut_cut_record;

/* It starts at a corner of the face, and its part follows it. One along the wall has no stop. */
typedef struct {
    int kind, point, stop, corner, part, next;
} taut_arm_record;

/* A link or a wall with a face below it, where it is the side after a corner. The last field says
 * whether the source is a corner of that face. */
typedef struct {
    int kind, ends[2], face, corner, start, by_source;
} taut_ceiling_record;

typedef struct {
    int kind, ends[2], ceiling, parts[2];
} taut_layer_record;

typedef struct {
    int kind, layers, parts[2];
} taut_slab_record;

/* A link from the source, as a ceiling on its left and on its right. */
typedef struct {
    int kind, vertex, ceilings[2], parts[2];
    int extremes[2]; /* only in memory: the least and the greatest vertex here and in the parts */
} taut_spoke_record;

/* A node of an array. */
typedef struct {
    int kind, parts[1 << TAUT_FORK_BITS];
} taut_fork_record;

typedef struct {
    int kind, vertices, edges, slabs, faces, spokes, first_spoke;
} taut_form_record;

/* ---- The cells ---- */

/* An event, with bounds on its share of the edge. If that is rational it has a form of its own. */
typedef struct {
    int kind;
    taut_packed bounds[2];
    int share, form, parts[2];
} taut_mark_record;

typedef struct {
    int kind, axis;
    taut_packed level;
    int parts[2];
} taut_fence_record;

typedef struct {
    int kind, tests, form, next;
} taut_region_record;

typedef struct {
    int kind, steps, sign, next;
} taut_test_record;

typedef enum {
    TAUT_STEP_NUMBER = 0,
    TAUT_STEP_COORDINATE = 1,
    TAUT_STEP_REACH = 2,
    TAUT_STEP_SUM = 3,
    TAUT_STEP_DIFFERENCE = 4,
    TAUT_STEP_PRODUCT = 5,
    TAUT_STEP_SQRT = 6
} taut_step_operation;

enum { TAUT_MOST_STEPS = 512 };

/* A number has its middle in a and its radius in b. The other steps use the low halves. */
typedef struct {
    int kind, operation;
    taut_packed a, b;
    int next;
} taut_step_record;

typedef struct {
    int kind, value, next;
} taut_limb_record;

typedef struct {
    int kind, sign, numerator, denominator;
} taut_fraction_record;

typedef struct {
    int kind, vertices, edges, plane, origin[2], scale;
} taut_top_record;

/* What a field may hold: any number, a point, or a record of a set of kinds. */
enum { TAUT_ANY_NUMBER = 1 << 30, TAUT_A_POINT = 1 << 29, TAUT_OR_NO_POINT = 1 << 28 };

typedef struct {
    int count;
    int fields[TAUT_MOST_FIELDS];
} taut_layout;

extern const taut_layout taut_layouts[TAUT_RECORD_KINDS];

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
        shift += TAUT_FORK_BITS;
    while ((shift -= TAUT_FORK_BITS) >= 0)
        array = words[array] == TAUT_FORK
                    ? words[array + 1 + (index >> shift & ((1 << TAUT_FORK_BITS) - 1))]
                    : 0;
    return array;
}

/* A face is named by one of its walls, or else by a number past those. */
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

/* Where to cut a sorted run of distinct keys in two. Such trees are balanced, and one more key
 * changes O(log n) nodes on average. */
int taut_pivot_of(const int *keys, taut_run run);

#endif
