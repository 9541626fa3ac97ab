/* Maps as GeoJSON: the source, the cells and the edges, in doubles. */
#include "oracle/io/write/maps.h"

#include "oracle/map/flatten.h"

/* Of the bounding box's diagonal: the usual flattening error, and the least that doubles allow. */
#define USUAL_ERROR 0x1p-20
#define LEAST_ERROR 0x1p-36

static void add_point(taut_text *out, const taut_map *map, taut_rounded_point point, int vertex)
{
    taut_xy xy;
    taut_xy_init(&xy);
    if (vertex >= 0 && map->vertices.at[vertex].vertex != TAUT_NO_VERTEX)
        taut_map_root_xy(&xy, map, map->vertices.at[vertex].vertex);
    else
        taut_rounded_point_leave(&xy, map, point);
    taut_text_add_char(out, '[');
    taut_rational_add_approx(out, &xy.x);
    taut_text_add_char(out, ',');
    taut_rational_add_approx(out, &xy.y);
    taut_text_add_char(out, ']');
    taut_xy_clear(&xy);
}

static void add_line(taut_text *out, const taut_map *map, const taut_flat_map *flat,
                     const int *half_edges, int count)
{
    int start = taut_map_half_edge_start(map, half_edges[0]);
    taut_text_add_char(out, '[');
    add_point(out, map, flat->vertices[start], start);
    for (int i = 0; i < count; i++) {
        for (int step = 0, steps = flat->edges[half_edges[i] / 2].count; step < steps; step++) {
            taut_text_add_char(out, ',');
            add_point(out, map, taut_flat_map_segment(flat, map, half_edges[i], step).to,
                      step + 1 == steps ? taut_map_half_edge_start(map, half_edges[i] ^ 1) : -1);
        }
    }
    taut_text_add_char(out, ']');
}

static void open_with_source(taut_text *out, const taut_map *map)
{
    taut_text_add(out, "\"features\":[\n{\"type\":\"Feature\",\"properties\":{\"kind\":\"source\"},"
                       "\"geometry\":{\"type\":\"Point\",\"coordinates\":");
    taut_add_geojson_position(out, &map->s);
    taut_text_add(out, "}}");
}

static void add_cell(taut_text *out, const taut_map *map, const taut_flat_map *flat, int index)
{
    const taut_map_cell *cell = &map->cells.at[index];
    taut_xy root;
    taut_real distance = {0};
    taut_xy_init(&root);
    taut_map_root_xy(&root, map, taut_generator_root(&map->tree, cell->generator));
    taut_map_generator_distance(&distance, map, cell->generator);
    taut_text_format(
        out,
        ",\n{\"type\":\"Feature\",\"properties\":{\"kind\":\"cell\",\"cell\":%d,\"root\":", index);
    taut_add_json_xy(out, &root);
    taut_text_add(out, ",\"distance\":");
    taut_real_add_approx(out, &distance);
    taut_text_add(out, "},\"geometry\":{\"type\":\"Polygon\",\"coordinates\":[");
    add_line(out, map, flat, map->half_edges.at + cell->half_edges.first, cell->half_edges.count);
    taut_text_add(out, "]}}");
    taut_xy_clear(&root);
    taut_real_clear(&distance);
}

double taut_add_flattening_error(taut_text *out, const taut_options *options,
                                 const taut_domain *domain, double least)
{
    double diagonal = taut_distance_bounds(&domain->bounds.low, &domain->bounds.high).high;
    fmpq_t error;
    fmpq_init(error);
    fmpq_mul(error, &options->flatten, &domain->frame.scale);
    double tolerance =
        fmpq_is_zero(error) ? USUAL_ERROR * diagonal : taut_rational_to_double(error);
    tolerance = fmax(fmax(least, LEAST_ERROR * diagonal), fmin(tolerance, diagonal));
    taut_rational_set_double(error, tolerance);
    fmpq_div(error, error, &domain->frame.scale);
    taut_text_add(out, "\"flattening_error\":");
    taut_rational_add_approx(out, error);
    taut_text_add_char(out, ',');
    fmpq_clear(error);
    return tolerance;
}

/* Half of the stated error goes to the chords, and the rest covers the rounding of their ends. */
void taut_add_map_features(taut_text *out, const taut_options *options, const taut_map *map)
{
    taut_flat_map flat;
    taut_ints roots = {0};
    taut_text_add(out, "{\"type\":\"FeatureCollection\",");
    taut_flat_map_init(&flat, map,
                       taut_add_flattening_error(out, options, map->tree.domain, 0) / 2);
    open_with_source(out, map);
    for (int i = 0; i < map->cells.count && !taut_should_stop(); i++)
        add_cell(out, map, &flat, i);
    for (int i = 0; i < map->edges.count && !taut_should_stop(); i++) {
        taut_text_format(out, ",\n{\"type\":\"Feature\",\"properties\":{\"kind\":\"%s\",",
                         taut_map_edge_names[map->edges.at[i].kind]);
        taut_map_edge_roots(&roots, map, i);
        taut_add_json_roots(out, map, &roots);
        taut_text_add(out, "},\"geometry\":{\"type\":\"LineString\",\"coordinates\":");
        add_line(out, map, &flat, &(int){2 * i}, 1);
        taut_text_add(out, "}}");
    }
    taut_text_add(out, "\n]}\n");
    TAUT_RELEASE(&roots);
    taut_flat_map_clear(&flat);
}

void taut_add_farthest_features(taut_text *out, const taut_farthest *farthest)
{
    taut_text_add(out, "{\"type\":\"FeatureCollection\",");
    open_with_source(out, farthest->map);
    for (int i = 0; i < farthest->vertices.count; i++) {
        int vertex = farthest->vertices.at[i];
        taut_text_add(
            out, ",\n{\"type\":\"Feature\",\"properties\":{\"kind\":\"farthest\",\"distance\":");
        taut_real_add_approx(out, &farthest->value);
        taut_text_add(out, "},\"geometry\":{\"type\":\"Point\",\"coordinates\":");
        add_point(out, farthest->map, taut_rounded_vertex(farthest->map, vertex), vertex);
        taut_text_add(out, "}}");
    }
    taut_text_add(out, "\n]}\n");
}
