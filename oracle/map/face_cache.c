#include "oracle/map/face_cache.h"

#include <string.h>

void taut_face_cache_init(taut_face_cache *cache, const taut_domain *domain, bool wants_cells)
{
    *cache = (taut_face_cache){.domain = domain,
                               .records = TAUT_NEW(taut_face_record *, taut_edge_count(domain) + 1),
                               .trees.tangents =
                                   TAUT_NEW(taut_visible_vertices, taut_vertex_count(domain)),
                               .wants_cells = wants_cells};
}

void taut_face_record_free(taut_face_record *record)
{
    TAUT_RELEASE(&record->shape);
    TAUT_RELEASE(&record->steps);
    free(record);
}

static void unlink_record(taut_face_record **slot)
{
    taut_face_record *record = *slot;
    *slot = record->next;
    taut_face_record_free(record);
}

/* A shape starts with the number of darts, and the generator of the first. */
void taut_face_cache_offer(taut_face_cache *cache, taut_face_record *record)
{
    taut_face_record **slot = &cache->records[record->shape.at[1]];
    record->valid = (taut_interval){-INFINITY, INFINITY};
    record->next = *slot;
    *slot = record;
}

void taut_face_cache_take_back(taut_face_cache *cache)
{
    for (int generator = 0; generator <= taut_edge_count(cache->domain); generator++)
        cache->records[generator] = NULL;
    cache->faces.count = 0;
}

void taut_face_cache_clear(taut_face_cache *cache)
{
    for (int generator = 0; generator <= taut_edge_count(cache->domain); generator++)
        while (cache->records[generator])
            unlink_record(&cache->records[generator]);
    for (int vertex = 0; vertex < taut_vertex_count(cache->domain); vertex++)
        TAUT_RELEASE(&cache->trees.tangents[vertex]);
    free(cache->records);
    free(cache->trees.tangents);
    TAUT_RELEASE(&cache->trees.tried);
    TAUT_RELEASE(&cache->shape);
    TAUT_RELEASE(&cache->faces);
}

/* A record that holds nowhere counts as passed. */
void taut_face_cache_begin(taut_face_cache *cache)
{
    while (cache->faces.count > 0) {
        taut_interval *valid = &TAUT_POP(&cache->faces).record->valid;
        if (valid->low > valid->high)
            valid->high = -INFINITY;
    }
}

static void describe_ray(taut_ints *shape, const taut_map *map, int index)
{
    const taut_ray *ray = &map->rays.at[index];
    TAUT_PUSH(shape, ray->bundle.generator);
    TAUT_PUSH(shape, taut_tree_vertex_at(&map->tree, ray->from));
    TAUT_PUSH(shape, taut_tree_vertex_at(&map->tree, ray->to));
}

/* Returns false if the funnel has an open pinch that the source sees. The ray through that may
 * leave a wide sector on one side and come back on the other, which the shape would not show. */
static bool describe_funnel(taut_ints *shape, const taut_map *map, const taut_funnel *funnel)
{
    const taut_sector *sectors = map->sectors.at + funnel->sectors.first;
    TAUT_PUSH(shape, funnel->sectors.count);
    TAUT_PUSH(shape, funnel->obstacle_edge_is_on_ray);
    describe_ray(shape, map, sectors[0].ray);
    for (int i = 0; i < funnel->sectors.count; i++) {
        int anchor = taut_generator_node(&map->tree, sectors[i].generator)->anchor;
        if (anchor >= 0 && anchor == taut_generator_root(&map->tree, sectors[i].generator) &&
            taut_is_open_pinch(map->tree.domain, anchor))
            return false;
        TAUT_PUSH(shape, sectors[i].generator);
        TAUT_PUSH(shape, anchor);
        describe_ray(shape, map, sectors[i].ray + 1);
    }
    return true;
}

/* Returns whether the shape determines the face's diagram. */
static bool describe(taut_ints *shape, const taut_map *map, const taut_faces *faces,
                     const taut_face *face)
{
    shape->count = 0;
    TAUT_PUSH(shape, face->darts.count);
    for (int i = 0; i < face->darts.count; i++) {
        const taut_dart *dart = &faces->darts.at[face->darts.at[i]];
        TAUT_PUSH(shape, dart->from);
        TAUT_PUSH(shape, dart->slope);
    }
    for (int i = 0; i < face->funnels.count; i++)
        if (!describe_funnel(shape, map, &face->funnels.at[i]))
            return false;
    return true;
}

static bool are_equal(const taut_ints *a, const taut_ints *b)
{
    return a->count == b->count && memcmp(a->at, b->at, (size_t)a->count * sizeof *a->at) == 0;
}

/* It drops the records that the source has passed. Those of the map being built reach its source.
 */
static taut_face_record *find_record(taut_face_cache *cache, int generator)
{
    for (taut_face_record **slot = &cache->records[generator]; *slot;) {
        taut_face_record *record = *slot;
        if (taut_interval_contains(record->valid, cache->source) &&
            are_equal(&record->shape, &cache->shape))
            return record;
        if (record->valid.high < cache->passed)
            unlink_record(slot);
        else
            slot = &record->next;
    }
    return NULL;
}

static taut_face_record *add_record(taut_face_cache *cache, int generator)
{
    taut_face_record *record = TAUT_NEW(taut_face_record, 1);
    *record = (taut_face_record){.shape = cache->shape,
                                 .valid = {INFINITY, cache->source.high},
                                 .next = cache->records[generator]};
    cache->shape = (taut_ints){0};
    return cache->records[generator] = record;
}

taut_traced_face *taut_face_cache_find(taut_face_cache *cache, const taut_map *map,
                                       const taut_faces *faces, const taut_face *face)
{
    int generator = faces->darts.at[face->darts.at[0]].from;
    bool is_determined = describe(&cache->shape, map, faces, face);
    taut_face_record *found = find_record(cache, generator), *known = is_determined ? found : NULL;
    TAUT_PUSH(&cache->faces, (taut_traced_face){known ? known : add_record(cache, generator),
                                                known != NULL,
                                                {map->edges.count, 0},
                                                {map->vertices.count, 0}});
    return &TAUT_LAST(&cache->faces);
}
