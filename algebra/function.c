#include "algebra/function.h"

#include "algebra/ring.h"

enum { MOST_LOCAL_TERMS = 256, ORDER = 6 };

void taut_function_init(taut_function *f, const taut_expression *e, int term)
{
    *f = (taut_function){.variables = 1};
    taut_equations_import(f, e, &term, 1);
}

/* A term's value and derivative; the derivative of a constant is not used. */
typedef struct {
    taut_ball value, slope;
    bool varies;
} jet;

static taut_ball slope_of(const taut_term *term, const jet *a, const jet *b, taut_ball value)
{
    if (term->kind == TAUT_TERM_ROOT)
        return taut_ball_divide(a->slope, taut_ball_add(value, value));
    if (term->kind != TAUT_TERM_PRODUCT)
        return (term->kind == TAUT_TERM_SUM ? taut_ball_add : taut_ball_subtract)(a->slope,
                                                                                  b->slope);
    if (!a->varies || !b->varies)
        return a->varies ? taut_ball_multiply(a->slope, b->value)
                         : taut_ball_multiply(a->value, b->slope);
    return taut_ball_add(taut_ball_multiply(a->slope, b->value),
                         taut_ball_multiply(a->value, b->slope));
}

void taut_function_in_doubles(taut_ball *value, taut_ball *slope, const taut_function *f,
                              taut_ball x)
{
    int count = f->e.terms.count;
    jet local[MOST_LOCAL_TERMS], *jets = count <= MOST_LOCAL_TERMS ? local : TAUT_NEW(jet, count),
                                 last = {0};
    for (int i = 0; i < count; i++) {
        const taut_term *term = &f->e.terms.at[i];
        last = (jet){term->ball, {0, 0}, false};
        if (term->kind == TAUT_TERM_VARIABLE) {
            last = (jet){x, {1, 0}, true};
        } else if (term->kind >= TAUT_TERM_SUM && (jets[term->a].varies || jets[term->b].varies)) {
            last.varies = true;
            last.value = taut_term_apply(term->kind, jets[term->a].value, jets[term->b].value);
            if (slope)
                last.slope = slope_of(term, &jets[term->a], &jets[term->b], last.value);
        }
        jets[i] = last;
    }
    *value = last.value;
    if (slope)
        *slope = last.slope;
    if (jets != local)
        free(jets);
}

/* The coefficients past the degree are zero. */
typedef struct {
    taut_ball at[ORDER + 1];
    int degree;
} series;

/* The part of coefficient k of a b that comes from a's coefficients in a range. */
static taut_ball convolve(const series *a, const series *b, int k, int first, int last)
{
    taut_ball sum = {0, 0};
    for (int j = FLINT_MAX(first, k - b->degree); j <= FLINT_MIN(last, a->degree); j++)
        sum = taut_ball_add(sum, taut_ball_multiply(a->at[j], b->at[k - j]));
    return sum;
}

static series combine(taut_term_kind kind, const series *a, const series *b)
{
    series out = {.degree = kind == TAUT_TERM_PRODUCT ? FLINT_MIN(a->degree + b->degree, ORDER)
                            : kind == TAUT_TERM_ROOT  ? ORDER * (a->degree > 0)
                                                      : FLINT_MAX(a->degree, b->degree)};
    for (int k = 0; k <= out.degree; k++) {
        if (kind == TAUT_TERM_PRODUCT)
            out.at[k] = convolve(a, b, k, 0, k);
        else if (kind != TAUT_TERM_ROOT || k == 0)
            out.at[k] = taut_term_apply(kind, a->at[k], b->at[k]);
        else
            out.at[k] =
                taut_ball_divide(taut_ball_subtract(a->at[k], convolve(&out, &out, k, 1, k - 1)),
                                 taut_ball_add(out.at[0], out.at[0]));
    }
    return out;
}

static series series_at(series *all, const taut_function *f, taut_ball x)
{
    for (int i = 0; i < f->e.terms.count; i++) {
        const taut_term *term = &f->e.terms.at[i];
        all[i] = term->kind >= TAUT_TERM_SUM ? combine(term->kind, &all[term->a], &all[term->b])
                 : term->kind == TAUT_TERM_VARIABLE ? (series){{x, {1, 0}}, 1}
                                                    : (series){{term->ball}, 0};
    }
    return all[f->terms.at[0]];
}

/* The last coefficient is taken over the whole interval, as Lagrange's remainder. */
void taut_function_by_series(taut_ball *value, taut_ball *slope, const taut_function *f,
                             double middle, double radius)
{
    series *all = TAUT_NEW(series, f->e.terms.count),
           own = series_at(all, f, (taut_ball){middle, 0});
    own.at[ORDER] = series_at(all, f, (taut_ball){middle, radius}).at[ORDER];
    free(all);
    const taut_ball step = {0, radius};
    *value = *slope = (taut_ball){0, 0};
    for (int k = ORDER; k >= 0; k--) {
        *value = taut_ball_add(taut_ball_multiply(*value, step), own.at[k]);
        if (k > 0)
            *slope = taut_ball_add(taut_ball_multiply(*slope, step),
                                   taut_ball_multiply(own.at[k], (taut_ball){k, 0}));
    }
}

static int fixed_at(taut_expression *e, const taut_term *variable, void *value)
{
    (void)variable;
    return taut_term_constant(e, value);
}

int taut_function_sign(taut_kernel *kernel, const taut_function *f, const fmpq_t x)
{
    taut_ball value;
    taut_function_in_doubles(&value, NULL, f, taut_ball_rounded(taut_rational_to_double(x), 0));
    if (kernel->filters && taut_ball_sign(value)) {
        kernel->decided.doubles++;
        return taut_ball_sign(value);
    }
    taut_root_sum at = {0};
    taut_expression fixed = {0};
    taut_root_sum_add_rational(&at, x);
    int term = f->terms.at[0];
    taut_expression_rewrite(&fixed, &f->e, &term, 1, fixed_at, &at);
    int sign = taut_term_sign_slowly(kernel, &fixed, term);
    taut_expression_clear(&fixed);
    taut_root_sum_clear(&at);
    return sign;
}

static bool is_zero_in_ring(const taut_function *f, bool formal)
{
    taut_term_ring ring;
    taut_ring_init(&ring, f, NULL, formal);
    bool zero = taut_ring_is_zero(&ring, ring.given[0]);
    taut_ring_clear(&ring);
    return zero;
}

/* One value that is not zero settles it, and any place serves. */
bool taut_function_vanishes(taut_kernel *kernel, const taut_function *f)
{
    return taut_function_sign(kernel, f, &(fmpq){3571, 7919}) == 0 &&
           (is_zero_in_ring(f, true) || is_zero_in_ring(f, false));
}
