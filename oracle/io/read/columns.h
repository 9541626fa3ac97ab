/* Works out how a table of queries or claims is laid out. */
#ifndef TAUT_ORACLE_IO_READ_COLUMNS_H
#define TAUT_ORACLE_IO_READ_COLUMNS_H

#include "oracle/io/read/record.h"

typedef enum { TAUT_SX, TAUT_SY, TAUT_TX, TAUT_TY, TAUT_LENGTH, TAUT_ID, TAUT_ROLES } taut_role;

/* The names that messages and the manual use. */
extern const char *const taut_role_names[];

enum { TAUT_NO_COLUMN = -1, TAUT_SEVERAL_COLUMNS = -2 };

typedef struct {
    const char *delimiters;
    int column[TAUT_ROLES];
    int width;
    int line; /* of the header, or else of the first row that shows the layout */
    bool has_header;
    bool is_scenario;              /* without a header */
    taut_scanner header;           /* from its first name to the end of its line */
    const char *header_delimiters; /* in a comment, they need not be those of the rows */
} taut_column_layout;

/* Looks ahead without moving the cursor, unless it fails. */
taut_status taut_column_layout_find(taut_column_layout *layout, taut_context *context,
                                    taut_scanner *in);

/* Whether a record names the columns as the layout has them. */
bool taut_column_layout_is_header(const taut_column_layout *layout, const taut_record *record);

/* Whether a comment, up to the end of the scanner, names the coordinates in other columns. */
bool taut_comment_is_other_header(const taut_column_layout *layout, taut_scanner line);

/* Whether a column with this name, in a header, only says where a query is from, as the first four
 * of a scenario do. */
bool taut_column_is_label(taut_span name);

/* Whether a field starts as a number does. */
bool taut_starts_as_number(taut_span field);

/* How many fields start as numbers do. */
int taut_record_count_numbers(const taut_record *record);

#endif
