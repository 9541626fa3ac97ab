#include "oracle/decomp/envelope/problem.h"

/* An anchor at a corner is near if it is within so many radii. */
enum { NEAR_RADII = 8 };

/* The corner of the part that is such an anchor, or -1. */
static int find_pole(const taut_tile *tile, const taut_atlas *atlas, const taut_anchors *paths,
                     int count, int end)
{
    for (int i = 0; i < count * tile->corners; i++) {
        const taut_point *corner = tile->part->patch.corners[i / count];
        taut_anchors path = paths[i % count];
        if (corner ==
                taut_vertex_point(atlas->domain, end && path.last >= 0 ? path.last : path.first) &&
            taut_distance_bounds(corner, &tile->at[TAUT_CENTRE]).low < NEAR_RADII * tile->radius)
            return i / count;
    }
    return -1;
}

taut_region taut_region_of(const taut_tile *tile, const taut_atlas *atlas,
                           const taut_anchors *paths, int count, int end)
{
    const taut_patch *own = &tile->part->patch;
    taut_region region = {*own, {INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    int pole = own->dimension == 2 ? find_pole(tile, atlas, paths, count, end) : -1;
    bool in_plane = own->dimension == 2 && pole < 0;
    double slack = in_plane ? taut_atlas_slack(atlas) / atlas->extent : 0;
    for (int c = 0; c < tile->corners; c++) {
        double place[2] = {tile->places[c][0], tile->places[c][1]};
        if (in_plane) {
            place[0] = (tile->at[c].x - atlas->axes[0].x) / atlas->extent;
            place[1] = (tile->at[c].y - atlas->axes[0].y) / atlas->extent;
        } else if (pole >= 0) {
            place[0] = pole == 0 ? place[0] + place[1] : 1 - place[pole - 1];
            place[1] = c > 0;
            region.patch.corners[c] = own->corners[(pole + c) % 3];
        }
        for (int v = 0; v < 2; v++) {
            region.low[v] = fmin(region.low[v], place[v] - slack);
            region.high[v] = fmax(region.high[v], place[v] + slack);
        }
    }
    region.patch.is_polar = pole >= 0;
    region.patch = in_plane ? atlas->plane : region.patch;
    return region;
}

taut_target taut_target_of(const taut_block *block, const taut_tie *tie)
{
    taut_target target = {.count = tie->count};
    for (int i = 0; i < tie->count; i++) {
        taut_anchors path = taut_way_anchors(block, tie->ways[i]);
        int at = i;
        for (; at > 0 && taut_anchors_precede(path, target.paths[at - 1]); at--)
            target.paths[at] = target.paths[at - 1];
        target.paths[at] = path;
    }
    target.region = taut_region_of(&block->tiles[1], block->atlas, target.paths, tie->count, 1);
    return target;
}

bool taut_target_absorb(taut_target *target, const taut_target *other)
{
    const taut_patch *a = &target->region.patch, *b = &other->region.patch;
    bool same =
        target->count == other->count && a->dimension == b->dimension && a->is_polar == b->is_polar;
    for (int i = 0; same && i <= a->dimension; i++)
        same = a->corners[i] == b->corners[i];
    for (int i = 0; same && i < target->count; i++)
        same = target->paths[i].first == other->paths[i].first &&
               target->paths[i].last == other->paths[i].last;
    for (int v = 0; same && v < a->dimension; v++) {
        target->region.low[v] = fmin(target->region.low[v], other->region.low[v]);
        target->region.high[v] = fmax(target->region.high[v], other->region.high[v]);
    }
    return same;
}

typedef struct {
    taut_equations *out;
    taut_kernel *kernel;
    const taut_problem *problem;
    const taut_point *s, *ts[TAUT_MOST_TARGETS];
    taut_path_function paths[TAUT_MOST_TARGETS][TAUT_MOST_TIED];
} builder;

/* The component of a heading along a variable of its point's patch, up to a positive factor. */
static int component(taut_expression *e, taut_heading heading, const taut_patch *patch,
                     int variable)
{
    if (patch->dimension == 2)
        return variable ? heading.y : heading.x;
    int x = taut_term_offset(e, patch->corners[0], patch->corners[1], TAUT_X);
    int y = taut_term_offset(e, patch->corners[0], patch->corners[1], TAUT_Y);
    return taut_term_dot(e, heading.x, x, heading.y, y);
}

/* Weights under which the paths' gradients in t cancel, up to a common factor. */
static void set_weights(int *weights, builder *b, int index)
{
    taut_expression *e = &b->out->e;
    const taut_target *target = &b->problem->targets[index];
    int count = target->count, along[3][2] = {{0}};
    for (int i = 0; i < count; i++) {
        taut_heading heading =
            taut_term_heading(e, b->kernel, b->paths[index][i].last, b->ts[index]);
        weights[i] = heading.length;
        for (int v = 0; v + 1 < count; v++)
            along[i][v] = component(e, heading, &target->region.patch, v);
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
    int count = b->problem->targets[index].count, weights[3] = {0}, groups = 0;
    taut_heading headings[3];
    if (paths[0].first != paths[count - 1].first)
        set_weights(weights, b, index);
    for (int i = 0; i < count; i++) {
        if (i > 0 && paths[i].first == paths[i - 1].first) {
            if (paths[0].first != paths[count - 1].first)
                weights[groups - 1] = taut_term_add(e, weights[groups - 1], weights[i]);
            continue;
        }
        weights[groups] = weights[i];
        headings[groups++] = taut_term_heading(e, b->kernel, paths[i].first, b->s);
    }
    for (int v = 0; v < b->problem->source.patch.dimension; v++) {
        for (int i = 0; i < groups; i++) {
            int term = component(e, headings[i], &b->problem->source.patch, v);
            for (int j = 0; groups > 1 && j < groups; j++)
                term = taut_term_multiply(e, term, j == i ? weights[i] : headings[j].length);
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
    if (b->problem->count > 1 || b->out->variables < 4 || spread_of(paths, 1) == 0 ||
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
    for (int i = 0; i < b->problem->count; i++)
        set_gradient(gradients[i], b, i);
    if (b->problem->count == 2)
        gradients[0][0] = taut_term_minor(&b->out->e, gradients[0][0], gradients[1][1],
                                          gradients[0][1], gradients[1][0]);
    for (int v = 0; b->out->terms.count < b->out->variables && v < 2; v++)
        TAUT_PUSH(&b->out->terms, gradients[0][v]);
}

void taut_problem_equations(taut_equations *equations, taut_kernel *kernel, const taut_atlas *atlas,
                            const taut_problem *problem)
{
    *equations = (taut_equations){.e = {.shift = atlas->shift}};
    builder b = {.out = equations, .kernel = kernel, .problem = problem};
    taut_end s, ts[TAUT_MOST_TARGETS];
    taut_end_init(&s, &problem->source.patch, NULL, 0);
    b.s = s.at;
    equations->variables = problem->source.patch.dimension;
    for (int i = 0; i < problem->count; i++) {
        const taut_target *target = &problem->targets[i];
        taut_end_init(&ts[i], &target->region.patch, NULL, equations->variables);
        b.ts[i] = ts[i].at;
        equations->variables += target->region.patch.dimension;
        for (int j = 0; j < target->count; j++)
            b.paths[i][j] = taut_atlas_function(atlas, target->paths[j]);
        taut_equations_add_ties(equations, kernel, b.s, b.ts[i], b.paths[i], target->count);
    }
    for (int i = 1; i < problem->count; i++) {
        int first = taut_term_path(&equations->e, kernel, b.s, b.ts[0], b.paths[0]);
        int other = taut_term_path(&equations->e, kernel, b.s, b.ts[i], b.paths[i]);
        TAUT_PUSH(&equations->terms, taut_term_subtract(&equations->e, other, first));
    }
    if (equations->terms.count < equations->variables)
        add_stationarity(&b);
    for (int i = 0; i < problem->count; i++) {
        for (int j = 0; j < problem->targets[i].count; j++)
            taut_root_sum_clear(&b.paths[i][j].middle);
        taut_end_clear(&ts[i]);
    }
    taut_end_clear(&s);
}
