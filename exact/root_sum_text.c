/* Sums of square roots for people and programs: rounded, or in closed form. */
#include "exact/root_sum.h"

#include "exact/decimal.h"
#include "exact/support/sort.h"

enum { MOST_CLOSED_TERMS = 8, LONGEST_CLOSED_FORM = 120, LARGEST_TRIED_FACTOR = 1000 };

/* A rounding never decreases with its argument, so it is settled once it takes one value on both
 * ends of an enclosure. It jumps at rationals only: an irrational sum settles at some precision,
 * and a rational one is rounded as it is. */
typedef struct {
    int digits; /* 0 for the nearest double */
    bool up;
    double nearest;
} rounding;

static bool rounds_alike(rounding *how, fmpq_t low, fmpq_t high)
{
    if (how->digits == 0) {
        how->nearest = taut_rational_to_double(low);
        return how->nearest == taut_rational_to_double(high);
    }
    taut_decimal_round(low, how->digits, how->up);
    taut_decimal_round(high, how->digits, how->up);
    return fmpq_equal(low, high);
}

static bool settles(fmpq_t low, rounding *how, const taut_root_sum *sum, slong precision)
{
    arb_t ball;
    arf_t end;
    fmpq_t high;
    arb_init(ball);
    arf_init(end);
    fmpq_init(high);
    taut_root_sum_enclose(ball, sum, precision);
    arb_get_lbound_arf(end, ball, precision);
    arf_get_fmpq(low, end);
    arb_get_ubound_arf(end, ball, precision);
    arf_get_fmpq(high, end);
    bool settled = rounds_alike(how, low, high);
    arb_clear(ball);
    arf_clear(end);
    fmpq_clear(high);
    return settled;
}

static void settle(fmpq_t rounded, rounding *how, const taut_root_sum *sum)
{
    slong precision = FLINT_MAX(4 * (slong)how->digits + 32, 64 + 16);
    if (settles(rounded, how, sum, precision))
        return;
    taut_root_sum collected = {0};
    taut_root_sum_add(&collected, 1, sum);
    taut_root_sum_collect(&collected);
    if (taut_root_sum_is_rational(rounded, &collected))
        rounds_alike(how, rounded, rounded);
    else
        while (!settles(rounded, how, &collected, precision))
            precision *= 2;
    taut_root_sum_clear(&collected);
}

double taut_root_sum_to_double(const taut_root_sum *sum)
{
    rounding how = {0};
    fmpq_t unused;
    fmpq_init(unused);
    settle(unused, &how, sum);
    fmpq_clear(unused);
    return how.nearest;
}

void taut_root_sum_round(fmpq_t rounded, const taut_root_sum *sum, int digits, bool up)
{
    rounding how = {.digits = digits, .up = up};
    settle(rounded, &how, sum);
}

/* For looks only: a square factor that stays under the root does not change the value. */
static void pull_out_small_squares(taut_root_term *term)
{
    fmpz *radicand = &term->radicand;
    fmpz_t root;
    fmpz_init_set_ui(root, 1);
    if (fmpz_is_square(radicand)) {
        fmpz_sqrt(root, radicand);
        fmpz_one(radicand);
    }
    for (ulong p = 2; p < LARGEST_TRIED_FACTOR && fmpz_cmp_ui(radicand, p * p) >= 0;
         p += p == 2 ? 1 : 2) {
        while (fmpz_fdiv_ui(radicand, p * p) == 0) {
            fmpz_divexact_ui(radicand, radicand, p * p);
            fmpz_mul_ui(root, root, p);
        }
    }
    fmpq_mul_fmpz(&term->coefficient, &term->coefficient, root);
    fmpz_clear(root);
}

static void add_term(taut_text *out, taut_root_term *term, bool first)
{
    fmpz *numerator = fmpq_numref(&term->coefficient);
    if (fmpz_sgn(numerator) < 0)
        taut_text_add(out, first ? "-" : " - ");
    else if (!first)
        taut_text_add(out, " + ");
    fmpz_abs(numerator, numerator);

    bool rational = fmpz_is_one(&term->radicand);
    if (rational || !fmpz_is_one(numerator)) {
        taut_decimal_add_integer(out, numerator);
        taut_text_add(out, rational ? "" : "*");
    }
    if (!rational) {
        taut_text_add(out, "sqrt(");
        taut_decimal_add_integer(out, &term->radicand);
        taut_text_add_char(out, ')');
    }
    if (!fmpz_is_one(fmpq_denref(&term->coefficient))) {
        taut_text_add_char(out, '/');
        taut_decimal_add_integer(out, fmpq_denref(&term->coefficient));
    }
}

static int by_radicand(void *data, int a, int b)
{
    const taut_root_term *terms = data;
    return fmpz_cmp(&terms[a].radicand, &terms[b].radicand);
}

bool taut_root_sum_add_closed_form(taut_text *out, const taut_root_sum *sum)
{
    taut_root_sum terms = {0};
    taut_root_sum_add(&terms, 1, sum);
    taut_root_sum_collect(&terms);
    size_t start = out->size;
    bool is_short = terms.count <= MOST_CLOSED_TERMS;
    if (is_short) {
        int order[MOST_CLOSED_TERMS];
        for (int i = 0; i < terms.count; i++) {
            pull_out_small_squares(&terms.at[i]);
            order[i] = i;
        }
        taut_sort(order, terms.count, by_radicand, terms.at);
        for (int i = 0; i < terms.count; i++)
            add_term(out, &terms.at[order[i]], i == 0);
        taut_text_add(out, terms.count ? "" : "0");
        is_short = out->size - start <= LONGEST_CLOSED_FORM;
    }
    if (!is_short)
        taut_text_truncate(out, start);
    taut_root_sum_clear(&terms);
    return is_short;
}
