/* Point location in decompositions of the domain. */
#include "tests/decomposition/plane/subdivisions.h"

typedef struct {
    taut_decomposition_part part;
    size_t index; /* TAUT_NONE outside the domain */
} location;

/* For a rational point in the frame. If what holds it has a signature, the static map has that. */
static location located(const subject *it, const taut_point *point)
{
    taut_xy xy;
    taut_xy_init(&xy);
    taut_frame_leave(&xy, &it->domain->frame, point);
    location found = {TAUT_DECOMPOSITION_VERTICES, TAUT_NONE};
    taut_status status =
        taut_decomposition_locate(&found.part, &found.index, it->context, it->all, &xy);
    taut_xy_clear(&xy);
    require(it, status == TAUT_OK || status == TAUT_OUTSIDE);
    const char *signature = found.part == TAUT_DECOMPOSITION_CELLS
                                ? taut_decomposition_signature(it->all, found.index)
                            : found.part == TAUT_DECOMPOSITION_CURVES
                                ? taut_decomposition_curve_signature(it->all, found.index)
                                : NULL;
    require(it, !signature || has_signature(it, signature, point));
    return found;
}

static bool is_in(const subject *it, const taut_point *point, taut_decomposition_part part,
                  int index)
{
    location found = located(it, point);
    return found.part == part && found.index == (size_t)index;
}

static void check_random_source(const subject *it)
{
    const taut_box *bounds = &it->domain->bounds;
    fmpq *at = _fmpq_vec_init(6), *low = at + 2, *high = at + 4;
    taut_point_to_units(low, it->domain, &bounds->low);
    taut_point_to_units(high, it->domain, &bounds->high);
    for (int v = 0; v < 2; v++) {
        fmpq_set_si(at + v, 1 + random_below(INT_MAX - 1), INT_MAX);
        fmpq_sub(high + v, high + v, low + v);
        fmpq_mul(at + v, at + v, high + v);
        fmpq_add(at + v, at + v, low + v);
    }
    taut_point point;
    taut_point_init(&point);
    taut_point_from_units(&point, it->domain, at);
    location found = located(it, &point);
    require(it, found.index == TAUT_NONE || found.part == TAUT_DECOMPOSITION_CELLS);
    taut_point_clear(&point);
    _fmpq_vec_clear(at, 6);
}

static void check_sample(const subject *it, int cell)
{
    taut_point sample;
    taut_point_init(&sample);
    taut_cell_sample(&sample, it->all->subdivision, cell);
    require(it, is_in(it, &sample, TAUT_DECOMPOSITION_CELLS, cell));
    taut_point_clear(&sample);
}

/* Both ends of a segment across it, and the point on it if that is rational. */
static void check_curve(const subject *it, int number)
{
    const taut_plane_curve *curve = &it->all->subdivision->curves.at[number];
    taut_curve_edge edge = curve->edges.at[random_below(curve->edges.count)];
    const taut_edge_crossing *crossing = edge.tile->edges.at[edge.half_edge / 2].crossing;
    if (!crossing)
        return;
    for (int end = 0; end < 2; end++)
        require(it, is_in(it, &crossing->ends[end], TAUT_DECOMPOSITION_CELLS,
                          curve->cells[end == edge.half_edge % 2]));
    taut_exact_point *on =
        taut_exact_point_new(&it->context->kernel, it->domain, edge.tile, &crossing->point);
    require(it, on && (on->at->implicit || is_in(it, on->at, TAUT_DECOMPOSITION_CURVES, number)));
    taut_exact_point_free(on);
}

static void check_vertex(const subject *it, int vertex)
{
    const taut_point *at =
        taut_subdivision_vertex(it->all->subdivision, &it->context->kernel, vertex);
    require(it, at && (at->implicit || is_in(it, at, TAUT_DECOMPOSITION_VERTICES, vertex)));
}

/* So many of each kind of point, and all touching curves. */
static void check_locations(const char *options, const char *wkt, taut_case which, int count)
{
    subject it = subdivided(options, wkt, which);
    const taut_subdivision *all = it.all->subdivision;
    for (int i = 0; i < count; i++) {
        check_random_source(&it);
        check_sample(&it, random_below(all->cells.count));
        check_curve(&it, random_below(all->curves.count));
        check_vertex(&it, random_below(all->vertices.count));
    }
    for (int i = 0; i < all->curves.count; i++)
        if (taut_decomposition_curve_signature(it.all, (size_t)i))
            check_curve(&it, i);
}

TEST(subdivisions_locate_points_of_every_family_as_static_maps_do)
{
    static const char *const families[] = {"general", "grid",    "collinear", "ties",  "symmetric",
                                           "pinches", "islands", "ulps",      "plans", "small"};
    static const taut_case cases[] = {TAUT_CASE_PP, TAUT_CASE_PB, TAUT_CASE_TREE_P};
    for (int round = 0; round < rounds(TAUT_COUNT_OF(families)); round++) {
        release_kept();
        check_locations(random_below(2) ? "pinch=open" : "pinch=blocked",
                        generated_domain(families[round % TAUT_COUNT_OF(families)], 8, round),
                        cases[round % TAUT_COUNT_OF(cases)], 5);
    }
}

TEST(subdivisions_locate_points_among_curves_that_touch_or_run_side_by_side)
{
    check_locations("", case_domain("touching_curve"), TAUT_CASE_TREE_P, rounds(20));
    check_locations("no-filters", FRAME, TAUT_CASE_PP, rounds(2));
    check_locations("", case_domain("lot_17_digits"), TAUT_CASE_PP, rounds(3));
}

/* Small fractions are often on curves and at vertices. */
TEST(subdivisions_locate_each_point_of_a_lattice)
{
    subject it = subdivided("", case_domain("touching_curve"), TAUT_CASE_TREE_P);
    int counts[TAUT_DECOMPOSITION_CURVES + 1] = {0};
    taut_point point;
    taut_point_init(&point);
    for (int x = 0; x <= 8; x++) {
        for (int y = 0; y <= 10; y++) {
            taut_frame_enter(&point, &it.domain->frame,
                             xy_of(it.context, format("%d/2,%d/2", x, y)));
            location found = located(&it, &point);
            counts[found.part] += found.index != TAUT_NONE;
        }
    }
    taut_point_clear(&point);
    /* The square has 9 of them, the other part 45 + 9 + 21, and the pinch is in both. */
    assert_int_equal(counts[TAUT_DECOMPOSITION_CELLS] + counts[TAUT_DECOMPOSITION_CURVES] +
                         counts[TAUT_DECOMPOSITION_VERTICES],
                     9 + 45 + 9 + 21 - 1);
    assert_true(counts[TAUT_DECOMPOSITION_VERTICES] >= taut_vertex_count(it.domain));
}
