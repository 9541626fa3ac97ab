/* Taylor's theorem for functions of one variable, in doubles and in Arb's balls. A series of order
 * k encloses a function over m +- r with an error of O(r^k), at a cost of O(k^2) for each term. */
#include "algebra/function.h"

enum { ORDER = 6, HIGH_ORDER = 24, SERIES_BITS = 512 };

/* The coefficients past the degree are zero. */
typedef struct {
    taut_ball at[ORDER + 1];
    int degree;
} series;

/* The sum of a_j b_(k-j) over first <= j <= last. */
static taut_ball convolve(const series *a, const series *b, int k, int first, int last)
{
    taut_ball sum = {0, 0};
    for (int j = FLINT_MAX(first, k - b->degree); j <= FLINT_MIN(last, a->degree); j++)
        sum = taut_ball_add(sum, taut_ball_multiply(a->at[j], b->at[k - j]));
    return sum;
}

/* A square root takes its operand twice. */
static series apply(taut_term_kind kind, const series *a, const series *b)
{
    series out = {.degree = kind == TAUT_TERM_PRODUCT ? FLINT_MIN(a->degree + b->degree, ORDER)
                            : kind == TAUT_TERM_SQRT  ? ORDER * (a->degree > 0)
                                                      : FLINT_MAX(a->degree, b->degree)};
    for (int k = 0; k <= out.degree; k++) {
        if (kind == TAUT_TERM_PRODUCT)
            out.at[k] = convolve(a, b, k, 0, k);
        else if (kind != TAUT_TERM_SQRT || k == 0)
            out.at[k] = taut_term_apply(kind, a->at[k], b->at[k]);
        else
            out.at[k] =
                taut_ball_divide(taut_ball_subtract(a->at[k], convolve(&out, &out, k, 1, k - 1)),
                                 taut_ball_add(out.at[0], out.at[0]));
    }
    return out;
}

static series expand_in_doubles(const taut_function *f, taut_ball x)
{
    series *all = taut_reallocate(NULL, (size_t)f->e.terms.count, sizeof *all);
    for (int i = 0; i < f->e.terms.count; i++) {
        const taut_term *term = &f->e.terms.at[i];
        all[i] = term->kind >= TAUT_TERM_SUM ? apply(term->kind, &all[term->a], &all[term->b])
                 : term->kind == TAUT_TERM_VARIABLE ? (series){{x, {1, 0}}, 1}
                                                    : (series){{term->ball}, 0};
    }
    series out = f->e.terms.count > 0 ? all[f->terms.at[0]] : (series){0};
    free(all);
    return out;
}

/* The last coefficient holds that of every point of the range, so it is Lagrange's remainder. */
void taut_function_by_series(taut_ball *value, taut_ball *slope, const taut_function *f,
                             double middle, double radius)
{
    const taut_ball step = {0, radius};
    series own = expand_in_doubles(f, (taut_ball){middle, 0});
    own.at[ORDER] = expand_in_doubles(f, (taut_ball){middle, radius}).at[ORDER];
    *value = *slope = (taut_ball){0, 0};
    for (int k = ORDER; k >= 0; k--) {
        *value = taut_ball_add(taut_ball_multiply(*value, step), own.at[k]);
        if (k > 0)
            *slope = taut_ball_add(taut_ball_multiply(*slope, step),
                                   taut_ball_multiply(own.at[k], (taut_ball){k, 0}));
    }
}

static void expand_in_balls(arb_poly_t out, const taut_function *f, const arb_t x)
{
    int count = f->e.terms.count;
    arb_poly_struct *all = TAUT_NEW(arb_poly_struct, count);
    arb_ptr constants = _arb_vec_init(count);
    for (int i = 0; i < count; i++) {
        const taut_term *term = &f->e.terms.at[i];
        arb_poly_init(&all[i]);
        if (term->kind == TAUT_TERM_VARIABLE) {
            arb_poly_set_arb(&all[i], x);
            arb_poly_set_coeff_si(&all[i], 1, 1);
        } else if (term->kind < TAUT_TERM_SUM) {
            taut_term_enclose(constants, &f->e, i, SERIES_BITS);
            arb_poly_set_arb(&all[i], constants + i);
        } else if (term->kind == TAUT_TERM_SQRT) {
            arb_poly_sqrt_series(&all[i], &all[term->a], HIGH_ORDER + 1, SERIES_BITS);
        } else {
            (term->kind == TAUT_TERM_PRODUCT ? arb_poly_mullow
             : term->kind == TAUT_TERM_SUM   ? arb_poly_add_series
                                             : arb_poly_sub_series)(
                &all[i], &all[term->a], &all[term->b], HIGH_ORDER + 1, SERIES_BITS);
        }
    }
    arb_poly_swap(out, &all[f->terms.at[0]]);
    for (int i = 0; i < count; i++)
        arb_poly_clear(&all[i]);
    _arb_vec_clear(constants, count);
    free(all);
}

void taut_function_by_long_series(int signs[2], const taut_function *f, double middle,
                                  double radius)
{
    arb_poly_t own, wide;
    arb_ptr x = _arb_vec_init(3), values = x + 1;
    arb_poly_init(own);
    arb_poly_init(wide);
    arb_set_d(x, middle);
    expand_in_balls(own, f, x);
    mag_set_d(arb_radref(x), radius);
    expand_in_balls(wide, f, x);
    arb_poly_get_coeff_arb(values, wide, HIGH_ORDER);
    arb_poly_set_coeff_arb(own, HIGH_ORDER, values);
    arf_zero(arb_midref(x));
    arb_poly_evaluate2_horner(values, values + 1, own, x, SERIES_BITS);
    for (int i = 0; i < 2; i++)
        signs[i] = arb_is_positive(values + i) - arb_is_negative(values + i);
    _arb_vec_clear(x, 3);
    arb_poly_clear(own);
    arb_poly_clear(wide);
}
