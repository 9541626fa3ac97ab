#include "oracle/decomposition/plane/event_curve.h"

#include "exact/support/stop.h"

static const taut_point origin = {.W = 1};

void taut_point_from_units(taut_point *point, const taut_domain *domain, const fmpq *at)
{
    fmpq *scaled = _fmpq_vec_init(2);
    for (int v = 0; v < 2; v++) {
        fmpq_set(scaled + v, at + v);
        taut_rational_scale(scaled + v, 2, taut_map_shift(domain));
    }
    taut_point_set_rationals(point, scaled, scaled + 1);
    _fmpq_vec_clear(scaled, 2);
}

void taut_point_to_units(fmpq *at, const taut_domain *domain, const taut_point *point)
{
    taut_point_get_rationals(at, at + 1, point);
    for (int v = 0; v < 2; v++)
        taut_rational_scale(at + v, 2, -taut_map_shift(domain));
}

int taut_term_coordinate(taut_expression *e, const taut_point *point, int axis)
{
    return taut_term_offset(e, &origin, point, (taut_axis)axis);
}

static int distance_from(taut_expression *e, const int at[2], const taut_point *point)
{
    int x = taut_term_subtract(e, at[0], taut_term_coordinate(e, point, 0)),
        y = taut_term_subtract(e, at[1], taut_term_coordinate(e, point, 1));
    return taut_term_sqrt(e, taut_term_dot(e, x, x, y, y));
}

int taut_term_source_distance(taut_expression *e, const taut_point *anchor)
{
    int x = taut_term_variable(e, NULL, 0);
    return distance_from(e, (int[]){x, taut_term_variable(e, NULL, 1)}, anchor);
}

/* The terms 0 and 1 are x and y. */
static taut_event_curve *new_curve(const taut_domain *domain, taut_curve_shape shape,
                                   const taut_certificate *c)
{
    taut_event_curve *curve = TAUT_NEW(taut_event_curve, 1);
    taut_expression *e = &curve->formula.e;
    *curve = (taut_event_curve){.shape = shape,
                                .name = {c, 0, 0, {0, 1}, {0, 1}},
                                .domain = domain,
                                .formula.e.shift = taut_map_shift(domain),
                                .variables = 2,
                                .number = -1};
    for (int v = 0; v < 2; v++) {
        taut_point_init(&curve->ends[v]);
        taut_term_variable(e, NULL, v);
    }
    curve->anchor_count = c ? taut_condition_anchors(curve->anchors, &c->condition) : 0;
    for (int i = 0; i < curve->anchor_count; i++)
        curve->distances[i] =
            distance_from(e, (int[]){0, 1}, taut_vertex_point(domain, curve->anchors[i]));
    return curve;
}

void taut_curve_name_clear(taut_curve_name *name)
{
    fmpq_clear(&name->slope);
    fmpq_clear(&name->intercept);
}

void taut_event_curve_free(taut_event_curve *curve)
{
    if (!curve)
        return;
    taut_curve_name_clear(&curve->name);
    taut_formula_clear(&curve->formula);
    taut_point_clear(&curve->ends[0]);
    taut_point_clear(&curve->ends[1]);
    taut_sqrt_sum_clear(&curve->sum);
    TAUT_RELEASE(&curve->ties);
    TAUT_RELEASE(&curve->tangencies);
    free(curve);
}

/* ---- Lines ---- */

void taut_name_line(taut_curve_name *name, const taut_domain *domain, const taut_point *a,
                    const taut_point *b)
{
    fmpq *at = _fmpq_vec_init(2);
    fmpz *step = _fmpz_vec_init(2);
    taut_point_difference(step, step + 1, a, b);
    int axis = fmpz_cmpabs(step + 1, step) > 0;
    *name = (taut_curve_name){NULL, 0, axis, {0, 1}, {0, 1}};
    fmpq_set_fmpz_frac(&name->slope, step + !axis, step + axis);
    taut_point_to_units(at, domain, a);
    fmpq_set(&name->intercept, at + !axis);
    fmpq_submul(&name->intercept, &name->slope, at + axis);
    _fmpq_vec_clear(at, 2);
    _fmpz_vec_clear(step, 2);
}

/* Its function is positive on the left, as its axis' coordinate grows. */
taut_event_curve *taut_line_new(const taut_domain *domain, int axis, const fmpq_t slope,
                                const fmpq_t intercept)
{
    taut_event_curve *line = new_curve(domain, TAUT_LINE, NULL);
    taut_expression *e = &line->formula.e;
    line->name.axis = axis;
    fmpq_set(&line->name.slope, slope);
    fmpq_set(&line->name.intercept, intercept);
    line->slope = taut_term_rational(e, slope);
    line->intercept = taut_term_rational(e, intercept);
    int height = taut_term_add(e, taut_term_multiply(e, line->slope, axis), line->intercept);
    line->functions[1] = line->equations[0] =
        axis ? taut_term_subtract(e, height, 0) : taut_term_subtract(e, 1, height);
    fmpq *at = _fmpq_vec_init(2);
    for (int i = 0; i < 2; i++) {
        fmpq_set_si(at + axis, i, 1);
        fmpq_set(at + !axis, intercept);
        fmpq_addmul(at + !axis, slope, at + axis);
        taut_point_from_units(&line->ends[i], domain, at);
    }
    _fmpq_vec_clear(at, 2);
    return line;
}

/* ---- Hyperbolas ---- */

bool taut_certificate_list_zeros(taut_certificate *c, taut_kernel *kernel,
                                 const taut_domain *domain)
{
    enum { ROUNDS = 3 }; /* each starts from a narrower cluster */
    int anchors[4], count = 0;
    taut_condition_anchors(anchors, &c->condition);
    double span = ldexp(taut_distance_bounds(taut_vertex_point(domain, anchors[0]),
                                             taut_vertex_point(domain, anchors[1]))
                            .high,
                        -c->shift);
    taut_certificate_cover(c, kernel, (taut_interval){-span, span});
    for (int round = 0; round < ROUNDS; round++)
        for (int i = c->zeros.count - 1; i >= 0; i--)
            if (c->zeros.at[i]->kind == TAUT_ZERO_CLUSTER)
                taut_certificate_resolve(c, kernel, i, NULL);
    bool is_proved = true;
    taut_zero **zeros = c->zeros.at;
    for (int i = 0; i < c->zeros.count; i++) {
        taut_zero *zero = zeros[i];
        int place = count, order = 1;
        while (place > 0 && (order = taut_zero_compare(kernel, zero, zeros[place - 1])) < 0)
            place--;
        is_proved = is_proved && order != TAUT_UNKNOWN_SIGN && zero->kind != TAUT_ZERO_CLUSTER;
        if (order == 0) {
            TAUT_PUSH(&c->retired_zeros, zero);
            continue;
        }
        for (int j = count++; j > place; j--)
            zeros[j] = zeros[j - 1];
        zeros[place] = zero;
    }
    c->zeros.count = count;
    return is_proved;
}

static void set_sum(taut_sqrt_sum *sum, const taut_certificate *c)
{
    taut_sqrt_sum_add(sum, c->condition.anchors[0] < c->condition.anchors[1] ? 1 : -1,
                      &c->constants[0]);
}

int taut_difference_term(taut_expression *e, taut_kernel *kernel, const taut_certificate *c,
                         int zero)
{
    if (taut_condition_paths(&c->condition) > 2)
        return taut_zero_term(e, kernel, c->zeros.at[zero]);
    int constant = taut_term_constant(e, &c->constants[0]);
    return c->condition.anchors[0] < c->condition.anchors[1] ? constant
                                                             : taut_term_negate(e, constant);
}

/* Gives a constant that is not zero all the digits of a double, and the formula the bits that it
 * takes to get them. Returns its sign. */
static int sharpen(taut_formula *formula, int term)
{
    enum { WANTED_BITS = 60 };
    arb_srcptr ball;
    while (arb_rel_accuracy_bits(ball = taut_formula_constant(formula, term, 2L * FLINT_BITS)) <
               WANTED_BITS &&
           !taut_should_stop())
        formula->spare_bits = 2 * formula->spare_bits + FLINT_BITS;
    formula->e.terms.at[term].ball = taut_ball_of(ball);
    return arf_sgn(arb_midref(ball));
}

/* 1 / |ab|, in the expression's unit. */
static int inverse_distance(taut_expression *e, const taut_point *a, const taut_point *b)
{
    taut_sqrt_sum sum = {0};
    fmpq factor = {0, 1};
    taut_add_distance(&sum, 1, a, b);
    taut_squared_distance(&factor, a, b);
    fmpq_inv(&factor, &factor);
    taut_rational_scale(&factor, 2, e->shift);
    taut_sqrt_sum_scale(&sum, &factor);
    int term = taut_term_kept(e, &sum);
    taut_sqrt_sum_clear(&sum);
    fmpq_clear(&factor);
    return term;
}

/* With X and Y the source's coordinates along V and N, times L: w^2 (4 X^2 - c^2 L^2) - 4 c^2 Y^2.
 * It is positive on the side of the nearer anchor. */
static int quadratic_equation(taut_event_curve *curve, const int step[2], int square, int gap)
{
    taut_expression *e = &curve->formula.e;
    int offset[2], c = taut_term_multiply(e, curve->difference, curve->difference);
    for (int v = 0; v < 2; v++) {
        offset[v] = taut_term_subtract(e, v, curve->centre[v]);
        offset[v] = taut_term_add(e, offset[v], offset[v]);
    }
    int x = taut_term_dot(e, offset[0], step[0], offset[1], step[1]),
        y = taut_term_minor(e, offset[1], step[0], offset[0], step[1]);
    x = taut_term_minor(e, x, x, c, square);
    return taut_term_minor(e, gap, x, c, taut_term_multiply(e, y, y));
}

/* Its function is positive on the left, as its parameter grows. */
taut_event_curve *taut_hyperbola_new(taut_kernel *kernel, const taut_domain *domain,
                                     const taut_certificate *c, int zero)
{
    taut_event_curve *curve = new_curve(domain, TAUT_HYPERBOLA, c);
    taut_expression *e = &curve->formula.e;
    const taut_point *a = taut_vertex_point(domain, curve->anchors[0]),
                     *b = taut_vertex_point(domain, curve->anchors[1]);
    curve->name.zero = zero;
    if ((curve->has_sum = taut_condition_paths(&c->condition) == 2))
        set_sum(&curve->sum, c);
    int difference = curve->difference = taut_difference_term(e, kernel, c, zero),
        sign = sharpen(&curve->formula, difference), half = taut_term_rational(e, &(fmpq){1, 2}),
        step[2];
    for (int v = 0; v < 2; v++) {
        step[v] = taut_term_offset(e, a, b, (taut_axis)v);
        curve->centre[v] =
            taut_term_add(e, taut_term_coordinate(e, a, v), taut_term_multiply(e, half, step[v]));
    }
    int square = taut_term_dot(e, step[0], step[0], step[1], step[1]),
        gap = taut_term_subtract(e, square, taut_term_multiply(e, difference, difference));
    sharpen(&curve->formula, gap);
    curve->is_thin = !(e->terms.at[gap].ball.middle > 0x1p-24);
    int scale = taut_term_multiply(e, half, inverse_distance(e, a, b)),
        major = taut_term_multiply(e, taut_term_negate(e, difference), scale),
        minor = taut_term_multiply(e, taut_term_sqrt(e, gap), scale);
    for (int v = 0; v < 2; v++) {
        curve->major[v] = taut_term_multiply(e, major, step[v]);
        curve->minor[v] = taut_term_multiply(e, minor, v ? step[0] : taut_term_negate(e, step[1]));
    }
    curve->half_span = taut_term_multiply(e, half, taut_term_distance(e, a, b));
    curve->half_difference = taut_term_multiply(e, half, difference);
    int function = curve->residual = taut_term_subtract(
        e, taut_term_subtract(e, curve->distances[1], curve->distances[0]), difference);
    int excess = taut_term_minor(e, difference, difference, curve->half_span,
                                 curve->half_span); /* c^2 - L^2/4 */
    if (arf_sgn(arb_midref(taut_formula_constant(&curve->formula, excess, FLINT_BITS))) > 0) {
        function = quadratic_equation(curve, step, square, gap);
        function = sign > 0 ? function : taut_term_negate(e, function);
    }
    curve->functions[1] = curve->equations[0] = function;
    return curve;
}

/* ---- General curves ---- */

static int difference_of_distances(taut_expression *e, const taut_term *variable, void *data)
{
    const taut_event_curve *curve = data;
    return taut_term_subtract(e, curve->distances[variable->a + 1], curve->distances[0]);
}

static int first_link(const taut_event_curve *curve, int path)
{
    int k = 0;
    while (curve->anchors[k] != curve->name.certificate->condition.anchors[path])
        k++;
    return curve->distances[k];
}

/* A target on a line has one variable, its coordinate along that line's axis. */
static void put_target_on_line(taut_event_curve *curve, taut_kernel *kernel)
{
    const taut_condition *c = &curve->name.certificate->condition;
    taut_expression *e = &curve->formula.e;
    bool is_reversed = !c->on_obstacle_edge && c->toward == c->lines[0][0];
    const taut_point *from = taut_vertex_point(curve->domain, c->lines[0][is_reversed]),
                     *to = taut_vertex_point(curve->domain, c->lines[0][!is_reversed]);
    taut_point_set(&curve->ends[0], from);
    taut_point_set(&curve->ends[1], to);
    curve->range[0] = c->on_obstacle_edge ? from : taut_vertex_point(curve->domain, c->origin);
    curve->range[1] = c->on_obstacle_edge ? to : NULL;
    taut_curve_name line;
    taut_name_line(&line, curve->domain, from, to);
    curve->name.axis = line.axis;
    curve->slope = taut_term_rational(e, &line.slope);
    int along = curve->target[line.axis] = taut_term_variable(e, NULL, 2);
    curve->target[!line.axis] = taut_term_add(e, taut_term_multiply(e, curve->slope, along),
                                              taut_term_rational(e, &line.intercept));
    taut_curve_name_clear(&line);
    for (int path = 0; path < 3; path++) {
        const taut_point *root =
            taut_certificate_path_root(curve->name.certificate, curve->domain, path);
        if (taut_orient(kernel, from, to, root) == 0)
            curve->senses[path] =
                taut_compare(kernel, curve->range[0], root) == taut_compare(kernel, from, to) ? -1
                                                                                              : 1;
    }
}

/* From a root on the target's line it is linear, so the curve is regular where it reaches that. */
static int last_link(taut_event_curve *curve, taut_kernel *kernel, int path)
{
    taut_expression *e = &curve->formula.e;
    const taut_point *root =
        taut_certificate_path_root(curve->name.certificate, curve->domain, path);
    if (!curve->senses[path])
        return distance_from(e, curve->target, root);
    int axis = curve->name.axis, one = taut_term_integer(e, 1),
        stretch = taut_term_sqrt(e, taut_term_dot(e, one, one, curve->slope, curve->slope)),
        link = taut_term_multiply(
            e, stretch,
            taut_term_subtract(e, curve->target[axis], taut_term_coordinate(e, root, axis)));
    return taut_compare_along(kernel, &curve->ends[1], &curve->ends[0], (taut_axis)axis) ==
                   curve->senses[path]
               ? link
               : taut_term_negate(e, link);
}

taut_event_curve *taut_general_curve_new(taut_kernel *kernel, const taut_domain *domain,
                                         const taut_certificate *c)
{
    taut_event_curve *curve = new_curve(domain, TAUT_GENERAL_CURVE, c);
    taut_expression *e = &curve->formula.e;
    const taut_construction construction = {kernel, e, NULL};
    const taut_point *root = taut_certificate_path_root(c, domain, 0);
    int paths = curve->variables = taut_condition_paths(&c->condition);
    curve->functions[1] = c->function.terms.at[0];
    taut_expression_rewrite(e, &c->function.e, &curve->functions[1], 1, difference_of_distances,
                            curve);
    if (paths == 3) {
        put_target_on_line(curve, kernel);
        curve->planes[0] = taut_plane_of_line(&construction, root, curve->ends, curve->ends + 1);
    }
    for (int v = 0; paths == 4 && v < 2; v++)
        curve->target[v] = taut_term_variable(e, NULL, 2 + v);
    for (int i = 0; i < paths; i++)
        curve->last_links[i] = last_link(curve, kernel, i);
    for (int i = 1; i < paths; i++) {
        int delta = curve->constants[i - 1] = taut_term_constant(e, &c->constants[i - 1]);
        if (first_link(curve, i) != first_link(curve, 0))
            delta = taut_term_add(
                e, delta, taut_term_subtract(e, first_link(curve, 0), first_link(curve, i)));
        curve->planes[3 - paths + i] =
            taut_plane_of_tie(&construction, root, taut_certificate_path_root(c, domain, i), delta);
        curve->equations[i - 1] = taut_term_add(
            e, delta, taut_term_subtract(e, curve->last_links[0], curve->last_links[i]));
    }
    return curve;
}

static bool have_one_constant(const taut_certificate *c, int i, int j)
{
    taut_sqrt_sum difference = {0};
    if (i > 0)
        taut_sqrt_sum_add(&difference, 1, &c->constants[i - 1]);
    if (j > 0)
        taut_sqrt_sum_add(&difference, -1, &c->constants[j - 1]);
    taut_sqrt_sum_collect(&difference);
    bool have = difference.count == 0;
    taut_sqrt_sum_clear(&difference);
    return have;
}

static bool is_symmetric(const taut_event_curve *curve, const int *partners)
{
    const taut_certificate *c = curve->name.certificate;
    fmpq *squares = _fmpq_vec_init(2);
    bool is = true;
    for (int i = 0; is && i < 16; i++) {
        taut_squared_distance(squares, taut_certificate_path_root(c, curve->domain, i / 4),
                              taut_certificate_path_root(c, curve->domain, i % 4));
        taut_squared_distance(
            squares + 1, taut_vertex_point(curve->domain, c->condition.anchors[partners[i / 4]]),
            taut_vertex_point(curve->domain, c->condition.anchors[partners[i % 4]]));
        is = fmpq_equal(squares, squares + 1);
    }
    _fmpq_vec_clear(squares, 2);
    for (int i = 1; is && i < 4; i++)
        is = have_one_constant(c, i, partners[i]);
    return is;
}

/* In the bisector of u and v. */
static bool is_mirror_image(const taut_point *u, const taut_point *v, const taut_point *p,
                            const taut_point *q)
{
    fmpq *squares = _fmpq_vec_init(2);
    bool is = taut_cross(&(taut_kernel){0}, u, v, p, q) == 0;
    for (int i = 0; is && i < 2; i++) {
        taut_squared_distance(squares, i ? u : v, p);
        taut_squared_distance(squares + 1, i ? v : u, q);
        is = fmpq_equal(squares, squares + 1);
    }
    _fmpq_vec_clear(squares, 2);
    return is;
}

bool taut_paths_are_mirrored(const taut_event_curve *curve, int i, int j, int k, int l)
{
    const taut_certificate *c = curve->name.certificate;
    const taut_point *anchors[4];
    for (int path = 0; path < curve->variables; path++)
        anchors[path] = taut_vertex_point(curve->domain, c->condition.anchors[path]);
    taut_ball gap = taut_ball_subtract(
        k ? curve->formula.e.terms.at[curve->constants[k - 1]].ball : (taut_ball){0, 0},
        l ? curve->formula.e.terms.at[curve->constants[l - 1]].ball : (taut_ball){0, 0});
    if (taut_ball_sign(gap) || !is_mirror_image(anchors[i], anchors[j], anchors[k], anchors[l]) ||
        !is_mirror_image(anchors[i], anchors[j], taut_certificate_path_root(c, curve->domain, k),
                         taut_certificate_path_root(c, curve->domain, l)))
        return false;
    return have_one_constant(c, k, l);
}

bool taut_mirror_swaps_all_paths(const taut_event_curve *curve, int i, int j)
{
    const int *anchors = curve->name.certificate->condition.anchors;
    int other = i && j ? 0 : (i + j) % 3 + 1;
    return curve->variables == 4 && anchors[i] != anchors[j] &&
           taut_paths_are_mirrored(curve, i, j, i, j) &&
           taut_paths_are_mirrored(curve, i, j, other, other ^ i ^ j);
}

int taut_symmetric_branch(taut_event_curve *curve, int order)
{
    taut_expression *e = &curve->formula.e;
    for (int k = 1; order == 1 && curve->variables == 4 && k < 4; k++) {
        int other = k % 3 + 1;
        if (is_symmetric(curve, (int[]){k, 1 ^ k, 2 ^ k, 3 ^ k}))
            return taut_term_subtract(
                e,
                taut_term_add(e, curve->constants[other - 1],
                              taut_term_add(e, first_link(curve, 0), first_link(curve, k))),
                taut_term_add(e, first_link(curve, other), first_link(curve, other ^ k)));
    }
    for (int k = 0; order == 2 && curve->variables == 4 && k < 16; k++) {
        int i = k / 4, j = k % 4;
        if (taut_mirror_swaps_all_paths(curve, i, j))
            return taut_term_subtract(e, first_link(curve, i), first_link(curve, j));
    }
    return -1;
}

/* Derivatives are taken in one direction, whose slope is unlikely to be that of any curve. Where it
 * is, they have a further zero, and that does no harm. */
int taut_term_across(taut_expression *e, int term)
{
    int slope = taut_term_rational(e, &(fmpq){617, 1009});
    int direction = taut_term_subtract(e, 1, taut_term_multiply(e, slope, 0));
    return taut_term_derivative(e, &direction, 2, term);
}

int taut_curve_function(taut_event_curve *curve, int across)
{
    taut_expression *e = &curve->formula.e;
    int *function = &curve->functions[across + 1];
    if (*function)
        return *function;
    return *function = across == TAUT_DETERMINANT
                           ? taut_planes_meet((int[3]){0}, e, curve->planes)
                           : taut_term_across(e, taut_curve_function(curve, across - 1));
}
