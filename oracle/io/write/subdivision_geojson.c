/* A decomposition of the domain as GeoJSON: the cells and the curves, in doubles. */
#include "oracle/io/write/subdivision.h"

typedef struct {
    const taut_subdivision *all;
    double tolerance;
    taut_areas points, ring;
} flattening;

static void add_line(taut_text *out, const taut_subdivision *all, const taut_area *points,
                     int count)
{
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < count; i++) {
        taut_subdivision_leave(&xy, all, &points[i]);
        taut_text_add(out, i ? ",[" : "[[");
        taut_rational_add_approx(out, &xy.x);
        taut_text_add_char(out, ',');
        taut_rational_add_approx(out, &xy.y);
        taut_text_add_char(out, ']');
    }
    taut_text_add_char(out, ']');
    taut_xy_clear(&xy);
}

/* Returns twice the signed area of the ring that starts at a half-edge, and moves on past it. */
static double flatten_ring(flattening *f, const int **half_edge)
{
    f->ring.count = 0;
    for (; **half_edge >= 0; ++*half_edge) {
        taut_curve_flatten(&f->points, &f->all->curves.at[**half_edge / 2], f->tolerance);
        for (int i = f->ring.count > 0; i < f->points.count; i++)
            TAUT_PUSH(&f->ring, f->points.at[**half_edge % 2 ? f->points.count - 1 - i : i]);
    }
    ++*half_edge;
    double area = 0;
    const taut_ball *first = f->ring.at[0].at;
    for (int i = 1; i + 1 < f->ring.count; i++) {
        const taut_ball *p = f->ring.at[i].at, *q = f->ring.at[i + 1].at;
        area += (p[0].middle - first[0].middle) * (q[1].middle - first[1].middle) -
                (p[1].middle - first[1].middle) * (q[0].middle - first[0].middle);
    }
    return area;
}

/* The outer ring has the largest area. A cell that is thinner than the error may have none. */
static void add_polygon(taut_text *out, flattening *f, const taut_plane_cell *cell)
{
    taut_text outer = {0}, holes = {0}, own = {0};
    double largest = -INFINITY;
    for (const int *half_edge = cell->sides.at; half_edge < cell->sides.at + cell->sides.count;) {
        double area = flatten_ring(f, &half_edge);
        while (f->ring.count < 4)
            TAUT_PUSH(&f->ring,
                      taut_area_at(f->ring.at[0].at[0].middle, f->ring.at[0].at[1].middle));
        add_line(&own, f->all, f->ring.at, f->ring.count);
        if (area > largest) {
            taut_text kept = outer;
            outer = own;
            own = kept;
            largest = area;
        }
        taut_text_format(&holes, "%s%s", own.size ? "," : "", taut_text_string(&own));
        taut_text_clear(&own);
    }
    taut_text_format(out, "{\"type\":\"Polygon\",\"coordinates\":[%s%s]}}",
                     taut_text_string(&outer), taut_text_string(&holes));
    taut_text_clear(&outer);
    taut_text_clear(&holes);
}

/* The cells of a partial one are not closed, and so have no geometry. */
static void add_feature(taut_text *out, flattening *f, int index)
{
    const taut_subdivision *all = f->all;
    taut_text_format(out, "%s\n{\"type\":\"Feature\",\"properties\":{\"kind\":", index ? "," : "");
    if (index >= all->cells.count) {
        const taut_plane_curve *curve = &all->curves.at[index - all->cells.count];
        taut_text_format(
            out, "\"%s\",\"curve\":%d},\"geometry\":{\"type\":\"LineString\",\"coordinates\":",
            taut_curve_kind_name(curve), index - all->cells.count);
        taut_curve_flatten(&f->points, curve, f->tolerance);
        add_line(out, all, f->points.at, f->points.count);
        taut_text_add(out, "}}");
        return;
    }
    taut_text_format(out, "\"cell\",\"cell\":%d,\"signature\":\"%s\"},\"geometry\":", index,
                     all->cells.at[index].signature);
    if (all->unsettled.count > 0)
        taut_text_add(out, "null}");
    else
        add_polygon(out, f, &all->cells.at[index]);
}

/* Half of the stated error goes to the chords, and the rest covers their ends' own. */
taut_status taut_add_subdivision_features(taut_text *out, const taut_sink *sink,
                                          taut_context *context, const taut_subdivision *all)
{
    taut_text_format(out, "{\"type\":\"FeatureCollection\",%s",
                     all->unsettled.count > 0 ? "\"partial\":true," : "");
    double error = taut_add_flattening_error(out, &context->options, all->chart.domain);
    flattening f = {.all = all, .tolerance = ldexp(error / 2, -all->chart.shift)};
    taut_text_add(out, "\"features\":[");
    taut_status status = taut_emit_proved(sink, context, out);
    for (int i = 0; status == TAUT_OK && i < all->cells.count + all->curves.count; i++) {
        add_feature(out, &f, i);
        status = taut_emit_proved(sink, context, out);
        status = status == TAUT_OK ? taut_poll(context) : status;
    }
    bool is_newly_partial = status == TAUT_STOPPED && all->unsettled.count == 0;
    taut_text_add(out, is_newly_partial ? "\n],\"partial\":true}\n" : "\n]}\n");
    if (status != TAUT_IO_ERROR)
        status = taut_emit_proved(sink, context, out);
    TAUT_RELEASE(&f.points);
    TAUT_RELEASE(&f.ring);
    return status;
}
