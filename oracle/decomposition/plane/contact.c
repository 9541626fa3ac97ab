/* The order of contact of two curves at a vertex.
 *
 * Take the other curve's function f(u) along the walk, on a disc whose centre is exactly the
 * vertex. If f is known to have a zero of order k there, then f / u^k has a model, and where that
 * is not zero, neither is f. While its constant term stays lost in rounding, the zero test is asked
 * about the k-th derivative of f along the curve, and k rises if that is zero. If the whole model
 * is lost, it is asked whether f is zero all along. So contacts of any order are decided.
 *
 * At an anchor, the distance from it is continued analytically from the side that is wanted. */
#include "oracle/decomposition/plane/walk.h"

#include "algebra/solver.h"

/* ---- Exact tests ---- */

static int copy_term(taut_expression *out, const taut_expression *e, int *copies, int term)
{
    const taut_term *own = &e->terms.at[term];
    if (copies[term] >= 0)
        return copies[term];
    if (own->kind < TAUT_TERM_SUM) {
        copies[term] = term;
        taut_expression_import(out, e, &copies[term], 1);
        return copies[term];
    }
    int a = copy_term(out, e, copies, own->a);
    return copies[term] = taut_term_operation(out, own->kind, a, copy_term(out, e, copies, own->b));
}

/* A function on a line, in the variable of that number for the line's parameter. The distance from
 * an anchor on the line is linear on the side of the vertex that the direction says. Sets the set
 * of those that are ahead. */
static int restrict_to_line(taut_expression *e, int *sides, taut_walk *walk, taut_plane_point *p,
                            const taut_walk_function *f, int direction, int variable)
{
    const taut_event_curve *line = walk->curve;
    int function = taut_curve_function(f->curve, f->across), axis = line->name.axis,
        *copies = taut_filled(f->curve->formula.e.terms.count, -1),
        slope = taut_term_rational(e, &line->name.slope), one = taut_term_integer(e, 1);
    copies[axis] = taut_term_variable(e, NULL, variable);
    copies[!axis] = taut_term_add(e, taut_term_multiply(e, slope, copies[axis]),
                                  taut_term_rational(e, &line->name.intercept));
    int stretch = taut_term_sqrt(e, taut_term_dot(e, one, one, slope, slope));
    *sides = 0;
    for (int i = 0; i < f->curve->anchor_count; i++) {
        const taut_point *anchor = taut_vertex_point(walk->w->domain, f->curve->anchors[i]);
        if (taut_orient(walk->w->kernel, line->ends, line->ends + 1, anchor) != 0)
            continue;
        int level = taut_term_coordinate(e, anchor, axis),
            side = taut_sign_at_point(
                walk->w, p, e, taut_term_subtract(e, taut_term_variable(e, NULL, axis), level)),
            step = taut_term_multiply(e, stretch, taut_term_subtract(e, copies[axis], level));
        side = side ? side : direction * walk->sense;
        copies[f->curve->distances[i]] = side > 0 ? step : taut_term_negate(e, step);
        *sides |= (side < 0) << i;
    }
    function = copy_term(e, &f->curve->formula.e, copies, function);
    free(copies);
    return function;
}

static bool is_zero_on_line(taut_walk *walk, taut_plane_point *p, const taut_walk_function *f,
                            int direction, bool may_prove)
{
    taut_tile *w = walk->w;
    taut_identity own = {walk->curve, f->curve, f->across, 0};
    taut_expression e = {.shift = w->shift};
    int term = restrict_to_line(&e, &own.sides, walk, p, f, direction, 0);
    bool is_zero = false;
    for (int i = 0; i < w->identities.count; i++) {
        const taut_identity *known = &w->identities.at[i];
        is_zero = is_zero || (known->line == own.line && known->curve == own.curve &&
                              known->across == own.across && known->sides == own.sides);
    }
    if (!is_zero && may_prove) {
        taut_function function;
        taut_function_init(&function, &e, term);
        if ((is_zero = taut_function_vanishes(w->kernel, &function)))
            TAUT_PUSH(&w->identities, own);
        taut_equations_clear(&function);
    }
    taut_expression_clear(&e);
    return is_zero;
}

/* The solver must find that the curve is a component of the two, in a small box round one of its
 * points. */
static bool is_zero_on_component(taut_walk *walk, const taut_walk_function *f,
                                 const taut_disc *disc, int direction, int level)
{
    taut_source_model s;
    taut_disc point;
    taut_disc_init(&point, NULL, TAUT_NO_RADIUS);
    taut_disc_at(point.centre, disc, (taut_ball){0.4142135 * direction, 0});
    arb_get_mid_arb(point.centre, point.centre);
    bool is_zero = taut_walk_source(&s, walk, &point, 1, level);
    arb_ptr box = _arb_vec_init(5);
    for (int v = 0; is_zero && v < walk->curve->variables; v++) {
        taut_model_enclose(box + v, s.at[v]);
        arb_add_error_2exp_si(box + v, disc->exponent - taut_level_bits(level) / 3);
    }
    taut_equations equations = {0};
    taut_solver_run run = {.effort = 1};
    taut_add_point_equations(&equations, (taut_event_curve *[]){walk->curve, f->curve}, f->across,
                             0);
    if (is_zero)
        taut_solve(&run, walk->w->kernel, &equations, box);
    is_zero = run.solution_boxes.count == 1 && run.solution_boxes.at[0].dimension == 1 &&
              run.undecided.count == 0;
    taut_solver_run_clear(&run);
    taut_equations_clear(&equations);
    _arb_vec_clear(box, 5);
    arb_clear(point.centre);
    return is_zero;
}

static bool is_anchor(const taut_event_curve *curve, int vertex)
{
    for (int i = 0; i < curve->anchor_count; i++)
        if (curve->anchors[i] == vertex)
            return true;
    return false;
}

/* Whether the gradient of the walk's own function is not zero there. */
static bool is_regular_at(taut_walk *walk, taut_plane_point *p, int level)
{
    taut_source_model s;
    taut_model slope;
    taut_point_source(&s, walk->w, p, level, NULL, 0);
    int function = taut_curve_function(walk->curve, 0);
    taut_evaluation it = taut_evaluation_begin(&s.in, &walk->curve->formula, s.at);
    bool is_regular = false;
    for (int v = 0; v < 2; v++) {
        taut_evaluation_slopes(&slope, &it, &function, 1, v);
        is_regular = is_regular || taut_model_sign(slope);
    }
    taut_evaluation_end(&it);
    return is_regular;
}

/* Whether all partial derivatives of a function up to an order are zero there. */
static bool is_flat_at(taut_tile *w, taut_plane_point *p, const taut_walk_function *f, int order)
{
    taut_expression e = {.shift = w->shift};
    int function = taut_curve_function(f->curve, f->across);
    taut_expression_import(&e, &f->curve->formula.e, &function, 1);
    bool is_flat = true;
    for (int k = 1; is_flat && k <= order; k++) {
        for (int along_x = 0; is_flat && along_x <= k; along_x++) {
            int term = function;
            for (int i = 0; i < k; i++)
                term = taut_term_derivative(&e, &(int){taut_term_variable(&e, NULL, i < along_x)},
                                            2, term);
            is_flat = taut_sign_at_point(w, p, &e, term) == 0;
        }
    }
    taut_expression_clear(&e);
    return is_flat;
}

/* Whether the derivative of that order along the curve is proved zero, given that the lower ones
 * are. */
static bool is_derivative_zero(taut_walk *walk, const taut_walk_place *place,
                               const taut_walk_function *f, int direction, int order, int level)
{
    taut_plane_point *p = place->vertex;
    if (order == 1 && !is_anchor(f->curve, p->name.vertex) &&
        taut_is_stationary(walk->w, p, walk->curve, place->target))
        return true;
    const taut_singularity *singularity =
        walk->curve->shape == TAUT_GENERAL_CURVE
            ? taut_find_singularity(walk->w, p, walk->curve, place->target)
            : NULL;
    taut_expression e = {.shift = walk->w->shift};
    int term = -1, path = -1, sides;
    if (walk->curve->shape == TAUT_LINE) {
        term = restrict_to_line(&e, &sides, walk, p, f, direction, walk->curve->name.axis);
        path = taut_term_variable(&e, NULL, !walk->curve->name.axis);
    } else if (!is_anchor(f->curve, p->name.vertex) && is_regular_at(walk, p, level)) {
        term = taut_curve_function(f->curve, f->across);
        path = taut_curve_function(walk->curve, 0);
        taut_expression_import(&e, &f->curve->formula.e, &term, 1);
        taut_expression_import(&e, &walk->curve->formula.e, &path, 1);
    } else if (!is_anchor(f->curve, p->name.vertex) && order == 1 && singularity &&
               (path = taut_stationary_difference(&e, singularity)) >= 0) {
        term = taut_curve_function(f->curve, f->across);
        taut_expression_import(&e, &f->curve->formula.e, &term, 1);
    }
    for (int i = 0; term >= 0 && i < order; i++)
        term = taut_term_derivative(&e, &path, 2, term);
    bool is_zero = term >= 0 && ((p->curves[0] == walk->curve && p->curves[1] == f->curve &&
                                  p->name.across == f->across && p->name.along == order) ||
                                 taut_sign_at_point(walk->w, p, &e, term) == 0);
    taut_expression_clear(&e);
    return is_zero ||
           (term < 0 && !is_anchor(f->curve, p->name.vertex) && is_flat_at(walk->w, p, f, order));
}

/* ---- The order ---- */

enum { FIRST_HALVINGS = 4 };

typedef struct {
    taut_walk *walk;
    taut_walk_place *place;
    const taut_walk_function *f;
    int direction, level;
    taut_disc disc;
    int order;  /* that is proved */
    int tested; /* the highest order of a derivative that went to the zero test */
    bool has_tested_all;
} contact;

static taut_model quotient(contact *it, taut_source_model *s)
{
    taut_walk_narrow(it->walk, it->place, it->level);
    arb_set(it->disc.centre, it->place->at);
    if (!taut_walk_source(s, it->walk, &it->disc, it->direction, it->level))
        return taut_model_of_ball(&s->in, (taut_ball){0, INFINITY});
    s->start = it->place->vertex->name.vertex;
    taut_model a = taut_curve_value(s, it->f->curve, it->f->across);
    for (int i = 0; i < it->order; i++)
        a = taut_model_over_u(&s->in, a);
    return a;
}

/* About log2 of the sizes of a model's constant term, its polynomial and its error; and of the
 * error that it would have on no disc. */
enum { CONSTANT, NORM, ERROR, ROUNDING, SIZES };

static void measure(slong sizes[SIZES], contact *it, taut_model a)
{
    taut_source_model s;
    taut_disc centre;
    taut_disc_init(&centre, it->disc.centre, TAUT_NO_RADIUS);
    mag_t size;
    mag_init(size);
    for (int i = 0; i < SIZES; i++) {
        if (i == CONSTANT) {
            arb_t constant;
            arb_init(constant);
            taut_model_coefficient(constant, a, 0);
            arb_get_mag(size, constant);
            arb_clear(constant);
        } else {
            (i == NORM ? taut_model_norm : taut_model_error)(
                size,
                i == ROUNDING ? taut_walk_value(&s, it->walk, it->f, &centre, 1, it->level) : a);
        }
        sizes[i] = mag_is_zero(size) ? INT_MIN : mag_is_inf(size) ? INT_MAX : MAG_EXP(size);
    }
    mag_clear(size);
    arb_clear(centre.centre);
}

static bool is_zero_all_along(contact *it)
{
    taut_walk *walk = it->walk;
    const taut_walk_function *f = it->f;
    taut_plane_point *p = it->place->vertex;
    bool may_prove = it->level >= walk->w->sure_level && !it->has_tested_all;
    it->has_tested_all = it->has_tested_all || may_prove;
    if (f->curve->shape != TAUT_GENERAL_CURVE && walk->curve->shape != TAUT_GENERAL_CURVE)
        return false;
    if (walk->curve->shape == TAUT_LINE && is_zero_on_line(walk, p, f, it->direction, may_prove))
        return true;
    if (f->across == 0 && taut_count_branches(walk->w, p, walk->curve) == 1 &&
        taut_is_implied(walk->w, p, f->curve, it->level, walk->curve, NULL))
        return true;
    return may_prove && walk->curve->shape != TAUT_LINE &&
           is_zero_on_component(walk, f, &it->disc, it->direction, it->level);
}

/* For a quotient that may be zero. Returns false if the function is zero all along. */
static bool improve(contact *it, taut_model a)
{
    enum { CLEAR = 3, NEAR_ROUNDING = 10, STEP = 3 };
    taut_tile *w = it->walk->w;
    slong sizes[SIZES];
    measure(sizes, it, a);
    bool is_too_small =
        it->disc.exponent < taut_walk_chart(it->walk)->disc.exponent - taut_level_bits(it->level);
    if (sizes[CONSTANT] >= sizes[ERROR] + CLEAR) {
        it->disc.exponent -= FLINT_MAX(FLINT_MIN(sizes[NORM] - sizes[CONSTANT], 64) / 2, 1);
    } else if (sizes[ERROR] > sizes[ROUNDING] + it->order + NEAR_ROUNDING && !is_too_small) {
        it->disc.exponent -= STEP;
    } else if (sizes[NORM] < sizes[ERROR] + CLEAR && sizes[ERROR] != INT_MAX &&
               is_zero_all_along(it)) {
        return false;
    } else if (it->level >= w->sure_level && it->tested < it->order) {
        it->tested = it->order;
        if (is_derivative_zero(it->walk, it->place, it->f, it->direction, it->order, it->level)) {
            it->order++;
            it->disc.exponent = taut_walk_chart(it->walk)->disc.exponent - FIRST_HALVINGS;
        }
    } else {
        it->level++;
    }
    return true;
}

int taut_walk_contact(arf_t clear, taut_walk *walk, taut_walk_place *place,
                      const taut_walk_function *f, int direction)
{
    taut_tile *w = walk->w;
    contact it = {.walk = walk,
                  .place = place,
                  .f = f,
                  .direction = direction,
                  .level = w->first_level,
                  .order = 1};
    taut_disc_init(&it.disc, NULL, taut_walk_chart(walk)->disc.exponent - FIRST_HALVINGS);
    int sign = 0;
    bool had_failed = w->has_failed;
    for (bool is_open = true; is_open && taut_tile_allows(w, it.level);) {
        int used = w->pool.used;
        taut_source_model s;
        taut_model a = quotient(&it, &s);
        sign = mag_cmp_2exp_si(arb_radref(it.disc.centre), it.disc.exponent - 2) < 0
                   ? taut_model_sign(a)
                   : 0;
        is_open = !sign && improve(&it, a);
        w->pool.used = used;
    }
    if (w->has_failed && !had_failed)
        _arb_vec_set(w->place, place->vertex->name.box, 2);
    taut_disc_at(it.disc.centre, &it.disc, (taut_ball){0.5 * direction, 0});
    if (sign)
        arf_set(clear, arb_midref(it.disc.centre));
    arb_clear(it.disc.centre);
    return sign;
}

/* ---- A vertex where curves only touch ---- */

/* A zero of multiplicity k + 1 is a simple one of the k-th derivative, and a disc round it is lost
 * in rounding from the (k + 1)-th root of that on. */
taut_plane_point *taut_walk_touching_point(taut_walk *walk, const taut_walk_function *f,
                                           const taut_disc *disc, int level)
{
    slong bits = taut_level_bits(level),
          depth = taut_walk_chart(walk)->disc.exponent - disc->exponent;
    taut_source_model s;
    taut_disc centre;
    taut_disc_init(&centre, disc->centre, TAUT_NO_RADIUS);
    bool has_source = taut_walk_source(&s, walk, &centre, 1, level);
    arb_clear(centre.centre);
    taut_plane_point *p = NULL;
    for (int along = 1; !p && has_source && along <= bits / depth && !taut_tile_is_over(walk->w);
         along++)
        p = taut_plane_point_near(&s, (taut_event_curve *[]){walk->curve, f->curve}, f->across,
                                  along, bits);
    return p;
}
