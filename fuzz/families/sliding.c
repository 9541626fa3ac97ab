/* Domains whose centres fill segments, in the cases bb and pb.
 *
 *        \___t___/        A shortest loop round two holes runs along the x-axis, and along the wall
 *       | \  /   |        opposite. While s moves on the axis, the point t halfway round the loop
 *       |  \ \   |        moves on that wall, and d(s, t) stays half the loop's length, 187.73. A
 *   <===|___s_\__|===>    winding passage between the holes keeps the rest of the boundary nearer.
 *         ======
 *            V            A tail on each side is farther than t unless s is near the middle, and so
 *                         ends the segment. A third tail behind a bar is farthest from the very
 * middle, and can cut a gap. So can the passage's mouth, which is no boundary, in the case bb. */
#include "fuzz/families/families.h"

#include <math.h>

enum { WITHOUT_BAR = 24, WITH_BAR = 33, TOOTH_BITS = 16 };

static void add_points(draft *d, const point *points, int count)
{
    for (int i = 0; i < count; i++)
        shape_add(&d->trial.shape, points[i]);
}

/* The vertices that are still wanted make shallow teeth in the right wall, far from the loop. */
static void add_teeth(draft *d, int teeth)
{
    for (int i = 1; i <= teeth; i++) {
        double y = ldexp(floor(ldexp(80.0 * i / (teeth + 1), TOOTH_BITS)), -TOOTH_BITS);
        shape_add(&d->trial.shape, (point){i % 2 ? 50.5 : 50, 2 + y});
    }
}

static void add_outline(draft *d, bool has_bar)
{
    int right = between(&d->dice, 180, 187);
    int left = one_in(&d->dice, 2) ? right : between(&d->dice, 180, 187);
    double depth = between(&d->dice, 4 * 95, 4 * 97) / 4.0;
    const point below_bar[] = {{-50, -8}, {-1, -8}, {0, -depth}, {1, -8}, {50, -8}};
    const point right_tail[] = {{50, -2}, {right, 0}, {50, 2}};
    const point rest[] = {{50, 94}, {20, 80},   {-20, 80}, {-50, 94},
                          {-50, 2}, {-left, 0}, {-50, -2}};
    shape_open_ring(&d->trial.shape, false);
    add_points(d, below_bar, has_bar ? COUNT_OF(below_bar) : 0);
    add_points(d, right_tail, COUNT_OF(right_tail));
    add_teeth(d, d->vertices - (has_bar ? WITH_BAR : WITHOUT_BAR));
    add_points(d, rest, COUNT_OF(rest));
}

static void add_holes(draft *d, bool has_bar)
{
    int from = between(&d->dice, -6, 6), to = from + between(&d->dice, 1, 3);
    const point holes[2][7] = {
        {{-48, 0}, {-48, 90}, {-21, 79}, {-1, 60}, {-44, 40}, {40, 16}, {from, 0}},
        {{48, 0}, {to, 0}, {44, 16}, {-40, 40}, {1, 60}, {21, 79}, {48, 90}}};
    for (int i = 0; i < COUNT_OF(holes); i++) {
        shape_open_ring(&d->trial.shape, true);
        add_points(d, holes[i], COUNT_OF(holes[i]));
    }
    if (has_bar)
        shape_add_box(&d->trial.shape, (box){{-48, -6}, {48, -1}}, true);
}

void draw_sliding(draft *d)
{
    /* Products with these are exact. */
    static const point turns[] = {{1, 0}, {0, 1}, {-1, 0}, {1, 1}, {3, 4}, {-2, 1}};
    bool has_bar = one_in(&d->dice, 2);
    add_outline(d, has_bar);
    add_holes(d, has_bar);
    move_by_factor(d, turns[below(&d->dice, COUNT_OF(turns))]);
}
