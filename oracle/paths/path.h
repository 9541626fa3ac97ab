/* Shortest paths as callers see them. */
#ifndef TAUT_ORACLE_PATHS_PATH_H
#define TAUT_ORACLE_PATHS_PATH_H

#include "oracle/paths/query.h"

/* The length and the points are worked out of the route when they are first asked for. */
struct taut_path {
    taut_xy s, t;
    taut_route route;
    bool filters;
    taut_real length;
    taut_points traced; /* the selected path, in the frame */
    taut_xys points;    /* the same for the user */
};

/* As taut_path_find, for a located query. It has its length and its traced points at once. */
taut_status taut_path_search(taut_path **path, taut_context *context, const taut_domain *domain,
                             const taut_query *query);

/* As taut_path_find, for ends that are not the user's and so are bound to no index's case. It has
 * all its members at once. */
taut_status taut_path_witness(taut_path **path, taut_context *context, const taut_domain *domain,
                              const taut_xy *s, const taut_xy *t);

#endif
