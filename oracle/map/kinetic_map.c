/* The faces of a kinetic map, and its moves. */
#include "oracle/map/kinetic_map.h"

/* The map is built anew once it has so many labels for each wedge. */
enum { MOST_LABELS = 256 };

static void set_init(taut_generator_set *set, int count)
{
    *set = (taut_generator_set){.has = TAUT_NEW(bool, count)};
}

static void set_clear(taut_generator_set *set)
{
    TAUT_RELEASE(&set->list);
    free(set->has);
}

void taut_kinetic_map_init(taut_kinetic_map *k, taut_context *context,
                           const taut_possible_links *possible, taut_entries *entries,
                           taut_face_visitor visitor)
{
    int generators = taut_edge_count(possible->domain) + 1,
        vertices = taut_vertex_count(possible->domain);
    *k = (taut_kinetic_map){.context = context,
                            .kernel = &context->kernel,
                            .possible = possible,
                            .entries = entries,
                            .visitor = visitor,
                            .room = TAUT_NEW(int, generators),
                            .places = TAUT_NEW(int, generators),
                            .best = TAUT_NEW(int, generators),
                            .first_links = TAUT_NEW(taut_kinetic_label, vertices),
                            .leaving = TAUT_NEW(int, vertices + 1)};
    set_init(&k->seen, generators);
    set_init(&k->dropped, generators);
    set_init(&k->suspects, generators);
    set_init(&k->touched, generators);
}

void taut_kinetic_map_clear(taut_kinetic_map *k)
{
    for (int i = 0; i < k->faces.count; i++) {
        TAUT_RELEASE(&k->faces.at[i].generators);
        TAUT_RELEASE(&k->faces.at[i].of_sector);
        TAUT_RELEASE(&k->faces.at[i].sides);
        taut_text_clear(&k->faces.at[i].text);
    }
    taut_map_free(k->map);
    taut_faces_clear(&k->darts);
    taut_face_clear(&k->face);
    taut_tracer_clear(&k->tracer);
    taut_heap_clear(&k->queue);
    taut_expansion_clear(&k->expansion);
    taut_text_clear(&k->text);
    taut_text_clear(&k->words);
    set_clear(&k->seen);
    set_clear(&k->dropped);
    set_clear(&k->suspects);
    set_clear(&k->touched);
    TAUT_RELEASE(&k->faces);
    TAUT_RELEASE(&k->marked);
    TAUT_RELEASE(&k->unused);
    TAUT_RELEASE(&k->labels);
    TAUT_RELEASE(&k->ends);
    TAUT_RELEASE(&k->order);
    TAUT_RELEASE(&k->sector_beside);
    TAUT_RELEASE(&k->roots);
    free(k->room);
    free(k->best);
    free(k->places);
    free(k->first_links);
    free(k->leaving);
}

void taut_kinetic_mark_face(taut_kinetic_map *k, int face)
{
    taut_kinetic_face *own = &k->faces.at[face];
    if (own->is_marked || own->generators.count == 0)
        return;
    own->is_marked = true;
    TAUT_PUSH(&k->marked, face);
    for (int i = 0; i < own->generators.count; i++)
        taut_generator_set_add(&k->suspects, own->generators.at[i]);
}

/* The cells of their sectors are touched. */
static void drop_marked_faces(taut_kinetic_map *k)
{
    for (int i = 0; i < k->suspects.list.count; i++) {
        int generator = k->suspects.list.at[i];
        taut_dart *darts = taut_kinetic_darts(k, generator);
        for (int j = 0; j < k->darts.of_generator[generator].count; j++)
            if (darts[j].face >= 0 && k->faces.at[darts[j].face].is_marked)
                darts[j].face = -1;
    }
    while (k->marked.count > 0) {
        int face = TAUT_POP(&k->marked);
        taut_kinetic_face *own = &k->faces.at[face];
        for (int i = 0; i < own->of_sector.count; i++)
            taut_generator_set_add(&k->touched, own->of_sector.at[i]);
        own->is_marked = false;
        own->generators.count = 0;
        TAUT_PUSH(&k->unused, face);
        k->visitor.dropped(k->visitor.data, face);
    }
}

/* A given vertex of the map is as far as its nearest wedge. */
static void update_vertex(taut_kinetic_map *k, int generator)
{
    if (generator == taut_source_generator(k->tree))
        return;
    int at = generator, index = k->map->vertex_of[generator],
        vertex = taut_edge_from(k->tree->domain, at);
    do
        taut_kinetic_update_length(k, at);
    while ((at = k->possible->next_wedge[at]) != generator);
    k->map->vertices.at[index] =
        taut_map_domain_vertex(k->map, &k->tracer.construction, vertex, index);
    k->text.size = 0;
    taut_add_vertex_entry(&k->text, &k->roots, k->map, index);
    taut_entries_set(k->entries, TAUT_VERTEX_ENTRY, k->tree->domain->vertices[vertex].number,
                     taut_text_span(&k->text));
}

static void empty_map(taut_kinetic_map *k)
{
    taut_map *map = k->map;
    map->vertices.count = k->given_vertices;
    map->expression.terms.count = k->given_terms;
    map->rays.count = map->sectors.count = map->bundles.count = map->arrivals.count =
        map->edges.count = 0;
}

/* That from the least generator, at which a static map starts too. */
static int first_dart(const taut_faces *darts, int dart)
{
    int first = dart;
    for (int at = taut_dart_next(darts, dart); at != dart; at = taut_dart_next(darts, at)) {
        int order = darts->darts.at[at].from - darts->darts.at[first].from;
        first = order < 0 || (order == 0 && at < first) ? at : first;
    }
    return first;
}

static taut_status add_face(taut_kinetic_map *k, int dart)
{
    if (k->unused.count == 0) {
        TAUT_PUSH(&k->unused, k->faces.count);
        TAUT_PUSH(&k->faces, (taut_kinetic_face){0});
    }
    int face = TAUT_POP(&k->unused);
    taut_kinetic_face *own = &k->faces.at[face];
    empty_map(k);
    taut_face_build(&k->face, k->map, k->sector_beside.at, k->kernel, &k->darts,
                    first_dart(&k->darts, dart));
    for (int i = 0; i < k->face.darts.count; i++) {
        taut_dart *it = &k->darts.darts.at[k->face.darts.at[i]];
        it->face = face;
        it->sector = k->sector_beside.at[k->face.darts.at[i]];
        TAUT_PUSH(&own->generators, it->from);
        if (it->obstacle_edge >= 0)
            k->map->edges_along[it->obstacle_edge].count = 0;
    }
    TAUT_TRY(taut_trace_face(&k->tracer, k->context, NULL));
    k->visitor.traced(k->visitor.data, k, face);
    taut_kinetic_describe_face(k, own);
    return TAUT_OK;
}

static taut_status add_faces(taut_kinetic_map *k)
{
    TAUT_RESERVE(&k->sector_beside, k->darts.darts.count);
    for (int i = 0; i < k->suspects.list.count; i++) {
        empty_map(k);
        update_vertex(k, k->suspects.list.at[i]);
    }
    for (int i = 0; i < k->suspects.list.count; i++) {
        taut_run run = k->darts.of_generator[k->suspects.list.at[i]];
        for (int dart = run.first; dart + 1 < run.first + run.count; dart++)
            if (k->darts.darts.at[dart].face < 0)
                TAUT_TRY(add_face(k, dart));
    }
    taut_kinetic_describe_cells(k);
    taut_generator_set_empty(&k->suspects);
    taut_generator_set_empty(&k->dropped);
    taut_generator_set_empty(&k->touched);
    return taut_check_stop(k->context);
}

void taut_kinetic_map_forget(taut_kinetic_map *k)
{
    for (int face = 0; face < k->faces.count; face++)
        taut_kinetic_mark_face(k, face);
    drop_marked_faces(k);
    taut_map_free(k->map);
    taut_faces_clear(&k->darts);
    k->darts = (taut_faces){0};
    k->map = NULL;
    taut_generator_set_empty(&k->suspects);
}

static taut_status build(taut_kinetic_map *k, const taut_point *source)
{
    taut_kinetic_map_forget(k);
    taut_map *map = k->map = taut_map_new(TAUT_TARGETS_DOMAIN);
    const taut_domain *domain = k->possible->domain;
    k->tree = &map->tree;
    TAUT_TRY(taut_tree_init(k->tree, k->context, domain, source, NULL));
    taut_kinetic_adopt_tree(k);
    taut_faces_init(&k->darts, k->kernel, k->tree);
    map->first_sector = taut_filled(taut_edge_count(domain) + 1, -1);
    map->edges_along = TAUT_NEW(taut_run, taut_edge_count(domain));
    k->tracer.map = map;
    k->tracer.construction = taut_map_construction(map, k->kernel);
    k->tracer.faces = &k->darts;
    k->tracer.face = &k->face;
    taut_map_add_given_vertices(map, &k->tracer.construction, &k->darts);
    k->given_vertices = map->vertices.count;
    k->given_terms = map->expression.terms.count;
    for (int generator = 0; generator <= taut_edge_count(domain); generator++)
        if ((k->room[generator] = k->darts.of_generator[generator].count) > 0)
            taut_generator_set_add(&k->suspects, generator);
    return add_faces(k);
}

taut_status taut_kinetic_map_move(taut_kinetic_map *k, const taut_point *source)
{
    k->moves++;
    if (!k->map || k->labels.count / MOST_LABELS > taut_edge_count(k->possible->domain))
        return build(k, source);
    taut_point_set(&k->tree->source, source);
    int first_link = k->tree->links.count;
    TAUT_TRY(taut_kinetic_repair_tree(k));
    taut_kinetic_replace_darts(k, first_link);
    drop_marked_faces(k);
    return add_faces(k);
}
