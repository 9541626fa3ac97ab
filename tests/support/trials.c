#include "tests/support/trials.h"

static void release_reference(void *r)
{
    reference_free(r);
}

reference *kept_reference(const char *wkt, int flags)
{
    return keep(reference_new(wkt, flags), release_reference);
}

trial start_trial(int round)
{
    release_kept();
    trial t = {.scene = random_scene((scene_kind)(round % SCENE_KINDS))};
    bool blocked = random_below(2);
    t.obstacles = random_below(4) == 0;
    t.rule = format("pinch=%s %s", blocked ? "blocked" : "open", t.obstacles ? "obstacles" : "");
    t.wkt = scene_wkt(&t.scene, t.obstacles, POSE_PLAIN);
    int flags =
        (blocked ? REFERENCE_BLOCKED : 0) | (t.obstacles ? REFERENCE_OBSTACLES : REFERENCE_OVERLAP);
    t.reference = kept_reference(t.wkt, flags);
    t.context = context_with(format("%s overlap", t.rule));
    t.domain = domain_of(t.context, t.wkt);
    return t;
}

scene_point trial_point(const trial *t)
{
    for (;;) {
        scene_point point = random_scene_point(&t->scene);
        if (t->obstacles && random_below(8) == 0)
            point.x = (point.x - t->scene.side) * 100000;
        const char *text = scene_xy(point, POSE_PLAIN);
        bool inside = reference_contains(t->reference, text);
        if (inside != (taut_domain_locate(t->context, t->domain, xy_of(t->context, text)) !=
                       TAUT_PLACE_OUTSIDE))
            fail_msg("%s is misplaced in %s", text, t->wkt);
        if (inside)
            return point;
    }
}

void assert_trial_agrees(const trial *t, const char *from, const char *to, const char *found,
                         const char *expected)
{
    if (strcmp(found, expected) != 0)
        fail_msg("%s to %s, %s:\n%s, not\n%s\n%.600s", from, to, t->rule, found, expected, t->wkt);
}
