/* Paths and visibility on random degenerate scenes, against the brute-force reference. */
#include "tests/support/scenes.h"

#include "exact/arithmetic.h"
#include "tests/reference/reference.h"

enum { QUERIES = 12, DIGITS = 70 };

typedef struct {
    scene scene;
    bool obstacles;
    const char *rule, *wkt;
    reference *reference;
    taut_context *context;
    taut_domain *domain;
} trial;

static void release_reference(void *r)
{
    reference_free(r);
}

static trial start_trial(int round)
{
    release_kept();
    trial t = {.scene = random_scene((scene_kind)(round % SCENE_KINDS))};
    bool blocked = random_below(2);
    t.obstacles = random_below(4) == 0;
    t.rule = format("pinch=%s %s", blocked ? "blocked" : "open", t.obstacles ? "obstacles" : "");
    t.wkt = scene_wkt(&t.scene, t.obstacles, POSE_PLAIN);
    int flags =
        (blocked ? REFERENCE_BLOCKED : 0) | (t.obstacles ? REFERENCE_OBSTACLES : REFERENCE_OVERLAP);
    t.reference = keep(reference_new(t.wkt, flags), release_reference);
    t.context = context_with(format("%s overlap", t.rule));
    t.domain = domain_of(t.context, t.wkt);
    return t;
}

/* Also checks which points are in the domain. Among obstacles, some lie very far out. */
static scene_point point_inside(const trial *t)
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

/* The length to DIGITS digits and the ties, as the reference has them. */
static const char *expected_answer(const trial *t, const char *from, const char *to)
{
    mpfr_t length;
    mpfr_init2(length, 600);
    long ties = reference_path(length, t->reference, from, to);
    char text[2 * DIGITS];
    mpfr_snprintf(text, sizeof text, "%.*Re x%ld", DIGITS - 1, length, ties);
    mpfr_clear(length);
    return format("%s", text);
}

static const char *answer_of(const taut_path *path, int exponent)
{
    mpfr_t length, scale;
    mpfr_inits2(600, length, scale, (mpfr_ptr)NULL);
    mpfr_set_inf(length, 1);
    if (taut_path_length(path))
        mpfr_set_str(length, keep_string(taut_real_lower(taut_path_length(path), 2 * DIGITS)), 10,
                     MPFR_RNDN);
    mpfr_set_str(scale, format("1e%d", exponent), 10, MPFR_RNDN);
    mpfr_div(length, length, scale, MPFR_RNDN);
    char text[2 * DIGITS];
    mpfr_snprintf(text, sizeof text, "%.*Re x%ld", DIGITS - 1, length, (long)taut_path_ties(path));
    mpfr_clears(length, scale, (mpfr_ptr)NULL);
    return format("%s", text);
}

static void assert_same(const trial *t, const char *from, const char *to, const char *found,
                        const char *expected)
{
    if (strcmp(found, expected) != 0)
        fail_msg("%s to %s, %s:\n%s, not\n%s\n%.600s", from, to, t->rule, found, expected, t->wkt);
}

TEST(lengths_and_ties_agree_with_the_reference)
{
    for (int round = 0; round < rounds(240); round++) {
        trial t = start_trial(round);
        if (round % 2)
            assert_int_equal(taut_domain_prepare(t.context, t.domain), TAUT_OK);
        taut_context *exactly = context_with(format("%s overlap no-filters", t.rule));
        taut_domain *unfiltered = domain_of(exactly, t.wkt);
        for (int i = 0; i < QUERIES; i++) {
            const char *from = scene_xy(point_inside(&t), 0), *to = scene_xy(point_inside(&t), 0);
            const char *expected = expected_answer(&t, from, to);
            taut_path *path = path_of(t.context, t.domain, from, to);
            taut_path *again = path_of(exactly, unfiltered, from, to);
            assert_same(&t, from, to, answer_of(path, 0), expected);
            assert_same(&t, from, to, answer_of(again, 0), expected);
            assert_same(&t, from, to, points_of(again), points_of(path));
        }
        assert_int_equal(taut_context_decisions(exactly, TAUT_STAGE_DOUBLES), 0);
    }
}

TEST(answers_survive_rotation_scaling_and_relabelling)
{
    for (int round = 0; round < rounds(120); round++) {
        trial t = start_trial(round);
        pose p = (pose)(1 + round % (POSES - 1));
        taut_domain *moved = domain_of(t.context, scene_wkt(&t.scene, t.obstacles, p));
        for (taut_count what = 0; what <= TAUT_COUNT_RINGS; what++)
            assert_int_equal(taut_domain_count(moved, what), taut_domain_count(t.domain, what));
        for (int i = 0; i < QUERIES; i++) {
            scene_point a = point_inside(&t), b = point_inside(&t);
            const char *from = scene_xy(a, POSE_PLAIN), *to = scene_xy(b, POSE_PLAIN);
            taut_path *path = path_of(t.context, moved, scene_xy(b, p), scene_xy(a, p));
            assert_same(&t, from, to, answer_of(path, pose_exponent(p)),
                        answer_of(path_of(t.context, t.domain, from, to), 0));
        }
    }
}

TEST(a_converted_overlay_is_valid_and_the_same_domain)
{
    for (int round = 0; round < rounds(150); round++) {
        trial t = start_trial(round);
        const char *wkt = wkt_of(t.context, t.domain);
        taut_context *strict = context_with(t.rule);
        assert_string_equal(wkt_of(strict, domain_of(strict, wkt)), wkt);
        assert_int_equal(taut_write_domain(capture(TAUT_FORMAT_GEOJSON), strict, t.domain),
                         TAUT_OK);
        taut_domain *reread = domain_of(strict, written());
        const char *from = scene_xy(point_inside(&t), 0), *to = scene_xy(point_inside(&t), 0);
        assert_same(&t, from, to, answer_of(path_of(strict, reread, from, to), 0),
                    expected_answer(&t, from, to));
    }
}

static const char *claim_of(const taut_path *path, const char *from, const char *to)
{
    taut_text points = {0};
    for (size_t i = 0; i < taut_path_size(path); i++) {
        char *x = keep_string(taut_xy_text(taut_path_point(path, i)));
        char *y = strchr(x, ',');
        *y++ = '\0';
        taut_text_format(&points, "%s[\"%s\",\"%s\"]", i ? "," : "", x, y);
    }
    int first = (int)strcspn(from, ","), second = (int)strcspn(to, ",");
    return format("{\"s\":[\"%.*s\",\"%s\"],\"t\":[\"%.*s\",\"%s\"],\"path\":[%s]}", first, from,
                  from + first + 1, second, to, to + second + 1, keep_text(&points));
}

static taut_outcome outcome_of(taut_context *context, const taut_domain *domain, const char *claim)
{
    taut_verdict *verdict = NULL;
    assert_int_equal(taut_check(&verdict, context, domain, claims_of(context, claim), 0), TAUT_OK);
    taut_outcome outcome = taut_verdict_outcome(verdict);
    taut_verdict_free(verdict);
    return outcome;
}

TEST(all_listed_paths_differ_and_pass_a_check_without_tolerance)
{
    for (int round = 0; round < rounds(150); round++) {
        trial t = start_trial(round);
        taut_context *strict = context_with("rel=0 snap=0");
        for (int i = 0; i < QUERIES; i++) {
            const char *from = scene_xy(point_inside(&t), 0), *to = scene_xy(point_inside(&t), 0);
            taut_path *path = path_of(t.context, t.domain, from, to);
            const char *seen = "";
            for (uint64_t tie = 0; taut_path_select(path, tie); tie++) {
                assert_int_equal(outcome_of(strict, t.domain, claim_of(path, from, to)),
                                 TAUT_CERTIFIED);
                assert_lacks(seen, format("<%s>", points_of(path)));
                seen = format("%s<%s>", seen, points_of(path));
            }
        }
    }
}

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
            assert_same(t, from, vertex, lists_vertex(view, vertex) ? "seen" : "hidden",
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
    return keep(reference_new(format("%s))", keep_text(&wkt)), 0), release_reference);
}

TEST(visibility_agrees_with_the_reference)
{
    for (int round = 0; round < rounds(240); round++) {
        trial t = start_trial(round);
        const char *from = scene_xy(point_inside(&t), 0);
        taut_view *view = NULL;
        assert_int_equal(taut_view_find(&view, t.context, t.domain, xy_of(t.context, from)),
                         TAUT_OK);
        check_visible_vertices(&t, keep(view, release_view), from);
        reference *polygon = polygon_of(view);
        for (int i = 0; i < QUERIES; i++) {
            const char *to = scene_xy(point_inside(&t), 0);
            bool visible = false;
            taut_visible(&visible, t.context, t.domain, xy_of(t.context, from),
                         xy_of(t.context, to));
            assert_same(&t, from, to, visible ? "seen" : "hidden",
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
