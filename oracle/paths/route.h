/* All shortest paths between two points, as an acyclic graph in the domain's frame. */
#ifndef TAUT_ORACLE_PATHS_ROUTE_H
#define TAUT_ORACLE_PATHS_ROUTE_H

#include "oracle/domain/locate.h"

enum { TAUT_SOURCE = -1, TAUT_TARGET = -2 };

typedef struct {
    int vertex;     /* or one of the two ends */
    taut_run steps; /* in previous: the stops before it, by rising vertex */
    fmpz ways;      /* how many shortest paths reach it */
} taut_stop;

/* The source is the first stop and the target the last. There are none if there is no path. */
typedef struct {
    const taut_domain *domain;
    taut_point s, t;
    TAUT_ARRAY(taut_stop) stops;
    taut_ints previous;
} taut_route;

void taut_route_init(taut_route *route, const taut_domain *domain);
void taut_route_clear(taut_route *route);

void taut_route_sort_stops(taut_route *route, taut_ints *stops);
/* Appends a stop that is reached from earlier ones, sorted by vertex, and returns its number. */
int taut_route_add_stop(taut_route *route, int vertex, const int *previous, int count);

/* Turns the stops round, for a route that was found from t to s. */
void taut_route_reverse(taut_route *route);

static inline bool taut_route_exists(const taut_route *route)
{
    return route->stops.count > 0;
}

/* How many shortest paths there are, up to UINT64_MAX. */
uint64_t taut_route_ties(const taut_route *route);

/* Appends the ends and bends of one of the tied paths. They are ordered by their last node, then by
 * the one before, and so on. */
void taut_route_trace(taut_points *points, taut_kernel *kernel, const taut_route *route,
                      uint64_t tie);

/* Appends the last bends of all the paths, or the source. */
void taut_route_roots(taut_points *roots, taut_kernel *kernel, const taut_route *route);

/* Whether a filter proves the double nearest to its length, in the user's units. */
bool taut_route_round_length(double *nearest, const taut_route *route);

/* sum += sign times the length of a polyline, in the frame. */
void taut_add_polyline(taut_root_sum *sum, int sign, const taut_points *points);

#endif
