/* A condition as a function of the source's place on its edge, which is zero wherever the condition
 * holds. It may have other zeros. The place runs from 0 to 1 in the file's direction. */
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

/* It points into itself, so it must not be moved. */
typedef struct {
    taut_condition condition;
    taut_ints bends;            /* of each path in turn, each list ended by -1 */
    taut_sqrt_sum constants[3]; /* a path's length less the first's, without their first links */

    /* Where the paths meet: a fixed point, or else place + (x, y) / w for these three terms. */
    taut_point point;
    taut_equations meeting;
    int shift; /* of their unit */
    /* In the plane, by path: 0 if the function holds the square of its last link. Otherwise it
     * holds the target's lead over the root along the line, from its first vertex to its second,
     * times this. */
    int senses[4];

    bool always;               /* no zero of it can be an event */
    bool sign_change_is_event; /* a simple zero at which the edge vanishes turns its length negative
                                */
    taut_function function;
    taut_zeros zeros;
    double low, high;                 /* the range in which they are all known */
    TAUT_ARRAY(taut_ball) zero_balls; /* in the plane: one for each distinct zero */
    taut_zeros spent; /* clusters that are resolved, and zeros of an earlier range */
} taut_certificate;

/* Without a track, the source is anywhere. The variables are then its distances from the
 * condition's further anchors, less that from the first; an alignment has no function. */
taut_certificate *taut_certificate_new(taut_kernel *kernel, const taut_source_edge *source_edge,
                                       const taut_map *map, const taut_active_condition *watch);
void taut_certificate_free(taut_certificate *c);

/* A path's last bend; and its length, for one that is zeroed. */
const taut_point *taut_certificate_last_anchor(const taut_certificate *c, const taut_domain *domain,
                                               int path);
void taut_certificate_path(taut_path_function *out, const taut_certificate *c,
                           const taut_domain *domain, int path);

/* Whether both are ties of two paths, with the same function up to its sign. */
bool taut_certificates_are_one_tie(const taut_certificate *a, const taut_certificate *b);

/* Makes zeros hold all of them in a range. */
void taut_certificate_cover(taut_certificate *c, taut_kernel *kernel, double low, double high);
/* Replaces a cluster in zeros by what it holds, which comes last. */
void taut_certificate_resolve(taut_certificate *c, taut_kernel *kernel, int index, taut_zero *hint);

#endif
