#include "oracle/domain/arrangement.h"

#include "exact/support/heap.h"
#include "filters/predicates.h"
#include "oracle/domain/outline.h"
#include "oracle/domain/sweep_line.h"

/* A segment as the sweep meets it. Predicates always read its two original ends. */
typedef struct {
    int left, right; /* ranks of its ends */
    int weight;      /* what the winding gains from below to above */
    int own_weight;  /* the share of that which lasts to its right end */
    int winding;     /* just above it, while it is on the line */
    int output;      /* the boundary segment that is being made from it, or -1 */
    int next_start;  /* another segment with the same left end, or -1 */
    bool rightwards;
} swept_segment;

typedef struct {
    const taut_point *point;
    int first_start; /* a segment that starts here, or -1 */
    int ending;      /* one that ends here, or -1 */
} endpoint;

typedef struct {
    taut_context *context;
    taut_kernel *kernel;
    const taut_closed_polylines *polylines;
    taut_sweep_rule rule;
    taut_closed_polylines *boundary;
    taut_flaw *flaw;
    taut_status sorting; /* of the points */
    int sense;           /* the sign of the winding inside; 0 until a lone ring shows it */

    TAUT_ARRAY(endpoint) ends; /* by rank */
    swept_segment *swept;
    taut_sweep_line line;

    taut_points crossings;
    taut_heap crossing_queue;

    /* The point that the sweep has reached, the segments through it, and those next below and
     * above. */
    const taut_point *at;
    int rank; /* -1 at a crossing that is no end */
    int output_point;
    taut_ints arriving, leaving;
    int below, above;
} sweep;

void taut_closed_polylines_clear(taut_closed_polylines *polylines)
{
    taut_points_clear(&polylines->points);
    TAUT_RELEASE(&polylines->segments);
}

void taut_closed_polylines_add(taut_closed_polylines *polylines, const taut_closed_polylines *other,
                               bool reversed)
{
    int offset = polylines->points.count;
    for (int i = 0; i < other->points.count; i++)
        taut_points_add(&polylines->points, &other->points.at[i]);
    for (int i = 0; i < other->segments.count; i++) {
        taut_segment old = other->segments.at[i], moved = old;
        moved.from = offset + (reversed ? old.to : old.from);
        moved.to = offset + (reversed ? old.from : old.to);
        moved.reversed = old.reversed != reversed;
        TAUT_PUSH(&polylines->segments, moved);
    }
}

static const taut_point *left_of(const sweep *s, int segment)
{
    return s->ends.at[s->swept[segment].left].point;
}

static const taut_point *right_of(const sweep *s, int segment)
{
    return s->ends.at[s->swept[segment].right].point;
}

/* After a stop all points count as equal, which ends the sort in linear time. */
static int by_position(void *data, int a, int b)
{
    sweep *s = data;
    if (s->sorting == TAUT_OK)
        s->sorting = taut_step(s->context);
    if (s->sorting != TAUT_OK)
        return 0;
    return taut_compare(s->kernel, &s->polylines->points.at[a], &s->polylines->points.at[b]);
}

static int by_crossing_position(void *data, int a, int b)
{
    sweep *s = data;
    return taut_compare(s->kernel, &s->crossings.at[a], &s->crossings.at[b]);
}

static int by_slope(void *data, int a, int b)
{
    sweep *s = data;
    return -taut_cross(s->kernel, left_of(s, a), right_of(s, a), left_of(s, b), right_of(s, b));
}

/* Gives equal points one rank, in the order of the sweep. */
static int *rank_points(sweep *s)
{
    const taut_points *points = &s->polylines->points;
    int *order = TAUT_NEW(int, points->count), *ranks = TAUT_NEW(int, points->count);
    for (int i = 0; i < points->count; i++)
        order[i] = i;
    taut_sort(order, points->count, by_position, s);
    for (int i = 0; s->sorting == TAUT_OK && i < points->count; i++) {
        const taut_point *point = &points->at[order[i]];
        if (i == 0 || !taut_point_equal(point, TAUT_LAST(&s->ends).point))
            TAUT_PUSH(&s->ends, (endpoint){point, -1, -1});
        ranks[order[i]] = s->ends.count - 1;
    }
    free(order);
    return ranks;
}

static void make_swept_segments(sweep *s)
{
    int *ranks = rank_points(s);
    for (int i = s->polylines->segments.count - 1; s->sorting == TAUT_OK && i >= 0; i--) {
        int from = ranks[s->polylines->segments.at[i].from],
            to = ranks[s->polylines->segments.at[i].to];
        if (from == to)
            continue;
        int left = FLINT_MIN(from, to), right = FLINT_MAX(from, to);
        int weight = from < to ? 1 : -1;
        s->swept[i] = (swept_segment){
            left, right, weight, weight, 0, -1, s->ends.at[left].first_start, from < to};
        s->ends.at[left].first_start = i;
        s->ends.at[right].ending = i;
    }
    free(ranks);
}

/* A wrong winding is often the effect of a crossing further on, which explains it better. So the
 * sweep goes on, and keeps the first flaw of the most informative kind. */
static void record_flaw(sweep *s, taut_flaw_kind kind, int segment, int other, const taut_point *at)
{
    if (s->flaw->kind != TAUT_NO_FLAW && (kind < TAUT_FLAW_AT_VERTEX || kind <= s->flaw->kind))
        return;
    s->flaw->kind = kind;
    s->flaw->side = s->polylines->segments.at[segment].side;
    s->flaw->other_side = s->polylines->segments.at[other].side;
    taut_point_set(&s->flaw->at, at);
}

/* Positive if the sweep's point is above the segment, and 0 if it is on it. */
static int height_over(sweep *s, int segment)
{
    if (s->swept[segment].right == s->rank)
        return 0;
    return taut_orient(s->kernel, left_of(s, segment), right_of(s, segment), s->at);
}

static bool is_below_point(void *data, int segment)
{
    return height_over(data, segment) > 0;
}

/* The segments through the sweep's point are consecutive on the line; known is one of them, or
 * -1. */
static void gather_segments_at_point(sweep *s, int known)
{
    int below = known >= 0 ? known : taut_sweep_line_find(&s->line, is_below_point, s);
    while (known >= 0 && below >= 0 && height_over(s, below) == 0)
        below = taut_sweep_line_below(&s->line, below);
    int above = taut_sweep_line_above(&s->line, below);
    s->arriving.count = s->leaving.count = 0;
    for (; above >= 0 && height_over(s, above) == 0;
         above = taut_sweep_line_above(&s->line, above)) {
        TAUT_PUSH(&s->arriving, above);
        if (s->swept[above].right != s->rank)
            TAUT_PUSH(&s->leaving, above);
    }
    s->below = below;
    s->above = above;
    if (s->rule != TAUT_OVERLAY && s->leaving.count > 1)
        record_flaw(s, TAUT_FLAW_CROSSING, s->leaving.at[0], s->leaving.at[1], s->at);
    int start = s->rank >= 0 ? s->ends.at[s->rank].first_start : -1;
    for (; start >= 0; start = s->swept[start].next_start)
        TAUT_PUSH(&s->leaving, start);
    taut_sort(s->leaving.at, s->leaving.count, by_slope, s);
}

static int point_as_output(sweep *s)
{
    if (s->output_point < 0) {
        s->output_point = s->boundary->points.count;
        taut_points_add(&s->boundary->points, s->at);
    }
    return s->output_point;
}

static void finish_outputs(sweep *s)
{
    for (int i = 0; i < s->arriving.count; i++) {
        swept_segment *arrived = &s->swept[s->arriving.at[i]];
        if (arrived->output < 0)
            continue;
        taut_segment *output = &s->boundary->segments.at[arrived->output];
        *(output->from < 0 ? &output->from : &output->to) = point_as_output(s);
        arrived->output = -1;
    }
}

static void start_output(sweep *s, int segment, bool region_is_above)
{
    taut_segment output = s->polylines->segments.at[segment];
    output.from = region_is_above ? point_as_output(s) : -1;
    output.to = region_is_above ? -1 : point_as_output(s);
    output.reversed ^= region_is_above != s->swept[segment].rightwards;
    s->swept[segment].output = s->boundary->segments.count;
    TAUT_PUSH(&s->boundary->segments, output);
}

static void check_winding(sweep *s, int segment, int winding)
{
    if (s->rule == TAUT_OVERLAY || winding == 0 || winding == s->sense)
        return;
    const taut_segment *segments = s->polylines->segments.at, *wrong = &segments[segment];
    int other = segment;
    bool polylines_meet = s->arriving.count + s->leaving.count > 2;
    for (int i = 0; polylines_meet && i < s->arriving.count; i++)
        if (s->arriving.at[i] != segment && segments[other].polygon == wrong->polygon &&
            segments[other].ring == wrong->ring)
            other = s->arriving.at[i];
    taut_flaw_kind kind = winding * s->sense < 0 ? TAUT_FLAW_UNCOVERED : TAUT_FLAW_COVERED;
    record_flaw(s, other != segment ? TAUT_FLAW_AT_VERTEX : kind, segment, other, s->at);
}

/* Of collinear segments only the longest stays on the line, and carries the weight of all. A
 * shorter one starts again at its own right end, only to take its weight back there. */
static void absorb(sweep *s, int carrier, int segment)
{
    swept_segment *longer = &s->swept[carrier], *shorter = &s->swept[segment];
    endpoint *end = &s->ends.at[shorter->right];
    longer->weight += shorter->weight;
    if (end->ending == segment)
        end->ending = shorter->right == longer->right ? carrier : -1;
    if (shorter->right == longer->right) {
        longer->own_weight += shorter->own_weight;
    } else if (shorter->right != s->rank) {
        shorter->weight = -shorter->own_weight;
        shorter->next_start = end->first_start;
        end->first_start = segment;
    }
}

static void merge_collinear(sweep *s)
{
    int *leaving = s->leaving.at, kept = 0;
    for (int first = 0, end = 1; first < s->leaving.count; first = end++) {
        int carrier = leaving[first];
        for (; end < s->leaving.count && by_slope(s, carrier, leaving[end]) == 0; end++)
            if (s->swept[leaving[end]].right > s->swept[carrier].right)
                carrier = leaving[end];
        if (s->rule == TAUT_VALID && end - first > 1)
            record_flaw(s, TAUT_FLAW_OVERLAP, leaving[first], leaving[first + 1], s->at);
        for (int i = first; i < end; i++)
            if (leaving[i] != carrier)
                absorb(s, carrier, leaving[i]);
        leaving[kept++] = carrier;
    }
    s->leaving.count = kept;
}

/* A segment is boundary where the region is on one side of it only. */
static void start_outputs(sweep *s)
{
    int winding = s->below >= 0 ? s->swept[s->below].winding : 0;
    for (int i = 0; i < s->leaving.count; i++) {
        int segment = s->leaving.at[i], under = winding;
        winding += s->swept[segment].weight;
        s->swept[segment].winding = winding;
        if (s->sense == 0)
            s->sense = taut_sign_of(winding);
        check_winding(s, segment, winding);
        if ((under * s->sense > 0) != (winding * s->sense > 0))
            start_output(s, segment, winding * s->sense > 0);
    }
}

static bool straddles(sweep *s, int segment, int line)
{
    const taut_point *a = left_of(s, line), *b = right_of(s, line);
    return taut_orient(s->kernel, a, b, left_of(s, segment)) *
               taut_orient(s->kernel, a, b, right_of(s, segment)) <
           0;
}

/* Segments that only touch need no care here: they meet at an end, which is a point of the sweep
 * already. */
static void look_for_crossing(sweep *s, int lower, int upper)
{
    const swept_segment *a = &s->swept[lower], *b = &s->swept[upper];
    if (a->left == b->left || a->right == b->right || !straddles(s, lower, upper) ||
        !straddles(s, upper, lower))
        return;
    taut_point *crossing = taut_points_extend(&s->crossings);
    taut_point_set_crossing(crossing, left_of(s, lower), right_of(s, lower), left_of(s, upper),
                            right_of(s, upper));
    if (s->rule != TAUT_OVERLAY)
        record_flaw(s, TAUT_FLAW_CROSSING, lower, upper, crossing);
    if (s->rule != TAUT_OVERLAY || taut_compare(s->kernel, crossing, s->at) <= 0) {
        taut_point_clear(&TAUT_POP(&s->crossings));
        return;
    }
    taut_heap_push(&s->crossing_queue, 0, s->crossings.count - 1);
}

static void meet_neighbours(sweep *s, int lower, int upper, bool may_cross)
{
    if (lower < 0 || upper < 0)
        return;
    const taut_segment *segments = s->polylines->segments.at;
    if (s->rule == TAUT_VALID && s->swept[lower].winding > 0 &&
        segments[lower].polygon != segments[upper].polygon)
        record_flaw(s, TAUT_FLAW_MIXED, upper, lower, s->at);
    if (may_cross)
        look_for_crossing(s, lower, upper);
}

static void pass_point(sweep *s, int known)
{
    s->output_point = -1;
    gather_segments_at_point(s, known);
    finish_outputs(s);
    merge_collinear(s);
    start_outputs(s);
    taut_sweep_line_splice(&s->line, s->below, s->above, s->leaving.at, s->leaving.count);
    int lower = s->below;
    for (int i = 0; i < s->leaving.count; lower = s->leaving.at[i++])
        meet_neighbours(s, lower, s->leaving.at[i], i == 0);
    meet_neighbours(s, lower, s->above, true);
}

static const taut_point *next_crossing(const sweep *s)
{
    if (taut_heap_is_empty(&s->crossing_queue))
        return NULL;
    return &s->crossings.at[taut_heap_top(&s->crossing_queue).item];
}

/* Every crossing comes before the last end. One point may be queued often, and be an end too. */
static taut_status pass_points(sweep *s, taut_point *crossing)
{
    for (int rank = 0; rank < s->ends.count;) {
        const endpoint *end = &s->ends.at[rank];
        int known = end->ending;
        if (next_crossing(s) && taut_compare(s->kernel, next_crossing(s), end->point) < 0) {
            taut_point_set(crossing, next_crossing(s));
            known = -1;
            s->at = crossing;
            s->rank = -1;
        } else {
            s->at = end->point;
            s->rank = rank++;
        }
        while (next_crossing(s) && taut_point_equal(next_crossing(s), s->at))
            taut_heap_pop(&s->crossing_queue);
        if (s->rank < 0 || known >= 0 || end->first_start >= 0)
            pass_point(s, known);

        if (s->flaw->kind >= TAUT_FLAW_OVERLAP)
            break;
        if (s->crossings.count > TAUT_MAX_VERTICES)
            return TAUT_FAIL(s->context, TAUT_BAD_INPUT,
                             "the overlay is past the limit of %d crossings", TAUT_MAX_VERTICES);
        TAUT_TRY(taut_step(s->context));
    }
    return TAUT_OK;
}

taut_status taut_arrange(taut_closed_polylines *boundary, taut_flaw *flaw, taut_context *context,
                         const taut_closed_polylines *polylines, taut_sweep_rule rule)
{
    sweep s = {.context = context,
               .kernel = &context->kernel,
               .polylines = polylines,
               .rule = rule,
               .boundary = boundary,
               .flaw = flaw,
               .sense = rule != TAUT_SIMPLE_RING,
               .swept = TAUT_NEW(swept_segment, polylines->segments.count),
               .crossing_queue = {.order = by_crossing_position, .data = &s}};
    taut_point crossing;
    taut_point_init(&crossing);
    taut_sweep_line_init(&s.line, polylines->segments.count);
    TAUT_RESERVE(&s.ends, polylines->points.count);
    TAUT_RESERVE(&boundary->points, polylines->points.count + 4);
    TAUT_RESERVE(&boundary->segments, polylines->segments.count);
    flaw->kind = TAUT_NO_FLAW;

    make_swept_segments(&s);
    taut_status status = s.sorting == TAUT_OK ? pass_points(&s, &crossing) : s.sorting;

    taut_point_clear(&crossing);
    taut_sweep_line_clear(&s.line);
    taut_points_clear(&s.crossings);
    taut_heap_clear(&s.crossing_queue);
    TAUT_RELEASE(&s.ends);
    TAUT_RELEASE(&s.arriving);
    TAUT_RELEASE(&s.leaving);
    free(s.swept);
    return status;
}
