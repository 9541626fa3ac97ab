#include "filters/implicit.h"

void taut_point_set_implicit(taut_point *point, const taut_implicit *implicit)
{
    const taut_point *origin = implicit->param.corners[0];
    taut_point_set(point, origin);
    if (implicit->param.dimension == 0)
        return;
    fmpz_zero(&point->W);
    point->implicit = implicit;
    taut_expression e = {0};
    int x = taut_term_offset(&e, origin, point, TAUT_X);
    int y = taut_term_offset(&e, origin, point, TAUT_Y);
    taut_point approximate =
        taut_term_approximate_point(&e, origin, x, y, taut_term_integer(&e, 1));
    point->x = approximate.x;
    point->y = approximate.y;
    point->error = approximate.error;
    taut_expression_clear(&e);
}

void taut_point_set_in_simplex(taut_point *point, const taut_simplex_param *param,
                               const fmpq *parameters)
{
    fmpq origin[2] = {{0, 1}, {0, 1}}, sum[2] = {{0, 1}, {0, 1}}, corner[2] = {{0, 1}, {0, 1}};
    taut_point_get_rationals(&origin[0], &origin[1], param->corners[0]);
    taut_point_get_rationals(&sum[0], &sum[1], param->corners[0]);
    for (int i = 0; i < param->dimension; i++) {
        taut_point_get_rationals(&corner[0], &corner[1], param->corners[i + 1]);
        for (int axis = 0; axis < 2; axis++) {
            fmpq_sub(&corner[axis], &corner[axis], &origin[axis]);
            fmpq_addmul(&sum[axis], &corner[axis], &parameters[i]);
        }
    }
    taut_point_set_rationals(point, &sum[0], &sum[1]);
    for (int axis = 0; axis < 2; axis++) {
        fmpq_clear(&origin[axis]);
        fmpq_clear(&sum[axis]);
        fmpq_clear(&corner[axis]);
    }
}

static const taut_point *origin_of(const taut_point *point)
{
    return point->implicit ? point->implicit->param.corners[0] : point;
}

int taut_polar_direction(taut_expression *e, const taut_implicit *it, taut_axis axis)
{
    const taut_point *const *corners = it->param.corners;
    int first = taut_term_offset(e, corners[0], corners[1], axis);
    int across = taut_term_offset(e, corners[1], corners[2], axis);
    int share = taut_term_variable(e, it->assignment, it->first + 1);
    return taut_term_add(e, first, taut_term_multiply(e, share, across));
}

/* Adds to a term, or takes from it, the offset of a point from its simplex's first corner. */
static int with_movement(taut_expression *e, int term, taut_term_kind operation,
                         const taut_point *point, taut_axis axis)
{
    const taut_implicit *it = point->implicit;
    for (int i = 0; it && i < it->param.dimension - it->param.is_polar; i++) {
        int side = it->param.is_polar
                       ? taut_polar_direction(e, it, axis)
                       : taut_term_offset(e, it->param.corners[0], it->param.corners[i + 1], axis);
        int share = taut_term_variable(e, it->assignment, it->first + i);
        term = taut_term_operation(e, operation, term, taut_term_multiply(e, share, side));
    }
    return term;
}

int taut_implicit_offset(taut_expression *e, const taut_point *from, const taut_point *to,
                         taut_axis axis)
{
    int term = taut_term_offset(e, origin_of(from), origin_of(to), axis);
    term = with_movement(e, term, TAUT_TERM_SUM, to, axis);
    return with_movement(e, term, TAUT_TERM_DIFFERENCE, from, axis);
}

int taut_implicit_distance(taut_expression *e, const taut_point *from, const taut_point *to)
{
    int x = taut_implicit_offset(e, from, to, TAUT_X);
    int y = taut_implicit_offset(e, from, to, TAUT_Y);
    return taut_term_sqrt(e, taut_term_dot(e, x, x, y, y));
}

/* An end of a point's segment. */
static bool is_corner_of(const taut_point *point, const taut_point *corner)
{
    const taut_simplex_param *param = point->implicit ? &point->implicit->param : NULL;
    return param && param->dimension == 1 &&
           (param->corners[0] == corner || param->corners[1] == corner);
}

/* The commonest zero needs no algebra: a point on a segment is in line with its ends. */
static bool are_on_one_segment(const taut_point *const points[4])
{
    const taut_point *moving = NULL;
    for (int i = 0; i < 4; i++)
        moving = points[i]->implicit ? points[i] : moving;
    for (int i = 0; i < 4; i++)
        if (points[i] != moving && !is_corner_of(moving, points[i]))
            return false;
    return true;
}

int taut_implicit_cross(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                        const taut_point *c, const taut_point *d)
{
    if ((a == c && b == d) || are_on_one_segment((const taut_point *[]){a, b, c, d})) {
        kernel->decided.exact++;
        return 0;
    }
    taut_expression e = {0};
    int ux = taut_term_offset(&e, a, b, TAUT_X), uy = taut_term_offset(&e, a, b, TAUT_Y);
    int vx = taut_term_offset(&e, c, d, TAUT_X), vy = taut_term_offset(&e, c, d, TAUT_Y);
    int sign = taut_term_sign_slowly(kernel, &e, taut_term_minor(&e, ux, vy, uy, vx));
    taut_expression_clear(&e);
    return sign;
}

int taut_implicit_compare(taut_kernel *kernel, const taut_point *a, const taut_point *b,
                          taut_axis axis)
{
    taut_expression e = {0};
    int sign = taut_term_sign_slowly(kernel, &e, taut_term_offset(&e, b, a, axis));
    taut_expression_clear(&e);
    return sign;
}
