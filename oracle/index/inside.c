/* Finds the face of a target t inside the domain, by vertical ray shooting in the structures of
 * segment_tree.c. The segment tree gives the lowest fixed segment above t in O(log^2 n) predicates.
 * If the source is a corner of the face below that, the angular tree tells whether a link from the
 * source is lower. */
#include "oracle/index/index.h"

typedef struct {
    const taut_lookup *l;
    int lowest;      /* segment above t so far, or 0 */
    const int *ends; /* of that */
    int containing;  /* one that t lies on, or 0 */

    int sense;               /* 1 if t is right of s: the upward ray then turns left round s */
    const taut_point *first; /* the end of the first link from the source */
    int half;                /* half_of for t */
} segment_query;

/* For a segment that spans t. Its ends are passed in, so that its record need not be loaded. */
static bool is_above(segment_query *c, int segment, const int ends[2])
{
    int side = taut_orient(c->l->kernel, taut_lookup_point(c->l, ends[0]),
                           taut_lookup_point(c->l, ends[1]), c->l->t);
    c->containing = side == 0 ? segment : c->containing;
    return side < 0;
}

static void keep_lower(segment_query *c, int segment, const int ends[2])
{
    const taut_lookup *l = c->l;
    if (c->lowest &&
        !taut_is_below(l->kernel, taut_lookup_point(l, ends[0]), taut_lookup_point(l, ends[1]),
                       taut_lookup_point(l, c->ends[0]), taut_lookup_point(l, c->ends[1])))
        return;
    c->lowest = segment;
    c->ends = ends;
}

static void search_segment_nodes(segment_query *c, int subtree)
{
    const taut_segment_node_record *found = NULL;
    while (subtree) {
        const taut_segment_node_record *segment_node = taut_record_at(c->l, subtree);
        __builtin_prefetch(taut_record_at(c->l, segment_node->children[0]));
        __builtin_prefetch(taut_record_at(c->l, segment_node->children[1]));
        bool above = is_above(c, segment_node->segment, segment_node->ends);
        found = above ? segment_node : found;
        subtree = segment_node->children[!above];
    }
    if (found)
        keep_lower(c, found->segment, found->ends);
}

static int side_of_vertex(const segment_query *c, int vertex)
{
    return taut_compare(c->l->kernel, taut_lookup_point(c->l, vertex), c->l->t);
}

/* The slabs are descended first, so that their trees of segments load from memory side by side. */
static void search_slabs(segment_query *c, int subtree)
{
    int segment_tree[CHAR_BIT * sizeof(int)], count = 0;
    for (int ends[] = {0, taut_vertex_count(c->l->domain) - 1};
         subtree && count < TAUT_COUNT_OF(segment_tree);) {
        const taut_slab_record *slab = taut_record_at(c->l, subtree);
        __builtin_prefetch(taut_record_at(c->l, segment_tree[count++] = slab->segment_tree));
        int middle = (ends[0] + ends[1]) / 2, is_right = side_of_vertex(c, middle) < 0;
        ends[!is_right] = middle;
        subtree = slab->children[is_right];
    }
    while (count > 0)
        search_segment_nodes(c, segment_tree[--count]);
}

/* 0 for the directions from the first link to just before its opposite, and 1 for the others. */
static int half_of(const segment_query *c, const taut_point *point)
{
    taut_kernel *kernel = c->l->kernel;
    int side = point == c->first ? 1 : taut_orient(kernel, c->l->s, c->first, point);
    return side ? side < 0
                : taut_compare(kernel, c->l->s, c->first) != taut_compare(kernel, c->l->s, point);
}

/* Whether a link comes before t, going round the source in the sense of the upward ray. */
static bool is_before_target(const segment_query *c, const taut_angular_node_record *angular_node)
{
    const taut_point *end = taut_lookup_point(c->l, angular_node->vertex);
    int order = c->half - half_of(c, end);
    return c->sense * (order ? order : taut_orient(c->l->kernel, c->l->s, end, c->l->t)) > 0;
}

/* The first link of a subtree that spans t in x: of all its links, or of those not before t. */
static const taut_angular_node_record *find_source_link(const segment_query *c, int subtree,
                                                        bool of_all)
{
    if (!subtree)
        return NULL;
    const taut_angular_node_record *angular_node = taut_record_at(c->l, subtree), *found = NULL;
    if (side_of_vertex(c, angular_node->extremes[c->sense > 0]) != c->sense)
        return NULL;
    if (!of_all && is_before_target(c, angular_node))
        return find_source_link(c, angular_node->children[c->sense > 0], false);
    found = find_source_link(c, angular_node->children[c->sense < 0], of_all);
    if (!found && side_of_vertex(c, angular_node->vertex) == c->sense)
        found = angular_node;
    return found ? found : find_source_link(c, angular_node->children[c->sense > 0], true);
}

static void search_source_links(segment_query *c, const taut_map_type_record *map_type)
{
    c->first = taut_lookup_point(c->l, map_type->first_link_end);
    c->half = half_of(c, c->l->t);
    const taut_angular_node_record *angular_node =
        find_source_link(c, map_type->angular_tree, false);
    angular_node = angular_node ? angular_node : find_source_link(c, map_type->angular_tree, true);
    int segment = angular_node ? angular_node->segments[c->sense > 0] : 0;
    const taut_segment_record *record = taut_record_at(c->l, segment);
    if (segment && is_above(c, segment, record->ends))
        keep_lower(c, segment, record->ends);
}

/* If the upward ray crosses links from the source, the last of them is a side of the face below the
 * fixed segment. A point inside a link is inside a shortest path, which no other can join there. */
int taut_locate_inside(const taut_lookup *l, const taut_map_type_record *map_type)
{
    segment_query c = {.l = l, .sense = taut_compare(l->kernel, l->t, l->s)};
    __builtin_prefetch(taut_record_at(l, map_type->faces));
    __builtin_prefetch(taut_record_at(l, map_type->angular_tree));
    search_slabs(&c, map_type->slabs);
    const taut_segment_record *above = taut_record_at(l, c.lowest);
    bool by_source = c.lowest && above->by_source;
    c.lowest = by_source && above->face < 0 ? 0 : c.lowest;
    if (by_source)
        search_source_links(&c, map_type);
    above = taut_record_at(l, c.containing ? c.containing : c.lowest);
    if (c.containing || !c.lowest)
        return c.containing ? above->start : 0;
    int names = taut_face_names(taut_edge_count(l->domain));
    return taut_locate_in_face(l, taut_element(l->words, map_type->faces, names, above->face),
                               above);
}
