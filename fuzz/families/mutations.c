/* Domains made from the user's own map: a window of it, with a few small changes. */
#include "fuzz/families/families.h"

#include <math.h>

static int ascending(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* A square round a random vertex that holds about the wanted number. Its sides are round numbers,
 * so that it cuts a grid's walls at whole points. */
static box random_window(draft *d, const shape *map)
{
    point centre = map->points[below(&d->dice, map->point_count)];
    double *reaches = grown(NULL, 0, sizeof *reaches);
    int count = 0;
    while (count < map->point_count)
        APPEND(reaches, count,
               fmax(fabs(map->points[count].x - centre.x), fabs(map->points[count].y - centre.y)));
    qsort(reaches, (size_t)count, sizeof *reaches, ascending);
    double reach = fmax(reaches[d->vertices * 2 / 3], ldexp(reaches[count - 1], -20));
    double step = ldexp(1, ilogb(reach) - 1);
    free(reaches);
    return (box){{floor((centre.x - reach) / step) * step, floor((centre.y - reach) / step) * step},
                 {ceil((centre.x + reach) / step) * step, ceil((centre.y + reach) / step) * step}};
}

static point nearest_other(const shape *s, ring r, int index)
{
    point p = ring_point(s, r, index), nearest = p;
    double least = INFINITY;
    for (int i = 0; i < s->point_count; i++) {
        point other = s->points[i];
        if (!same_point(other, p) && !same_point(other, ring_point(s, r, index - 1)) &&
            !same_point(other, ring_point(s, r, index + 1)) && distance(p, other) < least) {
            nearest = other;
            least = distance(p, other);
        }
    }
    return nearest;
}

static void mutate(draft *d)
{
    shape *s = &d->trial.shape;
    int which = below(&d->dice, s->ring_count);
    ring r = s->rings[which];
    int index = below(&d->dice, r.count), change = below(&d->dice, 6);
    point *p = &s->points[r.first + index], other = nearest_other(s, r, index);
    if (change == 0) {
        *p = other;
    } else if (change == 1) {
        p->x = other.x;
    } else if (change == 2) {
        p->y = other.y;
    } else if (change == 3) {
        *p = point_along(ring_point(s, r, index - 1), ring_point(s, r, index + 1), 0.5);
    } else {
        shape smaller = shape_without(s, which, index, change == 4 || !r.is_hole ? 1 : r.count);
        shape_clear(s);
        *s = smaller;
    }
}

void draw_from_map(draft *d, const shape *map)
{
    static void (*const moves[])(draft *) = {move_far, move_tiny, move_huge, move_by_ulps};
    d->trial.shape = d->vertices < map->point_count
                         ? shape_cropped(map, d->settings, random_window(d, map))
                         : shape_copy(map);
    for (int i = below(&d->dice, 4) - d->attempt / 4; i > 0 && d->trial.shape.ring_count > 0; i--)
        mutate(d);
    if (!d->settings->no_extremes && one_in(&d->dice, 3))
        moves[below(&d->dice, COUNT_OF(moves))](d);
}
