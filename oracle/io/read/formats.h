/* The readers of domains. Each adds what it reads to an outline, and fails as scanner.h says. */
#ifndef TAUT_ORACLE_IO_READ_FORMATS_H
#define TAUT_ORACLE_IO_READ_FORMATS_H

#include "oracle/domain/outline.h"
#include "oracle/io/read/scanner.h"

/* WKT and EWKT; any number of geometries. */
taut_status taut_read_wkt(taut_outline *outline, taut_context *context, taut_scanner *in);
/* Whether the text starts with the name of a geometry and then its bracket. */
bool taut_starts_wkt(taut_span text);

/* A table with a column of WKT. */
taut_status taut_read_wkt_table(taut_outline *outline, taut_context *context, taut_scanner *in);

/* GeoJSON, CG:SHOP or extremitypathfinder: the outline's format, or else by the keys. */
taut_status taut_read_json_domain(taut_outline *outline, taut_context *context, taut_scanner *in);

taut_status taut_read_mesh(taut_outline *outline, taut_context *context, taut_scanner *in);
taut_status taut_read_grid(taut_outline *outline, taut_context *context, taut_scanner *in);
taut_status taut_read_trivis(taut_outline *outline, taut_context *context, taut_scanner *in);
taut_status taut_read_visilibity(taut_outline *outline, taut_context *context, taut_scanner *in);

/* Warns of a geometry that has no area; type is its name in lower case. */
void taut_warn_of_no_area(taut_outline *outline, int line, const char *type);

#endif
