#include "fuzz/shape.h"

#include <math.h>

point point_along(point a, point b, double share)
{
    return (point){fma(share, b.x - a.x, a.x), fma(share, b.y - a.y, a.y)};
}

double distance(point a, point b)
{
    double dx = b.x - a.x, dy = b.y - a.y;
    return sqrt(fma(dx, dx, dy * dy));
}

taut_xy *xy_of(taut_context *context, point p)
{
    taut_xy *xy = NULL;
    if (taut_xy_from_doubles(&xy, context, p.x, p.y) != TAUT_OK)
        die("%s", taut_context_message(context));
    return xy;
}

point point_of(const taut_xy *xy)
{
    point p;
    taut_xy_to_doubles(&p.x, &p.y, xy);
    return p;
}

void shape_clear(shape *s)
{
    free(s->points);
    free(s->rings);
    *s = (shape){0};
}

void shape_open_ring(shape *s, bool is_hole)
{
    APPEND(s->rings, s->ring_count, (ring){s->point_count, 0, is_hole});
}

void shape_add(shape *s, point p)
{
    APPEND(s->points, s->point_count, p);
    s->rings[s->ring_count - 1].count++;
}

void shape_add_ring(shape *s, const shape *from, int index)
{
    ring r = from->rings[index];
    shape_open_ring(s, r.is_hole);
    for (int i = 0; i < r.count; i++)
        shape_add(s, from->points[r.first + i]);
}

void shape_add_box(shape *s, box b, bool is_hole)
{
    shape_open_ring(s, is_hole);
    shape_add(s, b.low);
    shape_add(s, (point){b.high.x, b.low.y});
    shape_add(s, b.high);
    shape_add(s, (point){b.low.x, b.high.y});
}

shape shape_copy(const shape *s)
{
    return shape_without(s, -1, 0, 0);
}

shape shape_of_domain(const taut_domain *domain)
{
    shape s = {0};
    for (size_t r = 0; r < taut_domain_count(domain, TAUT_COUNT_RINGS); r++) {
        shape_open_ring(&s, taut_domain_ring_is_hole(domain, r));
        for (size_t i = 0; i < taut_domain_ring_size(domain, r); i++) {
            taut_xy *xy = taut_domain_ring_vertex(domain, r, i);
            shape_add(&s, point_of(xy));
            taut_xy_free(xy);
        }
    }
    return s;
}

shape shape_without(const shape *s, int index, int first, int count)
{
    shape copy = {0};
    for (int r = 0; r < s->ring_count; r++) {
        ring old = s->rings[r];
        if (r != index) {
            shape_add_ring(&copy, s, r);
        } else if (old.count - count >= 3) {
            shape_open_ring(&copy, old.is_hole);
            for (int i = 0; i < old.count; i++)
                if ((i - first + old.count) % old.count >= count)
                    shape_add(&copy, s->points[old.first + i]);
        } else {
            while (!old.is_hole && r + 1 < s->ring_count && s->rings[r + 1].is_hole)
                r++;
        }
    }
    return copy;
}

int shape_polygons(const shape *s)
{
    int polygons = 0;
    for (int r = 0; r < s->ring_count; r++)
        polygons += !s->rings[r].is_hole;
    return polygons;
}

void box_include(box *b, point p)
{
    b->low = (point){fmin(b->low.x, p.x), fmin(b->low.y, p.y)};
    b->high = (point){fmax(b->high.x, p.x), fmax(b->high.y, p.y)};
}

box shape_box(const shape *s)
{
    box b = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int i = 0; i < s->point_count; i++)
        box_include(&b, s->points[i]);
    return b;
}

double box_size(box b)
{
    return fmax(b.high.x - b.low.x, b.high.y - b.low.y);
}

point ring_point(const shape *s, ring r, int index)
{
    return s->points[r.first + (index + r.count) % r.count];
}
