/* A* for all shortest paths between two sites. */
#ifndef TAUT_ORACLE_PATHS_SEARCH_H
#define TAUT_ORACLE_PATHS_SEARCH_H

#include "oracle/paths/path_dag.h"

/* Working memory, which a context keeps from one query to the next. */
typedef struct taut_search taut_search;

void taut_search_free(taut_search *search);

/* Fills a route that has just been initialised, for this domain or another boxing of it. An end
 * at a blocked pinch may be held to one of its wedges; otherwise that is -1. */
taut_status taut_search_paths(taut_path_dag *dag, taut_context *context, const taut_domain *domain,
                              const taut_site *s, const taut_site *t, const int wedges[2]);

#endif
