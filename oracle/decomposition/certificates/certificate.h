/* Kinetic certificates. The certificate of a condition (condition.h) is a function of the source
 * that is zero wherever the condition holds. Its zeros are the "candidate events" of Wang, Section
 * 4.1.2, which leaves the equations implicit. On an obstacle edge the variable is the parameter x
 * of s = from + x (to - from), which runs from 0 to 1 in the file's direction.
 *
 * Let path i have the anchor u_i and the root r_i, and let w_i(s) = |s u_i| + d(u_i, r_i).
 *
 * An alignment holds at one rational x, which is computed directly; or at all x or none, and then
 * gives no event.
 *
 * If two paths tie at a fixed point p, the certificate is w_0 + |r_0 p| - w_1 - |r_1 p|.
 *
 * Otherwise four paths tie at a target t, or three tie on a fixed line. The point
 *
 *   z = 2 (t - r_0, |r_0 t|)   lies on the cone   Q(z) = z_0^2 + z_1^2 - z_2^2 = 0.
 *
 * Squared, the tie w_0 + |r_0 t| = w_i + |r_i t| is linear in z, and so is "t is on the line". So
 * there are three planes, of which two independent ones and the cone fix a map vertex. Cramer's
 * rule gives their common point z = Z(s) / D(s). The certificate is
 *
 *   Q(Z)   in general;
 *   Z_k    if D = 0 for all s, since the planes then have a common point only where Z = 0;
 *   D      if Q(Z) = 0 for all s. Then Z / D always solves all three, and a second solution, at the
 *          other end of a map edge, can reach it only where the planes are dependent;
 *   none   if D = 0 and Z = 0 for all s. The third plane then follows from the other two, so a
 *          vertex on it stays on it. Two such vertices are the points where one line meets the
 *          cone. They could merge only where two map edges touch, which (b) of edge_cover.h
 *          excludes.
 *
 * For a source anywhere in the domain, a root on the fixed line and behind t makes both ties linear
 * in the position y of t, a_k y = b_k, and the certificate is a_0 b_1 - a_1 b_0. With two such
 * roots, it is their tie at the later one.
 *
 * A tie at a fixed point that holds for all s never begins or ends, and has no certificate either.
 *
 * Squaring adds zeros, so an event is a zero of the certificate, but not conversely. Each
 * certificate has O(1) terms, apart from the constants d(u_i, r_i), which are exact sums of square
 * roots. */
#ifndef TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CERTIFICATE_H
#define TAUT_ORACLE_DECOMPOSITION_CERTIFICATES_CERTIFICATE_H

#include "algebra/ties.h"
#include "algebra/zero.h"
#include "oracle/decomposition/certificates/condition.h"

typedef struct {
    const taut_domain *domain;
    int edge;
    const taut_point *from, *to;
} taut_source_edge;

/* Which function above it is: Q(Z), Z_k, D, or a_0 b_1 - a_1 b_0. */
typedef enum {
    TAUT_FORM_CONE,
    TAUT_FORM_DEPENDENT,
    TAUT_FORM_DETERMINANT,
    TAUT_FORM_ALONG_LINE
} taut_certificate_form;

/* It points into itself, so it must not be moved. */
typedef struct {
    taut_condition condition;
    taut_ints bends;            /* of each path in turn, each list ended by -1 */
    taut_sqrt_sum constants[3]; /* path 0's length less path i + 1's, without first links */

    /* The target at which the paths tie. It is point itself if tie_point has no terms, and
     * otherwise point + (x, y) / w for those three terms. */
    taut_point point;
    taut_equations tie_point;
    int shift;                  /* those terms measure in units of 2^shift */
    taut_certificate_form form; /* for three or four paths */

    bool gives_no_event; /* it is zero for all s, or an alignment that holds for none */
    /* A map edge that shrinks to a point at a simple zero does not exist beyond it
     * (boundary/edge_decomposition.h). */
    bool sign_change_is_event;
    taut_function function;
    taut_zeros zeros;
    taut_interval covered;    /* the range in which they are all known */
    taut_zeros retired_zeros; /* resolved clusters, and zeros of an earlier range */
} taut_certificate;

/* If source_edge is NULL, the source is anywhere in the domain. The variables are then |s u_k| - |s
 * u_0| for the condition's distinct anchors u_0, u_1, ..., and an alignment has no function. */
taut_certificate *taut_certificate_new(taut_kernel *kernel, const taut_source_edge *source_edge,
                                       const taut_map *map, const taut_active_condition *active);
/* That of a condition whose paths have the given bends; and, for a source anywhere, that of c's
 * condition with one tie replaced. The earlier path is left out, and the target lies on the ray
 * from its root through that of the later. The ray must not be parallel to c's line. */
taut_certificate *taut_certificate_of_paths(taut_kernel *kernel, const taut_domain *domain,
                                            const taut_source_edge *source_edge,
                                            const taut_condition *condition,
                                            const taut_ints *bends);
taut_certificate *taut_certificate_on_ray(taut_kernel *kernel, const taut_domain *domain,
                                          const taut_certificate *c, int earlier, int later);
/* That two of c's three paths tie at the root of the later. */
taut_certificate *taut_certificate_at_root(taut_kernel *kernel, const taut_domain *domain,
                                           const taut_certificate *c, int earlier, int later);
/* Frees all but the condition, the bends and the point, which suffice for a cause. */
void taut_certificate_keep_paths_only(taut_certificate *c);
void taut_certificate_free(taut_certificate *c);

/* The last bend of a path, which is its root; and its elementary function, in a zeroed struct. */
const taut_point *taut_certificate_path_root(const taut_certificate *c, const taut_domain *domain,
                                             int path);
void taut_certificate_path(taut_path_function *out, const taut_certificate *c,
                           const taut_domain *domain, int path);

/* Whether both are ties of two paths, with the same function up to its sign. */
bool taut_certificates_are_one_tie(const taut_certificate *a, const taut_certificate *b);

/* Makes the list of zeros complete in a range. Zeros that were listed before stay allocated. */
void taut_certificate_cover(taut_certificate *c, taut_kernel *kernel, taut_interval range);
/* Replaces a cluster in that list by the zeros that it holds, which go to the end of the list. */
void taut_certificate_resolve(taut_certificate *c, taut_kernel *kernel, int index, taut_zero *hint);

#endif
