/* Whether a competing root really has a path to a point p at which it ties. The equation of a tie
 * ignores obstacles, so two more things must hold: p lies in the root's sector, so that the path is
 * locally shortest at the root; and the segment to p meets no dart of the face. For a face of m
 * darts that takes O(m) signs. */
#include "oracle/map/trace.h"

static const taut_point *origin_of(const taut_tracer *t, const taut_ray *ray)
{
    return taut_generator_point(&t->map->tree, ray->bundle.generator);
}

static bool is_past(const taut_tracer *t, const taut_point *from, const taut_point *to,
                    const taut_lifted_point *lifted, const taut_point *point)
{
    return taut_lifted_past_point(&t->construction, taut_vector_between(&t->construction, from, to),
                                  lifted, point) > 0;
}

static bool is_on_obstacle_edge_line(const taut_tracer *t, const taut_point *point)
{
    const taut_dart *obstacle_edge = &t->faces->darts.at[t->obstacle_edge];
    const taut_point *a = taut_generator_point(&t->map->tree, obstacle_edge->from),
                     *b = taut_generator_point(&t->map->tree, obstacle_edge->to);
    return point == a || point == b || taut_orient(t->construction.kernel, a, b, point) == 0;
}

/* A point on the obstacle edge being traced is on that edge's line by construction, which spares
 * the exact stage. */
static int turn(const taut_tracer *t, const taut_point *a, const taut_point *b,
                const taut_lifted_point *lifted)
{
    int sign;
    if (t->construction.kernel->filters && taut_cross_in_doubles(&sign, a, b, a, &t->approximate)) {
        t->construction.kernel->decided.doubles++;
        return sign;
    }
    if (t->obstacle_edge >= 0 && is_on_obstacle_edge_line(t, a) && is_on_obstacle_edge_line(t, b))
        return 0;
    return taut_lifted_turn(&t->construction, a, b, lifted);
}

/* A ray belongs to the sector on its left; a funnel's last ray to the one on its right. */
static bool locate_in_sector(taut_arrival *arrival, const taut_tracer *t, int index,
                             const taut_lifted_point *lifted)
{
    taut_sector sector = t->map->sectors.at[index];
    taut_run all = t->face->funnels.at[sector.funnel].sectors;
    const taut_ray *right = &t->map->rays.at[sector.ray], *left = right + 1;
    bool wide =
        taut_cross(t->construction.kernel, right->from, right->to, left->from, left->to) < 0;
    int past = turn(t, right->from, right->to, lifted);
    if (past == 0 && is_past(t, right->from, right->to, lifted, origin_of(t, right))) {
        *arrival = (taut_arrival){index, index - (index > all.first), sector.ray};
        return true;
    }
    if (past < 0 && !wide)
        return false;
    int short_of = -turn(t, left->from, left->to, lifted);
    if (short_of == 0 && is_past(t, left->from, left->to, lifted, origin_of(t, left))) {
        *arrival = (taut_arrival){index, index, sector.ray + 1};
        return index == all.first + all.count - 1;
    }
    *arrival = (taut_arrival){index, index, -1};
    return wide ? past > 0 || short_of > 0 : past > 0 && short_of > 0;
}

static bool is_surely_beside(const taut_tracer *t, const taut_ray *ray, int side)
{
    int sign;
    return t->construction.kernel->filters &&
           taut_cross_in_doubles(&sign, ray->from, ray->to, ray->from, &t->approximate) &&
           sign == side;
}

bool taut_sector_misses(taut_tracer *t, int sector, const taut_lifted_point *lifted)
{
    t->approximate = taut_term_approximate_point(
        t->construction.e, taut_generator_point(&t->map->tree, lifted->generator), lifted->x,
        lifted->y, lifted->w);
    const taut_ray *right = &t->map->rays.at[t->map->sectors.at[sector].ray], *left = right + 1;
    return (is_surely_beside(t, right, -1) || is_surely_beside(t, left, 1)) &&
           taut_cross(t->construction.kernel, right->from, right->to, left->from, left->to) >= 0;
}

/* The turn from the viewpoint through a point to the lifted point. Along a ray it needs no square
 * root. */
static int turn_to_lifted(const taut_tracer *t, const taut_point *viewpoint, const taut_ray *ray,
                          const taut_point *point, const taut_lifted_point *lifted)
{
    if (ray)
        return taut_cross(t->construction.kernel, viewpoint, point, ray->from, ray->to);
    return turn(t, viewpoint, point, lifted);
}

/* Whether the closed segment ab meets the one from the viewpoint to the lifted point; the viewpoint
 * is neither a nor b. */
static bool obstructs(const taut_tracer *t, const taut_point *a, const taut_point *b,
                      const taut_point *viewpoint, const taut_ray *ray,
                      const taut_lifted_point *lifted)
{
    int viewpoint_side = taut_orient(t->construction.kernel, a, b, viewpoint);
    if (viewpoint_side == 0)
        return turn_to_lifted(t, viewpoint, ray, a, lifted) == 0 &&
               (is_past(t, viewpoint, a, lifted, a) || is_past(t, viewpoint, b, lifted, b));
    return turn(t, a, b, lifted) != viewpoint_side &&
           turn_to_lifted(t, viewpoint, ray, a, lifted) *
                   turn_to_lifted(t, viewpoint, ray, b, lifted) <=
               0;
}

/* The viewpoint is to be the path's last vertex, so a segment that touches another vertex does not
 * count. */
bool taut_sector_reaches(taut_arrival *arrival, taut_tracer *t, int sector,
                         const taut_lifted_point *lifted)
{
    if (!locate_in_sector(arrival, t, sector, lifted))
        return false;
    const taut_tree *tree = &t->map->tree;
    const taut_ray *ray = arrival->ray >= 0 ? &t->map->rays.at[arrival->ray] : NULL;
    const taut_point *viewpoint =
        ray ? origin_of(t, ray) : taut_generator_point(tree, t->map->sectors.at[sector].generator);
    for (int i = 0; i < t->face->darts.count; i++) {
        const taut_dart *dart = &t->faces->darts.at[t->face->darts.at[i]];
        const taut_point *a = taut_generator_point(tree, dart->from),
                         *b = taut_generator_point(tree, dart->to);
        if (t->face->darts.at[i] != t->obstacle_edge && a != viewpoint && b != viewpoint &&
            obstructs(t, a, b, viewpoint, ray, lifted))
            return false;
    }
    return true;
}

static bool is_wholly_beside(taut_kernel *kernel, const taut_ray *ray, const taut_point *a,
                             const taut_point *b, int side)
{
    return ray->to != a && ray->to != b && taut_orient(kernel, ray->from, ray->to, a) == side &&
           taut_orient(kernel, ray->from, ray->to, b) == side;
}

void taut_list_facing(taut_tracer *t, const taut_point *a, const taut_point *b)
{
    taut_kernel *kernel = t->construction.kernel;
    t->facing.count = 0;
    if (t->face->funnels.count == 1)
        return;
    taut_run all = taut_face_sectors(t->face);
    for (int i = all.first; i < all.first + all.count; i++) {
        const taut_ray *right = &t->map->rays.at[t->map->sectors.at[i].ray], *left = right + 1;
        const taut_point *root =
            taut_generator_point(&t->map->tree, t->map->sectors.at[i].generator);
        bool behind = root != a && root != b && taut_orient(kernel, a, b, root) < 0;
        bool aside = (is_wholly_beside(kernel, right, a, b, -1) ||
                      is_wholly_beside(kernel, left, a, b, 1)) &&
                     taut_cross(kernel, right->from, right->to, left->from, left->to) >= 0;
        if (!behind && !aside)
            TAUT_PUSH(&t->facing, i);
    }
}
