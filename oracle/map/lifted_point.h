/* The points of a map: where a bisector meets an edge, an extension or another bisector.
 *
 * A root A has the function f_A(p) = d(A) + |Ap|. Where two shortest paths to p arrive from
 * different directions, the gradients differ, and three such gradients are never collinear. So
 * every true meeting is a simple root, and its branch of the square root is known from who
 * overtakes whom. */
#ifndef TAUT_ORACLE_MAP_LIFTED_POINT_H
#define TAUT_ORACLE_MAP_LIFTED_POINT_H

#include "oracle/map/tree.h"

/* The point (x, y) / w from a port, which reaches it by a straight segment of length r / w. All are
 * terms, and w is positive. */
typedef struct {
    int generator;
    int x, y, r, w;
} taut_lifted_point;

/* A vector of terms. */
typedef struct {
    int x, y;
} taut_vector;

typedef struct {
    taut_kernel *kernel;
    taut_expression *e;
    const taut_tree *tree;
} taut_construction;

taut_vector taut_vector_between(const taut_construction *s, const taut_point *from,
                                const taut_point *to);
/* The same, turned a quarter to the left. */
taut_vector taut_normal_between(const taut_construction *s, const taut_point *from,
                                const taut_point *to);

/* Seen from a root A, a point is z = 2 (x, y, |Ap|) on the cone x^2 + y^2 = r^2, and both a line
 * and a tie with another root are planes normal . z = value. */
typedef struct {
    int normal[3], value;
} taut_plane;

/* delta is the root's distance less the other's. */
taut_plane taut_plane_of_tie(const taut_construction *s, const taut_point *root,
                             const taut_point *other, int delta);
taut_plane taut_plane_of_line(const taut_construction *s, const taut_point *root,
                              const taut_point *a, const taut_point *b);
/* Three planes meet at z over the term returned. */
int taut_planes_meet(int z[3], taut_expression *e, const taut_plane planes[3]);
/* The form that is zero on the cone. */
int taut_cone_form(taut_expression *e, const int a[3], const int b[3]);

taut_lifted_point taut_lifted_at_generator(const taut_construction *s, int generator);

/* The constructions leave terms behind even where they find nothing. */

/* Where the ray from a port in a direction meets the line ab, which it must cross from the left. */
taut_lifted_point taut_lifted_on_ray_and_line(const taut_construction *s, int generator,
                                              const taut_point *from, const taut_point *to,
                                              const taut_point *a, const taut_point *b);

/* Where on that ray the other port ties with its own. */
bool taut_lifted_on_ray_and_bisector(taut_lifted_point *lifted, const taut_construction *s,
                                     int generator, const taut_point *from, const taut_point *to,
                                     int other);

/* Where the rival overtakes a port along the line from a to b. */
bool taut_lifted_on_line_and_bisector(taut_lifted_point *lifted, const taut_construction *s,
                                      int generator, int rival, const taut_point *a,
                                      const taut_point *b);

/* Where the rival overtakes two ports along their bisector, followed with the first on its left. */
bool taut_lifted_on_bisectors(taut_lifted_point *lifted, const taut_construction *s, int left,
                              int right, int rival);

/* The same for planes, which need no tree. A ray must cross its plane along the normal. Of two
 * planes, the first is a tie that is followed, or overtaken along the second if that is a line. */
bool taut_lifted_on_ray(taut_lifted_point *lifted, const taut_construction *s, int generator,
                        const taut_point *from, const taut_point *to, const taut_plane *plane);
bool taut_lifted_on_planes(taut_lifted_point *lifted, const taut_construction *s, int generator,
                           const taut_plane *first, const taut_plane *second);

/* The term for w times direction . (spot - point). */
int taut_lifted_dot(const taut_construction *s, taut_vector direction,
                    const taut_lifted_point *lifted, const taut_point *point);
/* With the port's point given. */
int taut_lifted_dot_from(const taut_construction *s, taut_vector direction,
                         const taut_lifted_point *lifted, const taut_point *anchor,
                         const taut_point *point);

/* The signs leave no terms behind. */

/* Of direction . (spot - point), and of direction . (a - b). */
int taut_lifted_past_point(const taut_construction *s, taut_vector direction,
                           const taut_lifted_point *lifted, const taut_point *point);
int taut_lifted_past_lifted(const taut_construction *s, taut_vector direction,
                            const taut_lifted_point *a, const taut_lifted_point *b);

/* Of the turn a -> b -> spot. */
int taut_lifted_turn(const taut_construction *s, const taut_point *a, const taut_point *b,
                     const taut_lifted_point *lifted);

/* Of the distance from the source to a, less that to b. */
int taut_lifted_compare_distances(const taut_construction *s, const taut_lifted_point *a,
                                  const taut_lifted_point *b);

#endif
