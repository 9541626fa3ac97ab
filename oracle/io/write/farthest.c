/* Farthest points as text and JSON. */
#include "oracle/io/write/maps.h"

#include "exact/decimal.h"

/* The paths that have the farthest distance. */
typedef struct {
    taut_ints roots;
    fmpz ties;
    int last_links;
} arrivals;

static bool is_limit(const taut_farthest *farthest, int vertex)
{
    for (int i = 0; i < farthest->limits.count; i++)
        if (farthest->limits.at[i] == vertex)
            return true;
    return false;
}

static bool is_farthest(const taut_farthest *farthest, int wedge)
{
    taut_real distance = {0};
    taut_map_generator_distance(&distance, farthest->map, wedge);
    int sign = taut_real_sign_of_sum(&(taut_kernel){.filters = true},
                                     (const taut_real *[]){&distance, &farthest->value},
                                     (const fmpq[]){{1, 1}, {-1, 1}}, 2, &(fmpq){0, 1});
    taut_real_clear(&distance);
    return sign == 0;
}

/* At a limit they are those into the pinch's far wedges. The map's vertex has the shorter ones. */
static arrivals arrivals_at(const taut_farthest *farthest, int vertex)
{
    const taut_map *map = farthest->map;
    arrivals all = {0};
    if (!is_limit(farthest, vertex)) {
        taut_map_vertex_roots(&all.roots, map, vertex);
        taut_map_count_paths(&all.ties, map, vertex);
        all.last_links = map->vertices.at[vertex].bundles.count;
        return all;
    }
    for (int wedge = 0; wedge < taut_edge_count(map->tree.domain); wedge++) {
        if (map->vertex_of[wedge] != vertex || !is_farthest(farthest, wedge))
            continue;
        const taut_tree_node *node = taut_generator_node(&map->tree, wedge);
        fmpz_add(&all.ties, &all.ties, &node->path_count);
        all.last_links += node->links.count;
        for (int i = 0; i < node->links.count; i++)
            taut_bundle_add_roots(&all.roots, &map->tree,
                                  map->tree.links.at[node->links.first + i].from);
    }
    taut_map_sort_roots(&all.roots, map);
    return all;
}

static void arrivals_clear(arrivals *all)
{
    TAUT_RELEASE(&all->roots);
    fmpz_clear(&all->ties);
}

void taut_add_farthest_members(taut_text *out, const taut_farthest *farthest, int digits)
{
    taut_text_add(out, "\"value\":");
    taut_add_json_real(out, &farthest->value, digits);
    for (int i = 0; i < farthest->vertices.count; i++) {
        taut_map_point point;
        taut_map_point_init(&point, farthest->map, farthest->vertices.at[i]);
        taut_text_add(out, i ? "," : ",\"points\":[");
        taut_add_json_point(out, &point.at, digits);
        taut_map_point_clear(&point);
        taut_text_truncate(out, out->size - 1);
        taut_text_add_char(out, ',');
        arrivals paths = arrivals_at(farthest, farthest->vertices.at[i]);
        taut_add_json_roots(out, farthest->map, &paths.roots);
        taut_text_add(out, ",\"ties\":");
        taut_decimal_add_integer(out, &paths.ties);
        taut_text_add_char(out, '}');
        arrivals_clear(&paths);
    }
    taut_text_add_char(out, ']');
}

static void add_degeneracies(taut_text *list, const taut_farthest *farthest, int point)
{
    const taut_map *map = farthest->map;
    int vertex = farthest->vertices.at[point];
    if (is_limit(farthest, vertex))
        taut_add_json_remark(list, "limit-at-pinch", "point", point);
    arrivals paths = arrivals_at(farthest, vertex);
    if (map->vertices.at[vertex].vertex >= 0 && paths.last_links > 1)
        taut_add_json_remark(list, "tied-vertex", "point", point);
    arrivals_clear(&paths);
    for (int i = 0; i < map->degeneracies.count && map->degeneracies.at[i].kind <= TAUT_HIGH_DEGREE;
         i++)
        if (map->degeneracies.at[i].kind == TAUT_HIGH_DEGREE &&
            map->degeneracies.at[i].index == vertex)
            taut_add_json_remark(list, "high-degree", "point", point);
}

static void add_farthest_json(taut_text *out, const taut_farthest *farthest, int digits)
{
    taut_text degeneracies = {0};
    taut_open_map_object(out, farthest->map);
    taut_add_farthest_members(out, farthest, digits);
    if (farthest->vertices.count > 1)
        taut_add_json_remark(&degeneracies, "several-points", NULL, 0);
    for (int i = 0; i < farthest->vertices.count; i++)
        add_degeneracies(&degeneracies, farthest, i);
    taut_end_json_result(out, &degeneracies, &(taut_text){0});
}

static void add_farthest_text(taut_text *out, const taut_farthest *farthest, int digits)
{
    taut_add_text_real(out, "value   ", &farthest->value, digits);
    for (int i = 0; i < farthest->vertices.count; i++) {
        int index = farthest->vertices.at[i];
        const taut_map_vertex *vertex = &farthest->map->vertices.at[index];
        taut_text_add(out, "point   ");
        taut_map_add_vertex(out, farthest->map, index);
        if (is_limit(farthest, index)) {
            taut_text_add(out, ", a blocked pinch, as a limit from its far side\n");
            continue;
        }
        taut_text_format(out, ", %s; shortest paths: ",
                         vertex->vertex >= 0          ? "a vertex"
                         : vertex->obstacle_edge >= 0 ? "on an edge"
                                                      : "in the interior");
        arrivals paths = arrivals_at(farthest, index);
        taut_decimal_add_integer(out, &paths.ties);
        arrivals_clear(&paths);
        taut_text_add_char(out, '\n');
    }
}

taut_status taut_write_farthest(const taut_sink *sink, taut_context *context,
                                const taut_farthest *farthest)
{
    TAUT_WRITING_CALL(context);
    TAUT_TRY(taut_require_format(sink, context, TAUT_MAP_FORMATS, "farthest points"));
    taut_text out = {0};
    if (sink->format == TAUT_FORMAT_JSON)
        add_farthest_json(&out, farthest, context->options.digits);
    else if (sink->format == TAUT_FORMAT_GEOJSON)
        taut_add_farthest_features(&out, farthest);
    else if (sink->format == TAUT_FORMAT_SVG)
        taut_add_map_picture(&out, farthest->map, farthest);
    else
        add_farthest_text(&out, farthest, context->options.digits);
    return taut_emit(sink, context, &out);
}
