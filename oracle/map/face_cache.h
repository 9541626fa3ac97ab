/* Records of traced faces, which spare the maps of a source that moves along an edge most of their
 * work.
 *
 * Within a face the map is the geodesic Voronoi diagram of its funnels' apexes, weighted by their
 * distances. Each distance is that from the source to an anchor, plus a constant. So a face's
 * shape, which is its darts, rays and anchors, defines a diagram for every place of the source,
 * whether or not the tree has that face there. That diagram keeps its form until one of its own
 * edges shrinks to a point, or the source lines up with a link or a wall of the face. Turns are
 * linear in the source, so one that a shape has at two places it has between them.
 *
 * Hence a face is traced in the same steps at two places if it has the same shape at both, and none
 * of its edges vanishes between them. Whoever moves the source proves the latter. */
#ifndef TAUT_ORACLE_MAP_FACE_CACHE_H
#define TAUT_ORACLE_MAP_FACE_CACHE_H

#include "oracle/map/funnels.h"

typedef struct taut_face_record {
    taut_ints shape;
    taut_ints steps;               /* trace.c's */
    taut_interval valid;           /* where no edge vanishes; empty until that is proved */
    struct taut_face_record *next; /* with the same first port */
} taut_face_record;

/* A face as one map has it. */
typedef struct {
    taut_face_record *record;
    bool is_reused;
    taut_run edges, vertices; /* that tracing it added to the map */
} taut_traced_face;

typedef struct {
    const taut_domain *domain;
    taut_face_record **records;      /* by the port of a face's first dart */
    taut_visible_vertices *tangents; /* for taut_tree_init */
    taut_ints shape;
    bool wants_cells; /* in the maps and their signatures */

    taut_interval source; /* holds the source of the next map */
    bool needed_balls;    /* the last map did, and so the next is likely to */
    double passed;        /* no later source lies before this */

    TAUT_ARRAY(taut_traced_face) faces; /* of the last map, in order */
} taut_face_cache;

void taut_face_cache_init(taut_face_cache *face_cache, const taut_domain *domain, bool wants_cells);
void taut_face_cache_clear(taut_face_cache *face_cache);

/* Starts the list of faces for another map. */
void taut_face_cache_begin(taut_face_cache *face_cache);
/* Appends a face to those of the map, with a record that holds at the source or else a new one. */
taut_traced_face *taut_face_cache_find(taut_face_cache *face_cache, const taut_map *map,
                                       const taut_faces *faces, const taut_face *face);

/* map.c: as taut_map_of with all targets, but for its form only. It has no degeneracies, no s, and
 * no spots but those of the given vertices. */
taut_status taut_map_type_of(taut_map **map, taut_context *context, taut_face_cache *face_cache,
                             const taut_point *s);

#endif
