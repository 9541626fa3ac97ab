#include "algebra/model.h"

enum { ORDER = TAUT_ORDER_IN_DOUBLES };

/* Repays up to 32 roundings in the computation of a bound. */
#define ROUNDED_UP (1 + 64 * TAUT_EPS)

void taut_model_pool_clear(taut_model_pool *pool)
{
    for (int i = 0; i < pool->all.count; i++) {
        taut_model_struct *a = pool->all.at[i];
        if (a->capacity > 0)
            _arb_vec_clear(a->long_at, a->capacity);
        mag_clear(a->long_error);
        mag_clear(a->long_norm);
        free(a);
    }
    TAUT_RELEASE(&pool->all);
    pool->used = 0;
}

taut_arithmetic taut_arithmetic_for(taut_model_pool *pool, int level, slong exponent)
{
    enum { LEAST_GAIN = 10, LEAST_ORDER = 3 }; /* the gain is in bits for each order */
    slong order = LEAST_ORDER + taut_level_bits(level) / FLINT_MAX(-exponent, LEAST_GAIN);
    return (taut_arithmetic){pool, level, level == 0 ? ORDER : (int)order};
}

static inline taut_model_struct *new_model(const taut_arithmetic *in, int degree, bool is_analytic)
{
    taut_model_pool *pool = in->pool;
    if (pool->used == pool->all.count)
        TAUT_PUSH(&pool->all, TAUT_NEW(taut_model_struct, 1));
    taut_model_struct *a = pool->all.at[pool->used++];
    a->degree = degree;
    a->is_analytic = is_analytic;
    a->in_doubles = in->level == 0;
    if (a->in_doubles)
        return a;
    if (a->capacity <= degree) {
        if (a->capacity > 0)
            _arb_vec_clear(a->long_at, a->capacity);
        a->capacity = degree + 1;
        a->long_at = _arb_vec_init(a->capacity);
    }
    mag_zero(a->long_error);
    return a;
}

/* For coefficients that were each rounded once more than the given error allows for. */
static inline taut_model finish(taut_model_struct *a, double error)
{
    double norm = fabs(a->at[0]);
    for (int k = 1; k <= a->degree; k++)
        norm += fabs(a->at[k]);
    a->norm = norm * ROUNDED_UP;
    a->error = (error + TAUT_EPS * norm) * ROUNDED_UP + TAUT_UNDERFLOW;
    if (!(a->norm + a->error < 0x1p+500)) {
        a->degree = 0;
        a->at[0] = a->norm = 0;
        a->error = INFINITY;
    }
    return a;
}

/* Moves the coefficients' radii into the error, and the last coefficients if they are small. */
static taut_model finish_long(taut_model_struct *a)
{
    mag_t size;
    mag_init(size);
    mag_zero(a->long_norm);
    for (int k = 0; k <= a->degree; k++) {
        if (!arb_is_finite(a->long_at + k))
            mag_inf(a->long_error);
        mag_add(a->long_error, a->long_error, arb_radref(a->long_at + k));
        mag_zero(arb_radref(a->long_at + k));
    }
    if (mag_is_inf(a->long_error)) {
        a->degree = 0;
        arb_zero(a->long_at);
    }
    for (int k = a->degree; k >= 0; k--) {
        arf_get_mag(size, arb_midref(a->long_at + k));
        mag_mul_2exp_si(size, size, 4);
        bool is_dropped = k > 0 && k == a->degree && mag_cmp(size, a->long_error) <= 0;
        mag_mul_2exp_si(size, size, -4);
        mag_ptr sum = is_dropped ? a->long_error : a->long_norm;
        mag_add(sum, sum, size);
        a->degree -= is_dropped;
    }
    mag_clear(size);
    return a;
}

taut_model taut_model_of_ball(const taut_arithmetic *in, taut_ball ball)
{
    taut_model_struct *a = new_model(in, 0, true);
    a->at[0] = ball.middle;
    if (a->in_doubles)
        return finish(a, ball.radius);
    arb_set_d(a->long_at, ball.middle);
    mag_set_d(a->long_error, ball.radius);
    return finish_long(a);
}

taut_model taut_model_of_arb(const taut_arithmetic *in, const arb_t ball)
{
    if (in->level == 0)
        return taut_model_of_ball(in, taut_ball_of(ball));
    taut_model_struct *a = new_model(in, 0, true);
    arb_set_round(a->long_at, ball, taut_level_bits(in->level));
    return finish_long(a);
}

taut_model taut_model_linear(const taut_arithmetic *in, const arb_t centre, int sign,
                             slong exponent)
{
    taut_model_struct *a = new_model(in, 1, true);
    if (a->in_doubles) {
        taut_ball ball = taut_ball_of(centre);
        a->at[0] = ball.middle;
        a->at[1] = ldexp(sign, (int)FLINT_MAX(FLINT_MIN(exponent, 1000), -1000));
        return finish(a, ball.radius);
    }
    arb_set_round(a->long_at, centre, taut_level_bits(in->level));
    arb_set_si(a->long_at + 1, sign);
    arb_mul_2exp_si(a->long_at + 1, a->long_at + 1, exponent);
    return finish_long(a);
}

taut_model taut_model_affine(const taut_arithmetic *in, const arb_t ball, int variable)
{
    taut_model_struct *a = new_model(in, 2 + variable, false);
    if (a->in_doubles) {
        taut_ball own = taut_ball_of(ball);
        a->at[0] = own.middle;
        a->at[1] = a->at[2] = 0;
        a->at[a->degree] = own.radius;
        return finish(a, 0);
    }
    _arb_vec_zero(a->long_at, a->degree + 1);
    arb_get_mid_arb(a->long_at, ball);
    arb_get_rad_arb(a->long_at + a->degree, ball);
    return finish_long(a);
}

static inline taut_model add(const taut_arithmetic *in, taut_model a, int sign, taut_model b)
{
    taut_model_struct *sum =
        new_model(in, FLINT_MAX(a->degree, b->degree), a->is_analytic && b->is_analytic);
    if (sum->in_doubles) {
        for (int k = 0; k <= sum->degree; k++)
            sum->at[k] = (k <= a->degree ? a->at[k] : 0) + (k <= b->degree ? sign * b->at[k] : 0);
        return finish(sum, a->error + b->error);
    }
    (sign > 0 ? _arb_poly_add : _arb_poly_sub)(sum->long_at, a->long_at, a->degree + 1, b->long_at,
                                               b->degree + 1, taut_level_bits(in->level));
    mag_add(sum->long_error, a->long_error, b->long_error);
    return finish_long(sum);
}

taut_model taut_model_add(const taut_arithmetic *in, taut_model a, taut_model b)
{
    return add(in, a, 1, b);
}

taut_model taut_model_subtract(const taut_arithmetic *in, taut_model a, taut_model b)
{
    return add(in, a, -1, b);
}

static taut_model multiply_long(taut_model_struct *product, slong bits, taut_model a, taut_model b)
{
    if (a->degree < b->degree)
        return multiply_long(product, bits, b, a);
    _arb_poly_mullow(product->long_at, a->long_at, a->degree + 1, b->long_at, b->degree + 1,
                     product->degree + 1, bits);
    mag_t size, tail;
    mag_init(size);
    mag_init(tail);
    for (int i = 0, j = b->degree; i <= a->degree; i++) {
        for (; j >= 0 && i + j > product->degree; j--) {
            arf_get_mag(size, arb_midref(b->long_at + j));
            mag_add(tail, tail, size);
        }
        arf_get_mag(size, arb_midref(a->long_at + i));
        mag_addmul(product->long_error, size, tail);
    }
    mag_add(size, b->long_norm, b->long_error);
    mag_addmul(product->long_error, a->long_error, size);
    mag_addmul(product->long_error, a->long_norm, b->long_error);
    mag_clear(size);
    mag_clear(tail);
    return finish_long(product);
}

/* The error is that of the operands, the terms past the order, and the rounding of the sums. */
taut_model taut_model_multiply(const taut_arithmetic *in, taut_model a, taut_model b)
{
    int degree = FLINT_MIN(a->degree + b->degree, in->order);
    taut_model_struct *product = new_model(in, degree, a->is_analytic && b->is_analytic);
    if (!product->in_doubles)
        return multiply_long(product, taut_level_bits(in->level), a, b);
    double error = a->error * (b->norm + b->error) + a->norm * b->error;
    if (a->degree + b->degree == 0) {
        product->at[0] = a->at[0] * b->at[0];
        return finish(product, error);
    }
    double all[2 * ORDER + 1] = {0};
    for (int i = 0; i <= a->degree; i++)
        for (int j = 0; j <= b->degree; j++)
            all[i + j] += a->at[i] * b->at[j];
    for (int k = 0; k <= degree; k++)
        product->at[k] = all[k];
    for (int k = degree + 1; k <= a->degree + b->degree; k++)
        error += fabs(all[k]);
    return finish(product,
                  error + (FLINT_MIN(a->degree, b->degree) + 1) * TAUT_EPS * a->norm * b->norm);
}

taut_model taut_model_scale(const taut_arithmetic *in, taut_model a, double factor)
{
    return taut_model_multiply(in, a, taut_model_of_double(in, factor));
}

taut_model taut_model_dot(const taut_arithmetic *in, taut_model a, taut_model b, taut_model c,
                          taut_model d)
{
    return add(in, taut_model_multiply(in, a, b), 1, taut_model_multiply(in, c, d));
}

taut_model taut_model_minor(const taut_arithmetic *in, taut_model a, taut_model b, taut_model c,
                            taut_model d)
{
    return add(in, taut_model_multiply(in, a, b), -1, taut_model_multiply(in, c, d));
}

/* ---- Bounds ---- */

/* |P(0)| less everything else, rounded down. */
static inline double lower_bound(taut_model a)
{
    return 2 * fabs(a->at[0]) / ROUNDED_UP - (a->norm + a->error) * ROUNDED_UP;
}

void taut_model_lower_bound(mag_t bound, taut_model a)
{
    if (a->in_doubles) {
        mag_set_d_lower(bound, fmax(lower_bound(a), 0));
        return;
    }
    mag_t rest;
    mag_init(rest);
    mag_add(rest, a->long_norm, a->long_error);
    arf_get_mag_lower(bound, arb_midref(a->long_at));
    mag_mul_2exp_si(bound, bound, 1);
    mag_sub_lower(bound, bound, rest);
    mag_clear(rest);
}

int taut_model_sign(taut_model a)
{
    if (a->in_doubles)
        return lower_bound(a) > 0 ? (a->at[0] > 0 ? 1 : -1) : 0;
    mag_t bound;
    mag_init(bound);
    taut_model_lower_bound(bound, a);
    int sign = mag_is_zero(bound) ? 0 : arf_sgn(arb_midref(a->long_at));
    mag_clear(bound);
    return sign;
}

void taut_model_norm(mag_t norm, taut_model a)
{
    if (a->in_doubles)
        mag_set_d(norm, a->norm);
    else
        mag_set(norm, a->long_norm);
}

void taut_model_error(mag_t error, taut_model a)
{
    if (a->in_doubles)
        mag_set_d(error, a->error);
    else
        mag_set(error, a->long_error);
}

void taut_model_bound(mag_t bound, taut_model a)
{
    if (a->in_doubles)
        mag_set_d(bound, (a->norm + a->error) * ROUNDED_UP);
    else
        mag_add(bound, a->long_norm, a->long_error);
}

void taut_model_coefficient(arb_t value, taut_model a, int k)
{
    if (k > a->degree)
        arb_zero(value);
    else if (a->in_doubles)
        arb_set_d(value, a->at[k]);
    else
        arb_set(value, a->long_at + k);
}

taut_ball taut_model_ball(taut_model a)
{
    if (a->in_doubles) {
        double radius = a->error;
        for (int k = 1; k <= a->degree; k++)
            radius += fabs(a->at[k]);
        return (taut_ball){a->at[0], radius * ROUNDED_UP};
    }
    arb_t ball;
    arb_init(ball);
    taut_model_enclose(ball, a);
    taut_ball rounded = taut_ball_of(ball);
    arb_clear(ball);
    return rounded;
}

void taut_model_enclose(arb_t ball, taut_model a)
{
    taut_model_coefficient(ball, a, 0);
    if (a->in_doubles) {
        mag_set_d(arb_radref(ball), taut_model_ball(a).radius);
        return;
    }
    mag_set(arb_radref(ball), a->long_error);
    for (int k = 1; k <= a->degree; k++)
        arb_add_error(ball, a->long_at + k);
}

/* ---- Inverse and square root ---- */

/* The coefficients of a, moved up by so many places, which may be -1. The error stays. */
static taut_model_struct *shifted(const taut_arithmetic *in, taut_model a, int places)
{
    taut_model_struct *b = new_model(in, FLINT_MAX(a->degree + places, 0), a->is_analytic);
    for (int k = 0; k <= b->degree; k++) {
        bool is_zero = k - places < 0 || k - places > a->degree;
        if (b->in_doubles)
            b->at[k] = is_zero ? 0 : a->at[k - places];
        else if (is_zero)
            arb_zero(b->long_at + k);
        else
            arb_set(b->long_at + k, a->long_at + k - places);
    }
    return b;
}

taut_model taut_model_with_error(const taut_arithmetic *in, taut_model a, const mag_t error)
{
    taut_model_struct *b = shifted(in, a, 0);
    b->is_analytic = a->is_analytic || !error;
    if (b->in_doubles)
        return finish(b, error ? mag_get_d(error) : 0);
    if (error)
        mag_set(b->long_error, error);
    return finish_long(b);
}

/* The first terms of the series of sqrt(P) or 1 / P, with no bound on their error. */
static taut_model series_of(const taut_arithmetic *in, taut_model a, bool is_sqrt)
{
    taut_model_struct *r = new_model(in, a->degree > 0 ? in->order : 0, true);
    if (!r->in_doubles) {
        (is_sqrt ? _arb_poly_sqrt_series : _arb_poly_inv_series)(
            r->long_at, a->long_at, FLINT_MIN(a->degree, r->degree) + 1, r->degree + 1,
            taut_level_bits(in->level));
        for (int k = 0; k <= r->degree; k++)
            mag_zero(arb_radref(r->long_at + k));
        return finish_long(r);
    }
    r->at[0] = is_sqrt ? sqrt(a->at[0]) : 1 / a->at[0];
    for (int k = 1; k <= r->degree; k++) {
        double sum = is_sqrt && k <= a->degree ? a->at[k] : 0;
        for (int j = 1; j <= (is_sqrt ? k - 1 : FLINT_MIN(k, a->degree)); j++)
            sum -= (is_sqrt ? r->at[j] : a->at[j]) * r->at[k - j];
        r->at[k] = sum / (is_sqrt ? 2 * r->at[0] : a->at[0]);
    }
    return finish(r, 0);
}

/* r, with the error |residual| / divisor. */
static taut_model corrected(const taut_arithmetic *in, taut_model r, taut_model residual,
                            const mag_t divisor)
{
    mag_t error;
    mag_init(error);
    taut_model_bound(error, residual);
    mag_div(error, error, divisor);
    taut_model_struct *b = shifted(in, r, 0);
    b->is_analytic = residual->is_analytic;
    if (b->in_doubles) {
        finish(b, mag_is_inf(error) ? INFINITY : mag_get_d(error));
    } else {
        mag_set(b->long_error, error);
        finish_long(b);
    }
    mag_clear(error);
    return b;
}

/* |1/f - r| = |1 - f r| / |f| */
taut_model taut_model_inverse(const taut_arithmetic *in, taut_model a)
{
    if (!taut_model_sign(a))
        return taut_model_of_ball(in, (taut_ball){0, INFINITY});
    taut_model r = series_of(in, a, false);
    mag_t least;
    mag_init(least);
    taut_model_lower_bound(least, a);
    r = corrected(in, r, add(in, taut_model_of_double(in, 1), -1, taut_model_multiply(in, a, r)),
                  least);
    mag_clear(least);
    return r;
}

/* |sqrt(f) - r| = |f - r^2| / |sqrt(f) + r|, and Re sqrt(f) >= sqrt(Re f). */
taut_model taut_model_sqrt(const taut_arithmetic *in, taut_model a)
{
    mag_t bound, other;
    mag_init(bound);
    mag_init(other);
    taut_model r = taut_model_sign(a) > 0 ? series_of(in, a, true) : NULL;
    if (r && taut_model_sign(r) > 0) {
        taut_model_lower_bound(bound, a);
        mag_sqrt_lower(bound, bound);
        taut_model_lower_bound(other, r);
        mag_add_lower(bound, bound, other);
        r = corrected(in, r, add(in, a, -1, taut_model_multiply(in, r, r)), bound);
    } else {
        arb_t range;
        arb_init(range);
        taut_model_enclose(range, a);
        arb_sqrtpos(range, range, MAG_BITS);
        r = taut_model_of_arb(in, range);
        in->pool->all.at[in->pool->used - 1]->is_analytic = false;
        arb_clear(range);
    }
    mag_clear(bound);
    mag_clear(other);
    return r;
}

/* ---- Changes of the variable ---- */

/* f - (P - P(0)) is zero at 0 and at most e + |P(0)| on the circle, and so is its quotient by u. */
taut_model taut_model_over_u(const taut_arithmetic *in, taut_model a)
{
    if (!a->is_analytic)
        return taut_model_of_ball(in, (taut_ball){0, INFINITY});
    taut_model_struct *b = shifted(in, a, -1);
    if (b->in_doubles)
        return finish(b, a->error + fabs(a->at[0]));
    arf_get_mag(b->long_error, arb_midref(a->long_at));
    mag_add(b->long_error, b->long_error, a->long_error);
    return finish_long(b);
}

taut_model taut_model_times_u(const taut_arithmetic *in, taut_model a)
{
    arb_t zero;
    arb_init(zero);
    taut_model u = taut_model_linear(in, zero, 1, 0);
    arb_clear(zero);
    return taut_model_multiply(in, a, u);
}

/* The term of degree 0 takes the error. */
static taut_model constant_term(const taut_arithmetic *in, taut_model a, int k, bool is_analytic)
{
    taut_model_struct *b = new_model(in, 0, is_analytic);
    if (b->in_doubles) {
        b->at[0] = a->at[k];
        return finish(b, k == 0 ? a->error : 0);
    }
    arb_set(b->long_at, a->long_at + k);
    if (k == 0)
        mag_set(b->long_error, a->long_error);
    return finish_long(b);
}

taut_model taut_model_compose(const taut_arithmetic *in, taut_model a, taut_model inner)
{
    bool is_analytic = a->is_analytic && inner->is_analytic;
    taut_model sum = constant_term(in, a, a->degree, is_analytic);
    for (int k = a->degree - 1; k >= 0; k--)
        sum = add(in, taut_model_multiply(in, sum, inner), 1, constant_term(in, a, k, is_analytic));
    return sum;
}

/* ---- Zeros ---- */

/* A lower bound on |f'| for |u| <= w = 15/16. By the Schwarz-Pick lemma, the derivative of f - P is
 * at most e / (1 - w^2) < 9 e there. */
static void least_slope(mag_t slope, taut_model a)
{
    if (a->in_doubles) {
        double rest = 9 * a->error;
        for (int k = 2; k <= a->degree; k++)
            rest += k * fabs(a->at[k]);
        mag_set_d_lower(slope, fmax(fabs(a->at[1]) / ROUNDED_UP - rest * ROUNDED_UP, 0));
        return;
    }
    mag_t rest;
    mag_init(rest);
    mag_mul_ui(rest, a->long_error, 9);
    for (int k = 2; k <= a->degree; k++) {
        arf_get_mag(slope, arb_midref(a->long_at + k));
        mag_mul_ui(slope, slope, (ulong)k);
        mag_add(rest, rest, slope);
    }
    arf_get_mag_lower(slope, arb_midref(a->long_at + 1));
    mag_sub_lower(slope, slope, rest);
    mag_clear(rest);
}

/* Newton's method proposes the zero of a monotone P, or the nearer end of the wide range. */
static double propose_zero(taut_model a)
{
    enum { MOST_TERMS = 32, STEPS = 12 };
    double at[MOST_TERMS] = {0}, u = 0;
    int degree = FLINT_MIN(a->degree, MOST_TERMS - 1);
    arf_t scaled;
    arf_init(scaled);
    for (int k = 0; k <= degree; k++) {
        if (!a->in_doubles)
            arf_mul_2exp_si(scaled, arb_midref(a->long_at + k), -MAG_EXP(a->long_norm));
        at[k] = a->in_doubles ? a->at[k] : arf_get_d(scaled, ARF_RND_NEAR);
    }
    arf_clear(scaled);
    for (int step = 0; step < STEPS; step++) {
        double value = 0, slope = 0, last = u;
        for (int k = degree; k >= 0; k--) {
            slope = slope * u + value;
            value = value * u + at[k];
        }
        u = fmax(-TAUT_MODEL_WIDE_RANGE, fmin(u - value / slope, TAUT_MODEL_WIDE_RANGE));
        if (fabs(u - last) < TAUT_EPS)
            break;
    }
    return u;
}

/* A monotone f has its zero within |f(u)| / min |f'| of any u. */
taut_zero_count taut_model_find_zero(taut_ball *zero, const taut_arithmetic *in, taut_model a)
{
    if (taut_model_sign(a))
        return TAUT_NO_ZERO;
    if (!a->is_analytic || a->degree == 0)
        return TAUT_ZEROS_UNKNOWN;
    taut_zero_count count = TAUT_ZEROS_UNKNOWN;
    int used = in->pool->used;
    mag_t slope, reach;
    mag_init(slope);
    mag_init(reach);
    least_slope(slope, a);
    if (!mag_is_zero(slope)) {
        zero->middle = propose_zero(a);
        taut_model_bound(reach, taut_model_compose(in, a, taut_model_of_double(in, zero->middle)));
        mag_div(reach, reach, slope);
        zero->radius = mag_get_d(reach);
        int signs = 1;
        for (int end = -1; fabs(zero->middle) > TAUT_MODEL_RANGE && end <= 1; end += 2)
            signs *= taut_model_sign(
                taut_model_compose(in, a, taut_model_of_double(in, end * TAUT_MODEL_RANGE)));
        if (fabs(zero->middle) > TAUT_MODEL_RANGE && signs > 0)
            count = TAUT_NO_ZERO;
        else if (zero->radius <= 0x1p-6 && fabs(zero->middle) <= TAUT_MODEL_WIDE_RANGE - 0x1p-5)
            count = TAUT_SIMPLE_ZERO;
    }
    mag_clear(slope);
    mag_clear(reach);
    in->pool->used = used;
    return count;
}
