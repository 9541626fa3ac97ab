#include "oracle/io/write/values.h"

#include <string.h>

#include "exact/decimal.h"
#include "oracle/base/parallel.h"
#include "oracle/io/read/input.h"

taut_status taut_emit_proved(const taut_sink *sink, taut_context *context, taut_text *text)
{
    bool written = text->size == 0 || sink->write(sink->data, text->at, text->size);
    taut_call_resume();
    taut_text_clear(text);
    return written ? TAUT_OK : TAUT_FAIL(context, TAUT_IO_ERROR, "the output cannot be written");
}

taut_status taut_emit(const taut_sink *sink, taut_context *context, taut_text *text)
{
    if (context->stop.grace == 0 || !context->stop.has_stopped)
        return taut_emit_proved(sink, context, text);
    taut_text_clear(text);
    return taut_poll(context);
}

enum { ITEMS_BETWEEN_WRITES = 256 };

typedef struct {
    taut_json_list list;
    int first;
    taut_text texts[ITEMS_BETWEEN_WRITES]; /* empty for an item that was stopped */
} item_batch;

static void make_item(taut_context *context, void *data, int index)
{
    item_batch *batch = data;
    if (taut_poll(context) == TAUT_OK)
        batch->list.add(&batch->texts[index], context, batch->list.data, batch->first + index);
    if (taut_check_stop(context) != TAUT_OK)
        taut_text_clear(&batch->texts[index]);
}

taut_status taut_write_json_list(taut_text *out, const taut_sink *sink, taut_context *context,
                                 taut_json_list list)
{
    taut_text_format(out, ",\"%s\":[", list.key);
    bool is_cut = false;
    for (item_batch batch = {.list = list}; batch.first < list.count && !is_cut;
         batch.first += ITEMS_BETWEEN_WRITES) {
        int count = FLINT_MIN(ITEMS_BETWEEN_WRITES, list.count - batch.first);
        taut_parallel_for(context, count, list.is_threaded ? 1 : count, make_item, &batch);
        for (int i = 0; i < count; i++) {
            is_cut = is_cut || batch.texts[i].size == 0;
            if (!is_cut) {
                taut_text_add(out, batch.first + i ? "," : "");
                taut_text_add_bytes(out, batch.texts[i].at, batch.texts[i].size);
            }
            taut_text_clear(&batch.texts[i]);
        }
        TAUT_TRY(taut_emit_proved(sink, context, out));
    }
    taut_text_add_char(out, ']');
    return TAUT_OK;
}

void taut_add_cut_remark(taut_text *undecided, taut_context *context, bool is_cut)
{
    if (is_cut || taut_check_stop(context) != TAUT_OK)
        taut_add_json_remark(undecided, "output-cut", NULL, 0);
}

taut_status taut_require_format(const taut_sink *sink, taut_context *context, unsigned formats,
                                const char *result)
{
    if ((unsigned)sink->format <= TAUT_FORMAT_WKT && (formats >> sink->format & 1))
        return TAUT_OK;
    taut_set_message(context, "%s can be written only as", result);
    for (int i = 0; taut_format_names[i]; i++)
        if (formats >> i & 1)
            taut_text_format(&context->message, " %s%s", taut_format_names[i],
                             formats >> i > 1 ? "," : "");
    return TAUT_BAD_INPUT;
}

/* Adds the text a character at a time. escape deals with those of one byte that it wants to; bytes
 * that are not UTF-8, and the two characters that XML forbids, become U+FFFD. */
static void add_escaped(taut_text *out, taut_span text, bool (*escape)(taut_text *, unsigned char))
{
    for (size_t length; text.size > 0; text.at += length, text.size -= length) {
        length = taut_utf8_length(text);
        bool forbidden = length == 3 && memcmp(text.at, "\xef\xbf\xbe", 3) >= 0;
        if (length == 0 || forbidden)
            taut_text_add(out, "\xef\xbf\xbd");
        else if (length > 1 || !escape(out, (unsigned char)text.at[0]))
            taut_text_add_bytes(out, text.at, length);
        length += length == 0;
    }
}

static bool escape_json(taut_text *out, unsigned char c)
{
    if (c == '"' || c == '\\')
        taut_text_format(out, "\\%c", c);
    else if (c < ' ' || c == 0x7f)
        taut_text_format(out, "\\u%04x", c);
    else
        return false;
    return true;
}

/* XML has no way to write most control characters. */
static bool escape_xml(taut_text *out, unsigned char c)
{
    if (c != '\0' && strchr("<>&\"'\t\n\r", c))
        taut_text_format(out, "&#%d;", c);
    else if (c < ' ')
        taut_text_add(out, "\xef\xbf\xbd");
    else
        return false;
    return true;
}

static bool escape_csv(taut_text *out, unsigned char c)
{
    if (c == '"' || c == '\0')
        taut_text_add(out, c ? "\"\"" : "\xef\xbf\xbd");
    return c == '"' || c == '\0';
}

void taut_add_json_string(taut_text *out, taut_span text)
{
    taut_text_add_char(out, '"');
    add_escaped(out, text, escape_json);
    taut_text_add_char(out, '"');
}

void taut_add_xml_text(taut_text *out, taut_span text)
{
    add_escaped(out, text, escape_xml);
}

/* An apostrophe keeps a spreadsheet from running the text as a formula. */
void taut_add_csv_field(taut_text *out, taut_span text)
{
    if (text.size == 0)
        return;
    taut_span start = taut_span_trim(text);
    taut_text_add(out, start.size && start.at[0] && strchr("=+-@", start.at[0]) ? "\"'" : "\"");
    add_escaped(out, text, escape_csv);
    taut_text_add_char(out, '"');
}

static void add_json_coordinate(taut_text *out, const fmpq_t value)
{
    const char *quote = taut_decimal_is_finite(value) ? "" : "\"";
    taut_text_add(out, quote);
    taut_decimal_add_exact(out, value);
    taut_text_add(out, quote);
}

static void add_geojson_coordinate(taut_text *out, const fmpq_t value)
{
    if (taut_decimal_is_finite(value))
        taut_decimal_add_exact(out, value);
    else
        taut_rational_add_approx(out, value);
}

static void add_pair(taut_text *out, const taut_xy *xy, void (*add)(taut_text *, const fmpq_t))
{
    taut_text_add_char(out, '[');
    add(out, &xy->x);
    taut_text_add_char(out, ',');
    add(out, &xy->y);
    taut_text_add_char(out, ']');
}

void taut_add_json_xy(taut_text *out, const taut_xy *xy)
{
    add_pair(out, xy, add_json_coordinate);
}

void taut_add_geojson_position(taut_text *out, const taut_xy *xy)
{
    add_pair(out, xy, add_geojson_coordinate);
}

static void add_list(taut_text *out, const taut_xys *xys, bool ring,
                     void (*add)(taut_text *, const taut_xy *))
{
    taut_text_add_char(out, '[');
    for (int i = 0; i < xys->count + ring; i++) {
        taut_text_add(out, i ? "," : "");
        add(out, &xys->at[i < xys->count ? i : 0]);
    }
    taut_text_add_char(out, ']');
}

void taut_add_json_xys(taut_text *out, const taut_xys *xys)
{
    add_list(out, xys, false, taut_add_json_xy);
}

void taut_add_geojson_positions(taut_text *out, const taut_xys *xys, bool ring)
{
    add_list(out, xys, ring, taut_add_geojson_position);
}

void taut_add_json_real(taut_text *out, const taut_real *real, int digits)
{
    if (!real) {
        taut_text_add(out, "null");
        return;
    }
    taut_real_add_enclosure(out, real, digits, "{\"approx\":", ",\"lo\":\"", "\",\"hi\":\"");
    size_t without_closed_form = out->size;
    taut_text_add(out, "\",\"exact\":\"");
    if (!taut_real_add_closed_form(out, real))
        taut_text_truncate(out, without_closed_form);
    taut_text_add(out, "\"}");
}

void taut_add_json_point(taut_text *out, const taut_real_point *point, int digits)
{
    taut_text_add(out, point ? "{\"x\":" : "null");
    if (!point)
        return;
    taut_add_json_real(out, &point->x, digits);
    taut_text_add(out, ",\"y\":");
    taut_add_json_real(out, &point->y, digits);
    taut_text_add_char(out, '}');
}

void taut_add_json_vertices(taut_text *out, const taut_domain *domain, const int *vertices,
                            int count)
{
    taut_xys points = {0};
    for (int i = 0; i < count; i++)
        taut_domain_vertex_xy(taut_xys_extend(&points), domain, vertices[i]);
    taut_add_json_xys(out, &points);
    taut_xys_clear(&points);
}

void taut_add_json_bounds(taut_text *out, const fmpq_t a, const fmpq_t b, int digits)
{
    fmpq_t value;
    fmpq_init(value);
    fmpq_add(value, a, b);
    fmpq_div_2exp(value, value, 1);
    taut_text_add(out, "{\"approx\":");
    taut_rational_add_approx(out, value);
    for (int up = 0; up < 2; up++) {
        fmpq_set(value, (fmpq_cmp(a, b) > 0) == up ? a : b);
        taut_decimal_round(value, digits, up);
        taut_text_add(out, up ? "\",\"hi\":\"" : ",\"lo\":\"");
        taut_decimal_add_exact(out, value);
    }
    taut_text_add(out, "\"}");
    fmpq_clear(value);
}

void taut_add_json_remark(taut_text *list, const char *kind, const char *key, int index)
{
    taut_text_format(list, "%s{\"kind\":\"%s\"", list->size ? "," : "", kind);
    if (key)
        taut_text_format(list, ",\"%s\":%d", key, index);
    taut_text_add_char(list, '}');
}

void taut_end_json_result(taut_text *out, taut_text *degeneracies, taut_text *undecided)
{
    taut_text_format(out, ",\"degeneracies\":[%s],\"undecided\":[%s]%s}\n",
                     taut_text_string(degeneracies), taut_text_string(undecided),
                     undecided->size ? ",\"partial\":true" : "");
    taut_text_clear(degeneracies);
    taut_text_clear(undecided);
}

void taut_add_text_real(taut_text *out, const char *label, const taut_real *real, int digits)
{
    taut_text_add(out, label);
    taut_real_add_approx(out, real);
    char *form = taut_real_closed_form(real);
    if (form && strpbrk(form, "(/"))
        taut_text_format(out, " = %s", form);
    free(form);
    taut_real_add_enclosure(out, real, digits, NULL, "\nwithin  [", ", ");
    taut_text_add(out, "]\n");
}

void taut_add_csv_xy(taut_text *out, const taut_xy *xy)
{
    taut_decimal_add_exact(out, &xy->x);
    taut_text_add_char(out, ',');
    taut_decimal_add_exact(out, &xy->y);
}

void taut_add_text_xys(taut_text *out, const taut_xys *xys)
{
    for (int i = 0; i < xys->count; i++) {
        taut_text_add_char(out, ' ');
        taut_xy_add_exact(out, &xys->at[i]);
    }
}

void taut_add_json_row(taut_text *out, const taut_claim *row)
{
    taut_text_format(out, "\"line\":%d,", row->line);
    if (row->id.size == 0)
        return;
    taut_text_add(out, "\"id\":");
    if (row->id_is_number)
        taut_text_add(out, row->id.at);
    else
        taut_add_json_string(out, taut_text_span(&row->id));
    taut_text_add_char(out, ',');
}

void taut_add_text_row(taut_text *out, const taut_claims *rows, const taut_claim *row)
{
    taut_text_format(out, "%s:%d: ", rows->name, row->line);
    if (row->id.size > 0) {
        taut_text_quote(out, taut_text_span(&row->id));
        taut_text_add(out, ": ");
    }
}

void taut_add_count(taut_text *out, size_t count, const char *one, const char *many)
{
    taut_text_format(out, "%zu %s", count, count == 1 ? one : many);
}
