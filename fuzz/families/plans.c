/* Plans as people draw them: exact on paper, then turned or scaled, and printed with some digits.
 * Their alignments and ties survive only to the last of those digits. */
#include "fuzz/families/families.h"

#include <float.h>
#include <math.h>

enum { FEWEST_DIGITS = 2, SERIES_TERMS = 40, DEGREES = 360, PITCH = 8 };

/* The point at a share of a full turn on the unit circle, by Horner's rule for the series of
 * exp(i angle), since the sine and cosine of libm differ between machines. */
static point on_unit_circle(int share, int whole)
{
    double angle = 2 * M_PI * (2 * share > whole ? share - whole : share) / whole;
    point sum = {1, 0};
    for (int k = SERIES_TERMS; k > 0; k--)
        sum = (point){fma(-sum.y, angle / k, 1), sum.x * (angle / k)};
    return sum;
}

static double reprinted_number(double number, int digits)
{
    char *decimal = printed("%.*g", digits, number);
    double read = strtod(decimal, NULL);
    free(decimal);
    return read;
}

static point reprinted(point p, const void *data)
{
    const int *digits = data;
    return (point){reprinted_number(p.x, *digits), reprinted_number(p.y, *digits)};
}

/* Rows of buildings. Those of a row share their front line, and most share their size too. */
static void draw_lot(draft *d)
{
    int buildings = d->vertices < 10 ? 1 : (d->vertices - 2) / 4;
    int columns = (int)ceil(sqrt(buildings)), rows = (buildings + columns - 1) / columns;
    int width = between(&d->dice, 2, 5), depth = between(&d->dice, 2, 5);
    int side = between(&d->dice, 1, 3), front = between(&d->dice, 1, 3);
    point corner = {PITCH * columns + between(&d->dice, 1, 3), PITCH * rows};
    corner.y += between(&d->dice, 1, 3);
    shape_add_box(&d->trial.shape, (box){{0, 0}, corner}, false);
    for (int i = 0; i < buildings; i++) {
        int column = i % columns, row = i / columns;
        point low = {side + PITCH * column, front + PITCH * row}, high = low;
        high.x += one_in(&d->dice, 4) ? between(&d->dice, 2, 5) : width;
        high.y += one_in(&d->dice, 4) ? between(&d->dice, 2, 5) : depth;
        shape_add_box(&d->trial.shape, (box){low, high}, true);
    }
}

static void add_regular_polygon(draft *d, int sides, double radius, bool is_hole, bool is_offset)
{
    shape_open_ring(&d->trial.shape, is_hole);
    for (int i = 0; i < sides; i++) {
        point unit = on_unit_circle(2 * i + is_offset, 2 * sides);
        shape_add(&d->trial.shape, (point){radius * unit.x, radius * unit.y});
    }
}

/* Two concentric regular polygons. The hole's corners face the wall's corners or its edges. */
static void draw_ring(draft *d)
{
    int sides = d->vertices < 8 ? 3 : d->vertices / 2, hole_sides = sides;
    if (one_in(&d->dice, 4))
        hole_sides = between(&d->dice, sides - sides / 4, sides + 1);
    int radius = between(&d->dice, 1, 9);
    add_regular_polygon(d, sides, 10, false, false);
    add_regular_polygon(d, hole_sides, radius, true, one_in(&d->dice, 2));
}

void draw_plans(draft *d)
{
    (one_in(&d->dice, 3) ? draw_ring : draw_lot)(d);
    point factor = {0.1, 0};
    if (!one_in(&d->dice, 3))
        factor = on_unit_circle(between(&d->dice, 1, DEGREES - 1), DEGREES);
    move_by_factor(d, factor);

    /* A large plan collapses at few digits, so later attempts have more. */
    int fewest = FEWEST_DIGITS + d->attempt, digits = DBL_DECIMAL_DIG;
    if (fewest < digits && !one_in(&d->dice, 4))
        digits = between(&d->dice, fewest, digits);
    trial_transform(&d->trial, reprinted, &digits);
}
