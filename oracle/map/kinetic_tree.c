/* Step 1 of kinetic_map.h, which has its proof. */
#include "oracle/map/kinetic_map.h"

static int source_of(const taut_kinetic_map *k)
{
    return taut_source_generator(k->tree);
}

static taut_interval first_link(taut_kinetic_map *k, int vertex)
{
    taut_kinetic_label *own = &k->first_links[vertex];
    if (own->move != k->moves)
        *own = (taut_kinetic_label){
            taut_distance_bounds(&k->tree->source, taut_vertex_point(k->tree->domain, vertex)),
            vertex, k->moves};
    return own->rest;
}

static inline taut_interval length_of(taut_kinetic_map *k, int label)
{
    taut_kinetic_label *own = &k->labels.at[label];
    taut_label *it = &k->tree->labels.all.at[label];
    if (own->move != k->moves && label > 0)
        it->length = taut_interval_add(first_link(k, own->anchor), own->rest);
    own->move = k->moves;
    return it->length;
}

void taut_kinetic_update_length(taut_kinetic_map *k, int generator)
{
    if (k->tree->node_of[generator] >= 0)
        length_of(k, taut_generator_node(k->tree, generator)->label);
}

static void add_label(taut_kinetic_map *k, const taut_label *label, taut_interval link,
                      taut_generator_pair ends)
{
    taut_kinetic_label own = {{0, 0}, label->vertex, k->moves};
    if (label->parent > 0)
        own = (taut_kinetic_label){taut_interval_add(k->labels.at[label->parent].rest, link),
                                   k->labels.at[label->parent].anchor, k->moves};
    TAUT_PUSH(&k->labels, own);
    TAUT_PUSH(&k->ends, ends);
}

void taut_kinetic_adopt_tree(taut_kinetic_map *k)
{
    const taut_tree *tree = k->tree;
    const taut_labels *labels = &tree->labels;
    k->labels.count = k->ends.count = k->order.count = 0;
    for (const taut_label *it = labels->all.at; it < labels->all.at + labels->all.count; it++)
        add_label(
            k, it,
            it->parent <= 0
                ? (taut_interval){0, 0}
                : taut_distance_bounds(taut_labels_point(labels, labels->all.at[it->parent].vertex),
                                       taut_labels_point(labels, it->vertex)),
            (taut_generator_pair){-1, -1});
    for (int i = 0; i < tree->nodes.count; i++)
        TAUT_PUSH(&k->order, tree->nodes.at[i].label);
    for (int wedge = 0; wedge < source_of(k); wedge++)
        k->best[wedge] = tree->node_of[wedge] < 0 ? -1 : taut_generator_node(tree, wedge)->label;
    taut_generator_set_empty(&k->seen);
    for (int i = 0; i < tree->links.count; i++)
        if (tree->links.at[i].from.generator == source_of(k))
            taut_generator_set_add(&k->seen, tree->links.at[i].to);
}

/* ---- Dropping ---- */

/* The faces at the other wedges of a blocked pinch compare their distances with its own. */
static void drop_with_descendants(taut_kinetic_map *k, int wedge)
{
    const taut_possible_links *possible = k->possible;
    int next = k->dropped.list.count;
    taut_generator_set_add(&k->dropped, possible->representative[wedge]);
    for (; next < k->dropped.list.count; next++) {
        int own = k->dropped.list.at[next], at = own;
        do {
            const taut_dart *darts = taut_kinetic_darts(k, at);
            for (int i = 0; i < k->darts.of_generator[at].count; i++) {
                if (darts[i].face >= 0)
                    taut_kinetic_mark_face(k, darts[i].face);
                if (darts[i].slope > 0 && possible->representative[at] == own)
                    taut_generator_set_add(&k->dropped, possible->representative[darts[i].to]);
            }
        } while ((at = possible->next_wedge[at]) != own);
    }
}

/* A whole obstacle may have passed a link, into a face that has no certificate for that. */
static void look_round(taut_kinetic_map *k)
{
    const taut_domain *domain = k->tree->domain;
    const taut_visible_vertices *seen = &k->expansion.seen;
    taut_expand(&k->expansion, k->kernel, domain, &k->tree->site);
    for (int i = 0; i < seen->count; i++) {
        int wedge = domain->triangulation.at[seen->at[i].corner].wedge;
        if (!k->seen.has[wedge])
            drop_with_descendants(k, wedge);
    }
    taut_generator_set_empty(&k->seen);
    for (int i = 0; i < seen->count; i++)
        taut_generator_set_add(&k->seen, domain->triangulation.at[seen->at[i].corner].wedge);
    for (int i = 0; i < seen->count; i++)
        k->places[k->seen.list.at[i]] = i;
    const taut_dart *darts = taut_kinetic_darts(k, source_of(k));
    for (int i = 0; i < k->darts.of_generator[source_of(k)].count; i++) {
        if (!k->seen.has[darts[i].to])
            drop_with_descendants(k, darts[i].to);
        else if (i > 0 && k->places[darts[i].to] != k->places[darts[i - 1].to] + 1)
            taut_kinetic_mark_face(k, darts[i - 1].face);
    }
}

static taut_label offered_label(taut_kinetic_map *k, int parent, int wedge, taut_interval link)
{
    return (taut_label){taut_interval_add(length_of(k, parent), link),
                        taut_edge_from(k->tree->domain, wedge),
                        parent,
                        TAUT_TANGENT_SECTOR_MIDDLE,
                        -1,
                        -1};
}

static bool has_parent(const taut_kinetic_map *k, int label, int parent)
{
    const taut_label *labels = k->tree->labels.all.at;
    while (label >= 0 && labels[label].parent != parent)
        label = labels[label].next_tie;
    return label >= 0;
}

/* For a vertex that is not dropped. */
static bool changes(taut_kinetic_map *k, int wedge)
{
    taut_labels *labels = &k->tree->labels;
    int own = k->best[wedge], sign = 1;
    if (labels->all.at[own].parent == 0)
        return false;
    taut_interval length = length_of(k, own);
    taut_run run = k->possible->arriving[wedge];
    for (const taut_possible_link *link = k->possible->by_end + run.first;
         sign > 0 && run.count-- > 0; link++) {
        int parent = k->best[k->possible->representative[link->from]];
        if (parent < 0)
            continue;
        taut_label offered = offered_label(k, parent, wedge, link->length);
        if (!taut_intervals_decide(&sign, k->kernel, offered.length, length))
            sign = has_parent(k, own, parent)
                       ? 1
                       : taut_labels_compare(labels, k->kernel, &offered, own);
    }
    return sign <= 0;
}

/* Returns whether it has dropped any. */
static bool drop_changing(taut_kinetic_map *k)
{
    int before = k->dropped.list.count;
    for (int i = 0, count = k->suspects.list.count; i < count && !taut_should_stop(); i++) {
        int wedge = k->suspects.list.at[i];
        if (wedge != source_of(k) && !k->dropped.has[k->possible->representative[wedge]] &&
            changes(k, k->possible->representative[wedge]))
            drop_with_descendants(k, wedge);
    }
    return k->dropped.list.count > before;
}

/* ---- New paths ---- */

static inline void offer(taut_kinetic_map *k, int parent, const taut_possible_link *link)
{
    int own = k->possible->representative[link->to], *best = &k->best[own];
    taut_label offered = offered_label(k, parent, link->to, link->length);
    int sign = taut_labels_offer(&k->tree->labels, k->kernel, best, offered);
    if (sign <= 0)
        add_label(k, &offered, link->length, (taut_generator_pair){link->from, link->to});
    if (sign < 0)
        taut_heap_push(&k->queue, offered.length.low, *best);
}

static void offer_from_outside(taut_kinetic_map *k, int own)
{
    const taut_possible_links *possible = k->possible;
    int at = own;
    do {
        if (k->seen.has[at] && possible->representative[at] == own) {
            offer(k, 0,
                  &(taut_possible_link){source_of(k), at,
                                        first_link(k, taut_edge_from(possible->domain, at))});
            return;
        }
    } while ((at = possible->next_wedge[at]) != own);
    taut_run run = possible->arriving[own];
    for (const taut_possible_link *link = possible->by_end + run.first; run.count-- > 0; link++) {
        int from = possible->representative[link->from];
        if (!k->dropped.has[from] && k->best[from] >= 0)
            offer(k, k->best[from], link);
    }
}

/* A shorter label reopens its vertex, so the rounded keys affect the time only. */
static void find_paths(taut_kinetic_map *k)
{
    const taut_possible_links *possible = k->possible;
    for (int i = 0; i < k->dropped.list.count; i++)
        k->best[k->dropped.list.at[i]] = -1;
    for (int i = 0; i < k->dropped.list.count && !taut_should_stop(); i++)
        offer_from_outside(k, k->dropped.list.at[i]);
    while (!taut_heap_is_empty(&k->queue) && !taut_should_stop()) {
        int label = taut_heap_pop(&k->queue).item,
            own = possible->representative[k->ends.at[label].to];
        taut_run run = k->best[own] == label ? possible->leaving[own] : (taut_run){0, 0};
        for (const taut_possible_link *link = possible->by_start.at + run.first; run.count-- > 0;
             link++)
            if (k->dropped.has[possible->representative[link->to]])
                offer(k, label, link);
    }
}

static void add_nodes(taut_kinetic_map *k)
{
    taut_tree *tree = k->tree;
    for (int i = 0; i < k->dropped.list.count; i++) {
        int own = k->dropped.list.at[i], at = own;
        taut_labels_order(&k->order, &tree->labels, k->best[own]);
        do
            if (k->possible->representative[at] == own)
                tree->node_of[at] = tree->labels.all.at[k->best[own]].rank;
        while ((at = k->possible->next_wedge[at]) != own);
    }
    while (tree->nodes.count < k->order.count)
        taut_tree_add_node(tree, k->kernel, k->order.at[tree->nodes.count], k->ends.at);
}

taut_status taut_kinetic_repair_tree(taut_kinetic_map *k)
{
    int kept = k->labels.count;
    look_round(k);
    do {
        TAUT_TRY(taut_poll(k->context));
        k->tree->labels.all.count = k->labels.count = k->ends.count = kept;
        find_paths(k);
    } while (drop_changing(k));
    TAUT_TRY(taut_poll(k->context));
    add_nodes(k);
    return TAUT_OK;
}
