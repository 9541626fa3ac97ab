/* What the formats of a decomposition of the domain share. */
#ifndef TAUT_ORACLE_IO_WRITE_SUBDIVISION_H
#define TAUT_ORACLE_IO_WRITE_SUBDIVISION_H

#include "oracle/decomposition/plane/subdivision.h"
#include "oracle/io/write/decomposition.h"

/* "boundary" for a curve on an obstacle edge. */
const char *taut_curve_kind_name(const taut_plane_curve *curve);

/* The counts. colours names one for each kind, or is NULL. */
void taut_add_subdivision_summary(taut_text *out, const taut_subdivision *all,
                                  const char *separator, const char *const *colours);

taut_status taut_add_subdivision(taut_text *out, const taut_sink *sink, taut_context *context,
                                 const taut_decomposition *decomposition);

/* Adds a signature between two texts, and frees it. It adds nothing for NULL. */
void taut_add_signature(taut_text *out, const char *before, char *signature, const char *after);

/* The lower and the upper corner of a tile, in the file's coordinates. */
void taut_tile_corners(taut_xy corners[2], const taut_subdivision *all,
                       const taut_arrangement *tile);

/* subdivision_picture.c and subdivision_geojson.c */
void taut_svg_curve(taut_text *out, const taut_canvas *canvas, const taut_subdivision *all,
                    const taut_plane_curve *curve);
void taut_add_subdivision_picture(taut_text *out, const taut_options *options,
                                  const taut_subdivision *all);
/* Replaces the list by a closed cell's rings as a valid polygon needs them: none passes a vertex
 * twice, or has a curve with that cell on both sides. Each is ended by -1. */
void taut_simple_rings(taut_ints *rings, const taut_subdivision *all, const taut_plane_cell *cell);
taut_status taut_add_subdivision_features(taut_text *out, const taut_sink *sink,
                                          taut_context *context, const taut_subdivision *all);

#endif
