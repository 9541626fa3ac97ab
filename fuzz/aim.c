#include "fuzz/aim.h"

#include <math.h>

#include "fuzz/families/families.h"

enum { TRIES = 40, BISECTIONS = 60 };

typedef struct {
    trial *trial;
    const settings *settings;
    dice *dice;
    box bounds;
} aimer;

/* A point that is meant to be on a slanted edge usually misses it by a rounding. */
static bool barely_inside(const aimer *a, point p)
{
    if (trial_place(a->trial, a->settings, p) != TAUT_PLACE_INTERIOR)
        return false;
    double step = ldexp(box_size(a->bounds), a->settings->single_precision ? -16 : -30);
    const point around[] = {
        {p.x - step, p.y}, {p.x + step, p.y}, {p.x, p.y - step}, {p.x, p.y + step}};
    for (int i = 0; i < COUNT_OF(around); i++)
        if (trial_place(a->trial, a->settings, around[i]) == TAUT_PLACE_OUTSIDE)
            return true;
    return false;
}

static bool allows(const aimer *a, point *p)
{
    *p = rounded(a->settings, *p);
    return trial_allows_end(a->trial, a->settings, *p) &&
           !(a->settings->no_extremes && barely_inside(a, *p));
}

static point random_vertex(const aimer *a)
{
    return a->trial->shape.points[below(a->dice, a->trial->shape.point_count)];
}

/* A number of eighths keeps a point exactly on its line where the coordinates are short. */
static double random_share(const aimer *a)
{
    return between(a->dice, 1, 7) / 8.0;
}

static point anywhere(const aimer *a, bool on_lattice)
{
    point p;
    p.x = point_along(a->bounds.low, a->bounds.high, fraction(a->dice)).x;
    p.y = point_along(a->bounds.low, a->bounds.high, fraction(a->dice)).y;
    if (!on_lattice)
        return p;
    double step = ldexp(1, ilogb(box_size(a->bounds)) - between(a->dice, 2, 5));
    return (point){round(p.x / step) * step, round(p.y / step) * step};
}

static point beside(const aimer *a, point p)
{
    double size = box_size(a->bounds);
    if (!a->settings->no_extremes && one_in(a->dice, 2))
        return nudged(a->settings, p, size, roll(a->dice));
    point towards = anywhere(a, false);
    return point_along(p, towards,
                       ldexp(1, -between(a->dice, 4, a->settings->no_extremes ? 8 : 40)));
}

static point propose_end(const aimer *a)
{
    const shape *s = &a->trial->shape;
    ring r = s->rings[below(a->dice, s->ring_count)];
    int index = below(a->dice, r.count), kind = below(a->dice, 12);
    point before = ring_point(s, r, index - 1), here = ring_point(s, r, index);
    point on_edge = point_along(here, ring_point(s, r, index + 1), random_share(a));
    switch (kind) {
    case 0:
    case 1:
        return random_vertex(a);
    case 2:
        return on_edge;
    case 3:
        return point_along(before, here, 1 + random_share(a));
    case 4:
        before = random_vertex(a);
        return point_along(before, here, 1 + random_share(a));
    case 5:
        return beside(a, one_in(a->dice, 2) ? here : on_edge);
    case 6: /* within a corner, which finds room in the thinnest domain */
        return point_along(on_edge, before, random_share(a));
    default:
        return anywhere(a, kind < 9);
    }
}

static bool pick_end(point *p, const aimer *a)
{
    for (int i = 0; i < TRIES; i++) {
        *p = propose_end(a);
        if (allows(a, p))
            return true;
    }
    return false;
}

/* The last bend of the shortest path, and the length up to it. */
static bool find_root(point *root, double *length, const aimer *a, point s, point t)
{
    taut_path *path = trial_path(a->trial, a->settings, s, t);
    size_t size = taut_path_size(path);
    *root = s;
    *length = 0;
    for (size_t i = 1; i + 1 < size; i++) {
        point next = point_of(taut_path_point(path, i));
        *length += distance(*root, next);
        *root = next;
    }
    taut_path_free(path);
    return size > 0;
}

/* Between two ends with different roots, the two ways tie somewhere. Doubles come within a few ulps
 * of that place, which is all that an aim needs. */
static bool propose_near_tie(query *q, const aimer *a)
{
    point ends[2], roots[2];
    double lengths[2];
    if (!pick_end(&q->s, a) || !pick_end(&ends[0], a) || !pick_end(&ends[1], a) ||
        !find_root(&roots[0], &lengths[0], a, q->s, ends[0]) ||
        !find_root(&roots[1], &lengths[1], a, q->s, ends[1]) || same_point(roots[0], roots[1]))
        return false;
    for (int i = 0; i < BISECTIONS; i++) {
        q->t = point_along(ends[0], ends[1], 0.5);
        ends[lengths[0] + distance(roots[0], q->t) > lengths[1] + distance(roots[1], q->t)] = q->t;
    }
    return true;
}

static bool propose_query(query *q, const aimer *a, const query *suggestions, int count)
{
    int kind = below(a->dice, 32);
    if (kind < 5 && count > 0) {
        *q = suggestions[below(a->dice, count)];
    } else if (kind >= 5 && kind < 13) { /* both on the line through two vertices */
        point u = random_vertex(a);
        point v = random_vertex(a);
        q->s = point_along(u, v, -random_share(a));
        q->t = point_along(v, u, -random_share(a));
    } else if (kind == 13 || kind == 14) {
        if (!propose_near_tie(q, a))
            return false;
    } else {
        if (!pick_end(&q->s, a) || !pick_end(&q->t, a))
            return false;
        q->t = kind == 15 && one_in(a->dice, 2) ? q->s : q->t;
        return true;
    }
    if (one_in(a->dice, 4))
        q->t = beside(a, q->t);
    return allows(a, &q->s) && allows(a, &q->t);
}

/* One draw serves, so that the ends do not depend on which kinds are asked for. */
static void choose_kind(query *q, const settings *s, dice *d)
{
    uint64_t bits = roll(d);
    unsigned kinds = s->queries & ((1U << EVENTS_QUERY) - 1);
    for (uint64_t skipped = bits / 2 % (uint64_t)__builtin_popcount(kinds); skipped > 0; skipped--)
        kinds &= kinds - 1;
    q->kind = (query_kind)__builtin_ctz(kinds);
    q->targets = bits % 2 ? TAUT_TARGETS_BOUNDARY : TAUT_TARGETS_DOMAIN;
    q->t = q->kind == FARTHEST_QUERY ? q->s : q->t;
}

/* Each case once. */
static void ask_about_domain(trial *t, const settings *s)
{
    for (query q = {.kind = EVENTS_QUERY}; q.kind < QUERY_KINDS; q.kind++) {
        bool of_events = q.kind == EVENTS_QUERY;
        for (q.which = of_events ? TAUT_CASE_TREE_B : TAUT_CASE_BB;
             s->queries >> q.kind & 1 && q.which <= (of_events ? TAUT_CASE_BP : TAUT_CASE_PP);
             q.which++)
            if (trial_allows_query(t, s, &q))
                APPEND(t->queries, t->query_count, q);
    }
}

void aim_queries(trial *t, const settings *s, dice *d, const query *suggestions, int count)
{
    aimer a = {t, s, d, shape_box(&t->shape)};
    bool has_ends = s->queries & ((1U << EVENTS_QUERY) - 1);
    for (int failures = 0; has_ends && t->query_count < s->per_domain && failures < TRIES;) {
        query q = {0};
        if (!propose_query(&q, &a, suggestions, count)) {
            failures++;
            continue;
        }
        choose_kind(&q, s, d);
        APPEND(t->queries, t->query_count, q);
        failures = 0;
    }
    ask_about_domain(t, s);
}
