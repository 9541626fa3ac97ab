/* Results as text, shared by the single answers and the batches. */
#ifndef TAUT_ORACLE_IO_WRITE_RESULTS_H
#define TAUT_ORACLE_IO_WRITE_RESULTS_H

#include "oracle/check/verdict.h"
#include "oracle/io/write/canvas.h"
#include "oracle/io/write/values.h"

/* The side of a picture's only panel, and of each of two. */
enum { TAUT_ONE_PANEL = 800, TAUT_TWO_PANELS = 480 };

#define TAUT_PATH_FORMATS                                                                          \
    (TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(CSV) | TAUT_AS(GEOJSON) | TAUT_AS(SVG))
#define TAUT_PATH_CSV_HEADER "sx,sy,tx,ty,length\n"
#define TAUT_VERDICT_CSV_HEADER "line,id,verdict,reason,sx,sy,tx,ty,expected,explanation\n"

/* The JSON members "length", "path" and "ties". */
void taut_add_path_members(taut_text *out, taut_path *path, int digits);

/* One path as a line of JSON or CSV, a GeoJSON feature, lines of text, or polylines on a canvas.
 * row is its row in a batch, or NULL. */
void taut_add_path(taut_text *out, taut_format format, const taut_options *options, taut_path *path,
                   const taut_claim *row, const taut_canvas *canvas);

/* TAUT_STOPPED if the options ask for all paths and allow fewer than there are. */
taut_status taut_path_listing_status(taut_context *context, const taut_path *path);

/* The JSON members that say where a segment is obstructed. */
void taut_add_user_obstruction_members(taut_text *out, const taut_domain *domain,
                                       const taut_user_obstruction *found);
void taut_svg_user_obstruction(taut_text *out, const taut_canvas *canvas,
                               const taut_user_obstruction *found);

/* One verdict as a line of text, JSON or CSV, or as a JUnit test case. */
void taut_add_verdict(taut_text *out, taut_format format, const taut_options *options,
                      const taut_verdict *verdict);
void taut_add_verdict_picture(taut_text *out, const taut_verdict *verdict);

/* verdict_domain.c, for claims on the whole domain: JSON members, the value or count, and marks. */
void taut_add_domain_expected(taut_text *out, const taut_options *options,
                              const taut_verdict *verdict);
void taut_add_domain_witness(taut_text *out, const taut_verdict *verdict, int digits);
void taut_add_domain_value(taut_text *out, const taut_verdict *verdict);
void taut_svg_domain_claim(taut_text *out, const taut_canvas *canvas, const taut_verdict *verdict);
void taut_svg_domain_answer(taut_text *out, const taut_canvas *canvas, const taut_verdict *verdict);

/* junit.c: a report round its test cases, and the case of a row that could not be judged. */
void taut_add_junit_case(taut_text *out, const taut_claims *claims, const taut_claim *claim,
                         const char *element, const char *type, const char *message);
/* After the cases: lines of text, if there are any, as the suite's standard error. */
void taut_add_junit_warnings(taut_text *out, taut_span lines);
void taut_add_junit_report(taut_text *out, const taut_claims *claims, const taut_tally *tally,
                           const taut_text *cases);

#endif
