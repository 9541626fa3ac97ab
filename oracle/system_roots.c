/* Solving a stated system. Each variable runs from 0 to 1. */
#include "oracle/system.h"

#include "algebra/solver.h"
#include "algebra/ties.h"
#include "exact/support/sort.h"
#include "oracle/domain/frame.h"
#include "oracle/paths/route.h"

enum { EFFORT = 400000 };

struct taut_roots {
    taut_frame frame;
    taut_points points;
    taut_patch patches[2];
    taut_path_function first; /* whose length is a root's */
    taut_solutions found;
    taut_ints order; /* of the pieces in the region */
    size_t unproved; /* those among them of which that is not known */
};

/* Equal points become one, which lets shared links cancel. */
static const taut_point *point_at(const taut_points *points, int index)
{
    int first = 0;
    while (!taut_point_equal(&points->at[first], &points->at[index]))
        first++;
    return &points->at[first];
}

static void set_function(taut_path_function *out, const taut_frame *frame,
                         const taut_points *points, const taut_stated_path *path)
{
    taut_run bends = path->bends;
    *out = (taut_path_function){0};
    taut_root_sum_add_rational(&out->middle, &path->extra);
    taut_root_sum_scale(&out->middle, &frame->scale);
    if (bends.count == 0 || points->count == 0)
        return;
    out->first = point_at(points, bends.first);
    out->last = point_at(points, bends.first + bends.count - 1);
    taut_add_polyline(&out->middle, 1, &(taut_points){points->at + bends.first, bends.count, 0});
}

static void init_ends(taut_end ends[2], const taut_roots *roots, taut_root *root)
{
    for (int i = 0; i < 2; i++)
        taut_end_init(&ends[i], &roots->patches[i], root ? &root->solution : NULL,
                      i * roots->patches[0].dimension);
}

static void clear_ends(taut_end ends[2])
{
    taut_end_clear(&ends[0]);
    taut_end_clear(&ends[1]);
}

static void set_equations(taut_equations *equations, taut_roots *roots, taut_kernel *kernel,
                          const taut_system *system)
{
    taut_end ends[2];
    init_ends(ends, roots, NULL);
    taut_path_function *paths = TAUT_NEW(taut_path_function, system->paths.count);
    for (int i = 0; i < system->paths.count; i++)
        set_function(&paths[i], &roots->frame, &roots->points, &system->paths.at[i]);
    for (int i = 0; i < system->lines.count; i++) {
        taut_stated_line line = system->lines.at[i];
        const taut_point *a = &roots->points.at[line.points.first];
        int turn =
            taut_term_turn(&equations->e, a, line.points.count > 1 ? a + 1 : ends[!line.end].at,
                           ends[line.end].at);
        TAUT_PUSH(&equations->terms, turn);
    }
    taut_equations_add_ties(equations, kernel, ends[0].at, ends[1].at, paths, system->paths.count);
    roots->first = paths[0];
    for (int i = 1; i < system->paths.count; i++)
        taut_root_sum_clear(&paths[i].middle);
    free(paths);
    clear_ends(ends);
}

static bool is_in_region(taut_kernel *kernel, taut_root *root)
{
    taut_expression e = {0};
    bool inside = true;
    for (int v = 0; inside && v < root->equations.variables; v++) {
        int x = taut_term_variable(&e, &root->solution, v);
        int rest = taut_term_subtract(&e, taut_term_integer(&e, 1), x);
        inside = taut_term_sign(kernel, &e, x) >= 0 && taut_term_sign(kernel, &e, rest) >= 0;
    }
    taut_expression_clear(&e);
    return inside;
}

static taut_piece *piece_at(const taut_roots *roots, size_t index)
{
    return index < (size_t)roots->order.count ? &roots->found.pieces.at[roots->order.at[index]]
                                              : NULL;
}

typedef struct {
    const taut_roots *roots;
    taut_kernel *kernel;
} sorter;

/* Sheets stay in the order in which they were found. */
static int by_place(void *data, int a, int b)
{
    const sorter *s = data;
    const taut_piece *pieces = s->roots->found.pieces.at;
    if (pieces[a].dimension > 0 || pieces[b].dimension > 0)
        return pieces[a].dimension - pieces[b].dimension;
    taut_end first[2], second[2];
    init_ends(first, s->roots, pieces[a].root);
    init_ends(second, s->roots, pieces[b].root);
    int order = taut_compare(s->kernel, first[0].at, second[0].at);
    order = order ? order : taut_compare(s->kernel, first[1].at, second[1].at);
    clear_ends(first);
    clear_ends(second);
    return order;
}

static void list_pieces(taut_roots *roots, taut_kernel *kernel)
{
    for (int i = 0; i < roots->found.pieces.count; i++) {
        uint64_t doubts = kernel->doubts;
        const taut_piece *piece = &roots->found.pieces.at[i];
        if (piece->dimension > 0 || is_in_region(kernel, piece->root))
            TAUT_PUSH(&roots->order, i);
        roots->unproved += kernel->doubts != doubts;
    }
    taut_sort(roots->order.at, roots->order.count, by_place, &(sorter){roots, kernel});
}

taut_status taut_system_solve(taut_roots **roots, taut_context *context, const taut_system *system)
{
    TAUT_CALL(context);
    *roots = NULL;
    if (system->ends[0].corners.count == 0 || system->ends[1].corners.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "both ends of a system must be placed");
    if (system->paths.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "a system needs a path");
    taut_roots *own = *roots = TAUT_NEW(taut_roots, 1);
    taut_frame_init_fitting(&own->frame, &own->points, &system->points);
    taut_equations equations = {0};
    for (int i = 0; i < 2; i++) {
        taut_run corners = system->ends[i].corners;
        equations.variables += own->patches[i].dimension = corners.count - 1;
        for (int j = 0; j < corners.count; j++)
            own->patches[i].corners[j] = point_at(&own->points, corners.first + j);
    }
    set_equations(&equations, own, &context->kernel, system);

    arb_ptr region = _arb_vec_init(equations.variables + 1);
    for (int v = 0; v < equations.variables; v++)
        taut_ball_set_ends(region + v, &(fmpq){0, 1}, &(fmpq){1, 1});
    own->found = (taut_solutions){.effort = EFFORT, .stopped = taut_is_stopped, .data = context};
    taut_solve(&own->found, &context->kernel, &equations, region);
    list_pieces(own, &context->kernel);
    _arb_vec_clear(region, equations.variables + 1);
    taut_equations_clear(&equations);
    return TAUT_OK;
}

void taut_roots_free(taut_roots *roots)
{
    if (!roots)
        return;
    taut_solutions_clear(&roots->found);
    taut_root_sum_clear(&roots->first.middle);
    taut_points_clear(&roots->points);
    taut_frame_clear(&roots->frame);
    TAUT_RELEASE(&roots->order);
    free(roots);
}

size_t taut_roots_count(const taut_roots *roots)
{
    return (size_t)roots->order.count;
}

size_t taut_roots_undecided(const taut_roots *roots)
{
    return (size_t)roots->found.undecided.count + roots->unproved;
}

/* A coordinate of an end, all over a box of the variables. */
static void bound_coordinate(double *low, double *high, const taut_roots *roots, arb_srcptr box,
                             int end, taut_axis axis)
{
    const taut_patch *patch = &roots->patches[end];
    fmpq place[2] = {{0, 1}, {0, 1}}, sides[2] = {{0, 1}, {0, 1}};
    taut_point corner;
    taut_xy xy;
    taut_point_init(&corner);
    taut_xy_init(&xy);
    *low = INFINITY;
    *high = -INFINITY;
    for (int choice = 0; choice < 4; choice++) {
        for (int v = 0; v < patch->dimension; v++) {
            taut_ball_get_ends(&sides[0], &sides[1],
                               box + (ptrdiff_t)end * roots->patches[0].dimension + v,
                               ARF_PREC_EXACT);
            fmpq_set(&place[v], &sides[choice >> v & 1]);
        }
        taut_point_set_in_patch(&corner, patch, place);
        taut_frame_leave(&xy, &roots->frame, &corner);
        double value = taut_rational_to_double(axis == TAUT_X ? &xy.x : &xy.y);
        *low = fmin(*low, nextafter(value, -INFINITY));
        *high = fmax(*high, nextafter(value, INFINITY));
    }
    for (int i = 0; i < 2; i++) {
        fmpq_clear(&place[i]);
        fmpq_clear(&sides[i]);
    }
    taut_point_clear(&corner);
    taut_xy_clear(&xy);
}

taut_root_facts taut_roots_at(const taut_roots *roots, size_t index)
{
    TAUT_CALL(NULL);
    const taut_piece *piece = piece_at(roots, index);
    taut_root_facts facts = {0};
    if (!piece)
        return facts;
    facts.dimension = piece->dimension;
    facts.multiplicity = piece->multiplicity;
    for (int i = 0; i < 4; i++)
        bound_coordinate(&facts.low[i], &facts.high[i], roots,
                         piece->dimension ? piece->box : piece->root->tight, i / 2,
                         (taut_axis)(i % 2));
    return facts;
}

taut_real *taut_roots_value(const taut_roots *roots, size_t index, taut_pair_value which)
{
    TAUT_CALL(NULL);
    const taut_piece *piece = piece_at(roots, index);
    if (!piece || (unsigned)which > TAUT_DISTANCE)
        return NULL;
    taut_end ends[2];
    taut_real *value = TAUT_NEW(taut_real, 1);
    init_ends(ends, roots, piece->root);
    if (which == TAUT_DISTANCE) {
        taut_expression e = {0};
        int length = taut_term_path(&e, &(taut_kernel){.filters = true}, ends[0].at, ends[1].at,
                                    &roots->first);
        taut_frame_leave_quotient(value, &roots->frame, &e, length, taut_term_integer(&e, 1));
        taut_expression_clear(&e);
    } else {
        taut_frame_leave_coordinate(value, &roots->frame, ends[which / 2].at,
                                    (taut_axis)(which % 2));
    }
    clear_ends(ends);
    return value;
}

static int sign_of_excess(taut_kernel *kernel, const taut_roots *roots, taut_root *root,
                          const taut_xys *bends, const taut_stated_path *stated)
{
    taut_points points = {0};
    for (int i = 0; i < bends->count; i++)
        taut_frame_enter(taut_points_extend(&points), &roots->frame, &bends->at[i]);
    taut_path_function paths[2] = {roots->first}; /* borrowed */
    set_function(&paths[1], &roots->frame, &points, stated);
    taut_end ends[2];
    taut_expression e = {0};
    int differences[2];
    init_ends(ends, roots, NULL);
    taut_path_differences(differences, &e, kernel, ends[0].at, ends[1].at, paths, 2);
    int sign = taut_root_sign(kernel, root, &e, differences[1]);
    clear_ends(ends);
    taut_expression_clear(&e);
    taut_root_sum_clear(&paths[1].middle);
    taut_points_clear(&points);
    return sign == TAUT_UNKNOWN_SIGN ? TAUT_NO_PROOF : sign;
}

taut_status taut_roots_excess(int *sign, taut_context *context, const taut_roots *roots,
                              size_t index, const taut_xy *const *bends, size_t count,
                              const char *extra)
{
    TAUT_CALL(context);
    const taut_piece *piece = piece_at(roots, index);
    if (!piece)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "there is no root %zu", index);
    taut_stated_path stated;
    taut_xys xys = {0};
    taut_status status = taut_state_path(&stated, &xys, context, bends, count, extra);
    if (status == TAUT_OK)
        *sign = sign_of_excess(&context->kernel, roots, piece->root, &xys, &stated);
    fmpq_clear(&stated.extra);
    taut_xys_clear(&xys);
    return status;
}
