/* What the writers of maps and of farthest points share. */
#ifndef TAUT_ORACLE_IO_WRITE_MAPS_H
#define TAUT_ORACLE_IO_WRITE_MAPS_H

#include "oracle/io/write/results.h"
#include "oracle/map/farthest.h"

extern const char *const taut_map_edge_names[];

/* A POINT in JSON; and for people, as "(x, y)" in doubles. */
void taut_add_json_point(taut_text *out, const taut_map_point *point, int digits);
void taut_add_map_vertex(taut_text *out, const taut_map *map, int vertex);
void taut_add_json_roots(taut_text *out, const taut_map *map, const taut_ints *roots);

/* The JSON members "value" and "points". */
void taut_add_farthest_members(taut_text *out, const taut_farthest *farthest, int digits);

/* map_picture.c: a whole picture, and the marks of the farthest points alone. */
void taut_add_map_picture(taut_text *out, const taut_map *map, const taut_farthest *farthest);
void taut_svg_farthest(taut_text *out, const taut_canvas *canvas, const taut_map *map,
                       const taut_farthest *farthest);

/* map_geojson.c */
void taut_add_map_features(taut_text *out, const taut_options *options, const taut_map *map);
void taut_add_farthest_features(taut_text *out, const taut_farthest *farthest);

#endif
