/* The entries of a kinetic map's signature. A cell is a union of sectors in several faces, so each
 * face keeps the sides of its sectors, and the word of a cell is put together from those. */
#include "oracle/map/kinetic_map.h"

static int sector_left_of(const taut_map *map, int half_edge)
{
    return half_edge % 2 ? map->edges.at[half_edge / 2].right : map->edges.at[half_edge / 2].left;
}

static void add_side(taut_kinetic_map *k, taut_kinetic_face *face, int half_edge)
{
    const taut_map *map = k->map;
    int sector = sector_left_of(map, half_edge), first = (int)face->text.size, end;
    taut_sector_side side = {map->sectors.at[sector].generator, sector,
                             taut_map_half_edge_start(map, half_edge), .along = {-1, -1}};
    for (;;) {
        taut_add_half_edge_name(&face->text, map, half_edge);
        if ((end = taut_map_half_edge_start(map, half_edge ^ 1)) < k->given_vertices)
            break;
        half_edge = 0;
        while (taut_map_half_edge_start(map, half_edge) != end ||
               sector_left_of(map, half_edge) != sector)
            half_edge++;
    }
    side.to = end;
    side.text = (taut_run){first, (int)face->text.size - first};
    TAUT_PUSH(&face->sides, side);
}

/* As in map.c, a link is on the boundary, an extension, or inside a cell. An extension has its
 * other side in another face. */
static void add_link(taut_kinetic_map *k, taut_kinetic_face *face, const taut_dart *dart)
{
    taut_map *map = k->map;
    taut_path_bundle bundle = k->tree->links.at[dart->link].from;
    int from = map->vertex_of[dart->from], to = map->vertex_of[dart->to];
    if (dart->obstacle_edge >= 0) {
        taut_map_add_edge(map, (taut_map_edge_data){TAUT_MAP_BOUNDARY, from, to, dart->sector, -1,
                                                    dart->obstacle_edge, bundle});
        return;
    }
    if (bundle.straight < 0)
        return;
    const taut_dart *twin = &k->darts.darts.at[dart->twin];
    TAUT_PUSH(&face->sides, (taut_sector_side){face->of_sector.at[dart->sector],
                                               dart->sector,
                                               from,
                                               to,
                                               {0, 0},
                                               {dart->from, dart->to}});
    if (twin->face >= 0)
        taut_generator_set_add(&k->touched, k->faces.at[twin->face].of_sector.at[twin->sector]);
}

/* A generator may be at several corners of a face. Each is in the funnel of the apex that its links
 * lead back to. */
static void set_corner(taut_kinetic_map *k, int position)
{
    const taut_ints *order = &k->face.darts;
    taut_dart *darts = k->darts.darts.at, *own = &darts[order->at[position]];
    while (darts[order->at[position]].slope < 0)
        position = (position + 1) % order->count;
    while (darts[order->at[(position + order->count - 1) % order->count]].slope > 0)
        position = (position + order->count - 1) % order->count;
    own->corner.count = 0;
    for (int i = k->map->sectors.count - 1; i >= 0; i--)
        if (k->map->sectors.at[i].generator == own->from &&
            k->map->sectors.at[i].apex == order->at[position])
            own->corner = (taut_run){i, own->corner.count + 1};
}

void taut_kinetic_describe_face(taut_kinetic_map *k, taut_kinetic_face *face)
{
    const taut_map *map = k->map;
    int sections = k->entries->log->sections;
    face->of_sector.count = face->sides.count = 0;
    face->text.size = 0;
    if (sections <= TAUT_EDGE_ENTRY)
        return;
    for (int i = 0; i < map->sectors.count; i++) {
        TAUT_PUSH(&face->of_sector, map->sectors.at[i].generator);
        taut_generator_set_add(&k->touched, map->sectors.at[i].generator);
    }
    for (int i = 0; i < k->face.darts.count; i++) {
        const taut_dart *dart = &k->darts.darts.at[k->face.darts.at[i]];
        if (sections > TAUT_ROOT_ENTRY)
            set_corner(k, i);
        if (dart->link >= 0)
            add_link(k, face, dart);
        if (dart->obstacle_edge < 0)
            continue;
        k->text.size = 0;
        taut_add_edge_entry(&k->text, &k->roots, map, dart->obstacle_edge);
        taut_entries_set(k->entries, TAUT_EDGE_ENTRY,
                         k->tree->domain->edges[dart->obstacle_edge].number,
                         taut_text_span(&k->text));
    }
    for (int half_edge = 0; sections > TAUT_ROOT_ENTRY && half_edge < 2 * map->edges.count;
         half_edge++)
        if (taut_map_half_edge_start(map, half_edge) < k->given_vertices &&
            sector_left_of(map, half_edge) >= 0)
            add_side(k, face, half_edge);
}

/* ---- Cells ---- */

typedef struct {
    const taut_kinetic_face *face;
    const taut_sector_side *side;
} placed_side;

typedef TAUT_ARRAY(placed_side) placed_sides;

static void add_side_name(taut_kinetic_map *k, placed_side it)
{
    const taut_sector_side *side = it.side;
    if (side->along.from < 0) {
        taut_text_add_bytes(&k->words, it.face->text.at + side->text.first,
                            (size_t)side->text.count);
        return;
    }
    const taut_dart *dart = taut_kinetic_darts(k, side->along.from);
    while (dart->to != side->along.to)
        dart++;
    dart = &k->darts.darts.at[dart->twin];
    taut_text_add_char(&k->words, 'x');
    taut_add_root_name(&k->words, k->map, k->faces.at[dart->face].of_sector.at[dart->sector]);
}

/* It starts at its root; or, if that is the source, at its first vertex. */
static void add_word(taut_kinetic_map *k, const placed_side *sides, int count, int generator)
{
    int at = k->map->vertex_of[generator];
    for (int i = 0; i < count; i++) {
        k->leaving[sides[i].side->from] = i;
        at = generator == taut_source_generator(k->tree) ? FLINT_MIN(at, sides[i].side->from) : at;
    }
    taut_text_add(&k->words, k->words.size > 0 ? "," : "");
    taut_add_root_name(&k->words, k->map, generator);
    for (int i = 0; i < count; i++) {
        add_side_name(k, sides[k->leaving[at]]);
        at = sides[k->leaving[at]].side->to;
    }
}

/* Its sectors are in the faces round it, and counter-clockwise in each. The last in one face joins
 * the first in the next if the link between them leaves it, and is no extension. */
static int add_words(taut_kinetic_map *k, placed_sides *sides, int generator)
{
    const taut_dart *darts = taut_kinetic_darts(k, generator);
    int cells = 0;
    sides->count = 0;
    for (int i = 0; i + 1 < k->darts.of_generator[generator].count; i++) {
        const taut_kinetic_face *face = &k->faces.at[darts[i].face];
        bool is_joined =
            i > 0 && darts[i].slope > 0 && k->tree->links.at[darts[i].link].from.straight < 0;
        for (int sector = darts[i].corner.first;
             sector < darts[i].corner.first + darts[i].corner.count; sector++) {
            if (!is_joined && cells++ > 0)
                add_word(k, sides->at, sides->count, generator);
            sides->count = is_joined ? sides->count : 0;
            is_joined = false;
            for (int j = 0; j < face->sides.count; j++)
                if (face->sides.at[j].sector == sector)
                    TAUT_PUSH(sides, (placed_side){face, &face->sides.at[j]});
        }
    }
    if (cells > 0)
        add_word(k, sides->at, sides->count, generator);
    return cells;
}

void taut_kinetic_describe_cells(taut_kinetic_map *k)
{
    const taut_domain *domain = k->tree->domain;
    placed_sides sides = {0};
    for (int i = 0; k->entries->log->sections > TAUT_ROOT_ENTRY && i < k->touched.list.count; i++) {
        int generator = k->touched.list.at[i], at = generator, cells = 0;
        bool is_source = generator == taut_source_generator(k->tree);
        k->words.size = k->text.size = 0;
        do
            cells += add_words(k, &sides, at);
        while (!is_source && (at = k->possible->next_wedge[at]) != generator);
        if (cells > 1)
            taut_add_sorted_words(&k->text, taut_text_span(&k->words));
        taut_entries_set(k->entries, TAUT_ROOT_ENTRY,
                         is_source ? taut_vertex_count(domain)
                                   : domain->vertices[taut_edge_from(domain, generator)].number,
                         taut_text_span(cells > 1 ? &k->text : &k->words));
    }
    TAUT_RELEASE(&sides);
}
