/* A filter in doubles that dismisses most competing roots of a step, in O(1) time each and before
 * any term is built.
 *
 * Lifted to the cone of the step's root (lifted_point.h), the step is an arc of a conic, and a tie
 * with a competing root is a plane. The arc is convex, so it lies in the triangle of its two ends
 * and the point where their tangents meet. The sides of the plane on which those three corners lie
 * therefore bound where the competing root can overtake. Where the error bounds prove nothing, the
 * root goes to the exact test. */
#include "oracle/map/trace.h"

typedef struct {
    taut_ball x, y, r;
} triple;

static taut_ball ball_of(const taut_tracer *t, int term)
{
    return t->construction.e->terms.at[term].ball;
}

static double size_of(const taut_approximate_lifted_point *z)
{
    return fabs(z->x) + fabs(z->y) + fabs(z->r);
}

/* The limit keeps the products of side_of from overflowing. */
static taut_approximate_lifted_point with_one_error(triple z)
{
    taut_approximate_lifted_point out = {z.x.middle, z.y.middle, z.r.middle,
                                         taut_above(z.x.radius + z.y.radius + z.r.radius)};
    return size_of(&out) < 0x1p400 && out.error < 0x1p400
               ? out
               : (taut_approximate_lifted_point){0, 0, 0, INFINITY};
}

void taut_lift_roots(taut_tracer *t)
{
    const taut_tree *tree = &t->map->tree;
    taut_run sectors = taut_face_sectors(t->face);
    int first = t->map->sectors.at[sectors.first].generator,
        kept_terms = t->construction.e->terms.count;
    t->roots.count = 0;
    for (int i = 0; i < sectors.count; i++) {
        int generator = t->map->sectors.at[sectors.first + i].generator;
        taut_vector at = taut_vector_between(&t->construction, taut_generator_point(tree, first),
                                             taut_generator_point(tree, generator));
        int distance = taut_tree_term(t->construction.e, tree, generator, first);
        TAUT_PUSH(&t->roots, with_one_error((triple){ball_of(t, at.x), ball_of(t, at.y),
                                                     ball_of(t, distance)}));
        t->construction.e->terms.count = kept_terms;
    }
}

/* Of the plane in which another sector's root ties with the step's. */
static taut_approximate_lifted_point normal_of_tie(const taut_tracer *t, int own, int other)
{
    int first = t->face->funnels.at[0].sectors.first;
    const taut_approximate_lifted_point *a = &t->roots.at[own - first],
                                        *b = &t->roots.at[other - first];
    taut_approximate_lifted_point normal = {b->x - a->x, b->y - a->y, a->r - b->r, 0};
    normal.error = taut_above(a->error + b->error + 2 * TAUT_EPS * size_of(&normal));
    return normal;
}

/* ---- The triangle ---- */

static taut_ball minor_of(taut_ball a, taut_ball b, taut_ball c, taut_ball d)
{
    return taut_ball_subtract(taut_ball_multiply(a, b), taut_ball_multiply(c, d));
}

static taut_ball flat_dot(const triple *a, const triple *b)
{
    return taut_ball_add(taut_ball_multiply(a->x, b->x), taut_ball_multiply(a->y, b->y));
}

static taut_ball dot(const triple *a, const triple *b)
{
    return taut_ball_add(flat_dot(a, b), taut_ball_multiply(a->r, b->r));
}

static triple lift_to_root(const taut_tracer *t, const taut_point *root,
                           const taut_lifted_point *lifted)
{
    int kept_terms = t->construction.e->terms.count;
    taut_vector offset = taut_vector_between(
        &t->construction, root, taut_generator_point(&t->map->tree, lifted->generator));
    taut_ball w = ball_of(t, lifted->w);
    triple z = {taut_ball_add(ball_of(t, offset.x), taut_ball_divide(ball_of(t, lifted->x), w)),
                taut_ball_add(ball_of(t, offset.y), taut_ball_divide(ball_of(t, lifted->y), w)),
                {0, 0}};
    z.r = taut_ball_sqrt(flat_dot(&z, &z));
    t->construction.e->terms.count = kept_terms;
    return z;
}

/* The cone's tangent planes at p and q meet in the line along J(p x q), where J is the reflection
 * in the last coordinate. The tangents meet where that line crosses the arc's plane. */
static triple meet_tangents(const triple *p, const triple *q, const triple *normal)
{
    triple line = {minor_of(p->y, q->r, p->r, q->y), minor_of(p->r, q->x, p->x, q->r),
                   minor_of(p->y, q->x, p->x, q->y)};
    taut_ball scale = taut_ball_divide(dot(normal, p), dot(normal, &line));
    return (triple){taut_ball_multiply(scale, line.x), taut_ball_multiply(scale, line.y),
                    taut_ball_multiply(scale, line.r)};
}

/* Along an obstacle edge that ends at the root, the arc is straight. */
static bool is_radial(const taut_tracer *t, const taut_point *root)
{
    const taut_dart *obstacle_edge =
        t->obstacle_edge >= 0 ? &t->faces->darts.at[t->obstacle_edge] : NULL;
    return obstacle_edge && (root == taut_generator_point(&t->map->tree, obstacle_edge->from) ||
                             root == taut_generator_point(&t->map->tree, obstacle_edge->to));
}

static triple normal_of_step(const taut_tracer *t, int left, int right)
{
    if (t->obstacle_edge < 0) {
        taut_approximate_lifted_point tie = normal_of_tie(t, left, right);
        return (triple){{tie.x, tie.error}, {tie.y, tie.error}, {tie.r, tie.error}};
    }
    taut_ball dy = ball_of(t, t->direction.y);
    return (triple){{-dy.middle, dy.radius}, ball_of(t, t->direction.x), {0, 0}};
}

static void find_triangle(taut_tracer *t, int left, int right)
{
    const taut_point *root =
        taut_generator_point(&t->map->tree, t->map->sectors.at[left].generator);
    triple start = lift_to_root(t, root, &t->start), end = lift_to_root(t, root, &t->nearest),
           normal = normal_of_step(t, left, right);
    t->triangle[0] = with_one_error(start);
    t->triangle[1] =
        with_one_error(is_radial(t, root) ? start : meet_tangents(&start, &end, &normal));
    t->triangle[2] = with_one_error(end);
    t->has_triangle = true;
}

/* ---- The test ---- */

/* The sign of the margin <n, n> / 2 - n . z, which is positive where the competing root is further;
 * or 0 if it is not proved. With sizes N and Z and errors e and f, the errors move it by at most e
 * (N + e + Z + f) + N f, and each product goes through four roundings at most. The bound is twice
 * that, which pays for its own rounding. */
static inline int side_of(const taut_approximate_lifted_point *z,
                          const taut_approximate_lifted_point *n)
{
    double margin =
        (n->x * n->x + n->y * n->y - n->r * n->r) / 2 - (n->x * z->x + n->y * z->y + n->r * z->r);
    double size = size_of(n), both = size + size_of(z);
    double bound = 2 * (n->error * (both + n->error + z->error) + size * z->error) +
                   10 * TAUT_EPS * size * both + TAUT_UNDERFLOW;
    return (margin > bound) - (-margin > bound);
}

/* Along the arc the margin changes its sign no more often than along the triangle's three corners,
 * and in the same order. A competing root overtakes where it turns negative. */
bool taut_competing_root_is_dismissed(taut_tracer *t, int left, int right, int competitor)
{
    if (!t->construction.kernel->filters || !t->has_nearest)
        return false;
    if (!t->has_triangle)
        find_triangle(t, left, right);
    taut_approximate_lifted_point normal = normal_of_tie(t, left, competitor);
    bool starts_nearer = side_of(&t->triangle[0], &normal) < 0;
    bool ends_further = side_of(&t->triangle[2], &normal) > 0;
    int between = side_of(&t->triangle[1], &normal);
    bool dismissed = starts_nearer ? ends_further || between < 0 : ends_further && between > 0;
    t->construction.kernel->decided.doubles += dismissed;
    return dismissed;
}
