#include "oracle/map/tree.h"

#include "exact/support/heap.h"

enum { CACHED_PRECISION = 128, LABELS_BETWEEN_POLLS = 64 };

typedef struct {
    taut_tree *tree;
    taut_kernel *kernel;
    int *best;                                  /* by representative wedge */
    TAUT_ARRAY(taut_generator_pair) generators; /* by label: the ends of its last link */
    taut_heap queue;
    taut_expansion expansion;
    taut_tree_cache *cache;
} tree_builder;

static void add_difference(taut_sqrt_sum *sum, const taut_lengths *lengths, int a, int b)
{
    const taut_tree *tree = (const taut_tree *)lengths;
    taut_labels_add_difference(sum, &tree->labels, tree->nodes.at[a].label,
                               tree->nodes.at[b].label);
}

static bool enclose_difference(arb_t ball, const taut_lengths *lengths, int a, int b,
                               slong precision)
{
    arb_srcptr distances = ((const taut_tree *)lengths)->distances;
    if (!distances || precision > CACHED_PRECISION)
        return false;
    arb_sub(ball, &distances[a], &distances[b], CACHED_PRECISION);
    return true;
}

int taut_tree_term(taut_expression *e, const taut_tree *tree, int a, int b)
{
    const taut_label *source = tree->labels.all.at;
    if (tree->source.implicit)
        return taut_labels_term(e, &tree->labels, taut_generator_label(tree, a),
                                b < 0 ? 0 : taut_generator_node(tree, b)->label);
    return taut_term_lengths(e, &tree->lengths, tree->node_of[a],
                             taut_generator_label(tree, a)->length, b < 0 ? 0 : tree->node_of[b],
                             (b < 0 ? source : taut_generator_label(tree, b))->length);
}

int taut_representative_of(const taut_domain *domain, int wedge)
{
    int vertex = taut_edge_from(domain, wedge);
    if (!taut_is_open_pinch(domain, vertex))
        return wedge;
    return domain->triangulation.at[domain->vertices[vertex].half_edge].wedge;
}

/* As in paths/search.c, a key is never less than the parent's. */
static void offer_visible_vertex(tree_builder *b, taut_heap_entry parent, const taut_point *from,
                                 taut_visible_vertex seen)
{
    const taut_domain *domain = b->tree->domain;
    taut_labels *labels = &b->tree->labels;
    taut_half_edge corner = domain->triangulation.at[seen.corner];
    taut_interval length =
        taut_interval_add(labels->all.at[parent.item].length,
                          taut_distance_bounds(from, taut_vertex_point(domain, corner.origin)));
    int *best = &b->best[taut_representative_of(domain, corner.wedge)];
    if (*best == 0)
        return;
    taut_generator_pair ends = {seen.wedge >= 0 ? seen.wedge : taut_source_generator(b->tree),
                                corner.wedge};
    if (b->cache && b->cache->wants_tried)
        TAUT_PUSH(&b->cache->tried, ends);
    int sign = taut_labels_offer(
        labels, b->kernel, best,
        (taut_label){length, corner.origin, parent.item, TAUT_TANGENT_SECTOR_MIDDLE, -1, -1});
    if (sign <= 0)
        TAUT_PUSH(&b->generators, ends);
    if (sign < 0 && (taut_is_open_pinch(domain, corner.origin) ||
                     corner.wedge == domain->vertices[corner.origin].wide_wedge))
        taut_heap_push(&b->queue, length.low > parent.key ? length.low : parent.key, *best);
}

/* A vertex sees its neighbours, so its tangents are empty only until they are found. */
static void look_into_shadow(tree_builder *b, int vertex, const taut_point *from,
                             taut_tangent_sector arrival)
{
    const taut_domain *domain = b->tree->domain;
    if (!b->cache) {
        taut_expand_shadow(&b->expansion, b->kernel, domain, vertex, from, arrival);
        return;
    }
    taut_visible_vertices *tangents = &b->cache->tangents[vertex];
    if (tangents->count == 0) {
        taut_expand_tangents(&b->expansion, b->kernel, domain, vertex);
        *tangents = b->expansion.seen;
        b->expansion.seen = (taut_visible_vertices){0};
    }
    taut_pick_shadow(&b->expansion, b->kernel, domain, vertex, from, arrival, tangents);
}

/* A path goes on from a vertex only into its shadow. That must hold for each of the shortest paths
 * to it, so the shadow of one of them loses none. */
static void expand(tree_builder *b, taut_heap_entry entry)
{
    const taut_tree *tree = b->tree;
    taut_label here = tree->labels.all.at[entry.item];
    taut_site site = entry.item == 0 ? tree->site : taut_vertex_site(tree->domain, here.vertex);
    if (entry.item == 0 || taut_is_open_pinch(tree->domain, here.vertex)) {
        taut_expand(&b->expansion, b->kernel, tree->domain, &site);
    } else {
        int before = tree->labels.all.at[here.parent].vertex;
        const taut_point *from = taut_labels_point(&tree->labels, before);
        taut_tangent_sector arrival =
            taut_tangent_sector_of(b->kernel, tree->domain, here.vertex, from);
        if (arrival == TAUT_TANGENT_SECTOR_MIDDLE)
            return;
        look_into_shadow(b, here.vertex, from, arrival);
    }
    for (int i = 0; i < b->expansion.seen.count; i++)
        offer_visible_vertex(b, entry, site.point, b->expansion.seen.at[i]);
}

static taut_status find_distances(tree_builder *b, taut_context *context)
{
    const taut_domain *domain = b->tree->domain;
    int source_vertex = taut_site_vertex(domain, &b->tree->site);
    for (int wedge = 0; source_vertex >= 0 && wedge < taut_edge_count(domain); wedge++)
        if (taut_edge_from(domain, wedge) == source_vertex)
            b->best[wedge] = 0;
    TAUT_PUSH(&b->generators, (taut_generator_pair){-1, -1});
    expand(b, (taut_heap_entry){0, 0});
    for (int popped = 0; !taut_heap_is_empty(&b->queue); popped++) {
        if (popped % LABELS_BETWEEN_POLLS == 0)
            TAUT_TRY(taut_poll(context));
        taut_heap_entry entry = taut_heap_pop(&b->queue);
        if (b->best[taut_representative_of(domain, b->generators.at[entry.item].to)] == entry.item)
            expand(b, entry);
    }
    return taut_check_stop(context);
}

taut_path_bundle taut_tree_bundle(const taut_tree *tree, taut_kernel *kernel, int generator,
                                  const taut_point *from, const taut_point *to)
{
    taut_run arriving = taut_generator_node(tree, generator)->links;
    const taut_point *here = taut_generator_point(tree, generator);
    taut_path_bundle bundle = {generator, arriving.count == 0, -1};
    for (int i = arriving.first; i < arriving.first + arriving.count; i++) {
        taut_path_bundle earlier = tree->links.at[i].from;
        const taut_point *before = taut_generator_point(tree, earlier.generator);
        if ((before != from || here != to) && taut_cross(kernel, before, here, from, to) != 0)
            bundle.bends = true;
        else
            bundle.straight = earlier.bends ? i : earlier.straight;
    }
    return bundle;
}

void taut_bundle_add_roots(taut_ints *roots, const taut_tree *tree, taut_path_bundle bundle)
{
    for (;; bundle = tree->links.at[bundle.straight].from) {
        if (bundle.bends)
            TAUT_PUSH(roots, taut_generator_root(tree, bundle.generator));
        if (bundle.straight < 0)
            return;
    }
}

void taut_tree_add_node(taut_tree *tree, taut_kernel *kernel, int label,
                        const taut_generator_pair *ends_of)
{
    const taut_label *labels = tree->labels.all.at;
    taut_tree_node node = {
        .label = label, .link = -1, .anchor = -1, .links = {tree->links.count, 0}};
    fmpz_init_set_ui(&node.path_count, label == 0);
    for (int tie = label; tie > 0; tie = labels[tie].next_tie, node.links.count++) {
        taut_generator_pair ends = ends_of[tie];
        taut_path_bundle from =
            taut_tree_bundle(tree, kernel, ends.from, taut_generator_point(tree, ends.from),
                             taut_generator_point(tree, ends.to));
        if (node.link < 0 || ends.from < tree->links.at[node.link].from.generator)
            node.link = tree->links.count;
        TAUT_PUSH(&tree->links, (taut_tree_link){from, ends.to});
        fmpz_add(&node.path_count, &node.path_count,
                 &taut_generator_node(tree, ends.from)->path_count);
    }
    if (label > 0) {
        int parent = tree->node_of[tree->links.at[node.link].from.generator];
        node.anchor = parent == 0 ? labels[label].vertex : tree->nodes.at[parent].anchor;
    }
    TAUT_PUSH(&tree->nodes, node);
}

static void make_nodes(tree_builder *b)
{
    taut_tree *tree = b->tree;
    taut_ints order = {0};
    taut_labels_order(&order, &tree->labels, 0);
    for (int wedge = 0; wedge < taut_edge_count(tree->domain); wedge++) {
        int label = b->best[taut_representative_of(tree->domain, wedge)];
        taut_labels_order(&order, &tree->labels, label);
        tree->node_of[wedge] = label < 0 ? -1 : tree->labels.all.at[label].rank;
    }
    tree->node_of[taut_source_generator(tree)] = tree->site.kind == TAUT_AT_VERTEX ? -1 : 0;
    TAUT_RESERVE(&tree->nodes, order.count);
    TAUT_RESERVE(&tree->links, order.count);
    for (int i = 0; i < order.count; i++)
        taut_tree_add_node(tree, b->kernel, order.at[i], b->generators.at);
    TAUT_RELEASE(&order);
}

static void set_generator_points(taut_tree *tree)
{
    int source = taut_source_generator(tree);
    tree->point_of = TAUT_NEW(const taut_point *, source + 1);
    for (int wedge = 0; wedge < source; wedge++)
        tree->point_of[wedge] =
            taut_vertex_point(tree->domain, taut_edge_from(tree->domain, wedge));
    tree->point_of[source] = &tree->source;
}

taut_status taut_tree_init(taut_tree *tree, taut_context *context, const taut_domain *domain,
                           const taut_point *s, taut_tree_cache *cache)
{
    *tree = (taut_tree){.lengths = {add_difference, enclose_difference}, .domain = domain};
    taut_point_init(&tree->source);
    taut_point_set(&tree->source, s);
    TAUT_TRY(taut_require_bounded(context, domain, "a shortest path map"));
    TAUT_TRY(taut_locate_query(&tree->site, context, domain, &tree->source, "source"));
    taut_labels_reset(&tree->labels, domain, &tree->source, NULL);
    tree->node_of = taut_filled(taut_edge_count(domain) + 1, -1);
    set_generator_points(tree);

    tree_builder b = {.tree = tree,
                      .kernel = &context->kernel,
                      .best = taut_filled(taut_edge_count(domain), -1),
                      .cache = cache};
    if (cache)
        cache->tried.count = 0;
    TAUT_RESERVE(&tree->labels.all, 2 * taut_edge_count(domain));
    TAUT_RESERVE(&b.generators, 2 * taut_edge_count(domain));
    taut_status status = find_distances(&b, context);
    if (status == TAUT_OK)
        make_nodes(&b);
    free(b.best);
    TAUT_RELEASE(&b.generators);
    taut_heap_clear(&b.queue);
    taut_expansion_clear(&b.expansion);
    return status;
}

void taut_tree_enclose_distances(taut_tree *tree)
{
    const taut_label *labels = tree->labels.all.at;
    taut_sqrt_sum *link = &tree->labels.difference;
    tree->distances = _arb_vec_init(tree->nodes.count);
    for (int i = 1; i < tree->nodes.count; i++) {
        int label = tree->nodes.at[i].label, parent = labels[label].parent;
        taut_sqrt_sum_zero(link);
        taut_labels_add_difference(link, &tree->labels, label, parent);
        taut_sqrt_sum_enclose(&tree->distances[i], link, CACHED_PRECISION);
        arb_add(&tree->distances[i], &tree->distances[i], &tree->distances[labels[parent].rank],
                CACHED_PRECISION);
    }
}

void taut_tree_clear(taut_tree *tree)
{
    for (int i = 0; i < tree->nodes.count; i++)
        fmpz_clear(&tree->nodes.at[i].path_count);
    if (tree->distances)
        _arb_vec_clear(tree->distances, tree->nodes.count);
    TAUT_RELEASE(&tree->nodes);
    TAUT_RELEASE(&tree->links);
    taut_labels_clear(&tree->labels);
    taut_point_clear(&tree->source);
    free(tree->point_of);
    free(tree->node_of);
}
