/* The plane graph of the obstacle edges and the tree's links, as darts: the two directions of each.
 * The links join every hole to the source, so the faces are simple polygons. Sorting the darts
 * round each generator takes O(n log n) time. */
#ifndef TAUT_ORACLE_MAP_FACES_H
#define TAUT_ORACLE_MAP_FACES_H

#include "oracle/map/tree.h"

/* An obstacle edge or a link, as it leaves a generator. */
typedef struct {
    int from, to; /* generators */
    int twin;
    int link;  /* of the tree, or -1 */
    int slope; /* 1 if the link leads away from the generator, -1 if to it, and 0 without one */
    int obstacle_edge; /* that it lies on, or -1 */
    /* In a kinetic map: the face on its left, and among the sectors of that, the one beside it and
     * those of the corner that it leaves. */
    int face, sector;
    taut_run corner;
} taut_dart;

/* The darts of a generator are consecutive and counter-clockwise. In a wedge the first runs along
 * its edge, and the last back along the edge before, with no face on its left. */
typedef struct taut_faces {
    TAUT_ARRAY(taut_dart) darts;
    taut_run *of_generator;
} taut_faces;

void taut_faces_init(taut_faces *faces, taut_kernel *kernel, const taut_tree *tree);
void taut_faces_clear(taut_faces *faces);

/* The order of the darts from a centre to p and to q, counter-clockwise from that to a first point.
 */
int taut_compare_darts(taut_kernel *kernel, const taut_point *centre, const taut_point *first,
                       const taut_point *p, const taut_point *q);

static inline bool taut_dart_has_face(const taut_faces *faces, int dart)
{
    const taut_dart *it = &faces->darts.at[dart];
    return it->obstacle_edge < 0 || dart == faces->of_generator[it->from].first;
}

/* The next dart round the face on the left. */
static inline int taut_dart_next(const taut_faces *faces, int dart)
{
    const taut_dart *it = &faces->darts.at[dart];
    taut_run around = faces->of_generator[it->to];
    return (it->twin == around.first ? around.first + around.count : it->twin) - 1;
}

static inline int taut_dart_previous(const taut_faces *faces, int dart)
{
    taut_run around = faces->of_generator[faces->darts.at[dart].from];
    return faces->darts.at[dart + 1 < around.first + around.count ? dart + 1 : around.first].twin;
}

#endif
