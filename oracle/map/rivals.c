/* Whether the root of a sector reaches a spot by a straight, taut segment within the face. */
#include "oracle/map/trace.h"

static const taut_point *origin_of(const taut_tracer *t, const taut_ray *ray)
{
    return taut_port_point(&t->map->tree, ray->lineage.port);
}

static bool is_past(const taut_tracer *t, const taut_point *from, const taut_point *to,
                    const taut_spot *spot, const taut_point *point)
{
    return taut_spot_past_point(&t->solver, taut_vector_between(&t->solver, from, to), spot,
                                point) > 0;
}

static bool is_on_wall_line(const taut_tracer *t, const taut_point *point)
{
    const taut_dart *wall = &t->faces->darts.at[t->wall];
    const taut_point *a = taut_port_point(&t->map->tree, wall->from),
                     *b = taut_port_point(&t->map->tree, wall->to);
    return point == a || point == b || taut_orient(t->solver.kernel, a, b, point) == 0;
}

/* A spot on the wall is on its line by construction, which spares the exact stage. */
static int turn(const taut_tracer *t, const taut_point *a, const taut_point *b,
                const taut_spot *spot)
{
    int sign;
    if (t->solver.kernel->filters && taut_cross_in_doubles(&sign, a, b, a, &t->blurred)) {
        t->solver.kernel->decided.doubles++;
        return sign;
    }
    if (t->wall >= 0 && is_on_wall_line(t, a) && is_on_wall_line(t, b))
        return 0;
    return taut_spot_turn(&t->solver, a, b, spot);
}

/* A ray belongs to the sector on its left; a funnel's last ray to the one on its right. */
static bool locate_in_sector(taut_arrival *arrival, const taut_tracer *t, int index,
                             const taut_spot *spot)
{
    taut_sector sector = t->map->sectors.at[index];
    taut_run all = t->face->funnels.at[sector.funnel].sectors;
    const taut_ray *right = &t->map->rays.at[sector.ray], *left = right + 1;
    bool wide = taut_cross(t->solver.kernel, right->from, right->to, left->from, left->to) < 0;
    int past = turn(t, right->from, right->to, spot);
    if (past == 0 && is_past(t, right->from, right->to, spot, origin_of(t, right))) {
        *arrival = (taut_arrival){index, index - (index > all.first), sector.ray};
        return true;
    }
    if (past < 0 && !wide)
        return false;
    int short_of = -turn(t, left->from, left->to, spot);
    if (short_of == 0 && is_past(t, left->from, left->to, spot, origin_of(t, left))) {
        *arrival = (taut_arrival){index, index, sector.ray + 1};
        return index == all.first + all.count - 1;
    }
    *arrival = (taut_arrival){index, index, -1};
    return wide ? past > 0 || short_of > 0 : past > 0 && short_of > 0;
}

static bool is_surely_beside(const taut_tracer *t, const taut_ray *ray, int side)
{
    int sign;
    return t->solver.kernel->filters &&
           taut_cross_in_doubles(&sign, ray->from, ray->to, ray->from, &t->blurred) && sign == side;
}

bool taut_sector_misses(taut_tracer *t, int sector, const taut_spot *spot)
{
    t->blurred = taut_term_blurred_point(t->solver.e, taut_port_point(&t->map->tree, spot->port),
                                         spot->x, spot->y, spot->w);
    const taut_ray *right = &t->map->rays.at[t->map->sectors.at[sector].ray], *left = right + 1;
    return (is_surely_beside(t, right, -1) || is_surely_beside(t, left, 1)) &&
           taut_cross(t->solver.kernel, right->from, right->to, left->from, left->to) >= 0;
}

/* The turn from the eye through a point to the spot. Along a ray it is a turn of rationals. */
static int turn_to_spot(const taut_tracer *t, const taut_point *eye, const taut_ray *ray,
                        const taut_point *point, const taut_spot *spot)
{
    if (ray)
        return taut_cross(t->solver.kernel, eye, point, ray->from, ray->to);
    return turn(t, eye, point, spot);
}

/* Whether the closed segment ab meets the one from the eye to the spot; the eye is neither end. */
static bool obstructs(const taut_tracer *t, const taut_point *a, const taut_point *b,
                      const taut_point *eye, const taut_ray *ray, const taut_spot *spot)
{
    int eye_side = taut_orient(t->solver.kernel, a, b, eye);
    if (eye_side == 0)
        return turn_to_spot(t, eye, ray, a, spot) == 0 &&
               (is_past(t, eye, a, spot, a) || is_past(t, eye, b, spot, b));
    return turn(t, a, b, spot) != eye_side &&
           turn_to_spot(t, eye, ray, a, spot) * turn_to_spot(t, eye, ray, b, spot) <= 0;
}

/* The eye is the path's last vertex, so touching any other is no way for it. */
bool taut_sector_reaches(taut_arrival *arrival, taut_tracer *t, int sector, const taut_spot *spot)
{
    if (!locate_in_sector(arrival, t, sector, spot))
        return false;
    const taut_tree *tree = &t->map->tree;
    const taut_ray *ray = arrival->ray >= 0 ? &t->map->rays.at[arrival->ray] : NULL;
    const taut_point *eye =
        ray ? origin_of(t, ray) : taut_port_point(tree, t->map->sectors.at[sector].port);
    for (int i = 0; i < t->face->darts.count; i++) {
        const taut_dart *dart = &t->faces->darts.at[t->face->darts.at[i]];
        const taut_point *a = taut_port_point(tree, dart->from),
                         *b = taut_port_point(tree, dart->to);
        if (t->face->darts.at[i] != t->wall && a != eye && b != eye &&
            obstructs(t, a, b, eye, ray, spot))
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
    taut_kernel *kernel = t->solver.kernel;
    t->facing.count = 0;
    if (t->face->funnels.count == 1)
        return;
    taut_run all = taut_face_sectors(t->face);
    for (int i = all.first; i < all.first + all.count; i++) {
        const taut_ray *right = &t->map->rays.at[t->map->sectors.at[i].ray], *left = right + 1;
        const taut_point *root = taut_port_point(&t->map->tree, t->map->sectors.at[i].port);
        bool behind = root != a && root != b && taut_orient(kernel, a, b, root) < 0;
        bool aside = (is_wholly_beside(kernel, right, a, b, -1) ||
                      is_wholly_beside(kernel, left, a, b, 1)) &&
                     taut_cross(kernel, right->from, right->to, left->from, left->to) >= 0;
        if (!behind && !aside)
            TAUT_PUSH(&t->facing, i);
    }
}
