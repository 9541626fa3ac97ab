/* Decompositions of the domain, held against static maps, Euler's formula and the boundary's. */
#include "tests/support/pairs.h"

#include <math.h>

#include "oracle/decomposition/decomposition.h"
#include "oracle/decomposition/plane/subdivision.h"

typedef struct {
    const char *wkt;
    taut_context *context;
    taut_domain *domain;
    taut_decomposition *all;
} subject;

#define require(it, condition)                                                                     \
    assert_where(condition, "in case %d of %.700s", (it)->all->which, (it)->wkt)

static void release_decomposition(void *decomposition)
{
    taut_decomposition_free(decomposition);
}

static subject in_case(subject it, taut_case which)
{
    assert_int_equal(taut_decomposition_find(&it.all, it.context, it.domain, which), TAUT_OK);
    if (!it.all)
        abort();
    keep(it.all, release_decomposition);
    require(&it, taut_decomposition_count(it.all, TAUT_DECOMPOSITION_UNDECIDED) == 0);
    return it;
}

static subject decomposed(const char *options, const char *wkt, taut_case which)
{
    taut_context *context = context_with(options);
    return in_case((subject){wkt, context, domain_of(context, wkt), NULL}, which);
}

static size_t count_of(const subject *it, taut_decomposition_part part)
{
    return taut_decomposition_count(it->all, part);
}

static bool has_signature(const subject *it, size_t cell, const taut_xy *xy)
{
    taut_map *map = NULL;
    assert_int_equal(
        taut_map_find(&map, it->context, it->domain, xy,
                      it->all->which == TAUT_CASE_PP ? TAUT_TARGETS_DOMAIN : TAUT_TARGETS_BOUNDARY),
        TAUT_OK);
    const char *whole = taut_map_signature(map), *own = taut_decomposition_signature(it->all, cell);
    size_t length = it->all->which == TAUT_CASE_TREE_P ? strcspn(whole, ";") : strlen(whole);
    bool has = strlen(own) == length && memcmp(own, whole, length) == 0;
    taut_map_free(map);
    return has;
}

/* The cell of a place, which must have the static map's signature; or TAUT_NONE. */
static size_t check_place(const subject *it, double x, double y)
{
    taut_xy xy;
    taut_xy_init(&xy);
    taut_area place = taut_area_at(x, y);
    taut_subdivision_leave(&xy, it->all->subdivision, &place);
    taut_decomposition_part part = TAUT_DECOMPOSITION_CURVES;
    size_t cell = TAUT_NONE;
    taut_status status = taut_decomposition_locate(&part, &cell, it->context, it->all, &xy);
    require(it, status == TAUT_OUTSIDE || (status == TAUT_OK && part == TAUT_DECOMPOSITION_CELLS));
    require(it, status == TAUT_OUTSIDE || has_signature(it, cell, &xy));
    taut_xy_clear(&xy);
    return cell;
}

static void check_random_sources(const subject *it, int count)
{
    const taut_plot *whole = &it->all->subdivision->whole;
    while (count > 0) {
        double at[2];
        for (int v = 0; v < 2; v++)
            at[v] = whole->low[v] +
                    (whole->high[v] - whole->low[v]) * random_below(1 << 30) / (1 << 30);
        count -= check_place(it, at[0], at[1]) != TAUT_NONE;
    }
}

/* A step along the fence from a post, which no other curve is nearer to. */
static void check_beside_curves(const subject *it)
{
    const taut_subdivision *plane = it->all->subdivision;
    for (int i = 0; i < plane->curves.count; i++) {
        const taut_plane_curve *curve = &plane->curves.at[i];
        const taut_lap *lap = &curve->laps.at[random_below(curve->laps.count)];
        int end = lap->ends[0] < 0;
        const taut_gate *gate = &lap->plot->gates.at[lap->ends[end]];
        taut_curve facts = taut_decomposition_curve(it->all, (size_t)i);
        for (int side = 0; side < 2; side++) {
            const taut_rail *rail = side == end ? gate->before : gate->after;
            double step = (rail->high - rail->low) / 1024;
            taut_area place = taut_fence_area(
                gate->fence,
                (taut_ball){rail == taut_gate_rail(gate) ? rail->high - step : rail->low + step,
                            0});
            require(it, check_place(it, place.at[0].middle, place.at[1].middle) ==
                            (side ? facts.right : facts.left));
        }
        require(it, (facts.left == TAUT_NONE || facts.right == TAUT_NONE) == (facts.causes == 0));
        require(it, facts.causes == 0 ||
                        strcmp(taut_decomposition_signature(it->all, facts.left),
                               taut_decomposition_signature(it->all, facts.right)) != 0);
    }
}

/* A cell with k rings counts 2 - k. The domain's triangulation has the same characteristic. */
static void check_euler(const subject *it)
{
    long sum = (long)count_of(it, TAUT_DECOMPOSITION_VERTICES);
    for (size_t i = 0; i < count_of(it, TAUT_DECOMPOSITION_CURVES); i++)
        sum -= taut_decomposition_curve(it->all, i).from != TAUT_NONE;
    for (size_t cell = 0; cell < count_of(it, TAUT_DECOMPOSITION_CELLS); cell++) {
        taut_xy *sample = taut_decomposition_sample(it->all, cell);
        taut_decomposition_part part;
        size_t found, ring = 0;
        assert_int_equal(taut_decomposition_locate(&part, &found, it->context, it->all, sample),
                         TAUT_OK);
        require(it, part == TAUT_DECOMPOSITION_CELLS && found == cell &&
                        has_signature(it, cell, sample));
        taut_xy_free(sample);
        while (taut_decomposition_boundary(it->all, cell, ring, 0) != TAUT_NONE)
            ring++;
        sum += 2 - (long)ring;
    }
    const taut_domain *domain = it->domain;
    long twice = 0;
    for (int edge = 0; edge < domain->triangulation.count; edge++)
        twice += domain->triangulation.at[edge].wedge >= 0;
    require(it,
            sum == taut_vertex_count(domain) - (twice + taut_edge_count(domain)) / 2 + twice / 3);
}

/* Each cell of a finer case lies in one of the coarser, which has the start of its signature. */
static void check_refines(const subject *fine, const subject *coarse)
{
    for (size_t cell = 0; cell < count_of(fine, TAUT_DECOMPOSITION_CELLS); cell++) {
        taut_xy *sample = taut_decomposition_sample(fine->all, cell);
        taut_decomposition_part part;
        size_t found;
        assert_int_equal(
            taut_decomposition_locate(&part, &found, coarse->context, coarse->all, sample),
            TAUT_OK);
        const char *start = taut_decomposition_signature(coarse->all, found);
        require(coarse, part == TAUT_DECOMPOSITION_CELLS &&
                            strncmp(start, taut_decomposition_signature(fine->all, cell),
                                    strlen(start)) == 0);
        taut_xy_free(sample);
    }
}

static double taken(taut_real *real)
{
    double number = taut_real_to_double(real);
    taut_real_free(real);
    return number;
}

/* Each event is a vertex on a wall. Returns how many other vertices lie inside walls. */
static long check_against_sweep(const subject *it, taut_case which)
{
    subject swept = in_case(*it, which);
    size_t on_obstacle_edges = 0;
    double(*places)[2] =
        keep(taut_allocate(count_of(it, TAUT_DECOMPOSITION_CURVES), sizeof *places), free);
    for (size_t i = 0; i < count_of(it, TAUT_DECOMPOSITION_CURVES); i++) {
        taut_curve curve = taut_decomposition_curve(it->all, i);
        taut_real *x = NULL, *y = NULL;
        if (curve.causes > 0 ||
            !taut_decomposition_vertex_values(&x, &y, it->all,
                                              curve.left == TAUT_NONE ? curve.to : curve.from))
            continue;
        places[on_obstacle_edges][0] = taken(x);
        places[on_obstacle_edges++][1] = taken(y);
    }
    size_t events = count_of(&swept, TAUT_DECOMPOSITION_EVENTS), touching = 0;
    for (size_t i = 0; i < events; i++) {
        taut_real *x = NULL, *y = NULL;
        assert_true(taut_decomposition_event_values(NULL, &x, &y, swept.all, i));
        const double at[] = {taken(x), taken(y)};
        size_t found = 0;
        while (found < on_obstacle_edges &&
               (places[found][0] != at[0] || places[found][1] != at[1]))
            found++;
        touching += found == on_obstacle_edges;
        require(it, found < on_obstacle_edges || taut_decomposition_event(swept.all, i).signature);
    }
    return (long)(on_obstacle_edges + touching - events) - taut_edge_count(it->domain);
}

static subject check_domain(const char *options, const char *wkt, int sources, bool is_general)
{
    static const taut_case cases[][2] = {{TAUT_CASE_PP, TAUT_CASE_BP},
                                         {TAUT_CASE_PB, TAUT_CASE_BB},
                                         {TAUT_CASE_TREE_P, TAUT_CASE_TREE_B}};
    subject its[3];
    for (int i = 0; i < 3; i++) {
        its[i] = i ? in_case(its[0], cases[i][0]) : decomposed(options, wkt, TAUT_CASE_PP);
        check_random_sources(&its[i], sources);
        check_beside_curves(&its[i]);
        check_euler(&its[i]);
        long others = check_against_sweep(&its[i], cases[i][1]);
        require(&its[i], others == 0 || !is_general);
        if (i > 0)
            check_refines(&its[i - 1], &its[i]);
    }
    return its[0];
}

static size_t count_signatures(const subject *it)
{
    size_t count = 0;
    for (size_t i = 0; i < count_of(it, TAUT_DECOMPOSITION_CELLS); i++) {
        size_t first = 0;
        while (strcmp(taut_decomposition_signature(it->all, first),
                      taut_decomposition_signature(it->all, i)) != 0)
            first++;
        count += first == i;
    }
    return count;
}

static void check_symmetry(const subject *it)
{
    size_t count = count_of(it, TAUT_DECOMPOSITION_VERTICES);
    double(*at)[2] = keep(taut_allocate(count, sizeof *at), free), size = 0;
    for (size_t i = 0; i < count; i++) {
        taut_real *x = NULL, *y = NULL;
        assert_true(taut_decomposition_vertex_values(&x, &y, it->all, i));
        at[i][0] = taken(x);
        at[i][1] = taken(y);
        size = fmax(size, at[i][0]);
    }
    for (size_t k = 0; k < 2 * count; k++) {
        const double image[] = {k % 2 ? size - at[k / 2][0] : at[k / 2][1], at[k / 2][k % 2]};
        size_t found = 0;
        while (found < count &&
               fabs(at[found][0] - image[0]) + fabs(at[found][1] - image[1]) > 1e-14)
            found++;
        require(it, found < count && it->all->subdivision->vertices.at[found].sides.count ==
                                         it->all->subdivision->vertices.at[k / 2].sides.count);
    }
}

TEST(subdivisions_of_the_frame_and_the_window_have_their_symmetry)
{
    subject it = check_domain("", FRAME, rounds(200), true);
    check_symmetry(&it);
    it = check_domain("threads=2", case_domain("window"), rounds(200), true);
    check_symmetry(&it);
}

TEST(subdivisions_of_every_family_agree_with_static_maps)
{
    static const char *const families[] = {"general",   "grid",    "collinear", "ties",
                                           "symmetric", "pinches", "spiral",    "maze",
                                           "nonconvex", "islands", "inner"};
    for (int round = 0; round < rounds(TAUT_COUNT_OF(families)); round++) {
        release_kept();
        check_domain(random_below(2) ? "pinch=open" : "pinch=blocked",
                     generated_domain(families[round % TAUT_COUNT_OF(families)], 9, round), 100,
                     false);
    }
}

/* It has cusps whose curves touch to the fourth order. */
TEST(subdivisions_of_grids_with_close_contacts_are_decided)
{
    check_domain("threads=2",
                 "POLYGON ((0 0, 6 0, 6 3, 0 3), (1 1, 1 2, 2 2, 2 1), (3 1, 3 2, 4 2, 4 1))", 100,
                 false);
}

/* At (3, 3) a three-way tie touches a vertex's, and its target stays in line with their roots. */
TEST(subdivisions_with_a_cusp_that_has_no_turn_are_decided)
{
    skip_in_a_short_run();
    subject it =
        decomposed("threads=2",
                   "POLYGON ((0 0, 12 0, 12 8, 0 8), (3 2, 2 1, 1 2, 2 3), (5 1, 5 3, 7 3, 7 1), "
                   "(9 3, 11 1, 9 1), (3 7, 1 5, 1 7), (5 5, 7 7, 7 5))",
                   TAUT_CASE_PP);
    check_beside_curves(&it);
    check_euler(&it);
}

/* Three anchors of a tie are in line, and other curves touch at the first of them. In the last
 * domain, that corner's plot settles only at its second try. */
TEST(subdivisions_with_anchors_in_a_row_are_decided)
{
    check_domain("threads=2", "POLYGON ((0 0, 8 0, 8 4, 0 4), (3 1, 1 3, 3 3), (5 3, 7 1, 5 1))",
                 100, false);
    skip_in_a_short_run();
    check_domain("threads=2", "POLYGON ((0 0, 8 0, 8 4, 0 4), (1 1, 3 3, 3 1), (7 3, 5 1, 5 3))",
                 100, false);
    subject it = decomposed("threads=2",
                            "POLYGON ((0 0, 8 0, 8 8, 0 8), (3 1, 1 3, 3 3), (7 1, 5 3, 7 3), (2 "
                            "7, 3 6, 2 5, 1 6), (5 7, 7 5, 5 5))",
                            TAUT_CASE_PP);
    check_beside_curves(&it);
    check_euler(&it);
}

/* A needle has thin hyperbolas, three corners nearly in line give curves that run side by side, and
 * a thin rhombus has close anchors.
 */
TEST(subdivisions_of_nearly_degenerate_domains_are_decided)
{
    check_domain("threads=2", "POLYGON ((-4 -4, 4 -4, 4 4, -4 4), (-3 -1, 3 1, 0 1/2048))",
                 rounds(100), true);
    skip_in_a_short_run();
    check_domain(
        "threads=2",
        "POLYGON ((-9 -6, 9 -5, 8 7, -8 5), (-6 -2, -3 -1, -4 -4), (0 1/4096, 2 -3, -1 -4), "
        "(3 1, 6 3, 4 5))",
        100, false);
    check_domain("", "POLYGON ((-20 -9, 20 -8, 0 21), (-3 0, 0 1/1024, 3 0, 0 -1/1024))", 100,
                 false);
}

/* The bounds come from maps in floating point, at 200,000 random sources. With one triangle, 27
 * curves that cross 4 times leave 31 cells, so its bound of 33 is too high. */
TEST(subdivisions_have_all_signatures_that_sampling_finds)
{
    skip_in_a_short_run();
    static const struct {
        const char *name;
        size_t on_boundary, anywhere;
    } cases[] = {
        {"one_triangle", 31, 31}, {"two_triangles", 225, 233}, {"three_triangles", 527, 556}};
    for (int i = 0; i < TAUT_COUNT_OF(cases); i++) {
        subject it = check_domain("threads=2", case_domain(cases[i].name), rounds(500), true);
        subject coarser = in_case(it, TAUT_CASE_PB);
        assert_true(count_signatures(&it) >= cases[i].anywhere);
        assert_true(count_signatures(&coarser) >= cases[i].on_boundary);
    }
}
