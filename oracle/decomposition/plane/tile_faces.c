/* The faces of a tile, from maps. A map is derived from that of the face across the edge: each face
 * of its tree keeps its record (map/face_cache.h) and its conditions, unless one of those holds on
 * that edge. */
#include <string.h>

#include "oracle/decomposition/plane/tile.h"
#include "oracle/domain/component.h"

taut_plane_face *taut_tile_new_face(taut_tile *w)
{
    taut_plane_face *face = TAUT_NEW(taut_plane_face, 1);
    *face =
        (taut_plane_face){.number = w->faces.count, .sample = {{0, 1}, {0, 1}}, .neighbour = -1};
    for (int i = 0; i < 4; i++)
        TAUT_PUSH(&face->conditions, (taut_curve_condition){w->sides[i / 2][i % 2], NULL});
    TAUT_PUSH(&w->faces, face);
    return face;
}

/* The outside has the whole lines of the obstacle edges for curves. They reach the tile's sides,
 * and so connect every component of the domain to those. */
static taut_plane_face *outside(taut_tile *w)
{
    if (w->outside)
        return w->outside;
    w->outside = taut_tile_new_face(w);
    for (int edge = 0; edge < taut_edge_count(w->domain) && !taut_tile_is_over(w); edge++) {
        taut_event_curve *line =
            taut_edge_is_in(w->domain, edge, w->request->component)
                ? taut_tile_line_through(
                      w, taut_vertex_point(w->domain, taut_edge_from(w->domain, edge)),
                      taut_vertex_point(w->domain, taut_edge_to(w->domain, edge)))
                : NULL;
        if (line)
            TAUT_PUSH(&w->outside->conditions, (taut_curve_condition){line, NULL});
    }
    return w->outside;
}

static void add_conditions(taut_curve_conditions *list, taut_tile *w, const taut_map *map,
                           const taut_active_condition *active)
{
    int key[TAUT_CONDITION_WIDTH + 1] = {active->holds};
    memcpy(key + 1, &active->condition, sizeof active->condition);
    int *number = taut_table_at(&w->known, key);
    if (*number < 0) {
        *number = w->runs.count;
        taut_run run =
            taut_tile_add_certificate(w, taut_certificate_new(w->kernel, NULL, map, active));
        TAUT_PUSH(&w->runs, run);
    }
    taut_run run = w->runs.at[*number];
    for (int i = 0; i < run.count; i++)
        TAUT_PUSH(list, w->conditions.at[run.first + i]);
}

static bool is_for_tree(const taut_tile *w)
{
    return w->request->which == TAUT_CASE_TREE_P;
}

char *taut_tile_signature(taut_tile *w, const taut_point *source)
{
    taut_map *map = NULL;
    if (is_for_tree(w))
        taut_tree_type_of(&map, w->context, &w->face_cache, source);
    else
        taut_map_of(&map, w->context, w->domain, source, TAUT_TARGETS_DOMAIN);
    char *signature = map ? taut_copy_string(map->signature) : NULL;
    taut_map_free(map);
    return signature;
}

static bool has_any(const taut_curve_conditions *conditions, const taut_event_curves *curves)
{
    for (int i = 0; i < conditions->count; i++)
        for (int k = 0; k < curves->count; k++)
            if (conditions->at[i].curve == curves->at[k])
                return true;
    return false;
}

static void keep_new_records(taut_tile *w)
{
    for (int i = 0; i < w->face_cache.faces.count; i++) {
        const taut_traced_face *traced = &w->face_cache.faces.at[i];
        if (traced->is_reused)
            continue;
        traced->record->number = w->records.count;
        TAUT_PUSH(&w->records, (taut_kept_record){traced->record, {0}});
    }
}

static taut_plane_face *face_of_map(taut_tile *w, taut_map *map)
{
    const taut_face_cache *cache = &w->face_cache;
    taut_plane_face *face = taut_tile_new_face(w);
    taut_active_conditions *active = &w->active;
    if (is_for_tree(w))
        taut_list_tree_conditions(active, w->kernel, map, &cache->trees);
    else
        taut_list_active_conditions(active, w->kernel, map, cache, (taut_interval){0, 1});
    for (const taut_active_condition *it = active->at;
         it < active->at + active->count && !taut_should_stop(); it++)
        add_conditions(it->face < 0
                           ? &face->conditions
                           : &w->records.at[cache->faces.at[it->face].record->number].conditions,
                       w, map, it);
    for (int i = 0; i < cache->faces.count; i++) {
        int number = cache->faces.at[i].record->number;
        TAUT_PUSH(&face->records, number);
        for (int k = 0; k < w->records.at[number].conditions.count; k++)
            TAUT_PUSH(&face->conditions, w->records.at[number].conditions.at[k]);
    }
    face->signature = map->signature;
    map->signature = NULL;
    return face;
}

static taut_plane_face *derive_face(taut_tile *w, const taut_point *source,
                                    const taut_plane_face *neighbour,
                                    const taut_event_curves *crossed)
{
    for (int i = 0; neighbour && i < neighbour->records.count; i++) {
        const taut_kept_record *kept = &w->records.at[neighbour->records.at[i]];
        if (!has_any(&kept->conditions, crossed))
            taut_face_cache_offer(&w->face_cache, kept->record);
    }
    taut_map *map = NULL;
    (is_for_tree(w) ? taut_tree_type_of : taut_map_type_of)(&map, w->context, &w->face_cache,
                                                            source);
    keep_new_records(w);
    taut_plane_face *face = map ? face_of_map(w, map) : NULL;
    taut_face_cache_take_back(&w->face_cache);
    taut_map_free(map);
    return face;
}

taut_plane_face *taut_face_at(taut_tile *w, const fmpq *at, const taut_plane_face *neighbour,
                              const taut_event_curves *crossed)
{
    const taut_domain *domain = w->domain;
    taut_point source;
    taut_point_init(&source);
    taut_point_from_units(&source, domain, at);
    taut_site site = taut_locate(w->kernel, domain, &source);
    taut_place place = taut_site_place(domain, &site);
    taut_plane_face *face = NULL;
    if (place == TAUT_PLACE_INTERIOR &&
        taut_edge_is_in(domain, domain->triangulation.at[site.half_edge].wedge,
                        w->request->component))
        face = derive_face(w, &source, neighbour, crossed);
    else if (place == TAUT_PLACE_INTERIOR || place == TAUT_PLACE_OUTSIDE)
        face = outside(w);
    taut_point_clear(&source);
    for (int v = 0; face && face->signature && v < 2; v++) {
        fmpq_set(&face->sample[v], at + v);
        face->neighbour = neighbour ? neighbour->number : -1;
    }
    return taut_tile_is_over(w) ? NULL : face;
}
