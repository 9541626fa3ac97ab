#include "oracle/io/read/columns.h"

#include <string.h>

enum { LINES_SEARCHED = 100, LONGEST_NAME = 32, SCEN_WIDTH = 9, SCEN_FIRST_COORDINATE = 4 };

const char *const taut_role_names[] = {"sx", "sy", "tx", "ty", "length", "id", NULL};

static const char *const all_delimiters[] = {"\t", ";", ",", "|", " ", NULL};

/* Lower-case letters and digits, up to any unit in brackets. */
static taut_span simplify(char name[LONGEST_NAME], taut_span field)
{
    size_t size = 0;
    for (size_t i = 0; i < field.size && field.at[i] != '(' && field.at[i] != '['; i++)
        if ((taut_is_letter(field.at[i]) || taut_is_digit(field.at[i])) && size < LONGEST_NAME)
            name[size++] = taut_lower(field.at[i]);
    return (taut_span){name, size};
}

/* A coordinate's name is an axis before or after an end. Points numbered from 0 end at 1. */
static int coordinate_role(taut_span name, bool from_zero)
{
    static const char *const axes[] = {"x",         "y",        "lon", "lat",
                                       "longitude", "latitude", "lng", NULL};
    static const char *const starts[] = {"s",    "start",  "source", "src",
                                         "from", "origin", "0",      NULL};
    static const char *const ends[] = {"t",  "g",    "e",   "target",      "goal", "end", "tgt",
                                       "to", "dest", "dst", "destination", "2",    NULL};
    for (size_t cut = 1; cut < name.size; cut++) {
        taut_span parts[2] = {{name.at, cut}, {name.at + cut, name.size - cut}};
        for (int i = 0; i < 2; i++) {
            int axis = taut_span_find(parts[i], axes);
            bool one = taut_span_is(parts[!i], "1");
            if (axis >= 0 && (taut_span_find(parts[!i], starts) >= 0 || (one && !from_zero)))
                return TAUT_SX + axis % 2;
            if (axis >= 0 && (taut_span_find(parts[!i], ends) >= 0 || one))
                return TAUT_TX + axis % 2;
        }
    }
    return -1;
}

static int role_of(taut_span name, bool from_zero)
{
    static const char *const lengths[] = {
        "length",   "len",          "cost",          "distance",    "dist",    "pathlength",
        "pathcost", "pathdistance", "optimallength", "optimalcost", "optimal", NULL};
    static const char *const ids[] = {"id", "name", "label", NULL};
    if (taut_span_find(name, lengths) >= 0)
        return TAUT_LENGTH;
    return taut_span_find(name, ids) >= 0 ? TAUT_ID : coordinate_role(name, from_zero);
}

/* Returns how many of the four coordinates are named. Of two names for the length or the id, the
 * manual's own wins. */
static int name_columns(int column[TAUT_ROLES], const taut_record *record)
{
    char buffer[LONGEST_NAME];
    bool from_zero = false;
    int rank[TAUT_ROLES] = {0}, named = 0;
    for (int role = 0; role < TAUT_ROLES; role++)
        column[role] = TAUT_NO_COLUMN;
    for (int i = 0; i < record->fields.count; i++)
        from_zero |= taut_span_is(simplify(buffer, record->fields.at[i]), "x0");
    for (int i = 0; i < record->fields.count; i++) {
        taut_span name = simplify(buffer, record->fields.at[i]);
        int role = role_of(name, from_zero);
        if (role < 0)
            continue;
        int own = 1 + (role >= TAUT_LENGTH && taut_span_is(name, taut_role_names[role]));
        named += role < TAUT_LENGTH && rank[role] == 0;
        if (own >= rank[role])
            column[role] = own > rank[role] ? i : TAUT_SEVERAL_COLUMNS;
        rank[role] = FLINT_MAX(rank[role], own);
    }
    return named;
}

bool taut_column_layout_is_header(const taut_column_layout *layout, const taut_record *record)
{
    int column[TAUT_ROLES];
    return name_columns(column, record) == 4 && memcmp(column, layout->column, sizeof column) == 0;
}

bool taut_column_is_label(taut_span name)
{
    static const char *const labels[] = {"bucket", "map",      "mapname",   "width",
                                         "height", "mapwidth", "mapheight", NULL};
    char buffer[LONGEST_NAME];
    return taut_span_find(simplify(buffer, name), labels) >= 0;
}

bool taut_starts_as_number(taut_span field)
{
    size_t i = taut_span_starts(field, "\xe2\x88\x92") ? 3 : 0;
    while (i < field.size && i < 4 && strchr("+-.,", field.at[i]))
        i++;
    return i < field.size && taut_is_digit(field.at[i]);
}

static bool is_number(taut_span field)
{
    for (size_t i = 0; i < field.size; i++)
        if (taut_is_space(field.at[i]) || field.at[i] == ';' || field.at[i] == ':')
            return false;
    return taut_starts_as_number(field) && field.at[field.size - 1] != ',';
}

int taut_record_count_numbers(const taut_record *record)
{
    int count = 0;
    for (int i = 0; i < record->fields.count; i++)
        count += taut_starts_as_number(record->fields.at[i]);
    return count;
}

static bool has_coordinates_at(const taut_record *record, int first)
{
    bool all = record->fields.count >= first + 4;
    for (int i = first; all && i < first + 4; i++)
        all = is_number(record->fields.at[i]);
    return all;
}

/* Without a header the order is fixed: a scenario's nine columns, or ours. A number after ours
 * could as well be the one that is meant, so it needs a header. */
static bool place_columns(taut_column_layout *layout, const taut_record *record, bool scenario)
{
    int first = 0, count = record->fields.count;
    if (count == SCEN_WIDTH && has_coordinates_at(record, SCEN_FIRST_COORDINATE) &&
        (scenario || !is_number(record->fields.at[1])))
        first = SCEN_FIRST_COORDINATE;
    else if (scenario || !has_coordinates_at(record, 0))
        return false;
    for (int i = first + TAUT_LENGTH + 1; i < count; i++)
        if (is_number(record->fields.at[i]))
            return false;
    for (int role = 0; role < TAUT_ROLES; role++)
        layout->column[role] = role < TAUT_ID ? first + role : TAUT_NO_COLUMN;
    layout->width = count;
    layout->is_scenario = first > 0;
    return true;
}

/* NumPy and gnuplot write the header as a comment, and people put "columns:" before it. */
static taut_scanner past_comment_mark(taut_scanner line)
{
    if (!taut_is_comment(taut_scan_rest(&line)) || line.at + 1 == line.end ||
        strchr(",;\t|", line.at[1]))
        return line;
    while (line.at < line.end && strchr("#%/- ", *line.at))
        line.at++;
    const char *colon = memchr(line.at, ':', taut_scan_rest(&line).size);
    line.at = colon ? colon + 1 : line.at;
    return line;
}

bool taut_comment_is_other_header(const taut_column_layout *layout, taut_scanner line)
{
    taut_record record = {0};
    bool is_same = false, is_header = false;
    for (const char *const *delimiters = all_delimiters; *delimiters; delimiters++) {
        taut_scanner names = past_comment_mark(line);
        int column[TAUT_ROLES];
        taut_record_read(&record, &names, *delimiters);
        if (name_columns(column, &record) < 4)
            continue;
        is_header = true;
        is_same |= memcmp(column, layout->column, TAUT_LENGTH * sizeof *column) == 0;
    }
    TAUT_RELEASE(&record.fields);
    return is_header && !is_same;
}

typedef struct {
    taut_column_layout *layout;
    taut_record record;
    bool scenario;             /* a line has said "version" */
    bool found;                /* a layout, from rows so far */
    taut_column_layout almost; /* a header that lacks some coordinate; line 0 if there is none */
} finder;

static bool try_header(finder *f, taut_scanner line, const char *delimiters)
{
    taut_column_layout tried = {.delimiters = delimiters, .line = line.line, .has_header = true};
    bool comment = taut_is_comment(taut_scan_rest(&line));
    line = past_comment_mark(line);
    tried.header = line;
    tried.header_delimiters = delimiters;
    taut_record_read(&f->record, &line, delimiters);
    tried.width = f->record.fields.count;
    int named = name_columns(tried.column, &f->record);
    if (named == 4 && (!comment || (!f->found && f->layout->line != tried.line)))
        *f->layout = tried;
    else if (named >= 2 && !comment && !f->found && f->almost.line == 0)
        f->almost = tried;
    return named == 4 && !comment;
}

/* A header in a comment need not be separated as the rows are. */
static void try_row(finder *f, taut_scanner line, const char *delimiters)
{
    taut_column_layout tried = {.delimiters = delimiters, .line = line.line};
    taut_record_read(&f->record, &line, delimiters);
    if (f->layout->has_header) {
        f->found = true;
        for (int role = 0; f->found && role < TAUT_LENGTH; role++) {
            int column = f->layout->column[role];
            f->found = column >= 0 && column < f->record.fields.count &&
                       is_number(f->record.fields.at[column]);
        }
        f->layout->delimiters = f->found ? delimiters : f->layout->delimiters;
    } else if (place_columns(&tried, &f->record, f->scenario)) {
        f->found = true;
        *f->layout = tried;
    }
}

/* A header wins over rows, and a real one over one in a comment. */
static taut_status search(finder *f, taut_context *context, taut_scanner in)
{
    for (int i = 0; i < LINES_SEARCHED && in.at < in.end;) {
        TAUT_TRY(taut_step(context));
        taut_scanner line = in;
        taut_span text = taut_scan_line(&in);
        line.end = in.at;
        taut_scan_advance(&in, in.at + (in.at < in.end));
        i += text.size > 0 && !taut_is_comment(text);
        f->scenario |= taut_span_is(text, "version 1") || taut_span_is(text, "version 1.0");
        bool numeric = f->found && taut_starts_as_number(text);
        for (const char *const *delimiters = all_delimiters; *delimiters && !numeric;
             delimiters++) {
            if (try_header(f, line, *delimiters))
                return TAUT_OK;
            if (!f->found && !taut_is_comment(text))
                try_row(f, line, *delimiters);
        }
    }
    return TAUT_OK;
}

static taut_status check_coordinates(const taut_column_layout *layout, taut_context *context,
                                     taut_scanner *in)
{
    for (int role = 0; role < TAUT_LENGTH; role++) {
        if (layout->column[role] >= 0)
            continue;
        in->line = layout->line;
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "the header has %s for %s",
                         layout->column[role] == TAUT_NO_COLUMN ? "no column" : "several columns",
                         taut_role_names[role]);
    }
    return TAUT_OK;
}

taut_status taut_column_layout_find(taut_column_layout *layout, taut_context *context,
                                    taut_scanner *in)
{
    *layout = (taut_column_layout){0};
    finder f = {.layout = layout};
    taut_status status = search(&f, context, *in);
    TAUT_RELEASE(&f.record.fields);
    TAUT_TRY(status);
    if (!layout->has_header && f.almost.line > 0)
        return check_coordinates(&f.almost, context, in);
    if (layout->delimiters)
        return check_coordinates(layout, context, in);
    if (f.scenario && taut_scan_skip(in))
        taut_scan_line(in);
    return TAUT_EXPECTED(in, context,
                         f.scenario ? "rows of 'bucket map width height sx sy tx ty cost'"
                                    : "JSON Lines, rows of just sx, sy, tx, ty and length, or a "
                                      "header that names those columns");
}
