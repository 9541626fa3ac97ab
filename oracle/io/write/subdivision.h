/* What the formats of a decomposition of the domain share. */
#ifndef TAUT_ORACLE_IO_WRITE_SUBDIVISION_H
#define TAUT_ORACLE_IO_WRITE_SUBDIVISION_H

#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/io/write/decomposition.h"

/* The exact point of a vertex; plane/ calls that a junction. */
void taut_add_json_junction(taut_text *out, const taut_subdivision *all,
                            const taut_junction *junction, int digits);

/* "boundary" for a curve on an obstacle edge. */
const char *taut_curve_kind_name(const taut_plane_curve *curve);

/* The counts. colours names one for each kind, or is NULL. */
void taut_add_subdivision_summary(taut_text *out, const taut_subdivision *all,
                                  const char *separator, const char *const *colours);

taut_status taut_add_subdivision(taut_text *out, const taut_sink *sink, taut_context *context,
                                 const taut_decomposition *decomposition,
                                 const taut_stored_item *stored);

/* subdivision_picture.c and subdivision_geojson.c */
void taut_svg_curve(taut_text *out, const taut_canvas *canvas, const taut_subdivision *all,
                    const taut_plane_curve *curve);
void taut_add_subdivision_picture(taut_text *out, const taut_options *options,
                                  const taut_subdivision *all);
taut_status taut_add_subdivision_features(taut_text *out, const taut_sink *sink,
                                          taut_context *context, const taut_subdivision *all);

#endif
