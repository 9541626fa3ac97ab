/* A decomposition of the domain as GeoJSON: the cells and the curves, in doubles. */
#include "oracle/io/write/subdivision.h"

typedef struct {
    const taut_subdivision *all;
    double tolerance;
    taut_unit_points points, ring;
    taut_ints rings;
} flattening;

static void add_line(taut_text *out, const taut_subdivision *all, const taut_unit_point *points,
                     int count)
{
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i < count; i++) {
        taut_subdivision_leave(&xy, all, points[i]);
        taut_text_add(out, i ? ",[" : "[[");
        taut_rational_add_approx(out, &xy.x);
        taut_text_add_char(out, ',');
        taut_rational_add_approx(out, &xy.y);
        taut_text_add_char(out, ']');
    }
    taut_text_add_char(out, ']');
    taut_xy_clear(&xy);
}

/* Returns twice the signed area of the ring that starts at a half-curve, and moves on past it. */
static double flatten_ring(flattening *f, const int **half_curve)
{
    f->ring.count = 0;
    for (; **half_curve >= 0; ++*half_curve) {
        taut_curve_flatten(&f->points, &f->all->curves.at[**half_curve / 2], f->tolerance);
        for (int i = f->ring.count > 0; i < f->points.count; i++)
            TAUT_PUSH(&f->ring, f->points.at[**half_curve % 2 ? f->points.count - 1 - i : i]);
    }
    ++*half_curve;
    double area = 0;
    const double *first = f->ring.at[0].at;
    for (int i = 1; i + 1 < f->ring.count; i++) {
        const double *p = f->ring.at[i].at, *q = f->ring.at[i + 1].at;
        area += (p[0] - first[0]) * (q[1] - first[1]) - (p[1] - first[1]) * (q[0] - first[0]);
    }
    return area;
}

/* A ring is cut wherever it comes back to a vertex. A curve with the cell on both sides is then a
 * ring of its own, there and back. */
void taut_simple_rings(taut_ints *rings, const taut_subdivision *all, const taut_plane_cell *cell)
{
    taut_ints open = {0};
    rings->count = 0;
    for (int i = 0; i < cell->half_curves.count; i++) {
        int last = cell->half_curves.at[i];
        if (last < 0)
            continue;
        TAUT_PUSH(&open, last);
        int end = all->curves.at[last / 2].ends[!(last % 2)], first = open.count - 1;
        while (first >= 0 && all->curves.at[open.at[first] / 2].ends[open.at[first] % 2] != end)
            first--;
        if (first < 0)
            continue;
        const int *sides = all->curves.at[last / 2].cells;
        for (int k = first; sides[0] != sides[1] && k <= open.count; k++)
            TAUT_PUSH(rings, k < open.count ? open.at[k] : -1);
        open.count = first;
    }
    TAUT_RELEASE(&open);
}

/* The outer ring has the largest area. A cell that is thinner than the error may have none. */
static void add_polygon(taut_text *out, flattening *f, const taut_plane_cell *cell)
{
    taut_text outer = {0}, holes = {0}, own = {0};
    double largest = -INFINITY;
    taut_simple_rings(&f->rings, f->all, cell);
    for (const int *half_curve = f->rings.at; half_curve < f->rings.at + f->rings.count;) {
        double area = flatten_ring(f, &half_curve);
        while (f->ring.count < 4)
            TAUT_PUSH(&f->ring, (taut_unit_point){{f->ring.at[0].at[0], f->ring.at[0].at[1]}});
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
        taut_text_format(out, "\"%s\",\"curve\":%d", taut_curve_kind_name(curve),
                         index - all->cells.count);
        taut_add_signature(out, ",\"signature\":\"", taut_curve_signature(curve), "\"");
        taut_text_add(out, "},\"geometry\":{\"type\":\"LineString\",\"coordinates\":");
        taut_curve_flatten(&f->points, curve, f->tolerance);
        add_line(out, all, f->points.at, f->points.count);
        taut_text_add(out, "}}");
        return;
    }
    taut_text_format(out, "\"cell\",\"cell\":%d", index);
    taut_add_signature(out, ",\"signature\":\"", taut_cell_signature(all, index), "\"");
    taut_text_add(out, "},\"geometry\":");
    if (all->undecided.count > 0)
        taut_text_add(out, "null}");
    else
        add_polygon(out, f, &all->cells.at[index]);
}

/* Half of the stated error goes to the chords. The rest covers the error of the curves' pieces,
 * which is below four times the request's tolerance; that was chosen for the option "flatten" as it
 * stood then. */
taut_status taut_add_subdivision_features(taut_text *out, const taut_sink *sink,
                                          taut_context *context, const taut_subdivision *all)
{
    taut_text_format(out, "{\"type\":\"FeatureCollection\",%s",
                     all->undecided.count > 0 ? "\"partial\":true," : "");
    int shift = taut_map_shift(all->request.domain);
    double error = taut_add_flattening_error(out, &context->options, all->request.domain,
                                             ldexp(8 * all->request.tolerance, shift));
    flattening f = {.all = all, .tolerance = ldexp(error / 2, -shift)};
    taut_text_add(out, "\"features\":[");
    taut_status status = taut_emit_proved(sink, context, out);
    for (int i = 0; status == TAUT_OK && i < all->cells.count + all->curves.count; i++) {
        add_feature(out, &f, i);
        status = taut_emit_proved(sink, context, out);
        status = status == TAUT_OK ? taut_poll(context) : status;
    }
    bool is_newly_partial = status == TAUT_STOPPED && all->undecided.count == 0;
    taut_text_add(out, is_newly_partial ? "\n],\"partial\":true}\n" : "\n]}\n");
    if (status != TAUT_IO_ERROR)
        status = taut_emit_proved(sink, context, out);
    TAUT_RELEASE(&f.points);
    TAUT_RELEASE(&f.ring);
    TAUT_RELEASE(&f.rings);
    return status;
}
