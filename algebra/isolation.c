/* Finding all zeros of a function in an interval, by subdivision. A part is dropped if the mean
 * value form excludes zero from it, and settled if the function is monotone on it. What neither
 * test settles is a cluster, for the next stage. */
#include "algebra/zero.h"

#include <flint/fmpz_poly_factor.h>

/* Each stage gives up a part after so many halvings, and everything after so many parts. */
enum {
    DOUBLE_DEPTH = 26,
    DOUBLE_PARTS = 1500,
    BALL_PRECISION = 256,
    BALL_DEPTH = 24,
    BALL_PARTS = 400
};
enum { LAST_BALL_DEPTH = 400, LAST_BALL_PARTS = 20000, SURVIVOR_BITS = 512 };

/* Parts are cut off-centre, since a symmetric domain has its zeros at the simple fractions. */
enum { CUT_NUMERATOR = 3971, CUT_BITS = 13 };

typedef enum { NO_ZERO, MONOTONE, UNSETTLED, HOPELESS } verdict;

typedef struct {
    taut_zeros *zeros;
    int first; /* of those found here */
    taut_kernel *kernel;
    const taut_function *f;
    slong precision; /* 0 for doubles */
    int parts_left;
} isolator;

static void add_cluster(isolator *it, const fmpq_t low, const fmpq_t high)
{
    taut_zero *last = it->zeros->count > it->first ? TAUT_LAST(it->zeros) : NULL;
    if (last && last->kind == TAUT_ZERO_CLUSTER && fmpq_equal(last->high, low)) {
        fmpq_set(last->high, high);
        last->above = taut_above(taut_rational_to_double(high)) + TAUT_UNDERFLOW;
    } else {
        taut_zeros_add(it->zeros, TAUT_ZERO_CLUSTER, it->f, low, high);
    }
}

static int sign_in_doubles(const taut_function *f, double x)
{
    taut_ball value;
    taut_function_in_doubles(&value, NULL, f, (taut_ball){x, 0});
    return taut_ball_sign(value);
}

static verdict test_in_doubles(const taut_function *f, double low, double high)
{
    double middle = low + (high - low) / 2;
    taut_ball x = taut_ball_rounded(middle, (high - low) / 2), whole, value, slope;
    taut_function_in_doubles(&whole, &slope, f, x);
    if (taut_ball_sign(whole))
        return NO_ZERO;
    taut_function_in_doubles(&value, NULL, f, (taut_ball){middle, 0});
    if (taut_ball_sign(taut_ball_add(value, taut_ball_multiply(slope, (taut_ball){0, x.radius}))))
        return NO_ZERO;
    return taut_ball_sign(slope) ? MONOTONE : taut_ball_sign(value) ? UNSETTLED : HOPELESS;
}

/* Newton's method proposes a much narrower interval, and the signs at its ends accept it. */
static void narrow(double *low, double *high, const taut_function *f, int sign_at_low)
{
    enum { STEPS = 6 };
    double x = (*low + *high) / 2, reach = 0;
    for (int i = 0; i < STEPS; i++) {
        taut_ball value, slope;
        taut_function_in_doubles(&value, &slope, f, (taut_ball){x, 0});
        double step = value.middle / slope.middle;
        x = fmax(*low, fmin(x - step, *high));
        reach = 4 * (fabs(step) + value.radius / fabs(slope.middle));
        if (!taut_ball_sign(value))
            break;
    }
    if (x - reach > *low && sign_in_doubles(f, x - reach) == sign_at_low)
        *low = x - reach;
    if (x + reach < *high && sign_in_doubles(f, x + reach) == -sign_at_low)
        *high = x + reach;
}

static void add_from_doubles(isolator *it, taut_zero_kind kind, double low, double high)
{
    fmpq_t ends[2];
    for (int i = 0; i < 2; i++) {
        fmpq_init(ends[i]);
        taut_rational_set_double(ends[i], i ? high : low);
    }
    if (kind == TAUT_ZERO_CLUSTER)
        add_cluster(it, ends[0], ends[1]);
    else
        taut_zeros_add(it->zeros, kind, it->f, ends[0], ends[1]);
    fmpq_clear(ends[0]);
    fmpq_clear(ends[1]);
}

static void search_in_doubles(isolator *it, double low, double high, int depth)
{
    verdict found = it->parts_left-- > 0 ? test_in_doubles(it->f, low, high) : HOPELESS;
    int first = found == MONOTONE ? sign_in_doubles(it->f, low) : 0;
    int last = found == MONOTONE ? sign_in_doubles(it->f, high) : 0;
    double cut = low + (high - low) * CUT_NUMERATOR / (1 << CUT_BITS);
    if (found == NO_ZERO || first * last > 0) {
        it->kernel->decided.doubles++;
    } else if (first * last < 0) {
        narrow(&low, &high, it->f, first);
        add_from_doubles(it, TAUT_ZERO_SIMPLE, low, high);
    } else if (depth == 0 || !(low < cut && cut < high) || it->parts_left <= 0 ||
               (found == HOPELESS && depth < DOUBLE_DEPTH / 2)) {
        add_from_doubles(it, TAUT_ZERO_CLUSTER, low, high);
    } else {
        search_in_doubles(it, low, cut, depth - 1);
        search_in_doubles(it, cut, high, depth - 1);
    }
}

void taut_zeros_isolate(taut_zeros *zeros, taut_kernel *kernel, const taut_function *f, double low,
                        double high)
{
    isolator it = {zeros, zeros->count, kernel, f, 0, kernel->filters ? DOUBLE_PARTS : 0};
    search_in_doubles(&it, low, high, DOUBLE_DEPTH);
}

static verdict test_in_balls(const isolator *it, const fmpq_t low, const fmpq_t high)
{
    arb_ptr balls = _arb_vec_init(4), x = balls, middle = balls + 1, value = balls + 2,
            slope = balls + 3;
    arb_set_fmpq(x, low, it->precision);
    arb_set_fmpq(middle, high, it->precision);
    arb_union(x, x, middle, it->precision);
    arb_get_mid_arb(middle, x);
    taut_function_in_balls(value, slope, it->f, x, it->precision);
    if (arb_contains_zero(value)) {
        taut_function_in_balls(value, NULL, it->f, middle, it->precision);
        arb_sub(x, x, middle, it->precision);
        arb_addmul(value, slope, x, it->precision);
    }
    verdict found = !arb_contains_zero(value)   ? NO_ZERO
                    : !arb_contains_zero(slope) ? MONOTONE
                                                : UNSETTLED;
    _arb_vec_clear(balls, 4);
    return found;
}

/* A zero at a cut belongs to both parts; to have it twice does no harm. */
static void settle_monotone(isolator *it, const fmpq_t low, const fmpq_t high)
{
    int first = taut_function_sign(it->kernel, it->f, low),
        last = taut_function_sign(it->kernel, it->f, high);
    if (first * last < 0)
        taut_zeros_add(it->zeros, TAUT_ZERO_SIMPLE, it->f, low, high);
    else if (first * last == 0)
        taut_zeros_add(it->zeros, TAUT_ZERO_RATIONAL, it->f, first ? high : low,
                       first ? high : low);
}

static void search_in_balls(isolator *it, const fmpq_t low, const fmpq_t high, int depth)
{
    verdict found = it->parts_left-- > 0 ? test_in_balls(it, low, high) : HOPELESS;
    if (found == NO_ZERO) {
        it->kernel->decided.balls++;
    } else if (found == MONOTONE) {
        settle_monotone(it, low, high);
    } else if (found == HOPELESS || depth == 0) {
        add_cluster(it, low, high);
    } else {
        fmpq_t cut;
        fmpq_init(cut);
        fmpq_sub(cut, high, low);
        fmpq_mul_si(cut, cut, CUT_NUMERATOR);
        fmpq_div_2exp(cut, cut, CUT_BITS);
        fmpq_add(cut, cut, low);
        search_in_balls(it, low, cut, depth - 1);
        search_in_balls(it, cut, high, depth - 1);
        fmpq_clear(cut);
    }
}

/* A root of the norm is kept unless a ball shows that it is only a conjugate's. */
static void keep_if_zero(taut_zeros *zeros, taut_kernel *kernel, const taut_zero *cluster,
                         taut_zeros *candidate)
{
    taut_zero *zero = TAUT_LAST(candidate);
    taut_zero_refine(zero, kernel, SURVIVOR_BITS);
    bool kept = fmpq_cmp(zero->high, cluster->low) >= 0 && fmpq_cmp(zero->low, cluster->high) <= 0;
    if (kept && zero->kind == TAUT_ZERO_RATIONAL) {
        kept = taut_function_sign(kernel, cluster->function, zero->low) == 0;
    } else if (kept) {
        arb_t x;
        arb_init(x);
        taut_zero_enclose(x, zero, SURVIVOR_BITS);
        taut_function_in_balls(x, NULL, cluster->function, x, SURVIVOR_BITS);
        kept = arb_contains_zero(x);
        arb_clear(x);
    }
    if (kept)
        TAUT_PUSH(zeros, TAUT_POP(candidate));
    taut_zeros_clear(candidate);
}

/* Arb lists the real roots first, in disjoint balls. */
static void add_roots_of_factor(taut_zeros *zeros, taut_kernel *kernel, const taut_zero *cluster,
                                const fmpz_poly_t factor)
{
    slong degree = fmpz_poly_degree(factor);
    taut_zeros candidate = {0};
    fmpq_t low, high;
    arb_t range;
    acb_ptr roots = _acb_vec_init(degree);
    fmpq_init(low);
    fmpq_init(high);
    arb_init(range);
    taut_zero_enclose(range, cluster, BALL_PRECISION);
    arb_fmpz_poly_complex_roots(roots, factor, 0, BALL_PRECISION / 2);
    for (slong i = 0; i < degree && arb_is_zero(acb_imagref(roots + i)); i++) {
        if (!arb_overlaps(acb_realref(roots + i), range))
            continue;
        taut_ball_get_ends(low, high, acb_realref(roots + i), ARF_PREC_EXACT);
        if (degree == 1) {
            fmpq_set_fmpz_frac(low, factor->coeffs, factor->coeffs + 1);
            fmpq_neg(low, low);
        }
        taut_zero *zero =
            taut_zeros_add(&candidate, degree == 1 ? TAUT_ZERO_RATIONAL : TAUT_ZERO_ALGEBRAIC,
                           cluster->function, low, degree == 1 ? low : high);
        fmpz_poly_set(zero->minimal, factor);
        keep_if_zero(zeros, kernel, cluster, &candidate);
    }
    _acb_vec_clear(roots, degree);
    arb_clear(range);
    fmpq_clear(low);
    fmpq_clear(high);
}

static bool resolve_by_norm(taut_zeros *zeros, taut_kernel *kernel, const taut_zero *cluster)
{
    fmpz_poly_t norm;
    fmpz_poly_factor_t factors;
    arb_t value;
    fmpz_poly_init(norm);
    fmpz_poly_factor_init(factors);
    arb_init(value);
    bool found = taut_function_norm(norm, cluster->function);
    if (found)
        fmpz_poly_factor(factors, norm);
    for (slong i = 0; i < factors->num; i++) {
        slong precision = BALL_PRECISION + FLINT_ABS(fmpz_poly_max_bits(factors->p + i));
        taut_zero_enclose(value, cluster, precision);
        arb_fmpz_poly_evaluate_arb(value, factors->p + i, value, precision);
        if (arb_contains_zero(value))
            add_roots_of_factor(zeros, kernel, cluster, factors->p + i);
    }
    kernel->decided.exact += found;
    arb_clear(value);
    fmpz_poly_factor_clear(factors);
    fmpz_poly_clear(norm);
    return found;
}

void taut_zeros_resolve(taut_zeros *zeros, taut_kernel *kernel, const taut_zero *cluster)
{
    taut_zeros parts = {0};
    int known = zeros->count;
    isolator first = {&parts, 0, kernel, cluster->function, BALL_PRECISION, BALL_PARTS};
    search_in_balls(&first, cluster->low, cluster->high, BALL_DEPTH);
    for (int i = 0; i < parts.count; i++) {
        const taut_zero *part = parts.at[i];
        isolator last = {
            zeros, zeros->count, kernel, cluster->function, 4L * BALL_PRECISION, LAST_BALL_PARTS};
        if (part->kind != TAUT_ZERO_CLUSTER)
            taut_zeros_add(zeros, part->kind, part->function, part->low, part->high);
        else if (!resolve_by_norm(zeros, kernel, part))
            search_in_balls(&last, part->low, part->high, LAST_BALL_DEPTH);
    }
    for (int i = known; i < zeros->count; i++)
        zeros->at[i]->is_final = true;
    taut_zeros_clear(&parts);
}
