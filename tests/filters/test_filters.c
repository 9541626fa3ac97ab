/* The double filters, on inputs made to break them, at every scale and in every rounding mode. */
#include "tests/support/support.h"

#include <fenv.h>
#include <float.h>

#include "filters/length.h"
#include "filters/long_length.h"
#include "filters/predicates.h"

static const int rounding_modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

/* A rational of up to 90 bits, often a small integer. */
static void random_rational(fmpq_t value)
{
    fmpq_set_si(value, random_below(2001) - 1000, 1);
    for (int i = random_below(4); i > 0; i--)
        fmpq_mul_si(value, value, 1 + random_below(1 << 27));
    if (random_below(3) == 0)
        taut_rational_scale(value, 3, -random_below(9));
}

/* Three points a, a + v and a + k v + (0, side * nudge), for v pointing right and k > 1. The turn
 * has the sign of side. */
static void plant(taut_point points[3], int side)
{
    fmpq values[5];
    fmpq *x = values, *y = values + 1, *dx = values + 2, *dy = values + 3, *nudge = values + 4;
    slong scale = random_below(3) ? 0 : random_below(2400) - 1200;
    for (int i = 0; i < 5; i++) {
        fmpq_init(&values[i]);
        random_rational(&values[i]);
    }
    fmpq_abs(dx, dx);
    fmpq_add_si(dx, dx, 1);
    fmpq_set_si(nudge, side, 1);
    taut_rational_scale(nudge, 2, -random_below(2) * (slong)random_below(70));
    for (int i = 0; i < 5; i++)
        taut_rational_scale(&values[i], 2, scale);
    for (int i = 0; i < 3; i++) {
        taut_point_init(&points[i]);
        taut_point_set_rationals(&points[i], x, y);
        for (int step = i ? random_below(5) : 0; step >= 0; step--) {
            fmpq_add(x, x, dx);
            fmpq_add(y, y, dy);
        }
        if (i == 1)
            fmpq_add(y, y, nudge);
    }
    for (int i = 0; i < 5; i++)
        fmpq_clear(&values[i]);
}

static void assert_encloses_distance(const taut_point *a, const taut_point *b)
{
    taut_interval bounds = taut_distance_bounds(a, b);
    fmpq_t square, end;
    fmpq_init(square);
    fmpq_init(end);
    taut_squared_distance(square, a, b);
    taut_rational_set_double(end, bounds.low);
    fmpq_mul(end, end, end);
    assert_true(bounds.low >= 0 && fmpq_cmp(end, square) <= 0);
    if (!isinf(bounds.high)) {
        taut_rational_set_double(end, bounds.high);
        fmpq_mul(end, end, end);
        assert_true(fmpq_cmp(end, square) >= 0);
    }
    fmpq_clear(square);
    fmpq_clear(end);
}

TEST(filters_never_contradict_a_planted_answer)
{
    taut_kernel kernel = {.filters = true};
    for (int i = 0; i < rounds(20000); i++) {
        taut_point p[3];
        int side = i % 3 - 1;
        fesetround(rounding_modes[i % 4]);
        plant(p, side);
        int turn = taut_orient(&kernel, &p[0], &p[1], &p[2]);
        int back = taut_orient(&kernel, &p[2], &p[1], &p[0]);
        int order = taut_compare(&kernel, &p[0], &p[1]);
        assert_encloses_distance(&p[0], &p[2]);
        fesetround(FE_TONEAREST);
        assert_int_equal(turn, side);
        assert_int_equal(back, -side);
        assert_int_equal(order, -1);
        for (int j = 0; j < 3; j++)
            taut_point_clear(&p[j]);
    }
    assert_true(kernel.decided.doubles > 0 && kernel.decided.words > 0 && kernel.decided.exact > 0);
}

TEST(a_long_sum_of_intervals_still_encloses_the_length)
{
    taut_point a, b;
    taut_point_init(&a);
    taut_point_init(&b);
    fmpz_set_si(&b.X, 3);
    fmpz_set_si(&b.Y, 4);
    fmpz_set_si(&b.W, 50);
    taut_point_normalise(&b);
    taut_interval sum = {0, 0};
    for (int i = 0; i < 100000; i++)
        sum = taut_interval_add(sum, taut_distance_bounds(&a, &b));
    assert_true(sum.low <= 10000 && sum.high >= 10000 && sum.high - sum.low < 0.001);
    taut_point_clear(&a);
    taut_point_clear(&b);
}

/* Steps of slope 4/3, whose lengths over the scale add up to the middle of two doubles, and a
 * nudge. */
TEST(long_doubles_round_a_length_as_exact_arithmetic_does)
{
    int decided = 0, total = rounds(20000);
    for (int i = 0; i < total; i++) {
        fmpq *v = _fmpq_vec_init(6), *wanted = v, *scale = v + 1, *part = v + 2, *at = v + 3;
        fmpq_set_si(wanted, (WORD(1) << 53) + 2 * (slong)random_below(1 << 30) * 1000003 + 1, 1);
        fmpq_set_si(part, random_below(3) - 1, UWORD(1) << random_below(16));
        fmpq_add(wanted, wanted, part);
        fmpq_div_2exp(wanted, wanted, (ulong)random_below(60));
        fmpq_set_si(scale, i % 3 ? 1 : 1 + random_below(1000), i % 3 ? 1 : 7);
        int links = 1 + random_below(6), far = random_below(2) * random_below(1000);
        taut_point ends[2];
        taut_long_length length = {0};
        for (int j = 0; j <= links; j++) {
            for (int axis = 0; axis < 2; axis++) {
                fmpq_set_si(part, (slong)(3 + axis) * j, (ulong)5 * (ulong)links);
                fmpq_mul(at + axis, part, wanted);
                fmpq_mul(at + axis, at + axis, scale);
                fmpq_add_si(at + axis, at + axis, far);
            }
            taut_point_init(&ends[j % 2]);
            taut_point_set_rationals(&ends[j % 2], at, at + 1);
            fesetround(rounding_modes[i % 4]);
            if (j > 0) {
                taut_long_length_add(&length, &ends[0], &ends[1]);
                taut_point_clear(&ends[!(j % 2)]);
            }
        }
        double nearest = 0;
        bool is_proved = taut_long_length_round(&nearest, &length, scale);
        fesetround(FE_TONEAREST);
        assert_true(!is_proved || nearest == taut_rational_to_double(wanted));
        decided += is_proved;
        taut_point_clear(&ends[links % 2]);
        _fmpq_vec_clear(v, 6);
    }
    assert_true(decided < total && (LDBL_MANT_DIG != 64 || decided > total / 20));
}

TEST(a_number_past_the_largest_double_is_infinite_in_every_rounding_mode)
{
    fmpq value = {0, 1};
    for (int i = 0; i < 8; i++) {
        taut_rational_set_double(&value, DBL_MAX);
        fmpq_mul_2exp(&value, &value, (ulong)(i / 4));
        fesetround(rounding_modes[i % 4]);
        double nearest = taut_rational_to_double(&value);
        fesetround(FE_TONEAREST);
        assert_true(nearest == (i < 4 ? DBL_MAX : INFINITY));
    }
    fmpq_clear(&value);
}
