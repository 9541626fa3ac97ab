/* All shortest paths between two sites, by A* on the reduced visibility graph (graph.h). Not in the
 * paper, whose Section 7 answers such queries from a decomposition; this search needs none, and so
 * checks those answers.
 *
 * The key of a label is a proved lower bound on every path to t that starts with it:
 *
 *   key <= length of the label + max(|vt|, the landmarks' bound from v to t).
 *
 * So once the least key exceeds the best length found at t, every label on a shortest path has been
 * expanded. Keys are rounded, so a node may be expanded too early; a shorter label then reopens it.
 * Thus the order of the queue affects the time only.
 *
 * A query costs a walk, two triangular expansions, and a heap operation for each link that improves
 * a label, besides the links that are not built yet. */
#ifndef TAUT_ORACLE_PATHS_SEARCH_H
#define TAUT_ORACLE_PATHS_SEARCH_H

#include "oracle/paths/path_dag.h"

/* Fills a DAG that has just been initialised, for this domain or the same one in another box. An
 * end at a blocked pinch may be held to one of its wedges; otherwise that is -1. */
taut_status taut_search_paths(taut_path_dag *dag, taut_context *context, const taut_domain *domain,
                              const taut_site *s, const taut_site *t, const int wedges[2]);

#endif
