#include "oracle/pair_search/tie_system.h"

/* Tuning: an anchor at a corner is near if it is within so many radii. */
enum { NEAR_RADII = 8 };

/* The corner of the simplex that is such an anchor, or -1. */
static int find_pole(const taut_subsimplex *subsimplex, const taut_search_space *space,
                     const taut_anchors *paths, int count, int end)
{
    for (int i = 0; i < count * subsimplex->corners; i++) {
        const taut_point *corner = subsimplex->simplex->param.corners[i / count];
        taut_anchors path = paths[i % count];
        if (corner ==
                taut_vertex_point(space->domain, end && path.last >= 0 ? path.last : path.first) &&
            taut_distance_bounds(corner, &subsimplex->at[TAUT_CENTRE]).low <
                NEAR_RADII * subsimplex->radius)
            return i / count;
    }
    return -1;
}

taut_param_box taut_param_box_of(const taut_subsimplex *subsimplex, const taut_search_space *space,
                                 const taut_anchors *paths, int count, int end)
{
    const taut_simplex_param *own = &subsimplex->simplex->param;
    taut_param_box box = {*own, {{INFINITY, -INFINITY}, {INFINITY, -INFINITY}}};
    int pole = own->dimension == 2 ? find_pole(subsimplex, space, paths, count, end) : -1;
    bool in_plane = own->dimension == 2 && pole < 0;
    double slack = in_plane ? taut_rounding_slack(space) / space->extent : 0;
    for (int c = 0; c < subsimplex->corners; c++) {
        double parameters[2] = {subsimplex->parameters[c][0], subsimplex->parameters[c][1]};
        if (in_plane) {
            parameters[0] = (subsimplex->at[c].x - space->axes[0].x) / space->extent;
            parameters[1] = (subsimplex->at[c].y - space->axes[0].y) / space->extent;
        } else if (pole >= 0) {
            parameters[0] = pole == 0 ? parameters[0] + parameters[1] : 1 - parameters[pole - 1];
            parameters[1] = c > 0;
            box.param.corners[c] = own->corners[(pole + c) % 3];
        }
        for (int v = 0; v < 2; v++) {
            box.ranges[v].low = fmin(box.ranges[v].low, parameters[v] - slack);
            box.ranges[v].high = fmax(box.ranges[v].high, parameters[v] + slack);
        }
    }
    box.param.is_polar = pole >= 0;
    box.param = in_plane ? space->whole_plane : box.param;
    return box;
}

taut_target taut_target_of(const taut_search_node *node, const taut_path_tie *tie)
{
    taut_target target = {.count = tie->count};
    for (int i = 0; i < tie->count; i++) {
        taut_anchors path = taut_candidate_anchors(node, tie->candidates[i]);
        int at = i;
        for (; at > 0 && taut_anchors_precede(path, target.paths[at - 1]); at--)
            target.paths[at] = target.paths[at - 1];
        target.paths[at] = path;
    }
    target.box =
        taut_param_box_of(&node->subsimplices[1], node->space, target.paths, tie->count, 1);
    return target;
}

bool taut_target_absorb(taut_target *target, const taut_target *other)
{
    const taut_simplex_param *a = &target->box.param, *b = &other->box.param;
    bool same =
        target->count == other->count && a->dimension == b->dimension && a->is_polar == b->is_polar;
    for (int i = 0; same && i <= a->dimension; i++)
        same = a->corners[i] == b->corners[i];
    for (int i = 0; same && i < target->count; i++)
        same = target->paths[i].first == other->paths[i].first &&
               target->paths[i].last == other->paths[i].last;
    for (int v = 0; same && v < a->dimension; v++) {
        target->box.ranges[v].low = fmin(target->box.ranges[v].low, other->box.ranges[v].low);
        target->box.ranges[v].high = fmax(target->box.ranges[v].high, other->box.ranges[v].high);
    }
    return same;
}

typedef struct {
    taut_equations *out;
    taut_kernel *kernel;
    const taut_tie_system *tie_system;
    const taut_point *s, *ts[TAUT_MOST_TARGETS];
    taut_path_function paths[TAUT_MOST_TARGETS][TAUT_MOST_TIED];
} builder;

/* The component of a direction along a variable of its point's parametrisation, up to a positive
 * factor. */
static int component(taut_expression *e, taut_direction direction, const taut_simplex_param *param,
                     int variable)
{
    if (param->dimension == 2)
        return variable ? direction.y : direction.x;
    int x = taut_term_offset(e, param->corners[0], param->corners[1], TAUT_X);
    int y = taut_term_offset(e, param->corners[0], param->corners[1], TAUT_Y);
    return taut_term_dot(e, direction.x, x, direction.y, y);
}

/* Weights under which the paths' gradients in t cancel, up to a common factor. */
static void set_weights(int *weights, builder *b, int index)
{
    taut_expression *e = &b->out->e;
    const taut_target *target = &b->tie_system->targets[index];
    int count = target->count, along[3][2] = {{0}};
    for (int i = 0; i < count; i++) {
        taut_direction direction =
            taut_term_direction(e, b->kernel, b->paths[index][i].last, b->ts[index]);
        weights[i] = direction.length;
        for (int v = 0; v + 1 < count; v++)
            along[i][v] = component(e, direction, &target->box.param, v);
    }
    for (int i = 0; i < count; i++) {
        const int *next = along[(i + 1) % count], *last = along[(i + 2) % count];
        int cofactor = count == 3 ? taut_term_minor(e, next[0], last[1], next[1], last[0])
                       : i        ? taut_term_negate(e, next[0])
                                  : next[0];
        weights[i] = taut_term_multiply(e, weights[i], cofactor);
    }
}

/* A multiple of the gradient in s of a target's distance: the mean of its paths' gradients under
 * those weights. */
static void set_gradient(int gradient[2], builder *b, int index)
{
    taut_expression *e = &b->out->e;
    const taut_path_function *paths = b->paths[index];
    int count = b->tie_system->targets[index].count, weights[3] = {0}, groups = 0;
    taut_direction directions[3];
    if (paths[0].first != paths[count - 1].first)
        set_weights(weights, b, index);
    for (int i = 0; i < count; i++) {
        if (i > 0 && paths[i].first == paths[i - 1].first) {
            if (paths[0].first != paths[count - 1].first)
                weights[groups - 1] = taut_term_add(e, weights[groups - 1], weights[i]);
            continue;
        }
        weights[groups] = weights[i];
        directions[groups++] = taut_term_direction(e, b->kernel, paths[i].first, b->s);
    }
    for (int v = 0; v < b->tie_system->source.param.dimension; v++) {
        for (int i = 0; i < groups; i++) {
            int term = component(e, directions[i], &b->tie_system->source.param, v);
            for (int j = 0; groups > 1 && j < groups; j++)
                term = taut_term_multiply(e, term, j == i ? weights[i] : directions[j].length);
            gradient[v] = i ? taut_term_add(e, gradient[v], term) : term;
        }
    }
}

/* The size of the triangle of three paths' anchors at one end; 0 if two of them are one. */
static double spread_of(const taut_path_function *paths, int end)
{
    double spread = 0;
    for (int i = 0; i < 3; i++) {
        const taut_path_function *next = &paths[(i + 1) % 3];
        const taut_point *a = end ? paths[i].last : paths[i].first,
                         *b = end ? next->last : next->first;
        if (a == b)
            return 0;
        spread += (a->x - b->x) * (a->x - b->x) + (a->y - b->y) * (a->y - b->y);
    }
    return spread;
}

/* A pair of inner points with three paths is stationary from either end, and both may be centres.
 * To show that their radii are equal, they need the same equations; so the weights are taken at an
 * end that depends on the paths' shape alone. */
static void choose_direction(builder *b)
{
    taut_path_function *paths = b->paths[0];
    if (b->tie_system->count > 1 || b->out->variables < 4 || spread_of(paths, 1) == 0 ||
        spread_of(paths, 0) <= spread_of(paths, 1))
        return;
    const taut_point *s = b->s;
    b->s = b->ts[0];
    b->ts[0] = s;
    for (int i = 0; i < 3; i++)
        paths[i] = (taut_path_function){
            .first = paths[i].last, .last = paths[i].first, .middle = paths[i].middle};
}

/* One gradient must be zero, and two in the plane must be parallel. */
static void add_stationarity(builder *b)
{
    int gradients[2][2] = {{0}};
    choose_direction(b);
    for (int i = 0; i < b->tie_system->count; i++)
        set_gradient(gradients[i], b, i);
    if (b->tie_system->count == 2)
        gradients[0][0] = taut_term_minor(&b->out->e, gradients[0][0], gradients[1][1],
                                          gradients[0][1], gradients[1][0]);
    for (int v = 0; b->out->terms.count < b->out->variables && v < 2; v++)
        TAUT_PUSH(&b->out->terms, gradients[0][v]);
}

void taut_tie_system_equations(taut_equations *equations, taut_kernel *kernel,
                               const taut_search_space *space, const taut_tie_system *tie_system)
{
    *equations = (taut_equations){.e = {.shift = space->shift}};
    builder b = {.out = equations, .kernel = kernel, .tie_system = tie_system};
    taut_implicit_point s, ts[TAUT_MOST_TARGETS];
    taut_implicit_point_init(&s, &tie_system->source.param, NULL, 0);
    b.s = s.at;
    equations->variables = tie_system->source.param.dimension;
    for (int i = 0; i < tie_system->count; i++) {
        const taut_target *target = &tie_system->targets[i];
        taut_implicit_point_init(&ts[i], &target->box.param, NULL, equations->variables);
        b.ts[i] = ts[i].at;
        equations->variables += target->box.param.dimension;
        for (int j = 0; j < target->count; j++)
            b.paths[i][j] = taut_elementary_function(space, target->paths[j]);
        taut_equations_add_ties(equations, kernel, b.s, b.ts[i], b.paths[i], target->count);
    }
    for (int i = 1; i < tie_system->count; i++) {
        int first = taut_term_path(&equations->e, kernel, b.s, b.ts[0], b.paths[0]);
        int other = taut_term_path(&equations->e, kernel, b.s, b.ts[i], b.paths[i]);
        TAUT_PUSH(&equations->terms, taut_term_subtract(&equations->e, other, first));
    }
    if (equations->terms.count < equations->variables)
        add_stationarity(&b);
    TAUT_INVARIANT(equations->terms.count == equations->variables);
    for (int i = 0; i < tie_system->count; i++) {
        for (int j = 0; j < tie_system->targets[i].count; j++)
            taut_sqrt_sum_clear(&b.paths[i][j].middle);
        taut_implicit_point_clear(&ts[i]);
    }
    taut_implicit_point_clear(&s);
}
