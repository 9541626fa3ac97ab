#include "oracle/map/funnels.h"

#include "exact/support/invariant.h"
#include "exact/support/sort.h"

typedef struct {
    taut_face *face;
    taut_map *map;
    int *sector_beside;
    taut_kernel *kernel;
    const taut_faces *faces;
    int apex; /* the position in the face of the dart that leaves it */
    taut_ints through;
    const taut_ray *first_ray;
} builder;

void taut_face_clear(taut_face *face)
{
    TAUT_RELEASE(&face->darts);
    TAUT_RELEASE(&face->funnels);
    TAUT_RELEASE(&face->right.chain_segments);
    TAUT_RELEASE(&face->left.chain_segments);
}

static int dart_at(const builder *b, const taut_chain *c, int step)
{
    int count = b->face->darts.count, at = b->apex + (c->side > 0 ? step : count - 1 - step);
    return b->face->darts.at[at < count ? at : at - count];
}

static taut_ray ray_from(const builder *b, int generator, const taut_point *from,
                         const taut_point *to)
{
    return (taut_ray){taut_tree_bundle(&b->map->tree, b->kernel, generator, from, to), from, to};
}

/* An obstacle edge after the last link gives the last vertex a sector too, if the obstacle edge is
 * in its shadow. */
static void follow_chain(builder *b, taut_chain *c)
{
    const taut_tree *tree = &b->map->tree;
    const taut_point *before = NULL;
    c->chain_segments.count = 0;
    for (int step = 0;; step++) {
        c->end = dart_at(b, c, step);
        taut_dart dart = b->faces->darts.at[c->end];
        int near = c->side > 0 ? dart.from : dart.to, far = c->side > 0 ? dart.to : dart.from;
        const taut_point *here = taut_generator_point(tree, near),
                         *next = taut_generator_point(tree, far);
        int slope = dart.slope * c->side;
        int bend = !before     ? 1
                   : slope < 0 ? -1
                               : -c->side * taut_orient(b->kernel, before, here, next);
        if (before && (bend != 0 || slope == 0))
            TAUT_LAST(&c->chain_segments).ray = ray_from(b, near, before, here);
        if (bend > 0)
            TAUT_PUSH(&c->chain_segments, (taut_chain_segment){.generator = near, .first = step});
        if (bend > 0 && slope == 0)
            TAUT_LAST(&c->chain_segments).ray = ray_from(b, near, here, next);
        c->obstacle_edge_is_on_ray = slope == 0 && bend >= 0;
        if (slope <= 0)
            return;
        TAUT_LAST(&c->chain_segments).count++;
        before = here;
    }
}

static const taut_point *link_start(const builder *b, int link)
{
    return taut_generator_point(&b->map->tree, b->map->tree.links.at[link].from.generator);
}

static const taut_point *link_end(const builder *b, int link)
{
    return taut_generator_point(&b->map->tree, b->map->tree.links.at[link].to);
}

static int turn_from_ray(const builder *b, const taut_ray *ray, int link)
{
    return taut_cross(b->kernel, ray->from, ray->to, link_start(b, link), link_end(b, link));
}

static int by_direction(void *data, int i, int j)
{
    const builder *b = data;
    int halves =
        (turn_from_ray(b, b->first_ray, i) <= 0) - (turn_from_ray(b, b->first_ray, j) <= 0);
    return halves ? halves
                  : -taut_cross(b->kernel, link_start(b, i), link_end(b, i), link_start(b, j),
                                link_end(b, j));
}

/* A path that goes straight through an open pinch cuts the pinch's sector in two. */
static void find_through_links(builder *b, int generator, const taut_ray *right,
                               const taut_ray *left)
{
    const taut_tree *tree = &b->map->tree;
    b->through.count = 0;
    if (tree->node_of[generator] == 0 ||
        !taut_is_open_pinch(tree->domain, taut_generator_root(tree, generator)))
        return;
    bool wide = taut_cross(b->kernel, right->from, right->to, left->from, left->to) < 0;
    taut_run arriving = taut_generator_node(tree, generator)->links;
    for (int link = arriving.first; link < arriving.first + arriving.count; link++) {
        bool past = turn_from_ray(b, right, link) > 0, short_of = turn_from_ray(b, left, link) < 0;
        if (wide ? past || short_of : past && short_of)
            TAUT_PUSH(&b->through, link);
    }
    b->first_ray = right;
    taut_sort(b->through.at, b->through.count, by_direction, b);
}

static void set_sector_beside(builder *b, const taut_chain *c, const taut_chain_segment *run,
                              int sector)
{
    for (int step = run->first; step < run->first + run->count; step++)
        b->sector_beside[dart_at(b, c, step)] = sector;
}

/* Adds the sectors of a generator, from the map's last ray up to another, and that ray. */
static void add_sectors(builder *b, int generator, taut_ray left)
{
    taut_map *map = b->map;
    taut_ray right = TAUT_LAST(&map->rays);
    find_through_links(b, generator, &right, &left);
    for (int i = 0; i <= b->through.count; i++) {
        TAUT_PUSH(&map->sectors,
                  (taut_sector){generator, map->rays.count - 1, b->face->funnels.count,
                                b->face->darts.at[b->apex], -1, map->first_sector[generator]});
        map->first_sector[generator] = map->sectors.count - 1;
        int link = i < b->through.count ? b->through.at[i] : -1;
        TAUT_PUSH(&map->rays,
                  link < 0 ? left : ray_from(b, generator, link_start(b, link), link_end(b, link)));
    }
    b->first_ray = NULL;
}

static void add_funnel(builder *b)
{
    taut_map *map = b->map;
    follow_chain(b, &b->face->right);
    follow_chain(b, &b->face->left);
    const taut_chain_segment *right = b->face->right.chain_segments.at,
                             *left = b->face->left.chain_segments.at;
    int first = map->sectors.count;
    TAUT_PUSH(&map->rays, TAUT_LAST(&b->face->right.chain_segments).ray);
    for (int i = b->face->right.chain_segments.count - 1; i >= 0; i--) {
        set_sector_beside(b, &b->face->right, &right[i], map->sectors.count);
        add_sectors(b, right[i].generator, i > 0 ? right[i - 1].ray : left[0].ray);
    }
    for (int i = 0; i < b->face->left.chain_segments.count; i++) {
        if (i > 0)
            add_sectors(b, left[i].generator, left[i].ray);
        set_sector_beside(b, &b->face->left, &left[i], map->sectors.count - 1);
    }
    TAUT_PUSH(&b->face->funnels, (taut_funnel){{first, map->sectors.count - first},
                                               b->face->right.end,
                                               b->face->right.obstacle_edge_is_on_ray});
}

void taut_face_build(taut_face *face, taut_map *map, int *sector_beside, taut_kernel *kernel,
                     const taut_faces *faces, int dart)
{
    face->darts.count = face->funnels.count = 0;
    int at = dart;
    do
        TAUT_PUSH(&face->darts, at);
    while ((at = taut_dart_next(faces, at)) != dart);

    builder b = {
        .face = face, .map = map, .sector_beside = sector_beside, .kernel = kernel, .faces = faces};
    face->right.side = 1;
    face->left.side = -1;
    for (b.apex = 0; b.apex < face->darts.count; b.apex++)
        if (faces->darts.at[dart_at(&b, &face->left, 0)].slope <= 0 &&
            faces->darts.at[dart_at(&b, &face->right, 0)].slope >= 0)
            add_funnel(&b);
    TAUT_INVARIANT(face->funnels.count > 0); /* the vertex nearest to the source is an apex */
    TAUT_RELEASE(&b.through);
}
