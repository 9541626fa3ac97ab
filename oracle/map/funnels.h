/* One face as funnels, and those as sectors of one root each.
 *
 * Going counter-clockwise round a face, links lead back towards the source as far as an apex, and
 * then away from it. Those two chains are a funnel. A path bends round an obstacle, which is behind
 * its chain, so both chains bulge into the face. The extensions of the links then cut the funnel
 * into sectors, and the shortest path from the apex to a point of a sector last bends at that
 * sector's root. The next funnel starts after an obstacle edge, or at once if two paths tie at a
 * vertex.
 *
 *        .    apex's    .
 *   u's   .   sector   .   v's         the dots are extensions
 *   -------u          v-------
 *           \        /
 *            \      /
 *              apex
 *
 * It takes a few orientation tests for each dart, and a sort at an open pinch. */
#ifndef TAUT_ORACLE_MAP_FUNNELS_H
#define TAUT_ORACLE_MAP_FUNNELS_H

#include "oracle/map/faces.h"
#include "oracle/map/map.h"

/* Its sectors are counter-clockwise, so the first is next to what follows the funnel. Its first and
 * last rays are no extensions: they run along an obstacle edge, or never have a shortest path on
 * them. */
typedef struct {
    taut_run sectors;
    int after;                    /* the dart that follows it */
    bool obstacle_edge_is_on_ray; /* that dart is an obstacle edge, along its first ray */
} taut_funnel;

/* A root of a chain, the straight run of links that leaves it, and the ray along that run. */
typedef struct {
    int generator;
    int first, count; /* darts from the apex */
    taut_ray ray;
} taut_chain_segment;

typedef struct {
    int side; /* 1 for the chain after the apex, which turns right; -1 for the one before */
    TAUT_ARRAY(taut_chain_segment) chain_segments;
    int end; /* the dart past it */
    bool obstacle_edge_is_on_ray;
} taut_chain;

/* A zeroed one is ready, and can be filled again. */
typedef struct {
    taut_ints darts;
    TAUT_ARRAY(taut_funnel) funnels;
    taut_chain right, left; /* of the funnel being built */
} taut_face;

/* Fills the face on the left of a dart. Appends its rays and sectors to the map's, and sets, for
 * each dart that is a link, the sector beside it. */
void taut_face_build(taut_face *face, taut_map *map, int *sector_beside, taut_kernel *kernel,
                     const taut_faces *faces, int dart);
void taut_face_clear(taut_face *face);

static inline taut_run taut_face_sectors(const taut_face *face)
{
    int first = face->funnels.at[0].sectors.first;
    taut_run last = TAUT_LAST(&face->funnels).sectors;
    return (taut_run){first, last.first + last.count - first};
}

#endif
