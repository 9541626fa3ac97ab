#include "oracle/map/trace.h"

#include "exact/support/invariant.h"

void taut_tracer_clear(taut_tracer *t)
{
    TAUT_RELEASE(&t->pending_bisectors);
    TAUT_RELEASE(&t->boundary_edges);
    TAUT_RELEASE(&t->facing);
    TAUT_RELEASE(&t->arrivals);
    TAUT_RELEASE(&t->roots);
}

static const taut_sector *sector_at(const taut_tracer *t, int sector)
{
    return &t->map->sectors.at[sector];
}

static const taut_point *root_point(const taut_tracer *t, int sector)
{
    return taut_generator_point(&t->map->tree, sector_at(t, sector)->generator);
}

static taut_arrival inside(int sector)
{
    return (taut_arrival){sector, sector, -1};
}

/* The extension on a sector's left (side 1) or right (side -1); false if that is an outer ray. */
static bool extension_beside(taut_arrival *arrival, const taut_tracer *t, int sector, int side)
{
    taut_run all = t->face->funnels.at[sector_at(t, sector)->funnel].sectors;
    int left = side > 0 ? sector + 1 : sector;
    if (left == all.first || left == all.first + all.count)
        return false;
    *arrival = (taut_arrival){left, left - 1, sector_at(t, left)->ray};
    return true;
}

static taut_path_bundle bundle_of(const taut_tracer *t, taut_arrival arrival)
{
    if (arrival.ray >= 0)
        return t->map->rays.at[arrival.ray].bundle;
    return (taut_path_bundle){sector_at(t, arrival.left)->generator, true, -1};
}

/* ---- The nearest vertex of a step ---- */

static void begin_step(taut_tracer *t, int vertex)
{
    t->start = t->map->vertices.at[vertex].lifted;
    t->has_nearest = false;
    t->arrivals.count = 0;
}

/* Negative if a point is after the start of the step and before the nearest vertex so far, 0 if it
 * is at that vertex, and positive if it is of no use. */
static int compare_with_nearest(const taut_tracer *t, const taut_lifted_point *lifted)
{
    int order = t->has_nearest
                    ? taut_lifted_past_lifted(&t->construction, t->direction, lifted, &t->nearest)
                    : -1;
    if (order > 0 || (order == 0 && t->arrivals.count == 0)) /* at a vertex that is known already */
        return 1;
    return order == 0 ||
                   taut_lifted_past_lifted(&t->construction, t->direction, lifted, &t->start) > 0
               ? order
               : 1;
}

static void set_nearest(taut_tracer *t, const taut_lifted_point *lifted)
{
    t->nearest = *lifted;
    t->has_nearest = true;
    t->has_triangle = false;
    t->arrivals.count = 0;
}

static void add_arrival(taut_tracer *t, const taut_lifted_point *lifted, int rank,
                        taut_arrival arrival)
{
    if (rank < 0)
        set_nearest(t, lifted);
    TAUT_PUSH(&t->arrivals, arrival);
}

static void consider_extension(taut_tracer *t, const taut_lifted_point *lifted,
                               taut_arrival arrival)
{
    int rank = compare_with_nearest(t, lifted);
    if (rank <= 0)
        add_arrival(t, lifted, rank, arrival);
}

/* Along the obstacle edge if there is one, where left and right are the same sector; else along a
 * bisector. */
static bool find_tie(taut_lifted_point *lifted, const taut_tracer *t, int left, int right,
                     int competitor)
{
    const taut_tree *tree = &t->map->tree;
    int generator = sector_at(t, left)->generator, other = sector_at(t, competitor)->generator;
    if (t->obstacle_edge < 0)
        return taut_lifted_on_bisectors(lifted, &t->construction, generator,
                                        sector_at(t, right)->generator, other);
    const taut_dart *obstacle_edge = &t->faces->darts.at[t->obstacle_edge];
    return taut_lifted_on_line_and_bisector(lifted, &t->construction, generator, other,
                                            taut_generator_point(tree, obstacle_edge->from),
                                            taut_generator_point(tree, obstacle_edge->to));
}

/* Along an obstacle edge, the competing roots are those that face it. */
static void consider_competing_roots(taut_tracer *t, int left, int right)
{
    const taut_funnel *funnels = t->face->funnels.at;
    taut_run all = taut_face_sectors(t->face);
    int count = t->obstacle_edge >= 0 ? t->facing.count : all.count;
    for (int i = 0; i < count; i++) {
        int competitor = t->obstacle_edge >= 0 ? t->facing.at[i] : all.first + i,
            funnel = sector_at(t, competitor)->funnel;
        /* A simple polygon has one shortest path from an apex to a point. */
        if (funnel == sector_at(t, left)->funnel || funnel == sector_at(t, right)->funnel) {
            i += t->obstacle_edge >= 0 ? 0 : funnels[funnel].sectors.count - 1;
            continue;
        }
        if (taut_competing_root_is_dismissed(t, left, right, competitor))
            continue;
        int kept_terms = t->construction.e->terms.count, rank = 1;
        taut_lifted_point lifted;
        taut_arrival arrival;
        if (find_tie(&lifted, t, left, right, competitor) &&
            !taut_sector_misses(t, competitor, &lifted) &&
            (rank = compare_with_nearest(t, &lifted)) <= 0 &&
            taut_sector_reaches(&arrival, t, competitor, &lifted))
            add_arrival(t, &lifted, rank, arrival);
        else
            t->construction.e->terms.count = kept_terms;
    }
}

/* ---- Map vertices ---- */

static int funnel_rank(const taut_tracer *t, taut_arrival arrival)
{
    int rank = sector_at(t, arrival.left)->funnel - t->first_funnel;
    return rank < 0 ? rank + t->face->funnels.count : rank;
}

/* Adds the sector's own path to the arrivals, unless that has reached an extension. */
static void add_own_arrival(taut_tracer *t, taut_arrival own)
{
    for (int i = 0; i < t->arrivals.count; i++)
        if (sector_at(t, t->arrivals.at[i].left)->funnel == sector_at(t, own.left)->funnel)
            return;
    TAUT_PUSH(&t->arrivals, own);
}

static void sort_arrivals(taut_tracer *t)
{
    taut_arrival *arrivals = t->arrivals.at;
    for (int i = 1; i < t->arrivals.count; i++) {
        taut_arrival moved = arrivals[i];
        int j = i;
        for (; j > 0 && funnel_rank(t, arrivals[j - 1]) > funnel_rank(t, moved); j--)
            arrivals[j] = arrivals[j - 1];
        arrivals[j] = moved;
    }
}

/* Adds the nearest vertex to the map, with the arrivals counter-clockwise from the first funnel's.
 * It ends their extensions, and starts a bisector between each and the next. */
static int add_map_vertex(taut_tracer *t, int first_funnel)
{
    taut_map *map = t->map;
    t->first_funnel = first_funnel;
    sort_arrivals(t);
    int vertex = map->vertices.count,
        obstacle_edge =
            t->obstacle_edge >= 0 ? t->faces->darts.at[t->obstacle_edge].obstacle_edge : -1;
    TAUT_PUSH(&map->vertices, (taut_map_vertex){TAUT_NO_VERTEX,
                                                t->nearest,
                                                obstacle_edge,
                                                -1,
                                                {map->bundles.count, t->arrivals.count},
                                                0,
                                                map->arrivals.count});
    for (int i = 0; i < t->arrivals.count; i++) {
        taut_arrival arrival = t->arrivals.at[i];
        /* One path arrives from each funnel, unless a sign at an implicit source was unproved. */
        TAUT_INVARIANT(i == 0 || map->tree.source.implicit ||
                       funnel_rank(t, t->arrivals.at[i - 1]) < funnel_rank(t, arrival));
        taut_path_bundle bundle = bundle_of(t, arrival);
        TAUT_PUSH(&map->bundles, bundle);
        TAUT_PUSH(&map->arrivals, arrival);
        if (arrival.left != arrival.right) {
            map->vertices.at[vertex].ray = arrival.ray;
            taut_map_add_edge(map, (taut_map_edge_data){TAUT_MAP_EXTENSION,
                                                        map->vertex_of[bundle.generator], vertex,
                                                        arrival.left, arrival.right, -1, bundle});
        }
        if (i > 0)
            TAUT_PUSH(
                &t->pending_bisectors,
                (taut_pending_bisector){vertex, arrival.left, t->arrivals.at[i - 1].right, false});
    }
    return vertex;
}

/* ---- Obstacle edges ---- */

/* The obstacle edge passes counter-clockwise round each root, so it leaves a sector on the left. */
static void consider_crossed_extension(taut_tracer *t, int sector, const taut_point *a,
                                       const taut_point *b)
{
    taut_kernel *kernel = t->construction.kernel;
    taut_arrival arrival;
    if (!extension_beside(&arrival, t, sector, 1))
        return;
    const taut_ray *ray = &t->map->rays.at[arrival.ray];
    const taut_point *origin = taut_generator_point(&t->map->tree, ray->bundle.generator);
    if (origin == a || origin == b || taut_orient(kernel, a, b, origin) <= 0 ||
        taut_cross(kernel, ray->from, ray->to, origin, a) >= 0 ||
        taut_cross(kernel, ray->from, ray->to, origin, b) <= 0)
        return;
    taut_lifted_point lifted = taut_lifted_on_ray_and_line(&t->construction, ray->bundle.generator,
                                                           ray->from, ray->to, a, b);
    consider_extension(t, &lifted, arrival);
}

/* Finds the arrivals at the next map vertex after one; there are none at the obstacle edge's
 * end. */
static void step_along_obstacle_edge(taut_tracer *t, int vertex, int sector)
{
    if (taut_is_reusing_face(t)) {
        taut_reuse_step(t);
        return;
    }
    const taut_map *map = t->map;
    taut_dart obstacle_edge = t->faces->darts.at[t->obstacle_edge];
    const taut_point *a = taut_generator_point(&map->tree, obstacle_edge.from),
                     *b = taut_generator_point(&map->tree, obstacle_edge.to);
    if (vertex == map->vertex_of[obstacle_edge.from]) {
        t->direction = taut_vector_between(&t->construction, a, b);
        taut_list_facing(t, a, b);
    }
    begin_step(t, vertex);
    set_nearest(t, &map->vertices.at[map->vertex_of[obstacle_edge.to]].lifted);
    consider_crossed_extension(t, sector, a, b);
    consider_competing_roots(t, sector, sector);
    taut_record_step(t, -1);
}

/* The map edges along it are added last, so that they are consecutive. */
static taut_status trace_obstacle_edge(taut_tracer *t, taut_context *context, int funnel)
{
    taut_map *map = t->map;
    taut_funnel before = t->face->funnels.at[funnel];
    taut_dart obstacle_edge = t->faces->darts.at[before.after];
    t->obstacle_edge = before.after;
    taut_arrival own = inside(before.sectors.first);
    own.ray = before.obstacle_edge_is_on_ray ? sector_at(t, own.left)->ray : -1;

    t->boundary_edges.count = 0;
    for (int at = map->vertex_of[obstacle_edge.from]; at >= 0;) {
        step_along_obstacle_edge(t, at, own.left);
        TAUT_TRY(t->face->funnels.count > 1 ? taut_poll(context) : taut_check_stop(context));
        taut_map_edge_data edge = {TAUT_MAP_BOUNDARY, at, map->vertex_of[obstacle_edge.to],
                                   own.left,          -1, obstacle_edge.obstacle_edge,
                                   bundle_of(t, own)};
        at = -1;
        if (t->arrivals.count > 0) {
            add_own_arrival(t, own);
            edge.to = at = add_map_vertex(t, (funnel + 1) % t->face->funnels.count);
            own = t->arrivals.at[0].left != t->arrivals.at[0].right ? inside(t->arrivals.at[0].left)
                                                                    : t->arrivals.at[0];
        }
        TAUT_PUSH(&t->boundary_edges, edge);
    }
    for (int i = 0; i < t->boundary_edges.count; i++)
        taut_map_add_edge(map, t->boundary_edges.at[i]);
    return TAUT_OK;
}

/* ---- Bisectors ---- */

/* The nearest leaf ahead at which the same bisector starts the other way, or -1. */
static int find_opposite_leaf(taut_tracer *t, taut_pending_bisector from)
{
    int found = -1;
    for (int i = 0; i < t->leaves; i++) {
        const taut_pending_bisector *bisector = &t->pending_bisectors.at[i];
        if (bisector->traced || bisector->left != from.right || bisector->right != from.left)
            continue;
        const taut_lifted_point *lifted = &t->map->vertices.at[bisector->vertex].lifted;
        if (compare_with_nearest(t, lifted) < 0) {
            set_nearest(t, lifted);
            found = i;
        }
    }
    return found;
}

/* A bisector passes counter-clockwise round the root on its left, and clockwise round the other. */
static void consider_met_extension(taut_tracer *t, int sector, int side, int other)
{
    taut_arrival arrival;
    taut_lifted_point lifted;
    if (!extension_beside(&arrival, t, sector, side))
        return;
    const taut_ray *ray = &t->map->rays.at[arrival.ray];
    if (taut_lifted_on_ray_and_bisector(&lifted, &t->construction, ray->bundle.generator, ray->from,
                                        ray->to, sector_at(t, other)->generator))
        consider_extension(t, &lifted, arrival);
}

/* Finds the arrivals at the next map vertex, or else returns the leaf at which the bisector ends. A
 * branch of a hyperbola rises steadily across the line of its foci, which orders its points. */
static int step_along_bisector(taut_tracer *t, taut_pending_bisector bisector)
{
    if (taut_is_reusing_face(t))
        return taut_reuse_step(t);
    t->direction = taut_normal_between(&t->construction, root_point(t, bisector.left),
                                       root_point(t, bisector.right));
    begin_step(t, bisector.vertex);
    int opposite = find_opposite_leaf(t, bisector);
    consider_met_extension(t, bisector.left, 1, bisector.right);
    consider_met_extension(t, bisector.right, -1, bisector.left);
    consider_competing_roots(t, bisector.left, bisector.right);
    taut_record_step(t, opposite);
    return opposite;
}

static taut_status trace_bisector(taut_tracer *t, taut_context *context,
                                  taut_pending_bisector bisector)
{
    int opposite = step_along_bisector(t, bisector), end;
    TAUT_TRY(taut_poll(context));
    if (t->arrivals.count == 0 && opposite < 0)
        return TAUT_FAIL(context, TAUT_STOPPED, "undecided: a vertex of a map has no proof");
    if (t->arrivals.count == 0) {
        t->pending_bisectors.at[opposite].traced = true;
        end = t->pending_bisectors.at[opposite].vertex;
    } else {
        add_own_arrival(t, inside(bisector.left));
        add_own_arrival(t, inside(bisector.right));
        end = add_map_vertex(t, sector_at(t, bisector.right)->funnel);
    }
    taut_map_add_edge(t->map, (taut_map_edge_data){TAUT_MAP_BISECTOR,
                                                   bisector.vertex,
                                                   end,
                                                   bisector.left,
                                                   bisector.right,
                                                   -1,
                                                   {-1, false, -1}});
    return TAUT_OK;
}

/* A whole tree is traced from one leaf, so no inner vertex is met twice. */
static taut_status trace_tree(taut_tracer *t, taut_context *context, int leaf)
{
    t->pending_bisectors.at[leaf].traced = true;
    TAUT_TRY(trace_bisector(t, context, t->pending_bisectors.at[leaf]));
    while (t->pending_bisectors.count > t->leaves)
        TAUT_TRY(trace_bisector(t, context, TAUT_POP(&t->pending_bisectors)));
    return TAUT_OK;
}

taut_status taut_trace_face(taut_tracer *t, taut_context *context, const taut_traced_face *traced)
{
    const taut_funnel *funnels = t->face->funnels.at;
    t->traced = traced;
    t->pending_bisectors.count = t->reused = 0;
    if (t->face->funnels.count > 1 && !taut_is_reusing_face(t))
        taut_lift_roots(t);
    for (int i = 0; i < t->face->funnels.count; i++) {
        const taut_dart *after = &t->faces->darts.at[funnels[i].after];
        taut_run next = funnels[(i + 1) % t->face->funnels.count].sectors;
        if (after->slope == 0)
            TAUT_TRY(trace_obstacle_edge(t, context, i));
        else
            TAUT_PUSH(&t->pending_bisectors,
                      (taut_pending_bisector){t->map->vertex_of[after->from],
                                              funnels[i].sectors.first, next.first + next.count - 1,
                                              false});
    }
    t->obstacle_edge = -1;
    t->leaves = t->pending_bisectors.count;
    for (int leaf = 0; t->map->targets == TAUT_TARGETS_DOMAIN && leaf < t->leaves; leaf++)
        if (!t->pending_bisectors.at[leaf].traced)
            TAUT_TRY(trace_tree(t, context, leaf));
    return TAUT_OK;
}
