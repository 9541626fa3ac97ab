/* What must happen for a map to change as its source moves along an edge.
 *
 * A map keeps its form until some vertex lines up with the source and another, or one of its edges
 * shrinks to a point. That point then meets the conditions of both ends: it lies on up to two fixed
 * lines, and two to four roots tie at it. The source's own cell borders no bisector, so it takes no
 * part in those, and the source enters only through its distance to each path's anchor. */
#ifndef TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CONDITION_H
#define TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CONDITION_H

#include "oracle/map/face_cache.h"

/* All unused numbers are -1, and the used ones are sorted, so that the edge that vanishes at an
 * event and the one that appears have equal conditions. */
typedef struct {
    taut_cause_kind kind;
    int generators[4], anchors[4]; /* the paths, by their last and first vertex */
    int lines[2][2];               /* each through two vertices */
    int vertex;                    /* the point, if that is a vertex of the domain */
    int on_obstacle_edge;          /* one line is an edge of the domain */
    int origin,
        toward; /* of three paths on an extension: where it starts, and its line's later end */
} taut_condition;

enum { TAUT_CONDITION_WIDTH = sizeof(taut_condition) / sizeof(int), TAUT_EDGE_NAME_WIDTH = 4 };

/* A condition as one map has it. name tells the edges with that condition apart. */
typedef struct {
    taut_condition condition;
    int name[TAUT_EDGE_NAME_WIDTH];
    bool holds; /* already, at a degenerate vertex, which lasts only if it always holds */
    int face;   /* that it is about, among the replay's; or -1 */
} taut_active_condition;

typedef TAUT_ARRAY(taut_active_condition) taut_active_conditions;

/* Replaces the list by all that must be watched in the replay's last map, while its source stays in
 * a range. Faces that are known to last through that need no watch. */
void taut_list_active_conditions(taut_active_conditions *watches, taut_kernel *kernel,
                                 const taut_map *map, const taut_face_cache *face_cache,
                                 taut_interval range);

static inline int taut_condition_paths(const taut_condition *c)
{
    return (c->generators[0] >= 0) + (c->generators[1] >= 0) + (c->generators[2] >= 0) +
           (c->generators[3] >= 0);
}

/* Lists its distinct anchors in rising order, and returns how many there are. */
int taut_condition_anchors(int anchors[4], const taut_condition *c);

/* Whether it can change what a case is about. */
bool taut_condition_concerns(const taut_condition *c, taut_case which);

#endif
