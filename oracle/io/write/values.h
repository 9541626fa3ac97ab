/* The values that every format is made of, and the writing of text to a sink. */
#ifndef TAUT_ORACLE_IO_WRITE_VALUES_H
#define TAUT_ORACLE_IO_WRITE_VALUES_H

#include "oracle/check/claim.h"
#include "oracle/domain/domain.h"

/* Writes the text to the sink, and clears it. Once a writing call has stopped, the text may lack
 * parts or rest on a sign that was given up; it is then dropped, with TAUT_STOPPED. */
taut_status taut_emit(const taut_sink *sink, taut_context *context, taut_text *text);
/* For text that holds nothing that was made after the stop. */
taut_status taut_emit_proved(const taut_sink *sink, taut_context *context, taut_text *text);

/* The items of a long list in JSON. */
typedef struct {
    const char *key;
    int count;
    bool is_threaded; /* several items may be made at once */
    void (*add)(taut_text *out, taut_context *context, const void *data, int index);
    const void *data;
} taut_json_list;

/* Adds a comma and the list as a member, and writes the text as it grows. A stop cuts it short. */
taut_status taut_write_json_list(taut_text *out, const taut_sink *sink, taut_context *context,
                                 taut_json_list list);
/* Adds the remark that says so, if a list lacks entries or the call has stopped. */
void taut_add_cut_remark(taut_text *undecided, taut_context *context, bool is_cut);

/* Fails unless the sink's format is in a set made of TAUT_AS. */
taut_status taut_require_format(const taut_sink *sink, taut_context *context, unsigned formats,
                                const char *result);
#define TAUT_AS(name) (1U << TAUT_FORMAT_##name)

/* A user's text, whatever its bytes, so that it stays text in each format. */
void taut_add_json_string(taut_text *out, taut_span text);
void taut_add_xml_text(taut_text *out, taut_span text);
void taut_add_csv_field(taut_text *out, taut_span text);

void taut_add_json_xy(taut_text *out, const taut_xy *xy);
void taut_add_json_xys(taut_text *out, const taut_xys *xys);
void taut_add_json_vertices(taut_text *out, const taut_domain *domain, const int *vertices,
                            int count);
/* null for NULL. */
void taut_add_json_real(taut_text *out, const taut_real *real, int digits);
void taut_add_json_point(taut_text *out, const taut_real_point *point, int digits);
/* A real of which only two bounds are known, in either order. */
void taut_add_json_bounds(taut_text *out, const fmpq_t a, const fmpq_t b, int digits);

/* Adds {"kind": kind, key: index} to a list's entries. key may be NULL. */
void taut_add_json_remark(taut_text *list, const char *kind, const char *key, int index);
/* The members "degeneracies", "undecided" and "partial", and the end of the line. It clears the two
 * lists. */
void taut_end_json_result(taut_text *out, taut_text *degeneracies, taut_text *undecided);

/* Two lines: the label, the value and its closed form; then its enclosure. */
void taut_add_text_real(taut_text *out, const char *label, const taut_real *real, int digits);

/* "x,y" */
void taut_add_csv_xy(taut_text *out, const taut_xy *xy);
/* " (x, y) (x, y) ..." */
void taut_add_text_xys(taut_text *out, const taut_xys *xys);

/* GeoJSON for other programs has no fractions: a coordinate without a finite decimal is rounded to
 * the nearest double. A ring is closed. */
void taut_add_geojson_position(taut_text *out, const taut_xy *xy);
void taut_add_geojson_positions(taut_text *out, const taut_xys *xys, bool ring);

/* The members "line" and "id" of a row, each followed by a comma. */
void taut_add_json_row(taut_text *out, const taut_claim *row);
/* "file:line: " and, if the row has one, its id. */
void taut_add_text_row(taut_text *out, const taut_claims *rows, const taut_claim *row);

/* "1 hole", "2 holes" */
void taut_add_count(taut_text *out, size_t count, const char *one, const char *many);

#endif
