/* What the writers of maps and of farthest points share. */
#ifndef TAUT_ORACLE_IO_WRITE_MAPS_H
#define TAUT_ORACLE_IO_WRITE_MAPS_H

#include "oracle/decomposition/general_position.h"
#include "oracle/io/write/results.h"

#define TAUT_MAP_FORMATS (TAUT_AS(TEXT) | TAUT_AS(JSON) | TAUT_AS(GEOJSON) | TAUT_AS(SVG))

extern const char *const taut_map_edge_names[];

/* The opening brace, and the members "s" and "targets", each followed by a comma. */
void taut_open_map_object(taut_text *out, const taut_map *map);
void taut_add_json_roots(taut_text *out, const taut_map *map, const taut_ints *roots);

/* farthest.c: the JSON members "value" and "points". */
void taut_add_farthest_members(taut_text *out, const taut_farthest *farthest, int digits);

/* map_picture.c: a whole picture; and its parts, the map and the marks of the farthest points. */
void taut_add_map_picture(taut_text *out, const taut_map *map, const taut_farthest *farthest);
void taut_svg_map(taut_text *out, const taut_canvas *canvas, const taut_map *map);
void taut_svg_farthest(taut_text *out, const taut_canvas *canvas, const taut_map *map,
                       const taut_farthest *farthest);

/* position.c. The JSON ends the list of degeneracies, which has so many entries, and the object. */
void taut_add_json_position(taut_text *out, taut_context *context, const taut_domain *domain,
                            const taut_position *position, int listed);
void taut_add_text_position(taut_text *out, const taut_domain *domain,
                            const taut_position *position);

/* map_geojson.c */
/* Adds the flattening error in the user's units, and returns it in the frame's, as least is given.
 */
double taut_add_flattening_error(taut_text *out, const taut_options *options,
                                 const taut_domain *domain, double least);
void taut_add_map_features(taut_text *out, const taut_options *options, const taut_map *map);
void taut_add_farthest_features(taut_text *out, const taut_farthest *farthest);

#endif
