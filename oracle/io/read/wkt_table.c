/* A table with WKT in one column, as QGIS, PostGIS and GeoPandas export it. Without a header that
 * names it, the geometry is known by its content, and any usual delimiter ends a field. */
#include "oracle/io/read/formats.h"

#include "oracle/io/read/columns.h"

typedef struct {
    taut_outline *outline;
    taut_context *context;
    taut_scanner *in;
    taut_record row;
    const char *delimiters;
    int named;                /* the column that the header calls the geometry, or -1 */
    bool started;             /* some row has had a geometry */
    int first_unread, unread; /* rows with numbers before that, which no header has followed */
} reader;

/* Nested or unmatched brackets round numbers, as in a curve or a polygon that is mistyped. */
static bool looks_like_other_wkt(taut_span field)
{
    int depth = 0, deepest = 0;
    bool has_number = false;
    for (size_t i = 0; i < field.size; i++) {
        depth += (field.at[i] == '(') - (field.at[i] == ')');
        deepest = FLINT_MAX(deepest, depth);
        has_number |= depth > 0 && taut_is_digit(field.at[i]);
    }
    return has_number && (deepest > 1 || (depth > 0 && field.at[0] == '('));
}

/* Once a header names the column, its own delimiter is the only one, and no other column counts. */
static void read_header(reader *r, taut_scanner line)
{
    static const char *const names[] = {"wkt",      "geometry",  "geom", "the_geom",
                                        "wkt_geom", "st_astext", NULL};
    static const char *const delimiters[] = {"\t", ";", ",", "|"};
    taut_record header = {0};
    for (int i = 0, widest = 0; i < TAUT_COUNT_OF(delimiters); i++) {
        taut_scanner in = line;
        taut_record_read(&header, &in, delimiters[i]);
        for (int j = 0; j < header.fields.count && header.fields.count > widest; j++) {
            if (taut_span_find(header.fields.at[j], names) >= 0) {
                widest = header.fields.count;
                r->delimiters = delimiters[i];
                r->named = j;
            }
        }
    }
    TAUT_RELEASE(&header.fields);
}

static taut_status choose_column(int *column, reader *r)
{
    for (int i = 0; i < r->row.fields.count; i++) {
        taut_span field = r->row.fields.at[i];
        bool wanted = r->named < 0 ? looks_like_other_wkt(field) : field.size > 0;
        if (r->named >= 0 && i != r->named && taut_starts_wkt(field))
            taut_warn(&r->outline->warnings, r->row.line,
                      "the WKT of a column that is not the geometry's is left out");
        if ((r->named >= 0 && i != r->named) || !(wanted || taut_starts_wkt(field)))
            continue;
        if (*column >= 0)
            return TAUT_FAIL(
                r->context, TAUT_BAD_INPUT,
                "several columns look like WKT; name the one to read 'wkt' or 'geometry'");
        *column = i;
    }
    return TAUT_OK;
}

static void leave_out_row(reader *r, int line)
{
    taut_warn(&r->outline->warnings, line, "a row that has no WKT is left out");
}

/* A line above the table is a title or the header, unless it has numbers and no header follows. */
static void read_line_above(reader *r, taut_scanner line)
{
    read_header(r, line);
    if (r->named >= 0)
        r->unread = 0;
    else if (taut_record_count_numbers(&r->row) > 0 && r->unread++ == 0)
        r->first_unread = r->row.line;
}

static taut_status read_row(reader *r, taut_scanner line)
{
    int column = -1;
    TAUT_TRY(choose_column(&column, r));
    if (column < 0) {
        if (r->started || r->named >= 0)
            leave_out_row(r, r->row.line);
        else
            read_line_above(r, line);
        return TAUT_OK;
    }
    for (; r->unread > 0; r->unread--)
        leave_out_row(r, r->first_unread);
    r->started = true;
    taut_scanner cell = taut_scanner_over(r->row.fields.at[column], r->in->name);
    cell.line = r->row.line;
    taut_status status = taut_read_wkt(r->outline, r->context, &cell);
    r->row.line = cell.line;
    return status;
}

/* A first column such as "#12" looks like a comment, so such a row is not dropped in silence. Any
 * other comment ends with its line, even within quotes. */
static void skip_comment(reader *r, taut_scanner line_end)
{
    for (int i = 1; i < r->row.fields.count; i++) {
        if (r->row.fields.at[i].at < line_end.at && taut_starts_wkt(r->row.fields.at[i])) {
            taut_warn(&r->outline->warnings, r->row.line,
                      "a row that starts as a comment is left out");
            return;
        }
    }
    *r->in = line_end;
}

taut_status taut_read_wkt_table(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    reader r = {
        .outline = outline, .context = context, .in = in, .delimiters = ",;\t|", .named = -1};
    taut_status status = TAUT_OK;
    while (status == TAUT_OK && in->at < in->end) {
        taut_scanner start = *in, line = *in;
        bool comment = taut_is_comment(taut_scan_line(&line));
        taut_record_read(&r.row, in, r.delimiters);
        if (comment)
            skip_comment(&r, line);
        else if (r.row.fields.count > 0)
            status = read_row(&r, start);
        status = status == TAUT_OK ? taut_step(context) : status;
    }
    if (status == TAUT_OK && !r.started)
        status = TAUT_FAIL(context, TAUT_BAD_INPUT,
                           "the format is unknown: as a table, this has no column of WKT");
    in->line = r.row.line;
    TAUT_RELEASE(&r.row.fields);
    return status;
}
