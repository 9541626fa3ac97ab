/* A domain as WKT, GeoJSON or a picture. */
#include "oracle/io/write/results.h"

#include "exact/decimal.h"

/* The two formats differ in their punctuation only. */
typedef struct {
    const char *one, *many, *finish;
    const char *open, *close, *comma;
    void (*add_point)(taut_text *, const taut_xy *);
} syntax;

static void add_wkt_point(taut_text *out, const taut_xy *xy)
{
    taut_decimal_add_exact(out, &xy->x);
    taut_text_add_char(out, ' ');
    taut_decimal_add_exact(out, &xy->y);
}

static const syntax wkt = {"POLYGON ", "MULTIPOLYGON ", "\n", "(", ")", ", ", add_wkt_point};
static const syntax geojson = {"{\"type\":\"Polygon\",\"coordinates\":",
                               "{\"type\":\"MultiPolygon\",\"coordinates\":",
                               "}\n",
                               "[",
                               "]",
                               ",",
                               taut_add_json_xy};

/* Returns how many of its vertices have a coordinate with no finite decimal. */
static int add_ring(taut_text *out, const syntax *as, const taut_domain *domain, taut_run ring)
{
    int fractions = 0;
    taut_xy xy;
    taut_xy_init(&xy);
    for (int i = 0; i <= ring.count; i++) {
        taut_domain_vertex_xy(&xy, domain, domain->ring_vertices.at[ring.first + i % ring.count]);
        fractions += i > 0 && !(taut_decimal_is_finite(&xy.x) && taut_decimal_is_finite(&xy.y));
        taut_text_add(out, i ? as->comma : as->open);
        as->add_point(out, &xy);
    }
    taut_text_add(out, as->close);
    taut_xy_clear(&xy);
    return fractions;
}

static void add_polygons(taut_text *out, taut_context *context, const syntax *as,
                         const taut_domain *domain)
{
    bool many = domain->interior_components > 1;
    int fractions = 0;
    taut_text_format(out, "%s%s%s", many ? as->many : as->one, many ? as->open : "", as->open);
    for (int i = 0; i < domain->rings.count; i++) {
        taut_ring ring = domain->rings.at[i];
        if (i > 0)
            taut_text_format(out, "%s%s%s", ring.is_hole ? "" : as->close, as->comma,
                             ring.is_hole ? "" : as->open);
        fractions += add_ring(out, as, domain, ring.vertices);
    }
    taut_text_format(out, "%s%s%s", as->close, many ? as->close : "", as->finish);
    if (fractions > 0)
        taut_note(context,
                  "%s: a coordinate with no finite decimal is written as p/q (vertices: %d); taut "
                  "reads that exactly, but other programs may not",
                  domain->name, fractions);
}

static void add_picture(taut_text *out, const taut_domain *domain)
{
    taut_canvas canvas;
    taut_canvas_init(&canvas, domain);
    taut_canvas_fit(&canvas, TAUT_ONE_PANEL, false);
    taut_text caption = {0};
    taut_add_count(&caption, taut_domain_count(domain, TAUT_COUNT_VERTICES), "vertex, ",
                   "vertices, ");
    taut_add_count(&caption, (size_t)domain->holes, "hole, ", "holes, ");
    taut_add_count(&caption, (size_t)domain->components, "component.", "components.");
    taut_svg_begin(out, &canvas, 1, caption.at);
    taut_svg_begin_panel(out, &canvas, 0, domain->name);
    taut_svg_end_panel(out);
    taut_svg_end(out);
    taut_text_clear(&caption);
    taut_canvas_clear(&canvas);
}

taut_status taut_write_domain(const taut_sink *sink, taut_context *context,
                              const taut_domain *domain)
{
    TAUT_WRITING_CALL(context);
    unsigned as_wkt = TAUT_AS(TEXT) | TAUT_AS(WKT), as_geojson = TAUT_AS(JSON) | TAUT_AS(GEOJSON);
    TAUT_TRY(taut_require_format(sink, context, as_wkt | as_geojson | TAUT_AS(SVG), "a domain"));
    taut_text out = {0};
    if (sink->format == TAUT_FORMAT_SVG) {
        add_picture(&out, domain);
        return taut_emit(sink, context, &out);
    }
    if (domain->pinches_blocked && domain->pinches > 0)
        taut_note(context,
                  "%s: the format cannot say that pinches are blocked (pinches: %d); read the "
                  "result with --pinch blocked",
                  domain->name, domain->pinches);
    if (domain->unbounded)
        taut_note(context,
                  "%s: the domain is unbounded, so its obstacles are written; read the result "
                  "with --obstacles",
                  domain->name);
    taut_domain *obstacles = domain->unbounded ? taut_domain_obstacles(context, domain) : NULL;
    add_polygons(&out, context, as_wkt >> sink->format & 1 ? &wkt : &geojson,
                 obstacles ? obstacles : domain);
    taut_domain_free(obstacles);
    return taut_emit(sink, context, &out);
}
