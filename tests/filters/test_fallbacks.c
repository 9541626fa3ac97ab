/* Signs that no filter can give. Each is planted, with both signs, far below a ball's precision.
 * tests/flips.py shows that these tests fail when a fallback's sign is flipped. */
#include "tests/support/support.h"

#include "algebra/zero.h"
#include "filters/implicit.h"
#include "oracle/map/map.h"

enum { NEAR = 70, FAR = 1000, VERY_FAR = 6000, PAST_ALL_BALLS = 20000 };

static void release_sum(void *sum)
{
    taut_sqrt_sum_clear(sum);
    free(sum);
}

/* factor sqrt(radicand) + sign 2^-bits */
static taut_sqrt_sum *nudged(slong factor, slong radicand, int sign, slong bits)
{
    taut_sqrt_sum *sum = keep(TAUT_NEW(taut_sqrt_sum, 1), release_sum);
    fmpq nudge = {sign, 1};
    taut_rational_scale(&nudge, 2, -bits);
    taut_sqrt_sum_add_sqrt(sum, &(fmpq){factor, 1}, &radicand);
    taut_sqrt_sum_add_rational(sum, &nudge);
    fmpq_clear(&nudge);
    return sum;
}

static void release_point(void *point)
{
    taut_point_clear(point);
    free(point);
}

/* (x, y) + (dx, dy) 2^-bits */
static taut_point *point_near(slong x, slong y, slong dx, slong dy, slong bits)
{
    taut_point *point = keep(TAUT_NEW(taut_point, 1), release_point);
    fmpq at[] = {{dx, 1}, {dy, 1}};
    for (int v = 0; v < 2; v++) {
        taut_rational_scale(&at[v], 2, -bits);
        fmpq_add_si(&at[v], &at[v], v ? y : x);
    }
    taut_point_set_rationals(point, &at[0], &at[1]);
    fmpq_clear(&at[0]);
    fmpq_clear(&at[1]);
    return point;
}

TEST(fallbacks_of_turns_and_orders)
{
    taut_kernel kernel = {.filters = true};
    const taut_point *origin = point_near(0, 0, 0, 0, 0), *one = point_near(1, 1, 0, 0, 0);
    for (int sign = -1; sign <= 1; sign++) {
        assert_int_equal(taut_orient(&kernel, origin, one, point_near(3, 3, 0, sign, 58)), sign);
        assert_int_equal(taut_orient(&kernel, origin, one, point_near(3, 3, 0, sign, FAR)), sign);
        assert_int_equal(taut_compare(&kernel, point_near(1, 1, sign, 0, FAR), one), sign);
        assert_int_equal(taut_compare(&kernel, point_near(1, 1, 3 + 2L * sign, 1, FAR),
                                      point_near(1, 1, 3, 1, FAR)),
                         sign);
    }
    assert_true(kernel.decided.words >= 3 && kernel.decided.exact >= 6);
}

TEST(fallbacks_of_sums_of_square_roots)
{
    taut_kernel kernel = {.filters = true};
    for (int sign = -1; sign <= 1; sign += 2) {
        taut_sqrt_sum *cancelling = nudged(-2, 2, sign, FAR),
                      *short_sum = nudged(sign, 2, -sign, 0);
        taut_sqrt_sum_add_sqrt(cancelling, &(fmpq){1, 1}, &(fmpz){8});
        assert_int_equal(taut_sqrt_sum_sign(&kernel, cancelling), sign);
        assert_int_equal(taut_sqrt_sum_sign(&kernel, short_sum), sign);
        assert_int_equal(taut_sqrt_sum_sign(&kernel, nudged(sign, WORD(1) << 41, 0, 0)), sign);
    }
}

/* sqrt(3 + 2 sqrt(2) + nudge) - 1 - sqrt(2) has the nudge's sign. Balls follow a long leaf, but not
 * a high power of a short one. */
TEST(fallbacks_of_terms)
{
    for (int i = 0; i < 9; i++) {
        taut_kernel kernel = {.filters = true};
        taut_expression e = {0};
        int sign = i % 3 - 1;
        int nudge = taut_term_constant(&e, nudged(0, 1, 1, i / 3 == 1 ? VERY_FAR : NEAR));
        for (int squarings = 0; i >= 6 && squarings < 6; squarings++)
            nudge = taut_term_multiply(&e, nudge, nudge);
        int radicand = taut_term_add(&e, taut_term_constant(&e, nudged(2, 2, 3, 0)),
                                     taut_term_multiply(&e, taut_term_integer(&e, sign), nudge));
        int radical = taut_term_sqrt(&e, radicand);
        int term = taut_term_subtract(&e, radical, taut_term_constant(&e, nudged(1, 2, 1, 0)));
        assert_int_equal(taut_term_sign(&kernel, &e, term), sign);
        assert_int_equal(kernel.decided.exact, i >= 6 || sign == 0);
        taut_expression_clear(&e);
    }
}

typedef struct {
    taut_function function;
    taut_zeros zeros;
} planted;

static void release_planted(void *data)
{
    planted *it = data;
    taut_zeros_clear(&it->zeros);
    taut_equations_clear(&it->function);
    free(it);
}

/* The square root of a number between 1 and 4, as the zero of a function. */
static taut_zero *sqrt_of(taut_kernel *kernel, const taut_sqrt_sum *number)
{
    planted *it = keep(TAUT_NEW(planted, 1), release_planted);
    taut_expression e = {0};
    int x = taut_term_variable(&e, NULL, 0), square = taut_term_multiply(&e, x, x);
    taut_function_init(&it->function, &e,
                       taut_term_subtract(&e, square, taut_term_constant(&e, number)));
    taut_expression_clear(&e);
    taut_zeros_isolate(&it->zeros, kernel, &it->function, 1, 2);
    assert_int_equal(it->zeros.count, 1);
    return it->zeros.at[0];
}

static taut_zero *near_sqrt_two(taut_kernel *kernel, int sign, slong bits)
{
    return sqrt_of(kernel, nudged(2, 1, sign, bits));
}

/* 3/2 is a solution that a rational subspace holds. */
TEST(fallbacks_of_zeros_that_are_rational)
{
    taut_kernel kernel = {.filters = true};
    for (int sign = -1; sign <= 1; sign++) {
        taut_solution *solution = taut_zero_solution(sqrt_of(&kernel, nudged(2, 1, 1, 2)), &kernel);
        taut_expression e = {0};
        int x = taut_term_variable(&e, NULL, 0), twice = taut_term_add(&e, x, x);
        int term = taut_term_subtract(&e, taut_term_constant(&e, nudged(3, 1, sign, FAR)), twice);
        assert_int_equal(taut_solution_sign(&kernel, solution, &e, term), sign);
        taut_expression_clear(&e);
    }
}

TEST(fallbacks_of_zeros_and_of_terms_at_solutions)
{
    static const slong depths[] = {NEAR, FAR, PAST_ALL_BALLS};
    taut_kernel kernel = {.filters = true};
    for (int i = 0; i < 3 * TAUT_COUNT_OF(depths); i++) {
        int sign = i % 3 - 1;
        taut_zero *zero = near_sqrt_two(&kernel, 0, 0);
        assert_int_equal(
            taut_zero_compare(&kernel, near_sqrt_two(&kernel, sign, depths[i / 3]), zero), sign);

        taut_expression e = {0};
        int x = taut_term_variable(&e, NULL, 0);
        int term =
            taut_term_subtract(&e, taut_term_constant(&e, nudged(1, 2, sign, depths[i / 3])), x);
        assert_int_equal(taut_solution_sign(&kernel, taut_zero_solution(zero, &kernel), &e, term),
                         sign);
        x = taut_zero_term(&e, &kernel, zero);
        term = taut_term_subtract(&e, taut_term_constant(&e, nudged(1, 2, sign, depths[i / 3])), x);
        assert_int_equal(taut_term_sign(&kernel, &e, term), sign);

        taut_function less_one = {0};
        x = taut_term_variable(&e, NULL, 0);
        taut_function_init(
            &less_one, &e,
            taut_term_subtract(&e, taut_term_constant(&e, nudged(1, 1, sign, depths[i / 3])), x));
        assert_int_equal(taut_function_sign(&kernel, &less_one, &(fmpq){1, 1}), sign);
        taut_equations_clear(&less_one);
        taut_expression_clear(&e);
    }
    assert_int_equal(kernel.unproved_signs, 0);
}

/* Points on the x axis at sqrt(2), and beside it. */
TEST(fallbacks_of_points_at_solutions)
{
    taut_kernel kernel = {.filters = true};
    const taut_simplex_param axis = {
        1, {point_near(0, 0, 0, 0, 0), point_near(1, 0, 0, 0, 0)}, false};
    for (int sign = -1; sign <= 1; sign++) {
        taut_implicit places[2];
        taut_point points[2];
        for (int i = 0; i < 2; i++) {
            places[i] = (taut_implicit){
                axis,
                &taut_zero_solution(near_sqrt_two(&kernel, i * sign, NEAR), &kernel)->assignment,
                0};
            taut_point_init(&points[i]);
            taut_point_set_implicit(&points[i], &places[i]);
        }
        assert_int_equal(taut_compare_along(&kernel, &points[1], &points[0], TAUT_X), sign);
        assert_int_equal(taut_orient(&kernel, &points[0], &points[1], point_near(0, 1, 0, 0, 0)),
                         sign);
        taut_point_clear(&points[0]);
        taut_point_clear(&points[1]);
    }
}

/* Beside the frame's diagonal, the path round the nearer corner is shorter by 1e-30. */
TEST(fallbacks_of_paths_and_locations)
{
    static const char *const targets[] = {"2.5,2.500000000000000000000000000001",
                                          "2.500000000000000000000000000001,2.5"};
    static const char *const roots[] = {"1,2", "2,1"};
    taut_context *context = context_with("");
    const taut_domain *domain = domain_of(context, FRAME);
    taut_map *map = NULL;
    assert_int_equal(
        taut_map_find(&map, context, domain, xy_of(context, "0,0"), TAUT_TARGETS_DOMAIN), TAUT_OK);
    for (int i = 0; i < 2; i++) {
        assert_string_equal(keep_string(taut_xy_text(
                                taut_path_point(path_of(context, domain, "0,0", targets[i]), 1))),
                            roots[i]);
        taut_location *location = NULL;
        assert_int_equal(taut_map_locate(&location, context, map, xy_of(context, targets[i])),
                         TAUT_OK);
        assert_string_equal(keep_string(taut_xy_text(taut_location_root(location, 0))), roots[i]);
        taut_location_free(location);
    }
    taut_map_free(map);
}

/* The source is (1/2, y - 1) for a solution y just above or below 3/2, and so beside the
 * diagonal. */
TEST(fallbacks_of_paths_from_an_implicit_point)
{
    taut_context *context = context_with("");
    const taut_domain *domain = domain_of(context, FRAME);
    taut_point *ends[] = {point_near(0, 0, 0, 0, 0), point_near(0, 0, 0, 0, 0)};
    taut_frame_enter(ends[0], &domain->frame, xy_of(context, "0.5,-1"));
    taut_frame_enter(ends[1], &domain->frame, xy_of(context, "0.5,0"));
    for (int sign = -1; sign <= 1; sign += 2) {
        taut_sqrt_sum *square = nudged(2, 1, sign, NEAR);
        taut_sqrt_sum_add_rational(square, &(fmpq){1, 4});
        taut_implicit implicit = {
            {1, {ends[0], ends[1]}, false},
            &taut_zero_solution(sqrt_of(&context->kernel, square), &context->kernel)->assignment,
            0};
        taut_point *source = point_near(0, 0, 0, 0, 0);
        taut_point_set_implicit(source, &implicit);
        taut_map *at_root = NULL, *near = NULL;
        assert_int_equal(taut_map_of(&at_root, context, domain, source, TAUT_TARGETS_DOMAIN),
                         TAUT_OK);
        assert_int_equal(taut_map_find(&near, context, domain,
                                       xy_of(context, sign > 0 ? "0.5,0.501" : "0.5,0.499"),
                                       TAUT_TARGETS_DOMAIN),
                         TAUT_OK);
        assert_string_equal(taut_map_signature(at_root), taut_map_signature(near));
        taut_map_free(at_root);
        taut_map_free(near);
    }
}
