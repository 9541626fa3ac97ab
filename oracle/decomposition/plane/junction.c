/* Ties that meet at one source mostly do so at one target, and then some follow from the others.
 * That is plain to see in the paths' lengths, and hidden in the certificates. So each tie gets its
 * target back, and those that seem to have one target are given the same. */
#include "oracle/decomposition/plane/junction.h"

#include "algebra/solver.h"
#include "oracle/decomposition/plane/meeting.h"

#define SAME_TARGET 0x1p-26
#define MARGIN 0x1p-50

enum { MOST_TARGETS = 8, EFFORT = 12, INTERVAL_ROOM = 1 << 12 };

typedef struct {
    taut_ball at[2];
    taut_implicit_point end;
} target;

typedef struct {
    taut_junction *junction;
    const taut_chart *chart;
    taut_kernel *kernel;
    taut_equations equations;
    arb_ptr box;
    taut_implicit_point s;
    int count;
    target targets[MOST_TARGETS];
} builder;

static taut_point *add_point(taut_junction *junction)
{
    TAUT_PUSH(&junction->points, TAUT_NEW(taut_point, 1));
    taut_point_init(TAUT_LAST(&junction->points));
    return TAUT_LAST(&junction->points);
}

static void add_variable(builder *b, double middle, double radius)
{
    arb_ptr ball = b->box + b->equations.variables++;
    arb_set_d(ball, middle);
    mag_set_d(arb_radref(ball), radius);
}

static const taut_point *line_end(const builder *b, const taut_certificate *c, int end)
{
    return taut_vertex_point(b->chart->domain, c->condition.lines[0][end]);
}

static double share_of(const taut_point *const line[2], int axis, double coordinate)
{
    return axis ? (coordinate - line[0]->y) / (line[1]->y - line[0]->y)
                : (coordinate - line[0]->x) / (line[1]->x - line[0]->x);
}

/* Puts an end in the middle of a stretch of a line. Its distances from the vertices on that line
 * are linear if the stretch holds none of them. */
static void place_on_line(taut_implicit_point *end, builder *b, const taut_point *const line[2],
                          const taut_ball at[2])
{
    const taut_domain *domain = b->chart->domain;
    int axis = fabs(line[1]->y - line[0]->y) > fabs(line[1]->x - line[0]->x),
        shift = b->chart->shift;
    double share = share_of(line, axis, ldexp(at[axis].middle, shift)), step = 1;
    double error = fabs(
        share_of(line, axis, ldexp(at[axis].middle + at[axis].radius + MARGIN, shift)) - share);
    for (int v = 0; v < taut_vertex_count(domain); v++) {
        const taut_point *vertex = taut_vertex_point(domain, v);
        double gap = fabs(share_of(line, axis, axis ? vertex->y : vertex->x) - share);
        if (gap < 2 * step && gap > INTERVAL_ROOM * error &&
            taut_orient(b->kernel, line[0], line[1], vertex) == 0)
            step = ldexp(1, ilogb(gap) - 1);
    }
    double start = (round(share / step) - 1) * step;
    taut_simplex_param interval = {1, {NULL}, false};
    fmpq place = {0, 1};
    for (int i = 0; i < 2; i++) {
        taut_point *corner = add_point(b->junction);
        taut_rational_set_double(&place, start + 2 * step * i);
        taut_point_set_in_simplex(corner, &(taut_simplex_param){1, {line[0], line[1]}, false},
                                  &place);
        interval.corners[i] = corner;
    }
    fmpq_clear(&place);
    taut_implicit_point_init(end, &interval, NULL, b->equations.variables);
    add_variable(b, (share - start) / (2 * step), error / (2 * step));
}

static void place_in_plane(taut_implicit_point *end, builder *b, const taut_ball at[2])
{
    taut_implicit_point_init(end, &b->chart->plane, NULL, b->equations.variables);
    for (int v = 0; v < 2; v++)
        add_variable(b, at[v].middle, at[v].radius + MARGIN);
}

/* NULL if the tie's planes do not meet in one point, or there are too many. */
static const taut_point *target_of(builder *b, const taut_certificate *c, const taut_ball at[2])
{
    if (!(at[0].radius < SAME_TARGET && at[1].radius < SAME_TARGET))
        return NULL;
    for (int i = 0; i < b->count; i++)
        if (taut_balls_meet(b->targets[i].at[0], at[0]) &&
            taut_balls_meet(b->targets[i].at[1], at[1]) &&
            (c->tie_point.terms.count > 0 || taut_point_equal(b->targets[i].end.at, &c->point)))
            return b->targets[i].end.at;
    if (b->count == MOST_TARGETS)
        return NULL;
    target *t = &b->targets[b->count++];
    t->at[0] = at[0];
    t->at[1] = at[1];
    if (c->tie_point.terms.count == 0) {
        taut_implicit_point_init(&t->end, &(taut_simplex_param){.corners = {&c->point}}, NULL, 0);
    } else if (c->condition.lines[0][0] >= 0) {
        place_on_line(&t->end, b, (const taut_point *[]){line_end(b, c, 0), line_end(b, c, 1)}, at);
    } else {
        place_in_plane(&t->end, b, at);
    }
    return t->end.at;
}

static void add_tie(builder *b, const taut_certificate *c, const taut_point *t, unsigned negatives)
{
    const taut_domain *domain = b->chart->domain;
    taut_path_function paths[4] = {{0}};
    int count = taut_condition_paths(&c->condition);
    for (int i = 0; i < count; i++)
        taut_certificate_path(&paths[i], c, domain, i);
    int first = b->equations.terms.count;
    taut_expression *e = &b->equations.e;
    taut_equations_add_ties(&b->equations, b->kernel, b->s.at, t, paths, count);
    for (int i = 0; i < count; i++) {
        int link = negatives >> i & 1
                       ? taut_term_distance_from_anchor(e, b->kernel, paths[i].last, t)
                       : -1;
        for (int k = 1; link >= 0 && k < count; k++) {
            int *term = &b->equations.terms.at[first + k - 1];
            if (i == 0 || i == k)
                *term = (i ? taut_term_subtract : taut_term_add)(e, *term,
                                                                 taut_term_add(e, link, link));
        }
        taut_sqrt_sum_clear(&paths[i].middle);
    }
    if (count != 3)
        return;
    const taut_point *from = line_end(b, c, 0), *to = line_end(b, c, 1);
    const taut_simplex_param *param =
        t->implicit ? &t->implicit->param : &(taut_simplex_param){.corners = {t}};
    bool is_on_line = param->dimension < 2;
    for (int i = 0; is_on_line && i <= param->dimension; i++)
        is_on_line = taut_orient(b->kernel, from, to, param->corners[i]) == 0;
    if (!is_on_line) {
        int turn = taut_term_turn(&b->equations.e, from, to, t);
        TAUT_PUSH(&b->equations.terms, turn);
    }
}

static int paths_of(taut_guard guard)
{
    return guard.locus->kind == TAUT_LOCUS_LINE
               ? 0
               : taut_condition_paths(&guard.certificate->condition);
}

/* Whether it has added equations in the paths' lengths from which the certificate's follows. */
static bool try_tie(builder *b, taut_guard guard)
{
    const taut_certificate *c = guard.certificate;
    taut_ball variables[3] = {{0}};
    taut_locus_variables(variables, guard.locus, &b->junction->place);
    taut_meeting meeting = taut_meeting_of(b->chart->domain, c, variables);
    int paths = paths_of(guard), variables_before = b->equations.variables,
        targets_before = b->count;
    unsigned negatives = 0;
    while (negatives < 1U << paths && !taut_meeting_may_tie(&meeting, paths, negatives))
        negatives++;
    const taut_point *t = negatives < 1U << paths ? target_of(b, c, meeting.at) : NULL;
    for (int i = 0; t && i < paths; i++)
        if (meeting.signs[i] == TAUT_UNKNOWN_SIGN &&
            (t->implicit ||
             !taut_point_equal(t, taut_certificate_path_root(c, b->chart->domain, i))))
            t = NULL;
    if (t) {
        add_tie(b, c, t, negatives);
        return true;
    }
    while (b->count > targets_before)
        taut_implicit_point_clear(&b->targets[--b->count].end);
    b->equations.variables = variables_before;
    return false;
}

/* The targets that are most bound come first. Two loci alone need no targets. */
static void add_equations(builder *b, const taut_guard *guards, int count)
{
    for (int k = 2 * count; k < 5 * count; k++) {
        taut_guard guard = guards[k % count];
        if (paths_of(guard) != k / count ||
            ((count > 2 || paths_of(guard) == 2) && try_tie(b, guard)))
            continue;
        int term = taut_guard_term(&b->equations.e, b->chart->domain, guard, b->s.at);
        TAUT_PUSH(&b->equations.terms, term);
    }
}

static taut_solution *solve(builder *b)
{
    taut_equations *equations = &b->equations;
    if (equations->terms.count == equations->variables) {
        taut_solution *root =
            taut_solution_new(&equations->e, equations->terms.at, equations->variables, b->box);
        if (root)
            return root;
    }
    taut_solver_run found = {.effort = EFFORT};
    taut_solve(&found, b->kernel, equations, b->box);
    taut_solution *root = NULL;
    if (found.solution_boxes.count == 1 && found.solution_boxes.at[0].dimension == 0) {
        root = found.solution_boxes.at[0].solution;
        found.solution_boxes.at[0].solution = NULL;
    }
    taut_solver_run_clear(&found);
    return root;
}

static bool find_root(taut_junction *junction, const taut_chart *chart, taut_kernel *kernel,
                      const taut_guard *guards, int count)
{
    builder b = {.junction = junction,
                 .chart = chart,
                 .kernel = kernel,
                 .equations = {.e = {.shift = chart->shift}},
                 .box = _arb_vec_init(TAUT_MOST_VARIABLES)};
    const taut_point *line = NULL;
    for (int i = 0; i < count; i++)
        line = guards[i].locus->kind == TAUT_LOCUS_LINE ? guards[i].locus->ends : line;
    if (line)
        place_on_line(&b.s, &b, (const taut_point *[]){&line[0], &line[1]}, junction->place.at);
    else
        place_in_plane(&b.s, &b, junction->place.at);
    taut_simplex_param param = b.s.implicit.param;
    add_equations(&b, guards, count);
    junction->solution = solve(&b);
    taut_equations_clear(&b.equations);
    for (int i = 0; i < b.count; i++)
        taut_implicit_point_clear(&b.targets[i].end);
    taut_implicit_point_clear(&b.s);
    _arb_vec_clear(b.box, TAUT_MOST_VARIABLES);
    if (!junction->solution)
        return false;
    taut_implicit_point_clear(&junction->s);
    taut_implicit_point_init(&junction->s, &param, &junction->solution->assignment, 0);
    taut_place_of(junction->place.at, junction->s.at, chart->shift);
    return true;
}

static int sign_of_term(const taut_chart *chart, taut_kernel *kernel, taut_guard guard,
                        const taut_point *point)
{
    taut_expression e = {.shift = chart->shift};
    int sign = taut_term_sign(kernel, &e, taut_guard_term(&e, chart->domain, guard, point));
    taut_expression_clear(&e);
    return sign;
}

int taut_guard_sign(const taut_chart *chart, taut_kernel *kernel, taut_guard guard,
                    const taut_point *point)
{
    const taut_locus *locus = guard.locus;
    taut_area area;
    taut_place_of(area.at, point, chart->shift);
    int sign = taut_ball_sign(taut_locus_model(locus, &area).value);
    if (sign != 0 || locus->kind != TAUT_LOCUS_HYPERBOLA)
        return sign ? sign : sign_of_term(chart, kernel, guard, point);
    if (locus->side) {
        int sense = locus->hairpin.sense;
        int side = taut_orient(kernel, taut_vertex_point(chart->domain, locus->anchors[sense > 0]),
                               taut_vertex_point(chart->domain, locus->anchors[sense < 0]), point);
        return side != locus->side
                   ? sense
                   : taut_guard_sign(chart, kernel, (taut_guard){locus->whole, guard.certificate},
                                     point);
    }
    if (taut_guard_is_alone(guard, &area) && sign_of_term(chart, kernel, guard, point) == 0)
        return 0;
    taut_chart *shared = (taut_chart *)chart;
    pthread_mutex_lock(&shared->lock);
    taut_expression e = {.shift = chart->shift};
    int excess = taut_term_subtract(
        &e, taut_term_distance(&e, taut_vertex_point(chart->domain, locus->anchors[1]), point),
        taut_term_distance(&e, taut_vertex_point(chart->domain, locus->anchors[0]), point));
    int own = taut_zero_term(&e, kernel, chart->excesses.at[locus->number]);
    sign = taut_term_sign(kernel, &e, taut_term_subtract(&e, excess, own));
    taut_expression_clear(&e);
    pthread_mutex_unlock(&shared->lock);
    return sign;
}

static bool find_rational(taut_junction *junction, const taut_guard *guards, int count)
{
    const taut_point *first = NULL;
    for (int i = 0; i < count; i++) {
        const taut_point *ends = guards[i].locus->ends;
        if (guards[i].locus->kind != TAUT_LOCUS_LINE)
            continue;
        if (first && taut_cross(&(taut_kernel){.filters = true}, &first[0], &first[1], &ends[0],
                                &ends[1]) != 0) {
            taut_point_set_crossing(&junction->s.point, &first[0], &first[1], &ends[0], &ends[1]);
            return true;
        }
        first = ends;
    }
    return false;
}

/* Whether a zero of its term in a narrow place is on the locus itself. */
static bool holds_alone(taut_guard guard, const taut_area *place)
{
    return taut_guard_is_alone(guard, place) &&
           (!guard.locus->side || taut_locus_arm_at(guard.locus->whole, place) == guard.locus);
}

static taut_junction *keep_if_proved(taut_junction *junction, bool is_proved, taut_kernel *kernel,
                                     uint64_t doubts)
{
    is_proved = is_proved && kernel->unproved_signs == doubts;
    kernel->unproved_signs = doubts;
    if (is_proved)
        return junction;
    taut_junction_free(junction);
    return NULL;
}

taut_junction *taut_junction_new(const taut_chart *chart, taut_context *context,
                                 const taut_guard *guards, int count, const taut_area *place)
{
    taut_kernel *kernel = &context->kernel;
    taut_junction *junction = TAUT_NEW(taut_junction, 1);
    junction->place = *place;
    taut_point_init(&junction->s.point);
    junction->s.at = &junction->s.point;
    uint64_t doubts = kernel->unproved_signs;
    bool is_rational = find_rational(junction, guards, count);
    bool is_proved = is_rational || find_root(junction, chart, kernel, guards, count);
    if (is_rational)
        taut_place_of(junction->place.at, junction->s.at, chart->shift);
    for (int i = 0; is_proved && i < count; i++)
        is_proved = is_rational ? taut_guard_sign(chart, kernel, guards[i], junction->s.at) == 0
                                : holds_alone(guards[i], &junction->place);
    return keep_if_proved(junction, is_proved, kernel, doubts);
}

taut_junction *taut_junction_at_solution(const taut_chart *chart, taut_kernel *kernel,
                                         const taut_guard *guards, int count, taut_solution *root)
{
    taut_junction *junction = TAUT_NEW(taut_junction, 1);
    junction->solution = root;
    taut_implicit_point_init(&junction->s, &chart->plane, &root->assignment, 0);
    taut_place_of(junction->place.at, junction->s.at, chart->shift);
    uint64_t doubts = kernel->unproved_signs;
    bool is_proved = true;
    for (int i = 0; is_proved && i < count; i++)
        is_proved = holds_alone(guards[i], &junction->place) &&
                    sign_of_term(chart, kernel, guards[i], junction->s.at) == 0;
    return keep_if_proved(junction, is_proved, kernel, doubts);
}

taut_junction *taut_junction_on_fence(const taut_chart *chart, taut_context *context,
                                      taut_guard guard, int axis, const taut_area *place)
{
    taut_locus fence = {.kind = TAUT_LOCUS_LINE};
    for (int i = 0; i < 2; i++) {
        taut_point_init(&fence.ends[i]);
        taut_chart_point(&fence.ends[i], chart, axis ? place->at[0].middle : i,
                         axis ? i : place->at[1].middle);
        taut_place_of(fence.points[i], &fence.ends[i], chart->shift);
    }
    taut_junction *junction =
        taut_junction_new(chart, context, (taut_guard[]){guard, {&fence, NULL}}, 2, place);
    taut_point_clear(&fence.ends[0]);
    taut_point_clear(&fence.ends[1]);
    return junction;
}

void taut_junction_free(taut_junction *junction)
{
    if (!junction)
        return;
    taut_implicit_point_clear(&junction->s);
    taut_solution_free(junction->solution);
    for (int i = 0; i < junction->points.count; i++) {
        taut_point_clear(junction->points.at[i]);
        free(junction->points.at[i]);
    }
    TAUT_RELEASE(&junction->points);
    free(junction);
}
