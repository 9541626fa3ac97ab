/* Exact towers and correct rounding where they rest on an argument, or must give up. */
#include "tests/support/support.h"

#include <math.h>

#include "exact/rounder.h"
#include "exact/support/stop.h"
#include "exact/tower.h"

enum { LEAVES = 6 };

static void add_sqrt(taut_sqrt_sum *sum, slong coefficient, const fmpz_t radicand)
{
    taut_sqrt_sum_add_sqrt(sum, &(fmpq){coefficient, 1}, radicand);
}

/* The radicands are products of powers of a few primes, so they share factors in every way. */
TEST(towers_write_each_square_root_over_a_coprime_base)
{
    static const ulong primes[] = {2, 3, 5, 7, 1000003};
    for (int round = 0; round < rounds(200); round++) {
        taut_sqrt_sum leaves[LEAVES] = {0};
        fmpz_t radicand;
        fmpz_init(radicand);
        for (int i = 0; i < LEAVES; i++) {
            fmpz_one(radicand);
            for (int factors = random_below(12); factors > 0; factors--)
                fmpz_mul_ui(radicand, radicand, primes[random_below(TAUT_COUNT_OF(primes))]);
            add_sqrt(&leaves[i], 1, radicand);
        }
        taut_tower tower;
        taut_tower_init(&tower, leaves, LEAVES, 0, false);
        for (int i = 0; i < tower.variables.count; i++) {
            const fmpz *own = &tower.variables.at[i].at->radicand;
            assert_false(fmpz_is_square(own));
            for (int j = 0; j < i; j++) {
                fmpz_gcd(radicand, own, &tower.variables.at[j].at->radicand);
                assert_true(fmpz_is_one(radicand));
            }
        }
        for (int i = 0; i < LEAVES; i++) {
            taut_tower_number square =
                taut_tower_multiply(&tower, tower.leaves[i], tower.leaves[i]);
            assert_true(fmpq_mpoly_equal_fmpz(square, &leaves[i].at->radicand, tower.ring));
            assert_int_equal(taut_tower_sign(&tower, tower.leaves[i]), 1);
            taut_sqrt_sum_clear(&leaves[i]);
        }
        taut_tower_clear(&tower);
        fmpz_clear(radicand);
    }
}

static bool always(void *data)
{
    (void)data;
    return true;
}

/* sqrt(n + 1) + sqrt(n - 1) - 2 sqrt(n) is negative, and about n^(-3/2) / 4. */
TEST(towers_and_sums_give_up_a_long_sign_when_stopped)
{
    taut_sqrt_sum sum = {0};
    fmpz_t n;
    fmpz_init_set_ui(n, 3);
    fmpz_pow_ui(n, n, 40001);
    for (int i = 0; i < 3; i++, fmpz_add_ui(n, n, 1))
        add_sqrt(&sum, i == 1 ? -2 : 1, n);
    for (int stopped = 0; stopped < 2; stopped++) {
        taut_stop_test before =
            taut_stop_test_install((taut_stop_test){stopped ? always : NULL, 0});
        taut_tower tower;
        taut_tower_init(&tower, &sum, 1, 0, false);
        int signs[] = {taut_sqrt_sum_collected_sign(&sum),
                       taut_tower_sign(&tower, tower.leaves[0])};
        taut_tower_clear(&tower);
        taut_stop_test_install(before);
        assert_int_equal(signs[0], stopped ? TAUT_UNKNOWN_SIGN : -1);
        assert_int_equal(signs[1], stopped ? TAUT_UNKNOWN_SIGN : -1);
    }
    fmpz_clear(n);
    taut_sqrt_sum_clear(&sum);
}

/* A rational whose balls are never exact, and of which nothing can be proved. */
static void enclose_loosely(arb_t ball, const void *number, slong precision)
{
    arb_set_fmpq(ball, number, precision);
    arb_add_error_2exp_si(ball, -precision);
}

static taut_rationality seems_rational(fmpq_t value, const void *number, const arb_t ball)
{
    (void)value, (void)number, (void)ball;
    return TAUT_SEEMS_RATIONAL;
}

/* Of whole + sign 2^exponent. */
static double nearest_without_proof(slong whole, slong sign, slong exponent)
{
    static const taut_number_kind kind = {enclose_loosely, seems_rational};
    fmpq value = {sign, 1};
    taut_rational_scale(&value, 2, exponent);
    fmpq_add_si(&value, &value, whole);
    taut_rounder rounder;
    taut_rounder_init(&rounder, &kind, &value, 0);
    double nearest = taut_rounder_nearest(&rounder);
    taut_rounder_clear(&rounder);
    fmpq_clear(&value);
    return nearest;
}

TEST(rounding_calls_no_double_nearest_without_proof)
{
    const slong between_doubles = (WORD(1) << 53) + 1;
    assert_true(nearest_without_proof(0, 0, 0) == 0);
    assert_true(nearest_without_proof(0, -1, -900) == -0x1p-900);
    assert_true(nearest_without_proof(between_doubles, 1, -900) == 0x1p53 + 2);
    assert_true(nearest_without_proof(between_doubles, -1, -900) == 0x1p53);
    assert_true(isnan(nearest_without_proof(between_doubles, 0, 0)));
}
