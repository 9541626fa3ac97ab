/* A few vertices on a tiny integer grid, where alignments, ties and pinches arise by chance. The
 * domain grows by a random vertex or triangular hole at a time, and keeps each that is valid. */
#include "fuzz/families/families.h"

enum { FEWEST = 6, MOST = 12, STEPS = 400 };

static point grid_point(draft *d, int side)
{
    double x = between(&d->dice, 0, side);
    return (point){x, between(&d->dice, 0, side)};
}

static shape with_triangle(draft *d, int side)
{
    shape larger = shape_copy(&d->trial.shape);
    shape_open_ring(&larger, larger.ring_count > 0);
    for (int i = 0; i < 3; i++)
        shape_add(&larger, grid_point(d, side));
    return larger;
}

static shape with_vertex(draft *d, int side)
{
    const shape *old = &d->trial.shape;
    int after = below(&d->dice, old->point_count);
    shape larger = {0};
    for (int r = 0; r < old->ring_count; r++) {
        shape_open_ring(&larger, old->rings[r].is_hole);
        for (int i = old->rings[r].first; i < old->rings[r].first + old->rings[r].count; i++) {
            shape_add(&larger, old->points[i]);
            if (i == after)
                shape_add(&larger, grid_point(d, side));
        }
    }
    return larger;
}

/* Settling may cut or regroup rings that touch; such a step is left out. */
static void keep_if_valid(draft *d, shape larger)
{
    int points = larger.point_count, rings = larger.ring_count;
    trial candidate = trial_with_shape(&d->trial, larger);
    if (trial_settle(&candidate, d->settings) && shape_polygons(&candidate.shape) == 1 &&
        candidate.shape.point_count == points && candidate.shape.ring_count == rings) {
        shape_clear(&d->trial.shape);
        d->trial.shape = shape_copy(&candidate.shape);
    }
    trial_clear(&candidate);
}

void draw_small(draft *d)
{
    shape *s = &d->trial.shape;
    int wanted = d->vertices, side = between(&d->dice, 4, 8);
    if (wanted < FEWEST || wanted > MOST)
        wanted = between(&d->dice, FEWEST, MOST);
    int holes = between(&d->dice, one_in(&d->dice, 8) ? 0 : 1, (wanted - 3) / 3);
    if (wanted - 3 * holes > 3 && one_in(&d->dice, 2))
        shape_add_box(s, (box){{0, 0}, {side, side}}, false);
    for (int step = 0; step < STEPS && s->point_count < wanted; step++) {
        int missing_rings = holes + 1 - s->ring_count;
        bool has_spare_vertex = s->point_count + 3 * missing_rings < wanted;
        if (s->ring_count > 0 && has_spare_vertex && (missing_rings == 0 || one_in(&d->dice, 8)))
            keep_if_valid(d, with_vertex(d, side));
        else
            keep_if_valid(d, with_triangle(d, side));
    }
    if (s->point_count < wanted)
        shape_clear(s);
}
