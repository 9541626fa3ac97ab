#include "algebra/inequalities.h"

#include "exact/support/sort.h"
#include "exact/support/stop.h"

enum { RIM_EFFORT = 6000, FIRST_RIM_LEVEL = 3, FIRST_BITS = 64, LAST_BITS = 4096 };

/* A set of limits. */
typedef uint64_t limit_set;

typedef struct {
    taut_solver_run *out;
    taut_kernel *kernel;
    const taut_equations *equations;
    const taut_inequalities *range;
    int count;
    int *effort;       /* what is left, for this search and those of its rims */
    limit_set imposed; /* those that are among the equations */
    taut_evaluator limits;
} clipper;

static void solve(clipper c, arb_srcptr region);

static bool is_spent(void *data)
{
    return (*((clipper *)data)->effort)-- <= 0;
}

static void enclose_limits(clipper *c, arb_srcptr box)
{
    slong bits = FLINT_MAX(0, FLINT_MIN(taut_ball_box_bits(box, c->count), LAST_BITS));
    taut_evaluate(&c->limits, box, true, 2 * bits + FIRST_BITS);
}

static bool is_excluded(void *data, arb_srcptr box)
{
    clipper *c = data;
    for (slong i = 0; i < c->range->known_count; i++)
        if (taut_ball_box_contains(c->range->known + i * c->count, box, c->count))
            return true;
    enclose_limits(c, box);
    for (int j = 0; j < c->range->limits->terms.count; j++)
        if (arb_is_negative(c->limits.values + j))
            return true;
    return false;
}

static int limit_sign(const clipper *c, taut_solution *root, int limit)
{
    const taut_equations *limits = c->range->limits;
    return taut_solution_sign(c->kernel, root, &limits->e, limits->terms.at[limit]);
}

/* The least sign of some limits at a root, which may be NULL; or TAUT_UNKNOWN_SIGN. */
static int least_sign(const clipper *c, taut_solution *root, limit_set limits)
{
    int least = root ? 1 : TAUT_UNKNOWN_SIGN;
    for (int j = 0; root && least != -1 && j < c->range->limits->terms.count; j++) {
        int sign = limits >> j & 1 ? limit_sign(c, root, j) : 1;
        least = sign == -1 || (sign != 1 && least != TAUT_UNKNOWN_SIGN) ? sign : least;
    }
    return least;
}

/* Takes over the piece's root. */
static void append_piece(taut_solver_run *to, taut_solution_box *piece)
{
    TAUT_PUSH(&to->solution_boxes,
              (taut_solution_box){piece->dimension, piece->multiplicity, piece->solution,
                                  taut_box_copy(piece->box, to->variables)});
    piece->solution = NULL;
}

/* The same, unless it is a point of the list. False without a proof. */
static bool move_piece(taut_solver_run *to, taut_kernel *kernel, taut_solution_box *piece)
{
    int differs = 1;
    for (int i = 0; piece->dimension == 0 && differs == 1 && i < to->solution_boxes.count; i++) {
        taut_solution_box *known = &to->solution_boxes.at[i];
        differs = known->dimension > 0
                      ? 1
                      : taut_solution_differs(kernel, known->solution, piece->solution);
        if (differs == 0)
            known->multiplicity = FLINT_MIN(known->multiplicity, piece->multiplicity);
    }
    if (differs == 1)
        append_piece(to, piece);
    return differs != TAUT_UNKNOWN_SIGN;
}

/* ---- One sheet ---- */

typedef struct {
    clipper *c;
    const taut_sheet *sheet;
    int dimension, parameters[TAUT_MOST_VARIABLES];
    limit_set active; /* those that may be zero on it, and are not so throughout */
    bool has_inward;
    double inward[TAUT_MOST_VARIABLES]; /* by parameter, and at most 1 */
    taut_solver_run rim;
    taut_solution *inner; /* a point at which the active limits are positive, or NULL */
} clipping;

static void find_active(clipping *it, taut_solution *point)
{
    clipper *c = it->c;
    const taut_sheet *sheet = it->sheet;
    bool is_analytic = taut_is_analytic(sheet->evaluator, sheet->box, sheet->precision);
    enclose_limits(c, sheet->box);
    for (int j = 0; j < c->range->limits->terms.count; j++)
        if (!(c->imposed >> j & 1) && !arb_is_positive(c->limits.values + j) &&
            !(is_analytic && limit_sign(c, point, j) == 0))
            it->active |= (limit_set)1 << j;
}

/* The derivatives of the limits along the sheet, by its parameters. */
static bool enclose_slopes(arb_mat_t slopes, const clipping *it, arb_srcptr box)
{
    const taut_sheet *sheet = it->sheet;
    const taut_pivots *pivots = sheet->pivots;
    int rank = pivots->rank;
    taut_evaluate(sheet->evaluator, box, true, sheet->precision);
    enclose_limits(it->c, box);
    arb_mat_t square, motion;
    arb_mat_init(square, rank, rank);
    arb_mat_init(motion, rank, it->dimension);
    for (int i = 0; i < rank; i++) {
        arb_srcptr row = arb_mat_entry(sheet->evaluator->jacobian, pivots->rows[i], 0);
        for (int j = 0; j < rank; j++)
            arb_set(arb_mat_entry(square, i, j), row + pivots->columns[j]);
        for (int k = 0; k < it->dimension; k++)
            arb_set(arb_mat_entry(motion, i, k), row + it->parameters[k]);
    }
    bool regular = rank == 0 || arb_mat_solve(motion, square, motion, sheet->precision);
    for (int j = 0; regular && j < arb_mat_nrows(slopes); j++) {
        arb_srcptr row = arb_mat_entry(it->c->limits.jacobian, j, 0);
        for (int k = 0; k < it->dimension; k++) {
            arb_set(arb_mat_entry(slopes, j, k), row + it->parameters[k]);
            for (int i = 0; i < rank; i++)
                arb_submul(arb_mat_entry(slopes, j, k), row + pivots->columns[i],
                           arb_mat_entry(motion, i, k), sheet->precision);
        }
    }
    arb_mat_clear(square);
    arb_mat_clear(motion);
    return regular;
}

/* An active limit that is not proved to rise in the inward direction, or -1. */
static int first_not_rising(const clipping *it, const arb_mat_t slopes)
{
    arb_ptr rise = _arb_vec_init(2), step = rise + 1;
    int found = -1;
    for (int j = 0; found < 0 && j < arb_mat_nrows(slopes); j++) {
        arb_zero(rise);
        for (int k = 0; k < it->dimension; k++) {
            arb_set_d(step, it->inward[k]);
            arb_addmul(rise, arb_mat_entry(slopes, j, k), step, FIRST_BITS);
        }
        found = it->active >> j & 1 && !arb_is_positive(rise) ? j : -1;
    }
    _arb_vec_clear(rise, 2);
    return found;
}

static double largest_of(const double *numbers, int count)
{
    double largest = 0x1p-900;
    for (int k = 0; k < count; k++)
        largest = fmax(largest, fabs(numbers[k]));
    return largest;
}

/* The perceptron's rule proposes the direction, and balls accept it. */
static void find_inward(clipping *it)
{
    enum { ROUNDS = 200 };
    arb_mat_t slopes;
    arb_mat_init(slopes, it->c->range->limits->terms.count, it->dimension);
    double sum[TAUT_MOST_VARIABLES] = {0}, row[TAUT_MOST_VARIABLES] = {0};
    for (int round = enclose_slopes(slopes, it, it->sheet->box) ? 0 : ROUNDS; round < ROUNDS;
         round++) {
        int limit = first_not_rising(it, slopes);
        it->has_inward = limit < 0;
        if (it->has_inward)
            break;
        for (int k = 0; k < it->dimension; k++)
            row[k] = arf_get_d(arb_midref(arb_mat_entry(slopes, limit, k)), ARF_RND_NEAR);
        for (int k = 0; k < it->dimension; k++)
            sum[k] += row[k] / largest_of(row, it->dimension);
        for (int k = 0; k < it->dimension; k++)
            it->inward[k] = sum[k] / largest_of(sum, it->dimension);
    }
    arb_mat_clear(slopes);
}

/* Takes over a point, which may be NULL, and returns the least sign of the active limits there. */
static int try_point(clipping *it, taut_solution *point)
{
    int sign = least_sign(it->c, point, it->active);
    if (sign == 1 && !it->inner)
        it->inner = point;
    else
        taut_solution_free(point);
    return sign;
}

/* Tries a point inward of a place, by a share of the sheet's least radius. */
static void try_inward_of(clipping *it, arb_srcptr place, double share)
{
    int count = it->c->count;
    arb_ptr near = taut_box_copy(place, count), step = near + count;
    const mag_struct *least = arb_radref(it->sheet->box + it->parameters[0]);
    for (int k = 1; k < it->dimension; k++)
        if (mag_cmp(arb_radref(it->sheet->box + it->parameters[k]), least) < 0)
            least = arb_radref(it->sheet->box + it->parameters[k]);
    arf_set_mag(arb_midref(step), least);
    for (int k = 0; k < it->dimension; k++) {
        arb_ptr side = near + it->parameters[k];
        arf_t factor;
        arf_init(factor);
        arf_set_d(factor, share * it->inward[k]);
        arb_addmul_arf(side, step, factor, it->sheet->precision);
        mag_set(arb_radref(side), least);
        arf_clear(factor);
    }
    if (!it->inner)
        try_point(it, taut_sheet_point(it->sheet, near));
    _arb_vec_clear(near, count + 1);
}

/* Whether a point of the rim is in the sheet's box. One that stays on the edge of the box is not:
 * that is left to other boxes. */
static bool is_on_sheet(const clipping *it, taut_solution *root)
{
    int count = it->c->count;
    for (slong bits = FIRST_BITS; bits <= it->sheet->precision + LAST_BITS && !taut_should_stop() &&
                                  taut_ball_box_overlaps(it->sheet->box, root->tight, count);
         bits *= 2) {
        if (taut_ball_box_contains(it->sheet->box, root->tight, count))
            return true;
        taut_solution_refine(root, bits);
    }
    return false;
}

/* A point is isolated in the rim only if it is so on each facet that holds it. The facets' points
 * are given with their repeats. False without a proof. */
static bool add_isolated(clipping *it, taut_solver_run *points)
{
    const clipper *c = it->c;
    bool proved = true, has_sheets = it->rim.solution_boxes.count > 0;
    for (int i = 0; proved && i < points->solution_boxes.count; i++) {
        taut_solution *root = points->solution_boxes.at[i].solution;
        int missing = 0;
        for (int j = 0; has_sheets && j < c->range->limits->terms.count; j++) {
            int sign = it->active >> j & 1 ? limit_sign(c, root, j) : 1;
            proved = proved && sign != TAUT_UNKNOWN_SIGN;
            missing += sign == 0;
        }
        for (int k = i; has_sheets && k < points->solution_boxes.count; k++) {
            int differs = k == i ? 0
                                 : taut_solution_differs(c->kernel, root,
                                                         points->solution_boxes.at[k].solution);
            proved = proved && differs != TAUT_UNKNOWN_SIGN;
            missing -= differs == 0;
        }
        if (proved && missing <= 0)
            proved = move_piece(&it->rim, c->kernel, &points->solution_boxes.at[i]);
    }
    return proved;
}

/* Whether all of the rim is proved. */
static bool find_rim(clipping *it)
{
    const clipper *c = it->c;
    const taut_equations *limits = c->range->limits;
    taut_solver_run points = {.variables = c->count};
    bool proved = true;
    for (int j = 0; proved && j < limits->terms.count; j++) {
        if (!(it->active >> j & 1))
            continue;
        taut_equations more = {.variables = c->count};
        taut_equations_import(&more, &limits->e, &limits->terms.at[j], 1);
        taut_equations_import(&more, &c->equations->e, c->equations->terms.at,
                              c->equations->terms.count);
        taut_solver_run found = {.effort = RIM_EFFORT};
        clipper face = *c;
        face.out = &found;
        face.equations = &more;
        face.imposed |= (limit_set)1 << j;
        solve(face, it->sheet->box);
        proved = found.undecided.count == 0;
        for (int i = 0; proved && i < found.solution_boxes.count; i++) {
            taut_solution_box *piece = &found.solution_boxes.at[i];
            if (piece->dimension > 0 || is_on_sheet(it, piece->solution))
                append_piece(piece->dimension > 0 ? &it->rim : &points, piece);
        }
        taut_solver_run_clear(&found);
        taut_equations_clear(&more);
    }
    proved = proved && add_isolated(it, &points);
    taut_solver_run_clear(&points);
    return proved && !taut_should_stop();
}

static arb_srcptr place_on_curve(const clipping *it, int point)
{
    return it->rim.solution_boxes.at[point].solution->tight + it->parameters[0];
}

static int along_curve(void *data, int a, int b)
{
    return arf_cmp(arb_midref(place_on_curve(data, a)), arb_midref(place_on_curve(data, b)));
}

/* Distinct points of a curve have distinct parameters. */
static bool sort_along_curve(int *order, clipping *it)
{
    int count = it->rim.solution_boxes.count;
    for (int i = 0; i < count; i++)
        order[i] = i;
    bool apart = false;
    for (slong bits = FIRST_BITS; !apart && bits <= LAST_BITS; bits *= 2) {
        for (int i = 0; i < count; i++)
            taut_solution_refine(it->rim.solution_boxes.at[i].solution, bits);
        taut_sort(order, count, along_curve, it);
        apart = true;
        for (int i = 1; i < count; i++)
            apart = apart && arb_lt(place_on_curve(it, order[i - 1]), place_on_curve(it, order[i]));
    }
    return apart;
}

/* The least sign of the limits on the arc between two points; -1 stands for an end of the curve. */
static int try_arc(clipping *it, int before, int after)
{
    int count = it->c->count;
    arb_ptr near = taut_box_copy(it->sheet->box, count), side = near + it->parameters[0];
    fmpq ends[3] = {{0, 1}, {0, 1}, {0, 1}};
    taut_ball_get_ends(&ends[0], &ends[1], side, ARF_PREC_EXACT);
    if (before >= 0)
        taut_ball_get_ends(&ends[2], &ends[0], place_on_curve(it, before), ARF_PREC_EXACT);
    if (after >= 0)
        taut_ball_get_ends(&ends[1], &ends[2], place_on_curve(it, after), ARF_PREC_EXACT);
    taut_solution *point = NULL;
    if (fmpq_cmp(&ends[0], &ends[1]) < 0) {
        taut_ball_set_ends(side, &ends[0], &ends[1]);
        point = taut_sheet_point(it->sheet, near);
    }
    if (point &&
        ((before >= 0 && !arb_lt(place_on_curve(it, before), point->tight + it->parameters[0])) ||
         (after >= 0 && !arb_lt(point->tight + it->parameters[0], place_on_curve(it, after))))) {
        taut_solution_free(point);
        point = NULL;
    }
    for (int i = 0; i < 3; i++)
        fmpq_clear(&ends[i]);
    _arb_vec_clear(near, count + 1);
    return try_point(it, point);
}

static bool settle_curve(clipping *it)
{
    int count = it->rim.solution_boxes.count;
    int *order = TAUT_NEW(int, count + 1), *signs = TAUT_NEW(int, count + 1);
    bool settled = sort_along_curve(order, it);
    for (int i = 0; settled && i <= count; i++) {
        signs[i] = try_arc(it, i > 0 ? order[i - 1] : -1, i < count ? order[i] : -1);
        settled = signs[i] == 1 || signs[i] == -1;
    }
    for (int i = 0; settled && i < count; i++)
        if (signs[i] < 0 && signs[i + 1] < 0)
            settled = move_piece(it->c->out, it->c->kernel, &it->rim.solution_boxes.at[order[i]]);
    free(order);
    free(signs);
    return settled;
}

/* Whether each line of the sheet along a parameter has a point at which a limit is zero, and so is
 * another that has the opposite slope. Only that point of the line is then in the range. */
static bool is_pinched(clipping *it, int limit, int parameter)
{
    clipper *c = it->c;
    const taut_equations *limits = c->range->limits;
    const taut_sheet *sheet = it->sheet;
    taut_pivots pivots = *sheet->pivots;
    taut_equations obstacle_edge = {.variables = c->count};
    for (int i = 0; i < pivots.rank; i++) {
        taut_equations_import(&obstacle_edge, &c->equations->e,
                              &c->equations->terms.at[pivots.rows[i]], 1);
        pivots.rows[i] = i;
    }
    taut_equations_import(&obstacle_edge, &limits->e, &limits->terms.at[limit], 1);
    pivots.rows[pivots.rank] = pivots.rank;
    pivots.columns[pivots.rank++] = it->parameters[parameter];
    taut_evaluator evaluator;
    taut_evaluator_init(&evaluator, &obstacle_edge);
    arb_mat_t slopes;
    arb_mat_init(slopes, limits->terms.count, it->dimension);
    arb_ptr box = taut_box_copy(sheet->box, c->count);
    taut_solution *point =
        taut_ball_box_certify(box, &evaluator, &pivots, sheet->precision) &&
                taut_is_analytic(&evaluator, box, sheet->precision)
            ? taut_sheet_point(&(taut_sheet){&evaluator, &pivots, box, sheet->precision, 0}, box)
            : NULL;
    bool is_regular =
        point && taut_ball_box_certify(box, sheet->evaluator, sheet->pivots, sheet->precision) &&
        enclose_slopes(slopes, it, box);
    int slope = taut_sign_in_ball(arb_mat_entry(slopes, limit, parameter));
    bool pinched = false;
    for (int j = 0; is_regular && abs(slope) == 1 && !pinched && j < limits->terms.count; j++)
        pinched = taut_sign_in_ball(arb_mat_entry(slopes, j, parameter)) == -slope &&
                  limit_sign(c, point, j) == 0;
    taut_solution_free(point);
    _arb_vec_clear(box, c->count + 1);
    arb_mat_clear(slopes);
    taut_evaluator_clear(&evaluator);
    taut_equations_clear(&obstacle_edge);
    return pinched;
}

static bool list_rim(clipping *it)
{
    bool proved = true;
    for (int i = 0; proved && i < it->rim.solution_boxes.count; i++)
        proved = move_piece(it->c->out, it->c->kernel, &it->rim.solution_boxes.at[i]);
    return proved;
}

/* sign is the least of the active limits at some point of the sheet. */
static bool settle_by_rim(clipping *it, int sign)
{
    if (!find_rim(it))
        return false;
    int highest = -1;
    for (int i = 0; i < it->rim.solution_boxes.count; i++)
        highest = FLINT_MAX(highest, it->rim.solution_boxes.at[i].dimension);
    if (highest <= it->dimension - 2)
        return sign == 1 || (sign == -1 && list_rim(it));
    if (it->dimension == 1)
        return highest == 0 && settle_curve(it);
    for (int i = 0; it->has_inward && !it->inner && i < it->rim.solution_boxes.count; i++)
        try_inward_of(it, it->rim.solution_boxes.at[i].solution->tight, 0.125);
    if (it->has_inward || it->inner)
        return it->has_inward && it->inner;
    for (int j = 0; j < it->c->range->limits->terms.count; j++)
        for (int k = 0; it->active >> j & 1 && k < it->dimension; k++)
            if (is_pinched(it, j, k))
                return list_rim(it);
    return false;
}

static bool settle_sheet(void *data, const taut_sheet *sheet, taut_solution *point)
{
    clipper *c = data;
    clipping it = {.c = c, .sheet = sheet, .rim = {.variables = c->count}};
    for (int v = 0; v < c->count; v++)
        if (!taut_pivots_have_column(sheet->pivots, v))
            it.parameters[it.dimension++] = v;
    find_active(&it, point);
    int sign = try_point(&it, point);
    /* A sheet that fills its box meets the range in a convex set, which one inner point shows to be
     * the closure of its interior. */
    bool is_convex = sheet->pivots->rank == 0;
    if (is_convex && !it.inner && c->range->inner)
        try_point(&it, taut_sheet_point(sheet, c->range->inner));
    find_inward(&it);
    if (it.has_inward && !it.inner)
        try_inward_of(&it, sheet->box, 0.875);
    bool settled =
        (it.inner && (is_convex || it.has_inward || !it.active)) ||
        ((it.dimension == 1 || sheet->level >= FIRST_RIM_LEVEL) && settle_by_rim(&it, sign));
    if (settled && it.inner)
        TAUT_PUSH(
            &c->out->solution_boxes,
            (taut_solution_box){it.dimension, 0, it.inner, taut_box_copy(sheet->box, c->count)});
    else
        taut_solution_free(it.inner);
    taut_solver_run_clear(&it.rim);
    return settled;
}

static void solve(clipper c, arb_srcptr region)
{
    taut_solver_run found = {.effort = c.out->effort,
                             .stopped = is_spent,
                             .is_excluded = is_excluded,
                             .settle_sheet = settle_sheet,
                             .data = &c};
    c.out->variables = c.count;
    taut_evaluator_init(&c.limits, c.range->limits);
    taut_solve(&found, c.kernel, c.equations, region);
    for (int i = 0; i < found.solution_boxes.count; i++) {
        taut_solution_box *piece = &found.solution_boxes.at[i];
        int sign = least_sign(&c, piece->solution, ~c.imposed);
        if (sign == TAUT_UNKNOWN_SIGN || (sign >= 0 && !move_piece(c.out, c.kernel, piece)))
            TAUT_PUSH(&c.out->undecided, taut_box_copy(piece->box, c.count));
    }
    while (found.undecided.count > 0)
        TAUT_PUSH(&c.out->undecided, TAUT_POP(&found.undecided));
    taut_solver_run_clear(&found);
    taut_evaluator_clear(&c.limits);
}

void taut_solve_within(taut_solver_run *solver_run, taut_kernel *kernel,
                       const taut_equations *equations, const taut_inequalities *range,
                       arb_srcptr region)
{
    int effort = solver_run->effort;
    solve((clipper){.out = solver_run,
                    .kernel = kernel,
                    .equations = equations,
                    .range = range,
                    .count = equations->variables,
                    .effort = &effort},
          region);
}
