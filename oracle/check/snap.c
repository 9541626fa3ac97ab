#include "oracle/check/snap.h"

#include "filters/length.h"
#include "filters/predicates.h"

/* The default distance is 10^-9 of the bounding box's diagonal. */
enum { DEFAULT_SNAP_EXPONENT = -9 };

typedef struct {
    taut_kernel *kernel;
    const taut_domain *domain;
    fmpq_t limit;  /* the squared distance */
    double radius; /* at least the distance */

    const taut_point *point, *nearest;
    fmpq_t best, square;
} nearest_search;

void taut_snap_limit(fmpq_t square, const taut_options *options, const taut_domain *domain)
{
    if (options->snap_is_set) {
        fmpq_mul(square, &options->snap, &domain->frame.scale);
        fmpq_mul(square, square, square);
    } else {
        taut_squared_distance(square, &domain->bounds.low, &domain->bounds.high);
        taut_rational_scale(square, 10, 2L * DEFAULT_SNAP_EXPONENT);
    }
}

static void consider(nearest_search *s, const taut_point *candidate)
{
    if (s->kernel->filters && taut_distance_bounds(s->point, candidate).low > s->radius)
        return;
    taut_squared_distance(s->square, s->point, candidate);
    int order = fmpq_cmp(s->square, s->nearest ? s->best : s->limit);
    if (order < 0 || (order == 0 && !s->nearest)) {
        s->nearest = candidate;
        fmpq_swap(s->best, s->square);
    }
}

/* Whether the x coordinates alone are further apart than the limit. */
static bool is_too_far_in_x(nearest_search *s, const taut_point *vertex)
{
    double gap = fabs(vertex->x - s->point->x), error = vertex->error + s->point->error;
    if (s->kernel->filters && gap > 2 * (s->radius + error))
        return true;
    fmpz_t unused;
    fmpz_init(unused);
    taut_point_difference(fmpq_numref(s->square), unused, vertex, s->point);
    fmpz_mul(fmpq_denref(s->square), &vertex->W, &s->point->W);
    fmpz_clear(unused);
    fmpq_canonicalise(s->square);
    fmpq_mul(s->square, s->square, s->square);
    return fmpq_cmp(s->square, s->limit) > 0;
}

/* The vertices are sorted by x, so those that may be near enough are consecutive. */
static void consider_vertices(nearest_search *s)
{
    int boxed = s->domain->unbounded ? 2 : 0, end = taut_vertex_count(s->domain) - boxed;
    const taut_point *vertices = taut_vertex_point(s->domain, 0);
    int low = boxed, high = end;
    while (low < high) {
        int middle = low + (high - low) / 2;
        int order = taut_compare(s->kernel, &vertices[middle], s->point);
        if (order == 0) {
            s->nearest = &vertices[middle];
            return;
        }
        if (order < 0)
            low = middle + 1;
        else
            high = middle;
    }
    while (low > boxed && !is_too_far_in_x(s, &vertices[low - 1]))
        low--;
    while (high < end && !is_too_far_in_x(s, &vertices[high]))
        high++;
    for (int i = low; i < high; i++)
        consider(s, &vertices[i]);
}

bool taut_snap(taut_points *points, taut_context *context, const taut_query *query)
{
    nearest_search s = {.kernel = &context->kernel, .domain = query->domain};
    fmpq_init(s.limit);
    fmpq_init(s.best);
    fmpq_init(s.square);
    taut_snap_limit(s.limit, &context->options, s.domain);
    s.radius = taut_above(sqrt(taut_rational_to_double(s.limit))) + TAUT_UNDERFLOW;
    bool moved = false;
    for (int i = 0; i < points->count && taut_step(context) == TAUT_OK; i++) {
        s.point = &points->at[i];
        s.nearest = NULL;
        if (i == 0 || i == points->count - 1)
            consider(&s, &query->ends[i > 0]);
        if (!s.nearest) {
            consider(&s, &query->ends[0]);
            consider(&s, &query->ends[1]);
            consider_vertices(&s);
        }
        if (s.nearest && !taut_point_equal(s.nearest, s.point)) {
            taut_point_set(&points->at[i], s.nearest);
            moved = true;
        }
    }
    fmpq_clear(s.limit);
    fmpq_clear(s.best);
    fmpq_clear(s.square);
    return moved;
}

bool taut_is_within(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                    const fmpq_t square)
{
    double apart = taut_distance_bounds(a, b).low;
    if (apart * apart > 2 * taut_rational_to_double(square) + TAUT_UNDERFLOW)
        return false;
    taut_expression e = {0};
    int x = taut_term_offset(&e, a, b, TAUT_X), y = taut_term_offset(&e, a, b, TAUT_Y);
    int limit = taut_term_rational(&e, square);
    int sign =
        taut_term_sign(kernel, &e, taut_term_subtract(&e, limit, taut_term_dot(&e, x, x, y, y)));
    taut_expression_clear(&e);
    return sign >= 0;
}

/* The point of the segment ab nearest to p is a + k (b - a), with k clamped to [0, 1] from
 *
 *   k = (|pa|^2 - |pb|^2 + |ab|^2) / (2 |ab|^2). */
static void project(taut_point *foot, const taut_point *point, const taut_point *a,
                    const taut_point *b)
{
    fmpq *squares = _fmpq_vec_init(3);
    taut_squared_distance(&squares[0], point, a);
    taut_squared_distance(&squares[1], point, b);
    taut_squared_distance(&squares[2], a, b);
    fmpq_sub(squares, squares, &squares[1]);
    fmpq_add(squares, squares, &squares[2]);
    fmpq_div(squares, squares, &squares[2]);
    fmpq_div_2exp(squares, squares, 1);
    if (fmpq_sgn(squares) < 0 || fmpq_cmp_si(squares, 1) > 0)
        fmpq_set_si(squares, fmpq_sgn(squares) > 0, 1);
    taut_point_set_in_simplex(foot, &(taut_simplex_param){1, {a, b}, false}, squares);
    _fmpq_vec_clear(squares, 3);
}

bool taut_snap_to_boundary(taut_point *point, taut_context *context, const taut_domain *domain)
{
    fmpq limit = {0, 1}, square = {0, 1};
    taut_points feet = {0};
    taut_snap_limit(&limit, &context->options, domain);
    taut_points_extend(&feet);
    for (int edge = 0; edge < taut_edge_count(domain) && taut_step(context) == TAUT_OK; edge++) {
        project(&TAUT_LAST(&feet), point, taut_vertex_point(domain, taut_edge_from(domain, edge)),
                taut_vertex_point(domain, taut_edge_to(domain, edge)));
        taut_squared_distance(&square, point, &TAUT_LAST(&feet));
        if (fmpq_cmp(&square, &limit) <= 0) {
            fmpq_swap(&square, &limit);
            taut_points_extend(&feet);
        }
    }
    bool moved = feet.count > 1;
    if (moved)
        taut_point_set(point, &feet.at[feet.count - 2]);
    taut_points_clear(&feet);
    fmpq_clear(&limit);
    fmpq_clear(&square);
    return moved;
}
