#include "oracle/map/map.h"

#include "exact/support/sets.h"
#include "oracle/map/trace.h"

void taut_map_add_edge(taut_map *map, taut_map_edge_data edge)
{
    if (edge.kind != TAUT_MAP_BOUNDARY && map->targets == TAUT_TARGETS_BOUNDARY)
        return;
    if (edge.kind == TAUT_MAP_BOUNDARY && map->edges_along[edge.obstacle_edge].count++ == 0)
        map->edges_along[edge.obstacle_edge].first = map->edges.count;
    map->vertices.at[edge.from].degree++;
    map->vertices.at[edge.to].degree++;
    TAUT_PUSH(&map->edges, edge);
}

static void add_bundles(taut_map *map, int generator)
{
    taut_run links = taut_generator_node(&map->tree, generator)->links;
    for (int i = 0; i < links.count; i++)
        TAUT_PUSH(&map->bundles, map->tree.links.at[links.first + i].from);
    if (links.count == 0)
        TAUT_PUSH(&map->bundles, (taut_path_bundle){generator, true, -1});
}

/* A blocked pinch is as far as its nearest wedges. */
taut_map_vertex taut_map_domain_vertex(taut_map *map, const taut_construction *construction,
                                       int vertex, int index)
{
    const taut_domain *domain = map->tree.domain;
    const taut_half_edge *half_edges = domain->triangulation.at;
    taut_map_vertex added = {vertex, {.generator = -1}, -1, -1, {map->bundles.count, 0}, 0, -1};
    int first = domain->vertices[vertex].half_edge, h = first;
    do {
        int wedge = half_edges[h].wedge;
        if (wedge < 0 || domain->edges[wedge].half_edge != h || map->tree.node_of[wedge] < 0)
            continue;
        map->vertex_of[wedge] = index;
        if (added.lifted.generator >= 0 &&
            map->tree.node_of[wedge] == map->tree.node_of[added.lifted.generator])
            continue;
        taut_lifted_point lifted = map->at_generator;
        lifted.generator = wedge;
        int order = added.lifted.generator < 0
                        ? -1
                        : taut_lifted_compare_distances(construction, &lifted, &added.lifted);
        if (order < 0) {
            added.lifted = lifted;
            map->bundles.count = added.bundles.first;
        }
        if (order <= 0)
            add_bundles(map, wedge);
    } while ((h = taut_rotate(half_edges, h)) != first);
    added.bundles.count = map->bundles.count - added.bundles.first;
    return added;
}

static void add_domain_vertices(taut_map *map, const taut_construction *construction)
{
    const taut_domain *domain = map->tree.domain;
    map->expression.shift = taut_map_shift(domain);
    map->vertex_of = taut_filled(taut_edge_count(domain) + 1, -1);
    map->at_generator = taut_lifted_at_generator(construction, taut_source_generator(&map->tree));
    for (int number = 0; number < taut_vertex_count(domain); number++) {
        taut_map_vertex added = taut_map_domain_vertex(
            map, construction, domain->vertices_in_order[number], map->vertices.count);
        if (added.lifted.generator >= 0)
            TAUT_PUSH(&map->vertices, added);
    }
}

void taut_map_add_given_vertices(taut_map *map, const taut_construction *construction,
                                 const taut_faces *faces)
{
    int source = taut_source_generator(&map->tree);
    add_domain_vertices(map, construction);
    int obstacle_edge = faces->of_generator[source].count
                            ? faces->darts.at[faces->of_generator[source].first].obstacle_edge
                            : -1;
    if (obstacle_edge < 0)
        return;
    map->vertex_of[source] = map->vertices.count;
    TAUT_PUSH(
        &map->vertices,
        (taut_map_vertex){
            TAUT_SOURCE, map->at_generator, obstacle_edge, -1, {map->bundles.count, 1}, 0, -1});
    add_bundles(map, source);
}

static taut_status trace_with_cache(taut_tracer *t, taut_context *context, taut_face_cache *cache)
{
    taut_traced_face *traced = taut_face_cache_find(cache, t->map, t->faces, t->face);
    taut_status status = taut_trace_face(t, context, traced);
    traced->edges.count = t->map->edges.count - traced->edges.first;
    traced->vertices.count = t->map->vertices.count - traced->vertices.first;
    return status;
}

static taut_status trace_faces(taut_map *map, taut_context *context, const taut_faces *faces,
                               int *sector_beside, taut_face_cache *cache)
{
    bool *seen = TAUT_NEW(bool, faces->darts.count);
    taut_face face = {0};
    taut_tracer tracer = {.map = map,
                          .construction = taut_map_construction(map, &context->kernel),
                          .faces = faces,
                          .face = &face};
    taut_status status = TAUT_OK;
    for (int dart = 0; status == TAUT_OK && dart < faces->darts.count; dart++) {
        if (seen[dart] || !taut_dart_has_face(faces, dart))
            continue;
        taut_face_build(&face, map, sector_beside, &context->kernel, faces, dart);
        for (int i = 0; i < face.darts.count; i++)
            seen[face.darts.at[i]] = true;
        status = cache ? trace_with_cache(&tracer, context, cache)
                       : taut_trace_face(&tracer, context, NULL);
    }
    taut_tracer_clear(&tracer);
    taut_face_clear(&face);
    free(seen);
    return status == TAUT_OK ? taut_check_stop(context) : status;
}

/* A link is a map edge on the boundary, or an extension that ends at an obstacle vertex; or else it
 * lies inside a cell, and joins the sectors beside it. */
static void add_link(taut_map *map, const taut_faces *faces, const int *sector_beside, int *joined,
                     int index)
{
    taut_dart dart = faces->darts.at[index];
    taut_map_edge_data edge = {TAUT_MAP_BOUNDARY,
                               map->vertex_of[dart.from],
                               map->vertex_of[dart.to],
                               sector_beside[index],
                               -1,
                               dart.obstacle_edge,
                               map->tree.links.at[dart.link].from};
    if (dart.obstacle_edge >= 0) {
        if (taut_dart_has_face(faces, index))
            taut_map_add_edge(map, edge);
    } else if (dart.slope > 0 && edge.bundle.straight >= 0) {
        edge.kind = TAUT_MAP_EXTENSION;
        edge.right = sector_beside[dart.twin];
        taut_map_add_edge(map, edge);
    } else if (dart.slope > 0) {
        taut_sets_unite(joined, edge.left, sector_beside[dart.twin]);
    }
}

static void add_links(taut_map *map, const taut_faces *faces, const int *sector_beside,
                      bool wants_cells)
{
    int *joined = taut_sets_new(map->sectors.count);
    taut_run from_source = faces->of_generator[taut_source_generator(&map->tree)];
    for (int dart = 0; dart < from_source.first; dart++) {
        const taut_dart *it = &faces->darts.at[dart];
        if (it->link >= 0)
            add_link(map, faces, sector_beside, joined, dart);
        /* The two halves of the source's edge must follow each other. */
        if (it->to == taut_source_generator(&map->tree) && it->obstacle_edge >= 0 &&
            taut_dart_has_face(faces, dart))
            add_link(map, faces, sector_beside, joined, from_source.first);
    }
    for (int dart = from_source.first; dart < faces->darts.count; dart++)
        if (faces->darts.at[dart].obstacle_edge < 0)
            add_link(map, faces, sector_beside, joined, dart);
    if (wants_cells)
        taut_map_join_cells(map, joined);
    free(joined);
}

/* About what a connected domain needs, which spares most of the copying as the arrays grow. */
static void reserve(taut_map *map)
{
    int nodes = map->tree.nodes.count;
    TAUT_RESERVE(&map->expression.terms, 16 * nodes);
    TAUT_RESERVE(&map->rays, 3 * nodes);
    TAUT_RESERVE(&map->sectors, 2 * nodes);
    TAUT_RESERVE(&map->bundles, 3 * nodes);
    TAUT_RESERVE(&map->arrivals, 2 * nodes);
    TAUT_RESERVE(&map->vertices, 3 * nodes);
    TAUT_RESERVE(&map->edges, 4 * nodes);
}

static taut_status build(taut_map *map, taut_context *context, taut_face_cache *cache)
{
    const taut_domain *domain = map->tree.domain;
    map->first_sector = taut_filled(taut_edge_count(domain) + 1, -1);
    map->edges_along = TAUT_NEW(taut_run, taut_edge_count(domain));
    reserve(map);

    taut_faces faces;
    taut_faces_init(&faces, &context->kernel, &map->tree);
    taut_construction construction = taut_map_construction(map, &context->kernel);
    taut_map_add_given_vertices(map, &construction, &faces);
    int *sector_beside = taut_filled(faces.darts.count, -1);
    taut_status status = trace_faces(map, context, &faces, sector_beside, cache);
    if (status == TAUT_OK) {
        add_links(map, &faces, sector_beside,
                  cache ? cache->wants_cells : map->targets == TAUT_TARGETS_DOMAIN);
        taut_map_set_signature(map);
    }
    free(sector_beside);
    taut_faces_clear(&faces);
    return status;
}

taut_map *taut_map_new(taut_targets targets)
{
    taut_map *map = TAUT_NEW(taut_map, 1);
    map->targets = targets == TAUT_TARGETS_BOUNDARY ? targets : TAUT_TARGETS_DOMAIN;
    taut_xy_init(&map->s);
    return map;
}

static taut_status hand_over(taut_map **out, taut_context *context, taut_map *map,
                             taut_status status)
{
    status = status == TAUT_OK ? taut_check_stop(context) : status;
    *out = status == TAUT_OK ? map : NULL;
    if (status != TAUT_OK)
        taut_map_free(map);
    return status;
}

taut_status taut_map_of(taut_map **map, taut_context *context, const taut_domain *domain,
                        const taut_point *s, taut_targets targets)
{
    taut_map *built = taut_map_new(targets);
    if (!s->implicit)
        taut_frame_leave(&built->s, &domain->frame, s);
    taut_status status = taut_tree_init(&built->tree, context, domain, s, NULL);
    if (status == TAUT_OK) {
        taut_tree_enclose_distances(&built->tree);
        status = build(built, context, NULL);
    }
    if (status == TAUT_OK)
        taut_map_find_degeneracies(built, &context->kernel);
    return hand_over(map, context, built, status);
}

taut_status taut_map_type_of(taut_map **map, taut_context *context, taut_face_cache *cache,
                             const taut_point *s)
{
    taut_map *built = taut_map_new(TAUT_TARGETS_DOMAIN);
    uint64_t balls = context->kernel.decided.balls;
    taut_face_cache_begin(cache);
    taut_status status = taut_tree_init(&built->tree, context, cache->domain, s, &cache->trees);
    if (status == TAUT_OK && cache->needed_balls)
        taut_tree_enclose_distances(&built->tree);
    if (status == TAUT_OK)
        status = build(built, context, cache);
    cache->needed_balls = context->kernel.decided.balls > balls;
    return hand_over(map, context, built, status);
}

taut_status taut_tree_type_of(taut_map **map, taut_context *context, taut_face_cache *cache,
                              const taut_point *s)
{
    taut_map *built = taut_map_new(TAUT_TARGETS_DOMAIN);
    cache->trees.wants_tried = true;
    taut_status status = taut_tree_init(&built->tree, context, cache->domain, s, &cache->trees);
    if (status == TAUT_OK) {
        taut_construction construction = taut_map_construction(built, &context->kernel);
        add_domain_vertices(built, &construction);
        taut_map_set_tree_signature(built);
    }
    return hand_over(map, context, built, status);
}

taut_status taut_map_find(taut_map **map, taut_context *context, const taut_domain *domain,
                          const taut_xy *s, taut_targets targets)
{
    TAUT_CALL(context);
    *map = NULL;
    if ((unsigned)targets > TAUT_TARGETS_BOUNDARY)
        return TAUT_FAIL(context, TAUT_BAD_INPUT, "the targets must be the domain or its boundary");
    taut_point source;
    taut_point_init(&source);
    taut_frame_enter(&source, &domain->frame, s);
    taut_status status = taut_map_of(map, context, domain, &source, targets);
    taut_point_clear(&source);
    return status;
}

void taut_map_free(taut_map *map)
{
    if (!map)
        return;
    taut_tree_clear(&map->tree);
    taut_xy_clear(&map->s);
    taut_expression_clear(&map->expression);
    TAUT_RELEASE(&map->rays);
    TAUT_RELEASE(&map->sectors);
    TAUT_RELEASE(&map->bundles);
    TAUT_RELEASE(&map->arrivals);
    TAUT_RELEASE(&map->vertices);
    TAUT_RELEASE(&map->edges);
    TAUT_RELEASE(&map->cells);
    TAUT_RELEASE(&map->half_edges);
    TAUT_RELEASE(&map->degeneracies);
    free(map->vertex_of);
    free(map->first_sector);
    free(map->edges_along);
    free(map->signature);
    free(map);
}
