/* Builds the structures for vertical ray shooting, which find the segment above a point and so its
 * face of the shortest path tree. A segment is a link of the tree or an obstacle edge. Those
 * between obstacle vertices do not move with s, and go into a segment tree over the vertices' order
 * in x. The links from s do move, but keep their order round it, and go into a search tree by
 * angle. inside.c has the query. */
#include "exact/support/sort.h"
#include "oracle/index/index.h"
#include "oracle/index/map_type.h"

typedef struct {
    taut_map_type_builder *f;
    TAUT_ARRAY(taut_segment_record) segments;
    taut_ints records, keys; /* by segment; and by position in the stack */
    taut_ints stack;         /* of segments */
} segment_tree_builder;

static int point_of(const taut_map_type_builder *f, int generator)
{
    return generator == taut_source_generator(&f->map->tree) ? TAUT_SOURCE
                                                             : taut_edge_from(f->domain, generator);
}

/* For a dart that runs from right to left. */
static taut_segment_record segment_of(const taut_map_type_builder *f, int index)
{
    const taut_dart *dart = &f->faces.darts.at[index];
    taut_segment_record segment = {.kind = TAUT_RECORD_SEGMENT,
                                   .ends = {point_of(f, dart->to), point_of(f, dart->from)},
                                   .face = f->face_of[index],
                                   .corner = f->corner_of[index]};
    segment.start = dart->obstacle_edge >= 0
                        ? 0
                        : taut_generator_dag_node(f, dart->slope > 0 ? dart->from : dart->to);
    segment.by_source = segment.face >= 0 && f->by_source[segment.face];
    return segment;
}

static int by_height(void *data, int a, int b)
{
    const segment_tree_builder *s = data;
    const taut_point *points = taut_vertex_point(s->f->domain, 0);
    const int *own = s->segments.at[a].ends, *other = s->segments.at[b].ends;
    return taut_is_below(s->f->kernel, &points[own[0]], &points[own[1]], &points[other[0]],
                         &points[other[1]])
               ? -1
               : 1;
}

static int add_segment_nodes(segment_tree_builder *s, taut_run run)
{
    if (run.count == 0)
        return 0;
    int pivot = taut_pivot_of(s->keys.at, run);
    const int *ends = s->segments.at[s->stack.at[pivot]].ends;
    taut_segment_node_record segment_node = {
        TAUT_RECORD_SEGMENT_NODE, {ends[0], ends[1]}, s->records.at[s->stack.at[pivot]], {0}};
    segment_node.children[0] = add_segment_nodes(s, (taut_run){run.first, pivot - run.first});
    segment_node.children[1] =
        add_segment_nodes(s, (taut_run){pivot + 1, run.first + run.count - pivot - 1});
    return taut_store_add(s->f->store, &segment_node);
}

/* Pushes those of some segments that span the slab between two vertices, or else those that end in
 * it. */
static taut_run pick(segment_tree_builder *s, taut_run from, int low, int high, bool spanning)
{
    int first = s->stack.count;
    for (int i = from.first; i < from.first + from.count; i++) {
        const int *ends = s->segments.at[s->stack.at[i]].ends;
        if (ends[0] < high && low < ends[1] && spanning == (ends[0] <= low && high <= ends[1]))
            TAUT_PUSH(&s->stack, s->stack.at[i]);
    }
    return (taut_run){first, s->stack.count - first};
}

static int add_slab(segment_tree_builder *s, taut_run from, int low, int high)
{
    taut_run own = pick(s, from, low, high, true), rest = pick(s, from, low, high, false);
    taut_sort(s->stack.at + own.first, own.count, by_height, s);
    TAUT_RESERVE(&s->keys, s->stack.count);
    for (int i = own.first; i < own.first + own.count; i++) {
        const int *ends = s->segments.at[s->stack.at[i]].ends;
        s->keys.at[i] = (int)((unsigned)ends[0] << 16 ^ (unsigned)ends[1]);
    }
    taut_slab_record slab = {TAUT_RECORD_SLAB, add_segment_nodes(s, own), {0}};
    if (rest.count > 0) {
        slab.children[0] = add_slab(s, rest, low, (low + high) / 2);
        slab.children[1] = add_slab(s, rest, (low + high) / 2, high);
    }
    s->stack.count = own.first;
    return own.count + rest.count > 0 ? taut_store_add(s->f->store, &slab) : 0;
}

/* The keys are the far ends, by dart. */
static int add_angular_nodes(taut_map_type_builder *f, const int *keys, taut_run darts)
{
    if (darts.count == 0)
        return 0;
    int pivot = taut_pivot_of(keys, darts);
    taut_angular_node_record angular_node = {TAUT_RECORD_ANGULAR_NODE, keys[pivot], {0}, {0}, {0}};
    for (int side = 0; side < 2; side++) {
        int dart = side ? f->faces.darts.at[pivot].twin : pivot;
        taut_segment_record segment = segment_of(f, dart);
        angular_node.segments[side] = segment.face < 0 ? 0 : taut_store_add(f->store, &segment);
    }
    angular_node.children[0] =
        add_angular_nodes(f, keys, (taut_run){darts.first, pivot - darts.first});
    angular_node.children[1] =
        add_angular_nodes(f, keys, (taut_run){pivot + 1, darts.first + darts.count - pivot - 1});
    return taut_store_add(f->store, &angular_node);
}

static void add_segment(segment_tree_builder *s, taut_segment_record segment)
{
    TAUT_PUSH(&s->stack, s->segments.count);
    TAUT_PUSH(&s->segments, segment);
    TAUT_PUSH(&s->records, taut_store_add(s->f->store, &segment));
}

/* The obstacle edge that holds the source is given no face. It only sends a query on to the links
 * from the source. */
void taut_store_segments(taut_map_type_record *map_type, taut_map_type_builder *f)
{
    segment_tree_builder s = {.f = f};
    int *far_ends = TAUT_NEW(int, f->faces.darts.count);
    for (int i = 0; i < f->faces.darts.count; i++) {
        far_ends[i] = point_of(f, f->faces.darts.at[i].to);
        if (f->face_of[i] < 0 || far_ends[i] < 0 ||
            far_ends[i] > point_of(f, f->faces.darts.at[i].from))
            continue;
        add_segment(&s, segment_of(f, i));
    }
    int obstacle_edge = taut_site_obstacle_edge(f->domain, &f->map->tree.site);
    if (obstacle_edge >= 0 &&
        taut_edge_to(f->domain, obstacle_edge) < taut_edge_from(f->domain, obstacle_edge))
        add_segment(&s, (taut_segment_record){.kind = TAUT_RECORD_SEGMENT,
                                              .ends = {taut_edge_to(f->domain, obstacle_edge),
                                                       taut_edge_from(f->domain, obstacle_edge)},
                                              .face = -1,
                                              .by_source = true});
    map_type->slabs =
        add_slab(&s, (taut_run){0, s.stack.count}, 0, taut_vertex_count(f->domain) - 1);
    taut_run angular_tree = f->faces.of_generator[taut_source_generator(&f->map->tree)];
    map_type->angular_tree = add_angular_nodes(f, far_ends, angular_tree);
    map_type->first_link_end = angular_tree.count > 0 ? far_ends[angular_tree.first] : 0;
    free(far_ends);
    TAUT_RELEASE(&s.segments);
    TAUT_RELEASE(&s.records);
    TAUT_RELEASE(&s.keys);
    TAUT_RELEASE(&s.stack);
}
