/* The signature of a map. It names things by their numbers in the file, and lists them in that
 * order, so it depends on no coordinate. docs/maps.md has its grammar. */
#include "oracle/map/map.h"

#include <string.h>

#include "exact/support/sort.h"

typedef struct {
    const taut_map *map;
    const taut_domain *domain;
    taut_ints roots;
    taut_text words; /* of the cells, each terminated */
    size_t *word_of;
} signer;

/* Adds a mark, unless that is 0, and then a number, or "s" for a negative one. */
static void add_token(taut_text *out, char mark, int number)
{
    int size = (mark != 0) + 1;
    for (int rest = number; rest >= 10; rest /= 10)
        size++;
    char *first = taut_text_room(out, (size_t)size), *at = first + size;
    *first = mark;
    do
        *--at = (char)(number < 0 ? 's' : '0' + number % 10);
    while ((number /= 10) > 0);
    taut_text_truncate(out, out->size + (size_t)size);
}

static void add_root(taut_text *out, const signer *s, char mark, int root)
{
    add_token(out, mark, root == TAUT_SOURCE ? -1 : s->domain->vertices[root].number);
}

static void add_roots(taut_text *out, const signer *s, char mark)
{
    for (int i = 0; i < s->roots.count; i++, mark = '=')
        add_root(out, s, mark, s->roots.at[i]);
}

static void add_vertices(taut_text *out, signer *s)
{
    const taut_map *map = s->map;
    for (int number = 0, next = 0; number < taut_vertex_count(s->domain); number++) {
        taut_text_add(out, number ? "," : "v:");
        if (next == map->vertices.count ||
            map->vertices.at[next].vertex != s->domain->vertices_in_order[number])
            continue;
        taut_map_vertex_roots(&s->roots, map, next++);
        add_roots(out, s, 0);
    }
}

/* The roots along an edge in the file's direction. Those of the points where pieces meet are left
 * out, and so is the second half of the source's own edge. */
static void add_edge(taut_text *out, signer *s, int edge)
{
    taut_run pieces = s->map->pieces[edge];
    bool reversed = s->domain->boundary.segments.at[edge].reversed;
    for (int i = 0; i < pieces.count; i++) {
        int piece = pieces.first + (reversed ? pieces.count - 1 - i : i);
        const taut_map_arc *arc = &s->map->edges.at[piece];
        if (i > 0 && s->map->vertices.at[reversed ? arc->to : arc->from].vertex == TAUT_SOURCE)
            continue;
        taut_map_edge_roots(&s->roots, s->map, piece);
        add_roots(out, s, i ? '>' : 0);
    }
}

/* A source's cell is read from its first vertex, so that it is no matter whether the source is on
 * the boundary. */
static int first_side(const taut_map *map, const taut_map_cell *cell)
{
    const int *sides = map->sides.at + cell->sides.first;
    bool of_source = taut_port_root(&map->tree, cell->port) == TAUT_SOURCE;
    int first = 0;
    for (int i = 1; of_source && i < cell->sides.count; i++)
        if (taut_side_start(map, sides[i]) < taut_side_start(map, sides[first]))
            first = i;
    return first;
}

static void add_cell(taut_text *out, const signer *s, const taut_map_cell *cell)
{
    const taut_map *map = s->map;
    add_root(out, s, 0, taut_port_root(&map->tree, cell->port));
    for (int i = 0, first = first_side(map, cell); i < cell->sides.count; i++) {
        int side = map->sides.at[cell->sides.first + (first + i) % cell->sides.count];
        const taut_map_arc *edge = &map->edges.at[side / 2];
        if (edge->kind == TAUT_MAP_BOUNDARY && map->vertices.at[edge->to].vertex == TAUT_SOURCE)
            continue;
        if (edge->kind == TAUT_MAP_BOUNDARY)
            add_token(out, 'e', s->domain->edges[edge->wall].number);
        else
            add_root(out, s, edge->kind == TAUT_MAP_BISECTOR ? 'b' : 'x',
                     taut_sector_root(map, side % 2 ? edge->left : edge->right));
    }
}

static int by_word(void *data, int a, int b)
{
    const signer *s = data;
    return strcmp(s->words.at + s->word_of[a], s->words.at + s->word_of[b]);
}

static void add_cells(taut_text *out, signer *s)
{
    int count = s->map->cells.count, *order = TAUT_NEW(int, count);
    s->word_of = TAUT_NEW(size_t, count);
    for (int i = 0; i < count; i++) {
        s->word_of[i] = s->words.size;
        add_cell(&s->words, s, &s->map->cells.at[i]);
        taut_text_add_char(&s->words, '\0');
        order[i] = i;
    }
    taut_sort(order, count, by_word, s);
    for (int i = 0; i < count; i++) {
        taut_text_add(out, i ? "," : ";c:");
        taut_text_add(out, s->words.at + s->word_of[order[i]]);
    }
    taut_text_clear(&s->words);
    free(s->word_of);
    free(order);
}

void taut_map_sign(taut_map *map)
{
    signer s = {.map = map, .domain = map->tree.domain};
    taut_text out = {0};
    add_vertices(&out, &s);
    for (int number = 0; number < taut_edge_count(s.domain); number++) {
        taut_text_add(&out, number ? "," : ";e:");
        add_edge(&out, &s, s.domain->edges_in_order[number]);
    }
    add_cells(&out, &s);
    map->signature = taut_text_take(&out);
    TAUT_RELEASE(&s.roots);
}
