/* Random scenes for property tests: loose shapes on a small lattice, so that nearly every kind of
 * degeneracy occurs in each. They are read with "overlap" or "obstacles". */
#ifndef TAUT_TESTS_SUPPORT_SCENES_H
#define TAUT_TESTS_SUPPORT_SCENES_H

#include "tests/support/support.h"

typedef enum { SCENE_GRID, SCENE_TRIANGLES, SCENE_NUDGED, SCENE_KINDS } scene_kind;

/* The same scene as it is, rotated by (3/5, 4/5), mirrored, and then scaled by 1e250, by 1e-250 or
 * moved far away. Every pose but the first also relabels the vertices and the rings. */
typedef enum { POSE_PLAIN, POSE_ROTATED, POSE_HUGE, POSE_TINY, POSE_FAR, POSES } pose;

/* In halves of the lattice's unit, plus nudge times 1e-25. */
typedef struct {
    int x, y, nudge;
} scene_point;

enum { MOST_SHAPES = 24 };

typedef struct {
    scene_kind kind;
    int side; /* of the outer square, in lattice units */
    int shapes, corners;
    scene_point points[MOST_SHAPES][4];
} scene;

scene random_scene(scene_kind kind);
scene_point random_scene_point(const scene *s);

/* The shapes as holes in the square, or as polygons of their own. */
const char *scene_wkt(const scene *s, bool obstacles, pose p);
/* "X,Y" */
const char *scene_xy(scene_point point, pose p);
/* The power of ten by which a pose multiplies lengths. */
int pose_exponent(pose p);

#endif
