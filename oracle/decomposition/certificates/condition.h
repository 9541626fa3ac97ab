/* The conditions under which a map changes its type as the source moves. They extend the event
 * points of Wang, Sections 3 and 4.1.1, to changes of the tree, to extensions and to degenerate
 * maps. boundary/edge_cover.h proves that the list is complete.
 *
 * One condition is that s is in line with two obstacle vertices. In the others a map edge shrinks
 * to a point t, which then satisfies the equations of both of the edge's ends; or a vertex t of
 * high degree satisfies one equation more than the two that fix it, and may cease to.
 *
 *   paths that tie   t lies                                      kind
 *   2                at an obstacle vertex                       vertex tie
 *   2                on an extension and on a second fixed line  extension tie
 *   3                on an obstacle edge                         three-way (the boundary case)
 *   3                on an extension                             extension three-way
 *   4                anywhere                                    four-way (the interior case)
 *
 * The straight path from s ties with no other, so it takes no part in these, and s enters only
 * through its distance from each path's anchor. A map has O(n) conditions, which are listed in one
 * pass. */
#ifndef TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CONDITION_H
#define TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CONDITION_H

#include "oracle/map/kinetic_map.h"

/* Unused numbers are -1, and the others are sorted, so that the map edge that vanishes at an event
 * and the one that appears have equal conditions. */
typedef struct {
    taut_cause_kind kind;
    int generators[4], anchors[4]; /* the paths, by their last and their first bend */
    int lines[2][2];               /* each through two vertices */
    int vertex;                    /* t, if that is an obstacle vertex */
    int on_obstacle_edge;          /* one of the lines is an obstacle edge's */
    /* For three paths on an extension: where it starts, and the later vertex of its line. */
    int origin, toward;
} taut_condition;

enum { TAUT_CONDITION_WIDTH = sizeof(taut_condition) / sizeof(int), TAUT_EDGE_NAME_WIDTH = 4 };

/* A condition as one map has it. name tells apart the map edges that have the same condition. */
typedef struct {
    taut_condition condition;
    int name[TAUT_EDGE_NAME_WIDTH];
    bool holds; /* already, at a degenerate vertex, which lasts only if it always holds */
    int face;   /* its face of the tree, among those of the face cache; or -1 */
} taut_active_condition;

typedef TAUT_ARRAY(taut_active_condition) taut_active_conditions;

/* Replaces the list by the conditions of the face cache's last map, for a source that stays in a
 * range. It leaves out the faces whose records are proved valid on all of that range. */
void taut_list_active_conditions(taut_active_conditions *conditions, taut_kernel *kernel,
                                 const taut_map *map, const taut_face_cache *face_cache,
                                 taut_interval range);

/* The same for the face that a kinetic map has just traced. Those of all its faces are the map's.
 */
void taut_list_face_conditions(taut_active_conditions *conditions, const taut_kinetic_map *k);

/* The same for the last map of taut_tree_type_of, whose source is inside the domain. These are
 * alignments and ties at obstacle vertices only, and the tree does not change before one holds. */
void taut_list_tree_conditions(taut_active_conditions *conditions, taut_kernel *kernel,
                               const taut_map *map, const taut_tree_cache *cache);

static inline int taut_condition_paths(const taut_condition *c)
{
    return (c->generators[0] >= 0) + (c->generators[1] >= 0) + (c->generators[2] >= 0) +
           (c->generators[3] >= 0);
}

/* Lists its distinct anchors in rising order, and returns how many there are. */
int taut_condition_anchors(int anchors[4], const taut_condition *c);

/* Whether it can change the prefix of the signature that a case reads. */
bool taut_condition_concerns(const taut_condition *c, taut_case which);

#endif
