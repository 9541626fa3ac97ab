/* Sums of square roots as text, such as 1/2 + 2*sqrt(5): one term for each class, by rising
 * radicand. */
#include "exact/sqrt_sum.h"

#include "exact/decimal.h"
#include "exact/support/sort.h"

enum { MOST_CLOSED_TERMS = 8, LONGEST_CLOSED_FORM = 120, LARGEST_TRIED_FACTOR = 1000 };

/* For looks only: a square factor that stays in the radicand does not change the value. */
static void pull_out_small_squares(taut_sqrt_term *term)
{
    fmpz *radicand = &term->radicand;
    fmpz_t factor;
    fmpz_init_set_ui(factor, 1);
    if (fmpz_is_square(radicand)) {
        fmpz_sqrt(factor, radicand);
        fmpz_one(radicand);
    }
    for (ulong p = 2; p < LARGEST_TRIED_FACTOR && fmpz_cmp_ui(radicand, p * p) >= 0;
         p += p == 2 ? 1 : 2) {
        while (fmpz_fdiv_ui(radicand, p * p) == 0) {
            fmpz_divexact_ui(radicand, radicand, p * p);
            fmpz_mul_ui(factor, factor, p);
        }
    }
    fmpq_mul_fmpz(&term->coefficient, &term->coefficient, factor);
    fmpz_clear(factor);
}

static void add_term(taut_text *out, taut_sqrt_term *term, bool first)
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
    const taut_sqrt_term *terms = data;
    return fmpz_cmp(&terms[a].radicand, &terms[b].radicand);
}

/* Positive terms never cancel, so a long path shows early that it has too many classes. */
static void collect_while_short(taut_sqrt_sum *terms, const taut_sqrt_sum *sum)
{
    bool positive = true;
    for (int i = 0; positive && i < sum->count; i++)
        positive = fmpq_sgn(&sum->at[i].coefficient) > 0;
    for (int i = 0; i < sum->count; i++) {
        taut_sqrt_sum_add_sqrt(terms, &sum->at[i].coefficient, &sum->at[i].radicand);
        if (!positive || terms->count <= MOST_CLOSED_TERMS)
            continue;
        taut_sqrt_sum_collect(terms);
        if (terms->count > MOST_CLOSED_TERMS)
            return;
    }
    taut_sqrt_sum_collect(terms);
}

bool taut_sqrt_sum_add_closed_form(taut_text *out, const taut_sqrt_sum *sum)
{
    taut_sqrt_sum terms = {0};
    collect_while_short(&terms, sum);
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
    taut_sqrt_sum_clear(&terms);
    return is_short;
}
