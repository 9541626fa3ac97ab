/* Zeros of functions of one variable, against planted solutions. */
#include "tests/support/support.h"

#include "algebra/factoring.h"
#include "algebra/zero.h"
#include "exact/support/stop.h"

static void release_sum(void *sum)
{
    taut_sqrt_sum_clear(sum);
    free(sum);
}

static void release_function(void *f)
{
    taut_equations_clear(f);
    free(f);
}

static void release_zeros(void *zeros)
{
    taut_zeros_clear(zeros);
    free(zeros);
}

/* x - sqrt(1/2) - 10^-places, or without the last term for no places. */
static int past_sqrt_half(taut_expression *e, int x, int places)
{
    taut_sqrt_sum *sum = keep(TAUT_NEW(taut_sqrt_sum, 1), release_sum);
    taut_sqrt_sum_add_sqrt(sum, &(fmpq){1, 2}, &(fmpz){2});
    fmpq nudge = {places > 0, 1};
    taut_rational_scale(&nudge, 10, -places);
    taut_sqrt_sum_add_rational(sum, &nudge);
    fmpq_clear(&nudge);
    return taut_term_subtract(e, x, taut_term_constant(e, sum));
}

/* All zeros from 0 to 1. It clears the expression. */
static const taut_zeros *zeros_of(taut_kernel *kernel, taut_expression *e, int term)
{
    taut_function *f = keep(TAUT_NEW(taut_function, 1), release_function);
    taut_zeros *zeros = keep(TAUT_NEW(taut_zeros, 1), release_zeros), rough = {0};
    taut_function_init(f, e, term);
    taut_expression_clear(e);
    taut_zeros_isolate(&rough, kernel, f, 0, 1);
    for (int i = 0; i < rough.count; i++) {
        const taut_zero *zero = rough.at[i];
        if (zero->kind == TAUT_ZERO_CLUSTER)
            taut_zeros_resolve(zeros, kernel, zero, NULL);
        else
            taut_zeros_add(zeros, zero->kind, f, zero->low, zero->high);
    }
    taut_zeros_clear(&rough);
    return zeros;
}

static const taut_zeros *zeros_of_product(taut_kernel *kernel, int places)
{
    taut_expression e = {0};
    int x = taut_term_variable(&e, NULL, 0), first = past_sqrt_half(&e, x, 0);
    return zeros_of(kernel, &e, taut_term_multiply(&e, first, past_sqrt_half(&e, x, places)));
}

/* sqrt(4x^2 + 7) - 3, which is zero at sqrt(1/2). */
static taut_zero *sqrt_half_in_disguise(taut_kernel *kernel)
{
    taut_expression e = {0};
    int x = taut_term_variable(&e, NULL, 0), twice = taut_term_add(&e, x, x);
    int square = taut_term_multiply(&e, twice, twice);
    int radical = taut_term_sqrt(&e, taut_term_add(&e, square, taut_term_integer(&e, 7)));
    const taut_zeros *zeros =
        zeros_of(kernel, &e, taut_term_subtract(&e, radical, taut_term_integer(&e, 3)));
    assert_int_equal(zeros->count, 1);
    return zeros->at[0];
}

TEST(zeros_that_are_double_are_found_once)
{
    taut_kernel kernel = {.filters = true};
    const taut_zeros *zeros = zeros_of_product(&kernel, 0);
    assert_int_equal(zeros->count, 1);
    assert_int_equal(taut_zero_compare(&kernel, zeros->at[0], sqrt_half_in_disguise(&kernel)), 0);
}

TEST(zeros_that_are_1e_50_apart_are_told_apart)
{
    taut_kernel kernel = {.filters = true};
    const taut_zeros *zeros = zeros_of_product(&kernel, 50);
    assert_int_equal(zeros->count, 2);
    int first = taut_zero_compare(&kernel, zeros->at[0], sqrt_half_in_disguise(&kernel));
    int second = taut_zero_compare(&kernel, zeros->at[1], sqrt_half_in_disguise(&kernel));
    assert_int_equal(FLINT_MIN(first, second), 0);
    assert_int_equal(FLINT_MAX(first, second), 1);
}

TEST(zeros_have_their_minimal_polynomial)
{
    taut_kernel kernel = {.filters = true};
    taut_zero *zero = sqrt_half_in_disguise(&kernel);
    fmpz_poly_t minimal;
    fmpz_poly_init(minimal);
    assert_true(taut_zero_minimal(minimal, zero, &kernel));
    assert_string_equal(keep(fmpz_poly_get_str(minimal), flint_free), "3  -1 0 2");
    fmpz_poly_clear(minimal);
}

static bool always(void *data)
{
    (void)data;
    return true;
}

/* x^2 - 2 times a long linear factor, which is factored on a second thread. */
TEST(zeros_factor_a_long_polynomial_unless_stopped)
{
    fmpz_poly_t product, line;
    fmpz_poly_init(product);
    fmpz_poly_init(line);
    fmpz_poly_set_str(product, "3  -2 0 1");
    fmpz_poly_set_str(line, "2  3 1");
    fmpz_pow_ui(line->coeffs, line->coeffs, 20000);
    fmpz_poly_mul(product, product, line);
    fmpz_poly_factor_t factors;
    fmpz_poly_factor_init(factors);
    assert_true(taut_factor(factors, product));
    assert_int_equal(factors->num, 2);
    assert_true(fmpz_poly_equal(factors->p, line) || fmpz_poly_equal(factors->p + 1, line));

    taut_stop_test before = taut_stop_test_install((taut_stop_test){always, NULL});
    factors->num = 0;
    bool is_done = taut_factor(factors, product);
    taut_stop_test_install(before);
    assert_int_equal(factors->num, is_done ? 2 : 0);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(product);
    fmpz_poly_clear(line);
}
