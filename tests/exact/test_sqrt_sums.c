/* Sums of square roots, against identities and planted values. */
#include "tests/support/support.h"

#include "exact/decimal.h"
#include "exact/rounder.h"
#include "filters/length.h"

static void add(taut_sqrt_sum *sum, const char *coefficient, const char *radicand)
{
    fmpq_t q, a;
    fmpq_init(q);
    fmpq_init(a);
    assert_int_equal(taut_rational_parse(q, taut_span_of(coefficient)), TAUT_NUMBER_OK);
    assert_int_equal(taut_rational_parse(a, taut_span_of(radicand)), TAUT_NUMBER_OK);
    taut_sqrt_sum_add_sqrt(sum, q, fmpq_numref(a));
    fmpq_clear(q);
    fmpq_clear(a);
}

static int sign_of(const taut_sqrt_sum *sum)
{
    taut_kernel kernel = {.filters = true};
    taut_sqrt_sum copy = {0};
    taut_sqrt_sum_add(&copy, 1, sum);
    int sign = taut_sqrt_sum_sign(&kernel, &copy);
    taut_sqrt_sum_clear(&copy);
    return sign;
}

static const char *closed_form(const taut_sqrt_sum *sum)
{
    taut_text text = {0};
    taut_sqrt_sum_add_closed_form(&text, sum);
    return keep_text(&text);
}

/* q sqrt(a m^2) = (q m / n) sqrt(a n^2), with a and the factors too large to be seen through. */
TEST(planted_ties_are_zero_and_the_smallest_nudge_is_seen)
{
    for (int round = 0; round < rounds(40); round++) {
        taut_sqrt_sum sum = {0};
        for (int i = 0, terms = 1 + random_below(round % 4 ? 7 : 300); i < terms; i++) {
            long a = 2 + random_below(1 << 20), m = 1 + random_below(9999),
                 n = 1 + random_below(9999);
            int zeros = round % 2 ? 0 : 2 * random_below(20);
            add(&sum, "1", format("%lde%d", a * m * m, zeros));
            add(&sum, format("-%lde%d/%ld", m, zeros / 2, n), format("%ld", a * n * n));
        }
        assert_int_equal(sign_of(&sum), 0);
        add(&sum, "1e-1500", "7");
        assert_int_equal(sign_of(&sum), 1);
        add(&sum, "-1e-1500", "8");
        assert_int_equal(sign_of(&sum), -1);
        taut_sqrt_sum_clear(&sum);
    }
}

/* The k-th difference of a function has the sign of its k-th derivative, and here is near 1e-200.
 */
TEST(independent_square_roots_that_nearly_cancel_get_their_sign)
{
    for (int order = 11; order <= 12; order++) {
        taut_sqrt_sum sum = {0};
        long binomial = 1;
        for (int i = 0; i <= order; i++) {
            add(&sum, format("%ld", (order - i) % 2 ? -binomial : binomial),
                format("1000000000000000%03d", i));
            binomial = binomial * (order - i) / (i + 1);
        }
        assert_int_equal(sign_of(&sum), order % 2 ? 1 : -1);
        taut_sqrt_sum_clear(&sum);
    }
}

TEST(closed_forms_are_reduced_and_long_ones_are_withheld)
{
    taut_sqrt_sum sum = {0};
    assert_string_equal(closed_form(&sum), "0");
    add(&sum, "1", "20");
    assert_string_equal(closed_form(&sum), "2*sqrt(5)");
    add(&sum, "1/6", "9");
    add(&sum, "-1/4", "8");
    assert_string_equal(closed_form(&sum), "1/2 - sqrt(2)/2 + 2*sqrt(5)");
    for (int i = 0; i < 20; i++)
        add(&sum, "1", format("%d", 1000 + i));
    assert_string_equal(closed_form(&sum), "");
    taut_sqrt_sum_clear(&sum);
}

TEST(a_rational_in_disguise_is_rounded_as_itself)
{
    taut_sqrt_sum sum = {0};
    add(&sum, "1", "18");
    add(&sum, "-3", "2");
    add(&sum, "1/10", "49");
    fmpq_t rounded;
    fmpq_init(rounded);
    taut_rounder rounder;
    taut_rounder_init(&rounder, &taut_sqrt_sum_kind, &sum, 30);
    for (int up = 0; up < 2; up++) {
        taut_text text = {0};
        taut_rounder_decimal(rounded, &rounder, 30, up);
        taut_decimal_add_exact(&text, rounded);
        assert_string_equal(keep_text(&text), "0.7");
    }
    assert_true(taut_rounder_nearest(&rounder) == 0.7);
    taut_rounder_clear(&rounder);
    fmpq_clear(rounded);
    taut_sqrt_sum_clear(&sum);
}
