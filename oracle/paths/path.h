/* The shortest paths pi(s, t) and the geodesic distance d(s, t) of Wang, Section 2, as taut.h gives
 * them: a path DAG, and one path of it in the user's coordinates. */
#ifndef TAUT_ORACLE_PATHS_PATH_H
#define TAUT_ORACLE_PATHS_PATH_H

#include "oracle/paths/path_dag.h"
#include "oracle/visibility/query.h"

/* The length and the points are computed from the DAG when they are first asked for. */
struct taut_path {
    taut_xy s, t;
    taut_path_dag dag;
    bool filters;
    taut_real length;
    taut_points traced; /* the selected path, in the frame */
    taut_xys points;    /* the same for the user */
};

/* With an empty DAG for the caller to fill, and both ends at the origin. */
taut_path *taut_path_new(const taut_context *context, const taut_domain *domain);
/* Works out the length and the traced points of a filled one. */
void taut_path_measure(taut_path *path);

/* As taut_path_find, for ends that are not the user's and so are bound to no index's case. It has
 * all its members at once. */
taut_status taut_path_by_search(taut_path **path, taut_context *context, const taut_domain *domain,
                                const taut_xy *s, const taut_xy *t);

#endif
