/* What the tests of decompositions share. */
#ifndef TAUT_TESTS_SUPPORT_DECOMPOSITIONS_H
#define TAUT_TESTS_SUPPORT_DECOMPOSITIONS_H

#include "tests/support/scenes.h"

#include "oracle/decomposition/decomposition.h"

enum { EVENT_BITS = 80 };

/* A domain with its decomposition in each case. It lives until the test ends. */
typedef struct {
    const char *wkt;
    taut_context *context;
    taut_domain *domain;
    taut_decomposition *cases[TAUT_CASE_BP + 1];
} subject;

#define require(it, edge, condition)                                                               \
    assert_where(condition, "on edge %d of %.700s", edge, (it)->wkt)

subject decomposed(const char *options, const char *wkt);
taut_decomposition *decomposition_of(taut_context *context, const taut_domain *domain,
                                     taut_case which);

/* A scene whose domain has no more than so many edges. */
scene small_scene(scene_kind kind, int edges);

#endif
