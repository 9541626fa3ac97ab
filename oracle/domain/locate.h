/* Point location in the triangulation, by a stochastic walk (Devillers, Pion and Teillaud, 2002)
 * from a start that a uniform grid gives.
 *
 * Doubles choose only the start. The walk ends in a triangle for which three exact orientation
 * tests show that it holds the point. On evenly spread vertices it crosses a few triangles; there
 * is no logarithmic bound. */
#ifndef TAUT_ORACLE_DOMAIN_LOCATE_H
#define TAUT_ORACLE_DOMAIN_LOCATE_H

#include "oracle/domain/domain.h"

typedef enum { TAUT_NOWHERE, TAUT_IN_TRIANGLE, TAUT_ON_HALF_EDGE, TAUT_AT_VERTEX } taut_site_kind;

/* A point and where it lies. Unless it is nowhere in the domain, the half-edge belongs to a
 * triangle of the domain, and holds the point inside it or at its origin if the kind says so. */
typedef struct {
    const taut_point *point;
    taut_site_kind kind;
    int half_edge;
} taut_site;

void taut_hints_build(taut_domain *domain);
/* A finer grid, which pays over many thousands of queries. Its half-edges are the caller's to free.
 */
taut_hints taut_hints_refine(taut_kernel *kernel, const taut_domain *domain);

/* The site keeps the pointer to the point. */
taut_site taut_locate(taut_kernel *kernel, const taut_domain *domain, const taut_point *point);

/* The same, but nowhere is TAUT_OUTSIDE, with a message that calls the point by its role. */
taut_status taut_locate_hinted(taut_site *site, taut_context *context, const taut_domain *domain,
                               const taut_hints *hints, const taut_point *point, const char *role);

static inline taut_status taut_locate_query(taut_site *site, taut_context *context,
                                            const taut_domain *domain, const taut_point *point,
                                            const char *role)
{
    return taut_locate_hinted(site, context, domain, &domain->hints, point, role);
}

static inline taut_site taut_vertex_site(const taut_domain *domain, int vertex)
{
    return (taut_site){taut_vertex_point(domain, vertex), TAUT_AT_VERTEX,
                       domain->vertices[vertex].half_edge};
}

/* The vertex at a site, or -1. */
static inline int taut_site_vertex(const taut_domain *domain, const taut_site *site)
{
    return site->kind == TAUT_AT_VERTEX ? domain->triangulation.at[site->half_edge].origin : -1;
}

/* The obstacle edge that holds a site inside it, or -1. */
static inline int taut_site_obstacle_edge(const taut_domain *domain, const taut_site *site)
{
    return site->kind == TAUT_ON_HALF_EDGE ? domain->triangulation.at[site->half_edge].obstacle_edge
                                           : -1;
}

taut_place taut_site_place(const taut_domain *domain, const taut_site *site);

/* Whether some path joins two sites. A blocked pinch can lie in several components. */
bool taut_sites_are_connected(const taut_domain *domain, const taut_site *a, const taut_site *b);

#endif
