#include "oracle/index/form.h"

static int stop_point(const taut_store *store, int stop)
{
    return ((const taut_stop_record *)&store->words.at[stop])->point;
}

/* Takes a list of stops, and empties it. */
static int add_ways(taut_store *store, taut_ints *stops)
{
    int ways = 0;
    while (stops->count > 0) {
        int last = 0;
        for (int i = 1; i < stops->count; i++)
            last = stop_point(store, stops->at[i]) > stop_point(store, stops->at[last]) ? i : last;
        ways = taut_store_add(store, &(taut_ways_record){TAUT_WAYS, stops->at[last], ways});
        stops->count--;
        stops->at[last] = stops->at[stops->count];
    }
    return ways;
}

int *taut_store_stops(taut_store *store, const taut_tree *tree)
{
    int *stops = TAUT_NEW(int, tree->nodes.count);
    taut_ints before = {0};
    for (int i = 0; i < tree->nodes.count; i++) {
        const taut_tree_node *node = &tree->nodes.at[i];
        for (int j = 0; j < node->links.count; j++)
            TAUT_PUSH(&before,
                      stops[tree->node_of[tree->links.at[node->links.first + j].from.generator]]);
        taut_stop_record stop = {.kind = TAUT_STOP,
                                 .point = tree->labels.all.at[node->label].vertex,
                                 .ways = add_ways(store, &before)};
        stops[i] = taut_store_add(store, &stop);
    }
    TAUT_RELEASE(&before);
    return stops;
}

static int arriving_stop(const taut_former *f, const taut_map_vertex *vertex, int arrival)
{
    return taut_generator_stop(f, f->map->bundles.at[vertex->bundles.first + arrival].generator);
}

/* An extension fixes the spot if there is one. Otherwise the last arrival is overtaken there by the
 * first on a wall, and both of those by the second inside a face, as in map/trace.c. */
static int add_spot(taut_former *f, const taut_map_vertex *vertex, int ways)
{
    const taut_arrival *arrivals = &f->map->arrivals.at[vertex->arrivals];
    taut_spot_record lifted = {TAUT_SPOT, {0}, TAUT_NO_POINT, {TAUT_NO_POINT, TAUT_NO_POINT}, ways};
    int count = vertex->bundles.count, first = count - 1;
    for (int i = 0; i < count; i++) {
        if (arrivals[i].left != arrivals[i].right) {
            first = i;
            lifted.ray = taut_tree_vertex_at(&f->map->tree, f->map->rays.at[arrivals[i].ray].from);
        }
    }
    for (int i = 0; i < 3; i++)
        lifted.stops[i] = arriving_stop(f, vertex, (first + i) % count);
    if (vertex->obstacle_edge >= 0) {
        lifted.obstacle_edge[0] = taut_edge_from(f->domain, vertex->obstacle_edge);
        lifted.obstacle_edge[1] = taut_edge_to(f->domain, vertex->obstacle_edge);
    }
    return taut_store_add(f->store, &lifted);
}

/* Fills in the spots, and returns the array of the ways to the domain's vertices. */
static int add_vertices(taut_former *f, taut_ints *scratch, bool with_inside)
{
    int *elements = TAUT_NEW(int, taut_vertex_count(f->domain));
    for (int i = 0; i < f->map->vertices.count; i++) {
        const taut_map_vertex *vertex = &f->map->vertices.at[i];
        if (vertex->vertex == TAUT_SOURCE ||
            (vertex->vertex < 0 && vertex->obstacle_edge < 0 && !with_inside))
            continue;
        for (int j = 0; j < vertex->bundles.count; j++)
            TAUT_PUSH(scratch, arriving_stop(f, vertex, j));
        int ways = add_ways(f->store, scratch);
        if (vertex->vertex >= 0)
            elements[vertex->vertex] = ways;
        else
            f->spots[i] = add_spot(f, vertex, ways);
    }
    int array = taut_store_array(f->store, elements, taut_vertex_count(f->domain));
    free(elements);
    return array;
}

/* For some pieces of a wall, by their numbers among the map's edges. The two of the source's own
 * wall have no spot between them, and the same stop. */
static int add_pieces(taut_former *f, const int *keys, taut_run pieces)
{
    const taut_map_edge_data *edges = f->map->edges.at;
    if (pieces.count == 1 || f->spots[edges[pieces.first].to] == 0)
        return taut_generator_stop(f, edges[pieces.first].bundle.generator);
    int pivot = taut_pivot_of(keys, (taut_run){pieces.first + 1, pieces.count - 1});
    taut_split_record split = {TAUT_SPLIT, f->spots[edges[pivot].from], {0}};
    split.parts[0] = add_pieces(f, keys, (taut_run){pieces.first, pivot - pieces.first});
    split.parts[1] = add_pieces(f, keys, (taut_run){pivot, pieces.first + pieces.count - pivot});
    return taut_store_add(f->store, &split);
}

static int add_obstacle_edges(taut_former *f)
{
    int count = taut_edge_count(f->domain), *elements = TAUT_NEW(int, count);
    int *keys = TAUT_NEW(int, f->map->edges.count);
    for (int i = 0; i < f->map->edges.count; i++)
        keys[i] = f->map->edges.at[i].bundle.generator;
    for (int edge = 0; edge < count; edge++)
        if (f->map->edges_along[edge].count > 0)
            elements[f->domain->edges[edge].number] =
                add_pieces(f, keys, f->map->edges_along[edge]);
    int array = taut_store_array(f->store, elements, count);
    free(keys);
    free(elements);
    return array;
}

static void name_face(taut_former *f, int first, int name)
{
    for (int dart = first, corner = 0; f->face_of[dart] < 0;
         dart = taut_dart_next(&f->faces, dart)) {
        f->face_of[dart] = name;
        f->corner_of[dart] = corner++;
        f->by_source[name] |= f->faces.darts.at[dart].to == taut_source_generator(&f->map->tree);
    }
}

/* The name of a face, and the numbers of its corners, last for as long as its darts do. The two
 * halves of the source's wall may belong to two faces, and so name neither. */
static void name_faces(taut_former *f)
{
    int count = taut_edge_count(f->domain), source = taut_source_generator(&f->map->tree);
    for (int number = 0; number < count; number++) {
        taut_run darts = f->faces.of_generator[f->domain->edges_in_order[number]];
        if (darts.count > 0 && f->faces.darts.at[darts.first].to != source)
            name_face(f, darts.first, number);
    }
    for (int dart = 0; dart < f->faces.darts.count; dart++)
        if (f->face_of[dart] < 0 && taut_dart_has_face(&f->faces, dart))
            name_face(f, dart, count++);
}

static void add_inside(taut_form_record *form, taut_former *f, const taut_face_cache *face_cache)
{
    taut_faces_init(&f->faces, f->kernel, &f->map->tree);
    f->face_of = taut_filled(f->faces.darts.count, -1);
    f->corner_of = TAUT_NEW(int, f->faces.darts.count);
    f->by_source = TAUT_NEW(bool, taut_face_names(taut_edge_count(f->domain)));
    name_faces(f);
    form->faces = taut_store_faces(f, face_cache);
    taut_store_ceilings(form, f);
    free(f->face_of);
    free(f->corner_of);
    free(f->by_source);
    taut_faces_clear(&f->faces);
}

int taut_store_form(taut_store *store, taut_kernel *kernel, const taut_map *map,
                    const taut_face_cache *face_cache, const int *stops, bool with_inside)
{
    taut_former f = {.store = store,
                     .kernel = kernel,
                     .map = map,
                     .domain = map->tree.domain,
                     .stops = stops,
                     .spots = TAUT_NEW(int, map->vertices.count)};
    taut_form_record form = {.kind = TAUT_FORM};
    taut_ints scratch = {0};
    form.vertices = add_vertices(&f, &scratch, with_inside);
    form.edges = add_obstacle_edges(&f);
    if (with_inside)
        add_inside(&form, &f, face_cache);
    TAUT_RELEASE(&scratch);
    free(f.spots);
    return taut_store_add(store, &form);
}

taut_status taut_store_form_at(int *form, taut_store *store, taut_context *context,
                               const taut_domain *domain, const taut_point *s, bool with_inside)
{
    taut_face_cache face_cache;
    taut_face_cache_init(&face_cache, domain, false);
    taut_map *map = NULL;
    taut_status status = taut_map_type_of(&map, context, &face_cache, s);
    int *stops = map ? taut_store_stops(store, &map->tree) : NULL;
    *form =
        map ? taut_store_form(store, &context->kernel, map, &face_cache, stops, with_inside) : 0;
    free(stops);
    taut_map_free(map);
    taut_face_cache_clear(&face_cache);
    status = status == TAUT_OK ? taut_check_stop(context) : status;
    *form = status == TAUT_OK ? *form : 0;
    return status;
}
