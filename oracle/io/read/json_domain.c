/* Domains in JSON: GeoJSON, and the single polygons of CG:SHOP and extremitypathfinder. */
#include "oracle/io/read/formats.h"

#include "oracle/io/read/json.h"

typedef struct {
    taut_outline *outline;
    taut_context *context;
    taut_scanner *in;
    taut_json json;
} reader;

static taut_status expect_array(reader *r, const taut_json_value *value, const char *what)
{
    r->in->line = value->line;
    if (value->type == TAUT_JSON_ARRAY)
        return TAUT_OK;
    return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "expected an array of %s", what);
}

static taut_status find(const taut_json_value **member, reader *r, const taut_json_value *object,
                        const char *key)
{
    r->in->line = object->line;
    return taut_json_member(member, r->context, &r->json, object, key);
}

static taut_status require(const taut_json_value **member, reader *r, const taut_json_value *object,
                           const char *key)
{
    TAUT_TRY(find(member, r, object, key));
    if (*member)
        return TAUT_OK;
    return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "expected an object with the key \"%s\"", key);
}

static taut_status read_ring(reader *r, const taut_json_value *ring, bool outer)
{
    TAUT_TRY(expect_array(r, ring, "points"));
    taut_outline_open_ring(r->outline, outer);
    TAUT_JSON_EACH (point, ring) {
        taut_span xy[2];
        r->in->line = point->line;
        TAUT_TRY(taut_json_position(xy, &r->outline->warnings, r->context, &r->json, point));
        TAUT_TRY(taut_outline_add_vertex(r->outline, r->context, xy[0], xy[1], point->line));
    }
    return taut_outline_close_ring(r->outline, r->context);
}

static taut_status read_rings(reader *r, const taut_json_value *rings, bool starts_with_outer)
{
    TAUT_TRY(expect_array(r, rings, "rings"));
    TAUT_JSON_EACH (ring, rings)
        TAUT_TRY(read_ring(r, ring, starts_with_outer && ring == rings + 1));
    return TAUT_OK;
}

/* Whether a list of points, or a geometry, is anywhere in the value. */
static bool holds_geometry(const taut_json *json, const taut_json_value *value)
{
    for (const taut_json_value *at = value; at < taut_json_next(value); at++)
        if (taut_json_is_point_list(json, at) ||
            (at->type == TAUT_JSON_STRING &&
             (taut_span_is(taut_json_text(json, at), "coordinates") ||
              taut_starts_wkt(taut_json_text(json, at)))))
            return true;
    return false;
}

/* key and other are the members that are read. A feature's properties are the user's own. */
static void warn_of_other_members(reader *r, const taut_json_value *object, const char *key,
                                  const char *other)
{
    TAUT_JSON_EACH_KEY (name, object) {
        taut_span text = taut_json_text(&r->json, name);
        if (!taut_span_is(text, key) && !taut_span_is(text, other) &&
            holds_geometry(&r->json, name + 1))
            taut_warn_of(&r->outline->warnings, name->line, "the geometry under the key ", text,
                         " is left out");
    }
}

static taut_status read_geojson(reader *r, const taut_json_value *object)
{
    enum { POLYGON, MULTIPOLYGON, FEATURE, FEATURES, GEOMETRIES, FIRST_WITHOUT_AREA };
    static const char *const types[] = {
        "polygon", "multipolygon", "feature",    "featurecollection", "geometrycollection",
        "point",   "multipoint",   "linestring", "multilinestring",   NULL};
    static const char *const keys[] = {"coordinates", "coordinates", "geometry", "features",
                                       "geometries"};
    if (object->type == TAUT_JSON_ARRAY) {
        TAUT_JSON_EACH (item, object)
            TAUT_TRY(read_geojson(r, item));
        return TAUT_OK;
    }
    const taut_json_value *name = NULL, *content = NULL;
    TAUT_TRY(taut_step(r->context));
    TAUT_TRY(require(&name, r, object, "type"));
    int type = taut_span_find(taut_span_trim(taut_json_text(&r->json, name)), types);
    if (type < 0) {
        taut_set_message(r->context, "GeoJSON has no type ");
        taut_text_quote(&r->context->message, taut_json_text(&r->json, name));
        return TAUT_BAD_INPUT;
    }
    if (type >= FIRST_WITHOUT_AREA) {
        taut_warn_of_no_area(r->outline, object->line, types[type]);
        return TAUT_OK;
    }
    TAUT_TRY(require(&content, r, object, keys[type]));
    warn_of_other_members(r, object, keys[type], "properties");
    if (type == FEATURE && content->type == TAUT_JSON_NULL) {
        taut_warn(&r->outline->warnings, object->line, "a feature with no geometry is left out");
        return TAUT_OK;
    }
    if (type == POLYGON)
        return read_rings(r, content, true);
    if (type != MULTIPOLYGON)
        return read_geojson(r, content);
    TAUT_TRY(expect_array(r, content, "polygons"));
    TAUT_JSON_EACH (polygon, content)
        TAUT_TRY(read_rings(r, polygon, true));
    return TAUT_OK;
}

static taut_status read_boundary_and_holes(reader *r, const taut_json_value *object,
                                           const char *key)
{
    const taut_json_value *outer = NULL, *holes = NULL;
    TAUT_TRY(require(&outer, r, object, key));
    TAUT_TRY(find(&holes, r, object, "holes"));
    TAUT_TRY(read_ring(r, outer, true));
    warn_of_other_members(r, object, key, "holes");
    if (!holes)
        taut_note(r->context, "%s: there is no key \"holes\", so the polygon has none",
                  r->in->name);
    return holes && holes->type != TAUT_JSON_NULL ? read_rings(r, holes, false) : TAUT_OK;
}

static taut_status read_value(reader *r, const taut_json_value *value)
{
    taut_input_format *format = &r->outline->format;
    if (*format == TAUT_INPUT_DETECT) {
        const taut_json_value *cgshop = NULL, *extremity = NULL;
        TAUT_TRY(find(&cgshop, r, value, "outer_boundary"));
        TAUT_TRY(find(&extremity, r, value, "boundary"));
        *format = cgshop      ? TAUT_INPUT_CGSHOP
                  : extremity ? TAUT_INPUT_EXTREMITY
                              : TAUT_INPUT_GEOJSON;
    }
    if (*format == TAUT_INPUT_GEOJSON)
        return read_geojson(r, value);
    return read_boundary_and_holes(r, value,
                                   *format == TAUT_INPUT_CGSHOP ? "outer_boundary" : "boundary");
}

static taut_status read_values(reader *r)
{
    TAUT_TRY(taut_json_parse(&r->json, r->context, r->in));
    TAUT_JSON_EACH (value, r->json.values.at)
        TAUT_TRY(read_value(r, value));
    return TAUT_OK;
}

taut_status taut_read_json_domain(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    reader r = {.outline = outline, .context = context, .in = in};
    taut_status status = read_values(&r);
    taut_json_clear(&r.json);
    return status;
}
