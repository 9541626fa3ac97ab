/* The search tree of a face.
 *
 * The last links of the paths to the face's spots cut it into one piece for each edge of the map:
 * a triangle on a wall, or two round a bisector. Pieces meet at spots only, and so form a tree. It
 * is cut at its centroid, again and again. */
#include "oracle/index/form.h"

typedef struct {
    taut_former *f;
    const taut_map *map;
    int *beside;  /* by slot: the edge that follows an arm */
    bool *is_cut; /* by vertex of the map; the given ones are from the start */
    int total, centroid;
} cutter;

/* A spot on a wall has one more arm, which runs back along that. */
static int count_arms(const cutter *c, int vertex)
{
    return c->map->vertices.at[vertex].bundles.count +
           (c->map->vertices.at[vertex].obstacle_edge >= 0);
}

static int *edge_after(const cutter *c, int vertex, int arm)
{
    return &c->beside[c->map->vertices.at[vertex].arrivals + vertex + arm];
}

static int apex_of(const cutter *c, int vertex, int arm)
{
    const taut_map *map = c->map;
    return map->sectors.at[map->arrivals.at[map->vertices.at[vertex].arrivals + arm].left].apex;
}

/* An edge that leaves a spot follows the arm of the funnel on its right. */
static void attach(cutter *c, int index, int vertex)
{
    const taut_map_edge_data *edge = &c->map->edges.at[index];
    int sector = edge->from == vertex ? edge->right : edge->left, arm = 0;
    if (c->is_cut[vertex])
        return;
    while (arm < c->map->vertices.at[vertex].bundles.count &&
           (sector < 0 || apex_of(c, vertex, arm) != c->map->sectors.at[sector].apex))
        arm++;
    *edge_after(c, vertex, arm) = index;
}

/* Counts the spots behind one end of an edge, and notes the first with over half of the total. */
static int weigh(cutter *c, int edge, int vertex)
{
    if (c->is_cut[vertex])
        return 0;
    int weight = 1;
    for (int arm = 0; arm < count_arms(c, vertex); arm++) {
        int next = *edge_after(c, vertex, arm);
        if (next != edge)
            weight +=
                weigh(c, next, c->map->edges.at[next].from + c->map->edges.at[next].to - vertex);
    }
    c->centroid = c->centroid < 0 && 2 * weight >= c->total ? vertex : c->centroid;
    return weight;
}

static int weigh_both(cutter *c, int edge)
{
    c->centroid = -1;
    return weigh(c, edge, c->map->edges.at[edge].from) + weigh(c, edge, c->map->edges.at[edge].to);
}

/* A port may come twice round a face, but only once on the two chains of a funnel. */
static int corner_of(const taut_former *f, int apex, int generator)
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

static taut_arm_record arm_of(const cutter *c, int index, int arm)
{
    const taut_former *f = c->f;
    const taut_map_vertex *vertex = &c->map->vertices.at[index];
    int obstacle_edge = vertex->obstacle_edge;
    if (arm == vertex->bundles.count)
        return (taut_arm_record){TAUT_ARM, taut_edge_from(f->domain, obstacle_edge),
                                 0,        f->corner_of[f->faces.of_generator[obstacle_edge].first],
                                 0,        0};
    int generator = c->map->bundles.at[vertex->bundles.first + arm].generator;
    bool is_along = obstacle_edge >= 0 && (generator == obstacle_edge ||
                                           generator == f->domain->edges[obstacle_edge].next);
    return (taut_arm_record){TAUT_ARM,
                             taut_edge_from(f->domain, generator),
                             is_along ? 0 : taut_generator_stop(f, generator),
                             corner_of(f, apex_of(c, index, arm), generator),
                             0,
                             0};
}

static int add_part(cutter *c, int edge);

/* The arms go counter-clockwise already, and are listed from the one at the least corner. */
static int add_cut(cutter *c, int vertex)
{
    int count = count_arms(c, vertex), first = 0, list = 0;
    taut_arm_record *arms = TAUT_NEW(taut_arm_record, count);
    c->is_cut[vertex] = true;
    for (int i = 0; i < count; i++) {
        arms[i] = arm_of(c, vertex, i);
        arms[i].part = add_part(c, *edge_after(c, vertex, i));
        first = arms[i].corner < arms[first].corner ? i : first;
    }
    for (int i = count - 1; i >= 0; i--) {
        arms[(first + i) % count].next = list;
        list = taut_store_add(c->f->store, &arms[(first + i) % count]);
    }
    free(arms);
    return taut_store_add(c->f->store, &(taut_cut_record){TAUT_CUT, c->f->spots[vertex], list});
}

/* Of all that hangs together with an edge. */
static int add_part(cutter *c, int edge)
{
    c->total = weigh_both(c, edge);
    if (weigh_both(c, edge) > 0)
        return add_cut(c, c->centroid);
    const taut_map_edge_data *piece = &c->map->edges.at[edge];
    int left = c->map->sectors.at[piece->left].generator;
    if (piece->right < 0)
        return taut_generator_stop(c->f, left);
    int right = c->map->sectors.at[piece->right].generator;
    bool is_swapped =
        taut_generator_root(&c->map->tree, left) > taut_generator_root(&c->map->tree, right);
    taut_rivals_record rivals = {TAUT_RIVALS, {0}};
    rivals.stops[is_swapped] = taut_generator_stop(c->f, left);
    rivals.stops[!is_swapped] = taut_generator_stop(c->f, right);
    return taut_store_add(c->f->store, &rivals);
}

int taut_store_faces(taut_former *f, const taut_face_cache *face_cache)
{
    const taut_map *map = f->map;
    int size = taut_face_names(taut_edge_count(f->domain)), *elements = TAUT_NEW(int, size);
    cutter c = {.f = f,
                .map = map,
                .beside = TAUT_NEW(int, map->arrivals.count + map->vertices.count),
                .is_cut = TAUT_NEW(bool, map->vertices.count)};
    for (int i = 0; i < map->vertices.count; i++)
        c.is_cut[i] = map->vertices.at[i].vertex != TAUT_NO_VERTEX;
    for (int i = 0; i < face_cache->faces.count; i++) {
        taut_run edges = face_cache->faces.at[i].edges;
        int piece = edges.first;
        for (int j = edges.first + edges.count - 1; j >= edges.first; j--) {
            if (map->edges.at[j].kind == TAUT_MAP_EXTENSION)
                continue;
            attach(&c, j, map->edges.at[j].from);
            attach(&c, j, map->edges.at[j].to);
            piece = j;
        }
        elements[f->face_of[map->sectors.at[map->edges.at[piece].left].apex]] = add_part(&c, piece);
    }
    int array = taut_store_array(f->store, elements, size);
    free(elements);
    free(c.beside);
    free(c.is_cut);
    return array;
}
