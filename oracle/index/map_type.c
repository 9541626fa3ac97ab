#include "oracle/index/map_type.h"

static int dag_node_point(const taut_store *store, int dag_node)
{
    return ((const taut_dag_node_record *)&store->words.at[dag_node])->point;
}

/* Stores a list of DAG nodes by rising vertex, and empties it. */
static int add_predecessors(taut_store *store, taut_ints *dag_nodes)
{
    int predecessors = 0;
    while (dag_nodes->count > 0) {
        int last = 0;
        for (int i = 1; i < dag_nodes->count; i++)
            last =
                dag_node_point(store, dag_nodes->at[i]) > dag_node_point(store, dag_nodes->at[last])
                    ? i
                    : last;
        predecessors =
            taut_store_add(store, &(taut_predecessors_record){TAUT_RECORD_PREDECESSORS,
                                                              dag_nodes->at[last], predecessors});
        dag_nodes->count--;
        dag_nodes->at[last] = dag_nodes->at[dag_nodes->count];
    }
    return predecessors;
}

int *taut_store_dag_nodes(taut_store *store, const taut_tree *tree)
{
    int *dag_nodes = TAUT_NEW(int, tree->nodes.count);
    taut_ints before = {0};
    for (int i = 0; i < tree->nodes.count; i++) {
        const taut_tree_node *node = &tree->nodes.at[i];
        for (int j = 0; j < node->links.count; j++)
            TAUT_PUSH(
                &before,
                dag_nodes[tree->node_of[tree->links.at[node->links.first + j].from.generator]]);
        taut_dag_node_record dag_node = {.kind = TAUT_RECORD_DAG_NODE,
                                         .point = tree->labels.all.at[node->label].vertex,
                                         .predecessors = add_predecessors(store, &before)};
        dag_nodes[i] = taut_store_add(store, &dag_node);
    }
    TAUT_RELEASE(&before);
    return dag_nodes;
}

static int arriving_node(const taut_map_type_builder *f, const taut_map_vertex *vertex, int arrival)
{
    return taut_generator_dag_node(f,
                                   f->map->bundles.at[vertex->bundles.first + arrival].generator);
}

/* Orders the paths so that a query can construct the vertex as map/trace.c does. An extension fixes
 * it, if there is one. Otherwise the last arrival is overtaken there by the first, on an obstacle
 * edge; and both of those by the second, inside a face. */
static int add_map_vertex(taut_map_type_builder *f, const taut_map_vertex *vertex, int predecessors)
{
    const taut_arrival *arrivals = &f->map->arrivals.at[vertex->arrivals];
    taut_map_vertex_record record = {
        TAUT_RECORD_MAP_VERTEX, {0}, TAUT_NO_POINT, {TAUT_NO_POINT, TAUT_NO_POINT}, predecessors};
    int count = vertex->bundles.count, first = count - 1;
    for (int i = 0; i < count; i++) {
        if (arrivals[i].left != arrivals[i].right) {
            first = i;
            record.ray = taut_tree_vertex_at(&f->map->tree, f->map->rays.at[arrivals[i].ray].from);
        }
    }
    for (int i = 0; i < 3; i++)
        record.dag_nodes[i] = arriving_node(f, vertex, (first + i) % count);
    if (vertex->obstacle_edge >= 0) {
        record.obstacle_edge[0] = taut_edge_from(f->domain, vertex->obstacle_edge);
        record.obstacle_edge[1] = taut_edge_to(f->domain, vertex->obstacle_edge);
    }
    return taut_store_add(f->store, &record);
}

/* Fills in vertex_records, and returns the array of the predecessors of the obstacle vertices. */
static int add_vertices(taut_map_type_builder *f, taut_ints *scratch, bool with_inside)
{
    int *elements = TAUT_NEW(int, taut_vertex_count(f->domain));
    for (int i = 0; i < f->map->vertices.count; i++) {
        const taut_map_vertex *vertex = &f->map->vertices.at[i];
        if (vertex->vertex == TAUT_SOURCE ||
            (vertex->vertex < 0 && vertex->obstacle_edge < 0 && !with_inside))
            continue;
        for (int j = 0; j < vertex->bundles.count; j++)
            TAUT_PUSH(scratch, arriving_node(f, vertex, j));
        int predecessors = add_predecessors(f->store, scratch);
        if (vertex->vertex >= 0)
            elements[vertex->vertex] = predecessors;
        else
            f->vertex_records[i] = add_map_vertex(f, vertex, predecessors);
    }
    int array = taut_store_array(f->store, elements, taut_vertex_count(f->domain));
    free(elements);
    return array;
}

/* The search tree over a run of map edges along an obstacle edge. The two on either side of the
 * source have no vertex record between them, and have the same root. */
static int add_edge_tree(taut_map_type_builder *f, const int *keys, taut_run map_edges)
{
    const taut_map_edge_data *edges = f->map->edges.at;
    if (map_edges.count == 1 || f->vertex_records[edges[map_edges.first].to] == 0)
        return taut_generator_dag_node(f, edges[map_edges.first].bundle.generator);
    int pivot = taut_pivot_of(keys, (taut_run){map_edges.first + 1, map_edges.count - 1});
    taut_edge_node_record edge_node = {
        TAUT_RECORD_EDGE_NODE, f->vertex_records[edges[pivot].from], {0}};
    edge_node.children[0] =
        add_edge_tree(f, keys, (taut_run){map_edges.first, pivot - map_edges.first});
    edge_node.children[1] =
        add_edge_tree(f, keys, (taut_run){pivot, map_edges.first + map_edges.count - pivot});
    return taut_store_add(f->store, &edge_node);
}

static int add_obstacle_edges(taut_map_type_builder *f)
{
    int count = taut_edge_count(f->domain), *elements = TAUT_NEW(int, count);
    int *keys = TAUT_NEW(int, f->map->edges.count);
    for (int i = 0; i < f->map->edges.count; i++)
        keys[i] = f->map->edges.at[i].bundle.generator;
    for (int edge = 0; edge < count; edge++)
        if (f->map->edges_along[edge].count > 0)
            elements[f->domain->edges[edge].number] =
                add_edge_tree(f, keys, f->map->edges_along[edge]);
    int array = taut_store_array(f->store, elements, count);
    free(keys);
    free(elements);
    return array;
}

static void name_face(taut_map_type_builder *f, int first, int name)
{
    for (int dart = first, corner = 0; f->face_of[dart] < 0;
         dart = taut_dart_next(&f->faces, dart)) {
        f->face_of[dart] = name;
        f->corner_of[dart] = corner++;
        f->by_source[name] |= f->faces.darts.at[dart].to == taut_source_generator(&f->map->tree);
    }
}

/* The name of a face, and the numbers of its corners, last for as long as its darts do. The two
 * halves of the source's obstacle edge may belong to two faces, and so name neither. */
static void name_faces(taut_map_type_builder *f)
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

static void add_inside(taut_map_type_record *map_type, taut_map_type_builder *f,
                       const taut_face_cache *face_cache)
{
    taut_faces_init(&f->faces, f->kernel, &f->map->tree);
    f->face_of = taut_filled(f->faces.darts.count, -1);
    f->corner_of = TAUT_NEW(int, f->faces.darts.count);
    f->by_source = TAUT_NEW(bool, taut_face_names(taut_edge_count(f->domain)));
    name_faces(f);
    map_type->faces = taut_store_faces(f, face_cache);
    taut_store_segments(map_type, f);
    free(f->face_of);
    free(f->corner_of);
    free(f->by_source);
    taut_faces_clear(&f->faces);
}

int taut_store_map_type(taut_store *store, taut_kernel *kernel, const taut_map *map,
                        const taut_face_cache *face_cache, const int *dag_nodes, bool with_inside)
{
    taut_map_type_builder f = {.store = store,
                               .kernel = kernel,
                               .map = map,
                               .domain = map->tree.domain,
                               .dag_nodes = dag_nodes,
                               .vertex_records = TAUT_NEW(int, map->vertices.count)};
    taut_map_type_record map_type = {.kind = TAUT_RECORD_MAP_TYPE};
    taut_ints scratch = {0};
    map_type.vertices = add_vertices(&f, &scratch, with_inside);
    map_type.edges = add_obstacle_edges(&f);
    if (with_inside)
        add_inside(&map_type, &f, face_cache);
    TAUT_RELEASE(&scratch);
    free(f.vertex_records);
    return taut_store_add(store, &map_type);
}

taut_status taut_store_map_type_at(int *map_type, taut_store *store, taut_context *context,
                                   const taut_domain *domain, const taut_point *s, bool with_inside)
{
    taut_face_cache face_cache;
    taut_face_cache_init(&face_cache, domain, false);
    taut_map *map = NULL;
    taut_status status = taut_map_type_of(&map, context, &face_cache, s);
    int *dag_nodes = map ? taut_store_dag_nodes(store, &map->tree) : NULL;
    *map_type =
        map ? taut_store_map_type(store, &context->kernel, map, &face_cache, dag_nodes, with_inside)
            : 0;
    free(dag_nodes);
    taut_map_free(map);
    taut_face_cache_clear(&face_cache);
    status = status == TAUT_OK ? taut_check_stop(context) : status;
    *map_type = status == TAUT_OK ? *map_type : 0;
    return status;
}
