/* Segments of centres and of diametral pairs, held against maps and paths at rational points. */
#include "tests/support/pairs.h"

#include <math.h>

#include "oracle/envelope/pairs.h"

/* ---- Domains with slides ---- */

typedef struct {
    int x, y;
} lattice_point;

typedef struct {
    lattice_point from, to;
} line;

/* It is drawn in a similarity: times the Gaussian integer turn, after a reflection if mirrored. */
typedef struct {
    lattice_point turn;
    bool is_mirrored;
    taut_text wkt;
    int line_count;
    line lines[3]; /* that hold all its slides, near their middle */
} drawing;

static int random_between(int low, int high)
{
    return low + random_below(high - low + 1);
}

static drawing new_drawing(void)
{
    static const lattice_point turns[] = {{1, 0}, {0, 1}, {0, -1}, {3, 4}, {-1, 1}, {-2, -5}};
    return (drawing){.turn = turns[random_below(TAUT_COUNT_OF(turns))],
                     .is_mirrored = random_below(2)};
}

static lattice_point posed(const drawing *d, lattice_point p)
{
    p.y = d->is_mirrored ? -p.y : p.y;
    return (lattice_point){d->turn.x * p.x - d->turn.y * p.y, d->turn.y * p.x + d->turn.x * p.y};
}

static void add_ring(drawing *d, const char *before, const lattice_point *points, int count)
{
    for (int i = 0; i < count; i++) {
        lattice_point p = posed(d, points[i]);
        taut_text_format(&d->wkt, "%s%d %d", i ? ", " : before, p.x, p.y);
    }
    taut_text_add_char(&d->wkt, ')');
}

#define ADD_RING(d, before, ...)                                                                   \
    add_ring(d, before, (lattice_point[]){__VA_ARGS__},                                            \
             TAUT_COUNT_OF(((lattice_point[]){__VA_ARGS__})))

static void add_line(drawing *d, lattice_point from, lattice_point to)
{
    d->lines[d->line_count++] = (line){posed(d, from), posed(d, to)};
}

/* A small polygon above or below a vertex, which makes that a pinch. */
static void add_pocket(drawing *d, lattice_point at, int side)
{
    ADD_RING(d, "), ((", at, {at.x - 3, at.y + 9 * side}, {at.x - 9, at.y + 9 * side});
}

/* SLIDING_GAP, below, times 100. Two paths leave s along the floor of two holes and meet on the
 * roof. The two side corridors end the slides, and the spike below may cut a gap. The floor has a
 * door and two more vertices, of which the second may be a corner of the loop. */
static drawing floor_and_roof(bool has_pockets)
{
    drawing d = new_drawing();
    int door = random_between(-100, 400), roof = random_between(-200, 200);
    int sag = random_below(2) * random_between(5, 30);
    const lattice_point second = {door - random_between(20, 150), -sag};
    const lattice_point first = {sag ? -4000 : second.x - random_between(20, 100), 0};
    ADD_RING(&d, "MULTIPOLYGON (((", {-5000, -200}, {-5000, -800}, {-100, -800},
             {random_between(-50, 50), -random_between(9500, 9640)}, {100, -800}, {5000, -800},
             {5000, -200}, {random_between(18400, 18700), 0}, {5000, 200}, {5000, 9400},
             {2000, 8000}, {roof, 8000}, {-2000, 8000}, {-5000, 9400}, {-5000, 200},
             {-random_between(18400, 18700), 0}, {-5000, -200});
    ADD_RING(&d, ", (", {-4800, 0}, {-4800, 9000}, {-2100, 7900}, {-100, 6000}, {-4400, 4000},
             {4000, 1600}, {door, 0}, second, first);
    ADD_RING(&d, ", (", {4800, 0}, {door + 60, 0}, {4400, 1600}, {-4000, 4000}, {100, 6000},
             {2100, 7900}, {4800, 9000});
    ADD_RING(&d, ", (", {-4800, -100}, {4800, -100}, {4800, -600}, {-4800, -600});
    if (has_pockets) {
        add_pocket(&d, first, 1);
        add_pocket(&d, second, 1);
        add_pocket(&d, (lattice_point){roof, 8000}, 1);
    }
    taut_text_add(&d.wkt, "))");
    add_line(&d, sag ? second : (lattice_point){-4800, 0}, (lattice_point){4800, 0});
    if (sag) {
        add_line(&d, (lattice_point){-4800, 0}, second);
        add_line(&d, second, (lattice_point){door, 0});
    }
    return d;
}

/* Two rooms face each other across a hall. A loop runs along their far edges, so that t = -s on a
 * slide. Paths through the rooms' winding middle doors end the slides, and may cut a gap. */
static drawing two_rooms(bool has_pockets)
{
    drawing d = new_drawing();
    const lattice_point flat[] = {{random_between(-400, 400), 28000},
                                  {random_between(-400, 400), -28000}};
    ADD_RING(&d, "MULTIPOLYGON (((", {5000, 29400}, {2000, 28000}, flat[0], {-2000, 28000},
             {-5000, 29400}, {-5000, -29400}, {-2000, -28000}, flat[1], {2000, -28000},
             {5000, -29400});
    for (int room = 0; room < 2; room++) {
        int k = random_between(2634, 2646);
        ADD_RING(&d, ", (", {-4800, 20000}, {-4800, 29000}, {-2100, 27900}, {-100, 26000},
                 {-k - 400, 24500}, {k, 21500}, {-100, 20000});
        ADD_RING(&d, ", (", {4800, 20000}, {100, 20000}, {k + 400, 21500}, {-k, 24500},
                 {100, 26000}, {2100, 27900}, {4800, 29000});
        add_line(&d, (lattice_point){-2000, 28000}, (lattice_point){2000, 28000});
        d.turn = (lattice_point){-d.turn.x, -d.turn.y};
    }
    for (int room = 0; has_pockets && room < 2; room++)
        add_pocket(&d, flat[room], room ? -1 : 1);
    taut_text_add(&d.wkt, "))");
    return d;
}

/* ---- What is listed, against what is true ---- */

typedef struct {
    const char *wkt;
    taut_context *context;
    taut_domain *domain;
    const taut_pairs *pairs;
} subject;

#define require(it, condition)                                                                     \
    assert_where(condition, "in case %d of %s", (it)->pairs->which, (it)->wkt)

typedef struct {
    double x, y;
} near_point;

static near_point end_of(const taut_pairs *pairs, int entry, int end)
{
    return (near_point){pairs_number(pairs, (size_t)entry, end ? TAUT_T_X : TAUT_S_X),
                        pairs_number(pairs, (size_t)entry, end ? TAUT_T_Y : TAUT_S_Y)};
}

/* The share of the way from a to b at which a point lies; NAN if it is off that segment. The
 * tolerance is far below the distance of any sample from a slide's end. */
static double share_on(near_point a, near_point b, near_point p)
{
    double dx = b.x - a.x, dy = b.y - a.y, length = hypot(dx, dy);
    double along = ((p.x - a.x) * dx + (p.y - a.y) * dy) / length;
    double across = ((p.x - a.x) * dy - (p.y - a.y) * dx) / length;
    return fabs(across) < 1e-8 && along > -1e-8 && along < length + 1e-8 ? along / length : NAN;
}

static double share_on_line(line l, near_point p)
{
    return share_on((near_point){l.from.x, l.from.y}, (near_point){l.to.x, l.to.y}, p);
}

/* Both ends of a diametral pair are optimal, and of a centre's pair only the first. */
static int optimal_ends(const taut_pairs *pairs)
{
    return pairs->kind == TAUT_OF_DIAMETER ? 2 : 1;
}

static bool is_listed(const taut_pairs *pairs, near_point p)
{
    bool is = false;
    for (int end = 0; end < optimal_ends(pairs); end++) {
        for (int i = 0; i < pairs->entries.count; i++)
            is = is || hypot(end_of(pairs, i, end).x - p.x, end_of(pairs, i, end).y - p.y) < 1e-8;
        for (int i = 0; i < pairs->slides.count; i++) {
            taut_slide slide = pairs->slides.at[i];
            is = is || !isnan(share_on(end_of(pairs, slide.from, end),
                                       end_of(pairs, slide.to, end ^ slide.is_swapped), p));
        }
    }
    return is;
}

/* The point at a share of a line, rounded to a multiple of 1e-12; or its opposite. */
static const char *text_at(line l, double share, int sign)
{
    const long long unit = 1000000000000LL, n = llround(share * (double)unit);
    return format("%llde-12,%llde-12", sign * (l.from.x * unit + n * (l.to.x - l.from.x)),
                  sign * (l.from.y * unit + n * (l.to.y - l.from.y)));
}

static void check_sample(const subject *it, line l, double share)
{
    if (share <= 0 || share >= 1)
        return;
    const taut_pairs *pairs = it->pairs;
    const taut_xy *xy = xy_of(it->context, text_at(l, share, 1));
    near_point p;
    taut_xy_to_doubles(&p.x, &p.y, xy);
    taut_place place = taut_domain_locate(it->context, it->domain, xy);
    bool listed = is_listed(pairs, p);
    if (place < (pairs->which == TAUT_CASE_BB ? TAUT_PLACE_EDGE : TAUT_PLACE_INTERIOR)) {
        require(it, !listed);
        return;
    }
    if (place == TAUT_PLACE_PINCH)
        return;
    int expected = listed ? 0 : pairs->kind == TAUT_OF_CENTER ? 1 : -1;
    taut_farthest *farthest = NULL;
    assert_int_equal(
        taut_farthest_find(&farthest, it->context, it->domain, xy, TAUT_TARGETS_BOUNDARY), TAUT_OK);
    int order = taut_real_compare(it->context, taut_farthest_value(farthest), &pairs->value);
    taut_farthest_free(farthest);
    assert_where(order == expected, "at %g, %g in case %d of %s", p.x, p.y, pairs->which, it->wkt);
    if (pairs->kind != TAUT_OF_DIAMETER)
        return;
    const taut_path *path =
        path_of(it->context, it->domain, text_at(l, share, 1), text_at(l, share, -1));
    require(it, taut_real_compare(it->context, taut_path_length(path), &pairs->value) == expected);
}

/* Right beside each listed point, between each two, and at random near the vertical axis. */
static void check_line(const subject *it, const drawing *d, line l)
{
    const taut_pairs *pairs = it->pairs;
    for (int i = 0; i < 2 * pairs->entries.count; i++) {
        double share = share_on_line(l, end_of(pairs, i / 2, i % 2));
        if (isnan(share) || i % 2 >= optimal_ends(pairs) || !taut_pairs_starts_source(pairs, i / 2))
            continue;
        check_sample(it, l, share - 1e-9);
        check_sample(it, l, share + 1e-9);
    }
    for (int i = 0; i < pairs->slides.count * optimal_ends(pairs); i++) {
        taut_slide slide = pairs->slides.at[i % pairs->slides.count];
        int end = i / pairs->slides.count;
        double from = share_on_line(l, end_of(pairs, slide.from, end));
        double to = share_on_line(l, end_of(pairs, slide.to, end ^ slide.is_swapped));
        for (int k = 0; !isnan(from + to) && k < 3; k++)
            check_sample(it, l, from + (to - from) * random_between(1, 999) / 1000);
    }
    double start = l.from.x * d->turn.x + l.from.y * d->turn.y;
    double finish = l.to.x * d->turn.x + l.to.y * d->turn.y;
    double scale = d->turn.x * d->turn.x + d->turn.y * d->turn.y;
    for (int x = -400; x < 400; x += 50)
        check_sample(it, l, ((x + random_below(50) + 0.37) * scale - start) / (finish - start));
}

static void check_slides_are_on_lines(const subject *it, const drawing *d)
{
    const taut_pairs *pairs = it->pairs;
    for (int i = 0; i < pairs->slides.count; i++) {
        taut_slide slide = pairs->slides.at[i];
        bool is_on = false;
        for (int k = 0; k < d->line_count; k++)
            is_on = is_on ||
                    !isnan(share_on_line(d->lines[k], end_of(pairs, slide.from, 0)) +
                           share_on_line(d->lines[k], end_of(pairs, slide.to, slide.is_swapped)));
        require(it, is_on);
    }
}

static const char *degeneracies_of(taut_context *context, const taut_pairs *pairs)
{
    return strstr(pairs_json(context, pairs), "\"degeneracies\"");
}

static void check_other_method(const subject *it, pairs_finder find)
{
    assert_int_equal(taut_context_set(it->context, "method", "decomposition"), TAUT_OK);
    const taut_pairs *own = it->pairs, *other = pairs_of(find, it->context, it->domain, own->which);
    require(it, taut_pairs_count(own) == taut_pairs_count(other));
    for (size_t i = 0; i < 5 * taut_pairs_count(own); i++)
        require(it, pairs_number(own, i / 5, i % 5) == pairs_number(other, i / 5, i % 5));
    require(it, !strcmp(degeneracies_of(it->context, own), degeneracies_of(it->context, other)));
}

/* Returns how many slides there are. */
static int check_drawing(drawing *d, const char *options, pairs_finder find, taut_case which,
                         bool by_both_methods)
{
    subject it = {.wkt = keep_text(&d->wkt), .context = context_with(options)};
    it.domain = domain_of(it.context, it.wkt);
    it.pairs = pairs_of(find, it.context, it.domain, which);
    check_slides_are_on_lines(&it, d);
    for (int i = 0; i < d->line_count; i++)
        check_line(&it, d, d->lines[i]);
    if (by_both_methods)
        check_other_method(&it, find);
    return it.pairs->slides.count;
}

TEST(slides_of_centres_are_just_the_optimal_points)
{
    int slides = 0;
    for (int round = 0; round < rounds(4); round++) {
        release_kept();
        bool has_pockets = round % 3 == 1;
        drawing d = floor_and_roof(has_pockets);
        slides +=
            check_drawing(&d, has_pockets ? "component=0 pinch=blocked" : "", taut_center_find,
                          round % 4 == 3 ? TAUT_CASE_PB : TAUT_CASE_BB, round % 4 == 1);
    }
    assert_true(slides >= rounds(4));
}

TEST(slides_of_diametral_pairs_are_just_the_optimal_pairs)
{
    int slides = 0;
    for (int round = 0; round < rounds(2); round++) {
        release_kept();
        drawing d = two_rooms(round % 2);
        slides += check_drawing(&d, round % 2 ? "component=0 pinch=blocked" : "",
                                taut_diameter_find, TAUT_CASE_BB, round % 4 == 3);
    }
    assert_true(slides >= rounds(2));
}

/* ---- Known answers ---- */

#define SLIDING_GAP                                                                                \
    "POLYGON ((-50 -2, -50 -8, -1 -8, 0 -96, 1 -8, 50 -8, 50 -2, 186 0, 50 2, 50 94, 20 80, "      \
    "-20 80, -50 94, -50 2, -186 0), (-48 0, -48 90, -21 79, -1 60, -44 40, 40 16, 5 0), "         \
    "(48 0, 7 0, 44 16, -40 40, 1 60, 21 79, 48 90), (-48 -1, 48 -1, 48 -6, -48 -6))"

/* The radius is r = 158 + 2 sqrt(221). A side corridor's tip is that far from x = r - 186, and the
 * spike from the x at which |(48 - x, 1)| + 5 + |(47, 2)| + |(1, 88)| = r. */
TEST(slides_leave_out_a_gap)
{
    double radius = 158 + 2 * sqrt(221), link = radius - 5 - hypot(47, 2) - hypot(1, 88);
    double outer = radius - 186, inner = 48 - sqrt(link * link - 1);
    const double expected[] = {-outer, -inner, inner, outer};
    for (int run = 0; run < 3; run++) {
        taut_context *context = context_with(run == 2 ? "method=decomposition" : "");
        const taut_pairs *pairs =
            pairs_of(taut_center_find, context, domain_of(context, SLIDING_GAP),
                     run == 1 ? TAUT_CASE_PB : TAUT_CASE_BB);
        assert_int_equal(taut_pairs_count(pairs), 8);
        for (size_t i = 0; i < 8; i++)
            assert_true(fabs(pairs_number(pairs, i, TAUT_S_X) - expected[i / 2]) < 1e-12);
        assert_contains(
            pairs_json(context, pairs),
            "[{\"kind\":\"several-optima\"},{\"kind\":\"sliding\",\"center\":0,\"to\":1},"
            "{\"kind\":\"sliding\",\"center\":2,\"to\":3}]");
        assert_int_equal(taut_write_pairs(capture(TAUT_FORMAT_TEXT), context, pairs), TAUT_OK);
        assert_contains(written(), "(0.3265649533262384, 0), sliding to (1.732137494637011, 0)\n");
    }
}

static const char *reason_for(taut_context *context, const taut_domain *domain, const char *claim)
{
    taut_verdict *verdict = NULL;
    assert_int_equal(taut_check(&verdict, context, domain, claims_of(context, claim), 0), TAUT_OK);
    const char *reason = taut_verdict_outcome(verdict) == TAUT_CERTIFIED
                             ? "certified"
                             : format("%s", taut_verdict_reason(verdict));
    taut_verdict_free(verdict);
    return reason;
}

#define TWO_ROOMS                                                                                  \
    "POLYGON ((50 294, 20 280, -20 280, -50 294, -50 -294, -20 -280, 20 -280, 50 -294), "          \
    "(-48 200, -48 290, -21 279, -1 260, -30.4 245, 26.4 215, -1 200), "                           \
    "(48 200, 1 200, 30.4 215, -26.4 245, 1 260, 21 279, 48 290), "                                \
    "(48 -200, 48 -290, 21 -279, 1 -260, 30.4 -245, -26.4 -215, 1 -200), "                         \
    "(-48 -200, -1 -200, -30.4 -215, 26.4 -245, -1 -260, -21 -279, -48 -290))"

/* On the lower edge, s slides from x = -3.48 to 0.55 and from 1.45 to 2.83. A pair is listed with
 * its left end first, so the first slide ends at a pair in the other order. */
TEST(slides_of_diametral_pairs_may_end_in_the_other_order)
{
    taut_context *context = context_with("");
    taut_domain *domain = domain_of(context, TWO_ROOMS);
    const taut_pairs *pairs = pairs_of(taut_diameter_find, context, domain, TAUT_CASE_BB);
    const char *json = pairs_json(context, pairs);
    assert_contains(json, "{\"kind\":\"sliding\",\"pair\":0,\"to\":3,\"swapped\":true}");
    assert_contains(json, "{\"kind\":\"sliding\",\"pair\":1,\"to\":2}");
    assert_int_equal(taut_write_pairs(capture(TAUT_FORMAT_TEXT), context, pairs), TAUT_OK);
    assert_contains(written(), "sliding to (0.5483085910716986, -280) (-0.5483085910716986, 280)");
    const subject it = {TWO_ROOMS, context, domain, pairs};
    check_line(&it, &(drawing){.turn = {1, 0}}, (line){{-20, -280}, {20, -280}});
    check_other_method(&it, taut_diameter_find);
}

TEST(slides_hold_claims_that_pass_and_gaps_hold_none)
{
    static const struct {
        const char *claim, *reason;
    } claims[] = {{"\"center\",\"case\":\"bb\",\"s\":[1,0]", "certified"},
                  {"\"center\",\"case\":\"pb\",\"s\":[-0.33,0]", "certified"},
                  {"\"center\",\"case\":\"bb\",\"s\":[0,0]", "not-optimal"},
                  {"\"center\",\"case\":\"pb\",\"s\":[0.32,0]", "not-optimal"},
                  {"\"diameter\",\"case\":\"bb\",\"s\":[2,-280],\"t\":[-2,280]", "certified"},
                  {"\"diameter\",\"case\":\"bb\",\"s\":[1,-280],\"t\":[-1,280]", "not-optimal"},
                  {"\"diameter\",\"case\":\"bb\",\"s\":[2,-280],\"t\":[-2.5,280]", "not-optimal"}};
    taut_context *context = context_with("");
    const taut_domain *domains[] = {domain_of(context, SLIDING_GAP), domain_of(context, TWO_ROOMS)};
    for (int i = 0; i < TAUT_COUNT_OF(claims); i++)
        assert_string_equal(reason_for(context, domains[claims[i].claim[1] == 'd'],
                                       format("{\"query\":%s}", claims[i].claim)),
                            claims[i].reason);
}

static bool stop_after(void *polls)
{
    return --*(int *)polls < 0;
}

/* The last polls of a run are those of the search for slides. */
TEST(slides_are_not_listed_after_a_stop)
{
    taut_context *context = context_with("threads=1");
    taut_domain *domain = domain_of(context, SLIDING_GAP);
    int polls = INT_MAX;
    taut_context_on_interrupt(context, stop_after, &polls);
    assert_int_equal(pairs_of(taut_center_find, context, domain, TAUT_CASE_BB)->slides.count, 2);
    for (int all = INT_MAX - polls, early = 1; early < all; early *= 8) {
        taut_pairs *pairs = NULL;
        polls = all - early;
        assert_int_equal(taut_center_find(&pairs, context, domain, TAUT_CASE_BB), TAUT_OK);
        assert_int_not_equal(taut_pairs_undecided(pairs), 0);
        assert_int_equal(pairs->slides.count, 0);
        taut_pairs_free(pairs);
    }
}
