/* Paths on random degenerate scenes, against the brute-force reference. */
#include "tests/support/trials.h"

#include "exact/arithmetic.h"

enum { QUERIES = 12, DIGITS = 70 };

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

TEST(lengths_and_ties_agree_with_the_reference)
{
    for (int round = 0; round < rounds(240); round++) {
        trial t = start_trial(round);
        if (round % 2)
            assert_int_equal(taut_domain_prepare(t.context, t.domain), TAUT_OK);
        taut_context *exactly = context_with(format("%s overlap no-filters", t.rule));
        taut_domain *unfiltered = domain_of(exactly, t.wkt);
        for (int i = 0; i < QUERIES; i++) {
            const char *from = scene_xy(trial_point(&t), 0), *to = scene_xy(trial_point(&t), 0);
            const char *expected = expected_answer(&t, from, to);
            taut_path *path = path_of(t.context, t.domain, from, to);
            taut_path *again = path_of(exactly, unfiltered, from, to);
            assert_trial_agrees(&t, from, to, answer_of(path, 0), expected);
            assert_trial_agrees(&t, from, to, answer_of(again, 0), expected);
            assert_trial_agrees(&t, from, to, points_of(again), points_of(path));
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
            scene_point a = trial_point(&t), b = trial_point(&t);
            const char *from = scene_xy(a, POSE_PLAIN), *to = scene_xy(b, POSE_PLAIN);
            taut_path *path = path_of(t.context, moved, scene_xy(b, p), scene_xy(a, p));
            assert_trial_agrees(&t, from, to, answer_of(path, pose_exponent(p)),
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
        const char *from = scene_xy(trial_point(&t), 0), *to = scene_xy(trial_point(&t), 0);
        assert_trial_agrees(&t, from, to, answer_of(path_of(strict, reread, from, to), 0),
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
            const char *from = scene_xy(trial_point(&t), 0), *to = scene_xy(trial_point(&t), 0);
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
