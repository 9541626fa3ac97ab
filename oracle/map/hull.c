/* A filter in doubles that dismisses most rivals of a step before any term is built.
 *
 * Seen from the step's root, as in spot.h, the step is an arc of a hyperbola on the cone, and a tie
 * with a rival is a plane. The arc lies in the triangle of its ends and the point where their
 * tangents meet, so the plane's sides of those three points bound where the rival can overtake. */
#include "oracle/map/trace.h"

static taut_ball ball_of(const taut_tracer *t, int term)
{
    return t->solver.e->terms.at[term].ball;
}

static taut_ball minor(taut_ball a, taut_ball b, taut_ball c, taut_ball d)
{
    return taut_ball_subtract(taut_ball_multiply(a, b), taut_ball_multiply(c, d));
}

static taut_ball flat_dot(const taut_lifted *a, const taut_lifted *b)
{
    return taut_ball_add(taut_ball_multiply(a->x, b->x), taut_ball_multiply(a->y, b->y));
}

static taut_ball dot(const taut_lifted *a, const taut_lifted *b)
{
    return taut_ball_add(flat_dot(a, b), taut_ball_multiply(a->r, b->r));
}

void taut_lift_roots(taut_tracer *t)
{
    const taut_tree *tree = &t->map->tree;
    taut_run sectors = taut_face_sectors(t->face);
    int first = t->map->sectors.at[sectors.first].port, mark = t->solver.e->terms.count;
    t->roots.count = 0;
    for (int i = 0; i < sectors.count; i++) {
        int port = t->map->sectors.at[sectors.first + i].port;
        taut_vector at = taut_vector_between(&t->solver, taut_port_point(tree, first),
                                             taut_port_point(tree, port));
        int distance = taut_tree_term(t->solver.e, tree, port, first);
        TAUT_PUSH(&t->roots,
                  (taut_lifted){ball_of(t, at.x), ball_of(t, at.y), ball_of(t, distance)});
        t->solver.e->terms.count = mark;
    }
}

/* Of the plane in which another sector's root ties with the step's. */
static taut_lifted normal_of_tie(const taut_tracer *t, int own, int other)
{
    int first = taut_face_sectors(t->face).first;
    const taut_lifted *a = &t->roots.at[own - first], *b = &t->roots.at[other - first];
    return (taut_lifted){taut_ball_subtract(b->x, a->x), taut_ball_subtract(b->y, a->y),
                         taut_ball_subtract(a->r, b->r)};
}

static taut_lifted lift_spot(const taut_tracer *t, const taut_point *root, const taut_spot *spot)
{
    int mark = t->solver.e->terms.count;
    taut_vector port =
        taut_vector_between(&t->solver, root, taut_port_point(&t->map->tree, spot->port));
    taut_ball w = ball_of(t, spot->w);
    taut_lifted z = {taut_ball_add(ball_of(t, port.x), taut_ball_divide(ball_of(t, spot->x), w)),
                     taut_ball_add(ball_of(t, port.y), taut_ball_divide(ball_of(t, spot->y), w)),
                     {0, 0}};
    z.r = taut_ball_root(flat_dot(&z, &z));
    t->solver.e->terms.count = mark;
    return z;
}

/* The cone's tangent planes at p and q meet in the line along J(p x q), where J is the reflection
 * in the last coordinate. The tangents meet where that line crosses the arc's plane. */
static taut_lifted meet_tangents(const taut_lifted *p, const taut_lifted *q,
                                 const taut_lifted *normal)
{
    taut_lifted line = {minor(p->y, q->r, p->r, q->y), minor(p->r, q->x, p->x, q->r),
                        minor(p->y, q->x, p->x, q->y)};
    taut_ball scale = taut_ball_divide(dot(normal, p), dot(normal, &line));
    return (taut_lifted){taut_ball_multiply(scale, line.x), taut_ball_multiply(scale, line.y),
                         taut_ball_multiply(scale, line.r)};
}

/* Along a wall that ends at the root, the arc is straight. */
static bool is_radial(const taut_tracer *t, const taut_point *root)
{
    const taut_dart *wall = t->wall >= 0 ? &t->faces->darts.at[t->wall] : NULL;
    return wall && (root == taut_port_point(&t->map->tree, wall->from) ||
                    root == taut_port_point(&t->map->tree, wall->to));
}

static void find_hull(taut_tracer *t, int left, int right)
{
    const taut_point *root = taut_port_point(&t->map->tree, t->map->sectors.at[left].port);
    taut_ball dx = ball_of(t, t->direction.x), dy = ball_of(t, t->direction.y);
    taut_lifted normal = t->wall >= 0 ? (taut_lifted){{-dy.middle, dy.radius}, dx, {0, 0}}
                                      : normal_of_tie(t, left, right);
    t->hull[0] = lift_spot(t, root, &t->start);
    t->hull[2] = lift_spot(t, root, &t->nearest);
    t->hull[1] = is_radial(t, root) ? t->hull[0] : meet_tangents(&t->hull[0], &t->hull[2], &normal);
    t->has_hull = true;
}

/* Positive on the side of the tie's plane where the rival is further. */
static int side_of(const taut_lifted *z, const taut_lifted *normal, taut_ball half_value)
{
    return taut_ball_sign(taut_ball_subtract(half_value, dot(normal, z)));
}

/* A plane meets the arc twice at most. So a rival that is nearer at the start and further at the
 * end ties only once, and falls behind there. */
bool taut_rival_is_dismissed(taut_tracer *t, int left, int right, int rival)
{
    if (!t->solver.kernel->filters || !t->has_nearest)
        return false;
    if (!t->has_hull)
        find_hull(t, left, right);
    taut_lifted normal = normal_of_tie(t, left, rival);
    taut_ball half_value = taut_ball_multiply(
        (taut_ball){0.5, 0},
        taut_ball_subtract(flat_dot(&normal, &normal), taut_ball_multiply(normal.r, normal.r)));
    int start = side_of(&t->hull[0], &normal, half_value),
        end = side_of(&t->hull[2], &normal, half_value);
    bool dismissed =
        start != 0 && (start == end ? side_of(&t->hull[1], &normal, half_value) == end : end > 0);
    t->solver.kernel->decided.doubles += dismissed;
    return dismissed;
}
