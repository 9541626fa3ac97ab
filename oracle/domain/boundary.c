#include "oracle/domain/boundary.h"

#include "filters/predicates.h"
#include "oracle/domain/stray_holes.h"

typedef struct {
    taut_context *context;
    taut_outline *outline;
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

static taut_status arrange(taut_closed_polylines *boundary, const input *in,
                           const taut_closed_polylines *polylines, taut_sweep_rule rule)
{
    taut_flaw flaw;
    taut_point_init(&flaw.at);
    taut_status status = taut_arrange(boundary, &flaw, in->context, polylines, rule);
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
static void add_sides(taut_closed_polylines *polylines, const input *in, taut_run run, int base,
                      bool reversed)
{
    for (int i = run.first; i < run.first + run.count; i++) {
        taut_side side = in->outline->sides.at[i];
        int from = (reversed ? side.to : side.from) - base;
        int to = (reversed ? side.from : side.to) - base;
        TAUT_PUSH(&polylines->segments,
                  (taut_segment){from, to, i, side.origin.polygon, side.origin.part, reversed});
    }
}

static bool is_hole(const input *in, int ring)
{
    return in->outline->sides.at[in->outline->rings.at[ring].first].origin.part > 0;
}

static taut_status validate(taut_closed_polylines *boundary, const input *in)
{
    const taut_outline *outline = in->outline;
    taut_closed_polylines polylines = {.points = *in->points}; /* borrowed */
    TAUT_RESERVE(&polylines.segments, outline->sides.count);
    if (outline->kind != TAUT_OUTLINE_RINGS)
        add_sides(&polylines, in, (taut_run){0, outline->sides.count}, 0, false);
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < outline->rings.count; i++) {
        status = taut_fail_at(in->context, taut_step(in->context), in->name, 0);
        taut_run ring = outline->rings.at[i];
        add_sides(&polylines, in, ring, 0, is_counter_clockwise(in, ring) == is_hole(in, i));
    }
    if (status == TAUT_OK)
        status = arrange(boundary, in, &polylines, TAUT_VALID);
    TAUT_RELEASE(&polylines.segments);
    return status;
}

static taut_origin ring_origin(const input *in, int ring)
{
    return in->outline->sides.at[in->outline->rings.at[ring].first].origin;
}

static char *ring_name(const input *in, int ring)
{
    taut_text name = {0};
    taut_origin_add_part(&name, ring_origin(in, ring), TAUT_OUTLINE_RINGS, in->outline->polygons);
    return taut_text_take(&name);
}

static taut_status refuse_ring(const input *in, int ring, const char *cause, const char *remedy)
{
    char *name = ring_name(in, ring);
    taut_set_message(in->context, "%s %s%s", name, cause, remedy);
    free(name);
    return taut_fail_at(in->context, TAUT_BAD_INPUT, in->name, ring_origin(in, ring).line);
}

static void warn_of_ring(const input *in, int ring, const char *what)
{
    taut_warning *warning = taut_warn(&in->outline->warnings, ring_origin(in, ring).line, what);
    if (!warning->part)
        warning->part = ring_name(in, ring);
}

/* Fills empty polylines that wind once round the inside of a ring. */
static taut_status clean_ring(taut_closed_polylines *clean, const input *in, int index)
{
    taut_run run = in->outline->rings.at[index];
    taut_closed_polylines ring = {
        .points = {in->points->at + run.first, run.count, 0}}; /* borrowed */
    add_sides(&ring, in, run, run.first, false);
    taut_status status = arrange(clean, in, &ring, TAUT_SIMPLE_RING);
    TAUT_RELEASE(&ring.segments);
    TAUT_TRY(status);
    return clean->segments.count > 0 ? TAUT_OK : refuse_ring(in, index, "encloses no area", "");
}

/* Among obstacles, such a ring is nearly always one more obstacle that was written as a hole. */
static taut_status report_stray_hole(const input *in, int ring)
{
    if (!in->context->options.obstacles) {
        warn_of_ring(in, ring, "a hole that lies wholly outside its outer ring is left out");
        return TAUT_OK;
    }
    taut_input_format format = in->outline->format;
    return refuse_ring(in, ring, "lies wholly outside its outer ring; if it is another obstacle, ",
                       format == TAUT_INPUT_VISILIBITY || format == TAUT_INPUT_TRIVIS
                           ? "start every obstacle with the line [BORDER], and no other"
                           : "make each obstacle a polygon of its own, in a MultiPolygon of "
                             "GeoJSON or WKT");
}

/* The winding is positive just where the outer ring covers and no hole does. */
static taut_status cut_out_holes(taut_closed_polylines *all, const input *in,
                                 const taut_closed_polylines *rings, int first_ring, int count)
{
    taut_closed_polylines polygon = {0};
    taut_ints holes = {0}, strays = {0};
    for (int i = 1; i < count; i++)
        TAUT_PUSH(&holes, i);
    taut_status status =
        taut_subtract_rings(&polygon, in->context, rings, rings, holes.at, holes.count);
    if (status == TAUT_OK)
        status = taut_find_stray_holes(&strays, in->context, rings, count, &polygon);
    taut_fail_at(in->context, status, in->name, 0);
    for (int i = 0; status == TAUT_OK && i < strays.count; i++)
        status = report_stray_hole(in, first_ring + strays.at[i]);
    if (status == TAUT_OK && polygon.segments.count == 0)
        warn_of_ring(in, first_ring, "a polygon that its holes cover is left out");
    if (status == TAUT_OK)
        taut_closed_polylines_add(all, &polygon, false);
    TAUT_RELEASE(&holes);
    TAUT_RELEASE(&strays);
    taut_closed_polylines_clear(&polygon);
    return status;
}

static taut_status add_polygon(taut_closed_polylines *all, const input *in, int first_ring,
                               int end_ring)
{
    int count = end_ring - first_ring;
    taut_closed_polylines *rings = TAUT_NEW(taut_closed_polylines, count);
    taut_status status = TAUT_OK;
    for (int i = 0; status == TAUT_OK && i < count; i++)
        status = clean_ring(&rings[i], in, first_ring + i);
    if (status == TAUT_OK && count == 1)
        taut_closed_polylines_add(all, rings, false);
    else if (status == TAUT_OK)
        status = cut_out_holes(all, in, rings, first_ring, count);
    for (int i = 0; i < count; i++)
        taut_closed_polylines_clear(&rings[i]);
    free(rings);
    return status;
}

static taut_status overlay(taut_closed_polylines *boundary, const input *in)
{
    taut_closed_polylines all = {0};
    taut_status status = TAUT_OK;
    int rings = in->outline->rings.count;
    for (int first = 0, end = 1; status == TAUT_OK && first < rings; first = end++) {
        while (end < rings && is_hole(in, end))
            end++;
        status = add_polygon(&all, in, first, end);
    }
    if (status == TAUT_OK)
        status = arrange(boundary, in, &all, TAUT_OVERLAY);
    taut_closed_polylines_clear(&all);
    return status;
}

taut_status taut_boundary_find(taut_closed_polylines *boundary, taut_context *context,
                               taut_outline *outline, const taut_points *points,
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
