/* The map of a source that moves inside one obstacle edge, repaired where it changes (Wang, Section
 * 4.1.2). The paper has one repair for each kind of event, in general position. Here there is one
 * for all, however many come at once. The caller proves that a face of the tree keeps its diagram,
 * by its certificates, or else marks it. A move then takes three steps:
 *
 *   1. kinetic_tree.c   finds the vertices whose paths change, and their new paths.
 *   2. kinetic_darts.c  puts their links among the darts.
 *   3. kinetic_map.c    traces the faces that replace the marked ones, as a static map does, and
 *                       kinetic_entries.c rewrites their entries of the signature.
 *
 * WHY THE TREE IS RIGHT. A vertex is dropped, with all its descendants, if the source has begun or
 * ceased to see it. A face is marked if it has a dropped vertex, or two links from the source that
 * are no longer neighbours. A vertex of a marked face is dropped if a possible link offers it a new
 * path that is no longer than its own. The dropped ones get new paths by Dijkstra's algorithm, and
 * this is repeated until no more are dropped.
 *
 * Each vertex now has a real path. Let its excess be what that is longer than a shortest one.
 * Suppose that the greatest excess is positive, and take the nearest vertex v that has it. The
 * start w of the last link of a shortest path to v has less. So v is in no marked face, where that
 * link was offered. Within an unmarked face the diagram gives a function of slope 1, so the excess
 * cannot grow along wv there. Then wv comes from a marked face, and last crosses a link of the tree
 * at a point with at least the excess of v. The end of that link has more still, since a path that
 * turns at that point is not taut. That is a contradiction. For the same reason no new tie is
 * missed.
 *
 * A move costs a trace of each new face, and the possible links of their vertices; with one
 * triangular expansion from the source. Labels, nodes and links are appended, and the old ones stay
 * until the map is built anew. Not the paper's O(log n), since a vertex's descendants are
 * relabelled with it. */
#ifndef TAUT_ORACLE_MAP_KINETIC_MAP_H
#define TAUT_ORACLE_MAP_KINETIC_MAP_H

#include "exact/support/heap.h"
#include "oracle/map/entries.h"
#include "oracle/map/possible_links.h"
#include "oracle/map/trace.h"

/* A part of the boundary of a sector, from one given vertex of the map to the next. */
typedef struct {
    int generator, sector, from, to;
    taut_run text;             /* its part of the cell's word */
    taut_generator_pair along; /* or instead: the ends of the link that it is an extension along */
} taut_sector_side;

typedef struct {
    taut_ints generators; /* of its darts; there are none if it is not in use */
    taut_ints of_sector;  /* their generators */
    TAUT_ARRAY(taut_sector_side) sides;
    taut_text text;
    bool is_marked;
} taut_kinetic_face;

/* A set of generators that is emptied in time linear in its size. */
typedef struct {
    taut_ints list;
    bool *has;
} taut_generator_set;

/* What a label's length is made of. */
typedef struct {
    taut_interval rest; /* without its first link */
    int anchor, move;   /* at which its length was set */
} taut_kinetic_label;

typedef struct taut_kinetic_map taut_kinetic_map;

/* traced is called while the map's arrays hold one new face, which is also the tracer's. */
typedef struct {
    void (*traced)(void *data, taut_kinetic_map *k, int face);
    void (*dropped)(void *data, int face);
    void *data;
} taut_face_visitor;

struct taut_kinetic_map {
    taut_context *context;
    taut_kernel *kernel;
    const taut_possible_links *possible;
    taut_entries *entries;
    taut_face_visitor visitor;

    taut_map *map; /* with its tree and its given vertices; or NULL */
    taut_tree *tree;
    int given_vertices, given_terms, moves;
    taut_faces darts;
    int *room; /* by generator: for darts */
    TAUT_ARRAY(taut_kinetic_face) faces;
    taut_ints marked, unused; /* faces */

    TAUT_ARRAY(taut_kinetic_label) labels;
    TAUT_ARRAY(taut_generator_pair) ends; /* by label: of its last link */
    taut_ints order;                      /* by node: its label */
    int *best;                            /* by representative wedge: its label, or -1 */
    taut_kinetic_label *first_links;      /* by vertex, with that length for the rest */
    taut_generator_set seen, dropped;     /* wedges, from the source; and representatives */
    taut_generator_set suspects;          /* the generators of the marked faces */
    taut_generator_set touched;           /* whose darts change, and then whose cells do */
    taut_heap queue;
    taut_expansion expansion;

    taut_face face;
    taut_tracer tracer;
    taut_ints sector_beside, roots;
    int *places;  /* by wedge: among those that are seen */
    int *leaving; /* by given vertex */
    taut_text text, words;
};

void taut_kinetic_map_init(taut_kinetic_map *k, taut_context *context,
                           const taut_possible_links *possible, taut_entries *entries,
                           taut_face_visitor visitor);
void taut_kinetic_map_clear(taut_kinetic_map *k);

/* The next move builds it anew. That is needed if it has a tie or an alignment that does not last.
 */
void taut_kinetic_map_forget(taut_kinetic_map *k);
void taut_kinetic_mark_face(taut_kinetic_map *k, int face);
/* To a rational point. The first move builds the map. After a failure it can only be cleared. */
taut_status taut_kinetic_map_move(taut_kinetic_map *k, const taut_point *source);

/* ---- The steps ---- */

static inline bool taut_generator_set_add(taut_generator_set *set, int generator)
{
    if (set->has[generator])
        return false;
    TAUT_PUSH(&set->list, generator);
    return set->has[generator] = true;
}

static inline void taut_generator_set_empty(taut_generator_set *set)
{
    while (set->list.count > 0)
        set->has[TAUT_POP(&set->list)] = false;
}

static inline taut_dart *taut_kinetic_darts(const taut_kinetic_map *k, int generator)
{
    return k->darts.darts.at + k->darts.of_generator[generator].first;
}

/* kinetic_tree.c. The first takes over a static tree. The third sets the length of a generator's
 * label for the present source. */
void taut_kinetic_adopt_tree(taut_kinetic_map *k);
taut_status taut_kinetic_repair_tree(taut_kinetic_map *k);
void taut_kinetic_update_length(taut_kinetic_map *k, int generator);

/* kinetic_darts.c: for the links from that one on, which are those of the dropped vertices. */
void taut_kinetic_replace_darts(taut_kinetic_map *k, int first_link);

/* kinetic_entries.c: for the face that was just traced; and for the cells that all those have
 * touched. */
void taut_kinetic_describe_face(taut_kinetic_map *k, taut_kinetic_face *face);
void taut_kinetic_describe_cells(taut_kinetic_map *k);

#endif
