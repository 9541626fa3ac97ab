/* Singular points of a general curve in the space of (s, t), and its tangents there. They need
 * special position, but are common on grids.
 *
 * At a kink, one link is zero: the source is at an anchor, or the target at a root. To first order
 * the equations are then linear in the direction m and in that link's rate r, and r^2 is the sum of
 * the squares of two of m's coordinates. At a node the equations are smooth, but dependent. The
 * others are then linear in m, and the dependent combination is quadratic.
 *
 * Either way the linear equations leave a plane, and a quadratic form picks two lines of that, or
 * none. A double line is not resolved, and makes the work fail. Not in the paper. */
#include <string.h>

#include "oracle/decomposition/plane/tile.h"

/* The target may be a double root of its equation, and so have half the digits of the source. */
static void enclose(taut_source_model *s, void *data)
{
    taut_singular_point *it = data;
    taut_source_model own;
    arb_t ball;
    arb_init(ball);
    taut_point_source(&own, it->w, it->p, s->in.level + 1, it->curve, it->target);
    for (int v = 0; v < it->curve->variables; v++) {
        taut_model_enclose(ball, own.at[v]);
        s->at[v] = taut_model_of_arb(&s->in, ball);
    }
    arb_clear(ball);
}

void taut_singular_point_free(taut_singular_point *it)
{
    for (int i = 0; it && i < 16; i++)
        arb_clear(&it->own.directions[i / 4][i % 4]);
    free(it);
}

typedef struct {
    taut_singular_point *point;
    int level, variables, size; /* the last counts the rate of a kink too */
    int first;                  /* of the two variables that the kink's link depends on */
    slong bits;
    arb_mat_t linear, plane;
} analysis;

/* The leading terms of the equations in a direction. The step is longer where it is divided out
 * twice. */
static void set_leading_terms(arb_ptr terms, const analysis *a, arb_srcptr direction)
{
    taut_tile *w = a->point->w;
    int used = w->pool.used;
    slong exponent = -a->bits / (a->point->own.kink ? 3 : a->point->own.row < 0 ? 2 : 4);
    taut_arithmetic in = taut_arithmetic_for(&w->pool, a->level, exponent);
    taut_model m[4], values[3];
    for (int v = 0; v < a->variables; v++)
        m[v] = taut_model_of_arb(&in, direction + v);
    taut_singular_equations(values, &in, a->point->curve, &a->point->own, m, exponent);
    for (int i = 0; i + 1 < a->variables; i++)
        taut_model_enclose(terms + i, values[i]);
    w->pool.used = used;
}

/* With E(m) = L m + k r, and e the kink's first unit vector: k = (E(e) + E(-e)) / 2. */
static void set_linear_part(analysis *a)
{
    int rows = a->variables - 1;
    arb_ptr direction = _arb_vec_init(13), terms = direction + 4, rate = direction + 7,
            base = direction + 10;
    if (a->point->own.kink) {
        arb_one(direction + a->first);
        set_leading_terms(base, a, direction);
        arb_neg(direction + a->first, direction + a->first);
        set_leading_terms(rate, a, direction);
        _arb_vec_add(rate, rate, base, rows, a->bits);
        _arb_vec_scalar_mul_2exp_si(rate, rate, rows, -1);
    }
    for (int v = 0; v < a->size; v++) {
        bool is_in_link = a->point->own.kink && v / 2 == a->first / 2 && v < a->variables;
        _arb_vec_zero(direction, 4);
        if (a->point->own.kink && !is_in_link)
            arb_one(direction + a->first);
        if (v < a->variables) {
            arb_one(direction + v);
            set_leading_terms(terms, a, direction);
            _arb_vec_sub(terms, terms, is_in_link ? rate : base, rows, a->bits);
        }
        for (int i = 0; i < rows; i++)
            arb_set(arb_mat_entry(a->linear, i, v), (v < a->variables ? terms : rate) + i);
    }
    _arb_vec_clear(direction, 13);
}

/* The square matrix without a row, which may be none, and two columns. */
static void set_minor(arb_mat_t minor, const analysis *a, int row, const int free[2])
{
    for (int i = 0, r = 0; r < arb_mat_nrows(minor); i++) {
        for (int v = 0, c = 0; i != row && v < a->size; v++)
            if (v != free[0] && v != free[1])
                arb_set(arb_mat_entry(minor, r, c++), arb_mat_entry(a->linear, i, v));
        r += i != row;
    }
}

/* Leaves out the row and the columns that leave the largest determinant. */
static bool choose_minor(int *row, int free[2], const analysis *a)
{
    arb_mat_t minor;
    arb_t determinant;
    mag_t size, largest;
    arb_mat_init(minor, a->size - 2, a->size - 2);
    arb_init(determinant);
    mag_init(size);
    mag_init(largest);
    for (int k = 0; k < 75; k++) {
        int own = a->point->own.kink ? -1 : k / 25, columns[] = {k / 5 % 5, k % 5};
        if (own >= a->variables - 1 || columns[0] >= columns[1] || columns[1] >= a->size)
            continue;
        set_minor(minor, a, own, columns);
        arb_mat_det(determinant, minor, a->bits);
        arb_get_mag_lower(size, determinant);
        if (mag_cmp(size, largest) <= 0)
            continue;
        mag_set(largest, size);
        *row = own;
        free[0] = columns[0];
        free[1] = columns[1];
    }
    bool is_chosen = !mag_is_zero(largest);
    arb_mat_clear(minor);
    arb_clear(determinant);
    mag_clear(size);
    mag_clear(largest);
    return is_chosen;
}

/* Two vectors that span the solutions of the linear equations. */
static bool find_plane(analysis *a)
{
    taut_singularity *own = &a->point->own;
    int free[2] = {0}, count = a->size - 2;
    if (!choose_minor(&own->row, free, a))
        return false;
    arb_mat_t minor, right;
    arb_mat_init(minor, count, count);
    arb_mat_init(right, count, 2);
    set_minor(minor, a, own->row, free);
    for (int i = 0; i < 2 * count; i++)
        arb_neg(
            arb_mat_entry(right, i / 2, i % 2),
            arb_mat_entry(a->linear, i / 2 + (own->row >= 0 && i / 2 >= own->row), free[i % 2]));
    bool is_found = arb_mat_solve(right, minor, right, a->bits);
    for (int v = 0, c = 0; v < a->size; v++) {
        bool is_free = v == free[0] || v == free[1];
        for (int k = 0; k < 2; k++) {
            arb_set_si(arb_mat_entry(a->plane, k, v), v == free[k]);
            if (!is_free)
                arb_set(arb_mat_entry(a->plane, k, v), arb_mat_entry(right, c, k));
        }
        if (!is_free && c++ < 2)
            own->columns[c - 1] = own->columns[1] = v;
    }
    arb_mat_clear(minor);
    arb_mat_clear(right);
    return is_found;
}

/* Sets a vector of the plane from its two coordinates. */
static void set_vector(arb_ptr m, const analysis *a, const arb_t first, const arb_t second)
{
    for (int v = 0; v < a->size; v++) {
        arb_mul(m + v, first, arb_mat_entry(a->plane, 0, v), a->bits);
        arb_addmul(m + v, second, arb_mat_entry(a->plane, 1, v), a->bits);
    }
}

static void set_form(arb_t value, const analysis *a, int first, int second)
{
    arb_ptr m = _arb_vec_init(8), terms = m + 5;
    arb_set_si(terms, first);
    arb_set_si(terms + 1, second);
    set_vector(m, a, terms, terms + 1);
    if (a->point->own.kink) {
        arb_sqr(value, m + a->variables, a->bits);
        for (int v = a->first; v < a->first + 2; v++)
            arb_submul(value, m + v, m + v, a->bits);
    } else {
        set_leading_terms(terms, a, m);
        arb_set(value, terms + a->point->own.row);
    }
    _arb_vec_clear(m, 8);
}

/* A link cannot shrink below zero. */
static bool add_line(analysis *a, const arb_t first, const arb_t second)
{
    taut_singularity *own = &a->point->own;
    arb_ptr m = _arb_vec_init(5);
    set_vector(m, a, first, second);
    int sign = own->kink ? taut_sign_in_ball(m + a->variables) : 0;
    for (int sense = 1; sense >= -1; sense -= 2)
        if (sign == 0 || sign == sense)
            (sense > 0 ? _arb_vec_set : _arb_vec_neg)(own->directions[own->count++], m,
                                                      a->variables);
    _arb_vec_clear(m, 5);
    return sign != TAUT_UNKNOWN_SIGN;
}

/* The zeros of p x^2 + 2 q x y + r y^2 are (h, p) and (r, h), for h = -q -+ sqrt(q^2 - p r). */
static bool find_directions(analysis *a)
{
    arb_ptr p = _arb_vec_init(4), q = p + 1, r = p + 2, h = p + 3;
    set_form(p, a, 1, 0);
    set_form(r, a, 0, 1);
    set_form(q, a, 1, 1);
    arb_sub(q, q, p, a->bits);
    arb_sub(q, q, r, a->bits);
    arb_mul_2exp_si(q, q, -1);
    arb_sqr(h, q, a->bits);
    arb_submul(h, p, r, a->bits);
    int sign = taut_sign_in_ball(h);
    bool is_found = sign < 0;
    if (sign == 1) {
        arb_sqrt(h, h, a->bits);
        (arf_sgn(arb_midref(q)) > 0 ? arb_add : arb_sub)(h, q, h, a->bits);
        arb_neg(h, h);
        is_found = add_line(a, h, p) && add_line(a, r, h);
    }
    _arb_vec_clear(p, 4);
    return is_found;
}

static bool analyse(taut_singular_point *point, int first, int level)
{
    int variables = point->curve->variables;
    analysis a = {
        point, level, variables, variables + (point->own.kink != 0), first, taut_level_bits(level),
        {{0}}, {{0}}};
    arb_mat_init(a.linear, variables - 1, a.size);
    arb_mat_init(a.plane, 2, a.size);
    point->own.row = -1;
    point->own.count = 0;
    set_linear_part(&a);
    bool is_done = find_plane(&a) && find_directions(&a);
    arb_mat_clear(a.linear);
    arb_mat_clear(a.plane);
    return is_done;
}

static bool has_tangent(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int target,
                        int level)
{
    int used = w->pool.used;
    taut_source_model s;
    taut_model tangent[4];
    taut_point_source(&s, w, p, level, curve, target);
    taut_curve_tangent(tangent, &s, curve);
    bool has = false;
    for (int v = 0; v < curve->variables; v++)
        has = has || taut_model_sign(tangent[v]);
    w->pool.used = used;
    return has;
}

/* ---- Exact tests ---- */

static const taut_point *anchor_of(const taut_event_curve *curve, int path)
{
    return taut_vertex_point(curve->domain, curve->name.certificate->condition.anchors[path]);
}

/* Whether p_far - p_near is the length between two points, plus a constant of a certificate. */
static bool has_difference(const taut_singular_point *it, int near, int far, const taut_point *a,
                           const taut_point *b, const taut_sqrt_sum *constants)
{
    taut_expression e = {.shift = it->w->shift};
    int term = taut_term_distance(&e, a, b);
    for (int path = far, i = 0; i < 2; i++, path = near) {
        int length = taut_term_source_distance(&e, anchor_of(it->curve, path));
        if (constants && path > 0)
            length = taut_term_subtract(&e, length, taut_term_constant(&e, &constants[path - 1]));
        term = (i ? taut_term_add : taut_term_subtract)(&e, term, length);
    }
    bool has = taut_sign_at_point(it->w, it->p, &e, term) == 0;
    taut_expression_clear(&e);
    return has;
}

/* Whether the first link of one path passes the anchor of another. */
static bool leave_together(const taut_singular_point *it, int near, int far)
{
    const taut_point *a = anchor_of(it->curve, near), *b = anchor_of(it->curve, far);
    return near != far && has_difference(it, near, far, a, b, NULL);
}

/* Whether the last links of two paths have one direction; see tangency.c. */
static bool arrive_together(const taut_singular_point *it, int i, int j)
{
    const taut_certificate *c = it->curve->name.certificate;
    const taut_point *a = taut_certificate_path_root(c, it->curve->domain, i),
                     *b = taut_certificate_path_root(c, it->curve->domain, j);
    int at_root = taut_find_incidence(it->p, it->curve, 0)->at_root[it->target];
    return at_root != i && at_root != j &&
           (has_difference(it, i, j, a, b, c->constants) ||
            has_difference(it, j, i, a, b, c->constants));
}

/* The derivative of that order, by the target's variable, of each of three last links. */
static void set_link_derivatives(taut_model *derivatives, taut_source_model *s,
                                 taut_event_curve *curve, int order)
{
    taut_model slopes[3], links[3],
        one = taut_model_of_double(&s->in, 1),
        slope = taut_formula_model(&s->in, &curve->formula, curve->slope);
    taut_evaluation it = taut_evaluation_begin(&s->in, &curve->formula, s->at);
    taut_evaluation_slopes(slopes, &it, curve->last_links, 3, 2);
    for (int i = 0; i < 3; i++) {
        links[i] = taut_evaluation_value(&it, curve->last_links[i]);
        derivatives[i] =
            order == 1
                ? slopes[i]
                : taut_model_multiply(
                      &s->in,
                      taut_model_subtract(&s->in, taut_model_dot(&s->in, one, one, slope, slope),
                                          taut_model_multiply(&s->in, slopes[i], slopes[i])),
                      taut_model_inverse(&s->in, links[i]));
    }
    taut_evaluation_end(&it);
}

/* Let three first links have one direction, and the lengths p_0 < p_1 < p_2. The paths then tie at
 * one target all along that ray, which is an alignment too, and is followed as that. At a distance
 * y from it, p_k grows by y^2 / (2 p_k). So another branch can come to the ray only where the last
 * links q_k, in their first derivatives that differ, satisfy
 *
 *   (q_1 - q_0) : (q_2 - q_1) = (p_1 - p_0) p_2 : (p_2 - p_1) p_0. */
static bool is_on_ray_alone(const taut_singular_point *it)
{
    int paths[3] = {-1};
    for (int k = 0; it->curve->variables == 3 && paths[0] < 0 && k < 6; k++) {
        int near = k % 3, middle = (near + 1 + k / 3) % 3, far = 3 - near - middle;
        if (leave_together(it, near, middle) && leave_together(it, middle, far))
            memcpy(paths, (int[]){near, middle, far}, sizeof paths);
    }
    if (paths[0] < 0)
        return false;
    taut_source_model s;
    taut_model p[3], q[3];
    int order = arrive_together(it, 0, 1) && arrive_together(it, 1, 2) ? 2 : 1;
    taut_point_source(&s, it->w, it->p, it->w->sure_level, it->curve, it->target);
    set_link_derivatives(q, &s, it->curve, order);
    for (int k = 0; k < 3; k++)
        p[k] = taut_source_model_distance(&s,
                                          it->curve->name.certificate->condition.anchors[paths[k]]);
    const taut_arithmetic *in = &s.in;
    return taut_model_sign(taut_model_minor(
               in, taut_model_subtract(in, q[paths[1]], q[paths[0]]),
               taut_model_multiply(in, taut_model_subtract(in, p[2], p[1]), p[0]),
               taut_model_subtract(in, q[paths[2]], q[paths[1]]),
               taut_model_multiply(in, taut_model_subtract(in, p[1], p[0]), p[2]))) != 0;
}

/* Where the certificate and its derivatives up to the second are zero, one of its two factors has
 * no gradient. */
static bool is_other_factor_simple(const taut_singular_point *it)
{
    taut_tile *w = it->w;
    bool is = false;
    arb_t centre;
    arb_init(centre);
    for (int v = 0; !is && v < 2; v++) {
        taut_source_model s;
        taut_point_source(&s, w, it->p, w->sure_level, it->curve, it->target);
        s.in.order = 2;
        taut_model_enclose(centre, s.at[v]);
        s.at[v] = taut_model_linear(&s.in, centre, 1, -taut_level_bits(w->sure_level) / 4);
        is = taut_has_simple_solution(&s, it->curve, s.at + 2);
    }
    arb_clear(centre);
    return is && taut_point_is_on(w, it->p, it->curve, TAUT_DETERMINANT);
}

/* The tie of two paths that leave and arrive together has no linear term. Otherwise: where D != 0
 * the target is a smooth function of the source, so the curve is singular just if the certificate's
 * gradient is zero. */
static bool is_node(taut_singular_point *it)
{
    taut_tile *w = it->w;
    taut_plane_point *p = it->p;
    taut_event_curve *curve = it->curve;
    if (curve->variables == 4 && p->curves[1] == curve && p->name.across == 2 && p->name.along == 0)
        return is_other_factor_simple(it);
    for (int k = 0, count = curve->variables; k < count * count; k++)
        if (anchor_of(curve, k / count) != anchor_of(curve, k % count) &&
            leave_together(it, k / count, k % count) && arrive_together(it, k / count, k % count))
            return true;
    int used = w->pool.used;
    taut_source_model s;
    taut_point_source(&s, w, p, w->sure_level, NULL, 0);
    bool is = taut_find_targets(&s, curve).is_regular ||
              curve->name.certificate->form == TAUT_FORM_ALONG_LINE ||
              curve->name.certificate->form == TAUT_FORM_DEPENDENT;
    w->pool.used = used;
    if (p->curves[1] == curve && p->name.across == 1 && p->name.along == 0)
        return is;
    taut_expression e = {.shift = w->shift};
    int function = taut_curve_function(curve, 0);
    taut_expression_import(&e, &curve->formula.e, &function, 1);
    for (int v = 0; is && v < 2; v++) {
        int coordinate = taut_term_variable(&e, NULL, v);
        is = taut_sign_at_point(w, p, &e, taut_term_derivative(&e, &coordinate, 2, function)) == 0;
    }
    taut_expression_clear(&e);
    return is;
}

/* Sets the terms of the links of length zero at the source and at the target, or 0. */
static bool find_kinks(int kinks[2], const taut_plane_point *p, const taut_event_curve *curve,
                       int target)
{
    int path = taut_find_incidence(p, curve, 0)->at_root[target];
    kinks[0] = 0;
    for (int i = 0; i < curve->anchor_count; i++)
        kinks[0] = curve->anchors[i] == p->name.vertex ? curve->distances[i] : kinks[0];
    kinks[1] = path >= 0 && !curve->senses[path] ? curve->last_links[path] : 0;
    return kinks[0] || kinks[1];
}

bool taut_has_kink(const taut_plane_point *p, const taut_event_curve *curve, int target)
{
    return find_kinks((int[2]){0}, p, curve, target);
}

const taut_singularity *taut_find_singularity(taut_tile *w, taut_plane_point *p,
                                              taut_event_curve *curve, int target)
{
    taut_incidence *known = taut_find_incidence(p, curve, 0);
    if (curve->shape != TAUT_GENERAL_CURVE || known->is_regular[target] || known->singular[target])
        return known->singular[target] ? &known->singular[target]->own : NULL;
    int kinks[2];
    bool has_kink = find_kinks(kinks, p, curve, target);
    for (int level = w->first_level; !has_kink && level <= w->sure_level; level++)
        if ((known->is_regular[target] = has_tangent(w, p, curve, target, level)))
            return NULL;
    taut_singular_point *it = TAUT_NEW(taut_singular_point, 1);
    *it = (taut_singular_point){
        {.kink = kinks[!kinks[0]], .enclose = enclose, .data = it}, w, p, curve, target};
    known->singular[target] = it;
    if (is_on_ray_alone(it))
        return &it->own;
    for (int level = w->sure_level + 1; !has_kink && !is_node(it) && taut_tile_allows(w, level);
         level++) {
        if ((known->is_regular[target] = has_tangent(w, p, curve, target, level))) {
            taut_singular_point_free(it);
            known->singular[target] = NULL;
            return NULL;
        }
    }
    if (kinks[0] && kinks[1])
        taut_tile_fail(w, "a curve has two kinks at one point");
    if (!taut_tile_is_over(w) && !analyse(it, kinks[0] ? 0 : 2, w->sure_level + 2))
        taut_tile_fail(w, "a singular point has a double tangent");
    return &it->own;
}

/* The target has a direction in which no tie changes if the last links have few directions. */
bool taut_is_stationary(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int target)
{
    if (curve->shape != TAUT_GENERAL_CURVE || taut_find_singularity(w, p, curve, target))
        return false;
    int *known = &taut_find_incidence(p, curve, 0)->is_stationary[target];
    for (int level = w->first_level; !*known && level <= w->sure_level; level++) {
        int used = w->pool.used;
        taut_source_model s;
        taut_model tangent[4];
        taut_point_source(&s, w, p, level, curve, target);
        taut_curve_tangent(tangent, &s, curve);
        *known = -(taut_model_sign(tangent[0]) || taut_model_sign(tangent[1]));
        w->pool.used = used;
    }
    if (*known)
        return *known > 0;
    const taut_singular_point it = {.w = w, .p = p, .curve = curve, .target = target};
    int directions = 0;
    for (int i = 0; i < curve->variables; i++) {
        int k = 0;
        while (k < i && !arrive_together(&it, k, i))
            k++;
        directions += k == i;
    }
    *known = directions <= curve->variables - 2 ? 1 : -1;
    return *known > 0;
}

/* Whether the direction of the derivatives across is not along the symmetric branch; and D != 0, if
 * they are of the first order. */
static bool crosses_branch(taut_tile *w, taut_plane_point *p, taut_event_curve *curve)
{
    int slope = taut_term_across(&curve->formula.e, taut_symmetric_branch(curve, p->name.across));
    taut_source_model s;
    taut_point_source(&s, w, p, w->sure_level, NULL, 0);
    taut_evaluation it = taut_curve_evaluation(&s, curve);
    bool crosses = taut_model_sign(taut_evaluation_value(&it, slope));
    taut_evaluation_end(&it);
    return crosses && (p->name.across > 1 || taut_find_targets(&s, curve).is_regular);
}

/* The certificate is zero along the branch, to some order. Where the derivative of that order
 * across is zero too, so are all of that order. */
void taut_add_symmetric_node(taut_tile *w, taut_event_curve *curve, const taut_source_model *near)
{
    for (int order = 1; order <= 2; order++) {
        taut_plane_point *p =
            taut_symmetric_branch(curve, order) < 0
                ? NULL
                : taut_plane_point_near(near, (taut_event_curve *[]){curve, curve}, order, 0,
                                        taut_level_bits(w->sure_level));
        if (p && taut_point_is_new(w, p, w->sure_level) && crosses_branch(w, p, curve))
            TAUT_PUSH(&w->vertices, p);
        else
            taut_plane_point_free(p);
    }
}

/* The difference of two first links is at its extreme where those paths arrive together. */
int taut_stationary_difference(taut_expression *e, const taut_singularity *singularity)
{
    const taut_singular_point *it = singularity->data;
    for (int k = 0, count = it->curve->variables; !singularity->kink && k < count * count; k++) {
        int i = k / count, j = k % count;
        if (i < j && !leave_together(it, i, j) && !leave_together(it, j, i) &&
            arrive_together(it, i, j)) {
            int first = taut_term_source_distance(e, anchor_of(it->curve, i));
            return taut_term_subtract(e, first,
                                      taut_term_source_distance(e, anchor_of(it->curve, j)));
        }
    }
    return -1;
}
