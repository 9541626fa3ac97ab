#include "oracle/decomposition/certificates/condition.h"

#include "exact/support/invariant.h"
#include "exact/support/table.h"

/* The first numbers in the name of an active condition tell apart what it is about. For an inner
 * map edge they are its two generators; these tags mark the rest, and only need to be stable. */
enum { TIE_IN_TREE = -2, TIE_AT_PINCH = -3, FIRST_OBSTACLE_EDGE = -4, FIRST_EDGE_KIND = -1 };

typedef struct {
    taut_active_conditions *conditions;
    taut_kernel *kernel;
    const taut_map *map;
    const taut_tree *tree;
    int face;
    taut_active_condition next;
    bool on_extension;
} lister;

static void begin(lister *l, int first, int second, int third, int fourth)
{
    l->next = (taut_active_condition){{TAUT_CAUSE_ALIGNMENT,
                                       {-1, -1, -1, -1},
                                       {-1, -1, -1, -1},
                                       {{-1, -1}, {-1, -1}},
                                       -1,
                                       false,
                                       -1,
                                       -1},
                                      {first, second, third, fourth},
                                      false,
                                      l->face};
    l->on_extension = false;
}

static int vertex_at(const lister *l, const taut_point *point)
{
    return taut_tree_vertex_at(l->tree, point);
}

/* Returns false for a line through the source, on which nothing ties. */
static bool add_line(lister *l, int a, int b)
{
    int(*lines)[2] = l->next.condition.lines, low = FLINT_MIN(a, b), high = FLINT_MAX(a, b);
    bool goes_first =
        lines[0][0] < 0 || low < lines[0][0] || (low == lines[0][0] && high < lines[0][1]);
    for (int i = 0; goes_first && i < 2; i++)
        lines[1][i] = lines[0][i];
    lines[!goes_first][0] = low;
    lines[!goes_first][1] = high;
    return low >= 0;
}

static bool add_obstacle_edge(lister *l, int obstacle_edge)
{
    l->next.condition.on_obstacle_edge = true;
    return add_line(l, taut_edge_from(l->tree->domain, obstacle_edge),
                    taut_edge_to(l->tree->domain, obstacle_edge));
}

static bool add_ray(lister *l, int ray)
{
    l->on_extension = true;
    l->next.condition.origin = taut_generator_root(l->tree, l->map->rays.at[ray].bundle.generator);
    l->next.condition.toward = vertex_at(l, l->map->rays.at[ray].to);
    return add_line(l, vertex_at(l, l->map->rays.at[ray].from),
                    vertex_at(l, l->map->rays.at[ray].to));
}

static void add_generator(lister *l, int generator)
{
    taut_condition *c = &l->next.condition;
    int at = taut_condition_paths(c);
    for (; at > 0 && c->generators[at - 1] > generator; at--) {
        c->generators[at] = c->generators[at - 1];
        c->anchors[at] = c->anchors[at - 1];
    }
    c->generators[at] = generator;
    c->anchors[at] = taut_generator_node(l->tree, generator)->anchor;
}

static bool lines_are_parallel(const lister *l)
{
    const int(*lines)[2] = l->next.condition.lines;
    const taut_point *points = taut_vertex_point(l->tree->domain, 0);
    return lines[1][0] >= 0 && taut_cross(l->kernel, &points[lines[0][0]], &points[lines[0][1]],
                                          &points[lines[1][0]], &points[lines[1][1]]) == 0;
}

/* Lists the condition, unless it can cause no change. Paths that all have one anchor keep their
 * differences of length. A root that occurs twice would need a bisector to touch itself, parallel
 * lines do not meet, and the straight path ties with no other. */
static void finish(lister *l)
{
    static const taut_cause_kind kinds[][2] = {
        {TAUT_CAUSE_VERTEX_TIE, TAUT_CAUSE_EXTENSION_TIE},
        {TAUT_CAUSE_THREE_WAY, TAUT_CAUSE_EXTENSION_THREE_WAY},
        {TAUT_CAUSE_FOUR_WAY, TAUT_CAUSE_FOUR_WAY}};
    taut_condition *c = &l->next.condition;
    int paths = taut_condition_paths(c);
    bool varies = false, possible = paths >= 2 && !lines_are_parallel(l);
    for (int i = 0; i < paths; i++) {
        varies = varies || c->anchors[i] != c->anchors[0];
        possible =
            possible && c->anchors[i] >= 0 && (i == 0 || c->generators[i] != c->generators[i - 1]);
    }
    if (paths != 3)
        c->origin = c->toward = -1;
    if (varies && possible) {
        TAUT_INVARIANT(
            paths + (c->vertex >= 0 ? 2 : (c->lines[0][0] >= 0) + (c->lines[1][0] >= 0)) == 4);
        c->kind = kinds[paths - 2][l->on_extension];
        TAUT_PUSH(l->conditions, l->next);
    }
}

/* ---- The tree ---- */

static void list_alignment(lister *l, int a, int b)
{
    begin(l, -1, -1, -1, -1);
    add_line(l, taut_edge_from(l->tree->domain, a), taut_edge_from(l->tree->domain, b));
    TAUT_PUSH(l->conditions, l->next);
}

/* A path that ends at the vertex itself is named by the generator before that. */
static int generator_before(const lister *l, int generator, int vertex)
{
    if (taut_generator_root(l->tree, generator) != vertex)
        return generator;
    const taut_tree_node *node = taut_generator_node(l->tree, generator);
    return l->tree->links.at[node->link].from.generator;
}

static void list_vertex_tie(lister *l, int a, int b, int vertex, bool holds)
{
    a = generator_before(l, a, vertex);
    b = generator_before(l, b, vertex);
    l->next.condition.vertex = vertex;
    l->next.holds = holds;
    add_generator(l, a);
    add_generator(l, b);
    finish(l);
}

/* The alignment of the two links from the source that bound one of its sectors. */
static void list_for_sector(lister *l, int sector)
{
    const taut_ray *right = &l->map->rays.at[l->map->sectors.at[sector].ray];
    begin(l, -1, -1, -1, -1);
    add_line(l, vertex_at(l, right[0].to), vertex_at(l, right[1].to));
    TAUT_PUSH(l->conditions, l->next);
}

static void list_for_sectors(lister *l)
{
    for (int i = l->map->first_sector[taut_source_generator(l->tree)]; i >= 0;
         i = l->map->sectors.at[i].next)
        list_for_sector(l, i);
}

/* The alignment of a path's first two bends, and a tie that holds at a vertex already. */
static void list_for_link(lister *l, int link)
{
    const taut_tree *tree = l->tree;
    int from = tree->links.at[link].from.generator, to = tree->links.at[link].to,
        first = taut_generator_node(tree, to)->link;
    if (tree->node_of[from] > 0 &&
        taut_generator_node(tree, from)->anchor == taut_generator_root(tree, from))
        list_alignment(l, from, to);
    if (link == first)
        return;
    begin(l, TIE_IN_TREE, tree->links.at[first].from.generator, from, to);
    list_vertex_tie(l, tree->links.at[first].from.generator, from, taut_generator_root(tree, to),
                    true);
}

static void list_for_tree(lister *l)
{
    for (int link = 0; link < l->tree->links.count; link++)
        list_for_link(l, link);
}

/* The root of a blocked pinch is that of its nearest wedge. */
static void list_for_wedge(lister *l, int wedge)
{
    if (l->map->vertex_of[wedge] < 0)
        return;
    int nearest = l->map->vertices.at[l->map->vertex_of[wedge]].lifted.generator;
    begin(l, TIE_AT_PINCH, nearest, wedge, -1);
    if (nearest != wedge)
        list_vertex_tie(l, nearest, wedge, taut_edge_from(l->tree->domain, wedge), false);
}

static void list_for_pinches(lister *l)
{
    const taut_domain *domain = l->tree->domain;
    for (int wedge = 0; domain->pinches_blocked && wedge < taut_edge_count(domain); wedge++)
        list_for_wedge(l, wedge);
}

/* ---- The edges ---- */

static bool is_on_extension(const taut_arrival *arrival)
{
    return arrival->left != arrival->right;
}

/* The cells on both sides of an extension are named by the vertex at which it starts. */
static int generator_of(const lister *l, const taut_arrival *arrival)
{
    if (is_on_extension(arrival))
        return l->map->rays.at[arrival->ray].bundle.generator;
    return l->map->sectors.at[arrival->left].generator;
}

/* What ends a map edge, at a vertex that is no obstacle vertex. */
typedef struct {
    int ray, side;      /* an extension of the sector on that side of the edge; or -1 */
    int obstacle_edge;  /* or -1 */
    int competing_root; /* a generator; or -1 */
} edge_end;

static edge_end edge_end_of(const lister *l, const taut_map_edge_data *edge, int index)
{
    const taut_map_vertex *vertex = &l->map->vertices.at[index];
    edge_end end = {-1, -1, edge->kind == TAUT_MAP_BISECTOR ? vertex->obstacle_edge : -1, -1};
    for (int i = 0; i < vertex->bundles.count; i++) {
        const taut_arrival *arrival = &l->map->arrivals.at[vertex->arrivals + i];
        int side = arrival->left == edge->left || arrival->right == edge->left     ? 0
                   : arrival->left == edge->right || arrival->right == edge->right ? 1
                                                                                   : -1;
        if (side >= 0 && is_on_extension(arrival))
            return (edge_end){arrival->ray, side, -1, -1};
        if (side < 0 && end.obstacle_edge < 0)
            end.competing_root = l->map->sectors.at[arrival->left].generator;
    }
    return end;
}

static int name_of(const lister *l, edge_end end)
{
    if (end.ray >= 0)
        return 3 * l->map->rays.at[end.ray].bundle.generator;
    return end.obstacle_edge >= 0 ? 3 * end.obstacle_edge + 1 : 3 * end.competing_root + 2;
}

/* For a map edge with no obstacle vertex at its ends. It cannot collapse between two extensions of
 * one sector, or between two obstacle edges, unless the tree changes. */
static void list_for_inner_edge(lister *l, const taut_map_edge_data *edge)
{
    const edge_end ends[] = {edge_end_of(l, edge, edge->from), edge_end_of(l, edge, edge->to)};
    int generators[] = {l->map->sectors.at[edge->left].generator,
                        edge->right >= 0 ? l->map->sectors.at[edge->right].generator : -1};
    begin(l, generators[0],
          edge->right >= 0 ? generators[1] : FIRST_OBSTACLE_EDGE - edge->obstacle_edge,
          name_of(l, ends[0]), name_of(l, ends[1]));
    if (edge->right >= 0 && generators[0] > generators[1])
        begin(l, generators[1], generators[0], name_of(l, ends[1]), name_of(l, ends[0]));
    if ((ends[0].ray >= 0 && ends[0].side == ends[1].side) ||
        (ends[0].obstacle_edge >= 0 && ends[1].obstacle_edge >= 0))
        return;
    if (edge->obstacle_edge >= 0)
        add_obstacle_edge(l, edge->obstacle_edge);
    for (int i = 0; i < 2; i++) {
        if (ends[i].ray >= 0 && !add_ray(l, ends[i].ray))
            return;
        if (ends[i].ray >= 0)
            generators[ends[i].side] = l->map->rays.at[ends[i].ray].bundle.generator;
        else if (ends[i].obstacle_edge >= 0)
            add_obstacle_edge(l, ends[i].obstacle_edge);
        else
            add_generator(l, ends[i].competing_root);
    }
    for (int side = 0; side < 2 && generators[side] >= 0; side++)
        add_generator(l, generators[side]);
    finish(l);
}

/* For a map edge with an obstacle vertex at one end. It vanishes only when every path to its other
 * end ties at that vertex, so one of those ties is enough. */
static void list_for_edge_at_vertex(lister *l, const taut_map_edge_data *edge, int given, int other)
{
    const taut_map_vertex *end = &l->map->vertices.at[other];
    int own = edge->kind == TAUT_MAP_EXTENSION ? edge->bundle.generator
                                               : l->map->sectors.at[edge->left].generator;
    for (int i = 0; i < end->bundles.count; i++) {
        const taut_arrival *arrival = &l->map->arrivals.at[end->arrivals + i];
        if (arrival->left == edge->left || arrival->right == edge->left ||
            arrival->left == edge->right || arrival->right == edge->right)
            continue;
        int competing_root = l->map->sectors.at[arrival->left].generator,
            vertex = l->map->vertices.at[given].vertex;
        begin(l, FIRST_EDGE_KIND - (int)edge->kind, own, competing_root, vertex);
        list_vertex_tie(l, own, competing_root, vertex, false);
        return;
    }
}

static void list_for_edge(lister *l, const taut_map_edge_data *edge)
{
    int from = l->map->vertices.at[edge->from].vertex, to = l->map->vertices.at[edge->to].vertex;
    if (from == TAUT_NO_VERTEX && to == TAUT_NO_VERTEX)
        list_for_inner_edge(l, edge);
    else if (from == TAUT_NO_VERTEX || to == TAUT_NO_VERTEX)
        list_for_edge_at_vertex(l, edge, from >= 0 ? edge->from : edge->to,
                                from >= 0 ? edge->to : edge->from);
}

/* ---- Degenerate vertices ---- */

/* Two equations fix a vertex of the map, and each further one must go on holding. The lines through
 * it are fixed, so two of them stand for all. A path along an extension is taken first, since the
 * others are certain to cross that. */
static void list_for_degenerate_vertex(lister *l, const taut_map_vertex *vertex)
{
    const taut_arrival *arrivals = &l->map->arrivals.at[vertex->arrivals];
    int count = vertex->bundles.count, rays[2] = {-1, -1}, lines = vertex->obstacle_edge >= 0,
        first = 0;
    for (int i = 0; i < count && lines < 2; i++) {
        if (!is_on_extension(&arrivals[i]) ||
            (rays[0] >= 0 &&
             taut_cross(l->kernel, l->map->rays.at[rays[0]].from, l->map->rays.at[rays[0]].to,
                        l->map->rays.at[arrivals[i].ray].from,
                        l->map->rays.at[arrivals[i].ray].to) == 0))
            continue;
        first = rays[0] < 0 ? i : first;
        rays[rays[0] >= 0] = arrivals[i].ray;
        lines++;
    }
    int fixing = 3 - lines;
    for (int extra = fixing; extra < count; extra++) {
        begin(l, -1, -1, -1, -1);
        l->next.holds = true;
        bool fixed = vertex->obstacle_edge < 0 || add_obstacle_edge(l, vertex->obstacle_edge);
        for (int i = 0; i < 2 && rays[i] >= 0; i++)
            fixed = add_ray(l, rays[i]) && fixed;
        for (int i = 0; i <= fixing; i++)
            add_generator(l,
                          generator_of(l, &arrivals[(first + (i < fixing ? i : extra)) % count]));
        if (fixed)
            finish(l);
    }
}

static void list_for_edges(lister *l, const taut_traced_face *face)
{
    for (int i = 0; i < face->edges.count; i++)
        list_for_edge(l, &l->map->edges.at[face->edges.first + i]);
}

static void list_for_vertices(lister *l, const taut_traced_face *face)
{
    for (int i = 0; i < face->vertices.count; i++)
        list_for_degenerate_vertex(l, &l->map->vertices.at[face->vertices.first + i]);
}

static void list_for_faces(lister *l, const taut_face_cache *face_cache, taut_interval range,
                           void (*list)(lister *, const taut_traced_face *))
{
    for (l->face = 0; l->face < face_cache->faces.count; l->face++)
        if (!taut_interval_contains(face_cache->faces.at[l->face].record->valid, range))
            list(l, &face_cache->faces.at[l->face]);
}

/* The map edges outside all faces lie along links. Their ends are fixed, so they cannot shrink. */
void taut_list_active_conditions(taut_active_conditions *conditions, taut_kernel *kernel,
                                 const taut_map *map, const taut_face_cache *face_cache,
                                 taut_interval range)
{
    lister l = {
        .conditions = conditions, .kernel = kernel, .map = map, .tree = &map->tree, .face = -1};
    conditions->count = 0;
    list_for_sectors(&l);
    list_for_tree(&l);
    list_for_pinches(&l);
    list_for_faces(&l, face_cache, range, list_for_edges);
    list_for_faces(&l, face_cache, range, list_for_vertices);
}

/* Both faces at a link have its alignment, since the ray through an open pinch then passes from one
 * to the other. Each face at a blocked pinch has the ties of all its wedges. */
void taut_list_face_conditions(taut_active_conditions *conditions, const taut_kinetic_map *k)
{
    const taut_map *map = k->map;
    lister l = {
        .conditions = conditions, .kernel = k->kernel, .map = map, .tree = k->tree, .face = -1};
    int source = taut_source_generator(k->tree);
    conditions->count = 0;
    for (int i = 0; i < map->sectors.count; i++)
        if (map->sectors.at[i].generator == source)
            list_for_sector(&l, i);
    for (int i = 0; i < k->face.darts.count; i++) {
        const taut_dart *dart = &k->darts.darts.at[k->face.darts.at[i]];
        if (dart->link >= 0)
            list_for_link(&l, dart->link);
        for (int at = dart->from; at >= 0 && at != source && k->tree->domain->pinches_blocked;) {
            list_for_wedge(&l, at);
            at = k->possible->next_wedge[at] == dart->from ? -1 : k->possible->next_wedge[at];
        }
    }
    const taut_traced_face traced = {
        .edges = {0, map->edges.count},
        .vertices = {k->given_vertices, map->vertices.count - k->given_vertices}};
    list_for_edges(&l, &traced);
    list_for_vertices(&l, &traced);
}

/* ---- A tree without its map ---- */

/* How much longer a path is by that link. Sets the anchors of that path and of the shortest. */
static taut_interval slack_of(int anchors[2], const taut_tree *tree, taut_generator_pair link)
{
    const taut_label *from = taut_generator_label(tree, link.from),
                     *to = taut_generator_label(tree, link.to);
    anchors[0] = taut_generator_node(tree, link.from)->anchor;
    anchors[1] = to->parent == 0 ? anchors[0] : taut_generator_node(tree, link.to)->anchor;
    taut_interval length =
        taut_interval_add(from->length, taut_distance_bounds(taut_generator_point(tree, link.from),
                                                             taut_generator_point(tree, link.to)));
    return taut_interval_add(length, (taut_interval){-to->length.high, -to->length.low});
}

/* The tree stays shortest while no link shortens a path. The slacks of all links with one pair of
 * anchors change alike, so only the least can reach zero first. */
static void list_for_slacks(lister *l, const taut_generator_pair *links, int count)
{
    taut_table tightest = {.width = 2};
    int anchors[2], others[2];
    for (int k = 0; k < 2 * count; k++) {
        taut_generator_pair link = links[k % count];
        taut_interval slack = slack_of(anchors, l->tree, link);
        if (anchors[0] == anchors[1])
            continue;
        int *known = taut_table_at(&tightest, anchors);
        double least = *known < 0 ? INFINITY : slack_of(others, l->tree, links[*known]).high;
        if (k < count && slack.high <= least)
            *known = k;
        if (k < count || slack.low > least)
            continue;
        int own = l->tree->links.at[taut_generator_node(l->tree, link.to)->link].from.generator;
        begin(l, TIE_IN_TREE, own, link.from, link.to);
        list_vertex_tie(l, own, link.from, taut_generator_root(l->tree, link.to), false);
    }
    taut_table_clear(&tightest);
}

void taut_list_tree_conditions(taut_active_conditions *conditions, taut_kernel *kernel,
                               const taut_map *map, const taut_tree_cache *cache)
{
    lister l = {
        .conditions = conditions, .kernel = kernel, .map = map, .tree = &map->tree, .face = -1};
    const taut_generator_pair *links = cache->tried.at;
    int seen = 0;
    while (seen < cache->tried.count && links[seen].from == taut_source_generator(l.tree))
        seen++;
    conditions->count = 0;
    for (int i = 0; i < seen; i++)
        list_alignment(&l, links[i].to, links[(i + 1) % seen].to);
    list_for_tree(&l);
    list_for_pinches(&l);
    list_for_slacks(&l, links + seen, cache->tried.count - seen);
}

int taut_condition_anchors(int anchors[4], const taut_condition *c)
{
    int count = 0;
    for (int last = -1; count < 4; last = anchors[count++]) {
        anchors[count] = INT_MAX;
        for (int i = 0; i < 4; i++)
            if (c->anchors[i] > last)
                anchors[count] = FLINT_MIN(anchors[count], c->anchors[i]);
        if (anchors[count] == INT_MAX)
            break;
    }
    return count;
}

bool taut_condition_concerns(const taut_condition *c, taut_case which)
{
    bool on_boundary = c->kind == TAUT_CAUSE_THREE_WAY ||
                       (c->kind == TAUT_CAUSE_EXTENSION_TIE && c->on_obstacle_edge);
    return which == TAUT_CASE_BP || which == TAUT_CASE_PP || c->kind <= TAUT_CAUSE_VERTEX_TIE ||
           ((which == TAUT_CASE_BB || which == TAUT_CASE_PB) && on_boundary);
}
