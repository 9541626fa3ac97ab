/* Rows of a table or a scenario file. */
#include "oracle/io/read/claim_files.h"

#include <string.h>

#include "oracle/io/read/columns.h"

typedef struct {
    taut_claims *claims;
    taut_context *context;
    taut_column_layout layout;
    taut_record row, header;
    taut_warnings *warnings;                   /* NULL while it looks ahead */
    bool has_decimal_point, has_decimal_comma; /* in some number that can be read one way only */
    taut_text numbers[TAUT_ID];
} reader;

/* Whether the mark could also group thousands, as in 1,234 or 12.500. */
static bool could_group(taut_span number, const char *mark)
{
    const char *first = number.at + (number.at[0] == '-' || number.at[0] == '+');
    const char *end = number.at + number.size;
    bool could = mark > first && mark - first <= 3 && *first != '0' && end - mark == 4;
    for (const char *at = first; could && at < end; at++)
        could = at == mark || taut_is_digit(*at);
    return could;
}

static bool shows_decimal_mark(taut_span number, char mark)
{
    const char *at = memchr(number.at, mark, number.size);
    return at && taut_is_digit(at[1]) && !could_group(number, at);
}

static bool starts_with_label(const reader *r)
{
    for (int role = 0; role < TAUT_ID; role++)
        if (r->layout.column[role] == 0)
            return false;
    return true;
}

/* Of a line that starts with the mark of a comment. It is a row all the same if its first field is
 * a label such as "#12", or stands where a number should and is none, such as "####" or "%". */
static bool is_marked_row(const reader *r, taut_span line)
{
    int numbers = taut_record_count_numbers(&r->row);
    if (numbers < 3)
        return false;
    taut_span first = r->row.fields.at[0];
    size_t marks = FLINT_MIN(strspn(first.at, "#%/-"), first.size);
    taut_span rest = {first.at + marks, first.size - marks};
    bool is_spaced = rest.size > 0 ? taut_is_space(rest.at[0]) : r->layout.delimiters[0] == ' ';
    if (starts_with_label(r))
        return numbers >= 4 && !is_spaced && line.size > 1 && r->row.line > r->layout.line;
    return !is_spaced && !taut_starts_as_number(rest) && r->row.fields.count == r->layout.width;
}

/* A comment with the numbers of a row may be meant as one, and one with a header's names may start
 * a second table. */
static void warn_of_comment(const reader *r, taut_span line)
{
    int fields = r->row.fields.count;
    if (!r->warnings)
        return;
    if (taut_record_count_numbers(&r->row) >= 3 && fields >= r->layout.width &&
        fields <= r->layout.width + 1)
        taut_warn(r->warnings, r->row.line, "a row that starts as a comment is left out");
    else if (r->row.line > r->layout.line &&
             taut_comment_is_other_header(&r->layout, taut_scanner_over(line, "")))
        taut_warn(r->warnings, r->row.line,
                  "a comment that names the columns in another order is left out");
}

/* "version 1", "sep=;", or the rule under a header. */
static bool is_decoration(const reader *r, taut_span line)
{
    if (r->row.line < r->layout.line)
        return taut_span_starts(line, "version 1") || taut_span_starts(line, "sep=");
    return strspn(line.at, "-=+|: \t") >= line.size;
}

static bool next_row(reader *r, taut_scanner *in)
{
    while (in->at < in->end) {
        taut_scanner rest = *in;
        taut_span line = taut_scan_line(&rest);
        taut_record_read(&r->row, in, r->layout.delimiters);
        if (taut_is_comment(line) && !is_marked_row(r, line)) {
            warn_of_comment(r, line);
            *in = rest;
            taut_scan_advance(in, rest.at + (rest.at < rest.end));
        } else if (r->row.fields.count > 0 && !is_decoration(r, line)) {
            return true;
        }
    }
    return false;
}

static taut_status look_for_decimal_marks(reader *r, taut_scanner in)
{
    if (!memchr(in.at, ',', taut_scan_rest(&in).size))
        return TAUT_OK;
    if (r->layout.delimiters[0] == ',' && !memchr(in.at, '"', taut_scan_rest(&in).size))
        return TAUT_OK;
    while (next_row(r, &in)) {
        TAUT_TRY(taut_step(r->context));
        for (int role = 0; role < TAUT_ID && r->row.line >= r->layout.line; role++) {
            int column = r->layout.column[role];
            if (column < 0 || column >= r->row.fields.count)
                continue;
            r->has_decimal_point |= shows_decimal_mark(r->row.fields.at[column], '.');
            r->has_decimal_comma |= shows_decimal_mark(r->row.fields.at[column], ',');
        }
    }
    return TAUT_OK;
}

/* Semicolons separate where the comma is the decimal mark, which settles 1,234 if nothing else
 * does. */
static bool is_ambiguous(const reader *r, taut_span number, const char *mark)
{
    taut_decimal_mark stated = r->context->options.decimal;
    if (!mark || !could_group(number, mark))
        return false;
    if (stated != TAUT_DECIMAL_DETECT)
        return (stated == TAUT_DECIMAL_COMMA) != (*mark == ',');
    if (*mark == '.')
        return r->has_decimal_comma;
    return r->has_decimal_point || (!r->has_decimal_comma && r->layout.delimiters[0] != ';');
}

/* The field of a role, with a point for its decimal mark. */
static taut_status number_of(taut_span *number, reader *r, taut_role role)
{
    int column = r->layout.column[role];
    if (column >= r->row.fields.count || r->row.fields.at[column].size == 0)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "this row has no %s", taut_role_names[role]);
    *number = r->row.fields.at[column];
    const char *comma = memchr(number->at, ',', number->size);
    const char *point = memchr(number->at, '.', number->size);
    bool one_mark = !comma || (!point && !memchr(comma + 1, ',',
                                                 number->size - 1 - (size_t)(comma - number->at)));
    if (!one_mark || is_ambiguous(r, *number, comma ? comma : point)) {
        taut_text *message = &r->context->message;
        taut_text_truncate(message, 0);
        taut_text_quote(message, *number);
        taut_text_add(message, one_mark && r->context->options.decimal == TAUT_DECIMAL_DETECT
                                   ? " has a decimal mark or a thousands separator; say which "
                                     "with --decimal point or --decimal comma"
                                   : " has thousands separators; save the table without them");
        return TAUT_BAD_INPUT;
    }
    if (comma && r->context->options.decimal != TAUT_DECIMAL_POINT) {
        taut_text *copy = &r->numbers[role];
        taut_text_truncate(copy, 0);
        taut_text_add_bytes(copy, number->at, number->size);
        copy->at[comma - number->at] = '.';
        number->at = copy->at;
    }
    return TAUT_OK;
}

/* With white space between the fields, a missing one would shift the others unseen. */
static taut_status read_ends(taut_claim *claim, reader *r)
{
    int count = r->row.fields.count, width = r->layout.width;
    if (count > width || (count < width && r->layout.delimiters[0] == ' '))
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "this row has %d fields, but line %d has %d",
                         count, r->layout.line, width);
    taut_span numbers[4];
    for (int role = 0; role < 4; role++)
        TAUT_TRY(number_of(&numbers[role], r, (taut_role)role));
    TAUT_TRY(taut_read_xy(&claim->s, r->context, numbers[TAUT_SX], numbers[TAUT_SY]));
    return taut_read_xy(&claim->t, r->context, numbers[TAUT_TX], numbers[TAUT_TY]);
}

static taut_status read_answer(taut_claim *claim, reader *r)
{
    int column = r->layout.column[TAUT_LENGTH];
    if (column < 0)
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT, "the header has %s; name one 'length'",
                         column == TAUT_NO_COLUMN ? "no column for the length"
                                                  : "several columns that could be the length");
    taut_span length;
    TAUT_TRY(number_of(&length, r, TAUT_LENGTH));
    return taut_claim_read_length(claim, r->context, length);
}

static bool has_role(const taut_column_layout *layout, int column)
{
    for (int role = 0; role < TAUT_ROLES; role++)
        if (layout->column[role] == column)
            return true;
    return false;
}

/* A first column without a name numbers the rows, as pandas and R write it. */
static void warn_of_other_columns(reader *r)
{
    const taut_column_layout *layout = &r->layout;
    for (int i = layout->is_scenario ? layout->column[TAUT_SX] : 0; i < r->row.fields.count; i++) {
        if (r->row.fields.at[i].size == 0 || has_role(layout, i))
            continue;
        taut_span name = i < r->header.fields.count ? r->header.fields.at[i] : taut_span_of("");
        if (name.size > 0 && !taut_column_is_label(name))
            taut_warn_of(r->warnings, r->row.line, "the column ", name, " is not judged");
        else if (name.size == 0 && i > 0)
            taut_warn(r->warnings, r->row.line, "a column without a name is not judged");
    }
}

static void read_row(reader *r)
{
    taut_claim *claim = taut_claims_extend(r->claims, r->row.line);
    int id = r->layout.column[TAUT_ID];
    if (id >= 0 && id < r->row.fields.count)
        taut_field_add(&claim->id, r->row.fields.at[id]);
    if (r->layout.has_header && r->row.line < r->layout.line)
        claim->error = taut_copy_string("this row of numbers stands above the header");
    taut_claim_keep_error(&claim->error, r->context, read_ends(claim, r));
    if (!r->claims->has_answers)
        return;
    taut_claim_keep_error(&claim->answer_error, r->context, read_answer(claim, r));
    if (!claim->error && !claim->answer_error)
        warn_of_other_columns(r);
}

/* Text above the table is a title, unless it could be a header whose names give another order. */
static taut_status skip_title(reader *r, taut_scanner *in)
{
    if (!r->layout.has_header && r->row.fields.count == r->layout.width &&
        r->row.fields.at[1].size > 0) {
        in->line = r->row.line;
        return TAUT_FAIL(r->context, TAUT_BAD_INPUT,
                         "this looks like a header, but its names are unknown; name the columns "
                         "sx, sy, tx, ty and length, or start the line with #");
    }
    taut_span first = r->row.fields.at[0];
    if (taut_record_count_numbers(&r->row) >= 3 || taut_starts_spreadsheet_error(first) ||
        (taut_starts_as_number(first) && r->row.fields.count > 1))
        taut_warn(r->warnings, r->row.line,
                  "a line with numbers above the table is taken as a title and left out");
    else if (!r->layout.has_header)
        taut_note(r->context, "%s:%d: this line is taken as a title", in->name, r->row.line);
    return TAUT_OK;
}

static taut_status read_rows(reader *r, taut_scanner *in)
{
    TAUT_TRY(taut_column_layout_find(&r->layout, r->context, in));
    TAUT_TRY(look_for_decimal_marks(r, *in));
    if (r->layout.has_header)
        taut_record_read(&r->header, &r->layout.header, r->layout.header_delimiters);
    r->warnings = &r->claims->warnings;
    while (next_row(r, in)) {
        TAUT_TRY(taut_step(r->context));
        int numbers = taut_record_count_numbers(&r->row);
        bool mostly_text = numbers < 2 || 2 * numbers <= r->row.fields.count;
        if (r->row.line < r->layout.line && mostly_text)
            TAUT_TRY(skip_title(r, in));
        else if (numbers >= 4 || !taut_column_layout_is_header(&r->layout, &r->row))
            read_row(r);
    }
    return TAUT_OK;
}

taut_status taut_read_claim_table(taut_claims *claims, taut_context *context, taut_scanner *in)
{
    reader r = {.claims = claims, .context = context};
    taut_status status = read_rows(&r, in);
    TAUT_RELEASE(&r.row.fields);
    TAUT_RELEASE(&r.header.fields);
    for (int role = 0; role < TAUT_ID; role++)
        taut_text_clear(&r.numbers[role]);
    return status;
}
