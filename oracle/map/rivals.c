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

/* A ray belongs to the sector on its left; a funnel's last ray to the one on its right. */
static bool locate_in_sector(taut_arrival *arrival, const taut_tracer *t, int index,
                             const taut_spot *spot)
{
    taut_sector sector = t->map->sectors.at[index];
    taut_run all = t->face->funnels.at[sector.funnel].sectors;
    const taut_ray *right = &t->map->rays.at[sector.ray], *left = right + 1;
    bool wide = taut_cross(t->solver.kernel, right->from, right->to, left->from, left->to) < 0;
    int past = taut_spot_turn(&t->solver, right->from, right->to, spot);
    if (past == 0 && is_past(t, right->from, right->to, spot, origin_of(t, right))) {
        *arrival = (taut_arrival){index, index - (index > all.first), sector.ray};
        return true;
    }
    if (past < 0 && !wide)
        return false;
    int short_of = -taut_spot_turn(&t->solver, left->from, left->to, spot);
    if (short_of == 0 && is_past(t, left->from, left->to, spot, origin_of(t, left))) {
        *arrival = (taut_arrival){index, index, sector.ray + 1};
        return index == all.first + all.count - 1;
    }
    *arrival = (taut_arrival){index, index, -1};
    return wide ? past > 0 || short_of > 0 : past > 0 && short_of > 0;
}

/* The turn from the eye through a point to the spot. Along a ray it is a turn of rationals. */
static int turn_to_spot(const taut_tracer *t, const taut_point *eye, const taut_ray *ray,
                        const taut_point *point, const taut_spot *spot)
{
    if (ray)
        return taut_cross(t->solver.kernel, eye, point, ray->from, ray->to);
    return taut_spot_turn(&t->solver, eye, point, spot);
}

/* Whether the closed segment ab meets the one from the eye to the spot; the eye is neither end. */
static bool obstructs(const taut_tracer *t, const taut_point *a, const taut_point *b,
                      const taut_point *eye, const taut_ray *ray, const taut_spot *spot)
{
    int eye_side = taut_orient(t->solver.kernel, a, b, eye);
    if (eye_side == 0)
        return turn_to_spot(t, eye, ray, a, spot) == 0 &&
               (is_past(t, eye, a, spot, a) || is_past(t, eye, b, spot, b));
    return taut_spot_turn(&t->solver, a, b, spot) != eye_side &&
           turn_to_spot(t, eye, ray, a, spot) * turn_to_spot(t, eye, ray, b, spot) <= 0;
}

/* The eye is the path's last vertex, so touching any other is no way for it. */
bool taut_sector_reaches(taut_arrival *arrival, const taut_tracer *t, int sector,
                         const taut_spot *spot)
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
