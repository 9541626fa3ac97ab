/* Maps as text and JSON. */
#include "oracle/io/write/maps.h"

#include "exact/decimal.h"

enum { DEGENERACY_KINDS = TAUT_ZERO_AREA_CELL + 1 };

const char *const taut_map_edge_names[] = {"boundary", "bisector", "extension"};

static const char *const degeneracy_names[DEGENERACY_KINDS] = {
    "tied-vertex",         "high-degree",          "straight-bisector",
    "extension-to-vertex", "extension-along-edge", "bisector-along-extension",
    "zero-area-cell"};

static void add_root(taut_text *out, const taut_map *map, int root)
{
    taut_xy xy;
    taut_xy_init(&xy);
    taut_map_root_xy(&xy, map, root);
    taut_add_json_xy(out, &xy);
    taut_xy_clear(&xy);
}

void taut_add_json_roots(taut_text *out, const taut_map *map, const taut_ints *roots)
{
    taut_text_add(out, "\"roots\":[");
    for (int i = 0; i < roots->count; i++) {
        taut_text_add(out, i ? "," : "");
        add_root(out, map, roots->at[i]);
    }
    taut_text_add_char(out, ']');
}

static void add_ties(taut_text *out, const taut_map *map, int vertex)
{
    fmpz_t ties;
    fmpz_init(ties);
    taut_map_count_paths(ties, map, vertex);
    taut_decimal_add_integer(out, ties);
    fmpz_clear(ties);
}

static void add_vertex_roots(taut_text *out, const taut_map *map, int vertex)
{
    taut_ints roots = {0};
    taut_map_vertex_roots(&roots, map, vertex);
    taut_add_json_roots(out, map, &roots);
    TAUT_RELEASE(&roots);
}

static void add_vertex(taut_text *out, taut_context *context, const void *data, int index)
{
    const taut_map *map = data;
    const taut_map_vertex *vertex = &map->vertices.at[index];
    const taut_domain *domain = map->tree.domain;
    taut_map_point point;
    taut_map_point_init(&point, map, index);
    taut_text_add(out, "{\"point\":");
    taut_add_json_point(out, &point.at, context->options.digits);
    taut_text_add(out, ",\"distance\":");
    taut_add_json_real(out, &point.distance, context->options.digits);
    taut_map_point_clear(&point);
    taut_text_add_char(out, ',');
    add_vertex_roots(out, map, index);
    taut_text_add(out, ",\"ties\":");
    add_ties(out, map, index);
    if (vertex->vertex >= 0)
        taut_text_format(out, ",\"vertex\":%d", domain->vertices[vertex->vertex].number);
    else if (vertex->obstacle_edge >= 0)
        taut_text_format(out, ",\"edge\":%d", domain->edges[vertex->obstacle_edge].number);
    taut_text_add_char(out, '}');
}

static void add_edge(taut_text *out, taut_context *context, const void *data, int index)
{
    (void)context;
    const taut_map *map = data;
    taut_map_edge edge = taut_map_edge_at(map, (size_t)index);
    taut_text_format(out, "{\"kind\":\"%s\",\"from\":%zu,\"to\":%zu,",
                     taut_map_edge_names[edge.kind], edge.from, edge.to);
    if (edge.left != TAUT_NONE)
        taut_text_format(out, "\"left\":%zu,", edge.left);
    if (edge.right != TAUT_NONE)
        taut_text_format(out, "\"right\":%zu,", edge.right);
    if (edge.kind == TAUT_MAP_BOUNDARY)
        taut_text_format(out, "\"edge\":%d,",
                         map->tree.domain->edges[map->edges.at[index].obstacle_edge].number);
    taut_ints roots = {0};
    taut_map_edge_roots(&roots, map, index);
    taut_add_json_roots(out, map, &roots);
    TAUT_RELEASE(&roots);
    taut_text_add_char(out, '}');
}

static void add_cell(taut_text *out, taut_context *context, const void *data, int index)
{
    const taut_map *map = data;
    const taut_map_cell *cell = &map->cells.at[index];
    taut_real distance = {0};
    taut_map_generator_distance(&distance, map, cell->generator);
    taut_text_add(out, "{\"root\":");
    add_root(out, map, taut_generator_root(&map->tree, cell->generator));
    taut_text_add(out, ",\"distance\":");
    taut_add_json_real(out, &distance, context->options.digits);
    taut_real_clear(&distance);
    for (int i = 0; i < cell->half_edges.count; i++)
        taut_text_format(out, i ? ",%d" : ",\"edges\":[%d",
                         map->half_edges.at[cell->half_edges.first + i] / 2);
    taut_text_add(out, "]}");
}

/* A vertex of the domain and the roots before it. */
static void add_branch(taut_text *out, taut_context *context, const void *data, int index)
{
    (void)context;
    const taut_map *map = data;
    taut_text_add(out, "{\"vertex\":");
    add_root(out, map, map->vertices.at[index].vertex);
    taut_text_add_char(out, ',');
    add_vertex_roots(out, map, index);
    taut_text_add_char(out, '}');
}

void taut_open_map_object(taut_text *out, const taut_map *map)
{
    taut_text_add(out, "{\"s\":");
    taut_add_json_xy(out, &map->s);
    taut_text_format(out, ",\"targets\":\"%c\",",
                     map->targets == TAUT_TARGETS_BOUNDARY ? 'b' : 'p');
}

static taut_status write_json(taut_text *out, const taut_sink *sink, taut_context *context,
                              const taut_map *map)
{
    int given = 0;
    while (given < map->vertices.count && map->vertices.at[given].vertex >= 0)
        given++;
    taut_open_map_object(out, map);
    taut_text_format(out, "\"signature\":\"%s\"", map->signature);
    const taut_json_list lists[] = {{"tree", given, false, add_branch, map},
                                    {"vertices", map->vertices.count, false, add_vertex, map},
                                    {"edges", map->edges.count, false, add_edge, map},
                                    {"cells", map->cells.count, false, add_cell, map}};
    for (int i = 0; i < TAUT_COUNT_OF(lists); i++)
        TAUT_TRY(taut_write_json_list(out, sink, context, lists[i]));
    taut_text degeneracies = {0}, undecided = {0};
    for (int i = 0; i < map->degeneracies.count; i++) {
        taut_map_degeneracy it = map->degeneracies.at[i];
        taut_add_json_remark(&degeneracies, degeneracy_names[it.kind],
                             it.kind <= TAUT_HIGH_DEGREE ? "vertex" : "edge", it.index);
    }
    taut_add_cut_remark(&undecided, context, false);
    taut_end_json_result(out, &degeneracies, &undecided);
    TAUT_TRY(taut_emit_proved(sink, context, out));
    return taut_check_stop(context);
}

static void add_text(taut_text *out, const taut_map *map)
{
    int edges[TAUT_MAP_EXTENSION + 1] = {0}, kinds[DEGENERACY_KINDS] = {0};
    for (int i = 0; i < map->edges.count; i++)
        edges[map->edges.at[i].kind]++;
    for (int i = 0; i < map->degeneracies.count; i++)
        kinds[map->degeneracies.at[i].kind]++;
    taut_text_format(out, "vertices      %d\nedges         %d on the boundary", map->vertices.count,
                     edges[TAUT_MAP_BOUNDARY]);
    if (map->targets == TAUT_TARGETS_DOMAIN)
        taut_text_format(out, ", %d on bisectors, %d on extensions\ncells         %d",
                         edges[TAUT_MAP_BISECTOR], edges[TAUT_MAP_EXTENSION], map->cells.count);
    taut_text_add(out, map->degeneracies.count ? "\ndegeneracies  " : "\ndegeneracies  none");
    for (int kind = 0, listed = 0; kind < DEGENERACY_KINDS; kind++)
        if (kinds[kind] > 0)
            taut_text_format(out, "%s%d %s", listed++ ? ", " : "", kinds[kind],
                             degeneracy_names[kind]);
    taut_text_format(out, "\nsignature     %s\n", map->signature);
}

taut_status taut_write_map(const taut_sink *sink, taut_context *context, const taut_map *map)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_format(sink, context, TAUT_MAP_FORMATS, "a map"));
    taut_text out = {0};
    if (sink->format == TAUT_FORMAT_JSON)
        return write_json(&out, sink, context, map);
    if (sink->format == TAUT_FORMAT_GEOJSON) {
        taut_add_map_features(&out, &context->options, map);
    } else if (sink->format == TAUT_FORMAT_SVG) {
        taut_farthest farthest = {0};
        taut_farthest_search(&farthest, &context->kernel, map);
        taut_add_map_picture(&out, map, &farthest);
        taut_farthest_clear(&farthest);
    } else {
        add_text(&out, map);
    }
    return taut_emit(sink, context, &out);
}
