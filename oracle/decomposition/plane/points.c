/* Exact points of a tile, and the curves that pass through them.
 *
 * A curve is off a point if a ball says so. It is on it if that follows from the curves that are
 * known there (implied.c), which settles every coincidence of a domain in general position; or else
 * if the zero test (algebra/sign.c) proves it. */
#include "oracle/decomposition/plane/tile.h"

taut_incidence *taut_find_incidence(const taut_plane_point *p, const taut_event_curve *curve,
                                    int across)
{
    for (int i = 0; i < p->incidences.count; i++)
        if (p->incidences.at[i]->curve == curve && p->incidences.at[i]->across == across)
            return p->incidences.at[i];
    return NULL;
}

taut_incidence *taut_add_incidence(taut_plane_point *p, taut_event_curve *curve, int across,
                                   bool is_on)
{
    taut_incidence *it = taut_find_incidence(p, curve, across);
    if (it)
        return it;
    it = TAUT_NEW(taut_incidence, 1);
    *it = (taut_incidence){
        .curve = curve, .across = across, .is_on = is_on, .targets = TAUT_TARGETS_UNKNOWN};
    for (int i = 0; i < 4; i++)
        arb_init(&it->at[i / 2][i % 2]);
    TAUT_PUSH(&p->incidences, it);
    return it;
}

static taut_plane_point *new_point(void)
{
    taut_plane_point *p = TAUT_NEW(taut_plane_point, 1);
    taut_point_name_init(&p->name);
    taut_point_init(&p->point);
    p->number = -1;
    return p;
}

static void set_rational(taut_plane_point *p, const taut_domain *domain)
{
    p->is_rational = true;
    for (int v = 0; v < 2; v++) {
        arb_fmpz_div_fmpz(&p->name.box[v], v ? &p->point.Y : &p->point.X, &p->point.W, FLINT_BITS);
        arb_mul_2exp_si(&p->name.box[v], &p->name.box[v], -taut_map_shift(domain));
        p->at[v] = taut_ball_of(&p->name.box[v]);
    }
}

taut_plane_point *taut_plane_point_at(const taut_domain *domain, const taut_point *point)
{
    taut_plane_point *p = new_point();
    taut_point_set(&p->point, point);
    set_rational(p, domain);
    return p;
}

taut_plane_point *taut_plane_point_new(taut_event_curve *first, taut_event_curve *second,
                                       int across, int along)
{
    taut_plane_point *p = new_point();
    p->curves[0] = first;
    p->curves[1] = second;
    p->name.across = across;
    p->name.along = along;
    taut_add_incidence(p, first, 0, true);
    if (along == 0)
        taut_add_incidence(p, second, across, true);
    for (int lower = 0; lower < across; lower++)
        taut_add_incidence(p, second, lower, true);
    if (first == second && across == 2 && taut_symmetric_branch(first, 2) >= 0)
        taut_add_incidence(p, first, TAUT_DETERMINANT, true);
    if (first->shape == TAUT_LINE && second->shape == TAUT_LINE) {
        taut_point_set_crossing(&p->point, first->ends, first->ends + 1, second->ends,
                                second->ends + 1);
        set_rational(p, first->domain);
    }
    return p;
}

bool taut_plane_point_finish(taut_plane_point *p, bool is_eager)
{
    if (is_eager && !p->solution && !(p->solution = taut_point_solution(p->curves, &p->name)))
        return false;
    for (int v = 0; v < 2; v++)
        p->at[v] = taut_ball_of(p->solution ? p->solution->tight + v : &p->name.box[v]);
    return true;
}

/* Newton's method. */
static bool iterate(arb_ptr at, const taut_equations *equations, slong bits)
{
    enum { STEPS = 40 };
    int count = equations->variables;
    taut_evaluator it;
    arb_mat_t values, step;
    taut_evaluator_init(&it, equations);
    arb_mat_init(values, count, 1);
    arb_mat_init(step, count, 1);
    bool has_converged = false;
    for (int k = 0; !has_converged && k < STEPS && !taut_should_stop(); k++) {
        for (int v = 0; v < count; v++)
            mag_zero(arb_radref(at + v));
        taut_evaluate(&it, at, true, 2 * bits);
        for (int v = 0; v < count; v++)
            arb_set(arb_mat_entry(values, v, 0), it.values + v);
        if (!arb_mat_solve(step, it.jacobian, values, 2 * bits))
            break;
        has_converged = true;
        for (int v = 0; v < count; v++) {
            arb_sub(at + v, at + v, arb_mat_entry(step, v, 0), 2 * bits);
            arb_add_error_2exp_si(at + v, -bits);
            has_converged = has_converged &&
                            arf_cmpabs_2exp_si(arb_midref(arb_mat_entry(step, v, 0)), -bits) < 0;
        }
    }
    arb_mat_clear(values);
    arb_mat_clear(step);
    taut_evaluator_clear(&it);
    return has_converged;
}

taut_plane_point *taut_plane_point_near(const taut_source_model *s,
                                        taut_event_curve *const curves[2], int across, int along,
                                        slong bits)
{
    taut_plane_point *p = taut_plane_point_new(curves[0], curves[1], across, along);
    taut_equations equations = {0};
    taut_add_point_equations(&equations, curves, across, along);
    for (int v = 0; v < equations.variables; v++)
        taut_model_enclose(&p->name.box[v], s->at[v]);
    if (!iterate(p->name.box, &equations, bits) || !taut_plane_point_finish(p, true)) {
        taut_plane_point_free(p);
        p = NULL;
    }
    taut_equations_clear(&equations);
    return p;
}

bool taut_point_is_new(taut_tile *w, taut_plane_point *p, int level)
{
    bool is = true;
    for (int i = 0; is && i < w->vertices.count; i++)
        is = !taut_point_is_near(w->vertices.at[i], p->at) ||
             taut_points_are_apart(w, w->vertices.at[i], p, level);
    return is;
}

void taut_plane_point_free(taut_plane_point *p)
{
    if (!p)
        return;
    for (int i = 0; i < p->incidences.count; i++) {
        for (int k = 0; k < 4; k++)
            arb_clear(&p->incidences.at[i]->at[k / 2][k % 2]);
        for (int k = 0; k < 2; k++)
            taut_singular_point_free(p->incidences.at[i]->singular[k]);
        free(p->incidences.at[i]);
    }
    TAUT_RELEASE(&p->incidences);
    TAUT_RELEASE(&p->branches);
    TAUT_RELEASE(&p->half_edges);
    taut_solution_free(p->solution);
    taut_point_clear(&p->point);
    taut_point_name_clear(&p->name);
    free(p);
}

static bool has_solution(taut_tile *w, taut_plane_point *p)
{
    return p->solution || taut_plane_point_finish(p, true) ||
           taut_tile_fail(w, "a vertex is no simple solution");
}

static void set_source(taut_source_model *s, taut_tile *w, taut_plane_point *p, int level)
{
    taut_tile_source(s, w, level, TAUT_NO_RADIUS);
    bool is_refined = level > 0 && !p->is_rational && has_solution(w, p) &&
                      taut_solution_try_refine(p->solution, taut_level_bits(level));
    for (int v = 0; v < 2; v++)
        s->at[v] = p->is_rational ? taut_coordinate_model(s, &p->point, v)
                   : is_refined   ? taut_model_of_arb(&s->in, p->solution->tight + v)
                                  : taut_model_of_ball(&s->in, p->at[v]);
}

/* Each target is among the candidates at any level, so those that meet its ball enclose it. */
static void narrow_targets(taut_incidence *it, taut_source_model *s)
{
    taut_targets_found found = taut_find_targets(s, it->curve);
    arb_ptr balls = _arb_vec_init(4), hull = balls + 2;
    slong bits = taut_level_bits(s->in.level);
    for (int target = 0; target < it->targets; target++) {
        int count = 0;
        for (int i = 0; i < found.count; i++) {
            for (int v = 0; v < 2; v++)
                taut_model_enclose(balls + v, found.at[i][v]);
            if (!taut_ball_box_overlaps(balls, it->at[target], 2))
                continue;
            for (int v = 0; v < 2; v++)
                arb_union(hull + v, balls + v, count ? hull + v : balls + v, bits);
            count++;
        }
        if (count > 0 && taut_ball_box_bits(hull, 2) > taut_ball_box_bits(it->at[target], 2))
            _arb_vec_set(it->at[target], hull, 2);
    }
    it->level = s->in.level;
    _arb_vec_clear(balls, 4);
}

void taut_point_source(taut_source_model *s, taut_tile *w, taut_plane_point *p, int level,
                       taut_event_curve *curve, int target)
{
    set_source(s, w, p, level);
    if (!curve || curve->shape != TAUT_GENERAL_CURVE)
        return;
    taut_incidence *it = taut_find_incidence(p, curve, 0);
    if (it->level < level)
        narrow_targets(it, s);
    for (int v = 2; v < curve->variables; v++)
        s->at[v] = taut_model_of_arb(
            &s->in, &it->at[target][curve->variables == 3 ? curve->name.axis : v - 2]);
}

bool taut_points_are_apart(taut_tile *w, taut_plane_point *p, taut_plane_point *q, int level)
{
    int used = w->pool.used;
    taut_source_model s[2];
    set_source(&s[0], w, p, level);
    set_source(&s[1], w, q, level);
    bool are = false;
    for (int v = 0; v < 2; v++)
        are = are || taut_model_sign(taut_model_subtract(&s->in, s[0].at[v], s[1].at[v]));
    w->pool.used = used;
    return are;
}

static int coordinate_of(taut_expression *e, const taut_term *variable, void *point)
{
    return variable->assignment ? taut_term_variable(e, variable->assignment, variable->a)
                                : taut_term_coordinate(e, point, variable->a);
}

int taut_sign_at_point(taut_tile *w, taut_plane_point *p, const taut_expression *e, int term)
{
    int sign = TAUT_UNKNOWN_SIGN;
    if (p->is_rational) {
        taut_expression fixed = {.shift = w->shift};
        taut_expression_rewrite(&fixed, e, &term, 1, coordinate_of, &p->point);
        sign = taut_term_sign(w->kernel, &fixed, term);
        taut_expression_clear(&fixed);
    } else if (has_solution(w, p)) {
        sign = taut_solution_sign(w->kernel, p->solution, e, term);
    }
    return sign != TAUT_UNKNOWN_SIGN ? sign : taut_tile_fail(w, "the zero test gives no sign");
}

bool taut_point_is_clear_of(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int across,
                            int level)
{
    int used = w->pool.used;
    taut_source_model s;
    set_source(&s, w, p, level);
    bool is_clear =
        taut_model_sign(taut_curve_value(&s, curve, across)) || !taut_curve_may_hold(&s, curve);
    w->pool.used = used;
    return is_clear;
}

bool taut_point_is_on(taut_tile *w, taut_plane_point *p, taut_event_curve *curve, int across)
{
    const taut_incidence *known = taut_find_incidence(p, curve, across);
    if (known)
        return known->is_on;
    if (p->is_rational && curve->shape == TAUT_LINE)
        return taut_orient(w->kernel, curve->ends, curve->ends + 1, &p->point) == 0 &&
               taut_add_incidence(p, curve, 0, true);
    if (taut_point_is_clear_of(w, p, curve, across, w->first_level))
        return false;
    for (int level = w->first_level; !taut_tile_is_over(w);
         level = FLINT_MIN(level + 2, w->sure_level)) {
        if (level > w->first_level && taut_point_is_clear_of(w, p, curve, across, level))
            return taut_add_incidence(p, curve, across, false)->is_on;
        if (across == 0 && taut_is_implied(w, p, curve, level, NULL, NULL))
            return taut_add_incidence(p, curve, 0, true)->is_true = true;
        if (level == w->sure_level)
            break;
    }
    int term = taut_curve_function(curve, across);
    bool is_on = !taut_tile_is_over(w) && taut_sign_at_point(w, p, &curve->formula.e, term) == 0;
    return taut_add_incidence(p, curve, across, is_on && !taut_tile_is_over(w))->is_on;
}

/* ---- Targets ---- */

bool taut_paths_tie_at(taut_tile *w, taut_plane_point *p, taut_event_curve *curve,
                       const taut_point *t, int level)
{
    const taut_certificate *c = curve->name.certificate;
    if (taut_is_implied(w, p, curve, level, NULL, t))
        return true;
    bool ties =
        level >= w->sure_level &&
        (curve->variables == 4 || taut_orient(w->kernel, curve->ends, curve->ends + 1, t) == 0);
    taut_expression e = {.shift = w->shift};
    int first = -1;
    for (int i = 0; ties && i < curve->variables; i++) {
        int length = taut_term_add(
            &e,
            taut_term_source_distance(&e, taut_vertex_point(w->domain, c->condition.anchors[i])),
            taut_term_distance(&e, taut_certificate_path_root(c, w->domain, i), t));
        first = i == 0 ? length : first;
        ties = i == 0 ||
               taut_sign_at_point(w, p, &e,
                                  taut_term_add(&e, taut_term_constant(&e, &c->constants[i - 1]),
                                                taut_term_subtract(&e, first, length))) == 0;
    }
    taut_expression_clear(&e);
    return ties;
}

/* The certificate is zero, so the squared ties have a solution: the planes' common point if D != 0.
 * If D = 0 and two planes meet the cone in finite points, the third passes through both of them. A
 * solution with positive last links is a true tie. */
static bool are_true(taut_tile *w, taut_plane_point *p, taut_incidence *it,
                     const taut_targets_found *found, int level)
{
    taut_event_curve *curve = it->curve;
    for (int i = 0; i < 2 * found->count; i++)
        if (!(taut_model_ball(found->at[i / 2][i % 2]).radius < 0x1p-20))
            return false;
    for (int i = 0; i < found->count; i++)
        if (found->at_root[i] >= 0 &&
            !taut_paths_tie_at(
                w, p, curve,
                taut_certificate_path_root(curve->name.certificate, w->domain, found->at_root[i]),
                level))
            return false;
    taut_certificate_form form = curve->name.certificate->form;
    return found->count == 0 || found->is_regular || (found->count == 1 && it->is_true) ||
           (found->count == 1 && found->at_root[0] >= 0) || form == TAUT_FORM_DEPENDENT ||
           form == TAUT_FORM_ALONG_LINE ||
           (found->is_quadratic && taut_point_is_on(w, p, curve, TAUT_DETERMINANT));
}

/* A hyperbola's quadratic equation is also zero on its other branch. */
static int count_on_hyperbola(taut_tile *w, taut_plane_point *p, taut_event_curve *curve)
{
    int count = -1;
    for (int level = w->first_level; count < 0 && taut_tile_allows(w, level); level++) {
        int used = w->pool.used;
        taut_source_model s;
        set_source(&s, w, p, level);
        int sign = taut_model_sign(
            taut_model_subtract(&s.in, taut_source_model_distance(&s, curve->anchors[1]),
                                taut_source_model_distance(&s, curve->anchors[0])));
        sign *= taut_model_sign(taut_formula_model(&s.in, &curve->formula, curve->difference));
        count = sign ? sign > 0 : -1;
        w->pool.used = used;
    }
    return count > 0;
}

int taut_count_branches(taut_tile *w, taut_plane_point *p, taut_event_curve *curve)
{
    taut_incidence *it = taut_add_incidence(p, curve, 0, true);
    if (it->targets != TAUT_TARGETS_UNKNOWN)
        return FLINT_MAX(it->targets, 0);
    if (curve->shape != TAUT_GENERAL_CURVE)
        return it->targets = curve->shape == TAUT_LINE || curve->equations[0] == curve->residual ||
                             it->is_true || count_on_hyperbola(w, p, curve);
    it->targets = TAUT_TARGETS_SOUGHT;
    for (int level = w->first_level; it->targets < 0 && taut_tile_allows(w, level); level++) {
        int used = w->pool.used;
        taut_source_model s;
        set_source(&s, w, p, level);
        taut_targets_found found = taut_find_targets(&s, curve);
        for (int i = 0; i < 2 * found.count; i++)
            taut_model_enclose(&it->at[i / 2][i % 2], found.at[i / 2][i % 2]);
        for (int i = 0; i < found.count; i++)
            it->at_root[i] = found.at_root[i];
        it->level = level;
        if (are_true(w, p, it, &found, level))
            it->targets = found.count;
        w->pool.used = used;
    }
    if (it->targets == 2 && taut_ball_box_overlaps(it->at[0], it->at[1], 2)) {
        for (int v = 0; v < 2; v++)
            arb_union(&it->at[0][v], &it->at[0][v], &it->at[1][v], taut_level_bits(it->level));
        it->targets = 1;
    }
    return FLINT_MAX(it->targets, 0);
}
