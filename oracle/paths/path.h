/* Shortest paths as callers see them. */
#ifndef TAUT_ORACLE_PATHS_PATH_H
#define TAUT_ORACLE_PATHS_PATH_H

#include "oracle/paths/query.h"

struct taut_path {
    taut_xy s, t;
    taut_route route;
    taut_real length;
    taut_points traced; /* the selected path, in the frame */
    taut_xys points;    /* the same for the user, unless only the length was asked for */
};

/* As taut_path_find, for a located query. Without points, select a path before asking for them. */
taut_status taut_path_search(taut_path **path, taut_context *context, const taut_domain *domain,
                             const taut_query *query, bool with_points);

/* As taut_path_find, with another index than the context's, or NULL. */
taut_status taut_path_between(taut_path **path, taut_context *context, const taut_domain *domain,
                              const taut_xy *s, const taut_xy *t, const taut_index *index);

#endif
