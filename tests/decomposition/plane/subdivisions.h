/* Decompositions of the domain, held against static maps, Euler's formula and the boundary's. */
#ifndef TAUT_TESTS_DECOMPOSITION_PLANE_SUBDIVISIONS_H
#define TAUT_TESTS_DECOMPOSITION_PLANE_SUBDIVISIONS_H

#include "tests/support/pairs.h"

#include "oracle/decomposition/decomposition.h"
#include "oracle/decomposition/plane/subdivision.h"

/* It lives until the test ends. */
typedef struct {
    const char *wkt;
    taut_context *context;
    taut_domain *domain;
    taut_decomposition *all;
} subject;

#define require(it, condition)                                                                     \
    assert_where(condition, "in case %d of %.700s", (it)->all->which, (it)->wkt)

/* These fail the test if anything is undecided. Each edge of the result has its crossing. */
subject subdivided(const char *options, const char *wkt, taut_case which);
subject in_case(subject it, taut_case which);

static inline size_t count_of(const subject *it, taut_decomposition_part part)
{
    return taut_decomposition_count(it->all, part);
}

/* Whether the static map of a point in the frame has it, as far as the case reads. */
bool has_signature(const subject *it, const char *signature, const taut_point *point);
/* The nearest doubles. */
void vertex_place(double at[2], const subject *it, size_t vertex);

/* The cells' samples, both sides of each curve, Euler's formula and the sweep's events. Returns the
 * number of vertices inside obstacle edges that are no events, less the flat obstacle vertices that
 * are no vertices. */
long check_subdivision(const subject *it);

#endif
