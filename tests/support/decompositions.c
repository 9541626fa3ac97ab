#include "tests/support/decompositions.h"

static void release_decomposition(void *decomposition)
{
    taut_decomposition_free(decomposition);
}

taut_decomposition *decomposition_of(taut_context *context, const taut_domain *domain,
                                     taut_case which)
{
    taut_decomposition *all = NULL;
    assert_int_equal(taut_decomposition_find(&all, context, domain, which), TAUT_OK);
    for (int i = 0; i < all->events.count; i++)
        taut_whole_event(all, i);
    return keep(all, release_decomposition);
}

subject decomposed(const char *options, const char *wkt)
{
    subject it = {wkt, context_with(options), NULL, {NULL}};
    it.domain = domain_of(it.context, wkt);
    for (taut_case which = 0; which <= TAUT_CASE_BP; which++)
        it.cases[which] = decomposition_of(it.context, it.domain, which);
    return it;
}

scene small_scene(scene_kind kind, int edges)
{
    for (;;) {
        scene drawn = random_scene(kind);
        const char *wkt = scene_wkt(&drawn, false, POSE_PLAIN);
        if (taut_edge_count(domain_of(context_with("overlap"), wkt)) <= edges)
            return drawn;
    }
}
