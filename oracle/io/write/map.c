/* Maps as text and JSON. */
#include "oracle/io/write/maps.h"

#include "exact/decimal.h"

enum { BYTES_BETWEEN_WRITES = 1 << 20, DEGENERACY_KINDS = TAUT_ZERO_AREA_CELL + 1 };

const char *const taut_map_edge_names[] = {"boundary", "bisector", "extension"};

static const char *const degeneracy_names[DEGENERACY_KINDS] = {
    "tied-vertex",         "high-degree",          "straight-bisector",
    "extension-to-vertex", "extension-along-edge", "bisector-along-extension",
    "zero-area-cell"};

typedef struct {
    taut_text out;
    const taut_map *map;
    int digits;
    taut_ints roots;
} writer;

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

static void add_vertex(writer *w, int index)
{
    const taut_map_vertex *vertex = &w->map->vertices.at[index];
    const taut_domain *domain = w->map->tree.domain;
    taut_map_point point;
    taut_map_point_init(&point, w->map, index);
    taut_text_add(&w->out, "{\"point\":");
    taut_add_json_point(&w->out, &point.at, w->digits);
    taut_text_add(&w->out, ",\"distance\":");
    taut_add_json_real(&w->out, &point.distance, w->digits);
    taut_map_point_clear(&point);
    taut_text_add_char(&w->out, ',');
    taut_map_vertex_roots(&w->roots, w->map, index);
    taut_add_json_roots(&w->out, w->map, &w->roots);
    taut_text_add(&w->out, ",\"ties\":");
    add_ties(&w->out, w->map, index);
    if (vertex->vertex >= 0)
        taut_text_format(&w->out, ",\"vertex\":%d", domain->vertices[vertex->vertex].number);
    else if (vertex->wall >= 0)
        taut_text_format(&w->out, ",\"edge\":%d", domain->edges[vertex->wall].number);
    taut_text_add_char(&w->out, '}');
}

static void add_edge(writer *w, int index)
{
    taut_map_edge edge = taut_map_edge_at(w->map, (size_t)index);
    taut_text_format(&w->out, "{\"kind\":\"%s\",\"from\":%zu,\"to\":%zu,",
                     taut_map_edge_names[edge.kind], edge.from, edge.to);
    if (edge.left != TAUT_NONE)
        taut_text_format(&w->out, "\"left\":%zu,", edge.left);
    if (edge.right != TAUT_NONE)
        taut_text_format(&w->out, "\"right\":%zu,", edge.right);
    if (edge.kind == TAUT_MAP_BOUNDARY)
        taut_text_format(&w->out, "\"edge\":%d,",
                         w->map->tree.domain->edges[w->map->edges.at[index].wall].number);
    taut_map_edge_roots(&w->roots, w->map, index);
    taut_add_json_roots(&w->out, w->map, &w->roots);
    taut_text_add_char(&w->out, '}');
}

static void add_cell(writer *w, int index)
{
    const taut_map_cell *cell = &w->map->cells.at[index];
    taut_real distance = {0};
    taut_map_port_distance(&distance, w->map, cell->port);
    taut_text_add(&w->out, "{\"root\":");
    add_root(&w->out, w->map, taut_port_root(&w->map->tree, cell->port));
    taut_text_add(&w->out, ",\"distance\":");
    taut_add_json_real(&w->out, &distance, w->digits);
    taut_real_clear(&distance);
    for (int i = 0; i < cell->sides.count; i++)
        taut_text_format(&w->out, i ? ",%d" : ",\"edges\":[%d",
                         w->map->sides.at[cell->sides.first + i] / 2);
    taut_text_add(&w->out, "]}");
}

/* A vertex of the domain and the roots before it. */
static void add_branch(writer *w, int index)
{
    taut_text_add(&w->out, "{\"vertex\":");
    add_root(&w->out, w->map, w->map->vertices.at[index].vertex);
    taut_text_add_char(&w->out, ',');
    taut_map_vertex_roots(&w->roots, w->map, index);
    taut_add_json_roots(&w->out, w->map, &w->roots);
    taut_text_add_char(&w->out, '}');
}

static void add_degeneracy(writer *w, int index)
{
    taut_map_degeneracy it = w->map->degeneracies.at[index];
    taut_text_format(&w->out, "{\"kind\":\"%s\",\"%s\":%d}", degeneracy_names[it.kind],
                     it.kind <= TAUT_HIGH_DEGREE ? "vertex" : "edge", it.index);
}

static taut_status write_list(writer *w, const taut_sink *sink, taut_context *context,
                              const char *key, int count, void (*add)(writer *, int))
{
    taut_text_format(&w->out, ",\"%s\":[", key);
    for (int i = 0; i < count; i++) {
        taut_text_add(&w->out, i ? "," : "");
        add(w, i);
        if (w->out.size > BYTES_BETWEEN_WRITES)
            TAUT_TRY(taut_emit(sink, context, &w->out));
    }
    taut_text_add_char(&w->out, ']');
    return TAUT_OK;
}

void taut_open_map_object(taut_text *out, const taut_map *map)
{
    taut_text_add(out, "{\"s\":");
    taut_add_json_xy(out, &map->s);
    taut_text_format(out, ",\"targets\":\"%c\",",
                     map->targets == TAUT_TARGETS_BOUNDARY ? 'b' : 'p');
}

static taut_status write_json(writer *w, const taut_sink *sink, taut_context *context)
{
    const taut_map *map = w->map;
    int given = 0;
    while (given < map->vertices.count && map->vertices.at[given].vertex >= 0)
        given++;
    taut_open_map_object(&w->out, map);
    taut_text_format(&w->out, "\"signature\":\"%s\"", map->signature);
    TAUT_TRY(write_list(w, sink, context, "tree", given, add_branch));
    TAUT_TRY(write_list(w, sink, context, "vertices", map->vertices.count, add_vertex));
    TAUT_TRY(write_list(w, sink, context, "edges", map->edges.count, add_edge));
    TAUT_TRY(write_list(w, sink, context, "cells", map->cells.count, add_cell));
    TAUT_TRY(write_list(w, sink, context, "degeneracies", map->degeneracies.count, add_degeneracy));
    taut_text_add(&w->out, ",\"undecided\":[]}\n");
    return TAUT_OK;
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
    TAUT_CALL_WITH_GRACE(context, TAUT_WRITING_GRACE);
    TAUT_TRY(taut_require_format(sink, context, TAUT_MAP_FORMATS, "a map"));
    writer w = {.map = map, .digits = context->options.digits};
    taut_status status = TAUT_OK;
    if (sink->format == TAUT_FORMAT_JSON) {
        status = write_json(&w, sink, context);
    } else if (sink->format == TAUT_FORMAT_GEOJSON) {
        taut_add_map_features(&w.out, &context->options, map);
    } else if (sink->format == TAUT_FORMAT_SVG) {
        taut_farthest farthest = {0};
        taut_farthest_search(&farthest, &context->kernel, map);
        taut_add_map_picture(&w.out, map, &farthest);
        taut_farthest_clear(&farthest);
    } else {
        add_text(&w.out, map);
    }
    TAUT_RELEASE(&w.roots);
    return status == TAUT_OK ? taut_emit(sink, context, &w.out) : status;
}
