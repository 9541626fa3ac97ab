/* Turns a map into the records of its form. They name no coordinate and no length, so they hold for
 * every source of the map's cell. */
#ifndef TAUT_ORACLE_INDEX_FORM_H
#define TAUT_ORACLE_INDEX_FORM_H

#include "oracle/index/records.h"
#include "oracle/map/face_cache.h"

/* By node, for the caller to free. */
int *taut_store_stops(taut_store *store, const taut_tree *tree);

/* For the replay's last map. Without the inside, it serves for targets on the boundary only. */
int taut_store_form(taut_store *store, taut_kernel *kernel, const taut_map *map,
                    const taut_face_cache *face_cache, const int *stops, bool with_inside);

taut_status taut_store_form_at(int *form, taut_store *store, taut_context *context,
                               const taut_domain *domain, const taut_point *s, bool with_inside);

/* ---- Between form.c, cuts.c and ceilings.c ---- */

typedef struct {
    taut_store *store;
    taut_kernel *kernel;
    const taut_map *map;
    const taut_domain *domain;
    const int *stops; /* by node of the tree */
    int *spots;       /* by vertex of the map */

    taut_faces faces;
    int *face_of, *corner_of; /* by dart: its face's name, and its place round that */
    bool *by_source;          /* by face */
} taut_former;

static inline int taut_generator_stop(const taut_former *f, int generator)
{
    return f->stops[f->map->tree.node_of[generator]];
}

/* The array of the faces' trees. */
int taut_store_faces(taut_former *f, const taut_face_cache *face_cache);

/* Sets the slabs and the spokes. */
void taut_store_ceilings(taut_form_record *form, taut_former *f);

#endif
