/* Visibility on random degenerate scenes, against the brute-force reference. */
#include "tests/support/trials.h"

enum { QUERIES = 12 };

static void release_view(void *view)
{
    taut_view_free(view);
}

static bool lists_vertex(const taut_view *view, const char *vertex)
{
    for (size_t i = 0; i < taut_view_vertex_count(view); i++)
        if (strcmp(keep_string(taut_xy_text(taut_view_vertex(view, i))), vertex) == 0)
            return true;
    return false;
}

static void check_visible_vertices(const trial *t, const taut_view *view, const char *from)
{
    for (size_t ring = 0; ring < taut_domain_count(t->domain, TAUT_COUNT_RINGS); ring++) {
        for (size_t i = 0; i < taut_domain_ring_size(t->domain, ring); i++) {
            taut_xy *xy = taut_domain_ring_vertex(t->domain, ring, i);
            const char *vertex = keep_string(taut_xy_text(xy));
            taut_xy_free(xy);
            assert_trial_agrees(t, from, vertex, lists_vertex(view, vertex) ? "seen" : "hidden",
                                reference_visible(t->reference, from, vertex) ? "seen" : "hidden");
        }
    }
}

static reference *polygon_of(const taut_view *view)
{
    taut_text wkt = {0};
    size_t count = taut_view_corner_count(view);
    for (size_t i = 0; i <= count; i++) {
        char *corner = keep_string(taut_xy_text(taut_view_corner(view, i < count ? i : 0)));
        corner[strcspn(corner, ",")] = ' ';
        taut_text_format(&wkt, "%s%s", i ? ", " : "POLYGON ((", corner);
    }
    return kept_reference(format("%s))", keep_text(&wkt)), 0);
}

TEST(visibility_agrees_with_the_reference)
{
    for (int round = 0; round < rounds(240); round++) {
        trial t = start_trial(round);
        const char *from = scene_xy(trial_point(&t), 0);
        taut_view *view = NULL;
        assert_int_equal(taut_view_find(&view, t.context, t.domain, xy_of(t.context, from)),
                         TAUT_OK);
        check_visible_vertices(&t, keep(view, release_view), from);
        reference *polygon = polygon_of(view);
        for (int i = 0; i < QUERIES; i++) {
            const char *to = scene_xy(trial_point(&t), 0);
            bool visible = false;
            taut_visible(&visible, t.context, t.domain, xy_of(t.context, from),
                         xy_of(t.context, to));
            assert_trial_agrees(&t, from, to, visible ? "seen" : "hidden",
                                reference_visible(t.reference, from, to) ? "seen" : "hidden");
            /* Off the lattice's lines, so on none of the rays that the polygon leaves out. */
            to = format("%d/10007,%d/10009", random_below(10007 * t.scene.side),
                        random_below(10009 * t.scene.side));
            if (!t.obstacles)
                assert_int_equal(reference_contains(polygon, to),
                                 reference_visible(t.reference, from, to));
        }
    }
}
