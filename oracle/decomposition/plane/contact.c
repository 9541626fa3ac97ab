#include "oracle/decomposition/plane/contact.h"

#include "algebra/solver.h"
#include "oracle/decomposition/plane/along.h"

enum { NEWTON_STEPS = 12, WIDENINGS = 6, HIGHEST_CONTACT = 4, CONTACT_EFFORT = 200 };

static taut_ball cross_of(const taut_model *a, const taut_model *b)
{
    return taut_ball_subtract(taut_ball_multiply(a->slopes[0], b->slopes[1]),
                              taut_ball_multiply(a->slopes[1], b->slopes[0]));
}

static taut_model combine(const taut_model *a, taut_ball of_a, const taut_model *b, taut_ball of_b)
{
    taut_model sum = {.middle = taut_ball_add(taut_ball_multiply(a->middle, of_a),
                                              taut_ball_multiply(b->middle, of_b))};
    for (int v = 0; v < 2; v++)
        sum.slopes[v] = taut_ball_add(taut_ball_multiply(a->slopes[v], of_a),
                                      taut_ball_multiply(b->slopes[v], of_b));
    return sum;
}

/* Whether a combination that is flat along an axis, or along one gradient, has no zero. */
static bool are_apart(const taut_model *a, const taut_model *b, const taut_area *area)
{
    const double motions[3][2] = {{1, 0}, {0, 1}, {b->slopes[0].middle, b->slopes[1].middle}};
    for (int i = 0; i < 3; i++) {
        const double *m = motions[i];
        taut_model sum =
            combine(a, (taut_ball){b->slopes[0].middle * m[0] + b->slopes[1].middle * m[1], 0}, b,
                    (taut_ball){-a->slopes[0].middle * m[0] - a->slopes[1].middle * m[1], 0});
        taut_model_finish(&sum, area);
        if (taut_ball_sign(sum.value))
            return true;
    }
    return false;
}

/* Whether one of two paths of a tie is as much longer up to its root as that root is nearer, on the
 * curve of a tie at a fixed point. */
static bool is_shortcut(const taut_chart *chart, taut_kernel *kernel, const taut_certificate *tie,
                        int i, int j, const taut_certificate *fixed)
{
    const int *own = tie->condition.anchors, *other = fixed->condition.anchors;
    if (own[i] != other[0] || own[j] != other[1])
        return false;
    taut_sqrt_sum lead = {0};
    fmpq unit = {1, 1};
    taut_sqrt_sum_add(&lead, 1, &fixed->constants[0]);
    for (int k = 0; k < 2; k++)
        if (k ? j : i)
            taut_sqrt_sum_add(&lead, k ? -1 : 1, &tie->constants[(k ? j : i) - 1]);
    taut_rational_scale(&unit, 2, chart->shift);
    taut_sqrt_sum_scale(&lead, &unit);
    int sign = taut_sqrt_sum_sign(kernel, &lead);
    taut_add_distance(&lead, sign > 0 ? -1 : 1, taut_certificate_path_root(tie, chart->domain, i),
                      taut_certificate_path_root(tie, chart->domain, j));
    bool is_equal = taut_sqrt_sum_sign(kernel, &lead) == 0;
    fmpq_clear(&unit);
    taut_sqrt_sum_clear(&lead);
    return is_equal;
}

/* Where two routes to a vertex tie, one path through that vertex is never shorter than another that
 * passes it by. They tie only in line with their roots, so the tie's curve touches that of the
 * vertex. On that curve, the target's turn about those roots can stand in for the tie, and its zero
 * is of half the order. */
typedef struct {
    const taut_arc *tie, *fixed;
    const taut_point *roots[2];
    taut_ball weights[3]; /* of the meeting's terms in the turn */
    taut_model turn;
} cusp;

static bool set_turn(cusp *it, int shift, const taut_area *area)
{
    const taut_certificate *c = it->tie->guard.certificate;
    taut_model meeting[3];
    taut_ball from[2], to[2], place[2], offset = {0, 0};
    taut_locus_terms(meeting, it->tie->guard.locus, &c->tie_point, area);
    taut_place_of(from, it->roots[0], shift);
    taut_place_of(to, it->roots[1], shift);
    taut_place_of(place, &c->point, shift);
    const taut_ball normal[] = {taut_ball_subtract(from[1], to[1]),
                                taut_ball_subtract(to[0], from[0])};
    for (int v = 0; v < 2; v++)
        offset = taut_ball_add(
            offset, taut_ball_multiply(normal[v], taut_ball_subtract(place[v], from[v])));
    it->turn = combine(&meeting[0], normal[0], &meeting[1], normal[1]);
    it->turn = combine(&it->turn, (taut_ball){1, 0}, &meeting[2], offset);
    it->weights[0] = normal[0];
    it->weights[1] = normal[1];
    it->weights[2] = offset;
    return taut_ball_sign(meeting[2].value) != 0;
}

static int turn_term(taut_expression *e, const taut_domain *domain, const cusp *it,
                     const taut_point *s)
{
    const taut_certificate *c = it->tie->guard.certificate;
    int meeting[3] = {0}, x = taut_term_offset(e, it->roots[0], it->roots[1], TAUT_X),
        y = taut_term_offset(e, it->roots[0], it->roots[1], TAUT_Y);
    taut_locus_import(meeting, e, domain, it->tie->guard.locus, &c->tie_point, s);
    int offset =
        taut_term_multiply(e, meeting[2], taut_term_turn(e, it->roots[0], it->roots[1], &c->point));
    return taut_term_add(e, taut_term_minor(e, x, meeting[1], y, meeting[0]), offset);
}

static bool find_cusp(cusp *it, const taut_chart *chart, taut_kernel *kernel, const taut_arc *a,
                      const taut_arc *b, const taut_area *area)
{
    it->tie = a->guard.locus->kind == TAUT_LOCUS_GENERAL ? a : b;
    it->fixed = it->tie == a ? b : a;
    const taut_certificate *c = it->tie->guard.certificate;
    int paths =
        it->tie->guard.locus->kind == TAUT_LOCUS_GENERAL ? taut_condition_paths(&c->condition) : 0;
    for (int k = 0; k < paths * paths * it->fixed->count; k++) {
        int i = k % paths, j = k / paths % paths;
        if (!is_shortcut(chart, kernel, c, i, j, it->fixed->ties[k / paths / paths]))
            continue;
        it->roots[0] = taut_certificate_path_root(c, chart->domain, i);
        it->roots[1] = taut_certificate_path_root(c, chart->domain, j);
        return set_turn(it, chart->shift, area);
    }
    return false;
}

static taut_contact contact_of(const taut_model *a, const taut_model *b, const taut_area *area)
{
    return are_apart(a, b, area)            ? TAUT_CONTACT_NONE
           : taut_ball_sign(cross_of(a, b)) ? TAUT_CONTACT_CROSSING
                                            : TAUT_CONTACT_UNKNOWN;
}

taut_contact taut_arcs_contact(const taut_chart *chart, taut_kernel *kernel, const taut_arc *a,
                               const taut_arc *b, const taut_area *area)
{
    const taut_locus *p = a->guard.locus, *q = b->guard.locus;
    if (p->kind == TAUT_LOCUS_HYPERBOLA && q->kind == p->kind && p->anchors[0] == q->anchors[0] &&
        p->anchors[1] == q->anchors[1] &&
        (p->side * q->side < 0 || !taut_balls_meet(p->excess, q->excess)))
        return TAUT_CONTACT_NONE;
    taut_contact contact = contact_of(&a->model, &b->model, area);
    cusp it;
    if (contact != TAUT_CONTACT_UNKNOWN || !find_cusp(&it, chart, kernel, a, b, area))
        return contact;
    contact = contact_of(&it.turn, &it.fixed->model, area);
    return contact == TAUT_CONTACT_CROSSING ? TAUT_CONTACT_TOUCHING : contact;
}

taut_contact taut_arcs_contact_closely(const taut_chart *chart, taut_kernel *kernel,
                                       const taut_arc *a, const taut_arc *b, const taut_area *area)
{
    cusp it;
    bool is_cusp = find_cusp(&it, chart, kernel, a, b, area),
         is_swapped = a->guard.locus->kind > b->guard.locus->kind;
    const taut_locus *other = (is_swapped ? a : b)->guard.locus;
    taut_along along = {other, NULL, NULL};
    if (is_cusp)
        along =
            (taut_along){it.tie->guard.locus, &it.tie->guard.certificate->tie_point, it.weights};
    int zeros = taut_count_along((is_cusp      ? it.fixed
                                  : is_swapped ? b
                                               : a)
                                     ->guard.locus,
                                 &along, area);
    return zeros == 0   ? TAUT_CONTACT_NONE
           : zeros != 1 ? TAUT_CONTACT_UNKNOWN
           : is_cusp    ? TAUT_CONTACT_TOUCHING
                        : TAUT_CONTACT_CROSSING;
}

/* Holds all common zeros in an area, by Cramer's rule and the mean value theorem. */
static taut_area newton_step(const taut_arc *a, const taut_arc *b, const taut_area *area)
{
    taut_model p = taut_locus_model(a->guard.locus, area),
               q = taut_locus_model(b->guard.locus, area);
    taut_ball determinant = cross_of(&p, &q);
    taut_area next;
    for (int v = 0; v < 2; v++) {
        taut_ball step = taut_ball_subtract(taut_ball_multiply(p.middle, q.slopes[!v]),
                                            taut_ball_multiply(q.middle, p.slopes[!v]));
        next.at[v] = (v ? taut_ball_add : taut_ball_subtract)((taut_ball){area->at[v].middle, 0},
                                                              taut_ball_divide(step, determinant));
    }
    return next;
}

bool taut_arcs_cross(taut_area *place, const taut_arc *a, const taut_arc *b, const taut_area *area)
{
    taut_area guess = *area;
    double reach = 0;
    for (int step = 0; step < NEWTON_STEPS; step++) {
        taut_area point = taut_area_at(guess.at[0].middle, guess.at[1].middle);
        guess = newton_step(a, b, &point);
        reach = fmax(guess.at[0].radius, guess.at[1].radius);
        if (taut_balls_meet(point.at[0], guess.at[0]) && taut_balls_meet(point.at[1], guess.at[1]))
            break;
    }
    for (int round = 0; round < WIDENINGS; round++) {
        reach *= 8;
        guess.at[0].radius = guess.at[1].radius = reach;
        *place = newton_step(a, b, &guess);
        bool is_inside = true;
        for (int v = 0; v < 2; v++)
            is_inside = is_inside && taut_above(fabs(place->at[v].middle - guess.at[v].middle) +
                                                place->at[v].radius) < reach;
        if (is_inside)
            return true;
    }
    return false;
}

static void set_pair(taut_equations *equations, const taut_chart *chart, const taut_guard guards[2],
                     const cusp *instead)
{
    *equations = (taut_equations){.e = {.shift = chart->shift}, .variables = 2};
    taut_implicit_point s;
    taut_implicit_point_init(&s, &chart->plane, NULL, 0);
    for (int i = 0; i < 2; i++) {
        int term = instead && instead->tie->guard.locus == guards[i].locus
                       ? turn_term(&equations->e, chart->domain, instead, s.at)
                       : taut_guard_term(&equations->e, chart->domain, guards[i], s.at);
        TAUT_PUSH(&equations->terms, term);
    }
    taut_implicit_point_clear(&s);
}

/* The simpler comes first. */
static void set_arcs(taut_equations *equations, const taut_chart *chart, const taut_arc *a,
                     const taut_arc *b, const cusp *instead)
{
    bool is_swapped = a->guard.locus->kind > b->guard.locus->kind;
    set_pair(equations, chart,
             (taut_guard[]){(is_swapped ? b : a)->guard, (is_swapped ? a : b)->guard}, instead);
}

static void solve_in(taut_solver_run *found, taut_kernel *kernel, const taut_equations *equations,
                     const taut_area *area, double margin)
{
    arb_ptr box = _arb_vec_init(2);
    for (int v = 0; v < 2; v++) {
        arb_set_d(box + v, area->at[v].middle);
        mag_set_d(arb_radref(box + v), area->at[v].radius + margin);
    }
    taut_solve(found, kernel, equations, box);
    _arb_vec_clear(box, 2);
}

taut_solution *taut_arcs_meet(const taut_chart *chart, taut_kernel *kernel, const taut_arc *a,
                              const taut_arc *b, const taut_area *area)
{
    taut_equations equations;
    taut_solver_run found = {.effort = 1, .is_singular = true};
    cusp it;
    set_arcs(&equations, chart, a, b, find_cusp(&it, chart, kernel, a, b, area) ? &it : NULL);
    solve_in(&found, kernel, &equations, area, 0);
    taut_solution *root = NULL;
    if (found.solution_boxes.count == 1 && found.solution_boxes.at[0].dimension == 0) {
        root = found.solution_boxes.at[0].solution;
        found.solution_boxes.at[0].solution = NULL;
    }
    taut_solver_run_clear(&found);
    taut_equations_clear(&equations);
    return root;
}

typedef struct {
    const taut_chart *chart;
    const taut_point *point;
} substitution;

static int coordinate_term(taut_expression *e, const taut_term *variable, void *data)
{
    const substitution *it = data;
    return taut_term_offset(e, &it->chart->axes[0], it->point, (taut_axis)variable->a);
}

static int sign_at(const taut_chart *chart, taut_kernel *kernel, const taut_equations *equations,
                   const taut_point *point)
{
    taut_expression e = {.shift = chart->shift};
    int term = equations->terms.at[1];
    uint64_t doubts = kernel->unproved_signs;
    taut_expression_rewrite(&e, &equations->e, &term, 1, coordinate_term,
                            &(substitution){chart, point});
    int sign = taut_term_sign(kernel, &e, term);
    sign = kernel->unproved_signs == doubts ? sign : TAUT_UNKNOWN_SIGN;
    kernel->unproved_signs = doubts;
    taut_expression_clear(&e);
    return sign;
}

/* Along the first arc, the second's function has no more zeros than the order of a derivative that
 * is never zero. */
static bool touch_by_rolle(const taut_chart *chart, taut_kernel *kernel, const taut_arc *a,
                           const taut_arc *b, const cusp *instead, const taut_area *area,
                           const taut_point *point)
{
    taut_equations pair;
    set_arcs(&pair, chart, a, b, instead);
    int sign = 0;
    for (int order = 1; sign == 0 && order <= HIGHEST_CONTACT; order++) {
        pair.terms.at[1] = taut_term_derivative(&pair.e, pair.terms.at, 2, pair.terms.at[1]);
        sign = sign_at(chart, kernel, &pair, point);
    }
    taut_solver_run found = {.effort = CONTACT_EFFORT};
    if (abs(sign) == 1)
        solve_in(&found, kernel, &pair, area, 0);
    bool touch = abs(sign) == 1 && found.solution_boxes.count + found.undecided.count == 0;
    taut_solver_run_clear(&found);
    taut_equations_clear(&pair);
    return touch;
}

/* A turn says nothing if its target always lies in line with the roots. */
bool taut_arcs_touch(const taut_chart *chart, taut_kernel *kernel, const taut_arc *a,
                     const taut_arc *b, const taut_area *area, const taut_point *point)
{
    cusp it;
    return (find_cusp(&it, chart, kernel, a, b, area) &&
            touch_by_rolle(chart, kernel, a, b, &it, area, point)) ||
           touch_by_rolle(chart, kernel, a, b, NULL, area, point);
}

/* The area has a zero of each, so a sheet that covers it is both. */
static bool prove_one(const taut_chart *chart, taut_context *context, const taut_guard guards[2],
                      const taut_area *area)
{
    taut_equations equations;
    taut_solver_run found = {.effort = 1};
    set_pair(&equations, chart, guards, NULL);
    solve_in(&found, &context->kernel, &equations, area, 0x1p-40);
    bool are_one = found.solution_boxes.count == 1 && found.solution_boxes.at[0].dimension == 1;
    taut_solver_run_clear(&found);
    taut_equations_clear(&equations);
    return are_one && taut_guard_is_alone(guards[0], area) && taut_guard_is_alone(guards[1], area);
}

/* A function that is zero on a piece of a line or a hyperbola is so on all of it, up to where that
 * passes through one of its anchors. */
static bool carries_over(const taut_merger *known, const taut_area *area)
{
    const taut_locus *simple = known->loci[0], *other = known->loci[1];
    if (simple->kind == TAUT_LOCUS_GENERAL)
        return false;
    for (int i = 0; i < other->count; i++) {
        const taut_area anchor = {{other->points[i][0], other->points[i][1]}};
        taut_ball turn = {0, 0};
        for (int v = 0; v < 2; v++)
            turn = taut_ball_add(
                turn, taut_ball_multiply(taut_ball_subtract(area->at[v], anchor.at[v]),
                                         taut_ball_subtract(known->area.at[v], anchor.at[v])));
        if (!taut_ball_sign(taut_locus_model(simple, &anchor).value) &&
            (simple->kind != TAUT_LOCUS_LINE || taut_ball_sign(turn) <= 0))
            return false;
    }
    return true;
}

bool taut_guards_are_one(taut_chart *chart, taut_context *context, taut_guard a, taut_guard b,
                         const taut_area *area)
{
    if (a.locus->kind > b.locus->kind)
        return taut_guards_are_one(chart, context, b, a, area);
    a.locus = a.locus->whole;
    if (b.locus->kind != TAUT_LOCUS_GENERAL)
        return false;
    bool are_one = false;
    pthread_mutex_lock(&chart->lock);
    for (int i = 0; !are_one && i < chart->mergers.count; i++) {
        const taut_merger *known = &chart->mergers.at[i];
        are_one =
            known->loci[0] == a.locus && known->loci[1] == b.locus && carries_over(known, area);
    }
    pthread_mutex_unlock(&chart->lock);
    if (are_one || !prove_one(chart, context, (taut_guard[]){a, b}, area))
        return are_one;
    pthread_mutex_lock(&chart->lock);
    TAUT_PUSH(&chart->mergers, (taut_merger){{a.locus, b.locus}, *area});
    pthread_mutex_unlock(&chart->lock);
    return true;
}
