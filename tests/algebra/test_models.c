/* Taylor models of random functions, against Arb's values of those functions at points of the disc.
 * The operands use up their errors, so an operation has no slack but its own. */
#include <fenv.h>

#include "tests/algebra/models.h"

typedef enum {
    SUM,
    DIFFERENCE,
    PRODUCT,
    DOT,
    MINOR,
    SCALED,
    INVERSE,
    SQRT,
    TIMES_U,
    OVER_U, /* (a(u) - a(0)) / u */
    COMPOSITION,
    POLYNOMIAL
} operation;

typedef struct function {
    operation kind;
    const struct function *a, *b;
    arb_poly_t polynomial;
    taut_model model;
} function;

static const int rounding_modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};

/* ---- True values ---- */

/* Indeterminate where the function has no value. */
static void evaluate(acb_t value, const function *f, const acb_t u)
{
    acb_t a, b;
    acb_init(a);
    acb_init(b);
    if (f->b)
        evaluate(b, f->b, u);
    else if (f->a && f->kind == OVER_U)
        evaluate(b, f->a, a); /* at 0 */
    if (f->a)
        evaluate(a, f->a, f->kind == COMPOSITION ? b : u);
    switch (f->kind) {
    case SUM:
    case DIFFERENCE:
        (f->kind == SUM ? acb_add : acb_sub)(value, a, b, TRUE_BITS);
        break;
    case PRODUCT:
    case SCALED:
        acb_mul(value, a, b, TRUE_BITS);
        break;
    case DOT:
    case MINOR:
        acb_mul(value, a, a, TRUE_BITS);
        (f->kind == DOT ? acb_addmul : acb_submul)(value, b, b, TRUE_BITS);
        break;
    case INVERSE:
        acb_inv(value, a, TRUE_BITS);
        break;
    case SQRT:
        if (acb_is_real(a) && !arb_is_nonnegative(acb_realref(a)))
            acb_indeterminate(a);
        acb_sqrt(value, a, TRUE_BITS);
        break;
    case TIMES_U:
        acb_mul(value, a, u, TRUE_BITS);
        break;
    case OVER_U:
        acb_sub(value, a, b, TRUE_BITS);
        acb_div(value, value, u, TRUE_BITS);
        break;
    case COMPOSITION:
        acb_set(value, a);
        break;
    case POLYNOMIAL:
        arb_poly_evaluate_acb(value, f->polynomial, u, TRUE_BITS);
    }
    acb_clear(a);
    acb_clear(b);
}

/* 2 if it is not known. */
static int true_sign(const function *f, double middle, double offset)
{
    acb_t u, value;
    acb_init(u);
    acb_init(value);
    acb_set_d(u, middle);
    acb_set_d(value, offset);
    acb_add(u, u, value, TRUE_BITS);
    evaluate(value, f, u);
    arb_srcptr real = acb_realref(value);
    int sign = arb_is_positive(real) ? 1 : arb_is_negative(real) ? -1 : arb_is_zero(real) ? 0 : 2;
    acb_clear(u);
    acb_clear(value);
    return sign;
}

/* ---- Functions with their models ---- */

static void release_function(void *f)
{
    arb_poly_clear(((function *)f)->polynomial);
    free(f);
}

static function *new_function(operation kind, const function *a, const function *b)
{
    function *f = keep(TAUT_NEW(function, 1), release_function);
    *f = (function){.kind = kind, .a = a, .b = b};
    arb_poly_init(f->polynomial);
    return f;
}

static void add_to_coefficient(function *f, int k, double value, slong exponent)
{
    arb_ptr terms = _arb_vec_init(2);
    arb_poly_get_coeff_arb(terms, f->polynomial, k);
    arb_set_d(terms + 1, value);
    arb_mul_2exp_si(terms + 1, terms + 1, exponent);
    arb_add(terms, terms, terms + 1, TRUE_BITS);
    arb_poly_set_coeff_arb(f->polynomial, k, terms);
    _arb_vec_clear(terms, 2);
}

/* An end of a ball: the lower one for a negative radius. */
static const function *constant(const taut_arithmetic *in, double middle, double radius)
{
    function *f = new_function(POLYNOMIAL, NULL, NULL);
    add_to_coefficient(f, 0, middle, 0);
    add_to_coefficient(f, 0, radius, 0);
    f->model = taut_model_of_ball(in, (taut_ball){middle, fabs(radius)});
    return f;
}

/* 2^scale (centre / 3 + sign 2^exponent u), whose constant term no level holds exactly. */
static const function *line(const taut_arithmetic *in, double centre, int sign, slong exponent,
                            slong scale)
{
    function *f = new_function(POLYNOMIAL, NULL, NULL);
    arb_t third;
    arb_init(third);
    arb_set_d(third, centre);
    arb_div_ui(third, third, 3, TRUE_BITS);
    arb_mul_2exp_si(third, third, scale);
    arb_poly_set_arb(f->polynomial, third);
    add_to_coefficient(f, 1, sign, exponent + scale);
    f->model =
        sign ? taut_model_linear(in, third, sign, exponent + scale) : taut_model_of_arb(in, third);
    arb_clear(third);
    return f;
}

/* A model's polynomial plus sign 2^exponent u^power, with just that error. */
static const function *perturbed(const taut_arithmetic *in, taut_model a, int sign, slong exponent,
                                 int power)
{
    function *f = new_function(POLYNOMIAL, NULL, NULL);
    arb_t term;
    arb_init(term);
    for (int k = 0; k <= a->degree; k++) {
        taut_model_coefficient(term, a, k);
        arb_poly_set_coeff_arb(f->polynomial, k, term);
    }
    add_to_coefficient(f, power, sign, exponent);
    mag_set_ui_2exp_si(arb_radref(term), sign != 0, exponent);
    f->model = taut_model_with_error(in, taut_model_with_error(in, a, NULL), arb_radref(term));
    if (in->level == 0 && sign == 0)
        ((taut_model_struct *)f->model)->error = 0;
    arb_clear(term);
    return f;
}

static taut_model less_value_at_zero(const taut_arithmetic *in, const function *f)
{
    acb_t zero, value;
    acb_init(zero);
    acb_init(value);
    evaluate(value, f, zero);
    taut_model rest = taut_model_subtract(in, f->model, taut_model_of_arb(in, acb_realref(value)));
    acb_clear(zero);
    acb_clear(value);
    return rest;
}

/* SCALED takes a constant without error for b. */
static taut_model model_of(const taut_arithmetic *in, const function *f)
{
    taut_model a = f->a->model, b = f->b ? f->b->model : NULL;
    switch (f->kind) {
    case SUM:
        return taut_model_add(in, a, b);
    case DIFFERENCE:
        return taut_model_subtract(in, a, b);
    case PRODUCT:
        return taut_model_multiply(in, a, b);
    case DOT:
        return taut_model_dot(in, a, a, b, b);
    case MINOR:
        return taut_model_minor(in, a, a, b, b);
    case SCALED:
        return taut_model_scale(in, a, taut_model_ball(b).middle);
    case INVERSE:
        return taut_model_inverse(in, a);
    case SQRT:
        return taut_model_sqrt(in, a);
    case TIMES_U:
        return taut_model_times_u(in, a);
    case OVER_U:
        return taut_model_over_u(in, less_value_at_zero(in, f->a));
    default:
        return taut_model_compose(in, a, b);
    }
}

static const function *apply(const taut_arithmetic *in, operation kind, const function *a,
                             const function *b)
{
    function *f = new_function(kind, a, b);
    f->model = model_of(in, f);
    return f;
}

/* ---- Random functions ---- */

static int random_sign(void)
{
    return random_below(2) ? 1 : -1;
}

/* Of size about 2^scale. Its terms fall slowly or fast, and the first may just outweigh the rest.
 */
static const function *random_polynomial(const taut_arithmetic *in, slong scale)
{
    int fall = random_below(2) ? random_below(3) : random_below(30), bits = 64 << in->level;
    taut_model u = line(in, 0, 1, -fall, 0)->model, sum = taut_model_of_double(in, 0);
    bool is_positive = random_below(2);
    for (int k = random_below(in->order + 1); k > 0; k--) {
        double coefficient = 3 * random_fraction();
        taut_model term = line(in, is_positive ? fabs(coefficient) : coefficient, 0, 0, 0)->model;
        sum = taut_model_multiply(in, u, taut_model_add(in, sum, term));
    }
    double first = random_below(4) ? 4 * random_fraction() + 2
                                   : taut_model_ball(sum).radius *
                                         (1 + ldexp(random_fraction(), -random_below(60)));
    sum = taut_model_add(in, sum, taut_model_of_double(in, first));
    sum = taut_model_multiply(in, sum, line(in, 3, 0, 0, scale)->model);
    int sign = random_below(3) - 1, loss = random_below(random_below(2) ? 8 : bits);
    return perturbed(in, sum, sign, scale - loss, random_below(in->order + 3));
}

static const function *random_leaf(const taut_arithmetic *in, slong scale)
{
    double middle = random_fraction();
    int kind = random_below(6), fall = random_below(40), sign = random_below(3) - 1;
    int exponent = (int)FLINT_MIN(scale, 1023);
    return kind == 0   ? constant(in, ldexp(middle, exponent), ldexp(sign, exponent - fall))
           : kind == 1 ? line(in, middle, sign, -fall, scale)
                       : random_polynomial(in, scale);
}

/* A multiple of f that is at most 1. */
static const function *within_disc(const taut_arithmetic *in, const function *f)
{
    mag_t bound;
    mag_init(bound);
    taut_model_bound(bound, f->model);
    f = mag_is_special(bound) ? line(in, 0, -1, 0, 0)
                              : apply(in, PRODUCT, f, line(in, 3, 0, 0, -MAG_EXP(bound)));
    mag_clear(bound);
    return f;
}

static const function *random_function(const taut_arithmetic *in, int depth, slong scale)
{
    if (depth == 0)
        return random_leaf(in, scale);
    operation kind = (operation)random_below(POLYNOMIAL);
    const function *a = random_function(in, depth - 1, scale), *b = NULL;
    if (kind <= MINOR)
        b = random_function(in, random_below(depth), random_below(4) ? scale : -scale);
    if (kind == SCALED)
        b = constant(in, random_fraction(), 0);
    if (kind == COMPOSITION)
        b = within_disc(in, random_function(in, random_below(depth + 1), 0));
    return apply(in, kind, a, b);
}

/* ---- Checks ---- */

/* Of a real value: whether the model's sign, balls and bounds allow it. */
static bool bounds_hold(taut_model a, const arb_t value)
{
    arb_t ball;
    mag_t bound, size;
    arb_init(ball);
    mag_init(bound);
    mag_init(size);
    int sign = taut_model_sign(a);
    bool hold = sign == 0 || !(sign > 0 ? arb_is_nonpositive(value) : arb_is_nonnegative(value));
    taut_model_enclose(ball, a);
    hold = hold && arb_overlaps(ball, value);
    arb_set_d(ball, taut_model_ball(a).middle);
    mag_set_d(arb_radref(ball), taut_model_ball(a).radius);
    hold = hold && arb_overlaps(ball, value);
    taut_model_bound(bound, a);
    arb_get_mag_lower(size, value);
    hold = hold && mag_cmp(size, bound) <= 0;
    taut_model_lower_bound(bound, a);
    arb_get_mag(size, value);
    hold = hold && mag_cmp(bound, size) <= 0;
    arb_clear(ball);
    mag_clear(bound);
    mag_clear(size);
    return hold;
}

static bool norm_holds(taut_model a)
{
    arb_ptr sum = _arb_vec_init(2), term = sum + 1;
    for (int k = 0; k <= a->degree + 1; k++) {
        taut_model_coefficient(term, a, k);
        arb_abs(term, term);
        arb_add(sum, sum, term, TRUE_BITS);
    }
    taut_model_norm(arb_radref(term), a);
    arf_set_mag(arb_midref(term), arb_radref(term));
    mag_zero(arb_radref(term));
    bool holds = !arb_gt(sum, term);
    arb_set_d(term, a->in_doubles ? a->norm : INFINITY);
    holds = holds && !arb_gt(sum, term);
    _arb_vec_clear(sum, 2);
    return holds;
}

/* Returns the number of points at which a finite error was compared with a finite value. */
static int check_function(const function *f, int round)
{
    static const int fifths[][2] = {{5, 0}, {-5, 0}, {0, 0},  {1, 0}, {-4, 0},
                                    {0, 5}, {3, 4},  {-4, 3}, {1, -2}};
    acb_t u, value;
    acb_init(u);
    acb_init(value);
    bool holds = norm_holds(f->model);
    int compared = 0;
    for (int i = 0; i < TAUT_COUNT_OF(fifths) && (f->model->is_analytic || !fifths[i][1]); i++) {
        acb_set_si_si(u, fifths[i][0], fifths[i][1]);
        acb_div_ui(u, u, 5, TRUE_BITS);
        evaluate(value, f, u);
        if (!acb_is_finite(value))
            continue;
        holds = holds && model_holds(f->model, u, value) &&
                (fifths[i][1] || bounds_hold(f->model, acb_realref(value)));
        compared += has_error_below(f->model, 1 << 20);
    }
    acb_clear(u);
    acb_clear(value);
    assert_where(holds, "round %d, operation %d", round, f->kind);
    return compared;
}

/* Doubles take each rounding mode in turn. */
static void check_random_functions(int level, int count, const int *scales, int scale_count)
{
    int compared = 0;
    for (int round = 0; round < count; round++) {
        taut_arithmetic in = kept_arithmetic(level, -random_below(100));
        in.order = random_below(4) ? in.order : random_below(in.order);
        int depth = random_below(4), scale = scales[random_below(scale_count)];
        fesetround(rounding_modes[level == 0 ? round % 4 : 0]);
        const function *f = random_function(&in, depth, scale + random_below(9) - 4);
        fesetround(FE_TONEAREST);
        compared += check_function(f, round);
        release_kept();
    }
    assert_true(compared >= count);
}

TEST(models_in_doubles_enclose_their_functions)
{
    check_random_functions(0, rounds(8000), (const int[]){0, 0, 0, 40, -40}, 5);
}

TEST(models_in_doubles_enclose_functions_that_overflow_or_underflow)
{
    static const int scales[] = {-1200, -1072, -1020, -540, -500, -460, -250,
                                 125,   250,   496,   512,  1000, 1022, 1200};
    check_random_functions(0, rounds(4000), scales, TAUT_COUNT_OF(scales));
}

TEST(models_past_doubles_enclose_their_functions)
{
    for (int level = 1; level < LEVELS; level++)
        check_random_functions(level, rounds(1500), (const int[]){0, 0, 0, 1200, -1200}, 5);
}

/* (c + u)^3 (c - u)^3, whose coefficients are far smaller than the terms that are rounded. */
TEST(models_in_doubles_enclose_products_that_cancel)
{
    for (int round = 0; round < rounds(100); round++) {
        taut_arithmetic in = kept_arithmetic(0, 0);
        const function *cubes[2];
        for (int i = 0; i < 2; i++) {
            const function *f = line(&in, 3 + random_fraction() / 64, i ? -1 : 1, 0, 0);
            f = apply(&in, PRODUCT, f, apply(&in, PRODUCT, f, f));
            cubes[i] = perturbed(&in, f->model, 0, 0, 0);
        }
        fesetround(rounding_modes[round % 4]);
        const function *product = apply(&in, PRODUCT, cubes[0], cubes[1]);
        fesetround(FE_TONEAREST);
        assert_int_equal(check_function(product, round), 9);
        release_kept();
    }
}

/* sqrt(x^2 + 1) / x, for x = 1/3 + 2^exponent u. */
TEST(models_are_as_tight_as_their_level_promises)
{
    for (int i = 0; i < 2 * LEVELS; i++) {
        int level = i / 2, exponent = i % 2 ? -60 : -14;
        taut_arithmetic in = kept_arithmetic(level, exponent);
        const function *x = line(&in, 1, 1, exponent, 0),
                       *root = apply(&in, SQRT, apply(&in, DOT, x, constant(&in, 1, 0)), NULL),
                       *f = apply(&in, PRODUCT, root, apply(&in, INVERSE, x, NULL));
        assert_int_equal(check_function(f, i), 9);
        assert_int_equal(taut_model_sign(f->model), 1);
        assert_where(has_error_below(f->model, level ? 10 - taut_level_bits(level) : -43), "%d", i);
    }
}

/* Of 1 + gap + u, which is zero on the disc unless the gap is positive. */
TEST(models_near_zero_have_inverses_and_square_roots_that_hold)
{
    for (int i = 0; i < LEVELS * 3 * 70; i++) {
        taut_arithmetic in = kept_arithmetic(i % LEVELS, 0);
        int sign = i / LEVELS % 3 - 1, places = i / LEVELS / 3;
        const function *f =
            apply(&in, SUM, line(&in, 3, 1, 0, 0), constant(&in, ldexp(sign, -places), 0));
        const function *inverse = apply(&in, INVERSE, f, NULL), *root = apply(&in, SQRT, f, NULL);
        int compared = check_function(inverse, i);
        assert_true(sign > 0 ? compared == 9 || places > 20 : compared == 0);
        assert_true(check_function(root, i) > 0 && (sign > 0 || !root->model->is_analytic));
        release_kept();
    }
}

/* sqrt|u| / u has no bound. The last outer function is of degree 0 as a model, but no constant. */
TEST(models_that_are_not_analytic_are_not_divided_by_u)
{
    for (int level = 0; level < LEVELS; level++) {
        taut_arithmetic in = kept_arithmetic(level, 0);
        const function *u = line(&in, 0, 1, -1, 0),
                       *size = apply(&in, SQRT, apply(&in, PRODUCT, u, u), NULL),
                       *root = apply(&in, SQRT, size, NULL),
                       *small = perturbed(&in, taut_model_of_double(&in, 0), 1, -10, 1);
        const function *all[] = {root, apply(&in, SUM, u, root), apply(&in, COMPOSITION, u, root),
                                 apply(&in, COMPOSITION, root, u),
                                 apply(&in, COMPOSITION, small, root)};
        for (int i = 0; i < TAUT_COUNT_OF(all); i++) {
            assert_int_equal(check_function(all[i], i), 5);
            assert_where(!has_error_below(taut_model_over_u(&in, all[i]->model), 1 << 20), "%d", i);
        }
    }
}

/* f = 1/2 + (2u - 1) / (2 - u) is within 1 of 1/2 on the disc, and f / u = 3 / (4 - 2u). */
TEST(models_that_are_divided_by_u_count_their_constant_term_as_error)
{
    for (int level = 0; level < LEVELS; level++) {
        taut_arithmetic in = kept_arithmetic(level, 0);
        const function *below = apply(&in, INVERSE, line(&in, 12, -1, 1, 0), NULL);
        function *quotient = new_function(PRODUCT, constant(&in, 3, 0), below);
        quotient->model = taut_model_over_u(&in, taut_model_of_ball(&in, (taut_ball){0.5, 1}));
        assert_int_equal(check_function(quotient, level), 9);
    }
}

TEST(models_of_what_is_no_number_prove_nothing)
{
    static const taut_ball balls[] = {{INFINITY, 0}, {NAN, 0}, {1, INFINITY}, {1, NAN}};
    for (int i = 0; i < LEVELS * TAUT_COUNT_OF(balls); i++) {
        taut_arithmetic in = kept_arithmetic(i % LEVELS, 0);
        taut_model a = taut_model_of_ball(&in, balls[i / LEVELS]), u = line(&in, 0, 1, 0, 0)->model;
        const taut_model all[] = {a,
                                  taut_model_add(&in, a, u),
                                  taut_model_multiply(&in, u, a),
                                  taut_model_inverse(&in, a),
                                  taut_model_sqrt(&in, a),
                                  taut_model_over_u(&in, a),
                                  taut_model_compose(&in, a, u)};
        for (int k = 0; k < TAUT_COUNT_OF(all); k++) {
            taut_ball zero;
            assert_where(!has_error_below(all[k], 1 << 20) && !taut_model_sign(all[k]) &&
                             taut_model_find_zero(&zero, &in, all[k]) == TAUT_ZEROS_UNKNOWN,
                         "case %d, operation %d", i, k);
        }
    }
}

TEST(models_come_from_a_pool_that_was_cleared)
{
    taut_arithmetic in = kept_arithmetic(1, 0);
    assert_int_equal(taut_model_sign(taut_model_of_double(&in, 1)), 1);
    taut_model_pool_clear(in.pool);
    assert_int_equal(in.pool->used, 0);
    assert_int_equal(taut_model_sign(taut_model_of_double(&in, -1)), -1);
}

/* ---- Zeros ---- */

/* Over a grid from -range to range. */
static int sign_changes(const function *f, double range)
{
    enum { STEPS = 16 };
    int changes = 0;
    for (int i = -STEPS, last = 0; i <= STEPS; i++) {
        int sign = true_sign(f, range * i / STEPS, 0);
        changes += sign * last == -1;
        last = abs(sign) == 1 ? sign : last;
    }
    return changes;
}

/* A random function times one or two lines, whose zeros are often near an end of the range. */
TEST(models_find_the_zeros_that_their_functions_have)
{
    int counts[3] = {0}, count = rounds(1500);
    for (int round = 0; round < count; round++) {
        taut_arithmetic in = kept_arithmetic(round % LEVELS, -40);
        const function *f = random_function(&in, random_below(2), round % 2 ? 0 : -200);
        for (int lines = 1 + !random_below(4); lines > 0; lines--) {
            double at = 1.25 * random_fraction();
            if (random_below(2))
                at = random_sign() * TAUT_MODEL_RANGE + ldexp(at, -random_below(20));
            f = apply(&in, PRODUCT, f, line(&in, -3 * at, 1, 0, 0));
        }
        if (round % 2)
            f = perturbed(&in, f->model, random_sign(), -3 - round / 2 % 20, round / 2 % 7);
        taut_ball zero;
        taut_zero_count found = taut_model_find_zero(&zero, &in, f->model);
        counts[found]++;
        if (found == TAUT_NO_ZERO)
            assert_where(sign_changes(f, TAUT_MODEL_RANGE) == 0, "round %d", round);
        if (found == TAUT_SIMPLE_ZERO) {
            int signs =
                true_sign(f, zero.middle, -zero.radius) * true_sign(f, zero.middle, zero.radius);
            assert_where(signs <= 0 && zero.radius <= 1.0 / 64 &&
                             sign_changes(f, TAUT_MODEL_WIDE_RANGE) == 1,
                         "round %d", round);
        }
        release_kept();
    }
    assert_true(counts[TAUT_NO_ZERO] >= count / 20 && counts[TAUT_SIMPLE_ZERO] >= count / 20);
}

TEST(models_leave_a_double_zero_unknown)
{
    for (int level = 0; level < LEVELS; level++) {
        taut_arithmetic in = kept_arithmetic(level, 0);
        taut_model u = line(&in, 1, 1, 0, 0)->model;
        taut_ball zero;
        assert_int_equal(taut_model_find_zero(&zero, &in, taut_model_multiply(&in, u, u)),
                         TAUT_ZEROS_UNKNOWN);
    }
}

/* sqrt(x^2 + y^2) / (x - y) - x y, at a box's corners; x^2 - y^2 shows that its terms do not
 * cancel.
 */
TEST(affine_models_hold_their_values_with_an_error_of_second_order)
{
    for (int level = 0; level < LEVELS; level++) {
        taut_arithmetic in = kept_arithmetic(level, 0);
        in.order = TAUT_AFFINE_ORDER;
        arb_ptr box = _arb_vec_init(3), bound = box + 2;
        taut_model at[2], zero[2];
        for (int v = 0; v < 2; v++) {
            arb_set_si(box + v, 0);
            arb_add_error_2exp_si(box + v, -10);
            zero[v] = taut_model_affine(&in, box + v, v);
            arb_add_si(box + v, box + v, 4 - v, TRUE_BITS);
            at[v] = taut_model_affine(&in, box + v, v);
        }
        taut_model length = taut_model_sqrt(&in, taut_model_dot(&in, at[0], at[0], at[1], at[1])),
                   value = taut_model_minor(
                       &in, length, taut_model_inverse(&in, taut_model_subtract(&in, at[0], at[1])),
                       at[0], at[1]);
        taut_model_enclose(bound, taut_model_minor(&in, zero[0], zero[0], zero[1], zero[1]));
        bool holds = mag_cmp_2exp_si(arb_radref(bound), -20) >= 0 && has_error_below(value, -12);
        for (int corner = 0; corner < 4; corner++) {
            double step[] = {corner % 2 ? 1 : -1, corner / 2 ? 1 : -1}, x = 4 + ldexp(step[0], -10),
                   y = 3 + ldexp(step[1], -10), rest = hypot(x, y) / (x - y) - x * y;
            for (int k = 0; k < 3; k++) {
                taut_model_coefficient(bound, value, k ? k + 1 : 0);
                rest -= arf_get_d(arb_midref(bound), ARF_RND_NEAR) * (k ? step[k - 1] : 1);
            }
            taut_model_error(arb_radref(bound), value);
            holds = holds && fabs(rest) <= mag_get_d(arb_radref(bound));
        }
        _arb_vec_clear(box, 3);
        assert_true(holds);
    }
}
