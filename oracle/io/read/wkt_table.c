/* A table with WKT in one column, as QGIS, PostGIS and GeoPandas export it. The geometry is known
 * by its content, so neither the header nor the delimiter has to be. */
#include "oracle/io/read/formats.h"

#include <string.h>

#include "oracle/io/read/record.h"

typedef struct {
    taut_outline *outline;
    taut_context *context;
    taut_scanner *in;
    taut_record row;
    int named;    /* the column that the header calls the geometry, or -1 */
    bool started; /* some row has had a geometry */
} reader;

static bool looks_like_broken_wkt(taut_span field)
{
    const char *open = memchr(field.at, '(', field.size);
    if (!open)
        return false;
    taut_scanner rest = taut_scanner_over(taut_span_between(open + 1, field.at + field.size), "");
    return taut_scan_accept(&rest, '(') || (open == field.at && !taut_is_letter(*rest.at));
}

static taut_status choose_column(int *column, reader *r)
{
    static const char *const names[] = {"wkt",      "geometry", "geom",      "the_geom",
                                        "wkt_geom", "shape",    "st_astext", NULL};
    int found = 0;
    for (int i = 0; i < r->row.fields.count; i++) {
        taut_span field = r->row.fields.at[i];
        if (taut_starts_wkt(field)) {
            *column = found++ == 0 || i == r->named ? i : *column;
        } else if (looks_like_broken_wkt(field)) {
            taut_set_message(r->context, "expected POLYGON or MULTIPOLYGON, but found ");
            taut_text_quote(&r->context->message, field);
            return TAUT_BAD_INPUT;
        } else if (!r->started && r->named < 0 && taut_span_find(field, names) >= 0) {
            r->named = i;
        }
    }
    if (found > 1 && *column != r->named)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                         "%d columns hold WKT; name the one to read 'wkt' or 'geometry'", found);
    return TAUT_OK;
}

static taut_status read_row(reader *r)
{
    int column = -1;
    TAUT_TRY(choose_column(&column, r));
    if (column < 0) {
        if (r->started)
            taut_note(r->context, "%s:%d: this row has no WKT and is left out", r->in->name,
                      r->row.line);
        return TAUT_OK;
    }
    r->started = true;
    taut_scanner cell = taut_scanner_over(r->row.fields.at[column], r->in->name);
    cell.line = r->row.line;
    taut_status status = taut_read_wkt(r->outline, r->context, &cell);
    r->row.line = cell.line;
    return status;
}

/* A first column such as "#12" looks like a comment, so such a row is not dropped in silence. */
static void note_commented_geometry(reader *r)
{
    for (int i = 1; i < r->row.fields.count; i++)
        if (taut_starts_wkt(r->row.fields.at[i]))
            taut_note(r->context, "%s:%d: this row starts as a comment and is left out",
                      r->in->name, r->row.line);
}

taut_status taut_read_wkt_table(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    reader r = {.outline = outline, .context = context, .in = in, .named = -1};
    taut_status status = TAUT_OK;
    while (status == TAUT_OK && in->at < in->end) {
        taut_scanner start = *in;
        bool comment = taut_is_comment(taut_scan_line(&start));
        taut_record_read(&r.row, in, ",;\t|");
        if (comment)
            note_commented_geometry(&r);
        else if (r.row.fields.count > 0)
            status = read_row(&r);
    }
    if (status == TAUT_OK && !r.started)
        status = TAUT_FAIL(context, TAUT_BAD_INPUT,
                           "the format is unknown: as a table, this has no column of WKT");
    in->line = r.row.line;
    TAUT_RELEASE(&r.row.fields);
    return status;
}
