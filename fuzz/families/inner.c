/* Domains whose diameter ends inside an edge or in the interior. Both kinds have a tail, whose tip
 * is the other end. */
#include "fuzz/families/families.h"

/* A larger one is not worth a search for its diameter. */
enum { UNIT = 8, LARGEST_CHECKED = 200 };

static void add_shaken(draft *d, const point *points, int count)
{
    for (int i = 0; i < count; i++) {
        double x = UNIT * points[i].x + between(&d->dice, -2, 2);
        shape_add(&d->trial.shape, (point){x, UNIT * points[i].y + between(&d->dice, -2, 2)});
    }
}

static void add_hole(draft *d, const point *points, int count)
{
    shape_open_ring(&d->trial.shape, true);
    add_shaken(d, points, count);
}

/* The vertices that are still wanted make teeth along one edge of the tail. */
static void add_outline(draft *d, const point *points, int count, int others)
{
    int teeth = d->vertices - count - others - 1, length = UNIT * between(&d->dice, 60, 120);
    length += teeth > 0 ? 2 * teeth : 0;
    shape_open_ring(&d->trial.shape, false);
    add_shaken(d, points, count);
    point from = d->trial.shape.points[count - 1], tip = {between(&d->dice, -8, 8), -length};
    for (int i = 1; i <= teeth; i++) {
        point at = point_along(from, tip, (double)i / (teeth + 1));
        shape_add(&d->trial.shape, (point){(int)at.x - 2 - i % 2, (int)at.y});
    }
    shape_add(&d->trial.shape, tip);
}

/* The two ways round the hole meet on the edge behind it. */
static void draw_ring(draft *d)
{
    static const point outline[] = {{8, 0}, {26, 40}, {-26, 40}, {-8, 0}};
    static const point hole[] = {{0, 4}, {-22, 38}, {22, 38}};
    add_outline(d, outline, COUNT_OF(outline), COUNT_OF(hole));
    add_hole(d, hole, COUNT_OF(hole));
}

/* A triangular room with a door in each corner. A cup round it makes the three ways about as long.
 */
static void draw_room(draft *d)
{
    static const point outline[] = {{29, -2}, {17, 25}, {0, 38}, {-17, 25}, {-29, -2}};
    static const point cup[] = {{-15, 21}, {-23, -1}, {23, -1}, {15, 21},
                                {26, -2},  {0, -6},   {-26, -2}};
    static const point walls[2][3] = {{{-19, 2}, {-11, 19}, {-1, 33}},
                                      {{19, 2}, {1, 33}, {11, 19}}};
    add_outline(d, outline, COUNT_OF(outline), COUNT_OF(cup) + 6);
    add_hole(d, cup, COUNT_OF(cup));
    add_hole(d, walls[0], 3);
    add_hole(d, walls[1], 3);
}

static bool is_vertex(const draft *d, const taut_pairs *pairs, taut_pair_value x)
{
    taut_real *reals[] = {taut_pairs_value(pairs, 0, x), taut_pairs_value(pairs, 0, x + 1)};
    point p = {taut_real_to_double(reals[0]), taut_real_to_double(reals[1])};
    taut_real_free(reals[0]);
    taut_real_free(reals[1]);
    return trial_place(&d->trial, d->settings, p) >= TAUT_PLACE_VERTEX;
}

void draw_inner(draft *d)
{
    (d->vertices >= 16 && one_in(&d->dice, 2) ? draw_room : draw_ring)(d);
    taut_pairs *pairs = NULL;
    if (d->vertices > LARGEST_CHECKED || !trial_settle(&d->trial, d->settings))
        return;
    if (taut_diameter_find(&pairs, d->settings->context, d->trial.domain, TAUT_CASE_PP) ==
            TAUT_OK &&
        taut_pairs_optimum(pairs) && is_vertex(d, pairs, TAUT_S_X) && is_vertex(d, pairs, TAUT_T_X))
        shape_clear(&d->trial.shape);
    taut_pairs_free(pairs);
}
