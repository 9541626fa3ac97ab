/* Records of traced faces, which spare the maps of a source that moves along an obstacle edge most
 * of their work. The paper instead updates one map at each event (Wang, Section 4.1.2).
 *
 * Within a face the map is the geodesic Voronoi diagram of its funnels' apexes, weighted by their
 * distances. For an apex v with anchor u, that weight is |su| + d(u, v). So a face's shape, which
 * is its darts, rays and anchors, defines a diagram for every position of s, whether or not the
 * tree has that face there. That diagram keeps its combinatorial type until one of its own edges
 * shrinks to a point, or s lines up with a link or an obstacle edge of the face. An orientation is
 * linear in s, so a sign that it has at two positions it has between them.
 *
 * Hence a face is traced in the same steps at two positions if it has the same shape at both, and
 * none of its edges vanishes between them. The caller, who moves the source, proves the latter. A
 * face with a record is then rebuilt in time linear in its size, with no search for its
 * vertices. */
#ifndef TAUT_ORACLE_MAP_FACE_CACHE_H
#define TAUT_ORACLE_MAP_FACE_CACHE_H

#include "oracle/map/funnels.h"

typedef struct taut_face_record {
    taut_ints shape;
    taut_ints steps;               /* trace.c's */
    taut_interval valid;           /* where no edge vanishes; empty until that is proved */
    struct taut_face_record *next; /* with the same first generator */
    int number;                    /* for the use of a caller who keeps it */
} taut_face_record;

/* A face as one map has it. */
typedef struct {
    taut_face_record *record;
    bool is_reused;
    taut_run edges, vertices; /* that tracing it added to the map */
} taut_traced_face;

typedef struct {
    const taut_domain *domain;
    taut_face_record **records; /* by the generator of a face's first dart */
    taut_tree_cache trees;
    taut_ints shape;
    bool wants_cells; /* in the maps and their signatures */

    taut_interval source; /* holds the source of the next map */
    bool needed_balls;    /* the last map did, and so the next is likely to */
    double passed;        /* no later source lies before this */

    TAUT_ARRAY(taut_traced_face) faces; /* of the last map, in order */
} taut_face_cache;

void taut_face_cache_init(taut_face_cache *cache, const taut_domain *domain, bool wants_cells);
void taut_face_cache_clear(taut_face_cache *cache);

/* For a source that moves in the plane, the caller keeps the records. It offers those that hold at
 * the next source, and once that has its map, takes back all: the new ones are in the list of
 * faces.
 */
void taut_face_cache_offer(taut_face_cache *cache, taut_face_record *record);
void taut_face_cache_take_back(taut_face_cache *cache);
void taut_face_record_free(taut_face_record *record);

/* Starts the list of faces for another map. */
void taut_face_cache_begin(taut_face_cache *cache);
/* Appends a face to those of the map, with a record that holds at the source or else a new one. */
taut_traced_face *taut_face_cache_find(taut_face_cache *cache, const taut_map *map,
                                       const taut_faces *faces, const taut_face *face);

/* map.c: as taut_map_of with all targets, but for the map type only. The map has no degeneracies
 * and no s, and only its given vertices are sure to have lifted points. */
taut_status taut_map_type_of(taut_map **map, taut_context *context, taut_face_cache *cache,
                             const taut_point *s);
/* The same for the tree alone. The map has its given vertices only, and its signature tells trees
 * apart; up to the edges, it is that of the whole map. */
taut_status taut_tree_type_of(taut_map **map, taut_context *context, taut_face_cache *cache,
                              const taut_point *s);

#endif
