#include "fuzz/families/families.h"

bool family_is_allowed(const family *f, const settings *s)
{
    return !(f->is_extreme && s->no_extremes) && !(f->needs_pinches && s->no_pinches) &&
           !(f->needs_islands && s->no_islands);
}

static void draw_any_plain(draft *d)
{
    const family *chosen;
    do
        chosen = &families[below(&d->dice, PLAIN_FAMILIES)];
    while (!family_is_allowed(chosen, d->settings));
    chosen->draw(d);
}

static void draw_far(draft *d)
{
    draw_any_plain(d);
    move_far(d);
}

static void draw_tiny(draft *d)
{
    draw_any_plain(d);
    move_tiny(d);
}

static void draw_huge(draft *d)
{
    draw_any_plain(d);
    move_huge(d);
}

static void draw_ulps(draft *d)
{
    if (one_in(&d->dice, 5))
        families[PLAIN_FAMILIES + below(&d->dice, MOVED_FAMILIES)].draw(d);
    else
        draw_any_plain(d);
    move_by_ulps(d);
}

const family families[FAMILIES] = {
    {"general", "random holes in general position", .draw = draw_general},
    {"grid", "blocked cells of an integer grid", .draw = draw_grid},
    {"collinear", "holes whose corners and diagonals line up", .draw = draw_collinear},
    {"ties", "holes with exactly as long a way round each side", .draw = draw_ties},
    {"symmetric", "mirrored or rotated copies", .draw = draw_symmetric},
    {"pinches", "holes that touch each other and the wall", .draw = draw_pinches,
     .needs_pinches = true},
    {"slivers", "very thin holes and very narrow gaps", .draw = draw_slivers, .is_extreme = true},
    {"spiral", "one winding corridor", .draw = draw_spiral},
    {"maze", "corridors with dead ends and loops", .draw = draw_maze},
    {"nonconvex", "holes with spikes and pockets", .draw = draw_nonconvex},
    {"islands", "polygons inside holes", .draw = draw_islands, .needs_islands = true},
    {"far", "one of those, far from the origin", .draw = draw_far, .is_extreme = true},
    {"tiny", "one of those, scaled far down", .draw = draw_tiny, .is_extreme = true},
    {"huge", "one of those, scaled far up", .draw = draw_huge, .is_extreme = true},
    {"ulps", "any of the above, moved by a few ulps", .draw = draw_ulps, .is_extreme = true},
    {"inner", "a diameter that ends inside an edge or a room", .draw = draw_inner},
    {"plans", "lots and regular rings, turned or scaled, then rounded", .draw = draw_plans,
     .is_extreme = true},
    {"small", "6 to 12 vertices on a tiny integer grid", .draw = draw_small},
    {"sliding", "centres that fill segments, with and without gaps", .draw = draw_sliding},
};
