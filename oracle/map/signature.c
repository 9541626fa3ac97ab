/* The signature of a map: a string that is equal for two maps just if they have the same map type,
 * which is the equivalence of Wang, Section 1. It names obstacle vertices and edges by their
 * numbers in the file, and lists them in that order, so it depends on no coordinate. docs/maps.md
 * has its grammar. */
#include "oracle/map/map.h"

#include <string.h>

#include "exact/support/sort.h"

enum { LONGEST_TOKEN = 11 }; /* a separator and an int */

typedef struct {
    const taut_map *map;
    const taut_domain *domain;
    taut_ints roots;
    char **words; /* by cell */
} signature_writer;

/* These write into room that is reserved, and return its new start. */

static inline char *write_number(char *at, unsigned number)
{
    char *end = at + 1;
    for (unsigned rest = number; rest >= 10; rest /= 10)
        end++;
    for (char *digit = end; digit > at; number /= 10)
        *--digit = (char)('0' + number % 10);
    return end;
}

static inline char *write_root(char *at, const signature_writer *s, int root)
{
    if (root != TAUT_SOURCE)
        return write_number(at, (unsigned)s->domain->vertices[root].number);
    *at = 's';
    return at + 1;
}

static void add_roots(taut_text *out, const signature_writer *s)
{
    char *at = taut_text_room(out, LONGEST_TOKEN * (size_t)s->roots.count);
    for (int i = 0; i < s->roots.count; i++) {
        if (i > 0)
            *at++ = '=';
        at = write_root(at, s, s->roots.at[i]);
    }
    taut_text_truncate(out, (size_t)(at - out->at));
}

static void add_vertices(taut_text *out, signature_writer *s)
{
    const taut_map *map = s->map;
    for (int number = 0, next = 0; number < taut_vertex_count(s->domain); number++) {
        taut_text_add(out, number ? "," : "v:");
        if (next == map->vertices.count ||
            map->vertices.at[next].vertex != s->domain->vertices_in_order[number])
            continue;
        taut_map_vertex_roots(&s->roots, map, next++);
        add_roots(out, s);
    }
}

/* The roots along an obstacle edge in the file's direction. Those of the points where map edges
 * meet are left out, and so is the second half of the source's own edge. */
static void add_edge(taut_text *out, signature_writer *s, int edge)
{
    taut_run along = s->map->edges_along[edge];
    bool reversed = s->domain->boundary.segments.at[edge].reversed;
    for (int i = 0; i < along.count; i++) {
        int index = along.first + (reversed ? along.count - 1 - i : i);
        const taut_map_edge_data *arc = &s->map->edges.at[index];
        if (i > 0 && s->map->vertices.at[reversed ? arc->to : arc->from].vertex == TAUT_SOURCE)
            continue;
        taut_map_edge_roots(&s->roots, s->map, index);
        if (i > 0)
            taut_text_add_char(out, '>');
        add_roots(out, s);
    }
}

/* A source's cell is read from its first vertex, so that it is no matter whether the source is on
 * the boundary. */
static int first_half_edge(const taut_map *map, const taut_map_cell *cell)
{
    const int *half_edges = map->half_edges.at + cell->half_edges.first;
    bool of_source = taut_generator_root(&map->tree, cell->generator) == TAUT_SOURCE;
    int first = 0;
    for (int i = 1; of_source && i < cell->half_edges.count; i++)
        if (taut_map_half_edge_start(map, half_edges[i]) <
            taut_map_half_edge_start(map, half_edges[first]))
            first = i;
    return first;
}

static inline char *write_half_edge(char *at, const signature_writer *s, int half_edge)
{
    const taut_map *map = s->map;
    const taut_map_edge_data *edge = &map->edges.at[half_edge / 2];
    if (edge->kind == TAUT_MAP_BOUNDARY && map->vertices.at[edge->to].vertex == TAUT_SOURCE)
        return at;
    *at++ = (char)(edge->kind == TAUT_MAP_BOUNDARY   ? 'e'
                   : edge->kind == TAUT_MAP_BISECTOR ? 'b'
                                                     : 'x');
    if (edge->kind == TAUT_MAP_BOUNDARY)
        return write_number(at, (unsigned)s->domain->edges[edge->obstacle_edge].number);
    return write_root(at, s, taut_sector_root(map, half_edge % 2 ? edge->left : edge->right));
}

static char *write_cell(char *at, const signature_writer *s, const taut_map_cell *cell)
{
    const taut_map *map = s->map;
    at = write_root(at, s, taut_generator_root(&map->tree, cell->generator));
    for (int i = 0, position = first_half_edge(map, cell); i < cell->half_edges.count;
         i++, position++) {
        position = position < cell->half_edges.count ? position : 0;
        at = write_half_edge(at, s, map->half_edges.at[cell->half_edges.first + position]);
    }
    return at;
}

static int by_word(void *data, int a, int b)
{
    const signature_writer *s = data;
    return strcmp(s->words[a], s->words[b]);
}

static void add_cells(taut_text *out, signature_writer *s)
{
    int count = s->map->cells.count, *order = TAUT_NEW(int, count);
    char *letters =
             taut_reallocate(NULL, (size_t)count + (size_t)s->map->half_edges.count, LONGEST_TOKEN),
         *at = letters;
    s->words = TAUT_NEW(char *, count);
    for (int i = 0; i < count; i++) {
        s->words[i] = at;
        at = write_cell(at, s, &s->map->cells.at[i]);
        *at++ = '\0';
        order[i] = i;
    }
    taut_sort(order, count, by_word, s);
    for (int i = 0; i < count; i++) {
        taut_text_add(out, i ? "," : ";c:");
        taut_text_add(out, s->words[order[i]]);
    }
    free(letters);
    free(s->words);
    free(order);
}

void taut_map_set_signature(taut_map *map)
{
    signature_writer s = {.map = map, .domain = map->tree.domain};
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

/* The vertices' roots do not show the paths to each wedge of a blocked pinch, so those follow. */
void taut_map_set_tree_signature(taut_map *map)
{
    const taut_tree *tree = &map->tree;
    signature_writer s = {.map = map, .domain = tree->domain};
    taut_text out = {0};
    add_vertices(&out, &s);
    taut_text_add(&out, ";e:");
    for (int wedge = 0; s.domain->pinches_blocked && wedge < taut_edge_count(s.domain); wedge++) {
        taut_run links =
            tree->node_of[wedge] < 0 ? (taut_run){0, 0} : taut_generator_node(tree, wedge)->links;
        int least = taut_source_generator(tree);
        for (int i = links.first; i < links.first + links.count; i++)
            least = FLINT_MIN(least, tree->links.at[i].from.generator);
        char *at = write_number(taut_text_room(&out, LONGEST_TOKEN), (unsigned)least);
        *at = ',';
        taut_text_truncate(&out, (size_t)(at + 1 - out.at));
    }
    map->signature = taut_text_take(&out);
    TAUT_RELEASE(&s.roots);
}

/* ---- Single entries ---- */

void taut_add_vertex_entry(taut_text *out, taut_ints *roots, const taut_map *map, int vertex)
{
    taut_map_vertex_roots(roots, map, vertex);
    add_roots(out, &(signature_writer){map, map->tree.domain, *roots, NULL});
}

void taut_add_edge_entry(taut_text *out, taut_ints *roots, const taut_map *map, int obstacle_edge)
{
    signature_writer s = {map, map->tree.domain, *roots, NULL};
    add_edge(out, &s, obstacle_edge);
    *roots = s.roots;
}

void taut_add_root_name(taut_text *out, const taut_map *map, int generator)
{
    char *at = write_root(taut_text_room(out, LONGEST_TOKEN),
                          &(signature_writer){.domain = map->tree.domain},
                          taut_generator_root(&map->tree, generator));
    taut_text_truncate(out, (size_t)(at - out->at));
}

void taut_add_half_edge_name(taut_text *out, const taut_map *map, int half_edge)
{
    char *at =
        write_half_edge(taut_text_room(out, LONGEST_TOKEN),
                        &(signature_writer){.map = map, .domain = map->tree.domain}, half_edge);
    taut_text_truncate(out, (size_t)(at - out->at));
}
