/* The geodesic diameter: the largest d(s, t), with every pair that attains it (Wang, Section 8).
 *
 * The paper computes all vertices of the lower envelope L(F) (Section 5.1) and takes the highest
 * (Theorem 12); with an end on the boundary, it takes the highest event of a decomposition
 * (Theorems 10 and 11, which by_decomposition.c follows). This file also takes the highest
 * vertex. But it builds neither L(F) nor a map: a branch and bound visits only the pairs that
 * may be high enough. And it does not assume general position, so step 2 replaces the count of
 * paths that the paper cites from Bae, Korman and Okamoto.
 *
 * Why no diametral pair is missed:
 *
 * 1. The domain is covered by its simplices: the obstacle vertices, the open obstacle edges, and
 *    the triangles without their points on the boundary. So a diametral pair lies in a product
 *    S x T, of dimension k = dim S + dim T. If k = 0 it is the only pair there. Otherwise s does
 *    not see t, since an end could then move away from the other. In particular S is not T.
 *
 * 2. Let s and t move within their obstacle edges, or the interior; a diagonal of the triangulation
 *    hinders nothing. Each shortest path of the pair has an elementary function
 *
 *      f_i(s, t) = |s u_i| + d(u_i, v_i) + |v_i t|,
 *
 *    which is convex. With its first and last bends for u_i and v_i, d >= min f_i near the pair,
 *    since a bend stays one. With the first and last obstacle vertices that it touches, d <= min
 *    f_i, since those see a neighbourhood of the ends. The two choices have the same values and
 *    gradients at the pair. The search uses the second. There are two cases.
 *
 *    (a) The differences grad f_i - grad f_0 span all k dimensions. Then the pair is a regular
 *        solution of f_0 = ... = f_k, for some k + 1 of the paths: a vertex of L(F). With both
 *        ends inner points, those are the paper's five paths.
 *    (b) Some motion changes all f_i at one rate. Take the first choice: that rate is 0, or the
 *        motion or its reverse would increase d. By convexity no f_i then falls in either
 *        direction, so the pair is inside a segment of diametral pairs, a slide.
 *
 *    By slides.h, a slide has both s and t inside obstacle edges, and no two slides cross. Each end
 *    of a longest one is diametral, since d is continuous, and is inside no slide. So it has k = 0
 *    or is of case (a). It is thus enough to find those pairs, and then the slides between them.
 *
 * 3. The lower bound is always at most the distance of some pair. A product is skipped only if
 *    the triangle inequality through a landmark puts all of it below that bound (next_partner).
 *
 * 4. Each other product goes to the branch and bound (visit, in
 *    oracle/pair_search/branch_and_bound.c). A node of it keeps every f_i that may be shortest
 *    there. It is discarded only if it is below the lower bound, has fewer than k + 1 paths, or
 *    has a motion that lengthens them all. None of those holds for a node with a pair of step 2.
 *
 * 5. That node is bisected until every set of k + 1 paths that may tie regularly in it has been
 *    solved. oracle/pair_search/ties.c lists those sets, and proves each reason for leaving one
 *    out; a node with none is finished. The solver proves that it has all solutions in
 *    the node (algebra/solver.h), so the pair is among them.
 *
 * 6. A solution is kept if the exact search for shortest paths confirms its tied paths. The kept
 *    pairs are compared exactly, and all the farthest are listed. Then slides.h joins them.
 *
 * Doubles give only bounds, with room for their rounding. A node that is unsolved at the last
 * level, a sign without proof, and whatever a stop leaves, are each reported with an upper
 * bound. The result is complete only if there was no stop, and no such bound reaches the largest
 * distance.
 *
 * The cost is that of 16 shortest path trees, O(n^2) tests of step 3, and the branch and bound
 * on the products that pass. That has no bound in n, unlike the paper's O(n^7.73). */
#include "oracle/extremes/extremes.h"

#include "exact/support/sort.h"
#include "oracle/base/parallel.h"
#include "oracle/extremes/slides.h"

/* The products of one simplex with all that come after it. Rows are in order of falling distance
 * from the first central landmark. */
typedef struct {
    int simplex;
    _Atomic double high; /* of what is not searched yet, or was found */
    taut_search_result found;
} row;

typedef struct {
    taut_pairs *pairs;
    taut_landmark_bounds landmark_bounds;
    taut_subsimplices subsimplices;
    taut_branch_and_bound search;
    row *rows;
    int count;
    taut_ints order; /* of the rows that may hold the diameter, by falling bound */
    atomic_size_t done;
    atomic_bool stopped;
} job;

static double from_central_landmark(const job *j, int simplex)
{
    return j->landmark_bounds.distances[simplex][TAUT_PERIPHERAL_LANDMARKS].high;
}

static int by_falling_distance(void *data, int a, int b)
{
    return (from_central_landmark(data, a) < from_central_landmark(data, b)) -
           (from_central_landmark(data, a) > from_central_landmark(data, b));
}

static int by_falling_bound(void *data, int a, int b)
{
    const row *rows = data;
    return (rows[a].high < rows[b].high) - (rows[a].high > rows[b].high);
}

/* ---- The discards of a whole product ---- */

/* d(s, t) <= d(s, l) + d(l, t) for the first central landmark l. By the order of the rows, this
 * then holds for all later ones too. */
static bool are_all_later_too_near(const job *j, int a, int b, double lower_bound)
{
    return taut_above(from_central_landmark(j, a) + from_central_landmark(j, b)) < lower_bound;
}

/* Unless the case is pp, one end is on the boundary. */
static bool is_outside_case(const job *j, int a, int b)
{
    int boundary = j->pairs->space.boundary_simplices;
    return j->pairs->which != TAUT_CASE_PP && a >= boundary && b >= boundary;
}

/* The next row after a given one whose product with a row's own simplex is not discarded, with a
 * bound on the distance there from all the landmarks; or -1. */
static int next_partner(double *apart, const job *j, int own, int after)
{
    int simplex = j->rows[own].simplex;
    double lower_bound = j->search.lower_bound;
    for (int i = after + 1; i < j->count; i++) {
        int other = j->rows[i].simplex;
        if (are_all_later_too_near(j, simplex, other, lower_bound))
            break;
        if (is_outside_case(j, simplex, other))
            continue;
        *apart = taut_landmark_distance_bound(&j->landmark_bounds, simplex, other);
        if (*apart >= lower_bound)
            return i;
    }
    return -1;
}

/* ---- The search ---- */

static void bound_row(taut_context *worker, void *data, int index)
{
    job *j = data;
    double high = 0, apart = 0;
    if (!j->stopped && taut_is_stopped(worker))
        j->stopped = true;
    for (int i = index; !j->stopped && (i = next_partner(&apart, j, index, i)) >= 0;)
        high = fmax(high, apart);
    j->rows[index].high =
        j->stopped ? taut_above(2 * from_central_landmark(j, j->rows[index].simplex)) : high;
}

static taut_interval bounds_of(const job *j)
{
    taut_interval bounds = {j->search.lower_bound, j->search.lower_bound};
    for (int i = 0; i < j->count; i++)
        bounds.high = fmax(bounds.high, j->rows[i].high);
    bounds.high = fmin(bounds.high, j->pairs->bounds.high);
    return bounds;
}

static void search_row(taut_context *worker, void *data, int index)
{
    job *j = data;
    int own = j->order.at[index];
    row *it = &j->rows[own];
    double apart = 0;
    if (j->stopped)
        return;
    for (int i = own; (i = next_partner(&apart, j, own, i)) >= 0;) {
        if (j->stopped)
            it->found.unsearched = fmax(it->found.unsearched, apart);
        else if (taut_search_subsimplices(
                     &it->found, &j->search, worker,
                     taut_subsimplices_at(&j->subsimplices, &worker->kernel, it->simplex),
                     taut_subsimplices_at(&j->subsimplices, &worker->kernel, j->rows[i].simplex)) !=
                 TAUT_OK)
            j->stopped = true;
    }
    it->high = fmin(it->high, taut_search_result_bound(&it->found));
    size_t done = ++j->done;
    if (worker->progress)
        taut_pairs_report(worker, j->pairs, "parts", done, (size_t)j->order.count, bounds_of(j));
}

static void make_rows(job *j, taut_context *context)
{
    const taut_search_space *space = &j->pairs->space;
    j->count = j->pairs->which == TAUT_CASE_BB ? space->boundary_simplices : space->simplices.count;
    j->rows = TAUT_NEW(row, j->count);
    for (int i = 0; i < j->count; i++)
        TAUT_PUSH(&j->order, i);
    taut_sort(j->order.at, j->count, by_falling_distance, j);
    for (int i = 0; i < j->count; i++)
        j->rows[i].simplex = j->order.at[i];
    taut_parallel_for(context, j->count, 64, bound_row, j);
    j->order.count = 0;
    for (int i = 0; i < j->count; i++)
        if (j->rows[i].high >= j->search.lower_bound)
            TAUT_PUSH(&j->order, i);
    taut_sort(j->order.at, j->order.count, by_falling_bound, j->rows);
}

static taut_status search_diameter(taut_pairs *pairs, taut_context *context)
{
    job j = {.pairs = pairs, .search = {.space = &pairs->space, .seeks_maximum = true}};
    j.stopped = taut_landmark_bounds_init(&j.landmark_bounds, context, &pairs->space) != TAUT_OK;
    pairs->bounds.low = j.landmark_bounds.farthest;
    taut_raise_lower_bound(&j.search, j.landmark_bounds.farthest);
    taut_subsimplices_init(&j.subsimplices, &pairs->space);
    if (!j.stopped) {
        make_rows(&j, context);
        taut_parallel_for(context, j.order.count, 1, search_row, &j);
        pairs->bounds = bounds_of(&j);
    }
    for (int i = 0; i < j.count; i++)
        taut_search_result_absorb(&pairs->found, &j.rows[i].found);
    if (taut_search_result_keep_farthest(&pairs->found, context) != TAUT_OK)
        j.stopped = true;
    /* The lower bound is attained, so a complete search has a pair that is as far. */
    TAUT_INVARIANT(j.stopped || pairs->found.undecided_boxes.count > 0 ||
                   taut_search_result_bound(&pairs->found) >= j.search.lower_bound);
    free(j.rows);
    TAUT_RELEASE(&j.order);
    taut_subsimplices_clear(&j.subsimplices);
    taut_landmark_bounds_clear(&j.landmark_bounds);
    return j.stopped ? TAUT_STOPPED : TAUT_OK;
}

taut_status taut_diameter_find(taut_pairs **pairs, taut_context *context, const taut_domain *domain,
                               taut_case which)
{
    TAUT_CALL(context);
    TAUT_TRY(taut_pairs_new(pairs, context, domain, TAUT_OF_DIAMETER, which));
    (*pairs)->is_stopped =
        (*pairs)->is_stopped ||
        (context->options.by_decomposition ? taut_diameter_from_events
                                           : search_diameter)(*pairs, context) != TAUT_OK;
    taut_pairs_finish(*pairs, context);
    taut_find_slides(*pairs, context);
    return TAUT_OK;
}
