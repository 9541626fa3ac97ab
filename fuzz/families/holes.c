/* Families that keep their holes apart by giving each a cell of its own. They work in whole
 * numbers, so their sums and products are exact. */
#include "fuzz/families/families.h"

#include <math.h>

/* A small polygon in a cell of side 4 or 8. */
typedef struct {
    int count;
    signed char xy[8][2];
} pattern;

typedef struct {
    int count, columns;
    double side;
} cells;

/* Enough cells for the vertices that the outer ring leaves. */
static cells lay_out(draft *d, int outer_vertices, int vertices_a_cell, double side)
{
    int count = (d->vertices - outer_vertices + vertices_a_cell / 2) / vertices_a_cell;
    count = count > 1 ? count : 1;
    return (cells){count, (int)ceil(sqrt(count)), side};
}

static box cells_box(cells c)
{
    int rows = (c.count + c.columns - 1) / c.columns;
    return (box){{0, 0}, {c.columns * c.side, rows * c.side}};
}

static point cell_centre(cells c, int index)
{
    int column = index % c.columns, row = index / c.columns;
    return (point){(column + 0.5) * c.side, (row + 0.5) * c.side};
}

static point offset(point centre, point by, int quarter_turns)
{
    for (int i = 0; i < quarter_turns; i++)
        by = (point){-by.y, by.x};
    return (point){centre.x + by.x, centre.y + by.y};
}

static void suggest(draft *d, point s, point t)
{
    APPEND(d->trial.queries, d->trial.query_count, (query){.s = s, .t = t});
}

/* The pattern's coordinates are relative to the cell's centre. */
static void add_pattern(draft *d, const pattern *p, point centre, int quarter_turns, bool is_hole)
{
    shape_open_ring(&d->trial.shape, is_hole);
    for (int i = 0; i < p->count; i++)
        shape_add(&d->trial.shape,
                  offset(centre, (point){p->xy[i][0], p->xy[i][1]}, quarter_turns));
}

/* The whole point on a square of the given radius, a share of the way round it. */
static point on_square(double share, double radius)
{
    int side = (int)(4 * share);
    return offset((point){0, 0}, (point){radius, floor(fma(share, 8, -2 * side - 1) * radius)},
                  side);
}

/* Vertices by angle round a centre, less than half a turn apart, make a simple ring. */
static void add_star(draft *d, point centre, int corners, int least, int most)
{
    double start = fraction(&d->dice);
    shape_open_ring(&d->trial.shape, true);
    for (int i = 0; i < corners; i++) {
        double share = start + fma(fraction(&d->dice), 0.4, i) / corners;
        point by = on_square(share - floor(share), between(&d->dice, least, most));
        shape_add(&d->trial.shape, offset(centre, by, 0));
    }
}

static point times(point p, const void *factor)
{
    return (point){p.x * *(const double *)factor, p.y * *(const double *)factor};
}

static point sheared(point p, const void *slope)
{
    return (point){fma(p.y, *(const double *)slope, p.x), p.y};
}

void draw_general(draft *d)
{
    enum { SIDE = 1 << 12 };
    cells c = lay_out(d, 4, 4, SIDE);
    shape_add_box(&d->trial.shape, cells_box(c), false);
    for (int i = 0; i < 4; i++) {
        point *corner = &d->trial.shape.points[i];
        corner->x += (corner->x > 0 ? 1 : -1) * below(&d->dice, SIDE / 2);
        corner->y += (corner->y > 0 ? 1 : -1) * below(&d->dice, SIDE / 2);
    }
    for (int i = 0; i < c.count; i++)
        add_star(d, cell_centre(c, i), between(&d->dice, 3, 5), SIDE / 4, SIDE / 2 - 8);
    for (int i = 0; i < d->trial.shape.point_count; i++) {
        d->trial.shape.points[i].x += fraction(&d->dice);
        d->trial.shape.points[i].y += fraction(&d->dice);
    }
    trial_transform(&d->trial, times, &(double){0x1p-7});
}

void draw_nonconvex(draft *d)
{
    static const pattern pockets[] = {
        {8, {{-6, -6}, {6, -6}, {6, 6}, {4, 6}, {4, -4}, {-4, -4}, {-4, 6}, {-6, 6}}},
        {6, {{-6, -6}, {6, -6}, {6, -2}, {-2, -2}, {-2, 6}, {-6, 6}}},
        {4, {{-6, 6}, {0, -6}, {6, 6}, {0, -2}}},
        {8, {{-7, -7}, {7, -5}, {1, 7}, {-3, 0}, {1, 3}, {4, -3}, {-5, -4}, {-6, 7}}},
    };
    bool stars = one_in(&d->dice, 2);
    cells c = lay_out(d, 4, 7, stars ? 128 : 16);
    shape_add_box(&d->trial.shape, cells_box(c), false);
    for (int i = 0; i < c.count; i++) {
        const pattern *pocket = &pockets[below(&d->dice, COUNT_OF(pockets))];
        if (stars)
            add_star(d, cell_centre(c, i), between(&d->dice, 5, 9), 12, 62);
        else
            add_pattern(d, pocket, cell_centre(c, i), below(&d->dice, 4), true);
    }
}

void draw_collinear(draft *d)
{
    static const pattern aligned[] = {
        {4, {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}}},         {4, {{0, 0}, {1, 0}, {1, 1}, {0, 1}}},
        {4, {{0, -1}, {1, 0}, {0, 1}, {-1, 0}}},           {3, {{-1, -1}, {1, -1}, {1, 1}}},
        {5, {{-1, -1}, {0, -1}, {1, -1}, {1, 1}, {0, 0}}},
    };
    cells c = lay_out(d, 5, 4, 4);
    box all = cells_box(c);
    shape_add_box(&d->trial.shape, all, false);
    shape_add(&d->trial.shape, (point){0, between(&d->dice, 1, (int)all.high.y - 1)});
    for (int i = 0; i < c.count; i++) {
        const pattern *hole = &aligned[below(&d->dice, COUNT_OF(aligned))];
        point centre = cell_centre(c, i);
        int turns = below(&d->dice, 4);
        add_pattern(d, hole, centre, turns, true);
        suggest(d, offset(centre, (point){2, 2}, turns), offset(centre, (point){-2, -2}, turns));
    }
    if (one_in(&d->dice, 3))
        trial_transform(&d->trial, sheared, &(double){between(&d->dice, -3, 3)});
}

/* A half turn about a hole's centre maps one way round it onto the other. */
void draw_ties(draft *d)
{
    cells c = lay_out(d, 4, 5, 64);
    shape *s = &d->trial.shape;
    shape_add_box(s, cells_box(c), false);
    for (int i = 0; i < c.count; i++) {
        point centre = cell_centre(c, i), half[3];
        int corners = between(&d->dice, 2, 3);
        for (int j = 0; j < corners; j++) {
            double share = fma(fraction(&d->dice), 0.6, j) / (2 * corners);
            half[j] = on_square(share, between(&d->dice, 16, 26));
        }
        shape_open_ring(s, true);
        for (int j = 0; j < 2 * corners; j++)
            shape_add(s, offset(centre, half[j % corners], j < corners ? 0 : 2));
        for (int j = 0; j < 2; j++) {
            point end = on_square(fraction(&d->dice), 30);
            suggest(d, offset(centre, end, 0), offset(centre, end, 2));
        }
    }
}

/* Copy 0 is the first quadrant itself. */
static point image(point p, int copy, bool mirrored)
{
    if (mirrored)
        return (point){copy & 1 ? -p.x : p.x, copy & 2 ? -p.y : p.y};
    return offset((point){0, 0}, p, copy);
}

void draw_symmetric(draft *d)
{
    static const pattern middles[] = {{4, {{-3, -3}, {3, -3}, {3, 3}, {-3, 3}}},
                                      {4, {{0, -3}, {3, 0}, {0, 3}, {-3, 0}}}};
    shape *s = &d->trial.shape;
    bool mirrored = one_in(&d->dice, 2), has_middle = d->vertices < 16 || one_in(&d->dice, 2);
    int step = d->vertices < 22 ? 2 : 1;
    cells c = lay_out(d, has_middle ? 8 : 4, 14 / step, 24);
    c.count = d->vertices < 12 ? 0 : c.count;
    double reach = c.columns * c.side + 4;
    shape_add_box(s, (box){{-reach, -reach}, {reach, reach}}, false);
    if (has_middle)
        add_pattern(d, &middles[below(&d->dice, 2)], (point){0, 0}, 0, true);
    for (int i = 0; i < c.count; i++) {
        add_star(d, offset(cell_centre(c, i), (point){4, 4}, 0), between(&d->dice, 3, 4), 6, 11);
        ring first = s->rings[s->ring_count - 1];
        for (int copy = step; copy < 4; copy += step) {
            shape_open_ring(s, true);
            for (int j = 0; j < first.count; j++)
                shape_add(s, image(ring_point(s, first, j), copy, mirrored));
        }
    }
    for (int i = 0; i < 8; i++) {
        point p = on_square(fraction(&d->dice), 4);
        p = times(i % 2 ? p : (point){0, 4}, &(double){between(&d->dice, 1, (int)reach / 4)});
        suggest(d, p, (point){-p.x, -p.y});
    }
}

void draw_pinches(draft *d)
{
    /* One or two holes a cell. They reach its border at single points only. */
    static const pattern touching[][2] = {
        {{4, {{0, -4}, {4, 0}, {0, 4}, {-4, 0}}}},
        {{3, {{0, -4}, {4, 0}, {-1, 1}}}},
        {{3, {{-4, -4}, {4, 0}, {0, 2}}}},
        {{4, {{0, 0}, {2, 0}, {2, 2}, {0, 2}}}, {4, {{0, 0}, {-2, 0}, {-2, -2}, {0, -2}}}},
        {{3, {{0, 0}, {4, 0}, {3, 1}}}, {3, {{0, 0}, {2, 3}, {0, 4}}}},
        {{3, {{-3, 0}, {3, 0}, {0, -4}}}, {3, {{0, 0}, {2, 3}, {-2, 3}}}},
    };
    cells c = lay_out(d, 4, 5, 8);
    shape_add_box(&d->trial.shape, cells_box(c), false);
    for (int i = 0; i < c.count; i++) {
        const pattern *holes = touching[below(&d->dice, COUNT_OF(touching))];
        point centre = cell_centre(c, i);
        int turns = below(&d->dice, 4);
        for (int j = 0; j < 2 && holes[j].count > 0; j++)
            add_pattern(d, &holes[j], centre, turns, true);
        suggest(d, offset(centre, (point){-3, 3}, turns), offset(centre, (point){3, -3}, turns));
    }
}

/* A needle one to three units thick, or two wedges that far apart, in a cell of a great many. */
void draw_slivers(draft *d)
{
    int bits = d->settings->single_precision ? between(&d->dice, 8, 12) : between(&d->dice, 16, 38);
    double unit = ldexp(1, bits);
    cells c = lay_out(d, 4, 4, 8 * unit);
    shape *s = &d->trial.shape;
    shape_add_box(s, cells_box(c), false);
    for (int i = 0; i < c.count; i++) {
        point centre = cell_centre(c, i);
        int turns = below(&d->dice, 4), is_gap = one_in(&d->dice, 3);
        double rise = between(&d->dice, -2, 2) * unit, width = between(&d->dice, 1, 3);
        const point needle[] = {{-3 * unit, -rise}, {3 * unit, rise}, {0, width}};
        const point wedges[] = {{-3 * unit, -rise}, {3 * unit, rise}, {0, -3 * unit},
                                {0, width},         {unit, 3 * unit}, {-unit, 3 * unit}};
        for (int j = 0; j < (is_gap ? 6 : 3); j++) {
            if (j % 3 == 0)
                shape_open_ring(s, true);
            shape_add(s, offset(centre, is_gap ? wedges[j] : needle[j], turns));
        }
        suggest(d, offset(centre, (point){-3 * unit, width - rise}, turns),
                offset(centre, (point){3 * unit, rise + width}, turns));
    }
    trial_transform(&d->trial, times, &(double){1 / unit});
}

void draw_islands(draft *d)
{
    static const pattern lakes[] = {{4, {{-6, -6}, {6, -6}, {6, 6}, {-6, 6}}},
                                    {3, {{-7, -5}, {7, -5}, {0, 7}}}};
    static const pattern islands[] = {{3, {{-2, -2}, {2, -2}, {0, 2}}},
                                      {4, {{-3, -3}, {0, 0}, {3, -3}, {0, 3}}}};
    cells c = lay_out(d, 4, 7, 16);
    shape_add_box(&d->trial.shape, cells_box(c), false);
    for (int i = 0; i < c.count; i++)
        add_pattern(d, &lakes[below(&d->dice, 2)], cell_centre(c, i), 0, true);
    for (int i = 0; i < c.count; i++)
        add_pattern(d, &islands[below(&d->dice, 2)], cell_centre(c, i), 0, false);
}
