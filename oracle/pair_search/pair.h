/* A pair (s, t), known exactly, with all shortest paths between its ends. An end is a rational
 * point, or is given by a solution of a tie system. The paths come from the exact A* search
 * (oracle/paths/search.h), which uses none of the bounds of the branch and bound, so a pair's
 * distance is right however the pair was found. This is the two-point query with which Wang,
 * Section 5.1, tests a point for being on the envelope. */
#ifndef TAUT_ORACLE_PAIR_SEARCH_PAIR_H
#define TAUT_ORACLE_PAIR_SEARCH_PAIR_H

#include "algebra/solution.h"
#include "oracle/pair_search/search_space.h"
#include "oracle/paths/path_dag.h"

/* It points into itself, so it must not be moved. */
typedef struct {
    taut_solution *solution; /* or NULL */
    taut_implicit_point ends[2];
    taut_site sites[2];
    int only_wedges[2];
    taut_path_dag dag;
    taut_path_function path; /* one of them */
    taut_interval length;
    int unit; /* the unit of work that lists it, in an envelope */
} taut_pair;

typedef TAUT_ARRAY(taut_pair *) taut_pair_list;

/* Takes over a solution, whose variables are the parameters of s and then those of t. The paths
 * are not found yet. */
taut_pair *taut_pair_new(const taut_domain *domain, taut_solution *solution,
                         const taut_simplex_param *s, const taut_simplex_param *t);
void taut_pair_free(taut_pair *pair);
void taut_pair_list_clear(taut_pair_list *list);

/* Locates an end, and makes it a rational point if it is one. False unless it is inside its
 * obstacle edge, or with two parameters inside the domain. */
bool taut_implicit_point_locate(taut_implicit_point *end, taut_site *site, taut_kernel *kernel,
                                const taut_domain *domain);

/* Finds the path DAG and its length, once the sites are set. */
taut_status taut_pair_connect(taut_pair *pair, taut_context *context);

/* Encloses a path's length between the ends. */
taut_interval taut_pair_bounds(const taut_pair *pair, const taut_path_function *path);

/* Whether a path is as long as the shortest, and whether its anchors see its ends. */
bool taut_pair_ties_with(const taut_pair *pair, taut_kernel *kernel,
                         const taut_path_function *path);
bool taut_pair_allows(const taut_pair *pair, taut_kernel *kernel, taut_anchors path);

/* The sign of a's distance less b's. */
int taut_pair_compare(taut_kernel *kernel, const taut_pair *a, const taut_pair *b);

bool taut_points_coincide(taut_kernel *kernel, const taut_point *a, const taut_point *b);

/* Sets a real that is 0, and must not outlive the pair. */
void taut_pair_distance(taut_real *distance, const taut_pair *pair);

#endif
