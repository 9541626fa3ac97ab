#include "oracle/domain/domain.h"

#include "oracle/domain/boundary.h"
#include "oracle/domain/locate.h"

/* Wide enough that few queries fall outside and need a box of their own. */
enum { UNBOUNDED_MARGIN_BITS = 8 };

/* The corners of the triangulated box lie past the end of the points, uncounted. */
static taut_point *outer_corners(taut_domain *domain)
{
    return domain->boundary.points.at + taut_vertex_count(domain);
}

/* After a pass over the vertices. limits may be NULL. */
static taut_status poll_if_large(taut_context *limits, int vertices)
{
    enum { FEWEST_VERTICES = 1024 };
    return limits && vertices >= FEWEST_VERTICES ? taut_poll(limits) : TAUT_OK;
}

/* Builds all that follows from the boundary. Only the context limits can stop that; without one, it
 * cannot fail. */
static taut_status complete(taut_domain *domain, taut_kernel *kernel, taut_context *limits)
{
    taut_points *points = &domain->boundary.points;
    int boxed = domain->unbounded ? 2 : 0;
    taut_box_init(&domain->bounds, kernel, points->at + boxed, points->count - 2 * boxed);
    taut_box_init(&domain->extent, kernel, points->at, points->count);
    TAUT_RESERVE(points, points->count + 4);
    for (int i = 0; i < 4; i++)
        taut_point_init(&outer_corners(domain)[i]);
    taut_box_corners(outer_corners(domain), &domain->extent, 0);

    TAUT_TRY(taut_triangulate(&domain->triangulation, kernel, limits, &domain->boundary));
    TAUT_TRY(taut_triangulation_improve(&domain->triangulation, kernel, limits, points->at));
    taut_domain_connect(domain, kernel);
    TAUT_TRY(poll_if_large(limits, points->count));
    taut_domain_trace_rings(domain, kernel);
    TAUT_TRY(poll_if_large(limits, points->count));
    taut_domain_number(domain);
    TAUT_TRY(poll_if_large(limits, points->count));
    taut_hints_build(domain);
    return poll_if_large(limits, points->count);
}

/* The boundary of a box, with the given segments inside it. The order of taut_arrange is kept: the
 * two left corners come before every point, and the two right ones after. */
static void put_in_box(taut_closed_polylines *out, const taut_closed_polylines *inner,
                       bool reversed, const taut_box *box, int margin_bits)
{
    int low_right = inner->points.count + 2, high_right = low_right + 1;
    TAUT_PUSH(&out->segments, (taut_segment){0, low_right, -1, 0, 0, false});
    TAUT_PUSH(&out->segments, (taut_segment){1, 0, -1, 0, 0, false});
    TAUT_PUSH(&out->segments, (taut_segment){high_right, 1, -1, 0, 0, false});
    taut_point corners[4];
    for (int i = 0; i < 4; i++)
        taut_point_init(&corners[i]);
    taut_box_corners(corners, box, margin_bits);
    TAUT_PUSH(&out->points, corners[0]);
    TAUT_PUSH(&out->points, corners[1]);
    taut_closed_polylines_add(out, inner, reversed);
    TAUT_PUSH(&out->points, corners[2]);
    TAUT_PUSH(&out->points, corners[3]);
    TAUT_PUSH(&out->segments, (taut_segment){low_right, high_right, -1, 0, 0, false});
}

static void take_complement(taut_domain *domain, taut_kernel *kernel)
{
    taut_closed_polylines obstacles = domain->boundary;
    domain->boundary = (taut_closed_polylines){0};
    taut_box box;
    taut_box_init(&box, kernel, obstacles.points.at, obstacles.points.count);
    put_in_box(&domain->boundary, &obstacles, true, &box, UNBOUNDED_MARGIN_BITS);
    taut_box_clear(&box);
    taut_closed_polylines_clear(&obstacles);
}

taut_status taut_domain_build(taut_domain **domain, taut_context *context, taut_outline *outline,
                              const char *name)
{
    *domain = NULL;
    if (outline->sides.count == 0)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "%s: there is no polygon with any area", name);

    taut_domain *built = TAUT_NEW(taut_domain, 1);
    taut_pinch_rule pinch = context->options.pinch;
    built->name = taut_copy_string(name);
    built->format = outline->format;
    built->unbounded = context->options.obstacles;
    built->pinches_blocked = pinch == TAUT_PINCH_BY_FORMAT ? outline->kind != TAUT_OUTLINE_RINGS
                                                           : pinch == TAUT_PINCH_BLOCKED;
    built->outline_kind = outline->kind;
    built->polygons = outline->polygons;
    TAUT_RESERVE(&built->origins, outline->sides.count);
    for (int i = 0; i < outline->sides.count; i++)
        TAUT_PUSH(&built->origins, outline->sides.at[i].origin);

    taut_points points = {0};
    taut_status status =
        taut_frame_init_fitting_within(&built->frame, &points, context, &outline->points);
    taut_fail_at(context, status, name, 0);
    if (status == TAUT_OK)
        status =
            taut_boundary_find(&built->boundary, context, outline, &points, &built->frame, name);
    taut_points_clear(&points);
    if (status == TAUT_OK && built->unbounded)
        take_complement(built, &context->kernel);
    if (status == TAUT_OK)
        status = taut_fail_at(context, complete(built, &context->kernel, context), name, 0);
    if (status == TAUT_OK)
        *domain = built;
    else
        taut_domain_free(built);
    return status;
}

/* A domain with the same frame, names and rules, and no boundary yet. */
static taut_domain *new_alike(const taut_domain *domain, bool unbounded)
{
    taut_domain *copy = TAUT_NEW(taut_domain, 1);
    *copy = (taut_domain){.name = taut_copy_string(domain->name),
                          .format = domain->format,
                          .pinches_blocked = domain->pinches_blocked,
                          .unbounded = unbounded,
                          .outline_kind = domain->outline_kind,
                          .polygons = domain->polygons};
    taut_frame_init_copy(&copy->frame, &domain->frame);
    for (int i = 0; i < domain->origins.count; i++)
        TAUT_PUSH(&copy->origins, domain->origins.at[i]);
    return copy;
}

taut_domain *taut_domain_obstacles(taut_context *context, const taut_domain *domain)
{
    taut_domain *obstacles = new_alike(domain, false);
    for (int vertex = 2; taut_vertex_is_real(domain, vertex); vertex++)
        taut_points_add(&obstacles->boundary.points, taut_vertex_point(domain, vertex));
    for (int edge = 0; edge < taut_edge_count(domain); edge++) {
        taut_segment old = domain->boundary.segments.at[edge];
        if (old.side >= 0)
            TAUT_PUSH(&obstacles->boundary.segments,
                      (taut_segment){old.to - 2, old.from - 2, old.side, 0, 0, !old.reversed});
    }
    complete(obstacles, &context->kernel, NULL);
    return obstacles;
}

taut_domain *taut_domain_rebox(taut_context *context, const taut_domain *domain,
                               const taut_point *points, int count, int margin_bits)
{
    taut_domain *copy = new_alike(domain, true);
    taut_closed_polylines_add(&copy->boundary, &domain->boundary, false);

    taut_point *first = copy->boundary.points.at, *last = first + taut_vertex_count(copy) - 2;
    taut_point corners[4] = {first[0], first[1], last[0], last[1]};
    taut_box box;
    taut_box_init(&box, &context->kernel, points, count);
    taut_box_include(&box, &context->kernel, &domain->bounds.low);
    taut_box_include(&box, &context->kernel, &domain->bounds.high);
    taut_box_corners(corners, &box, margin_bits);
    taut_box_clear(&box);
    for (int i = 0; i < 2; i++) {
        first[i] = corners[i];
        last[i] = corners[2 + i];
    }
    complete(copy, &context->kernel, NULL);
    return copy;
}

taut_domain *taut_domain_widen(taut_context *context, const taut_domain *domain,
                               const taut_point *points, int count)
{
    for (int i = 0; domain->unbounded && i < count; i++)
        if (!taut_box_strictly_contains(&domain->extent, &context->kernel, &points[i]))
            return taut_domain_rebox(context, domain, points, count, 0);
    return NULL;
}

taut_status taut_require_bounded(taut_context *context, const taut_domain *domain, const char *what)
{
    if (!domain->unbounded)
        return TAUT_OK;
    return TAUT_FAIL(context, TAUT_BAD_INPUT,
                     "%s: %s needs a bounded domain; make the obstacles holes of an outer ring, "
                     "and use --overlap",
                     domain->name, what);
}

taut_status taut_require_file_text(taut_context *context, const taut_domain *domain,
                                   taut_shard shard)
{
    if (shard.count == 0 || domain->file_text.size > 0)
        return TAUT_OK;
    return TAUT_FAIL(context, TAUT_BAD_INPUT,
                     "%s: a part holds its domain's file, which must be within %d MiB",
                     domain->name, TAUT_LARGEST_KEPT_FILE >> 20);
}

void taut_domain_free(taut_domain *domain)
{
    if (!domain)
        return;
    taut_cache_slot_clear(&domain->graph);
    if (domain->triangulation.at) { /* it is begun, so the boxes are made */
        for (int i = 0; i < 4; i++)
            taut_point_clear(&outer_corners(domain)[i]);
        taut_box_clear(&domain->bounds);
        taut_box_clear(&domain->extent);
    }
    taut_frame_clear(&domain->frame);
    taut_closed_polylines_clear(&domain->boundary);
    TAUT_RELEASE(&domain->origins);
    TAUT_RELEASE(&domain->triangulation);
    TAUT_RELEASE(&domain->rings);
    TAUT_RELEASE(&domain->ring_vertices);
    free(domain->vertices);
    free(domain->edges);
    free(domain->edges_in_order);
    free(domain->vertices_in_order);
    free(domain->hints.half_edge);
    free(domain->name);
    taut_text_clear(&domain->file_text);
    taut_text_clear(&domain->reading);
    taut_warnings_clear(&domain->warnings);
    free(domain);
}

const char *taut_domain_warning(const taut_domain *domain, size_t index)
{
    return taut_warning_text(&domain->warnings, index);
}

size_t taut_domain_count(const taut_domain *domain, taut_count what)
{
    int box = domain->unbounded ? 4 : 0;
    const int counts[] = {taut_vertex_count(domain) - box,
                          taut_edge_count(domain) - box,
                          domain->holes,
                          domain->components,
                          domain->pinches,
                          domain->rings.count};
    return (unsigned)what <= TAUT_COUNT_RINGS ? (size_t)counts[what] : 0;
}

void taut_domain_add_edge_name(taut_text *out, const taut_domain *domain, int edge)
{
    taut_origin origin = domain->origins.at[domain->boundary.segments.at[edge].side];
    taut_origin_add_edge(out, origin, domain->outline_kind, domain->polygons);
}

void taut_domain_vertex_xy(taut_xy *xy, const taut_domain *domain, int vertex)
{
    taut_frame_leave(xy, &domain->frame, taut_vertex_point(domain, vertex));
}
