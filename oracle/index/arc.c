#include "oracle/index/arc.h"

/* Times the sum of the operands' sizes, this covers the rounding of Horner's rule, and that of a
 * change of coordinates. */
#define ROUNDING (64 * TAUT_EPS)

enum { MOST_HALVINGS = 128 };

static double value_at(const taut_arc *arc, int axis, double t)
{
    double value = 0;
    for (int k = arc->count - 1; k >= 0; k--)
        value = value * t + arc->at[axis][k];
    return value;
}

static double size_of(const taut_arc *arc, int axis)
{
    double size = 0;
    for (int k = 0; k < arc->count; k++)
        size += fabs(arc->at[axis][k]);
    return size;
}

static double error_along(const taut_arc *arc, int axis)
{
    return arc->error + ROUNDING * (arc->error + size_of(arc, axis)) + TAUT_UNDERFLOW;
}

/* Over a step h, a polynomial P is within h^2 |P''| / 8 of its chord. */
void taut_arc_bounds(taut_interval box[2], const taut_arc *arc, double from, double to)
{
    for (int v = 0; v < 2; v++) {
        double a = value_at(arc, v, from), b = value_at(arc, v, to), bend = 0;
        for (int k = 2; k < arc->count; k++)
            bend += k * (k - 1) * fabs(arc->at[v][k]);
        double margin = (to - from) * (to - from) * bend / 8 * (1 + ROUNDING) + error_along(arc, v);
        box[v] = (taut_interval){(a < b ? a : b) - margin, (a < b ? b : a) + margin};
    }
}

/* The segment runs up the second axis, from 0 to length. The arc's error includes the segment's. */
typedef struct {
    taut_arc arc;
    double length;
    int halvings;
} crossing_count;

static int side_at(const taut_arc *arc, double t)
{
    return taut_ball_sign((taut_ball){value_at(arc, 0, t), error_along(arc, 0)});
}

static int parity_between(crossing_count *c, double from, double to)
{
    taut_interval box[2];
    taut_arc_bounds(box, &c->arc, from, to);
    if (box[0].low > 0 || box[0].high < 0 || box[1].low > c->length || box[1].high < 0)
        return 0;
    if (box[1].low > 0 && box[1].high < c->length) {
        int product = side_at(&c->arc, from) * side_at(&c->arc, to);
        return product ? product < 0 : -1;
    }
    if (++c->halvings > MOST_HALVINGS)
        return -1;
    int first = parity_between(c, from, (from + to) / 2);
    int second = first < 0 ? -1 : parity_between(c, (from + to) / 2, to);
    return second < 0 ? -1 : first ^ second;
}

/* The new coordinates of z are d x (z - from) and d . (z - from), for the rounded direction d. They
 * multiply an error by |d_x| + |d_y| at most. */
int taut_arc_parity(const taut_arc *arc, const double from[2], const taut_ball to[2])
{
    double dx = to[0].middle - from[0], dy = to[1].middle - from[1], norm = fabs(dx) + fabs(dy);
    double error = arc->error + to[0].radius + to[1].radius;
    double size = size_of(arc, 0) + size_of(arc, 1) + fabs(from[0]) + fabs(from[1]) + norm + error;
    crossing_count c = {
        {.error = norm * (error + ROUNDING * size), .count = arc->count}, dx * dx + dy * dy, 0};
    for (int k = 0; k < arc->count; k++) {
        double x = arc->at[0][k] - (k ? 0 : from[0]), y = arc->at[1][k] - (k ? 0 : from[1]);
        c.arc.at[0][k] = dx * y - dy * x;
        c.arc.at[1][k] = dx * x + dy * y;
    }
    return parity_between(&c, -1, 1);
}
