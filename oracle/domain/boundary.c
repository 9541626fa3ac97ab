#include "oracle/domain/boundary.h"

#include "filters/predicates.h"

typedef struct {
    taut_context *context;
    const taut_outline *outline;
    const taut_points *points;
    const taut_frame *frame;
    const char *name;
} input;

static void add_edge_name(taut_text *out, const input *in, int side)
{
    const taut_outline *outline = in->outline;
    taut_origin_add_edge(out, outline->sides.at[side].origin, outline->kind, outline->polygons);
}

static const char *advice(const input *in, const taut_flaw *flaw, taut_sweep_rule rule)
{
    taut_origin a = in->outline->sides.at[flaw->side].origin;
    taut_origin b = in->outline->sides.at[flaw->other_side].origin;
    if (in->outline->kind != TAUT_OUTLINE_RINGS)
        return flaw->kind == TAUT_FLAW_OVERLAP
                   ? "; faces that share an edge must be each other's passable neighbours"
                   : "; faces must be counter-clockwise and must not overlap";
    bool one_ring = flaw->side != flaw->other_side && a.polygon == b.polygon && a.part == b.part;
    if (rule == TAUT_SIMPLE_RING || (one_ring && flaw->kind != TAUT_FLAW_OVERLAP))
        return "; a ring must not cross itself";
    if (one_ring)
        return "; --overlap drops what has no width";
    return "; --overlap merges them";
}

static taut_status report(const input *in, const taut_flaw *flaw, taut_sweep_rule rule)
{
    static const char *const phrases[] = {
        [TAUT_FLAW_UNCOVERED] = " lies outside its polygon or inside another hole",
        [TAUT_FLAW_COVERED] = " lies inside an area that is already covered",
        [TAUT_FLAW_MIXED] = " bounds the same area as ",
        [TAUT_FLAW_AT_VERTEX] = " crosses, or touches from the wrong side, ",
        [TAUT_FLAW_OVERLAP] = " runs along ",
        [TAUT_FLAW_CROSSING] = " crosses ",
    };
    bool two = flaw->kind >= TAUT_FLAW_MIXED;
    int first = two ? FLINT_MIN(flaw->side, flaw->other_side) : flaw->side;
    taut_text *message = &in->context->message;
    taut_text_truncate(message, 0);
    add_edge_name(message, in, first);
    taut_text_add(message, phrases[flaw->kind]);
    if (two)
        add_edge_name(message, in, FLINT_MAX(flaw->side, flaw->other_side));
    taut_text_add(message, flaw->kind == TAUT_FLAW_OVERLAP ? " from " : " at ");
    taut_frame_add_point(message, in->frame, &flaw->at);
    taut_text_add(message, advice(in, flaw, rule));
    return taut_fail_at(in->context, TAUT_BAD_INPUT, in->name,
                        in->outline->sides.at[first].origin.line);
}

static taut_status arrange(taut_curves *boundary, const input *in, const taut_curves *curves,
                           taut_sweep_rule rule)
{
    taut_flaw flaw;
    taut_point_init(&flaw.at);
    taut_status status = taut_arrange(boundary, &flaw, in->context, curves, rule);
    if (status != TAUT_OK)
        taut_fail_at(in->context, status, in->name, 0);
    else if (flaw.kind != TAUT_NO_FLAW)
        status = report(in, &flaw, rule);
    taut_point_clear(&flaw.at);
    return status;
}

/* The inside of a ring lies above the lowest edge at its first point in the sweep's order, even if
 * the ring touches itself there. So the ring is counter-clockwise if that edge leaves the point. */
static bool is_counter_clockwise(const input *in, taut_run ring)
{
    taut_kernel *kernel = &in->context->kernel;
    const taut_point *points = in->points->at, *first = &points[ring.first], *lowest = NULL;
    for (int i = ring.first + 1; i < ring.first + ring.count; i++)
        if (taut_compare(kernel, &points[i], first) < 0)
            first = &points[i];

    bool leaves = true;
    for (int i = ring.first; i < ring.first + ring.count; i++) {
        const taut_point *from = &points[i], *to = &points[in->outline->sides.at[i].to];
        bool starts = taut_point_equal(from, first);
        if (starts == taut_point_equal(to, first))
            continue;
        const taut_point *far = starts ? to : from;
        if (!lowest || taut_orient(kernel, first, lowest, far) < 0) {
            lowest = far;
            leaves = starts;
        }
    }
    return leaves;
}

/* Point numbers are counted from base. */
static void add_sides(taut_curves *curves, const input *in, taut_run run, int base, bool reversed)
{
    for (int i = run.first; i < run.first + run.count; i++) {
        taut_side side = in->outline->sides.at[i];
        int from = (reversed ? side.to : side.from) - base;
        int to = (reversed ? side.from : side.to) - base;
        TAUT_PUSH(&curves->segments,
                  (taut_segment){from, to, i, side.origin.polygon, side.origin.part, reversed});
    }
}

static bool is_hole(const input *in, int ring)
{
    return in->outline->sides.at[in->outline->rings.at[ring].first].origin.part > 0;
}

static taut_status validate(taut_curves *boundary, const input *in)
{
    const taut_outline *outline = in->outline;
    taut_curves curves = {.points = *in->points}; /* borrowed */
    TAUT_RESERVE(&curves.segments, outline->sides.count);
    if (outline->kind != TAUT_OUTLINE_RINGS)
        add_sides(&curves, in, (taut_run){0, outline->sides.count}, 0, false);
    for (int i = 0; i < outline->rings.count; i++) {
        taut_run ring = outline->rings.at[i];
        add_sides(&curves, in, ring, 0, is_counter_clockwise(in, ring) == is_hole(in, i));
    }
    taut_status status = arrange(boundary, in, &curves, TAUT_VALID);
    TAUT_RELEASE(&curves.segments);
    return status;
}

/* Adds curves that wind once round the inside of a ring, backwards for a hole. */
static taut_status add_ring(taut_curves *polygon, const input *in, int index)
{
    taut_run run = in->outline->rings.at[index];
    taut_curves ring = {.points = {in->points->at + run.first, run.count, 0}}; /* borrowed */
    taut_curves clean = {0};
    add_sides(&ring, in, run, run.first, false);
    taut_status status = arrange(&clean, in, &ring, TAUT_SIMPLE_RING);
    if (status == TAUT_OK && clean.segments.count == 0) {
        taut_origin origin = in->outline->sides.at[run.first].origin;
        taut_text *message = &in->context->message;
        taut_text_truncate(message, 0);
        taut_origin_add_part(message, origin, TAUT_OUTLINE_RINGS, in->outline->polygons);
        taut_text_add(message, " encloses no area");
        status = taut_fail_at(in->context, TAUT_BAD_INPUT, in->name, origin.line);
    }
    if (status == TAUT_OK)
        taut_curves_add(polygon, &clean, is_hole(in, index));
    TAUT_RELEASE(&ring.segments);
    taut_curves_clear(&clean);
    return status;
}

/* The winding is positive just where the outer ring covers and no hole does. */
static taut_status add_polygon(taut_curves *all, const input *in, int first_ring, int end_ring)
{
    if (end_ring == first_ring + 1)
        return add_ring(all, in, first_ring);
    taut_curves rings = {0}, polygon = {0};
    taut_status status = TAUT_OK;
    for (int i = first_ring; status == TAUT_OK && i < end_ring; i++)
        status = add_ring(&rings, in, i);
    if (status == TAUT_OK)
        status = arrange(&polygon, in, &rings, TAUT_OVERLAY);
    if (status == TAUT_OK)
        taut_curves_add(all, &polygon, false);
    taut_curves_clear(&rings);
    taut_curves_clear(&polygon);
    return status;
}

static taut_status overlay(taut_curves *boundary, const input *in)
{
    taut_curves all = {0};
    taut_status status = TAUT_OK;
    int rings = in->outline->rings.count;
    for (int first = 0, end = 1; status == TAUT_OK && first < rings; first = end++) {
        while (end < rings && is_hole(in, end))
            end++;
        status = add_polygon(&all, in, first, end);
    }
    if (status == TAUT_OK)
        status = arrange(boundary, in, &all, TAUT_OVERLAY);
    taut_curves_clear(&all);
    return status;
}

taut_status taut_boundary_find(taut_curves *boundary, taut_context *context,
                               const taut_outline *outline, const taut_points *points,
                               const taut_frame *frame, const char *name)
{
    input in = {context, outline, points, frame, name};
    bool loose = context->options.overlap || context->options.obstacles;
    if (loose && outline->kind == TAUT_OUTLINE_RINGS)
        TAUT_TRY(overlay(boundary, &in));
    else
        TAUT_TRY(validate(boundary, &in));
    if (boundary->segments.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "%s: the polygons enclose no area", name);
    return TAUT_OK;
}
