/* Random systems with a planted solution at kinks and on the boundaries of the ranges. They are
 * held against MPFR at the points of a grid, and against their images under a symmetry. */
#include "tests/api/system_fixture.h"

#include <limits.h>
#include <math.h>

#include <mpfr.h>

enum { MOST_PATHS = 6, STEPS = 4, POLLS = 3000, PRECISION = 256 };

/* Between its two anchors it turns once, at a right angle. */
typedef struct {
    bool is_straight;
    int anchors[2][2], extra;
} random_path;

typedef struct {
    taut_range ranges[2];
    int planted[2][2], corners[2][2][2];
    int count; /* the path after those is not in the system */
    random_path paths[MOST_PATHS];
    int line_points, line[2][2]; /* t is on it; with one point, s is the other */
} random_system;

/* A vector of whole length, which it returns. It is often zero or along the x-axis. */
static int draw_offset(int offset[2])
{
    static const int triples[][3] = {{0, 0, 0}, {1, 0, 1}, {2, 0, 2}, {5, 0, 5},  {0, 1, 1},
                                     {3, 4, 5}, {4, 3, 5}, {3, 4, 5}, {12, 5, 13}};
    const int *triple = triples[random_below(TAUT_COUNT_OF(triples))];
    for (int axis = 0; axis < 2; axis++)
        offset[axis] = random_below(2) ? triple[axis] : -triple[axis];
    return triple[2];
}

static void draw_path(random_system *d, random_path *path, int span)
{
    path->is_straight = random_below(6) == 0;
    path->extra = 100 - (path->is_straight ? span : 0);
    for (int end = 0; !path->is_straight && end < 2; end++) {
        path->extra -= draw_offset(path->anchors[end]);
        for (int axis = 0; axis < 2; axis++)
            path->anchors[end][axis] += d->planted[end][axis];
    }
    for (int axis = 0; !path->is_straight && axis < 2; axis++)
        path->extra -= abs(path->anchors[1][axis] - path->anchors[0][axis]);
}

static random_system draw_system(void)
{
    random_system d = {0};
    int span = draw_offset(d.planted[1]), variables = 0;
    for (int end = 0; end < 2; end++) {
        d.ranges[end] = (taut_range)(end ? 1 + random_below(2) : random_below(2));
        variables += (int)d.ranges[end];
        int slope = random_below(3) == 0, before = 0, after = 0;
        for (int axis = 0; axis < 2 && d.ranges[end] != TAUT_AT_POINT; axis++) {
            bool is_own = axis == 0 || d.ranges[end] == TAUT_IN_BOX;
            before = is_own ? random_below(3) : before * slope;
            after = is_own ? (before ? random_below(3) : 2) : after * slope;
            d.corners[end][0][axis] = d.planted[end][axis] - before;
            d.corners[end][1][axis] = d.planted[end][axis] + after;
        }
    }
    d.line_points = random_below(3) ? 0 : 1 + random_below(2);
    for (int axis = 0; axis < 2; axis++) {
        d.line[0][axis] = d.planted[1][axis];
        d.line[1][axis] = d.planted[1][axis] + (axis ? random_below(3) - 1 : 1);
    }
    d.count = 2 + random_below(variables + 1) - (d.line_points > 0);
    for (int i = 0; i <= d.count; i++)
        draw_path(&d, &d.paths[i], span);
    return d;
}

/* The image exchanges s with t, and turns the plane by a right angle. */
static const char *text_of(int x, int y, bool is_image)
{
    return format("%d,%d", is_image ? -y : x, is_image ? x : y);
}

static const char *bends_of(const random_path *path, bool is_image)
{
    const int *first = path->anchors[is_image], *last = path->anchors[!is_image];
    return path->is_straight
               ? ""
               : format("%s %s %s", text_of(first[0], first[1], is_image),
                        text_of(last[0], first[1], is_image), text_of(last[0], last[1], is_image));
}

static const char *points_text(const int points[2][2], int count, bool is_image)
{
    const char *first = text_of(points[0][0], points[0][1], is_image);
    return count < 2 ? first
                     : format("%s %s", first, text_of(points[1][0], points[1][1], is_image));
}

/* The work is limited by a count, so that every run is the same. */
static bool is_out_of_polls(void *left)
{
    return --*(int *)left < 0;
}

static fixture state(const random_system *d, bool is_image, int *polls)
{
    fixture b = system_of(d->ranges[is_image], points_text(d->corners[is_image], 2, is_image),
                          d->ranges[!is_image], points_text(d->corners[!is_image], 2, is_image));
    for (int i = 0; i < d->count; i++)
        add_path(&b, bends_of(&d->paths[i], is_image), format("%d", d->paths[i].extra));
    if (d->line_points > 0)
        add_line(&b, is_image ? TAUT_END_S : TAUT_END_T,
                 points_text(d->line, d->line_points, is_image));
    taut_context_on_interrupt(b.context, is_out_of_polls, polls);
    return b;
}

static const char *description_of(const random_system *d)
{
    const char *text =
        format("s %d %s; t %d %s; line %d %s", d->ranges[0], points_text(d->corners[0], 2, false),
               d->ranges[1], points_text(d->corners[1], 2, false), d->line_points,
               points_text(d->line, 2, false));
    for (int i = 0; i <= d->count; i++)
        text = format("%s; [%s] + %d", text, bends_of(&d->paths[i], false), d->paths[i].extra);
    return text;
}

static void add_distance(mpfr_t sum, int sign, double dx, double dy)
{
    mpfr_t x, y;
    mpfr_inits2(PRECISION, x, y, (mpfr_ptr)NULL);
    mpfr_set_d(x, dx, MPFR_RNDN);
    mpfr_set_d(y, dy, MPFR_RNDN);
    mpfr_hypot(x, x, y, MPFR_RNDN);
    (sign > 0 ? mpfr_add : mpfr_sub)(sum, sum, x, MPFR_RNDN);
    mpfr_clears(x, y, (mpfr_ptr)NULL);
}

static double excess_at(const random_system *d, int index, const double pair[4])
{
    mpfr_t sum;
    mpfr_init2(sum, PRECISION);
    mpfr_set_zero(sum, 1);
    for (int sign = -1; sign <= 1; sign += 2) {
        const random_path *path = &d->paths[sign > 0 ? index : 0];
        const int(*at)[2] = path->anchors;
        int middle = path->is_straight ? 0 : abs(at[1][0] - at[0][0]) + abs(at[1][1] - at[0][1]);
        mpfr_add_si(sum, sum, (long)sign * (path->extra + middle), MPFR_RNDN);
        if (path->is_straight)
            add_distance(sum, sign, pair[2] - pair[0], pair[3] - pair[1]);
        for (size_t end = 0; !path->is_straight && end < 2; end++)
            add_distance(sum, sign, pair[2 * end] - at[end][0], pair[2 * end + 1] - at[end][1]);
    }
    double excess = mpfr_get_d(sum, MPFR_RNDN);
    mpfr_clear(sum);
    return excess;
}

static double residual_at(const random_system *d, const double pair[4])
{
    double x = d->line_points == 1 ? pair[0] : d->line[1][0];
    double y = d->line_points == 1 ? pair[1] : d->line[1][1];
    double worst = d->line_points == 0 ? 0
                                       : fabs((x - d->line[0][0]) * (pair[3] - d->line[0][1]) -
                                              (y - d->line[0][1]) * (pair[2] - d->line[0][0]));
    for (int i = 1; i < d->count; i++)
        worst = fmax(worst, fabs(excess_at(d, i, pair)));
    return worst;
}

static bool holds(taut_root_facts facts, const double pair[4])
{
    bool all = true;
    for (int v = 0; v < 4; v++)
        all = all && facts.low[v] <= pair[v] && pair[v] <= facts.high[v];
    return all;
}

/* A solution is in the bounds of something listed, and if the other path does not tie there, then
 * of something on which that is not said to tie. */
static void check_solution(const random_system *d, const taut_roots *roots, const int *excesses,
                           const double pair[4])
{
    bool listed = false, ties = fabs(excess_at(d, d->count, pair)) < 1e-60;
    for (size_t i = 0; !listed && i < taut_roots_count(roots); i++)
        listed = holds(taut_roots_at(roots, i), pair) && (ties || excesses[i] != 0);
    assert_where(listed, "%g,%g %g,%g in %s", pair[0], pair[1], pair[2], pair[3],
                 description_of(d));
}

static void check_grid(const random_system *d, const taut_roots *roots, const int *excesses)
{
    check_solution(d, roots, excesses, (double[]){0, 0, d->planted[1][0], d->planted[1][1]});
    for (int k = 0; k < (STEPS + 1) * (STEPS + 1) * (STEPS + 1); k++) {
        int of_s = k % (STEPS + 1), of_t = k / (STEPS + 1) % (STEPS + 1);
        int up = k / (STEPS + 1) / (STEPS + 1);
        const int steps[] = {of_s, of_s, of_t, up};
        if ((d->ranges[0] == TAUT_AT_POINT && of_s > 0) ||
            (d->ranges[1] != TAUT_IN_BOX && up != of_t))
            continue;
        double pair[4];
        for (int v = 0; v < 4; v++) {
            int low = d->corners[v / 2][0][v % 2], high = d->corners[v / 2][1][v % 2];
            pair[v] = low + (high - low) * steps[v] / (double)STEPS;
        }
        if (residual_at(d, pair) < 1e-60)
            check_solution(d, roots, excesses, pair);
    }
}

/* Each solution's own point is a solution in the ranges, and the excess is 0 only if it is so
 * there. */
static void check_listed(const random_system *d, const taut_roots *roots, size_t index, int excess)
{
    double pair[4];
    for (int v = 0; v < 4; v++) {
        pair[v] = taut_real_to_double(value_of(roots, index, (taut_pair_value)v));
        int end = v / 2, axis = v % 2;
        assert_where(d->corners[end][0][axis] <= pair[v] && pair[v] <= d->corners[end][1][axis],
                     "%s", description_of(d));
    }
    double there = excess_at(d, d->count, pair);
    assert_where(residual_at(d, pair) < 1e-12 && holds(taut_roots_at(roots, index), pair) &&
                     (fabs(there) < 1e-12 || excess == (there > 0 ? 1 : -1)),
                 "%s", description_of(d));
}

static size_t isolated_count(const taut_roots *roots)
{
    size_t count = 0;
    while (count < taut_roots_count(roots) && taut_roots_at(roots, count).dimension == 0)
        count++;
    return count;
}

static int highest_dimension(const taut_roots *roots)
{
    return taut_roots_at(roots, taut_roots_count(roots) - 1).dimension;
}

/* Returns whether all was decided. */
static bool check_random_system(const random_system *d)
{
    int polls = POLLS;
    fixture b = state(d, false, &polls);
    const taut_roots *roots = attempted(&b);
    if (taut_roots_undecided(roots) > 0)
        return false;
    int *excesses = keep(TAUT_NEW(int, taut_roots_count(roots) + 1), free);
    const random_path *other = &d->paths[d->count];
    for (size_t i = 0; i < taut_roots_count(roots); i++) {
        polls = POLLS;
        excesses[i] = excess_of(&b, roots, i, bends_of(other, false), format("%d", other->extra));
        check_listed(d, roots, i, excesses[i]);
    }
    check_grid(d, roots, excesses);
    polls = POLLS;
    b = state(d, true, &polls);
    const taut_roots *image = attempted(&b);
    assert_where(taut_roots_undecided(image) > 0 ||
                     (isolated_count(image) == isolated_count(roots) &&
                      highest_dimension(image) == highest_dimension(roots)),
                 "%s", description_of(d));
    return true;
}

/* Some have curves of solutions that cross or are multiple, which are left undecided. */
TEST(systems_with_kinks_and_boundary_solutions_agree_with_mpfr_and_with_their_images)
{
    int decided = 0, count = rounds(100);
    for (int round = 0; round < count; round++) {
        release_kept();
        random_system d = draw_system();
        decided += check_random_system(&d);
    }
    assert_true(8 * decided >= 7 * count);
}

/* A stop at any moment leaves the solution undecided or right, and spoils no later sign. */
TEST(systems_that_are_stopped_claim_nothing_false)
{
    for (int budget = 0, is_done = false; !is_done; budget += 1 + budget / 4) {
        release_kept();
        fixture b = system_of(TAUT_AT_POINT, "0,-20", TAUT_IN_BOX, "2,-1 3,2");
        add_path(&b, "0,-12 -5,0", NULL);
        add_path(&b, "0,-12 5,0", "6");
        int polls = budget;
        taut_context_on_interrupt(b.context, is_out_of_polls, &polls);
        const taut_roots *roots = attempted(&b);
        assert_true(taut_roots_count(roots) == 1 || taut_roots_undecided(roots) > 0);
        is_done = polls >= 0;
        for (size_t i = 0; i < taut_roots_count(roots); i++) {
            polls = 1;
            int sign = excess_of(&b, roots, i, "0,-12 0,-4", "8");
            assert_true(sign == 0 || sign == TAUT_NO_PROOF);
            polls = INT_MAX;
            assert_int_equal(excess_of(&b, roots, i, "0,-12 0,-4", "8"), 0);
            assert_string_equal(closed_form_of(roots, i, TAUT_T_X), "3");
        }
    }
}
