/* The vertices of a map, as exact formulas: where a bisector meets an obstacle edge, an extension
 * or another bisector (a triple point, in Wang, Section 2).
 *
 * A root A gives the distance f_A(p) = d(s, A) + |Ap|. With A as the origin, lift p to z = 2 (p,
 * |p|), which lies on the cone z_0^2 + z_1^2 - z_2^2 = 0. For another root Q and delta = d(s, A) -
 * d(s, Q), these conditions are planes in z:
 *
 *   f_A(p) = f_Q(p), squared:      (Q, delta) . z = |Q|^2 - delta^2
 *   p is on the line n . p = c:    (n, 0) . z = 2 c
 *
 * Two planes meet in a line, which meets the cone in two points at most. So a map vertex needs one
 * square root beyond the lengths, and O(1) terms.
 *
 * Where shortest paths reach p from different directions, the gradients of their f are distinct
 * unit vectors, and no three of those are collinear. So every true vertex is a simple solution, and
 * the sign of its square root is known from which root overtakes the other: which becomes the
 * nearer, as p moves on. */
#ifndef TAUT_ORACLE_MAP_LIFTED_POINT_H
#define TAUT_ORACLE_MAP_LIFTED_POINT_H

#include "oracle/map/tree.h"

/* The point (x, y) / w from a generator, which reaches it by a straight segment of length r / w.
 * All are terms, and w is positive. */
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

/* The points z with normal . z = value. */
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
/* The bilinear form a_0 b_0 + a_1 b_1 - a_2 b_2, which is zero at (z, z) on the cone. */
int taut_cone_form(taut_expression *e, const int a[3], const int b[3]);

taut_lifted_point taut_lifted_at_generator(const taut_construction *s, int generator);

/* The constructions leave terms behind even where they find nothing. */

/* Where the ray from a generator in a direction meets the line ab, which it must cross from the
 * left. */
taut_lifted_point taut_lifted_on_ray_and_line(const taut_construction *s, int generator,
                                              const taut_point *from, const taut_point *to,
                                              const taut_point *a, const taut_point *b);

/* Where on that ray the other generator ties with its own. */
bool taut_lifted_on_ray_and_bisector(taut_lifted_point *lifted, const taut_construction *s,
                                     int generator, const taut_point *from, const taut_point *to,
                                     int other);

/* Where the competitor overtakes a generator along the line from a to b. */
bool taut_lifted_on_line_and_bisector(taut_lifted_point *lifted, const taut_construction *s,
                                      int generator, int competitor, const taut_point *a,
                                      const taut_point *b);

/* Where the competitor overtakes two generators along their bisector, followed with the first on
 * its left. */
bool taut_lifted_on_bisectors(taut_lifted_point *lifted, const taut_construction *s, int left,
                              int right, int competitor);

/* The same for planes, which need no tree. A ray must cross its plane along the normal. Of two
 * planes, the first is a tie that is followed, or overtaken along the second if that is a line. */
bool taut_lifted_on_ray(taut_lifted_point *lifted, const taut_construction *s, int generator,
                        const taut_point *from, const taut_point *to, const taut_plane *plane);
bool taut_lifted_on_planes(taut_lifted_point *lifted, const taut_construction *s, int generator,
                           const taut_plane *first, const taut_plane *second);

/* The term for w times direction . (lifted - point). */
int taut_lifted_dot(const taut_construction *s, taut_vector direction,
                    const taut_lifted_point *lifted, const taut_point *point);
/* With the generator's point given. */
int taut_lifted_dot_from(const taut_construction *s, taut_vector direction,
                         const taut_lifted_point *lifted, const taut_point *base,
                         const taut_point *point);

/* The signs leave no terms behind. */

/* Of direction . (lifted - point), and of direction . (a - b). */
int taut_lifted_past_point(const taut_construction *s, taut_vector direction,
                           const taut_lifted_point *lifted, const taut_point *point);
int taut_lifted_past_lifted(const taut_construction *s, taut_vector direction,
                            const taut_lifted_point *a, const taut_lifted_point *b);

/* Of the turn a -> b -> lifted. */
int taut_lifted_turn(const taut_construction *s, const taut_point *a, const taut_point *b,
                     const taut_lifted_point *lifted);

/* Of the distance from the source to a, less that to b. */
int taut_lifted_compare_distances(const taut_construction *s, const taut_lifted_point *a,
                                  const taut_lifted_point *b);

#endif
