#include "filters/length.h"

/* Sums this short, with radicands of one word, come from grids: there a tie is likelier than a near
 * miss, and collecting costs less than a ball. */
enum { SHORT_SUM = 16, FIRST_PRECISION = 128 };

/* |ab| = sqrt(radicand) / denominator */
static void distance_as_quotient(fmpz_t radicand, fmpz_t denominator, const taut_point *a,
                                 const taut_point *b)
{
    taut_point_difference(radicand, denominator, a, b);
    fmpz_mul(radicand, radicand, radicand);
    fmpz_addmul(radicand, denominator, denominator);
    fmpz_mul(denominator, &a->W, &b->W);
}

void taut_add_distance(taut_sqrt_sum *sum, int sign, const taut_point *a, const taut_point *b)
{
    fmpq_t coefficient;
    fmpz_t radicand;
    fmpq_init(coefficient);
    fmpz_init(radicand);
    fmpz_set_si(fmpq_numref(coefficient), sign);
    distance_as_quotient(radicand, fmpq_denref(coefficient), a, b);
    taut_sqrt_sum_add_sqrt(sum, coefficient, radicand);
    fmpq_clear(coefficient);
    fmpz_clear(radicand);
}

void taut_squared_distance(fmpq_t square, const taut_point *a, const taut_point *b)
{
    distance_as_quotient(fmpq_numref(square), fmpq_denref(square), a, b);
    fmpz_mul(fmpq_denref(square), fmpq_denref(square), fmpq_denref(square));
    fmpq_canonicalise(square);
}

static bool is_cheap_to_collect(const taut_sqrt_sum *sum)
{
    bool cheap = sum->count <= SHORT_SUM;
    for (int i = 0; cheap && i < sum->count; i++)
        cheap = fmpz_bits(&sum->at[i].radicand) < FLINT_BITS / 2;
    return cheap;
}

static bool sign_in_a_ball(int *sign, const taut_sqrt_sum *sum)
{
    arb_t ball;
    arb_init(ball);
    taut_sqrt_sum_enclose(ball, sum, FIRST_PRECISION);
    *sign = arb_is_positive(ball) - arb_is_negative(ball);
    arb_clear(ball);
    return *sign != 0;
}

int taut_sqrt_sum_sign(taut_kernel *kernel, taut_sqrt_sum *sum)
{
    int sign;
    if (!is_cheap_to_collect(sum) && sign_in_a_ball(&sign, sum)) {
        kernel->decided.balls++;
        return sign;
    }
    taut_sqrt_sum_collect(sum);
    if (sum->count > 1)
        kernel->decided.balls++;
    else
        kernel->decided.exact++;
    return taut_sign_or_unproved(kernel, taut_sqrt_sum_collected_sign(sum));
}
