/* The free wedges at a point, and whether a segment stays in the domain. */
#include "tests/reference/domain.h"
#include "tests/reference/support.h"

static const ref_point *vertex(const ref_domain *d, size_t i)
{
    return &d->vertices[i].point;
}

static ref_wedge wedge_of(const ref_domain *d, ref_wall *leaving, ref_wall *arriving)
{
    return (ref_wedge){leaving, arriving, ref_side(&arriving->line, vertex(d, leaving->to)) < 0};
}

/* A reflex wedge is the union of its walls' left half-planes; any other is their intersection. */
static bool wedge_holds(const ref_wedge *wedge, const ref_point *q)
{
    bool first = ref_side(&wedge->leaving->line, q) >= 0;
    bool second = ref_side(&wedge->arriving->line, q) >= 0;
    return wedge->reflex ? first || second : first && second;
}

/* Round a vertex, walls leave and arrive by turns, so the narrowest wedge is the free one. */
static ref_wedge wedge_at_start(ref_domain *d, ref_wall *leaving)
{
    ref_wedge wedge = {0};
    for (size_t i = 0; i < d->wall_count; i++) {
        ref_wall *wall = &d->walls[i];
        if (wall->to != leaving->from)
            continue;
        if (!wedge.arriving || wedge_holds(&wedge, vertex(d, wall->from)))
            wedge = wedge_of(d, leaving, wall);
    }
    return wedge;
}

void ref_locate(ref_place *place, ref_domain *d)
{
    const ref_point *p = &place->point;
    place->wedges = NULL;
    place->wedge_count = 0;
    for (size_t i = 0; i < d->wall_count; i++) {
        ref_wall *wall = &d->walls[i];
        if (ref_side(&wall->line, p))
            continue;
        if (!ref_compare(vertex(d, wall->from), p))
            *REF_PUSH(place->wedges, place->wedge_count) = wedge_at_start(d, wall);
        else if (ref_between(vertex(d, wall->from), p, vertex(d, wall->to)))
            *REF_PUSH(place->wedges, place->wedge_count) = wedge_of(d, wall, wall);
    }
    place->in_domain = place->wedge_count || ref_is_free(d, p, 1);
}

void ref_place_clear(ref_place *place)
{
    ref_point_clear(&place->point);
    free(place->wedges);
}

const ref_wedge *ref_wedge_towards(const ref_place *place, const ref_point *q)
{
    for (size_t i = 0; i < place->wedge_count; i++)
        if (wedge_holds(&place->wedges[i], q))
            return &place->wedges[i];
    return NULL;
}

static bool can_leave(const ref_place *place, const ref_point *q)
{
    return place->wedge_count ? ref_wedge_towards(place, q) != NULL : place->in_domain;
}

static bool can_pass(const ref_domain *d, const ref_point *a, const ref_place *v,
                     const ref_point *b)
{
    const ref_wedge *in = ref_wedge_towards(v, a), *out = ref_wedge_towards(v, b);
    return in && out && (in == out || !d->blocked);
}

/* Whether the segment from a to b, on this line, crosses the wall or is stopped at its start. Every
 * vertex of the boundary starts some wall. */
static bool stops(ref_domain *d, ref_wall *wall, ref_line *line, const ref_point *a,
                  const ref_point *b)
{
    const ref_place *start = &d->vertices[wall->from];
    int side = ref_side(line, &start->point);
    if (!side)
        return ref_between(a, &start->point, b) && !can_pass(d, a, start, b);
    return ref_side(line, vertex(d, wall->to)) == -side &&
           ref_side(&wall->line, a) * ref_side(&wall->line, b) < 0;
}

/* A segment that sets out in the domain can only leave it across a wall or at a vertex. */
bool ref_sees(ref_domain *d, const ref_place *a, const ref_place *b)
{
    if (!ref_compare(&a->point, &b->point))
        return a->in_domain;
    if (!can_leave(a, &b->point) || !can_leave(b, &a->point))
        return false;
    ref_line line;
    ref_line_init(&line, &a->point, &b->point);
    bool clear = true;
    for (size_t i = 0; clear && i < d->wall_count; i++)
        clear = !stops(d, &d->walls[i], &line, &a->point, &b->point);
    ref_line_clear(&line);
    return clear;
}
