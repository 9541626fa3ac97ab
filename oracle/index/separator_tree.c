/* Builds the search tree of a face of the shortest path tree, by centroid decomposition.
 *
 * The last links of the paths to the map's vertices divide the face into one region for each map
 * edge: a triangle on an obstacle edge, or the two sides of a bisector. The regions are joined at
 * vertices of the map only, and so form a tree. Its centroid is a separator: the last links to that
 * vertex divide the face into subtrees with at most half of the vertices each, which are divided in
 * turn. So the depth is O(log n). face.c has the query. */
#include "oracle/index/map_type.h"

typedef struct {
    taut_map_type_builder *f;
    const taut_map *map;
    int *beside;        /* by vertex and last link: the map edge that follows the link */
    bool *is_separator; /* by vertex of the map; the source and obstacle vertices start so */
    int total, centroid;
} separator_builder;

/* A vertex on an obstacle edge has one more link, which runs back along that edge. */
static int count_links(const separator_builder *c, int vertex)
{
    return c->map->vertices.at[vertex].bundles.count +
           (c->map->vertices.at[vertex].obstacle_edge >= 0);
}

static int *edge_after(const separator_builder *c, int vertex, int link)
{
    return &c->beside[c->map->vertices.at[vertex].arrivals + vertex + link];
}

static int apex_of(const separator_builder *c, int vertex, int link)
{
    const taut_map *map = c->map;
    return map->sectors.at[map->arrivals.at[map->vertices.at[vertex].arrivals + link].left].apex;
}

/* A map edge that leaves a vertex follows the last link in the funnel on its right. */
static void attach(separator_builder *c, int index, int vertex)
{
    const taut_map_edge_data *edge = &c->map->edges.at[index];
    int sector = edge->from == vertex ? edge->right : edge->left, link = 0;
    if (c->is_separator[vertex])
        return;
    while (link < c->map->vertices.at[vertex].bundles.count &&
           (sector < 0 || apex_of(c, vertex, link) != c->map->sectors.at[sector].apex))
        link++;
    *edge_after(c, vertex, link) = index;
}

/* Counts the vertices behind one end of a map edge, and notes the first that has at least half of
 * the total behind it, which is a centroid. */
static int count_behind(separator_builder *c, int edge, int vertex)
{
    if (c->is_separator[vertex])
        return 0;
    int count = 1;
    for (int link = 0; link < count_links(c, vertex); link++) {
        int next = *edge_after(c, vertex, link);
        if (next != edge)
            count += count_behind(c, next,
                                  c->map->edges.at[next].from + c->map->edges.at[next].to - vertex);
    }
    c->centroid = c->centroid < 0 && 2 * count >= c->total ? vertex : c->centroid;
    return count;
}

static int count_component(separator_builder *c, int edge)
{
    c->centroid = -1;
    return count_behind(c, edge, c->map->edges.at[edge].from) +
           count_behind(c, edge, c->map->edges.at[edge].to);
}

/* A generator may come twice round a face, but only once on the two chains of a funnel. */
static int corner_of(const taut_map_type_builder *f, int apex, int generator)
{
    const taut_dart *darts = f->faces.darts.at;
    int dart = apex;
    while (darts[dart].from != generator && darts[dart].slope > 0)
        dart = taut_dart_next(&f->faces, dart);
    if (darts[dart].from != generator)
        for (dart = apex; darts[dart].from != generator;)
            dart = taut_dart_previous(&f->faces, dart);
    return f->corner_of[dart];
}

static taut_separator_link_record link_of(const separator_builder *c, int index, int link)
{
    const taut_map_type_builder *f = c->f;
    const taut_map_vertex *vertex = &c->map->vertices.at[index];
    int obstacle_edge = vertex->obstacle_edge;
    if (link == vertex->bundles.count)
        return (taut_separator_link_record){
            TAUT_RECORD_SEPARATOR_LINK,
            taut_edge_from(f->domain, obstacle_edge),
            0,
            f->corner_of[f->faces.of_generator[obstacle_edge].first],
            0,
            0};
    int generator = c->map->bundles.at[vertex->bundles.first + link].generator;
    bool is_along = obstacle_edge >= 0 && (generator == obstacle_edge ||
                                           generator == f->domain->edges[obstacle_edge].next);
    return (taut_separator_link_record){TAUT_RECORD_SEPARATOR_LINK,
                                        taut_edge_from(f->domain, generator),
                                        is_along ? 0 : taut_generator_dag_node(f, generator),
                                        corner_of(f, apex_of(c, index, link), generator),
                                        0,
                                        0};
}

static int add_subtree(separator_builder *c, int edge);

/* The links are in counter-clockwise order already, and are listed from the one at the least
 * corner. */
static int add_separator(separator_builder *c, int vertex)
{
    int count = count_links(c, vertex), first = 0, list = 0;
    taut_separator_link_record *links = TAUT_NEW(taut_separator_link_record, count);
    c->is_separator[vertex] = true;
    for (int i = 0; i < count; i++) {
        links[i] = link_of(c, vertex, i);
        links[i].subtree = add_subtree(c, *edge_after(c, vertex, i));
        first = links[i].corner < links[first].corner ? i : first;
    }
    for (int i = count - 1; i >= 0; i--) {
        links[(first + i) % count].next = list;
        list = taut_store_add(c->f->store, &links[(first + i) % count]);
    }
    free(links);
    return taut_store_add(
        c->f->store,
        &(taut_separator_record){TAUT_RECORD_SEPARATOR, c->f->vertex_records[vertex], list});
}

/* The search tree of all that is connected to a map edge without passing a separator. */
static int add_subtree(separator_builder *c, int edge)
{
    c->total = count_component(c, edge);
    if (count_component(c, edge) > 0)
        return add_separator(c, c->centroid);
    const taut_map_edge_data *map_edge = &c->map->edges.at[edge];
    int left = c->map->sectors.at[map_edge->left].generator;
    if (map_edge->right < 0)
        return taut_generator_dag_node(c->f, left);
    int right = c->map->sectors.at[map_edge->right].generator;
    bool is_swapped =
        taut_generator_root(&c->map->tree, left) > taut_generator_root(&c->map->tree, right);
    taut_bisector_record bisector = {TAUT_RECORD_BISECTOR, {0}};
    bisector.dag_nodes[is_swapped] = taut_generator_dag_node(c->f, left);
    bisector.dag_nodes[!is_swapped] = taut_generator_dag_node(c->f, right);
    return taut_store_add(c->f->store, &bisector);
}

int taut_store_faces(taut_map_type_builder *f, const taut_face_cache *face_cache)
{
    const taut_map *map = f->map;
    int size = taut_face_names(taut_edge_count(f->domain)), *elements = TAUT_NEW(int, size);
    separator_builder c = {.f = f,
                           .map = map,
                           .beside = TAUT_NEW(int, map->arrivals.count + map->vertices.count),
                           .is_separator = TAUT_NEW(bool, map->vertices.count)};
    for (int i = 0; i < map->vertices.count; i++)
        c.is_separator[i] = map->vertices.at[i].vertex != TAUT_NO_VERTEX;
    for (int i = 0; i < face_cache->faces.count; i++) {
        taut_run edges = face_cache->faces.at[i].edges;
        int map_edge = edges.first;
        for (int j = edges.first + edges.count - 1; j >= edges.first; j--) {
            if (map->edges.at[j].kind == TAUT_MAP_EXTENSION)
                continue;
            attach(&c, j, map->edges.at[j].from);
            attach(&c, j, map->edges.at[j].to);
            map_edge = j;
        }
        elements[f->face_of[map->sectors.at[map->edges.at[map_edge].left].apex]] =
            add_subtree(&c, map_edge);
    }
    int array = taut_store_array(f->store, elements, size);
    free(elements);
    free(c.beside);
    free(c.is_separator);
    return array;
}
