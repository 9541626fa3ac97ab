#include "oracle/paths/route.h"

#include "exact/support/sort.h"
#include "filters/length.h"
#include "filters/long_length.h"
#include "filters/predicates.h"

void taut_route_init(taut_route *route, const taut_domain *domain)
{
    static const taut_route empty = {.s.W = 1, .t.W = 1};
    *route = empty;
    route->domain = domain;
}

static void clear_stops(taut_route *route)
{
    for (int i = 0; i < route->stops.count; i++)
        fmpz_clear(&route->stops.at[i].ways);
    TAUT_RELEASE(&route->stops);
    TAUT_RELEASE(&route->previous);
}

void taut_route_clear(taut_route *route)
{
    clear_stops(route);
    taut_point_clear(&route->s);
    taut_point_clear(&route->t);
}

static int by_vertex(void *data, int a, int b)
{
    const taut_route *route = data;
    return route->stops.at[a].vertex - route->stops.at[b].vertex;
}

void taut_route_sort_stops(taut_route *route, taut_ints *stops)
{
    taut_sort(stops->at, stops->count, by_vertex, route);
}

int taut_route_add_stop(taut_route *route, int vertex, const int *previous, int count)
{
    taut_stop *stop = TAUT_EXTEND(&route->stops);
    *stop = (taut_stop){vertex, {route->previous.count, count}, vertex == TAUT_SOURCE};
    for (int i = 0; i < count; i++) {
        const fmpz *ways = &route->stops.at[previous[i]].ways;
        TAUT_PUSH(&route->previous, previous[i]);
        if (i == 0)
            fmpz_init_set(&stop->ways, ways);
        else
            fmpz_add(&stop->ways, &stop->ways, ways);
    }
    return route->stops.count - 1;
}

/* Stop i becomes stop last - i, and the stops after it come before it. */
static void reverse_with_ties(taut_route *route)
{
    int last = route->stops.count - 1;
    taut_route old = *route;
    taut_ints *after = TAUT_NEW(taut_ints, last + 1);
    for (int i = 1; i <= last; i++)
        for (int j = 0; j < old.stops.at[i].steps.count; j++)
            TAUT_PUSH(&after[old.previous.at[old.stops.at[i].steps.first + j]], last - i);
    *route = (taut_route){.domain = old.domain, .s = old.s, .t = old.t};
    for (int i = last; i >= 0; i--) {
        taut_route_sort_stops(route, &after[i]);
        taut_route_add_stop(route,
                            i == last ? TAUT_SOURCE
                            : i       ? old.stops.at[i].vertex
                                      : TAUT_TARGET,
                            after[i].at, after[i].count);
        TAUT_RELEASE(&after[i]);
    }
    free(after);
    clear_stops(&old);
}

void taut_route_reverse(taut_route *route)
{
    if (taut_route_ties(route) > 1) {
        reverse_with_ties(route);
        return;
    }
    for (int i = 1, j = route->stops.count - 2; i < j; i++, j--) {
        int kept = route->stops.at[i].vertex;
        route->stops.at[i].vertex = route->stops.at[j].vertex;
        route->stops.at[j].vertex = kept;
    }
}

uint64_t taut_route_ties(const taut_route *route)
{
    if (!taut_route_exists(route))
        return 0;
    const fmpz *ties = &TAUT_LAST(&route->stops).ways;
    return fmpz_abs_fits_ui(ties) ? fmpz_get_ui(ties) : UINT64_MAX;
}

static const taut_point *point_of(const taut_route *route, int stop)
{
    int vertex = route->stops.at[stop].vertex;
    if (vertex < 0)
        return vertex == TAUT_SOURCE ? &route->s : &route->t;
    return taut_vertex_point(route->domain, vertex);
}

/* The stop before one on the path of rank *tie, which becomes that path's rank there. */
static int step_back(const taut_route *route, int stop, fmpz_t tie)
{
    const int *previous = route->previous.at + route->stops.at[stop].steps.first;
    for (; fmpz_cmp(tie, &route->stops.at[*previous].ways) >= 0; previous++)
        fmpz_sub(tie, tie, &route->stops.at[*previous].ways);
    return *previous;
}

void taut_route_trace(taut_points *points, taut_kernel *kernel, const taut_route *route,
                      uint64_t tie)
{
    fmpz_t rank;
    fmpz_init_set_ui(rank, (ulong)tie);
    taut_ints stops = {0};
    TAUT_PUSH(&stops, route->stops.count - 1);
    while (TAUT_LAST(&stops) != 0)
        TAUT_PUSH(&stops, step_back(route, TAUT_LAST(&stops), rank));

    TAUT_RESERVE(points, points->count + stops.count);
    for (int i = stops.count - 1; i >= 0; i--) {
        const taut_point *here = point_of(route, stops.at[i]);
        if (i == 0 || i == stops.count - 1 ||
            taut_orient(kernel, point_of(route, stops.at[i + 1]), here,
                        point_of(route, stops.at[i - 1])) != 0)
            taut_points_add(points, here);
    }
    TAUT_RELEASE(&stops);
    fmpz_clear(rank);
}

/* From each last stop, back along the line to the target for as long as some path goes straight. */
void taut_route_roots(taut_points *roots, taut_kernel *kernel, const taut_route *route)
{
    taut_run last = TAUT_LAST(&route->stops).steps;
    for (int i = 0; i < last.count; i++) {
        for (int stop = route->previous.at[last.first + i], straight; stop >= 0; stop = straight) {
            taut_run steps = route->stops.at[stop].steps;
            straight = -1;
            for (int j = steps.first; j < steps.first + steps.count; j++)
                if (taut_orient(kernel, point_of(route, route->previous.at[j]),
                                point_of(route, stop), &route->t) == 0)
                    straight = route->previous.at[j];
            if (straight < 0 || steps.count > 1)
                taut_points_add(roots, point_of(route, stop));
        }
    }
}

bool taut_route_round_length(double *nearest, const taut_route *route)
{
    taut_long_length length = {0};
    for (int stop = route->stops.count - 1, before; stop > 0; stop = before) {
        before = route->previous.at[route->stops.at[stop].steps.first];
        taut_long_length_add(&length, point_of(route, before), point_of(route, stop));
    }
    return taut_long_length_round(nearest, &length, &route->domain->frame.scale);
}

void taut_add_polyline(taut_root_sum *sum, int sign, const taut_points *points)
{
    TAUT_RESERVE(sum, sum->count + points->count);
    for (int i = 1; i < points->count; i++)
        taut_add_distance(sum, sign, &points->at[i - 1], &points->at[i]);
}
