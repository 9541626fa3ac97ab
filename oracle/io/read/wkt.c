/* Well-known text, with PostGIS's SRID prefix. */
#include "oracle/io/read/formats.h"

#include "oracle/io/read/json.h"

typedef enum { POLYGON, MULTIPOLYGON, COLLECTION, FIRST_WITHOUT_AREA } geometry_type;

static const char *const types[] = {"polygon",    "multipolygon", "geometrycollection", "point",
                                    "multipoint", "linestring",   "multilinestring",    NULL};

/* The type, and how many coordinates a point has: 0 if the text does not say. */
static int read_type(int *dimensions, taut_span *name, taut_scanner *in)
{
    static const char *const suffixes[] = {"z", "m", "zm", NULL};
    *name = taut_scan_word(in);
    if (taut_span_is(*name, "srid") && taut_scan_accept(in, '=')) {
        taut_scan_word(in);
        taut_scan_accept(in, ';');
        *name = taut_scan_word(in);
    }
    for (int type = 0; types[type]; type++) {
        if (!taut_span_starts(*name, types[type]))
            continue;
        taut_span suffix = taut_span_between(name->at + taut_span_of(types[type]).size, in->at);
        taut_scanner ahead = *in;
        int found = taut_span_find(suffix.size ? suffix : taut_scan_word(&ahead), suffixes);
        if (found < 0 && suffix.size)
            return -1;
        if (found >= 0)
            *in = ahead;
        *dimensions = found < 0 ? 0 : found < 2 ? 3 : 4;
        return type;
    }
    return -1;
}

static bool accept_empty(taut_scanner *in)
{
    taut_scanner ahead = *in;
    bool empty = taut_span_is(taut_scan_word(&ahead), "empty");
    if (empty)
        *in = ahead;
    return empty;
}

bool taut_starts_wkt(taut_span text)
{
    taut_scanner in = taut_scanner_over(text, "");
    taut_span name;
    int dimensions, type = read_type(&dimensions, &name, &in);
    if (type < 0 || !taut_scan_accept(&in, '('))
        return type >= 0 && accept_empty(&in);
    return type == COLLECTION || (taut_scan_skip(&in) && !taut_is_letter(*in.at));
}

static taut_status expect(taut_scanner *in, taut_context *context, char c, const char *what)
{
    return taut_scan_accept(in, c) ? TAUT_OK : TAUT_EXPECTED(in, context, what);
}

/* All points of a geometry have one dimension. So a lost comma, which would pass for Z and M, is
 * caught. */
static taut_status read_point(taut_outline *outline, taut_context *context, taut_scanner *in,
                              int *dimensions)
{
    taut_span x = taut_scan_word(in), y = taut_scan_word(in);
    if (y.size == 0)
        return TAUT_EXPECTED(in, context, x.size ? "a space and a y coordinate" : "a point");
    TAUT_TRY(taut_outline_add_vertex(outline, context, x, y, in->line));
    int count = 2;
    for (taut_span more; (more = taut_scan_word(in)).size > 0; count++) {
        fmpq_t dropped;
        fmpq_init(dropped);
        taut_number_fault fault = taut_rational_parse(dropped, more);
        fmpq_clear(dropped);
        if (fault == TAUT_NUMBER_MALFORMED || count == 4) {
            in->at = more.at;
            return TAUT_EXPECTED(in, context, "',' or ')'");
        }
    }
    if (*dimensions && count != *dimensions)
        return TAUT_FAIL(context, TAUT_BAD_INPUT,
                         "vertex %d has %d coordinates, not %d; is a comma missing or misplaced?",
                         outline->next.index - 1, count, *dimensions);
    *dimensions = count;
    if (count > 2)
        taut_warn(&outline->warnings, outline->next.line, TAUT_DROPPED_DIMENSIONS);
    return TAUT_OK;
}

static taut_status read_polygon(taut_outline *outline, taut_context *context, taut_scanner *in,
                                int *dimensions)
{
    if (accept_empty(in))
        return TAUT_OK;
    TAUT_TRY(expect(in, context, '(', "'(' to start a polygon"));
    bool outer = true;
    do {
        TAUT_TRY(expect(in, context, '(', "'(' to start a ring"));
        taut_outline_open_ring(outline, outer);
        outer = false;
        do
            TAUT_TRY(read_point(outline, context, in, dimensions));
        while (taut_scan_accept(in, ','));
        TAUT_TRY(expect(in, context, ')', "',' or ')'"));
        TAUT_TRY(taut_outline_close_ring(outline, context));
    } while (taut_scan_accept(in, ','));
    return expect(in, context, ')', "',' or ')'");
}

static taut_status skip_brackets(taut_context *context, taut_scanner *in)
{
    for (int depth = 1; depth > 0; taut_scan_advance(in, in->at + 1)) {
        if (in->at == in->end)
            return TAUT_EXPECTED(in, context, "')'");
        depth += (*in->at == '(') - (*in->at == ')');
        TAUT_TRY(*in->at == ',' ? taut_step(context) : TAUT_OK);
    }
    return TAUT_OK;
}

static taut_status read_geometry(taut_outline *outline, taut_context *context, taut_scanner *in,
                                 int depth)
{
    TAUT_TRY(taut_step(context));
    taut_scanner before = *in;
    taut_span name;
    int dimensions = 0, type = read_type(&dimensions, &name, in);
    if (type < 0) {
        *in = before;
        return TAUT_EXPECTED(in, context, "POLYGON or MULTIPOLYGON");
    }
    if (depth == TAUT_MAX_NESTING)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "nesting is past the limit of %d", depth);
    if (type == POLYGON)
        return read_polygon(outline, context, in, &dimensions);
    if (accept_empty(in))
        return TAUT_OK;
    TAUT_TRY(expect(in, context, '(', "'('"));
    if (type >= FIRST_WITHOUT_AREA) {
        taut_warn_of_no_area(outline, in->line, types[type]);
        return skip_brackets(context, in);
    }
    do
        TAUT_TRY(type == COLLECTION ? read_geometry(outline, context, in, depth + 1)
                                    : read_polygon(outline, context, in, &dimensions));
    while (taut_scan_accept(in, ','));
    return expect(in, context, ')', "',' or ')'");
}

taut_status taut_read_wkt(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    do {
        TAUT_TRY(read_geometry(outline, context, in, 0));
        if (!taut_scan_accept(in, ';'))
            taut_scan_accept(in, ',');
    } while (taut_scan_skip(in));
    return TAUT_OK;
}
