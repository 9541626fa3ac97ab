#include "oracle/map/replay.h"

#include <string.h>

void taut_replay_init(taut_replay *replay, const taut_domain *domain, bool wants_cells)
{
    *replay = (taut_replay){.domain = domain,
                            .records = TAUT_NEW(taut_face_record *, taut_edge_count(domain) + 1),
                            .tangents = TAUT_NEW(taut_sightings, taut_vertex_count(domain)),
                            .wants_cells = wants_cells};
}

static void unlink_record(taut_face_record **place)
{
    taut_face_record *record = *place;
    *place = record->next;
    TAUT_RELEASE(&record->shape);
    TAUT_RELEASE(&record->steps);
    free(record);
}

void taut_replay_clear(taut_replay *replay)
{
    for (int port = 0; port <= taut_edge_count(replay->domain); port++)
        while (replay->records[port])
            unlink_record(&replay->records[port]);
    for (int vertex = 0; vertex < taut_vertex_count(replay->domain); vertex++)
        TAUT_RELEASE(&replay->tangents[vertex]);
    free(replay->records);
    free(replay->tangents);
    TAUT_RELEASE(&replay->shape);
    TAUT_RELEASE(&replay->faces);
}

/* A record that holds nowhere counts as passed. */
void taut_replay_begin(taut_replay *replay)
{
    while (replay->faces.count > 0) {
        taut_places *valid = &TAUT_POP(&replay->faces).record->valid;
        if (valid->low > valid->high)
            valid->high = -INFINITY;
    }
}

static void describe_ray(taut_ints *shape, const taut_map *map, int index)
{
    const taut_ray *ray = &map->rays.at[index];
    TAUT_PUSH(shape, ray->lineage.port);
    TAUT_PUSH(shape, taut_tree_vertex_at(&map->tree, ray->from));
    TAUT_PUSH(shape, taut_tree_vertex_at(&map->tree, ray->to));
}

/* Returns false if the funnel has an open pinch that the source sees. The ray through that may
 * leave a wide sector on one side and come back on the other, which the shape would not show. */
static bool describe_funnel(taut_ints *shape, const taut_map *map, const taut_funnel *funnel)
{
    const taut_sector *sectors = map->sectors.at + funnel->sectors.first;
    TAUT_PUSH(shape, funnel->sectors.count);
    TAUT_PUSH(shape, funnel->wall_is_on_ray);
    describe_ray(shape, map, sectors[0].ray);
    for (int i = 0; i < funnel->sectors.count; i++) {
        int anchor = taut_port_node(&map->tree, sectors[i].port)->anchor;
        if (anchor >= 0 && anchor == taut_port_root(&map->tree, sectors[i].port) &&
            taut_is_open_pinch(map->tree.domain, anchor))
            return false;
        TAUT_PUSH(shape, sectors[i].port);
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
static taut_face_record *find_record(taut_replay *replay, int port)
{
    for (taut_face_record **place = &replay->records[port]; *place;) {
        taut_face_record *record = *place;
        if (taut_places_hold(record->valid, replay->source) &&
            are_equal(&record->shape, &replay->shape))
            return record;
        if (record->valid.high < replay->passed)
            unlink_record(place);
        else
            place = &record->next;
    }
    return NULL;
}

static taut_face_record *add_record(taut_replay *replay, int port)
{
    taut_face_record *record = TAUT_NEW(taut_face_record, 1);
    *record = (taut_face_record){.shape = replay->shape,
                                 .valid = {INFINITY, replay->source.high},
                                 .next = replay->records[port]};
    replay->shape = (taut_ints){0};
    return replay->records[port] = record;
}

taut_traced_face *taut_replay_face(taut_replay *replay, const taut_map *map,
                                   const taut_faces *faces, const taut_face *face)
{
    int port = faces->darts.at[face->darts.at[0]].from;
    bool is_determined = describe(&replay->shape, map, faces, face);
    taut_face_record *found = find_record(replay, port), *known = is_determined ? found : NULL;
    TAUT_PUSH(&replay->faces, (taut_traced_face){known ? known : add_record(replay, port),
                                                 known != NULL,
                                                 {map->edges.count, 0},
                                                 {map->vertices.count, 0}});
    return &TAUT_LAST(&replay->faces);
}
