#include "oracle/decomposition/plane/chart.h"

#include "exact/support/stop.h"

/* A chart's tube is this many halvings wider than it need be, so that parts of it can be proved
 * from its series. */
enum { SPARE_WIDTH = 4, MOST_STEPS = 24 };

void taut_disc_init(taut_disc *disc, const arb_t centre, slong exponent)
{
    arb_init(disc->centre);
    if (centre)
        arb_set(disc->centre, centre);
    disc->exponent = exponent;
}

void taut_disc_at(arb_t parameter, const taut_disc *disc, taut_ball u)
{
    arb_t step;
    arb_init(step);
    arb_set_d(step, u.middle);
    mag_set_d(arb_radref(step), u.radius);
    arb_mul_2exp_si(step, step, disc->exponent);
    arb_add(parameter, disc->centre, step, ARF_PREC_EXACT);
    arb_clear(step);
}

taut_ball taut_disc_u(const taut_disc *disc, const arb_t parameter)
{
    arb_t u;
    arb_init(u);
    arb_sub(u, parameter, disc->centre, FLINT_BITS);
    arb_mul_2exp_si(u, u, -disc->exponent);
    taut_ball ball = taut_ball_of(u);
    arb_clear(u);
    return ball;
}

void taut_chart_init(taut_chart *chart, taut_event_curve *curve, int axis, int sense)
{
    *chart = (taut_chart){.curve = curve, .axis = axis, .sense = sense};
    taut_disc_init(&chart->disc, NULL, 0);
    arb_init(chart->from);
    for (int v = 0; v < 4; v++)
        arb_poly_init(&chart->series[v]);
}

void taut_chart_clear(taut_chart *chart)
{
    arb_clear(chart->disc.centre);
    arb_clear(chart->from);
    for (int v = 0; v < 4; v++)
        arb_poly_clear(&chart->series[v]);
}

/* ---- Newton's method, and Krawczyk's test ---- */

typedef struct {
    taut_event_curve *curve;
    int axis, size, others[3];
    taut_model values[3], jacobian[3][3], inverse[3][3];
    const taut_singularity *singularity; /* or NULL; the unknowns are then m */
    taut_model centre[4], step, combination[3];
} implicit_system;

static implicit_system system_of(taut_event_curve *curve, int axis)
{
    implicit_system it = {.curve = curve, .axis = axis};
    for (int v = 0; v < curve->variables; v++)
        if (v != axis)
            it.others[it.size++] = v;
    return it;
}

static taut_model row_times(const taut_arithmetic *in, const taut_model *row, const taut_model *v,
                            int size)
{
    taut_model sum = taut_model_dot(in, row[0], v[0], row[1], v[1]);
    return size == 2 ? sum : taut_model_add(in, sum, taut_model_multiply(in, row[2], v[2]));
}

/* The combination is normal to the chosen columns of the Jacobian. */
static void set_centre(implicit_system *it, const taut_arithmetic *in,
                       const taut_singularity *singularity, slong exponent)
{
    taut_source_model s = {.in = {in->pool, in->level, 0}};
    taut_model a[3], b[3];
    arb_t zero;
    arb_init(zero);
    singularity->enclose(&s, singularity->data);
    it->singularity = singularity;
    it->step = taut_model_linear(in, zero, 1, exponent);
    arb_clear(zero);
    for (int v = 0; v <= it->size; v++)
        it->centre[v] = s.at[v];
    if (singularity->kink)
        return;
    taut_evaluation evaluation = taut_evaluation_begin(&s.in, &it->curve->formula, s.at);
    taut_evaluation_slopes(a, &evaluation, it->curve->equations, it->size, singularity->columns[0]);
    taut_evaluation_slopes(b, &evaluation, it->curve->equations, it->size, singularity->columns[1]);
    taut_evaluation_end(&evaluation);
    for (int i = 0; i < it->size; i++)
        it->combination[i] = it->size == 2 ? taut_model_scale(in, a[!i], i ? -1 : 1)
                                           : taut_model_minor(in, a[(i + 1) % 3], b[(i + 2) % 3],
                                                              a[(i + 2) % 3], b[(i + 1) % 3]);
}

/* a / (2^exponent u) */
static taut_model over_step(const implicit_system *it, const taut_arithmetic *in, taut_model a)
{
    return taut_model_multiply(in, taut_model_over_u(in, a),
                               taut_model_inverse(in, taut_model_over_u(in, it->step)));
}

static void combine(const implicit_system *it, const taut_arithmetic *in, taut_model *column)
{
    if (it->singularity && !it->singularity->kink && it->singularity->row >= 0)
        column[it->singularity->row] =
            over_step(it, in, row_times(in, it->combination, column, it->size));
}

static void evaluate(implicit_system *it, const taut_arithmetic *in, const taut_model *unknowns)
{
    taut_model z[4];
    for (int v = 0; v <= it->size; v++)
        z[v] = it->singularity ? taut_model_add(in, it->centre[v],
                                                taut_model_multiply(in, it->step, unknowns[v]))
                               : unknowns[v];
    taut_evaluation evaluation = taut_evaluation_begin(in, &it->curve->formula, z);
    evaluation.kink = it->singularity ? it->singularity->kink : 0;
    for (int j = 0; j < it->size; j++) {
        taut_model column[3];
        it->values[j] = taut_evaluation_value(&evaluation, it->curve->equations[j]);
        it->values[j] = it->singularity ? over_step(it, in, it->values[j]) : it->values[j];
        taut_evaluation_slopes(column, &evaluation, it->curve->equations, it->size, it->others[j]);
        combine(it, in, column);
        for (int i = 0; i < it->size; i++)
            it->jacobian[i][j] = column[i];
    }
    combine(it, in, it->values);
    taut_evaluation_end(&evaluation);
}

void taut_singular_equations(taut_model *values, const taut_arithmetic *in, taut_event_curve *curve,
                             const taut_singularity *singularity, const taut_model *m,
                             slong exponent)
{
    implicit_system it = system_of(curve, 0);
    set_centre(&it, in, singularity, exponent);
    evaluate(&it, in, m);
    for (int i = 0; i < it.size; i++)
        values[i] = it.values[i];
}

static taut_model cofactor(const taut_arithmetic *in, taut_model m[3][3], int size, int i, int j)
{
    if (size == 2)
        return i == j ? m[!i][!j] : taut_model_scale(in, m[!i][!j], -1);
    return taut_model_minor(in, m[(i + 1) % 3][(j + 1) % 3], m[(i + 2) % 3][(j + 2) % 3],
                            m[(i + 1) % 3][(j + 2) % 3], m[(i + 2) % 3][(j + 1) % 3]);
}

static bool invert(implicit_system *it, const taut_arithmetic *in)
{
    taut_model cofactors[3][3] = {{NULL}};
    for (int i = 0; i < it->size * it->size; i++)
        cofactors[i / it->size][i % it->size] =
            cofactor(in, it->jacobian, it->size, i / it->size, i % it->size);
    taut_model determinant = row_times(in, it->jacobian[0], cofactors[0], it->size);
    if (!taut_model_sign(determinant))
        return false;
    taut_model scale = taut_model_with_error(in, taut_model_inverse(in, determinant), NULL);
    for (int i = 0; i < it->size * it->size; i++)
        it->inverse[i % it->size][i / it->size] = taut_model_with_error(
            in, taut_model_multiply(in, cofactors[i / it->size][i % it->size], scale), NULL);
    return true;
}

/* Sets the steps C E, and a bound on them. Returns whether they are lost in their errors. */
static bool newton_steps(taut_model *steps, mag_t most, const implicit_system *it,
                         const taut_arithmetic *in)
{
    mag_t size, noise;
    mag_init(size);
    mag_init(noise);
    mag_zero(most);
    for (int i = 0; i < it->size; i++) {
        steps[i] = row_times(in, it->inverse[i], it->values, it->size);
        taut_model_bound(size, steps[i]);
        mag_max(most, most, size);
        taut_model_error(size, steps[i]);
        mag_max(noise, noise, size);
    }
    mag_mul_2exp_si(noise, noise, 2);
    bool is_lost = mag_cmp(most, noise) <= 0;
    mag_clear(size);
    mag_clear(noise);
    return is_lost;
}

/* The first terms of a polynomial, as a function of its own. */
static taut_model truncated(const taut_arithmetic *in, taut_model a)
{
    return taut_model_with_error(in, a, NULL);
}

/* Iterates at the centre, and then with twice the order at each step. Leaves C, and sets the bound
 * on |C E|. */
static bool approximate(implicit_system *it, taut_model *z, mag_t residual,
                        const taut_arithmetic *full, taut_model parameter)
{
    taut_arithmetic in = *full;
    taut_model steps[3], zero = taut_model_of_double(full, 0);
    in.order = it->singularity ? in.order : 0;
    z[it->axis] = truncated(full, taut_model_compose(full, parameter, zero));
    for (int step = 0; step < MOST_STEPS && !taut_should_stop(); step++) {
        evaluate(it, &in, z);
        if (!invert(it, &in))
            return false;
        bool is_settled = newton_steps(steps, residual, it, &in);
        if (is_settled && z[it->axis] == parameter && in.order == full->order)
            return true;
        for (int i = 0; i < it->size; i++)
            z[it->others[i]] = truncated(&in, taut_model_subtract(&in, z[it->others[i]], steps[i]));
        if (is_settled || in.order > 0) {
            in.order = FLINT_MIN(2 * in.order + 1, full->order);
            z[it->axis] = parameter;
        }
    }
    return false;
}

static bool contracts(implicit_system *it, const taut_arithmetic *in, const taut_model *z,
                      const mag_t width)
{
    taut_model tube[4];
    for (int v = 0; v <= it->size; v++)
        tube[v] = v == it->axis ? z[v] : taut_model_with_error(in, z[v], width);
    evaluate(it, in, tube);
    for (int i = 0; i < it->size; i++) {
        double sum = 0;
        for (int j = 0; j < it->size; j++) {
            const taut_model column[] = {it->jacobian[0][j], it->jacobian[1][j],
                                         it->jacobian[2][j]};
            taut_ball entry = taut_model_ball(
                taut_model_subtract(in, taut_model_of_double(in, i == j),
                                    row_times(in, it->inverse[i], column, it->size)));
            sum += fabs(entry.middle) + entry.radius;
        }
        if (!(sum < 0.49))
            return false;
    }
    return true;
}

/* The known point is at some u of the given model. */
static bool solve(taut_source_model *s, implicit_system it, taut_model parameter, arb_srcptr known,
                  taut_model u, int spare_width)
{
    const taut_arithmetic *in = &s->in;
    mag_t residual, width, distance;
    mag_init(residual);
    mag_init(width);
    mag_init(distance);
    for (int i = 0; i < it.size; i++)
        s->at[it.others[i]] = truncated(in, taut_model_of_arb(in, known + it.others[i]));
    bool is_proved = approximate(&it, s->at, residual, in, parameter);
    mag_mul_2exp_si(residual, residual, 1);
    mag_set(width, residual);
    for (int i = 0; is_proved && i < it.size; i++) {
        taut_model_bound(distance,
                         taut_model_subtract(in, taut_model_of_arb(in, known + it.others[i]),
                                             taut_model_compose(in, s->at[it.others[i]], u)));
        mag_max(width, width, distance);
    }
    mag_mul_2exp_si(width, width, spare_width);
    is_proved = is_proved && contracts(&it, in, s->at, width);
    for (int i = 0; is_proved && i < it.size; i++)
        s->at[it.others[i]] = taut_model_with_error(in, s->at[it.others[i]], residual);
    mag_clear(residual);
    mag_clear(width);
    mag_clear(distance);
    return is_proved;
}

/* ---- Charts ---- */

static taut_model parameter_on(const taut_arithmetic *in, const taut_disc *disc, int direction)
{
    return disc->exponent == TAUT_NO_RADIUS
               ? taut_model_of_arb(in, disc->centre)
               : taut_model_linear(in, disc->centre, direction, disc->exponent);
}

static slong bits_of(const taut_chart *chart)
{
    return taut_level_bits(chart->level) + FLINT_BITS;
}

static void u_of(arb_t u, const taut_chart *chart, const arb_t parameter)
{
    arb_sub(u, parameter, chart->disc.centre, bits_of(chart));
    arb_mul_2exp_si(u, u, -chart->disc.exponent);
}

/* What the chart's series give for a parameter. */
static void enclose(arb_ptr at, const taut_chart *chart, const arb_t parameter)
{
    arb_t u;
    arb_init(u);
    u_of(u, chart, parameter);
    for (int v = 0; v < chart->curve->variables; v++)
        arb_poly_evaluate_horner(at + v, &chart->series[v], u, bits_of(chart));
    arb_clear(u);
}

/* The branch that leaves the singularity, as z* + 2^exponent u m(u). */
static bool solve_singular(taut_source_model *s, const taut_chart *chart, slong exponent)
{
    const taut_arithmetic *in = &s->in;
    implicit_system it = system_of(chart->curve, chart->axis);
    arb_srcptr direction = chart->singularity->directions[chart->direction];
    arb_ptr known = _arb_vec_init(5), size = known + 4;
    arb_abs(size, direction + chart->axis);
    _arb_vec_scalar_div(known, direction, it.size + 1, size, taut_level_bits(in->level));
    set_centre(&it, in, chart->singularity, exponent);
    bool is_proved =
        solve(s, it, taut_model_of_double(in, chart->is_inward ? -chart->sense : chart->sense),
              known, taut_model_of_double(in, 0), 0);
    for (int v = 0; is_proved && v <= it.size; v++)
        s->at[v] = taut_model_add(in, it.centre[v], taut_model_multiply(in, it.step, s->at[v]));
    _arb_vec_clear(known, 5);
    return is_proved;
}

/* From the least disc round the centre that holds the parameters. */
static bool source_near_singularity(taut_source_model *s, const taut_chart *chart,
                                    taut_model parameter)
{
    taut_source_model own = {.in = s->in};
    chart->singularity->enclose(&own, chart->singularity->data);
    taut_model offset = taut_model_scale(
        &s->in,
        taut_model_subtract(&s->in, parameter,
                            taut_model_scale(&s->in, own.at[chart->axis], chart->sense)),
        chart->is_inward ? -1 : 1);
    arb_t scale;
    arb_init(scale);
    taut_model_bound(arb_radref(scale), offset);
    bool is_proved = arb_is_finite(scale);
    slong exponent = is_proved ? FLINT_MAX(MAG_EXP(arb_radref(scale)),
                                           chart->disc.exponent - taut_level_bits(s->in.level) / 6)
                               : 0;
    own.in = taut_arithmetic_for(s->in.pool, s->in.level, exponent);
    own.in.order += s->in.level > 0 ? 2 : 0;
    is_proved = is_proved && solve_singular(&own, chart, exponent);
    arb_one(scale);
    arb_mul_2exp_si(scale, scale, -exponent);
    offset = taut_model_multiply(&s->in, offset, taut_model_of_arb(&s->in, scale));
    for (int v = 0; is_proved && v < chart->curve->variables; v++)
        s->at[v] = taut_model_compose(&s->in, own.at[v], offset);
    arb_clear(scale);
    return is_proved;
}

bool taut_chart_prove_singular(taut_chart *chart, taut_source_model *s)
{
    arb_srcptr direction = chart->singularity->directions[chart->direction];
    for (int v = 0; v < chart->curve->variables; v++)
        if (arf_cmpabs(arb_midref(direction + v), arb_midref(direction + chart->axis)) > 0)
            chart->axis = v;
    chart->sense = arf_sgn(arb_midref(direction + chart->axis)) * (chart->is_inward ? -1 : 1);
    chart->level = s->in.level;
    taut_source_model centre = {.in = s->in};
    chart->singularity->enclose(&centre, chart->singularity->data);
    taut_model_enclose(chart->disc.centre, taut_chart_parameter(&centre, chart));
    bool is_precise = mag_cmp_2exp_si(arb_radref(chart->disc.centre),
                                      chart->disc.exponent - 2L * SPARE_WIDTH) < 0;
    arb_get_mid_arb(chart->disc.centre, chart->disc.centre);
    return is_precise && taut_chart_source(s, chart, &chart->disc, 1);
}

bool taut_chart_prove(taut_chart *chart, taut_source_model *s, arb_srcptr known)
{
    const taut_arithmetic *in = &s->in;
    arb_t ball;
    arb_init(ball);
    chart->level = in->level;
    arb_mul_si(ball, known + chart->axis, chart->sense, ARF_PREC_EXACT);
    u_of(ball, chart, ball);
    bool is_proved = mag_cmp_2exp_si(arb_radref(ball), -SPARE_WIDTH) < 0 &&
                     solve(s, system_of(chart->curve, chart->axis),
                           taut_model_scale(in, parameter_on(in, &chart->disc, 1), chart->sense),
                           known, taut_model_of_arb(in, ball), SPARE_WIDTH);
    for (int v = 0; is_proved && v < chart->curve->variables; v++) {
        arb_poly_zero(&chart->series[v]);
        for (int k = s->at[v]->degree; k >= 0; k--) {
            taut_model_coefficient(ball, s->at[v], k);
            if (k == 0)
                taut_model_error(arb_radref(ball), s->at[v]);
            arb_poly_set_coeff_arb(&chart->series[v], k, ball);
        }
    }
    arb_clear(ball);
    return is_proved;
}

static taut_model constant(const taut_source_model *s, taut_event_curve *curve, int term)
{
    return taut_formula_model(&s->in, &curve->formula, term);
}

static void set_on_hyperbola(taut_source_model *s, const taut_chart *chart, taut_model parameter)
{
    const taut_arithmetic *in = &s->in;
    taut_event_curve *curve = chart->curve;
    taut_model inverse = taut_model_inverse(in, parameter),
               cosh = taut_model_scale(in, taut_model_add(in, parameter, inverse), 0.5),
               sinh = taut_model_scale(in, taut_model_subtract(in, parameter, inverse),
                                       0.5 * chart->sense),
               mean = taut_model_multiply(in, constant(s, curve, curve->half_span), cosh);
    for (int v = 0; v < 2; v++) {
        s->at[v] = taut_model_add(in, constant(s, curve, curve->centre[v]),
                                  taut_model_dot(in, constant(s, curve, curve->major[v]), cosh,
                                                 constant(s, curve, curve->minor[v]), sinh));
        taut_source_model_set_distance(s, curve->anchors[v],
                                       (v ? taut_model_add : taut_model_subtract)(
                                           in, mean, constant(s, curve, curve->half_difference)));
    }
}

bool taut_chart_source(taut_source_model *s, const taut_chart *chart, const taut_disc *disc,
                       int direction)
{
    const taut_arithmetic *in = &s->in;
    taut_event_curve *curve = chart->curve;
    taut_model parameter = parameter_on(in, disc, direction);
    if (curve->shape == TAUT_HYPERBOLA) {
        set_on_hyperbola(s, chart, parameter);
        return true;
    }
    if (chart->singularity)
        return source_near_singularity(s, chart, parameter);
    parameter = s->at[chart->axis] = taut_model_scale(in, parameter, chart->sense);
    if (curve->shape == TAUT_LINE) {
        s->at[!chart->axis] =
            taut_model_add(in, taut_model_multiply(in, constant(s, curve, curve->slope), parameter),
                           constant(s, curve, curve->intercept));
        return true;
    }
    arb_ptr known = _arb_vec_init(4);
    enclose(known, chart, disc->centre);
    bool is_proved = solve(s, system_of(chart->curve, chart->axis), parameter, known,
                           taut_model_of_double(in, 0), 0);
    _arb_vec_clear(known, 4);
    return is_proved;
}

/* On a hyperbola, sinh(h) = (s - M) . m / (m . m) for its minor axis m. */
taut_model taut_chart_parameter(taut_source_model *s, const taut_chart *chart)
{
    const taut_arithmetic *in = &s->in;
    taut_event_curve *curve = chart->curve;
    if (curve->shape != TAUT_HYPERBOLA)
        return taut_model_scale(in, s->at[chart->axis], chart->sense);
    taut_model offset[2], minor[2], one = taut_model_of_double(in, 1);
    for (int v = 0; v < 2; v++) {
        offset[v] = taut_model_subtract(in, s->at[v], constant(s, curve, curve->centre[v]));
        minor[v] = constant(s, curve, curve->minor[v]);
    }
    taut_model sinh = taut_model_multiply(
        in,
        taut_model_scale(in, taut_model_dot(in, offset[0], minor[0], offset[1], minor[1]),
                         chart->sense),
        taut_model_inverse(in, taut_model_dot(in, minor[0], minor[0], minor[1], minor[1])));
    taut_model cosh = taut_model_sqrt(in, taut_model_dot(in, sinh, sinh, one, one));
    return taut_model_sign(sinh) < 0 ? taut_model_inverse(in, taut_model_subtract(in, cosh, sinh))
                                     : taut_model_add(in, cosh, sinh);
}

/* A tube that holds both the source and the chart's point has only one solution. */
int taut_chart_holds(taut_source_model *s, const taut_chart *chart)
{
    int count = chart->curve->variables, holds = 0;
    arb_ptr known = _arb_vec_init(6), ball = known + 4, u = known + 5;
    taut_model_enclose(ball, taut_chart_parameter(s, chart));
    u_of(u, chart, ball);
    taut_ball place = taut_ball_of(u);
    taut_source_model own;
    taut_source_model_init(&own, s->in, s->domain, s->shift);
    bool is_inside = fabs(place.middle) + place.radius < 0.99;
    if (fabs(place.middle) - place.radius > TAUT_MODEL_WIDE_RANGE ||
        (chart->singularity && taut_ball_sign(place) == (chart->is_inward ? 1 : -1) &&
         fabs(place.middle) > 0x1p-7))
        holds = -1;
    if (!chart->singularity)
        enclose(known, chart, ball);
    else if ((is_inside = is_inside &&
                          source_near_singularity(&own, chart, taut_chart_parameter(s, chart))))
        for (int v = 0; v < count; v++)
            taut_model_enclose(known + v, own.at[v]);
    for (int v = 0; is_inside && v < count; v++) {
        taut_model_enclose(ball, s->at[v]);
        holds = arb_overlaps(ball, known + v) ? holds : -1;
        arb_union(known + v, known + v, ball, bits_of(chart));
    }
    if (is_inside && holds == 0)
        holds = solve(&own, system_of(chart->curve, chart->axis), s->at[chart->axis], known,
                      taut_model_of_double(&s->in, 0), 0);
    _arb_vec_clear(known, 6);
    return holds;
}

void taut_curve_tangent(taut_model *tangent, taut_source_model *s, taut_event_curve *curve)
{
    const taut_arithmetic *in = &s->in;
    int size = curve->variables - 1;
    taut_model columns[4][3], minor[3][3] = {{NULL}};
    taut_evaluation it = taut_evaluation_begin(in, &curve->formula, s->at);
    for (int v = 0; v <= size; v++)
        taut_evaluation_slopes(columns[v], &it, curve->equations, size, v);
    taut_evaluation_end(&it);
    for (int v = 0; v <= size; v++) {
        taut_model cofactors[3] = {NULL};
        for (int i = 0; i < size * size; i++)
            minor[i / size][i % size] = columns[i / size + (i / size >= v)][i % size];
        for (int j = 0; size > 1 && j < size; j++)
            cofactors[j] = cofactor(in, minor, size, 0, j);
        tangent[v] = taut_model_scale(
            in, size > 1 ? row_times(in, minor[0], cofactors, size) : minor[0][0], v % 2 ? -1 : 1);
    }
}
