/* Turns a map into the records of its map type: the parameterised shortest path map of Wang,
 * Section 7. They hold no coordinate and no length, only which paths tie where, so they are right
 * for every source of the map's cell. They comprise the path DAG, a search tree along each obstacle
 * edge, and, for targets inside the domain, the structures of segment_tree.c and
 * separator_tree.c. */
#ifndef TAUT_ORACLE_INDEX_MAP_TYPE_H
#define TAUT_ORACLE_INDEX_MAP_TYPE_H

#include "oracle/index/records.h"
#include "oracle/map/face_cache.h"

/* Returns the record of each node of the tree, in an array for the caller to free. */
int *taut_store_dag_nodes(taut_store *store, const taut_tree *tree);

/* For the face cache's last map. Without the inside, it serves for targets on the boundary only. */
int taut_store_map_type(taut_store *store, taut_kernel *kernel, const taut_map *map,
                        const taut_face_cache *face_cache, const int *dag_nodes, bool with_inside);

taut_status taut_store_map_type_at(int *map_type, taut_store *store, taut_context *context,
                                   const taut_domain *domain, const taut_point *s,
                                   bool with_inside);

/* ---- Shared by map_type.c, separator_tree.c and segment_tree.c ---- */

typedef struct {
    taut_store *store;
    taut_kernel *kernel;
    const taut_map *map;
    const taut_domain *domain;
    const int *dag_nodes; /* by node of the tree */
    int *vertex_records;  /* by vertex of the map */

    taut_faces faces;
    int *face_of, *corner_of; /* by dart: its face's name, and its position round that */
    bool *by_source;          /* by face */
} taut_map_type_builder;

static inline int taut_generator_dag_node(const taut_map_type_builder *f, int generator)
{
    return f->dag_nodes[f->map->tree.node_of[generator]];
}

/* The array of the faces' trees. */
int taut_store_faces(taut_map_type_builder *f, const taut_face_cache *face_cache);

/* Sets the segment tree and the angular tree. */
void taut_store_segments(taut_map_type_record *map_type, taut_map_type_builder *f);

#endif
