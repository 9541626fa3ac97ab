/* Where the events of a decomposition are: compared with listed points, and under similarities. */
#include "tests/support/decompositions.h"

#include "exact/rational.h"

typedef struct {
    double x, y;
} position;

typedef struct {
    position *at;
    int count;
} positions;

/* Undoes a pose's shift and scale. */
static double unscaled(fmpq_t value, pose p)
{
    fmpq_t shift;
    fmpq_init(shift);
    fmpq_set_si(shift, p == POSE_FAR, 7);
    taut_rational_scale(shift, 10, 40);
    fmpq_sub(value, value, shift);
    fmpq_clear(shift);
    taut_rational_scale(value, 10, -pose_exponent(p));
    return taut_rational_to_double(value);
}

static position unturned(position at, pose p)
{
    if (p == POSE_ROTATED)
        return (position){(3 * at.x + 4 * at.y) / 5, (3 * at.y - 4 * at.x) / 5};
    return p == POSE_PLAIN ? at : (position){at.y, at.x};
}

/* The events of a transformed domain, mapped back to the plain one. */
static positions positions_of(const subject *it, taut_case which, pose p)
{
    const taut_decomposition *all = it->cases[which];
    require(it, -1, taut_decomposition_count(all, TAUT_DECOMPOSITION_UNDECIDED) == 0);
    positions found = {keep(TAUT_NEW(position, all->events.count), free), all->events.count};
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < found.count; i++) {
        const taut_boundary_event *event = all->events.at[i];
        taut_zero_refine(event->at, &it->context->kernel, EVENT_BITS);
        taut_source_edge_xy(&xy, taut_event_source_edge(all, event), event->at->low);
        found.at[i] = unturned((position){unscaled(&xy.x, p), unscaled(&xy.y, p)}, p);
    }
    taut_xy_clear(&xy);
    return found;
}

static double gap_between(position a, position b)
{
    return fmax(fabs(a.x - b.x), fabs(a.y - b.y));
}

/* Removes the nearest position, which must be within a distance. */
static void remove_nearest(const subject *it, positions *left, position wanted, double within)
{
    int nearest = 0;
    for (int i = 1; i < left->count; i++)
        if (gap_between(left->at[i], wanted) < gap_between(left->at[nearest], wanted))
            nearest = i;
    if (left->count == 0 || !(gap_between(left->at[nearest], wanted) <= within))
        fail_msg("no event at (%.9g, %.9g) for %.700s", wanted.x, wanted.y, it->wkt);
    left->at[nearest] = left->at[--left->count];
}

static void remove_listed(const subject *it, positions *left, const char *direction)
{
    const char *at = strstr(contents_of(source_file("tests/data/events.txt")), direction);
    assert_non_null(at);
    at += strlen(direction);
    for (char *end;; at = end) {
        double x = strtod(at, &end);
        if (end == at)
            return;
        remove_nearest(it, left, (position){x, strtod(end + 1, &end)}, 1e-3);
    }
}

TEST(decompositions_have_their_events_at_the_listed_points)
{
    const char *const names[] = {"one_triangle", "two_triangles", "three_triangles", "four_quads"};
    for (int i = 0; i < TAUT_COUNT_OF(names); i++) {
        subject it =
            decomposed("", contents_of(source_file(format("tests/data/%s.wkt", names[i]))));
        for (taut_case which = TAUT_CASE_BB; which <= TAUT_CASE_BP; which++) {
            positions left = positions_of(&it, which, POSE_PLAIN);
            remove_listed(&it, &left, format("%s bb", names[i]));
            if (which == TAUT_CASE_BP)
                remove_listed(&it, &left, format("%s bp", names[i]));
            assert_int_equal(left.count, 0);
        }
    }
}

TEST(decompositions_follow_a_similarity_of_their_domain)
{
    for (int round = 0; round < rounds(8); round++) {
        release_kept();
        scene drawn = small_scene(round % 8 < 4 ? SCENE_GRID : SCENE_TRIANGLES, 16);
        pose p = POSE_ROTATED + round % (POSES - 1);
        const char *options = random_below(2) ? "overlap pinch=open" : "overlap pinch=blocked";
        subject plain = decomposed(options, scene_wkt(&drawn, false, POSE_PLAIN)),
                posed = decomposed(options, scene_wkt(&drawn, false, p));
        for (taut_case which = 0; which <= TAUT_CASE_BP; which++) {
            positions wanted = positions_of(&plain, which, POSE_PLAIN),
                      left = positions_of(&posed, which, p);
            for (int i = 0; i < wanted.count; i++)
                remove_nearest(&posed, &left, wanted.at[i], 1e-12);
            require(&posed, -1, left.count == 0);
        }
    }
}
