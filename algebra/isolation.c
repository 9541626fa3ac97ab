/* Isolation of all zeros of a function f in an interval, by subdivision. For a subinterval X with
 * middle m:
 *
 *   0 not in f(X), or not in f(m) + f'(X) (X - m)    X has no zero;
 *   0 not in f'(X)                                   the signs at its ends show one zero or none;
 *   otherwise                                        X is cut in two.
 *
 * What is left after DOUBLE_DEPTH halvings or MOST_SUBINTERVALS tests is kept as a cluster, so no
 * zero is lost. Resolving a cluster takes it to solver.h, at any precision. */
#include "algebra/zero.h"

#include "algebra/solver.h"
#include "exact/support/stop.h"

/* A subinterval is given up after so many halvings, and everything after so many subintervals. Most
 * functions are done within the first few, without series. */
enum { DOUBLE_DEPTH = 26, MOST_SUBINTERVALS = 1500, PLAIN_SUBINTERVALS = 16 };
enum { FIRST_EFFORT = 1000, CLUSTER_EFFORT = 20000 };

typedef enum { NO_ZERO, MONOTONE, UNRESOLVED, UNRESOLVABLE } interval_status;

typedef struct {
    taut_zeros *zeros;
    int first; /* of those found here */
    taut_kernel *kernel;
    const taut_function *f;
    int subintervals_left;
    bool in_balls;
} isolator;

static void add_cluster(isolator *it, const fmpq_t low, const fmpq_t high)
{
    taut_zero *last = it->zeros->count > it->first ? TAUT_LAST(it->zeros) : NULL;
    if (last && last->kind == TAUT_ZERO_CLUSTER && fmpq_equal(last->high, low)) {
        fmpq_set(last->high, high);
        last->above = taut_above(taut_rational_to_double(high)) + TAUT_UNDERFLOW;
    } else {
        taut_zeros_add(it->zeros, TAUT_ZERO_CLUSTER, it->f, low, high);
    }
}

static int sign_in_doubles(const taut_function *f, double x)
{
    taut_ball value;
    taut_function_in_doubles(&value, NULL, f, (taut_ball){x, 0});
    return taut_ball_sign(value);
}

static interval_status test_in_doubles(const taut_function *f, taut_interval range, bool by_series)
{
    double middle = range.low + (range.high - range.low) / 2;
    taut_ball x = taut_ball_between(range.low, range.high), whole, value, slope;
    taut_function_in_doubles(&whole, &slope, f, x);
    if (taut_ball_sign(whole))
        return NO_ZERO;
    taut_function_in_doubles(&value, NULL, f, (taut_ball){middle, 0});
    if (taut_ball_sign(taut_ball_add(value, taut_ball_multiply(slope, (taut_ball){0, x.radius}))))
        return NO_ZERO;
    if (by_series && !taut_ball_sign(slope))
        taut_function_by_series(&whole, &slope, f, x.middle, x.radius);
    if (taut_ball_sign(whole))
        return NO_ZERO;
    return taut_ball_sign(slope) ? MONOTONE : taut_ball_sign(value) ? UNRESOLVED : UNRESOLVABLE;
}

/* Newton's method proposes a much narrower interval, and the signs at its ends accept it. */
static void narrow(taut_interval *range, const taut_function *f, int sign_at_low)
{
    enum { STEPS = 6 };
    double x = (range->low + range->high) / 2, radius = 0;
    for (int i = 0; i < STEPS; i++) {
        taut_ball value, slope;
        taut_function_in_doubles(&value, &slope, f, (taut_ball){x, 0});
        double step = value.middle / slope.middle;
        x = fmax(range->low, fmin(x - step, range->high));
        radius = 4 * (fabs(step) + value.radius / fabs(slope.middle));
        if (!taut_ball_sign(value))
            break;
    }
    if (x - radius > range->low && sign_in_doubles(f, x - radius) == sign_at_low)
        range->low = x - radius;
    if (x + radius < range->high && sign_in_doubles(f, x + radius) == -sign_at_low)
        range->high = x + radius;
}

static void add_from_doubles(isolator *it, taut_zero_kind kind, taut_interval range)
{
    fmpq_t ends[2];
    for (int i = 0; i < 2; i++) {
        fmpq_init(ends[i]);
        taut_rational_set_double(ends[i], i ? range.high : range.low);
    }
    if (kind == TAUT_ZERO_CLUSTER)
        add_cluster(it, ends[0], ends[1]);
    else
        taut_zeros_add(it->zeros, kind, it->f, ends[0], ends[1]);
    fmpq_clear(ends[0]);
    fmpq_clear(ends[1]);
}

static interval_status test(isolator *it, taut_interval range)
{
    if (it->in_balls && taut_should_stop())
        it->subintervals_left = 0;
    if (it->subintervals_left-- <= 0)
        return UNRESOLVABLE;
    if (!it->in_balls)
        return test_in_doubles(it->f, range,
                               it->subintervals_left < MOST_SUBINTERVALS - PLAIN_SUBINTERVALS);
    int signs[2];
    taut_ball x = taut_ball_between(range.low, range.high);
    taut_function_by_long_series(signs, it->f, x.middle, x.radius);
    return signs[0] ? NO_ZERO : signs[1] ? MONOTONE : UNRESOLVED;
}

static int sign_at(const isolator *it, double x)
{
    if (!it->in_balls)
        return sign_in_doubles(it->f, x);
    fmpq at = {0, 1};
    taut_rational_set_double(&at, x);
    int sign = taut_function_sign(it->kernel, it->f, &at);
    fmpq_clear(&at);
    return sign == TAUT_UNKNOWN_SIGN ? 0 : sign;
}

static void search(isolator *it, taut_interval range, int depth)
{
    interval_status found = test(it, range);
    int first = found == MONOTONE ? sign_at(it, range.low) : 0;
    int last = found == MONOTONE ? sign_at(it, range.high) : 0;
    double cut = range.low + (range.high - range.low) * TAUT_CUT_NUMERATOR / (1 << TAUT_CUT_BITS);
    if (found == NO_ZERO || first * last > 0) {
        it->kernel->decided.doubles += !it->in_balls;
        it->kernel->decided.balls += it->in_balls;
    } else if (first * last < 0) {
        if (!it->in_balls)
            narrow(&range, it->f, first);
        add_from_doubles(it, TAUT_ZERO_ISOLATED, range);
    } else if (depth == 0 || !(range.low < cut && cut < range.high) || it->subintervals_left <= 0 ||
               (found == UNRESOLVABLE && depth < DOUBLE_DEPTH / 2)) {
        add_from_doubles(it, TAUT_ZERO_CLUSTER, range);
    } else {
        search(it, (taut_interval){range.low, cut}, depth - 1);
        search(it, (taut_interval){cut, range.high}, depth - 1);
    }
}

void taut_zeros_isolate(taut_zeros *zeros, taut_kernel *kernel, const taut_function *f, double low,
                        double high)
{
    isolator it = {zeros, zeros->count, kernel, f, kernel->filters ? MOST_SUBINTERVALS : 0, false};
    search(&it, (taut_interval){low, high}, DOUBLE_DEPTH);
}

static void add_ball(taut_zeros *zeros, taut_zero_kind kind, const taut_function *f,
                     const arb_t ball)
{
    fmpq ends[2] = {{0, 1}, {0, 1}};
    taut_ball_get_ends(&ends[0], &ends[1], ball, ARF_PREC_EXACT);
    taut_zeros_add(zeros, kind, f, &ends[0], &ends[1])->is_from_cluster = true;
    fmpq_clear(&ends[0]);
    fmpq_clear(&ends[1]);
}

/* With little effort, it adds nothing and returns false unless all is decided. */
static bool solve_cluster(taut_zeros *zeros, taut_kernel *kernel, const taut_zero *cluster,
                          taut_zero *hint, int effort)
{
    taut_solver_run found = {.effort = effort};
    if (hint && hint->kind == TAUT_ZERO_ISOLATED &&
        taut_solution_certify(taut_zero_solution(hint, kernel)))
        found.hint = hint->solution;
    arb_t range;
    arb_init(range);
    taut_ball_set_ends(range, cluster->low, cluster->high);
    taut_solve(&found, kernel, cluster->function, range);
    bool is_kept = effort == CLUSTER_EFFORT || found.undecided.count == 0;
    for (int i = 0; is_kept && i < found.solution_boxes.count; i++) {
        taut_solution_box *solution_box = &found.solution_boxes.at[i];
        if (solution_box->dimension > 0) {
            add_ball(zeros, TAUT_ZERO_CLUSTER, cluster->function, solution_box->box);
            continue;
        }
        add_ball(zeros, TAUT_ZERO_ISOLATED, cluster->function, solution_box->solution->tight);
        TAUT_LAST(zeros)->is_simple = solution_box->multiplicity == 1;
        TAUT_LAST(zeros)->solution = solution_box->solution;
        solution_box->solution = NULL;
    }
    for (int i = 0; i < found.undecided.count; i++)
        arb_union(range, i ? range : found.undecided.at[0], found.undecided.at[i], ARF_PREC_EXACT);
    if (is_kept && found.undecided.count > 0)
        add_ball(zeros, TAUT_ZERO_CLUSTER, cluster->function, range);
    taut_solver_run_clear(&found);
    arb_clear(range);
    return is_kept;
}

/* The solver's bounds are of first order, and so fail on a function that is all but zero on a wide
 * interval, as it is for anchors that are all but in line. Long series cut that up first. */
void taut_zeros_resolve(taut_zeros *zeros, taut_kernel *kernel, const taut_zero *cluster,
                        taut_zero *hint)
{
    if (solve_cluster(zeros, kernel, cluster, hint, FIRST_EFFORT))
        return;
    taut_zeros subintervals = {0};
    taut_interval range = {taut_rational_to_double(cluster->low),
                           taut_rational_to_double(cluster->high)};
    search(&(isolator){&subintervals, 0, kernel, cluster->function, MOST_SUBINTERVALS, true}, range,
           DOUBLE_DEPTH);
    for (int i = 0; i < subintervals.count; i++) {
        taut_zero *subinterval = subintervals.at[i];
        if (subinterval->kind == TAUT_ZERO_CLUSTER)
            solve_cluster(zeros, kernel, subinterval, hint, CLUSTER_EFFORT);
        else
            taut_zeros_add(zeros, subinterval->kind, subinterval->function, subinterval->low,
                           subinterval->high)
                ->is_from_cluster = true;
    }
    taut_zeros_clear(&subintervals);
}
