#include "algebra/ties.h"

void taut_implicit_point_init(taut_implicit_point *it, const taut_simplex_param *param,
                              taut_assignment *assignment, int first)
{
    it->implicit = (taut_implicit){*param, assignment, first};
    taut_point_init(&it->point);
    taut_point_set_implicit(&it->point, &it->implicit);
    it->at = param->dimension > 0 ? &it->point : param->corners[0];
}

void taut_implicit_point_clear(taut_implicit_point *it)
{
    taut_point_clear(&it->point);
}

/* 1 if the point is on a segment that leads straight away from the anchor, -1 if straight towards
 * it, and otherwise 0. */
static int radial_sense(taut_kernel *kernel, const taut_point *anchor, const taut_point *point)
{
    if (!point->implicit || point->implicit->param.dimension != 1)
        return 0;
    const taut_point *from = point->implicit->param.corners[0];
    const taut_point *to = point->implicit->param.corners[1];
    if (anchor != from && anchor != to && taut_orient(kernel, from, to, anchor) != 0)
        return 0;
    int forward = taut_compare(kernel, to, from);
    if (taut_compare(kernel, anchor, to) != -forward)
        return -1;
    return taut_compare(kernel, anchor, from) != forward;
}

static bool is_pole(const taut_point *anchor, const taut_point *point)
{
    return point->implicit && point->implicit->param.is_polar &&
           point->implicit->param.corners[0] == anchor;
}

taut_direction taut_term_direction(taut_expression *e, taut_kernel *kernel,
                                   const taut_point *anchor, const taut_point *point)
{
    int sense = radial_sense(kernel, anchor, point);
    const taut_point *from = sense ? point->implicit->param.corners[sense < 0] : anchor;
    const taut_point *to = sense ? point->implicit->param.corners[sense > 0] : point;
    int along[2];
    for (taut_axis axis = TAUT_X; axis <= TAUT_Y; axis++)
        along[axis] = is_pole(anchor, point) ? taut_polar_direction(e, point->implicit, axis)
                                             : taut_term_offset(e, from, to, axis);
    int length = from->implicit || to->implicit
                     ? taut_term_sqrt(e, taut_term_dot(e, along[0], along[0], along[1], along[1]))
                     : taut_term_distance(e, from, to);
    return (taut_direction){along[0], along[1], length};
}

int taut_term_distance_from_anchor(taut_expression *e, taut_kernel *kernel,
                                   const taut_point *anchor, const taut_point *point)
{
    int sense = radial_sense(kernel, anchor, point);
    if (sense == 0 && !is_pole(anchor, point))
        return taut_term_distance(e, anchor, point);
    const taut_implicit *it = point->implicit;
    int start = taut_term_distance(e, it->param.corners[0], anchor);
    int share = taut_term_variable(e, it->assignment, it->first);
    int moved = taut_term_multiply(e, share, taut_term_direction(e, kernel, anchor, point).length);
    return (sense < 0 ? taut_term_subtract : taut_term_add)(e, start, moved);
}

/* The terms of a path's first and last link; the second is -1 for a straight path. */
static void set_links(int (*links)[2], taut_expression *e, taut_kernel *kernel, const taut_point *s,
                      const taut_point *t, const taut_path_function *paths, int index)
{
    const taut_path_function *path = &paths[index];
    links[index][0] = links[index][1] = -1;
    for (int i = 0; i < index; i++) {
        links[index][0] = paths[i].first == path->first ? links[i][0] : links[index][0];
        links[index][1] = paths[i].last == path->last ? links[i][1] : links[index][1];
    }
    if (links[index][0] < 0)
        links[index][0] = path->first ? taut_term_distance_from_anchor(e, kernel, path->first, s)
                                      : taut_term_distance(e, s, t);
    if (links[index][1] < 0 && path->last)
        links[index][1] = taut_term_distance_from_anchor(e, kernel, path->last, t);
}

/* Links that two paths share cancel before they are written down. */
void taut_path_differences(int *differences, taut_expression *e, taut_kernel *kernel,
                           const taut_point *s, const taut_point *t,
                           const taut_path_function *paths, int count)
{
    int(*links)[2] = taut_allocate((size_t)count, sizeof *links);
    taut_sqrt_sum middle = {0};
    for (int i = 0; i < count; i++) {
        set_links(links, e, kernel, s, t, paths, i);
        taut_sqrt_sum_zero(&middle);
        taut_sqrt_sum_add(&middle, 1, &paths[i].middle);
        taut_sqrt_sum_add(&middle, -1, &paths[0].middle);
        differences[i] = taut_term_length(e, &middle);
        for (int end = 0; end < 2; end++) {
            if (links[i][end] != links[0][end] && links[i][end] >= 0)
                differences[i] = taut_term_add(e, differences[i], links[i][end]);
            if (links[i][end] != links[0][end] && links[0][end] >= 0)
                differences[i] = taut_term_subtract(e, differences[i], links[0][end]);
        }
    }
    taut_sqrt_sum_clear(&middle);
    free(links);
}

int taut_term_path(taut_expression *e, taut_kernel *kernel, const taut_point *s,
                   const taut_point *t, const taut_path_function *path)
{
    int links[1][2];
    set_links(links, e, kernel, s, t, path, 0);
    int length = taut_term_add(e, links[0][0], taut_term_length(e, &path->middle));
    return links[0][1] < 0 ? length : taut_term_add(e, length, links[0][1]);
}

void taut_equations_add_ties(taut_equations *equations, taut_kernel *kernel, const taut_point *s,
                             const taut_point *t, const taut_path_function *paths, int count)
{
    int *differences = TAUT_NEW(int, count);
    taut_path_differences(differences, &equations->e, kernel, s, t, paths, count);
    for (int i = 1; i < count; i++)
        TAUT_PUSH(&equations->terms, differences[i]);
    free(differences);
}
