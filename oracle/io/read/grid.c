/* Moving AI's grids. The character in column x of row y is the square [x, x+1] x [y, y+1]. */
#include "oracle/io/read/formats.h"

#include <string.h>

enum { CELLS_IN_A_STEP = 256 };

typedef struct {
    taut_outline *outline;
    taut_context *context;
    taut_scanner *in;
    int size[2]; /* width and height */
    TAUT_ARRAY(const char *) rows;
} reader;

static taut_status read_header(reader *r)
{
    for (;;) {
        taut_scanner before = *r->in;
        taut_span key = taut_scan_word(r->in);
        if (taut_span_is(key, "type")) {
            taut_scan_line(r->in);
        } else if (taut_span_is(key, "width") || taut_span_is(key, "height")) {
            int *size = &r->size[taut_span_is(key, "height")];
            TAUT_TRY(taut_scan_integer(size, r->in, r->context, "a whole number"));
        } else if (taut_span_is(key, "map") && r->size[0] > 0 && r->size[1] > 0) {
            return TAUT_OK;
        } else {
            *r->in = before;
            return TAUT_EXPECTED(r->in, r->context, "a positive 'height' and 'width', then 'map'");
        }
    }
}

static taut_status read_row(reader *r)
{
    if (!taut_scan_skip(r->in))
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                         "the height is %d, but the file ends after %d rows; is it cut short?",
                         r->size[1], r->rows.count);
    taut_span row = taut_scan_line(r->in);
    size_t known = strspn(row.at, ".GgSsWwTt@Oo");
    if (known < row.size) {
        taut_set_message(r->context, "column %zu has an unknown terrain: ", known);
        taut_text_quote(&r->context->message, (taut_span){row.at + known, row.size - known});
        return TAUT_BAD_INPUT;
    }
    if (row.size != (size_t)r->size[0])
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "the width is %d, but this row has %zu cells",
                         r->size[0], row.size);
    TAUT_PUSH(&r->rows, row.at);
    return taut_step(r->context);
}

/* The cell at a position along an axis and across it. */
static bool is_free(const reader *r, int axis, int along, int across)
{
    int x = axis ? across : along, y = axis ? along : across;
    if (x < 0 || y < 0 || x >= r->size[0] || y >= r->size[1])
        return false;
    return r->rows.at[y][x] == '.' || taut_lower(r->rows.at[y][x]) == 'g';
}

static taut_status add_point(reader *r, int axis, int along, int across)
{
    taut_xy *xy = NULL;
    TAUT_TRY(taut_outline_new_point(&xy, r->outline, r->context));
    fmpq_set_si(axis ? &xy->y : &xy->x, along, 1);
    fmpq_set_si(axis ? &xy->x : &xy->y, across, 1);
    return TAUT_OK;
}

/* Each longest run of a grid line with free cells on one and the same side is one edge. */
static taut_status add_obstacle_edges(reader *r, int axis, int across)
{
    int start = 0, running = 0;
    for (int along = 0; along <= r->size[axis]; along++) {
        int side = is_free(r, axis, along, across) - is_free(r, axis, along, across - 1);
        TAUT_TRY(along % CELLS_IN_A_STEP ? TAUT_OK : taut_step(r->context));
        if (side == running)
            continue;
        if (running != 0) {
            bool forward = (running > 0) == (axis == 0);
            int first = r->outline->points.count;
            TAUT_TRY(add_point(r, axis, forward ? start : along, across));
            TAUT_TRY(add_point(r, axis, forward ? along : start, across));
            TAUT_PUSH(&r->outline->sides, (taut_side){.from = first, .to = first + 1});
        }
        start = along;
        running = side;
    }
    return TAUT_OK;
}

static taut_status read_all(reader *r)
{
    TAUT_TRY(read_header(r));
    while (r->rows.count < r->size[1])
        TAUT_TRY(read_row(r));
    if (taut_scan_skip(r->in))
        return TAUT_EXPECTED(r->in, r->context, "the end, after the rows that the height counts");
    for (int axis = 0; axis < 2; axis++)
        for (int across = 0; across <= r->size[!axis]; across++)
            TAUT_TRY(add_obstacle_edges(r, axis, across));
    return TAUT_OK;
}

taut_status taut_read_grid(taut_outline *outline, taut_context *context, taut_scanner *in)
{
    reader r = {.outline = outline, .context = context, .in = in};
    outline->kind = TAUT_OUTLINE_GRID;
    taut_status status = read_all(&r);
    TAUT_RELEASE(&r.rows);
    return status;
}
